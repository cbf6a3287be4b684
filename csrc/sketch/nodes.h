/* From the points of a figure to the nodes of its system, and back. */
#ifndef KIKU_SKETCH_NODES_H
#define KIKU_SKETCH_NODES_H

#include "sketch/newton.h"

/* The mean of the points in each place. It leaves room for the other nodes. */
kk_vec2 *kk_system_places(kk_pool *pool, const kk_sketch_system *system, const kk_vec2 *points);

/* The values of all nodes in a drawing. */
kk_vec2 *kk_system_nodes(kk_pool *pool, const kk_sketch_system *system, const kk_vec2 *points);

/* As kk_system_nodes, with a drawing of quite the wrong size scaled to fit its lengths. */
kk_vec2 *kk_system_guide(kk_pool *pool, const kk_sketch_system *system, const kk_vec2 *points);

/* The figure's points, radii included, at the nodes of a Newton problem for the whole system. */
void kk_system_points(const kk_sketch_system *system, const kk_unknown *nodes, kk_vec2 *points);

/* The first of the figure's points in each place. */
int *kk_system_first_points(kk_pool *pool, const kk_sketch_system *system);

/* Takes the rounding out of fixed points, and out of lines that run along the axes. */
void kk_system_tidy(kk_pool *pool, const kk_sketch_system *system, kk_unknown *nodes);

/* The figure's segments, between nodes. */
kk_segment_list kk_system_segments(kk_pool *pool, const kk_sketch_system *system);

/* Whether places that were drawn well apart fall together, or the two lines of a drawn corner fall
 * in line. That is how a contradiction escapes: any four lengths fit a parallelogram that is flat.
 */
bool kk_system_is_collapsed(kk_context *ctx, const kk_sketch_system *system, const kk_vec2 *drawing,
                            const kk_vec2 *points);

#endif
