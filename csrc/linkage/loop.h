/* A closed loop through parts, with at most two unknowns, is a vector triangle: its legs add up,
 * frame by frame, to three sides. */
#ifndef KIKU_LINKAGE_LOOP_H
#define KIKU_LINKAGE_LOOP_H

#include "linkage/parts.h"

/* A longer loop with so few unknowns is left to be solved as a group. */
#define KK_LOOP_LEGS 8

typedef struct {
    int from[KK_LOOP_LEGS], to[KK_LOOP_LEGS]; /* two members of each part on the way */
    int count;
} kk_part_loop;

/* Compiles the closed form of the loop, and joins the frames that it relates. False, with the
 * parts unchanged, if the loop settles nothing: two parallel slides, for one. */
bool kk_part_loop_solve(kk_parts *parts, const kk_part_loop *loop);

/* The description of the way between two members of a part: two legs for a slider, or else one.
 * The travel of a slider goes to the side `travel_side`. */
void kk_part_loop_describe(const kk_parts *parts, kk_plan_step *step, int from, int to, int side,
                           int travel_side);

#endif
