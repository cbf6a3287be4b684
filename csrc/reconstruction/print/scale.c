/* Each dimension allows a range of scales. The scale that most allow is fitted to them by least
 * squares and made round if it nearly is; then the rest are tried again, for details. */
#include "print/scale.h"

#include "print/page.h"
#include "sheet/exploded.h"

#define ROUGHEST 0.05 /* a number is printed whole because it is so, not by rounding */

typedef struct {
    double drawn, value, precision;
    bool is_open; /* it has a size, and no scale yet */
} measure;

static bool allows(const measure *own, double scale, double slack) {
    return own->is_open && fabs(own->drawn - own->value * scale) <= slack + scale * own->precision;
}

/* The nearest scale such as 2:1 or 1:2.5. */
static double rounded(double scale) {
    static const double usual[] = {1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10};
    double ratio = kk_max(scale, 1 / scale), power = pow(10, floor(log10(ratio))), best = power;
    for (int i = 0; i < KK_COUNT(usual); i++)
        if (fabs(usual[i] * power - ratio) < fabs(best - ratio)) best = usual[i] * power;
    return scale < 1 ? 1 / best : best;
}

/* 0 if no scale suits so many dimensions. */
static double commonest(kk_context *ctx, const measure *measures, int count, double slack,
                        int fewest) {
    enum { TRIED = 200 /* dimensions, evenly spread */ };
    double best = 0, most = fewest;
    for (int i = 0; i < count; i += 1 + count / TRIED) {
        if (!measures[i].is_open) continue;
        double scale = measures[i].drawn / measures[i].value;
        double votes = measures[i].drawn / (measures[i].drawn + 1); /* of equals, the longest */
        for (int k = 0; k < count; k++) votes += allows(&measures[k], scale, slack);
        if (votes > most) most = votes, best = scale;
        kk_work(ctx, 5 * (int64_t)count);
    }
    return best;
}

static double fitted(const measure *measures, int count, double scale, double slack, double *unit) {
    double products = 0, squares = 0, error = INFINITY;
    for (int k = 0; k < count; k++) {
        if (!allows(&measures[k], scale, slack)) continue;
        products += measures[k].drawn * measures[k].value;
        squares += measures[k].value * measures[k].value;
        error = kk_min(error, (slack + scale * measures[k].precision) / measures[k].value);
    }
    scale = products / squares;
    /* Where both units suit, as with 25 and 25.4, the scale nearer to full size is the likelier. */
    *unit = 0;
    double best = scale;
    for (int k = 0; k < 2; k++) {
        double own = k ? KK_INCH : 1;
        double ratio = rounded(scale / own);
        if (fabs(own * ratio - scale) > error || (*unit > 0 && fabs(log(ratio)) > fabs(log(best))))
            continue;
        *unit = own;
        best = own * ratio;
    }
    return best;
}

/* A size in inches may be a fraction that was rounded to be printed, as .38 is 3/8. */
static double length_of(const measure *own, double scale, double unit) {
    enum { FINEST_FRACTION = 32 };
    double printed = own->value * scale;
    double fraction = round(own->value * FINEST_FRACTION) / FINEST_FRACTION;
    bool may_be = unit == KK_INCH && fabs(fraction - own->value) <= 1.001 * own->precision;
    return may_be && fabs(fraction * scale - own->drawn) < fabs(printed - own->drawn)
               ? fraction * scale
               : printed;
}

kk_print_scales kk_print_scales_of(kk_pool *pool, const kk_drawing *drawing, double slack) {
    enum { MOST_SCALES = 8 /* on one sheet; further dimensions stay as drawn */ };
    int count = drawing->dimensions.count;
    kk_print_scales scales = {KK_NEW(pool, double, count), 0, 0};
    measure *measures = KK_NEW(pool, measure, count);
    for (int i = 0; i < count; i++) {
        const kk_dimension *dimension = &drawing->dimensions.at[i];
        kk_size size;
        if (dimension->kind == KK_ANGULAR || !kk_read_size(dimension->text, &size) ||
            size.sign == 'M')
            continue;
        double drawn = kk_dimension_length(dimension);
        measures[i] = (measure){drawn, size.value, kk_min(size.precision, ROUGHEST),
                                size.value > 0 && drawn > slack};
    }
    for (int round = 0; round < MOST_SCALES; round++) {
        double rough = commonest(pool->ctx, measures, count, slack, round == 0 ? 1 : 2);
        if (rough == 0) break;
        double unit;
        double scale = fitted(measures, count, rough, slack, &unit);
        if (round == 0) scales.main = scale, scales.unit = unit;
        for (int k = 0; k < count; k++) {
            if (!allows(&measures[k], rough, slack)) continue;
            scales.lengths[k] = length_of(&measures[k], scale, unit);
            measures[k].is_open = false;
        }
    }
    return scales;
}
