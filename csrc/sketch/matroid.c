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

/* A point that only two conditions touch (for a radius, one) takes their pivots at no cost, and may
 * leave a neighbour in the same state. A figure drawn point by point goes whole in this way. */
static void add_peeled(kk_matroid *m, kk_pool *pool, bool *done) {
    const kk_sketch_figure *figure = m->figure;
    kk_groups touching = kk_figure_touching(pool, figure);
    int *left = KK_NEW(pool, int, figure->point_count);
    kk_int_list ready = {0};
    for (int p = 0; p < figure->point_count; p++) {
        left[p] = kk_group_size(&touching, p) + kk_is_radius(figure, p);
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
                int first = 0;
                while (p[first] != p[k]) first++;
                if (first == k && --left[p[k]] == 2) KK_PUSH(pool, ready, p[k]);
            }
        }
    }
}

kk_matroid kk_matroid_at(kk_pool *pool, const kk_sketch_figure *figure, kk_witness witness) {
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

kk_matroid kk_matroid_generic(kk_pool *pool, const kk_sketch_figure *figure) {
    return kk_matroid_at(pool, figure, kk_witness_generic(pool, figure));
}

bool kk_matroid_implies(const kk_matroid *m, const kk_sketch_condition *condition) {
    kk_short_row row = kk_witness_row(&m->witness, condition);
    return !kk_reducer_test(m->reducer, row.at, row.count);
}

bool kk_matroid_explain(const kk_matroid *m, const kk_sketch_condition *condition, kk_pool *pool,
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

bool kk_matroid_extend(kk_matroid *m, const kk_sketch_condition *condition) {
    kk_short_row row = kk_witness_row(&m->witness, condition);
    return add_row(m, &row, m->figure->count, -1);
}

static bool differ(const kk_witness *witness, int a, int b, int axis) {
    kk_scalar x = witness->at[2 * a + axis], y = witness->at[2 * b + axis];
    return witness->tolerance == 0 ? x.residue != y.residue
                                   : fabs(x.real - y.real) > witness->tolerance;
}

bool kk_witness_apart(const kk_witness *witness, int a, int b) {
    return differ(witness, a, b, 0) || differ(witness, a, b, 1);
}

int kk_trivial_motions(const kk_sketch_figure *figure, const kk_witness *witness) {
    int fixed = KK_NO_POINT;
    bool turns = false;
    for (int p = 1; p < figure->point_count && !turns; p++)
        turns = !kk_is_radius(figure, p) && kk_witness_apart(witness, 0, p);
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        if (kk_condition_is_fix(c)) {
            turns &= fixed < 0 || !kk_witness_apart(witness, fixed, c->points[0]);
            fixed = c->points[0];
        } else if (c->kind == KK_CONDITION_DX || c->kind == KK_CONDITION_DY) {
            turns &= !kk_witness_apart(witness, c->points[0], c->points[1]);
        }
        turns &= !kk_condition_is_level(c);
    }
    return turns + (fixed >= 0 || figure->point_count == 0 ? 0 : 2);
}

int kk_shape_freedom(const kk_matroid *m) {
    const kk_sketch_figure *figure = m->figure;
    int unknowns = 2 * figure->point_count - (figure->end_radius - figure->first_radius);
    int freedom = unknowns - m->rank - kk_trivial_motions(figure, &m->witness);
    return freedom > 0 ? freedom : 0;
}
