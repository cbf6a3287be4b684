/* Faces that no template fits, since they lie on any axis or follow any curve. Each is reported
 * with the strokes that it should leave, for the caller to score. */
#ifndef KIKU_PRIMITIVES_FINDING_H
#define KIKU_PRIMITIVES_FINDING_H

#include "solid/crossing.h"
#include "stroke/index.h"
#include "stroke/views.h"

typedef struct {
    const char *name;
    int view;
    kk_stroke stroke;
    bool found;
    const kk_auxiliary *auxiliary; /* if the stroke is in that view, whose parent `view` is */
} kk_clue;

typedef struct {
    const char *kind;
    kk_vec3 centre;
    double radius, length;
    KK_LIST(kk_clue) clues; /* in the views that are present */
    kk_patches patches;     /* the curved one first */
} kk_finding;

typedef struct {
    kk_pool *pool;
    const kk_views *views;
    const kk_patches *known; /* the surfaces accepted so far */
    kk_index index[3];
    bool has_hidden[3];
    kk_int_list near;
    kk_crossings hits;
    kk_box box;   /* of the part, with room to spare */
    double exact; /* how closely lines and arcs agree */
    double loose; /* and free curves, which programs only approximate */
    KK_LIST(kk_finding) found;
} kk_seeker;

/* Without one there is nothing to find. */
bool kk_has_free_stroke(const kk_views *views);

kk_seeker kk_seeker_new(kk_pool *pool, const kk_views *views, const kk_patches *known);

static inline bool kk_stroke_is_free(const kk_stroke *stroke) {
    return stroke->shape == KK_CURVE || stroke->shape == KK_ELLIPSE;
}

/* Leaves in seeker->near the strokes that pass within `reach`, and says whether there are any. */
bool kk_is_inked(kk_seeker *seeker, int view, kk_vec2 point, double reach);
/* True if strokes cover most of this one. */
bool kk_is_traced(kk_seeker *seeker, int view, const kk_stroke *stroke);
/* Replaces seeker->near with the lines that lie along part of this one. */
void kk_lines_along(kk_seeker *seeker, int view, const kk_stroke *line);

/* True if most of the stroke is an outline of the patches, or an edge on them that the other
 * views show too. */
bool kk_lies_on(kk_seeker *seeker, const kk_patch *patches, int count, int view,
                const kk_stroke *stroke);

/* Does nothing for a view that is absent. */
void kk_add_clue(kk_seeker *seeker, kk_finding *finding, kk_clue clue);
void kk_add_finding(kk_seeker *seeker, const kk_finding *finding);

/* Cylinders, cones, tori and revolutions whose axes are not x, y or z. */
void kk_find_inclined(kk_seeker *seeker);
/* Surfaces of the free curves that are no edges of known surfaces. */
void kk_find_revolutions(kk_seeker *seeker);
void kk_find_inclined_extrusions(kk_seeker *seeker);
void kk_find_mirrored(kk_seeker *seeker); /* turned about an inclined axis of its own */
void kk_find_extrusions(kk_seeker *seeker);

#endif
