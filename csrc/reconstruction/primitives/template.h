/* A template: the strokes that a kind of primitive leaves in each view, and its surfaces, as
 * formulas in a few unknowns. It is written in its own axes u, v and w, where w is the axis of the
 * primitive; a frame lays them along x, y and z. */
#ifndef KIKU_PRIMITIVES_TEMPLATE_H
#define KIKU_PRIMITIVES_TEMPLATE_H

#include "primitives/formula.h"
#include "solid/surface.h"
#include "stroke/views.h"

enum { KK_U, KK_V, KK_W };
enum { KK_MAX_FEATURES = 32, KK_MAX_SEED_STEPS = 6, KK_MAX_SLOTS = 7, KK_MAX_SURFACES = 8 };
/* The first unknowns are given: u_low, u_high, v_low, ... w_high, the box around the drawing. */
enum { KK_GIVEN_UNKNOWNS = 6 };

/* The slots of a line are x, y, x, y; of a circle x, y, radius; of an arc the same, then the ends
 * that it joins counter-clockwise; of a curve three of its points. */
typedef enum { KK_AS_LINE, KK_AS_CIRCLE, KK_AS_ARC, KK_AS_CURVE } kk_expected_shape;

/* A stroke counts as found where all of it is drawn; any part of it; or all of it and no more. */
typedef enum { KK_MATCH_ALL, KK_MATCH_PART, KK_MATCH_EXACT } kk_coverage;

/* One stroke that a template expects. */
typedef struct {
    const char *name; /* several may share one */
    int view;         /* the template's axis that it is seen along */
    kk_expected_shape figure;
    int slot[KK_MAX_SLOTS];
    kk_coverage match;
    double points;
    bool required; /* without it there is no candidate */
    bool shared;   /* other faces may own it: it is never new, and never used up */
    bool guide;    /* it is not on the primitive, and only helps to place it */
    bool loose;    /* as a seed, its second end must touch no other stroke */
} kk_feature;

/* Drawn strokes fix the unknowns, one at each step. A step is a set of features to choose from. */
typedef struct {
    uint32_t step[KK_MAX_SEED_STEPS];
    int step_count;
} kk_seed;

/* Formulas; -1 for a size that the shape lacks. */
typedef struct {
    kk_surface_kind kind;
    int axis, origin[3], radius, slope, ring;
} kk_surface_form;

typedef struct {
    const char *kind;
    int number; /* among all templates */
    kk_formulas formulas;
    KK_LIST(kk_feature) features;
    KK_LIST(kk_seed) seeds;
    KK_LIST(kk_condition_on) conditions;
    KK_LIST(kk_surface_form) surfaces;
    int centre[3], radius;
    bool swap, flip[3]; /* the frames to try: u and v exchanged, and each axis reversed */
    int least_views;
    int orphans;    /* how many of its lines nothing in the view along w may account for */
    double reuse;   /* the share of full points from which it needs no unused stroke */
    double certain; /* the share from which it uses its strokes up */
    bool fallback;  /* it yields to every candidate that the user turned down */
} kk_template;

/* The template's axis i runs along axis[i], in the direction sign[i]. */
typedef struct {
    int axis[3];
    double sign[3];
} kk_frame;

/* How a frame shows one of the template's views in one of the drawing's. */
typedef struct {
    int view;
    bool transposed;
    kk_vec2 sign;
} kk_pane;

int kk_figure_slots(kk_expected_shape figure);
/* An empty template, with the given unknowns declared. */
void kk_template_init(kk_template *template, kk_pool *pool, const char *kind);
/* Refuses a template with an unknown that no stroke could fix. */
void kk_template_check(const kk_template *template);

/* Every frame of the template that has w along the axis. */
int kk_template_frames(const kk_template *template, int axis, kk_frame frames[16]);
kk_vec3 kk_frame_point(const kk_frame *frame, kk_vec3 local);
kk_pane kk_frame_pane(const kk_frame *frame, int view);

static inline kk_vec2 kk_pane_to_view(kk_pane pane, double x, double y) {
    kk_vec2 point = kk_v2(x * pane.sign.x, y * pane.sign.y);
    return pane.transposed ? kk_v2(point.y, point.x) : point;
}

static inline kk_vec2 kk_pane_from_view(kk_pane pane, kk_vec2 point) {
    if (pane.transposed) point = kk_v2(point.y, point.x);
    return kk_v2(point.x * pane.sign.x, point.y * pane.sign.y);
}

static inline bool kk_pane_mirrors(kk_pane pane) {
    return (pane.sign.x * pane.sign.y < 0) != pane.transposed;
}

#endif
