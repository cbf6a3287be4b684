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

/* Readers take a line on a cone for a true ruling, and then find a gap at a vertex that is off it.
 */
static void loosen_rulings(kk_pool *pool, kk_brep *brep, const kk_face *face) {
    if (face->surface.kind != KK_CONE) return;
    kk_loop uses = kk_face_coedges(pool, face);
    for (int i = 0; i < uses.count; i++) {
        kk_edge *edge = &brep->edges.at[uses.at[i].edge];
        if (edge->curve.kind != KK_STRAIGHT) continue;
        kk_vec3 ends[] = {brep->vertices.at[edge->from], brep->vertices.at[edge->to]};
        double miss = 0, to_apex = INFINITY;
        for (int end = 0; end < 2; end++) {
            miss +=
                kk_length3(kk_cross3(kk_sub3(ends[end], edge->curve.origin), edge->curve.major));
            to_apex = kk_min(to_apex, kk_distance3(ends[end], face->surface.origin));
        }
        if (miss <= KK_EXACT * kk_box_diagonal(brep->box) || to_apex <= brep->tolerance) continue;
        edge->curve = (kk_curve){.kind = KK_TRACED,
                                 .points = KK_COPY(pool, kk_vec3, ends, 2),
                                 .point_count = 2,
                                 .is_loose = true,
                                 .on = {face->surface, face->surface}};
        edge->start = 0;
        edge->end = 1;
    }
}

void kk_ease_poles(kk_pool *pool, kk_brep *brep) {
    for (int i = 0; i < brep->faces.count; i++) {
        divide_at_poles(pool, brep, &brep->faces.at[i]);
        loosen_rulings(pool, brep, &brep->faces.at[i]);
    }
}
