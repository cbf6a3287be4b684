/* Folds a sheet around the part, by one reading of it: the figures become views in the part's
 * coordinates, at true size. */
#include "views/auxiliary.h"
#include "views/mend.h"

#include "base/invariant.h"
#include "views/sections.h"
#include "views/survey.h"

#define ROUNDED 1.25 /* times the tolerance of an exact sheet */

static void add_mapped(kk_pool *pool, const kk_views *views, const kk_view *view,
                       const kk_strokes *on_sheet, kk_strokes *images) {
    KK_RESERVE(pool, *images, on_sheet->count);
    kk_work(pool->ctx, 40 * (int64_t)on_sheet->count);
    for (int i = 0; i < on_sheet->count; i++)
        images->at[images->count++] = kk_view_from_sheet(pool, views, view, &on_sheet->at[i]);
}

/* A length left out of one view is left out of all that share its axis. */
static void add_stretches(kk_pool *pool, const kk_survey *survey, const kk_folding *how,
                          kk_views *views) {
    kk_views plain = *views;
    for (int i = 0; i < survey->breaks.count * views->drawn.count; i++) {
        const kk_break *gap = &survey->breaks.at[i / views->drawn.count];
        const kk_view *view = &views->drawn.at[i % views->drawn.count];
        kk_vec2 at = kk_rect_centre(gap->box);
        if (!kk_rect_has(survey->figures.at[view->figure].box, at) ||
            how->left_out[i / views->drawn.count] == 0)
            continue;
        int c = kk_along(view->to_sheet.x, gap->coordinate) == 0;
        kk_stroke place =
            kk_view_from_sheet(pool, &plain, view, &(kk_stroke){.from = at, .to = at});
        kk_stretched made = {kk_view_axis(view->axis, c), kk_along(place.from, c),
                             how->left_out[i / views->drawn.count]};
        KK_PUSH(pool, views->stretches, made);
    }
}

/* The lines along each axis are mended and snapped together, and then handed back to their views.
 */
static void gather(kk_pool *pool, const kk_survey *survey, double scale, kk_views *views) {
    for (int i = 0; i < views->drawn.count; i++) {
        const kk_view *view = &views->drawn.at[i];
        const kk_sheet_figure *figure = &survey->figures.at[view->figure];
        kk_view *all = &views->view[view->axis];
        int first = all->strokes.count;
        add_mapped(pool, views, view, &figure->strokes, &all->strokes);
        if (first > 0 && views->is_printed)
            kk_move_to_twins(pool->ctx, &all->strokes, first, 2 * survey->rounding * scale);
        add_mapped(pool, views, view, &figure->centre_lines, &all->centre_lines);
        add_mapped(pool, views, view, &figure->optional, &all->centre_lines);
        add_mapped(pool, views, view, &figure->hatching, &all->centre_lines);
    }
}

static kk_strokes taken(kk_pool *pool, kk_stroke **next, int count) {
    kk_strokes some = {KK_COPY(pool, kk_stroke, *next, count), count, count};
    if (count > 0) *next += count;
    return some;
}

static void keep_within(kk_strokes *strokes, kk_rect box) {
    int kept = 0;
    for (int i = 0; i < strokes->count; i++)
        if (kk_rect_meets(box, kk_rect_of(&strokes->at[i]))) strokes->at[kept++] = strokes->at[i];
    strokes->count = kept;
}

static void hand_back(kk_pool *pool, const kk_survey *survey, kk_views *views, kk_vec3 origin) {
    kk_stroke *edges[3], *others[3];
    for (int axis = 0; axis < 3; axis++) {
        edges[axis] = views->view[axis].strokes.at;
        others[axis] = views->view[axis].centre_lines.at;
    }
    for (int i = 0; i < views->drawn.count; i++) {
        kk_view *view = &views->drawn.at[i];
        const kk_sheet_figure *figure = &survey->figures.at[view->figure];
        view->strokes = taken(pool, &edges[view->axis], figure->strokes.count);
        view->centre_lines = taken(pool, &others[view->axis], figure->centre_lines.count);
        view->optional = taken(pool, &others[view->axis], figure->optional.count);
        view->hatching = taken(pool, &others[view->axis], figure->hatching.count);
        view->to_sheet.origin =
            kk_affine_apply(view->to_sheet, kk_view_project(view->axis, origin));
        keep_within(&view->centre_lines,
                    kk_rect_grown((kk_rect){{0, 0}, kk_view_project(view->axis, views->high)},
                                  views->tolerance));
        kk_strokes_merge(pool, &view->strokes, views->tolerance);
        /* A centre mark may be drawn in eight pieces, each of which would pass for an axis. */
        kk_strokes_merge(pool, &view->centre_lines, views->tolerance);
        for (int k = 0; k < view->centre_lines.count; k++)
            view->centre_lines.at[k].linetype = KK_CENTRE;
    }
    for (int i = 0; i < views->stretches.count; i++)
        views->stretches.at[i].at -= origin.at[views->stretches.at[i].axis];
}

