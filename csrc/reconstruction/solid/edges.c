#include "solid/edges.h"

#include "base/sets.h"
#include "base/sort.h"

/* End 2i is the start of wire i, and end 2i + 1 its end. */
typedef struct {
    const kk_wires *wires;
    kk_vec3 *point;
    int *group;   /* of ends that meet */
    int *valence; /* per group */
} ends;

static ends group_ends(kk_pool *pool, const kk_wires *wires, double tolerance) {
    int count = 2 * wires->count, used = 0;
    ends e = {wires, KK_NEW(pool, kk_vec3, count), kk_sets_new(pool, count),
              KK_NEW(pool, int, count)};
    kk_keyed *order = KK_NEW(pool, kk_keyed, count);
    kk_vec3 skew = kk_unit3(kk_v3(1, 0.7548, 0.5698)); /* few ends lie level along it */
    for (int i = 0; i < count; i++) {
        const kk_span *span = &wires->at[i / 2].span;
        if (!wires->at[i / 2].is_edge) continue;
        e.point[i] = kk_curve_point(&span->curve, i % 2 ? span->end : span->start);
        order[used++] = (kk_keyed){kk_dot3(skew, e.point[i]), i};
    }
    kk_sort_keyed(order, used);
    for (int i = 0; i < used; i++) {
        for (int k = i + 1; k < used && order[k].key - order[i].key <= tolerance; k++) {
            if (kk_distance3(e.point[order[i].item], e.point[order[k].item]) <= tolerance)
                kk_sets_join(e.group, order[i].item, order[k].item);
            kk_work(pool->ctx, 5);
        }
    }
    for (int i = 0; i < count; i++) e.group[i] = kk_sets_find(e.group, i);
    return e;
}

/* A wire whose ends were joined has shrunk to nothing, unless it is a whole closed curve. */
static bool is_kept(const ends *e, int wire) {
    const kk_wire *w = &e->wires->at[wire];
    return w->is_edge && (e->group[2 * wire] != e->group[2 * wire + 1] ||
                          (w->span.curve.kind != KK_STRAIGHT && w->span.end - w->span.start > 6));
}

static bool is_pole(const kk_space *space, const kk_wire *wire, kk_vec3 point, double tolerance) {
    const kk_surface *surface = &space->surfaces.at[wire->sides[0].surface].surface;
    point.at[surface->axis] = surface->origin.at[surface->axis];
    return wire->crease == KK_SEAM && kk_distance3(point, surface->origin) <= tolerance;
}

/* True if nothing happens where the edge meets the start of the wire. */
static bool runs_on(const kk_space *space, const ends *e, const kk_edge *edge, int origin, int wire,
                    double tolerance) {
    const kk_wire *next = &e->wires->at[wire];
    return e->wires->at[origin].curve == next->curve && edge->to == e->group[2 * wire] &&
           e->valence[edge->to] == 2 && !is_pole(space, next, e->point[edge->to], tolerance);
}

/* A circle's first edge goes on from its last where only the angle zero parted them. */
static void close_circle(const kk_space *space, const ends *e, kk_brep *brep, kk_int_list *origins,
                         int first) {
    int last = brep->edges.count - 1;
    if (last <= first || brep->edges.at[first].curve.kind != KK_ROUND) return;
    kk_edge *head = &brep->edges.at[first], *tail = &brep->edges.at[last];
    if (!runs_on(space, e, tail, origins->at[last], origins->at[first], brep->tolerance)) return;
    head->start = tail->start;
    head->end += 2 * KK_PI;
    head->from = tail->from;
    brep->edges.count--;
    origins->count--;
}

static void merge_wires(kk_pool *pool, const kk_space *space, const ends *e, kk_brep *brep,
                        kk_int_list *origins) {
    int first = 0; /* the first edge of the current curve */
    for (int i = 0; i < e->wires->count; i++) {
        const kk_wire *wire = &e->wires->at[i];
        int last = brep->edges.count - 1;
        if (!is_kept(e, i)) continue;
        if (last >= 0 &&
            runs_on(space, e, &brep->edges.at[last], origins->at[last], i, brep->tolerance)) {
            brep->edges.at[last].end = wire->span.end;
            brep->edges.at[last].to = e->group[2 * i + 1];
            continue;
        }
        kk_edge edge = {wire->span.curve, wire->span.start,    wire->span.end,
                        e->group[2 * i],  e->group[2 * i + 1], wire->crease};
        if (last >= 0 && e->wires->at[origins->at[last]].curve == wire->curve) {
            edge.curve = brep->edges.at[last].curve;
        } else {
            close_circle(space, e, brep, origins, first);
            first = brep->edges.count;
        }
        KK_PUSH(pool, brep->edges, edge);
        KK_PUSH(pool, *origins, i);
    }
    close_circle(space, e, brep, origins, first);
}

void kk_join_edges(kk_pool *pool, const kk_space *space, const kk_wires *wires, kk_brep *brep,
                   kk_int_list *origins) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int count = 2 * wires->count;
    ends e = group_ends(scratch, wires, brep->tolerance);
    int *surest = kk_ints(scratch, count, -1), *vertex = kk_ints(scratch, count, -1);
    for (int i = 0; i < count; i++) {
        if (!is_kept(&e, i / 2)) continue;
        int *best = &surest[e.group[i]];
        e.valence[e.group[i]]++;
        if (*best < 0 ||
            wires->at[i / 2].steepness[i % 2] > wires->at[*best / 2].steepness[*best % 2])
            *best = i;
    }
    merge_wires(pool, space, &e, brep, origins);
    for (int i = 0; i < 2 * brep->edges.count; i++) {
        int *end = i % 2 ? &brep->edges.at[i / 2].to : &brep->edges.at[i / 2].from;
        if (vertex[*end] < 0) {
            vertex[*end] = brep->vertices.count;
            KK_PUSH(pool, brep->vertices, e.point[surest[*end]]);
        }
        *end = vertex[*end];
    }
    kk_pool_free(scratch);
}
