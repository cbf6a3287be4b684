#include "primitives/chains.h"

#include "base/sort.h"
#include "stroke/fit.h"

/* Radians between the last chords of two pieces of one curve. */
static const double MOST_KINK = 0.2;
static const double SAME_BEND = 0.1; /* as a share of the curvature */
enum { ELLIPSE_POINTS = 128 };

typedef struct {
    kk_seeker *seeker;
    int view;
    const kk_strokes *strokes;
    bool *taken;
    int pieces; /* of the chain at hand */
} chainer;

static int steps_of(const kk_stroke *stroke) {
    return stroke->shape == KK_CURVE ? stroke->point_count - 1 : ELLIPSE_POINTS;
}

/* Counted from the end `end` (0 or 1). */
static kk_vec2 point_from(const kk_stroke *stroke, int end, int step) {
    if (end) step = steps_of(stroke) - step;
    return stroke->shape == KK_CURVE ? stroke->points[step]
                                     : kk_stroke_point(stroke, (double)step / ELLIPSE_POINTS);
}

/* Ends were snapped to levels, so the points just beside one would make a kink, and are left out.
 */
static void append(chainer *c, kk_path *path, int number, int end) {
    const kk_stroke *stroke = &c->strokes->at[number];
    kk_vec2 first = point_from(stroke, end, 0), last = point_from(stroke, !end, 0);
    double margin = kk_min(c->seeker->loose, kk_stroke_length(stroke) / 3);
    c->taken[number] = true;
    if (path->count == 0) KK_PUSH(c->seeker->pool, *path, first);
    for (int i = 1; i < steps_of(stroke); i++) {
        kk_vec2 point = point_from(stroke, end, i);
        if (kk_min(kk_distance2(point, first), kk_distance2(point, last)) > margin &&
            kk_distance2(point, path->at[path->count - 1]) > c->seeker->exact)
            KK_PUSH(c->seeker->pool, *path, point);
    }
    KK_PUSH(c->seeker->pool, *path, last);
    c->pieces++;
}

/* From the end `end`, over a way that is long beside the snapping. */
static kk_vec2 departure(const chainer *c, const kk_stroke *stroke, int end) {
    kk_vec2 start = point_from(stroke, end, 0);
    int step = 1;
    while (step < steps_of(stroke) &&
           kk_distance2(start, point_from(stroke, end, step)) < c->seeker->loose)
        step++;
    return kk_unit2(kk_sub2(point_from(stroke, end, step), start));
}

static kk_vec2 arrival(const chainer *c, const kk_path *path) {
    kk_stroke so_far = {.shape = KK_CURVE, .points = path->at, .point_count = path->count};
    return kk_scale2(departure(c, &so_far, 1), -1);
}

/* A stretch of a spline may pass for an arc. A true arc that is only tangent bends otherwise. */
static bool bends_alike(const chainer *c, const kk_path *path, const kk_stroke *arc, int end) {
    if (arc->shape != KK_ARC || kk_stroke_is_whole(arc)) return false;
    kk_vec2 at[3];
    int count = 0;
    for (int i = path->count - 2; i >= 0 && count < 3; i--)
        if (count == 0 || kk_distance2(path->at[i], at[count - 1]) > c->seeker->loose)
            at[count++] = path->at[i];
    if (count < 3) return false;
    double curvature = 2 *
                       kk_cross2(kk_unit2(kk_sub2(at[1], at[2])), kk_unit2(kk_sub2(at[0], at[1]))) /
                       kk_distance2(at[0], at[2]);
    return fabs(curvature * arc->radius - (end ? -1 : 1)) < SAME_BEND;
}

/* Goes on along the straightest piece that starts where the path ends, while there is one. */
static void extend(chainer *c, kk_path *path) {
    for (int best = 0; best >= 0;) {
        kk_vec2 tip = path->at[path->count - 1], ahead = arrival(c, path);
        double least = MOST_KINK, reach = kk_max(c->seeker->exact, c->seeker->loose / 4);
        best = -1;
        kk_is_inked(c->seeker, c->view, tip, reach);
        for (int i = 0; i < 2 * c->seeker->near.count; i++) {
            int number = c->seeker->near.at[i / 2];
            const kk_stroke *next = &c->strokes->at[number];
            if (c->taken[number] || !(kk_stroke_is_free(next) || bends_alike(c, path, next, i % 2)))
                continue;
            kk_vec2 start = point_from(next, i % 2, 0);
            double kink = kk_distance2(ahead, departure(c, next, i % 2));
            if (kk_distance2(start, tip) > reach || kink >= least) continue;
            least = kink;
            best = 2 * number + i % 2;
        }
        if (best >= 0) append(c, path, best / 2, best % 2);
    }
}

