/* Programs put the chords of a curve, and the dashes of a line, down one after another. So lines
 * that touch are chained in the order of the file and cut at their corners into smooth runs; and
 * runs that follow one another at even gaps, with nothing turning off at them, are one dashed line.
 */
#include "print/chords.h"
#include "sheet/names.h"

#include <stdlib.h>

#define CORNER (46 * KK_DEGREE)   /* the coarsest circles are octagons */
#define GAP_TURN (40 * KK_DEGREE) /* across a gap of the smallest dashed circles */
#define NARROWEST_GAP 0.15        /* mm: the finest pen would close it */
#define WIDEST_GAP 3.5            /* mm: three widths of a broad pen, and some to spare */
#define LONGEST_DASH                                                                               \
    8 /* gaps, of a hidden line; a longer stroke is hatching that a hole interrupts */
#define CHAIN_RATIO 2.2 /* of the long dashes of a chain line to its short ones, at least */

enum { BEZIER_SAMPLES = 8 };

typedef struct {
    int first, last, pen;
    double length;
    double gap; /* to the next run, if that may be the next dash; otherwise 0 */
} run;

typedef struct {
    kk_print *print;
    kk_pool *pool;
    KK_LIST(kk_sample) samples;
    KK_LIST(run) runs;
    kk_strokes ends; /* 2i and 2i + 1 lead from the ends of run i a little way into it */
    kk_index index;
    kk_int_list found;
    double *gaps; /* by pen: that of a line with three dashes or more */
} chainer;

static kk_vec2 at(const chainer *c, int sample) { return c->samples.at[sample].at; }

/* The way from a sample to the first one towards `limit` that rounding cannot have turned far. */
static kk_vec2 heading(const chainer *c, int from, int limit) {
    enum { MOST_STEPS = 16 };
    int to = from;
    while (to != limit && abs(to - from) < MOST_STEPS &&
           kk_distance2(at(c, from), at(c, to)) < 4 * c->print->grain)
        to += limit > from ? 1 : -1;
    return kk_sub2(at(c, to), at(c, from));
}

static double turn_at(const chainer *c, int i, int first, int last) {
    return fabs(kk_turn(kk_scale2(heading(c, i, first), -1), heading(c, i, last)));
}

static bool is_corner(const chainer *c, int i, int first, int last) {
    if (c->samples.at[i].inner) return false;
    double turn = turn_at(c, i, first, last);
    if (turn < CORNER) return false;
    /* Within the reach of a heading, several samples see the same corner. */
    bool next_is_near = i + 1 < last && kk_distance2(at(c, i), at(c, i + 1)) < 4 * c->print->grain;
    return !next_is_near || turn >= turn_at(c, i + 1, first, last);
}

static void cut_at_corners(chainer *c, int first, int pen) {
    int last = c->samples.count - 1;
    run next = {first, last, pen, 0, 0};
    for (int i = first + 1; i <= last; i++) {
        next.length += kk_distance2(at(c, i - 1), at(c, i));
        if (i < last && !is_corner(c, i, next.first, last)) continue;
        next.last = i;
        KK_PUSH(c->pool, c->runs, next);
        next = (run){i, last, pen, 0, 0};
    }
    if (first == last) KK_PUSH(c->pool, c->runs, next); /* a dot */
    kk_work(c->pool->ctx, 100 * (int64_t)(last - first + 1));
}

static void add_samples(chainer *c, kk_subpath line, bool backwards) {
    const kk_node *nodes = c->print->page->nodes.at + line.first;
    for (int i = 1; i < line.count; i++) {
        const kk_node *node = &nodes[backwards ? line.count - i : i];
        int steps = node->curved ? BEZIER_SAMPLES : 1;
        for (int k = 1; k <= steps; k++) {
            kk_vec2 point = kk_node_point(node, (double)(backwards ? steps - k : k) / steps);
            if (kk_distance2(point, at(c, c->samples.count - 1)) > 1e-6)
                KK_PUSH(c->pool, c->samples,
                        (kk_sample){point, node->curved, k < steps, 2 * k % steps != 0, false});
        }
        c->samples.at[c->samples.count - 1].inner = false;
    }
}

