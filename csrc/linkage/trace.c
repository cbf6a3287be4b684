#include "linkage/trace.h"

#include "linkage/pages.h"

#include <string.h>

/* Below this many poses, one at a time is faster than a row of lanes. */
#define FEW_POSES 3

typedef struct {
    kk_motion_trace *trace;
    kk_machine *machine;
    const kk_drive_path *path;
    const kk_input_sweep *sweep;
    kk_lanes *lanes; /* or NULL */
    double spacing;  /* of t */
} recorder;

static double *column_of(const kk_motion_trace *trace, int point, int order, int axis) {
    return trace->columns +
           (size_t)((point * trace->orders + order) * 2 + axis) * (size_t)trace->poses;
}

static double evenly(double from, double to, int pose, int steps) {
    return pose == steps ? to : from + pose * ((to - from) / steps);
}

static double time_of(const recorder *r, int pose) {
    return evenly(r->path->from, r->path->to, pose, r->sweep->steps);
}

static void record_one(recorder *r, int pose) {
    kk_drive_sample(r->path->route, r->machine, time_of(r, pose));
    for (int i = 0; i < r->trace->point_count; i++) {
        kk_vec2 motion[3];
        kk_machine_point(r->machine, r->sweep->points[i], motion);
        for (int order = 0; order < r->trace->orders; order++) {
            column_of(r->trace, i, order, 0)[pose] = motion[order].x;
            column_of(r->trace, i, order, 1)[pose] = motion[order].y;
        }
    }
}

/* Records as many poses from `first` on as lie in one stretch of the route; returns how many. */
static int record_stretch(recorder *r, int first) {
    const kk_route *route = r->path->route;
    double t = kk_route_reduce(route, time_of(r, first)), bounds[2];
    if (!r->lanes || !kk_route_stretch(route, r->machine, t, bounds)) return 0;
    double room = r->spacing == 0 ? INFINITY : (bounds[r->spacing > 0] - t) / r->spacing;
    int count = (int)kk_min(room + 1, r->trace->poses - first);
    if (count < FEW_POSES) return 0;
    for (int done = 0; done < count; done += KK_LANES) {
        kk_progress(r->machine->ctx, "sweeping", (double)(first + done) / r->trace->poses);
        kk_route_aim(route, r->machine, t + done * r->spacing);
        kk_lanes_run(r->lanes, r->machine->inputs, r->machine->guess);
        size_t bytes = (size_t)(count - done < KK_LANES ? count - done : KK_LANES) * sizeof(double);
        for (int i = 0; i < 2 * r->trace->point_count; i++)
            memcpy(column_of(r->trace, i / 2, 0, i % 2) + first + done,
                   kk_lanes_column(r->lanes, i), bytes);
    }
    return count;
}

static kk_lanes *lanes_for(const recorder *r) {
    const kk_input_sweep *sweep = r->sweep;
    if (sweep->with_rates) return NULL;
    kk_pool *scratch = r->machine->ctx->scratch;
    double *spacing = KK_NEW(scratch, double, r->trace->input_count);
    for (int i = 0; i < r->trace->input_count; i++)
        spacing[i] = r->spacing * r->path->route->direction[i];
    return kk_lanes_new(scratch, r->machine->plan, sweep->points, sweep->point_count, spacing,
                        sweep->vectors);
}

kk_motion_trace *kk_trace_new(kk_pool *pool, kk_machine *machine, const kk_drive_path *path,
                              const kk_input_sweep *sweep) {
    int input_count = machine->plan->linkage->driver_count;
    kk_motion_trace *trace = KK_NEW(pool, kk_motion_trace, 1);
    *trace = (kk_motion_trace){.poses = sweep->steps + 1,
                               .point_count = sweep->point_count,
                               .input_count = input_count,
                               .orders = sweep->with_rates ? 3 : 1};
    trace->from = KK_COPY(pool, double, sweep->from, input_count);
    trace->to = KK_COPY(pool, double, sweep->to, input_count);
    size_t columns = 2 * (size_t)trace->orders * (size_t)trace->point_count;
    trace->columns = kk_reals_to_fill(pool, columns * (size_t)trace->poses);

    recorder r = {trace, machine, path, sweep, NULL, (path->to - path->from) / sweep->steps};
    r.lanes = lanes_for(&r);
    machine->with_rates = sweep->with_rates;
    for (int pose = 0; pose < trace->poses;) {
        kk_progress(pool->ctx, "sweeping", (double)pose / trace->poses);
        int count = record_stretch(&r, pose);
        if (count == 0) record_one(&r, pose++);
        pose += count;
    }
    return trace;
}

kk_vec2 kk_trace_vector(const kk_motion_trace *trace, int pose, int point, int order) {
    return kk_v2(column_of(trace, point, order, 0)[pose], column_of(trace, point, order, 1)[pose]);
}

double kk_trace_input(const kk_motion_trace *trace, int pose, int input) {
    return evenly(trace->from[input], trace->to[input], pose, trace->poses - 1);
}

void kk_trace_csv(const kk_motion_trace *trace, kk_text *text) {
    kk_context *ctx = text->pool->ctx;
    int inputs = trace->input_count, fields = inputs + 2 * trace->orders * trace->point_count;
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, 20.0 * fields * trace->poses, "bytes of CSV");
    for (int pose = 0; pose < trace->poses; pose++) {
        kk_progress(ctx, "writing", (double)pose / trace->poses);
        kk_work(ctx, 500 * (int64_t)fields);
        for (int i = 0; i < fields; i++) {
            double value =
                i < inputs
                    ? kk_trace_input(trace, pose, i)
                    : trace->columns[(size_t)(i - inputs) * (size_t)trace->poses + (size_t)pose];
            kk_text_real(text, value, 0);
            kk_text_add(text, i + 1 < fields ? "," : "\n");
        }
    }
}
