/* Points, curves and surfaces in a STEP file. Each call returns the number of its last record. */
#ifndef KIKU_EXPORT_STEP_GEOMETRY_H
#define KIKU_EXPORT_STEP_GEOMETRY_H

#include "export/step_record.h"
#include "solid/brep.h"

int kk_step_point(kk_step_file *file, kk_vec3 point);
int kk_step_placement(kk_step_file *file, kk_vec3 origin, kk_vec3 z, kk_vec3 x);
/* Runs the same way as the edge. */
int kk_step_curve(kk_step_file *file, const kk_brep *brep, const kk_edge *edge);
/* Has the normal of kk_surface_normal. */
int kk_step_surface(kk_step_file *file, const kk_brep *brep, const kk_face *face);

#endif