static void chain_lines(chainer *c) {
    const kk_page *page = c->print->page;
    double touch = c->print->tolerance;
    for (int t = 0, first = 0; t < page->lines.count; t++) {
        kk_subpath line = page->lines.at[t];
        kk_subpath before = page->lines.at[t - (t > 0)];
        const kk_node *nodes = page->nodes.at + line.first;
        bool may_join = t > 0 && before.pen == line.pen;
        kk_sample *end = may_join ? &c->samples.at[c->samples.count - 1] : NULL;
        bool forwards = end && kk_distance2(end->at, nodes[0].at) <= touch;
        bool backwards = end && kk_distance2(end->at, nodes[line.count - 1].at) <= touch;
        if (forwards || backwards) {
            end->joint = line.count > 2 || before.count > 2;
        } else {
            if (t > 0) cut_at_corners(c, first, before.pen);
            first = c->samples.count;
            KK_PUSH(c->pool, c->samples, (kk_sample){.at = nodes[0].at});
        }
        add_samples(c, line, backwards && !forwards);
        if (t + 1 == page->lines.count) cut_at_corners(c, first, line.pen);
    }
}

static kk_vec2 inwards(const chainer *c, int end) {
    const run *own = &c->runs.at[end / 2];
    return end % 2 ? heading(c, own->last, own->first) : heading(c, own->first, own->last);
}

/* True if another run of the pen turns off there, as at the teeth of a comb. */
static bool is_met(chainer *c, int end) {
    kk_index_near(&c->index, c->ends.at[end].from, c->print->tolerance, &c->found);
    for (int i = 0; i < c->found.count; i++) {
        int other = c->found.at[i];
        if (c->runs.at[other / 2].pen == c->runs.at[end / 2].pen &&
            fabs(kk_cross2(kk_unit2(inwards(c, end)), kk_unit2(inwards(c, other)))) > 0.3)
            return true;
    }
    return false;
}

static double gap_after(chainer *c, int i) {
    const run *own = &c->runs.at[i];
    const run *next = own + 1;
    kk_vec2 across = kk_sub2(at(c, next->first), at(c, own->last));
    double gap = kk_length2(across);
    double grain = c->print->grain;
    if (own->pen != next->pen || c->print->page->pens.at[own->pen].linetype != KK_VISIBLE ||
        gap <= kk_max(3 * grain, NARROWEST_GAP) || gap > WIDEST_GAP)
        return 0;
    kk_vec2 sides[2] = {kk_scale2(inwards(c, 2 * i + 1), -1), inwards(c, 2 * i + 2)};
    double turns[2] = {kk_turn(sides[0], across), kk_turn(across, sides[1])};
    bool bent[2];
    for (int k = 0; k < 2; k++) {
        double length = kk_length2(sides[k]);
        double noise = length > 0 ? 1.5 * grain * (1 / gap + 1 / length) + KK_DEGREE : INFINITY;
        if (fabs(turns[k]) > GAP_TURN + noise) return 0;
        bent[k] = fabs(turns[k]) > noise;
    }
    if (bent[0] && bent[1] && turns[0] * turns[1] < 0) return 0; /* a step aside */
    return is_met(c, 2 * i + 1) && is_met(c, 2 * i + 2) ? 0 : gap;
}

static void measure_gaps(chainer *c) {
    for (int end = 0; end < 2 * c->runs.count; end++) {
        kk_vec2 point = at(c, end % 2 ? c->runs.at[end / 2].last : c->runs.at[end / 2].first);
        KK_PUSH(c->pool, c->ends, kk_stroke_line(point, point, KK_VISIBLE));
    }
    c->index = kk_index_new(c->pool, &c->ends);
    for (int i = 0; i + 1 < c->runs.count; i++) c->runs.at[i].gap = gap_after(c, i);
}

