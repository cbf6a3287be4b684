#include "scene/follow.h"

#include "scene/history.h"

/* A shape has collapsed when one step leaves it less than this part of its size. */
#define COLLAPSED 1e-6
/* A smaller move is rounding, and is not passed on. */
#define NOISE 2e-15

/* A point, or a line. */
typedef struct {
    kk_vec3 origin, axis;
    bool is_line;
} pivot;

static inline pivot pivot_now(const kk_scene *scene, kk_hinge hinge) {
    pivot p = {.origin = scene->nodes.at[hinge.first].at, .is_line = hinge.second >= 0};
    if (p.is_line) p.axis = kk_unit3(kk_sub3(scene->nodes.at[hinge.second].at, p.origin));
    return p;
}

static inline pivot pivot_before(const kk_scene *scene, kk_hinge hinge) {
    pivot p = {.origin = kk_scene_former(scene, hinge.first), .is_line = hinge.second >= 0};
    if (p.is_line) p.axis = kk_unit3(kk_sub3(kk_scene_former(scene, hinge.second), p.origin));
    return p;
}

/* From the pivot straight out to the point. */
static inline kk_vec3 arm(pivot p, kk_vec3 point) {
    kk_vec3 offset = kk_sub3(point, p.origin);
    return p.is_line ? kk_step3(offset, p.axis, -kk_dot3(offset, p.axis)) : offset;
}

/* An arm no longer than this has no direction. */
static inline double shortest_arm(pivot p, kk_vec3 point) {
    return 100 * (kk_rounding3(p.origin) + kk_rounding3(point));
}

static bool clears_hinges(const kk_scene *scene, const kk_demands *demands, kk_vec3 at) {
    for (int i = 0; i < demands->hinges.count; i++) {
        pivot p = pivot_now(scene, demands->hinges.at[i]);
        if (kk_length3(arm(p, at)) <= shortest_arm(p, at)) return false;
    }
    return true;
}

/* Solves again, for a place at the given distance from the pivot. */
static bool place_at_distance(kk_demands *demands, pivot p, double distance, kk_vec3 wish,
                              kk_vec3 *at) {
    kk_locus_kind kind = p.is_line ? KK_LOCUS_CYLINDER : KK_LOCUS_SPHERE;
    KK_PUSH(demands->pool, demands->loci, kk_locus_of(kind, p.origin, p.axis, distance));
    bool found = kk_loci_nearest(demands->pool->ctx, demands->loci, wish, at);
    demands->loci.count--;
    return found;
}

/* Projection alone would shorten a segment at each turn, and a quarter turn would leave nothing.
 * So a follower swings about its hinge instead, where its loci let it. False if it cannot avoid
 * a collapse. */
static bool keep_size(const kk_scene *scene, int point, kk_hinge hinge, kk_demands *demands,
                      kk_vec3 *at) {
    const kk_scene_item *node = &scene->nodes.at[point];
    pivot p = pivot_now(scene, hinge);
    kk_vec3 now = arm(p, *at),
            before = arm(pivot_before(scene, hinge), kk_scene_former(scene, point));
    double size = kk_length3(now), former = kk_length3(before);
    double wanted = node->dragged ? 0 : kk_min(former, kk_length3(arm(p, node->at)));
    double rounding = shortest_arm(p, *at);
    double least = kk_max(COLLAPSED * former, rounding);
    if (size > least) {
        if (size >= wanted) return true;
        kk_vec3 further = kk_step3(*at, now, wanted / size - 1);
        /* A shape's own locus is made of rays from the hinge, so alone it needs no check. */
        bool alone = demands->one_driver && demands->loci.count == 1;
        kk_vec3 normal;
        if (alone && wanted > 10 * size) /* the stretch has enlarged the rounding too */
            further = kk_locus_nearest(demands->loci.at, further, &normal);
        if (alone || kk_loci_contain(demands->loci, further)) *at = further;
        return true;
    }
    if (wanted <= least) wanted = former > least ? former : kk_max(1, rounding / COLLAPSED);
    return place_at_distance(demands, p, wanted, kk_add3(*at, before), at);
}

kk_destination kk_scene_destination(const kk_scene *scene, int point, kk_demands *demands) {
    kk_vec3 at = scene->nodes.at[point].at, former = kk_scene_former(scene, point);
    kk_scene_demands(scene, point, demands);
    bool found = !(demands->trouble & KK_LOCI_APART) &&
                 kk_loci_nearest(demands->pool->ctx, demands->loci, at, &at);
    for (int i = 0; found && i < demands->hinges.count; i++)
        found = keep_size(scene, point, demands->hinges.at[i], demands, &at);

    if (demands->loci.count > 0) {
        double magnitude = kk_magnitude3(at) + kk_magnitude3(demands->loci.at[0].origin);
        if (kk_magnitude3(kk_sub3(at, former)) <= NOISE * magnitude) at = former;
    }
    /* Swinging clear of one hinge may have led onto another. */
    if (found && demands->hinges.count > 1) found = clears_hinges(scene, demands, at);
    if (found && kk_scene_in_range(at)) return (kk_destination){at, demands->trouble};
    return (kk_destination){former, demands->trouble | KK_LOCI_APART};
}

int kk_scene_standing(const kk_scene *scene, int point, kk_demands *demands) {
    kk_vec3 at = scene->nodes.at[point].at;
    kk_scene_demands(scene, point, demands);
    bool placed = kk_loci_contain(demands->loci, at) && clears_hinges(scene, demands, at);
    return demands->trouble | (placed ? 0 : KK_LOCI_APART);
}
