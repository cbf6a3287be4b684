/* Proposes every way in which a note may belong to lines: between two arrows that face along one
 * line, at the end of a leader, or as an ordinate from a zero. Distances from notes are counted in
 * heights of their letters. */
#include "sheet/exploded_finder.h"

#define ARC_ERROR 0.05  /* of its radius, by which the fit of a short arc may be off */
#define BESIDE 2.6      /* how far a note may stand from its line: under it may be a tolerance */
#define BEYOND 2.0      /* and from the end of its line */
#define WIDEST_OPEN 16  /* arrowheads' lengths between two that have no line between them */
#define WITHOUT_NOTE 50 /* the cost of a dimension whose number was not found */

/* The note's box in a frame whose x runs along `along` from the origin. */
static kk_rect box_along(const kk_note *note, kk_vec2 origin, kk_vec2 along) {
    kk_rect box = kk_rect_none();
    for (int corner = 0; corner < 4; corner++) {
        kk_vec2 point =
            kk_step2(kk_sub2(note->start, origin), note->along, corner % 2 * note->width);
        point = kk_step2(point, kk_perp2(note->along), (corner > 1) * note->height);
        kk_vec2 local = {kk_dot2(point, along), kk_cross2(along, point)};
        box = kk_rect_join(box, (kk_rect){local, local});
    }
    return box;
}

static double distance_to_note(const kk_note *note, kk_vec2 point) {
    return kk_rect_distance(box_along(note, point, note->along), kk_v2(0, 0)) / note->height;
}

/* The line of the same pen that goes on from that end of a line, or -1. */
static int next_line(kk_finder *f, int line, kk_vec2 end) {
    kk_index_near(&f->index, end, f->touch, &f->found);
    kk_vec2 start = kk_end_of(&f->strokes.at[line], end, false);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *other = &f->strokes.at[f->found.at[i]];
        if (f->found.at[i] != line && kk_is_plain_line(other) &&
            kk_same_pen(f, line, f->found.at[i]) &&
            kk_distance2(kk_end_of(other, end, true), end) <= f->touch &&
            kk_distance2(kk_end_of(other, end, false), start) > f->touch &&
            fabs(kk_cross2(kk_heading(other), kk_heading(&f->strokes.at[line]))) < 0.999)
            return f->found.at[i];
    }
    return -1;
}

/* How ill the note stands on the line that ends at `end`, or just past that end. */
static double cost_at_end(const kk_note *note, const kk_stroke *line, kk_vec2 end) {
    kk_rect box = box_along(note, end, note->along);
    double cost = distance_to_note(note, end) / BEYOND;
    kk_vec2 start = kk_sub2(kk_end_of(line, end, false), end);
    if (fabs(kk_cross2(kk_heading(line), note->along)) > 0.05)
        return cost > 1.5 ? INFINITY : cost + 0.2;
    double reach = kk_dot2(start, note->along);
    double off = kk_rect_distance(
        box, kk_v2(kk_clamp(kk_rect_centre(box).x, kk_min(reach, 0), kk_max(reach, 0)), 0));
    if (off > BEYOND * note->height) return INFINITY;
    return off / note->height / BEYOND + kk_min(cost, 1) / 2 + (box.high.y < 0) * 0.5;
}

static void propose(kk_finder *f, kk_exploded_reading reading, int note, double cost) {
    if (note >= 0 && f->notes.at[note].is_ordinate) return; /* whatever arrows are near it */
    reading.note = note;
    reading.cost += cost;
    kk_finder_spend(f, 100);
    KK_PUSH(f->pool, f->readings, reading);
}

