/* Programs print on a lattice of device dots. Its step is an approximate greatest common divisor:
 * the length of which most sides of chords are whole multiples, beyond what chance would give. A
 * program that rounds its lines may still leave some curves exact, so not all need be. */
#include "base/sort.h"
#include "print/print.h"

#define COARSEST 0.09  /* mm: 300 dots to the inch; any coarser step is the design's own */
#define FINEST 0.002   /* mm: under this, errors of arithmetic are as large */
#define HUNDREDTH 0.01 /* mm, the step of office programs; it is too fine to do harm */
#define LEAST_SHARE 0.12
#define MOST 0.7
#define SURE 6 /* standard deviations above chance */

enum { SAMPLE = 2000, FEWEST_FITS = 10, SPARSE = 100 /* lines */ };

/* In steps: how far a file may miss its lattice, if it writes few digits or many. */
static const double slips[] = {0.12, 0.01};

typedef struct {
    double step;
    double share; /* of the sides that fit, beyond chance; 0 unless that is sure */
    int fits;
} lattice;

/* Fits the step by least squares to ever longer sides. */
static lattice lattice_near(const kk_real_list *sides, double guess, double slip) {
    lattice found = {guess, 0, 0};
    double products = 0, squares = 0;
    for (int i = 0; i < sides->count; i++) {
        double steps = round(sides->at[i] / found.step);
        if (steps == 0 || fabs(sides->at[i] - steps * found.step) > slip * found.step) continue;
        products += sides->at[i] * steps;
        squares += steps * steps;
        found.step = products / squares;
        found.fits++;
    }
    double by_chance = 2 * slip * sides->count;
    if (found.fits >= (found.fits == sides->count ? FEWEST_FITS / 2 : FEWEST_FITS) &&
        fabs(found.step - guess) <= slip * guess &&
        found.fits - by_chance >= SURE * sqrt(by_chance * (1 - 2 * slip)))
        found.share = (found.fits - by_chance) / (sides->count - by_chance);
    return found;
}

/* Sizes are whole hundredths of a millimetre or thousandths of an inch by design. */
static bool suits_a_design(double step) {
    const double units[] = {0.005, KK_INCH / 4000};
    return fabs(remainder(step, units[0])) < 0.01 * units[0] ||
           (step < 5 * units[1] && fabs(remainder(step, units[1])) < 0.01 * units[1]);
}

/* Leaves the positive ones, ascending. */
static void keep_distinct(kk_real_list *values) {
    int distinct = 0;
    kk_sort_reals(values->at, values->count);
    for (int i = 0; i < values->count; i++)
        if (values->at[i] > (distinct ? values->at[distinct - 1] : 0) + FINEST)
            values->at[distinct++] = values->at[i];
    values->count = distinct;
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
    /* A sparse page has too few sides, but its lines also start on the lattice. */
    for (int t = 1; t < page->lines.count && page->lines.count < SPARSE && !only_level; t++) {
        kk_vec2 span =
            kk_sub2(nodes[page->lines.at[t].first].at, nodes[page->lines.at[0].first].at);
        KK_PUSH(pool, sides, fabs(span.x));
        KK_PUSH(pool, sides, fabs(span.y));
    }
    keep_distinct(&sides);
    return sides;
}

/* Among few sides, none may be a single step longer than another. This is the greatest part of
 * their least difference that nearly all are multiples of; past COARSEST if it is the design's own.
 */
static double common_divisor(kk_context *ctx, const kk_real_list *sides) {
    double least = sides->count > 0 ? sides->at[0] : 0;
    for (int i = 1; i < sides->count; i++) least = kk_min(least, sides->at[i] - sides->at[i - 1]);
    for (int parts = 1; parts <= SAMPLE && least / parts > FINEST; parts++) {
        lattice found = lattice_near(sides, least / parts, slips[1]);
        if (found.share > MOST) return found.step;
        kk_work(ctx, 20 * (int64_t)sides->count);
    }
    return 0;
}

