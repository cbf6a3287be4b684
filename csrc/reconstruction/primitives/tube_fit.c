#include "primitives/tube_fit.h"

#include "base/linalg.h"

/* A plane that is this nearly square to the axis touches all round, and says nothing of where. */
static const double LEAST_SPREAD = 0.05;
/* Keeps an unknown that nothing speaks of where it is. */
static const double DAMPING = 1e-9;
/* A drawn curve's direction is less sure than its place: so much further may a point slide. */
static const double SLIDE = 10;

static kk_tangent tangent_at(int view, const kk_stroke *stroke, double t) {
    double step = 1e-3;
    if (stroke->shape == KK_CURVE &&
        stroke->point_count > 2) { /* only its corners are on the curve */
        step = 1.0 / (stroke->point_count - 1);
        t = kk_clamp(step * round(t / step), step, 1 - step);
    }
    kk_vec2 point = kk_stroke_point(stroke, t);
    kk_vec2 back = kk_sub2(point, kk_stroke_point(stroke, t - step));
    kk_vec2 on = kk_sub2(kk_stroke_point(stroke, t + step), point);
    /* That of the circle through the three points. */
    kk_vec2 along = kk_unit2(kk_step2(kk_scale2(back, kk_dot2(on, on)), on, kk_dot2(back, back)));
    return (kk_tangent){view, stroke, kk_view_lift(view, point, 0),
                        kk_view_lift(view, kk_perp2(along), 0)};
}

kk_tangents kk_tangents_of(kk_seeker *f) {
    kk_tangents all = {0};
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &f->views->view[view].strokes;
        for (int i = 0; i < strokes->count; i++)
            for (int k = 0; k < KK_TANGENTS_EACH && strokes->at[i].shape != KK_LINE; k++)
                KK_PUSH(f->pool, all,
                        tangent_at(view, &strokes->at[i], (k + 0.5) / KK_TANGENTS_EACH));
    }
    return all;
}

void kk_squares_add(kk_squares *squares, const double *row, double value) {
    for (int i = 0; i < squares->count; i++) {
        for (int k = 0; k < squares->count; k++)
            squares->matrix[i * squares->count + k] += row[i] * row[k];
        squares->solution[i] += row[i] * value;
    }
}

bool kk_squares_solve(kk_context *ctx, kk_squares *squares) {
    int count = squares->count;
    for (int i = 0; i < count; i++) squares->matrix[i * count + i] += DAMPING;
    return kk_solve(ctx, (kk_matrix){.rows = count, .columns = count, .at = squares->matrix},
                    squares->solution);
}

/* How a tangent misses the torus, and how that falls with each unknown: the centre's two steps
 * aside, the axis's two tilts, the height, the ring and the tube. */
typedef struct {
    double miss, row[KK_MOST_FITTED];
} contact;

static bool touches(const kk_tangent *tangent, const kk_surface *s, double reach, contact *best) {
    kk_vec3 n = kk_surface_local(s, kk_add3(s->origin, tangent->normal));
    kk_vec3 outward = kk_flattened(tangent->normal, s->axis);
    double spread = kk_length3(outward);
    best->miss = INFINITY;
    for (int side = -1; side <= 1 && spread > LEAST_SPREAD; side += 2) {
        kk_vec3 off =
            kk_sub3(tangent->point, kk_step3(s->origin, outward, side * s->ring / spread));
        off.at[tangent->view] = 0;
        double out = kk_dot3(off, tangent->normal), miss = out - copysign(s->radius, out);
        double tilt = -side * s->ring * n.z / spread;
        if (fabs(miss) < fabs(best->miss) &&
            kk_length3(kk_flattened(off, tangent->normal)) <= SLIDE * reach)
            *best = (contact){
                miss, {n.x, n.y, tilt * n.x, tilt * n.y, n.z, side * spread, copysign(1, out)}};
    }
    return fabs(best->miss) <= reach;
}

static bool mostly_touches(const kk_tangent *first, const kk_surface *torus, double reach) {
    int misses = 0;
    contact unused;
    for (int k = 0; k < KK_TANGENTS_EACH && misses <= KK_TANGENTS_EACH / 4; k++)
        misses += !touches(&first[k], torus, reach, &unused);
    return misses <= KK_TANGENTS_EACH / 4;
}

bool kk_outlines_torus(const kk_seeker *f, const kk_tangent *first, const kk_surface *torus) {
    return mostly_touches(first, torus, f->loose / 4);
}

/* The reach halves with each round, to shed the edges that run close to an outline. */
bool kk_fit_torus(kk_seeker *f, const kk_tangents *all, bool keeps_axis, kk_surface *s) {
    enum { ROUNDS = 6, AXIS_UNKNOWNS = 4 };
    for (int round = 0; round < ROUNDS; round++) {
        double reach = ldexp(f->loose, 1 - round);
        kk_squares squares = {.count = KK_MOST_FITTED};
        int used = 0;
        for (int i = 0; i < all->count; i += KK_TANGENTS_EACH) {
            if (!mostly_touches(&all->at[i], s, kk_max(reach, f->loose / 4))) continue;
            for (int k = 0; k < KK_TANGENTS_EACH; k++) {
                contact c;
                if (!touches(&all->at[i + k], s, reach, &c)) continue;
                for (int j = 0; j < AXIS_UNKNOWNS && keeps_axis; j++) c.row[j] = 0;
                kk_squares_add(&squares, c.row, c.miss);
                used++;
            }
        }
        kk_work(f->pool->ctx, 30 * (int64_t)all->count);
        if (used <= KK_TANGENTS_EACH || !kk_squares_solve(f->pool->ctx, &squares)) return false;
        const double *by = squares.solution;
        s->origin = kk_add3(s->origin, kk_surface_vector(s, kk_v3(by[0], by[1], by[4])));
        s->axis = kk_surface_vector(s, kk_v3(by[2], by[3], 1));
        s->ring += by[5];
        s->radius += by[6];
        *s = kk_surface_framed(*s);
    }
    return s->radius > 2 * f->loose && s->ring > 2 * f->loose;
}
