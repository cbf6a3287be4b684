/* A follower has a choice of branches where a locus is curved or two-sided, or where its shape can
 * point either way. The motion of its sources is held against the distance between the choices. */
#include "scene/stride.h"

#include "scene/history.h"

/* The longest safe step: of a unit direction, and of a locus as a part of the gap between its
 * branches. A nearest place flips at about 1, and a quarter leaves room for both at once. */
#define SAFE_STEP 0.25
/* Loci that touch have branches with no gap. Below this sine they count as crossing at it. */
#define LEAST_CROSSING 0.02

typedef struct {
    const kk_scene *scene;
    kk_vec3 at;          /* the follower's place */
    double turn, travel; /* the most of any source: its direction's, and that near the follower */
} motion;

static inline kk_vec3 now(const motion *m, int point) { return m->scene->nodes.at[point].at; }
static inline kk_vec3 before(const motion *m, int point) {
    return kk_scene_former(m->scene, point);
}

static inline void note_turn(motion *m, kk_vec3 from, kk_vec3 to) {
    double lengths = sqrt(kk_dot3(from, from)) * sqrt(kk_dot3(to, to));
    if (lengths > 0)
        m->turn = kk_max(m->turn, sqrt(kk_max(0, 2 - 2 * kk_dot3(from, to) / lengths)));
}

static inline void note_line(motion *m, int a, int b) {
    note_turn(m, kk_sub3(before(m, b), before(m, a)), kk_sub3(now(m, b), now(m, a)));
}

static void note_axis(motion *m, const kk_scene_item *shape) {
    const int *p = shape->points;
    if (shape->kind != KK_NODE_PLANE) {
        note_line(m, p[0], p[1]);
        return;
    }
    kk_vec3 was = before(m, p[0]), is = now(m, p[0]);
    note_turn(m, kk_cross3(kk_sub3(before(m, p[1]), was), kk_sub3(before(m, p[2]), was)),
              kk_cross3(kk_sub3(now(m, p[1]), is), kk_sub3(now(m, p[2]), is)));
}

/* A locus is carried along by this point, and swung about it by the turns so far. */
static void note_origin(motion *m, int point) {
    double swing = m->turn * kk_distance3(m->at, now(m, point));
    m->travel = kk_max(m->travel, kk_distance3(now(m, point), before(m, point)) + swing);
}

static void note_source(motion *m, int source) {
    const kk_scene_item *node = &m->scene->nodes.at[source];
    if (node->kind != KK_NODE_POINT) note_axis(m, node);
    note_origin(m, node->kind == KK_NODE_POINT ? source : node->points[0]);
}

static void note_shape(motion *m, int id, int point, bool with_travel) {
    const kk_scene_item *shape = &m->scene->nodes.at[id];
    int first = shape->points[shape->roles.order[0]], origin = first == point ? -1 : first;
    if (shape->kind == KK_NODE_PLANE && shape->points[shape->roles.order[2]] == point)
        note_line(m, first, shape->points[shape->roles.order[1]]);
    KK_EACH_LINK (m->scene, id, KK_LIST_DRIVERS, link) {
        const kk_scene_constraint *constraint = &kk_scene_linked(m->scene, link)->constraint;
        if (constraint->relation != KK_RELATION_ON) {
            note_axis(m, &m->scene->nodes.at[constraint->source]);
        } else if (origin < 0) {
            origin = constraint->source;
        } else {
            note_line(m, origin, constraint->source);
        }
    }
    if (with_travel && origin >= 0) note_origin(m, origin);
}

/* The distance from the locus to where its nearest point is in doubt. */
static double reach_of(const kk_locus *locus, kk_vec3 at) {
    if (locus->kind == KK_LOCUS_CONE) {
        double narrowest = locus->mirrored ? kk_min(locus->sine, fabs(locus->size)) : locus->sine;
        return narrowest * kk_distance3(at, locus->origin);
    }
    bool flat = locus->kind == KK_LOCUS_LINE || (locus->kind == KK_LOCUS_PLANE && !locus->mirrored);
    return flat || locus->size == 0 ? INFINITY : fabs(locus->size);
}

/* How squarely the first loci cross: 1 at right angles, and 0 where two branches meet. */
static double crossing_of(kk_loci loci, kk_vec3 at) {
    kk_vec3 normals[3];
    int count = 0, line = -1;
    for (int i = 0; i < loci.count && count < 3; i++) {
        if (loci.at[i].kind == KK_LOCUS_LINE) {
            line = i;
        } else {
            kk_locus_nearest(loci.at + i, at, &normals[count++]);
        }
    }
    if (line >= 0) return fabs(kk_dot3(loci.at[line].axis, normals[0]));
    if (count < 2) return 1;
    kk_vec3 along = kk_cross3(normals[0], normals[1]);
    return count == 2 ? kk_length3(along) : fabs(kk_dot3(along, normals[2]));
}

double kk_scene_stride(const kk_scene *scene, int point, const kk_demands *demands) {
    motion m = {.scene = scene, .at = scene->nodes.at[point].at};
    double reach = INFINITY;
    for (int i = 0; i < demands->loci.count; i++)
        reach = kk_min(reach, reach_of(demands->loci.at + i, m.at));
    bool curved = reach < INFINITY && reach > 0;
    KK_EACH_LINK (scene, point, KK_LIST_DRIVERS, link) {
        const kk_scene_item *driver = kk_scene_linked(scene, link);
        if (driver->kind != KK_NODE_CONSTRAINT) {
            note_shape(&m, scene->links.at[link].value, point, curved);
        } else if (curved) {
            note_source(&m, driver->constraint.source);
        }
    }
    if (!curved) return m.turn / SAFE_STEP;
    double gap = reach * kk_max(crossing_of(demands->loci, m.at), LEAST_CROSSING);
    return kk_max(m.turn, m.travel / gap) / SAFE_STEP;
}
