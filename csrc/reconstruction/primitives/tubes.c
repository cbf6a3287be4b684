/* Tori that no view shows mirrored. On a known axis, one outline gives the rest. A lone torus has
 * outlines that run side by side, with the ellipse of its centre curve midway between them. Either
 * guess is then fitted to all the views. */
#include "base/sort.h"
#include "primitives/inquiry.h"
#include "primitives/tube_fit.h"

static bool is_found(const kk_seeker *f, const kk_tangent *first) {
    for (int i = 0; i < f->found.count; i++) {
        const kk_surface *s = &f->found.at[i].patches.at[0].surface;
        if (s->kind == KK_TORUS && kk_outlines_torus(f, first, s)) return true;
    }
    return false;
}

/* It needs outlines in two views. */
static void add_torus(kk_inquiry *q, const kk_tangents *all, const kk_surface *s,
                      const kk_patch *end) {
    kk_seeker *f = q->seeker;
    kk_finding finding =
        kk_start_finding(q, "inclined_torus", *s, s->radius, kk_v2(-s->radius, s->radius));
    int last_view = -1;
    for (int i = 0; i < all->count; i += KK_TANGENTS_EACH) {
        const kk_tangent *first = &all->at[i];
        if (first->view == last_view || !kk_outlines_torus(f, first, s)) continue;
        kk_add_clue(f, &finding, (kk_clue){"outline", first->view, *first->stroke, true, NULL});
        last_view = first->view;
    }
    if (finding.clues.count < 2 || !kk_is_untried(q, s)) return;
    if (end) { /* the cylinder parts the cells where the plane only touches the tube */
        KK_PUSH(f->pool, finding.patches, *end);
        KK_PUSH(f->pool, finding.patches,
                (kk_patch){kk_cylinder(s->origin, s->axis, s->ring), end->box});
    }
    kk_add_finding(f, &finding);
}

/* The drawn circle about the axis that is near this one, if any. Each is (radius, height). */
static kk_vec2 circle_near(kk_inquiry *q, const kk_surface *s, kk_vec2 circle) {
    for (int view = 0; view < 3; view++) {
        kk_shadow axis = kk_shadow_of(s, view);
        for (int i = 0; i < q->rims[view].count; i++) {
            const kk_stroke *rim = kk_inquiry_stroke(q, view, q->rims[view].at[i]);
            if (!kk_is_circle_about(q, rim, s, view)) continue;
            kk_vec2 drawn = {rim->radius,
                             kk_dot2(kk_sub2(rim->centre, axis.origin), axis.along) / axis.scale};
            if (kk_distance2(drawn, circle) <= q->seeker->loose / 4) return drawn;
        }
    }
    return circle;
}

/* A fit is only near, but a round touches its cylinder exactly. It also touches a flat face, on
 * the side where its outline is. False if it is no round. */
static bool settle_round(kk_inquiry *q, const kk_surface *cylinder, const kk_tangent *first,
                         kk_surface *s, kk_patch *end) {
    if (fabs(fabs(cylinder->radius - s->ring) - s->radius) > q->seeker->loose) return false;
    const kk_tangent *middle = &first[KK_TANGENTS_EACH / 2];
    kk_vec3 n = middle->normal, off = kk_sub3(middle->point, s->origin);
    double reach = s->ring * kk_length3(kk_cross3(n, s->axis)), out = kk_dot3(off, n);
    double side = copysign(1, (out - copysign(reach, out)) * kk_dot3(n, s->axis));
    kk_vec2 rim = circle_near(q, s, kk_v2(s->ring, side * s->radius));
    s->ring = rim.x;
    s->radius = fabs(cylinder->radius - s->ring);
    s->origin = kk_step3(s->origin, s->axis, rim.y - side * s->radius);
    *end = (kk_patch){kk_plane(kk_step3(s->origin, s->axis, side * s->radius), s->axis),
                      kk_surface_box(s, kk_v2(0, 0))};
    return true;
}

