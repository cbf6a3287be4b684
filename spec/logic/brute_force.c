/* Compares the cheapest model of random formulas with that found by trying every assignment. */
#include "base/random.h"
#include "logic/cheapest.h"

#include <math.h>
#include <stdio.h>

enum { VARIABLES = 10, CLAUSES = 30, PENALTIES = 16, WIDTH = 3 };

/* Literal 2v + s is variable v, negated if s is 1. */
typedef struct {
    int clauses[CLAUSES][WIDTH];
    int penalties[PENALTIES]
                 [WIDTH]; /* due where exactly one of the first two holds, or all three */
    double costs[PENALTIES];
    bool agrees;
} formula;

static bool holds(unsigned assignment, int literal) {
    return (assignment >> literal / 2 & 1) != (unsigned)(literal & 1);
}

static double cost_of(const formula *f, unsigned assignment) {
    double cost = 0;
    for (int i = 0; i < CLAUSES; i++) {
        const int *c = f->clauses[i];
        if (!holds(assignment, c[0]) && !holds(assignment, c[1]) && !holds(assignment, c[2]))
            return INFINITY;
    }
    for (int i = 0; i < PENALTIES; i++) {
        const int *p = f->penalties[i];
        int first_two = holds(assignment, p[0]) + holds(assignment, p[1]);
        if (first_two == 1 || (first_two == 2 && holds(assignment, p[2]))) cost += f->costs[i];
    }
    return cost;
}

static void compare(kk_context *ctx, void *data) {
    formula *f = data;
    kk_effort effort = {1000000000, INFINITY};
    kk_gates gates = {.pool = ctx->scratch, .sat = kk_sat_new(ctx->scratch, &effort)};
    kk_penalties penalties = {0};
    for (int v = 0; v < VARIABLES; v++) kk_sat_variable(gates.sat);
    for (int i = 0; i < CLAUSES; i++) {
        const int *c = f->clauses[i];
        kk_sat_clause(gates.sat,
                      (const int[]){kk_any(&gates, (const int[]){c[0] + 2, c[1] + 2, c[2] + 2}, 3)},
                      1);
    }
    for (int i = 0; i < PENALTIES; i++) {
        int p[] = {f->penalties[i][0] + 2, f->penalties[i][1] + 2, f->penalties[i][2] + 2};
        int due = kk_either(&gates, kk_differ(&gates, p[0], p[1]), kk_at_least(&gates, 3, p, 3));
        KK_PUSH(ctx->scratch, penalties, (kk_penalty){due, f->costs[i]});
    }
    double least = INFINITY;
    for (unsigned all = 0; all < 1U << VARIABLES; all++) least = fmin(least, cost_of(f, all));
    kk_cheapest found = kk_find_cheapest(&gates, &penalties, INFINITY, &effort);
    f->agrees = found.proved && found.found == (least < INFINITY);
    if (!found.found || !f->agrees) return;
    unsigned model = 0;
    f->agrees = kk_sat_solve(gates.sat, &found.assumptions, 1000000) == KK_YES;
    for (int v = 0; v < VARIABLES; v++) model |= (unsigned)kk_sat_holds(gates.sat, 2 * v + 2) << v;
    f->agrees = f->agrees && found.cost == least && cost_of(f, model) == least;
}

int main(void) {
    kk_context ctx;
    kk_random random = {1};
    int agreed = 0;
    kk_context_init(&ctx);
    for (int round = 0; round < 1000; round++) {
        formula f = {.agrees = false};
        for (int k = 0; k < WIDTH; k++) {
            for (int i = 0; i < CLAUSES; i++)
                f.clauses[i][k] = kk_random_below(&random, 2 * VARIABLES);
            for (int i = 0; i < PENALTIES; i++)
                f.penalties[i][k] = kk_random_below(&random, 2 * VARIABLES);
        }
        for (int i = 0; i < PENALTIES; i++) f.costs[i] = kk_random_below(&random, 7) / 2.0;
        agreed += kk_protect(&ctx, compare, &f) && f.agrees;
    }
    printf("%d of 1000 agree\n", agreed);
    return 0;
}
