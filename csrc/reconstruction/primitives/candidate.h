/* A template with all its unknowns fixed, and scored against the drawing. */
#ifndef KIKU_PRIMITIVES_CANDIDATE_H
#define KIKU_PRIMITIVES_CANDIDATE_H

#include "primitives/ink.h"

typedef struct {
    const kk_template *template;
    kk_frame frame;
    double unknowns[KK_MAX_UNKNOWNS];
} kk_placement;

typedef struct {
    const kk_feature *feature;
    int view;
    kk_stroke stroke; /* as expected; a curve is given by its chord */
    kk_vec2 middle;   /* of a curve */
    double points;    /* more than the feature's where the sheet lacks a view */
    bool found;
    int run; /* where it was found, or -1 */
} kk_exhibit;

typedef struct {
    const kk_template *template;
    double possibility, full;
    int axis;
    kk_vec3 centre;
    double radius;
    kk_box box; /* around the expected strokes */
    bool inferred;
    kk_exhibit evidence[KK_MAX_FEATURES]; /* one for each feature */
    kk_patch patches[KK_MAX_SURFACES];    /* one for each surface */
    double lengths[KK_MAX_SURFACES];      /* of the cylinders among them */
} kk_candidate;

/* The feature's stroke in the drawing's view. False if it has no size, or is not finite. */
bool kk_placement_expect(const kk_placement *placement, const kk_feature *feature, double tolerance,
                         kk_exhibit *evidence);

/* The three steps, in order. Each is false where the placement makes no candidate. */
bool kk_candidate_place(kk_candidate *candidate, const kk_placement *placement, double tolerance);
bool kk_candidate_score(kk_candidate *candidate, const kk_ink inks[3]);
bool kk_candidate_shape(kk_candidate *candidate, const kk_placement *placement,
                        const kk_ink inks[3]);

/* Marks the lines that an accepted candidate accounts for, which are then no orphans. */
void kk_candidate_explain(const kk_candidate *candidate, kk_ink inks[3]);

/* True for a line, seen across the axis, that no candidate has explained, and with an end that
 * nothing matches in the view along the axis. Such a line hints at a missing circle. */
bool kk_is_orphan(const kk_ink inks[3], int view, int axis, const kk_stroke *line);

#endif
