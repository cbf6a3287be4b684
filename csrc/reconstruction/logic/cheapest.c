/* Core-guided search. Assume that no penalty is due; each core of assumptions that cannot hold
 * together raises the lower bound by its least cost, and is replaced by a penalty on two of its
 * members being due, then on three, and so on. */
#include "logic/cheapest.h"

#include "base/vec.h"

#include <limits.h>

enum { SHRINK_MOST = 200, PATIENCE = 40 };
enum { BRIEF = 50 };              /* conflicts for a question that is asked with no effort left */
enum { POLISH_STEPS = 30000000 }; /* half a second */
static const double NEGLIGIBLE = 1e-9;

typedef struct {
    int literal;
    double cost; /* not yet counted in the lower bound */
    /* Of a count over a core: its members, how many of them are due, and the cost of each more. */
    kk_int_list core;
    int due;
    double step;
} term;

typedef KK_LIST(term) terms;

typedef struct {
    kk_gates *gates;
    kk_pool *pool;
    const kk_penalties *penalties;
    terms terms, waiting; /* counts wait until the cores that need none are used up */
    kk_map term_of;
    double lower;
    kk_cheapest best;
} search;

static term *term_with(const search *s, int literal) {
    int number = kk_map_get(&s->term_of, (uint64_t)literal);
    return number >= 0 && s->terms.at ? &s->terms.at[number] : NULL;
}

static void add_term(search *s, term added) {
    if (added.literal == KK_FALSE || added.cost <= NEGLIGIBLE) return;
    term *known = term_with(s, added.literal);
    if (known && added.due == 0) {
        known->cost += added.cost;
        return;
    }
    if (known) { /* a count keeps a term of its own, so it needs a literal of its own */
        int copy = kk_sat_variable(s->gates->sat);
        kk_sat_clause(s->gates->sat, (const int[]){copy, kk_not(added.literal)}, 2);
        added.literal = copy;
    }
    kk_map_put(s->pool, &s->term_of, (uint64_t)added.literal, s->terms.count);
    KK_PUSH(s->pool, s->terms, added);
}

/* Keeps the model if it is the cheapest so far, as the set of penalties that it avoids. */
static void consider_model(search *s) {
    double cost = 0;
    for (int i = 0; i < s->penalties->count; i++)
        if (kk_sat_holds(s->gates->sat, s->penalties->at[i].literal))
            cost += s->penalties->at[i].cost;
    if (s->best.found && cost >= s->best.cost) return;
    s->best.found = true;
    s->best.cost = cost;
    s->best.assumptions.count = 0;
    for (int i = 0; i < s->penalties->count; i++) {
        kk_penalty penalty = s->penalties->at[i];
        if (penalty.cost > 0 && !kk_sat_holds(s->gates->sat, penalty.literal))
            KK_PUSH(s->pool, s->best.assumptions, kk_not(penalty.literal));
    }
}

static kk_int_list copy_of(kk_pool *pool, const kk_int_list *list) {
    return (kk_int_list){KK_COPY(pool, int, list->at, list->count), list->count, list->count};
}

/* Drops the members that the others contradict without. */
static kk_int_list shrunk_core(search *s) {
    kk_sat *sat = s->gates->sat;
    kk_int_list core = copy_of(s->pool, kk_sat_core(sat));
    for (int i = core.count - 1; i >= 0 && core.count > 1 && core.count <= SHRINK_MOST; i--) {
        int dropped = core.at[i];
        core.at[i] = core.at[--core.count];
        if (kk_sat_solve(sat, &core, 0) == KK_NO) continue;
        core.at[core.count++] = core.at[i];
        core.at[i] = dropped;
    }
    return core;
}

static void relax(search *s, kk_int_list core) {
    double least = INFINITY;
    for (int i = 0; i < core.count; i++) {
        core.at[i] = kk_not(core.at[i]);
        const term *member = term_with(s, core.at[i]);
        if (member) least = kk_min(least, member->cost);
    }
    s->lower += least;
    for (int i = 0; i < core.count; i++) {
        term *member = term_with(s, core.at[i]);
        if (!member) continue;
        member->cost -= least;
        if (member->due > 0)
            KK_PUSH(s->pool, s->waiting,
                    (term){.cost = member->step, .core = member->core, .due = member->due + 1});
        member->due = 0;
    }
    kk_sat_clause(s->gates->sat, core.at, core.count);
    KK_PUSH(s->pool, s->waiting, (term){.cost = least, .core = core, .due = 2});
}

