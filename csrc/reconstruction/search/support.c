#include "search/support.h"

enum { WEAK = 1, STRONG = 2 };

/* By plane: only round or slanted strokes of the view end or turn there, so a line on that plane in
 * another view is likely their edge or outline, and no face. */
static bool *planes_explained(kk_pool *pool, const kk_space *space, const kk_evidence *evidence,
                              int view, int axis) {
    const kk_index *index = &evidence->tracing[view].index;
    const kk_points2 *loose = &evidence->loose_ends[view];
    int coordinate = kk_view_axis(view, 1) == axis;
    bool *is_explained = KK_NEW(pool, bool, space->surfaces.count);
    for (int levels = 0; levels < 2; levels++) {
        for (int i = 0; i < 2 * index->count; i++) {
            const kk_stroke *stroke = &index->strokes[i / 2];
            kk_rect box = index->boxes[i / 2];
            int plane =
                kk_space_plane(space, axis, kk_along(i % 2 ? box.high : box.low, coordinate));
            bool is_level = kk_is_level(stroke, 0, 2 * space->tolerance) ||
                            kk_is_level(stroke, 1, 2 * space->tolerance);
            if (plane >= 0 && is_level == levels) is_explained[plane] = !levels;
        }
    }
    for (int i = 0; i < loose->count; i++) {
        int plane = kk_space_plane(space, axis, kk_along(loose->at[i], coordinate));
        if (plane >= 0) is_explained[plane] = false;
    }
    return is_explained;
}

static void add_votes(kk_support *s, const kk_strokes *strokes, int view, int coordinate,
                      const bool *is_weak) {
    const kk_space *space = s->space;
    int across = kk_view_axis(view, coordinate), along = kk_view_axis(view, 1 - coordinate);
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *line = &strokes->at[i];
        int plane = kk_space_plane(space, across, kk_along(line->from, coordinate));
        if (plane < 0 || !kk_is_level(line, coordinate, 2 * space->tolerance)) continue;
        kk_rect inner = kk_rect_grown(kk_rect_of(line), -space->tolerance / 2);
        int first = kk_space_interval(space, along, kk_along(inner.low, 1 - coordinate));
        int last = kk_space_interval(space, along, kk_along(inner.high, 1 - coordinate));
        unsigned char *row = s->votes[across][along] +
                             (plane - space->first_plane[across]) * space->grid[along].count;
        for (int k = first < 0 ? 0 : first; k <= last; k++)
            row[k] = is_weak && is_weak[plane] ? WEAK : STRONG;
        kk_work(space->pool->ctx, last - first + 10);
    }
}

static int votes_needed(const kk_views *views, int axis, kk_caution caution) {
    int present = views->view[(axis + 1) % 3].present + views->view[(axis + 2) % 3].present;
    if (caution == KK_IMAGINE) return 0;
    return STRONG * (caution == KK_TURNED ? 2 : caution <= KK_BRIDGE ? present : 1);
}

kk_support kk_support_of(kk_pool *pool, const kk_space *space, const kk_evidence *evidence,
                         kk_caution caution) {
    kk_support s = {.space = space};
    for (int view = 0; view < 3; view++) {
        s.needed[view] = votes_needed(evidence->views, view, caution);
        for (int c = 0; c < 2; c++) {
            int across = kk_view_axis(view, c), along = kk_view_axis(view, 1 - c);
            const bool *is_weak =
                caution != KK_DOUBT ? NULL : planes_explained(pool, space, evidence, along, across);
            s.votes[across][along] = KK_NEW(
                pool, unsigned char, (size_t)space->grid[across].count * space->grid[along].count);
            add_votes(&s, &evidence->views->view[view].strokes, view, c, is_weak);
            if (caution > KK_TRUST) add_votes(&s, &evidence->bridges[view], view, c, NULL);
        }
    }
    return s;
}
