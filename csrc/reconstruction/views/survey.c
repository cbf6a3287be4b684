#include "views/survey.h"

enum { MOST_FIGURES = 48, MOST_STRAY_TIES = 2 };

typedef struct {
    kk_sheet sheet;
    kk_pieces pieces;
    kk_layout layout;
    int ties; /* strokes that were cut to part the views */
} attempt;

static void search_sheet(attempt *a, kk_pool *pool, const kk_drawing *drawing,
                         const kk_survey_options *options, bool by_name) {
    a->sheet =
        kk_sheet_of(pool, drawing, (kk_sheet_options){options->uses, by_name, options->by_weight});
    if (options->named[0] || options->named[1] || options->named[2]) {
        a->layout = kk_layout_named(pool, &a->sheet, options, &a->pieces);
        return;
    }
    bool *is_taken = KK_NEW(pool, bool, a->sheet.strokes.count);
    for (int i = 0; i < a->sheet.strokes.count * options->taken.count; i++)
        is_taken[i / options->taken.count] |= kk_rect_holds(
            kk_rect_grown(options->taken.at[i % options->taken.count], a->sheet.touch),
            kk_rect_of(&a->sheet.strokes.at[i / options->taken.count]));
    kk_sheet_set_aside(&a->sheet, is_taken, KK_ROLE_OTHER);
    a->pieces = kk_pieces_of(pool, &a->sheet, NULL);
    a->layout = kk_layout_search(pool, &a->pieces);
    a->ties = kk_layout_cut_ties(pool, &a->pieces, &a->layout);
}

_Noreturn static void refuse(kk_context *ctx, const attempt *a) {
    const kk_sheet *sheet = &a->sheet;
    kk_fail(ctx, "no_views", "the drawing has no matching views: %s%s",
            sheet->strokes.count == 0 ? "it has no visible or hidden lines"
            : a->layout.named         ? "no two figures share their widths or heights"
                                      : "it has no closed figure",
            sheet->frames.count > 0 ? ", apart from frames and tables"
            : sheet->guessed > 0    ? ", apart from layers that are named as annotation"
                                    : "");
}

static void keep_stroke(kk_pool *pool, kk_strokes *strokes, kk_stroke stroke) {
    if (stroke.points) stroke.points = KK_COPY(pool, kk_vec2, stroke.points, stroke.point_count);
    KK_PUSH(pool, *strokes, stroke);
}

/* One or two ties are stray strokes, to be reported; more are projection lines. */
static int place_of_tie(const attempt *a, int stroke) {
    if (a->ties == 0 || a->ties > MOST_STRAY_TIES) return KK_NOWHERE;
    return kk_layout_nearest(&a->layout, kk_rect_centre(a->pieces.boxes[stroke]));
}

static kk_figure_kind kind_of(const attempt *a, const kk_piece *piece) {
    for (int place = 0; place < 3; place++)
        if (a->layout.present[place] && kk_rect_holds(piece->box, a->layout.box[place]))
            return KK_FRAME;
    bool is_ruling = a->sheet.frames.count == 0 && piece->slanted == 0 &&
                     kk_sheet_notes_within(&a->sheet, piece->box) > 0;
    return kk_piece_is_pictorial(piece) ? KK_PICTORIAL : is_ruling ? KK_FRAME : KK_OTHER_FIGURE;
}

/* The figure whose box holds this one, frames aside; or -1. */
static int figure_around(const kk_survey *survey, kk_rect box, double touch) {
    for (int i = 3; i < survey->figures.count; i++)
        if (survey->figures.at[i].kind != KK_FRAME &&
            kk_rect_holds(kk_rect_grown(survey->figures.at[i].box, touch), box))
            return i;
    return -1;
}

/* Makes figures of the pieces that are large enough to be views. Returns each piece's, or -1. */
static int *find_figures(kk_pool *pool, kk_survey *survey, const attempt *a) {
    const double least_share =
        0.05; /* of the smallest view, as a removed section of a long shaft is */
    int *figure_of = KK_COPY(a->sheet.pool, int, a->layout.place_of, a->pieces.count);
    double smallest = INFINITY;
    for (int place = 0; place < 3; place++) {
        KK_PUSH(pool, survey->figures,
                (kk_sheet_figure){KK_OTHER_FIGURE, .box = a->layout.present[place]
                                                              ? a->layout.box[place]
                                                              : kk_rect_none()});
        if (a->layout.present[place])
            smallest = kk_min(smallest, kk_rect_diagonal(a->layout.box[place]));
    }
    for (int i = 0; i < a->pieces.count; i++) {
        const kk_piece *piece = &a->pieces.at[i];
        if (figure_of[i] == KK_NOWHERE)
            figure_of[i] = figure_around(survey, piece->box, a->sheet.touch);
        if (figure_of[i] != KK_NOWHERE || survey->figures.count == MOST_FIGURES ||
            !kk_piece_is_closed(piece) || kk_rect_diagonal(piece->box) < least_share * smallest)
            continue;
        figure_of[i] = survey->figures.count;
        KK_PUSH(pool, survey->figures, (kk_sheet_figure){kind_of(a, piece), .box = piece->box});
    }
    kk_work(pool->ctx, 4 * (int64_t)a->pieces.count * survey->figures.count);
    return figure_of;
}

