/* Programs put the chords of a curve down one after another. So lines that touch are chained in the
 * order of the file, and cut at their corners. */
#include "print/runs.h"

#include <stdlib.h>

#define CORNER (46 * KK_DEGREE) /* the coarsest circles are octagons */

enum { BEZIER_SAMPLES = 8 };

static kk_vec2 at(const kk_chord_runs *c, int sample) { return c->samples.at[sample].at; }

kk_vec2 kk_chord_heading(const kk_chord_runs *c, int from, int limit) {
    enum { MOST_STEPS = 16 };
    int to = from;
    while (to != limit && abs(to - from) < MOST_STEPS &&
           kk_distance2(at(c, from), at(c, to)) < 4 * c->print->grain)
        to += limit > from ? 1 : -1;
    return kk_sub2(at(c, to), at(c, from));
}

static double turn_at(const kk_chord_runs *c, int i, int first, int last) {
    return fabs(
        kk_turn(kk_scale2(kk_chord_heading(c, i, first), -1), kk_chord_heading(c, i, last)));
}

static bool is_corner(const kk_chord_runs *c, int i, int first, int last) {
    if (c->samples.at[i].inner) return false;
    double turn = turn_at(c, i, first, last);
    if (turn < CORNER) return false;
    /* Within the reach of a heading, several samples see the same corner. */
    bool next_is_near = i + 1 < last && kk_distance2(at(c, i), at(c, i + 1)) < 4 * c->print->grain;
    return !next_is_near || turn >= turn_at(c, i + 1, first, last);
}

static void cut_at_corners(kk_chord_runs *c, int first, int pen) {
    int last = c->samples.count - 1;
    kk_chord_run next = {first, last, pen, 0, 0, false};
    for (int i = first + 1; i <= last; i++) {
        next.length += kk_distance2(at(c, i - 1), at(c, i));
        if (i < last && !is_corner(c, i, next.first, last)) continue;
        next.last = i;
        KK_PUSH(c->pool, c->runs, next);
        next = (kk_chord_run){i, last, pen, 0, 0, false};
    }
    if (first == last) KK_PUSH(c->pool, c->runs, next); /* a dot */
    kk_work(c->pool->ctx, 100 * (int64_t)(last - first + 1));
}

static void add_samples(kk_chord_runs *c, kk_subpath line, bool backwards) {
    const kk_node *nodes = c->print->page->nodes.at + line.first;
    for (int i = 1; i < line.count; i++) {
        const kk_node *node = &nodes[backwards ? line.count - i : i];
        int steps = node->curved ? BEZIER_SAMPLES : 1;
        for (int k = 1; k <= steps; k++) {
            kk_vec2 point = kk_node_point(node, (double)(backwards ? steps - k : k) / steps);
            if (kk_distance2(point, at(c, c->samples.count - 1)) > 1e-6)
                KK_PUSH(c->pool, c->samples,
                        (kk_sample){point, node->curved, k < steps, .bulges = 2 * k % steps != 0});
        }
        c->samples.at[c->samples.count - 1].inner = false;
    }
}

static void chain_lines(kk_chord_runs *c) {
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

kk_chord_runs kk_chord_runs_of(kk_pool *pool, kk_print *print) {
    kk_chord_runs runs = {.print = print, .pool = pool};
    chain_lines(&runs);
    return runs;
}