static void reverse(kk_path *path) {
    for (int i = 0, k = path->count - 1; i < k; i++, k--) {
        kk_vec2 first = path->at[i];
        path->at[i] = path->at[k];
        path->at[k] = first;
    }
}

/* A closed curve with one corner, like a teardrop, is no smooth loop. */
static bool closes_smoothly(const chainer *c, const kk_path *path) {
    const kk_vec2 *at = path->at;
    int last = path->count - 1;
    return last > 3 && kk_distance2(at[0], at[last]) <= c->seeker->loose &&
           kk_distance2(kk_unit2(kk_sub2(at[1], at[0])),
                        kk_unit2(kk_sub2(at[last], at[last - 1]))) < 2 * MOST_KINK;
}

static void add_fitted(chainer *c, const kk_vec2 *points, int count, kk_strokes *chains) {
    kk_pool *pool = c->seeker->pool;
    kk_stroke fitted = {0};
    double tolerance = c->seeker->views->tolerance;
    if (!kk_fit_stroke(pool->ctx, points, count, tolerance, &fitted) || fitted.shape != KK_ELLIPSE)
        fitted = kk_profile_fit(pool, points, count, tolerance);
    if (count > 2) KK_PUSH(pool, *chains, fitted);
}

static void add_chain(chainer *c, int first, kk_strokes *chains) {
    kk_path path = {0};
    c->pieces = 0;
    append(c, &path, first, 0);
    for (int side = 0; side < 2 && !closes_smoothly(c, &path); side++) {
        extend(c, &path);
        reverse(&path);
    }
    const kk_stroke *own = &c->strokes->at[first];
    if (own->shape == KK_ELLIPSE && c->pieces == 1) {
        KK_PUSH(c->seeker->pool, *chains, *own);
    } else if (closes_smoothly(c, &path)) {
        path.at[path.count - 1] = path.at[0];
        add_fitted(c, path.at, path.count, chains);
    } else if (kk_distance2(path.at[0], path.at[path.count - 1]) <= c->seeker->loose) {
        add_fitted(c, path.at, path.count / 2 + 1, chains);
        add_fitted(c, path.at + path.count / 2, path.count - path.count / 2, chains);
    } else {
        add_fitted(c, path.at, path.count, chains);
    }
}

kk_strokes kk_smooth_chains(kk_seeker *seeker, int view, bool *taken) {
    const kk_strokes *strokes = &seeker->views->view[view].strokes;
    chainer c = {seeker, view, strokes, taken, 0};
    kk_strokes chains = {0}, sorted = {0};
    for (int i = 0; i < strokes->count; i++)
        if (!c.taken[i] && kk_stroke_is_free(&strokes->at[i]) &&
            kk_stroke_length(&strokes->at[i]) > seeker->loose)
            add_chain(&c, i, &chains);
    kk_keyed *order = KK_NEW(seeker->pool, kk_keyed, chains.count);
    for (int i = 0; i < chains.count; i++)
        order[i] = (kk_keyed){-kk_stroke_length(&chains.at[i]), i};
    kk_sort_keyed(order, chains.count);
    for (int i = 0; i < chains.count; i++) KK_PUSH(seeker->pool, sorted, chains.at[order[i].item]);
    return sorted;
}

kk_strokes kk_whole_strokes(kk_pool *pool, const kk_views *views, int view) {
    kk_views plain = {.low = views->low, .high = views->high, .tolerance = views->tolerance};
    kk_strokes *drawn = &plain.view[view].strokes;
    kk_strokes_append(pool, drawn, &views->view[view].strokes);
    for (int i = 0; i < drawn->count; i++) drawn->at[i].linetype = KK_VISIBLE;
    kk_strokes_merge(pool, drawn, views->tolerance);
    if (!kk_has_free_stroke(&plain)) return *drawn;
    kk_seeker seeker = kk_seeker_new(pool, &plain, NULL);
    bool *is_chained = KK_NEW(pool, bool, drawn->count);
    kk_strokes strokes = kk_smooth_chains(&seeker, view, is_chained);
    for (int i = 0; i < drawn->count; i++)
        if (!is_chained[i] && !kk_stroke_is_free(&drawn->at[i]))
            KK_PUSH(pool, strokes, drawn->at[i]);
    return strokes;
}

