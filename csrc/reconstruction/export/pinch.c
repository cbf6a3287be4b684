#include "export/pinch.h"

#include "base/map.h"
#include "base/sort.h"
#include "solid/crossing.h"
#include "solid/edges.h"
#include "solid/meet.h"
#include "solid/region.h"

/* Radians by which a cut is turned off the line of symmetry, where vertices and seams gather. */
static const double ASKEW = 0.137;

typedef struct {
    kk_pool *pool;
    kk_brep *brep;
    int face;
    kk_surface plane;
    kk_int_list stops; /* the face's vertices on the plane */
} cut;

/* Cuts a loop wherever it comes back to a vertex, and drops what only runs there and back. */
static void add_simple_loops(kk_pool *pool, const kk_brep *brep, const kk_loop *loop,
                             kk_face *face) {
    kk_loop open = {0};
    kk_map places = {0};
    for (int i = 0; i < loop->count; i++) {
        kk_map_put(pool, &places, (uint64_t)kk_tail_of(brep, loop->at[i]), open.count);
        KK_PUSH(pool, open, loop->at[i]);
        int first =
            kk_map_get(&places, (uint64_t)kk_tail_of(brep, loop->at[(i + 1) % loop->count]));
        if (first < 0) continue;
        int count = open.count - first;
        kk_loop closed = {KK_COPY(pool, kk_coedge, open.at + first, count), count, count};
        for (int k = 0; k < count; k++)
            kk_map_remove(&places, (uint64_t)kk_tail_of(brep, closed.at[k]));
        open.count = first;
        if (count != 2 || closed.at[0].edge != closed.at[1].edge)
            KK_PUSH(pool, face->loops, closed);
    }
    kk_free(pool, open.at);
    kk_free(pool, places.slots);
}

static void simplify_loops(kk_pool *pool, const kk_brep *brep, kk_face *face) {
    kk_face old = *face;
    face->loops.at = NULL;
    face->loops.count = face->loops.capacity = 0;
    for (int k = 0; k < old.loops.count; k++) add_simple_loops(pool, brep, &old.loops.at[k], face);
}

static int add_stop(cut *c, kk_vec3 point) {
    KK_PUSH(c->pool, c->stops, c->brep->vertices.count);
    KK_PUSH(c->pool, c->brep->vertices, point);
    return c->brep->vertices.count - 1;
}

static void find_stops(cut *c) {
    const kk_brep *brep = c->brep;
    kk_loop uses = kk_face_coedges(c->pool, &brep->faces.at[c->face]);
    kk_crossings crossings = {0};
    for (int i = 0; i < uses.count; i++) {
        int tail = kk_tail_of(brep, uses.at[i]);
        if (fabs(kk_surface_distance(&c->plane, brep->vertices.at[tail])) <= brep->tolerance)
            KK_PUSH(c->pool, c->stops, tail);
        kk_span span = kk_edge_span(&brep->edges.at[uses.at[i].edge]);
        crossings.count = 0;
        kk_span_cross(c->pool, &span, &c->plane, brep->tolerance, &crossings);
        kk_crossings_sort(&crossings);
        for (int k = crossings.count - 1; k >= 0; k--) {
            kk_vec3 point = kk_curve_point(&span.curve, crossings.at[k].t);
            if (kk_distance3(point, kk_span_point(&span, 0)) <= 2 * brep->tolerance ||
                kk_distance3(point, kk_span_point(&span, 1)) <= 2 * brep->tolerance)
                continue;
            kk_split_edge(c->pool, c->brep, uses.at[i].edge, crossings.at[k].t, add_stop(c, point));
        }
    }
}

/* Adds the parts of the curve that run through the face, once in each direction. */
static void add_chords(cut *c, kk_region *region, const kk_span *curve, kk_loop *uses) {
    kk_brep *brep = c->brep;
    KK_LIST(kk_keyed) order = {0};
    for (int i = 0; i < c->stops.count; i++) {
        kk_vec3 point = brep->vertices.at[c->stops.at[i]];
        double t = kk_span_locate(curve, point);
        double places[] = {t, curve->start, curve->end}; /* a closed curve passes its start twice */
        for (int k = 0; k < KK_COUNT(places); k++)
            if (kk_distance3(point, kk_curve_point(&curve->curve, places[k])) <=
                2 * brep->tolerance + brep->gap)
                KK_PUSH(c->pool, order, (kk_keyed){places[k], c->stops.at[i]});
    }
    kk_sort_keyed(order.at, order.count);
    for (int i = 1; i < order.count; i++) {
        kk_edge edge = {curve->curve,         order.at[i - 1].key, order.at[i].key,
                        order.at[i - 1].item, order.at[i].item,    KK_SEAM};
        kk_span span = kk_edge_span(&edge);
        if (edge.from == edge.to || !kk_region_holds(region, kk_span_point(&span, 0.5))) continue;
        for (int reversed = 0; reversed < 2; reversed++)
            KK_PUSH(c->pool, *uses, (kk_coedge){brep->edges.count, reversed});
        KK_PUSH(c->pool, brep->edges, edge);
    }
}

