/* A search to plug into pdstar_options: it floods the whole graph backwards from the goal. */
#ifndef EXAMPLE_FLOOD_SEARCH_H
#define EXAMPLE_FLOOD_SEARCH_H

#include <pdstar/search.h>

extern const pdstar_search flood_search;

#endif
