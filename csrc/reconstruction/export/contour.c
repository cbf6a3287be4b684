#include "export/contour.h"

static const double STRAY = 0.95; /* pixels; above the steps of a slanted line */

typedef struct {
    const unsigned char *tones;
    int width;
    bool *topped; /* the pixel's top side is in some outline */
    kk_pool *scratch;
    kk_path steps;
    kk_int_list goals;
} tracer;

/* Walks clockwise inside the area from the top of a pixel, and lists the middles of the sides. */
static void follow(tracer *job, int start) {
    static const int right[] = {1, 0, -1, 0}, down[] = {0, 1, 0, -1};
    int pixel = start, heading = 0, tone = job->tones[start];
    job->steps.count = 0;
    do {
        int out = (heading + 3) % 4, row = pixel / job->width;
        if (heading == 0) job->topped[pixel] = true;
        KK_PUSH(job->scratch, job->steps,
                kk_v2(pixel % job->width + 0.5 + 0.5 * right[out], row + 0.5 + 0.5 * down[out]));
        int ahead = pixel + right[heading] + job->width * down[heading];
        int aside = ahead + right[out] + job->width * down[out];
        if (job->tones[aside] == tone) {
            pixel = aside;
            heading = out;
        } else if (job->tones[ahead] == tone) {
            pixel = ahead;
        } else {
            heading = (heading + 1) % 4;
        }
    } while (pixel != start || heading != 0);
}

/* The step between two others that is furthest from their segment, or -1 if all are near. */
static int furthest(const kk_path *steps, int from, int to) {
    kk_vec2 a = steps->at[from], span = kk_sub2(steps->at[to % steps->count], a);
    double most = STRAY * STRAY, squared = kk_max(kk_dot2(span, span), 1e-9);
    int found = -1;
    for (int i = from + 1; i < to; i++) {
        kk_vec2 offset = kk_sub2(steps->at[i], a);
        offset = kk_step2(offset, span, -kk_clamp(kk_dot2(offset, span) / squared, 0, 1));
        if (kk_dot2(offset, offset) <= most) continue;
        most = kk_dot2(offset, offset);
        found = i;
    }
    return found;
}

/* Douglas and Peucker's method. */
static kk_path simplified(kk_pool *pool, tracer *job) {
    kk_path path = {0};
    int at = 0;
    KK_PUSH(job->scratch, job->goals, job->steps.count);
    while (job->goals.count > 0) {
        int goal = job->goals.at[job->goals.count - 1], between = furthest(&job->steps, at, goal);
        kk_work(pool->ctx, 5 * (int64_t)(goal - at));
        if (between >= 0) {
            KK_PUSH(job->scratch, job->goals, between);
            continue;
        }
        KK_PUSH(pool, path, job->steps.at[at]);
        at = job->goals.at[--job->goals.count];
    }
    return path;
}

void kk_contours(kk_pool *pool, const unsigned char *tones, int width, int height,
                 kk_paths *outlines) {
    tracer job = {.tones = tones, .width = width, .scratch = kk_scratch(pool->ctx)};
    job.topped = kk_alloc(job.scratch, (size_t)width * height, sizeof(bool));
    for (int pixel = width; pixel < width * height; pixel++) {
        if (!tones[pixel] || tones[pixel] == tones[pixel - width] || job.topped[pixel]) continue;
        follow(&job, pixel);
        KK_PUSH(pool, outlines[tones[pixel]], simplified(pool, &job));
    }
    kk_pool_free(job.scratch);
}