kk_views kk_without_false_arcs(kk_seeker *seeker) {
    kk_views views = *seeker->views;
    for (int view = 0; view < 3; view++) {
        const kk_strokes *all = &seeker->views->view[view].strokes;
        bool *is_chained = KK_NEW(seeker->pool, bool, all->count);
        kk_strokes kept = {0};
        kk_smooth_chains(seeker, view, is_chained);
        for (int i = 0; i < all->count; i++)
            if (all->at[i].shape != KK_ARC ||
                !(is_chained[i] ||
                  kk_lies_on(seeker, seeker->known->at, seeker->known->count, view, &all->at[i])))
                KK_PUSH(seeker->pool, kept, all->at[i]);
        views.view[view].strokes = kept;
    }
    return views;
}

/* How far the value is from the nearest level within reach; zero if there is none. */
static double shift_to_level(const kk_real_list *levels, double value, double reach) {
    int above = kk_first_at_least(levels->at, levels->count, value);
    double best = reach;
    for (int i = above - 1; i <= above; i++)
        if (i >= 0 && i < levels->count && fabs(levels->at[i] - value) < fabs(best))
            best = levels->at[i] - value;
    return best == reach ? 0 : best;
}

/* Each point moves by a smooth blend of the shifts at the turns before and after it. */
static void snap_coordinate(kk_seeker *seeker, kk_stroke *curve, const kk_real_list *levels,
                            int coordinate) {
    kk_pool *pool = kk_scratch(seeker->pool->ctx);
    const kk_profile *profile = kk_profile_new(pool, curve);
    double length = kk_stroke_length(curve), along = 0;
    kk_real_list turns = {0};
    kk_path anchors = {0}; /* (u, shift) */
    kk_profile_turns(pool, profile, kk_v2(coordinate == 0, coordinate == 1), &turns);
    if (!profile->is_closed) KK_PUSH(pool, anchors, kk_v2(0, 0));
    for (int lap = profile->is_closed ? -2 : 0; lap <= profile->is_closed; lap++) {
        for (int i = 0; i < turns.count; i++) {
            kk_station at = kk_profile_at(profile, turns.at[i]);
            double shift =
                shift_to_level(levels, kk_along(at.point, coordinate), seeker->loose / 2);
            KK_PUSH(pool, anchors, kk_v2(at.u + lap * length, shift));
        }
    }
    if (!profile->is_closed) KK_PUSH(pool, anchors, kk_v2(length, 0));
    for (int i = 0, next = 1; i + 1 < curve->point_count && anchors.count > 2; i++) {
        while (next + 1 < anchors.count && anchors.at[next].x <= along) next++;
        kk_vec2 a = anchors.at[next - 1], b = anchors.at[next], *point = &curve->points[i];
        double s = kk_clamp((along - a.x) / (b.x - a.x), 0, 1);
        along += kk_distance2(profile->source.points[i], profile->source.points[i + 1]);
        kk_set_along(point, coordinate,
                     kk_along(*point, coordinate) + a.y + (b.y - a.y) * s * s * (3 - 2 * s));
    }
    if (profile->is_closed)
        curve->from = curve->to = curve->points[curve->point_count - 1] = curve->points[0];
    kk_pool_free(pool);
}

void kk_snap_turns(kk_seeker *seeker, kk_stroke *curve, const kk_real_list levels[2]) {
    enum { ROUNDS = 3 }; /* each leaves a small share of the error */
    for (int i = 0; i < 2 * ROUNDS && curve->shape == KK_CURVE; i++)
        snap_coordinate(seeker, curve, &levels[i % 2], i % 2);
}

kk_surface kk_extrusion_of_view(kk_pool *pool, int view, const kk_stroke *stroke) {
    kk_vec3 x = kk_axis_vector(kk_view_axis(view, 0)), y = kk_axis_vector(kk_view_axis(view, 1));
    return (kk_surface){.kind = KK_EXTRUSION,
                        .axis = kk_cross3(x, y),
                        .across = x,
                        .profile = stroke ? kk_profile_new(pool, stroke) : NULL};
}
