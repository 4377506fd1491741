#include "tuning/tuning.h"

void pds_store_tuning(pds_archive *archive, pds_tuning *last)
{
    PDS_STORE_FLAG(archive, last->is_settled);
    PDS_STORE_UP_TO(archive, last->crowding, INT32_MAX);
    PDS_STORE(archive, last->stations_until);
    PDS_STORE(archive, last->jammed_until);
    PDS_STORE(archive, last->queued_until);
    PDS_STORE(archive, last->keeps_queues_until);
    PDS_STORE(archive, last->floundering_ticks);
    PDS_STORE_FLAG(archive, last->has_times);
    PDS_STORE_FLAG(archive, last->suits_timetable);
    PDS_STORE_FLAG(archive, last->timetable.is_chosen);
}
