/* The count is a product over the merges of the hierarchy. A rigid part can be built first, in any
 * of its own ways, and then acts as one body whatever its bars are. So a merge is counted with each
 * part of k joints replaced by a fan of triangles, and the fan's 2^(k - 2) ways are divided out. */
#include "realization/count.h"

#include "hierarchy/merges.h"
#include "realization/order.h"
#include "realization/plane.h"
#include "realization/sphere.h"
#include "rigidity/generic.h"

/* A merge with its parts as fans, on the joints 0, 1, ... */
typedef struct {
    int joints, triangles, edge_count;
    kk_skeleton_edge edges[KK_SET_SIZE];
} frame;

/* `number` is working space for each vertex. */
static frame frame_of(const kk_merges *merges, int merge, int *number) {
    frame self = {.joints = kk_group_size(&merges->joints, merge)};
    for (int i = 0; i < self.joints; i++) number[kk_group(&merges->joints, merge)[i]] = i;
    for (int part = 0, count = 0; part < kk_group_size(&merges->parts, merge); part++) {
        const int *joints = kk_part_joints(merges, merge, part, &count);
        for (int i = 1; i < count; i++) {
            for (int base = 0; base < i && base < 2; base++)
                self.edges[self.edge_count++] =
                    (kk_skeleton_edge){number[joints[base]], number[joints[i]]};
        }
        self.triangles += count - 2;
    }
    return self;
}

static uint64_t count_frame(kk_tally *tally, frame self, kk_ambient ambient) {
    kk_bar_skeleton graph = {self.joints, self.edge_count, self.edges, true};
    int *order = kk_closing_order(tally->pool, graph);
    kk_skeleton_edge edges[KK_SET_SIZE];
    for (int e = 0; e < self.edge_count; e++) edges[e] = self.edges[order[e]];
    kk_free(tally->pool, order);
    graph.edges = edges;
    return (ambient == KK_IN_PLANE ? kk_count_in_plane : kk_count_on_sphere)(tally, graph) >>
           self.triangles;
}

/* Past the size of a set the search would outlast any limit, so it is refused before it starts. */
static void check_joints(kk_context *ctx, int joints) {
    if (joints <= KK_MOST_JOINTS) return;
    ctx->limit = kk_limit_name(KK_LIMIT_STEPS);
    kk_fail(ctx, "limit",
            "too many steps in counting realisations: a merge of the graph has %d joints, and no "
            "more than %d can be counted",
            joints, KK_MOST_JOINTS);
}

mpz_ptr kk_realization_count(kk_pool *pool, kk_graph *graph, kk_ambient ambient) {
    kk_context *ctx = pool->ctx;
    kk_require_isostatic(ctx, graph, (kk_generic_space){.dim = 2});
    kk_tally tally = {.pool = kk_scratch(ctx),
                      .budget = {ctx, "steps in counting realisations", 0}};
    kk_groups bars = kk_edge_ends(tally.pool, kk_graph_skeleton(graph));
    kk_merges merges = kk_merges_of(tally.pool, &bars, graph->vertices.count);
    for (int m = 0; m < merges.count; m++) check_joints(ctx, kk_group_size(&merges.joints, m));
    kk_check_bits(ctx, graph->edges.count + 1);
    mpz_ptr total = kk_integers(pool, 1);
    int *number = KK_NEW(tally.pool, int, graph->vertices.count), triangles = 0;
    for (int m = 0; m < merges.count; m++) triangles += kk_group_size(&merges.parts, m) == 3;
    kk_mpz_setbit(ctx, total, (mp_bitcnt_t)triangles); /* each has 2 */
    for (int m = 0; m < merges.count; m++) {
        if (kk_group_size(&merges.parts, m) == 3) continue;
        kk_progress(ctx, "counting realisations", (double)m / merges.count);
        kk_mpz_mul_ui(ctx, total, total,
                      count_frame(&tally, frame_of(&merges, m, number), ambient));
        kk_work(ctx, (int64_t)mpz_size(total));
    }
    kk_pool_free(tally.pool);
    return total;
}
