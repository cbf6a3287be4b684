/* A bar that meets a hinge keeps its length as the bodies turn. A basis of such bars joins the
 * hinge's points to each other, and to two more points that complete them to a simplex. */
#include "rigidity/hinge.h"

kk_graph *kk_hinges_as_bars(kk_pool *pool, const kk_graph *hinges, int dim) {
    int copies = kk_hinge_bars(dim);
    kk_graph_check_size(pool->ctx, hinges->vertices.count, (double)hinges->edges.count * copies);
    kk_graph *graph = kk_graph_new(pool, true);
    graph->vertices = kk_labels_copy(pool, &hinges->vertices);
    kk_graph_reserve(graph, hinges->edges.count * copies);
    for (int bar = 0; bar < hinges->edges.count * copies; bar++) {
        kk_graph_join(graph, hinges->edges.at[bar / copies].a, hinges->edges.at[bar / copies].b);
        kk_work(pool->ctx, 20);
    }
    return graph;
}

/* Eliminates among the directions of a hinge, with the largest pivots. The two axes that hold none
 * lead well out of it. False if the directions are dependent. */
static bool mark_pivot_axes(kk_pool *pool, kk_points hinge, bool *pivots) {
    kk_context *ctx = pool->ctx;
    kk_points rows = kk_points_copy(pool, hinge);
    mpq_ptr best = kk_rationals(pool, 3), factor = best + 1, spare = best + 2;
    for (int i = rows.dim; i < rows.count * rows.dim; i++)
        kk_mpq_sub(ctx, rows.at + i, rows.at + i, rows.at + i % rows.dim);
    for (int r = 1; r < rows.count; r++) {
        mpq_ptr row = kk_point(rows, r);
        kk_largest(ctx, best, row, (size_t)rows.dim);
        if (mpq_sgn(best) == 0) return false;
        int axis = -1;
        do kk_mpq_abs(ctx, spare, row + ++axis);
        while (kk_mpq_cmp(ctx, spare, best) != 0);
        pivots[axis] = true;
        for (int later = r + 1; later < rows.count; later++) {
            kk_mpq_div(ctx, factor, kk_point(rows, later) + axis, row + axis);
            for (int c = 0; c < rows.dim; c++)
                kk_add_product(ctx, kk_point(rows, later) + c, -1, factor, row + c, spare);
        }
    }
    return true;
}

static void copy_point(kk_context *ctx, kk_points to, int place, mpq_srcptr point) {
    for (int c = 0; c < to.dim; c++) kk_mpq_set(ctx, kk_point(to, place) + c, point + c);
    kk_work(ctx, 50 * (int64_t)to.dim);
}

kk_points kk_hinge_bar_ends(kk_pool *pool, kk_points hinges) {
    kk_context *ctx = pool->ctx;
    int dim = hinges.dim, count = hinges.count / (dim - 1), end = 0;
    kk_points ends = kk_points_new(pool, 2 * count * kk_hinge_bars(dim), dim, hinges.exact);
    mpq_srcptr length = kk_frame_of(pool, hinges).scale; /* so that floats stay well conditioned */
    for (int h = 0; h < count; h++) {
        kk_pool *scratch = kk_scratch(ctx);
        kk_points hinge = {dim - 1, dim, hinges.exact, kk_point(hinges, h * (dim - 1))};
        bool *pivots = KK_NEW(scratch, bool, dim);
        if (!mark_pivot_axes(scratch, hinge, pivots))
            kk_misuse(ctx, "the points of hinge %d %s", h + 1,
                      dim == 3 ? "coincide" : "lie in too small a flat");
        for (int i = 0; i < hinge.count; i++) {
            for (int j = 0; j < i; j++) {
                copy_point(ctx, ends, end++, kk_point(hinge, j));
                copy_point(ctx, ends, end++, kk_point(hinge, i));
            }
            for (int axis = 0; axis < dim; axis++) {
                if (pivots[axis]) continue;
                copy_point(ctx, ends, end++, kk_point(hinge, i));
                copy_point(ctx, ends, end, hinge.at);
                kk_mpq_add(ctx, kk_point(ends, end++) + axis, hinge.at + axis, length);
            }
        }
        kk_pool_free(scratch);
    }
    return ends;
}
