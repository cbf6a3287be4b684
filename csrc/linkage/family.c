/* The plan is made with the coordinates left as symbols. Each register gets a row. What depends on
 * no input runs once for the members, and the rest once for each pose. A group runs Newton's method
 * in each lane, from that lane's last solution, and a step that it finds too long is halved. */
#include "linkage/family.h"

#include "linkage/mobility.h"

#include <string.h>

/* The plan is made for a pose this far from the given one, so that it relies on nothing special. */
#define SHAKE 1e-3
/* A group that turns further in one step, in radians, may have jumped to another assembly. */
#define LEAP 0.25
#define HALVINGS 6 /* of a step, after which a leap is taken for a lock */

typedef KK_LIST(kk_row_op) code;

struct kk_family_engine {
    kk_context *ctx;
    const kk_linkage_plan *plan;
    kk_lane_row *rows;
    int row_count, members;
    int zero, one, least, misses;
    int first_variable; /* rows: a height's sign in the assembled pose */
    const int *traced;  /* the rows of the first traced point */
    code steady, moving;
    kk_int_list attended; /* the moving operations that need more than their rows */
    double *inputs, *from;
    kk_assur_solver **solvers;
    kk_jet *registers; /* of one lane, for its groups */
    double *guess;
    kk_lane_row *saved; /* each variable before a step, and then `least` */
    bool leapt;         /* in some lane, in the last step */
};

static bool *needed_ops(kk_pool *pool, const kk_linkage_plan *plan, const int *traced, int count) {
    const kk_op *ops = plan->program.ops.at;
    bool *needed = KK_NEW(pool, bool, plan->program.ops.count);
    for (int i = 0; i < 2 * count; i++) needed[plan->positions[traced[i / 2]][i % 2]] = true;
    for (int i = 0; i < plan->variables.count; i++) {
        const kk_branch_variable *variable = &plan->variables.at[i];
        needed[variable->op] = true;
        if (variable->assembled.op >= 0) needed[variable->assembled.op] = true;
    }
    for (int i = 0; i < plan->steps.count; i++) {
        const kk_plan_step *step = &plan->steps.at[i];
        if (step->joint >= 0)
            needed[step->sine] = needed[step->cosine] = needed[step->opening] = true;
    }
    for (int i = plan->program.ops.count - 1; i >= 0; i--) {
        needed[i] |= plan->groups.count > 0; /* a group's terms are no operands */
        for (int k = 0; needed[i] && k < 4 && ops[i].operands[k] >= 0; k++)
            needed[ops[i].operands[k]] = true;
    }
    return needed;
}

static int add_op(kk_pool *pool, kk_family_engine *e, kk_opcode opcode, int a, int b, int c,
                  int d) {
    KK_PUSH(pool, e->moving, (kk_row_op){opcode, -1, e->row_count, {a, b, c, d}, 1, 0});
    return e->row_count++;
}

static bool is_by_lane(const kk_row_op *op) {
    bool of_unknown = (op->code == KK_OP_COS || op->code == KK_OP_SIN) && op->index < 0;
    return op->code == KK_OP_GROUP || op->code == KK_OP_ANGLE || of_unknown;
}

static void translate(kk_pool *pool, kk_family_engine *e, int i) {
    const kk_op *ops = e->plan->program.ops.at, *op = &ops[i];
    kk_row_op next = {op->code, op->index, i, {e->zero, e->zero, e->zero, e->zero}, 1, 0};
    for (int k = 0; k < 4 && op->operands[k] >= 0; k++) next.in[k] = op->operands[k];
    if (op->code == KK_OP_CONSTANT || op->code == KK_OP_COORDINATE || op->code == KK_OP_UNKNOWN)
        return;
    if (op->code == KK_OP_COS || op->code == KK_OP_SIN) {
        bool of_input = ops[next.in[0]].code == KK_OP_INPUT;
        next.index = of_input ? ops[next.in[0]].index : -1;
        if (of_input) next.in[0] = e->one;
    } else if (op->code == KK_OP_ROOT && op->index >= 0) {
        next.in[0] = add_op(pool, e, KK_OP_ROOT, next.in[0], e->zero, e->zero, e->zero);
        next.in[1] = e->first_variable + op->index;
        next.code = KK_OP_MUL;
    }
    if (is_by_lane(&next) || op->code == KK_OP_INPUT || op->code == KK_OP_COS ||
        op->code == KK_OP_SIN)
        KK_PUSH(pool, e->attended, e->moving.count);
    code *list = op->steady ? &e->steady : &e->moving;
    KK_PUSH(pool, *list, next);
}

