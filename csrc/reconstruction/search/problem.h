/* The choice of material and air as a problem in logic: one variable for each class of cells, and
 * a penalty for each way in which the solid's projection can differ from the drawing. */
#ifndef KIKU_SEARCH_PROBLEM_H
#define KIKU_SEARCH_PROBLEM_H

#include "logic/cheapest.h"
#include "search/skeleton.h"

typedef struct {
    double missing;  /* for each gap in the drawing that an edge runs in */
    double extra;    /* for each stroke that is not all edge */
    double stray;    /* the same, where the stroke joins nothing */
    double linetype; /* for each stroke that is not all of the right type */
    double hatching; /* for each region of a section that is hatched but air, or the reverse */
    double pinch;    /* for each curve along which the solid touches itself */
    /* If set, it is asked what the first four come to for one stroke, in the view's coordinates. */
    double (*price)(void *data, const char *name, const kk_view *view, const kk_stroke *stroke);
    void *data;
} kk_costs;

/* What a bone is, as literals. */
typedef struct {
    int edge;        /* faces of different surfaces meet on it */
    int pinch;       /* more than two faces do */
    int required[3]; /* by view: it must be drawn */
    int allowed[3];  /* it may be */
} kk_bone_state;

typedef struct {
    kk_pool *pool;
    kk_evidence *evidence;
    const kk_space *space;
    const kk_skeleton *skeleton;
    kk_gates gates;
    int *filled;            /* by class: a literal, or -1 for a class that touches no bone */
    kk_int_list variables;  /* the literals of `filled`, each once */
    kk_int_list neighbours; /* the pairs of them that meet round some bone, each once */
    int *edges;             /* by bone */
    kk_int_list *faces;     /* by surface */
    kk_penalties penalties;
    kk_int_list unseen;   /* for each hidden line that a view leaves out, that the solid has it */
    kk_penalties misfits; /* finer ones, by length, to choose between equal costs */
} kk_problem;

/* Fills in a problem whose first five fields are set. False if that passed the allowance. */
bool kk_pose_problem(kk_problem *problem, const kk_costs *costs, kk_allowance allowance);

/* The state of a bone once all that lies between a view's eye and `depth` is cut away. */
kk_bone_state kk_cut_state(kk_problem *problem, const kk_bone *bone, const kk_fan *fan,
                           const kk_bone_state *whole, const kk_view *view, double depth);

/* The literal of a cell, or -1. */
static inline int kk_cell_filled(const kk_problem *problem, int cell) {
    return cell < 0 ? -1 : problem->filled[problem->skeleton->class_of[cell]];
}

#endif
