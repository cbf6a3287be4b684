#include "export/poles.h"

/* An edge that ends on the axis does not swing round it. */
static bool swings_round_axis(const kk_brep *brep, const kk_surface *surface, const kk_edge *edge) {
    enum { SAMPLES = 32 };
    const double longest = 8; /* in distances from the axis; a whole parallel is shorter */
    kk_span span = kk_edge_span(edge);
    double length = 0, least = INFINITY;
    kk_vec3 last = kk_span_point(&span, 0);
    for (int i = 0; i <= SAMPLES; i++) {
        kk_vec3 point = kk_span_point(&span, (double)i / SAMPLES);
        length += kk_distance3(last, point);
        least = kk_min(least, kk_surface_flatten(surface, last = point).x);
    }
    return least > brep->tolerance + brep->gap && length > longest * least;
}

/* Readers lay an edge on its surface by a few points, too few where it passes close to a pole. */
static void divide_at_poles(kk_pool *pool, kk_brep *brep, const kk_face *face) {
    if (face->surface.kind != KK_SPHERE && face->surface.kind != KK_CONE) return;
    for (int k = 0; k < face->loops.count; k++) {
        for (int n = 0; n < face->loops.at[k].count; n++) {
            int number = face->loops.at[k].at[n].edge;
            kk_edge edge = brep->edges.at[number];
            if (edge.crease == KK_SEAM || edge.curve.kind == KK_STRAIGHT ||
                !swings_round_axis(brep, &face->surface, &edge))
                continue;
            double middle = (edge.start + edge.end) / 2;
            KK_PUSH(pool, brep->vertices, kk_curve_point(&edge.curve, middle));
            kk_split_edge(pool, brep, number, middle, brep->vertices.count - 1);
            n--;
        }
    }
}

void kk_ease_poles(kk_pool *pool, kk_brep *brep) {
    for (int i = 0; i < brep->faces.count; i++) divide_at_poles(pool, brep, &brep->faces.at[i]);
}
