/* The fleet manager of a shift: it gives the planner stops and reports, and the vehicles their steps. */
#ifndef SIM_SHIFT_DISPATCH_H
#define SIM_SHIFT_DISPATCH_H

#include "../setup.h"
#include "vehicle.h"

/* What the manager knows of one vehicle. */
typedef struct dispatched {
    sim_vehicle vehicle;
    pdstar_robot id;
    pdstar_node node;  /* where its last finished step ended */
    uint64_t finished; /* that step's sequence */
    pdstar_move *steps;
    size_t step_capacity;
    uint32_t next_step, step_count;
    plant_piece piece;                    /* of the next step, once it is under way */
    bool is_under_way;                    /* it has left `node` */
    bool ends_step;                       /* its last motion goes to the end of that piece */
    uint64_t arrivals;                    /* at stops */
    double stop_done;                     /* when its dwell at the last of them ends */
    double trip_began;                    /* when its last stop within the shift was done */
    uint64_t forecast_at, forecast_ticks; /* when its trip began, and how long it was to take; or 0 */
} dispatched;

typedef void motion_listener(void *context, uint32_t vehicle, const motion *move);

typedef struct sim_dispatch {
    const sim_shift *shift;
    const sim_plant *plant;
    thread_pool *pool;
    pdstar_planner *planner;
    pdstar_world *restored_world; /* once the planner has been restarted */
    dispatched *fleet;
    pdstar_report *reports;
    double end; /* of the shift, in seconds */
    uint64_t tick;
    uint64_t stops_done;
    double longest_done_trip;
    uint64_t forecasts, good_forecasts; /* of trips that have ended; and of those, within 15% */
    pdstar_waypoint *waypoints;
    size_t waypoint_capacity;
    double planner_seconds; /* spent in this tick on the step, the events, the goals and the reports */
} sim_dispatch;

sim_dispatch dispatch_create(const sim_options *options, const sim_shift *shift, const sim_plant *plant);
void dispatch_destroy(sim_dispatch *dispatch);

/* Plans and drives one tick, and tells of each motion as it starts. */
void dispatch_tick(sim_dispatch *dispatch, motion_listener *listener, void *context);

/* The time that has been driven. */
double dispatch_seconds(const sim_dispatch *dispatch);

/* The longest time from one stop being done to the next, or to the end of the shift. */
double dispatch_longest_trip(const sim_dispatch *dispatch);

#endif
