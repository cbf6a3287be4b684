/* Finds hatching and centre lines that were drawn as plain, unbroken lines. */
#include "base/sort.h"
#include "sheet/sheet.h"
#include "stroke/index.h"

#define IN_STEP 0.02 /* of the spacing, by which a hatch line may be off */

enum { FEWEST_HATCH_LINES = 5, LOOK_AHEAD = 32, ENDLESS = 20 /* times a long stroke */ };

/* A line that may be hatching, measured across and along its family's direction. */
typedef struct {
    int stroke;
    double low, high;
    int next;   /* the neighbouring line, or -1 */
    double gap; /* to that line */
    int run;    /* of evenly spaced lines from this one on */
    bool is_hatching;
} stripe;

typedef struct {
    kk_sheet *sheet;
    kk_pool *scratch;
    kk_index index;
    kk_int_list found;
    KK_LIST(stripe) stripes;
    KK_LIST(kk_keyed) across;
} finder;

/* Hatching stops part-way along an outline, where teeth and threads turn a corner. */
static bool stops_on_outline(finder *f, kk_vec2 end) {
    double touch = f->sheet->touch;
    kk_index_near(&f->index, end, touch, &f->found);
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *other = &f->index.strokes[f->found.at[i]];
        if (kk_distance2(other->from, end) > touch && kk_distance2(other->to, end) > touch)
            return true;
    }
    return false;
}

static void gather_stripes(finder *f, kk_vec2 direction) {
    f->stripes.count = f->across.count = 0;
    kk_work(f->scratch->ctx, 4 * (int64_t)f->index.count);
    for (int i = 0; i < f->index.count; i++) {
        const kk_stroke *line = &f->index.strokes[i];
        kk_vec2 span = kk_sub2(line->to, line->from);
        if (line->shape != KK_LINE || line->linetype != KK_VISIBLE ||
            fabs(kk_cross2(span, direction)) >=
                0.005 * fabs(kk_dot2(span, direction)) + f->sheet->rounding / 2)
            continue;
        double a = kk_dot2(line->from, direction);
        double b = kk_dot2(line->to, direction);
        KK_PUSH(f->scratch, f->across,
                (kk_keyed){kk_cross2(direction, line->from), f->stripes.count});
        KK_PUSH(f->scratch, f->stripes, (stripe){i, kk_min(a, b), kk_max(a, b), -1, 0, 0, false});
    }
    kk_sort_keyed(f->across.at, f->across.count);
}

static double slack_of(const finder *f, double gap) { return IN_STEP * gap + f->sheet->rounding; }

static void link_stripe(finder *f, int rank) {
    stripe *own = &f->stripes.at[f->across.at[rank].item];
    const kk_stroke *line = &f->index.strokes[own->stroke];
    if (!stops_on_outline(f, line->from) && !stops_on_outline(f, line->to)) return;
    own->run = 1;
    for (int k = rank + 1; k < f->across.count && k <= rank + LOOK_AHEAD; k++) {
        const stripe *other = &f->stripes.at[f->across.at[k].item];
        double gap = f->across.at[k].key - f->across.at[rank].key;
        double apart = kk_max(other->low - own->high, own->low - other->high);
        if (other->run == 0 || gap <= f->sheet->touch || apart > gap) continue;
        own->next = f->across.at[k].item;
        own->gap = gap;
        own->run = fabs(other->gap - gap) <= slack_of(f, gap) ? other->run + 1 : 2;
        return;
    }
}

static void make_hatch_line(finder *f, int i) {
    KK_PUSH(f->sheet->pool, f->sheet->by_role[KK_ROLE_HATCH], f->index.strokes[i]);
    f->index.dropped[i] = true;
}

/* A small area has too few lines to be told by itself, but they are in step with the longest run.
 */
static void drop_stragglers(finder *f, int known) {
    const stripe *model = &f->stripes.at[f->across.at[known].item];
    double gap = 0;
    const stripe *next = model;
    for (int i = 1; i < model->run; i++, next = &f->stripes.at[next->next])
        gap += next->gap / (model->run - 1);
    for (int rank = 0; rank < f->across.count; rank++) {
        const stripe *own = &f->stripes.at[f->across.at[rank].item];
        double steps = (f->across.at[rank].key - f->across.at[known].key) / gap;
        if (!f->index.dropped[own->stroke] && own->run > 0 &&
            fabs(steps - round(steps)) * gap < slack_of(f, gap) &&
            f->index.strokes[own->stroke].weight == f->index.strokes[model->stroke].weight)
            make_hatch_line(f, own->stroke);
    }
}

