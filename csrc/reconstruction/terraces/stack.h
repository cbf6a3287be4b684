/* A part as a stack of storeys over its plan. Each region of the plan is material or air in each
 * storey, and a cone may take the place of a step between two circles. Each choice is a literal. */
#ifndef KIKU_TERRACES_STACK_H
#define KIKU_TERRACES_STACK_H

#include "logic/cheapest.h"
#include "solid/surface.h"
#include "stroke/views.h"
#include "terraces/plan.h"

/* Where it is present, the ring between the cone and its inner circle is turned into its opposite.
 */
typedef struct {
    kk_vec2 centre;
    double radius[2]; /* the inner one, which may be zero, and the outer */
    int level[2];     /* of those two rims */
    int literal;
} kk_slope;

typedef struct {
    kk_pool *pool;
    const kk_views *views;
    int axis;
    kk_floor_plan plan;
    kk_real_list levels; /* ascending; storey k lies between levels k and k + 1 */
    int storeys;
    KK_LIST(kk_slope) slopes;
    kk_box_tree slope_tree; /* in the plan */
    const int *rungs;       /* by region, as in blends.h */
    kk_gates gates;
    bool is_in_pieces; /* joining its lumps has been given up */
    int *cells;        /* by region and storey */
    int *facings;      /* by half-edge and storey: what is just to its left, slopes counted */
    int *rims;         /* by edge and level: a slope ends there */
} kk_stack;

/* Finds the levels: where lines of the other views end, and the flat faces and cones that are
 * offered. */
void kk_stack_level(kk_stack *stack, const kk_patches *curved, const kk_patches *floors);
/* Makes the literals. */
void kk_stack_fill(kk_stack *stack, const kk_patches *curved);

/* Each of these gives a literal. Storeys beyond the stack are air. */

static inline int kk_stack_cell(const kk_stack *stack, int region, int storey) {
    return storey < 0 || storey >= stack->storeys ? KK_FALSE
                                                  : stack->cells[region * stack->storeys + storey];
}

static inline int kk_stack_facing(const kk_stack *stack, int half, int storey) {
    return storey < 0 || storey >= stack->storeys ? KK_FALSE
                                                  : stack->facings[half * stack->storeys + storey];
}

static inline int kk_stack_wall(kk_stack *stack, int edge, int storey) {
    return kk_differ(&stack->gates, kk_stack_facing(stack, 2 * edge, storey),
                     kk_stack_facing(stack, 2 * edge + 1, storey));
}

/* The solid has an edge over this one, at that level. */
int kk_stack_crease(kk_stack *stack, int edge, int level);
/* The point is in material. -1 if it is too near a level to say. */
int kk_stack_holds(kk_stack *stack, kk_vec3 point);

static inline bool kk_stack_has_blend(const kk_stack *stack, int edge) {
    return stack->rungs[stack->plan.region[2 * edge]] >= 0 ||
           stack->rungs[stack->plan.region[2 * edge + 1]] >= 0;
}

static inline double kk_storey_middle(const kk_stack *stack, int storey) {
    return (stack->levels.at[storey] + stack->levels.at[storey + 1]) / 2;
}

#endif
