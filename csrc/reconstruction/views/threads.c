/* Takes out the thin lines that stand for a screw thread, which leaves the plain hole or shank.
 * From its end, a thread is most or all of a circle next to a whole one. From the side, it is two
 * lines level with that circle, and one across where the thread stops. */
#include "stroke/index.h"
#include "views/levels.h"
#include "views/mend.h"

#define DEEPEST_THREAD 0.7 /* the least ratio of the minor diameter to the major */

typedef struct {
    kk_views *views;
    double tolerance, millimetre;
    kk_index *index; /* by drawn view */
    kk_int_list found, crossing;
} finder;

/* The whole circle nearest in size that goes with a thread's, or NULL. */
static const kk_stroke *plain_circle(finder *f, int view, const kk_stroke *arc) {
    kk_index *index = &f->index[view];
    const kk_stroke *best = NULL;
    kk_index_search(index, kk_rect_around(arc->centre, f->tolerance), &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *circle = &index->strokes[f->found.at[i]];
        if (circle == arc || circle->shape != KK_ARC || !kk_stroke_is_whole(circle) ||
            kk_distance2(circle->centre, arc->centre) > f->tolerance)
            continue;
        double ratio = kk_min(circle->radius, arc->radius) / kk_max(circle->radius, arc->radius);
        if (ratio > DEEPEST_THREAD &&
            (!best || fabs(circle->radius - arc->radius) < fabs(best->radius - arc->radius)))
            best = circle;
    }
    return best;
}

/* Programs draw the minor diameter as the tap drill's, the nut's or the bolt's. */
static bool is_standard(const finder *f, double one, double other) {
    static const double sizes[][2] = {
        /* major diameter and pitch: ISO 261 coarse, then UNC and UNF */
        {1.6, 0.35},    {2, 0.4},       {2.5, 0.45},    {3, 0.5},       {4, 0.7},
        {5, 0.8},       {6, 1},         {8, 1.25},      {10, 1.5},      {12, 1.75},
        {14, 2},        {16, 2},        {20, 2.5},      {24, 3},        {30, 3.5},
        {36, 4},        {2.184, 0.454}, {2.845, 0.635}, {3.505, 0.794}, {4.166, 0.794},
        {4.826, 1.058}, {4.826, 0.794}, {6.35, 1.27},   {6.35, 0.907},  {7.938, 1.411},
        {9.525, 1.588}, {12.7, 1.954}};
    double major = 2 * kk_max(one, other) / f->millimetre,
           depth = 2 * fabs(one - other) / f->millimetre;
    for (int i = 0; i < KK_COUNT(sizes); i++)
        if (fabs(major / sizes[i][0] - 1) < 0.005 && depth > 0.94 * sizes[i][1] &&
            depth < 1.25 * sizes[i][1])
            return true;
    return false;
}

/* The thread as a side view shows it: `c` is the coordinate across the axis. */
typedef struct {
    int view, c;
    double middle, thread, plain;
} profile;

/* Rounding may leave a thread's lines farther from its circle than the tolerance. */
static double reach_of(const finder *f, const profile *p) {
    return kk_clamp(fabs(p->thread - p->plain) / 3, f->tolerance, 2 * f->tolerance);
}

static kk_vec2 at_radius(const profile *p, kk_vec2 point, double radius) {
    kk_set_along(&point, p->c, p->middle + radius);
    return point;
}

/* The end of the stroke other than `own` that stops there, if any does. */
static bool find_corner(finder *f, const profile *p, int own, kk_vec2 *point) {
    kk_index *index = &f->index[p->view];
    kk_index_near(index, *point, f->tolerance, &index->spare);
    for (int i = 0; i < 2 * index->spare.count; i++) {
        const kk_stroke *other = &index->strokes[index->spare.at[i / 2]];
        kk_vec2 end = i % 2 ? other->to : other->from;
        if (index->spare.at[i / 2] == own || kk_distance2(end, *point) > f->tolerance) continue;
        kk_set_along(point, p->c, kk_along(end, p->c));
        return true;
    }
    return false;
}

/* The line across has the thread's width, though dashes may leave it short, and the outline does
 * not change where it meets it. Where a hole is tapped to its full depth, its middle is the floor.
 */
