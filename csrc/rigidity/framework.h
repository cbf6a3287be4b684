/* Graphs at given coordinates: joints and bars, or bodies and bars. */
#ifndef KIKU_RIGIDITY_FRAMEWORK_H
#define KIKU_RIGIDITY_FRAMEWORK_H

#include "rigidity/generic.h"
#include "rigidity/system.h"

typedef struct {
    kk_graph *graph; /* its own; of bodies where it allows parallel edges */
    /* Joints: a point for each vertex, then the ground end of each tie. Bodies: the two ends of
     * each bar. */
    kk_points points;
    int tie_count;
    const int *tied;  /* the vertex of each tie */
    double tolerance; /* as in kk_system */
    bool counted;     /* whether `count` is known yet */
    kk_system_count count;
    kk_numeric *numeric; /* NULL until it is needed */
} kk_framework;

/* The columns for one vertex: a joint's velocity, or a body's Plucker coordinates. */
static inline int kk_framework_width(const kk_framework *framework) {
    int dim = framework->points.dim;
    return framework->graph->parallel ? kk_body_freedoms(dim) : dim;
}

/* The Plucker coordinates of the bar between two points a and b that follow each other in `ends`:
 * the minors 12, 13, ..., 23, ... of the rows (a, 1) and (b, 1). `spare` is any other number. */
void kk_plucker(kk_context *ctx, mpq_srcptr ends, int dim, mpq_ptr minor, mpq_ptr spare);

/* The rigidity matrix: a row for each edge, then for each tie. A bar between bodies enters by its
 * Plucker coordinates. */
kk_sparse kk_framework_matrix(kk_pool *pool, const kk_framework *framework);

/* Makes an exact framework numeric if its tolerance lowers its rank. For one that is new. */
void kk_framework_heed_tolerance(kk_context *ctx, kk_framework *framework);

kk_system_count kk_framework_count(kk_context *ctx, kk_framework *framework);
/* The rank at generic points. */
int kk_framework_generic_rank(kk_context *ctx, kk_framework *framework);

/* Joints: motions at right angles to the trivial ones, or all where there are ties. Bodies: motions
 * in which the first body stands still. These are `count` vectors of the basis, from `first`. */
kk_points kk_framework_motions(kk_pool *pool, kk_framework *framework, int first, int count);
/* Of an exact framework. */
kk_points kk_framework_stresses(kk_pool *pool, kk_framework *framework, int first, int count);

/* The matrix in floats, in the kk_affine_frame of the points. It is kept with the framework. */
kk_numeric *kk_framework_numeric(kk_context *ctx, kk_framework *framework);
/* The two bases in floats, whatever the points are, and for bodies still in the kk_affine_frame.
 * They last as long as the framework. */
const kk_null_space *kk_framework_motion_space(kk_context *ctx, kk_framework *framework);
const kk_null_space *kk_framework_stress_space(kk_context *ctx, kk_framework *framework);

/* From 0, in a special position, to 1; with the motion that is nearest to being free, unless the
 * rank has fallen already or there is no bar. */
double kk_framework_margin(kk_pool *pool, kk_framework *framework, kk_points *weakest);

/* Fails with code "not_square". */
void kk_framework_determinant(kk_context *ctx, const kk_framework *framework, mpq_ptr result);

/* A copy of a framework of joints with these ties in place of its own. */
kk_framework kk_framework_tied(kk_pool *pool, const kk_framework *framework, const int *vertices,
                               kk_points ground);
/* The first tie that is too short to hold anything, or -1. */
int kk_framework_idle_tie(kk_context *ctx, const kk_framework *framework);
/* A copy with ties along the axes that stop the trivial motions and no others. */
kk_framework kk_framework_tied_down(kk_pool *pool, const kk_framework *framework);

/* White and Whiteley: whether generic ties at these vertices stop just the trivial motions. */
bool kk_is_tie_down(kk_context *ctx, const int *vertices, int count, int vertex_count, int dim);

/* The motion of one body, from its Plucker coordinates z: the point p has the velocity
 * z[i,dim+1] + the sum of z[i,j] p[j], where z[j,i] = -z[i,j]. */
typedef struct {
    mpq_ptr velocity; /* at the origin */
    mpq_ptr spin;     /* in the plane and in space: the angular velocity, as three numbers */
    mpq_ptr pivot;    /* if that is not zero: the point of the axis nearest the origin */
    mpq_ptr pitch;    /* and the advance along the axis for each radian */
} kk_body_screw;

kk_body_screw kk_screw_of(kk_pool *pool, mpq_srcptr z, int dim);

#endif
