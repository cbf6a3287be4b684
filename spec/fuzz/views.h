/* Each reading of a drawing gives views that are in range. */
#ifndef KIKU_FUZZ_VIEWS_H
#define KIKU_FUZZ_VIEWS_H

#include "target.h"
#include "views/survey.h"

static inline bool is_finite(kk_vec2 point) { return isfinite(point.x) && isfinite(point.y); }

static inline void check_views(const kk_views *views) {
    fuzz_require(views->tolerance > 0 && isfinite(views->tolerance), "the tolerance is a length");
    for (int v = 0; v < views->drawn.count; v++) {
        const kk_strokes *strokes = &views->drawn.at[v].strokes;
        for (int i = 0; i < strokes->count; i++) {
            const kk_stroke *stroke = &strokes->at[i];
            fuzz_require(is_finite(stroke->from) && is_finite(stroke->to), "views are finite");
        }
    }
}

static inline void find_views(kk_pool *pool, const kk_drawing *drawing) {
    kk_layer_use *uses = KK_NEW(pool, kk_layer_use, drawing->layers.count);
    for (int i = 0; i < drawing->layers.count; i++) uses[i] = KK_USE_GUESS;
    kk_survey_options options = {.uses = uses, .disagreement = -1};
    const kk_survey *survey = kk_survey_of(pool, drawing, &options);
    double *scales = KK_NEW(pool, double, survey->figures.count);
    for (int i = 0; i < survey->figures.count; i++) scales[i] = 1;
    kk_folding how = {.scale = 1,
                      .figure_scales = scales,
                      .left_out = KK_NEW(pool, double, survey->breaks.count),
                      .millimetre = 1,
                      .may_omit_hidden = true,
                      .mend = true};
    bool is_single = survey->figures.at[1].strokes.count + survey->figures.at[2].strokes.count == 0;
    how.depth = is_single ? survey->slack.coarse : 0;
    for (; how.reading < survey->reading_count; how.reading++)
        check_views(kk_views_of(pool, survey, &how));
}

#endif
