/* Lists the relations that nearly hold, and settles the points on them. Equal vectors follow from
 * equal lengths, except in a flat pose, where lengths do not feel a point that is off the line. */
#include "linkage/snap.h"

#include "base/sort.h"
#include "linkage/closure.h"

/* A point that must move more than this many tolerances is no longer being rounded. */
#define FURTHEST 100

typedef struct {
    int from, to;
    double length;
} span;

typedef enum { SAME_LENGTH, SAME_X, SAME_Y, PARALLEL, SQUARE } relation_kind;

typedef struct {
    relation_kind kind;
    span a, b;
} relation;

typedef struct {
    kk_pool *pool;
    const kk_linkage *linkage;
    double slack; /* the tolerance as a length */
    KK_LIST(relation) relations;
} snapper;

static span span_of(const snapper *s, int from, int to) {
    return (span){from, to, kk_distance2(s->linkage->points[from], s->linkage->points[to])};
}

static kk_vec2 vector_of(span a, const kk_vec2 *pose) { return kk_sub2(pose[a.to], pose[a.from]); }

/* The error of a relation as a length, and its gradients by the two vectors. */
static double measure(const relation *r, const kk_vec2 *pose, kk_vec2 by[2]) {
    kk_vec2 a = vector_of(r->a, pose), b = vector_of(r->b, pose);
    if (r->kind == SAME_LENGTH) {
        by[0] = kk_unit2(a);
        by[1] = kk_scale2(kk_unit2(b), -1);
    } else if (r->kind == SAME_X || r->kind == SAME_Y) {
        by[0] = kk_v2(r->kind == SAME_X, r->kind == SAME_Y);
        by[1] = kk_scale2(by[0], -1);
    } else {
        double weight = 1 / kk_max(r->a.length, r->b.length);
        by[0] = kk_scale2(r->kind == SQUARE ? b : kk_perp2(b), weight);
        by[1] = kk_scale2(r->kind == SQUARE ? a : kk_scale2(kk_perp2(a), -1), weight);
        return kk_dot2(by[0], a);
    }
    return kk_dot2(by[0], a) + kk_dot2(by[1], b);
}

static bool nearly_holds(const snapper *s, relation r) {
    kk_vec2 by[2];
    kk_work(s->pool->ctx, 20);
    return fabs(measure(&r, s->linkage->points, by)) <= s->slack;
}

static void propose(snapper *s, relation r) {
    if (nearly_holds(s, r)) KK_PUSH(s->pool, s->relations, r);
}

static bool match_vectors(snapper *s, span a, span b) {
    relation x = {SAME_X, a, b}, y = {SAME_Y, a, b};
    if (!nearly_holds(s, x) || !nearly_holds(s, y)) return false;
    KK_PUSH(s->pool, s->relations, x);
    KK_PUSH(s->pool, s->relations, y);
    return true;
}

/* Each span is tied to an earlier one of its length: by its vector if it can be. */
static void relate_lengths(snapper *s) {
    KK_LIST(span) spans = {0};
    for (int i = 0; i < s->linkage->link_count; i++) {
        const kk_linkage_link *link = &s->linkage->links[i];
        kk_check_limit(s->pool->ctx, KK_LIMIT_EDGES, spans.count + 0.5 * link->count * link->count,
                       "lengths to compare");
        for (int a = 0; a < link->count; a++) {
            for (int b = 0; b < a; b++)
                KK_PUSH(s->pool, spans, span_of(s, link->points[b], link->points[a]));
        }
    }
    kk_keyed *order = KK_NEW(s->pool, kk_keyed, spans.count);
    for (int i = 0; i < spans.count; i++) order[i] = (kk_keyed){spans.at[i].length, i};
    kk_sort_keyed(order, spans.count);
    for (int i = 1, first = 0; i < spans.count; i++) {
        span next = spans.at[order[i].item], back = {next.to, next.from, next.length};
        if (next.length - order[first].key > s->slack) first = i;
        bool tied = first == i;
        for (int k = first; k < i && !tied; k++) {
            span earlier = spans.at[order[k].item];
            tied = match_vectors(s, earlier, next) || match_vectors(s, earlier, back);
        }
        if (!tied) propose(s, (relation){SAME_LENGTH, spans.at[order[first].item], next});
    }
}

static void propose_on_line(snapper *s, int point, int from, int to) {
    if (point != from && point != to)
        propose(s, (relation){PARALLEL, span_of(s, from, to), span_of(s, from, point)});
}

static void relate_lines(snapper *s) {
    const kk_linkage *linkage = s->linkage;
    for (int i = 0; i < linkage->link_count; i++) {
        const kk_linkage_link *link = &linkage->links[i];
        for (int k = 1; k < link->count; k++)
            propose_on_line(s, link->points[k], link->points[0], link->farthest);
    }
    for (int i = 0; i < linkage->slider_count; i++) {
        const kk_slider *a = &linkage->sliders[i];
        propose_on_line(s, a->point, a->from, a->to);
        for (const kk_slider *b = linkage->sliders; b < a; b++) {
            if (a->guide != b->guide) continue;
            span first = span_of(s, a->from, a->to), second = span_of(s, b->from, b->to);
            propose(s, (relation){PARALLEL, first, second});
            propose(s, (relation){SQUARE, first, second});
        }
    }
}

static void write_relations(void *model, const double *x, kk_matrix system) {
    const snapper *s = model;
    for (int i = 0; i < s->relations.count; i++) {
        const relation *r = &s->relations.at[i];
        double *row = kk_row(system, i);
        kk_vec2 by[2];
        row[system.columns - 1] = -measure(r, (const kk_vec2 *)x, by);
        for (int side = 0; side < 2; side++)
            kk_add_gradient(row, side ? r->b.from : r->a.from, side ? r->b.to : r->a.to, by[side]);
    }
}

kk_vec2 *kk_linkage_snap(kk_pool *pool, const kk_linkage *linkage, double tolerance) {
    snapper s = {kk_scratch(pool->ctx), linkage, tolerance * kk_linkage_size(linkage), {0}};
    relate_lengths(&s);
    relate_lines(&s);
    kk_vec2 *pose = KK_COPY(pool, kk_vec2, linkage->points, linkage->point_count);
    kk_loop_closure closure = {
        s.relations.count, 2 * linkage->point_count, write_relations, &s, NULL, 0};
    bool holds = kk_closure_settle(pool->ctx, &closure, &pose->x);
    for (int i = 0; i < linkage->point_count; i++)
        holds &= kk_distance2(pose[i], linkage->points[i]) <= FURTHEST * s.slack;
    if (!holds)
        kk_fail(pool->ctx, "inconsistent",
                "the lengths that agree to within the tolerance cannot all be equal: lower it");
    kk_pool_free(s.pool);
    return pose;
}
