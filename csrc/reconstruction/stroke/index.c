#include "stroke/index.h"

#include "base/sort.h"

enum { FAN = 8 };

/* Moves the low 24 bits to the even places. */
static uint64_t spread(uint64_t x) {
    x = (x | x << 16) & 0x0000ffff0000ffffU;
    x = (x | x << 8) & 0x00ff00ff00ff00ffU;
    x = (x | x << 4) & 0x0f0f0f0f0f0f0f0fU;
    x = (x | x << 2) & 0x3333333333333333U;
    return (x | x << 1) & 0x5555555555555555U;
}

/* Along a Z-shaped curve, and long boxes after short ones, whose nodes they would swell. */
static double place_in_order(kk_rect box, kk_rect all) {
    double size = kk_max(kk_rect_diagonal(all), 1e-300);
    kk_vec2 at = kk_sub2(kk_rect_centre(box), all.low);
    uint64_t x = (uint64_t)kk_clamp(at.x / size * 0xffffff, 0, 0xffffff);
    uint64_t y = (uint64_t)kk_clamp(at.y / size * 0xffffff, 0, 0xffffff);
    uint64_t wide = kk_rect_extent(box, 0) > size / 8;
    uint64_t tall = kk_rect_extent(box, 1) > size / 8;
    return (double)(wide << 49 | tall << 48 | spread(x) << 1 | spread(y));
}

static void add_level(kk_index *index) {
    int below = index->levels - 1;
    int width = (index->widths[below] + FAN - 1) / FAN;
    kk_rect *nodes = KK_NEW(index->pool, kk_rect, width);
    for (int i = 0; i < index->widths[below]; i++) {
        kk_rect child = index->nodes[below][i];
        nodes[i / FAN] = i % FAN ? kk_rect_join(nodes[i / FAN], child) : child;
    }
    index->nodes[index->levels] = nodes;
    index->widths[index->levels++] = width;
}

kk_index kk_index_new(kk_pool *pool, const kk_strokes *strokes) {
    int count = strokes->count;
    kk_index index = {.pool = pool, .strokes = strokes->at, .count = count};
    index.boxes = KK_NEW(pool, kk_rect, count);
    index.dropped = KK_NEW(pool, bool, count);
    for (int i = 0; i < count; i++) index.boxes[i] = kk_rect_of(&strokes->at[i]);
    return index;
}

/* Left to the first search, since many stages find nothing on a sheet to search for. */
static void build_tree(kk_index *index) {
    kk_pool *pool = index->pool;
    int count = index->count;
    kk_rect all = kk_rect_none();
    for (int i = 0; i < count; i++) all = kk_rect_join(all, index->boxes[i]);
    kk_keyed *places = KK_NEW(pool, kk_keyed, count);
    for (int i = 0; i < count; i++) places[i] = (kk_keyed){place_in_order(index->boxes[i], all), i};
    kk_work(pool->ctx, 20 * (int64_t)count);
    kk_sort_keyed(places, count);
    index->order = KK_NEW(pool, int, count);
    index->nodes[0] = KK_NEW(pool, kk_rect, count);
    index->widths[0] = count;
    for (int i = 0; i < count; i++) {
        index->order[i] = places[i].item;
        index->nodes[0][i] = index->boxes[places[i].item];
    }
    kk_free(pool, places);
    index->levels = 1;
    while (index->widths[index->levels - 1] > FAN) add_level(index);
}

const int *kk_index_order(kk_index *index) {
    if (!index->levels) build_tree(index);
    return index->order;
}

static void search_children(kk_index *index, int level, int parent, const kk_rect *rect,
                            kk_int_list *found) {
    int end = index->widths[level] < (parent + 1) * FAN ? index->widths[level] : (parent + 1) * FAN;
    kk_work(index->pool->ctx, FAN);
    /* Without branches: which children meet is as good as random, and wrong guesses cost most. */
    int met[FAN] = {0}, count = 0;
    for (int i = parent * FAN; i < end; i++) {
        const kk_rect *box = &index->nodes[level][i];
        met[count] = i;
        count += (box->low.x <= rect->high.x) & (rect->low.x <= box->high.x) &
                 (box->low.y <= rect->high.y) & (rect->low.y <= box->high.y);
    }
    for (int k = 0; k < count; k++) {
        int i = met[k];
        if (level > 0) {
            search_children(index, level - 1, i, rect, found);
        } else if (!index->dropped[index->order[i]]) {
            KK_PUSH(index->pool, *found, index->order[i]);
        }
    }
}

void kk_index_search(kk_index *index, kk_rect rect, kk_int_list *found) {
    found->count = 0;
    if (!index->levels) build_tree(index);
    search_children(index, index->levels - 1, 0, &rect, found);
    /* A find costs about as much as eight steps, since the caller measures a distance to it. */
    index->found += 8.0 * found->count;
    kk_check_limit(index->pool->ctx, KK_LIMIT_STEPS, index->found,
                   "steps among overlapping strokes");
}

static bool passes_near(const kk_stroke *stroke, kk_vec2 point, double reach) {
    if (stroke->shape == KK_ARC &&
        fabs(kk_distance2(point, stroke->centre) - stroke->radius) > 2 * reach)
        return false;
    return kk_stroke_distance(stroke, point) <= reach;
}

void kk_index_near(kk_index *index, kk_vec2 point, double reach, kk_int_list *found) {
    kk_index_search(index, kk_rect_around(point, reach), found);
    int kept = 0;
    for (int i = 0; i < found->count; i++) {
        const kk_stroke *stroke = &index->strokes[found->at[i]];
        kk_work(index->pool->ctx, 8 + stroke->point_count);
        if (passes_near(stroke, point, reach)) found->at[kept++] = found->at[i];
    }
    found->count = kept;
}

int kk_index_count_near(kk_index *index, kk_vec2 point, double reach) {
    kk_index_near(index, point, reach, &index->spare);
    return index->spare.count;
}

void kk_index_sweep(const kk_index *index, kk_strokes *strokes) {
    int kept = 0;
    for (int i = 0; i < strokes->count; i++)
        if (i >= index->count || !index->dropped[i]) strokes->at[kept++] = strokes->at[i];
    strokes->count = kept;
}
