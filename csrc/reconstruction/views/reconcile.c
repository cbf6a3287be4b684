/* Closes small disagreements between views. A coordinate that both views have is never moved, which
 * keeps features apart that really are close together. */
#include "stroke/index.h"
#include "views/levels.h"
#include "views/mend.h"

enum {
    DRAWN = KK_AT_LINE | KK_AT_END | KK_AT_ROUND_END | KK_AT_CURVE_END | KK_AT_TURN,
    FIRM = KK_AT_LINE | KK_AT_TURN,
    PINNED = KK_AT_TURN | KK_AT_ROUND_END | KK_AT_CURVE_END
};

/* One view's side of one axis. */
typedef struct {
    kk_levels levels;
    int own, other; /* views */
    int c;          /* the axis, as a coordinate of the own view */
    kk_strokes *strokes;
    kk_index *index;
    double reach, tolerance;
} side;

/* The nearest other level within reach at which `view` has one of the `uses`, or NULL. */
static kk_level *neighbour(const side *s, kk_level *level, int view, unsigned uses) {
    enum { FARTHEST = 16 };
    kk_level *best = NULL;
    double least = s->reach;
    int at = (int)(level - s->levels.at);
    for (int i = at > FARTHEST ? at - FARTHEST : 0; i < s->levels.count && i <= at + FARTHEST;
         i++) {
        double distance = fabs(s->levels.at[i].value - level->value);
        if (i == at || !(s->levels.at[i].uses[view] & uses) || distance > least) continue;
        best = &s->levels.at[i];
        least = distance;
    }
    return best;
}

static bool is_unmatched(const side *s, const kk_level *level) {
    return !(level->uses[s->other] & DRAWN);
}

/* Lines that are free to move go to the circle instead, which keeps circles concentric. */
static bool move_circle(const side *s, kk_stroke *circle) {
    double shifts[2];
    bool lines_can_move = true;
    for (int k = 0; k < 2; k++) {
        double value = kk_along(circle->centre, s->c) + (2 * k - 1) * circle->radius;
        kk_level *level = kk_level_near(&s->levels, value);
        const kk_level *target =
            is_unmatched(s, level) ? neighbour(s, level, s->other, FIRM) : NULL;
        if (!target) return false;
        shifts[k] = target->value - value;
        lines_can_move =
            lines_can_move && !(target->uses[s->own] & DRAWN) && !(target->uses[s->other] & PINNED);
    }
    if (lines_can_move || fabs(shifts[0] - shifts[1]) > s->tolerance) return false;
    kk_vec2 centre = circle->centre;
    kk_set_along(&centre, s->c, kk_along(centre, s->c) + shifts[0]);
    *circle = kk_stroke_arc(centre, circle->radius, 0, 2 * KK_PI, circle->linetype);
    return true;
}

static int move_circles(const side *s) {
    int count = 0;
    for (int i = 0; i < s->strokes->count; i++) {
        kk_stroke *stroke = &s->strokes->at[i];
        if (stroke->shape == KK_ARC && kk_stroke_is_whole(stroke)) count += move_circle(s, stroke);
    }
    return count;
}

static bool is_free(const side *s, kk_vec2 end) {
    return kk_index_count_near(s->index, end, s->tolerance) <= 1;
}

/* Where a level of lines should go. Of two that could each move to the other, the lighter does. */
static kk_level *target_of_lines(const side *s, kk_level *level) {
    if (!is_unmatched(s, level) || level->uses[s->own] & PINNED) return NULL;
    kk_level *target = neighbour(s, level, s->other, FIRM | KK_AT_CORNER);
    if (!target) return NULL;
    bool could_move = target->uses[s->other] & KK_AT_LINE && !(target->uses[s->other] & PINNED) &&
                      !(target->uses[s->own] & DRAWN);
    return could_move && s->own < s->other && target->weights[s->other] <= level->weights[s->own]
               ? NULL
               : target;
}

static bool is_square_corner(const side *s, kk_vec2 point) {
    kk_int_list *near_point = &s->index->spare;
    kk_index_near(s->index, point, s->tolerance, near_point);
    for (int i = 0; i < near_point->count; i++)
        if (kk_is_level(&s->strokes->at[near_point->at[i]], 1 - s->c, s->reach)) return true;
    return false;
}

/* A line that is all but level, with one end that only this view has, was meant to be level. */
static void straighten(const side *s, const kk_stroke *line, kk_level **targets) {
    double miss = fabs(kk_along(line->from, s->c) - kk_along(line->to, s->c));
    if (line->shape != KK_LINE || miss > kk_min(s->reach, 0.02 * kk_stroke_length(line))) return;
    for (int end = 0; end < 2; end++) {
        kk_vec2 corner = end ? line->to : line->from;
        kk_level *off = kk_level_near(&s->levels, kk_along(corner, s->c));
        kk_level *right = kk_level_near(&s->levels, kk_along(end ? line->from : line->to, s->c));
        if (is_unmatched(s, off) && !(off->uses[s->own] & PINNED) && right->uses[s->other] & FIRM &&
            is_square_corner(s, corner))
            targets[off - s->levels.at] = right;
    }
}

