/* On each sheet as many edges must leave a vertex as arrive. That fails only at slivers: surfaces
 * that meet at a shallow angle place a vertex far less well than they are placed, and the wedge
 * between them is too thin to tell material from air. Each such flaw is mended where it is, and
 * nothing else moves. Edges that run together become one; an edge that lies on two sheets alike
 * goes to the one that lacks it; one that leads nowhere is dropped; a straight one that was lost is
 * put back; and any other gap is folded shut. */
#include "solid/vertices.h"

#include "base/sets.h"
#include "base/sort.h"

/* As a share of the diagonal: a wider gap means that an edge is missing. */
static const double WIDEST_SLIVER = 5e-3;

/* An end at which more edges of one sheet arrive than leave, or fewer. */
typedef struct {
    kk_wire_side side;
    int group, excess;
} loose_end;

typedef struct {
    kk_pool *pool, *wire_pool;
    const kk_patches *surfaces;
    kk_wires *wires;
    kk_ends ends;
    double tolerance, widest;
    KK_LIST(loose_end) loose;
} mender;

static void join_near_ends(mender *m) {
    int count = 2 * m->wires->count, used = 0;
    kk_vec3 *point = m->ends.point;
    kk_keyed *order = KK_NEW(m->pool, kk_keyed, count);
    kk_vec3 skew = kk_unit3(kk_v3(1, 0.7548, 0.5698)); /* few ends lie level along it */
    kk_box box = kk_box_empty();
    for (int i = 0; i < count; i++) {
        if (!m->wires->at[i / 2].is_edge) continue;
        point[i] = kk_span_point(&m->wires->at[i / 2].span, i % 2);
        kk_box_add(&box, point[i]);
        order[used++] = (kk_keyed){kk_dot3(skew, point[i]), i};
    }
    m->widest = used > 0 ? kk_max(4 * m->tolerance, WIDEST_SLIVER * kk_box_diagonal(box)) : 0;
    kk_sort_keyed(order, used);
    for (int i = 0; i < used; i++) {
        for (int k = i + 1; k < used && order[k].key - order[i].key <= m->tolerance; k++) {
            if (kk_distance3(point[order[i].item], point[order[k].item]) <= m->tolerance)
                kk_sets_join(m->ends.group, order[i].item, order[k].item);
            kk_work(m->pool->ctx, 5);
        }
    }
}

