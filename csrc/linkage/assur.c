#include "linkage/assur.h"

#include "base/vec.h"

#define ROUNDS 12
#define CONVERGED 2e-15
#define CLOSE_ENOUGH 1e-12

typedef struct {
    kk_jet x, y;
} moving_vector;

struct kk_assur_solver {
    kk_context *ctx;
    const kk_assur_group *group;
    kk_elimination echelon;
    moving_vector *turns;  /* of each unknown, taken as an angle */
    moving_vector *turned; /* each term before it is stretched */
    moving_vector *whole;  /* and after */
    kk_jet *angles;        /* of each mesh */
    double largest;        /* of those, or 1: the gaps cannot be finer than its rounding */
    double *step;
};

kk_assur_solver *kk_assur_solver_new(kk_pool *pool, const kk_assur_group *group) {
    kk_assur_solver *solver = KK_NEW(pool, kk_assur_solver, 1);
    solver->ctx = pool->ctx;
    solver->group = group;
    solver->echelon = kk_elimination_new(pool, group->unknowns, group->unknowns);
    solver->turns = KK_NEW(pool, moving_vector, group->unknowns);
    solver->turned = KK_NEW(pool, moving_vector, group->terms.count);
    solver->whole = KK_NEW(pool, moving_vector, group->terms.count);
    solver->angles = KK_NEW(pool, kk_jet, group->meshes.count);
    solver->step = KK_NEW(pool, double, group->unknowns);
    return solver;
}

static moving_vector turned_by(moving_vector a, moving_vector b) {
    return (moving_vector){kk_jet_sub(kk_jet_mul(a.x, b.x), kk_jet_mul(a.y, b.y)),
                           kk_jet_add(kk_jet_mul(a.x, b.y), kk_jet_mul(a.y, b.x))};
}

static void place_terms(kk_assur_solver *solver, const kk_jet *registers, const kk_jet *unknowns) {
    const kk_assur_group *group = solver->group;
    for (int i = 0; i < group->unknowns; i++)
        solver->turns[i] = (moving_vector){kk_jet_cos(unknowns[i]), kk_jet_sin(unknowns[i])};
    for (int i = 0; i < group->terms.count; i++) {
        const kk_assur_term *term = &group->terms.at[i];
        moving_vector v = {registers[term->x], registers[term->y]};
        if (term->turn >= 0) v = turned_by(v, solver->turns[term->turn]);
        solver->turned[i] = solver->whole[i] = v;
        if (term->travel < 0) continue;
        kk_jet travel = unknowns[term->travel];
        solver->whole[i] = (moving_vector){kk_jet_mul(v.x, travel), kk_jet_mul(v.y, travel)};
    }
    solver->largest = 1;
    for (int i = 0; i < group->meshes.count; i++) {
        const kk_assur_mesh *mesh = &group->meshes.at[i];
        kk_jet *angle = &solver->angles[i];
        *angle = registers[mesh->angle];
        if (mesh->turn >= 0) *angle = kk_jet_add(*angle, unknowns[mesh->turn]);
        solver->largest = kk_max(solver->largest, fabs(angle->value));
    }
}

static double *derivative(kk_jet *jet, int order) {
    return order == 0 ? &jet->value : order == 1 ? &jet->first : &jet->second;
}

/* Writes the Jacobian as it will be a time `dt` later, against one derivative of the loops' gaps.
 * Returns the widest gap. */
