/* How rigid bodies in the plane, pinned together at shared points, become larger rigid clusters.
 *
 * Each body (a bar is a body of two points) starts as a cluster. A merge joins a minimal set of
 * clusters whose union is generically rigid: no two or more of its parts, short of all, are. So
 * two parts share at most one point, the number of parts is odd, and three parts form a triangle.
 *
 * Bodies are taken in order, and all merges among the first i come before any that needs a later
 * one. Put a ground body last, and the merges from there on are its Assur groups in solving order.
 * The time is near-linear where the merges are small, and at worst quadratic. */
#ifndef KIKU_HIERARCHY_MERGES_H
#define KIKU_HIERARCHY_MERGES_H

#include "rigidity/skeleton.h"

/* Cluster c is body c where c < body_count, and otherwise the result of merge c - body_count. */
typedef struct {
    int body_count, count; /* of bodies, and of merges */
    /* List m: the clusters that merge m joins. The first holds the latest body. */
    kk_groups parts;
    /* List m: the points that two or more of those share, ascending. */
    kk_groups joints;
    /* List kk_group_start(&parts, m) + i: the joints of merge m that lie in its part i, ascending.
     */
    kk_groups part_joints;
    int *parent;           /* for each cluster, the one that it went into, or -1 */
    kk_int_list roots;     /* the clusters that are left, ascending: the rigid components */
    kk_int_list redundant; /* bodies left out, as they would over-constrain the earlier ones */
} kk_merges;

static inline const int *kk_part_joints(const kk_merges *merges, int merge, int part, int *count) {
    int list = kk_group_start(&merges->parts, merge) + part;
    *count = kk_group_size(&merges->part_joints, list);
    return kk_group(&merges->part_joints, list);
}

/* `bodies` lists the distinct points, below point_count, of each. For bars use kk_edge_ends. */
kk_merges kk_merges_of(kk_pool *pool, const kk_groups *bodies, int point_count);

/* The bodies and the points of a cluster, ascending, in time that follows its size. */
kk_int_list kk_cluster_bodies(kk_pool *pool, const kk_merges *merges, int cluster_number);
kk_int_list kk_cluster_points(kk_pool *pool, const kk_merges *merges, const kk_groups *bodies,
                              int cluster_number);

/* The points of each cluster that is left, in the order of their first bodies. */
kk_groups kk_root_points(kk_pool *pool, const kk_merges *merges, const kk_groups *bodies);

#endif