static bool gaps_agree(const chainer *c, double a, double b) {
    return a > 0 && b > 0 && fabs(a - b) <= 0.15 * kk_max(a, b) + 2 * c->print->grain;
}

/* How many runs from the i-th on follow one another at the same gap. */
static int count_dashes(const chainer *c, int i) {
    const run *runs = c->runs.at + i;
    int count = 1;
    while (gaps_agree(c, runs[0].gap, runs[count - 1].gap)) count++;
    /* Of two that only chance put in line, the second may be the first of a true row. */
    return count == 2 && runs[1].gap > 0 && gaps_agree(c, runs[1].gap, runs[2].gap) ? 1 : count;
}

/* The dashes at the ends are cut short or drawn out, so those between them say most. */
static kk_linetype linetype_of(const run *runs, int count) {
    int dots = 0;
    for (int i = 1; i + 1 < count; i++) {
        double before = runs[i - 1].length;
        double after = runs[i + 1].length;
        double least = CHAIN_RATIO * runs[i].length;
        dots += count <= 4 ? before + after > 2 * least : kk_max(before, after) > least;
    }
    return dots > 0 && 4 * dots >= count - 2 ? KK_CENTRE : KK_HIDDEN;
}

/* A pen that mostly draws centre lines has no period, though some of those look even. */
static void learn_pens(chainer *c) {
    int *balance = KK_NEW(c->pool, int, c->print->page->pens.count);
    for (int i = 0, count = 0; i < c->runs.count; i += count) {
        const run *runs = c->runs.at + i;
        count = count_dashes(c, i);
        if (count < 3) continue;
        bool is_hidden = linetype_of(runs, count) == KK_HIDDEN;
        if (is_hidden || c->gaps[runs->pen] == 0) c->gaps[runs->pen] = runs->gap;
        if (is_hidden && count > 3) c->print->periods.at[runs->pen] = runs[1].length + runs->gap;
        balance[runs->pen] += is_hidden ? 3 * count : -count;
    }
    for (int p = 0; p < c->print->page->pens.count; p++)
        if (balance[p] < 0) c->print->periods.at[p] = 0;
}

static int add_line_from(chainer *c, int i) {
    const kk_page *page = c->print->page;
    const run *runs = c->runs.at + i;
    const kk_pen *pen = &page->pens.at[runs->pen];
    kk_linetype named = kk_linetype_of_layer(page->layers.at[pen->layer].text);
    int count = count_dashes(c, i);
    /* Some programs stretch the pattern to fit a short line. */
    double usual = c->gaps[runs->pen];
    if (count == 2 && named == KK_VISIBLE &&
        (runs->gap > 1.7 * usual || runs->gap < usual / 2 ||
         kk_max(runs[0].length, runs[1].length) > LONGEST_DASH * usual))
        count = 1;
    kk_linetype linetype = named != KK_VISIBLE ? named
                           : count > 1         ? linetype_of(runs, count)
                                               : pen->linetype;
    kk_inking inking = {runs->pen, count > 1 ? runs->gap : 0, KK_ROLE_UNKNOWN};
    if (runs[count - 1].last > runs->first)
        kk_fit_chords(c->print, c->samples.at, runs->first, runs[count - 1].last, linetype, inking);
    kk_work(c->pool->ctx, 500);
    return count;
}

void kk_restore_strokes(kk_print *print) {
    chainer c = {.print = print, .pool = kk_scratch(print->pool->ctx)};
    c.gaps = KK_NEW(c.pool, double, print->page->pens.count);
    for (int i = 0; i < print->page->pens.count; i++) KK_PUSH(print->pool, print->periods, 0);
    chain_lines(&c);
    measure_gaps(&c);
    learn_pens(&c);
    for (int i = 0; i < c.runs.count;) i += add_line_from(&c, i);
    kk_pool_free(c.pool);
}
