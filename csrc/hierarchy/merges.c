/* A pebble game on points (two pebbles) and clusters (three), in which a pin is a double edge.
 *
 * Before each new body the clusters are the rigid components so far, so any new rigid set holds
 * that body. With its three pebbles held, a neighbour that can find no other pebble is rigid with
 * it, and the strong components of what that neighbour reaches are minimal merges. A merge needs a
 * joint outside any one old cluster, so the points of the heaviest part are never looked at. */
#include "hierarchy/merges.h"

#include "base/map.h"
#include "base/sets.h"
#include "base/sort.h"
#include "hierarchy/strong.h"

/* Kept under the number of one of its bodies. */
typedef struct {
    kk_int_list points;
    int64_t weight; /* the bodies at those points, which bounds the cost of a look at them */
    int name;       /* its number in the result */
} cluster;

typedef struct {
    kk_pool *pool, *scratch;
    kk_merges result;
    const kk_groups *bodies;
    kk_groups bodies_at;
    int point_count;      /* node p is point p, and node point_count + c is cluster c */
    kk_orientation board; /* only the growing cluster is walled */
    kk_strong strong;
    cluster *clusters;
    int *owner;      /* disjoint sets of bodies, each with its cluster as the root; -1 if unused */
    kk_map contains; /* by cluster and point */
    int growing, examined; /* the cluster of the latest body, and how many of its points are done */
    kk_int_list parts;
    int *joint_of; /* for each point, the last merge in which it was a joint */
} merger;

static bool contains(const merger *m, int c, int point) {
    return kk_map_get(&m->contains, kk_pair_key(c, point)) >= 0;
}

static void include(merger *m, int c, int point) {
    kk_map_put(m->scratch, &m->contains, kk_pair_key(c, point), 0);
    KK_PUSH(m->scratch, m->clusters[c].points, point);
    m->clusters[c].weight += kk_group_size(&m->bodies_at, point);
}

static bool finds_pebble(merger *m, int node) {
    if (kk_pebbles_at(&m->board, node) > 0) return true;
    bool found = kk_orientation_fetch(&m->board, &node, 1);
    kk_work(m->pool->ctx, 8 * (int64_t)m->board.reached_count);
    return found;
}

static void redirect(merger *m, int node, int from, int to) {
    for (int i = 0; i < m->board.width; i++) {
        kk_slot *slot = kk_slots(&m->board, node) + i;
        if (slot->head == from) slot->head = to;
    }
}

/* Pins a walled body to its points, or to none if a pin would be redundant. */
static bool pin_body(merger *m, int body) {
    const int *points = kk_group(m->bodies, body);
    int node = m->point_count + body;
    for (int i = 0; i < 2 * kk_group_size(m->bodies, body); i++) {
        if (!finds_pebble(m, points[i / 2])) {
            for (int j = 0; j <= i / 2; j++) redirect(m, points[j], node, KK_PEBBLE);
            return false;
        }
        kk_orientation_link(&m->board, points[i / 2], node, -1);
    }
    return true;
}

/* Adds the points of the other parts to the heaviest, and records those that were there. */
static void pool_points(merger *m, int heaviest) {
    kk_groups *joints = &m->result.joints;
    int start = joints->items.count;
    for (int i = 0; i < m->parts.count; i++) {
        const kk_int_list *points = &m->clusters[m->parts.at[i]].points;
        for (int j = 0; m->parts.at[i] != heaviest && j < points->count; j++) {
            int point = points->at[j];
            kk_slot *slots = kk_slots(&m->board, point);
            slots[0].head = slots[1].head = m->point_count + heaviest;
            kk_map_remove(&m->contains, kk_pair_key(m->parts.at[i], point));
            if (!contains(m, heaviest, point)) {
                include(m, heaviest, point);
            } else if (m->joint_of[point] != m->result.count) {
                m->joint_of[point] = m->result.count;
                KK_PUSH(m->pool, joints->items, point);
            }
            kk_work(m->pool->ctx, 50);
        }
    }
    kk_sort_ints(joints->items.at + start, joints->items.count - start);
    kk_group_close(m->pool, joints);
}