static void drop_hatching(finder *f, double degrees) {
    gather_stripes(f, kk_v2(cos(degrees * KK_PI / 180), sin(degrees * KK_PI / 180)));
    if (f->stripes.count < FEWEST_HATCH_LINES) return;
    for (int rank = f->across.count - 1; rank >= 0; rank--) link_stripe(f, rank);
    int known = -1, longest = 1;
    for (int rank = 0; rank < f->across.count; rank++) {
        const stripe *own = &f->stripes.at[f->across.at[rank].item];
        if (!own->is_hatching && own->run < FEWEST_HATCH_LINES) continue;
        if (own->next >= 0) f->stripes.at[own->next].is_hatching = true;
        make_hatch_line(f, own->stroke);
        if (own->run > longest) known = rank, longest = own->run;
    }
    if (known >= 0) drop_stragglers(f, known);
}

static bool is_loose(finder *f, const kk_stroke *line) {
    return kk_index_count_near(&f->index, line->from, f->sheet->touch) <= 1 &&
           kk_index_count_near(&f->index, line->to, f->sheet->touch) <= 1;
}

static void make_centre_line(finder *f, int i) {
    kk_stroke line = f->index.strokes[i];
    line.linetype = KK_CENTRE;
    KK_PUSH(f->sheet->pool, f->sheet->by_role[KK_ROLE_CENTRE], line);
    f->index.dropped[i] = true;
}

/* A construction line may run far past the sheet, and would swamp the view that it crosses. */
static void reclass_endless(finder *f) {
    for (int i = 0; i < f->index.count; i++) {
        const kk_stroke *line = &f->index.strokes[i];
        if (line->shape == KK_LINE && kk_stroke_length(line) > ENDLESS * f->sheet->size &&
            is_loose(f, line))
            make_centre_line(f, i);
    }
}

/* A loose line along coordinate 1 - c that cuts right across a figure and ends just outside it. */
static bool overshoots(finder *f, int i, int c) {
    double touch = f->sheet->touch;
    if (!is_loose(f, &f->index.strokes[i])) return false;
    kk_rect own = f->index.boxes[i];
    kk_rect crossed = kk_rect_none();
    kk_index_search(&f->index, own, &f->found);
    for (int k = 0; k < f->found.count; k++)
        if (f->found.at[k] != i) crossed = kk_rect_join(crossed, f->index.boxes[f->found.at[k]]);
    double length = kk_rect_extent(own, 1 - c);
    return kk_rect_overlap(own, crossed, 1 - c) > 0.4 * length &&
           kk_rect_overlap(own, crossed, 1 - c) < length - 2 * touch;
}

/* An axis is level with the centre of some circle, in its own view or in the one beside it. */
static void reclass_axes(finder *f, int c) {
    kk_sheet *sheet = f->sheet;
    kk_real_list centres = {0};
    for (int i = 0; i < f->index.count; i++)
        if (f->index.strokes[i].shape == KK_ARC)
            KK_PUSH(f->scratch, centres, kk_along(f->index.strokes[i].centre, c));
    kk_sort_reals(centres.at, centres.count);
    for (int i = 0; i < f->index.count && centres.count > 0; i++) {
        kk_stroke line = f->index.strokes[i];
        if (line.linetype != KK_VISIBLE || !kk_is_level(&line, c, sheet->touch)) continue;
        if (!f->index.dropped[i] &&
            kk_has_near(&centres, kk_along(line.from, c), sheet->touch / 4) && overshoots(f, i, c))
            make_centre_line(f, i);
    }
}

void kk_sheet_drop_guides(kk_sheet *sheet) {
    static const double slants[] = {45, 135, 30, 60, 120, 150};
    finder f = {.sheet = sheet, .scratch = kk_scratch(sheet->pool->ctx)};
    f.index = kk_index_new(f.scratch, &sheet->strokes);
    reclass_endless(&f);
    for (int i = 0; i < KK_COUNT(slants); i++) drop_hatching(&f, slants[i]);
    for (int c = 0; c < 2; c++) reclass_axes(&f, c);
    kk_index_sweep(&f.index, &sheet->strokes);
    kk_pool_free(f.scratch);
}