/* Follows the line away from the point, round its bends, and proposes the notes along the way. */
static void follow(kk_finder *f, kk_exploded_reading reading, int line, kk_vec2 end) {
    for (int k = 0; k < KK_COUNT(reading.lines) && line >= 0; k++) {
        const kk_stroke *stroke = &f->strokes.at[line];
        reading.lines[k] = line;
        int next = next_line(f, line, end);
        kk_index_search(&f->note_index, kk_rect_of(stroke), &f->near_notes);
        for (int i = 0; i < f->near_notes.count; i++) {
            const kk_note *note = &f->notes.at[f->near_notes.at[i]];
            double cost = cost_at_end(note, stroke, end) + (next >= 0) * 0.5;
            if (isfinite(cost) && (reading.is_callout || (note->has_size && note->size.value > 0)))
                propose(f, reading, f->near_notes.at[i], cost);
        }
        line = next;
        if (line >= 0) end = kk_end_of(&f->strokes.at[line], end, false);
    }
}

/* The arc that the arrow points at squarely, or NULL. */
static const kk_stroke *arc_at(kk_finder *f, const kk_arrow *head) {
    double reach = 2 * f->touch + 0.03 * head->length;
    const kk_stroke *best = NULL;
    kk_index_search(&f->index, kk_rect_around(head->tip, 2 * head->length), &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *arc = &f->strokes.at[f->found.at[i]];
        kk_vec2 spoke = kk_sub2(head->tip, arc->centre);
        double miss = fabs(kk_length2(spoke) - arc->radius);
        if (arc->shape != KK_ARC ||
            fabs(kk_cross2(spoke, head->back)) > 0.05 * arc->radius + 2 * f->touch ||
            miss > reach || (best && best->sweep > arc->sweep && miss > reach - f->touch))
            continue;
        best = arc;
        reach = kk_min(reach, miss + f->touch);
    }
    return best;
}

static kk_exploded_reading reading_of(int first, int second, kk_dimension record) {
    return (kk_exploded_reading){record, {first, second}, -1, {-1, -1, -1}, 0, false};
}

static void propose_callouts(kk_finder *f, int a) {
    const kk_arrow *head = &f->arrows.at[a];
    const kk_stroke *arc = head->is_dot ? NULL : arc_at(f, head);
    kk_dimension record = {KK_RADIUS, arc ? arc->centre : head->tip, head->tip, head->back, {0, 0},
                           NULL};
    if (arc) record.direction = kk_unit2(kk_sub2(head->tip, arc->centre));
    if (arc) record.to = kk_step2(arc->centre, record.direction, arc->radius);
    kk_exploded_reading reading = reading_of(a, -1, record);
    reading.is_callout = true;
    reading.cost = 1 + head->is_dot;
    const kk_stroke *shaft = &f->strokes.at[head->shaft];
    for (int k = 0; k < 2; k++) {
        kk_vec2 end = k ? shaft->to : shaft->from;
        if (kk_distance2(end, head->tip) > 1.1 * head->length) follow(f, reading, head->shaft, end);
    }
    /* The number of a radius may stand on the other side of the arc from its arrow. */
    int onward = arc ? next_line(f, head->shaft, head->tip) : -1;
    if (onward >= 0)
        follow(f, reading, onward, kk_end_of(&f->strokes.at[onward], head->tip, false));
}

/* How far lines run on unbroken from the origin along the way; the last of them is `line`. */
static double covered(kk_finder *f, kk_vec2 origin, kk_vec2 way, double start, int *line) {
    double reach = start;
    for (bool grew = true; grew;) {
        grew = false;
        kk_index_near(&f->index, kk_step2(origin, way, reach), 3 * f->touch, &f->found);
        for (int i = 0; i < f->found.count; i++) {
            const kk_stroke *other = &f->strokes.at[f->found.at[i]];
            double far = kk_max(kk_dot2(kk_sub2(other->from, origin), way),
                                kk_dot2(kk_sub2(other->to, origin), way));
            if (!kk_is_plain_line(other) || far <= reach + f->touch ||
                fabs(kk_cross2(kk_heading(other), way)) >
                    0.01 + 2 * f->touch / kk_stroke_length(other))
                continue;
            reach = far;
            *line = f->found.at[i];
            grew = true;
        }
    }
    return reach;
}

