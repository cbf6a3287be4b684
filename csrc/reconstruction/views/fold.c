/* Folds a sheet around the part, by one reading of it. */
#include "views/mend.h"
#include "views/survey.h"

static kk_strokes mapped(kk_pool *pool, const kk_strokes *strokes, kk_affine map) {
    kk_strokes images = {0};
    KK_RESERVE(pool, images, strokes->count);
    kk_work(pool->ctx, 40 * (int64_t)strokes->count);
    for (int i = 0; i < strokes->count; i++)
        images.at[images.count++] = kk_stroke_map(pool, &strokes->at[i], map);
    return images;
}

kk_views *kk_views_of(kk_pool *pool, const kk_survey *survey, int reading) {
    const kk_reading *how = &survey->readings[reading];
    kk_views *views = KK_NEW(pool, kk_views, 1);
    views->first_angle = how->first_angle;
    for (int v = 0; v < 3; v++) {
        kk_affine from_sheet = kk_affine_inverse(how->to_sheet[v]);
        kk_view *view = &views->view[v];
        view->strokes = mapped(pool, &survey->strokes[how->place[v]], from_sheet);
        view->centre_lines = mapped(pool, &survey->centre_lines[how->place[v]], from_sheet);
        view->present = view->strokes.count > 0;
        view->eye = how->eye[v];
        view->to_sheet = how->to_sheet[v];
    }
    kk_views_measure(views);
    views->tolerance = kk_fine_tolerance(kk_distance3(views->low, views->high), survey->grain);
    views->mended = kk_views_reconcile(pool->ctx, views, survey->disagreement);
    kk_views_snap(pool, views, survey->grain);
    for (int v = 0; v < 3; v++) kk_strokes_merge(pool, &views->view[v].strokes, views->tolerance);
    views->threads = kk_views_drop_threads(pool->ctx, views);
    return views;
}
