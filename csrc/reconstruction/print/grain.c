/* Programs print on a lattice of device dots. Its step is the greatest length of which nearly all
 * sides of chords are whole multiples: an approximate greatest common divisor. */
#include "base/sort.h"
#include "print/print.h"

#define COARSEST 0.09 /* mm: 300 dots to the inch; any coarser step is the design's own */
#define FINEST 0.002  /* mm: under this, errors of arithmetic are as large */
#define SLIP 0.12     /* of a step: how far the digits of a file may miss the lattice */

#define METRIC 0.005 /* mm */

enum { SAMPLE = 2000, FEWEST_SIDES = 8, MANY_SIDES = 24 /* too many to fit by chance */ };

/* The step, fitted by least squares to ever longer sides; 0 if more than that share of the shorter
 * half, or of the longer, miss it. */
static double refined(const kk_real_list *sides, double step, double share) {
    int misses[2] = {0, 0};
    double guess = step, products = 0, squares = 0;
    for (int i = 0; i < sides->count; i++) {
        double steps = round(sides->at[i] / step);
        if (steps > 0 && fabs(sides->at[i] - steps * step) <= SLIP * step) {
            products += sides->at[i] * steps;
            squares += steps * steps;
            step = products / squares;
        } else if (2 * ++misses[2 * i >= sides->count] > share * sides->count) {
            return 0;
        }
    }
    return fabs(step - guess) <= SLIP * guess ? step : 0;
}

/* The distinct lengths, ascending, that straight pieces have along either axis. */
static kk_real_list sides_of(kk_pool *pool, const kk_page *page, bool only_level) {
    kk_real_list sides = {0};
    const kk_node *nodes = page->nodes.at;
    for (int t = 0; t < page->lines.count; t += 1 + page->lines.count / SAMPLE) {
        kk_subpath line = page->lines.at[t];
        for (int i = line.first + 1; i < line.first + line.count; i++) {
            kk_vec2 span = kk_sub2(nodes[i].at, nodes[i - 1].at);
            if (nodes[i].curved ||
                (only_level && kk_min(fabs(span.x), fabs(span.y)) > FINEST / 100))
                continue;
            KK_PUSH(pool, sides, fabs(span.x));
            KK_PUSH(pool, sides, fabs(span.y));
        }
    }
    kk_sort_reals(sides.at, sides.count);
    int distinct = 0;
    for (int i = 0; i < sides.count; i++)
        if (sides.at[i] > (distinct ? sides.at[distinct - 1] : 0) + FINEST)
            sides.at[distinct++] = sides.at[i];
    sides.count = distinct;
    return sides;
}

double kk_grain_of(const kk_page *page) {
    kk_pool *pool = kk_scratch(page->pool->ctx);
    kk_real_list all = sides_of(pool, page, false);
    /* A program that rounds its lines may still leave some curves exact. */
    kk_real_list level = sides_of(pool, page, true);
    double grain = FINEST;
    for (int k = 0; k < 2 && all.count >= FEWEST_SIDES; k++) {
        const kk_real_list *sides = k ? &all : &level;
        for (int i = 0; i < sides->count && i < SAMPLE; i++) {
            double step = sides->at[i] - (i > 0 ? sides->at[i - 1] : 0);
            if (step <= 1.1 * grain || step >= COARSEST) continue;
            bool is_metric = fabs(remainder(step, METRIC)) < 0.01 * METRIC;
            /* Sizes are whole twentieths of a millimetre by design, but chords are not. */
            if (!is_metric || all.count > 2 * level.count)
                grain = kk_max(grain, refined(&all, step, all.count >= MANY_SIDES ? 0.35 : 0.1));
            if (!is_metric && level.count >= MANY_SIDES)
                grain = kk_max(grain, refined(&level, step, 0.1));
            kk_work(pool->ctx, all.count);
        }
    }
    kk_pool_free(pool);
    return grain;
}
