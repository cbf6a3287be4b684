/* A spline is kept in Hermite form, cut into pieces so short that Newton's method finds the nearest
 * point from the nearest chord. */
#include "solid/profile.h"

#include "base/sort.h"
#include "stroke/spline.h"

enum { STRETCH = 8, NEWTON_STEPS = 8, HALVINGS = 50 };
static const double MOST_TURN = 0.15; /* radians in one piece */
/* A turning point within this share of a piece from a station takes that station's place. */
static const double CROWDED = 1e-3;
/* The share of an open profile's length over which its curvature at an end is taken. */
static const double END_SHARE = 0.05;

static int piece_at(const kk_profile *profile, double t) {
    return t > 0 ? (int)kk_min(t, kk_profile_end(profile) - 1) : 0;
}

static kk_station on_ellipse(const kk_stroke *ellipse, double u) {
    double rate = 1 / ellipse->radius, c = cos(u * rate), s = sin(u * rate);
    kk_vec2 offset = kk_step2(kk_scale2(ellipse->major, c), ellipse->minor, s);
    return (kk_station){u, kk_add2(ellipse->centre, offset),
                        kk_step2(kk_scale2(ellipse->major, -s * rate), ellipse->minor, c * rate),
                        kk_scale2(offset, -rate * rate)};
}

kk_station kk_profile_at(const kk_profile *profile, double t) {
    int i = piece_at(profile, t);
    const kk_station *a = &profile->stations.at[i], *b = a + 1;
    double h = b->u - a->u, s = t - i, x = s * h;
    if (kk_stroke_is_round(&profile->source)) return on_ellipse(&profile->source, a->u + x);
    kk_vec2 mean = kk_scale2(kk_sub2(b->point, a->point), 1 / h);
    kk_vec2 cubic = kk_step2(kk_add2(a->slope, b->slope), mean, -2);
    kk_vec2 square = kk_sub2(kk_sub2(mean, a->slope), cubic);
    return (kk_station){a->u + x,
                        kk_step2(a->point, kk_step2(a->slope, kk_step2(square, cubic, s), s), x),
                        kk_step2(a->slope, kk_step2(square, cubic, 1.5 * s), 2 * s),
                        kk_scale2(kk_step2(square, cubic, 3 * s), 2 / h)};
}

double kk_profile_parameter(const kk_profile *profile, double u) {
    const kk_station *at = profile->stations.at;
    int low = 0, high = kk_profile_end(profile);
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(at[middle].u <= u ? &low : &high) = middle;
    }
    return low + (u - at[low].u) / (at[high].u - at[low].u);
}

void kk_profile_turns(kk_pool *pool, const kk_profile *profile, kk_vec2 direction,
                      kk_real_list *turns) {
    const double flat = 1e-9 * kk_length2(direction); /* a slope that is only rounding */
    for (int i = 0; i < kk_profile_end(profile); i++) {
        double before = kk_dot2(profile->stations.at[i].slope, direction);
        double after = kk_dot2(profile->stations.at[i + 1].slope, direction), low = i, high = i + 1;
        if (fabs(after) <= flat) continue;
        if (fabs(before) <= flat && (i > 0 || profile->is_closed)) KK_PUSH(pool, *turns, i);
        if (fabs(before) <= flat || before * after > 0) continue;
        for (int round = 0; round < HALVINGS; round++) {
            double t = (low + high) / 2;
            *(kk_dot2(kk_profile_at(profile, t).slope, direction) * before > 0 ? &low : &high) = t;
        }
        KK_PUSH(pool, *turns, low);
    }
    kk_work(pool->ctx, 5 * (int64_t)profile->stations.count);
}

/* Of the parabola through three points, at the first. */
static kk_vec2 end_tangent(kk_vec2 a, kk_vec2 b, kk_vec2 c) {
    double near = kk_distance2(a, b), far = kk_distance2(b, c);
    return kk_unit2(
        kk_lerp2(kk_unit2(kk_sub2(b, a)), kk_unit2(kk_sub2(c, b)), -near / (near + far)));
}

