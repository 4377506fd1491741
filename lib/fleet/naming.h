/* How messages name a robot: by the index that hosts count with, then by its whole id. */
#ifndef PDS_NAMING_H
#define PDS_NAMING_H

#define PDS_ROBOT_FORMAT "robot %u (id %llu)"
#define PDS_ROBOT_NAME(id) (uint32_t)(id), (unsigned long long)(id)

#endif