/* The condition of tube_fit.h is linear in the height, the ring and the tube. */
static bool guess_about(kk_seeker *f, const kk_tangent *first, const kk_surface *about,
                        kk_surface *s) {
    kk_vec3 aside = kk_cross3(about->axis, kk_axis_vector(first->view));
    kk_squares squares = {.count = 3};
    for (int k = 0; k < KK_TANGENTS_EACH; k++) {
        kk_vec3 n = first[k].normal, off = kk_sub3(first[k].point, about->origin);
        double side = copysign(1, kk_dot3(n, aside) * kk_dot3(off, aside));
        const double row[] = {kk_dot3(n, about->axis), side * kk_length3(kk_cross3(n, about->axis)),
                              1};
        kk_squares_add(&squares, row, kk_dot3(n, off));
    }
    if (!kk_squares_solve(f->pool->ctx, &squares)) return false;
    *s = kk_surface_framed(
        (kk_surface){.kind = KK_TORUS,
                     .origin = kk_step3(about->origin, about->axis, squares.solution[0]),
                     .axis = about->axis,
                     .ring = squares.solution[1],
                     .radius = fabs(squares.solution[2])});
    return s->radius > 2 * f->loose && kk_outlines_torus(f, first, s);
}

static void try_about(kk_inquiry *q, const kk_tangents *all, kk_surface cylinder) {
    kk_seeker *f = q->seeker;
    for (int i = 0; i < all->count; i += KK_TANGENTS_EACH) {
        kk_surface s;
        kk_patch end;
        kk_work(f->pool->ctx, 500);
        if (guess_about(f, &all->at[i], &cylinder, &s) && !is_found(f, &all->at[i]) &&
            kk_fit_torus(f, all, true, &s))
            add_torus(q, all, &s, settle_round(q, &cylinder, &all->at[i], &s, &end) ? &end : NULL);
    }
}

/* Points midway between two strokes that keep their distance. */
typedef struct {
    const kk_tangent *first;
    double radius;
    int count;
    kk_vec2 at[KK_TANGENTS_EACH];
} midway;

typedef KK_LIST(midway) midways;

static bool runs_beside(const kk_seeker *f, const kk_tangent *first, const kk_stroke *other,
                        midway *m) {
    *m = (midway){.first = first};
    for (int k = 0; k < KK_TANGENTS_EACH; k++) {
        kk_vec2 point = kk_view_project(first->view, first[k].point);
        kk_vec2 normal = kk_view_project(first->view, first[k].normal), foot = point;
        /* Along the normal to the other stroke, in steps, since it is nearest only from close by.
         */
        enum { STEPS = 3 };
        double out = 0;
        for (int step = 0; step < STEPS; step++) {
            foot = kk_stroke_point(other, kk_stroke_nearest(other, kk_step2(point, normal, out)));
            out = kk_dot2(kk_sub2(foot, point), normal);
        }
        if (kk_distance2(foot, kk_step2(point, normal, out)) > f->loose) continue;
        if (m->count == 0) m->radius = fabs(out) / 2;
        if (fabs(fabs(out) / 2 - m->radius) > f->loose / 4) return false;
        m->at[m->count++] = kk_lerp2(point, foot, 0.5);
    }
    return m->count >= KK_TANGENTS_EACH / 2 && m->radius > 2 * f->loose;
}

/* The ellipse x'Ax + b'x = 1 about the points' mean, which is inside it. False if they stray. */
static bool fit_ellipse(kk_seeker *f, const kk_path *path, kk_stroke *ellipse) {
    kk_vec2 mean = {0, 0};
    kk_squares squares = {.count = 5};
    for (int i = 0; i < path->count; i++) mean = kk_step2(mean, path->at[i], 1.0 / path->count);
    for (int i = 0; i < path->count; i++) {
        kk_vec2 p = kk_scale2(kk_sub2(path->at[i], mean), 1 / f->loose);
        kk_squares_add(&squares, (const double[]){p.x * p.x, 2 * p.x * p.y, p.y * p.y, p.x, p.y},
                       1);
    }
    kk_work(f->pool->ctx, 200 * (int64_t)path->count);
    if (!kk_squares_solve(f->pool->ctx, &squares)) return false;
    const double *c = squares.solution;
    double det = c[0] * c[2] - c[1] * c[1];
    if (det <= 0 || c[0] <= 0) return false;
    kk_vec2 centre = {(c[1] * c[4] - c[2] * c[3]) / (2 * det),
                      (c[1] * c[3] - c[0] * c[4]) / (2 * det)};
    double size = f->loose * sqrt((1 - (c[3] * centre.x + c[4] * centre.y) / 2) / c[0]);
    *ellipse = kk_stroke_ellipse(kk_step2(mean, centre, f->loose), kk_v2(size, 0),
                                 kk_scale2(kk_v2(-c[1], c[0]), size / sqrt(det)), 0, 2 * KK_PI,
                                 KK_VISIBLE);
    for (int i = 0; i < path->count && ellipse->shape == KK_ELLIPSE; i++)
        if (kk_stroke_distance(ellipse, path->at[i]) > f->loose / 4) return false;
    return ellipse->shape == KK_ELLIPSE;
}

