#include "solid/wire.h"

#include "solid/crossing.h"
#include "solid/fan.h"
#include "solid/meet.h"

typedef struct {
    kk_pool *pool;
    const kk_material *material;
    const kk_space *space;
    kk_box *reach;    /* per surface: around its faces, or around those that it is a centre of */
    kk_int_list used; /* the surfaces with a reach */
    kk_crossings cuts;
    kk_wires wires;
    int curve_count;
} tracer;

static const kk_surface *surface_of(const tracer *t, int number) {
    return &t->space->surfaces.at[number].surface;
}

static bool has_faces(const tracer *t, int number) {
    return t->material->extents[number].low.x <= t->material->extents[number].high.x;
}

static void find_reaches(tracer *t) {
    int count = t->space->surfaces.count;
    t->reach = KK_COPY(t->pool, kk_box, t->material->extents, count);
    for (int i = 0; i < t->space->first_plane[0]; i++) {
        int planes[5], plane_count = kk_space_centre_planes(t->space, surface_of(t, i), planes);
        for (int k = 0; k < plane_count; k++)
            t->reach[planes[k]] = kk_box_union(t->reach[planes[k]], t->reach[i]);
    }
    for (int i = 0; i < count; i++) {
        if (t->reach[i].low.x > t->reach[i].high.x) continue;
        t->reach[i] = kk_box_grown(t->reach[i], 64 * t->space->tolerance);
        KK_PUSH(t->pool, t->used, i);
    }
}

static bool is_centre_of(const tracer *t, int plane, int curved) {
    int planes[5], count = kk_space_centre_planes(t->space, surface_of(t, curved), planes);
    for (int k = 0; k < count; k++)
        if (planes[k] == plane) return true;
    return false;
}

/* The axis of the seam plane that gives bit `bit` of a sector, or -1. */
static int seam_axis(const kk_surface *surface, int bit) {
    if (surface->kind == KK_PLANE) return -1;
    return bit == 0 ? kk_seam_axis(surface) : surface->kind == KK_TORUS ? surface->axis : -1;
}

static int sector_of(const tracer *t, const kk_fan *fan, int blade) {
    const kk_surface *surface = surface_of(t, fan->surface[fan->blade[blade]]);
    int sector = 0;
    for (int bit = 0; bit < 2; bit++) {
        int axis = seam_axis(surface, bit);
        if (axis < 0) continue;
        int plane = kk_space_plane(t->space, axis, surface->origin.at[axis]);
        double side = kk_fan_position(fan, plane) >= 0
                          ? kk_fan_direction(fan, blade).at[axis]
                          : fan->point.at[axis] - surface->origin.at[axis];
        sector |= (side > 0) << bit;
    }
    return sector;
}

static void fill_sectors(const tracer *t, const kk_fan *fan, bool *filled) {
    int count = 2 * fan->count, known = 0;
    kk_filling found[2 * KK_FAN_MOST] = {KK_AIR};
    for (int k = 0; k < count; k++) {
        kk_place place = kk_fan_sector(t->space, fan, k);
        found[k] = t->material->at(t->material->data, &place);
        if (found[k] != KK_UNKNOWN) known = k;
    }
    for (int step = 0; step < count; step++) {
        int k = (known + step) % count;
        filled[k] = found[k] == KK_UNKNOWN && step ? filled[(k + count - 1) % count]
                                                   : found[k] == KK_FILLED;
    }
}

/* Only a ridge can hide something, and only where a face turns away from the eye or is edge-on. */
static unsigned horizon_of(const tracer *t, const kk_wire *wire, const kk_vec3 *outward) {
    if (wire->side_count != 2) return ~0U;
    unsigned views = wire->outline;
    for (int axis = 0; axis < 3 && wire->crease == KK_SHARP; axis++)
        if (outward[0].at[axis] * outward[1].at[axis] < 0) views |= 1U << axis;
    const kk_surface *surface = surface_of(t, wire->sides[0].surface);
    bool is_groove =
        wire->crease == KK_SEAM && wire->sides[0].reversed && surface->kind != KK_TORUS;
    return is_groove ? 0 : views;
}

static void describe(const tracer *t, const kk_fan *fan, kk_wire *wire) {
    bool filled[2 * KK_FAN_MOST] = {false};
    kk_vec3 opening = kk_v3(0, 0, 0), outward[KK_WIRE_SIDES];
    fill_sectors(t, fan, filled);
    for (int k = 0, count = 2 * fan->count; k < count && wire->side_count < KK_WIRE_SIDES; k++) {
        if (filled[k] == filled[(k + count - 1) % count]) continue;
        kk_vec3 normal = fan->normal[fan->blade[k]];
        bool reversed = (kk_dot3(normal, kk_fan_onward(fan, k)) > 0) == filled[k];
        outward[wire->side_count] = kk_scale3(normal, reversed ? -1 : 1);
        wire->sides[wire->side_count++] =
            (kk_wire_side){fan->surface[fan->blade[k]], sector_of(t, fan, k), reversed, filled[k]};
        wire->outline |= kk_fan_outline(t->space, fan, k);
        opening = kk_add3(opening, kk_fan_direction(fan, k));
    }
    const kk_wire_side *sides = wire->sides;
    wire->crease = wire->side_count != 2 || kk_length3(opening) > KK_SMOOTH_ANGLE ? KK_SHARP
                   : sides[0].surface == sides[1].surface                         ? KK_SEAM
                                                                                  : KK_SMOOTH;
    wire->is_edge = wire->crease != KK_SEAM || sides[0].sector != sides[1].sector;
    wire->horizon = horizon_of(t, wire, outward);
}

