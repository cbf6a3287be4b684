/* A set of parts settles something if, in a random motion that keeps its loops closed, two frames
 * turn together or a slider stands still. The points are placed at random for this test, so that
 * no accident of the assembled pose can mislead it. Parts and gear pairs are left out for as long
 * as it holds. */
#include "linkage/isolate.h"

#include "base/sort.h"
#include "linkage/gears.h"
#include "linkage/loop.h"

#include <string.h>

#define TOLERANCE 1e-10

/* The passage of a loop through a part. */
typedef struct {
    int loop, from, to; /* the last two are members */
} passage;

/* The independent loops of some parts, and the unknowns on them. */
typedef struct {
    kk_parts *parts;
    kk_pool *pool;
    KK_LIST(passage) passages;
    KK_LIST(kk_gear) gears;
    int loop_count, unknowns;
    int base;           /* the frame that counts as still */
    int *turn, *travel; /* the unknown of each frame and of each part, or -1 */
} network;

/* A spanning forest. Its nodes are the parts and then the points; its edges are members. */
typedef struct {
    int *depth, *edge; /* for each node; the edge leads to its parent */
    kk_int_list queue;
} forest;

static int across(const kk_parts *parts, int node, int member) {
    const kk_part_member *edge = &parts->members.at[member];
    return node == edge->part ? parts->all.count + edge->point : edge->part;
}

static void grow_tree(network *n, forest *f, const bool *chosen, int root) {
    const kk_parts *parts = n->parts;
    int part_count = parts->all.count;
    f->depth[root] = 0;
    f->queue.count = 0;
    KK_PUSH(n->pool, f->queue, root);
    for (int head = 0; head < f->queue.count; head++) {
        int node = f->queue.at[head];
        const kk_int_list *edges =
            node < part_count ? &parts->all.at[node].members : &parts->at_point[node - part_count];
        for (int i = 0; i < edges->count; i++) {
            int next = across(parts, node, edges->at[i]);
            if (f->depth[next] >= 0 || (next < part_count && !chosen[next])) continue;
            f->depth[next] = f->depth[node] + 1;
            f->edge[next] = edges->at[i];
            KK_PUSH(n->pool, f->queue, next);
        }
    }
}

/* The loop that a member outside the forest closes: two climbs that meet. */
static void trace_loop(network *n, const forest *f, int member) {
    const kk_parts *parts = n->parts;
    int part = parts->members.at[member].part;
    int node[2] = {part, across(parts, part, member)}, came_by[2] = {member, member};
    while (node[0] != node[1]) {
        int end = f->depth[node[1]] > f->depth[node[0]], up = f->edge[node[end]];
        if (node[end] < parts->all.count)
            KK_PUSH(n->pool, n->passages,
                    (passage){n->loop_count, end ? up : came_by[0], end ? came_by[1] : up});
        came_by[end] = up;
        node[end] = across(parts, node[end], up);
    }
    if (node[0] < parts->all.count)
        KK_PUSH(n->pool, n->passages, (passage){n->loop_count, came_by[0], came_by[1]});
    n->loop_count++;
}

static int part_of(const network *n, const passage *p) { return n->parts->members.at[p->to].part; }

/* Each gear pair has three. */
static int geared_frame(const network *n, int i) {
    return kk_gear_frame(n->parts, &n->gears.at[i / 3], i % 3);
}

static void number_unknowns(network *n) {
    const kk_part *all = n->parts->all.at;
    n->turn = kk_ints(n->pool, n->parts->all.count, -1);
    n->travel = kk_ints(n->pool, n->parts->all.count, -1);
    n->base = n->parts->all.count;
    for (int i = 0; i < n->passages.count; i++) {
        int frame = all[part_of(n, &n->passages.at[i])].frame;
        if (frame < n->base) n->base = frame;
    }
    for (int i = 0; i < 3 * n->gears.count; i++) {
        if (geared_frame(n, i) < n->base) n->base = geared_frame(n, i);
    }
    for (int i = 0; i < 3 * n->gears.count; i++) {
        int frame = geared_frame(n, i);
        if (frame != n->base && n->turn[frame] < 0) n->turn[frame] = n->unknowns++;
    }
    for (int i = 0; i < n->passages.count; i++) {
        int part = part_of(n, &n->passages.at[i]), frame = all[part].frame;
        if (frame != n->base && n->turn[frame] < 0) n->turn[frame] = n->unknowns++;
        if (all[part].slider && n->travel[part] < 0) n->travel[part] = n->unknowns++;
    }
}

