/* The conflicts of a solid are few and local, so a long jump back would undo much that has nothing
 * to do with them. Backtracking is chronological then (Nadel and Ryvchin, 2018): a literal's level
 * is the highest among its reasons, and may be lower than that of others before it on the trail. */
#include "logic/sat.h"

enum { NO_REASON = -1, RESTART_AFTER = 100, LONGEST_JUMP = 30 /* levels */ };
enum { CACHED_VARIABLES = 200000 }; /* with so many, a step takes twice as long */

typedef struct {
    int clause;
    int blocker; /* another literal of the clause; while it holds there is nothing to do */
} watch;

typedef KK_LIST(watch) watches;

typedef struct {
    double activity;
    int level, reason, heap_position;
    bool negated; /* in the last guess or model */
    bool seen, negated_in_model;
} variable;

struct kk_sat {
    kk_pool *pool;
    kk_effort *effort;
    kk_int_list clauses; /* each as its size, then its literals; the first two are watched */
    KK_LIST(variable) variables;
    KK_LIST(watches) watchers;  /* by literal */
    KK_LIST(signed char) value; /* by literal: 1, -1, or 0 while open */
    kk_int_list trail, level_starts, heap, learnt, marked, core;
    kk_int_list assumed; /* by level; they stand between questions, as the next may share some */
    int propagated;
    double bump;
    bool contradicted;
};

static variable *variable_of(const kk_sat *sat, int literal) {
    return &sat->variables.at[literal >> 1];
}

static void heap_put(kk_sat *sat, int position, int number) {
    sat->heap.at[position] = number;
    sat->variables.at[number].heap_position = position;
}

static double activity_at(const kk_sat *sat, int position) {
    return sat->variables.at[sat->heap.at[position]].activity;
}

static void heap_raise(kk_sat *sat, int number) {
    variable *v = &sat->variables.at[number];
    int at = v->heap_position < 0 ? sat->heap.count++ : v->heap_position;
    for (; at > 0 && activity_at(sat, (at - 1) / 2) < v->activity; at = (at - 1) / 2)
        heap_put(sat, at, sat->heap.at[(at - 1) / 2]);
    heap_put(sat, at, number);
}

static int heap_take(kk_sat *sat) {
    int top = sat->heap.at[0], last = sat->heap.at[--sat->heap.count], at = 0;
    for (int child = 1; child < sat->heap.count; child = 2 * at + 1) {
        child +=
            child + 1 < sat->heap.count && activity_at(sat, child + 1) > activity_at(sat, child);
        if (activity_at(sat, child) <= sat->variables.at[last].activity) break;
        heap_put(sat, at, sat->heap.at[child]);
        at = child;
    }
    heap_put(sat, at, last);
    sat->variables.at[top].heap_position = -1;
    return top;
}

static void bump(kk_sat *sat, int literal) {
    variable *v = variable_of(sat, literal);
    v->activity += sat->bump;
    if (v->heap_position >= 0) heap_raise(sat, literal >> 1);
    if (v->activity < 1e100) return;
    for (int i = 0; i < sat->variables.count; i++) sat->variables.at[i].activity *= 1e-100;
    sat->bump *= 1e-100;
}

static int level_of(const kk_sat *sat, int literal) { return variable_of(sat, literal)->level; }

static void assign(kk_sat *sat, int literal, int reason, int level) {
    variable *v = variable_of(sat, literal);
    sat->value.at[literal] = 1;
    sat->value.at[kk_not(literal)] = -1;
    v->level = level;
    v->reason = reason;
    sat->trail.at[sat->trail.count++] = literal;
}

/* Assigns the first literal of a clause whose others are all false. */
static void imply(kk_sat *sat, int clause) {
    const int *literals = sat->clauses.at + clause + 1;
    int level = 0;
    for (int i = 1; i < literals[-1] && level < sat->level_starts.count; i++)
        if (level_of(sat, literals[i]) > level) level = level_of(sat, literals[i]);
    assign(sat, literals[0], clause, level);
}

