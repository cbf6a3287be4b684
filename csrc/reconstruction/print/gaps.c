/* Finds which run may be the next dash after which. The next in the file is tried first, since only
 * that order tells two dashed lines apart where they overlie each other. Ends that are left in the
 * open are then paired where each is the other's nearest. */
#include "print/runs.h"

#include <stdlib.h>

#define GAP_TURN (40 * KK_DEGREE) /* across a gap of the smallest dashed circles */
#define NARROWEST_GAP 0.15        /* mm: the finest pen would close it */
#define WIDEST_GAP 3.5            /* mm: three widths of a broad pen, and some to spare */

/* End 2i is the start of run i, and end 2i + 1 is its finish. */
typedef struct {
    kk_chord_runs *ink;
    kk_strokes ends; /* as points */
    kk_index index;
    kk_int_list found, near;
    int *partner; /* by end: the end across its gap, or -1 */
} linker;

static const kk_chord_run *run_of(const linker *l, int end) { return &l->ink->runs.at[end / 2]; }

static kk_vec2 inwards(const linker *l, int end) {
    const kk_chord_run *own = run_of(l, end);
    return end % 2 ? kk_chord_heading(l->ink, own->last, own->first)
                   : kk_chord_heading(l->ink, own->first, own->last);
}

/* True if another run of the pen turns off there, as at the teeth of a comb. */
static bool is_met(linker *l, int end) {
    kk_index_near(&l->index, l->ends.at[end].from, l->ink->print->tolerance, &l->found);
    for (int i = 0; i < l->found.count; i++) {
        int other = l->found.at[i];
        if (run_of(l, other)->pen == run_of(l, end)->pen &&
            fabs(kk_cross2(kk_unit2(inwards(l, end)), kk_unit2(inwards(l, other)))) > 0.15)
            return true;
    }
    return false;
}

static double distance(const linker *l, int from, int to) {
    return kk_distance2(l->ends.at[from].from, l->ends.at[to].from);
}

static bool is_gap(const linker *l, int from, int to) {
    kk_vec2 across = kk_sub2(l->ends.at[to].from, l->ends.at[from].from);
    double gap = kk_length2(across);
    double grain = l->ink->print->grain;
    int pen = run_of(l, from)->pen;
    if (run_of(l, to)->pen != pen || l->ink->print->page->pens.at[pen].linetype != KK_VISIBLE ||
        gap <= kk_max(3 * grain, NARROWEST_GAP) || gap > WIDEST_GAP)
        return false;
    kk_vec2 sides[2] = {kk_scale2(inwards(l, from), -1), inwards(l, to)};
    double turns[2] = {kk_turn(sides[0], across), kk_turn(across, sides[1])};
    bool bent[2];
    for (int k = 0; k < 2; k++) {
        double length = kk_length2(sides[k]);
        double noise = length > 0 ? 1.5 * grain * (1 / gap + 1 / length) + KK_DEGREE : INFINITY;
        if (fabs(turns[k]) > GAP_TURN + noise) return false;
        bent[k] = fabs(turns[k]) > noise;
    }
    bool are_straight = true;
    for (int k = 0; k < 2; k++)
        are_straight &= run_of(l, k ? to : from)->last - run_of(l, k ? to : from)->first < 2;
    if (bent[0] != bent[1] && are_straight && abs(from - to) > 1) return false; /* a corner */
    return !(bent[0] && bent[1] && turns[0] * turns[1] < 0);                    /* a step aside */
}

static void pair(linker *l, int from, int to) {
    l->partner[from] = to;
    l->partner[to] = from;
}

static bool is_open(linker *l, int end) {
    if (l->partner[end] >= 0) return false;
    kk_index_near(&l->index, l->ends.at[end].from, l->ink->print->tolerance, &l->found);
    for (int i = 0; i < l->found.count; i++)
        if (l->found.at[i] / 2 != end / 2 && run_of(l, l->found.at[i])->pen == run_of(l, end)->pen)
            return false;
    return true;
}

static int nearest_across(linker *l, int end) {
    int best = -1;
    kk_index_search(&l->index, kk_rect_around(l->ends.at[end].from, WIDEST_GAP), &l->near);
    kk_work(l->ink->pool->ctx, 50 * (int64_t)l->near.count);
    for (int i = 0; i < l->near.count; i++) {
        int other = l->near.at[i];
        if (other / 2 != end / 2 &&
            (best < 0 || distance(l, end, other) < distance(l, end, best)) && is_gap(l, end, other))
            best = other;
    }
    return best;
}

