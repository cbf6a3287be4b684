#include "sketch/sensitivity.h"

/* Radii follow the points, so they take no part in the size of a motion. */
static double inner(const kk_sketch_figure *figure, const kk_scalar *a, const kk_scalar *b) {
    double sum = 0;
    for (int i = 0; i < 2 * figure->first_radius; i++) sum += a[i].real * b[i].real;
    for (int i = 2 * figure->end_radius; i < 2 * figure->point_count; i++)
        sum += a[i].real * b[i].real;
    return sum;
}

/* Twice over, as one pass of Gram and Schmidt's method can leave much behind. */
static void remove_motions(const kk_sensitivity *s, kk_context *ctx, kk_scalar *vector) {
    int size = 2 * s->matroid.figure->point_count;
    for (int k = 0; k < 2 * s->motion_count; k++) {
        const kk_scalar *motion = s->motions + (size_t)(k % s->motion_count) * (size_t)size;
        double along = inner(s->matroid.figure, motion, vector);
        for (int i = 0; i < size; i++) vector[i].real -= along * motion[i].real;
        kk_work(ctx, size);
    }
}

kk_sensitivity kk_sensitivity_of(kk_pool *pool, const kk_matroid *at_solution) {
    const kk_sketch_figure *figure = at_solution->figure;
    int size = 2 * figure->point_count;
    kk_sensitivity s = {.matroid = *at_solution};
    double entries = (double)(size - s.matroid.rank) * size;
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, entries, "matrix entries");
    s.motions = KK_NEW(pool, kk_scalar, entries);
    for (int column = 0; column < size; column++) {
        if (!kk_reducer_is_free(s.matroid.reducer, column)) continue;
        kk_scalar *motion = s.motions + (size_t)s.motion_count * (size_t)size;
        motion[column].real = 1;
        kk_reducer_complete(s.matroid.reducer, -1, motion);
        remove_motions(&s, pool->ctx, motion);
        double length = sqrt(inner(figure, motion, motion));
        bool moves = length > KK_SPECIAL_TOLERANCE; /* not so for a radius that nothing uses */
        for (int i = 0; i < size; i++) motion[i].real = moves ? motion[i].real / length : 0;
        s.motion_count += moves;
    }
    return s;
}

void kk_sensitivity_rates(const kk_sensitivity *s, kk_context *ctx, int condition,
                          kk_scalar *rates) {
    const kk_sketch_condition *c = s->matroid.figure->conditions + condition;
    int size = 2 * s->matroid.figure->point_count;
    for (int i = 0; i < size; i++) rates[i].real = 0;
    kk_reducer_complete(s->matroid.reducer, condition, rates);
    remove_motions(s, ctx, rates);
    double scale = c->rate * kk_witness_row_scale(&s->matroid.witness, c);
    for (int i = 0; i < size; i++) rates[i].real *= scale;
}
