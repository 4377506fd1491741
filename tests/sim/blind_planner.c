/* Hides the vehicles' bodies from the planner, in a build of pdstar-sim that must then find an overlap. */
#undef pdstar_planner_define_class

#include <pdstar/pdstar.h>

pdstar_status define_class_without_body(pdstar_planner *planner, uint32_t robot_class,
                                        const pdstar_class_spec *spec, pdstar_error *error);

pdstar_status define_class_without_body(pdstar_planner *planner, uint32_t robot_class,
                                        const pdstar_class_spec *spec, pdstar_error *error)
{
    pdstar_class_spec point = *spec;
    point.radius = 0;
    return pdstar_planner_define_class(planner, robot_class, &point, error);
}
