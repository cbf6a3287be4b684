/* Ray casting: a tree of boxes finds the faces in the way, and each is laid flat when first hit. */
#include "solid/locator.h"

#include "solid/crossing.h"

struct kk_locator {
    kk_pool *pool;
    const kk_brep *brep;
    kk_box_tree faces;
    kk_region **regions; /* by face, or NULL */
    double slack;        /* round a face's box: less than a sight line keeps from an edge */
    int blocker;         /* the face that stopped the last ray, which is likely to stop the next */
    kk_int_list near;
    kk_crossings hits;
};

kk_locator *kk_locator_new(kk_pool *pool, const kk_brep *brep) {
    kk_locator *locator = KK_NEW(pool, kk_locator, 1);
    kk_box *boxes = KK_NEW(pool, kk_box, brep->faces.count);
    double slack = brep->tolerance / 8;
    for (int i = 0; i < brep->faces.count; i++)
        boxes[i] = kk_box_grown(brep->faces.at[i].box, slack);
    *locator = (kk_locator){.pool = pool,
                            .brep = brep,
                            .slack = slack,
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

typedef struct {
    kk_vec3 point;
    int axis, sign;
    double nearest; /* of the faces that it has met */
    bool leaves;    /* the material there */
} ray;

static void try_face(kk_locator *locator, int number, ray *r) {
    const kk_face *face = &locator->brep->faces.at[number];
    kk_box box = kk_box_grown(face->box, locator->brep->tolerance);
    kk_span line = kk_span_along(r->point, r->axis, box.low.at[r->axis], box.high.at[r->axis]);
    locator->hits.count = 0;
    kk_surface_pierce(locator->pool, &face->surface, &line, locator->slack / 8, &locator->hits);
    for (int k = 0; k < locator->hits.count; k++) {
        kk_vec3 hit = r->point;
        hit.at[r->axis] = locator->hits.at[k].t;
        double distance = (hit.at[r->axis] - r->point.at[r->axis]) * r->sign;
        if (distance <= 0 || distance >= r->nearest || locator->hits.at[k].steepness == 0 ||
            !kk_box_holds(&box, hit) || !kk_locator_on_face(locator, number, hit))
            continue;
        r->nearest = distance;
        r->leaves = kk_face_normal(face, hit).at[r->axis] * r->sign > 0;
        locator->blocker = number;
    }
    kk_work(locator->pool->ctx, 50);
}

/* Past the reach, only the nearest face counts: the ray leaves the material there, or enters it. */
bool kk_locator_is_blocked(kk_locator *locator, kk_vec3 point, int axis, int sign, double reach) {
    ray r = {point, axis, sign, INFINITY, false};
    if (reach > 0) try_face(locator, locator->blocker, &r);
    if (r.nearest < reach) return true;
    kk_box way = {point, point};
    (sign > 0 ? &way.high : &way.low)->at[axis] = sign * (double)INFINITY;
    kk_box_tree_search(locator->pool, &locator->faces, way, &locator->near);
    for (int i = 0; i < locator->near.count && r.nearest >= reach; i++)
        try_face(locator, locator->near.at[sign > 0 ? locator->near.count - 1 - i : i], &r);
    return r.nearest < reach || r.leaves;
}

/* Points with round coordinates are in line with edges, so each ray starts a little aside, and the
 * three axes vote. */
bool kk_locator_holds(kk_locator *locator, kk_vec3 point) {
    point = kk_step3(point, kk_v3(0.4563, 0.2729, 0.3571), locator->brep->tolerance);
    bool first = kk_locator_is_blocked(locator, point, 0, 1, 0);
    if (first == kk_locator_is_blocked(locator, point, 1, 1, 0)) return first;
    return kk_locator_is_blocked(locator, point, 2, 1, 0);
}
