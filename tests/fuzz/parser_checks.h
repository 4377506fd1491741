/* What must hold for every parser, whatever the text. */
#ifndef FUZZ_PARSER_CHECKS_H
#define FUZZ_PARSER_CHECKS_H

#include "target.h"

#include <pdstar/pdstar.h>

#include <stdbool.h>

/* Its allocator refuses nothing, but aborts if asked for far more than the text bears out. */
pdstar_text fuzz_text(const uint8_t *data, size_t size);

/* Checks that a failure blames a line of the text in one line of ASCII. Returns whether the call succeeded.
 */
bool parsed_or_explained(pdstar_status status, const pdstar_error *error, const pdstar_text *text);

/* Two worlds with blocked nodes, made once: a 5 x 3 grid, and a roadmap. */
enum {
    FUZZ_WORLDS = 2
};
const pdstar_world *fuzz_world(int which);

void require_open(const pdstar_world *world, pdstar_node node);

#endif