/* Of the candidates, records the joints of this merge that the cluster had before it. */
static void record_part(merger *m, int c, bool heaviest, int old_count) {
    kk_merges *result = &m->result;
    kk_int_list *out = &result->part_joints.items;
    const kk_int_list *points = &m->clusters[c].points;
    int start = out->count;
    if (heaviest) { /* too large to scan: take the joints that are not among its new points */
        for (int i = old_count; i < points->count; i++) {
            if (m->joint_of[points->at[i]] == result->count) m->joint_of[points->at[i]] = -2;
        }
        for (int i = 0; i < kk_group_size(&result->joints, result->count); i++) {
            int joint = kk_group(&result->joints, result->count)[i];
            if (m->joint_of[joint] != -2) KK_PUSH(m->pool, *out, joint);
            m->joint_of[joint] = result->count;
        }
    } else {
        for (int i = 0; i < points->count; i++) {
            if (m->joint_of[points->at[i]] == result->count) KK_PUSH(m->pool, *out, points->at[i]);
        }
        kk_sort_ints(out->at + start, out->count - start);
    }
    kk_group_close(m->pool, &result->part_joints);
    KK_PUSH(m->pool, result->parts.items, m->clusters[c].name);
    result->parent[m->clusters[c].name] = result->body_count + result->count;
}

static void merge_parts(merger *m) {
    int heaviest = m->growing;
    for (int i = 0; i < m->parts.count; i++) {
        if (m->clusters[m->parts.at[i]].weight > m->clusters[heaviest].weight)
            heaviest = m->parts.at[i];
    }
    int old_count = m->clusters[heaviest].points.count;
    pool_points(m, heaviest);
    for (int i = 0; i < m->parts.count; i++) {
        int part = m->parts.at[i];
        record_part(m, part, part == heaviest, old_count);
        m->owner[part] = heaviest;
        if (part != heaviest) kk_free(m->scratch, m->clusters[part].points.at);
    }
    kk_group_close(m->pool, &m->result.parts);
    m->clusters[heaviest].name = m->result.body_count + m->result.count++;
    if (heaviest == m->growing) return;
    for (int i = 0; i < 3; i++) kk_slots(&m->board, m->point_count + heaviest)[i].head = KK_PEBBLE;
    kk_orientation_wall(&m->board, m->point_count + heaviest, true);
    m->growing = heaviest;
    m->examined = old_count;
}

static void merge_all_reached(merger *m, int node) {
    kk_strong_find(&m->strong, &m->board, &node, 1);
    const kk_groups *components = &m->strong.components;
    for (int i = 0; i < kk_group_count(components); i++) {
        m->parts.count = 0;
        KK_PUSH(m->scratch, m->parts, m->growing);
        for (int j = 0; j < kk_group_size(components, i); j++) {
            int member = kk_group(components, i)[j];
            if (member >= m->point_count) KK_PUSH(m->scratch, m->parts, member - m->point_count);
        }
        kk_sort_ints(m->parts.at + 1, m->parts.count - 1);
        if (m->parts.count > 1) merge_parts(m);
    }
}

static void examine(merger *m, int point) {
    for (int i = 0; i < kk_group_size(&m->bodies_at, point); i++) {
        int body = kk_group(&m->bodies_at, point)[i];
        if (m->owner[body] < 0) continue;
        int neighbour = kk_sets_find(m->owner, body), node = m->point_count + neighbour;
        if (neighbour != m->growing && !finds_pebble(m, node)) merge_all_reached(m, node);
    }
    kk_work(m->pool->ctx, 10 * (int64_t)kk_group_size(&m->bodies_at, point));
}

/* Its busiest point goes first, to be the one that is not examined. */
static void start_cluster(merger *m, int body) {
    const int *points = kk_group(m->bodies, body);
    int count = kk_group_size(m->bodies, body), busiest = 0;
    for (int i = 1; i < count; i++) {
        if (kk_group_size(&m->bodies_at, points[i]) > kk_group_size(&m->bodies_at, points[busiest]))
            busiest = i;
    }
    for (int i = 0; i < count; i++) include(m, body, points[(busiest + i) % count]);
    m->clusters[body].name = m->owner[body] = m->growing = body;
    m->examined = 1;
}