/* `chosen` has a flag for each part, and then one for each gear pair. */
static network network_of(kk_pool *pool, kk_parts *parts, const bool *chosen) {
    network n = {.parts = parts, .pool = pool};
    int nodes = parts->all.count + parts->plan->linkage->point_count;
    forest f = {.depth = kk_ints(pool, nodes, -1), .edge = kk_ints(pool, nodes, -1)};
    for (int part = 0; part < parts->all.count; part++) {
        if (!chosen[part]) continue;
        if (f.depth[part] < 0) grow_tree(&n, &f, chosen, part);
        const kk_int_list *members = &parts->all.at[part].members;
        for (int i = 0; i < members->count; i++) {
            int member = members->at[i];
            if (f.edge[part] != member && f.edge[across(parts, part, member)] != member)
                trace_loop(&n, &f, member);
        }
    }
    for (int i = 0; i < parts->plan->linkage->gear_count; i++) {
        if (chosen[parts->all.count + i]) KK_PUSH(pool, n.gears, parts->plan->linkage->gears[i]);
    }
    kk_work(pool->ctx, 8 * ((int64_t)nodes + n.passages.count));
    number_unknowns(&n);
    return n;
}

/* 1 where the passage runs with a slider's travel, -1 against it. */
static double sense_of(const network *n, const passage *p) {
    return p->to == n->parts->all.at[part_of(n, p)].members.at[1] ? 1 : -1;
}

/* The reduced Jacobian of the loops, with the points at `pose`. */
static kk_elimination jacobian(const network *n, const kk_vec2 *pose, int *rank) {
    const kk_part_member *members = n->parts->members.at;
    kk_elimination echelon =
        kk_elimination_new(n->pool, 2 * n->loop_count + n->gears.count, n->unknowns);
    for (int i = 0; i < n->passages.count; i++) {
        const passage *p = &n->passages.at[i];
        int part = part_of(n, p), turn = n->turn[n->parts->all.at[part].frame];
        double *x = kk_row(echelon.system, 2 * p->loop), *y = x + echelon.system.columns;
        kk_vec2 vector = kk_sub2(pose[members[p->to].point], pose[members[p->from].point]);
        if (turn >= 0) {
            x[turn] -= vector.y;
            y[turn] += vector.x;
        }
        if (n->travel[part] < 0) continue;
        kk_vec2 line = kk_scale2(kk_value2(kk_parts_slide(n->parts, part).line), sense_of(n, p));
        x[n->travel[part]] = line.x;
        y[n->travel[part]] = line.y;
    }
    for (int i = 0; i < 3 * n->gears.count; i++) {
        int turn = n->turn[geared_frame(n, i)];
        double *row = kk_row(echelon.system, 2 * n->loop_count + i / 3);
        if (turn >= 0) row[turn] += kk_gear_weight(&n->gears.at[i / 3], i % 3);
    }
    *rank = kk_elimination_reduce(n->pool->ctx, &echelon, TOLERANCE);
    return echelon;
}

static bool settles_something(kk_parts *parts, const bool *chosen, const kk_vec2 *scattered) {
    kk_pool *scratch = kk_scratch(parts->pool->ctx);
    network n = network_of(scratch, parts, chosen);
    int rank = 0;
    kk_elimination echelon = jacobian(&n, scattered, &rank);
    double *rates = KK_NEW(scratch, double, n.unknowns + 1); /* the last is that of the base */
    kk_random random = {1};
    kk_elimination_null_vector(&echelon, &random, rates);
    /* Parallel slides may move together and settle nothing, so tell their rates apart. */
    for (int part = 0; part < parts->all.count; part++) {
        int travel = n.travel[part];
        if (travel >= 0 && fabs(rates[travel]) > TOLERANCE) rates[travel] = 2 + travel;
    }
    kk_sort_reals(rates, n.unknowns + 1);
    bool tied = false;
    for (int i = 0; i < n.unknowns; i++) tied |= rates[i + 1] - rates[i] <= TOLERANCE;
    kk_pool_free(scratch);
    return tied;
}

/* Leaves out long runs of parts first, then ever shorter ones. NULL if nothing is settled. */
static bool *least_set(kk_pool *pool, kk_parts *parts) {
    int count = parts->all.count + parts->plan->linkage->gear_count;
    int point_count = parts->plan->linkage->point_count;
    kk_random random = {2};
    kk_vec2 *scattered = KK_NEW(pool, kk_vec2, point_count);
    for (int i = 0; i < point_count; i++) {
        scattered[i].x = kk_random_real(&random);
        scattered[i].y = kk_random_real(&random);
    }
    bool *chosen = KK_NEW(pool, bool, count), *fewer = KK_NEW(pool, bool, count);
    for (int i = 0; i < count; i++)
        chosen[i] = i >= parts->all.count || parts->all.at[i].members.count > 0;
    if (!settles_something(parts, chosen, scattered)) return NULL;
    for (int run = count; run > 1;) {
        run = (run + 1) / 2;
        for (int end = count; end > 0; end -= run) {
            memcpy(fewer, chosen, (size_t)count * sizeof *fewer);
            for (int i = end > run ? end - run : 0; i < end; i++) fewer[i] = false;
            if (memcmp(fewer, chosen, (size_t)count * sizeof *fewer) != 0 &&
                settles_something(parts, fewer, scattered))
                memcpy(chosen, fewer, (size_t)count * sizeof *fewer);
        }
    }
    return chosen;
}

