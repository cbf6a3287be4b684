/* What a view should show of a solid, given how it is cut and whether it draws hidden lines. */
#ifndef KIKU_SEARCH_EXPECTED_H
#define KIKU_SEARCH_EXPECTED_H

#include "solid/project.h"

/* The solid as a view shows it in one of its zones. */
typedef struct {
    kk_zone zone;
    kk_projection seen;
} kk_layer;

typedef KK_LIST(kk_layer) kk_layers;

kk_layers kk_layers_of(kk_pool *pool, const kk_view *view, const kk_solid *solid);

/* Appends the parts of a line that lie in the layer's zone. `step` is how finely that is judged. */
void kk_clip_to_layer(kk_pool *pool, const kk_view *view, const kk_layer *layer,
                      const kk_stroke *line, double step, kk_strokes *parts);

/* The lines of a faultless view. Where conventions leave them open, they are as they were drawn. */
kk_strokes kk_expected_lines(kk_pool *pool, const kk_views *views, const kk_view *view,
                             const kk_solid *solid);

#endif
