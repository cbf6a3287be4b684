/* Every edge runs forward on one sheet and backward on another. So where a sheet lacks an edge that
 * leaves a vertex, another lacks one that arrives, and a stitch between the two serves both. It
 * runs to a vertex where either is loose the other way, so each stitch leaves fewer loose ends.
 *
 * A stitch follows edges that lie on both sheets, by Dijkstra's method, and toggles their faces:
 * that drops an edge which should not be there, or hands it to the sheet that lacks it. Or it is a
 * new edge. The shortest goes first, since the slivers that can be misjudged are small. */
#include "solid/stitch.h"

#include "solid/fan.h"

enum { PIECES = 16, SETTLINGS = 6, SAMPLES = 4 };
/* Surfaces that meet at a smaller sine place their common curve poorly. */
static const double SHALLOW = 0.02;
static const double EDGE_ON = 1e-3; /* the sine between a view and a face that shows as a line */
/* The cost of a unit length: of a new edge, and of an old one by the faces that it loses. */
static const double NEW_EDGE = 1.4, OLD_EDGE[] = {2, 1.2, 1};

typedef struct {
    kk_wire_side sides[2]; /* the one that it runs forward on, and the other */
    const kk_surface *surfaces[2];
    int from, to;
    double cost, gap;
    kk_int_list path; /* the ends by which it enters old wires; none for a new edge */
} stitch;

typedef struct {
    kk_ends *ends;
    kk_pool *pool;
    kk_int_list *around; /* by vertex: the ends of edges there */
    stitch best;
} tailor;

/* From the surface, or from its sector if the point is beyond a seam that lies in a plane. */
static double sheet_gap(const kk_surface *surface, int sector, kk_vec3 point) {
    double gap = fabs(kk_surface_distance(surface, point));
    if (!kk_class_of(surface)->is_turned) return gap;
    kk_vec3 local = kk_surface_local(surface, point);
    gap = kk_max(gap, sector & 1 ? -local.x : local.x);
    return surface->kind == KK_TORUS ? kk_max(gap, sector & 2 ? -local.z : local.z) : gap;
}

static double gap_at(const stitch *s, kk_vec3 point) {
    return kk_max(sheet_gap(s->surfaces[0], s->sides[0].sector, point),
                  sheet_gap(s->surfaces[1], s->sides[1].sector, point));
}

/* The length of the span, made dearer the further it strays from the two sheets. */
static double cost_of(const tailor *t, const stitch *s, const kk_span *span, double *gap) {
    double length = 0;
    kk_vec3 last = kk_span_point(span, 0);
    *gap = gap_at(s, last);
    for (int i = 1; i <= SAMPLES; i++) {
        kk_vec3 point = kk_span_point(span, (double)i / SAMPLES);
        length += kk_distance3(last, point);
        *gap = kk_max(*gap, gap_at(s, last = point));
    }
    kk_work(t->pool->ctx, 100 * SAMPLES);
    return *gap <= t->ends->widest ? length * (1 + *gap / t->ends->tolerance) : INFINITY;
}

static bool is_goal(const tailor *t, const stitch *s, int vertex) {
    for (int i = 0; i < t->ends->loose.count; i++) {
        kk_loose_end end = t->ends->loose.at[i];
        if (end.group == vertex && kk_side_key(end.side) == kk_side_key(s->sides[end.excess > 0]))
            return true;
    }
    return false;
}

/* Gives the wire both faces, for a stitch that enters it by that end. */
static bool toggle_sides(const stitch *s, kk_wire *wire, int end) {
    for (int i = 0; i < 2; i++) {
        kk_wire_side side = s->sides[i];
        side.backward = i != end % 2;
        if (!kk_wire_toggle(wire, side)) return false;
    }
    return true;
}

typedef struct {
    int vertex, end, before; /* the end by which the last wire was entered, and the stop there */
    double cost, gap;
} stop;

typedef KK_LIST(stop) stops;

static void leave_stop(tailor *t, const stitch *s, stops *all, int number) {
    stop here = all->at[number];
    for (int i = 0; i < t->around[here.vertex].count; i++) {
        int end = t->around[here.vertex].at[i];
        kk_wire wire = t->ends->wires->at[end / 2];
        int before = wire.side_count;
        if (!toggle_sides(s, &wire, end)) continue;
        stop next = {t->ends->group[end ^ 1], end, number, 0, 0};
        next.cost = here.cost + OLD_EDGE[(before + 2 - wire.side_count) / 2] *
                                    cost_of(t, s, &wire.span, &next.gap);
        next.gap = kk_max(next.gap, here.gap);
        if (next.cost < t->best.cost) KK_PUSH(t->pool, *all, next);
    }
}

