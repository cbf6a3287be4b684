/* Nested dissection (George). The graph is halved again and again, and each part is a stage that
 * comes after those of its halves. A bar belongs to the stage that cuts it. A joint belongs to its
 * smallest part, unless it is chosen to separate the ends of a bar that is cut. */
#include "rigidity/dissection.h"

#include "rigidity/bisection.h"

#include <string.h>

enum { SMALLEST_PART = 12 }; /* vertices; below this a dense front is quicker than a cut */

/* The vertex of each column. Neighbouring columns that are used by the same rows share one. */
static int *find_vertices(kk_pool *pool, const kk_groups *rows, int columns, int *count) {
    kk_groups users = kk_groups_transpose(pool, rows, columns);
    int *vertex = KK_NEW(pool, int, columns);
    for (int c = 1; c < columns; c++) {
        size_t size = (size_t)kk_group_size(&users, c);
        bool same = (int)size == kk_group_size(&users, c - 1) &&
                    memcmp(kk_group(&users, c), kk_group(&users, c - 1), size * sizeof(int)) == 0;
        vertex[c] = vertex[c - 1] + !same;
    }
    *count = columns ? vertex[columns - 1] + 1 : 0;
    kk_free(pool, users.items.at);
    return vertex;
}

typedef struct {
    kk_context *ctx;
    const kk_skeleton_edge *ends; /* of each row; they may be equal here */
    int *row_stage, *vertex_stage;
    bool *separates;
    int *local; /* a vertex's number in the part at hand */
    int stages, widest;
    double done, vertex_count;
} dissector;

/* Ranges within two lists, which are sorted by side as the parts shrink. */
typedef struct {
    int *vertices, vertex_count;
    int *rows, row_count;
} part;

static int *find_sides(kk_pool *pool, dissector *d, part p) {
    kk_pool *scratch = kk_scratch(d->ctx);
    int *ends = KK_NEW(scratch, int, 2 * p.row_count);
    for (int i = 0; i < p.vertex_count; i++) d->local[p.vertices[i]] = i;
    for (int i = 0; i < p.row_count; i++) {
        kk_skeleton_edge bar = d->ends[p.rows[i]];
        ends[2 * i] = bar.a == bar.b ? -1 : d->local[bar.a];
        ends[2 * i + 1] = bar.a == bar.b ? -1 : d->local[bar.b];
    }
    kk_groups neighbours = kk_groups_by_key(scratch, ends, 2 * p.row_count, p.vertex_count);
    for (int i = 0; i < neighbours.items.count; i++)
        neighbours.items.at[i] = ends[neighbours.items.at[i] ^ 1];
    int *side = kk_bisect(pool, &neighbours);
    kk_pool_free(scratch);
    return side;
}

enum { CUT = 2 }; /* the side of a row that has an end on each */

static kk_groups sort_by_side(kk_pool *pool, int *items, const int *side, int count) {
    kk_groups sorted = kk_groups_by_key(pool, side, count, CUT + 1);
    for (int i = 0; i < count; i++) sorted.items.at[i] = items[sorted.items.at[i]];
    for (int i = 0; i < count; i++) items[i] = sorted.items.at[i];
    return sorted;
}

/* Chooses an end of each row of the cut that has none yet: the end with more of them, where one is
 * far busier, and otherwise that on side 0. */
static kk_int_list separate(kk_pool *pool, dissector *d, const int *side, const int *cut, int count,
                            int vertex_count) {
    kk_int_list chosen = {0};
    int *load = KK_NEW(pool, int, vertex_count);
    for (int i = 0; i < count; i++) {
        load[d->local[d->ends[cut[i]].a]]++;
        load[d->local[d->ends[cut[i]].b]]++;
    }
    for (int i = 0; i < count; i++) {
        kk_skeleton_edge bar = d->ends[cut[i]];
        if (d->separates[bar.a] || d->separates[bar.b]) continue;
        int near = side[d->local[bar.a]] ? bar.b : bar.a, far = kk_other_end(bar, near);
        int v = load[d->local[far]] > 4 * load[d->local[near]] ? far : near;
        d->separates[v] = true;
        KK_PUSH(pool, chosen, v);
    }
    return chosen;
}

static void end_stage(dissector *d, const int *rows, int row_count, const int *vertices,
                      int vertex_count) {
    for (int i = 0; i < row_count; i++) d->row_stage[rows[i]] = d->stages;
    for (int i = 0; i < vertex_count; i++) d->vertex_stage[vertices[i]] = d->stages;
    d->stages++;
}

static bool dissect(dissector *d, part p) {
    if (p.vertex_count <= SMALLEST_PART) {
        end_stage(d, p.rows, p.row_count, p.vertices, p.vertex_count);
        d->done += p.vertex_count;
        return true;
    }
    kk_progress(d->ctx, "ordering the joints", d->done / d->vertex_count);
    kk_pool *pool = kk_scratch(d->ctx);
    int *side = find_sides(pool, d, p), *row_side = KK_NEW(pool, int, p.row_count);
    for (int i = 0; i < p.row_count; i++) {
        int a = side[d->local[d->ends[p.rows[i]].a]], b = side[d->local[d->ends[p.rows[i]].b]];
        row_side[i] = a == b ? a : CUT;
    }
    kk_groups rows = sort_by_side(pool, p.rows, row_side, p.row_count);
    kk_groups vertices = sort_by_side(pool, p.vertices, side, p.vertex_count);
    int *cut = kk_group(&rows, CUT), width = kk_group_size(&rows, CUT);
    kk_int_list separator = separate(pool, d, side, cut, width, p.vertex_count);
    bool narrow = width <= d->widest;
    for (int s = 0; narrow && s < 2; s++)
        narrow = dissect(d, (part){p.vertices + kk_group_start(&vertices, s),
                                   kk_group_size(&vertices, s), p.rows + kk_group_start(&rows, s),
                                   kk_group_size(&rows, s)});
    end_stage(d, cut, width, separator.at, separator.count);
    kk_pool_free(pool);
    return narrow;
}

kk_dissection kk_dissect(kk_pool *pool, const kk_groups *rows, int columns, int widest) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    int row_count = kk_group_count(rows), count = 0;
    const int *vertex = find_vertices(scratch, rows, columns, &count);
    kk_skeleton_edge *ends = KK_NEW(scratch, kk_skeleton_edge, row_count);
    for (int r = 0; r < row_count; r++) {
        const int *row = kk_group(rows, r), size = kk_group_size(rows, r);
        if (size > 0) ends[r] = (kk_skeleton_edge){vertex[row[0]], vertex[row[size - 1]]};
    }
    dissector d = {pool->ctx,
                   ends,
                   KK_NEW(pool, int, row_count),
                   KK_NEW(scratch, int, count),
                   KK_NEW(scratch, bool, count),
                   KK_NEW(scratch, int, count),
                   .widest = widest,
                   .vertex_count = count};
    part whole = {kk_range(scratch, count), count, kk_range(scratch, row_count), row_count};
    int stages = dissect(&d, whole) ? d.stages : 0, *column_stage = KK_NEW(pool, int, columns);
    for (int c = 0; c < columns; c++) column_stage[c] = d.vertex_stage[vertex[c]];
    kk_pool_free(scratch);
    return (kk_dissection){{stages, column_stage}, {stages, d.row_stage}};
}