/* The profile with a station at each point of a spline, or at the ends of an ellipse. */
static kk_profile rough_profile(kk_pool *pool, const kk_stroke *stroke) {
    kk_profile rough = {.source = *stroke, .is_closed = kk_stroke_is_whole(stroke)};
    if (kk_stroke_is_round(stroke)) {
        int steps = (int)kk_max(1, ceil(stroke->sweep));
        KK_PUSH(pool, rough.stations, on_ellipse(stroke, stroke->radius * stroke->start));
        for (int i = 1; i <= steps; i++)
            KK_PUSH(
                pool, rough.stations,
                on_ellipse(stroke, stroke->radius * (stroke->start + stroke->sweep * i / steps)));
        return rough;
    }
    kk_vec2 ends[] = {stroke->from, stroke->to}, tangents[2] = {{0, 0}, {0, 0}};
    const kk_vec2 *at = stroke->shape == KK_LINE ? ends : stroke->points;
    int last = stroke->shape == KK_LINE ? 1 : stroke->point_count - 1;
    rough.is_closed = last > 2 && kk_distance2(at[0], at[last]) == 0;
    if (last > 1 && !rough.is_closed) {
        tangents[0] = end_tangent(at[0], at[1], at[2]);
        tangents[1] = kk_scale2(end_tangent(at[last], at[last - 1], at[last - 2]), -1);
    }
    const kk_vec2 *slopes = kk_spline_slopes(pool, at, last + 1, tangents);
    double u = 0;
    KK_PUSH(pool, rough.stations, (kk_station){.point = at[0], .slope = slopes[0]});
    for (int i = 1; i <= last; i++) {
        u += kk_distance2(at[i - 1], at[i]);
        kk_vec2 slope = slopes[rough.is_closed ? i % last : i];
        KK_PUSH(pool, rough.stations, (kk_station){.u = u, .point = at[i], .slope = slope});
    }
    return rough;
}

static void add_gentle_pieces(kk_pool *pool, const kk_profile *rough, double from, double to,
                              kk_profile *fine) {
    kk_station a = kk_profile_at(rough, from), b = kk_profile_at(rough, to);
    kk_vec2 middle = kk_unit2(kk_profile_at(rough, (from + to) / 2).slope);
    double turn = kk_distance2(kk_unit2(a.slope), middle) + kk_distance2(middle, kk_unit2(b.slope));
    if (turn > MOST_TURN && to - from > CROWDED) {
        add_gentle_pieces(pool, rough, from, (from + to) / 2, fine);
        add_gentle_pieces(pool, rough, (from + to) / 2, to, fine);
    } else {
        KK_PUSH(pool, fine->stations, b);
    }
}

static kk_profile with_turning_points(kk_pool *pool, const kk_profile *gentle) {
    kk_profile made = {.source = gentle->source, .is_closed = gentle->is_closed};
    kk_real_list turns = {0};
    int end = kk_profile_end(gentle), next = 0;
    kk_profile_turns(pool, gentle, kk_v2(1, 0), &turns);
    kk_profile_turns(pool, gentle, kk_v2(0, 1), &turns);
    kk_sort_reals(turns.at, turns.count);
    for (int i = 0; i <= end; i++) {
        double t = i;
        for (; next < turns.count && turns.at[next] < i + CROWDED; next++) {
            if (turns.at[next] <= i - CROWDED) {
                KK_PUSH(pool, made.stations, kk_profile_at(gentle, turns.at[next]));
            } else if (i > 0 && i < end) {
                t = turns.at[next];
            }
        }
        KK_PUSH(pool, made.stations, kk_profile_at(gentle, t));
    }
    return made;
}

/* Slides a station at which x nearly turns to where it does. Only a closed profile's first needs
 * it, since that had two places in the list. */
static void settle_turn(kk_station *station) {
    if (station->bend.x == 0) return;
    double step = -station->slope.x / station->bend.x;
    if (fabs(step) * kk_length2(station->bend) > CROWDED) return;
    station->u += step;
    station->point =
        kk_step2(station->point, kk_step2(station->slope, station->bend, step / 2), step);
    station->slope = kk_step2(station->slope, station->bend, step);
}

