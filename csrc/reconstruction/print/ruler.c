/* Disjoint sets with offsets. A set can slide as a whole, over an interval that each link narrows.
 */
#include "print/ruler.h"

#include "base/sort.h"
#include "base/vec.h"

kk_ruler kk_ruler_new(kk_pool *pool, kk_real_list values, double slack) {
    kk_ruler ruler = {.slack = slack};
    kk_sort_reals(values.at, values.count);
    for (int first = 0, end = 0; first < values.count; first = end) {
        double sum = 0;
        while (end < values.count && values.at[end] - values.at[first] <= 2 * slack &&
               (end == first || values.at[end] - values.at[end - 1] <= slack))
            sum += values.at[end++];
        KK_PUSH(pool, ruler.seen, sum / (end - first));
    }
    ruler.ticks = KK_NEW(pool, kk_tick, ruler.seen.count);
    for (int i = 0; i < ruler.seen.count; i++)
        ruler.ticks[i] = (kk_tick){i, 0, ruler.seen.at[i] - slack, ruler.seen.at[i] + slack};
    return ruler;
}

int kk_ruler_find(const kk_ruler *ruler, double value, double reach) {
    const double *seen = ruler->seen.at;
    int i = kk_first_at_least(seen, ruler->seen.count, value);
    if (i == ruler->seen.count || (i > 0 && value - seen[i - 1] < seen[i] - value)) i--;
    return i >= 0 && fabs(seen[i] - value) <= reach ? i : -1;
}

/* Halves the path on its way. */
static int root_of(kk_ruler *ruler, int i, double *offset) {
    kk_tick *ticks = ruler->ticks;
    for (*offset = 0; ticks[i].parent != i; i = ticks[i].parent) {
        ticks[i].offset += ticks[ticks[i].parent].offset;
        ticks[i].parent = ticks[ticks[i].parent].parent;
        *offset += ticks[i].offset;
    }
    return i;
}

bool kk_ruler_link(kk_ruler *ruler, int from, int to, double distance) {
    if (from < 0 || to < 0) return false;
    double before, after;
    kk_tick *first = &ruler->ticks[root_of(ruler, from, &before)];
    kk_tick *second = &ruler->ticks[root_of(ruler, to, &after)];
    double offset = before + distance - after;
    double low = kk_max(first->low, second->low - offset);
    double high = kk_min(first->high, second->high - offset);
    if (first == second || low > high) return false;
    *second = (kk_tick){first->parent, offset, 0, 0};
    first->low = low;
    first->high = high;
    return true;
}

double kk_ruler_settled(kk_ruler *ruler, double value) {
    int i = kk_ruler_find(ruler, value, ruler->slack);
    if (i < 0) return value;
    double offset;
    const kk_tick *root = &ruler->ticks[root_of(ruler, i, &offset)];
    return (root->low + root->high) / 2 + offset;
}
