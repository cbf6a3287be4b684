/* The volume is a third of the flux of p - c through the faces, for any point c. With o on a face's
 * axis or plane, that flux is the flux of p - o, plus (o - c) . N, where the face's vector area N
 * is half the integral of p x dp round its loops.
 *
 * On a surface of revolution with turn u, meridian length s and distance r from the axis, Green's
 * theorem makes the integral of any f(s) over the face that of u r f(s) ds round its loops. The
 * area has f = 1, and the flux f = (p - o) . n. On an extrusion with height h, it is that of
 * -h f(s) ds. */
#include "export/measure.h"

enum { MOST_HALVINGS = 6, MOST_STEPS = 1 << MOST_HALVINGS };

typedef struct {
    const kk_face *face;
    kk_vec3 foot;   /* o */
    kk_vec3 lever;  /* o - c */
    kk_vec3 corner; /* of the face; N is taken about it, which keeps rounding small */
    double size;
} integrand;

/* A point of an edge, with the fields whose line integrals give the area and the flux. */
typedef struct {
    kk_vec3 point, area, flux;
} sample;

static sample sample_at(const integrand *job, kk_vec3 point) {
    const kk_surface *surface = &job->face->surface;
    kk_vec3 half = kk_scale3(kk_sub3(point, job->corner), 0.5);
    kk_vec3 flux = kk_cross3(job->lever, half), normal = kk_surface_normal(surface, point);
    if (surface->kind == KK_PLANE) return (sample){point, kk_cross3(normal, half), flux};
    kk_vec3 offset = kk_sub3(point, job->foot);
    kk_vec3 area = kk_scale3(kk_cross3(normal, surface->axis), kk_dot3(offset, surface->axis));
    if (kk_class_of(surface)->is_turned) {
        kk_vec3 local = kk_scale3(kk_surface_local(surface, point), job->face->sector & 1 ? 1 : -1);
        area =
            kk_scale3(kk_cross3(normal, kk_cross3(surface->axis, offset)), atan2(local.y, local.x));
    }
    return (sample){point, area, kk_step3(flux, area, kk_dot3(offset, normal))};
}

/* (area, flux); exact for a straight edge. */
static kk_vec2 trapezoid(const sample *a, const sample *b) {
    kk_vec3 step = kk_sub3(b->point, a->point);
    return kk_v2(kk_dot3(kk_add3(a->area, b->area), step) / 2,
                 kk_dot3(kk_add3(a->flux, b->flux), step) / 2);
}

static kk_vec2 trapezoid_sum(const sample *samples, int stride) {
    kk_vec2 sum = {0, 0};
    for (int i = 0; i < MOST_STEPS; i += stride)
        sum = kk_add2(sum, trapezoid(&samples[i], &samples[i + stride]));
    return sum;
}

static kk_vec2 integrate_line(const integrand *job, kk_vec3 from, kk_vec3 to) {
    sample a = sample_at(job, from), b = sample_at(job, to);
    return trapezoid(&a, &b);
}

/* Romberg's method, which needs points of the curve and no derivatives. */
static kk_vec2 integrate_piece(const integrand *job, const kk_curve *curve, double start,
                               double end) {
    sample samples[MOST_STEPS + 1];
    kk_vec2 estimates[MOST_HALVINGS + 1];
    samples[0] = sample_at(job, kk_curve_point(curve, start));
    samples[MOST_STEPS] = sample_at(job, kk_curve_point(curve, end));
    estimates[0] = trapezoid_sum(samples, MOST_STEPS);
    for (int level = 1; level <= MOST_HALVINGS; level++) {
        int stride = MOST_STEPS >> level;
        for (int i = stride; i < MOST_STEPS; i += 2 * stride)
            samples[i] =
                sample_at(job, kk_curve_point(curve, start + (end - start) * i / MOST_STEPS));
        kk_vec2 before = estimates[0];
        estimates[level] = trapezoid_sum(samples, stride);
        for (int i = level - 1; i >= 0; i--) {
            double power = 1 << 2 * (level - i);
            estimates[i] = kk_lerp2(estimates[i], estimates[i + 1], power / (power - 1));
        }
        kk_vec2 change = kk_sub2(estimates[0], before);
        bool settled = fabs(change.x) + fabs(change.y) / job->size < 1e-9 * job->size * job->size;
        if (settled && level > 1) break;
    }
    return estimates[0];
}

/* The end of the smooth and gently bent piece that begins at t. */
static double piece_end(const kk_edge *edge, double t) {
    return kk_min(kk_curve_is_free(&edge->curve) ? floor(t) + 1 : t + 1.6, edge->end);
}

/* A curve may miss its vertices by the model's tolerance. Short lines close those gaps. */
static kk_vec2 integrate_edge(kk_context *ctx, const integrand *job, const kk_brep *brep,
                              const kk_edge *edge) {
    kk_vec3 from = brep->vertices.at[edge->from], to = brep->vertices.at[edge->to];
    kk_work(ctx, 50);
    if (edge->curve.kind == KK_STRAIGHT) return integrate_line(job, from, to);
    kk_vec2 sum = kk_add2(integrate_line(job, from, kk_curve_point(&edge->curve, edge->start)),
                          integrate_line(job, kk_curve_point(&edge->curve, edge->end), to));
    double t = edge->start;
    while (t < edge->end) {
        double next = piece_end(edge, t);
        sum = kk_add2(sum, integrate_piece(job, &edge->curve, t, next));
        t = next;
        kk_work(ctx, 500);
    }
    return sum;
}

kk_measure kk_face_measure(kk_context *ctx, const kk_brep *brep, const kk_face *face) {
    if (face->loops.count == 0) return (kk_measure){0, 0};
    const kk_surface *surface = &face->surface;
    kk_vec3 centre = kk_lerp3(brep->box.low, brep->box.high, 0.5);
    integrand job = {.face = face, .foot = surface->origin};
    job.corner = brep->vertices.at[brep->edges.at[face->loops.at[0].at[0].edge].from];
    job.size = kk_distance3(brep->box.low, brep->box.high);
    if (surface->kind == KK_PLANE) {
        job.lever = kk_scale3(surface->normal, -kk_surface_distance(surface, centre));
    } else {
        job.foot = kk_step3(job.foot, surface->axis, kk_surface_local(surface, centre).z);
        job.lever = kk_sub3(job.foot, centre);
    }
    kk_vec2 sum = {0, 0};
    for (int i = 0; i < face->loops.count; i++) {
        for (int k = 0; k < face->loops.at[i].count; k++) {
            kk_coedge use = face->loops.at[i].at[k];
            kk_vec2 part = integrate_edge(ctx, &job, brep, &brep->edges.at[use.edge]);
            sum = kk_step2(sum, part, use.reversed ? -1 : 1);
        }
    }
    return (kk_measure){face->reversed ? -sum.x : sum.x, sum.y / 3};
}

kk_measure kk_brep_measure(kk_context *ctx, const kk_brep *brep) {
    kk_measure total = {0, 0};
    for (int i = 0; i < brep->faces.count; i++) {
        kk_measure part = kk_face_measure(ctx, brep, &brep->faces.at[i]);
        total.area += part.area;
        total.volume += part.volume;
    }
    return total;
}