/* A closed curve may start within the face, and needs a vertex there. */
static void add_start(cut *c, kk_region *region, const kk_span *curve) {
    kk_vec3 start = kk_span_point(curve, 0);
    if (!kk_region_holds(region, start)) return;
    for (int i = 0; i < c->stops.count; i++)
        if (kk_distance3(start, c->brep->vertices.at[c->stops.at[i]]) <= c->brep->tolerance) return;
    add_stop(c, start);
}

static void cut_face(cut *c) {
    kk_brep *brep = c->brep;
    kk_face face = brep->faces.at[c->face];
    kk_spans curves = {0};
    kk_surfaces_meet(c->pool, &face.surface, &c->plane,
                     kk_box_grown(face.box, 64 * brep->tolerance), brep->tolerance / 8, &curves);
    find_stops(c);
    kk_loop uses = kk_face_coedges(c->pool, &brep->faces.at[c->face]);
    kk_brep before = *brep; /* the region keeps pointers to edges, which move as more are added */
    before.edges.at = KK_COPY(c->pool, kk_edge, brep->edges.at, brep->edges.count);
    kk_region *region = kk_region_new(c->pool, &before, &face);
    for (int i = 0; i < curves.count; i++) {
        add_start(c, region, &curves.at[i]);
        add_chords(c, region, &curves.at[i], &uses);
    }
    kk_free(c->pool, before.edges.at);
    kk_replace_face(c->pool, brep, c->face, &uses);
}

static kk_vec3 centre_of(const kk_brep *brep, const kk_loop *loop, double *size) {
    kk_box box = kk_box_empty();
    for (int i = 0; i < loop->count; i++) {
        kk_span span = kk_edge_span(&brep->edges.at[loop->at[i].edge]);
        box = kk_box_union(box, kk_span_box(&span));
    }
    *size = kk_box_diagonal(box);
    return kk_box_centre(box);
}

/* Square to the face at the vertex, and through the smaller loop. */
static kk_surface plane_through(const kk_brep *brep, const kk_face *face, int vertex, int one,
                                int other) {
    double sizes[2];
    kk_vec3 centres[] = {centre_of(brep, &face->loops.at[one], &sizes[0]),
                         centre_of(brep, &face->loops.at[other], &sizes[1])};
    kk_vec3 point = brep->vertices.at[vertex], normal = kk_surface_normal(&face->surface, point);
    kk_vec3 along = kk_unit3(kk_flattened(kk_sub3(centres[sizes[1] < sizes[0]], point), normal));
    return kk_plane(point, kk_step3(kk_cross3(normal, along), along, ASKEW));
}

/* Cuts the face through the first vertex on two of its loops that has not had its turn. */
static void unpinch(kk_pool *pool, kk_brep *brep, int number, kk_map *tried) {
    const kk_face *face = &brep->faces.at[number];
    kk_map loop_at = {0};
    for (int i = 0; i < face->loops.count && face->loops.count > 1; i++) {
        for (int k = 0; k < face->loops.at[i].count; k++) {
            int vertex = kk_tail_of(brep, face->loops.at[i].at[k]);
            int other = kk_map_get(&loop_at, (uint64_t)vertex);
            uint64_t key = kk_pair_key(vertex, 4 * face->number + face->sector);
            kk_map_put(pool, &loop_at, (uint64_t)vertex, i);
            if (other < 0 || kk_map_get(tried, key) >= 0) continue;
            kk_map_put(pool, tried, key, 0);
            cut_face(&(cut){pool, brep, number, plane_through(brep, face, vertex, i, other), {0}});
            return;
        }
    }
}

void kk_unpinch_faces(kk_pool *pool, kk_brep *brep) {
    kk_map tried = {0};
    for (int i = 0; i < brep->faces.count; i++) {
        simplify_loops(pool, brep, &brep->faces.at[i]);
        unpinch(pool, brep, i, &tried);
    }
}
