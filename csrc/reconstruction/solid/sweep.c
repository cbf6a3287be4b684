/* A place is inside a loop if it is behind the nearest leg. At a corner both legs have a say, and
 * at a smooth joint the direction in which the place was moved chooses one. */
#include "solid/sweep.h"

#include "solid/fan.h"

enum { NO_WALL = -1 }; /* for a leg along the axis of a revolution */

struct kk_sweep {
    kk_pool *pool;
    kk_surface frame;
    const kk_circuits *circuits;
    int **walls; /* by circuit and leg: the number of its patch */
    double tolerance;
    kk_box_tree tree; /* of the circuits */
    kk_int_list near;
};

static kk_vec3 frame_vector(const kk_surface *frame, kk_vec2 at) {
    return kk_surface_vector(frame, frame->kind == KK_EXTRUSION ? kk_v3(at.x, at.y, 0)
                                                                : kk_v3(at.x, 0, at.y));
}

static kk_surface turned_line(const kk_surface *frame, const kk_stroke *line, double tolerance) {
    kk_vec2 run = kk_sub2(line->to, line->from), middle = kk_lerp2(line->from, line->to, 0.5);
    if (fabs(run.y) <= tolerance)
        return kk_plane(kk_step3(frame->origin, frame->axis, middle.y), frame->axis);
    if (fabs(run.x) <= tolerance) return kk_cylinder(frame->origin, frame->axis, middle.x);
    kk_vec3 apex = kk_step3(frame->origin, frame->axis, middle.y - middle.x * run.y / run.x);
    return kk_surface_framed(
        (kk_surface){.kind = KK_CONE, .origin = apex, .axis = frame->axis, .slope = run.x / run.y});
}

kk_surface kk_swept_surface(const kk_surface *frame, const kk_profile *profile, double tolerance) {
    const kk_stroke *stroke = &profile->source;
    bool is_turned = frame->kind == KK_REVOLUTION;
    if (stroke->shape == KK_LINE && is_turned) return turned_line(frame, stroke, tolerance);
    if (stroke->shape == KK_LINE)
        return kk_plane(kk_add3(frame->origin, frame_vector(frame, stroke->from)),
                        frame_vector(frame, kk_perp2(kk_sub2(stroke->from, stroke->to))));
    if (stroke->shape == KK_ARC && !is_turned)
        return kk_cylinder(kk_add3(frame->origin, frame_vector(frame, stroke->centre)), frame->axis,
                           stroke->radius);
    kk_surface surface = *frame;
    surface.profile = profile;
    if (stroke->shape != KK_ARC || stroke->centre.x < -tolerance) return surface;
    bool is_ball = stroke->centre.x <= tolerance;
    return kk_surface_framed(
        (kk_surface){.kind = is_ball ? KK_SPHERE : KK_TORUS,
                     .origin = kk_step3(frame->origin, frame->axis, stroke->centre.y),
                     .axis = is_ball ? kk_axis_vector(2) : frame->axis,
                     .radius = stroke->radius,
                     .ring = is_ball ? 0 : stroke->centre.x});
}

/* Tangent surfaces stay within the tolerance of each other for this far from their joint. */
static double joint_reach(const kk_circuit *circuit, double tolerance) {
    return 2 * sqrt(tolerance * kk_rect_diagonal(circuit->rect));
}

kk_sweep *kk_sweep_new(kk_pool *pool, const kk_surface *frame, const kk_circuits *circuits,
                       kk_vec2 heights, double tolerance, kk_patches *patches) {
    int count = circuits->circuits.count;
    kk_sweep *sweep = KK_NEW(pool, kk_sweep, 1);
    kk_box *boxes = KK_NEW(pool, kk_box, count);
    *sweep = (kk_sweep){pool, *frame, circuits, KK_NEW(pool, int *, count), .tolerance = tolerance};
    for (int i = 0; i < count; i++) {
        const kk_circuit *circuit = &circuits->circuits.at[i];
        sweep->walls[i] = kk_ints(pool, circuit->legs.count, NO_WALL);
        boxes[i] = kk_box_grown(kk_box_of_rect(circuit->rect), 4 * tolerance);
        for (int k = 0; k < circuit->legs.count; k++) {
            kk_surface whole = *frame;
            whole.profile = circuit->legs.at[k].profile;
            if (frame->kind == KK_REVOLUTION && whole.profile->rect.high.x <= tolerance) continue;
            sweep->walls[i][k] = patches->count;
            KK_PUSH(pool, *patches,
                    (kk_patch){kk_swept_surface(frame, whole.profile, tolerance),
                               kk_box_grown(kk_surface_box(&whole, heights),
                                            joint_reach(circuit, tolerance))});
        }
    }
    sweep->tree = kk_box_tree_new(pool, boxes, count);
    return sweep;
}

/* One place against one loop. */
typedef struct {
    const kk_sweep *sweep;
    const kk_space *space;
    const int *numbers, *walls;
    const kk_circuit *circuit;
    const kk_place *place;
    kk_vec2 at;
} question;

/* A vector at the place, in the plane of the loops. */
static kk_vec2 flattened(const question *q, kk_vec3 vector) {
    const kk_surface *frame = &q->sweep->frame;
    kk_vec3 x = frame->across, y = kk_cross3(frame->axis, x);
    if (frame->kind == KK_REVOLUTION) {
        x = kk_unit3(kk_flattened(kk_sub3(q->place->point, frame->origin), frame->axis));
        y = frame->axis;
    }
    return kk_v2(kk_dot3(vector, x), kk_dot3(vector, y));
}

