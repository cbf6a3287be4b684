#include "search/expected.h"

static bool is_same_zone(kk_zone a, kk_zone b) {
    return a.is_silent == b.is_silent &&
           (a.is_silent || (a.is_cut == b.is_cut && a.depth == b.depth));
}

static void add_layer(kk_pool *pool, const kk_view *view, const kk_solid *solid, kk_zone zone,
                      kk_layers *layers) {
    for (int i = 0; i < layers->count; i++)
        if (is_same_zone(layers->at[i].zone, zone)) return;
    kk_layer layer = {
        zone,
        kk_solid_project(pool, solid, (kk_sight){view->axis, view->eye, zone.is_cut, zone.depth})};
    KK_PUSH(pool, *layers, layer);
}

kk_layers kk_layers_of(kk_pool *pool, const kk_view *view, const kk_solid *solid) {
    kk_layers layers = {0};
    if (!view->cut || view->cut->kind == KK_LOCAL)
        add_layer(pool, view, solid, (kk_zone){0}, &layers);
    for (int i = 0; view->cut && i < view->cut->bands.count; i++) {
        kk_band band = view->cut->bands.at[i];
        if (band.turn == 0)
            add_layer(pool, view, solid,
                      (kk_zone){false, band.is_cut, band.is_cut ? band.depth : 0}, &layers);
    }
    return layers;
}

void kk_clip_to_layer(kk_pool *pool, const kk_view *view, const kk_layer *layer,
                      const kk_stroke *line, double step, kk_strokes *parts) {
    enum { MOST_STEPS = 1000, HALVINGS = 20 };
    if (!view->cut) {
        KK_PUSH(pool, *parts, *line);
        return;
    }
    int steps = (int)kk_clamp(kk_stroke_length(line) / step, 1, MOST_STEPS);
    double start = 0;
    bool was_in = false;
    for (int i = 0; i <= steps; i++) {
        bool is_in = i < steps &&
                     is_same_zone(kk_zone_along(view->cut, line, (i + 0.5) / steps), layer->zone);
        if (is_in == was_in) continue;
        double low = (i - 0.5) / steps, high = (i + 0.5) / steps;
        for (int n = 0; n < HALVINGS && i > 0 && i < steps; n++)
            *(is_same_zone(kk_zone_along(view->cut, line, (low + high) / 2), layer->zone) == is_in
                  ? &high
                  : &low) = (low + high) / 2;
        if (was_in) KK_PUSH(pool, *parts, kk_stroke_part(pool, line, start, (low + high) / 2));
        start = (low + high) / 2;
        was_in = is_in;
    }
    kk_work(pool->ctx, 100 * (int64_t)steps);
}

kk_strokes kk_expected_lines(kk_pool *pool, const kk_views *views, const kk_view *view,
                             const kk_solid *solid) {
    double step = kk_length3(views->high) / 200;
    kk_layers layers = kk_layers_of(pool, view, solid);
    kk_strokes lines = {0};
    for (int n = 0; n < layers.count; n++) {
        kk_projection seen = layers.at[n].seen;
        if (view->is_removed) seen.lines = seen.rim;
        kk_strokes merged = kk_projection_lines(pool, &seen);
        for (int i = 0; i < merged.count; i++)
            if (view->draws_hidden || merged.at[i].linetype == KK_VISIBLE)
                kk_clip_to_layer(pool, view, &layers.at[n], &merged.at[i], step, &lines);
    }
    if (!view->cut) return lines;
    kk_layer silent = {.zone = {.is_silent = true}};
    for (int i = 0; i < view->strokes.count; i++)
        kk_clip_to_layer(pool, view, &silent, &view->strokes.at[i], step, &lines);
    for (int i = 0; i < view->optional.count && view->cut->kind == KK_LOCAL; i++)
        if (view->optional.at[i].shape == KK_CURVE) KK_PUSH(pool, lines, view->optional.at[i]);
    kk_strokes_merge(pool, &lines, views->tolerance);
    return lines;
}