static uint64_t square_of(const linker *l, int end) {
    kk_vec2 at = kk_scale2(l->ends.at[end].from, 1 / WIDEST_GAP);
    return kk_pair_key((int)floor(at.x), (int)floor(at.y));
}

/* Among so many ends as a stippled area has, some are in line by chance. */
static void close_crowded_ends(const linker *l, bool *open) {
    enum { CROWD = 24 /* open ends in a square of the widest gap */ };
    kk_map counts = {0};
    for (int end = 0; end < l->ends.count; end++) {
        int count = kk_map_get(&counts, square_of(l, end));
        if (open[end])
            kk_map_put(l->ink->pool, &counts, square_of(l, end), count < 0 ? 1 : count + 1);
    }
    for (int end = 0; end < l->ends.count; end++)
        open[end] &= kk_map_get(&counts, square_of(l, end)) < CROWD;
}

static void pair_open_ends(linker *l) {
    int count = l->ends.count;
    bool *open = KK_NEW(l->ink->pool, bool, count);
    int *nearest = kk_ints(l->ink->pool, count, -1);
    for (int end = 0; end < count; end++) open[end] = is_open(l, end);
    close_crowded_ends(l, open);
    for (int end = 0; end < count; end++) l->index.dropped[end] = !open[end];
    for (int end = 0; end < count; end++)
        if (open[end]) nearest[end] = nearest_across(l, end);
    for (int end = 0; end < count; end++)
        if (nearest[end] > end && nearest[nearest[end]] == end) pair(l, end, nearest[end]);
}

/* Appends the run that is entered at that end. What a sample says of its chord goes with the chord.
 */
static void append(const linker *l, int end, kk_chord_runs *to) {
    kk_chord_run own = *run_of(l, end);
    const kk_sample *s = l->ink->samples.at;
    int first = to->samples.count;
    for (int i = own.first; i <= own.last; i++) {
        int k = end % 2 ? own.first + own.last - i : i;
        kk_sample next = s[k];
        next.after_gap = i == own.first;
        next.curved = !next.after_gap && s[k + end % 2].curved;
        KK_PUSH(to->pool, to->samples, next);
    }
    int across = l->partner[end ^ 1];
    own.first = first;
    own.last = to->samples.count - 1;
    own.gap = across < 0 ? 0 : distance(l, end ^ 1, across);
    own.is_found = across >= 0 && (abs(across - (end ^ 1)) > 1);
    KK_PUSH(to->pool, to->runs, own);
}

/* The end at which the row of run i is entered. A ring is entered where the file jumps farthest. */
static int start_of_row(const linker *l, int i) {
    int end = 2 * i, seam = end;
    double widest = 0;
    while (l->partner[end] >= 0) {
        double gap = abs(l->partner[end] - end) > 1 ? distance(l, end, l->partner[end]) : 0;
        if (gap > widest) seam = end, widest = gap;
        end = l->partner[end] ^ 1;
        if (end == 2 * i) return seam;
    }
    return end;
}

static void reorder(linker *l) {
    kk_chord_runs sorted = {.print = l->ink->print, .pool = l->ink->pool};
    bool *is_done = KK_NEW(sorted.pool, bool, l->ink->runs.count);
    for (int i = 0; i < l->ink->runs.count; i++) {
        if (is_done[i]) continue;
        for (int end = start_of_row(l, i); end >= 0 && !is_done[end / 2];
             end = l->partner[end ^ 1]) {
            is_done[end / 2] = true;
            append(l, end, &sorted);
        }
        sorted.runs.at[sorted.runs.count - 1].gap = 0;
    }
    *l->ink = sorted;
}

void kk_chord_runs_link(kk_chord_runs *ink) {
    linker l = {.ink = ink, .partner = kk_ints(ink->pool, 2 * ink->runs.count, -1)};
    int count = 2 * ink->runs.count;
    l.ends = (kk_strokes){KK_NEW(ink->pool, kk_stroke, count), count, count};
    for (int end = 0; end < count; end++) {
        kk_vec2 point =
            ink->samples.at[end % 2 ? run_of(&l, end)->last : run_of(&l, end)->first].at;
        l.ends.at[end] = kk_stroke_line(point, point, KK_VISIBLE);
    }
    l.index = kk_index_new(ink->pool, &l.ends);
    for (int end = 1; end + 1 < l.ends.count; end += 2)
        if (is_gap(&l, end, end + 1) && !(is_met(&l, end) && is_met(&l, end + 1)))
            pair(&l, end, end + 1);
    pair_open_ends(&l);
    reorder(&l);
}