static void fill_figure(kk_pool *pool, kk_sheet_figure *figure, const kk_sheet *sheet) {
    const kk_strokes *centre_lines = &sheet->by_role[KK_ROLE_CENTRE],
                     *thin = &sheet->by_role[KK_ROLE_TANGENT];
    if (figure->kind == KK_FRAME || figure->strokes.count == 0) return;
    kk_sheet_hatching(sheet, figure->box, pool, &figure->hatching);
    /* A section may keep the centre marks of what was cut away. */
    kk_rect around = kk_rect_grown(
        figure->box, figure->hatching.count > 0 ? kk_rect_diagonal(figure->box) / 2 : 0);
    for (int i = 0; i < centre_lines->count; i++)
        if (kk_rect_meets(around, kk_rect_of(&centre_lines->at[i])))
            keep_stroke(pool, &figure->centre_lines, centre_lines->at[i]);
    for (int i = 0; i < thin->count; i++)
        if (kk_rect_holds(kk_rect_grown(figure->box, sheet->touch), kk_rect_of(&thin->at[i])))
            keep_stroke(pool, &figure->optional, thin->at[i]);
    kk_work(pool->ctx, 20 * ((int64_t)centre_lines->count + thin->count));
    if (figure->hatching.count > 0 && figure->kind != KK_PICTORIAL)
        figure->kind = KK_SECTION_FIGURE;
}

/* A caption belongs to the nearest hatched figure; on a sheet with no hatching, to the nearest. */
static void give_captions(kk_survey *survey, const kk_sheet *sheet) {
    double *distances = KK_NEW(sheet->pool, double, survey->figures.count);
    bool any_hatched = false;
    for (int i = 0; i < survey->figures.count; i++)
        any_hatched |= survey->figures.at[i].hatching.count > 0;
    for (int i = 0; i < survey->figures.count; i++) {
        kk_sheet_figure *figure = &survey->figures.at[i];
        if (figure->kind == KK_FRAME || figure->strokes.count == 0 ||
            (any_hatched && figure->hatching.count == 0))
            continue;
        figure->letter = kk_sheet_caption(sheet, figure->box, &distances[i]);
        for (int k = 0; k < i; k++)
            if (survey->figures.at[k].letter == figure->letter)
                survey->figures.at[distances[k] < distances[i] ? i : k].letter = 0;
    }
    for (int i = 0; i < survey->figures.count; i++)
        if (survey->figures.at[i].letter) survey->figures.at[i].kind = KK_SECTION_FIGURE;
}

static void share_out(kk_pool *pool, kk_survey *survey, const attempt *a) {
    const kk_sheet *sheet = &a->sheet;
    const int *figure_of = find_figures(pool, survey, a);
    for (int i = 0; i < sheet->strokes.count; i++) {
        int piece = a->pieces.piece_of[i],
            figure = piece >= 0 ? figure_of[piece] : place_of_tie(a, i);
        keep_stroke(pool,
                    figure >= 0 ? &survey->figures.at[figure].strokes
                                : &survey->by_role[KK_ROLE_OTHER],
                    sheet->strokes.at[i]);
    }
    for (int i = 0; i < survey->figures.count; i++)
        fill_figure(pool, &survey->figures.at[i], sheet);
    give_captions(survey, sheet);
    for (int i = 0; i < sheet->frames.count; i++)
        KK_PUSH(pool, survey->figures, (kk_sheet_figure){KK_FRAME, .box = sheet->frames.at[i]});
    for (int i = 0; i < sheet->details.count; i++)
        KK_PUSH(pool, survey->figures, (kk_sheet_figure){KK_DETAIL, .box = sheet->details.at[i]});
}

static void keep_records(kk_pool *pool, kk_survey *survey, const kk_sheet *sheet) {
    survey->annotation = kk_drawing_copy(
        pool, &(kk_drawing){.marks = sheet->marks, .dimensions = sheet->dimensions});
    for (int i = 0; i < sheet->traces.count; i++)
        KK_PUSH(pool, survey->traces, sheet->traces.at[i]);
    for (int i = 0; i < sheet->breaks.count; i++)
        KK_PUSH(pool, survey->breaks, sheet->breaks.at[i]);
    for (int role = 0; role < KK_ROLE_COUNT; role++)
        for (int i = 0; i < sheet->by_role[role].count; i++)
            keep_stroke(pool, &survey->by_role[role], sheet->by_role[role].at[i]);
}

kk_survey *kk_survey_of(kk_pool *pool, const kk_drawing *drawing,
                        const kk_survey_options *options) {
    kk_context *ctx = pool->ctx;
    kk_progress(ctx, "finding views", -1);
    kk_pool *scratch = kk_scratch(ctx);
    attempt a = {0}, unnamed = {0};
    search_sheet(&a, scratch, drawing, options, true);
    /* The part itself may be on a layer called "frame". */
    if (a.layout.score == 0 && a.sheet.guessed > 0)
        search_sheet(&unnamed, scratch, drawing, options, false);
    if (!a.layout.named) kk_layout_try_single(scratch, &a.pieces, &a.layout);
    bool is_measured = a.layout.score > 0 && a.sheet.dimensions.count > 0;
    if (unnamed.layout.score > 0 && !is_measured) a = unnamed;
    if (a.layout.score == 0) refuse(ctx, &a);
    kk_survey *survey = KK_NEW(pool, kk_survey, 1);
    survey->grain = a.sheet.grain;
    survey->rounding = a.sheet.rounding;
    survey->slack = a.layout.slack;
    survey->shifted = a.layout.shifted;
    survey->is_named = a.layout.named;
    survey->projection_lines = a.ties > MOST_STRAY_TIES ? a.ties : 0;
    survey->disagreement =
        options->disagreement < 0 ? a.layout.slack.coarse : options->disagreement;
    keep_records(pool, survey, &a.sheet);
    share_out(pool, survey, &a);
    kk_survey_read(survey, &a.sheet, &a.layout, options);
    kk_pool_free(scratch);
    return survey;
}
