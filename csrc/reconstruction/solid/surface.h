/* The surfaces of a solid. Each but the plane is a curve in a frame, its generator, which is turned
 * about the frame's axis or drawn out along it. */
#ifndef KIKU_SOLID_SURFACE_H
#define KIKU_SOLID_SURFACE_H

#include "solid/box.h"
#include "solid/profile.h"

typedef enum {
    KK_PLANE,
    KK_CYLINDER,
    KK_CONE,
    KK_SPHERE,
    KK_TORUS,
    KK_EXTRUSION,  /* of a profile in the frame's x and y */
    KK_REVOLUTION, /* of a profile whose x is the distance from the axis, and y the height */
    KK_HORIZON     /* bears no face: it meets another surface where that is edge-on in a view */
} kk_surface_kind;

typedef struct {
    kk_surface_kind kind;
    unsigned char base, view; /* of a horizon: the kind of that other surface, and the view */
    kk_vec3 origin;           /* on the plane or the axis; the apex; the centre */
    union {
        kk_vec3 axis, normal; /* the frame's z, of unit length */
    };
    kk_vec3 across; /* the frame's x; a plane has none */
    double radius;  /* of a cylinder, a sphere or a torus's tube */
    double slope;   /* the radius that a cone gains per unit along its axis; signed */
    double ring;    /* from a torus's axis to the middle of its tube */
    const kk_profile *profile;
} kk_surface;

/* The part of a surface that lies in a box. */
typedef struct {
    kk_surface surface;
    kk_box box;
} kk_patch;

typedef KK_LIST(kk_patch) kk_patches;

/* What sets one kind of surface apart. */
typedef struct {
    const char *name;
    bool is_turned; /* about its axis */
    bool is_drawn;  /* out along its axis */
    bool is_ruled;  /* it is straight in one direction */
    /* The place on the generator that is nearest to a point of the generator's plane. */
    kk_foot (*foot)(const kk_surface *surface, kk_vec2 point);
} kk_surface_class;

extern const kk_surface_class kk_surface_classes[];

static inline const kk_surface_class *kk_class_of(const kk_surface *surface) {
    return &kk_surface_classes[surface->kind];
}

/* What one distance from it counts as, for kk_work. A profile's nearest point must be searched for.
 */
static inline int kk_surface_work(const kk_surface *surface) { return surface->profile ? 150 : 0; }

static inline kk_vec3 kk_axis_vector(int axis) { return kk_v3(axis == 0, axis == 1, axis == 2); }

/* Which of x, y and z a direction runs along, or -1. */
static inline int kk_axis_of(kk_vec3 d) {
    return d.y == 0 && d.z == 0 ? 0 : d.x != 0 ? -1 : d.z == 0 ? 1 : d.y == 0 ? 2 : -1;
}

/* What is left of a vector without its part along a unit axis. */
static inline kk_vec3 kk_flattened(kk_vec3 vector, kk_vec3 axis) {
    return kk_step3(vector, axis, -kk_dot3(vector, axis));
}

kk_surface kk_plane(kk_vec3 point, kk_vec3 normal);
kk_surface kk_cylinder(kk_vec3 point, kk_vec3 axis, double radius);
/* Completes the frame of a surface that has an axis of any length, and perhaps no `across`. */
kk_surface kk_surface_framed(kk_surface surface);

kk_vec3 kk_surface_local(const kk_surface *surface, kk_vec3 point);
/* For a vector, or a point's offset from the origin. */
kk_vec3 kk_surface_vector(const kk_surface *surface, kk_vec3 local);
/* The point in the generator's plane. */
kk_vec2 kk_surface_flatten(const kk_surface *surface, kk_vec3 point);

/* Signed: positive on the side that the normal points to, which is away from the axis or centre,
 * and to the right of a profile. */
double kk_surface_distance(const kk_surface *surface, kk_vec3 point);
/* The distance and the normal at once. */
double kk_surface_measure(const kk_surface *surface, kk_vec3 point, kk_vec3 *normal);
kk_vec3 kk_surface_normal(const kk_surface *surface, kk_vec3 point);
kk_vec3 kk_surface_nearest(const kk_surface *surface, kk_vec3 point);
/* How the normal changes with a step from the point. */
kk_vec3 kk_surface_bending(const kk_surface *surface, kk_vec3 point, kk_vec3 step);

/* True if the surface shows as a curve when seen along the axis. */
bool kk_surface_edge_on(const kk_surface *surface, int axis);
/* The axis that a plane is square to, or -1. */
int kk_surface_square_to(const kk_surface *surface);
/* Their normals may be opposite. */
bool kk_surface_same(const kk_surface *a, const kk_surface *b, double tolerance);

kk_box_tree kk_patches_tree(kk_pool *pool, const kk_patches *patches);

/* The least and the greatest height of the box in the surface's frame. */
kk_vec2 kk_surface_heights(const kk_surface *surface, kk_box box);
/* Around all of a curved surface, or for a ruled one, all between two heights. */
kk_box kk_surface_box(const kk_surface *surface, kk_vec2 heights);

#endif
