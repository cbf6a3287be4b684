/* A line of separate dashes may stop anywhere in its last gap, short of its true end. That end is
 * the first place within the gap where another line, carried on in the same way, crosses it. */
#include "print/print.h"
#include "sheet/names.h"

#define REACH 1.15 /* gaps */

typedef struct {
    kk_print *print;
    kk_int_list found;
} finisher;

/* The point `beyond` millimetres past an end of a line or an arc. */
static kk_vec2 carried_on(const kk_stroke *stroke, int end, double beyond) {
    if (stroke->shape == KK_LINE) {
        kk_vec2 along = kk_unit2(kk_sub2(stroke->to, stroke->from));
        return end ? kk_step2(stroke->to, along, beyond) : kk_step2(stroke->from, along, -beyond);
    }
    double angle =
        stroke->start + (end ? stroke->sweep + beyond / stroke->radius : -beyond / stroke->radius);
    return kk_step2(stroke->centre, kk_v2(cos(angle), sin(angle)), stroke->radius);
}

static kk_stroke lengthened(const kk_stroke *stroke, double before, double after) {
    if (stroke->shape == KK_LINE)
        return kk_stroke_line(carried_on(stroke, 0, before), carried_on(stroke, 1, after),
                              stroke->linetype);
    if (stroke->shape != KK_ARC) return *stroke;
    return kk_stroke_arc(stroke->centre, stroke->radius, stroke->start - before / stroke->radius,
                         kk_min(2 * KK_PI, stroke->sweep + (before + after) / stroke->radius),
                         stroke->linetype);
}

/* How far past the end the other stroke is met, by ternary search; infinite if it is not. */
static double meeting(const kk_print *print, const kk_stroke *own, int end, double reach,
                      const kk_stroke *other) {
    enum { ROUNDS = 20 };
    double low = 0;
    double high = reach;
    for (int round = 0; round < ROUNDS; round++) {
        double third = (high - low) / 3;
        bool nearer = kk_stroke_distance(other, carried_on(own, end, low + third)) <=
                      kk_stroke_distance(other, carried_on(own, end, high - third)) + 1e-9;
        *(nearer ? &high : &low) += nearer ? -third : third;
    }
    kk_work(print->pool->ctx, 100 * ROUNDS);
    return kk_stroke_distance(other, carried_on(own, end, low)) <= 2 * print->tolerance ? low
                                                                                        : INFINITY;
}

/* True for a hidden line that lies along the other, whose end tells nothing of the other's. */
static bool overlies(const kk_print *print, const kk_stroke *own, int end, const kk_stroke *other) {
    return other->linetype == KK_HIDDEN && other->shape == own->shape &&
           kk_stroke_distance(other, kk_stroke_point(own, end ? 0.8 : 0.2)) <= print->tolerance;
}

static bool is_in_line(const kk_print *print, const kk_stroke *own, const kk_stroke *other) {
    kk_vec2 along = kk_unit2(kk_sub2(own->to, own->from));
    return own->shape == KK_LINE && other->shape == KK_LINE &&
           fabs(kk_cross2(along, kk_sub2(other->to, other->from))) <= 2 * print->tolerance;
}

static bool draws_hidden(const kk_print *print, int i) {
    const char *layer = print->page->layers.at[kk_pen_of(print, i)->layer].text;
    return print->periods.at[print->inkings.at[i].pen] > 0 ||
           kk_linetype_of_layer(layer) == KK_HIDDEN;
}

/* How far past the end the line goes on; infinite if it meets nothing. A line that it is in line
 * with counts only as far as it is inked. */
static double shortfall(finisher *f, int i, int end) {
    kk_print *print = f->print;
    const kk_stroke *own = &print->strokes.at[i];
    kk_vec2 tip = end ? own->to : own->from;
    double reach = REACH * print->inkings.at[i].gap + print->tolerance;
    double least = INFINITY;
    int doubtful_pen = draws_hidden(print, i) ? -1 : print->inkings.at[i].pen;
    kk_index_near(&print->index, tip, 2 * reach, &f->found);
    for (int k = 0; k < f->found.count; k++) {
        int j = f->found.at[k];
        const kk_stroke *other = &print->strokes.at[j];
        bool runs_along = is_in_line(print, own, other);
        if (j == i || other->linetype == KK_CENTRE ||
            (print->inkings.at[j].pen == doubtful_pen && runs_along) ||
            overlies(print, own, end, other) || print->inkings.at[j].role == KK_ROLE_DIMENSION)
            continue;
        double more = REACH * print->inkings.at[j].gap;
        kk_stroke longer = runs_along ? *other : lengthened(other, more, more);
        double beyond = kk_stroke_distance(other, tip) <= 2 * print->tolerance
                            ? 0
                            : meeting(print, own, end, runs_along ? reach + more : reach, &longer);
        least = kk_min(least, beyond);
    }
    return least;
}

