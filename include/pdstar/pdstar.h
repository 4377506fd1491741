/* pdstar: moves a fleet of robots one tick at a time, without collisions.
 * The rules that hold for every call are in base.h. */
#ifndef PDSTAR_H
#define PDSTAR_H

#include "base.h"
#include "dispatch.h"
#include "formats.h"
#include "planner.h"
#include "plant.h"
#include "search.h"
#include "snapshot.h"
#include "world.h"

#endif
