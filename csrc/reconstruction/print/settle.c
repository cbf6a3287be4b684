/* Radii are settled first: on a dimension, on a round number, or on one another. Then each axis
 * gets a ruler of the levels that lines and centres lie at, and exact distances are laid between
 * them for as long as no level leaves its slack: first the dimensions, then the radii, and last the
 * round numbers that undimensioned lines are within a grain of. */
#include "print/settle.h"

#include "base/sort.h"
#include "print/page.h"
#include "print/ruler.h"
#include "print/scale.h"
#include "sheet/exploded.h"

#define SLACK 1.3         /* grains: some programs round twice */
#define LEAST_SLACK 0.004 /* mm, for the error of Bézier arcs */
#define DIMENSION_SLACK 3 /* slacks: extension lines are placed with less care than edges */
#define ROUND_ODDS 3      /* a step must be so many times the doubt, or any length would suit it */
#define SURE_SWEEP (170 * KK_DEGREE) /* such an arc shows its own centre */

/* In printed units, for millimetres and inches alike. */
static const double round_steps[] = {1, 0.5, 0.25, 0.1, 0.125, 0.05, 0.0625, 0.01};

typedef struct {
    kk_settling s;
    kk_drawing *drawing;
    double grain;
    kk_print_scales scales;
    kk_ruler rulers[2];
} settler;

/* The multiple of the step that is within `doubt` of the length, or 0. */
static double made_round(const settler *t, double length, double step, double doubt) {
    step *= t->scales.main;
    if (step < 2 * ROUND_ODDS * doubt) return 0;
    double rounded = round(length / step) * step;
    return fabs(rounded - length) <= doubt ? rounded : 0;
}

static double nearest_within(const kk_real_list *values, double value, double doubt) {
    double best = 0;
    for (int i = 0; i < values->count; i++) {
        if (fabs(values->at[i] - value) > doubt) continue;
        best = values->at[i];
        doubt = fabs(best - value);
    }
    return best;
}

static double *settle_radii(settler *t) {
    enum { MOST_KNOWN = 1000 /* radii that later arcs are compared with */ };
    kk_settling *s = &t->s;
    kk_real_list printed = {0}, known = {0};
    for (int i = 0; i < t->drawing->dimensions.count && printed.count < MOST_KNOWN; i++) {
        const kk_dimension *dimension = &t->drawing->dimensions.at[i];
        kk_size size;
        /* A short arc may have been fitted too badly for its number to have a scale yet. */
        if (dimension->kind == KK_RADIUS && t->scales.lengths[i] == 0 &&
            kk_read_size(dimension->text, &size))
            KK_PUSH(s->pool, printed, size.value * t->scales.main);
        if (t->scales.lengths[i] > 0 && dimension->kind != KK_LINEAR)
            KK_PUSH(s->pool, printed,
                    t->scales.lengths[i] / (dimension->kind == KK_RADIUS ? 1 : 2));
    }
    double *radii = KK_NEW(s->pool, double, s->strokes.count);
    kk_keyed *order = KK_NEW(s->pool, kk_keyed, s->strokes.count);
    for (int i = 0; i < s->strokes.count; i++) order[i] = (kk_keyed){-s->strokes.at[i].sweep, i};
    kk_sort_keyed(order, s->strokes.count);
    for (int k = 0; k < s->strokes.count; k++) {
        const kk_stroke *arc = &s->strokes.at[order[k].item];
        if (arc->shape != KK_ARC) continue;
        double doubt = kk_min(kk_arc_doubt(s, arc), 0.15 * arc->radius);
        double radius = nearest_within(&printed, arc->radius, doubt);
        if (radius == 0) radius = nearest_within(&known, arc->radius, doubt);
        bool is_new = radius == 0;
        for (int i = 0; i < t->drawing->dimensions.count && radius == 0;
             i++) /* a Ø in a side view */
            if (fabs(t->scales.lengths[i] / 2 - arc->radius) <= 0.7 * s->slack)
                radius = t->scales.lengths[i] / 2;
        for (int i = 0; i < KK_COUNT(round_steps) && radius == 0; i++)
            radius = made_round(t, arc->radius, round_steps[i] / (arc->sweep > SURE_SWEEP ? 2 : 1),
                                doubt / 2);
        radii[order[k].item] = radius = radius > 0 ? radius : arc->radius;
        if (is_new && known.count < MOST_KNOWN) KK_PUSH(s->pool, known, radius);
        kk_work(s->pool->ctx, known.count + t->drawing->dimensions.count);
    }
    return radii;
}