static void add_body(merger *m, int body) {
    kk_orientation_wall(&m->board, m->point_count + body, true);
    if (!pin_body(m, body)) {
        KK_PUSH(m->pool, m->result.redundant, body);
        return;
    }
    start_cluster(m, body);
    while (m->examined < m->clusters[m->growing].points.count)
        examine(m, m->clusters[m->growing].points.at[m->examined++]);
    kk_orientation_wall(&m->board, m->point_count + m->growing, false);
}

kk_merges kk_merges_of(kk_pool *pool, const kk_groups *bodies, int point_count) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int count = kk_group_count(bodies);
    merger m = {.pool = pool, .scratch = scratch, .bodies = bodies, .point_count = point_count};
    m.result = (kk_merges){.body_count = count, .parent = kk_ints(pool, count + count / 2, -1)};
    m.bodies_at = kk_groups_transpose(scratch, bodies, point_count);
    m.board = kk_orientation_new(scratch, point_count + count, 3);
    m.strong = kk_strong_new(scratch, point_count + count);
    m.clusters = KK_NEW(scratch, cluster, count);
    m.owner = kk_ints(scratch, count, -1);
    m.joint_of = kk_ints(scratch, point_count, -1);
    for (int point = 0; point < point_count; point++)
        kk_slots(&m.board, point)[2].head = KK_NO_SLOT;
    for (int body = 0; body < count; body++) {
        kk_progress(pool->ctx, "merging clusters", (double)body / count);
        add_body(&m, body);
    }
    for (int c = 0; c < count + m.result.count; c++) {
        if (m.result.parent[c] < 0 && (c >= count || m.owner[c] >= 0))
            KK_PUSH(pool, m.result.roots, c);
    }
    kk_pool_free(scratch);
    return m.result;
}

kk_int_list kk_cluster_bodies(kk_pool *pool, const kk_merges *merges, int cluster_number) {
    kk_int_list list = {0};
    KK_PUSH(pool, list, cluster_number);
    for (int i = 0; i < list.count;) {
        int merge = list.at[i] - merges->body_count;
        if (merge < 0) {
            i++;
            continue;
        }
        const int *parts = kk_group(&merges->parts, merge);
        list.at[i] = parts[0];
        for (int j = 1; j < kk_group_size(&merges->parts, merge); j++)
            KK_PUSH(pool, list, parts[j]);
    }
    kk_work(pool->ctx, 20 * (int64_t)list.count);
    kk_sort_ints(list.at, list.count);
    return list;
}

kk_int_list kk_cluster_points(kk_pool *pool, const kk_merges *merges, const kk_groups *bodies,
                              int cluster_number) {
    kk_int_list members = kk_cluster_bodies(pool, merges, cluster_number), points = {0};
    for (int i = 0; i < members.count; i++) {
        for (int j = 0; j < kk_group_size(bodies, members.at[i]); j++)
            KK_PUSH(pool, points, kk_group(bodies, members.at[i])[j]);
    }
    kk_free(pool, members.at);
    kk_sort_ints(points.at, points.count);
    int distinct = 0;
    for (int i = 0; i < points.count; i++) {
        if (i == 0 || points.at[i] != points.at[i - 1]) points.at[distinct++] = points.at[i];
    }
    points.count = distinct;
    return points;
}

kk_groups kk_root_points(kk_pool *pool, const kk_merges *merges, const kk_groups *bodies) {
    int count = merges->body_count + merges->count;
    int *root = kk_range(pool, count);
    bool *due = KK_NEW(pool, bool, count);
    for (int c = count - 1; c >= 0; c--) {
        if (merges->parent[c] >= 0) root[c] = root[merges->parent[c]];
    }
    for (int i = 0; i < merges->roots.count; i++) due[merges->roots.at[i]] = true;
    kk_groups found = {0};
    for (int body = 0; body < merges->body_count; body++) {
        if (!due[root[body]]) continue;
        due[root[body]] = false;
        kk_int_list points = kk_cluster_points(pool, merges, bodies, root[body]);
        kk_group_add(pool, &found, points.at, points.count);
        kk_free(pool, points.at);
    }
    return found;
}
