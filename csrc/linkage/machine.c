#include "linkage/machine.h"

kk_machine kk_machine_new(kk_pool *pool, const kk_linkage_plan *plan) {
    const kk_linkage *linkage = plan->linkage;
    kk_machine machine = {.ctx = pool->ctx, .plan = plan, .with_rates = true};
    machine.inputs = KK_NEW(pool, kk_jet, linkage->driver_count);
    machine.guess = KK_NEW(pool, double, plan->variables.count);
    machine.registers = KK_NEW(pool, kk_jet, plan->program.ops.count);
    machine.spare = KK_NEW(pool, kk_jet, plan->program.ops.count);
    machine.solvers = KK_NEW(pool, kk_assur_solver *, plan->groups.count);
    for (int i = 0; i < plan->groups.count; i++)
        machine.solvers[i] = kk_assur_solver_new(pool, &plan->groups.at[i]);
    machine.pose = KK_NEW(pool, kk_vec2, linkage->point_count);
    machine.values = KK_NEW(pool, double, linkage->driver_count);
    return machine;
}

static inline kk_jet compute(const kk_machine *machine, const kk_op *op) {
    const kk_jet *r = machine->registers;
    const int *in = op->operands;
    switch (op->code) {
    case KK_OP_INPUT:
        return machine->inputs[op->index];
    case KK_OP_COS:
        return kk_jet_cos(r[in[0]]);
    case KK_OP_SIN:
        return kk_jet_sin(r[in[0]]);
    case KK_OP_ADD:
        return kk_jet_add(r[in[0]], r[in[1]]);
    case KK_OP_SUB:
        return kk_jet_sub(r[in[0]], r[in[1]]);
    case KK_OP_MUL:
        return kk_jet_mul(r[in[0]], r[in[1]]);
    case KK_OP_DIV:
        return kk_jet_div(r[in[0]], r[in[1]]);
    case KK_OP_DOT:
        return kk_jet_add(kk_jet_mul(r[in[0]], r[in[1]]), kk_jet_mul(r[in[2]], r[in[3]]));
    case KK_OP_CROSS:
        return kk_jet_sub(kk_jet_mul(r[in[0]], r[in[1]]), kk_jet_mul(r[in[2]], r[in[3]]));
    case KK_OP_ROOT:
        return kk_jet_root(r[in[0]], machine->guess[op->index]);
    case KK_OP_ANGLE:
        return kk_jet_angle(r[in[0]], r[in[1]], machine->guess[op->index]);
    default:
        return kk_jet_constant(op->constant);
    }
}

bool kk_machine_run(kk_machine *machine) {
    const kk_linkage_plan *plan = machine->plan;
    kk_work(machine->ctx, 8 * (int64_t)plan->program.ops.count);
    for (int i = 0; i < plan->program.ops.count; i++) {
        const kk_op *op = &plan->program.ops.at[i];
        if (op->code != KK_OP_GROUP) {
            machine->registers[i] = compute(machine, op);
            continue;
        }
        const kk_assur_group *group = &plan->groups.at[op->index];
        if (!kk_assur_solve(machine->solvers[op->index], machine->registers,
                            machine->guess + group->first_variable + 1, machine->with_rates,
                            machine->registers + i))
            return false;
        i += group->unknowns;
    }
    return true;
}

static void point_motion(const kk_machine *machine, int point, kk_vec2 motion[3]) {
    const int *position = machine->plan->positions[point];
    kk_jet x = machine->registers[position[0]], y = machine->registers[position[1]];
    motion[0] = kk_v2(x.value, y.value);
    motion[1] = kk_v2(x.first, y.first);
    motion[2] = kk_v2(x.second, y.second);
}

const kk_vec2 *kk_machine_pose(kk_machine *machine) {
    for (int i = 0; i < machine->plan->linkage->point_count; i++) {
        kk_vec2 motion[3];
        point_motion(machine, i, motion);
        machine->pose[i] = motion[0];
    }
    return machine->pose;
}

double kk_machine_strain(kk_machine *machine) {
    const kk_linkage *linkage = machine->plan->linkage;
    for (int i = 0; i < linkage->driver_count; i++) machine->values[i] = machine->inputs[i].value;
    return kk_linkage_strain(linkage, kk_machine_pose(machine), machine->values);
}

void kk_machine_point(const kk_machine *machine, int point, kk_vec2 motion[3]) {
    const kk_linkage *linkage = machine->plan->linkage;
    point_motion(machine, point, motion);
    for (int order = 0; order < 3; order++) {
        motion[order] = order == 0 ? kk_linkage_to_user(linkage, motion[0])
                                   : kk_scale2(motion[order], linkage->unit);
        if (!isfinite(motion[order].x) || !isfinite(motion[order].y))
            kk_fail(machine->ctx, "numeric", "the motion is past the range of floating point");
    }
}

void kk_machine_link(const kk_machine *machine, int link, double rates[2]) {
    kk_vec2 from[3], to[3];
    point_motion(machine, machine->plan->linkage->links[link].points[0], from);
    point_motion(machine, machine->plan->linkage->links[link].farthest, to);
    kk_vec2 arm = kk_sub2(to[0], from[0]);
    for (int order = 1; order <= 2; order++)
        rates[order - 1] = kk_cross2(arm, kk_sub2(to[order], from[order])) / kk_dot2(arm, arm);
}

double kk_machine_transmission(const kk_machine *machine, int step) {
    const kk_plan_step *triangle = &machine->plan->steps.at[step];
    double cosine = machine->registers[triangle->cosine].value;
    return atan2(fabs(machine->registers[triangle->sine].value),
                 triangle->pattern == KK_PATTERN_ANGLES ? cosine : fabs(cosine));
}
