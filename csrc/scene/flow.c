#include "scene/flow.h"

#include "scene/follow.h"
#include "scene/history.h"
#include "scene/stride.h"

static inline void enqueue(kk_scene *scene, int point, uint32_t visit, int waiting) {
    kk_scene_item *node = &scene->nodes.at[point];
    KK_PUSH(scene->pool, scene->queue, point);
    node->visit = visit;
    node->waiting = waiting;
    node->stale = node->dragged = false;
}

uint32_t kk_scene_reach(kk_scene *scene, int point) {
    uint32_t visit = kk_scene_start_walk(scene);
    scene->queue.count = 0;
    enqueue(scene, point, visit, -1);
    for (int i = 0; i < scene->queue.count; i++) {
        KK_EACH_LINK (scene, scene->queue.at[i], KK_LIST_FOLLOWERS, link) {
            if (kk_scene_linked(scene, link)->visit != visit)
                enqueue(scene, scene->links.at[link].value, visit, link);
            kk_work(scene->pool->ctx, 5);
        }
    }
    return visit;
}

/* Counts the inputs of each reachable point that are reachable too. Leaves in the queue those that
 * have none, and returns how many were reached. */
static int count_inputs(kk_scene *scene, kk_int_list points, bool dragged) {
    uint32_t visit = kk_scene_start_walk(scene);
    scene->queue.count = 0;
    for (int i = 0; i < points.count; i++) {
        kk_scene_item *node = &scene->nodes.at[points.at[i]];
        if (node->visit != visit) enqueue(scene, points.at[i], visit, 0);
        node->stale = true;
        node->dragged = dragged;
    }
    int seeds = scene->queue.count;
    for (int i = 0; i < scene->queue.count; i++) {
        KK_EACH_LINK (scene, scene->queue.at[i], KK_LIST_FOLLOWERS, link) {
            kk_scene_item *follower = kk_scene_linked(scene, link);
            if (follower->visit != visit) enqueue(scene, scene->links.at[link].value, visit, 0);
            follower->waiting++;
        }
        kk_work(scene->pool->ctx, 10);
    }
    int reached = scene->queue.count;
    scene->queue.count = 0;
    for (int i = 0; i < seeds; i++) {
        int point = scene->queue.at[i];
        if (scene->nodes.at[point].waiting == 0) scene->queue.at[scene->queue.count++] = point;
    }
    return reached;
}

static kk_destination destination(kk_scene *scene, int point, kk_demands *demands) {
    kk_scene_item *node = &scene->nodes.at[point];
    kk_destination to = kk_scene_destination(scene, point, demands);
    if (!node->dragged || !(to.trouble & KK_LOCI_APART)) return to;
    /* A drag that leads nowhere need not break constraints that hold where the point was. */
    kk_scene_place(scene, point, to.at, node->trouble);
    node->dragged = false;
    return kk_scene_destination(scene, point, demands);
}

/* True if the point is not where it was when the step began. Unless it was simply put on its only
 * locus, it is listed as doubtful, and keeps its old trouble until it is judged. */
static bool solve(kk_scene *scene, int point, kk_demands *demands, kk_int_list *doubtful) {
    const kk_scene_item *node = &scene->nodes.at[point];
    kk_vec3 former = kk_scene_former(scene, point);
    kk_destination to = destination(scene, point, demands);
    /* What counts as one place grows with the follower's distance, so a move can change it. */
    bool same_demands =
        demands->margin > KK_SCENE_TOLERANCE * kk_magnitude3(kk_sub3(to.at, node->at));
    bool sure =
        !to.trouble && same_demands && demands->loci.count <= 1 && demands->hinges.count <= 1;
    if (!sure) KK_PUSH(demands->pool, *doubtful, point);
    int trouble = sure ? 0 : node->trouble;
    if (trouble != node->trouble || !kk_same_place(to.at, node->at))
        kk_scene_place(scene, point, to.at, trouble);
    kk_work(scene->pool->ctx, 50 + 20 * (int64_t)demands->loci.count);
    return !kk_same_place(to.at, former);
}

/* Roughly, as measured: where a cone or a cylinder meets another locus, Newton's method runs. */
static double effort_of(kk_loci loci) {
    enum { CLOSED_FORM = 4, NEWTON = 1000 };
    for (int i = 0; loci.count > 1 && i < loci.count; i++) {
        if (loci.at[i].kind == KK_LOCUS_CYLINDER || loci.at[i].kind == KK_LOCUS_CONE) return NEWTON;
    }
    return loci.count > 1 ? CLOSED_FORM : 1;
}