/* Returns the row of a step's opening. Two slides have no root, but a sine that changes sign. */
static int add_opening(kk_pool *pool, kk_family_engine *e, const kk_plan_step *step) {
    if (step->pattern != KK_PATTERN_SIZES) return step->opening;
    int zero = e->zero, square = add_op(pool, e, KK_OP_MUL, step->sine, step->sine, zero, zero);
    for (int i = 0; i < e->plan->variables.count; i++) {
        if (e->plan->variables.at[i].op != step->sine) continue;
        int size = add_op(pool, e, KK_OP_ROOT, square, zero, zero, zero);
        size = add_op(pool, e, KK_OP_MUL, size, e->first_variable + i, zero, zero);
        return add_op(pool, e, KK_OP_MUL, size, step->sine, zero, zero);
    }
    return square;
}

static const kk_linkage_plan *general_plan(kk_pool *pool, const kk_linkage *linkage) {
    kk_linkage *shaken = KK_COPY(pool, kk_linkage, linkage, 1);
    shaken->points = KK_COPY(pool, kk_vec2, linkage->points, linkage->point_count);
    kk_random random = {1};
    for (int i = 0; i < linkage->point_count; i++) {
        shaken->points[i].x += SHAKE * kk_random_real(&random);
        shaken->points[i].y += SHAKE * kk_random_real(&random);
    }
    const kk_linkage_plan *plan = kk_linkage_count(linkage) == linkage->driver_count
                                      ? kk_linkage_plan_new(pool, shaken, true)
                                      : NULL;
    if (!plan || kk_plan_has_follower(plan))
        kk_fail(pool->ctx, "redundant",
                "the linkage has redundant constraints, so it would not move with other lengths");
    return plan;
}

static void bind_rows(kk_pool *pool, kk_family *family, const int *traced, int count) {
    kk_family_engine *e = family->engine;
    const kk_linkage *linkage = family->linkage;
    kk_row_fill(e->rows[e->one], 1);
    family->least = e->rows[e->least];
    family->misses = e->rows[e->misses];
    e->traced = e->plan->positions[traced[0]];
    family->design = kk_alloc(pool, (size_t)linkage->point_count, sizeof *family->design);
    for (int i = 0; i < e->plan->program.ops.count; i++) {
        const kk_op *op = &e->plan->program.ops.at[i];
        if (op->code == KK_OP_CONSTANT) kk_row_fill(e->rows[i], op->constant);
        if (op->code != KK_OP_COORDINATE) continue;
        kk_vec2 point = linkage->points[op->index / 2];
        kk_row_fill(e->rows[i], op->index % 2 ? point.y : point.x);
        family->design[op->index / 2][op->index % 2] = e->rows[i];
    }
    family->position = kk_alloc(pool, (size_t)count, sizeof *family->position);
    for (int i = 0; i < 2 * count; i++)
        family->position[i / 2][i % 2] = e->rows[e->plan->positions[traced[i / 2]][i % 2]];
}