/* A level moves only for a line that is part of the figure, and not if that would crush a step. */
static void choose_targets(const side *s, kk_level **targets) {
    for (int i = 0; i < s->strokes->count; i++) {
        const kk_stroke *line = &s->strokes->at[i];
        kk_work(s->index->pool->ctx, 200);
        if (!kk_is_level(line, s->c, s->tolerance)) {
            straighten(s, line, targets);
            continue;
        }
        kk_level *level = kk_level_near(&s->levels, kk_along(line->from, s->c));
        kk_level *target = target_of_lines(s, level);
        if (target && !(is_free(s, line->from) && is_free(s, line->to)))
            targets[level - s->levels.at] = target;
    }
    for (int end = 0; end < 2 * s->strokes->count; end++) {
        const kk_stroke *stroke = &s->strokes->at[end / 2];
        kk_vec2 ends[2] = {stroke->from, stroke->to};
        if (fabs(kk_along(ends[0], s->c) - kk_along(ends[1], s->c)) > 2 * s->reach) continue;
        int from = (int)(kk_level_near(&s->levels, kk_along(ends[end % 2], s->c)) - s->levels.at);
        const kk_level *to = kk_level_near(&s->levels, kk_along(ends[!(end % 2)], s->c));
        if (targets[from] == to && kk_rect_diagonal(kk_rect_of(stroke)) <= 3 * s->reach)
            targets[from] = NULL;
    }
}

/* An attached line that stops just short of another, or just past it, was meant to end there. */
static const kk_level *target_of_end(const side *s, kk_level *level, kk_vec2 end, kk_vec2 far_end) {
    if (level->uses[s->own] & FIRM || level->uses[s->other] & FIRM) return NULL;
    const kk_level *target = neighbour(s, level, s->own, KK_AT_LINE);
    if (!target || !is_free(s, end) || is_free(s, far_end)) return NULL;
    kk_set_along(&end, s->c, target->value);
    return kk_index_count_near(s->index, end, s->reach) > 1 ? target : NULL;
}

static int move_lines(const side *s, kk_pool *scratch) {
    kk_level **targets = KK_NEW(scratch, kk_level *, s->levels.count);
    choose_targets(s, targets);
    int count = 0;
    for (int end = 0; end < 2 * s->strokes->count; end++) {
        kk_stroke *line = &s->strokes->at[end / 2];
        if (line->shape != KK_LINE) continue;
        kk_vec2 *point = end % 2 ? &line->to : &line->from;
        kk_level *level = kk_level_near(&s->levels, kk_along(*point, s->c));
        const kk_level *target = targets[level - s->levels.at];
        if (!target && kk_is_level(line, 1 - s->c, s->tolerance) &&
            kk_stroke_length(line) > 4 * s->reach) {
            target = target_of_end(s, level, *point, end % 2 ? line->from : line->to);
            count += target != NULL;
        }
        if (target) kk_set_along(point, s->c, target->value);
    }
    for (int i = 0; i < s->levels.count; i++) count += targets[i] != NULL;
    return count;
}

static bool has_close_levels(const kk_levels *levels, double reach) {
    for (int i = 1; i < levels->count; i++)
        if (levels->at[i].value - levels->at[i - 1].value <= reach) return true;
    return false;
}

/* Circles in both views come first, and then lines. */
static int reconcile_axis(kk_pool *scratch, kk_views *views, int axis, double reach) {
    side s = {.reach = reach, .tolerance = views->tolerance};
    s.levels = kk_levels_of(scratch, views, axis);
    int count = 0;
    for (int step = 0; step < 4 && has_close_levels(&s.levels, reach); step++) {
        s.own = kk_view_axis(axis, step % 2);
        s.other = 3 - axis - s.own;
        s.c = kk_view_axis(s.own, 1) == axis;
        s.strokes = &views->view[s.own].strokes;
        kk_work(scratch->ctx, 100 * (int64_t)s.strokes->count);
        kk_index index = step < 2 ? (kk_index){0} : kk_index_new(scratch, s.strokes);
        s.index = &index;
        int moved = step < 2 ? move_circles(&s) : move_lines(&s, scratch);
        if (moved > 0) s.levels = kk_levels_of(scratch, views, axis);
        count += moved;
    }
    return count;
}

/* A line that just misses the loose end of an arc was meant to meet it, as a slot's side is. */
static int close_gaps_at_arcs(kk_pool *scratch, kk_strokes *strokes, double reach,
                              double tolerance) {
    kk_index index = kk_index_new(scratch, strokes);
    kk_int_list near = {0};
    int count = 0;
    for (int end = 0; end < 2 * strokes->count; end++) {
        const kk_stroke *arc = &strokes->at[end / 2];
        kk_vec2 at = end % 2 ? arc->to : arc->from;
        if (arc->shape != KK_ARC || kk_stroke_is_whole(arc) ||
            kk_index_count_near(&index, at, tolerance) > 1)
            continue;
        kk_index_near(&index, at, reach, &near);
        for (int i = 0; i < near.count && near.count == 2; i++) {
            kk_stroke *line = &strokes->at[near.at[i]];
            kk_vec2 *loose = kk_distance2(line->from, at) <= reach ? &line->from : &line->to;
            if (line->shape != KK_LINE || kk_distance2(*loose, at) > reach ||
                kk_stroke_length(line) < 10 * reach ||
                kk_index_count_near(&index, *loose, tolerance) > 1)
                continue;
            *loose = at;
            count++;
        }
    }
    return count;
}

int kk_views_reconcile(kk_context *ctx, kk_views *views, double reach) {
    int count = 0;
    for (int axis = 0; axis < 3; axis++) {
        kk_pool *scratch = kk_scratch(ctx);
        count += close_gaps_at_arcs(scratch, &views->view[axis].strokes, reach, views->tolerance);
        /* Along a thin part, small things are features. */
        double extent = views->high.at[axis] - views->low.at[axis];
        count += reconcile_axis(scratch, views, axis, kk_min(reach, 0.05 * extent));
        kk_pool_free(scratch);
    }
    return count;
}
