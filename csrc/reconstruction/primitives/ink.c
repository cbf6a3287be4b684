#include "primitives/ink.h"

#include "base/sort.h"

static kk_ink_run run_of(const kk_stroke *stroke, double tolerance) {
    kk_ink_run run = {.stroke = *stroke, .course = KK_SLANTED, .last_use = -1};
    run.length = kk_stroke_length(stroke);
    double across = fabs(stroke->to.x - stroke->from.x), up = fabs(stroke->to.y - stroke->from.y);
    if (stroke->shape == KK_ARC) {
        run.course = KK_CIRCULAR;
        run.key = stroke->centre.x;
    } else if (kk_min(across, up) <= tolerance) {
        run.course = across > up ? KK_LEVEL : KK_UPRIGHT;
        run.key = across > up ? stroke->from.y : stroke->from.x;
    }
    return run;
}

static int compare_runs(const void *first, const void *second) {
    const kk_ink_run *a = first, *b = second;
    if (a->course != b->course) return a->course < b->course ? -1 : 1;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return a->order - b->order;
}

int kk_runs_from(const kk_runs *runs, kk_course course, double key) {
    int low = 0, high = runs->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        const kk_ink_run *run = &runs->at[middle];
        if (run->course < course || (run->course == course && run->key < key)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* True if both lie on one line or on one circle. */
static bool same_track(const kk_ink_run *a, const kk_ink_run *b, double tolerance) {
    if (a->course == KK_CIRCULAR)
        return fabs(a->stroke.centre.y - b->stroke.centre.y) <= tolerance &&
               fabs(a->stroke.radius - b->stroke.radius) <= tolerance;
    if (a->course != KK_SLANTED) return true;
    const kk_ink_run *longer = a->length > b->length ? a : b, *shorter = longer == a ? b : a;
    kk_vec2 from = longer->stroke.from, along = kk_sub2(longer->stroke.to, from);
    double most = tolerance * longer->length;
    return fabs(kk_cross2(along, kk_sub2(shorter->stroke.from, from))) <= most &&
           fabs(kk_cross2(along, kk_sub2(shorter->stroke.to, from))) <= most;
}

typedef struct {
    double start, end;
} span;

/* Where a stroke on the run's track lies, as lengths from the run's start. */
static span span_on(const kk_ink_run *run, const kk_stroke *stroke, double tolerance) {
    const kk_stroke *own = &run->stroke;
    if (run->course == KK_CIRCULAR) {
        double start = kk_angle_wrap(stroke->start - own->start) * own->radius;
        if (start > 2 * KK_PI * own->radius - tolerance) start = 0;
        return (span){start, start + stroke->sweep * own->radius};
    }
    kk_vec2 along = kk_scale2(kk_sub2(own->to, own->from), 1 / run->length);
    double a = kk_dot2(along, kk_sub2(stroke->from, own->from));
    double b = kk_dot2(along, kk_sub2(stroke->to, own->from));
    return (span){kk_min(a, b), kk_max(a, b)};
}

static bool join_arcs(kk_ink_run *run, const kk_ink_run *first, const kk_ink_run *second,
                      double tolerance) {
    span at = span_on(first, &second->stroke, tolerance);
    if (at.start > first->length + tolerance) return false;
    kk_stroke arc = first->stroke;
    double length = kk_max(first->length, at.end);
    double sweep = length >= 2 * KK_PI * arc.radius - tolerance ? 2 * KK_PI : length / arc.radius;
    run->stroke = kk_stroke_arc(arc.centre, arc.radius, arc.start, sweep, arc.linetype);
    return true;
}

static bool join_lines(kk_ink_run *run, const kk_ink_run *other, double tolerance) {
    span at = span_on(run, &other->stroke, tolerance);
    if (at.start > run->length + tolerance || at.end < -tolerance) return false;
    kk_stroke *line = &run->stroke;
    kk_vec2 first = other->stroke.from, last = other->stroke.to;
    bool reversed = kk_dot2(kk_sub2(last, first), kk_sub2(line->to, line->from)) < 0;
    if (at.start < 0) line->from = reversed ? last : first;
    if (at.end > run->length) line->to = reversed ? first : last;
    return true;
}

/* Lengthens the run by the other, if they touch. */
static bool join(kk_ink_run *run, const kk_ink_run *other, double tolerance) {
    if (!same_track(run, other, tolerance)) return false;
    bool joined = run->course == KK_CIRCULAR ? join_arcs(run, run, other, tolerance) ||
                                                   join_arcs(run, other, run, tolerance)
                                             : join_lines(run, other, tolerance);
    if (joined) run->length = kk_stroke_length(&run->stroke);
    return joined;
}

/* Joins to the piece `first` all later ones that it can reach, and marks them as taken. */
static kk_ink_run grow_run(const kk_ink *ink, const kk_runs *pieces, int first, bool *taken) {
    kk_ink_run run = pieces->at[first];
    int end = kk_runs_from(pieces, run.course, run.key + ink->tolerance);
    for (bool grew = true; grew;) {
        grew = false;
        kk_work(ink->pool->ctx, end - first);
        for (int i = first + 1; i < end; i++) {
            if (!taken[i] && join(&run, &pieces->at[i], ink->tolerance))
                grew = taken[i] = taken[first] = true;
        }
    }
    return run;
}

static kk_runs sorted_pieces(const kk_ink *ink) {
    const kk_strokes *strokes = &ink->view->strokes;
    kk_runs pieces = {0};
    KK_RESERVE(ink->pool, pieces, strokes->count);
    for (int i = 0; i < strokes->count; i++) {
        if (strokes->at[i].shape != KK_LINE && strokes->at[i].shape != KK_ARC) continue;
        kk_ink_run piece = run_of(&strokes->at[i], ink->tolerance);
        piece.order = i;
        if (piece.length > ink->tolerance) KK_PUSH(ink->pool, pieces, piece);
    }
    kk_sort(pieces.at, pieces.count, sizeof(kk_ink_run), compare_runs);
    return pieces;
}

static void add_ends(kk_ink *ink, kk_vec2 a, kk_vec2 b) {
    KK_PUSH(ink->pool, ink->ends[0], a.x);
    KK_PUSH(ink->pool, ink->ends[0], b.x);
    KK_PUSH(ink->pool, ink->ends[1], a.y);
    KK_PUSH(ink->pool, ink->ends[1], b.y);
}

static void add_extremes(kk_ink *ink, const kk_stroke *stroke) {
    if (stroke->shape == KK_ARC && kk_stroke_is_whole(stroke)) return;
    add_ends(ink, stroke->from, stroke->to);
    if (stroke->shape == KK_LINE) return;
    kk_vec2 low, high;
    kk_stroke_bounds(stroke, &low, &high);
    add_ends(ink, low, high);
}

static void list_ends(kk_ink *ink) {
    for (int i = 0; i < ink->runs.count; i++) add_extremes(ink, &ink->runs.at[i].stroke);
    for (int i = 0; i < ink->view->strokes.count; i++) {
        const kk_stroke *stroke = &ink->view->strokes.at[i];
        if (stroke->shape != KK_LINE && stroke->shape != KK_ARC) add_extremes(ink, stroke);
    }
    for (int i = 0; i < 2; i++) kk_sort_reals(ink->ends[i].at, ink->ends[i].count);
}

static void list_slanted(kk_ink *ink, int coordinate) {
    KK_LIST(kk_keyed) ends = {0};
    for (int i = 0; i < 2 * ink->seeds.count; i++) {
        const kk_ink_run *seed = &ink->seeds.at[i / 2];
        kk_vec2 end = i % 2 ? seed->stroke.to : seed->stroke.from;
        if (seed->course == KK_SLANTED)
            KK_PUSH(ink->pool, ends, (kk_keyed){kk_along(end, coordinate), i / 2});
    }
    kk_sort_keyed(ends.at, ends.count);
    for (int i = 0; i < ends.count; i++) {
        KK_PUSH(ink->pool, ink->slanted_ends[coordinate], ends.at[i].key);
        KK_PUSH(ink->pool, ink->slanted[coordinate], ends.at[i].item);
    }
    kk_free(ink->pool, ends.at);
}

void kk_ink_slanted_at(const kk_ink *ink, int coordinate, double value, kk_int_list *seeds) {
    const kk_real_list *ends = &ink->slanted_ends[coordinate];
    int kept = 0;
    for (int i = kk_first_at_least(ends->at, ends->count, value - 2 * ink->tolerance);
         i < ends->count && ends->at[i] <= value + 2 * ink->tolerance; i++)
        KK_PUSH(ink->pool, *seeds, ink->slanted[coordinate].at[i]);
    kk_sort_ints(seeds->at, seeds->count);
    for (int i = 0; i < seeds->count; i++)
        if (kept == 0 || seeds->at[i] != seeds->at[kept - 1]) seeds->at[kept++] = seeds->at[i];
    seeds->count = kept;
}

kk_ink kk_ink_of(kk_pool *pool, const kk_view *view, double tolerance) {
    kk_ink ink = {.pool = pool, .view = view, .tolerance = tolerance};
    ink.index = KK_NEW(pool, kk_index, 1);
    *ink.index = kk_index_new(pool, &view->strokes);
    if (!view->present) return ink;
    kk_runs pieces = sorted_pieces(&ink);
    bool *taken = KK_NEW(pool, bool, pieces.count);
    for (int i = 0; i < pieces.count; i++) {
        if (!taken[i]) {
            kk_ink_run run = grow_run(&ink, &pieces, i, taken);
            KK_PUSH(pool, ink.runs, run);
            KK_PUSH(pool, ink.seeds, run);
        }
        if (taken[i] && pieces.at[i].course != KK_CIRCULAR) KK_PUSH(pool, ink.seeds, pieces.at[i]);
    }
    kk_free(pool, pieces.at);
    list_ends(&ink);
    for (int c = 0; c < 2; c++) list_slanted(&ink, c);
    return ink;
}

static bool matches(const kk_ink_run *run, const kk_ink_run *wanted, kk_coverage match,
                    double tolerance) {
    if (!same_track(run, wanted, tolerance)) return false;
    if (match == KK_MATCH_EXACT && fabs(run->length - wanted->length) > 4 * tolerance) return false;
    if (kk_stroke_is_whole(&run->stroke)) return true;
    span at = span_on(run, &wanted->stroke, 2 * tolerance);
    if (match != KK_MATCH_PART)
        return at.start >= -2 * tolerance && at.end <= run->length + 2 * tolerance;
    if (run->course == KK_CIRCULAR && at.end > 2 * KK_PI * run->stroke.radius + tolerance)
        return true;
    return at.start < run->length - tolerance && at.end > tolerance;
}

static int find_from(const kk_ink *ink, const kk_ink_run *wanted, kk_coverage match, int first) {
    for (int i = first; i < ink->runs.count; i++) {
        const kk_ink_run *run = &ink->runs.at[i];
        if (run->course != wanted->course || run->key > wanted->key + ink->tolerance) break;
        kk_work(ink->pool->ctx, 1);
        if (matches(run, wanted, match, ink->tolerance)) return i;
    }
    return -1;
}

int kk_ink_find(const kk_ink *ink, const kk_stroke *stroke, kk_coverage match) {
    kk_ink_run wanted = run_of(stroke, ink->tolerance);
    int first = kk_runs_from(&ink->runs, wanted.course, wanted.key - ink->tolerance);
    return find_from(ink, &wanted, match, first);
}

void kk_ink_explain(kk_ink *ink, const kk_stroke *stroke) {
    kk_ink_run wanted = run_of(stroke, ink->tolerance);
    int run = kk_ink_find(ink, stroke, KK_MATCH_PART);
    for (; run >= 0; run = find_from(ink, &wanted, KK_MATCH_PART, run + 1))
        ink->runs.at[run].explained = true;
}

/* Leaves those strokes in the index's spare list. */
static int count_near(const kk_ink *ink, kk_vec2 point, double reach) {
    ink->index->found = 0; /* the search of each template bounds the work */
    return kk_index_count_near(ink->index, point, reach);
}

bool kk_ink_curves_through(const kk_ink *ink, kk_vec2 point, double reach) {
    for (int i = count_near(ink, point, reach); i-- > 0;) {
        const kk_stroke *stroke = &ink->view->strokes.at[ink->index->spare.at[i]];
        if (!kk_is_level(stroke, 0, 0) && !kk_is_level(stroke, 1, 0)) return true;
    }
    return false;
}

bool kk_ink_is_loose(const kk_ink *ink, kk_ink_run *seed, int end) {
    if (seed->loose[end] == 0)
        seed->loose[end] =
            count_near(ink, end ? seed->stroke.to : seed->stroke.from, ink->tolerance) < 2 ? 1 : -1;
    return seed->loose[end] > 0;
}

bool kk_ink_ends_at(const kk_ink *ink, int coordinate, double value) {
    const kk_real_list *ends = &ink->ends[coordinate];
    int low = 0, high = ends->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (ends->at[middle] < value - ink->tolerance) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < ends->count && ends->at[low] <= value + ink->tolerance;
}

void kk_ink_use(kk_ink *ink, int run, const kk_stroke *stroke, double strength) {
    kk_ink_run *used = &ink->runs.at[run];
    span at = span_on(used, stroke, ink->tolerance);
    KK_PUSH(ink->pool, ink->uses, (kk_use){at.start, at.end - at.start, strength, used->last_use});
    used->last_use = ink->uses.count - 1;
}

static bool is_used_at(const kk_ink *ink, const kk_ink_run *run, double place,
                       double least_strength) {
    for (int i = run->last_use; i >= 0; i = ink->uses.at[i].previous) {
        const kk_use *use = &ink->uses.at[i];
        double into = place - use->start, radius = run->stroke.radius;
        if (run->course == KK_CIRCULAR) into = kk_angle_wrap(into / radius) * radius;
        if (use->strength >= least_strength && into >= 0 && into <= use->length) return true;
    }
    return false;
}

/* Uses begin and end where strokes do, so the two ends and the middle tell enough. */
bool kk_ink_is_used(const kk_ink *ink, int run, const kk_stroke *stroke, double least_strength) {
    const kk_ink_run *used = &ink->runs.at[run];
    span at = span_on(used, stroke, ink->tolerance);
    double middle = (at.start + at.end) / 2;
    double step = kk_max(0, (at.end - at.start) / 2 - 4 * ink->tolerance);
    return is_used_at(ink, used, middle, least_strength) &&
           is_used_at(ink, used, middle - step, least_strength) &&
           is_used_at(ink, used, middle + step, least_strength);
}
