/* Every number that shapes a plan and could have been another. This file gives their units; tuning.c gives
 * their values and the reasons, and derives those that follow from the floor and the fleet. Sizes of arrays,
 * bit widths and whatever changes speed alone stay beside their code. */
#ifndef PDS_TUNING_H
#define PDS_TUNING_H

#include "motion/motion.h"

enum {
    PDS_MAX_DEPTH = 15,     /* ticks that a crowd looks ahead */
    PDS_RANK_WEIGHT = 1024, /* what the first rank adds to the weight of a robot's loss */
    PDS_STEP_LOSS = 16,     /* the loss of a wait, and of a detour that costs one typical step */
    PDS_MOST_TRIES = 8,     /* of one booking, each with one more robot let go first */
    PDS_MOST_RIVALS = 8,    /* on a robot's way, among which a group is chosen */
    PDS_PLAIN_WEIGHT = 4    /* the lane weight of an edge that guidance leaves alone */
};

/* A move is overdue once it is late by all of the first three. */
typedef struct pds_lateness_tuning {
    uint32_t ticks;
    uint32_t percent;      /* of its own ticks */
    uint32_t times_usual;  /* for the fleet, and for its robot */
    uint32_t first_ticks;  /* of silence, before any move is reported done */
    uint32_t memory;       /* moves, over which the usual is taken */
    uint32_t fewest_tries; /* in vain, before a move is overdue for those */
} pds_lateness_tuning;

typedef struct pds_survey_tuning {
    bool is_affordable;        /* whether the fleet pays for work that grows with the open floor */
    uint32_t interval;         /* ticks between surveys of a floor that keeps changing */
    uint32_t largest_pocket;   /* nodes */
    uint32_t shortest_passage; /* nodes */
    uint32_t detour_hops;      /* beyond a passage's length, from which a way round is long */
    uint32_t detour_nodes;     /* searched for that way */
    uint32_t room_nodes;       /* looked at around a mouth */
    uint32_t roomy_nodes;      /* of those, that must be fit to wait on */
    uint32_t vicinity_nodes;   /* around a mouth, from which a robot may join its line */
} pds_survey_tuning;

typedef struct pds_guidance_tuning {
    bool starts, goes_on;          /* whether the floor is busy enough to switch it on, and to leave it on */
    uint32_t fewest_robots;        /* under way, that count as traffic */
    uint32_t nodes_per_lane_robot; /* open nodes, above which the floor's shape alone gives no lanes */
    uint32_t shortest_aisle;       /* cells */
    uint32_t wrong_way_weight;     /* lane weight */
    uint32_t visits_per_robot, most_visits, fewest_visits; /* nodes that routing the trips may reach */
    uint32_t visit_quarters;                               /* the effort's factor on those */
    uint32_t overrun_percent;                              /* on top, to make up the fewest rounds */
    uint32_t fewest_rounds, most_rounds, goals_per_round;
    uint32_t memories, shortest_memory; /* flows average over so small a part of the rounds, but no fewer */
    uint32_t oncoming_weight, crossing_weight; /* plain weights that a flow of one robot a tick adds */
    uint32_t turn_price; /* sixteenths of a plain step, for a trip that changes direction on a grid */
    uint32_t strength;   /* percent of that */
    uint32_t heaviest;   /* plain weights */
    uint32_t soonest, first_review, latest_review; /* ticks between drafts */
    uint32_t nodes_per_change;                     /* open nodes for each change that outdates a draft */
} pds_guidance_tuning;

typedef struct pds_progress_tuning {
    uint32_t flowing_ticks;  /* stalled, below which a robot is getting on */
    uint32_t turnover_ticks; /* over which arrivals are averaged */
    /* The ticks that a robot may lose on a trip: a share of the others' mean, some for each step of their
     * mean route, and some more, up to a limit. */
    uint32_t fair_loss_percent, fair_loss_per_step, least_fair_loss, most_fair_loss;
    uint32_t ranked_goals;  /* of a list, that count toward its robot's rank */
    uint32_t pocket_steps;  /* from its door, within which a robot is about to enter a pocket */
    uint32_t held_up_ticks; /* that a robot may get no nearer before the host is told who is in its way */
} pds_progress_tuning;

typedef struct pds_paper_tuning {
    uint32_t patience;      /* stalled ticks, after which a robot may stray */
    uint32_t strays_one_in; /* ticks */
} pds_paper_tuning;