/* The place of the leg's surface among those that pass through the point, or -1. */
static int position_of(const question *q, int leg) {
    for (int i = 0; i < q->place->count && q->walls[leg] != NO_WALL; i++)
        if (q->place->through[i] == q->numbers[q->walls[leg]]) return i;
    return -1;
}

static bool is_behind(const question *q, int number) {
    kk_leg leg = q->circuit->legs.at[number];
    kk_foot foot = kk_profile_foot(leg.profile, q->at);
    int position = position_of(q, number);
    if (position < 0 || fabs(foot.distance) > 4 * q->sweep->tolerance)
        return (foot.distance < 0) != leg.is_backward;
    const kk_surface *surface = &q->space->surfaces.at[q->place->through[position]].surface;
    bool agrees =
        kk_dot2(flattened(q, kk_surface_normal(surface, q->place->point)), foot.normal) > 0;
    return ((q->place->above >> position & 1) != agrees) != leg.is_backward;
}

/* A cusp is convex if the legs have the material between them. */
static bool is_convex(kk_leg before, kk_leg after) {
    kk_vec2 in = kk_unit2(kk_leg_end(before, 1).slope), out = kk_unit2(kk_leg_end(after, 0).slope);
    if (fabs(kk_cross2(in, out)) > KK_SMOOTH_ANGLE) return kk_cross2(in, out) > 0;
    double bend_in = before.profile->end_curvature[!before.is_backward];
    double bend_out = after.profile->end_curvature[after.is_backward];
    return (before.is_backward ? -bend_in : bend_in) + (after.is_backward ? -bend_out : bend_out) <
           0;
}

static bool is_behind_joint(const question *q, int before, int after, bool is_past) {
    const kk_leg *legs = q->circuit->legs.at;
    kk_station in = kk_leg_end(legs[before], 1), out = kk_leg_end(legs[after], 0);
    kk_vec2 onward = kk_unit2(in.slope), offset = kk_sub2(q->at, out.point);
    bool is_on = position_of(q, before) >= 0 && position_of(q, after) >= 0;
    if (kk_distance2(onward, kk_unit2(out.slope)) < KK_SMOOTH_ANGLE) {
        kk_vec2 side = is_on ? flattened(q, q->place->direction) : offset;
        return is_behind(q, kk_dot2(side, onward) > 0 ? after : before);
    }
    bool convex = is_convex(legs[before], legs[after]);
    bool is_cusp =
        kk_distance2(onward, kk_unit2(out.slope)) > 2 - KK_SMOOTH_ANGLE * KK_SMOOTH_ANGLE;
    /* The legs of a cusp have a sliver between them on its far side too. */
    if (is_on ? is_cusp && kk_dot2(flattened(q, q->place->direction), onward) > 0 : is_past)
        return !convex;
    return convex ? is_behind(q, before) && is_behind(q, after)
                  : is_behind(q, before) || is_behind(q, after);
}

static bool is_inside(const question *q) {
    int count = q->circuit->legs.count, nearest = -1;
    double least = INFINITY, tolerance = q->sweep->tolerance;
    kk_foot foot = {0};
    for (int i = 0; i < count; i++) {
        const kk_profile *profile = q->circuit->legs.at[i].profile;
        if (q->walls[i] == NO_WALL || kk_rect_distance(profile->rect, q->at) >= least) continue;
        kk_foot here = kk_profile_foot(profile, q->at);
        double gap = kk_distance2(q->at, kk_profile_at(profile, here.t).point);
        if (gap >= least) continue;
        least = gap;
        nearest = i;
        foot = here;
    }
    kk_work(q->sweep->pool->ctx, 200 + 3 * (int64_t)count);
    if (nearest < 0) return false;
    kk_leg leg = q->circuit->legs.at[nearest];
    int end = kk_distance2(q->at, kk_leg_end(leg, 1).point) <
              kk_distance2(q->at, kk_leg_end(leg, 0).point);
    int other = (nearest + (end ? 1 : count - 1)) % count;
    bool is_past = foot.beyond > 0 && least > 4 * tolerance;
    bool is_at_joint =
        position_of(q, nearest) >= 0 && position_of(q, other) >= 0 &&
        kk_distance2(q->at, kk_leg_end(leg, end).point) < joint_reach(q->circuit, tolerance);
    if (other == nearest || q->walls[other] == NO_WALL || !(is_past || is_at_joint))
        return is_behind(q, nearest);
    return is_behind_joint(q, end ? nearest : other, end ? other : nearest, is_past);
}

bool kk_sweep_holds(kk_sweep *sweep, const kk_space *space, const int *numbers,
                    const kk_place *place) {
    question q = {sweep, space, numbers, .place = place,
                  .at = kk_surface_flatten(&sweep->frame, place->point)};
    kk_box_tree_search(sweep->pool, &sweep->tree, kk_box_around(kk_v3(q.at.x, q.at.y, 0), 0),
                       &sweep->near);
    bool inside = false;
    for (int i = 0; i < sweep->near.count; i++) {
        q.circuit = &sweep->circuits->circuits.at[sweep->near.at[i]];
        q.walls = sweep->walls[sweep->near.at[i]];
        inside ^= is_inside(&q);
    }
    return inside;
}
