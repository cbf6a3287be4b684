#include "sketch/distinct.h"

#include "base/random.h"

/* Of the figure's extent. */
static const double ALIKE = 1e-6;

static double extent_of(const kk_vec2 *points, int size) {
    double extent = 0;
    for (int p = 0; p < size; p++) extent = kk_max(extent, kk_distance2(points[p], points[0]));
    return extent > 0 ? extent : 1;
}

/* A mean with mixed weights, in units of the tolerance: like solutions differ by one at most. */
static uint64_t cell_of(const kk_distinct *set, const kk_vec2 *solution) {
    kk_random random = {1};
    double sum = 0;
    for (int p = 0; p < set->size; p++) {
        kk_vec2 arm = kk_sub2(solution[p], solution[0]);
        sum += (kk_random_real(&random) - 0.5) * arm.x / 2;
        sum += (kk_random_real(&random) - 0.5) * arm.y / 2;
    }
    double cell = floor(sum / (set->size + 1) / set->tolerance);
    return (uint64_t)(int64_t)kk_clamp(cell, -1e18, 1e18);
}

static bool is_in_cell(const kk_distinct *set, uint64_t cell, const kk_vec2 *solution) {
    for (int i = kk_map_get(&set->last_in, cell); i >= 0; i = set->before.at[i]) {
        const kk_vec2 *other = set->points.at + (size_t)i * (size_t)set->size;
        int p = set->size;
        while (p > 0 && kk_distance2(other[p - 1], solution[p - 1]) <= set->tolerance) p--;
        if (p == 0) return true;
        kk_work(set->pool->ctx, 5 * (int64_t)(set->size - p + 1));
    }
    return false;
}

void kk_distinct_add(kk_distinct *set, const kk_vec2 *solution) {
    if (set->count == 0) set->tolerance = ALIKE * extent_of(solution, set->size);
    uint64_t cell = cell_of(set, solution);
    for (uint64_t step = 0; step < 3; step++) {
        if (is_in_cell(set, cell + step - 1, solution)) return;
    }
    KK_RESERVE(set->pool, set->points, set->size + 1);
    for (int p = 0; p < set->size; p++) set->points.at[set->points.count++] = solution[p];
    KK_PUSH(set->pool, set->before, kk_map_get(&set->last_in, cell));
    kk_map_put(set->pool, &set->last_in, cell, set->count++);
}
