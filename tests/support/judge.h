/* The rules of the floor, applied to a scene's model of its robots. */
#ifndef TESTS_JUDGE_H
#define TESTS_JUDGE_H

#include "scene.h"

/* Why a robot may not start this move now, or NULL if it may. */
const char *fault_in_move(const scene *stage, const scene_robot *robot, const pdstar_move *move);

/* How two of these robots, standing or driving, are in each other's way; NULL if none are. */
const char *collision_among(const floor_model *floor, const scene_robot *robots, uint32_t count,
                            bool may_follow);

/* How often the planner's last safety check has stopped a tick, which hides a fault in the planning. */
uint64_t vetoes_of(const pdstar_planner *planner);

#endif
