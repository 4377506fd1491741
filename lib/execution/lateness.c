#include "execution/execution.h"

enum {
    FRACTION = 256,
    MOST_LATENESS = 1 << 22 /* ticks; so that products fit 64 bits */
};

/* Lateness may be a delay of messages or a share of the drive, so a longer move than usual gets more. */
static uint64_t usual_lateness(const pds_habit *habit, uint64_t ticks)
{
    return habit->count ? PDS_MAX(habit->lateness / FRACTION, habit->lateness * ticks / habit->ticks) : 0;
}

/* How many ticks late a robot's first step may be. */
static uint64_t allowance(const pds_execution *execution, uint32_t slot)
{
    const pds_lateness_tuning *tuning = &execution->lateness;
    uint64_t ticks = pds_steps_of(execution, slot)->ticks;
    uint64_t fleet = usual_lateness(&execution->fleet_habit, ticks),
             own = usual_lateness(&execution->habits[slot], ticks);
    uint64_t least = PDS_MAX(tuning->ticks, ticks * tuning->percent / 100);
    return PDS_MAX(least, tuning->times_usual * PDS_MAX(fleet, own));
}

/* Until a move is reported done, nothing is known of how long silence lasts. */
static uint64_t allowed_silence(const pds_execution *execution, uint32_t slot)
{
    uint64_t allowed = allowance(execution, slot);
    return execution->fleet_habit.count ? allowed : PDS_MAX(allowed, execution->lateness.first_ticks);
}

static uint64_t ticks_driven(const pds_execution *execution, uint32_t slot)
{
    return execution->roster->ticks - execution->lists[slot].started_at;
}

bool pds_is_overdue(const pds_execution *execution, uint32_t slot)
{
    const pds_step_list *list = &execution->lists[slot];
    return list->is_failing || (execution->awaits_reports && list->ticks_left &&
                                ticks_driven(execution, slot) >
                                    pds_steps_of(execution, slot)->ticks + allowed_silence(execution, slot));
}

static void learn(pds_habit *habit, uint32_t memory, uint64_t ticks, uint64_t lateness)
{
    uint64_t weight = habit->count;
    habit->ticks = (habit->ticks * weight + ticks * FRACTION) / (weight + 1);
    habit->lateness = (habit->lateness * weight + lateness * FRACTION) / (weight + 1);
    habit->count += habit->count < memory;
}

/* An overdue move counts as one that was just in time, so one breakdown changes little. */
void pds_note_done(pds_execution *execution, uint32_t slot)
{
    uint64_t ticks = pds_steps_of(execution, slot)->ticks,
             taken = execution->lists[slot].failed_ticks + ticks_driven(execution, slot),
             most = allowed_silence(execution, slot);
    uint64_t lateness = PDS_MIN(taken - PDS_MIN(taken, ticks), PDS_MIN(most, MOST_LATENESS));
    learn(&execution->fleet_habit, execution->lateness.memory, ticks, lateness);
    learn(&execution->habits[slot], execution->lateness.memory, ticks, lateness);
}

void pds_note_failure(pds_execution *execution, uint32_t slot)
{
    pds_step_list *list = &execution->lists[slot];
    uint64_t allowed = allowance(execution, slot), most = allowed / execution->lateness.fewest_tries + 1;
    uint64_t failed = list->failed_ticks + PDS_MIN(ticks_driven(execution, slot), most);
    list->failed_ticks = (uint32_t)PDS_MIN(failed, UINT32_MAX);
    list->is_failing |= failed > allowed;
}
