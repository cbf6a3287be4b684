/* A slanted line that was left out leaves traces at its ends: a neighbour that stops in the open,
 * or a level line in another view with no corner here to match it. Planes are guessed between such
 * traces. */
#include "search/surfaces.h"

#include "base/sort.h"
#include "solid/fan.h"

/* In one view, the likeliest first. More only slow the search, and let it fit the damage. */
enum { MOST_GUESSES = 24, MOST_TRACES = 100, FEW_LOOSE_ENDS = 3 };

typedef enum { LOOSE_END, UNMATCHED, MATCHED } trace_kind;

typedef struct {
    kk_vec2 at;
    trace_kind kind;
} trace;

typedef KK_LIST(trace) traces;

static void add_trace(kk_pool *pool, const kk_evidence *e, traces *all, trace made) {
    for (int i = 0; i < all->count; i++)
        if (kk_distance2(all->at[i].at, made.at) <= e->tracing[0].exact) return;
    if (all->count < MOST_TRACES) KK_PUSH(pool, *all, made);
}

/* Where the other view's level lines, drawn on, would cross this view's lines. */
static void add_crossings(kk_pool *pool, const kk_evidence *e, int view, int c, trace_kind kind,
                          traces *all) {
    int axis = kk_view_axis(view, c), other = 3 - view - axis,
        there = kk_view_coordinate(other, axis);
    const kk_strokes *levels = &e->views->view[other].strokes, *own = &e->views->view[view].strokes;
    for (int i = 0; i < levels->count && all->count < MOST_TRACES; i++) {
        double level = kk_along(levels->at[i].from, there);
        if (e->stray[other][i] || !kk_is_level(&levels->at[i], there, 2 * e->tolerance) ||
            kk_is_echoed(e, other, there, level) != (kind == MATCHED))
            continue;
        for (int k = 0; k < own->count; k++) {
            const kk_stroke *line = &own->at[k];
            double from = kk_along(line->from, c) - level, to = kk_along(line->to, c) - level;
            if (line->shape == KK_LINE && !e->stray[view][k] && from * to < 0)
                add_trace(pool, e, all,
                          (trace){kk_lerp2(line->from, line->to, from / (from - to)), kind});
        }
        kk_work(pool->ctx, 10 * (int64_t)own->count);
    }
}

/* An arc that stops in the open most likely ran on along its tangent, until it met another. */
static void add_tangents(kk_pool *pool, const kk_evidence *e, int view, kk_vec2 loose,
                         kk_patches *patches) {
    const kk_strokes *own = &e->views->view[view].strokes;
    double exact = e->tracing[view].exact;
    for (int i = 0; i < own->count; i++) {
        const kk_stroke *arc = &own->at[i];
        if (arc->shape != KK_ARC ||
            kk_min(kk_distance2(arc->from, loose), kk_distance2(arc->to, loose)) > exact)
            continue;
        kk_vec2 outward = kk_unit2(kk_sub2(loose, arc->centre));
        kk_vec2 ahead =
            kk_scale2(kk_perp2(outward), kk_distance2(arc->to, loose) <= exact ? 1 : -1);
        for (int k = 0;
             k < own->count && kk_min(fabs(outward.x), fabs(outward.y)) > KK_SMOOTH_ANGLE; k++) {
            const kk_stroke *other = &own->at[k];
            if (other->shape != KK_ARC || k == i) continue;
            kk_vec2 offset = kk_sub2(other->centre, loose);
            double aside = kk_dot2(offset, outward), run = kk_dot2(offset, ahead);
            kk_vec2 end = kk_step2(other->centre, outward, -copysign(other->radius, aside));
            if (fabs(aside) > other->radius + exact || run <= exact) continue;
            if (fabs(aside) < other->radius - exact)
                end = kk_step2(loose, ahead,
                               run - sqrt(other->radius * other->radius - aside * aside));
            if (kk_dot2(kk_sub2(end, loose), ahead) > exact)
                KK_PUSH(pool, *patches, kk_slant_through(e, view, loose, end));
        }
    }
    kk_work(pool->ctx, 10 * (int64_t)own->count);
}

static bool is_slanted(const kk_evidence *e, kk_vec2 step) {
    return kk_min(fabs(step.x), fabs(step.y)) > 8 * e->tolerance;
}

/* Most parts are symmetric: a lost line is then the image of another, about the middle of the view.
 */
