#include "sketch/dependencies.h"

#include "base/sort.h"
#include "sketch/culprits.h"

enum { MOST_NEAR = 24 };

/* The few points around a surplus condition. */
typedef struct {
    const kk_sketch_solver *solver;
    kk_groups touching;
    int *place; /* of each of the figure's points among these, or -1 */
    int points[MOST_NEAR], count;
} vicinity;

static void include_points(vicinity *v, const kk_sketch_condition *c) {
    for (int k = 0; k < 4 && c->points[k] >= 0 && v->count < MOST_NEAR; k++) {
        if (v->place[c->points[k]] >= 0) continue;
        v->place[c->points[k]] = v->count;
        v->points[v->count++] = c->points[k];
    }
}

/* Each circuit may use the basis and earlier surplus, so no circuit follows from the others. */
static bool is_usable(const vicinity *v, int condition, int surplus) {
    return condition < surplus || v->solver->basis[condition];
}

static void gather(vicinity *v, int surplus) {
    const kk_sketch_condition *conditions = v->solver->figure.conditions;
    for (; v->count > 0; v->count--) v->place[v->points[v->count - 1]] = -1;
    include_points(v, conditions + surplus);
    for (int next = 0; next < v->count; next++) {
        const int *at = kk_group(&v->touching, v->points[next]);
        for (int i = 0; i < kk_group_size(&v->touching, v->points[next]) && v->count < MOST_NEAR;
             i++) {
            if (is_usable(v, at[i], surplus)) include_points(v, conditions + at[i]);
        }
    }
}

/* Renumbers a condition for the first `size` points; false if it names another. */
static bool localise(const vicinity *v, int condition, int size, kk_sketch_condition *local) {
    *local = v->solver->figure.conditions[condition];
    for (int k = 0; k < 4 && local->points[k] >= 0; k++) {
        local->points[k] = v->place[local->points[k]];
        if (local->points[k] < 0 || local->points[k] >= size) return false;
    }
    return true;
}

static bool find_circuit_within(const vicinity *v, kk_pool *pool, int surplus, int size,
                                kk_int_list *circuit) {
    kk_int_list inside = {0};
    kk_sketch_condition local;
    kk_witness witness = kk_sketch_matroid(v->solver)->witness;
    kk_scalar *at = KK_NEW(pool, kk_scalar, 2 * size);
    for (int p = 0; p < size; p++) {
        at[2 * p] = witness.at[2 * v->points[p]], at[2 * p + 1] = witness.at[2 * v->points[p] + 1];
        for (int i = 0; i < kk_group_size(&v->touching, v->points[p]); i++) {
            int c = kk_group(&v->touching, v->points[p])[i];
            if (is_usable(v, c, surplus) && localise(v, c, size, &local)) KK_PUSH(pool, inside, c);
        }
        kk_work(pool->ctx, 10 * (int64_t)kk_group_size(&v->touching, v->points[p]));
    }
    witness.at = at;
    kk_sort_without_repeats(&inside);
    kk_sketch_figure part = {.point_count = size,
                             .count = inside.count,
                             .conditions = KK_NEW(pool, kk_sketch_condition, inside.count)};
    for (int i = 0; i < inside.count; i++) localise(v, inside.at[i], size, part.conditions + i);
    kk_matroid matroid = kk_matroid_at(pool, &part, witness);
    if (!localise(v, surplus, size, &local) || !kk_matroid_explain(&matroid, &local, pool, circuit))
        return false;
    for (int i = 0; inside.at && i < circuit->count; i++)
        circuit->at[i] = inside.at[circuit->at[i]];
    KK_PUSH(pool, *circuit, surplus);
    return true;
}

/* In a well-braced figure the circuit through the basis can run right across it, while a short one
 * lies at hand. */
static kk_int_list find_circuit(vicinity *v, kk_pool *pool, int surplus) {
    kk_int_list circuit = {0};
    gather(v, surplus);
    for (int size = 0; size < v->count;) {
        size = size + 4 + size / 4 < v->count ? size + 4 + size / 4 : v->count;
        if (find_circuit_within(v, pool, surplus, size, &circuit)) return circuit;
    }
    return kk_matroid_circuit(kk_sketch_matroid(v->solver), pool, surplus);
}

static bool has_member(const kk_int_list *list, int item) {
    for (int i = 0; i < list->count; i++) {
        if (list->at[i] == item) return true;
    }
    return false;
}

typedef struct {
    kk_context *ctx;
    const kk_sketch_figure *figure;
    int size; /* of the circuit */
} premises;

