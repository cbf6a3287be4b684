/* On each sheet as many edges must leave a vertex as arrive. That fails only at slivers: surfaces
 * that meet at a shallow angle place a vertex far less well than they are placed, and the wedge
 * between them is too thin to tell material from air. Each such flaw is mended where it is, and
 * nothing else moves. A narrow gap is folded shut, edges that run together become one, and the rest
 * is stitched. */
#include "solid/vertices.h"

#include "base/sets.h"
#include "base/sort.h"
#include "solid/stitch.h"

/* In tolerances. Folding a wider gap would leave the vertex far from its curves. */
static const double NARROW = 2;

static void join_near_ends(kk_ends *m) {
    int count = 2 * m->wires->count, used = 0;
    kk_vec3 *point = m->point;
    kk_keyed *order = KK_NEW(m->pool, kk_keyed, count);
    kk_vec3 skew = kk_unit3(kk_v3(1, 0.7548, 0.5698)); /* few ends lie level along it */
    kk_box box = kk_box_empty();
    for (int i = 0; i < count; i++) {
        if (!m->wires->at[i / 2].is_edge) continue;
        point[i] = kk_span_point(&m->wires->at[i / 2].span, i % 2);
        kk_box_add(&box, point[i]);
        order[used++] = (kk_keyed){kk_dot3(skew, point[i]), i};
    }
    m->widest = used > 0 ? kk_max(4 * m->tolerance, KK_WIDEST_SLIVER * kk_box_diagonal(box)) : 0;
    kk_sort_keyed(order, used);
    for (int i = 0; i < used; i++) {
        for (int k = i + 1; k < used && order[k].key - order[i].key <= m->tolerance; k++) {
            if (kk_distance3(point[order[i].item], point[order[k].item]) <= m->tolerance)
                kk_sets_join(m->group, order[i].item, order[k].item);
            kk_work(m->pool->ctx, 5);
        }
    }
}

static void find_loose_ends(kk_ends *m) {
    kk_pool *scratch = kk_scratch(m->pool->ctx);
    kk_map known = {0};
    m->loose.count = 0;
    for (int i = 0; i < 2 * m->wires->count; i++) {
        const kk_wire *wire = &m->wires->at[i / 2];
        int group = m->group[i] = kk_sets_find(m->group, i);
        for (int k = 0; k < wire->side_count && wire->is_edge; k++) {
            uint64_t key = kk_pair_key(kk_side_key(wire->sides[k]), group);
            int number = kk_map_get(&known, key), step = i % 2 != wire->sides[k].backward ? 1 : -1;
            if (number >= 0 && number < m->loose.count) {
                m->loose.at[number].excess += step;
            } else {
                kk_map_put(scratch, &known, key, m->loose.count);
                KK_PUSH(m->pool, m->loose, (kk_loose_end){wire->sides[k], group, step});
            }
        }
    }
    int kept = 0;
    for (int i = 0; i < m->loose.count; i++)
        if (m->loose.at[i].excess != 0) m->loose.at[kept++] = m->loose.at[i];
    m->loose.count = kept;
    kk_work(m->pool->ctx, 50 * (int64_t)m->wires->count);
    kk_pool_free(scratch);
}

static bool are_mates(kk_loose_end a, kk_loose_end b) {
    return kk_side_key(a.side) == kk_side_key(b.side) && a.excess * b.excess < 0;
}

static bool has_side(const kk_wire *wire, kk_wire_side side) {
    for (int i = 0; i < wire->side_count; i++)
        if (kk_side_key(wire->sides[i]) == kk_side_key(side) &&
            wire->sides[i].backward == side.backward)
            return true;
    return false;
}

/* Gives the faces of `twin` to `wire`, if the two run together. A sliver between them vanishes. */
static bool absorb(const kk_ends *m, kk_wire *wire, kk_wire *twin, bool is_opposite) {
    kk_vec3 middle = kk_span_point(&twin->span, 0.5);
    double t = kk_clamp(kk_span_locate(&wire->span, middle), wire->span.start, wire->span.end);
    if (kk_distance3(middle, kk_curve_point(&wire->span.curve, t)) > m->tolerance) return false;
    kk_wire both = *wire;
    for (int i = 0; i < twin->side_count; i++) {
        kk_wire_side side = twin->sides[i];
        side.backward ^= is_opposite;
        if (!has_side(wire, side) && !kk_wire_toggle(&both, side)) return false;
    }
    if (both.side_count % 2) return false;
    if (twin->crease < both.crease) both.crease = twin->crease;
    both.is_edge = both.side_count > 0;
    *wire = both;
    twin->is_edge = false;
    return true;
}

static bool merge_twins(kk_ends *m) {
    kk_map between = {0};
    const int *group = m->group;
    bool has_merged = false;
    for (int i = 0; i < m->wires->count; i++) {
        if (!m->wires->at[i].is_edge || group[2 * i] == group[2 * i + 1]) continue;
        uint64_t key = kk_unordered_key(group[2 * i], group[2 * i + 1]);
        int first = kk_map_get(&between, key);
        if (first >= 0 && m->wires->at[first].is_edge &&
            absorb(m, &m->wires->at[first], &m->wires->at[i], group[2 * i] != group[2 * first])) {
            has_merged = true;
        } else {
            kk_map_put(m->pool, &between, key, i);
        }
    }
    return has_merged;
}

/* The nearest end within `reach` that could close the same loop, or -1. */
static int mate_of(const kk_ends *m, kk_loose_end own, double reach) {
    int best = -1;
    for (int i = 0; i < m->loose.count; i++) {
        if (!are_mates(own, m->loose.at[i])) continue;
        double gap = kk_distance3(m->point[own.group], m->point[m->loose.at[i].group]);
        if (gap >= reach) continue;
        reach = gap;
        best = i;
    }
    kk_work(m->pool->ctx, 5 * (int64_t)m->loose.count);
    return best;
}

static bool fold_gaps(kk_ends *m, double reach) {
    bool has_joined = false;
    for (int i = 0; i < m->loose.count; i++) {
        int mate = mate_of(m, m->loose.at[i], reach);
        if (mate > i && mate_of(m, m->loose.at[mate], reach) == i)
            has_joined |= kk_sets_join(m->group, m->loose.at[i].group, m->loose.at[mate].group);
    }
    return has_joined;
}

static void stitch_all(kk_ends *m, double narrow) {
    do {
        find_loose_ends(m);
    } while (fold_gaps(m, narrow) || kk_stitch(m));
}

kk_ends kk_join_ends(kk_pool *pool, kk_pool *wire_pool, const kk_patches *surfaces, kk_wires *wires,
                     double tolerance) {
    kk_ends m = {.pool = pool,
                 .wire_pool = wire_pool,
                 .surfaces = surfaces,
                 .wires = wires,
                 .tolerance = tolerance,
                 .point = KK_NEW(pool, kk_vec3, 2 * wires->count),
                 .group = kk_sets_new(pool, 2 * wires->count)};
    join_near_ends(&m);
    /* Narrow gaps go first, as the ends of an edge must be whole before it can be handed over.
     * Merging may loosen ends and stitching may add edges, so the two never share a loop. */
    double narrow = NARROW * tolerance;
    do {
        find_loose_ends(&m);
    } while (fold_gaps(&m, narrow) || merge_twins(&m));
    if (m.loose.count == 0) return m;
    kk_cut_at_loose_ends(&m);
    stitch_all(&m, narrow);
    if (merge_twins(&m)) stitch_all(&m, narrow); /* cuts and new edges make more twins */
    return m;
}
