/* What the planner knows so far. A part is a set of points whose places relative to each other are
 * known. A frame is a set of parts whose angles relative to each other are known. Solving a loop
 * joins frames; parts of one frame that share a point then fuse, until only the ground is left.
 * Angles count from the assembled pose. */
#ifndef KIKU_LINKAGE_PARTS_H
#define KIKU_LINKAGE_PARTS_H

#include "linkage/plan.h"

#define KK_GROUND 0 /* both the part and its frame */

/* A point of a part. In the part's frame it lies at turn * local, up to a shift of the part. */
typedef struct {
    int point, part;
    kk_symbol2 local;
} kk_part_member;

typedef struct {
    kk_int_list members; /* none once it has fused into another */
    int fused_into;      /* or its own number */
    int frame;
    kk_symbol2 turn;
    const kk_slider *slider; /* while its travel is unknown: the members are `from` and `point` */
    bool is_distance;        /* it stands for a distance driver */
} kk_part;

/* A slider in the assembled pose. */
typedef struct {
    kk_symbol2 line;
    kk_symbol travel;
} kk_part_slide;

typedef struct {
    kk_pool *pool;
    kk_linkage_plan *plan;
    kk_program *program;
    kk_symbol2 *points;    /* assembled */
    kk_part_slide *slides; /* for each slider */
    KK_LIST(kk_part) all;  /* links, then sliders, then distance drivers */
    KK_LIST(kk_part_member) members;
    kk_int_list *at_point; /* the members at each point */
    kk_int_list *in_frame; /* the parts of each frame, and some that have fused */
    kk_int_list touched;   /* points at which parts may now fuse */
    int *seen;             /* for each frame, -1 between calls */
} kk_parts;

kk_parts kk_parts_new(kk_pool *pool, kk_linkage_plan *plan);
/* Adds a part of two points to a frame: an existing one, or else the number of the new part. */
kk_part *kk_parts_add_bar(kk_parts *parts, int frame, int from, int to, kk_symbol2 vector);

/* The part that now holds a link or a slider. */
int kk_parts_owner(const kk_parts *parts, int part);
/* The member of a part at a point, or -1. */
int kk_parts_member(const kk_parts *parts, int part, int point);
/* The vector between two points in the assembled pose. */
kk_symbol2 kk_parts_span(const kk_parts *parts, int from, int to);
/* Of a part with a slider: that in the assembled pose, and its line in the part's frame. */
kk_part_slide kk_parts_slide(const kk_parts *parts, int part);
kk_symbol2 kk_parts_line(kk_parts *parts, int part);

/* Makes `frame` a piece of `base`, in which it has turned by `turn`. */
void kk_parts_join(kk_parts *parts, int frame, int base, kk_symbol2 turn);
/* Joins the frames of two links so that `link` has turned by `turn` more than `base`. No part may
 * yet have fused at an angle that depends on an input. */
void kk_parts_tie(kk_parts *parts, int link, int base, kk_symbol2 turn);
void kk_parts_set_travel(kk_parts *parts, int part, kk_symbol travel);
void kk_parts_fuse(kk_parts *parts);

/* Records a branch variable of the step that is about to be added. */
void kk_parts_add_variable(kk_parts *parts, kk_symbol symbol, bool is_height, kk_symbol assembled,
                           double scale);

#endif