static void add_term(kk_program *program, kk_assur_group *group, kk_assur_term term,
                     kk_symbol2 vector) {
    term.x = kk_emit_register(program, vector.x);
    term.y = kk_emit_register(program, vector.y);
    KK_PUSH(program->pool, group->terms, term);
}

static void add_meshes(const network *n, kk_assur_group *group, const int *row_of) {
    kk_program *program = n->parts->program;
    for (int i = 0; i < 3 * n->gears.count; i++) {
        const kk_gear *gear = &n->gears.at[i / 3];
        if (row_of[i / 3] < 0) continue;
        int angle = kk_emit_register(program, kk_gears_link_angle(n->parts, gear->links[i % 3]));
        KK_PUSH(program->pool, group->meshes,
                (kk_assur_mesh){angle, n->turn[geared_frame(n, i)], row_of[i / 3],
                                kk_gear_weight(gear, i % 3)});
    }
}

/* Keeps the equations that have a pivot in the assembled pose. */
static kk_assur_group compile_group(const network *n, const kk_elimination *assembled) {
    kk_parts *parts = n->parts;
    kk_program *program = parts->program;
    kk_assur_group group = {.unknowns = n->unknowns};
    int *row_of = kk_ints(n->pool, assembled->system.rows, -1), rows = 0;
    double log_size = 0, least = INFINITY, greatest = 0;
    for (int i = 0; i < assembled->system.rows; i++) {
        if (assembled->pivot[i] < 0) continue;
        row_of[i] = rows++;
        double pivot = fabs(kk_row(assembled->system, i)[assembled->pivot[i]]);
        log_size += log(pivot);
        least = kk_min(least, pivot);
        greatest = kk_max(greatest, pivot);
    }
    group.margin = least / greatest;
    group.gain = exp(-log_size / n->unknowns);
    for (int i = 0; i < n->passages.count; i++) {
        const passage *p = &n->passages.at[i];
        int index = part_of(n, p);
        const kk_part *part = &parts->all.at[index];
        kk_assur_term term = {.turn = n->turn[part->frame],
                              .travel = -1,
                              .rows = {row_of[2 * p->loop], row_of[2 * p->loop + 1]}};
        kk_symbol2 local =
            kk_emit_sub2(program, parts->members.at[p->to].local, parts->members.at[p->from].local);
        add_term(program, &group, term, kk_emit_turned(program, local, part->turn));
        if (!part->slider) continue;
        term.travel = n->travel[index];
        add_term(program, &group, term,
                 kk_emit_scale2(program, kk_parts_line(parts, index), kk_known(sense_of(n, p))));
    }
    add_meshes(n, &group, row_of + 2 * n->loop_count);
    group.first_variable = parts->plan->variables.count;
    return group;
}

static void add_group(const network *n, kk_assur_group group) {
    kk_parts *parts = n->parts;
    kk_linkage_plan *plan = parts->plan;
    kk_plan_step step = {.grounded = n->base == KK_GROUND, .joint = -1};
    for (int i = 0; i < n->passages.count; i++)
        kk_part_loop_describe(parts, &step, n->passages.at[i].from, n->passages.at[i].to, 0, 0);
    for (int i = 0; i < n->gears.count; i++) {
        const int *centres = n->gears.at[i].centres;
        KK_PUSH(plan->program.pool, step.legs,
                (kk_dyad_leg){KK_LEG_RIGID, centres[0], centres[1], -1, 0, NULL});
    }
    kk_symbol determinant = kk_emit(parts->program, KK_OP_GROUP, plan->groups.count, NULL);
    kk_parts_add_variable(parts, determinant, true, kk_known(1), 1 / group.margin);
    kk_symbol *unknowns = KK_NEW(n->pool, kk_symbol, n->unknowns);
    for (int i = 0; i < n->unknowns; i++) {
        unknowns[i] = kk_emit(parts->program, KK_OP_UNKNOWN, 0, &determinant);
        kk_parts_add_variable(parts, unknowns[i], false, kk_known(0), 1);
    }
    for (int i = 0; i < parts->all.count; i++) {
        if (n->turn[i] >= 0)
            kk_parts_join(parts, i, n->base,
                          kk_emit_direction(parts->program, unknowns[n->turn[i]]));
        if (n->travel[i] < 0) continue;
        plan->variables.at[group.first_variable + 1 + n->travel[i]].assembled =
            kk_parts_slide(parts, i).travel;
        kk_parts_set_travel(parts, i, unknowns[n->travel[i]]);
    }
    KK_PUSH(plan->program.pool, plan->groups, group);
    KK_PUSH(plan->program.pool, plan->steps, step);
}

bool kk_parts_solve_group(kk_parts *parts) {
    kk_pool *scratch = kk_scratch(parts->pool->ctx);
    const bool *chosen = least_set(scratch, parts);
    bool regular = false;
    if (chosen) {
        network n = network_of(scratch, parts, chosen);
        int rank = 0;
        kk_elimination assembled = jacobian(&n, parts->plan->linkage->points, &rank);
        regular = rank == n.unknowns;
        if (regular) add_group(&n, compile_group(&n, &assembled));
    }
    kk_pool_free(scratch);
    return regular;
}
