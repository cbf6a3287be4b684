#include "solid/wire.h"

#include "base/sort.h"
#include "solid/crossing.h"
#include "solid/fan.h"
#include "solid/generator.h"
#include "solid/meet.h"

#include <limits.h>

/* In tolerances: how far a face may reach past its box, and how far a step clears a seam. */
static const double BOX_SLACK = 64, OFF_SEAM = 2.5;

typedef struct {
    kk_pool *pool;
    const kk_material *material;
    const kk_space *space;
    kk_patches reaches; /* per surface, with a box around its faces */
    kk_knives *knives;  /* per surface */
    kk_box_tree tree;
    kk_int_list near;
    kk_crossings cuts;
    kk_spans spans;
    kk_wires wires;
    int curve_count;
} tracer;

/* A curve on the surface `a`, and on the surface `b` or else on a's knife with that number. */
typedef struct {
    int a, b, knife;
    kk_box box;
} source;

bool kk_wire_toggle(kk_wire *wire, kk_wire_side side) {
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

static const kk_surface *surface_of(const tracer *t, int number) {
    return &t->reaches.at[number].surface;
}

static int sector_of(const tracer *t, const kk_fan *fan, int blade) {
    return kk_surface_sector(
        surface_of(t, fan->surface[fan->blade[blade]]),
        kk_step3(fan->point, kk_fan_direction(fan, blade), OFF_SEAM * t->space->tolerance));
}

static void fill_sectors(const tracer *t, const kk_fan *fan, bool *filled) {
    int count = 2 * fan->count, known = 0;
    kk_filling found[2 * KK_FAN_MOST] = {KK_AIR};
    for (int k = 0; k < count; k++) {
        kk_place place = kk_fan_sector(t->space, fan, k);
        place.direction = kk_add3(kk_fan_direction(fan, k), kk_fan_direction(fan, (k + 1) % count));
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
    bool is_groove = wire->crease == KK_SEAM && wire->sides[0].reversed && surface->kind < KK_TORUS;
    return is_groove ? 0 : views;
}

static void describe(const tracer *t, const kk_fan *fan, kk_wire *wire) {
    bool filled[2 * KK_FAN_MOST] = {false};
    kk_vec3 opening = kk_v3(0, 0, 0), outward[KK_WIRE_SIDES] = {0};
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
 * face, to that surface and the first of its knives that it lies on. */
static bool belongs_to(const tracer *t, const kk_fan *fan, const kk_wire *wire, source from) {
    bool has_a = false, has_b = false;
    for (int i = 0; i < wire->side_count; i++) {
        int surface = wire->sides[i].surface;
        if (surface != from.a && (from.b < 0 || surface < from.b)) return false;
        has_a |= surface == from.a;
        has_b |= surface == from.b;
    }
    if (!has_a || from.b >= 0) return has_a && has_b;
    for (int i = 0; i < from.knife; i++) {
        kk_vec3 normal;
        double distance = kk_surface_measure(&t->knives[from.a].at[i], fan->point, &normal);
        if (fabs(distance) <= t->space->tolerance &&
            fabs(kk_dot3(normal, fan->tangent)) <= 4 * t->space->angle)
            return false;
    }
    return wire->is_edge || kk_fan_on_guide(t->space, fan, kk_fan_position(fan, from.a));
}

/* A touch is placed poorly along the curve, so it yields to a cut nearby on the same surface. */
static bool yields(const tracer *t, const kk_span *span, kk_crossing cut, kk_crossing other) {
    kk_vec3 here = kk_curve_point(&span->curve, cut.t);
    kk_vec3 there = kk_curve_point(&span->curve, other.t);
    kk_vec3 between = kk_curve_point(&span->curve, (cut.t + other.t) / 2);
    if (kk_distance3(here, between) + kk_distance3(between, there) <= 4 * t->space->tolerance)
        return true;
    if (!other.surface && span->curve.kind == KK_STRAIGHT) return false; /* only a box ends it */
    return cut.steepness == 0 && cut.surface &&
           fabs(kk_surface_distance(cut.surface, there)) <= t->space->tolerance &&
           fabs(kk_surface_distance(cut.surface, between)) <= t->space->tolerance;
}

static void cut_span(tracer *t, const kk_span *span, source from) {
    kk_crossings *cuts = &t->cuts;
    double end_steepness = span->curve.kind == KK_ROUND ? 1e-9 : 1e-13;
    double tolerance = t->space->tolerance;
    cuts->count = 0;
    KK_PUSH(t->pool, *cuts, (kk_crossing){span->start, end_steepness, NULL});
    KK_PUSH(t->pool, *cuts, (kk_crossing){span->end, end_steepness, NULL});
    kk_box box = kk_box_common(from.box, kk_box_grown(kk_span_box(span), BOX_SLACK * tolerance));
    kk_box_tree_search(t->pool, &t->tree, box, &t->near);
    for (int i = 0; i < t->near.count; i++) {
        int other = t->near.at[i];
        bool is_own = other == from.a || other == from.b;
        if (!is_own) kk_span_cross(t->pool, span, surface_of(t, other), tolerance, cuts);
        for (int k = 0; k < t->knives[other].count; k++) {
            const kk_surface *knife = &t->knives[other].at[k];
            if (is_own ? other != from.a || k != from.knife : knife->kind == KK_PLANE)
                kk_span_cross(t->pool, span, knife, tolerance, cuts);
        }
    }
    kk_work(t->pool->ctx, 40 * (int64_t)t->near.count);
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

/* The surfaces and seams at the fan's point, beyond those that made the curve. */
static int crowding_of(const tracer *t, const kk_fan *fan, source from) {
    int count = fan->count - 2 + (from.b < 0);
    for (int k = 0; k < fan->count && from.b >= 0; k++) {
        const kk_surface *surface = surface_of(t, fan->surface[k]);
        kk_vec3 step = kk_scale3(kk_fan_direction(fan, k), OFF_SEAM * t->space->tolerance);
        count += kk_surface_sector(surface, kk_add3(fan->point, step)) !=
                 kk_surface_sector(surface, kk_sub3(fan->point, step));
    }
    return count;
}

/* Where surfaces bend alike, a third one may stay within the tolerance for much of a piece. It
 * counts only if it does so near both ends too, so that every curve beside it gets the same answer.
 */
static void take_clearest_fan(const tracer *t, const kk_span *piece, source from, kk_fan *fan) {
    static const double parts[] = {KK_OFF_CENTRE, 0.05, 0.95};
    for (int i = 0, least = INT_MAX; i < KK_COUNT(parts) && least > 0; i++) {
        double at = piece->start + parts[i] * (piece->end - piece->start);
        kk_fan here;
        kk_fan_at(t->space, kk_curve_point(&piece->curve, at), kk_curve_tangent(&piece->curve, at),
                  &here);
        int crowding = crowding_of(t, &here, from);
        if (crowding >= least || (i > 0 && crowding < 0)) continue;
        least = crowding;
        *fan = here;
    }
}

/* The first knives cut the seams. An outline that comes close to one, as at an apex, is no second.
 */
static bool is_off_seams(const tracer *t, source from) {
    const kk_surface *surface = surface_of(t, from.a);
    return !surface->profile && from.knife > (surface->kind == KK_TORUS);
}

static void follow(tracer *t, const kk_span *span, source from) {
    cut_span(t, span, from);
    t->curve_count++;
    for (int i = 1; i < t->cuts.count; i++) {
        kk_crossing start = t->cuts.at[i - 1], end = t->cuts.at[i];
        kk_wire wire = {.span = {span->curve, start.t, end.t},
                        .curve = t->curve_count,
                        .steepness = {start.steepness, end.steepness}};
        if (!kk_box_holds(&from.box, kk_span_point(&wire.span, KK_OFF_CENTRE))) continue;
        kk_fan fan;
        take_clearest_fan(t, &wire.span, from, &fan);
        describe(t, &fan, &wire);
        if (wire.crease == KK_SEAM && is_off_seams(t, from)) wire.is_edge = false;
        if (belongs_to(t, &fan, &wire, from)) KK_PUSH(t->pool, t->wires, wire);
    }
}

static void follow_meetings(tracer *t, const kk_surface *partner, source from) {
    t->spans.count = 0;
    kk_surfaces_meet(t->pool, surface_of(t, from.a), partner, from.box, t->space->tolerance,
                     &t->spans);
    for (int i = 0; i < t->spans.count; i++) follow(t, &t->spans.at[i], from);
}

kk_wires kk_wires_of(kk_pool *pool, const kk_material *material, const kk_patches *surfaces) {
    tracer t = {.pool = pool, .material = material, .space = material->space};
    t.knives = KK_NEW(pool, kk_knives, surfaces->count);
    for (int i = 0; i < surfaces->count; i++) {
        kk_patch patch = surfaces->at[i];
        patch.box = kk_box_grown(patch.box, BOX_SLACK * t.space->tolerance);
        KK_PUSH(pool, t.reaches, patch);
        if (!kk_box_is_empty(patch.box)) t.knives[i] = kk_surface_knives(pool, &patch.surface);
    }
    t.tree = kk_patches_tree(pool, &t.reaches);
    kk_int_list partners = {0};
    for (int a = 0; a < surfaces->count; a++) {
        kk_box box = t.reaches.at[a].box;
        if (kk_box_is_empty(box)) continue;
        kk_box_tree_search(pool, &t.tree, box, &partners);
        kk_sort_ints(partners.at, partners.count);
        for (int i = 0; i < partners.count; i++) {
            const kk_patch *partner = &t.reaches.at[partners.at[i]];
            if (partners.at[i] > a)
                follow_meetings(&t, &partner->surface,
                                (source){a, partners.at[i], -1, kk_box_common(box, partner->box)});
        }
        for (int k = 0; k < t.knives[a].count; k++)
            follow_meetings(&t, &t.knives[a].at[k], (source){a, -1, k, box});
    }
    return t.wires;
}