typedef struct pds_crowd_tuning {
    uint32_t depth;            /* ticks in a path */
    uint32_t chain_work;       /* steps that one chain may try in the first pass */
    uint32_t later_work;       /* and after it */
    uint64_t budget;           /* steps in all */
    bool searches_on;          /* after the first pass, until the budget is spent */
    bool keeps_time;           /* robots turn in one tick and drive in the next, all together */
    uint32_t fruitless_rounds; /* tries for each robot, after which the search stops early */
    uint32_t lossless_one_in;  /* tries of a robot that loses nothing, of which one is made */
    uint32_t most_failures;    /* of one robot that a chain displaces */
    uint32_t longest_line;     /* robots that are followed to see what holds them up */

    /* Losses, in which a wait is PDS_STEP_LOSS. */
    uint32_t still_loss;    /* of a path that goes nowhere */
    uint32_t retreat_loss;  /* at least, of a step that gets no nearer */
    uint32_t leaving_loss;  /* of a step off the robot's home */
    uint32_t occupied_loss; /* of a node that has to be emptied a tick before */
    uint32_t victim_loss;   /* of having a robot in the way, when paths are ranked */

    /* Weights of a robot's loss. */
    uint32_t last_time_weight; /* of a path's last tick; each earlier one has 1 more */
    uint32_t base_weight, cornered_weight;
    uint32_t starving_factor;
    uint32_t stalls_per_base, most_stalls;      /* ticks: what stalling adds while robots park */
    uint32_t priority_bits, most_priority_bits; /* shift for each level of the host's priority */
} pds_crowd_tuning;

typedef struct pds_queue_tuning {
    uint32_t patience;                                 /* ticks of waiting for a robot that gets no nearer */
    uint32_t aisle_patience, passage_patience;         /* ticks more, for each node of those */
    uint32_t home_steps, station_steps, passage_steps; /* beyond the end of a line, where a robot joins it */
    uint32_t straying_steps;                           /* beyond it, where nobody waits for a robot */
    uint32_t nodes_per_spot;
    uint32_t review_ticks;                                 /* between looks for a spot */
    uint32_t fewest_nodes, nodes_per_position, most_nodes; /* that such a look reaches */
    uint32_t clear_hops;                                   /* around a passage's door, without spots */
    uint32_t dearest_step;                                 /* typical steps, on the way back from a spot */
    uint32_t brief_dwell, long_dwell;                      /* ticks */
    uint32_t most_at_once;                      /* robots let in for a dwell of 0; one fewer a tick more */
    uint32_t closing_ticks, following_ticks;    /* before its turn, when a robot closes up or sets out */
    uint32_t overtaking_ticks;                  /* by which the robot at an aisle's other end may be later */
    uint32_t batch_ticks, batch_ticks_per_node; /* in which robots still join those going through */
    uint32_t fewest_entering;                   /* robots at once */
} pds_queue_tuning;

typedef struct pds_jam_tuning {
    uint32_t suspicious_ticks; /* stalled, after which a robot's surroundings are looked at */
    uint32_t recovering_ticks; /* between looks at a robot that is making up lost ground */
    uint32_t urgent_ticks;     /* stalled, after which it is freed even though others get on */
    uint32_t ticks_per_robot;  /* stalled before then, for each of those that it may hold up */
    uint32_t turn_ticks;       /* lost while starving, before it is freed from a crowd that gets on */
    uint32_t smallest_crowd;   /* robots */
    uint32_t flowing_one_in;   /* robots, for a crowd to be getting on */
    uint32_t patience_factor;  /* times the mean stall */
    uint32_t most_held_up;     /* robots that are getting on */
    uint32_t smallest_patch;   /* nodes */
    uint32_t patches_per_tick;
    uint32_t tries_per_node;                    /* in a patch that can still be widened */
    uint32_t most_ticks, most_ticks_in_traffic; /* of budget, for one search */
    uint32_t retry_ticks;
    uint32_t restart_one_in; /* arrangements that are met again */
    uint64_t budget;         /* robot moves in a tick */
    uint64_t memory;         /* bytes */
} pds_jam_tuning;

