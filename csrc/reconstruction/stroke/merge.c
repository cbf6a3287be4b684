/* Leaves each line of a view drawn once. */
#include "base/sort.h"
#include "stroke/index.h"
#include "stroke/views.h"

#define TURN (2 * KK_PI)

enum { BLANK = -1 };

/* Where a stroke starts or stops along the carrier of its group. */
typedef struct {
    double place;
    kk_vec2 point;
    kk_linetype linetype;
    int change;
} event;

typedef struct {
    event start, stop;
    kk_linetype linetype;
} stretch;

typedef struct {
    kk_pool *pool, *scratch;
    double tolerance;
    kk_index index;
    kk_int_list group, found;
    KK_LIST(event) events;
    KK_LIST(kk_keyed) order;
    KK_LIST(stretch) stretches;
    kk_strokes merged;
} merger;

static bool lies_on(const kk_stroke *stroke, const kk_stroke *carrier, double tolerance) {
    if (stroke->shape != carrier->shape || stroke->shape == KK_CURVE) return false;
    if (stroke->shape == KK_LINE) {
        kk_vec2 along = kk_unit2(kk_sub2(carrier->to, carrier->from));
        if (along.x == 0 || along.y == 0) tolerance /= 2; /* or two levels could become one */
        return fabs(kk_cross2(along, kk_sub2(stroke->from, carrier->from))) <= tolerance &&
               fabs(kk_cross2(along, kk_sub2(stroke->to, carrier->from))) <= tolerance;
    }
    if (kk_distance2(stroke->centre, carrier->centre) > 0.1 * carrier->radius) return false;
    kk_stroke whole = *carrier;
    whole.sweep = TURN;
    whole.to = whole.from;
    for (int i = 0; i <= 5; i++)
        if (kk_stroke_distance(&whole, kk_stroke_point(stroke, i / 5.0)) > tolerance) return false;
    return true;
}

/* Takes out of the index all that lies on the carrier and is connected to it. */
static void gather_group(merger *m, int carrier) {
    kk_index *index = &m->index;
    m->group.count = 0;
    KK_PUSH(m->scratch, m->group, carrier);
    index->dropped[carrier] = true;
    kk_rect searched = kk_rect_none(); /* a line within it meets nothing new */
    for (int i = 0; i < m->group.count; i++) {
        kk_rect box = index->boxes[m->group.at[i]];
        if (kk_rect_holds(kk_rect_grown(searched, m->tolerance / 64), box)) continue;
        if (index->strokes[carrier].shape == KK_LINE) searched = kk_rect_join(searched, box);
        kk_index_search(index, kk_rect_grown(box, m->tolerance), &m->found);
        for (int k = 0; k < m->found.count; k++) {
            int other = m->found.at[k];
            if (!lies_on(&index->strokes[other], &index->strokes[carrier], m->tolerance)) continue;
            index->dropped[other] = true;
            KK_PUSH(m->scratch, m->group, other);
        }
    }
}

/* A distance along a line, or an angle around an arc or an ellipse. */
static double place_on(const kk_stroke *carrier, kk_vec2 point) {
    if (carrier->shape == KK_LINE)
        return kk_dot2(kk_sub2(point, carrier->from),
                       kk_unit2(kk_sub2(carrier->to, carrier->from)));
    kk_vec2 offset = kk_sub2(point, carrier->centre);
    return kk_angle_wrap(
        atan2(kk_dot2(offset, carrier->minor) / kk_dot2(carrier->minor, carrier->minor),
              kk_dot2(offset, carrier->major) / kk_dot2(carrier->major, carrier->major)));
}

static void add_event(merger *m, double place, kk_vec2 point, kk_linetype linetype, int change) {
    KK_PUSH(m->scratch, m->order, (kk_keyed){place, m->events.count});
    KK_PUSH(m->scratch, m->events, (event){place, point, linetype, change});
}

static void add_events(merger *m, const kk_stroke *carrier, const kk_stroke *stroke) {
    double start = place_on(carrier, stroke->from);
    double stop = place_on(carrier, stroke->to);
    int forward = kk_stroke_is_round(stroke) || start <= stop ? 1 : -1;
    bool wraps = kk_stroke_is_round(stroke) && start + stroke->sweep - stop > KK_PI;
    add_event(m, start, stroke->from, stroke->linetype, forward);
    add_event(m, stop, stroke->to, stroke->linetype, -forward);
    if (!wraps) return;
    kk_vec2 seam = kk_add2(carrier->centre, carrier->major);
    add_event(m, 0, seam, stroke->linetype, 1);
    add_event(m, TURN, seam, stroke->linetype, -1);
}

static void find_stretches(merger *m, double reach) {
    kk_sort_keyed(m->order.at, m->order.count);
    int depth[2] = {0, 0};
    int state = BLANK;
    m->stretches.count = 0;
    for (int i = 0; i < m->order.count;) {
        event here = m->events.at[m->order.at[i].item];
        for (; i < m->order.count && m->order.at[i].key - here.place <= reach; i++) {
            const event *next = &m->events.at[m->order.at[i].item];
            depth[next->linetype != KK_VISIBLE] += next->change;
        }
        int next_state = depth[0] > 0 ? KK_VISIBLE : depth[1] > 0 ? KK_HIDDEN : BLANK;
        if (next_state == state) continue;
        if (state != BLANK) m->stretches.at[m->stretches.count - 1].stop = here;
        if (next_state != BLANK)
            KK_PUSH(m->scratch, m->stretches, (stretch){here, here, next_state});
        state = next_state;
    }
}

