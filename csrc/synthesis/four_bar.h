/* Four-bars of any proportions, in closed form: ground A-D, crank A-B, coupler B-C-P, rocker D-C.
 */
#ifndef KIKU_SYNTHESIS_FOUR_BAR_H
#define KIKU_SYNTHESIS_FOUR_BAR_H

#include "synthesis/task.h"

/* Boxes can hold A and D. */
enum {
    KK_FOUR_BAR_A,
    KK_FOUR_BAR_B,
    KK_FOUR_BAR_C,
    KK_FOUR_BAR_D,
    KK_FOUR_BAR_P,
    KK_FOUR_BAR_POINTS
};

/* With a path, the output link is the coupler. Without, it is the rocker, and the ground runs from
 * the origin to (1, 0). */
kk_fit_kind *kk_four_bar_kind(kk_pool *pool, const kk_fit_task *task);

/* Writes the pose at the first station. Returns the direction of the ground, from which the
 * design's inputs are measured. */
double kk_four_bar_pose(const kk_design *design, kk_vec2 pose[KK_FOUR_BAR_POINTS]);

#endif
