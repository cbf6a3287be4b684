/* HATCH and SOLID. An area is kept as lines across it, as if it had been hatched by hand. */
#include "base/sort.h"
#include "dxf/entity.h"
#include "stroke/rect.h"

enum {
    LINES_PER_LOOP = 24, /* enough to enter each region that the edges cut the area into */
    ARC_STEPS = 48,      /* to a turn; a chord then strays by 0.2% of the radius */
    MOST_LOOPS = 256     /* in one entity; more is a fill of lettering or of a logo */
};

typedef KK_LIST(kk_path) loops;

/* A slim triangle with two equal sides. Its corners may be repeated. */
static bool add_arrowhead(kk_dxf_entity *entity, const kk_path *corners) {
    kk_vec2 at[4];
    int count = 0;
    for (int i = 0; i < corners->count && count < 4; i++) {
        bool known = false;
        for (int j = 0; j < count; j++) known = known || kk_distance2(at[j], corners->at[i]) == 0;
        if (!known) at[count++] = corners->at[i];
    }
    for (int tip = 0; tip < 3 && count == 3; tip++) {
        kk_vec2 left = at[(tip + 1) % 3];
        kk_vec2 right = at[(tip + 2) % 3];
        double side = kk_distance2(at[tip], left);
        if (fabs(side - kk_distance2(at[tip], right)) > 0.02 * side) continue;
        if (kk_distance2(left, right) > 0.9 * side) continue;
        kk_dxf_add_mark(entity, (kk_mark){KK_ARROWHEAD, at[tip], kk_lerp2(left, right, 0.5), NULL});
        return true;
    }
    return false;
}

/* Appends where the line through `base` crosses the loop, as distances along it. */
static void cross_loop(kk_pool *pool, const kk_path *loop, kk_vec2 base, kk_vec2 along,
                       kk_real_list *cuts) {
    for (int i = 0; i < loop->count; i++) {
        kk_vec2 a = kk_sub2(loop->at[i], base), b = kk_sub2(loop->at[(i + 1) % loop->count], base);
        double first = kk_cross2(along, a), second = kk_cross2(along, b);
        if ((first > 0) != (second > 0))
            KK_PUSH(pool, *cuts, kk_dot2(along, kk_lerp2(a, b, first / (first - second))));
    }
    kk_work(pool->ctx, 5 * (int64_t)loop->count);
}

/* Keeps the stretches that are inside by the even-odd rule and that end on this loop. */
static void hatch_loop(kk_dxf_entity *entity, const loops *all, int own, kk_mark_kind kind) {
    const kk_vec2 along = {0.8, 0.6}; /* a slant that few edges have */
    kk_pool *pool = entity->stream->pool;
    kk_rect box = kk_rect_of_points(all->at[own].at, all->at[own].count);
    kk_real_list cuts = {0}, on_own = {0};
    for (int n = 0; n < LINES_PER_LOOP; n++) {
        kk_vec2 base = kk_lerp2(kk_v2(box.low.x, box.high.y), kk_v2(box.high.x, box.low.y),
                                (n + 0.5) / LINES_PER_LOOP);
        cuts.count = on_own.count = 0;
        cross_loop(pool, &all->at[own], base, along, &on_own);
        for (int i = 0; i < all->count; i++) cross_loop(pool, &all->at[i], base, along, &cuts);
        kk_sort_reals(cuts.at, cuts.count);
        kk_sort_reals(on_own.at, on_own.count);
        for (int i = 0; i + 1 < cuts.count; i += 2) {
            int at = kk_first_at_least(on_own.at, on_own.count, cuts.at[i]);
            if (at < on_own.count && on_own.at[at] == cuts.at[i])
                kk_dxf_add_mark(entity, (kk_mark){kind, kk_step2(base, along, cuts.at[i]),
                                                  kk_step2(base, along, cuts.at[i + 1]), NULL});
        }
    }
    kk_free(pool, cuts.at);
    kk_free(pool, on_own.at);
}

void kk_dxf_read_solid(kk_dxf_entity *entity) {
    kk_vec2 at[4];
    kk_path corners = {at, 0, 4};
    for (int code = 10; code < 14; code++)
        if (kk_dxf_find(entity->stream, code))
            at[corners.count++] = kk_dxf_flat_point(entity, code);
    if (corners.count == 0 || add_arrowhead(entity, &corners)) return;
    kk_rect box = kk_rect_of_points(at, corners.count);
    kk_dxf_add_mark(entity, (kk_mark){KK_FILLING, box.low, box.high, NULL});
}

/* The tags of one edge of a boundary, or of one vertex. */
typedef struct {
    const kk_dxf_stream *stream;
    int first, end;
} tag_run;

static double value_in(tag_run run, int code, double fallback) {
    for (int i = run.first; i < run.end; i++)
        if (run.stream->tags.at[i].code == code)
            return kk_dxf_value(run.stream, &run.stream->tags.at[i]);
    return fallback;
}

