/* Carries out a plan. Each step offers its roots in order, the drawing's first. A step writes only
 * its own seats, so a search can go back to any step and take another root. */
#ifndef KIKU_SKETCH_BUILDER_H
#define KIKU_SKETCH_BUILDER_H

#include "sketch/drag.h"
#include "sketch/nodes.h"
#include "sketch/plan.h"

/* The roots that Newton's method has found for a step, end to end. */
typedef struct {
    KK_LIST(kk_vec2) values;
    int starts;
} kk_roots;

typedef struct {
    kk_pool *pool;
    const kk_sketch_figure *figure;
    kk_sketch_system system;
    kk_plan plan;
    kk_groups touching;       /* conditions by place, once a step is checked */
    kk_vec2 *guide, *earlier; /* of each node: the figure's two drawings; the second once needed */
    kk_vec2 *values;          /* of each seat */
    double *margins;          /* of each step: about 1 where it is sound, 0 where it is special */
    kk_roots *roots;          /* of each step */
    int *local;               /* of each node, its number in a Newton problem; -1 between them */
    bool searching;           /* Newton's method may start far from the drawing */
    int64_t effort, budget;   /* a closed-form step costs about one; a search stops at its budget */
    int violated;             /* the condition that last failed to hold, or -1 */
    kk_int_list strained;     /* the places at which the loose parts last failed to meet */
} kk_builder;

/* `basis` marks independent conditions that imply the others. */
kk_builder *kk_builder_new(kk_pool *pool, const kk_sketch_figure *figure, const bool *basis);

/* -1 where the cluster lacks the node. */
int kk_seat_of(const kk_builder *builder, int cluster, int node);

static inline kk_vec2 kk_value_in(const kk_builder *builder, int cluster, int node) {
    return builder->values[kk_seat_of(builder, cluster, node)];
}

typedef enum { KK_ROOT_TAKEN, KK_ROOT_UNFIT, KK_NO_ROOT } kk_outcome;

/* Ask for the roots of a step from 0 up. A root is unfit if it breaks a condition. */
kk_outcome kk_builder_step(kk_builder *builder, int step, int root);

/* The same for the two kinds of step, without the check. False where there is no such root. */
bool kk_construct(kk_builder *builder, int step, int root);
bool kk_construct_together(kk_builder *builder, int step, int root);

/* The margin of a step that is solved together, in the guide. */
double kk_together_margin(kk_builder *builder, int step);

/* Whether the pieces hang on each other, so that they cannot be laid down one by one. */
bool kk_builder_is_jointed(const kk_builder *builder);

/* After the last step: lays the clusters and loose points on the sheet, as near the drawing as
 * they can be. True if every condition then holds. `drag` may be NULL. */
bool kk_builder_place(kk_builder *builder, const kk_drag *drag, kk_vec2 *points);

/* The rigid motion x -> to + turn (x - from). */
typedef struct {
    kk_vec2 from, to, turn;
} kk_frame_change;

static inline kk_vec2 kk_change_frame(kk_frame_change change, kk_vec2 value, bool direction) {
    return direction ? kk_turned(value, change.turn)
                     : kk_add2(change.to, kk_turned(kk_sub2(value, change.from), change.turn));
}

#endif
