#include "solid/edges.h"

#include "solid/vertices.h"

typedef struct {
    const kk_wires *wires;
    const kk_vec3 *point;
    const int *group;
    int *valence; /* per group */
    double tolerance;
} ends;

/* A wire whose ends were joined has shrunk to nothing, unless it is a whole closed curve. */
static bool is_kept(const ends *e, int wire) {
    const kk_wire *w = &e->wires->at[wire];
    return w->is_edge &&
           (e->group[2 * wire] != e->group[2 * wire + 1] ||
            kk_distance3(e->point[2 * wire], kk_span_point(&w->span, 0.5)) >
                kk_max(e->tolerance, 2 * kk_distance3(e->point[2 * wire], e->point[2 * wire + 1])));
}

static bool is_pole(const kk_patches *surfaces, const kk_wire *wire, kk_vec3 point,
                    double tolerance) {
    const kk_surface *surface = &surfaces->at[wire->sides[0].surface].surface;
    return wire->crease == KK_SEAM && kk_class_of(surface)->is_turned &&
           kk_surface_flatten(surface, point).x <= tolerance;
}

/* True if nothing happens where the edge meets the start of the wire. */
static bool runs_on(const kk_patches *surfaces, const ends *e, const kk_edge *edge, int origin,
                    int wire, double tolerance) {
    const kk_wire *next = &e->wires->at[wire];
    return e->wires->at[origin].curve == next->curve && edge->to == e->group[2 * wire] &&
           e->valence[edge->to] == 2 && !is_pole(surfaces, next, e->point[edge->to], tolerance);
}

/* A circle's first edge goes on from its last where only the angle zero parted them. */
static void close_circle(const kk_patches *surfaces, const ends *e, kk_brep *brep,
                         kk_int_list *origins, int first) {
    int last = brep->edges.count - 1;
    if (last <= first || brep->edges.at[first].curve.kind != KK_ROUND) return;
    kk_edge *head = &brep->edges.at[first], *tail = &brep->edges.at[last];
    if (!runs_on(surfaces, e, tail, origins->at[last], origins->at[first], brep->tolerance)) return;
    head->start = tail->start;
    head->end += 2 * KK_PI;
    head->from = tail->from;
    brep->edges.count--;
    origins->count--;
}

static void merge_wires(kk_pool *pool, const kk_patches *surfaces, const ends *e, kk_brep *brep,
                        kk_int_list *origins) {
    int first = 0; /* the first edge of the current curve */
    for (int i = 0; i < e->wires->count; i++) {
        const kk_wire *wire = &e->wires->at[i];
        int last = brep->edges.count - 1;
        if (!is_kept(e, i)) continue;
        if (last >= 0 &&
            runs_on(surfaces, e, &brep->edges.at[last], origins->at[last], i, brep->tolerance)) {
            brep->edges.at[last].end = wire->span.end;
            brep->edges.at[last].to = e->group[2 * i + 1];
            continue;
        }
        kk_edge edge = {wire->span.curve, wire->span.start,    wire->span.end,
                        e->group[2 * i],  e->group[2 * i + 1], wire->crease};
        if (last >= 0 && e->wires->at[origins->at[last]].curve == wire->curve) {
            edge.curve = brep->edges.at[last].curve;
        } else {
            close_circle(surfaces, e, brep, origins, first);
            first = brep->edges.count;
        }
        KK_PUSH(pool, brep->edges, edge);
        KK_PUSH(pool, *origins, i);
    }
    close_circle(surfaces, e, brep, origins, first);
}

/* A vertex beside the apex of a cone would lie on one side of it, and off the faces on the other.
 */
static void move_to_apex(const kk_patches *surfaces, const kk_wire *wire, double tolerance,
                         kk_vec3 *vertex) {
    for (int i = 0; i < wire->side_count; i++) {
        const kk_surface *surface = &surfaces->at[wire->sides[i].surface].surface;
        if (surface->kind == KK_CONE && kk_distance3(*vertex, surface->origin) <= tolerance)
            *vertex = surface->origin;
    }
}

void kk_join_edges(kk_pool *pool, const kk_patches *surfaces, kk_wires *wires, kk_brep *brep,
                   kk_int_list *origins) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_ends joined = kk_join_ends(scratch, pool, surfaces, wires, brep->tolerance);
    int count = 2 * wires->count;
    ends e = {wires, joined.point, joined.group, KK_NEW(scratch, int, count), brep->tolerance};
    int *surest = kk_ints(scratch, count, -1), *vertex = kk_ints(scratch, count, -1);
    for (int i = 0; i < count; i++) {
        if (!is_kept(&e, i / 2)) continue;
        int *best = &surest[e.group[i]];
        e.valence[e.group[i]]++;
        if (*best < 0 ||
            wires->at[i / 2].steepness[i % 2] > wires->at[*best / 2].steepness[*best % 2])
            *best = i;
    }
    brep->gap = joined.gap;
    merge_wires(pool, surfaces, &e, brep, origins);
    for (int i = 0; i < 2 * brep->edges.count; i++) {
        int *end = i % 2 ? &brep->edges.at[i / 2].to : &brep->edges.at[i / 2].from;
        if (vertex[*end] < 0) {
            vertex[*end] = brep->vertices.count;
            KK_PUSH(pool, brep->vertices, e.point[surest[*end]]);
        }
        *end = vertex[*end];
        move_to_apex(surfaces, &wires->at[origins->at[i / 2]], brep->tolerance,
                     &brep->vertices.at[*end]);
        kk_span span = kk_edge_span(&brep->edges.at[i / 2]);
        brep->gap =
            kk_max(brep->gap, kk_distance3(brep->vertices.at[*end], kk_span_point(&span, i % 2)));
    }
    kk_pool_free(scratch);
}