/* Many pairs of surfaces may meet on one curve. It belongs to its two lowest faces; or, within one
 * face, to that surface and its lowest centre plane. */
static bool belongs_to(const tracer *t, const kk_fan *fan, const kk_wire *wire, int a, int b) {
    bool has_a = false, has_b = false, has_other = false;
    for (int i = 0; i < wire->side_count; i++) {
        int surface = wire->sides[i].surface;
        if (surface != a && surface < b) return false;
        has_a |= surface == a;
        has_b |= surface == b;
        has_other |= surface > b;
    }
    if (!has_a || has_b || has_other) return has_a && has_b;
    for (int i = 0; i < fan->count; i++)
        if (fan->surface[i] < b && is_centre_of(t, fan->surface[i], a)) return false;
    return is_centre_of(t, b, a) && kk_fan_position(fan, b) >= 0;
}

/* A touch is placed poorly along the curve, so it yields to a cut nearby on the same surface. */
static bool yields(const tracer *t, const kk_span *span, kk_crossing cut, kk_crossing other) {
    kk_vec3 here = kk_curve_point(&span->curve, cut.t);
    kk_vec3 there = kk_curve_point(&span->curve, other.t);
    kk_vec3 between = kk_curve_point(&span->curve, (cut.t + other.t) / 2);
    if (kk_distance3(here, between) + kk_distance3(between, there) <= 4 * t->space->tolerance)
        return true;
    return cut.steepness == 0 && cut.surface &&
           fabs(kk_surface_distance(cut.surface, there)) <= t->space->tolerance &&
           fabs(kk_surface_distance(cut.surface, between)) <= t->space->tolerance;
}

static void cut_span(tracer *t, const kk_span *span, kk_box box, int a, int b) {
    kk_crossings *cuts = &t->cuts;
    double end_steepness = span->curve.kind == KK_ROUND ? 1e-9 : 1e-13;
    cuts->count = 0;
    KK_PUSH(t->pool, *cuts, (kk_crossing){span->start, end_steepness, NULL});
    KK_PUSH(t->pool, *cuts, (kk_crossing){span->end, end_steepness, NULL});
    box = kk_box_common(box, kk_box_grown(kk_span_box(span), 64 * t->space->tolerance));
    for (int i = 0; i < t->used.count; i++) {
        int other = t->used.at[i];
        if (other != a && other != b && kk_boxes_meet(&box, &t->reach[other]))
            kk_span_cross(t->pool, span, surface_of(t, other), t->space->tolerance, cuts);
    }
    kk_work(t->pool->ctx, 10 * (int64_t)t->used.count);
    kk_crossings_sort(cuts);
    int kept = 1;
    for (int i = 1; i < cuts->count; i++) {
        kk_crossing *last = &cuts->at[kept - 1], next = cuts->at[i];
        bool is_steeper = next.steepness > last->steepness;
        if (!yields(t, span, is_steeper ? *last : next, is_steeper ? next : *last)) {
            cuts->at[kept++] = next;
        } else if (is_steeper) {
            *last = next;
        }
    }
    cuts->count = kept;
}

static void follow(tracer *t, const kk_span *span, kk_box box, int a, int b) {
    cut_span(t, span, box, a, b);
    t->curve_count++;
    for (int i = 1; i < t->cuts.count; i++) {
        kk_crossing from = t->cuts.at[i - 1], to = t->cuts.at[i];
        double inside = from.t + KK_OFF_CENTRE * (to.t - from.t);
        kk_vec3 point = kk_curve_point(&span->curve, inside);
        if (!kk_box_holds(&box, point)) continue;
        kk_fan fan;
        kk_fan_at(t->space, point, kk_curve_tangent(&span->curve, inside), &fan);
        kk_wire wire = {.span = {span->curve, from.t, to.t},
                        .curve = t->curve_count,
                        .steepness = {from.steepness, to.steepness}};
        describe(t, &fan, &wire);
        if (belongs_to(t, &fan, &wire, a, b)) KK_PUSH(t->pool, t->wires, wire);
    }
}

kk_wires kk_wires_of(kk_pool *pool, const kk_material *material) {
    tracer t = {.pool = pool, .material = material, .space = material->space};
    kk_spans spans = {0};
    find_reaches(&t);
    for (int i = 0; i < t.used.count; i++) {
        for (int k = i + 1; k < t.used.count && has_faces(&t, t.used.at[i]); k++) {
            int a = t.used.at[i], b = t.used.at[k];
            if (!kk_boxes_meet(&t.reach[a], &t.reach[b])) continue;
            if (!has_faces(&t, b) && !is_centre_of(&t, b, a)) continue;
            kk_box box = kk_box_common(t.reach[a], t.reach[b]);
            spans.count = 0;
            kk_surfaces_meet(pool, surface_of(&t, a), surface_of(&t, b), box, t.space->tolerance,
                             &spans);
            for (int s = 0; s < spans.count; s++) follow(&t, &spans.at[s], box, a, b);
        }
    }
    return t.wires;
}