/* The ellipse through one midway, and all others of its width that agree. */
static bool centre_curve(kk_seeker *f, const midways *all, const midway *seed, kk_stroke *ellipse) {
    kk_path path = {.at = KK_NEW(f->pool, kk_vec2, (all->count + 1) * KK_TANGENTS_EACH)};
    bool is_fitted = false;
    for (int k = 0; k < seed->count; k++) path.at[path.count++] = seed->at[k];
    for (int i = 0; i < all->count; i++) {
        const midway *m = &all->at[i];
        kk_stroke wider;
        if (m->first->view != seed->first->view || fabs(m->radius - seed->radius) > f->loose / 4)
            continue;
        for (int k = 0; k < m->count; k++) path.at[path.count++] = m->at[k];
        if (fit_ellipse(f, &path, &wider)) {
            *ellipse = wider;
            is_fitted = true;
        } else {
            path.count -= m->count;
        }
    }
    kk_free(f->pool, path.at);
    return is_fitted;
}

/* Each tangent of another view allows four depths. Moves the torus to where most agree. */
static void find_depth(kk_seeker *f, const kk_tangents *all, int view, kk_surface *s) {
    static const double LEAST_SLOPE = 0.3; /* a tangent along the depth says little of it */
    kk_real_list depths = {0};
    for (int i = 0; i < 4 * all->count; i++) {
        const kk_tangent *t = &all->at[i / 4];
        if (fabs(t->normal.at[view]) < LEAST_SLOPE) continue;
        double reach = s->ring * kk_length3(kk_cross3(t->normal, s->axis));
        double out = (i & 1 ? reach : -reach) + (i & 2 ? s->radius : -s->radius);
        KK_PUSH(f->pool, depths,
                (kk_dot3(t->normal, kk_sub3(t->point, s->origin)) - out) / t->normal.at[view]);
    }
    kk_sort_reals(depths.at, depths.count);
    for (int low = 0, high = 0, most = 0; high < depths.count; high++) {
        while (depths.at[high] - depths.at[low] > f->loose) low++;
        if (high - low <= most) continue;
        most = high - low;
        s->origin.at[view] = depths.at[(low + high) / 2];
    }
    kk_work(f->pool->ctx, 100 * (int64_t)depths.count);
    kk_free(f->pool, depths.at);
}

/* A view that has the axis at true length draws the tube's section as an exact arc, and the lines
 * from it give the tilt. False if it draws both sections, which mirror each other. */