/* How ill a note suits a dimension line from 0 to `length`, drawn from `low` to `high`. */
static double cost_beside(const kk_note *note, kk_vec2 origin, kk_vec2 along, double length,
                          double low, double high) {
    kk_rect box = box_along(note, origin, along);
    double aside = kk_max(0, kk_max(box.low.y, -box.high.y)) / note->height;
    double middle = kk_rect_centre(box).x;
    if (aside > BESIDE || kk_max(box.low.x - high, low - box.high.x) > BEYOND * note->height)
        return INFINITY;
    double facing = kk_dot2(note->along, along);
    bool is_parallel = fabs(facing) > 0.99;
    double cost = aside / 2 + (aside > 0 && (!is_parallel || facing * box.low.y < 0));
    if (middle >= 0 && middle <= length) return cost + 0.3 * fabs(middle / length - 0.5);
    return cost + 0.5 + kk_min(1, 0.1 * kk_max(box.low.x - length, -box.high.x) / note->height);
}

static void propose_pair(kk_finder *f, int a, int b) {
    const kk_arrow *one = &f->arrows.at[a];
    const kk_arrow *other = &f->arrows.at[b];
    kk_vec2 span = kk_sub2(other->tip, one->tip);
    kk_vec2 along = kk_scale2(one->back, kk_dot2(span, one->back) > 0 ? 1 : -1);
    for (int c = 0; c < 2; c++) /* a rounded arrowhead aims badly */
        if (fabs(kk_along(span, c)) <= f->touch &&
            fabs(kk_along(along, c)) * one->length <= 2 * f->touch)
            along = kk_unit2(kk_v2(c * span.x, !c * span.y));
    double length = kk_dot2(span, along);
    bool inside = kk_dot2(along, one->back) > 0;
    int ends[2] = {-1, -1};
    int unused = -1;
    double ahead = covered(f, one->tip, along, inside * one->length, &unused);
    double behind =
        length - covered(f, other->tip, kk_scale2(along, -1), inside * other->length, &unused);
    double low = -covered(f, one->tip, kk_scale2(along, -1), !inside * one->length, &ends[0]);
    double high = length + covered(f, other->tip, along, !inside * other->length, &ends[1]);
    kk_exploded_reading reading =
        reading_of(a, b, (kk_dimension){KK_LINEAR, one->tip, other->tip, along, {0, 0}, NULL});
    const kk_stroke *arc = arc_at(f, one);
    if (arc && kk_distance2(arc->centre, kk_lerp2(one->tip, other->tip, 0.5)) <= 4 * f->touch) {
        reading.record.kind = KK_DIAMETER;
        reading.record.from = kk_step2(arc->centre, along, -arc->radius);
        reading.record.to = kk_step2(arc->centre, along, arc->radius);
    }
    bool is_open = ahead < behind - f->touch;
    if (is_open && !inside && length > WIDEST_OPEN * one->length &&
        reading.record.kind == KK_LINEAR)
        return;
    kk_index_search(
        &f->note_index,
        kk_rect_between(kk_step2(one->tip, along, low), kk_step2(one->tip, along, high)),
        &f->near_notes);
    bool is_joined = !is_open || !inside;
    for (int i = 0; i < f->near_notes.count && !is_joined; i++) { /* the note may fill the break */
        const kk_note *note = &f->notes.at[f->near_notes.at[i]];
        kk_rect room = kk_rect_grown(box_along(note, one->tip, along), 2 * BEYOND * note->height);
        is_joined = kk_rect_has(room, kk_v2(ahead, 0)) && kk_rect_has(room, kk_v2(behind, 0));
    }
    if (!one->is_dot && (is_joined || behind - ahead < WIDEST_OPEN * one->length))
        propose(f, reading, -1, WITHOUT_NOTE + is_open);
    for (int i = 0; i < f->near_notes.count && is_joined; i++) {
        const kk_note *note = &f->notes.at[f->near_notes.at[i]];
        double cost = cost_beside(note, one->tip, along, length, low, high);
        if (isfinite(cost) && note->has_size && note->size.value > 0 && note->size.sign != 'A')
            propose(f, reading, f->near_notes.at[i], cost + (note->size.sign == 'R'));
    }
    reading.cost = 0.5;
    for (int k = 0; k < 2 && is_joined; k++) {
        kk_vec2 end = kk_step2(one->tip, along, k ? high : low);
        int shoulder = ends[k] < 0 ? -1 : next_line(f, ends[k], end);
        if (shoulder >= 0)
            follow(f, reading, shoulder, kk_end_of(&f->strokes.at[shoulder], end, false));
    }
}

