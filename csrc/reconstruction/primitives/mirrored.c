/* Where an inclined axis lies in the plane of a view, the strokes that it mirrors there are the
 * outlines of the faces that are turned about it. The axis is that of a cylinder, or the mirror of
 * two lines or arcs at a depth where a curve of another view has its middle. */
#include "primitives/inquiry.h"
#include "primitives/profiles.h"
#include "solid/sweep.h"

static const double LEAST_ANGLE =
    0.02; /* radians between two sides of a cone, or an axis and x, y or z */

typedef struct {
    kk_inquiry *inquiry;
    int view;
    kk_surface frame;  /* a revolution with no profile */
    kk_affine side[2]; /* from (radius, height) to the view */
    bool is_guessed;   /* only two strokes speak for the axis */
} mirror;

static const char *kind_of(const kk_surface *s) {
    return s->kind == KK_CONE    ? "inclined_cone"
           : s->kind == KK_TORUS ? "inclined_torus"
                                 : "inclined_revolution";
}

/* Where a cone is cut aslant, its two outlines differ in length. This is the longer. */
static kk_stroke lengthened(const mirror *m, kk_stroke line) {
    kk_seeker *f = m->inquiry->seeker;
    kk_vec2 along = kk_unit2(kk_sub2(line.to, line.from)), range = {0, kk_stroke_length(&line)};
    for (int side = 0; side < 2; side++) {
        kk_stroke seen = kk_stroke_map(f->pool, &line, m->side[side]);
        kk_lines_along(f, m->view, &seen);
        for (int i = 0; i < f->near.count; i++) {
            kk_vec2 run = kk_range_along(kk_inquiry_stroke(m->inquiry, m->view, f->near.at[i]),
                                         seen.from, kk_unit2(kk_sub2(seen.to, seen.from)));
            range = kk_v2(kk_min(range.x, run.x), kk_max(range.y, run.y));
        }
    }
    return kk_stroke_line(kk_step2(line.from, along, range.x), kk_step2(line.from, along, range.y),
                          KK_VISIBLE);
}

/* A stroke beside the axis, in the coordinates (radius, height). */
static void try_generator(const mirror *m, kk_stroke generator) {
    kk_inquiry *q = m->inquiry;
    kk_seeker *f = q->seeker;
    bool is_free = kk_stroke_is_free(&generator);
    const kk_profile *profile = is_free ? kk_profile_new(f->pool, &generator) : NULL;
    kk_stroke drawn = is_free ? kk_as_drawn(f->pool, profile) : generator, outlines[2];
    for (int side = 0; side < 2; side++) {
        outlines[side] = kk_stroke_map(f->pool, &drawn, m->side[side]);
        if (!kk_is_traced(f, m->view, &outlines[side])) return;
    }
    kk_surface s = kk_swept_surface(
        &m->frame, is_free ? profile : &(kk_profile){.source = generator}, f->exact);
    if ((s.kind != KK_CONE && s.kind != KK_TORUS && !is_free) || !kk_is_untried(q, &s)) return;
    if (s.kind == KK_CONE) generator = lengthened(m, generator);
    kk_rect rect = kk_rect_of(&generator);
    double shift = kk_surface_flatten(&s, m->frame.origin).y;
    kk_vec2 heights = {rect.low.y + shift, rect.high.y + shift};
    kk_finding finding =
        kk_start_finding(q, kind_of(&s), s, s.kind == KK_TORUS ? s.radius : rect.high.x, heights);
    for (int side = 0; side < 2; side++)
        kk_add_clue(f, &finding, (kk_clue){"outline", m->view, outlines[side], true, NULL});
    bool widens = (generator.from.y < generator.to.y) == (generator.from.x < generator.to.x);
    kk_vec2 radii = widens ? kk_v2(rect.low.x, rect.high.x) : kk_v2(rect.high.x, rect.low.x);
    bool has_rims = kk_seek_rims(q, &finding, radii, heights);
    for (int i = 0; i < finding.clues.count && m->is_guessed; i++)
        has_rims &= finding.clues.at[i].found || !f->has_hidden[finding.clues.at[i].view];
    if (!has_rims) {
        q->tried.count--; /* to keep the list short */
        return;
    }
    kk_add_finding(f, &finding);
}

