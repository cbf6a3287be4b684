/* Stress minimisation by stochastic descent (Zheng, Pawar and Goodman), over the edges and the
 * distances to a few landmark vertices. */
#include "rigidity/layout.h"

#include "base/random.h"

enum { LANDMARKS = 40, ROUNDS = 40 };

typedef struct {
    int a, b, length;
} spring;

typedef KK_LIST(spring) spring_list;

/* A vertex that cannot be reached is put just beyond the farthest that can. */
static int *distances_from(kk_pool *pool, kk_bar_skeleton graph, const kk_groups *incident,
                           int start) {
    int *distance = kk_ints(pool, graph.vertex_count, -1), end = 0;
    int *queue = KK_NEW(pool, int, graph.vertex_count);
    distance[start] = 0;
    queue[end++] = start;
    for (int next = 0; next < end; next++) {
        int v = queue[next];
        for (int i = 0; i < kk_group_size(incident, v); i++) {
            int w = kk_other_end(graph.edges[kk_group(incident, v)[i]], v);
            if (distance[w] >= 0) continue;
            distance[w] = distance[v] + 1;
            queue[end++] = w;
        }
    }
    for (int v = 0; v < graph.vertex_count; v++) {
        if (distance[v] < 0) distance[v] = distance[queue[end - 1]] + 1;
    }
    kk_free(pool, queue);
    kk_work(pool->ctx, 5 * ((int64_t)graph.vertex_count + graph.edge_count));
    return distance;
}

/* Each landmark is the vertex farthest from those before it. */
static spring_list make_springs(kk_pool *pool, kk_bar_skeleton graph) {
    spring_list springs = {0};
    kk_groups incident = kk_incident_edges(pool, graph);
    int *nearest = kk_ints(pool, graph.vertex_count, graph.vertex_count + 1);
    for (int e = 0; e < graph.edge_count; e++)
        KK_PUSH(pool, springs, (spring){graph.edges[e].a, graph.edges[e].b, 1});
    for (int i = 0, landmark = 0; i < LANDMARKS && i < graph.vertex_count; i++) {
        int *distance = distances_from(pool, graph, &incident, landmark), farthest = 0;
        for (int v = 0; v < graph.vertex_count; v++) {
            if (distance[v] < nearest[v]) nearest[v] = distance[v];
            if (nearest[v] > 0) KK_PUSH(pool, springs, (spring){landmark, v, distance[v]});
            if (nearest[v] > nearest[farthest]) farthest = v;
        }
        kk_free(pool, distance);
        landmark = farthest;
    }
    return springs;
}

static void relax(kk_vec2 *points, spring pull, double rate) {
    kk_vec2 gap = kk_sub2(points[pull.b], points[pull.a]);
    double share = kk_min(rate / ((double)pull.length * pull.length), 1) / 2;
    kk_vec2 move = kk_scale2(kk_unit2(gap), share * (kk_length2(gap) - pull.length));
    points[pull.a] = kk_add2(points[pull.a], move);
    points[pull.b] = kk_sub2(points[pull.b], move);
}

/* Turns the longest axis of the cloud of points level. */
static void level(kk_vec2 *points, int count) {
    kk_vec2 centre = {0}, moment = {0};
    for (int v = 0; v < count; v++) centre = kk_step2(centre, points[v], 1.0 / count);
    for (int v = 0; v < count; v++) {
        kk_vec2 p = points[v] = kk_sub2(points[v], centre);
        moment = kk_add2(moment, kk_v2(p.x * p.x - p.y * p.y, 2 * p.x * p.y));
    }
    double angle = atan2(moment.y, moment.x) / 2;
    kk_vec2 axis = kk_v2(cos(angle), sin(angle));
    for (int v = 0; v < count; v++)
        points[v] = kk_v2(kk_dot2(axis, points[v]), kk_cross2(axis, points[v]));
}

kk_vec2 *kk_graph_layout(kk_pool *pool, kk_bar_skeleton graph) {
    kk_vec2 *points = KK_NEW(pool, kk_vec2, graph.vertex_count);
    kk_pool *scratch = kk_scratch(pool->ctx);
    spring_list springs = make_springs(scratch, graph);
    kk_random random = {1};
    for (int v = 0; v < graph.vertex_count; v++) {
        points[v].x = kk_random_real(&random);
        points[v].y = kk_random_real(&random);
    }
    double rate = 1;
    for (int i = 0; i < springs.count; i++) {
        spring next = springs.at[i];
        int j = kk_random_below(&random, i + 1);
        springs.at[i] = springs.at[j];
        springs.at[j] = next;
        rate = kk_max(rate, (double)next.length * next.length);
    }
    double cooling = pow(0.01 / rate, 1.0 / ROUNDS);
    for (int round = 0; round < ROUNDS; round++, rate *= cooling) {
        kk_progress(pool->ctx, "laying out", (double)round / ROUNDS);
        for (int i = 0; i < springs.count; i++) {
            relax(points, springs.at[i], rate);
            kk_work(pool->ctx, 10);
        }
    }
    level(points, graph.vertex_count);
    kk_pool_free(scratch);
    return points;
}