static void drop_thread_end(finder *f, const profile *p, kk_vec2 end) {
    kk_index *index = &f->index[p->view];
    double half = kk_max(p->thread, p->plain) + reach_of(f, p);
    kk_index_near(index, end, f->tolerance, &f->crossing);
    for (int i = 0; i < f->crossing.count; i++) {
        int k = f->crossing.at[i];
        kk_stroke *line = &f->views->drawn.at[p->view].strokes.at[k];
        double least = line->linetype == KK_HIDDEN ? half : 2 * half - 4 * reach_of(f, p);
        if (!kk_is_level(line, 1 - p->c, 0) || kk_stroke_length(line) < least ||
            fabs(kk_along(line->from, p->c) - p->middle) > half ||
            fabs(kk_along(line->to, p->c) - p->middle) > half)
            continue;
        kk_vec2 floor[] = {at_radius(p, end, -p->plain), at_radius(p, end, p->plain)};
        kk_vec2 rim[] = {at_radius(p, end, -kk_max(p->thread, p->plain)),
                         at_radius(p, end, kk_max(p->thread, p->plain))};
        if (find_corner(f, p, k, &rim[0]) || find_corner(f, p, k, &rim[1])) continue;
        index->dropped[k] = p->plain > p->thread || !find_corner(f, p, k, &floor[0]) ||
                            !find_corner(f, p, k, &floor[1]);
        if (!index->dropped[k]) *line = kk_stroke_line(floor[0], floor[1], line->linetype);
    }
}

/* The line that faces `line` across the axis, or -1. */
static int opposite_line(finder *f, const profile *p, int line) {
    kk_index *index = &f->index[p->view];
    kk_rect mirrored = index->boxes[line];
    kk_set_along(&mirrored.low, p->c, p->middle + p->thread);
    kk_set_along(&mirrored.high, p->c, p->middle + p->thread);
    kk_rect around = kk_rect_grown(mirrored, reach_of(f, p));
    kk_index_search(index, around, &f->crossing);
    for (int i = 0; i < f->crossing.count; i++) {
        kk_rect box = index->boxes[f->crossing.at[i]];
        if (kk_rect_holds(around, box) &&
            kk_rect_holds(kk_rect_grown(box, reach_of(f, p)), mirrored))
            return f->crossing.at[i];
    }
    return -1;
}

/* Lists the pairs of lines that may be the thread's. */
static void find_sides(finder *f, const profile *p, kk_int_list *lines) {
    kk_index *index = &f->index[p->view];
    kk_rect strip = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
    kk_set_along(&strip.low, p->c, p->middle - p->thread - reach_of(f, p));
    kk_set_along(&strip.high, p->c, p->middle - p->thread + reach_of(f, p));
    kk_index_search(index, strip, &f->found);
    lines->count = 0;
    for (int i = 0; i < f->found.count; i++) {
        int line = f->found.at[i];
        int opposite = kk_is_level(&index->strokes[line], p->c, 0) ? opposite_line(f, p, line) : -1;
        if (opposite < 0) continue;
        KK_PUSH(index->pool, *lines, line);
        KK_PUSH(index->pool, *lines, opposite);
    }
}

/* False where the other view looks along the same axis. */
static bool profile_in(const finder *f, int view, int other, const kk_stroke *arc, double plain,
                       profile *p) {
    int own = f->views->drawn.at[view].axis, side = f->views->drawn.at[other].axis;
    if (own == side) return false;
    int across = 3 - own - side;
    *p = (profile){other, kk_view_coordinate(side, across),
                   kk_along(arc->centre, kk_view_coordinate(own, across)), arc->radius, plain};
    return true;
}

static void drop_sides(finder *f, int view, const kk_stroke *arc, double plain) {
    kk_int_list lines = {0};
    for (int other = 0; other < f->views->drawn.count; other++) {
        profile p;
        if (!profile_in(f, view, other, arc, plain, &p)) continue;
        const kk_strokes *thin = &f->views->drawn.at[other].optional;
        find_sides(f, &p, &lines);
        for (int i = 0; i < lines.count; i++) f->index[other].dropped[lines.at[i]] = true;
        for (int i = 0; i < lines.count + thin->count; i++) {
            const kk_stroke *line = i < lines.count ? &f->index[other].strokes[lines.at[i]]
                                                    : &thin->at[i - lines.count];
            if (!kk_is_level(line, p.c, 0) ||
                fabs(fabs(kk_along(line->from, p.c) - p.middle) - p.thread) > reach_of(f, &p))
                continue;
            drop_thread_end(f, &p, line->from);
            drop_thread_end(f, &p, line->to);
        }
    }
}

/* What the other views show at a circle's radius. */
typedef struct {
    bool is_visible, is_hidden, is_closed; /* the last: by a line across, as a bore's floor is */
    double low, high;                      /* of the longest line, along the axis */
} sides;

static bool is_floor(finder *f, const profile *p, kk_vec2 corner) {
    kk_index *index = &f->index[p->view];
    kk_index_near(index, corner, f->tolerance, &f->crossing);
    for (int i = 0; i < f->crossing.count; i++) {
        const kk_stroke *line = &index->strokes[f->crossing.at[i]];
        if (line->linetype == KK_HIDDEN && !kk_is_level(line, p->c, 0)) return true;
    }
    return false;
}

