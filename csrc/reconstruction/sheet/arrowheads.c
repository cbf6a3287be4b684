/* The ends of dimension lines: filled arrowheads and dots, open arrowheads, and ticks. */
#include "sheet/exploded_finder.h"

bool kk_end_is_free(kk_finder *f, int line, kk_vec2 end) {
    kk_int_list *found = &f->index.spare;
    kk_index_near(&f->index, end, f->touch, found);
    for (int i = 0; i < found->count; i++) {
        const kk_stroke *other = &f->strokes.at[found->at[i]];
        if (other->shape != KK_LINE ||
            fabs(kk_cross2(kk_heading(other), kk_heading(&f->strokes.at[line]))) > 0.02)
            return false;
    }
    return true;
}

/* A line along the arrow, or the arc of an angle, that runs into its head. */
static bool is_shaft(const kk_finder *f, const kk_stroke *stroke, const kk_arrow *head) {
    double reach = f->touch + 0.04 * head->length;
    if (kk_stroke_is_whole(stroke) || stroke->linetype == KK_HIDDEN) return false;
    if (stroke->shape == KK_ARC)
        return kk_stroke_distance(stroke, kk_step2(head->tip, head->back, head->length)) <=
                   5 * reach &&
               fabs(kk_distance2(head->tip, stroke->centre) - stroke->radius) <= reach &&
               fabs(kk_dot2(kk_unit2(kk_sub2(head->tip, stroke->centre)), head->back)) < 0.3;
    return stroke->shape == KK_LINE &&
           kk_stroke_distance(stroke, kk_step2(head->tip, head->back, head->length)) <= reach &&
           fabs(kk_cross2(kk_heading(stroke), head->back)) < 0.02 + 2 * f->touch / head->length;
}

/* Of several strokes, the finest; and then the one that stops nearest to the tip. */
static void find_shaft(kk_finder *f, kk_arrow *head) {
    kk_index_search(&f->index, kk_rect_around(head->tip, 1.1 * head->length + f->touch), &f->found);
    double least = INFINITY;
    for (int i = 0; i < f->found.count; i++) {
        const kk_entry *entry = &f->drawing->entries.at[f->found.at[i]];
        if (!is_shaft(f, &entry->stroke, head)) continue;
        double slack = kk_distance2(kk_end_of(&entry->stroke, head->tip, true), head->tip);
        double cost = 1e3 * entry->weight + slack / (slack + head->length) +
                      (entry->stroke.shape != KK_LINE) +
                      2 * (kk_stroke_length(&entry->stroke) < 1.1 * head->length) +
                      1e4 * entry->stroke.linetype;
        if (cost < least) head->shaft = f->found.at[i];
        least = kk_min(least, cost);
    }
    if (head->shaft < 0 || f->strokes.at[head->shaft].shape != KK_LINE) return;
    const kk_stroke *shaft = &f->strokes.at[head->shaft];
    if (kk_stroke_length(shaft) > head->length)
        head->back =
            kk_scale2(kk_heading(shaft), kk_dot2(kk_heading(shaft), head->back) > 0 ? 1 : -1);
}

static kk_arrow arrow_from(kk_vec2 tip, kk_vec2 base, int mark) {
    return (kk_arrow){
        tip, kk_unit2(kk_sub2(base, tip)), kk_distance2(tip, base), -1, mark, .is_dot = false};
}

static void add_dot(kk_finder *f, kk_vec2 centre, double radius, int mark) {
    double length = 3 * radius; /* as the standards have it */
    kk_index_search(&f->index, kk_rect_around(centre, radius), &f->found);
    for (int i = 0; i < f->found.count; i++) /* its rim */
        if (kk_rect_holds(kk_rect_around(centre, radius + 2 * f->touch),
                          f->index.boxes[f->found.at[i]]))
            f->drawing->entries.at[f->found.at[i]].role = KK_ROLE_DIMENSION;
    kk_index_near(&f->index, centre, radius + 2 * f->touch, &f->found);
    for (int i = 0; i < 2 * f->found.count; i++) {
        int line = f->found.at[i / 2];
        const kk_stroke *stroke = &f->strokes.at[line];
        kk_vec2 way = kk_sub2(i % 2 ? stroke->to : stroke->from, centre);
        kk_vec2 back = kk_scale2(kk_heading(stroke), i % 2 ? 1 : -1);
        if (!kk_is_plain_line(stroke) || kk_dot2(way, back) < length ||
            fabs(kk_cross2(back, way)) > 3 * f->touch)
            continue;
        KK_PUSH(f->pool, f->arrows, (kk_arrow){centre, back, length, line, mark, .is_dot = true});
    }
}

/* True for a stroke of the head's rim, or of those that a plotter fills it with. */
static bool is_within(const kk_finder *f, const kk_stroke *stroke, const kk_arrow *head,
                      double width) {
    for (int k = 0; k <= 2; k++) {
        kk_vec2 offset = kk_sub2(kk_stroke_point(stroke, k / 2.0), head->tip);
        double share = kk_dot2(offset, head->back) / head->length;
        double slack = 2 * f->touch + 0.03 * head->length;
        if (fabs(share - 0.5) > 0.5 + slack / head->length ||
            fabs(kk_cross2(head->back, offset)) > share * width / 2 + slack)
            return false;
    }
    return true;
}