static kk_vec2 point_in(tag_run run, int code) {
    return kk_v2(value_in(run, code, 0), value_in(run, code + 10, 0));
}

/* Up to the next tag with the same code as the first. */
static tag_run run_from(tag_run whole, int first) {
    const kk_dxf_tag *tags = whole.stream->tags.at;
    tag_run run = {whole.stream, first, first + 1};
    while (run.end < whole.end && tags[run.end].code != tags[first].code) run.end++;
    return run;
}

static void add_turn(kk_pool *pool, kk_vec2 centre, kk_vec2 major, kk_vec2 minor, double start,
                     double sweep, kk_path *loop) {
    int steps = 1 + (int)(kk_min(fabs(sweep), 2 * KK_PI) / (2 * KK_PI) * ARC_STEPS);
    for (int i = 0; i <= steps; i++) {
        double angle = start + sweep * i / steps;
        KK_PUSH(pool, *loop, kk_step2(kk_step2(centre, major, cos(angle)), minor, sin(angle)));
    }
}

/* A clockwise edge counts its angles clockwise. A spline's control points are near enough. */
static void add_edge(tag_run edge, kk_path *loop) {
    enum { LINE = 1, ARC, ELLIPSE };
    kk_pool *pool = edge.stream->pool;
    double type = value_in(edge, 72, 0);
    if (type == ARC || type == ELLIPSE) {
        kk_vec2 major = type == ARC ? kk_v2(value_in(edge, 40, 0), 0) : point_in(edge, 11);
        double ratio =
            (type == ARC ? 1 : value_in(edge, 40, 1)) * (value_in(edge, 73, 1) != 0 ? 1 : -1);
        double start = value_in(edge, 50, 0) * KK_PI / 180,
               end = value_in(edge, 51, 360) * KK_PI / 180;
        if (type == ELLIPSE && ratio != 0) { /* true angles, where the parameter is needed */
            start = atan2(sin(start) / fabs(ratio), cos(start));
            end = atan2(sin(end) / fabs(ratio), cos(end));
        }
        double sweep = kk_angle_wrap(end - start);
        add_turn(pool, point_in(edge, 10), major, kk_scale2(kk_perp2(major), ratio), start,
                 sweep > 1e-9 ? sweep : 2 * KK_PI, loop);
        return;
    }
    for (int i = edge.first; i + 1 < edge.end; i++) {
        int code = edge.stream->tags.at[i].code;
        if (code == 10 || (code == 11 && type == LINE))
            KK_PUSH(pool, *loop, point_in((tag_run){edge.stream, i, i + 2}, code));
    }
}

static void add_bulge(kk_pool *pool, kk_vec2 from, kk_vec2 to, double bulge, kk_path *loop) {
    kk_stroke segment = kk_dxf_bulged(from, to, bulge);
    kk_vec2 spoke = kk_sub2(from, segment.centre);
    if (segment.shape == KK_ARC)
        add_turn(pool, segment.centre, spoke, kk_perp2(spoke), 0, 4 * atan(bulge), loop);
}

static kk_path read_loop(tag_run whole) {
    enum { POLYLINE = 2 };
    kk_pool *pool = whole.stream->pool;
    bool has_edges = !((int64_t)fmod(value_in(whole, 92, 0), 256) & POLYLINE);
    kk_path loop = {0};
    for (int i = whole.first; i < whole.end; i++) {
        if (whole.stream->tags.at[i].code != (has_edges ? 72 : 10)) continue;
        tag_run run = run_from(whole, i);
        if (has_edges) {
            add_edge(run, &loop);
            continue;
        }
        KK_PUSH(pool, loop, point_in(run, 10));
        kk_vec2 next = run.end < whole.end ? point_in(run_from(whole, run.end), 10) : loop.at[0];
        add_bulge(pool, point_in(run, 10), next, value_in(run, 42, 0), &loop);
    }
    return loop;
}

void kk_dxf_read_hatch(kk_dxf_entity *entity) {
    enum { LOOP = 92, AFTER_LOOPS = 75 };
    const kk_dxf_stream *stream = entity->stream;
    const kk_dxf_tag *after = kk_dxf_find(stream, AFTER_LOOPS);
    tag_run whole = {stream, 0, after ? (int)(after - stream->tags.at) : stream->tags.count};
    bool filled = kk_dxf_int(stream, 70) == 1;
    loops all = {0};
    for (int i = 0; i < whole.end; i++)
        if (stream->tags.at[i].code == LOOP)
            KK_PUSH(stream->pool, all, read_loop(run_from(whole, i)));
    for (int i = 0; i < all.count && all.count <= MOST_LOOPS; i++)
        if (all.at[i].count > 2 && !(filled && add_arrowhead(entity, &all.at[i])))
            hatch_loop(entity, &all, i, filled ? KK_FILLING : KK_HATCHING);
    for (int i = 0; i < all.count; i++) kk_free(stream->pool, all.at[i].at);
    kk_free(stream->pool, all.at);
}
