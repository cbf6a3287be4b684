#include "export/whole.h"

#include "base/sets.h"
#include "export/measure.h"

/* Whether the face holds a point of its sector, by the winding of its loops in the chart. */
static bool face_holds(kk_pool *pool, const kk_brep *brep, const kk_face *face, kk_vec3 point) {
    kk_vec2 eye = kk_face_chart(face, point);
    bool inside = false;
    for (int i = 0; i < face->loops.count; i++) {
        for (int k = 0; k < face->loops.at[i].count; k++) {
            const kk_edge *edge = &brep->edges.at[face->loops.at[i].at[k].edge];
            kk_real_list steps = {0};
            kk_curve_sample(pool, &edge->curve, edge->start, edge->end, 1e-4 * face->surface.radius,
                            &steps);
            kk_vec2 a = kk_sub2(kk_face_chart(face, brep->vertices.at[edge->from]), eye);
            for (int n = 1; n < steps.count; n++) {
                kk_vec3 next = n + 1 < steps.count ? kk_curve_point(&edge->curve, steps.at[n])
                                                   : brep->vertices.at[edge->to];
                kk_vec2 b = kk_sub2(kk_face_chart(face, next), eye);
                if ((a.y > 0) != (b.y > 0) && (kk_cross2(a, b) > 0) == (b.y > 0)) inside = !inside;
                a = b;
            }
            kk_free(pool, steps.at);
        }
    }
    return inside;
}

/* A face reaches furthest on its edges, but for the crown of a half sphere. */
static void add_crown(kk_pool *pool, const kk_brep *brep, const kk_face *face, kk_box *box) {
    const kk_surface *surface = &face->surface;
    if (surface->kind != KK_SPHERE) return;
    kk_vec3 crown = kk_step3(surface->origin, kk_axis_vector(kk_seam_axis(surface)),
                             face->sector & 1 ? surface->radius : -surface->radius);
    if (face_holds(pool, brep, face, crown)) kk_box_add(box, crown);
}

static kk_whole whole_of(const kk_face *face) {
    kk_whole whole = {.patch = {face->surface, kk_box_empty()}};
    if (face->surface.kind == KK_PLANE) {
        whole.patch.surface.normal = kk_face_normal(face, face->surface.origin);
    } else {
        whole.hollow = face->reversed;
    }
    return whole;
}

/* Returns the sets of faces that seams join, and the box of each face's edges. */
static int *survey_edges(kk_pool *pool, const kk_brep *brep, kk_box *boxes) {
    int *joined = kk_sets_new(pool, brep->faces.count);
    int *user = kk_ints(pool, brep->edges.count, -1);
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        boxes[i] = kk_box_empty();
        for (int k = 0; k < face->loops.count; k++) {
            for (int n = 0; n < face->loops.at[k].count; n++) {
                int number = face->loops.at[k].at[n].edge;
                const kk_edge *edge = &brep->edges.at[number];
                kk_span span = {edge->curve, edge->start, edge->end};
                boxes[i] = kk_box_union(boxes[i], kk_span_box(&span));
                if (edge->crease == KK_SEAM && user[number] >= 0)
                    kk_sets_join(joined, user[number], i);
                user[number] = i;
            }
        }
    }
    return joined;
}

kk_wholes kk_whole_faces(kk_pool *pool, const kk_brep *brep) {
    kk_wholes wholes = {0};
    kk_box *boxes = KK_NEW(pool, kk_box, brep->faces.count);
    int *joined = survey_edges(pool, brep, boxes), *numbers = KK_NEW(pool, int, brep->faces.count);
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        int root = kk_sets_find(joined, i);
        numbers[i] = root == i ? wholes.count : numbers[root];
        if (root == i) KK_PUSH(pool, wholes, whole_of(face));
        kk_whole *whole = &wholes.at[numbers[i]];
        add_crown(pool, brep, face, &boxes[i]);
        whole->patch.box = kk_box_union(whole->patch.box, boxes[i]);
        whole->area += kk_face_measure(pool->ctx, brep, face).area;
    }
    return wholes;
}
