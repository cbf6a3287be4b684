#include "solid/edges.h"

#include "base/sets.h"
#include "base/sort.h"

/* As a share of the diagonal: a wider gap means that an edge is missing. */
static const double WIDEST_SLIVER = 5e-3;

/* End 2i is the start of wire i, and end 2i + 1 its end. */
typedef struct {
    const kk_wires *wires;
    kk_vec3 *point;
    int *group;   /* of ends that meet */
    int *valence; /* per group */
    double tolerance;
    double widest; /* of the slivers that may be folded away */
} ends;

static ends group_ends(kk_pool *pool, const kk_wires *wires, double tolerance) {
    int count = 2 * wires->count, used = 0;
    ends e = {wires,
              KK_NEW(pool, kk_vec3, count),
              kk_sets_new(pool, count),
              KK_NEW(pool, int, count),
              tolerance,
              0};
    kk_box box = kk_box_empty();
    kk_keyed *order = KK_NEW(pool, kk_keyed, count);
    kk_vec3 skew = kk_unit3(kk_v3(1, 0.7548, 0.5698)); /* few ends lie level along it */
    for (int i = 0; i < count; i++) {
        const kk_span *span = &wires->at[i / 2].span;
        if (!wires->at[i / 2].is_edge) continue;
        e.point[i] = kk_curve_point(&span->curve, i % 2 ? span->end : span->start);
        kk_box_add(&box, e.point[i]);
        order[used++] = (kk_keyed){kk_dot3(skew, e.point[i]), i};
    }
    e.widest = used > 0 ? kk_max(tolerance, WIDEST_SLIVER * kk_box_diagonal(box)) : 0;
    kk_sort_keyed(order, used);
    for (int i = 0; i < used; i++) {
        for (int k = i + 1; k < used && order[k].key - order[i].key <= tolerance; k++) {
            if (kk_distance3(e.point[order[i].item], e.point[order[k].item]) <= tolerance)
                kk_sets_join(e.group, order[i].item, order[k].item);
            kk_work(pool->ctx, 5);
        }
    }
    return e;
}

/* A wire whose ends were joined has shrunk to nothing, unless it is a whole closed curve. */
static bool is_kept(const ends *e, int wire) {
    const kk_wire *w = &e->wires->at[wire];
    return w->is_edge &&
           (e->group[2 * wire] != e->group[2 * wire + 1] ||
            kk_distance3(e->point[2 * wire], kk_span_point(&w->span, 0.5)) >
                kk_max(e->tolerance, 2 * kk_distance3(e->point[2 * wire], e->point[2 * wire + 1])));
}

/* An end at which more edges of one sheet arrive than leave, or fewer. */
typedef struct {
    int sheet, end, excess;
} loose_end;

typedef KK_LIST(loose_end) loose_ends;

static loose_ends find_loose_ends(kk_pool *pool, const ends *e) {
    loose_ends all = {0};
    kk_map known = {0};
    for (int i = 0; i < 2 * e->wires->count; i++) {
        const kk_wire *wire = &e->wires->at[i / 2];
        for (int k = 0; k < wire->side_count && wire->is_edge; k++) {
            int sheet = kk_sheet_of(wire->sides[k]);
            uint64_t key = kk_pair_key(sheet, kk_sets_find(e->group, i));
            int number = kk_map_get(&known, key);
            if (number < 0) {
                kk_map_put(pool, &known, key, number = all.count);
                KK_PUSH(pool, all, (loose_end){sheet, i, 0});
            }
            all.at[number].excess += i % 2 != wire->sides[k].backward ? 1 : -1;
        }
    }
    int kept = 0;
    for (int i = 0; i < all.count; i++)
        if (all.at[i].excess != 0) all.at[kept++] = all.at[i];
    all.count = kept;
    kk_work(pool->ctx, 50 * (int64_t)e->wires->count);
    return all;
}

/* The nearest end that could close the same loop, or -1. */
static int mate_of(const ends *e, const loose_ends *loose, loose_end own) {
    int best = -1;
    double least = e->widest;
    for (int i = 0; i < loose->count; i++) {
        loose_end other = loose->at[i];
        if (other.sheet != own.sheet || other.excess * own.excess > 0) continue;
        double gap = kk_distance3(e->point[own.end], e->point[other.end]);
        if (gap >= least) continue;
        least = gap;
        best = i;
    }
    return best;
}

/* Surfaces that meet at a shallow angle place a vertex far less well than they are placed, and the
 * slivers there are too thin to tell material from air. So the loops that they leave open are
 * closed, each across its own shortest gap, and nothing else moves. */
static void fold_slivers(kk_pool *pool, const ends *e) {
    for (bool has_joined = true; has_joined;) {
        kk_pool *round = kk_pool_new(pool);
        loose_ends loose = find_loose_ends(round, e);
        has_joined = false;
        for (int i = 0; i < loose.count; i++) {
            int mate = mate_of(e, &loose, loose.at[i]);
            if (mate > i && mate_of(e, &loose, loose.at[mate]) == i)
                has_joined |= kk_sets_join(e->group, loose.at[i].end, loose.at[mate].end);
            kk_work(pool->ctx, 5 * (int64_t)loose.count);
        }
        kk_pool_free(round);
    }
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

void kk_join_edges(kk_pool *pool, const kk_patches *surfaces, const kk_wires *wires, kk_brep *brep,
                   kk_int_list *origins) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int count = 2 * wires->count;
    ends e = group_ends(scratch, wires, brep->tolerance);
    fold_slivers(scratch, &e);
    for (int i = 0; i < count; i++) e.group[i] = kk_sets_find(e.group, i);
    int *surest = kk_ints(scratch, count, -1), *vertex = kk_ints(scratch, count, -1);
    for (int i = 0; i < count; i++) {
        if (!is_kept(&e, i / 2)) continue;
        int *best = &surest[e.group[i]];
        e.valence[e.group[i]]++;
        if (*best < 0 ||
            wires->at[i / 2].steepness[i % 2] > wires->at[*best / 2].steepness[*best % 2])
            *best = i;
    }
    merge_wires(pool, surfaces, &e, brep, origins);
    for (int i = 0; i < 2 * brep->edges.count; i++) {
        int *end = i % 2 ? &brep->edges.at[i / 2].to : &brep->edges.at[i / 2].from;
        if (vertex[*end] < 0) {
            vertex[*end] = brep->vertices.count;
            KK_PUSH(pool, brep->vertices, e.point[surest[*end]]);
        }
        *end = vertex[*end];
        kk_span span = kk_edge_span(&brep->edges.at[i / 2]);
        brep->gap =
            kk_max(brep->gap, kk_distance3(brep->vertices.at[*end], kk_span_point(&span, i % 2)));
    }
    kk_pool_free(scratch);
}
