/* A piece of an arc that a program drew by itself may be too flat to show its bend. Beside the rest
 * of the arc it shows: its far end is on the circle, and not on the tangent. */
#include "print/chords.h"

static bool lengthen(const kk_print *print, kk_stroke *arc, const kk_stroke *line) {
    double length = kk_stroke_length(line);
    double rise = length * length / (2 * arc->radius); /* of a tangent from the circle */
    for (int n = 0; n < 4 && rise <= 8 * print->tolerance; n++) {
        kk_vec2 end = n % 2 ? arc->to : arc->from;
        kk_vec2 near = n / 2 ? line->to : line->from, far = n / 2 ? line->from : line->to;
        double turn = kk_turn(kk_sub2(end, arc->centre), kk_sub2(far, arc->centre));
        if (kk_distance2(end, near) > 2 * print->tolerance || (turn > 0) != n % 2 ||
            fabs(kk_distance2(far, arc->centre) - arc->radius) > kk_min(print->tolerance, rise / 2))
            continue;
        *arc = kk_stroke_arc(arc->centre, arc->radius, arc->start + kk_min(turn, 0),
                             kk_min(arc->sweep + fabs(turn), 2 * KK_PI), arc->linetype);
        return true;
    }
    return false;
}

void kk_join_scraps(kk_print *print) {
    kk_pool *scratch = kk_scratch(print->pool->ctx);
    kk_index index = kk_index_new(scratch, &print->strokes);
    kk_int_list near = {0};
    int kept = 0;
    for (int i = 0; i < print->strokes.count; i++) {
        kk_stroke *arc = &print->strokes.at[i];
        for (int end = 0; end < 2 && arc->shape == KK_ARC && !kk_stroke_is_whole(arc); end++) {
            kk_index_near(&index, end ? arc->to : arc->from, 2 * print->tolerance, &near);
            for (int k = 0; k < near.count; k++) {
                const kk_stroke *line = &print->strokes.at[near.at[k]];
                index.dropped[near.at[k]] =
                    line->shape == KK_LINE && line->linetype == arc->linetype &&
                    print->inkings.at[near.at[k]].pen == print->inkings.at[i].pen &&
                    lengthen(print, arc, line);
            }
        }
    }
    for (int i = 0; i < print->strokes.count; i++)
        if (!index.dropped[i]) print->inkings.at[kept++] = print->inkings.at[i];
    print->inkings.count = kept;
    kk_index_sweep(&index, &print->strokes);
    kk_pool_free(scratch);
}