static bool is_level(const settler *t, const kk_stroke *stroke, int c) {
    return kk_is_level(stroke, c, kk_min(t->s.slack, 0.1 * kk_distance2(stroke->from, stroke->to)));
}

static kk_ruler ruler_along(settler *t, int c) {
    kk_real_list values = {0};
    for (int i = 0; i < t->s.strokes.count; i++) {
        const kk_stroke *stroke = &t->s.strokes.at[i];
        if (t->s.is_fixed[i]) KK_PUSH(t->s.pool, values, kk_along(stroke->centre, c));
        if (is_level(t, stroke, c))
            KK_PUSH(t->s.pool, values, kk_along(kk_stroke_point(stroke, 0.5), c));
    }
    /* The corners of slanted lines are levels too, where no better one is near. */
    kk_ruler sure = kk_ruler_new(t->s.pool, values, t->s.slack);
    for (int i = 0; i < 2 * t->s.strokes.count; i++) {
        const kk_stroke *stroke = &t->s.strokes.at[i / 2];
        double value = kk_along(i % 2 ? stroke->to : stroke->from, c);
        if (stroke->shape == KK_LINE && stroke->linetype == KK_VISIBLE &&
            is_level(t, stroke, 1 - c) && kk_ruler_find(&sure, value, t->s.slack) < 0)
            KK_PUSH(t->s.pool, values, value);
    }
    return kk_ruler_new(t->s.pool, values, t->s.slack);
}

static void link_values(settler *t, int c, double from, double to, double distance, double reach) {
    kk_ruler *ruler = &t->rulers[c];
    kk_ruler_link(ruler, kk_ruler_find(ruler, from, reach), kk_ruler_find(ruler, to, reach),
                  copysign(distance, to - from));
}

static void link_dimensions(settler *t, int c) {
    for (int i = 0; i < t->drawing->dimensions.count; i++) {
        const kk_dimension *dimension = &t->drawing->dimensions.at[i];
        if (dimension->kind == KK_LINEAR && t->scales.lengths[i] > 0 &&
            fabs(kk_along(dimension->direction, c)) > 0.9999)
            link_values(t, c, kk_along(dimension->from, c), kk_along(dimension->to, c),
                        t->scales.lengths[i], DIMENSION_SLACK * t->s.slack);
    }
}

/* A circle's outline in the next view, or the line that a fillet runs into, is a radius away. */
static void link_radii(settler *t, int c) {
    for (int i = 0; i < 2 * t->s.strokes.count; i++) {
        const kk_stroke *arc = &t->s.strokes.at[i / 2];
        if (!t->s.is_fixed[i / 2]) continue;
        kk_vec2 side = arc->centre;
        kk_set_along(&side, c, kk_along(side, c) + (i % 2 ? arc->radius : -arc->radius));
        if (arc->sweep > SURE_SWEEP || kk_stroke_distance(arc, side) < 0.3 * arc->radius)
            link_values(t, c, kk_along(arc->centre, c), kk_along(side, c), arc->radius,
                        1.5 * t->s.slack);
    }
}

static void link_if_round(settler *t, int c, double from, double to, double step) {
    double distance = made_round(t, fabs(to - from), step, 1.05 * t->grain);
    if (distance > 0) link_values(t, c, from, to, distance, t->s.slack);
}

