#include "search/support.h"

#include <string.h>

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
    int complete =
        views->view[(axis + 1) % 3].draws_hidden + views->view[(axis + 2) % 3].draws_hidden;
    if (caution == KK_IMAGINE) return 0;
    return STRONG * (caution == KK_TURNED || (caution <= KK_BRIDGE && complete == 2) ? 2 : 1);
}

static void add_floor(kk_support *s, const kk_patch *floor) {
    const kk_space *space = s->space;
    int axis = kk_surface_square_to(&floor->surface), u = (axis + 1) % 3, v = (axis + 2) % 3, at[3];
    int plane = kk_space_plane(space, axis, floor->surface.origin.at[axis]);
    kk_box box = kk_box_grown(kk_box_common(floor->box, space->box), -space->tolerance);
    if (plane < 0) return;
    at[axis] = plane - space->first_plane[axis];
    int last_u = kk_space_interval(space, u, box.high.at[u]),
        last_v = kk_space_interval(space, v, box.high.at[v]);
    for (at[u] = kk_space_interval(space, u, box.low.at[u]); at[u] <= last_u; at[u]++) {
        for (at[v] = kk_space_interval(space, v, box.low.at[v]); at[v] <= last_v; at[v]++)
            s->has_floor[kk_floor_number(space, axis, at)] = true;
        kk_work(space->pool->ctx, last_v + 1);
    }
}

/* Where views leave hidden lines out, a face may go on behind what covers it. */
static void run_on_unseen(kk_support *s, int across, int along) {
    int width = s->space->grid[along].count;
    for (int plane = 0; plane < s->space->grid[across].count; plane++) {
        unsigned char *row = s->votes[across][along] + plane * width;
        if (memchr(row, STRONG, (size_t)width)) memset(row, STRONG, (size_t)width);
    }
}

static void add_cuts(kk_support *s, const kk_view *view) {
    for (int i = 0; view->cut && i < view->cut->bands.count; i++) {
        int plane = kk_space_plane(s->space, view->axis, view->cut->bands.at[i].depth);
        if (plane >= 0) s->is_cut[plane] = true;
    }
}

kk_support kk_support_of(kk_pool *pool, const kk_space *space, const kk_evidence *evidence,
                         kk_caution caution) {
    const kk_views *views = evidence->views;
    kk_support s = {.space = space, .is_cut = KK_NEW(pool, bool, space->surfaces.count)};
    for (int i = 0; i < views->drawn.count; i++) add_cuts(&s, &views->drawn.at[i]);
    if (evidence->floors.count > 0)
        s.has_floor = KK_NEW(pool, bool, kk_floor_number(space, 3, (int[]){0, 0, 0}));
    for (int i = 0; i < evidence->floors.count; i++) add_floor(&s, &evidence->floors.at[i]);
    for (int view = 0; view < 3; view++) {
        s.needed[view] = votes_needed(evidence->views, view, caution);
        for (int c = 0; c < 2; c++) {
            int across = kk_view_axis(view, c), along = kk_view_axis(view, 1 - c);
            const bool *is_weak =
                caution != KK_DOUBT ? NULL : planes_explained(pool, space, evidence, along, across);
            s.votes[across][along] = KK_NEW(
                pool, unsigned char, (size_t)space->grid[across].count * space->grid[along].count);
            add_votes(&s, &evidence->views->view[view].strokes, view, c, is_weak);
            if (caution > KK_TRUST && !views->view[view].draws_hidden)
                run_on_unseen(&s, across, along);
            if (caution > KK_TRUST) add_votes(&s, &evidence->bridges[view], view, c, NULL);
        }
    }
    return s;
}
