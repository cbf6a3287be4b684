/* Ray casting: a tree of boxes finds the faces in the way, and each is laid flat when first hit. */
#include "solid/locator.h"

#include "solid/crossing.h"

struct kk_locator {
    kk_pool *pool;
    const kk_brep *brep;
    kk_box_tree faces;
    kk_region **regions; /* by face, or NULL */
    kk_int_list near;
    kk_crossings hits;
};

kk_locator *kk_locator_new(kk_pool *pool, const kk_brep *brep) {
    kk_locator *locator = KK_NEW(pool, kk_locator, 1);
    kk_box *boxes = KK_NEW(pool, kk_box, brep->faces.count);
    for (int i = 0; i < brep->faces.count; i++)
        boxes[i] = kk_box_grown(brep->faces.at[i].box, brep->tolerance);
    *locator = (kk_locator){.pool = pool,
                            .brep = brep,
                            .faces = kk_box_tree_new(pool, boxes, brep->faces.count),
                            .regions = KK_NEW(pool, kk_region *, brep->faces.count)};
    kk_free(pool, boxes);
    return locator;
}

bool kk_locator_on_face(kk_locator *locator, int face, kk_vec3 point) {
    kk_region **region = &locator->regions[face];
    if (!*region)
        *region = kk_region_new(locator->pool, locator->brep, &locator->brep->faces.at[face]);
    return kk_region_holds(*region, point);
}

/* Past the reach, only the nearest face counts: the ray leaves the material there, or enters it. */
bool kk_locator_is_blocked(kk_locator *locator, kk_vec3 point, int axis, int sign, double reach) {
    kk_box ray = {point, point};
    (sign > 0 ? &ray.high : &ray.low)->at[axis] = sign * (double)INFINITY;
    kk_box_tree_search(locator->pool, &locator->faces, ray, &locator->near);
    kk_work(locator->pool->ctx, 20 * (int64_t)locator->near.count);
    double nearest = INFINITY;
    bool leaves = false;
    for (int i = 0; i < locator->near.count; i++) {
        const kk_face *face = &locator->brep->faces.at[locator->near.at[i]];
        kk_box box = kk_box_grown(face->box, locator->brep->tolerance);
        kk_span line = kk_span_along(point, axis, box.low.at[axis], box.high.at[axis]);
        locator->hits.count = 0;
        kk_surface_pierce(locator->pool, &face->surface, &line, locator->brep->tolerance / 64,
                          &locator->hits);
        for (int k = 0; k < locator->hits.count; k++) {
            kk_vec3 hit = point;
            hit.at[axis] = locator->hits.at[k].t;
            double distance = (hit.at[axis] - point.at[axis]) * sign;
            if (distance <= 0 || distance >= nearest || locator->hits.at[k].steepness == 0 ||
                !kk_locator_on_face(locator, locator->near.at[i], hit))
                continue;
            if (distance < reach) return true;
            nearest = distance;
            leaves = kk_face_normal(face, hit).at[axis] * sign > 0;
        }
    }
    return leaves;
}

/* Points with round coordinates are in line with edges, so each ray starts a little aside, and the
 * three axes vote. */
bool kk_locator_holds(kk_locator *locator, kk_vec3 point) {
    point = kk_step3(point, kk_v3(0.4563, 0.2729, 0.3571), locator->brep->tolerance);
    bool first = kk_locator_is_blocked(locator, point, 0, 1, 0);
    if (first == kk_locator_is_blocked(locator, point, 1, 1, 0)) return first;
    return kk_locator_is_blocked(locator, point, 2, 1, 0);
}
