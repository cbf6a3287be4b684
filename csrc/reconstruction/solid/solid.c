#include "solid/solid.h"

#include "solid/edges.h"
#include "solid/region.h"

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

/* The wires of one curve share its points. */
static kk_wires copy_wires(kk_pool *pool, const kk_wires *wires) {
    kk_wires copy = {KK_COPY(pool, kk_wire, wires->at, wires->count), wires->count, wires->count};
    for (int i = 0; i < copy.count; i++) {
        kk_curve *curve = &copy.at[i].span.curve;
        if (curve->kind != KK_TRACED) continue;
        curve->points = i > 0 && copy.at[i - 1].curve == copy.at[i].curve
                            ? copy.at[i - 1].span.curve.points
                            : KK_COPY(pool, kk_vec3, curve->points, curve->point_count);
    }
    return copy;
}

/* A face reaches furthest on an edge or, if it is curved both ways, on an outline. */
static void add_bulges(const kk_space *space, const kk_wires *wires, kk_brep *brep, int number,
                       kk_pool *scratch) {
    kk_face *face = &brep->faces.at[number];
    kk_region *region = kk_region_new(scratch, brep, face);
    for (int i = 0; i < wires->count; i++) {
        const kk_wire *wire = &wires->at[i];
        if (wire->is_edge || !kk_surface_same(&space->surfaces.at[wire->sides[0].surface].surface,
                                              &face->surface, space->tolerance))
            continue;
        if (kk_region_holds(region, kk_span_point(&wire->span, 0.5)))
            face->box = kk_box_union(face->box, kk_span_box(&wire->span));
    }
    kk_work(scratch->ctx, 5 * (int64_t)wires->count);
}

static void find_boxes(const kk_space *space, const kk_wires *wires, kk_brep *brep,
                       kk_pool *scratch) {
    brep->box = kk_box_empty();
    for (int i = 0; i < brep->faces.count; i++) {
        kk_face *face = &brep->faces.at[i];
        face->box = kk_box_empty();
        for (int k = 0; k < face->loops.count; k++) {
            for (int n = 0; n < face->loops.at[k].count; n++) {
                kk_span span = kk_edge_span(&brep->edges.at[face->loops.at[k].at[n].edge]);
                face->box = kk_box_union(face->box, kk_span_box(&span));
            }
        }
        if (face->surface.kind >= KK_SPHERE) add_bulges(space, wires, brep, i, scratch);
        brep->box = kk_box_union(brep->box, face->box);
    }
}

kk_solid *kk_solid_build(kk_pool *pool, const kk_material *material, const int eyes[3]) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_solid *solid = KK_NEW(pool, kk_solid, 1);
    kk_wires wires = kk_wires_of(scratch, material);
    solid->wires = copy_wires(pool, &wires);
    kk_surface *surfaces = KK_NEW(pool, kk_surface, material->space->surfaces.count);
    for (int i = 0; i < material->space->surfaces.count; i++)
        surfaces[i] = material->space->surfaces.at[i].surface;
    solid->surfaces = surfaces;
    solid->tolerance = material->space->tolerance;
    for (int view = 0; view < 3; view++) solid->eyes[view] = eyes[view];
    bool closed = join(pool, material->space, &solid->wires, &solid->brep);
    if (closed) find_boxes(material->space, &solid->wires, &solid->brep, scratch);
    kk_pool_free(scratch);
    return closed ? solid : NULL;
}

const kk_face *kk_solid_face_on(const kk_solid *solid, const kk_patch *patch) {
    const kk_brep *brep = &solid->brep;
    kk_box reach = kk_box_grown(patch->box, brep->tolerance);
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        if (kk_boxes_meet(&reach, &face->box) &&
            kk_surface_same(&face->surface, &patch->surface, brep->tolerance))
            return face;
    }
    return NULL;
}
