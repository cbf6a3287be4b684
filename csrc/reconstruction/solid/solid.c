#include "solid/solid.h"

#include "base/invariant.h"
#include "solid/edges.h"
#include "solid/region.h"

static kk_patches copy_surfaces(kk_pool *pool, const kk_material *material) {
    kk_patches copy = {0};
    KK_RESERVE(pool, copy, material->space->surfaces.count);
    for (int i = 0; i < material->space->surfaces.count; i++) {
        kk_patch patch = {material->space->surfaces.at[i].surface, material->extents[i]};
        const kk_profile **profile = &patch.surface.profile;
        if (*profile)
            *profile =
                kk_box_is_empty(patch.box) ? NULL : kk_profile_new(pool, &(*profile)->source);
        KK_PUSH(pool, copy, patch);
    }
    return copy;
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
static void add_bulges(const kk_solid *solid, kk_face *face, kk_pool *scratch) {
    const kk_wires *wires = &solid->wires;
    kk_region *region = kk_region_new(scratch, &solid->brep, face);
    for (int i = 0; i < wires->count; i++) {
        const kk_wire *wire = &wires->at[i];
        if (!wire->is_edge && wire->side_count > 0 && wire->sides[0].surface == face->number &&
            kk_region_holds(region, kk_span_point(&wire->span, 0.5)))
            face->box = kk_box_union(face->box, kk_span_box(&wire->span));
    }
    kk_work(scratch->ctx, 5 * (int64_t)wires->count);
}

static void find_boxes(kk_solid *solid, kk_pool *scratch) {
    kk_brep *brep = &solid->brep;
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
        if (!kk_class_of(&face->surface)->is_ruled) add_bulges(solid, face, scratch);
        brep->box = kk_box_union(brep->box, face->box);
    }
}

/* A closed, oriented boundary runs along each edge as often one way as the other. */
static bool is_oriented(kk_pool *scratch, const kk_brep *brep) {
    int *balance = KK_NEW(scratch, int, brep->edges.count);
    for (int i = 0; i < brep->faces.count; i++) {
        for (int k = 0; k < brep->faces.at[i].loops.count; k++) {
            const kk_loop *loop = &brep->faces.at[i].loops.at[k];
            for (int n = 0; n < loop->count; n++)
                balance[loop->at[n].edge] += loop->at[n].reversed ? -1 : 1;
        }
    }
    for (int i = 0; i < brep->edges.count; i++)
        if (balance[i] != 0) return false;
    return true;
}

kk_solid *kk_solid_build(kk_pool *pool, const kk_material *material, const int eyes[3]) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_solid *solid = KK_NEW(pool, kk_solid, 1);
    solid->sights = KK_NEW(pool, struct kk_sights, 1);
    solid->sights->pool = pool;
    solid->surfaces = copy_surfaces(pool, material);
    kk_wires wires = kk_wires_of(scratch, material, &solid->surfaces);
    solid->wires = copy_wires(pool, &wires);
    solid->tolerance = material->space->tolerance;
    solid->brep.tolerance = KK_VERTEX_SLACK * solid->tolerance;
    for (int view = 0; view < 3; view++) solid->eyes[view] = eyes[view];
    kk_int_list origins = {0};
    kk_join_edges(pool, &solid->surfaces, &solid->wires, &solid->brep, &origins);
    bool closed = kk_join_faces(pool, &solid->surfaces, &solid->wires, &origins, &solid->brep);
    KK_INVARIANT(!closed || is_oriented(scratch, &solid->brep));
    if (closed) find_boxes(solid, scratch);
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
