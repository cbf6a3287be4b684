/* The dimension of an assembly's finite motion. Blocks move independently. In each, the unknowns
 * are the joints' own coordinates. A product of exponentials places the bodies along a spanning
 * tree, and every other joint gives six closure equations. */
#include "assembly/blocks.h"
#include "assembly/eliminate.h"
#include "linkage/closure.h"

/* Of a trial motion, in radians and in the block's radius. The gap of a shaky block is about its
 * square, which must stand out from a raised tolerance. */
#define REACH 0.05

typedef struct {
    kk_assembly part;
    int *first;          /* coordinate of each mate, and one more */
    kk_twist *twists;    /* of each coordinate, in the block's frame */
    kk_twist *moved;     /* the same at the present pose */
    int *order, *branch; /* the bodies, root first; each one's mate towards the root */
    kk_body_placement *bodies;
} loops;

static const kk_body_placement UNMOVED = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}, {{0, 0, 0}}};

/* Where the mate puts its second body, if its first is at `start`. Sets its moved twists. */
static kk_body_placement cross_mate(loops *l, int mate, const double *x, kk_body_placement start) {
    for (int i = l->first[mate]; i < l->first[mate + 1]; i++) {
        kk_twist twist = l->twists[i];
        l->moved[i] = kk_placement_adjoint(&start, twist);
        kk_body_placement step =
            kk_twist_exp(kk_twist_of(kk_scale3(twist.turn, x[i]), kk_scale3(twist.slide, x[i])));
        start = kk_placement_compose(&start, &step);
    }
    return start;
}

static void place_bodies(loops *l, const double *x) {
    l->bodies[0] = UNMOVED;
    for (int i = 1; i < l->part.body_count; i++) {
        int body = l->order[i], mate = l->branch[body];
        const int *ends = l->part.mates.at[mate].ends;
        if (body == ends[0]) {
            kk_body_placement across = cross_mate(l, mate, x, UNMOVED);
            kk_body_placement back = kk_placement_inverse(&across);
            l->bodies[body] = kk_placement_compose(&l->bodies[ends[1]], &back);
        }
        l->bodies[ends[1]] = cross_mate(l, mate, x, l->bodies[ends[0]]);
    }
}

static void add_mate(const loops *l, kk_matrix system, int row, int mate, double sign) {
    for (int i = l->first[mate]; i < l->first[mate + 1]; i++) {
        for (int k = 0; k < 6; k++) kk_row(system, row + k)[i] += sign * l->moved[i].at[k];
    }
}

static void add_body(const loops *l, kk_matrix system, int row, int body, double sign) {
    while (body != 0) {
        const int *ends = l->part.mates.at[l->branch[body]].ends;
        add_mate(l, system, row, l->branch[body], body == ends[1] ? sign : -sign);
        body = ends[body == ends[0]];
    }
}

static void write_loops(void *model, const double *x, kk_matrix system) {
    loops *l = model;
    place_bodies(l, x);
    for (int mate = 0, row = 0; mate < l->part.mates.count; mate++) {
        const int *ends = l->part.mates.at[mate].ends;
        if (l->branch[ends[0]] == mate || l->branch[ends[1]] == mate) continue;
        kk_body_placement reached = cross_mate(l, mate, x, l->bodies[ends[0]]);
        kk_body_placement back = kk_placement_inverse(&l->bodies[ends[1]]);
        kk_body_placement miss = kk_placement_compose(&reached, &back);
        kk_twist gap = kk_placement_log(&miss);
        add_body(l, system, row, ends[0], 1);
        add_body(l, system, row, ends[1], -1);
        add_mate(l, system, row, mate, 1);
        for (int k = 0; k < 6; k++) kk_row(system, row++)[system.columns - 1] = -gap.at[k];
    }
}

static void grow_tree(kk_pool *pool, loops *l) {
    l->order = KK_NEW(pool, int, l->part.body_count);
    l->branch = kk_ints(pool, l->part.body_count, -1);
    for (int head = 0, count = 1; head < count; head++) {
        for (int i = 0; i < 2 * l->part.mates.count; i++) {
            const int *ends = l->part.mates.at[i / 2].ends;
            int other = ends[!(i % 2)];
            if (ends[i % 2] != l->order[head] || other == 0 || l->branch[other] >= 0) continue;
            l->branch[other] = i / 2;
            l->order[count++] = other;
        }
        kk_work(pool->ctx, l->part.mates.count);
    }
}

