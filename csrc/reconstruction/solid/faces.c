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

static int tail_of(const kk_brep *brep, kk_coedge coedge) {
    return coedge.reversed ? brep->edges.at[coedge.edge].to : brep->edges.at[coedge.edge].from;
}

static kk_coedge turned(kk_coedge coedge) { return (kk_coedge){coedge.edge, !coedge.reversed}; }

static double speed_at_tail(const kk_brep *brep, kk_coedge coedge, double *t) {
    const kk_edge *edge = &brep->edges.at[coedge.edge];
    double step = (edge->end - edge->start) * (coedge.reversed ? -1e-3 : 1e-3);
    *t = coedge.reversed ? edge->end : edge->start;
    return kk_distance3(kk_curve_point(&edge->curve, *t), kk_curve_point(&edge->curve, *t + step)) /
           step;
}

static double rough_length(const kk_brep *brep, kk_coedge coedge) {
    double t = 0;
    const kk_edge *edge = &brep->edges.at[coedge.edge];
    return fabs(speed_at_tail(brep, coedge, &t)) * (edge->end - edge->start);
}

/* The chord over the first `length` of the coedge, which tells tangent ones apart. */
static kk_vec2 departure(const sheet *s, kk_coedge coedge, double length) {
    double t = 0, speed = speed_at_tail(s->brep, coedge, &t);
    const kk_curve *curve = &s->brep->edges.at[coedge.edge].curve;
    return kk_sub2(kk_face_chart(&s->face, kk_curve_point(curve, t + length / speed)),
                   kk_face_chart(&s->face, kk_curve_point(curve, t)));
}

/* Of the coedges that leave where `arrival` ends, the one that turns most to the left. */
static int successor(const sheet *s, const kk_keyed *by_tail, kk_coedge arrival) {
    int vertex = tail_of(s->brep, turned(arrival)), first = 0, end = s->coedges.count;
    while (first < end) {
        int middle = (first + end) / 2;
        if (by_tail[middle].key < vertex) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    while (end < s->coedges.count && by_tail[end].key == vertex) end++;
    if (end - first < 2) return end > first ? by_tail[first].item : -1;
    double length = rough_length(s->brep, turned(arrival)), least = INFINITY;
    for (int i = first; i < end; i++)
        length = kk_min(length, rough_length(s->brep, s->coedges.at[by_tail[i].item]));
    kk_vec2 back = departure(s, turned(arrival), length / 8);
    int best = -1;
    for (int i = first; i < end; i++) {
        kk_vec2 away = departure(s, s->coedges.at[by_tail[i].item], length / 8);
        double clockwise = atan2(kk_cross2(away, back), kk_dot2(away, back));
        if (clockwise <= 0) clockwise += 2 * KK_PI;
        if (clockwise >= least) continue;
        least = clockwise;
        best = by_tail[i].item;
    }
    return best;
}

static bool link_rings(sheet *s) {
    int count = s->coedges.count;
    kk_keyed *by_tail = KK_NEW(s->scratch, kk_keyed, count);
    bool *taken = KK_NEW(s->scratch, bool, count);
    for (int i = 0; i < count; i++) by_tail[i] = (kk_keyed){tail_of(s->brep, s->coedges.at[i]), i};
    kk_sort_keyed(by_tail, count);
    for (int first = 0; first < count; first++) {
        if (taken[first]) continue;
        ring made = {0};
        int at = first;
        do {
            taken[at] = true;
            KK_PUSH(s->pool, made.coedges, s->coedges.at[at]);
            at = successor(s, by_tail, s->coedges.at[at]);
        } while (at >= 0 && !taken[at]);
        if (at != first) return false;
        KK_PUSH(s->scratch, s->rings, made);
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

static bool add_faces(sheet *s) {
    if (!link_rings(s)) return false;
    int *face_of = KK_NEW(s->scratch, int, s->rings.count);
    for (int i = 0; i < s->rings.count && s->rings.count > 1; i++) measure(s, &s->rings.at[i]);
    for (int i = 0; i < s->rings.count; i++) {
        if (s->rings.at[i].area < 0) continue;
        kk_face face = s->face;
        KK_PUSH(s->pool, face.loops, s->rings.at[i].coedges);
        face_of[i] = s->brep->faces.count;
        KK_PUSH(s->pool, s->brep->faces, face);
    }
    for (int i = 0; i < s->rings.count; i++) {
        if (s->rings.at[i].area >= 0) continue;
        int owner = owner_of(s, &s->rings.at[i]);
        if (owner < 0) return false;
        KK_PUSH(s->pool, s->brep->faces.at[face_of[owner]].loops, s->rings.at[i].coedges);
    }
    return true;
}

bool kk_join_faces(kk_pool *pool, const kk_patches *surfaces, const kk_wires *wires,
                   const kk_int_list *origins, kk_brep *brep) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    KK_LIST(kk_keyed) sides = {0};
    for (int edge = 0; edge < origins->count; edge++) {
        const kk_wire *wire = &wires->at[origins->at[edge]];
        for (int i = 0; i < wire->side_count; i++) {
            kk_wire_side side = wire->sides[i];
            KK_PUSH(scratch, sides, (kk_keyed){kk_sheet_of(side), edge * KK_WIRE_SIDES + i});
        }
    }
    kk_sort_keyed(sides.at, sides.count);
    bool closed = true;
    for (int first = 0, end = 0; first < sides.count && closed; first = end) {
        sheet s = {.pool = pool, .scratch = scratch, .brep = brep};
        for (; end < sides.count && sides.at[end].key == sides.at[first].key; end++) {
            int edge = sides.at[end].item / KK_WIRE_SIDES;
            kk_wire_side side =
                wires->at[origins->at[edge]].sides[sides.at[end].item % KK_WIRE_SIDES];
            s.face.surface = surfaces->at[side.surface].surface;
            s.face.number = side.surface;
            s.face.reversed = side.reversed;
            s.face.sector = side.sector;
            KK_PUSH(scratch, s.coedges, (kk_coedge){edge, side.backward});
        }
        closed = add_faces(&s);
    }
    kk_pool_free(scratch);
    return closed;
}