static bool add_waiting(search *s) {
    int before = s->terms.count;
    for (int i = 0; i < s->waiting.count; i++) {
        term count = s->waiting.at[i];
        count.step = count.cost;
        count.literal = kk_at_least(s->gates, count.due, count.core.at, count.core.count);
        add_term(s, count);
    }
    s->waiting.count = 0;
    return s->terms.count > before;
}

static void assume(search *s, kk_int_list *assumptions) {
    assumptions->count = 0;
    for (int i = 0; i < s->terms.count; i++)
        if (s->terms.at[i].cost > NEGLIGIBLE)
            KK_PUSH(s->pool, *assumptions, kk_not(s->terms.at[i].literal));
}

/* With no effort left, gives up whole cores, then more and more, until there is a model. */
static void settle(search *s, kk_int_list *assumptions) {
    for (int round = 0;; round++) {
        if (kk_sat_solve(s->gates->sat, assumptions, BRIEF) == KK_YES) {
            consider_model(s);
            return;
        }
        if (assumptions->count == 0) return;
        const kk_int_list *core = kk_sat_core(s->gates->sat);
        int kept = 0;
        for (int i = 0; i < assumptions->count; i++) {
            int k = 0;
            while (k < core->count && core->at[k] != assumptions->at[i]) k++;
            if (k == core->count) assumptions->at[kept++] = assumptions->at[i];
        }
        kk_work(s->pool->ctx, (int64_t)assumptions->count * core->count);
        assumptions->count = core->count == 0 || round > PATIENCE ? kept * 3 / 4 : kept;
    }
}

/* A model that is not proved cheapest may pay penalties for no reason, so each is denied in turn.
 */
static void polish(search *s, const kk_effort *effort) {
    kk_sat *sat = s->gates->sat;
    int64_t floor = effort->steps - POLISH_STEPS;
    kk_int_list held = copy_of(s->pool, &s->best.assumptions);
    kk_map is_held = {0};
    for (int i = 0; i < held.count; i++) kk_map_put(s->pool, &is_held, (uint64_t)held.at[i], 0);
    for (int i = 0; i < s->penalties->count && effort->steps > floor; i++) {
        int denial = kk_not(s->penalties->at[i].literal);
        if (kk_map_get(&is_held, (uint64_t)denial) >= 0 || s->penalties->at[i].cost <= 0) continue;
        if (kk_clock() > effort->deadline) return;
        KK_PUSH(s->pool, held, denial);
        if (kk_sat_solve(sat, &held, BRIEF) == KK_YES) {
            consider_model(s);
        } else {
            held.count--;
        }
    }
}

kk_cheapest kk_find_cheapest(kk_gates *gates, const kk_penalties *penalties, double bound,
                             kk_effort *effort) {
    search s = {.gates = gates, .pool = gates->pool, .penalties = penalties};
    kk_int_list assumptions = {0};
    for (int i = 0; i < penalties->count; i++)
        add_term(&s, (term){.literal = penalties->at[i].literal, .cost = penalties->at[i].cost});
    while (s.lower <= bound + NEGLIGIBLE) {
        assume(&s, &assumptions);
        kk_answer answer = kk_effort_spent(effort)
                               ? KK_UNDECIDED
                               : kk_sat_solve(gates->sat, &assumptions, INT_MAX);
        if (answer == KK_UNDECIDED) {
            if (!s.best.found && bound == INFINITY) settle(&s, &assumptions);
            if (s.best.found && bound == INFINITY) polish(&s, effort);
            s.best.found = s.best.found && s.best.cost <= bound + NEGLIGIBLE;
            return s.best;
        }
        if (answer == KK_YES) {
            consider_model(&s);
            if (!add_waiting(&s)) return (kk_cheapest){true, true, s.lower, assumptions};
            continue;
        }
        kk_int_list core = bound > 0 ? shrunk_core(&s) : (kk_int_list){0};
        if (core.count == 0) break;
        relax(&s, core);
    }
    return (kk_cheapest){.proved = true};
}
