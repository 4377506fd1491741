/* What a terminal shows during a run: the progress line, or the floor itself. */
#ifndef SIM_TERMINAL_H
#define SIM_TERMINAL_H

#include "run.h"

typedef struct sim_terminal {
    bool shows_progress;
    double next_progress; /* by seconds_now */
    bool is_animated;     /* else the pictures of --watch follow each other at once */
    uint32_t *picture;    /* for --watch: what is on each cell */
} sim_terminal;

/* Ends the program if --watch cannot show this floor. */
sim_terminal terminal_open(const sim_run *run);
void terminal_show(sim_terminal *terminal, const sim_run *run);
void terminal_close(sim_terminal *terminal);

#endif