int kk_sat_variable(kk_sat *sat) {
    int number = sat->variables.count;
    KK_PUSH(sat->pool, sat->variables, (variable){.heap_position = -1, .negated = true});
    for (int sign = 0; sign < 2; sign++) {
        KK_PUSH(sat->pool, sat->watchers, (watches){0});
        KK_PUSH(sat->pool, sat->value, 0);
    }
    KK_RESERVE(sat->pool, sat->trail, number + 1 - sat->trail.count);
    KK_RESERVE(sat->pool, sat->heap, number + 1 - sat->heap.count);
    heap_raise(sat, number);
    kk_work(sat->pool->ctx, 200);
    return 2 * number;
}

kk_sat *kk_sat_new(kk_pool *pool, kk_effort *effort) {
    kk_sat *sat = KK_NEW(pool, kk_sat, 1);
    *sat = (kk_sat){.pool = pool, .effort = effort, .bump = 1};
    assign(sat, kk_sat_variable(sat), NO_REASON, 0);
    return sat;
}

/* The literals of lower levels stay, and are propagated again. */
static void undo_to(kk_sat *sat, int level) {
    if (sat->level_starts.count <= level) return;
    int start = sat->level_starts.at[level], kept = start;
    for (int i = start; i < sat->trail.count; i++) {
        int literal = sat->trail.at[i];
        variable *v = variable_of(sat, literal);
        if (v->level <= level) {
            sat->trail.at[kept++] = literal;
            continue;
        }
        sat->value.at[literal] = sat->value.at[kk_not(literal)] = 0;
        v->negated = literal & 1;
        if (v->heap_position < 0) heap_raise(sat, literal >> 1);
    }
    sat->trail.count = kept;
    sat->level_starts.count = level;
    if (sat->propagated > start) sat->propagated = start;
}

void kk_sat_prefer(kk_sat *sat, int literal) {
    undo_to(sat, 0);
    variable_of(sat, literal)->negated = literal & 1;
    bump(sat, literal);
}

static int store(kk_sat *sat, const kk_int_list *literals) {
    int clause = sat->clauses.count;
    KK_PUSH(sat->pool, sat->clauses, literals->count);
    for (int i = 0; i < literals->count; i++) KK_PUSH(sat->pool, sat->clauses, literals->at[i]);
    for (int i = 0; i < 2; i++)
        KK_PUSH(sat->pool, sat->watchers.at[literals->at[i]], (watch){clause, literals->at[1 - i]});
    return clause;
}

void kk_sat_clause(kk_sat *sat, const int *literals, int count) {
    undo_to(sat, 0);
    sat->learnt.count = 0;
    for (int i = 0; i < count; i++) {
        if (sat->value.at[literals[i]] > 0) return;
        if (sat->value.at[literals[i]] == 0) KK_PUSH(sat->pool, sat->learnt, literals[i]);
    }
    if (sat->learnt.count == 0) sat->contradicted = true;
    if (sat->learnt.count == 1) assign(sat, sat->learnt.at[0], NO_REASON, 0);
    if (sat->learnt.count > 1) store(sat, &sat->learnt);
}

/* Hands the watch on a false literal to another of its clause. False if there is none. */
static bool move_watch(kk_sat *sat, int clause, int *literals) {
    for (int i = 2; i < literals[-1]; i++) {
        int other = literals[i];
        if (sat->value.at[other] < 0) continue;
        literals[i] = literals[1];
        literals[1] = other;
        KK_PUSH(sat->pool, sat->watchers.at[other], (watch){clause, literals[0]});
        return true;
    }
    return false;
}

