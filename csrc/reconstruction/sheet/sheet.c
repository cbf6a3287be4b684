#include "sheet/sheet.h"

#include "base/sort.h"
#include "sheet/names.h"

enum { MOST_DECIMALS = 6, SAMPLE = 256 };

/* A last digit of 5 counts for nothing, since halves and eighths are the design's own. */
static int decimals_of(double x) {
    x = fabs(x) - floor(fabs(x));
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        double whole = floor(x + 0.5);
        if (fabs(x - whole) < (decimals < 4 ? 1e-6 : 1e-4))
            return fmod(whole, 5) == 0 ? 0 : decimals;
        x *= 10;
    }
    return MOST_DECIMALS + 1;
}

/* Many coordinates with four to six decimals show that a program rounded them. Two or three count
 * only where nothing has more. */
static double grain_of(const kk_strokes *strokes) {
    int tally[MOST_DECIMALS + 2] = {0};
    int total = 0;
    for (int i = 0; i < strokes->count; i += 1 + strokes->count / SAMPLE, total += 2) {
        const kk_stroke *stroke = &strokes->at[i];
        kk_vec2 point = kk_stroke_is_round(stroke) ? stroke->centre : stroke->from;
        tally[decimals_of(point.x)]++;
        tally[decimals_of(point.y)]++;
    }
    int finer = tally[MOST_DECIMALS + 1];
    for (int decimals = MOST_DECIMALS; decimals >= 2; finer += tally[decimals--])
        if (tally[decimals] * 20 > total && (decimals > 3 || finer == 0)) return pow(10, -decimals);
    return 0;
}

/* Where many lines just miss being level, the sheet was traced, and by so much it is uncertain. */
static double tremor_of(const kk_strokes *strokes) {
    double misses[SAMPLE];
    int count = 0;
    int level = 0;
    for (int i = 0; i < strokes->count; i += 1 + strokes->count / SAMPLE) {
        kk_vec2 span = kk_sub2(strokes->at[i].to, strokes->at[i].from);
        double miss = kk_min(fabs(span.x), fabs(span.y));
        if (strokes->at[i].shape != KK_LINE || miss >= 0.005 * kk_length2(span)) continue;
        level++;
        if (miss > 1e-7 * kk_length2(span)) misses[count++] = miss;
    }
    kk_sort_reals(misses, count);
    return count >= 4 && 2 * count > level ? misses[count * 3 / 4] : 0;
}

/* The size of a long stroke, but not of the frame or of a stray one far away. */
static double typical_size(const kk_strokes *strokes) {
    double sizes[SAMPLE];
    int count = 0;
    for (int i = 0; i < strokes->count; i += 1 + strokes->count / SAMPLE)
        sizes[count++] = kk_rect_diagonal(kk_rect_of(&strokes->at[i]));
    kk_sort_reals(sizes, count);
    return count > 0 ? sizes[(count - 1) * 4 / 5] : 0;
}

typedef struct {
    kk_layer_use use;
    bool is_guess, is_hatching;
} verdict;

static verdict judge_layer(const char *name, kk_layer_use use, bool by_name) {
    if (use != KK_USE_GUESS) return (verdict){use, false, false};
    if (kk_layer_is_hatching(name)) return (verdict){KK_USE_IGNORE, false, true};
    if (by_name && kk_layer_is_annotation(name)) return (verdict){KK_USE_IGNORE, true, false};
    return (verdict){KK_USE_KEEP, false, false};
}

/* False unless the stroke may be an edge. */
static bool take(kk_sheet *sheet, kk_stroke stroke, verdict layer) {
    if (layer.use < KK_USE_IGNORE) stroke.linetype = (kk_linetype)layer.use;
    if (layer.is_hatching) {
        KK_PUSH(sheet->pool, sheet->marks, (kk_mark){KK_HATCHING, stroke.from, stroke.to, NULL});
    } else if (layer.use == KK_USE_IGNORE) {
        sheet->guessed += layer.is_guess;
    } else if (stroke.linetype == KK_CENTRE) {
        KK_PUSH(sheet->pool, sheet->centre_lines, stroke);
    } else {
        KK_PUSH(sheet->pool, sheet->strokes, stroke);
        return true;
    }
    return false;
}