static void link_round_lengths(settler *t, int c, double step) {
    const kk_real_list *seen = &t->rulers[c].seen;
    for (int i = 0; i < t->s.strokes.count; i++) {
        const kk_stroke *line = &t->s.strokes.at[i];
        if (line->linetype != KK_CENTRE && is_level(t, line, 1 - c))
            link_if_round(t, c, kk_along(line->from, c), kk_along(line->to, c), step);
    }
    for (int i = 1; i < seen->count; i++) link_if_round(t, c, seen->at[i - 1], seen->at[i], step);
    kk_work(t->s.pool->ctx, 50 * (int64_t)t->s.strokes.count);
}

static kk_vec2 settled(settler *t, kk_vec2 point) {
    return kk_v2(kk_ruler_settled(&t->rulers[0], point.x),
                 kk_ruler_settled(&t->rulers[1], point.y));
}

static void move_line(settler *t, kk_stroke *line) {
    kk_vec2 middle = settled(t, kk_stroke_point(line, 0.5));
    kk_stroke moved = kk_stroke_line(settled(t, line->from), settled(t, line->to), line->linetype);
    for (int c = 0; c < 2; c++) {
        if (!is_level(t, line, c)) continue;
        kk_set_along(&moved.from, c, kk_along(middle, c));
        kk_set_along(&moved.to, c, kk_along(middle, c));
    }
    if (kk_stroke_length(&moved) > 0) *line = moved;
}

static void move_strokes(settler *t) {
    for (int i = 0; i < t->s.strokes.count; i++) {
        kk_stroke *stroke = &t->s.strokes.at[i];
        if (stroke->shape == KK_LINE) move_line(t, stroke);
        if (stroke->shape != KK_ARC) continue;
        kk_vec2 centre = t->s.is_fixed[i] ? settled(t, stroke->centre) : stroke->centre;
        /* One that rests on slanted lines must follow them. */
        if (stroke->sweep < KK_WIDE_SWEEP) t->s.is_fixed[i] = false;
        *stroke = kk_arc_moved(stroke, centre, stroke->radius);
    }
}

/* An extension line stops short of the point that it measures: the nearest corner in line with it.
 */
static kk_vec2 measured_point(settler *t, kk_vec2 foot, kk_vec2 direction) {
    kk_vec2 best = foot;
    double least = KK_EXTENSION_GAP;
    kk_index_search(&t->s.index, kk_rect_around(foot, least), &t->s.found);
    for (int i = 0; i < t->s.found.count; i++) {
        const kk_stroke *stroke = &t->s.strokes.at[t->s.found.at[i]];
        kk_vec2 points[] = {stroke->from, stroke->to,
                            kk_stroke_point(stroke, kk_stroke_nearest(stroke, foot)),
                            kk_step2(stroke->centre, direction, stroke->radius),
                            kk_step2(stroke->centre, direction, -stroke->radius)};
        for (int k = 0; k < (stroke->shape == KK_ARC ? 5 : 3) && stroke->linetype != KK_CENTRE;
             k++) {
            kk_vec2 offset = kk_sub2(points[k], foot);
            if (fabs(kk_dot2(offset, direction)) > DIMENSION_SLACK * t->s.slack ||
                kk_length2(offset) >= least)
                continue;
            least = kk_length2(offset);
            best = kk_step2(points[k], direction, -kk_dot2(offset, direction));
        }
    }
    return best;
}

/* A radius or a diameter goes with its arc, whose centre may have moved far. */
static void follow_arc(settler *t, kk_dimension *size) {
    bool is_radius = size->kind == KK_RADIUS;
    kk_vec2 centre = is_radius ? size->from : kk_lerp2(size->from, size->to, 0.5);
    double least = DIMENSION_SLACK * t->s.slack;
    const kk_stroke *best = NULL;
    kk_index_near(&t->s.index, size->to, least, &t->s.found);
    for (int i = 0; i < t->s.found.count; i++) {
        const kk_stroke *arc = &t->s.strokes.at[t->s.found.at[i]];
        if (arc->shape != KK_ARC || kk_stroke_distance(arc, size->to) > least ||
            kk_distance2(arc->centre, centre) > DIMENSION_SLACK * kk_arc_doubt(&t->s, arc))
            continue;
        least = kk_stroke_distance(arc, size->to);
        best = arc;
    }
    if (!best) return;
    size->direction = kk_unit2(kk_sub2(size->to, best->centre));
    size->from = kk_step2(best->centre, size->direction, is_radius ? 0 : -best->radius);
    size->to = kk_step2(best->centre, size->direction, best->radius);
}