static void find_loose_ends(mender *m) {
    kk_pool *scratch = kk_scratch(m->pool->ctx);
    kk_map known = {0};
    m->loose.count = 0;
    for (int i = 0; i < 2 * m->wires->count; i++) {
        const kk_wire *wire = &m->wires->at[i / 2];
        int group = m->ends.group[i] = kk_sets_find(m->ends.group, i);
        for (int k = 0; k < wire->side_count && wire->is_edge; k++) {
            uint64_t key = kk_pair_key(kk_side_key(wire->sides[k]), group);
            int number = kk_map_get(&known, key), step = i % 2 != wire->sides[k].backward ? 1 : -1;
            if (number >= 0 && number < m->loose.count) {
                m->loose.at[number].excess += step;
            } else {
                kk_map_put(scratch, &known, key, m->loose.count);
                KK_PUSH(m->pool, m->loose, (loose_end){wire->sides[k], group, step});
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

static bool are_mates(loose_end a, loose_end b) {
    return kk_side_key(a.side) == kk_side_key(b.side) && a.excess * b.excess < 0;
}

/* Adds the side, or takes its opposite away. False if the wire has no room. */
static bool toggle_side(kk_wire *wire, kk_wire_side side) {
    for (int i = 0; i < wire->side_count; i++) {
        if (kk_side_key(wire->sides[i]) != kk_side_key(side) ||
            wire->sides[i].backward == side.backward)
            continue;
        wire->sides[i] = wire->sides[--wire->side_count];
        return true;
    }
    if (wire->side_count == KK_WIRE_SIDES) return false;
    wire->sides[wire->side_count++] = side;
    return true;
}

/* Makes the wire close every loop that is open between its two vertices. False if none is,
 * or if it cannot. */
static bool close_loops_with(const mender *m, int from, int to, kk_wire *wire) {
    int sum = 0, count = 0;
    for (int i = 0; i < m->loose.count; i++) {
        loose_end start = m->loose.at[i];
        for (int k = 0; k < m->loose.count && start.group == from; k++) {
            if (m->loose.at[k].group != to || !are_mates(start, m->loose.at[k])) continue;
            const kk_surface *surface = &m->surfaces->at[start.side.surface].surface;
            start.side.backward = start.excess < 0;
            if (fabs(kk_surface_distance(surface, kk_span_point(&wire->span, 0.5))) >
                    m->tolerance ||
                !toggle_side(wire, start.side))
                return false;
            sum += start.side.backward ? -1 : 1;
            count++;
        }
    }
    if (wire->crease == KK_SEAM && wire->sides[0].surface != wire->sides[1].surface)
        wire->crease = KK_SMOOTH;
    wire->is_edge = wire->side_count > 0;
    return count > 0 && sum == 0;
}

/* Of the wires that could, the one that is left with the fewest faces. */
static bool hand_over_edge(mender *m) {
    kk_wire best = {.side_count = KK_WIRE_SIDES + 1};
    int chosen = -1;
    for (int i = 0; i < m->wires->count && m->loose.count > 0; i++) {
        kk_wire changed = m->wires->at[i];
        if (!changed.is_edge ||
            !close_loops_with(m, m->ends.group[2 * i], m->ends.group[2 * i + 1], &changed) ||
            changed.side_count >= best.side_count)
            continue;
        best = changed;
        chosen = i;
    }
    kk_work(m->pool->ctx, (int64_t)m->wires->count * (m->loose.count + 20));
    if (chosen >= 0) m->wires->at[chosen] = best;
    return chosen >= 0;
}

static bool has_side(const kk_wire *wire, kk_wire_side side) {
    for (int i = 0; i < wire->side_count; i++)
        if (kk_side_key(wire->sides[i]) == kk_side_key(side) &&
            wire->sides[i].backward == side.backward)
            return true;
    return false;
}

/* Gives the faces of `twin` to `wire`, if the two run together. A sliver between them vanishes. */
static bool absorb(const mender *m, kk_wire *wire, kk_wire *twin, bool is_opposite) {
    kk_vec3 middle = kk_span_point(&twin->span, 0.5);
    double t = kk_clamp(kk_span_locate(&wire->span, middle), wire->span.start, wire->span.end);
    if (kk_distance3(middle, kk_curve_point(&wire->span.curve, t)) > m->tolerance) return false;
    kk_wire both = *wire;
    for (int i = 0; i < twin->side_count; i++) {
        kk_wire_side side = twin->sides[i];
        side.backward ^= is_opposite;
        if (!has_side(wire, side) && !toggle_side(&both, side)) return false;
    }
    if (both.side_count % 2) return false;
    if (twin->crease < both.crease) both.crease = twin->crease;
    both.is_edge = both.side_count > 0;
    *wire = both;
    twin->is_edge = false;
    return true;
}

static bool merge_twins(mender *m) {
    kk_map between = {0};
    const int *group = m->ends.group;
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
static int mate_of(const mender *m, loose_end own, double reach) {
    int best = -1;
    for (int i = 0; i < m->loose.count; i++) {
        if (!are_mates(own, m->loose.at[i])) continue;
        double gap = kk_distance3(m->ends.point[own.group], m->ends.point[m->loose.at[i].group]);
        if (gap >= reach) continue;
        reach = gap;
        best = i;
    }
    kk_work(m->pool->ctx, 5 * (int64_t)m->loose.count);
    return best;
}

static void add_wire(mender *m, const kk_wire *wire, int from, int to) {
    int count = 2 * m->wires->count + 2;
    KK_PUSH(m->wire_pool, *m->wires, *wire);
    m->ends.point = kk_resize(m->pool, m->ends.point, (size_t)count, sizeof(kk_vec3));
    m->ends.group = kk_resize(m->pool, m->ends.group, (size_t)count, sizeof(int));
    for (int end = 0; end < 2; end++) {
        m->ends.group[count - 2 + end] = end ? to : from;
        m->ends.point[count - 2 + end] = kk_span_point(&wire->span, end);
    }
}

/* Drops each short straight edge that ends where no other does: a piece of a mere tangent. */
static bool trim_whiskers(mender *m) {
    if (m->loose.count == 0) return false;
    kk_pool *scratch = kk_scratch(m->pool->ctx);
    const int *group = m->ends.group;
    int *degree = KK_NEW(scratch, int, 2 * m->wires->count);
    for (int i = 0; i < 2 * m->wires->count; i++) degree[group[i]] += m->wires->at[i / 2].is_edge;
    bool has_trimmed = false;
    for (int i = 0; i < 2 * m->wires->count; i++) {
        kk_wire *wire = &m->wires->at[i / 2];
        if (!wire->is_edge || degree[group[i]] > 1 || wire->span.curve.kind != KK_STRAIGHT ||
            kk_distance3(m->ends.point[i], m->ends.point[i ^ 1]) > m->widest)
            continue;
        wire->is_edge = false;
        wire->side_count = 0;
        has_trimmed = true;
    }
    kk_pool_free(scratch);
    return has_trimmed;
}

/* Adds a straight edge where one lies on all the sheets that lack it. */
static bool bridge_gap(mender *m) {
    for (int i = 0; i < m->loose.count; i++) {
        int mate = mate_of(m, m->loose.at[i], INFINITY), from = m->loose.at[i].group;
        if (mate < 0) continue;
        int to = m->loose.at[mate].group;
        kk_vec3 way = kk_sub3(m->ends.point[to], m->ends.point[from]);
        kk_curve line = {
            .kind = KK_STRAIGHT, .origin = m->ends.point[from], .major = kk_unit3(way)};
        kk_wire wire = {
            .span = {line, 0, kk_length3(way)}, .curve = -m->wires->count, .crease = KK_SMOOTH};
        if (!close_loops_with(m, from, to, &wire)) continue;
        add_wire(m, &wire, from, to);
        return true;
    }
    return false;
}

static bool fold_gaps(mender *m, double reach) {
    bool has_joined = false;
    for (int i = 0; i < m->loose.count; i++) {
        int mate = mate_of(m, m->loose.at[i], reach);
        if (mate > i && mate_of(m, m->loose.at[mate], reach) == i)
            has_joined |=
                kk_sets_join(m->ends.group, m->loose.at[i].group, m->loose.at[mate].group);
    }
    return has_joined;
}

kk_ends kk_join_ends(kk_pool *pool, kk_pool *wire_pool, const kk_patches *surfaces, kk_wires *wires,
                     double tolerance) {
    mender m = {pool,
                wire_pool,
                surfaces,
                wires,
                {KK_NEW(pool, kk_vec3, 2 * wires->count), kk_sets_new(pool, 2 * wires->count)},
                .tolerance = tolerance};
    join_near_ends(&m);
    /* Narrow gaps go first, as the ends of an edge must be whole before it can be handed over. */
    double narrow = sqrt(tolerance * m.widest);
    do {
        find_loose_ends(&m);
    } while (fold_gaps(&m, narrow) || merge_twins(&m) || hand_over_edge(&m) || trim_whiskers(&m) ||
             bridge_gap(&m) || fold_gaps(&m, m.widest));
    return m.ends;
}
