#include "testing.h"

#include <stdio.h>

static uint64_t last_seed, dice;
static const uint8_t *loaded;
static size_t loaded_count;

void give_up(const char *file, int line, const char *format, ...)
{
    fprintf(stderr, "%s:%d: (seed %llu) ", file, line, (unsigned long long)last_seed);
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

uint64_t hash_in(uint64_t hash, uint64_t number)
{
    hash = (hash + number + 1) * UINT64_C(0xd6e8feb86659fd93);
    hash = (hash ^ hash >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return hash ^ hash >> 32;
}

void seed_dice(uint64_t seed)
{
    last_seed = seed;
    dice = hash_in(0, seed);
}

void load_dice(const uint8_t *bytes, size_t count)
{
    loaded = bytes;
    loaded_count = count;
}

bool are_dice_loaded(void)
{
    return loaded_count != 0;
}

uint32_t roll(uint32_t bound)
{
    if (loaded_count && bound && bound <= UINT8_MAX + 1) {
        loaded_count--;
        return *loaded++ % bound;
    }
    return (uint32_t)((hash_in(0, dice++) >> 32) * bound >> 32);
}

bool chance(uint32_t percent)
{
    return roll(100) < percent;
}

static uint32_t setting(const char *name, uint32_t otherwise)
{
    const char *text = getenv(name);
    return text ? (uint32_t)strtoul(text, NULL, 10) : otherwise;
}

void for_each_seed(uint32_t count, void (*run)(uint32_t seed))
{
    uint32_t most = setting("MOST_SEEDS", count);
    count = count < most ? count : most;
    uint32_t first = setting("SEED", 0), end = first + setting("SEEDS", getenv("SEED") ? 1 : count);
    for (uint32_t seed = first; seed < end; seed++) {
        seed_dice(seed);
        run(seed);
    }
}

void *zeroed(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size);
    EXPECT(block);
    return block;
}
