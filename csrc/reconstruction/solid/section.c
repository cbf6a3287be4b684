/* Each face's surface meets the plane in curves, which the face's edges cut into pieces. A piece is
 * kept if the face goes on behind it. So a plane along edges, or on a face, is no special case. */
#include "solid/section.h"

#include "base/sort.h"
#include "solid/crossing.h"
#include "solid/fan.h"
#include "solid/meet.h"

typedef struct {
    kk_pool *pool;
    const kk_solid *solid;
    kk_locator *locator;
    const kk_surface *plane;
    KK_LIST(kk_vec3) stops; /* where the edges of the face at hand reach the plane */
    kk_crossings crossings;
    kk_real_list cuts;
    kk_spans curves, rim;
} cutter;

static void add_stops(cutter *c, const kk_edge *edge) {
    const kk_brep *brep = &c->solid->brep;
    kk_span span = kk_edge_span(edge);
    c->crossings.count = 0;
    kk_span_cross(c->pool, &span, c->plane, c->solid->tolerance, &c->crossings);
    for (int i = 0; i < c->crossings.count; i++)
        KK_PUSH(c->pool, c->stops, kk_curve_point(&span.curve, c->crossings.at[i].t));
    for (int end = 0; end < 2; end++) {
        kk_vec3 vertex = brep->vertices.at[end ? edge->to : edge->from];
        if (fabs(kk_surface_distance(c->plane, vertex)) <= brep->tolerance)
            KK_PUSH(c->pool, c->stops, vertex);
    }
}

static bool goes_on_behind(const cutter *c, int face, kk_vec3 point) {
    const kk_surface *surface = &c->solid->brep.faces.at[face].surface;
    kk_vec3 normal = kk_surface_normal(surface, point);
    kk_vec3 away = kk_cross3(normal, kk_cross3(normal, c->plane->normal));
    return kk_length3(away) > KK_SMOOTH_ANGLE &&
           kk_locator_on_face(c->locator, face,
                              kk_step3(point, kk_unit3(away), 2 * c->solid->brep.tolerance));
}

static void add_pieces(cutter *c, int face, const kk_span *curve) {
    c->cuts.count = 0;
    KK_PUSH(c->pool, c->cuts, curve->start);
    KK_PUSH(c->pool, c->cuts, curve->end);
    for (int i = 0; i < c->stops.count; i++)
        KK_PUSH(c->pool, c->cuts,
                kk_clamp(kk_span_locate(curve, c->stops.at[i]), curve->start, curve->end));
    kk_sort_reals(c->cuts.at, c->cuts.count);
    for (int i = 1; i < c->cuts.count; i++) {
        kk_span piece = {curve->curve, c->cuts.at[i - 1], c->cuts.at[i]};
        if (piece.start < piece.end &&
            goes_on_behind(c, face, kk_span_point(&piece, KK_OFF_CENTRE)))
            KK_PUSH(c->pool, c->rim, piece);
    }
}

static void cut_face(cutter *c, int number, kk_box box) {
    const kk_brep *brep = &c->solid->brep;
    const kk_face *face = &brep->faces.at[number];
    c->curves.count = c->stops.count = 0;
    kk_surfaces_meet(c->pool, &face->surface, c->plane, box, c->solid->tolerance, &c->curves);
    for (int i = 0; i < face->loops.count && c->curves.count > 0; i++)
        for (int k = 0; k < face->loops.at[i].count; k++)
            add_stops(c, &brep->edges.at[face->loops.at[i].at[k].edge]);
    for (int i = 0; i < c->curves.count; i++) add_pieces(c, number, &c->curves.at[i]);
}

kk_spans kk_section_rim(kk_pool *pool, const kk_solid *solid, kk_locator *locator,
                        const kk_surface *plane) {
    cutter c = {.pool = pool, .solid = solid, .locator = locator, .plane = plane};
    for (int i = 0; i < solid->brep.faces.count; i++) {
        kk_box box = kk_box_grown(solid->brep.faces.at[i].box, 8 * solid->brep.tolerance);
        if (kk_surface_distance(plane, box.low) * kk_surface_distance(plane, box.high) < 0)
            cut_face(&c, i, box);
    }
    return c.rim;
}
