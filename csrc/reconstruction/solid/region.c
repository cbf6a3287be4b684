/* The even-odd rule in the face's chart. Edges are kept as a few chords, and a chord is halved only
 * while the point is near enough to lie between it and its curve, so the answer is exact. */
#include "solid/region.h"

/* In lengths of a chord, from its middle: a curve that turns by half a turn stays well within. */
static const double BULGE = 0.75;
/* As a share of the model's tolerance. Sight lines pass edges at a quarter of it. */
static const double SHORTEST = 1.0 / 64;

typedef struct {
    const kk_curve *curve; /* NULL where the chord is all there is */
    double start, end;
    kk_vec2 from, to;
} chord;

struct kk_region {
    kk_pool *pool;
    const kk_face *face;
    double shortest;
    KK_LIST(chord) chords;
    kk_box_tree tree;
    kk_int_list near;
};

static kk_vec2 chart_at(const kk_region *region, const kk_curve *curve, double t) {
    return kk_face_chart(region->face, kk_curve_point(curve, t));
}

/* A curve may miss its vertices by the tolerance. Short chords close those gaps. */
static void add_edge(kk_region *region, const kk_brep *brep, const kk_edge *edge,
                     kk_real_list *steps) {
    chord next = {.to = kk_face_chart(region->face, brep->vertices.at[edge->from])};
    steps->count = 0;
    if (edge->curve.kind != KK_STRAIGHT)
        kk_curve_sample(region->pool, &edge->curve, edge->start, edge->end, INFINITY, steps);
    for (int i = 0; i < steps->count; i++) {
        next = (chord){i > 0 ? &edge->curve : NULL, next.end, steps->at[i], next.to,
                       chart_at(region, &edge->curve, steps->at[i])};
        if (next.curve || next.from.y != next.to.y) KK_PUSH(region->pool, region->chords, next);
    }
    KK_PUSH(
        region->pool, region->chords,
        (chord){.from = next.to, .to = kk_face_chart(region->face, brep->vertices.at[edge->to])});
}

static kk_box box_of(const chord *c) {
    kk_vec3 from = kk_v3(c->from.x, c->from.y, 0), to = kk_v3(c->to.x, c->to.y, 0);
    if (c->curve) return kk_box_around(kk_lerp3(from, to, 0.5), BULGE * kk_distance3(from, to));
    return kk_box_union((kk_box){from, from}, (kk_box){to, to});
}

kk_region *kk_region_new(kk_pool *pool, const kk_brep *brep, const kk_face *face) {
    kk_region *region = KK_NEW(pool, kk_region, 1);
    *region = (kk_region){.pool = pool, .face = face, .shortest = SHORTEST * brep->tolerance};
    kk_real_list steps = {0};
    for (int i = 0; i < face->loops.count; i++)
        for (int k = 0; k < face->loops.at[i].count; k++)
            add_edge(region, brep, &brep->edges.at[face->loops.at[i].at[k].edge], &steps);
    kk_box *boxes = KK_NEW(pool, kk_box, region->chords.count);
    for (int i = 0; i < region->chords.count; i++) boxes[i] = box_of(&region->chords.at[i]);
    region->tree = kk_box_tree_new(pool, boxes, region->chords.count);
    kk_free(pool, boxes);
    kk_free(pool, steps.at);
    return region;
}

/* Whether the curve crosses the ray from the point towards +x an odd number of times. */
static bool crosses(const kk_region *region, chord c, kk_vec2 point) {
    double length = kk_distance2(c.from, c.to), middle = (c.start + c.end) / 2;
    if (c.curve && length > region->shortest && middle > c.start && middle < c.end &&
        kk_distance2(point, kk_lerp2(c.from, c.to, 0.5)) < BULGE * length) {
        kk_vec2 between = chart_at(region, c.curve, middle);
        return crosses(region, (chord){c.curve, c.start, middle, c.from, between}, point) !=
               crosses(region, (chord){c.curve, middle, c.end, between, c.to}, point);
    }
    kk_vec2 a = kk_sub2(c.from, point), b = kk_sub2(c.to, point);
    return (a.y > 0) != (b.y > 0) && (kk_cross2(a, b) > 0) == (b.y > 0);
}

bool kk_region_holds(kk_region *region, kk_vec3 point) {
    if (kk_surface_sector(&region->face->surface, point) != region->face->sector) return false;
    kk_vec2 at = kk_face_chart(region->face, point);
    kk_box ray = {kk_v3(at.x, at.y, 0), kk_v3(INFINITY, at.y, 0)};
    kk_box_tree_search(region->pool, &region->tree, ray, &region->near);
    bool inside = false;
    for (int i = 0; i < region->near.count; i++)
        inside ^= crosses(region, region->chords.at[region->near.at[i]], at);
    return inside;
}