static void try_old_edges(tailor *t, stitch s) {
    stops all = {0};
    kk_map reached = {0};
    KK_PUSH(t->pool, all, (stop){s.from, -1, -1, 0, 0});
    for (int done = 0; done < all.count; done++) {
        int nearest = done;
        for (int i = done + 1; i < all.count; i++)
            if (all.at[i].cost < all.at[nearest].cost) nearest = i;
        kk_work(t->pool->ctx, all.count);
        stop here = all.at[nearest];
        all.at[nearest] = all.at[done];
        all.at[done] = here;
        if (kk_map_get(&reached, (uint64_t)here.vertex) >= 0) continue;
        kk_map_put(t->pool, &reached, (uint64_t)here.vertex, 0);
        if (is_goal(t, &s, here.vertex)) {
            s.cost = here.cost;
            s.gap = here.gap;
            for (; here.before >= 0; here = all.at[here.before]) KK_PUSH(t->pool, s.path, here.end);
            t->best = s;
            return;
        }
        leave_stop(t, &s, &all, done);
    }
}

/* Onto the first surface, and towards the second as far as the angle between them allows. */
static kk_vec3 settled(const kk_surface on[2], kk_vec3 point, double *least_sine) {
    for (int round = 0; round < SETTLINGS; round++) {
        kk_vec3 normal;
        double gap = kk_surface_measure(&on[1], point, &normal);
        kk_vec3 aside = kk_flattened(normal, kk_surface_normal(&on[0], point));
        double square = kk_dot3(aside, aside);
        if (round > 0) point = kk_step3(point, aside, -gap / (square + SHALLOW * SHALLOW / 4));
        point = kk_surface_nearest(&on[0], point);
        *least_sine = kk_min(*least_sine, sqrt(square));
    }
    return point;
}

/* Two sectors of one surface meet on a seam, which lies in a plane of its frame. */
static kk_surface second_surface(const stitch *s) {
    const kk_surface *first = s->surfaces[0];
    int change = s->sides[0].sector ^ s->sides[1].sector;
    if (first != s->surfaces[1] || !(change & 1 || (change && first->kind == KK_TORUS)))
        return *s->surfaces[1];
    return kk_plane(first->origin, change & 1 ? first->across : first->axis);
}

/* The chord of a half circle does not tell which way round it goes. The sectors do. */
static kk_vec3 towards_sectors(const stitch *s) {
    kk_vec3 sum = kk_v3(0, 0, 0);
    for (int i = 0; i < 2; i++) {
        const kk_surface *surface = s->surfaces[i];
        int sector = s->sides[i].sector;
        if (kk_class_of(surface)->is_turned)
            sum = kk_step3(sum, surface->across, sector & 1 ? 1 : -1);
        if (surface->kind == KK_TORUS) sum = kk_step3(sum, surface->axis, sector & 2 ? 1 : -1);
    }
    return sum;
}

/* A line if that lies on both sheets, and else a curve found by halving. */
static kk_span new_edge(const tailor *t, kk_pool *pool, const stitch *s) {
    kk_vec3 from = t->ends->point[s->from], to = t->ends->point[s->to], way = kk_sub3(to, from);
    kk_span line = {
        {.kind = KK_STRAIGHT, .origin = from, .major = kk_unit3(way)}, 0, kk_length3(way)};
    kk_vec3 middle = kk_span_point(&line, 0.5);
    if (gap_at(s, middle) <= t->ends->tolerance / KK_VERTEX_SLACK) return line;
    if (gap_at(s, middle) > line.end / 4)
        middle = kk_step3(middle, kk_unit3(kk_flattened(towards_sectors(s), line.curve.major)),
                          line.end / 4);
    kk_vec3 *points = KK_NEW(pool, kk_vec3, PIECES + 1);
    kk_surface on[] = {*s->surfaces[0], second_surface(s)};
    double sine = 1;
    points[0] = from;
    points[PIECES] = to;
    points[PIECES / 2] = settled(on, middle, &sine);
    for (int step = PIECES / 4; step > 0; step /= 2)
        for (int i = step; i < PIECES; i += 2 * step)
            points[i] = settled(on, kk_lerp3(points[i - step], points[i + step], 0.5), &sine);
    kk_curve curve = {.kind = KK_TRACED,
                      .points = points,
                      .point_count = PIECES + 1,
                      .is_loose = sine < SHALLOW,
                      .on = {on[0], on[1]}};
    if (kk_dot3(kk_curve_tangent(&curve, PIECES / 2.0), way) < 0) {
        curve.on[0] = on[1];
        curve.on[1] = on[0];
    }
    kk_work(pool->ctx, 500 * PIECES);
    return (kk_span){curve, 0, PIECES};
}

