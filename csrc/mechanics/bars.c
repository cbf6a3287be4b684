#include "mechanics/bars.h"

kk_bars kk_bars_of(kk_pool *pool, const kk_framework *framework) {
    const kk_graph *graph = framework->graph;
    kk_affine_frame frame = kk_frame_of(pool, framework->points);
    int joints = graph->vertices.count, count = graph->edges.count + framework->tie_count;
    kk_skeleton_edge *ends = KK_NEW(pool, kk_skeleton_edge, count);
    for (int e = 0; e < count; e++) {
        int tie = e - graph->edges.count;
        ends[e] =
            tie < 0 ? graph->edges.at[e] : (kk_skeleton_edge){framework->tied[tie], joints + tie};
    }
    double *points = KK_NEW(pool, double, frame.points.count *frame.points.dim);
    for (int i = 0; i < frame.points.count * frame.points.dim; i++)
        points[i] = kk_mpq_get_d(pool->ctx, frame.points.at + i);
    kk_system settings = {.tolerance = framework->tolerance, .noise = frame.noise};
    return (kk_bars){frame.points.dim,
                     joints,
                     count,
                     ends,
                     points,
                     frame.scale,
                     kk_system_tolerance(&settings),
                     kk_system_slack(&settings)};
}

void kk_bar_span(const kk_bars *bars, const double *pose, int bar, double *span) {
    kk_skeleton_edge ends = bars->ends[bar];
    const double *far = (ends.b < bars->joints ? pose : bars->points) + ends.b * bars->dim;
    for (int i = 0; i < bars->dim; i++) span[i] = pose[ends.a * bars->dim + i] - far[i];
}

void kk_bar_rate(const kk_bars *bars, const double *motion, int bar, double *rate) {
    kk_skeleton_edge ends = bars->ends[bar];
    for (int i = 0, dim = bars->dim; i < dim; i++)
        rate[i] = motion[ends.a * dim + i] - (ends.b < bars->joints ? motion[ends.b * dim + i] : 0);
}