static bool settle_section(kk_inquiry *q, int view, kk_surface *s) {
    kk_seeker *f = q->seeker;
    const kk_strokes *strokes = &f->views->view[view].strokes;
    s->axis.at[view] = 0;
    kk_vec2 centre = kk_view_project(view, s->origin);
    kk_vec2 across = kk_perp2(kk_unit2(kk_view_project(view, s->axis)));
    const kk_stroke *arcs[2] = {NULL, NULL};
    for (int i = 0; i < 2 * strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i / 2];
        kk_vec2 section = kk_step2(centre, across, i % 2 ? s->ring : -s->ring);
        kk_vec2 run = kk_unit2(kk_sub2(stroke->to, stroke->from));
        if (stroke->shape == KK_ARC && fabs(stroke->radius - s->radius) <= f->loose &&
            kk_distance2(stroke->centre, section) <= f->loose)
            arcs[i % 2] = stroke;
        if (stroke->shape == KK_LINE && fabs(kk_cross2(run, across)) * s->ring <= f->loose &&
            fabs(fabs(kk_cross2(run, kk_sub2(stroke->from, centre))) - s->radius) <= f->loose)
            across = kk_scale2(run, copysign(1, kk_dot2(run, across)));
    }
    for (int side = 0; side < 2; side++) {
        if (!arcs[side]) continue;
        s->radius = arcs[side]->radius;
        centre = kk_step2(arcs[side]->centre, across, side ? -s->ring : s->ring);
    }
    s->origin = kk_view_lift(view, centre, s->origin.at[view]);
    s->axis = kk_view_lift(view, kk_perp2(across), 0);
    *s = kk_surface_framed(*s);
    return !arcs[0] || !arcs[1];
}

/* The ellipse leaves open which way the circle leans, and so may a second view. The way with more
 * outlines stands, or both. */
static void try_centre_curve(kk_inquiry *q, const kk_tangents *all, const midway *m,
                             const kk_stroke *ellipse) {
    kk_seeker *f = q->seeker;
    int view = m->first->view, outlines[2] = {0, 0};
    double cosine = kk_length2(ellipse->minor) / ellipse->radius, sine = sqrt(1 - cosine * cosine);
    kk_surface ways[2];
    for (int way = 0; way < 2; way++) {
        kk_vec2 lean = kk_scale2(kk_unit2(ellipse->minor), way ? sine : -sine);
        ways[way] = kk_surface_framed((kk_surface){.kind = KK_TORUS,
                                                   .origin = kk_view_lift(view, ellipse->centre, 0),
                                                   .axis = kk_view_lift(view, lean, cosine),
                                                   .ring = ellipse->radius,
                                                   .radius = m->radius});
        find_depth(f, all, view, &ways[way]);
        if (!kk_fit_torus(f, all, false, &ways[way])) continue;
        for (int i = 0; i < all->count; i += KK_TANGENTS_EACH)
            outlines[way] += kk_outlines_torus(f, &all->at[i], &ways[way]);
    }
    for (int way = 0; way < 2; way++) {
        kk_surface *s = &ways[way];
        bool is_wanted = outlines[way] > 0 && outlines[way] >= outlines[1 - way];
        for (int k = 0; k < 3 && is_wanted; k++)
            if (fabs(s->axis.at[k]) * s->ring <= f->loose / 4)
                is_wanted = settle_section(q, k, s) && kk_axis_of(s->axis) < 0;
        if (is_wanted) add_torus(q, all, s, NULL);
    }
}

static void try_alone(kk_inquiry *q, const kk_tangents *all) {
    kk_seeker *f = q->seeker;
    midways beside = {0};
    for (int i = 0; i < all->count; i += KK_TANGENTS_EACH) {
        const kk_tangent *first = &all->at[i];
        for (int k = 0; k < q->rims[first->view].count && kk_stroke_is_free(first->stroke); k++) {
            midway m;
            kk_work(f->pool->ctx, 2000);
            if (runs_beside(f, first, kk_inquiry_stroke(q, first->view, q->rims[first->view].at[k]),
                            &m))
                KK_PUSH(f->pool, beside, m);
        }
    }
    for (int i = 0; i < beside.count; i++) {
        kk_stroke ellipse;
        if (!is_found(f, beside.at[i].first) && centre_curve(f, &beside, &beside.at[i], &ellipse))
            try_centre_curve(q, all, &beside.at[i], &ellipse);
    }
}

void kk_try_tori(kk_inquiry *q) {
    kk_seeker *f = q->seeker;
    if ((q->rims[0].count > 0) + (q->rims[1].count > 0) + (q->rims[2].count > 0) < 2) return;
    kk_tangents all = kk_tangents_of(f);
    for (int i = 0, count = f->found.count; i < count; i++) {
        kk_surface s = f->found.at[i].patches.at[0].surface;
        if (s.kind == KK_CYLINDER && kk_is_skew(s.axis)) try_about(q, &all, s);
    }
    try_alone(q, &all);
}
