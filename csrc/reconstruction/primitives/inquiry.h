/* What the finders of inclined faces share: the strokes that may show one, and the search for its
 * rims. */
#ifndef KIKU_PRIMITIVES_INQUIRY_H
#define KIKU_PRIMITIVES_INQUIRY_H

#include "primitives/finding.h"

#define KK_RATIO_SLACK 5e-3 /* the ratio of an ellipse that was fitted to a spline is no better */

typedef struct {
    kk_seeker *seeker;
    kk_int_list rims[3];   /* by view: the free strokes */
    kk_int_list slants[3]; /* and the lines that are not level */
    kk_strokes chains[3];  /* as in chains.h, once they are needed */
    KK_LIST(kk_surface) tried;
} kk_inquiry;

kk_inquiry kk_inquiry_of(kk_seeker *seeker);

static inline const kk_stroke *kk_inquiry_stroke(const kk_inquiry *q, int view, int number) {
    return &q->seeker->views->view[view].strokes.at[number];
}

/* The least and the greatest of (p - origin) . direction over the stroke. */
kk_vec2 kk_range_along(const kk_stroke *stroke, kk_vec2 origin, kk_vec2 direction);

/* How a surface's axis shows in a view. */
typedef struct {
    kk_vec2 origin, along;
    double scale; /* the length there of one unit of height */
} kk_shadow;

kk_shadow kk_shadow_of(const kk_surface *s, int view);
kk_vec2 kk_shadow_point(kk_shadow axis, double height, double aside);

/* True for an ellipse that is the view of a circle square to the axis. */
bool kk_is_circle_about(const kk_inquiry *q, const kk_stroke *rim, const kk_surface *s, int view);

/* True the first time that it is asked of a surface. */
bool kk_is_untried(kk_inquiry *q, const kk_surface *s);
kk_finding kk_start_finding(kk_inquiry *q, const char *kind, kk_surface s, double radius,
                            kk_vec2 heights);
/* Adds a clue for each view that could show a rim of a turned face, whose radii are those at the
 * two heights or lie between them. True if any does. */
bool kk_seek_rims(kk_inquiry *q, kk_finding *finding, kk_vec2 radii, kk_vec2 heights);

/* The cones, tori and revolutions whose outlines a view shows mirrored about an axis in its plane.
 */
void kk_try_mirrored(kk_inquiry *q, const kk_surface *axis, int view);
/* The axis between two sides of a cone, from their apex, or between two sections of a tube, as a
 * line of unit length. False if there is none, or it is level. */
bool kk_bisector(const kk_seeker *f, const kk_stroke *a, const kk_stroke *b, kk_stroke *axis);

/* True for an axis that no view shows at its true length. */
static inline bool kk_is_skew(kk_vec3 axis) { return axis.x * axis.y * axis.z != 0; }

/* Cones on such axes: on that of another face, and on their own. */
void kk_try_cones_about(kk_inquiry *q, const kk_surface *about);
void kk_try_cones(kk_inquiry *q);
/* Tori on the axes of the skew cylinders found so far, and on their own. */
void kk_try_tori(kk_inquiry *q);

#endif