/* Done once all points are in place, and by the same test for a file as for a change, so that a
 * saved scene comes back with the states that it had. */
static void judge(kk_pool *pool, kk_scene *scene, kk_int_list points, kk_flow *flow) {
    kk_demands demands = {.pool = pool, .only_firm = true};
    for (int i = 0; i < points.count; i++) {
        int point = points.at[i], trouble = kk_scene_standing(scene, point, &demands);
        const kk_scene_item *node = &scene->nodes.at[point];
        if (trouble) KK_PUSH(pool, flow->troubled, point);
        if (trouble && !node->trouble && flow->newly_troubled < 0) flow->newly_troubled = point;
        if (trouble != node->trouble) kk_scene_place(scene, point, node->at, trouble);
        kk_work(pool->ctx, 50 + 20 * (int64_t)demands.loci.count);
    }
}

/* Spares the walk when a change of constraints moves nothing. */
static bool all_in_place(kk_scene *scene, kk_int_list points, kk_demands *demands) {
    for (int i = 0; i < points.count; i++) {
        kk_scene_item *node = &scene->nodes.at[points.at[i]];
        node->dragged = false;
        kk_destination to = kk_scene_destination(scene, points.at[i], demands);
        if (to.trouble || node->trouble || !kk_same_place(to.at, node->at)) return false;
    }
    return true;
}

kk_flow kk_scene_flow(kk_pool *pool, kk_scene *scene, kk_int_list points, kk_flow_cause cause) {
    kk_flow flow = {.newly_troubled = -1};
    kk_demands demands = {.pool = pool};
    kk_int_list doubtful = {0};
    kk_progress(pool->ctx, "solving followers", -1);
    if (cause == KK_FLOW_SETTLE && all_in_place(scene, points, &demands)) {
        flow.solved = points.count;
        return flow;
    }
    int reached = count_inputs(scene, points, cause == KK_FLOW_DRAG);

    for (int i = 0; i < scene->queue.count; i++) {
        int point = scene->queue.at[i];
        bool due = scene->nodes.at[point].stale && cause != KK_FLOW_LOAD;
        bool moved = due && solve(scene, point, &demands, &doubtful);
        if (due && cause == KK_FLOW_DRAG && !scene->nodes.at[point].dragged)
            flow.stride = kk_max(flow.stride, kk_scene_stride(scene, point, &demands));
        if (due) flow.effort += effort_of(demands.loci);
        flow.solved += due;
        flow.moved += moved;
        KK_EACH_LINK (scene, point, KK_LIST_FOLLOWERS, link) {
            kk_scene_item *follower = kk_scene_linked(scene, link);
            follower->stale |= moved;
            if (--follower->waiting == 0)
                scene->queue.at[scene->queue.count++] = scene->links.at[link].value;
        }
    }
    flow.cyclic = scene->queue.count < reached;
    judge(pool, scene, cause == KK_FLOW_LOAD ? points : doubtful, &flow);
    return flow;
}

void kk_scene_constraints_of(kk_pool *pool, const kk_scene *scene, int driver, kk_int_list *found) {
    if (scene->nodes.at[driver].kind == KK_NODE_CONSTRAINT) KK_PUSH(pool, *found, driver);
    KK_EACH_LINK (scene, driver, KK_LIST_DRIVERS, link) {
        KK_PUSH(pool, *found, scene->links.at[link].value);
        kk_work(pool->ctx, 5);
    }
}

void kk_scene_constraints_at(kk_pool *pool, const kk_scene *scene, int point, kk_int_list *found) {
    KK_EACH_LINK (scene, point, KK_LIST_DRIVERS, link)
        kk_scene_constraints_of(pool, scene, scene->links.at[link].value, found);
}

int kk_scene_trouble_of(const kk_scene *scene, int constraint) {
    const kk_scene_constraint *relation = &scene->nodes.at[constraint].constraint;
    const kk_scene_item *source = &scene->nodes.at[relation->source];
    kk_vec3 axis;
    if (source->kind != KK_NODE_POINT && !kk_scene_axis(scene, source, &axis))
        return KK_SOURCE_DEGENERATE;
    int followers[3], count = kk_scene_followers_in(scene, relation->target, followers),
                      trouble = 0;
    for (int i = 0; i < count; i++) trouble |= scene->nodes.at[followers[i]].trouble;
    return trouble & KK_LOCI_APART;
}