kk_sheet kk_sheet_of(kk_pool *pool, const kk_drawing *drawing, const kk_layer_use *uses,
                     bool by_name) {
    kk_sheet sheet = {.pool = pool};
    verdict *verdicts = KK_NEW(pool, verdict, drawing->layers.count);
    for (int i = 0; i < drawing->layers.count; i++) {
        verdicts[i] = judge_layer(drawing->layers.at[i].text, uses[i], by_name);
        kk_work(pool->ctx, 500);
    }
    for (int i = 0; i < drawing->marks.count; i++) KK_PUSH(pool, sheet.marks, drawing->marks.at[i]);
    int count = drawing->entries.count;
    const kk_entry *entries = drawing->entries.at;
    int *polylines = KK_NEW(pool, int, count);
    KK_RESERVE(pool, sheet.strokes, count);
    for (int i = 0, first = 0; i < count; i++) {
        if (!entries[i].continues) first = i;
        bool alone = first == i && (i + 1 == count || !entries[i + 1].continues);
        verdict said = verdicts[entries[i].layer];
        if (entries[i].role == KK_ROLE_CENTRE) said.use = KK_USE_CENTRE;
        said.is_hatching |= entries[i].role == KK_ROLE_HATCH;
        if (entries[i].role >= KK_ROLE_DIMENSION) said.use = KK_USE_IGNORE;
        if (take(&sheet, entries[i].stroke, said))
            polylines[sheet.strokes.count - 1] = alone ? -1 : first;
    }
    kk_work(pool->ctx, 10 * (int64_t)count);
    sheet.grain = grain_of(&sheet.strokes);
    kk_sheet_restore_curves(&sheet, polylines);
    sheet.grain = kk_max(sheet.grain, tremor_of(&sheet.strokes));
    sheet.size = typical_size(&sheet.strokes);
    sheet.touch = kk_max(5e-4 * sheet.size, kk_min(2.5 * sheet.grain, 5e-3 * sheet.size));
    kk_sheet_drop_dimensions(&sheet);
    kk_sheet_drop_guides(&sheet);
    return sheet;
}

int kk_sheet_notes_within(const kk_sheet *sheet, kk_rect box) {
    int count = 0;
    kk_work(sheet->pool->ctx, sheet->marks.count);
    for (int i = 0; i < sheet->marks.count; i++)
        count += sheet->marks.at[i].kind == KK_NOTE && kk_rect_has(box, sheet->marks.at[i].from);
    return count;
}

static bool is_caption_of(const kk_mark *note, kk_rect view) {
    double reach = 0.5 * kk_rect_extent(view, 1) + 3 * kk_distance2(note->from, note->to);
    return note->from.x >= view.low.x - 0.2 * kk_rect_extent(view, 0) &&
           note->from.x <= view.high.x && kk_rect_distance(view, note->from) <= reach &&
           kk_note_names_section(note->text);
}

static bool has_hidden_line(const kk_sheet *sheet, kk_rect area) {
    kk_work(sheet->pool->ctx, sheet->strokes.count);
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *stroke = &sheet->strokes.at[i];
        if (stroke->linetype == KK_HIDDEN && kk_rect_has(area, kk_stroke_point(stroke, 0.5)))
            return true;
    }
    return false;
}

kk_hatching kk_hatching_of(const kk_sheet *sheet, kk_rect view) {
    double size = kk_rect_diagonal(view);
    kk_rect hatched = kk_rect_none();
    bool captioned = false;
    bool any_hatching = false;
    kk_work(sheet->pool->ctx, 10 * (int64_t)sheet->marks.count);
    for (int i = 0; i < sheet->marks.count; i++) {
        const kk_mark *mark = &sheet->marks.at[i];
        kk_rect area = kk_rect_between(mark->from, mark->to);
        double span = kk_rect_diagonal(area);
        any_hatching = any_hatching || mark->kind == KK_HATCHING;
        captioned = captioned || (mark->kind == KK_NOTE && is_caption_of(mark, view));
        /* Small blots of ink are the dots and arrows of dimensions. */
        bool is_cut = mark->kind == KK_HATCHING || (mark->kind == KK_FILLING && span > 0.2 * size);
        if (is_cut && span < 2 * size && kk_rect_has(view, kk_rect_centre(area)))
            hatched = kk_rect_join(hatched, area);
    }
    if (hatched.low.x > hatched.high.x || kk_rect_diagonal(hatched) < 0.03 * size)
        return captioned && !any_hatching ? KK_CUT : KK_BARE;
    return !captioned && has_hidden_line(sheet, kk_rect_grown(hatched, -sheet->touch)) ? KK_SHADED
                                                                                       : KK_CUT;
}

bool kk_has_near(const kk_real_list *values, double value, double tolerance) {
    int first = kk_first_at_least(values->at, values->count, value - tolerance);
    return first < values->count && values->at[first] <= value + tolerance;
}
