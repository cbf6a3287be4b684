#include "export/shading.h"

#include "base/map.h"

/* An apex has no normal of its own, so each triangle takes the one of its own slope. */
static bool is_apex(const kk_brep *brep, const kk_surface *surface, kk_vec3 point) {
    return kk_class_of(surface)->is_turned && surface->kind != KK_SPHERE &&
           kk_surface_flatten(surface, point).x <= brep->tolerance;
}

static void add_corners(kk_pool *pool, const kk_brep *brep, kk_shading *shading) {
    kk_map known = {0};
    for (int i = 0; i < shading->mesh.triangles.count; i++) {
        const kk_triangle *triangle = &shading->mesh.triangles.at[i];
        const kk_face *face = &brep->faces.at[triangle->face];
        for (int k = 0; k < 3; k++) {
            int point = triangle->corners[k];
            int corner = kk_map_get(&known, kk_pair_key(triangle->face, point));
            if (corner < 0) {
                kk_vec3 at = shading->mesh.points.at[point], normal = kk_face_normal(face, at);
                corner = shading->corners.count;
                if (is_apex(brep, &face->surface, at)) {
                    normal = kk_unit3(kk_triangle_normal(&shading->mesh, triangle));
                } else {
                    kk_map_put(pool, &known, kk_pair_key(triangle->face, point), corner);
                }
                KK_PUSH(pool, shading->corners, (kk_corner){point, normal});
            }
            KK_PUSH(pool, shading->triangles, corner);
        }
        kk_work(pool->ctx, 50);
    }
}

kk_shading kk_shading_new(kk_pool *pool, const kk_brep *brep) {
    double chord = 3e-4 * kk_distance3(brep->box.low, brep->box.high);
    kk_shading shading = {.mesh = kk_mesh_new(pool, brep, chord)};
    add_corners(pool, brep, &shading);
    for (int i = 0; i < brep->edges.count; i++) {
        const kk_int_list *points = &shading.mesh.edges[i];
        for (int k = 1; brep->edges.at[i].crease == KK_SHARP && k < points->count; k++) {
            KK_PUSH(pool, shading.creases, points->at[k - 1]);
            KK_PUSH(pool, shading.creases, points->at[k]);
        }
    }
    return shading;
}