static void copy_stations(kk_pool *pool, const kk_profile *from, kk_profile *to) {
    const kk_station *at = from->stations.at;
    int end = kk_profile_end(from), first = 0;
    for (int i = 0; i < end && from->is_closed; i++)
        if (at[i].point.x > at[first].point.x) first = i;
    bool turns_at_seam =
        from->is_closed && end > 0 &&
        (at[1].point.x - at[0].point.x) * (at[end - 1].point.x - at[0].point.x) > 0;
    to->stations.at = KK_NEW(pool, kk_station, end + 1);
    to->stations.count = to->stations.capacity = end + 1;
    for (int i = 0; i <= end; i++) {
        bool has_wrapped = from->is_closed && first + i >= end;
        kk_station station = at[first + i - (has_wrapped ? end : 0)];
        if (has_wrapped) station.u += at[end].u - at[0].u;
        if (turns_at_seam && (first + i) % end == 0) settle_turn(&station);
        to->stations.at[i] = station;
        if (station.point.x < to->stations.at[to->halfway].point.x) to->halfway = i;
    }
}

static kk_vec2 normal_of(kk_station station) {
    return kk_unit2(kk_v2(station.slope.y, -station.slope.x));
}

/* A spline often leaves a tangent line with no curvature at all. A mean still tells the sides. */
static double end_curvature(const kk_profile *profile, int end) {
    kk_station tip = profile->stations.at[end ? kk_profile_end(profile) : 0];
    double length = profile->stations.at[kk_profile_end(profile)].u - profile->stations.at[0].u;
    double t = kk_profile_parameter(profile, tip.u + (end ? -END_SHARE : END_SHARE) * length);
    kk_vec2 chord = kk_sub2(kk_profile_at(profile, t).point, tip.point);
    return -2 * kk_dot2(chord, normal_of(tip)) / kk_dot2(chord, chord);
}

const kk_profile *kk_profile_new(kk_pool *pool, const kk_stroke *stroke) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_profile rough = rough_profile(scratch, stroke);
    kk_profile gentle = {.source = *stroke, .is_closed = rough.is_closed};
    KK_PUSH(scratch, gentle.stations, kk_profile_at(&rough, 0));
    for (int i = 0; i < kk_profile_end(&rough); i++)
        add_gentle_pieces(scratch, &rough, i, i + 1, &gentle);
    kk_profile turned = with_turning_points(scratch, &gentle), *made = KK_NEW(pool, kk_profile, 1);
    *made = (kk_profile){.source = *stroke, .is_closed = rough.is_closed, .rect = kk_rect_none()};
    if (stroke->shape == KK_CURVE)
        made->source.points = KK_COPY(pool, kk_vec2, stroke->points, stroke->point_count);
    copy_stations(pool, &turned, made);
    made->stretches = KK_NEW(pool, kk_rect, kk_profile_end(made) / STRETCH + 1);
    for (int i = 0; i < kk_profile_end(made); i++) {
        kk_rect rect = kk_rect_between(made->stations.at[i].point, made->stations.at[i + 1].point);
        kk_rect *stretch = &made->stretches[i / STRETCH];
        *stretch = i % STRETCH ? kk_rect_join(*stretch, rect) : rect;
        made->rect = kk_rect_join(made->rect, rect);
    }
    for (int end = 0; end < 2; end++) made->end_curvature[end] = end_curvature(made, end);
    kk_work(pool->ctx, 200 * (int64_t)made->stations.count);
    kk_pool_free(scratch);
    return made;
}

static void try_stretch(const kk_profile *profile, int stretch, kk_vec2 point, double *least,
                        double *t) {
    for (int i = stretch * STRETCH; i < (stretch + 1) * STRETCH && i < kk_profile_end(profile);
         i++) {
        kk_vec2 from = profile->stations.at[i].point, offset = kk_sub2(point, from);
        kk_vec2 chord = kk_sub2(profile->stations.at[i + 1].point, from);
        double part = kk_clamp(kk_dot2(offset, chord) / kk_dot2(chord, chord), 0, 1);
        offset = kk_step2(offset, chord, -part);
        if (kk_dot2(offset, offset) >= *least) continue;
        *least = kk_dot2(offset, offset);
        *t = i + part;
    }
}

static double squared_gap(kk_rect rect, kk_vec2 point) {
    kk_vec2 gap = {point.x - kk_clamp(point.x, rect.low.x, rect.high.x),
                   point.y - kk_clamp(point.y, rect.low.y, rect.high.y)};
    return kk_dot2(gap, gap);
}

