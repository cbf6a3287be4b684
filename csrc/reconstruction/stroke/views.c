#include "stroke/views.h"

#include "stroke/rect.h"

void kk_views_measure(kk_views *views) {
    views->low = kk_v3(INFINITY, INFINITY, INFINITY);
    views->high = kk_scale3(views->low, -1);
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &views->view[view].strokes;
        kk_rect box = kk_rect_none();
        for (int i = 0; i < strokes->count; i++)
            box = kk_rect_join(box, kk_rect_of(&strokes->at[i]));
        for (int c = 0; c < 2; c++) {
            int axis = kk_view_axis(view, c);
            views->low.at[axis] = kk_min(views->low.at[axis], kk_along(box.low, c));
            views->high.at[axis] = kk_max(views->high.at[axis], kk_along(box.high, c));
        }
    }
}
