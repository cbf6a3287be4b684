#include "solid/solid.h"

#include "solid/edges.h"

static bool join(kk_pool *pool, const kk_space *space, const kk_wires *wires, kk_brep *brep) {
    /* Surfaces that cross at a shallow angle place a vertex less well than they are placed. */
    static const double slack[] = {8, 32, 128, 512};
    double most =
        kk_max(slack[0] * space->tolerance, 2e-3 * kk_distance3(space->box.low, space->box.high));
    for (int i = 0; i < KK_COUNT(slack) && slack[i] * space->tolerance <= most; i++) {
        kk_pool *attempt = kk_pool_new(pool);
        kk_int_list origins = {0};
        *brep = (kk_brep){.tolerance = slack[i] * space->tolerance};
        kk_join_edges(attempt, space, wires, brep, &origins);
        if (kk_join_faces(attempt, space, wires, &origins, brep)) return brep->faces.count > 0;
        kk_pool_free(attempt);
    }
    return false;
}

kk_solid *kk_solid_build(kk_pool *pool, const kk_material *material, const int eyes[3]) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_solid *solid = KK_NEW(pool, kk_solid, 1);
    kk_wires wires = kk_wires_of(scratch, material);
    bool closed = join(pool, material->space, &wires, &solid->brep);
    solid->tolerance = material->space->tolerance;
    solid->brep.box = kk_box_empty();
    for (int i = 0; i < wires.count; i++) /* each extreme is on an edge or an outline */
        solid->brep.box = kk_box_union(solid->brep.box, kk_span_box(&wires.at[i].span));
    for (int view = 0; view < 3 && closed; view++)
        solid->projection[view] = kk_project(pool, material, &wires, view, eyes[view]);
    kk_pool_free(scratch);
    return closed ? solid : NULL;
}

kk_strokes kk_solid_lines(kk_pool *pool, const kk_solid *solid, int view) {
    const kk_strokes *pieces = &solid->projection[view].lines;
    kk_strokes lines = {KK_COPY(pool, kk_stroke, pieces->at, pieces->count), pieces->count,
                        pieces->count};
    kk_strokes_merge(pool, &lines, 3 * solid->tolerance);
    return lines;
}

const kk_face *kk_solid_face_on(const kk_solid *solid, const kk_patch *patch) {
    const kk_brep *brep = &solid->brep;
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        if (!kk_surface_same(&face->surface, &patch->surface, brep->tolerance)) continue;
        kk_box box = kk_box_empty();
        for (int k = 0; k < face->loops.at[0].count; k++) {
            const kk_edge *edge = &brep->edges.at[face->loops.at[0].at[k].edge];
            box = kk_box_union(box, kk_span_box(&(kk_span){edge->curve, edge->start, edge->end}));
        }
        box = kk_box_grown(box, brep->tolerance);
        if (kk_boxes_meet(&box, &patch->box)) return face;
    }
    return NULL;
}