static void claim_within(kk_finder *f, const kk_arrow *head, double width) {
    kk_index_search(&f->index, kk_rect_around(head->tip, head->length), &f->found);
    for (int i = 0; i < f->found.count; i++) {
        int own = f->found.at[i];
        if (own == head->shaft || !is_within(f, &f->strokes.at[own], head, width) ||
            (head->shaft >= 0 &&
             f->drawing->entries.at[own].weight > f->drawing->entries.at[head->shaft].weight))
            continue;
        f->drawing->entries.at[own].role = KK_ROLE_DIMENSION;
        f->index.dropped[own] = true;
    }
}

/* True if nothing that reaches outside the head touches its corner. */
static bool corner_is_free(kk_finder *f, const kk_arrow *head, double width, kk_vec2 corner) {
    kk_index_near(&f->index, corner, f->touch, &f->found);
    for (int i = 0; i < f->found.count; i++)
        if (!is_within(f, &f->strokes.at[f->found.at[i]], head, width)) return false;
    return true;
}

/* Two equal lines from one tip, on either side of a longer one, with a base or with free ends. */
static void try_wings(kk_finder *f, kk_vec2 tip, int one, int other) {
    const kk_stroke *wing = &f->strokes.at[other];
    if (!kk_is_plain_line(wing) || kk_distance2(kk_end_of(wing, tip, true), tip) > f->touch) return;
    kk_vec2 left = kk_end_of(&f->strokes.at[one], tip, false);
    kk_vec2 right = kk_end_of(wing, tip, false);
    double side = kk_distance2(tip, left);
    double spread = kk_distance2(left, right) / side;
    if (fabs(kk_distance2(tip, right) - side) > 0.02 * side + f->touch || spread < 0.1 ||
        spread > 1.1)
        return;
    kk_arrow head = arrow_from(tip, kk_lerp2(left, right, 0.5), -1);
    find_shaft(f, &head);
    if (head.shaft < 0 || !kk_same_pen(f, one, head.shaft)) return;
    double width = spread * side;
    kk_vec2 tail = kk_end_of(&f->strokes.at[head.shaft], tip, false);
    if (kk_distance2(tail, tip) < 1.5 * head.length || !corner_is_free(f, &head, width, left) ||
        !corner_is_free(f, &head, width, right))
        return;
    /* A wider triangle on a line marks a datum, or the middle of a border. */
    if (f->found.count > 1 && spread > 0.7) return;
    claim_within(f, &head, width);
    KK_PUSH(f->pool, f->arrows, head);
}

/* A stroke with free ends, whose middle is where two lines cross at 45° to it. */
static void try_tick(kk_finder *f, int i) {
    const kk_stroke *tick = &f->strokes.at[i];
    kk_vec2 middle = kk_stroke_point(tick, 0.5);
    int sides[2] = {0, 0};
    kk_index_near(&f->index, middle, f->touch, &f->found);
    for (int k = 0; k < f->found.count; k++) {
        const kk_stroke *line = &f->strokes.at[f->found.at[k]];
        double twice = 2 * kk_cross2(kk_heading(tick), kk_heading(line)) *
                       kk_dot2(kk_heading(tick), kk_heading(line));
        if (kk_is_plain_line(line) && fabs(twice) > 0.98 &&
            kk_stroke_length(line) > 1.5 * kk_stroke_length(tick))
            sides[twice > 0]++;
    }
    if (!sides[0] || !sides[1] || !kk_end_is_free(f, i, tick->from) ||
        !kk_end_is_free(f, i, tick->to))
        return;
    f->drawing->entries.at[i].role = KK_ROLE_DIMENSION;
    f->index.dropped[i] = true;
    add_dot(f, middle, kk_stroke_length(tick) / 4, -1);
}

static void find_drawn_arrows(kk_finder *f) {
    kk_int_list at_tip = {0};
    const kk_entry *entries = f->drawing->entries.at;
    const int *order = kk_index_order(&f->index);
    for (int end = 0; end < 2 * f->strokes.count; end++) {
        int one = order[end / 2];
        const kk_stroke *wing = &f->strokes.at[one];
        if (!kk_is_plain_line(wing) || entries[one].role || kk_is_level(wing, 0, 0) ||
            kk_is_level(wing, 1, 0))
            continue;
        kk_vec2 tip = end % 2 ? wing->to : wing->from;
        kk_index_search(&f->index, kk_rect_around(tip, f->touch), &at_tip);
        for (int i = 0; i < at_tip.count && !entries[one].role; i++)
            if (at_tip.at[i] != one && !entries[at_tip.at[i]].role)
                try_wings(f, tip, one, at_tip.at[i]);
        if (end % 2 && !entries[one].role) try_tick(f, one);
    }
}

void kk_gather_arrows(kk_finder *f, const double *widths) {
    const kk_marks *marks = &f->drawing->marks;
    for (int i = 0; i < marks->count; i++) {
        if (marks->at[i].kind != KK_ARROWHEAD) continue;
        kk_arrow head = arrow_from(marks->at[i].from, marks->at[i].to, i);
        if (head.length == 0) {
            if (widths) add_dot(f, head.tip, widths[i] / 2, i);
            continue;
        }
        find_shaft(f, &head);
        if (widths) claim_within(f, &head, widths[i]);
        KK_PUSH(f->pool, f->arrows, head);
    }
    find_drawn_arrows(f);
}