static sides sides_of(finder *f, int view, const kk_stroke *circle) {
    sides found = {0};
    kk_int_list lines = {0};
    for (int other = 0; other < f->views->drawn.count; other++) {
        profile p;
        if (!profile_in(f, view, other, circle, circle->radius, &p)) continue;
        find_sides(f, &p, &lines);
        for (int i = 0; i < lines.count; i++) {
            const kk_stroke *line = &f->index[other].strokes[lines.at[i]];
            if (kk_stroke_length(line) < circle->radius / 2) continue; /* a shallow step */
            *(line->linetype == KK_VISIBLE ? &found.is_visible : &found.is_hidden) = true;
            if (kk_stroke_length(line) > found.high - found.low) {
                found.low = kk_along(kk_rect_of(line).low, 1 - p.c);
                found.high = kk_along(kk_rect_of(line).high, 1 - p.c);
            }
            found.is_closed |= is_floor(f, &p, line->from) || is_floor(f, &p, line->to);
        }
    }
    return found;
}

/* A whole circle in the pen of edges is a thread only if its size is standard and it can be nothing
 * else: inside a rod, a dashed bore with no floor; round a hole, one that is no outline or step. */
static bool is_whole_thread(finder *f, int view, const kk_stroke *circle, const kk_stroke *plain) {
    if (!is_standard(f, circle->radius, plain->radius) || plain->linetype != KK_VISIBLE)
        return false;
    sides seen = sides_of(f, view, circle);
    if (circle->radius < plain->radius)
        return circle->linetype == KK_HIDDEN && seen.is_hidden && !seen.is_closed &&
               sides_of(f, view, plain).is_visible;
    sides hole = sides_of(f, view, plain);
    bool is_apart =
        seen.is_hidden && hole.is_hidden && (seen.low >= hole.high || hole.low >= seen.high);
    return !seen.is_visible && !is_apart &&
           (circle->linetype == KK_HIDDEN || (seen.is_hidden && !seen.is_closed));
}

/* A thread at the far end of the hole is drawn over this one, in dashes. */
static void drop_doubles(finder *f, int view, const kk_stroke *arc, double plain) {
    kk_index *index = &f->index[view];
    kk_stroke circle = kk_stroke_arc(arc->centre, arc->radius, 0, 2 * KK_PI, KK_VISIBLE);
    double reach = reach_of(f, &(profile){.thread = arc->radius, .plain = plain});
    kk_index_search(index, kk_rect_of(&circle), &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *other = &index->strokes[f->found.at[i]];
        bool is_double = other != arc && other->linetype == KK_HIDDEN && !kk_stroke_is_whole(other);
        for (int k = 0; k <= 4; k++)
            is_double &= kk_stroke_distance(&circle, kk_stroke_point(other, k / 4.0)) <= reach;
        index->dropped[f->found.at[i]] = is_double;
    }
}

static bool drop_thread(finder *f, int view, const kk_stroke *arc, bool is_thin) {
    const double most_sweep = 1.85 * KK_PI;
    if (arc->shape != KK_ARC || arc->sweep < KK_LEAST_THREAD) return false;
    const kk_stroke *plain = plain_circle(f, view, arc);
    kk_index *index = &f->index[view];
    if (!plain) return false;
    bool is_open = arc->sweep < most_sweep && /* one end may touch a line by chance */
                   (kk_index_count_near(index, arc->from, f->tolerance) <= 1 ||
                    kk_index_count_near(index, arc->to, f->tolerance) <= 1);
    if (!is_thin && !is_open && !(kk_stroke_is_whole(arc) && is_whole_thread(f, view, arc, plain)))
        return false;
    drop_sides(f, view, arc, plain->radius);
    drop_doubles(f, view, arc, plain->radius);
    return true;
}

void kk_views_drop_threads(kk_pool *pool, kk_views *views, double millimetre) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    finder f = {views, views->tolerance, millimetre,
                .index = KK_NEW(scratch, kk_index, views->drawn.count)};
    for (int v = 0; v < views->drawn.count; v++)
        f.index[v] = kk_index_new(scratch, &views->drawn.at[v].strokes);
    for (int v = 0; v < views->drawn.count; v++) {
        kk_view *view = &views->drawn.at[v];
        int kept = 0;
        for (int i = 0; i < view->optional.count; i++) {
            bool is_thread = drop_thread(&f, v, &view->optional.at[i], true);
            if (is_thread) KK_PUSH(pool, view->threads, view->optional.at[i]);
            if (!is_thread) view->optional.at[kept++] = view->optional.at[i];
            views->threads += is_thread;
        }
        view->optional.count = kept;
        for (int i = 0; i < view->strokes.count; i++) {
            if (f.index[v].dropped[i] || !drop_thread(&f, v, &view->strokes.at[i], false)) continue;
            f.index[v].dropped[i] = true;
            views->threads++;
        }
    }
    for (int v = 0; v < views->drawn.count; v++) {
        kk_view *view = &views->drawn.at[v];
        for (int i = 0; i < view->strokes.count; i++)
            if (f.index[v].dropped[i]) KK_PUSH(pool, view->threads, view->strokes.at[i]);
        kk_index_sweep(&f.index[v], &view->strokes);
    }
    kk_pool_free(scratch);
}