/* The nearest arrow behind this one or ahead of it that points the other way; -1 if none. */
static int partner(kk_finder *f, int a, double side) {
    const kk_arrow *one = &f->arrows.at[a];
    int best = -1;
    double least = INFINITY;
    kk_finder_spend(f, 5 * f->arrows.count);
    for (int b = 0; b < f->arrows.count; b++) {
        const kk_arrow *other = &f->arrows.at[b];
        kk_vec2 span = kk_sub2(other->tip, one->tip);
        double along = side * kk_dot2(span, one->back);
        double slack =
            2 * f->touch *
            (1 + (one->shaft < 0 ? along / one->length
                                 : along / kk_stroke_length(&f->strokes.at[one->shaft])));
        bool opposes = kk_dot2(one->back, other->back) < -0.995;
        /* In a chain, a dot or the next size's arrow stands for an arrow that has no room. */
        if (along <= 2 * f->touch || along >= least || !opposes ||
            fabs(kk_cross2(one->back, span)) > kk_min(slack, one->length / 4))
            continue;
        least = along;
        best = b;
    }
    return best;
}

/* The arrow on the same circle that is so many degrees from this one; -1 if none. */
static int other_end_of_angle(kk_finder *f, int a, const kk_size *size) {
    const kk_arrow *one = &f->arrows.at[a];
    const kk_stroke *arc = &f->strokes.at[one->shaft];
    kk_finder_spend(f, 5 * f->arrows.count);
    for (int b = 0; b < f->arrows.count; b++) {
        const kk_arrow *other = &f->arrows.at[b];
        kk_vec2 legs[] = {kk_sub2(one->tip, arc->centre), kk_sub2(other->tip, arc->centre)};
        double degrees =
            atan2(fabs(kk_cross2(legs[0], legs[1])), kk_dot2(legs[0], legs[1])) * 180 / KK_PI;
        if (other->shaft >= 0 && f->strokes.at[other->shaft].shape == KK_ARC &&
            fabs(kk_length2(legs[1]) / arc->radius - 1) < ARC_ERROR &&
            fabs(degrees - fabs(remainder(size->value, 360))) <=
                size->precision + ARC_ERROR * degrees &&
            kk_cross2(legs[0], one->back) * kk_cross2(legs[1], other->back) < 0)
            return b;
    }
    return -1;
}

static void propose_angles(kk_finder *f, int a) {
    const kk_arrow *head = &f->arrows.at[a];
    const kk_stroke *arc = &f->strokes.at[head->shaft];
    kk_exploded_reading reading = reading_of(
        a, -1, (kk_dimension){KK_ANGULAR, arc->centre, head->tip, head->back, {0, 0}, NULL});
    propose(f, reading, -1, WITHOUT_NOTE);
    kk_index_search(&f->note_index, kk_rect_of(arc), &f->near_notes);
    for (int i = 0; i < f->near_notes.count; i++) {
        const kk_note *note = &f->notes.at[f->near_notes.at[i]];
        if (!note->has_size || note->size.sign != 'A') continue;
        int b = reading.arrows[1] = other_end_of_angle(f, a, &note->size);
        reading.record.from = b < 0 ? arc->centre : head->tip;
        reading.record.to = f->arrows.at[b < 0 ? a : b].tip;
        propose(f, reading, f->near_notes.at[i],
                kk_stroke_distance(arc, note->start) / note->height / BESIDE - (b >= 0));
    }
}