static void overlay(kk_pool *pool, kk_views *views, int axis) {
    kk_view *all = &views->view[axis];
    int count = 0;
    all->strokes.count = all->centre_lines.count = 0;
    for (int i = 0; i < views->drawn.count; i++) {
        const kk_view *view = &views->drawn.at[i];
        if (view->axis != axis) continue;
        if (count++ == 0) {
            all->eye = view->eye;
            all->to_sheet = view->to_sheet;
        }
        all->draws_hidden |= view->draws_hidden;
        kk_strokes_append(pool, &all->strokes, &view->strokes);
        kk_strokes_append(pool, &all->centre_lines, &view->centre_lines);
    }
    all->present = count > 0;
    if (count > 1) kk_strokes_merge(pool, &all->strokes, views->tolerance);
}

static void snap(kk_pool *pool, const kk_survey *survey, const kk_folding *how, kk_views *views) {
    double grain = survey->grain * how->scale;
    kk_strokes *from_above = &views->view[KK_TOP].strokes;
    kk_vec2 depth[] = {
        {views->view[KK_FRONT].strokes.count ? views->view[KK_FRONT].strokes.at[0].from.x : 0,
         -how->depth / 2},
        {0, how->depth / 2}};
    depth[1].x = depth[0].x;
    if (how->depth > 0) KK_PUSH(pool, *from_above, kk_stroke_line(depth[0], depth[1], KK_VISIBLE));
    kk_views_measure(views);
    views->tolerance = kk_max(kk_fine_tolerance(kk_distance3(views->low, views->high), grain),
                              survey->rounding * how->scale);
    if (how->mend)
        views->mended = kk_views_reconcile(pool->ctx, views, survey->disagreement * how->scale);
    hand_back(pool, survey, views, kk_views_snap(pool, views, grain));
}

kk_views *kk_views_of(kk_pool *pool, const kk_survey *survey, const kk_folding *how) {
    const kk_reading *reading = &survey->readings[how->reading];
    kk_affine to_sheet_scale = {{0, 0}, {1 / how->scale, 0}, {0, 1 / how->scale}};
    kk_views *views = KK_NEW(pool, kk_views, 1);
    views->first_angle = reading->first_angle;
    views->is_printed = survey->rounding > 0;
    kk_unfold(pool, survey, how, views);
    for (int i = 0; i < views->drawn.count; i++)
        views->drawn.at[i].to_sheet =
            kk_affine_compose(views->drawn.at[i].to_sheet, to_sheet_scale);
    for (int axis = 0; axis < 3; axis++)
        views->view[axis] =
            (kk_view){.axis = axis,
                      .eye = reading->eye[axis],
                      .to_sheet = kk_affine_compose(reading->to_sheet[axis], to_sheet_scale)};
    add_stretches(pool, survey, how, views);
    gather(pool, survey, how->scale, views);
    snap(pool, survey, how, views);
    kk_views_drop_threads(pool, views, how->millimetre);
    /* On an exact sheet, what is nearly tangent is meant to be just that. */
    if (views->tolerance > ROUNDED * kk_fine_tolerance(kk_length3(views->high), 0))
        kk_views_make_exact(pool, views);
    views->cut_count = kk_views_find_cuts(pool, views, survey, how->cut);
    for (int i = 0; i < views->drawn.count; i++) {
        kk_view *view = &views->drawn.at[i];
        KK_INVARIANT(view->axis >= 0 && view->axis < 3 && view->eye * view->eye == 1);
        view->draws_hidden = !view->cut && (!how->may_omit_hidden || kk_view_has_hidden_line(view));
    }
    for (int axis = 0; axis < 3; axis++) overlay(pool, views, axis);
    kk_views_find_auxiliaries(pool, views, survey);
    return views;
}