static kk_real_list coordinates_of(kk_pool *pool, const kk_page *page, int c) {
    kk_real_list values = {0};
    for (int t = 0; t < page->lines.count; t += 1 + page->lines.count / SAMPLE) {
        kk_subpath line = page->lines.at[t];
        KK_PUSH(pool, values, kk_along(page->nodes.at[line.first].at, c));
        KK_PUSH(pool, values, kk_along(page->nodes.at[line.first + line.count - 1].at, c));
    }
    keep_distinct(&values);
    return values;
}

/* Rayleigh's test, over the slight changes of scale that converting a page's size brings. */
static bool keep_in_step(kk_context *ctx, const kk_real_list *values, double step) {
    enum { STRETCHES = 4 /* each way */, SURE_POWER = 12 /* by chance, once in e^12 times */ };
    const double stretch = 2e-5, least_agreement = 0.3;
    kk_work(ctx, 40 * (int64_t)values->count * STRETCHES);
    for (int k = -STRETCHES; k <= STRETCHES; k++) {
        kk_vec2 sum = {0, 0};
        for (int i = 0; i < values->count; i++) {
            double phase = 2 * KK_PI * values->at[i] * (1 + k * stretch) / step;
            sum = kk_add2(sum, kk_v2(cos(phase), sin(phase)));
        }
        if (kk_dot2(sum, sum) > SURE_POWER * values->count &&
            kk_length2(sum) > least_agreement * values->count)
            return true;
    }
    return false;
}

/* A converter that rounds to hundredths blurs the lattice of the program before it, which then
 * shows only at the usual resolutions. 0 if it does not. */
static double earlier_step(kk_pool *pool, const kk_page *page) {
    static const double dots_per_inch[] = {300, 400, 600, 720, 1200};
    kk_real_list values[] = {coordinates_of(pool, page, 0), coordinates_of(pool, page, 1)};
    for (int i = 0; i < 2 * KK_COUNT(dots_per_inch); i++)
        if (keep_in_step(pool->ctx, &values[i % 2], KK_INCH / dots_per_inch[i / 2]))
            return KK_INCH / dots_per_inch[i / 2];
    return 0;
}

double kk_grain_of(const kk_page *page) {
    kk_pool *pool = kk_scratch(page->pool->ctx);
    kk_real_list all = sides_of(pool, page, false);
    kk_real_list level = sides_of(pool, page, true);
    kk_real_list guesses = {0};
    for (int i = 0; i < all.count && i < SAMPLE; i++) {
        KK_PUSH(pool, guesses, all.at[i]);
        if (i > 0) KK_PUSH(pool, guesses, all.at[i] - all.at[i - 1]);
        if (i > 0 && i < level.count) KK_PUSH(pool, guesses, level.at[i] - level.at[i - 1]);
    }
    KK_PUSH(pool, guesses, HUNDREDTH);
    KK_PUSH(pool, guesses, common_divisor(pool->ctx, &all));
    kk_sort_reals(guesses.at, guesses.count);
    lattice best = {FINEST, LEAST_SHARE, 0};
    double tried = FINEST;
    for (int i = 0; i < guesses.count && guesses.at[i] < COARSEST; i++) {
        if (guesses.at[i] < 1.002 * tried) continue;
        tried = guesses.at[i];
        for (int k = 0; k < KK_COUNT(slips); k++) {
            lattice found = lattice_near(&all, tried, slips[k]);
            /* Half the sides of a lattice fit its double step too, so a step must do better. */
            double explained = best.share * kk_min(1, 1.6 * best.step / found.step);
            if (found.share > kk_max(LEAST_SHARE, explained) &&
                !(found.step > 1.1 * HUNDREDTH && suits_a_design(found.step) &&
                  found.fits <= 2 * level.count))
                best = found;
        }
        kk_work(pool->ctx, 20 * (int64_t)all.count);
    }
    if (fabs(best.step / HUNDREDTH - 1) < 0.01)
        best.step = kk_max(best.step, earlier_step(pool, page));
    kk_pool_free(pool);
    return best.step;
}