/* The line that runs up to the note's start or end, through its jogs. False if there is none. */
static bool trace_ordinate(kk_finder *f, int n, kk_exploded_reading *reading) {
    const kk_note *note = &f->notes.at[n];
    kk_vec2 middle = kk_step2(kk_step2(note->start, note->along, note->width / 2),
                              kk_perp2(note->along), note->height / 2);
    double least = BEYOND;
    int line = -1;
    kk_index_near(&f->index, middle, note->width / 2 + BEYOND * note->height, &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *stroke = &f->strokes.at[f->found.at[i]];
        double distance = distance_to_note(note, kk_end_of(stroke, middle, true));
        if (!kk_is_plain_line(stroke) || distance >= least ||
            fabs(kk_cross2(kk_heading(stroke), kk_sub2(middle, stroke->from))) > note->height / 2)
            continue;
        least = distance;
        line = f->found.at[i];
    }
    if (line < 0) return false;
    kk_vec2 way = kk_heading(&f->strokes.at[line]);
    kk_vec2 end = kk_end_of(&f->strokes.at[line], middle, true);
    *reading = reading_of(-1, -1, (kk_dimension){KK_LINEAR, end, end, kk_perp2(way), {0, 0}, NULL});
    for (int k = 0; k < KK_COUNT(reading->lines) && line >= 0; k++) {
        reading->lines[k] = line;
        reading->record.to = end = kk_end_of(&f->strokes.at[line], end, false);
        line = next_line(f, line, end);
    }
    reading->note = n;
    return true;
}

static void propose_ordinates(kk_finder *f) {
    enum { ROW = 6 /* heights by which the notes of one row may be staggered */ };
    KK_LIST(kk_exploded_reading) ordinates = {0};
    kk_int_list in_rows = {0};
    for (int n = 0; n < f->notes.count; n++) {
        kk_exploded_reading reading;
        if (f->notes.at[n].has_size && !f->notes.at[n].size.sign && trace_ordinate(f, n, &reading))
            KK_PUSH(f->pool, ordinates, reading);
    }
    for (int z = 0; z < ordinates.count; z++) {
        const kk_exploded_reading *zero = &ordinates.at[z];
        if (f->notes.at[zero->note].size.value != 0) continue;
        kk_finder_spend(f, 5 * ordinates.count);
        int first = f->readings.count;
        for (int i = 0; i < ordinates.count; i++) {
            kk_exploded_reading reading = ordinates.at[i];
            kk_vec2 offset = kk_sub2(reading.record.from, zero->record.from);
            if (fabs(kk_cross2(reading.record.direction, zero->record.direction)) > 0.02 ||
                fabs(kk_cross2(zero->record.direction, offset)) >
                    ROW * f->notes.at[zero->note].height ||
                f->notes.at[reading.note].size.value == 0)
                continue;
            reading.record.from = zero->record.to;
            propose(f, reading, reading.note, 2);
        }
        for (int i = first; i < f->readings.count && f->readings.count > first + 1; i++)
            KK_PUSH(f->pool, in_rows, f->readings.at[i].note);
    }
    for (int i = 0; i < in_rows.count; i++) f->notes.at[in_rows.at[i]].is_ordinate = true;
}

void kk_propose_readings(kk_finder *f) {
    propose_ordinates(f);
    for (int a = 0; a < f->arrows.count; a++) {
        const kk_arrow *head = &f->arrows.at[a];
        if (head->shaft >= 0 && f->strokes.at[head->shaft].shape == KK_ARC) {
            propose_angles(f, a);
            continue;
        }
        for (int side = -1; side <= 1; side += 2) {
            int b = partner(f, a, side);
            if (b > a || (b >= 0 && partner(f, b, side) != a)) propose_pair(f, a, b);
        }
        if (head->shaft >= 0) propose_callouts(f, a);
    }
}