kk_family *kk_family_new(kk_pool *pool, const kk_linkage *linkage, const int *traced, int count) {
    const kk_linkage_plan *plan = general_plan(pool, linkage);
    int op_count = plan->program.ops.count;
    kk_family_engine *e = KK_NEW(pool, kk_family_engine, 1);
    *e = (kk_family_engine){.ctx = pool->ctx,
                            .plan = plan,
                            .zero = op_count,
                            .one = op_count + 1,
                            .least = op_count + 2,
                            .misses = op_count + 3,
                            .first_variable = op_count + 4,
                            .row_count = op_count + 4 + plan->variables.count,
                            .inputs = KK_NEW(pool, double, linkage->driver_count),
                            .from = KK_NEW(pool, double, linkage->driver_count),
                            .solvers = KK_NEW(pool, kk_assur_solver *, plan->groups.count),
                            .registers = KK_NEW(pool, kk_jet, op_count),
                            .guess = KK_NEW(pool, double, plan->variables.count),
                            .saved = kk_rows_new(pool, plan->variables.count + 1)};
    for (int i = 0; i < plan->groups.count; i++)
        e->solvers[i] = kk_assur_solver_new(pool, &plan->groups.at[i]);
    const bool *needed = needed_ops(pool, plan, traced, count);
    for (int i = 0; i < op_count; i++) {
        if (needed[i]) translate(pool, e, i);
    }
    int *openings = KK_NEW(pool, int, plan->steps.count);
    for (int i = 0; i < plan->steps.count; i++) {
        if (plan->steps.at[i].joint < 0) continue;
        openings[i] = add_opening(pool, e, &plan->steps.at[i]);
        KK_PUSH(pool, e->moving,
                (kk_row_op){.code = KK_OP_LEAST, .out = e->least, .in = {openings[i]}});
    }
    e->rows = kk_rows_new(pool, e->row_count);

    kk_family *family = KK_NEW(pool, kk_family, 1);
    *family = (kk_family){.linkage = linkage,
                          .has_groups = plan->groups.count > 0,
                          .level = KK_VECTORS_AVX512,
                          .engine = e};
    bind_rows(pool, family, traced, count);
    for (int i = 0; i < plan->steps.count; i++) {
        if (plan->steps.at[i].joint < 0) continue;
        KK_PUSH(pool, family->joints,
                (kk_family_joint){e->rows[openings[i]], e->rows[plan->steps.at[i].cosine]});
    }
    family->triangles = family->joints.count;
    for (int i = 0; i < plan->groups.count; i++) {
        int op = plan->variables.at[plan->groups.at[i].first_variable].op;
        KK_PUSH(pool, family->joints, (kk_family_joint){e->rows[op], e->rows[e->one]});
    }
    return family;
}

/* The determinant's first sign is kept in the row of its variable; another means a lock. */
static void solve_group(kk_family_engine *e, const kk_row_op *op, int lane) {
    const kk_assur_group *group = &e->plan->groups.at[op->index];
    double *sign = &e->rows[e->first_variable + group->first_variable][lane];
    for (int i = 0; i < group->terms.count; i++) {
        const kk_assur_term *term = &group->terms.at[i];
        e->registers[term->x].value = e->rows[term->x][lane];
        e->registers[term->y].value = e->rows[term->y][lane];
    }
    for (int i = 0; i < group->meshes.count; i++)
        e->registers[group->meshes.at[i].angle].value = e->rows[group->meshes.at[i].angle][lane];
    for (int i = 0; i < group->unknowns; i++) e->guess[i] = e->rows[op->out + 1 + i][lane];
    kk_assur_solver *solver = e->solvers[op->index];
    bool solved = kk_assur_solve(solver, e->registers, e->guess, false, e->registers + op->out);
    double determinant = solved ? kk_assur_sine(solver) : 0;
    e->rows[op->out][lane] = determinant * determinant;
    if (*sign == 0) *sign = determinant;
    bool leapt = !(*sign * determinant > 0);
    for (int i = 0; i < group->unknowns; i++) {
        double value = e->registers[op->out + 1 + i].value;
        leapt |= group->terms.count > 0 && fabs(value - e->guess[i]) > LEAP;
        e->rows[op->out + 1 + i][lane] = value;
    }
    if (leapt) e->rows[e->least][lane] = -1;
    e->leapt |= leapt;
}

static void run_by_lane(kk_family_engine *e, const kk_row_op *op) {
    const double *a = e->rows[op->in[0]], *b = e->rows[op->in[1]];
    double *out = e->rows[op->out];
    for (int lane = 0; lane < e->members; lane++) {
        if (e->rows[e->least][lane] < 0 && op->code == KK_OP_GROUP) continue;
        if (op->code == KK_OP_GROUP) {
            solve_group(e, op, lane);
        } else if (op->code == KK_OP_ANGLE) {
            out[lane] =
                kk_jet_angle(kk_jet_constant(a[lane]), kk_jet_constant(b[lane]), out[lane]).value;
        } else {
            out[lane] = op->code == KK_OP_COS ? cos(a[lane]) : sin(a[lane]);
        }
    }
}

