#include "views/survey.h"

enum { MOST_ASIDES = 32, MOST_STRAY_TIES = 2 };

typedef struct {
    kk_sheet sheet;
    kk_pieces pieces;
    kk_layout layout;
    bool with_section;
    int ties; /* strokes that were cut to part the views */
} attempt;

static void search_sheet(attempt *a, kk_pool *pool, const kk_drawing *drawing,
                         const kk_survey_options *options, bool by_name) {
    a->sheet = kk_sheet_of(pool, drawing, options->uses, by_name);
    if (options->named[0] || options->named[1] || options->named[2]) {
        a->layout = kk_layout_named(pool, &a->sheet, options, &a->pieces);
        return;
    }
    a->pieces = kk_pieces_of(pool, &a->sheet, NULL);
    a->layout = kk_layout_search(pool, &a->pieces, &a->with_section);
    if (!a->with_section) a->ties = kk_layout_cut_ties(pool, &a->pieces, &a->layout);
}

_Noreturn static void refuse(kk_context *ctx, const attempt *a) {
    if (a->with_section)
        kk_fail(ctx, "section",
                "the drawing has no matching views but with a section view, which cannot be read "
                "as an outside view");
    kk_fail(ctx, "no_views", "the drawing has no matching views: %s",
            a->sheet.strokes.count == 0 ? "it has no visible or hidden lines"
                                        : "no two figures share their widths or heights");
}

static void keep_stroke(kk_pool *pool, kk_strokes *strokes, kk_stroke stroke) {
    if (stroke.points) stroke.points = KK_COPY(pool, kk_vec2, stroke.points, stroke.point_count);
    KK_PUSH(pool, *strokes, stroke);
}

/* One or two ties are stray strokes, to be reported; more are projection lines. */
static int place_of_stroke(const attempt *a, int stroke) {
    int piece = a->pieces.piece_of[stroke];
    if (piece >= 0) return a->layout.place_of[piece];
    if (a->ties == 0 || a->ties > MOST_STRAY_TIES) return KK_NOWHERE;
    return kk_layout_nearest(&a->layout, kk_rect_centre(a->pieces.boxes[stroke]));
}

static void share_out(kk_pool *pool, kk_survey *survey, const attempt *a) {
    const kk_layout *layout = &a->layout;
    for (int i = 0; i < a->sheet.strokes.count; i++) {
        int place = place_of_stroke(a, i);
        if (place != KK_NOWHERE) keep_stroke(pool, &survey->strokes[place], a->sheet.strokes.at[i]);
    }
    for (int i = 0; i < a->sheet.centre_lines.count; i++) {
        const kk_stroke *line = &a->sheet.centre_lines.at[i];
        for (int place = 0; place < 3; place++)
            if (layout->present[place] && kk_rect_meets(layout->box[place], kk_rect_of(line)))
                keep_stroke(pool, &survey->centre_lines[place], *line);
    }
}

static kk_aside_kind kind_of(const attempt *a, const kk_piece *piece) {
    for (int place = 0; place < 3; place++)
        if (a->layout.present[place] && kk_rect_holds(piece->box, a->layout.box[place]))
            return KK_ASIDE_FRAME;
    if (kk_hatching_of(&a->sheet, piece->box) == KK_CUT) return KK_ASIDE_SECTION;
    if (piece->slanted > 0.45 * piece->length) return KK_ASIDE_PICTORIAL;
    return kk_sheet_notes_within(&a->sheet, piece->box) > 0 ? KK_ASIDE_FRAME : KK_ASIDE_OTHER;
}

static bool is_within_aside(const kk_survey *survey, kk_rect box) {
    for (int i = 0; i < survey->asides.count; i++)
        if (survey->asides.at[i].kind != KK_ASIDE_FRAME &&
            kk_rect_meets(survey->asides.at[i].box, box))
            return true;
    return false;
}

/* Lists the figures that are large enough to have been views. */
static void list_asides(kk_pool *pool, kk_survey *survey, const attempt *a) {
    double smallest = INFINITY;
    for (int place = 0; place < 3; place++)
        if (a->layout.present[place])
            smallest = kk_min(smallest, kk_rect_diagonal(a->layout.box[place]));
    for (int i = 0; i < a->pieces.count && survey->asides.count < MOST_ASIDES; i++) {
        const kk_piece *piece = &a->pieces.at[i];
        double size = kk_rect_diagonal(piece->box);
        if (size < (a->with_section ? 0.1 : 0.4) * smallest) break;
        if (a->layout.place_of[i] != KK_NOWHERE || piece->length < 2 * size ||
            is_within_aside(survey, piece->box))
            continue;
        KK_PUSH(pool, survey->asides, (kk_aside){kind_of(a, piece), piece->box});
    }
}

kk_survey *kk_survey_of(kk_pool *pool, const kk_drawing *drawing,
                        const kk_survey_options *options) {
    kk_context *ctx = pool->ctx;
    kk_progress(ctx, "finding views", -1);
    kk_pool *scratch = kk_scratch(ctx);
    attempt a = {0};
    search_sheet(&a, scratch, drawing, options, true);
    /* The part itself may be on a layer called "frame". */
    if (a.layout.score == 0 && a.sheet.guessed > 0 && !a.with_section)
        search_sheet(&a, scratch, drawing, options, false);
    if (a.layout.score == 0) refuse(ctx, &a);
    kk_survey *survey = KK_NEW(pool, kk_survey, 1);
    survey->grain = a.sheet.grain;
    survey->shifted = a.layout.shifted;
    survey->projection_lines = a.ties > MOST_STRAY_TIES ? a.ties : 0;
    survey->disagreement =
        options->disagreement < 0 ? a.layout.slack.coarse : options->disagreement;
    for (int place = 0; place < 3; place++)
        if (a.layout.present[place] && kk_hatching_of(&a.sheet, a.layout.box[place]) != KK_BARE)
            survey->hatched = true;
    share_out(pool, survey, &a);
    list_asides(pool, survey, &a);
    kk_survey_read(survey, &a.sheet, &a.layout, options);
    kk_pool_free(scratch);
    return survey;
}