/* Any basis of a subgroup will do near this pose; a universal joint needs its own two axes. */
static void list_twists(kk_pool *pool, loops *l, int count) {
    kk_extent frame = {0};
    for (int i = 0; i < l->part.mates.count; i++)
        frame = kk_extent_join(frame, l->part.mates.at[i].joint.extent);
    frame = kk_extent_frame(frame, l->part.tolerance);
    l->first = KK_NEW(pool, int, l->part.mates.count + 1);
    l->twists = KK_NEW(pool, kk_twist, count);
    l->moved = KK_NEW(pool, kk_twist, count);
    for (int i = 0; i < l->part.mates.count; i++) {
        const kk_joint *joint = &l->part.mates.at[i].joint;
        kk_subspace space = kk_joint_space(joint, frame);
        for (int k = 0; joint->kind == KK_JOINT_UNIVERSAL && k < 2; k++) {
            kk_joint hinge = kk_joint_new(KK_JOINT_REVOLUTE, k ? joint->cross_axis : joint->axis,
                                          joint->point, 0);
            space.basis[k] = kk_joint_space(&hinge, frame).basis[0];
        }
        for (int k = 0; k < joint->dof; k++) l->twists[l->first[i] + k] = space.basis[k];
        l->first[i + 1] = l->first[i] + joint->dof;
    }
}

static int block_dimension(kk_pool *pool, kk_assembly part) {
    kk_loop_closure closure = {.equations = 6 * (part.mates.count - part.body_count + 1),
                               .write = write_loops,
                               .noise = part.tolerance};
    for (int i = 0; i < part.mates.count; i++) closure.unknowns += part.mates.at[i].joint.dof;
    if (closure.equations == 0) return closure.unknowns;
    int redundant = kk_eliminate_redundancy(pool->ctx, &part, NULL);
    int nullity = closure.unknowns - closure.equations + redundant;
    if (redundant == 0 || nullity == 0) return nullity;

    loops l = {.part = part, .bodies = KK_NEW(pool, kk_body_placement, part.body_count)};
    grow_tree(pool, &l);
    list_twists(pool, &l, closure.unknowns);
    double *reach = KK_NEW(pool, double, closure.unknowns);
    for (int i = 0; i < closure.unknowns; i++) reach[i] = REACH;
    closure.model = &l;
    closure.reach = reach;
    return kk_closure_dimension(pool->ctx, &closure, 0, KK_NEW(pool, double, closure.unknowns));
}

int kk_assembly_finite_mobility(kk_context *ctx, const kk_assembly *assembly) {
    kk_pool *pool = kk_scratch(ctx);
    kk_int_list ends = {0};
    for (int i = 0; i < assembly->mates.count; i++) {
        const kk_mate *mate = &assembly->mates.at[i];
        bool universal = mate->joint.kind == KK_JOINT_UNIVERSAL && !mate->joint.singular;
        if (mate->joint.validity != KK_HOLDS_ALWAYS && !universal)
            kk_fail(ctx, "instantaneous",
                    "joint %d is known only at this pose: give the joints that it stands for",
                    i + 1);
        KK_PUSH(pool, ends, mate->ends[0]);
        KK_PUSH(pool, ends, mate->ends[1]);
    }
    kk_blocks blocks = kk_blocks_of(pool, assembly->body_count, ends, 0);
    int dimension = 0;
    for (int body = 1; body < assembly->body_count; body++)
        dimension += 6 * (blocks.block[body] < 0);
    for (int block = 0; block < blocks.count; block++) {
        kk_progress(ctx, "trying motions", (double)block / blocks.count);
        kk_pool *scratch = kk_scratch(ctx);
        kk_assembly part = {.tolerance = assembly->tolerance};
        kk_int_list mates = kk_block_edges(&blocks, block), bodies = {0};
        kk_map numbers = {0};
        for (int i = 0; i < mates.count; i++)
            kk_assembly_adopt(scratch, &part, assembly->mates.at[mates.at[i]], &numbers, &bodies);
        dimension += block_dimension(scratch, part);
        kk_pool_free(scratch);
    }
    kk_pool_free(pool);
    return dimension;
}