static double load(kk_assur_solver *solver, int order, double dt) {
    const kk_assur_group *group = solver->group;
    kk_elimination_clear(&solver->echelon);
    for (int i = 0; i < group->terms.count; i++) {
        const kk_assur_term *term = &group->terms.at[i];
        moving_vector turned = solver->turned[i], whole = solver->whole[i];
        for (int axis = 0; axis < 2; axis++) {
            if (term->rows[axis] < 0) continue;
            double *row = kk_row(solver->echelon.system, term->rows[axis]);
            row[group->unknowns] -= *derivative(axis ? &whole.y : &whole.x, order);
            if (term->turn >= 0)
                row[term->turn] += axis ? kk_jet_after(whole.x, dt) : -kk_jet_after(whole.y, dt);
            if (term->travel >= 0)
                row[term->travel] += kk_jet_after(axis ? turned.y : turned.x, dt);
        }
    }
    for (int i = 0; i < group->meshes.count; i++) {
        const kk_assur_mesh *mesh = &group->meshes.at[i];
        double *row = kk_row(solver->echelon.system, mesh->row);
        row[group->unknowns] -= mesh->weight * *derivative(&solver->angles[i], order);
        if (mesh->turn >= 0) row[mesh->turn] += mesh->weight;
    }
    double gap = 0;
    for (int i = 0; i < group->unknowns; i++)
        gap = kk_max(gap, fabs(kk_row(solver->echelon.system, i)[group->unknowns]));
    return gap;
}

static bool reduce(kk_assur_solver *solver) {
    return kk_elimination_reduce(solver->ctx, &solver->echelon, 0) == solver->group->unknowns;
}

static bool correct(kk_assur_solver *solver, int order, kk_jet *unknowns) {
    if (!reduce(solver)) return false;
    for (int i = 0; i < solver->group->unknowns; i++) solver->step[i] = 0;
    kk_elimination_solve(&solver->echelon, solver->step);
    for (int i = 0; i < solver->group->unknowns; i++)
        *derivative(&unknowns[i], order) += solver->step[i];
    return true;
}

static bool find_root(kk_assur_solver *solver, const kk_jet *registers, kk_jet *unknowns) {
    for (int round = 0;; round++) {
        place_terms(solver, registers, unknowns);
        double gap = load(solver, 0, 0) / solver->largest;
        if (gap <= CONVERGED || round == ROUNDS) return gap <= CLOSE_ENOUGH;
        if (!correct(solver, 0, unknowns)) return false;
    }
}

static double determinant_after(kk_assur_solver *solver, double dt) {
    load(solver, 0, dt);
    return reduce(solver) ? kk_elimination_determinant(&solver->echelon, solver->group->gain) : 0;
}

double kk_assur_sine(kk_assur_solver *solver) {
    kk_matrix system = solver->echelon.system;
    load(solver, 0, 0);
    for (int j = 0; j < system.rows; j++) {
        double square = 0;
        for (int i = 0; i < system.rows; i++) square += kk_row(system, i)[j] * kk_row(system, i)[j];
        for (int i = 0; square > 0 && i < system.rows; i++) kk_row(system, i)[j] /= sqrt(square);
    }
    return reduce(solver) ? kk_elimination_determinant(&solver->echelon, 1) : 0;
}

/* By differences, over a time in which no unknown changes much. They only steer the step size. */
static kk_jet determinant_with_rates(kk_assur_solver *solver, const kk_jet *unknowns) {
    double pace = 1;
    for (int i = 0; i < solver->group->unknowns; i++)
        pace = kk_max(pace, fabs(unknowns[i].first) + sqrt(fabs(unknowns[i].second)));
    double dt = 1e-3 / pace, now = determinant_after(solver, 0);
    double before = determinant_after(solver, -dt), after = determinant_after(solver, dt);
    return (kk_jet){now, (after - before) / (2 * dt), (after - 2 * now + before) / (dt * dt)};
}

bool kk_assur_solve(kk_assur_solver *solver, const kk_jet *registers, const double *guess,
                    bool with_rates, kk_jet *out) {
    kk_jet *unknowns = out + 1;
    out[0] = kk_jet_constant(0);
    for (int i = 0; i < solver->group->unknowns; i++) unknowns[i] = kk_jet_constant(guess[i]);
    if (!find_root(solver, registers, unknowns)) return false;
    if (!with_rates) return true;
    /* Each derivative of the gaps is linear in that of the unknowns, so one step finds it. */
    for (int order = 1; order <= 2; order++) {
        load(solver, order, 0);
        if (!correct(solver, order, unknowns)) return false;
        place_terms(solver, registers, unknowns);
    }
    out[0] = determinant_with_rates(solver, unknowns);
    return true;
}