/* Returns a clause that is false, or NO_REASON. */
static int propagate(kk_sat *sat) {
    int conflict = NO_REASON;
    int64_t steps = 0;
    while (conflict == NO_REASON && sat->propagated < sat->trail.count) {
        int falsified = kk_not(sat->trail.at[sat->propagated++]), kept = 0;
        watches *list = &sat->watchers.at[falsified];
        steps += list->count + 2;
        for (int i = 0; i < list->count; i++) {
            watch w = list->at[i];
            if (conflict == NO_REASON && sat->value.at[w.blocker] <= 0) {
                int *literals = sat->clauses.at + w.clause + 1;
                w.blocker = literals[0] ^ literals[1] ^ falsified;
                literals[0] = w.blocker;
                literals[1] = falsified;
                if (sat->value.at[w.blocker] <= 0 && move_watch(sat, w.clause, literals)) continue;
                if (sat->value.at[w.blocker] < 0) conflict = w.clause;
                if (sat->value.at[w.blocker] == 0) imply(sat, w.clause);
            }
            list->at[kept++] = w;
        }
        list->count = kept;
    }
    steps += steps * sat->variables.count / CACHED_VARIABLES;
    sat->effort->steps -= steps;
    kk_work(sat->pool->ctx, 5 * steps);
    return conflict;
}

static bool mark(kk_sat *sat, int literal) {
    variable *v = variable_of(sat, literal);
    if (v->seen || v->level == 0) return false;
    v->seen = true;
    KK_PUSH(sat->pool, sat->marked, literal);
    return true;
}

static void unmark_all(kk_sat *sat) {
    while (sat->marked.count > 0)
        variable_of(sat, sat->marked.at[--sat->marked.count])->seen = false;
}

static bool follows_from_marked(const kk_sat *sat, int literal) {
    int reason = variable_of(sat, literal)->reason;
    for (int i = 1; reason != NO_REASON && i <= sat->clauses.at[reason]; i++) {
        const variable *v = variable_of(sat, sat->clauses.at[reason + i]);
        if (!v->seen && v->level > 0) return false;
    }
    return reason != NO_REASON;
}

/* Resolves back to the first literal that alone carries the conflict on this level. */
static void analyse(kk_sat *sat, int clause) {
    kk_int_list *learnt = &sat->learnt;
    int open = 0, at = sat->trail.count;
    learnt->count = 0;
    KK_PUSH(sat->pool, *learnt, 0);
    do {
        for (int i = 1; i <= sat->clauses.at[clause]; i++) {
            int literal = sat->clauses.at[clause + i];
            if (!mark(sat, literal)) continue;
            bump(sat, literal);
            if (variable_of(sat, literal)->level == sat->level_starts.count) {
                open++;
            } else {
                KK_PUSH(sat->pool, *learnt, literal);
            }
        }
        const variable *next = NULL;
        do next = variable_of(sat, sat->trail.at[--at]);
        while (!next->seen || next->level < sat->level_starts.count);
        clause = next->reason;
    } while (--open > 0);
    learnt->at[0] = kk_not(sat->trail.at[at]);
    int kept = 1;
    for (int i = 1; i < learnt->count; i++)
        if (!follows_from_marked(sat, learnt->at[i])) learnt->at[kept++] = learnt->at[i];
    learnt->count = kept;
    sat->effort->steps -= 4 * (int64_t)sat->marked.count;
    unmark_all(sat);
}

/* Puts the literal of the highest level, from `place` on, in that place. */
static void bring_forward(const kk_sat *sat, int *literals, int count, int place) {
    for (int i = place + 1; i < count; i++) {
        int literal = literals[i];
        if (level_of(sat, literal) <= level_of(sat, literals[place])) continue;
        literals[i] = literals[place];
        literals[place] = literal;
    }
}

/* Makes a false clause watch the two literals that will be undone first. */
static void watch_latest(kk_sat *sat, int clause) {
    int *literals = sat->clauses.at + clause + 1;
    for (int i = 0; i < 2; i++) {
        watches *list = &sat->watchers.at[literals[i]];
        int at = 0;
        while (list->at[at].clause != clause) at++;
        list->at[at] = list->at[--list->count];
    }
    for (int i = 0; i < 2; i++) bring_forward(sat, literals, literals[-1], i);
    for (int i = 0; i < 2; i++)
        KK_PUSH(sat->pool, sat->watchers.at[literals[i]], (watch){clause, literals[1 - i]});
}

