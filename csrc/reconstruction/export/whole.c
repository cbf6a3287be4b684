#include "export/whole.h"

#include "base/sets.h"
#include "export/measure.h"

static kk_whole whole_of(const kk_face *face) {
    kk_whole whole = {.patch = {face->surface, kk_box_empty()}};
    if (face->surface.kind == KK_PLANE) {
        whole.patch.surface.normal = kk_face_normal(face, face->surface.origin);
    } else {
        whole.hollow = face->reversed;
    }
    return whole;
}

/* Returns the sets of faces that seams join. */
static int *survey_edges(kk_pool *pool, const kk_brep *brep) {
    int *joined = kk_sets_new(pool, brep->faces.count);
    int *user = kk_ints(pool, brep->edges.count, -1);
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        for (int k = 0; k < face->loops.count; k++) {
            for (int n = 0; n < face->loops.at[k].count; n++) {
                int number = face->loops.at[k].at[n].edge;
                const kk_edge *edge = &brep->edges.at[number];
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
    int *joined = survey_edges(pool, brep), *numbers = KK_NEW(pool, int, brep->faces.count);
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        int root = kk_sets_find(joined, i);
        numbers[i] = root == i ? wholes.count : numbers[root];
        if (root == i) KK_PUSH(pool, wholes, whole_of(face));
        kk_whole *whole = &wholes.at[numbers[i]];
        whole->patch.box = kk_box_union(whole->patch.box, face->box);
        whole->area += kk_face_measure(pool->ctx, brep, face).area;
    }
    return wholes;
}