/* Joins the stretches on the two sides of angle zero. */
static void close_seam(merger *m, double reach) {
    if (m->stretches.count == 0) return;
    stretch *first = &m->stretches.at[0];
    stretch *last = &m->stretches.at[m->stretches.count - 1];
    if (first->start.place + TURN - last->stop.place > 2 * reach) return;
    if (first == last) {
        first->start.place = 0;
        first->stop.place = TURN;
    } else if (first->linetype == last->linetype) {
        first->start = last->start;
        first->start.place -= TURN;
        m->stretches.count--;
    }
}

static kk_stroke stroke_along(const kk_stroke *carrier, const stretch *part) {
    kk_stroke stroke = kk_stroke_line(part->start.point, part->stop.point, part->linetype);
    if (carrier->shape == KK_LINE) return stroke;
    kk_stroke round =
        kk_stroke_ellipse(carrier->centre, carrier->major, carrier->minor, part->start.place,
                          part->stop.place - part->start.place, part->linetype);
    if (kk_stroke_is_whole(&round)) return round;
    round.from = stroke.from;
    round.to = stroke.to;
    return round;
}

static void merge_group(merger *m) {
    const kk_stroke *carrier = &m->index.strokes[m->group.at[0]];
    if (m->group.count == 1) {
        KK_PUSH(m->scratch, m->merged, *carrier);
        return;
    }
    m->events.count = m->order.count = 0;
    for (int i = 0; i < m->group.count; i++)
        add_events(m, carrier, &m->index.strokes[m->group.at[i]]);
    double reach = m->tolerance / 2 / (carrier->shape == KK_LINE ? 1 : carrier->radius);
    if (!kk_is_level(carrier, 0, 0) && !kk_is_level(carrier, 1, 0)) reach *= 3;
    find_stretches(m, reach);
    if (carrier->shape != KK_LINE) close_seam(m, reach);
    for (int i = 0; i < m->stretches.count; i++)
        KK_PUSH(m->scratch, m->merged, stroke_along(carrier, &m->stretches.at[i]));
}

/* Longest first, since a long stroke fixes its carrier best. The result keeps that order. */
static void merge_carriers(merger *m, const kk_strokes *strokes) {
    m->index = kk_index_new(m->scratch, strokes);
    kk_keyed *by_length = KK_NEW(m->scratch, kk_keyed, strokes->count);
    for (int i = 0; i < strokes->count; i++) {
        by_length[i] = (kk_keyed){-kk_stroke_length(&strokes->at[i]), i};
        m->index.dropped[i] = -by_length[i].key <= m->tolerance / 2;
    }
    kk_sort_keyed(by_length, strokes->count);
    for (int i = 0; i < strokes->count; i++) {
        if (m->index.dropped[by_length[i].item]) continue;
        gather_group(m, by_length[i].item);
        merge_group(m);
    }
}

/* Only an earlier, and so longer, stroke covers one of its own type. */
static bool is_covered(merger *m, int stroke, kk_vec2 point, double reach) {
    kk_index_near(&m->index, point, reach, &m->found);
    kk_linetype own = m->merged.at[stroke].linetype;
    for (int i = 0; i < m->found.count; i++) {
        kk_linetype other = m->merged.at[m->found.at[i]].linetype;
        if (other == own ? m->found.at[i] < stroke : other == KK_VISIBLE) return true;
    }
    return false;
}

static bool is_scrap(merger *m, int i, double size) {
    const kk_stroke *stroke = &m->merged.at[i];
    bool is_short = kk_rect_diagonal(m->index.boxes[i]) < 0.05 * size;
    if (!is_short && stroke->shape == KK_LINE) return false;
    for (int k = 0; k < 7; k++)
        if (!is_covered(m, i, kk_stroke_point(stroke, (k * 3 + 2) % 7 / 6.0), m->tolerance))
            return false;
    return kk_stroke_length(stroke) > 4 * m->tolerance ||
           !(kk_is_level(stroke, 0, 0) || kk_is_level(stroke, 1, 0));
}

/* Keeps the parts of a free curve that nothing covers, looking past mere crossings. */
static void keep_uncovered(merger *m, int i, kk_strokes *kept) {
    const kk_stroke *curve = &m->merged.at[i];
    int steps = curve->point_count - 1;
    double reach = m->tolerance + 1e-4 * kk_rect_diagonal(m->index.boxes[i]);
    int start = 0;
    for (int k = 0; k <= steps; k++) {
        int end = k;
        while (end <= steps && is_covered(m, i, curve->points[end], reach)) end++;
        if (end - k >= 2 && (end - k) * 5 > steps) {
            if (k > start + 1)
                KK_PUSH(m->pool, *kept,
                        kk_stroke_part(m->pool, curve, (double)start / steps, (double)k / steps));
            start = end - 1;
        }
        k = end;
    }
    if (start == 0) {
        KK_PUSH(m->pool, *kept, *curve);
    } else if (start + 1 < steps) {
        KK_PUSH(m->pool, *kept, kk_stroke_part(m->pool, curve, (double)start / steps, 1));
    }
}

void kk_strokes_merge(kk_pool *pool, kk_strokes *strokes, double tolerance) {
    merger m = {.pool = pool, .scratch = kk_scratch(pool->ctx), .tolerance = tolerance};
    merge_carriers(&m, strokes);
    m.index = kk_index_new(m.scratch, &m.merged);
    kk_rect all = kk_rect_none();
    for (int i = 0; i < m.merged.count; i++) all = kk_rect_join(all, m.index.boxes[i]);
    strokes->count = 0;
    for (int i = 0; i < m.merged.count; i++) {
        if (m.merged.at[i].shape == KK_CURVE) {
            keep_uncovered(&m, i, strokes);
        } else if (is_scrap(&m, i, kk_rect_diagonal(all))) {
            m.index.dropped[i] = true;
        } else {
            KK_PUSH(pool, *strokes, m.merged.at[i]);
        }
    }
    kk_pool_free(m.scratch);
}