static void learn(kk_sat *sat, int conflict) {
    kk_int_list *learnt = &sat->learnt;
    analyse(sat, conflict);
    bring_forward(sat, learnt->at, learnt->count, 1);
    int level = learnt->count > 1 ? level_of(sat, learnt->at[1]) : 0;
    int previous = sat->level_starts.count - 1;
    undo_to(sat, previous - level > LONGEST_JUMP ? previous : level);
    assign(sat, learnt->at[0], learnt->count > 1 ? store(sat, learnt) : NO_REASON, level);
    sat->bump /= 0.95;
}

static void resolve(kk_sat *sat, int conflict) {
    watch_latest(sat, conflict);
    const int *literals = sat->clauses.at + conflict + 1;
    int level = level_of(sat, literals[0]);
    if (level == 0) {
        sat->contradicted = true;
    } else if (level_of(sat, literals[1]) < level) { /* it was an implication all along */
        undo_to(sat, level - 1);
        imply(sat, conflict);
    } else {
        undo_to(sat, level);
        learn(sat, conflict);
    }
}

static void find_core(kk_sat *sat, int failed) {
    KK_PUSH(sat->pool, sat->core, failed);
    mark(sat, failed);
    for (int i = 0; i < sat->marked.count; i++) {
        int literal = sat->marked.at[i], reason = variable_of(sat, literal)->reason;
        if (reason == NO_REASON) KK_PUSH(sat->pool, sat->core, kk_not(literal));
        for (int k = 1; reason != NO_REASON && k <= sat->clauses.at[reason]; k++)
            mark(sat, sat->clauses.at[reason + k]);
    }
    unmark_all(sat);
}

/* Makes the next assumption or guess. Undecided if there was one to make. */
static kk_answer decide(kk_sat *sat, const kk_int_list *assumptions) {
    int literal = -1;
    if (sat->level_starts.count < assumptions->count) {
        literal = assumptions->at[sat->level_starts.count];
        if (sat->value.at[literal] < 0) {
            find_core(sat, literal);
            return KK_NO;
        }
    } else if (sat->trail.count == sat->variables.count) {
        for (int i = 0; i < sat->variables.count; i++)
            sat->variables.at[i].negated_in_model = sat->value.at[2 * i] < 0;
        return KK_YES;
    } else {
        do literal = 2 * heap_take(sat);
        while (sat->value.at[literal] != 0);
        literal += variable_of(sat, literal)->negated;
    }
    KK_PUSH(sat->pool, sat->level_starts, sat->trail.count);
    if (sat->value.at[literal] == 0) assign(sat, literal, NO_REASON, sat->level_starts.count);
    return KK_UNDECIDED;
}

static void keep_shared(kk_sat *sat, const kk_int_list *assumptions) {
    int shared = 0;
    while (shared < sat->assumed.count && shared < assumptions->count &&
           sat->assumed.at[shared] == assumptions->at[shared])
        shared++;
    undo_to(sat, shared);
    sat->assumed.count = shared;
    for (int i = shared; i < assumptions->count; i++)
        KK_PUSH(sat->pool, sat->assumed, assumptions->at[i]);
}

kk_answer kk_sat_solve(kk_sat *sat, const kk_int_list *assumptions, int conflicts) {
    kk_answer answer = KK_UNDECIDED;
    sat->core.count = 0;
    keep_shared(sat, assumptions);
    for (int met = 0;
         answer == KK_UNDECIDED && !sat->contradicted && (conflicts == 0 || met < conflicts);) {
        int conflict = propagate(sat);
        if (conflict == NO_REASON) {
            if (conflicts == 0 && sat->level_starts.count == assumptions->count) break;
            answer = decide(sat, assumptions);
        } else {
            resolve(sat, conflict);
            if (++met % RESTART_AFTER != 0) continue;
            if (kk_effort_spent(sat->effort)) break;
            undo_to(sat, assumptions->count);
        }
    }
    return sat->contradicted ? KK_NO : answer;
}

bool kk_sat_holds(const kk_sat *sat, int literal) {
    return variable_of(sat, literal)->negated_in_model == (literal & 1);
}

const kk_int_list *kk_sat_core(const kk_sat *sat) { return &sat->core; }
