/* Closes the gap in a shortened view. A break is two wavy or zigzag lines side by side: the part's
 * lines stop on the first, and go on from the second. */
#include "sheet/sheet.h"
#include "stroke/index.h"

enum { MOST_CANDIDATES = 200 }; /* a sheet has a few breaks; more candidates are noise */

/* Strokes joined end to end, which run across the coordinate that may be shortened. */
typedef struct {
    kk_int_list members;
    kk_rect box;
    int free_ends;
    int ellipses;           /* among its strokes: alone, they are the rim of an inclined face */
    kk_int_list stopped[2]; /* the lines that end on it, from below and from above */
} wiggle;

typedef struct {
    kk_sheet *sheet;
    kk_index index;
    int c;          /* the coordinate that may be shortened */
    int *wiggle_of; /* by stroke, or -1 */
    KK_LIST(wiggle) wiggles;
    kk_int_list near;
    bool *is_break;
} finder;

static bool runs_along(const finder *f, int i) {
    return kk_is_level(&f->index.strokes[i], 1 - f->c, f->sheet->touch);
}

/* The stroke that alone goes on from this end, lines of the part aside; or -1. */
static int follower(finder *f, int own, kk_vec2 end) {
    int found = -1;
    kk_index_near(&f->index, end, f->sheet->touch, &f->near);
    for (int i = 0; i < f->near.count; i++) {
        if (f->near.at[i] == own || runs_along(f, f->near.at[i])) continue;
        if (found >= 0) return -1;
        found = f->near.at[i];
    }
    return found;
}

/* The number of the wiggle that a stroke is in, which is traced from there if it is new. */
static int wiggle_of(finder *f, int stroke) {
    kk_pool *pool = f->index.pool;
    if (f->wiggle_of[stroke] >= 0) return f->wiggle_of[stroke];
    wiggle made = {.box = kk_rect_none()};
    f->wiggle_of[stroke] = f->wiggles.count;
    KK_PUSH(pool, made.members, stroke);
    for (int end = 0; end < 2 * made.members.count; end++) {
        int own = made.members.at[end / 2];
        int next =
            follower(f, own, end % 2 ? f->index.strokes[own].to : f->index.strokes[own].from);
        made.box = kk_rect_join(made.box, f->index.boxes[own]);
        made.free_ends += f->near.count == 1 && !kk_stroke_is_whole(&f->index.strokes[own]);
        if (next < 0 || f->wiggle_of[next] >= 0) continue;
        f->wiggle_of[next] = f->wiggles.count;
        KK_PUSH(pool, made.members, next);
    }
    for (int i = 0; i < made.members.count; i++)
        made.ellipses += f->index.strokes[made.members.at[i]].shape == KK_ELLIPSE;
    KK_PUSH(pool, f->wiggles, made);
    return f->wiggle_of[stroke];
}

static void find_wiggles(finder *f) {
    kk_int_list touched = {0};
    f->wiggle_of = kk_ints(f->index.pool, f->index.count, -1);
    for (int end = 0; end < 2 * f->index.count; end++) {
        const kk_stroke *line = &f->index.strokes[end / 2];
        if (!runs_along(f, end / 2)) continue;
        kk_vec2 at = end % 2 ? line->to : line->from, far = end % 2 ? line->from : line->to;
        kk_index_near(&f->index, at, 4 * f->sheet->touch, &touched);
        for (int i = 0, last = -1; i < touched.count; i++) {
            int number = runs_along(f, touched.at[i]) ? last : wiggle_of(f, touched.at[i]);
            if (number == last) continue;
            KK_PUSH(f->index.pool,
                    f->wiggles.at[number].stopped[kk_along(far, f->c) > kk_along(at, f->c)],
                    end / 2);
            last = number;
        }
    }
}

static bool may_break(const finder *f, const wiggle *w) {
    return kk_rect_extent(w->box, f->c) > f->sheet->touch && w->ellipses < w->members.count &&
           (w->stopped[0].count == 0) != (w->stopped[1].count == 0) &&
           w->stopped[0].count + w->stopped[1].count >= 2 &&
           kk_rect_extent(w->box, 1 - f->c) > kk_rect_extent(w->box, f->c);
}

/* Of the lines, the one that goes on from `own`; or -1. */
static int sequel(const finder *f, int own, const kk_int_list *lines) {
    const kk_stroke *strokes = f->index.strokes;
    for (int i = 0; i < lines->count; i++)
        if (fabs(kk_along(strokes[lines->at[i]].from, 1 - f->c) -
                 kk_along(strokes[own].from, 1 - f->c)) <= f->sheet->touch)
            return lines->at[i];
    return -1;
}

