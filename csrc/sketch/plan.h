/* The order in which a figure can be drawn: rigid clusters of nodes, each in a frame of its own,
 * that grow a node at a time and take each other in. It depends on no dimension's value. */
#ifndef KIKU_SKETCH_PLAN_H
#define KIKU_SKETCH_PLAN_H

#include "sketch/system.h"

typedef enum {
    KK_STEP_START,     /* a new cluster: a bar, or a point with a direction */
    KK_STEP_POINT,     /* where two lines or circles meet */
    KK_STEP_DIRECTION, /* from two points */
    KK_STEP_ATTACH,    /* another cluster, by two nodes that it shares */
    KK_STEP_TOGETHER   /* nodes that no smaller step can place */
} kk_step_kind;

/* A line or circle on which a point must lie. */
typedef struct {
    int point;
    int equation;        /* or -1 for the circle of a cluster that turns about a shared point */
    int cluster, centre; /* of that circle */
} kk_sketch_locus;

typedef struct {
    kk_step_kind kind;
    int cluster;
    int first_seat, end_seat;         /* the nodes that it places */
    int first_equation, end_equation; /* in `used` */
    int first_part, end_part;         /* in `parts`: the other clusters that it leans on */
    /* A point step places the point of its first locus. If the second is that of another point,
     * `other` holds both and can only slide, as it shares the direction anchors[0]. */
    kk_sketch_locus loci[2];
    int other, anchors[2];
} kk_step;

/* A node's place in one cluster. */
typedef struct {
    int node, cluster;
    int next_of_node, next_in_cluster; /* earlier seats, or -1 */
} kk_seat;

typedef struct {
    int last_seat, size;
    bool absorbed;
} kk_sketch_cluster;

typedef struct {
    const kk_sketch_system *system;
    KK_LIST(kk_step) steps;
    KK_LIST(kk_seat) seats;
    KK_LIST(kk_sketch_cluster) clusters;
    kk_int_list used, parts;
    int *last_seat; /* of each node, or -1 */
    bool *spent;    /* of each equation; the others join what is left loose */
} kk_plan;

/* The system's equations must be independent. */
kk_plan kk_plan_of(kk_pool *pool, const kk_sketch_system *system);

/* The conditions that each step draws on; one more list holds those that no step does. */
kk_groups kk_plan_conditions(kk_pool *pool, const kk_plan *plan);

/* Whether ruler and compass can do the step. */
bool kk_step_is_constructible(const kk_plan *plan, const kk_step *step);

#endif