/* A short dash aims badly, so where its line comes to a corner or close by, the corner is meant. */
static kk_vec2 corner_near(finisher *f, int i, kk_vec2 end, double beyond) {
    kk_print *print = f->print;
    double least = 2 * print->tolerance * (1 + beyond / kk_stroke_length(&print->strokes.at[i]));
    kk_vec2 best = end;
    kk_index_near(&print->index, end, least, &f->found);
    for (int k = 0; k < 2 * f->found.count; k++) {
        const kk_stroke *other = &print->strokes.at[f->found.at[k / 2]];
        kk_vec2 corner = k % 2 ? other->to : other->from;
        if (f->found.at[k / 2] == i || print->inkings.at[f->found.at[k / 2]].role ||
            overlies(print, &print->strokes.at[i], 0, other) || kk_distance2(corner, end) >= least)
            continue;
        least = kk_distance2(corner, end);
        best = corner;
    }
    return best;
}

static bool is_slanted_dash(const kk_print *print, int i) {
    const kk_stroke *line = &print->strokes.at[i];
    return line->shape == KK_LINE && line->linetype == KK_HIDDEN && print->inkings.at[i].gap > 0 &&
           !kk_is_level(line, 0, print->tolerance) && !kk_is_level(line, 1, print->tolerance);
}

static bool is_doubtful_dash(const kk_print *print, int i) {
    const kk_stroke *line = &print->strokes.at[i];
    return is_slanted_dash(print, i) || (line->shape == KK_LINE && line->linetype == KK_HIDDEN &&
                                         kk_stroke_length(line) < print->inkings.at[i].gap);
}

/* Two dashes can be too short to show that they are in line. Each becomes the line through both. */
static void join_in_line(finisher *f, int i) {
    kk_print *print = f->print;
    kk_stroke *own = &print->strokes.at[i];
    kk_index_search(&print->index, kk_rect_grown(print->index.boxes[i], print->inkings.at[i].gap),
                    &f->found);
    for (int k = 0; k < f->found.count; k++) {
        kk_stroke *other = &print->strokes.at[f->found.at[k]];
        if (other == own || !is_doubtful_dash(print, f->found.at[k])) continue;
        kk_vec2 middle = kk_stroke_point(other, 0.5);
        kk_vec2 from =
            kk_distance2(own->from, middle) > kk_distance2(own->to, middle) ? own->from : own->to;
        kk_vec2 to = kk_distance2(other->from, from) > kk_distance2(other->to, from) ? other->from
                                                                                     : other->to;
        kk_stroke both = kk_stroke_line(from, to, KK_HIDDEN);
        kk_vec2 ends[] = {own->from, own->to, other->from, other->to};
        bool fits = true;
        for (int n = 0; n < 4; n++)
            fits &= kk_stroke_distance(&both, ends[n]) <= 1.5 * print->tolerance;
        if (fits) *own = *other = both;
    }
}

void kk_finish_dashed_lines(kk_print *print) {
    finisher f = {print, {0}};
    for (int i = 0; i < print->strokes.count; i++)
        if (is_doubtful_dash(print, i)) join_in_line(&f, i);
    kk_strokes finished = {0};
    for (int i = 0; i < print->strokes.count; i++) {
        kk_stroke stroke = print->strokes.at[i];
        if (print->inkings.at[i].gap > 0 && stroke.linetype == KK_HIDDEN &&
            (stroke.shape == KK_LINE || (stroke.shape == KK_ARC && !kk_stroke_is_whole(&stroke)))) {
            double before = shortfall(&f, i, 0);
            double after = shortfall(&f, i, 1);
            stroke = lengthened(&stroke, isinf(before) ? 0 : before, isinf(after) ? 0 : after);
            bool is_slanted = is_slanted_dash(print, i);
            if (is_slanted && isfinite(before))
                stroke.from = corner_near(&f, i, stroke.from, before);
            if (is_slanted && isfinite(after)) stroke.to = corner_near(&f, i, stroke.to, after);
            /* An edge ends on other edges. What sticks out at both ends is an axis; and so is
             * what does at one, if its pen draws no long hidden line. */
            if (isinf(before) + isinf(after) > draws_hidden(print, i) && stroke.shape == KK_LINE)
                stroke.linetype = KK_CENTRE;
        }
        KK_PUSH(print->pool, finished, stroke);
    }
    for (int i = 0; i < finished.count; i++) print->strokes.at[i] = finished.at[i];
}
