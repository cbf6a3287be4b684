#include "sketch/matroid.h"

static bool add_row(kk_matroid *m, const kk_short_row *row, int name, int point) {
    if (!kk_reducer_test(m->reducer, row->at, row->count)) return false;
    kk_reducer_keep(m->reducer, name, point);
    m->rank++;
    return true;
}

static void add_condition(kk_matroid *m, int condition, int point) {
    kk_short_row row = kk_witness_row(&m->witness, m->figure->conditions + condition);
    kk_reducer_expect(m->reducer, row.at, row.count, -1);
    m->basis[condition] = add_row(m, &row, condition, point);
}

/* A point that only two conditions touch takes their pivots at no cost, and may leave a neighbour
 * in the same state. A figure drawn point by point goes whole in this way. */
static void add_peeled(kk_matroid *m, kk_pool *pool, bool *done) {
    const kk_figure *figure = m->figure;
    kk_groups touching = kk_figure_touching(pool, figure);
    int *left = KK_NEW(pool, int, figure->point_count);
    kk_int_list ready = {0};
    for (int p = 0; p < figure->point_count; p++) {
        left[p] = kk_group_size(&touching, p);
        if (left[p] <= 2) KK_PUSH(pool, ready, p);
    }
    while (ready.count > 0) {
        int point = ready.at[--ready.count];
        for (int i = kk_group_start(&touching, point); i < touching.ends.at[point]; i++) {
            int condition = touching.items.at[i];
            if (done[condition]) continue;
            done[condition] = true;
            add_condition(m, condition, point);
            const int *p = figure->conditions[condition].points;
            for (int k = 0; k < 4 && p[k] >= 0; k++) {
                bool repeated = k >= 2 && (p[k] == p[0] || p[k] == p[1]);
                if (!repeated && --left[p[k]] == 2) KK_PUSH(pool, ready, p[k]);
            }
        }
    }
}

kk_matroid kk_matroid_at(kk_pool *pool, const kk_figure *figure, kk_witness witness) {
    kk_matroid m = {.figure = figure,
                    .witness = witness,
                    .reducer = kk_reducer_new(pool, 2 * figure->point_count, witness.tolerance),
                    .basis = KK_NEW(pool, bool, figure->count)};
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_progress(pool->ctx, "finding dependencies", -1);
    for (int i = 0; i < figure->count; i++) {
        kk_short_row row = kk_witness_row(&witness, figure->conditions + i);
        kk_reducer_expect(m.reducer, row.at, row.count, 1);
    }
    bool *done = KK_NEW(scratch, bool, figure->count);
    add_peeled(&m, scratch, done);
    for (int i = 0; i < figure->count; i++) {
        if (!done[i]) add_condition(&m, i, -1);
    }
    kk_pool_free(scratch);
    return m;
}

kk_matroid kk_matroid_generic(kk_pool *pool, const kk_figure *figure) {
    return kk_matroid_at(pool, figure, kk_witness_generic(pool, figure));
}

bool kk_matroid_implies(const kk_matroid *m, const kk_condition *condition) {
    kk_short_row row = kk_witness_row(&m->witness, condition);
    return !kk_reducer_test(m->reducer, row.at, row.count);
}

bool kk_matroid_explain(const kk_matroid *m, const kk_condition *condition, kk_pool *pool,
                        kk_int_list *conditions) {
    if (!kk_matroid_implies(m, condition)) return false;
    kk_reducer_circuit(m->reducer, pool, conditions);
    return true;
}

kk_int_list kk_matroid_circuit(const kk_matroid *m, kk_pool *pool, int surplus) {
    kk_int_list circuit = {0};
    KK_PUSH(pool, circuit, surplus);
    kk_matroid_explain(m, m->figure->conditions + surplus, pool, &circuit);
    return circuit;
}

bool kk_matroid_extend(kk_matroid *m, const kk_condition *condition) {
    kk_short_row row = kk_witness_row(&m->witness, condition);
    return add_row(m, &row, m->figure->count, -1);
}

int kk_trivial_motions(const kk_figure *figure) {
    int fixed = KK_NO_POINT;
    bool turns = figure->point_count > 1;
    for (int i = 0; i < figure->count; i++) {
        const kk_condition *c = figure->conditions + i;
        if (!kk_condition_is_grounded(c)) continue;
        if (c->kind == KK_CONDITION_SLANT || (fixed >= 0 && fixed != c->points[0])) turns = false;
        if (c->kind != KK_CONDITION_SLANT) fixed = c->points[0];
    }
    return turns + (fixed >= 0 || figure->point_count == 0 ? 0 : 2);
}

int kk_shape_freedom(const kk_figure *figure, int rank) {
    int freedom = 2 * figure->point_count - rank - kk_trivial_motions(figure);
    return freedom > 0 ? freedom : 0;
}
