/* Maps and scenarios, parsed from memory. */
#ifndef PDSTAR_FORMATS_H
#define PDSTAR_FORMATS_H

#include "world.h"

#endif