static void move_dimensions(settler *t) {
    for (int i = 0; i < t->drawing->dimensions.count; i++) {
        kk_dimension *own = &t->drawing->dimensions.at[i];
        if (own->kind == KK_LINEAR) {
            own->from = measured_point(t, own->from, own->direction);
            own->to = measured_point(t, own->to, own->direction);
        }
        if (own->kind == KK_RADIUS || own->kind == KK_DIAMETER) follow_arc(t, own);
        double excess = t->scales.lengths[i] - kk_dimension_length(own);
        if (t->scales.lengths[i] == 0 || fabs(excess) > DIMENSION_SLACK * t->s.slack) continue;
        for (int c = 0; c < 2 && own->kind == KK_LINEAR; c++)
            if (fabs(kk_along(own->direction, c)) > 0.9999) own->direction = kk_v2(c == 0, c == 1);
        own->from = settled(t, own->from);
        double drawn = kk_dot2(kk_sub2(own->to, own->from), own->direction);
        own->to = kk_step2(own->to, own->direction, copysign(t->scales.lengths[i], drawn) - drawn);
    }
}

void kk_settle_print(kk_drawing *drawing, double grain) {
    settler t = {
        .s = {.pool = kk_scratch(drawing->pool->ctx), .slack = SLACK * grain + LEAST_SLACK},
        .drawing = drawing,
        .grain = grain};
    kk_settling *s = &t.s;
    kk_int_list owners = {0};
    for (int i = 0; i < drawing->entries.count; i++) {
        if (drawing->entries.at[i].role != KK_ROLE_UNKNOWN) continue;
        KK_PUSH(s->pool, s->strokes, drawing->entries.at[i].stroke);
        KK_PUSH(s->pool, owners, i);
    }
    s->index = kk_index_new(s->pool, &s->strokes);
    s->is_fixed = KK_NEW(s->pool, bool, owners.count);
    t.scales = kk_print_scales_of(s->pool, drawing, DIMENSION_SLACK * s->slack);
    drawing->printed_unit = t.scales.unit;
    drawing->rounding = s->slack;
    double *radii = settle_radii(&t);
    for (int i = 0; i < owners.count; i++) {
        kk_stroke *arc = &s->strokes.at[i];
        s->is_fixed[i] = arc->shape == KK_ARC && arc->sweep >= SURE_SWEEP;
        if (s->is_fixed[i]) *arc = kk_arc_moved(arc, arc->centre, radii[i]);
    }
    kk_seat_arcs(s, radii);
    for (int i = 0; i < owners.count; i++)
        s->is_fixed[i] |=
            s->strokes.at[i].shape == KK_ARC && s->strokes.at[i].sweep >= KK_WIDE_SWEEP;
    for (int c = 0; c < 2; c++) {
        t.rulers[c] = ruler_along(&t, c);
        link_dimensions(&t, c);
        link_radii(&t, c);
        for (int k = 0; k < KK_COUNT(round_steps); k++) link_round_lengths(&t, c, round_steps[k]);
    }
    move_strokes(&t);
    for (int i = 0; i < owners.count; i++) radii[i] = s->strokes.at[i].radius;
    kk_seat_arcs(s, radii);
    kk_join_tangents(s);
    move_dimensions(&t);
    for (int i = 0; i < owners.count; i++)
        drawing->entries.at[owners.at[i]].stroke = s->strokes.at[i];
    kk_pool_free(s->pool);
}