/* Chains that mirror each other differ a little, so they would not count as one surface. */
static bool is_outline_of_found(const mirror *m, const kk_stroke *generator) {
    const kk_seeker *f = m->inquiry->seeker;
    kk_vec2 at = kk_profile_at(kk_profile_new(f->pool, generator), 0.5).point;
    kk_vec3 point = kk_add3(m->frame.origin, kk_surface_vector(&m->frame, kk_v3(at.x, 0, at.y)));
    for (int i = 0; i < f->found.count; i++) {
        const kk_surface *s = &f->found.at[i].patches.at[0].surface;
        if (s->profile && fabs(kk_surface_distance(s, point)) <= f->loose) return true;
    }
    return false;
}

static mirror mirror_about(kk_inquiry *q, const kk_surface *axis, int view) {
    kk_shadow seen = kk_shadow_of(axis, view);
    mirror m = {.inquiry = q,
                .view = view,
                .frame = {.kind = KK_REVOLUTION,
                          .origin = axis->origin,
                          .axis = axis->axis,
                          .across = axis->across}};
    for (int side = 0; side < 2; side++)
        m.side[side] =
            (kk_affine){seen.origin, kk_scale2(kk_perp2(seen.along), side ? -1 : 1), seen.along};
    return m;
}

static void try_stroke(const mirror *m, const kk_stroke *stroke) {
    kk_seeker *f = m->inquiry->seeker;
    for (int side = 0; side < 2 && !kk_stroke_is_free(stroke); side++) {
        kk_stroke generator = kk_stroke_map(f->pool, stroke, kk_affine_inverse(m->side[side]));
        if (kk_rect_of(&generator).low.x > -f->exact) try_generator(m, generator);
    }
}

void kk_try_mirrored(kk_inquiry *q, const kk_surface *axis, int view) {
    kk_seeker *f = q->seeker;
    mirror m = mirror_about(q, axis, view);
    const kk_strokes *strokes = &f->views->view[view].strokes;
    for (int i = 0; i < strokes->count; i++) try_stroke(&m, &strokes->at[i]);
    if (q->rims[view].count > 0 && !q->chains[view].at)
        q->chains[view] = kk_smooth_chains(f, view, KK_NEW(f->pool, bool, strokes->count));
    for (int i = 0; i < q->chains[view].count; i++) {
        kk_stroke generator = kk_generator_of(f, &q->chains[view].at[i], m.side[0]);
        if (kk_stroke_is_free(&generator) && generator.point_count != 2 &&
            !is_outline_of_found(&m, &generator))
            try_generator(&m, generator);
    }
}

/* The middles, along this view's axis, of the other views' curves that nothing explains. */
static kk_real_list depths_of(kk_inquiry *q, int view) {
    kk_seeker *f = q->seeker;
    kk_real_list depths = {0};
    double middle = kk_box_centre(f->box).at[view]; /* is more exact than a curve's */
    for (int k = 1; k < 3; k++) {
        int other = (view + k) % 3;
        kk_strokes chains =
            q->rims[other].count > 0 ? kk_unexplained_chains(f, other) : (kk_strokes){0};
        for (int i = 0; i < chains.count; i++) {
            const kk_stroke *rim = &chains.at[i];
            kk_vec2 centre = rim->shape == KK_ELLIPSE
                                 ? rim->centre
                                 : kk_rect_centre(kk_profile_new(f->pool, rim)->rect);
            double depth = kk_along(centre, kk_view_coordinate(other, view));
            int n = 0;
            if (fabs(depth - middle) <= f->loose) depth = middle;
            while (n < depths.count && fabs(depths.at[n] - depth) > f->loose) n++;
            if (n == depths.count) KK_PUSH(f->pool, depths, depth);
            kk_work(f->pool->ctx, 100 + n);
        }
    }
    return depths;
}

