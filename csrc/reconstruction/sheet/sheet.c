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

static kk_role role_of_layer(const char *name, kk_layer_use use, bool by_name) {
    if (use != KK_USE_GUESS) return use == KK_USE_IGNORE ? KK_ROLE_OTHER : KK_ROLE_UNKNOWN;
    if (kk_layer_is_hatching(name)) return KK_ROLE_HATCH;
    return by_name && kk_layer_is_annotation(name) ? KK_ROLE_DIMENSION : KK_ROLE_UNKNOWN;
}

static void give_role(kk_sheet *sheet, kk_stroke stroke, kk_role role) {
    if (role == KK_ROLE_CENTRE) stroke.linetype = KK_CENTRE;
    KK_PUSH(sheet->pool, sheet->by_role[role], stroke);
}

void kk_sheet_set_aside(kk_sheet *sheet, const bool *flags, kk_role role) {
    int kept = 0;
    for (int i = 0; i < sheet->strokes.count; i++) {
        if (flags[i]) give_role(sheet, sheet->strokes.at[i], role);
        if (!flags[i]) sheet->strokes.at[kept++] = sheet->strokes.at[i];
    }
    sheet->strokes.count = kept;
}

/* False unless the stroke may be an edge. A script's word on a layer overrules the reader's. */
static bool take(kk_sheet *sheet, const kk_entry *entry, kk_layer_use use, kk_role of_layer) {
    kk_stroke stroke = entry->stroke;
    stroke.weight = (float)entry->weight;
    if (use < KK_USE_IGNORE) stroke.linetype = (kk_linetype)use;
    kk_role role = use == KK_USE_GUESS && entry->role ? entry->role : of_layer;
    sheet->guessed += !entry->role && role == KK_ROLE_DIMENSION;
    if (role == KK_ROLE_THREAD) role = KK_ROLE_TANGENT; /* until its circle is found */
    if (role <= KK_ROLE_HIDDEN && stroke.linetype == KK_CENTRE) role = KK_ROLE_CENTRE;
    if (role > KK_ROLE_HIDDEN) give_role(sheet, stroke, role);
    if (role <= KK_ROLE_HIDDEN) KK_PUSH(sheet->pool, sheet->strokes, stroke);
    return role <= KK_ROLE_HIDDEN;
}

/* Returns, by stroke, the polyline that it was part of, or -1. */
static const int *take_entries(kk_sheet *sheet, const kk_drawing *drawing,
                               kk_sheet_options options) {
    kk_pool *pool = sheet->pool;
    kk_role *roles = KK_NEW(pool, kk_role, drawing->layers.count);
    for (int i = 0; i < drawing->layers.count; i++) {
        roles[i] = role_of_layer(drawing->layers.at[i].text, options.uses[i], options.by_name);
        kk_work(pool->ctx, 500);
    }
    int count = drawing->entries.count;
    const kk_entry *entries = drawing->entries.at;
    int *polylines = KK_NEW(pool, int, count);
    KK_RESERVE(pool, sheet->strokes, count);
    for (int i = 0, first = 0; i < count; i++) {
        if (!entries[i].continues) first = i;
        bool alone = first == i && (i + 1 == count || !entries[i + 1].continues);
        if (take(sheet, &entries[i], options.uses[entries[i].layer], roles[entries[i].layer]))
            polylines[sheet->strokes.count - 1] = alone ? -1 : first;
    }
    kk_work(pool->ctx, 10 * (int64_t)count);
    return polylines;
}

