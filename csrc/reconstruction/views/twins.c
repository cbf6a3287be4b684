/* Two views along one axis are rounded each by itself, so one feature may be twice the rounding
 * apart in them. Coordinates of the two are paired where each is the other's nearest. */
#include "base/sort.h"
#include "views/mend.h"

static kk_real_list coordinates_of(kk_pool *pool, const kk_stroke *strokes, int count, int c) {
    kk_real_list values = {0};
    for (int i = 0; i < count; i++) {
        const kk_stroke *stroke = &strokes[i];
        if (stroke->shape == KK_ARC) KK_PUSH(pool, values, kk_along(stroke->centre, c));
        if (kk_stroke_is_whole(stroke)) continue;
        KK_PUSH(pool, values, kk_along(stroke->from, c));
        KK_PUSH(pool, values, kk_along(stroke->to, c));
    }
    kk_work(pool->ctx, 200 * (int64_t)count);
    kk_sort_reals(values.at, values.count);
    return values;
}

/* There must be one. */
static double nearest(const kk_real_list *values, double value) {
    int i = kk_first_at_least(values->at, values->count, value);
    if (i == values->count || (i > 0 && value - values->at[i - 1] < values->at[i] - value)) i--;
    return values->at[i];
}

typedef struct {
    kk_real_list own[2], other[2];
    double reach;
} pairing;

static kk_vec2 paired(const pairing *p, kk_vec2 point) {
    for (int c = 0; c < 2; c++) {
        double value = kk_along(point, c), twin = nearest(&p->other[c], value);
        if (fabs(twin - value) <= p->reach &&
            fabs(nearest(&p->own[c], twin) - value) <= p->reach / 10) /* one level of its own */
            kk_set_along(&point, c, twin);
    }
    return point;
}

void kk_move_to_twins(kk_context *ctx, kk_strokes *strokes, int first, double reach) {
    kk_pool *scratch = kk_scratch(ctx);
    pairing p = {.reach = reach};
    for (int c = 0; c < 2; c++) {
        p.other[c] = coordinates_of(scratch, strokes->at, first, c);
        p.own[c] = coordinates_of(scratch, strokes->at + first, strokes->count - first, c);
    }
    for (int i = first; i < strokes->count && p.other[0].count > 0; i++) {
        kk_stroke *stroke = &strokes->at[i];
        if (stroke->shape > KK_ARC) continue;
        kk_vec2 from = paired(&p, stroke->from), to = paired(&p, stroke->to);
        *stroke = stroke->shape == KK_LINE ? kk_stroke_line(from, to, stroke->linetype)
                                           : kk_arc_between(stroke, paired(&p, stroke->centre),
                                                            stroke->radius, from, to);
    }
    kk_pool_free(scratch);
}
