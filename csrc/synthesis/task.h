/* What is asked of a linkage, and the form in which a kind of linkage offers itself to the search.
 *
 * A station is one wanted pose. Its input is START + place * SPAN. Where the timing is free, the
 * places ascend from 0 to 1, so the stations are met in order, and the sign of the span is the
 * sense of the motion. Where it is given, the places are the given inputs and the span is 1. */
#ifndef KIKU_SYNTHESIS_TASK_H
#define KIKU_SYNTHESIS_TASK_H

#include "base/pool.h"
#include "base/random.h"
#include "base/vec.h"

/* A point of the linkage must stay within a box. */
typedef struct {
    int point;
    kk_vec2 low, high;
} kk_fit_box;

/* The outward normal of a box's side, from 0 to 3, and how far a point is past that side. */
static inline kk_vec2 kk_box_side(int side) {
    return kk_scale2(kk_v2(side < 2, side >= 2), side % 2 ? 1 : -1);
}
static inline double kk_box_excess(const kk_fit_box *box, int side, kk_vec2 point) {
    return kk_dot2(kk_box_side(side), kk_sub2(point, side % 2 ? box->high : box->low));
}

/* Lengths are in a unit near the size of the path. */
typedef struct {
    int count;
    const kk_vec2 *path;      /* of the traced point, or NULL */
    const double *directions; /* of the output link, from any start; or NULL */
    const double *timing;     /* the inputs, from any start; or NULL */
    double lever;             /* the distance that counts as much as one radian of direction */

    double shortest, longest; /* of the links */
    double transmission;      /* the least angle */
    double
        cycle; /* through which the input must turn freely; 0 if it need only pass the stations */
    int sense; /* of free timing: 1, -1, or 0 for either */
    const kk_fit_box *boxes;
    int box_count;
} kk_fit_task;

/* The first parameters of every design. The offset is added to the output link's direction. */
enum { KK_FIT_START, KK_FIT_SPAN, KK_FIT_OFFSET, KK_FIT_OWN };

typedef struct {
    double *x;      /* the parameters */
    double *places; /* of the stations */
    double error;   /* the sum of the squared misses */
    double merit;   /* the same, with a penalty for each demand that it breaks */
} kk_design;

/* What a design does. Each row holds a rate for each parameter, and then the value. */
typedef struct {
    int width;
    double *outputs; /* for each station three rows: x, y and direction. Only the rate by START
                      * and by the kind's own parameters need be written. */
    double *demands; /* each is met if its value is not above zero, and is of size 1 */
} kk_response;

static inline double *kk_output_row(const kk_response *response, int station, int output) {
    return response->outputs + (size_t)(3 * station + output) * (size_t)response->width;
}
static inline double *kk_demand_row(const kk_response *response, int demand) {
    return response->demands + (size_t)demand * (size_t)response->width;
}

typedef struct kk_fit_kind kk_fit_kind;
struct kk_fit_kind {
    int parameters, demands;
    const bool *frozen; /* for each parameter */
    int starts;         /* how many designs the search should draw */
    int final_rounds;   /* the most steps for each finalist */
    /* Draws the kind's own parameters, and START, to suit the span and the places. */
    void (*draw)(kk_fit_kind *kind, const kk_fit_task *task, int number, kk_random *random,
                 kk_design *design);
    /* The demands' rows are zeroed before. False if the design cannot be moved at all. */
    bool (*respond)(kk_fit_kind *kind, const kk_fit_task *task, const kk_design *design,
                    kk_response *response);
    /* The first so many demands are cosines of transmission angles, less that of the least. */
    int transmissions;
    void *data;
};

/* The stations with the least and the greatest input. */
static inline void kk_design_range(const kk_fit_task *task, const kk_design *design, int ends[2]) {
    ends[0] = ends[1] = 0;
    for (int i = 1; i < task->count; i++) {
        double span = design->x[KK_FIT_SPAN], place = span * design->places[i];
        if (place < span * design->places[ends[0]]) ends[0] = i;
        if (place >= span * design->places[ends[1]]) ends[1] = i;
    }
}

static inline double kk_design_input(const kk_design *design, int station) {
    return design->x[KK_FIT_START] + design->x[KK_FIT_SPAN] * design->places[station];
}

/* Adds to a row what a change at the rate `rate` with the input of a station means. */
static inline void kk_add_input_rate(double *row, const kk_design *design, int station,
                                     double rate) {
    row[KK_FIT_START] += rate;
    row[KK_FIT_SPAN] += rate * design->places[station];
}

#endif