kk_sheet kk_sheet_of(kk_pool *pool, const kk_drawing *drawing, kk_sheet_options options) {
    kk_sheet sheet = {.pool = pool};
    for (int i = 0; i < drawing->marks.count; i++) KK_PUSH(pool, sheet.marks, drawing->marks.at[i]);
    for (int i = 0; i < drawing->dimensions.count; i++)
        KK_PUSH(pool, sheet.dimensions, drawing->dimensions.at[i]);
    const int *polylines = take_entries(&sheet, drawing, options);
    sheet.grain = grain_of(&sheet.strokes);
    kk_sheet_restore_curves(&sheet, polylines);
    sheet.grain = kk_max(sheet.grain, tremor_of(&sheet.strokes));
    sheet.size = typical_size(&sheet.strokes);
    sheet.touch = kk_max(5e-4 * sheet.size, kk_min(2.5 * sheet.grain, 5e-3 * sheet.size));
    sheet.rounding = drawing->rounding;
    sheet.touch = kk_max(sheet.touch, 1.5 * sheet.rounding);
    kk_sheet_follow_letters(&sheet);
    kk_sheet_drop_dimensions(&sheet);
    kk_sheet_find_centre_marks(&sheet);
    kk_sheet_drop_guides(&sheet);
    kk_sheet_close_breaks(&sheet);
    kk_sheet_find_frames(&sheet);
    if (options.by_weight) kk_sheet_find_thin_lines(&sheet);
    return sheet;
}

int kk_sheet_notes_within(const kk_sheet *sheet, kk_rect box) {
    int count = 0;
    kk_work(sheet->pool->ctx, sheet->marks.count);
    for (int i = 0; i < sheet->marks.count; i++)
        count += sheet->marks.at[i].kind == KK_NOTE && kk_rect_has(box, sheet->marks.at[i].from);
    return count;
}

char kk_sheet_caption(const kk_sheet *sheet, kk_rect view, double *least) {
    const double heights = 12; /* room for two rows of dimensions between a view and its caption */
    *least = INFINITY;
    char letter = 0;
    kk_work(sheet->pool->ctx, 10 * (int64_t)sheet->marks.count);
    for (int i = 0; i < sheet->marks.count; i++) {
        const kk_mark *note = &sheet->marks.at[i];
        if (note->kind != KK_NOTE) continue;
        double distance = kk_rect_distance(view, kk_note_middle(note));
        if (distance >= *least ||
            distance >
                0.5 * kk_rect_extent(view, 1) + heights * kk_distance2(note->from, note->to) ||
            !kk_letter_of_section(note->text))
            continue;
        *least = distance;
        letter = (char)kk_letter_of_section(note->text);
    }
    return letter;
}

void kk_sheet_hatching(const kk_sheet *sheet, kk_rect view, kk_pool *pool, kk_strokes *lines) {
    const double blot =
        0.2; /* of the view; smaller fillings are the dots and arrows of dimensions */
    const kk_strokes *drawn = &sheet->by_role[KK_ROLE_HATCH];
    kk_rect filled = kk_rect_none(), around = kk_rect_grown(view, 0.02 * kk_rect_diagonal(view));
    kk_work(pool->ctx, 10 * ((int64_t)sheet->marks.count + drawn->count));
    for (int i = 0; i < drawn->count; i++)
        if (kk_rect_holds(around, kk_rect_between(drawn->at[i].from, drawn->at[i].to)))
            KK_PUSH(pool, *lines, kk_stroke_line(drawn->at[i].from, drawn->at[i].to, KK_VISIBLE));
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < sheet->marks.count; i++) {
            const kk_mark *mark = &sheet->marks.at[i];
            kk_rect box = kk_rect_between(mark->from, mark->to);
            if (!kk_rect_holds(around, box)) continue;
            if (pass == 0 && mark->kind == KK_FILLING &&
                kk_rect_diagonal(box) > blot / 4 * kk_rect_diagonal(view))
                filled = kk_rect_join(filled, box);
            bool is_cut = mark->kind == KK_HATCHING ||
                          (mark->kind == KK_FILLING && kk_rect_holds(filled, box) &&
                           kk_rect_diagonal(filled) > blot * kk_rect_diagonal(view));
            if (pass == 1 && is_cut)
                KK_PUSH(pool, *lines, kk_stroke_line(mark->from, mark->to, KK_VISIBLE));
        }
    }
}

bool kk_has_near(const kk_real_list *values, double value, double tolerance) {
    int first = kk_first_at_least(values->at, values->count, value - tolerance);
    return first < values->count && values->at[first] <= value + tolerance;
}
