#include "solid/edges.h"

#include "base/sort.h"

typedef struct {
    kk_loop coedges;
    KK_LIST(kk_vec2) outline; /* in the face's chart */
    double area;
} ring;

/* All the faces on one side of one sector of one surface. */
typedef struct {
    kk_pool *pool, *scratch;
    kk_brep *brep;
    kk_face face;
    kk_loop coedges;
    KK_LIST(ring) rings;
} sheet;

static kk_coedge turned(kk_coedge coedge) { return (kk_coedge){coedge.edge, !coedge.reversed}; }

static kk_vec2 chart_along(const sheet *s, kk_coedge coedge, double part) {
    kk_span span = kk_edge_span(&s->brep->edges.at[coedge.edge]);
    return kk_face_chart(&s->face, kk_span_point(&span, coedge.reversed ? 1 - part : part));
}

/* Spoke 2i is coedge i as it leaves its tail, and spoke 2i + 1 is its way back from its head. */
static kk_coedge spoke(const sheet *s, int number) {
    return number % 2 ? turned(s->coedges.at[number / 2]) : s->coedges.at[number / 2];
}

/* The angle at which a spoke crosses a circle round its vertex, which tells tangent ones apart. */
static double bearing(const sheet *s, kk_coedge coedge, kk_vec2 centre, double radius) {
    enum { HALVINGS = 24 };
    double inside = 0, outside = 0.5;
    kk_vec2 way = {0, 0};
    for (int round = 0; round < HALVINGS; round++) {
        way = kk_sub2(chart_along(s, coedge, (inside + outside) / 2), centre);
        *(kk_length2(way) < radius ? &inside : &outside) = (inside + outside) / 2;
    }
    kk_work(s->pool->ctx, 50 * HALVINGS);
    return atan2(way.y, way.x);
}

static void sort_clockwise(const sheet *s, kk_keyed *spokes, int count) {
    kk_vec2 centre = kk_face_chart(&s->face, s->brep->vertices.at[(int)spokes[0].key]);
    double radius = INFINITY;
    for (int i = 0; i < count; i++)
        radius =
            kk_min(radius, kk_distance2(centre, chart_along(s, spoke(s, spokes[i].item), 0.5)) / 2);
    /* The face lies on both sides of a slit, so its way out comes just before its way in. */
    const double slit = 1e-12;
    for (int i = 0; i < count; i++)
        spokes[i].key =
            slit * (spokes[i].item % 2) - bearing(s, spoke(s, spokes[i].item), centre, radius);
    kk_sort_keyed(spokes, count);
}

/* Each arrival at one vertex takes the next free departure clockwise, as brackets are matched. So
 * no two loops cross, and every one closes, even if rounding has the order wrong. */
static bool match_spokes(const sheet *s, kk_keyed *spokes, int count, int *next) {
    int waiting = 0, matched = 0, *arrivals = KK_NEW(s->scratch, int, count);
    if (count > 2) sort_clockwise(s, spokes, count);
    for (int i = 0; i < 2 * count; i++) {
        int *item = &spokes[i % count].item;
        if (*item < 0 || (*item % 2 == 0 && waiting == 0)) continue;
        if (*item % 2) {
            arrivals[waiting++] = *item / 2;
        } else {
            next[arrivals[--waiting]] = *item / 2;
            matched += 2;
        }
        *item = -1;
    }
    kk_free(s->scratch, arrivals);
    return matched == count;
}

static bool link_rings(sheet *s) {
    int count = s->coedges.count, *next = KK_NEW(s->scratch, int, count);
    kk_keyed *spokes = KK_NEW(s->scratch, kk_keyed, 2 * count);
    for (int i = 0; i < 2 * count; i++) spokes[i] = (kk_keyed){kk_tail_of(s->brep, spoke(s, i)), i};
    kk_sort_keyed(spokes, 2 * count);
    for (int first = 0, end = 0; first < 2 * count; first = end) {
        while (end < 2 * count && spokes[end].key == spokes[first].key) end++;
        if (!match_spokes(s, spokes + first, end - first, next)) return false;
    }
    for (int first = 0; first < count; first++) {
        ring made = {0};
        for (int at = first; next[at] >= 0;) {
            KK_PUSH(s->pool, made.coedges, s->coedges.at[at]);
            int after = next[at];
            next[at] = -1;
            at = after;
        }
        if (made.coedges.count > 0) KK_PUSH(s->scratch, s->rings, made);
    }
    return true;
}

static void measure(const sheet *s, ring *r) {
    for (int i = 0; i < r->coedges.count; i++) {
        kk_coedge coedge = r->coedges.at[i];
        const kk_edge *edge = &s->brep->edges.at[coedge.edge];
        int steps = edge->curve.kind == KK_STRAIGHT ? 1 : 32;
        for (int k = 0; k < steps; k++) {
            double part = (double)(coedge.reversed ? steps - k : k) / steps;
            kk_vec3 point =
                kk_curve_point(&edge->curve, edge->start + part * (edge->end - edge->start));
            KK_PUSH(s->scratch, r->outline, kk_face_chart(&s->face, point));
        }
    }
    for (int i = 2; i < r->outline.count; i++)
        r->area += kk_cross2(kk_sub2(r->outline.at[i - 1], r->outline.at[0]),
                             kk_sub2(r->outline.at[i], r->outline.at[0]));
}