/* Halving between two separate curves of the sheets ends in one long piece that leaps across. */
static bool leaps(const kk_curve *curve) {
    double longest = 0, length = 0;
    for (int i = 1; i < curve->point_count; i++) {
        double piece = kk_distance3(curve->points[i - 1], curve->points[i]);
        longest = kk_max(longest, piece);
        length += piece;
    }
    return longest > length / 4;
}

static void try_new_edges(tailor *t, stitch s) {
    for (int i = 0; i < t->ends->loose.count; i++) {
        kk_loose_end goal = t->ends->loose.at[i];
        s.to = goal.group;
        if (kk_side_key(goal.side) != kk_side_key(s.sides[goal.excess > 0]) ||
            NEW_EDGE * kk_distance3(t->ends->point[s.from], t->ends->point[s.to]) >= t->best.cost)
            continue;
        kk_span span = new_edge(t, t->pool, &s);
        if (leaps(&span.curve)) continue;
        s.cost = NEW_EDGE * cost_of(t, &s, &span, &s.gap);
        if (s.cost < t->best.cost) t->best = s;
    }
}

static void settle_crease(const kk_ends *ends, kk_wire *wire) {
    wire->is_edge = wire->side_count > 0;
    wire->crease = KK_SHARP;
    wire->horizon = wire->is_edge ? ~0U : 0;
    if (wire->side_count != 2) return;
    kk_vec3 point = kk_span_point(&wire->span, 0.5), outward[2];
    for (int i = 0; i < 2; i++) {
        const kk_surface *surface = &ends->surfaces->at[wire->sides[i].surface].surface;
        outward[i] = kk_scale3(kk_surface_normal(surface, point), wire->sides[i].reversed ? -1 : 1);
    }
    for (int axis = 0; axis < 3; axis++)
        if (kk_min(fabs(outward[0].at[axis]), fabs(outward[1].at[axis])) <= EDGE_ON)
            wire->outline |= 1U << axis;
    if (kk_distance3(outward[0], outward[1]) <= KK_SMOOTH_ANGLE)
        wire->crease = wire->sides[0].surface == wire->sides[1].surface ? KK_SEAM : KK_SMOOTH;
}

/* A new edge stops at a vertex of its sheet that is in the way, or it would cross the edges there.
 */
static void stop_short(const kk_ends *ends, stitch *s) {
    const double nearly = 1.001; /* the way by that vertex, over the straight one */
    kk_vec3 from = ends->point[s->from];
    for (int i = 0; i < 2 * ends->wires->count; i++) {
        const kk_wire *wire = &ends->wires->at[i / 2];
        kk_vec3 to = ends->point[s->to], at = ends->point[ends->group[i]];
        double first = kk_distance3(from, at), rest = kk_distance3(at, to);
        if (!wire->is_edge || kk_min(first, rest) <= ends->tolerance ||
            first + rest > nearly * kk_distance3(from, to) ||
            kk_max(first, rest) >= kk_distance3(from, to) || gap_at(s, at) > ends->tolerance)
            continue;
        s->to = ends->group[i];
    }
}

/* Returns its first end. */
static int add_wire(kk_ends *ends, kk_wire wire, int from, int to) {
    int first = 2 * ends->wires->count;
    wire.curve = -ends->wires->count;
    KK_PUSH(ends->wire_pool, *ends->wires, wire);
    ends->point = kk_resize(ends->pool, ends->point, (size_t)first + 2, sizeof(kk_vec3));
    ends->group = kk_resize(ends->pool, ends->group, (size_t)first + 2, sizeof(int));
    for (int end = 0; end < 2; end++) {
        ends->group[first + end] = end ? to : from;
        ends->point[first + end] = kk_span_point(&wire.span, end);
    }
    return first;
}