bool kk_bisector(const kk_seeker *f, const kk_stroke *a, const kk_stroke *b, kk_stroke *axis) {
    kk_vec2 origin, along;
    if (a->shape != b->shape || kk_stroke_is_free(a)) return false;
    if (a->shape == KK_ARC) {
        if (fabs(a->radius - b->radius) > f->exact ||
            fabs(a->sweep - b->sweep) * a->radius > f->loose ||
            kk_distance2(a->centre, b->centre) < 2 * a->radius)
            return false;
        origin = kk_lerp2(a->centre, b->centre, 0.5);
        along = kk_unit2(kk_perp2(kk_sub2(b->centre, a->centre)));
    } else {
        kk_vec2 one = kk_unit2(kk_sub2(a->to, a->from)), other = kk_unit2(kk_sub2(b->to, b->from));
        if (fabs(kk_cross2(one, other)) < LEAST_ANGLE) return false;
        origin = kk_step2(a->from, one,
                          kk_cross2(kk_sub2(b->from, a->from), other) / kk_cross2(one, other));
        along = kk_unit2(kk_add2(kk_unit2(kk_sub2(kk_stroke_point(a, 0.5), origin)),
                                 kk_unit2(kk_sub2(kk_stroke_point(b, 0.5), origin))));
        kk_vec2 first = kk_range_along(a, origin, along), second = kk_range_along(b, origin, along);
        if (kk_min(first.x, second.x) < -f->exact ||
            kk_min(first.y, second.y) <= kk_max(first.x, second.x))
            return false;
    }
    *axis = kk_stroke_line(origin, kk_add2(origin, along), KK_VISIBLE);
    return kk_min(fabs(along.x), fabs(along.y)) > LEAST_ANGLE;
}

/* Keeps only the rims that lie on none of the patches. */
static void drop_explained(kk_inquiry *q, const kk_patch *patches, int count) {
    for (int view = 0; view < 3; view++) {
        kk_int_list *rims = &q->rims[view];
        int kept = 0;
        for (int i = 0; i < rims->count; i++)
            if (!kk_lies_on(q->seeker, patches, count, view,
                            kk_inquiry_stroke(q, view, rims->at[i])))
                rims->at[kept++] = rims->at[i];
        rims->count = kept;
    }
}

static void try_mirrors(kk_inquiry *q, int view) {
    kk_seeker *f = q->seeker;
    const kk_strokes *strokes = &f->views->view[view].strokes;
    kk_real_list depths = depths_of(q, view);
    for (int i = 0; i < strokes->count && depths.count > 0; i++) {
        if (kk_is_level(&strokes->at[i], 0, f->exact) || kk_is_level(&strokes->at[i], 1, f->exact))
            continue;
        for (int k = 0; k < strokes->count; k++) {
            const kk_stroke *one = &strokes->at[i], *other = &strokes->at[k];
            kk_stroke axis;
            kk_work(f->pool->ctx, 50);
            if (k == i || !kk_bisector(f, one, other, &axis)) continue;
            if (kk_stroke_length(other) < kk_stroke_length(one)) one = other;
            for (int n = 0; n < depths.count; n++) {
                kk_surface line =
                    kk_cylinder(kk_view_lift(view, axis.from, depths.at[n]),
                                kk_view_lift(view, kk_sub2(axis.to, axis.from), 0), 1);
                mirror m = mirror_about(q, &line, view);
                m.is_guessed = true;
                int before = f->found.count;
                try_stroke(&m, one);
                if (f->found.count == before) continue;
                kk_try_mirrored(q, &line, view);
                for (int j = before; j < f->found.count; j++)
                    drop_explained(q, f->found.at[j].patches.at, 1);
                break;
            }
        }
    }
}

void kk_find_mirrored(kk_seeker *seeker) {
    kk_inquiry q = kk_inquiry_of(seeker);
    drop_explained(&q, seeker->known->at, seeker->known->count);
    for (int view = 0; view < 3; view++) try_mirrors(&q, view);
}