static void add_images(kk_pool *pool, const kk_evidence *e, int view, kk_vec2 loose,
                       kk_patches *patches) {
    const kk_strokes *own = &e->views->view[view].strokes;
    kk_vec2 twice = kk_view_project(view, kk_add3(e->views->low, e->views->high));
    for (int i = 0; i < 2 * own->count; i++) {
        const kk_stroke *line = &own->at[i / 2];
        kk_vec2 ends[] = {line->from, line->to};
        if (line->shape != KK_LINE || !is_slanted(e, kk_sub2(ends[1], ends[0]))) continue;
        for (int k = 0; k < 2; k++)
            kk_set_along(&ends[k], i % 2, kk_along(kk_sub2(twice, ends[k]), i % 2));
        if (kk_min(kk_distance2(ends[0], loose), kk_distance2(ends[1], loose)) <=
            e->tracing[view].exact)
            KK_PUSH(pool, *patches, kk_slant_through(e, view, ends[0], ends[1]));
    }
    kk_work(pool->ctx, 20 * (int64_t)own->count);
}

static int nearest_end(const kk_evidence *e, const kk_points2 *ends, int own) {
    int best = own;
    double least = INFINITY;
    for (int i = 0; i < ends->count; i++) {
        kk_vec2 step = kk_sub2(ends->at[i], ends->at[own]);
        if (!is_slanted(e, step) || kk_length2(step) >= least) continue;
        least = kk_length2(step);
        best = i;
    }
    return best;
}

/* Where loose ends are too many to pair them all: those that are each other's nearest. */
static void join_neighbours(kk_pool *pool, const kk_evidence *e, int view, kk_patches *patches) {
    const kk_points2 *ends = &e->loose_ends[view];
    for (int i = 0; i < ends->count && ends->count <= MOST_GUESSES; i++) {
        int mate = nearest_end(e, ends, i);
        if (mate > i && nearest_end(e, ends, mate) == i)
            KK_PUSH(pool, *patches, kk_slant_through(e, view, ends->at[i], ends->at[mate]));
    }
}

static traces find_traces(kk_pool *pool, const kk_evidence *e, int view, kk_caution caution) {
    const kk_points2 *ends = &e->loose_ends[view];
    traces all = {0};
    for (int i = 0; i < ends->count && (caution > KK_DOUBT || ends->count <= FEW_LOOSE_ENDS); i++)
        add_trace(pool, e, &all, (trace){ends->at[i], LOOSE_END});
    for (int i = 0; i < 4 && caution == KK_SUSPECT; i++)
        add_crossings(pool, e, view, i % 2, i < 2 ? UNMATCHED : MATCHED, &all);
    return all;
}

void kk_guess_slants(kk_pool *pool, kk_evidence *evidence, kk_caution caution,
                     kk_patches *patches) {
    double size = kk_distance3(evidence->views->low, evidence->views->high);
    for (int view = 0; view < 3; view++) {
        traces all = find_traces(pool, evidence, view, caution);
        if (all.count == 0) join_neighbours(pool, evidence, view, patches);
        const kk_points2 *ends = &evidence->loose_ends[view];
        for (int i = 0; i < ends->count && (caution > KK_DOUBT || ends->count <= MOST_GUESSES);
             i++) {
            add_tangents(pool, evidence, view, ends->at[i], patches);
            add_images(pool, evidence, view, ends->at[i], patches);
        }
        KK_LIST(kk_keyed) pairs = {0};
        for (int i = 0; i < all.count; i++) {
            for (int k = 0; k < i; k++) {
                kk_vec2 step = kk_sub2(all.at[i].at, all.at[k].at);
                int doubt = all.at[i].kind == MATCHED ? 3 + 3 * (int)all.at[k].kind
                                                      : (int)(all.at[i].kind + all.at[k].kind);
                if (doubt <= 3 && is_slanted(evidence, step))
                    KK_PUSH(pool, pairs,
                            (kk_keyed){doubt * size + kk_length2(step), i * all.count + k});
            }
        }
        kk_sort_keyed(pairs.at, pairs.count);
        for (int i = 0; i < pairs.count && i < MOST_GUESSES; i++)
            KK_PUSH(pool, *patches,
                    kk_slant_through(evidence, view, all.at[pairs.at[i].item / all.count].at,
                                     all.at[pairs.at[i].item % all.count].at));
    }
}