static void add_wires(const tailor *t, stitch *s) {
    for (int goal = s->to; s->from != goal; s->from = s->to) {
        s->to = goal;
        stop_short(t->ends, s);
        kk_wire wire = {.span = new_edge(t, t->ends->wire_pool, s)};
        KK_PUSH(t->pool, s->path, add_wire(t->ends, wire, s->from, s->to));
    }
}

static void sew(tailor *t) {
    stitch *s = &t->best;
    if (s->path.count == 0) add_wires(t, s);
    for (int i = 0; i < s->path.count; i++) {
        kk_wire *wire = &t->ends->wires->at[s->path.at[i] / 2];
        kk_wire old = *wire;
        toggle_sides(s, wire, s->path.at[i]);
        settle_crease(t->ends, wire);
        if (wire->is_edge) {
            t->ends->gap = kk_max(t->ends->gap, s->gap);
        } else if (old.crease ==
                   KK_SMOOTH) { /* a face runs on across it, and may be edge-on there */
            *wire = old;
            wire->is_edge = false;
        }
    }
}

/* The parameter at which an edge of the end's sheet passes through it, or NaN. */
static double passing_at(const kk_ends *ends, const kk_wire *wire, kk_loose_end end) {
    int side = 0;
    while (side < wire->side_count && kk_side_key(wire->sides[side]) != kk_side_key(end.side))
        side++;
    if (!wire->is_edge || side == wire->side_count) return NAN;
    kk_vec3 point = ends->point[end.group];
    double t = kk_span_locate(&wire->span, point);
    kk_work(ends->pool->ctx, 200);
    bool is_inside = t > wire->span.start && t < wire->span.end &&
                     kk_distance3(point, kk_span_point(&wire->span, 0)) > ends->tolerance &&
                     kk_distance3(point, kk_span_point(&wire->span, 1)) > ends->tolerance;
    return is_inside && kk_distance3(point, kk_curve_point(&wire->span.curve, t)) <=
                            ends->tolerance / KK_VERTEX_SLACK
               ? t
               : NAN;
}

void kk_cut_at_loose_ends(kk_ends *ends) {
    for (int k = 0; k < ends->loose.count; k++) {
        kk_loose_end end = ends->loose.at[k];
        for (int i = 0; i < ends->wires->count; i++) {
            kk_wire *wire = &ends->wires->at[i];
            int from = ends->group[2 * i], to = ends->group[2 * i + 1];
            double t = end.group == from || end.group == to ? NAN : passing_at(ends, wire, end);
            if (isnan(t)) continue;
            kk_wire head = *wire, tail = *wire;
            head.span.end = tail.span.start = t;
            head.steepness[1] = tail.steepness[0] = 0;
            wire->is_edge = false; /* its ends may stand for their vertices, so they stay */
            wire->side_count = 0;
            add_wire(ends, head, from, end.group);
            add_wire(ends, tail, end.group, to);
        }
        kk_work(ends->pool->ctx, ends->wires->count);
    }
}

bool kk_stitch(kk_ends *ends) {
    if (ends->loose.count == 0) return false;
    tailor t = {ends, kk_scratch(ends->pool->ctx), .best.cost = INFINITY};
    t.around = KK_NEW(t.pool, kk_int_list, 2 * ends->wires->count);
    for (int i = 0; i < 2 * ends->wires->count; i++)
        if (ends->wires->at[i / 2].is_edge) KK_PUSH(t.pool, t.around[ends->group[i]], i);
    for (int i = 0; i < ends->loose.count; i++) {
        kk_loose_end leaving = ends->loose.at[i];
        for (int k = 0; k < ends->loose.count && leaving.excess > 0; k++) {
            kk_loose_end arriving = ends->loose.at[k];
            if (arriving.group != leaving.group || arriving.excess > 0) continue;
            stitch s = {.sides = {leaving.side, arriving.side},
                        .surfaces = {&ends->surfaces->at[leaving.side.surface].surface,
                                     &ends->surfaces->at[arriving.side.surface].surface},
                        .from = leaving.group};
            try_old_edges(&t, s);
            try_new_edges(&t, s);
        }
        kk_work(t.pool->ctx, 2 * (int64_t)ends->loose.count);
    }
    bool is_found = t.best.cost < INFINITY;
    if (is_found) sew(&t);
    kk_pool_free(t.pool);
    return is_found;
}