static void run_pose(kk_family *family) {
    kk_family_engine *e = family->engine;
    kk_work(e->ctx, KK_LANES / 8 * ((int64_t)e->moving.count + 1));
    int first = 0;
    for (int k = 0; k < e->attended.count; k++) {
        int i = e->attended.at[k];
        kk_row_op *op = &e->moving.at[i];
        if (is_by_lane(op)) {
            kk_rows_run(e->rows, e->moving.at + first, i - first, family->level);
            run_by_lane(e, op);
            first = i + 1;
        } else if (op->code == KK_OP_INPUT) {
            op->p = e->inputs[op->index];
        } else {
            op->p = op->code == KK_OP_COS ? cos(e->inputs[op->index]) : sin(e->inputs[op->index]);
        }
    }
    kk_rows_run(e->rows, e->moving.at + first, e->moving.count - first, family->level);
}

void kk_family_assemble(kk_family *family, int members) {
    kk_family_engine *e = family->engine;
    e->members = members;
    kk_rows_run(e->rows, e->steady.at, e->steady.count, family->level);
    for (int i = 0; i < e->plan->variables.count; i++) {
        const kk_branch_variable *variable = &e->plan->variables.at[i];
        const double *assembled =
            e->rows[variable->assembled.op < 0 ? e->zero : variable->assembled.op];
        bool is_group = e->plan->program.ops.at[variable->op].code == KK_OP_GROUP;
        double *row = e->rows[variable->is_height ? e->first_variable + i : variable->op];
        for (int lane = 0; lane < KK_LANES; lane++)
            row[lane] =
                variable->is_height && !is_group ? copysign(1, assembled[lane]) : assembled[lane];
    }
    kk_row_fill(family->least, 1);
    kk_row_fill(family->misses, 0);
    for (int i = 0; i < family->linkage->driver_count; i++) e->inputs[i] = 0;
    run_pose(family);
}

static void save_or_restore(kk_family_engine *e, bool save) {
    for (int i = 0; i <= e->plan->variables.count; i++) {
        double *row =
            e->rows[i < e->plan->variables.count ? e->plan->variables.at[i].op : e->least];
        memcpy(save ? e->saved[i] : row, save ? row : e->saved[i], sizeof *e->saved);
    }
}

/* Goes from one part of the way to the goal to another. */
static void take_step(kk_family *family, const double *goal, double from, double to, int halvings) {
    kk_family_engine *e = family->engine;
    for (int i = 0; i < family->linkage->driver_count; i++)
        e->inputs[i] = goal[i] + (1 - to) * (e->from[i] - goal[i]);
    if (family->has_groups) save_or_restore(e, true);
    e->leapt = false;
    run_pose(family);
    if (!e->leapt || halvings == 0) return;
    save_or_restore(e, false);
    take_step(family, goal, from, (from + to) / 2, halvings - 1);
    take_step(family, goal, (from + to) / 2, to, halvings - 1);
}

static void go(kk_family *family, const double *goal, bool in_steps) {
    kk_family_engine *e = family->engine;
    double way = 0;
    for (int i = 0; i < family->linkage->driver_count; i++) {
        e->from[i] = e->inputs[i];
        way = kk_max(way, fabs(goal[i] - e->from[i]));
    }
    if (!in_steps || way <= KK_FAMILY_STEP) {
        take_step(family, goal, 0, 1, HALVINGS);
        return;
    }
    kk_check_limit(e->ctx, KK_LIMIT_STEPS, way / KK_FAMILY_STEP, "steps");
    for (int step = 0, steps = (int)ceil(way / KK_FAMILY_STEP); step < steps; step++)
        take_step(family, goal, (double)step / steps, (step + 1.0) / steps, HALVINGS);
}

void kk_family_move(kk_family *family, const double *inputs) { go(family, inputs, true); }

void kk_family_jump(kk_family *family, const double *inputs) {
    go(family, inputs, family->has_groups);
}

void kk_family_add_miss(kk_family *family, kk_vec2 wanted) {
    kk_family_engine *e = family->engine;
    kk_row_op op = {KK_OP_MISS, 0, e->misses, {e->traced[0], e->traced[1]}, wanted.x, wanted.y};
    kk_rows_run(e->rows, &op, 1, family->level);
}
