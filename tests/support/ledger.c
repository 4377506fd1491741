#include "ledger.h"

enum {
    HEADER_BYTES = 16,
    RUBBISH = 0xa5 /* so that nothing can rely on fresh memory being zero */
};

static void *allocate(void *context, uint64_t bytes)
{
    ledger *book = context;
    EXPECT(bytes);
    if (++book->requests == book->failing_request)
        return NULL;
    char *header = malloc(HEADER_BYTES + (size_t)bytes);
    EXPECT(header);
    memcpy(header, &bytes, sizeof bytes);
    book->bytes += bytes;
    book->peak_bytes = book->bytes > book->peak_bytes ? book->bytes : book->peak_bytes;
    return memset(header + HEADER_BYTES, RUBBISH, (size_t)bytes);
}

static void release(void *context, void *block, uint64_t bytes)
{
    EXPECT(block);
    char *header = (char *)block - HEADER_BYTES;
    EXPECT(memcmp(header, &bytes, sizeof bytes) == 0);
    ((ledger *)context)->bytes -= bytes;
    free(header);
}

const pdstar_allocator *open_ledger(ledger *book)
{
    *book = (ledger){
        .allocator = {
            .size = sizeof book->allocator, .context = book, .allocate = allocate, .release = release}};
    return &book->allocator;
}