/* Whether the circuit that leads the list is dependent at a witness for the whole list. */
static bool is_dependent_under(const void *data, const kk_int_list *list) {
    const premises *of = data;
    kk_pool *scratch = kk_scratch(of->ctx);
    kk_sketch_figure part = kk_figure_part(scratch, of->figure, list->at, list->count),
                     sorted = part;
    kk_sort_conditions(scratch, &sorted);
    kk_witness witness = kk_witness_generic(scratch, &sorted);
    part.count = of->size;
    bool dependent = kk_matroid_at(scratch, &part, witness).rank < of->size;
    kk_pool_free(scratch);
    return dependent;
}

/* Three lengths along one line depend on each other, but only given the constraint that keeps them
 * in line. Appends a minimal set of such structure to the circuit, if structure is the cause. */
static void add_premises(kk_pool *pool, const kk_sketch_figure *figure, kk_int_list *list) {
    premises of = {pool->ctx, figure, list->count};
    if (!figure->conditions[0].structural || is_dependent_under(&of, list)) return;
    kk_int_list circuit = {KK_COPY(pool, int, list->at, of.size), of.size, of.size};
    for (int i = 0; i < figure->count && figure->conditions[i].structural; i++) {
        if (!has_member(&circuit, i)) KK_PUSH(pool, *list, i);
        kk_work(pool->ctx, of.size);
    }
    if (!is_dependent_under(&of, list)) list->count = of.size;
    kk_shrink_list(list, of.size, is_dependent_under, &of);
}

/* The conditions are a circuit of some size and its premises. A conflict keeps only the premises
 * without which it could be satisfied. */
static kk_dependency judge(kk_pool *pool, const kk_sketch_figure *figure, const kk_trials *trials,
                           const kk_int_list *conditions, int size) {
    kk_int_list all = {KK_COPY(pool, int, conditions->at, size), size, size};
    kk_figure_name_constraints(figure, &all);
    int own = all.count;
    for (int i = size; i < conditions->count; i++) {
        int constraint = figure->conditions[conditions->at[i]].constraint;
        if (constraint != KK_NO_CONSTRAINT && !has_member(&all, constraint))
            KK_PUSH(pool, all, constraint);
    }
    bool consistent = !trials || !kk_are_at_odds(trials, &all);
    if (!consistent) kk_sift_culprits(trials, &all, own);
    kk_sort_ints(all.at + own, all.count - own);
    return (kk_dependency){{all.at, own, 0}, {all.at + own, all.count - own, 0}, consistent};
}

static int compare_lists(const kk_int_list *a, const kk_int_list *b) {
    for (int i = 0; i < a->count && i < b->count; i++) {
        if (a->at[i] != b->at[i]) return a->at[i] - b->at[i];
    }
    return a->count - b->count;
}

static int compare_dependencies(const void *left, const void *right) {
    const kk_dependency *a = left, *b = right;
    int order = compare_lists(&a->constraints, &b->constraints);
    if (order == 0) order = a->consistent - b->consistent;
    return order ? order : compare_lists(&a->given, &b->given);
}

/* The two coordinates of a fixed point can give the same circuit twice. A conflict prevails. */
static void drop_repeats(kk_dependencies *found) {
    kk_sort(found->at, found->count, sizeof *found->at, compare_dependencies);
    int kept = 0;
    for (int i = 0; i < found->count; i++) {
        if (kept == 0 || compare_lists(&found->at[kept - 1].constraints, &found->at[i].constraints))
            found->at[kept++] = found->at[i];
    }
    found->count = kept;
}

kk_dependencies kk_find_dependencies(kk_pool *pool, const kk_sketch_solver *solver, bool solved) {
    const kk_sketch_figure *figure = &solver->figure;
    kk_dependencies found = {0};
    if (solver->rank == figure->count) return found;
    vicinity near = {.solver = solver,
                     .touching = kk_figure_touching(pool, figure),
                     .place = kk_ints(pool, figure->point_count, -1)};
    kk_trials trials = kk_trials_of(pool, figure->sketch);
    double total = 0;
    for (int i = 0; i < figure->count; i++) {
        if (solver->basis[i]) continue;
        kk_pool *scratch = kk_scratch(pool->ctx);
        kk_int_list list = find_circuit(&near, scratch, i);
        int size = list.count;
        total += size;
        kk_check_limit(pool->ctx, KK_LIMIT_EDGES, total, "members of circuits");
        add_premises(scratch, figure, &list);
        kk_dependency dependency = judge(pool, figure, solved ? NULL : &trials, &list, size);
        if (dependency.constraints.count > 0) KK_PUSH(pool, found, dependency);
        kk_pool_free(scratch);
    }
    drop_repeats(&found);
    return found;
}