static double nearest_chord(const kk_profile *profile, kk_vec2 point) {
    int count = (kk_profile_end(profile) + STRETCH - 1) / STRETCH, first = 0;
    double least = INFINITY, t = 0;
    for (int i = 0; i < count; i++) {
        double gap = squared_gap(profile->stretches[i], point);
        if (gap < least) first = i;
        least = kk_min(least, gap);
    }
    least = INFINITY;
    try_stretch(profile, first, point, &least, &t);
    for (int i = 0; i < count; i++)
        if (i != first && squared_gap(profile->stretches[i], point) < least)
            try_stretch(profile, i, point, &least, &t);
    return t;
}

static kk_foot past_end(const kk_profile *profile, kk_foot foot, kk_station tip, kk_vec2 offset) {
    kk_vec2 along = kk_unit2(tip.slope);
    double run = kk_dot2(offset, along), curvature = profile->end_curvature[foot.t > 0];
    double stretch = sqrt(1 + curvature * run * curvature * run);
    foot.beyond = fabs(run);
    foot.distance = (foot.distance + curvature * run * run / 2) / stretch;
    foot.normal = kk_scale2(kk_step2(foot.normal, along, curvature * run), 1 / stretch);
    return foot;
}

kk_foot kk_profile_foot(const kk_profile *profile, kk_vec2 point) {
    int end = kk_profile_end(profile);
    double t = nearest_chord(profile, point);
    double first = profile->stations.at[0].u, last = profile->stations.at[end].u;
    kk_station at = kk_profile_at(profile, t);
    for (int round = 0; round < NEWTON_STEPS; round++) {
        kk_vec2 offset = kk_sub2(point, at.point);
        double speed = kk_dot2(at.slope, at.slope); /* damped near the centre of curvature */
        double step =
            kk_dot2(offset, at.slope) / kk_max(speed - kk_dot2(offset, at.bend), speed / 4);
        double u = at.u + step;
        if (profile->is_closed) u += u < first ? last - first : u > last ? first - last : 0;
        u = kk_clamp(u, first, last);
        if (!(fabs(u - at.u) > 1e-12 * (last - first))) break;
        t = kk_profile_parameter(profile, u);
        at = kk_profile_at(profile, t);
    }
    kk_vec2 normal = normal_of(at), offset = kk_sub2(point, at.point);
    kk_foot foot = {kk_dot2(offset, normal), normal,
                    -kk_dot2(at.bend, normal) / kk_dot2(at.slope, at.slope), t, 0};
    if (profile->is_closed) return foot;
    if (kk_min(at.u - first, last - at.u) < CROWDED * (last - first))
        foot.curvature = profile->end_curvature[2 * t > end];
    return t == 0 || t == end ? past_end(profile, foot, at, offset) : foot;
}

/* Marks the worst point between each two kept ones, where it is too far off. */
static bool keep_worst(const kk_profile *profile, const kk_vec2 *points, int count,
                       double tolerance, bool *kept) {
    bool changed = false;
    double most = tolerance;
    for (int i = 1, worst = -1; i < count; i++) {
        if (!kept[i]) {
            kk_foot foot = kk_profile_foot(profile, points[i]);
            double miss = fabs(foot.distance) + foot.beyond;
            if (miss > most) worst = i;
            most = kk_max(most, miss);
        } else if (worst >= 0) {
            changed = kept[worst] = true;
            worst = -1;
            most = tolerance;
        }
    }
    return changed;
}

kk_stroke kk_profile_fit(kk_pool *pool, const kk_vec2 *points, int count, double tolerance) {
    enum { FIRST_PIECES = 4 };
    kk_pool *scratch = kk_scratch(pool->ctx);
    bool *kept = KK_NEW(scratch, bool, count);
    for (int i = 0; i <= FIRST_PIECES; i++) kept[(int64_t)(count - 1) * i / FIRST_PIECES] = true;
    kk_path nodes = {0};
    kk_stroke curve;
    do {
        nodes.count = 0;
        for (int i = 0; i < count; i++)
            if (kept[i]) KK_PUSH(scratch, nodes, points[i]);
        curve = kk_stroke_curve(scratch, nodes.at, nodes.count, KK_VISIBLE);
        kk_work(pool->ctx, 200 * (int64_t)count);
    } while (keep_worst(kk_profile_new(scratch, &curve), points, count, tolerance, kept));
    curve = kk_stroke_curve(pool, nodes.at, nodes.count, KK_VISIBLE);
    kk_pool_free(scratch);
    return curve;
}