/* The facing ends of two views mirror each other, where the lines of a break are copies. */
static bool is_shifted_copy(finder *f, const wiggle *low, const wiggle *high) {
    enum { SAMPLES = 4 };
    kk_vec2 shift = kk_sub2(high->box.low, low->box.low);
    for (int n = 0; n < low->members.count; n++) {
        for (int k = 0, i = low->members.at[n]; k <= SAMPLES; k++) {
            kk_vec2 point =
                kk_add2(kk_stroke_point(&f->index.strokes[i], (double)k / SAMPLES), shift);
            if (kk_index_count_near(&f->index, point, 4 * f->sheet->touch) == 0) return false;
        }
    }
    return low->members.count > 1 || f->index.strokes[low->members.at[0]].shape != KK_LINE;
}

static bool are_a_break(finder *f, const wiggle *low, const wiggle *high) {
    double gap = kk_along(kk_sub2(kk_rect_centre(high->box), kk_rect_centre(low->box)), f->c);
    double span = kk_rect_extent(low->box, 1 - f->c);
    if (gap <= 0 || high->stopped[1].count == 0 || low->stopped[0].count == 0 ||
        kk_rect_overlap(low->box, high->box, 1 - f->c) < 0.8 * span)
        return false;
    for (int i = 0; i < low->stopped[0].count; i++)
        if (sequel(f, low->stopped[0].at[i], &high->stopped[1]) < 0) return false;
    bool overshoots = low->free_ends == 2 && high->free_ends == 2;
    return overshoots ? gap < 2 * span : gap < span && is_shifted_copy(f, low, high);
}

static void close_break(finder *f, const wiggle *low, const wiggle *high) {
    kk_stroke *strokes = f->sheet->strokes.at;
    double at = kk_along(kk_rect_centre(kk_rect_join(low->box, high->box)), f->c);
    for (int side = 0; side < 2; side++) {
        const kk_int_list *lines = side ? &high->stopped[1] : &low->stopped[0];
        for (int i = 0; i < lines->count; i++) {
            kk_stroke *line = &strokes[lines->at[i]];
            bool at_end = (kk_along(line->to, f->c) > kk_along(line->from, f->c)) != side;
            kk_set_along(at_end ? &line->to : &line->from, f->c, at);
        }
    }
    for (int i = 0; i < low->members.count; i++) f->is_break[low->members.at[i]] = true;
    for (int i = 0; i < high->members.count; i++) f->is_break[high->members.at[i]] = true;
    KK_PUSH(f->sheet->pool, f->sheet->breaks,
            (kk_break){f->c, at, kk_rect_join(low->box, high->box)});
}

static void close_breaks(finder *f) {
    find_wiggles(f);
    int kept = 0;
    for (int i = 0; i < f->wiggles.count && kept < MOST_CANDIDATES; i++)
        if (may_break(f, &f->wiggles.at[i])) f->wiggles.at[kept++] = f->wiggles.at[i];
    for (int i = 0; i < kept; i++) {
        const wiggle *low = &f->wiggles.at[i], *nearest = NULL;
        for (int k = 0; k < kept; k++) {
            const wiggle *high = &f->wiggles.at[k];
            if ((!nearest || kk_along(high->box.low, f->c) < kk_along(nearest->box.low, f->c)) &&
                are_a_break(f, low, high))
                nearest = high;
        }
        if (nearest) close_break(f, low, nearest);
    }
}

/* Break lines may be drawn in any line type, so centre lines are searched too. */
void kk_sheet_close_breaks(kk_sheet *sheet) {
    kk_strokes *centre_lines = &sheet->by_role[KK_ROLE_CENTRE];
    int kept = 0;
    for (int i = 0; i < centre_lines->count; i++) {
        kk_stroke line = centre_lines->at[i];
        if (line.shape == KK_CURVE) KK_PUSH(sheet->pool, sheet->strokes, line);
        if (line.shape != KK_CURVE) centre_lines->at[kept++] = line;
    }
    centre_lines->count = kept;
    kk_pool *scratch = kk_scratch(sheet->pool->ctx);
    bool *marked = KK_NEW(scratch, bool, sheet->strokes.count);
    kk_index index = kk_index_new(scratch, &sheet->strokes);
    for (int c = 0; c < 2; c++) close_breaks(&(finder){sheet, index, c, .is_break = marked});
    kk_sheet_set_aside(sheet, marked, KK_ROLE_BREAK);
    for (int i = 0; i < sheet->strokes.count; i++)
        marked[i] = sheet->strokes.at[i].linetype == KK_CENTRE;
    kk_sheet_set_aside(sheet, marked, KK_ROLE_CENTRE);
    kk_pool_free(scratch);
}
