/* Runs that follow one another at even gaps are one dashed line. A long row shows its pen's
 * pattern; a short one must have that pattern. */
#include "print/runs.h"
#include "sheet/names.h"

#define LONGEST_DASH 8  /* gaps, of a hidden line; a longer one is hatching across a hole */
#define CHAIN_RATIO 2.2 /* of the long dashes of a chain line to its short ones, at least */

/* So many runs are no row by chance: if the file has them in order, and if it has not. */
enum { SURE_ROW = 3, SURE_FOUND_ROW = 5, FEWEST_PAIRS = 2 };

typedef struct {
    kk_print *print;
    kk_pool *pool;
    kk_chord_runs ink;
    double *gaps; /* by pen: that of a sure row */
} chainer;

static bool gaps_agree(const chainer *c, double a, double b) {
    return a > 0 && b > 0 && fabs(a - b) <= 0.15 * kk_max(a, b) + 2 * c->print->grain;
}

/* How many runs from the i-th on follow one another at the same gap. */
static int count_dashes(const chainer *c, int i) {
    const kk_chord_run *runs = c->ink.runs.at + i;
    int count = 1;
    while (gaps_agree(c, runs[0].gap, runs[count - 1].gap)) count++;
    /* Of two that only chance put in line, the second may be the first of a true row. */
    return count == 2 && runs[1].gap > 0 && gaps_agree(c, runs[1].gap, runs[2].gap) ? 1 : count;
}

/* The dashes at the ends are cut short or drawn out, so those between them say most. */
static kk_linetype linetype_of(const kk_chord_run *runs, int count) {
    int dots = 0;
    for (int i = 1; i + 1 < count; i++) {
        double before = runs[i - 1].length;
        double after = runs[i + 1].length;
        double least = CHAIN_RATIO * runs[i].length;
        dots += count <= 4 ? before + after > 2 * least : kk_max(before, after) > least;
    }
    return dots > 0 && 4 * dots >= count - 2 ? KK_CENTRE : KK_HIDDEN;
}

static bool is_sure(const kk_chord_run *runs, int count) {
    int in_order = 1;
    for (int i = 0; i + 1 < count && in_order < SURE_ROW; i++)
        in_order = runs[i].is_found ? 1 : in_order + 1;
    return in_order >= SURE_ROW || count >= SURE_FOUND_ROW;
}

/* A pen that mostly draws centre lines has no period, though some of those look even. */
static void learn_pens(chainer *c) {
    int *balance = KK_NEW(c->pool, int, c->print->page->pens.count);
    for (int i = 0, count = 0; i < c->ink.runs.count; i += count) {
        const kk_chord_run *runs = c->ink.runs.at + i;
        count = count_dashes(c, i);
        if (!is_sure(runs, count)) continue;
        bool is_hidden = linetype_of(runs, count) == KK_HIDDEN;
        if (is_hidden || c->gaps[runs->pen] == 0) c->gaps[runs->pen] = runs->gap;
        if (is_hidden && count > SURE_ROW)
            c->print->periods.at[runs->pen] = runs[1].length + runs->gap;
        balance[runs->pen] += is_hidden ? 3 * count : -count;
    }
    for (int p = 0; p < c->print->page->pens.count; p++)
        if (balance[p] < 0) c->print->periods.at[p] = 0;
}

/* On a small part no hidden line may have four dashes. Then its pen has several pairs with one gap,
 * and no stroke that is longer than their dashes. */
static void learn_from_pairs(chainer *c) {
    typedef struct {
        double gap, longest;
        int lead; /* of the pairs with that gap over the others, as in Boyer and Moore's vote */
    } habit;
    habit *habits = KK_NEW(c->pool, habit, c->print->page->pens.count);
    for (int i = 0; i < c->ink.runs.count; i++) {
        const kk_chord_run *run = &c->ink.runs.at[i];
        habit *own = &habits[run->pen];
        own->longest = kk_max(own->longest, run->length);
        if (run->gap == 0 || run->is_found || run[1].gap > 0 || (i > 0 && run[-1].gap > 0))
            continue;
        if (own->lead == 0) own->gap = run->gap;
        own->lead += gaps_agree(c, own->gap, run->gap) ? 1 : -1;
    }
    for (int p = 0; p < c->print->page->pens.count; p++) {
        habit own = habits[p];
        if (c->print->periods.at[p] > 0 || own.lead < FEWEST_PAIRS ||
            own.longest > LONGEST_DASH * own.gap)
            continue;
        c->gaps[p] = own.gap;
        c->print->periods.at[p] = own.longest + own.gap;
    }
}

static int add_line_from(chainer *c, int i) {
    const kk_page *page = c->print->page;
    const kk_chord_run *runs = c->ink.runs.at + i;
    const kk_pen *pen = &page->pens.at[runs->pen];
    kk_linetype named = kk_linetype_of_layer(page->layers.at[pen->layer].text);
    int count = count_dashes(c, i);
    /* Some programs stretch the pattern to fit a short line. */
    double usual = c->gaps[runs->pen];
    if (count > 1 && !is_sure(runs, count) && named == KK_VISIBLE &&
        (runs->gap > 1.7 * usual || runs->gap < usual / 2 ||
         kk_max(runs[0].length, runs[1].length) > LONGEST_DASH * usual))
        count = 1;
    /* The arms of a centre mark are in line too. */
    for (int k = 1; k < count && !is_sure(runs, count) && c->print->periods.at[runs->pen] == 0; k++)
        if (runs[k - 1].is_found) count = k;
    kk_linetype linetype = named != KK_VISIBLE ? named
                           : count > 1         ? linetype_of(runs, count)
                                               : pen->linetype;
    kk_inking inking = {runs->pen, count > 1 ? runs->gap : 0, KK_ROLE_UNKNOWN};
    if (runs[count - 1].last > runs->first)
        kk_fit_chords(c->print, c->ink.samples.at, runs->first, runs[count - 1].last, linetype,
                      inking);
    kk_work(c->pool->ctx, 500);
    return count;
}

void kk_restore_strokes(kk_print *print) {
    chainer c = {.print = print, .pool = kk_scratch(print->pool->ctx)};
    c.gaps = KK_NEW(c.pool, double, print->page->pens.count);
    for (int i = 0; i < print->page->pens.count; i++) KK_PUSH(print->pool, print->periods, 0);
    c.ink = kk_chord_runs_of(c.pool, print);
    kk_chord_runs_link(&c.ink);
    learn_pens(&c);
    learn_from_pairs(&c);
    for (int i = 0; i < c.ink.runs.count;) i += add_line_from(&c, i);
    kk_pool_free(c.pool);
}
