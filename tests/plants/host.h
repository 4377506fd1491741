/* A fleet manager with its vehicles and gates. It judges every tick. TRACE=1 prints what happens. */
#ifndef TESTS_HOST_H
#define TESTS_HOST_H

#include "ground.h"

enum {
    MOST_VEHICLES = 16,
    MOST_PROMISED = 256, /* steps of one vehicle */
    CLASS_COUNT = 3,
    EVENT_KINDS = 32,
    NEVER = 1 << 30 /* ticks */
};

typedef struct vehicle {
    pdstar_robot id; /* PDSTAR_NO_ROBOT for a free entry */
    pdstar_robot_info info;
    uint32_t robot_class;
    pdstar_node at, came_from;
    pdstar_move steps[MOST_PROMISED]; /* from `at` on */
    uint32_t step_count;
    uint64_t last_sequence; /* that was judged */
    uint64_t started;       /* the sequence of the move that it was last told to make */
    bool may_lose_steps;    /* it was told so */
    ground covered;

    uint32_t driven;  /* ticks' worth of its steps, with PDSTAR_REPORTS */
    uint32_t stalled; /* ticks for which it will not drive */
    uint32_t haste;   /* ticks' worth that it drives in a tick beyond the one */
    uint32_t silent;  /* ticks for which it will not report */

    pdstar_node gate;   /* that is being opened for it, or PDSTAR_NO_NODE */
    pdstar_node opened; /* the last that was */
    uint32_t gate_opens_at;
    bool is_gate_open;

    uint32_t events[EVENT_KINDS];      /* how many it had */
    uint32_t event_ticks[EVENT_KINDS]; /* when it had the last */
    uint32_t undue_waits;              /* ticks that it stood idly where there is no waiting */
    uint32_t lift_rides;
    uint32_t lane_moves[MOST_LANES]; /* pieces that it has driven */
} vehicle;

typedef struct host {
    layout plan;
    pdstar_options options;
    pdstar_class_spec classes[CLASS_COUNT]; /* by default discs of 400 mm, at 1 m/s */
    uint32_t gate_ticks;                    /* that a gate takes to open */
    void (*step)(struct host *self);        /* instead of pdstar_planner_step */
    void *context;

    pdstar_world *world;
    pdstar_planner *planner;
    place *places;
    uint32_t place_count;
    vehicle vehicles[MOST_VEHICLES];
    uint32_t now;
    uint64_t plan_hash;
    bool is_traced;
} host;

/* The first after `own`, which may be NULL; NULL after the last. */
vehicle *next_vehicle(host *self, vehicle *own);
#define EACH_VEHICLE(own, self)                \
    vehicle *(own) = next_vehicle(self, NULL); \
    (own);                                     \
    (own) = next_vehicle(self, own)

/* Fill in its plan and options, then open it. */
host *new_host(void);
void open_plant(host *self);
void close_plant(host *self);

/* NULL if the place is taken. */
vehicle *try_adding(host *self, pdstar_node node, uint32_t robot_class);
vehicle *add_vehicle(host *self, pdstar_node node, uint32_t robot_class);
void remove_vehicle(host *self, vehicle *own);

/* Reports that it stands there; false if the place is taken. */
bool try_finding(host *self, vehicle *own, pdstar_node node);

/* Appends a goal, where it dwells for so many ticks or, with NEVER, stays. */
void send_to(host *self, const vehicle *own, pdstar_node node, uint32_t dwell_ticks);
void change_plant(host *self, uint32_t kind, pdstar_node node, pdstar_node to, uint32_t value);

void print_vehicles(host *self);

/* ---- ticks.c ---- */

void run_tick(host *self);
void run_ticks(host *self, uint32_t count);

/* Runs until a vehicle has arrived so many times in all, which must be by the tick `deadline`. */
void run_to_arrival(host *self, const vehicle *own, uint32_t count, uint32_t deadline);

/* ---- referee.c ---- */

/* Checks the steps that a vehicle has now against those that it had, the plant, and its gate. */
void judge_steps(host *self, vehicle *own, const pdstar_move *steps, uint32_t count);

/* Checks bodies and zones, wherever along their steps the vehicles may be. */
void judge_fleet(host *self);

#endif
