/* Compares the cheapest model of random formulas with that found by trying every assignment. */
#include "base/random.h"
#include "logic/cheapest.h"

#include <math.h>
#include <stdio.h>

enum { VARIABLES = 10, CLAUSES = 30, PENALTIES = 16, WIDTH = 3, PLENTY = 1000000000 };
enum { STRIDE = 16 }; /* idle variables are guessed between those that matter, so jumps are long */

/* Literal 2v + s is variable v, negated if s is 1. */
typedef struct {
    int clauses[CLAUSES][WIDTH];
    int penalties[PENALTIES]
                 [WIDTH]; /* due where exactly one of the first two holds, or all three */
    double costs[PENALTIES];
    int steps; /* with none, the model need only be one that no other betters throughout */
    bool agrees;
} formula;

static bool holds(unsigned assignment, int literal) {
    return (assignment >> literal / 2 & 1) != (unsigned)(literal & 1);
}

static bool is_due(const formula *f, int penalty, unsigned assignment) {
    const int *p = f->penalties[penalty];
    int first_two = holds(assignment, p[0]) + holds(assignment, p[1]);
    return first_two == 1 || (first_two == 2 && holds(assignment, p[2]));
}

static double cost_of(const formula *f, unsigned assignment) {
    double cost = 0;
    for (int i = 0; i < CLAUSES; i++) {
        const int *c = f->clauses[i];
        if (!holds(assignment, c[0]) && !holds(assignment, c[1]) && !holds(assignment, c[2]))
            return INFINITY;
    }
    for (int i = 0; i < PENALTIES; i++)
        if (is_due(f, i, assignment)) cost += f->costs[i];
    return cost;
}

static double least_of(const formula *f) {
    double least = INFINITY;
    for (unsigned all = 0; all < 1U << VARIABLES; all++) least = fmin(least, cost_of(f, all));
    return least;
}

static int spread(int literal) { return 2 * (1 + literal / 2 * STRIDE) + literal % 2; }

static kk_penalties pose(kk_gates *gates, const formula *f) {
    kk_penalties penalties = {0};
    for (int v = 0; v < VARIABLES * STRIDE; v++)
        kk_sat_prefer(gates->sat, kk_sat_variable(gates->sat));
    for (int i = 0; i < CLAUSES; i++) {
        int c[] = {spread(f->clauses[i][0]), spread(f->clauses[i][1]), spread(f->clauses[i][2])};
        kk_sat_clause(gates->sat, (const int[]){kk_any(gates, c, 3)}, 1);
    }
    for (int i = 0; i < PENALTIES; i++) {
        int p[] = {spread(f->penalties[i][0]), spread(f->penalties[i][1]),
                   spread(f->penalties[i][2])};
        int due = kk_either(gates, kk_differ(gates, p[0], p[1]), kk_at_least(gates, 3, p, 3));
        KK_PUSH(gates->pool, penalties, (kk_penalty){due, f->costs[i]});
    }
    return penalties;
}

/* True if some assignment pays only penalties that this one does, and not all of them. */
static bool is_bettered(const formula *f, unsigned model) {
    formula kept = *f;
    for (int i = 0; i < PENALTIES; i++)
        if (!is_due(f, i, model) && f->costs[i] > 0) kept.costs[i] = INFINITY;
    return least_of(&kept) < cost_of(f, model);
}

static void compare(kk_context *ctx, void *data) {
    formula *f = data;
    kk_effort effort = {f->steps, INFINITY};
    kk_gates gates = {.pool = ctx->scratch, .sat = kk_sat_new(ctx->scratch, &effort)};
    kk_penalties penalties = pose(&gates, f);
    double least = least_of(f);
    kk_cheapest found = kk_find_cheapest(&gates, &penalties, INFINITY, &effort);
    f->agrees = found.proved == (f->steps > 0) && found.found == (least < INFINITY);
    if (!found.found || !f->agrees) return;
    unsigned model = 0;
    effort.steps = PLENTY;
    f->agrees = kk_sat_solve(gates.sat, &found.assumptions, PLENTY) == KK_YES;
    for (int v = 0; v < VARIABLES; v++)
        model |= (unsigned)kk_sat_holds(gates.sat, spread(2 * v)) << v;
    f->agrees = f->agrees && cost_of(f, model) == found.cost &&
                (found.proved ? found.cost == least : !is_bettered(f, model));
}

int main(void) {
    kk_context ctx;
    kk_random random = {1};
    int agreed = 0;
    kk_context_init(&ctx);
    for (int round = 0; round < 1000; round++) {
        formula f = {.steps = round % 4 ? PLENTY : 0};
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