/* Work counts the nodes that are expanded, marked or checked. */
typedef struct pds_timetable_tuning {
    bool is_chosen;
    bool wanders;       /* reviews draw lots among equal ways, and keep what is no worse */
    bool may_hand_over; /* to a crowd, for a jam, and back */

    /* Ticks. */
    uint32_t tolerance;  /* by which a robot may be off its booked times before all are worked out again */
    uint32_t hold_ticks; /* that a hold is expected to last */
    uint32_t reversal_ticks; /* that a robot would rather lose than go back the way it came */
    uint32_t shoving_ticks;  /* or than end its booking in another's way */
    uint32_t least_gain;     /* that is worth booking again for */
    uint32_t least_own_gain; /* that the robot under review must find, before others are booked again */
    uint32_t most_yield;     /* that reviews may take from one trip, for the gain of others */
    uint32_t waiting_ticks;  /* from a home that is taken, for each robot in its line and one more */
    uint32_t retry_ticks;    /* after a first failure; each further one doubles it */
    uint32_t jam_ticks;      /* of failures, after which it is a jam though others get on */
    uint32_t held_up_ticks, base_ticks, gate_ticks;

    uint32_t queue_steps;    /* before a passage, within which a robot that waits is in its queue */
    uint32_t deepest_chain;  /* robots that make way for each other */
    uint32_t bold_tries;     /* of one booking, that may cross the moves of fallbacks */
    uint32_t later_tries;    /* of each of those */
    uint32_t largest_group;  /* robots that are booked again together */
    uint32_t quick_reviews;  /* without a gain, before a robot's next is put off */
    uint32_t most_failures;  /* of a robot, before it counts as jammed */
    uint32_t retimed_moves;  /* for each tick until the times are worked out again */
    uint32_t advanced_moves; /* the same, if robots are only early */
    uint64_t route_work;     /* charged for the costs to a goal, whether a cache has them or not */
    uint64_t search_work, request_work, review_work;
    uint64_t tick_work;           /* after which nothing more is begun */
    uint64_t credit, most_credit; /* for reviews: in each tick, and saved up */
} pds_timetable_tuning;

typedef struct pds_dispatch_tuning {
    uint32_t way_weight;      /* ticks of a job that count as much as one on the way to it */
    uint32_t mean_job_ticks;  /* on the way, that a job of the mean length counts as at most */
    uint32_t loyalty_ticks;   /* by which another pair must be better, to take a robot off its job */
    uint32_t patience_factor; /* times the jobs' mean ticks, for each step of ageing */
    uint32_t least_patience;  /* ticks */
    uint32_t measured_legs;   /* of new jobs, in one call */
    uint32_t contest_work;  /* states flooded in one call, after which robots keep the jobs that they have */
    uint32_t hoped_goals;   /* at the front of a list, that are given a node of their set */
    uint32_t retry_ticks;   /* between looks for a place, after none was in reach */
    uint32_t watched_moves; /* of a queued robot's route, on which it may be waiting for somebody */
} pds_dispatch_tuning;

typedef struct pds_tuning {
    /* What the next tick's tuning starts from. */
    bool is_settled;
    uint32_t crowding;           /* robots for each hundred open nodes */
    uint64_t stations_until;     /* the tick up to which the fleet counts as visiting stations */
    uint64_t jammed_until;       /* the tick up to which a crowd stands in for the timetable */
    uint64_t queued_until;       /* and up to which it does so for a long queue */
    uint64_t keeps_queues_until; /* and up to which it does not, having jammed at that */
    uint32_t floundering_ticks;  /* in a row, in which it was */
    bool has_times;              /* there have been slow moves or stations */
    bool suits_timetable;

    bool plans_gaps; /* in a crowd, nobody is planned into a node that another leaves in that step */
    bool packs_arcs; /* whether the fleet pays for a copy of the whole floor, walls included */
    pds_lateness_tuning lateness;
    pds_survey_tuning survey;
    pds_guidance_tuning guidance;
    pds_progress_tuning progress;
    pds_paper_tuning paper;
    pds_crowd_tuning crowd;
    pds_queue_tuning queues;
    pds_jam_tuning jams;
    pds_timetable_tuning timetable;
    pds_dispatch_tuning dispatch;
} pds_tuning;

/* How many robots queue. */
typedef struct pds_queueing {
    uint32_t booked_at_stations; /* in a timetable, in all */
    uint32_t longest;            /* of the other queues */
} pds_queueing;

/* What the tuning follows from. */
typedef struct pds_site {
    const pdstar_options *options;
    const pds_motion *motion;
    uint64_t tick;
    uint32_t robot_count;
    bool has_stations;    /* some robot is sent to dwell or to be held */
    bool has_slow_robots; /* of a class whose moves take several ticks */
    bool is_jammed;       /* as the last tick found it */
    pds_queueing queues;  /* likewise */
} pds_site;

/* ---- timetable.c ---- */

pds_timetable_tuning pds_tune_timetable(const pds_site *site);

/* ---- tuning.c ---- */

/* `last` is that of the last tick, or zeroed. */
pds_tuning pds_tune(const pds_site *site, const pds_tuning *last);

/* ---- store.c ---- */

/* What the next tick reads of it. */
void pds_store_tuning(pds_archive *archive, pds_tuning *last);

#endif
