/* The sets of places that constraints leave to a point, and the nearest point of several. */
#ifndef KIKU_SCENE_LOCUS_H
#define KIKU_SCENE_LOCUS_H

#include "base/pool.h"
#include "base/vec.h"

/* Products of four coordinates must stay within the range of floats. */
#define KK_SCENE_RANGE 1e50
/* So a shorter length counts as none. */
#define KK_SCENE_SMALLEST 1e-70
/* Directions whose angle has a smaller sine are parallel; loci that miss one another by less than
 * this part of their size meet. */
#define KK_SCENE_TOLERANCE 1e-9
/* The part of a coordinate that rounding may have spoilt. */
#define KK_SCENE_ROUNDING 1e-13

typedef enum {
    KK_LOCUS_LINE,     /* origin + t axis, for t from low to high */
    KK_LOCUS_PLANE,    /* at the height `size` above the origin, along the axis */
    KK_LOCUS_SPHERE,   /* of radius `size` */
    KK_LOCUS_CYLINDER, /* likewise */
    KK_LOCUS_CONE      /* one nappe; `size` and `sine` are the cosine and sine of its half angle */
} kk_locus_kind;

typedef struct {
    kk_locus_kind kind;
    bool mirrored;        /* a plane or cone that also takes in the one with `size` negated */
    kk_vec3 origin, axis; /* a unit axis */
    double size, sine, low, high;
} kk_locus;

typedef KK_LIST(kk_locus) kk_loci;

static inline kk_locus kk_locus_line(kk_vec3 origin, kk_vec3 axis) {
    return (kk_locus){KK_LOCUS_LINE, false, origin, axis, 0, 0, -INFINITY, INFINITY};
}

static inline kk_locus kk_locus_of(kk_locus_kind kind, kk_vec3 origin, kk_vec3 axis, double size) {
    return (kk_locus){kind, false, origin, axis, size, 0, 0, 0};
}

static inline bool kk_same_place(kk_vec3 a, kk_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* A cheap measure of a point's coordinates, against which to judge rounding. */
static inline double kk_magnitude3(kk_vec3 a) { return fabs(a.x) + fabs(a.y) + fabs(a.z); }

/* A length that is lost in the rounding of the point's coordinates. */
static inline double kk_rounding3(kk_vec3 a) {
    return KK_SCENE_ROUNDING * kk_magnitude3(a) + KK_SCENE_SMALLEST;
}

static inline bool kk_scene_in_range(kk_vec3 a) {
    return fabs(a.x) <= KK_SCENE_RANGE && fabs(a.y) <= KK_SCENE_RANGE &&
           fabs(a.z) <= KK_SCENE_RANGE;
}

/* The nearest point, leaving out any mirror image. On a surface, `normal` gets its unit normal. */
kk_vec3 kk_locus_nearest(const kk_locus *locus, kk_vec3 point, kk_vec3 *normal);
/* The parameters t at which origin + t axis may enter or leave the locus. Returns how many. */
int kk_locus_crossings(const kk_locus *locus, kk_vec3 origin, kk_vec3 axis, double t[2]);

/* Finds the point of all the loci that is nearest to `wish`; false, with `wish`, if there is none.
 * Each mirrored locus is left turned to the side that was taken. */
bool kk_loci_nearest(kk_context *ctx, kk_loci loci, kk_vec3 wish, kk_vec3 *nearest);
/* Turns mirrored loci likewise. */
bool kk_loci_contain(kk_loci loci, kk_vec3 point);

#endif