static bool encloses(const ring *r, kk_vec2 point) {
    bool inside = false;
    for (int i = 0, k = r->outline.count - 1; i < r->outline.count; k = i++) {
        kk_vec2 a = r->outline.at[k], b = r->outline.at[i];
        if ((a.y > point.y) != (b.y > point.y) &&
            point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y))
            inside = !inside;
    }
    return inside;
}

/* The smallest outer ring around most of the hole, whose outline may graze it. */
static int owner_of(const sheet *s, const ring *hole) {
    int best = -1, most_votes = 0;
    for (int i = 0; i < s->rings.count; i++) {
        const ring *outer = &s->rings.at[i];
        if (outer->area <= -hole->area) continue;
        int votes = 0;
        for (int k = 0; k < 3; k++)
            votes += encloses(outer, hole->outline.at[k * hole->outline.count / 3]);
        kk_work(s->pool->ctx, 3 * (int64_t)outer->outline.count);
        votes = votes > 2 ? 2 : votes;
        if (votes > most_votes ||
            (votes == most_votes && best >= 0 && outer->area < s->rings.at[best].area)) {
            best = i;
            most_votes = votes;
        }
    }
    return best;
}

/* Rounding may turn such a ring inside out. */
static bool is_sliver(const sheet *s, const ring *r) {
    kk_box box = kk_box_empty();
    for (int i = 0; i < s->brep->vertices.count; i++) kk_box_add(&box, s->brep->vertices.at[i]);
    kk_work(s->pool->ctx, s->brep->vertices.count);
    double length = 0;
    for (int i = 0, k = r->outline.count - 1; i < r->outline.count; k = i++)
        length += kk_distance2(r->outline.at[k], r->outline.at[i]);
    return fabs(r->area) <= length * KK_WIDEST_SLIVER * kk_box_diagonal(box);
}

static bool nest_rings(sheet *s) {
    int count = s->rings.count, *face_of = KK_NEW(s->scratch, int, count);
    int *owners = kk_ints(s->scratch, count, -1);
    for (int i = 0; i < count && count > 1; i++) measure(s, &s->rings.at[i]);
    for (int i = 0; i < count; i++) {
        const ring *r = &s->rings.at[i];
        if (r->area < 0) owners[i] = owner_of(s, r);
        if (owners[i] >= 0) continue;
        if (r->area < 0 && !is_sliver(s, r)) return false;
        kk_face face = s->face;
        KK_PUSH(s->pool, face.loops, r->coedges);
        face_of[i] = s->brep->faces.count;
        KK_PUSH(s->pool, s->brep->faces, face);
    }
    for (int i = 0; i < count; i++)
        if (owners[i] >= 0)
            KK_PUSH(s->pool, s->brep->faces.at[face_of[owners[i]]].loops, s->rings.at[i].coedges);
    return true;
}

bool kk_add_faces(kk_pool *pool, kk_brep *brep, const kk_face *like, const kk_loop *coedges) {
    sheet s = {pool, kk_scratch(pool->ctx), brep, *like, *coedges, {0}};
    s.face.loops.at = NULL;
    s.face.loops.count = s.face.loops.capacity = 0;
    bool closed = link_rings(&s) && nest_rings(&s);
    kk_pool_free(s.scratch);
    return closed;
}

void kk_replace_face(kk_pool *pool, kk_brep *brep, int face, const kk_loop *coedges) {
    int count = brep->faces.count;
    if (kk_add_faces(pool, brep, &brep->faces.at[face], coedges)) {
        brep->faces.at[face].loops.count = 0;
    } else {
        brep->faces.count = count;
    }
}

bool kk_join_faces(kk_pool *pool, const kk_patches *surfaces, const kk_wires *wires,
                   const kk_int_list *origins, kk_brep *brep) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    KK_LIST(kk_keyed) sides = {0};
    for (int edge = 0; edge < origins->count; edge++) {
        const kk_wire *wire = &wires->at[origins->at[edge]];
        for (int i = 0; i < wire->side_count; i++) {
            kk_wire_side side = wire->sides[i];
            KK_PUSH(scratch, sides, (kk_keyed){kk_side_key(side), edge * KK_WIRE_SIDES + i});
        }
    }
    kk_sort_keyed(sides.at, sides.count);
    bool closed = true;
    kk_loop coedges = {0};
    for (int first = 0, end = 0; first < sides.count && closed; first = end) {
        kk_face like = {0};
        coedges.count = 0;
        for (; end < sides.count && sides.at[end].key == sides.at[first].key; end++) {
            int edge = sides.at[end].item / KK_WIRE_SIDES;
            kk_wire_side side =
                wires->at[origins->at[edge]].sides[sides.at[end].item % KK_WIRE_SIDES];
            like.surface = surfaces->at[side.surface].surface;
            like.number = side.surface;
            like.reversed = side.reversed;
            like.sector = side.sector;
            KK_PUSH(scratch, coedges, (kk_coedge){edge, side.backward});
        }
        closed = kk_add_faces(pool, brep, &like, &coedges);
    }
    kk_pool_free(scratch);
    return closed;
}
