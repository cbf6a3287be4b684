/* Finds centre marks that are drawn unbroken: arms on a circle's axes, and dashes that cross it. */
#include "sheet/sheet.h"
#include "stroke/index.h"

#define MARK_REACH 3 /* radii; and for a tiny hole, a share of a long stroke */
#define TINY_MARK 0.15

typedef struct {
    kk_sheet *sheet;
    kk_index index;
    kk_int_list near, spokes;
    bool *is_mark;
} finder;

static bool is_spoke(const finder *f, const kk_stroke *line, kk_vec2 centre, double reach) {
    if (line->shape != KK_LINE || line->linetype != KK_VISIBLE) return false;
    kk_vec2 from = kk_sub2(line->from, centre), to = kk_sub2(line->to, centre);
    return fabs(kk_cross2(kk_unit2(kk_sub2(to, from)), from)) <= f->sheet->touch &&
           kk_max(kk_length2(from), kk_length2(to)) <= reach;
}

/* True if no other stroke is at the point but pieces of a mark. */
static bool is_in_the_open(finder *f, const kk_stroke *line, kk_vec2 at) {
    kk_int_list *found = &f->index.spare;
    kk_index_near(&f->index, at, f->sheet->touch, found);
    for (int i = 0; i < found->count; i++)
        if (&f->index.strokes[found->at[i]] != line && !f->is_mark[found->at[i]]) return false;
    return true;
}

/* An edge ends on other lines at both ends. An arm ends in the open, or at the centre, or where
 * the next piece of the mark starts. */
static bool is_loose(finder *f, const kk_stroke *line, kk_vec2 centre) {
    bool is_inwards = kk_distance2(line->from, centre) > kk_distance2(line->to, centre);
    kk_vec2 outer = is_inwards ? line->from : line->to, inner = is_inwards ? line->to : line->from;
    if (!is_in_the_open(f, line, outer)) return false;
    if (kk_distance2(inner, centre) <= f->sheet->touch) return true;
    kk_index_near(&f->index, inner, f->sheet->touch, &f->index.spare);
    for (int i = 0; i < f->index.spare.count; i++)
        if (!is_spoke(f, &f->index.strokes[f->index.spare.at[i]], centre,
                      kk_distance2(outer, centre) + f->sheet->touch))
            return false;
    return true;
}

/* As far from the centre at both ends, whichever way they point. */
static bool are_alike(const kk_stroke *a, const kk_stroke *b, kk_vec2 centre, double touch) {
    double first[] = {kk_distance2(a->from, centre), kk_distance2(a->to, centre)};
    double second[] = {kk_distance2(b->from, centre), kk_distance2(b->to, centre)};
    return fabs(first[0] + first[1] - second[0] - second[1]) <= 2 * touch &&
           fabs(kk_stroke_length(a) - kk_stroke_length(b)) <= 2 * touch;
}

/* One loose spoke may be a stray line, so it needs a fellow, which may touch what it likes. */
static void find_mark(finder *f, const kk_stroke *round) {
    enum { MOST_SPOKES = 32 }; /* a mark has eight */
    const kk_stroke *strokes = f->index.strokes;
    double reach = kk_max(MARK_REACH * round->radius, TINY_MARK * f->sheet->size);
    kk_index_search(&f->index, kk_rect_around(round->centre, reach), &f->near);
    f->spokes.count = 0;
    for (int i = 0; i < f->near.count && f->spokes.count < MOST_SPOKES; i++)
        if (is_spoke(f, &strokes[f->near.at[i]], round->centre, reach))
            KK_PUSH(f->index.pool, f->spokes, f->near.at[i]);
    for (int i = 0; i < f->spokes.count; i++) {
        int own = f->spokes.at[i];
        if (!is_loose(f, &strokes[own], round->centre)) continue;
        for (int k = 0; k < f->spokes.count; k++) {
            int other = f->spokes.at[k];
            if (other != own &&
                are_alike(&strokes[own], &strokes[other], round->centre, f->sheet->touch))
                f->is_mark[own] = f->is_mark[other] = true;
        }
    }
}

void kk_sheet_find_centre_marks(kk_sheet *sheet) {
    kk_pool *scratch = kk_scratch(sheet->pool->ctx);
    finder f = {sheet, kk_index_new(scratch, &sheet->strokes),
                .is_mark = KK_NEW(scratch, bool, sheet->strokes.count)};
    for (int i = 0; i < f.index.count; i++)
        if (f.index.strokes[i].shape == KK_ARC && f.index.strokes[i].sweep > KK_PI - 0.1)
            find_mark(&f, &f.index.strokes[i]);
    kk_sheet_set_aside(sheet, f.is_mark, KK_ROLE_CENTRE);
    kk_pool_free(scratch);
}
