/* The analytic surfaces of a solid: planes, and surfaces of revolution about an axis that is
 * parallel to x, y or z. */
#ifndef KIKU_SOLID_SURFACE_H
#define KIKU_SOLID_SURFACE_H

#include "solid/box.h"

typedef enum { KK_PLANE, KK_CYLINDER, KK_CONE, KK_SPHERE, KK_TORUS } kk_surface_kind;

typedef struct {
    kk_surface_kind kind;
    int axis;       /* of revolution */
    kk_vec3 origin; /* on the plane or the cylinder's axis; the apex; the centre */
    kk_vec3 normal; /* of a plane, of unit length */
    double radius;  /* of a cylinder, a sphere or a torus's tube */
    double slope;   /* the radius that a cone gains per unit along its axis; signed */
    double ring;    /* from a torus's axis to the middle of its tube */
} kk_surface;

/* The part of a surface that lies in a box. */
typedef struct {
    kk_surface surface;
    kk_box box;
} kk_patch;

typedef KK_LIST(kk_patch) kk_patches;

static inline kk_vec3 kk_axis_vector(int axis) { return kk_v3(axis == 0, axis == 1, axis == 2); }

kk_surface kk_plane(kk_vec3 point, kk_vec3 normal);

/* Signed: positive on the side that the normal points to, which is away from the axis or centre. */
double kk_surface_distance(const kk_surface *surface, kk_vec3 point);
kk_vec3 kk_surface_normal(const kk_surface *surface, kk_vec3 point);
kk_vec3 kk_surface_nearest(const kk_surface *surface, kk_vec3 point);

/* Where the line through `point` along `axis` meets the surface, as ascending coordinates. */
int kk_surface_pierce(const kk_surface *surface, kk_vec3 point, int axis, double depths[4]);

/* True if the surface shows as a curve when seen along the axis. */
bool kk_surface_edge_on(const kk_surface *surface, int axis);
/* The axis that a plane is square to, or -1. */
int kk_surface_square_to(const kk_surface *surface);
bool kk_surface_same(const kk_surface *a, const kk_surface *b, double tolerance);

#endif
