/* A cylinder shows in each view as a band: two parallel lines as far apart as its diameter, with
 * curved rims that touch them. Two bands of one width place its axis. So does a rim that is a
 * circle, whose ellipse gives the tilt. Where an axis lies in the plane of a view, the lines and
 * arcs that it mirrors there are the cones and tori about it. */
#include "primitives/finding.h"

#include "solid/sweep.h"

/* The ratio of an ellipse that was fitted to a spline is no better than this. */
static const double RATIO_SLACK = 5e-3;
/* An axis that leans less from a plane of the frame lies in it. */
static const double LEAST_LEAN = 1e-3;
/* With this share of its strokes drawn, a face needs no rim of its own. */
static const double CONVINCING = 0.7;

typedef struct {
    int view;
    kk_vec2 middle, along;
    double radius, half_length;
} band;

typedef struct {
    kk_seeker *seeker;
    kk_int_list rims[3];   /* by view: the free strokes */
    kk_int_list slants[3]; /* and the lines that are not level */
    KK_LIST(band) bands;
    KK_LIST(kk_surface) tried;
} inquiry;

static const kk_stroke *stroke_at(const inquiry *q, int view, int number) {
    return &q->seeker->views->view[view].strokes.at[number];
}

static kk_vec2 direction_of(const kk_stroke *line) {
    return kk_unit2(kk_sub2(line->to, line->from));
}

/* The least and the greatest of (p - origin) . direction over the stroke. */
static kk_vec2 range_of(const kk_stroke *stroke, kk_vec2 origin, kk_vec2 direction) {
    int steps = stroke->shape == KK_CURVE  ? stroke->point_count - 1
                : stroke->shape == KK_LINE ? 1
                                           : 64;
    kk_vec2 range = {INFINITY, -INFINITY};
    for (int i = 0; i <= steps; i++) {
        double x = kk_dot2(kk_sub2(kk_stroke_point(stroke, (double)i / steps), origin), direction);
        range = kk_v2(kk_min(range.x, x), kk_max(range.y, x));
    }
    return range;
}

static void add_band(inquiry *q, int view, const kk_stroke *a, const kk_stroke *b) {
    double exact = q->seeker->exact;
    kk_vec2 along = direction_of(a);
    kk_vec2 apart = range_of(b, a->from, kk_perp2(along)), run = range_of(b, a->from, along);
    double length = kk_stroke_length(a), width = (apart.x + apart.y) / 2;
    /* The outlines of a hole through a thin wall are staggered, and need not overlap. */
    if (apart.y - apart.x > exact || fabs(width) < 4 * exact ||
        kk_max(run.x - length, -run.y) > 4 * fabs(width))
        return;
    run = kk_v2(kk_min(run.x, 0), kk_max(run.y, length));
    kk_vec2 middle =
        kk_step2(kk_step2(a->from, along, (run.x + run.y) / 2), kk_perp2(along), width / 2);
    KK_PUSH(q->seeker->pool, q->bands,
            (band){view, middle, along, fabs(width) / 2, (run.y - run.x) / 2});
}

/* The longer line of each two gives the direction. */
static void find_bands(inquiry *q, int view) {
    const kk_int_list *slants = &q->slants[view];
    for (int i = 0; i < slants->count; i++) {
        const kk_stroke *a = stroke_at(q, view, slants->at[i]);
        for (int k = 0; k < i; k++) {
            const kk_stroke *b = stroke_at(q, view, slants->at[k]);
            if (fabs(kk_cross2(direction_of(a), kk_sub2(b->to, b->from))) > 2 * q->seeker->loose)
                continue;
            bool is_longer = kk_stroke_length(a) >= kk_stroke_length(b);
            add_band(q, view, is_longer ? a : b, is_longer ? b : a);
        }
        kk_work(q->seeker->pool->ctx, 10 * (int64_t)i);
    }
}

/* How a turned surface's axis shows in a view. */
typedef struct {
    kk_vec2 origin, along;
    double scale; /* the length there of one unit of height */
} shadow;

static shadow shadow_of(const kk_surface *s, int view) {
    kk_vec2 along = kk_view_project(view, s->axis);
    return (shadow){kk_view_project(view, s->origin), kk_unit2(along), kk_length2(along)};
}

static kk_vec2 shadow_point(shadow axis, double height, double aside) {
    return kk_step2(kk_step2(axis.origin, axis.along, height * axis.scale), kk_perp2(axis.along),
                    aside);
}

/* True for a free stroke between the heights that stays within the radius, and reaches it. */
static bool is_rim(const inquiry *q, const kk_stroke *stroke, shadow axis, double radius,
                   kk_vec2 heights) {
    kk_vec2 across = range_of(stroke, axis.origin, kk_perp2(axis.along));
    kk_work(q->seeker->pool->ctx, 500);
    if (fabs(kk_max(-across.x, across.y) - radius) > q->seeker->loose ||
        across.y - across.x < radius / 2)
        return false;
    kk_vec2 run = range_of(stroke, axis.origin, axis.along);
    return run.x <= heights.y * axis.scale + radius && run.y >= heights.x * axis.scale - radius;
}

/* An ellipse that is the view of a circle about the axis. */
static bool is_circle_about(const inquiry *q, const kk_stroke *rim, const kk_surface *s, int view) {
    shadow axis = shadow_of(s, view);
    return rim->shape == KK_ELLIPSE && fabs(kk_dot2(rim->major, axis.along)) < q->seeker->loose &&
           fabs(kk_length2(rim->minor) / rim->radius - fabs(s->axis.at[view])) < RATIO_SLACK;
}

/* An end that is edge-on in no view has no line to give its plane. */
static void add_end(inquiry *q, kk_finding *finding, const kk_stroke *rim, int view) {
    const kk_surface *s = &finding->patches.at[0].surface;
    if (s->axis.x * s->axis.y * s->axis.z == 0 || !is_circle_about(q, rim, s, view)) return;
    shadow axis = shadow_of(s, view);
    double height = kk_dot2(kk_sub2(rim->centre, axis.origin), axis.along) / axis.scale;
    kk_patch end = {kk_plane(kk_step3(s->origin, s->axis, height), s->axis),
                    kk_box_grown(kk_surface_box(s, kk_v2(height, height)), q->seeker->loose)};
    for (int i = 1; i < finding->patches.count; i++)
        if (kk_surface_same(&finding->patches.at[i].surface, &end.surface, q->seeker->loose))
            return;
    KK_PUSH(q->seeker->pool, finding->patches, end);
}

/* Adds a clue for each view that could show a rim of one of the two radii. True if any does. */
static bool seek_rims(inquiry *q, kk_finding *finding, kk_vec2 radii, kk_vec2 heights) {
    kk_surface s = finding->patches.at[0].surface;
    kk_patch roomy = {s, q->seeker->box};
    bool has_rim = false;
    for (int view = 0; view < 3; view++) {
        if (s.axis.at[view] == 0) continue;
        shadow axis = shadow_of(&s, view);
        double radius = kk_max(radii.x, radii.y);
        kk_clue clue = {
            "rim", view,
            kk_stroke_ellipse(shadow_point(axis, radii.x >= radii.y ? heights.x : heights.y, 0),
                              kk_scale2(kk_perp2(axis.along), radius),
                              kk_scale2(axis.along, radius * s.axis.at[view]), 0, 2 * KK_PI,
                              KK_VISIBLE),
            false};
        for (int i = 0; i < q->rims[view].count; i++) {
            const kk_stroke *rim = stroke_at(q, view, q->rims[view].at[i]);
            if (!is_rim(q, rim, axis, radii.x, heights) &&
                (radii.x == radii.y || !is_rim(q, rim, axis, radii.y, heights)))
                continue;
            if (!kk_lies_on(q->seeker, &roomy, 1, view, rim)) continue;
            if (!clue.found) clue = (kk_clue){"rim", view, *rim, true};
            if (s.kind == KK_CYLINDER) add_end(q, finding, rim, view);
        }
        has_rim |= clue.found;
        kk_add_clue(q->seeker, finding, clue);
    }
    return has_rim;
}

static kk_stroke outline_of(const kk_surface *cylinder, int view, int side, kk_vec2 heights) {
    shadow axis = shadow_of(cylinder, view);
    return kk_stroke_line(shadow_point(axis, heights.x, side * cylinder->radius),
                          shadow_point(axis, heights.y, side * cylinder->radius), KK_VISIBLE);
}

/* As far as its slanted outlines are drawn. A level line may be any face's. */
static kk_vec2 drawn_heights(inquiry *q, const kk_surface *cylinder, kk_vec2 heights) {
    kk_vec2 whole = kk_surface_heights(cylinder, q->seeker->box);
    for (int i = 0; i < 6; i++) {
        int view = i / 2;
        shadow axis = shadow_of(cylinder, view);
        if (axis.along.x * axis.along.y == 0) continue;
        kk_stroke line = outline_of(cylinder, view, i % 2 ? 1 : -1, whole);
        kk_lines_along(q->seeker, view, &line);
        for (int k = 0; k < q->seeker->near.count; k++) {
            kk_vec2 run =
                range_of(stroke_at(q, view, q->seeker->near.at[k]), axis.origin, axis.along);
            heights =
                kk_v2(kk_min(heights.x, run.x / axis.scale), kk_max(heights.y, run.y / axis.scale));
        }
    }
    return heights;
}

static kk_finding start_finding(inquiry *q, const char *kind, kk_surface s, double radius,
                                kk_vec2 heights) {
    kk_finding finding = {
        kind, kk_step3(s.origin, s.axis, heights.x), radius, heights.y - heights.x, {0}, {0}};
    KK_PUSH(q->seeker->pool, finding.patches,
            (kk_patch){s, kk_box_grown(kk_surface_box(&s, heights), q->seeker->loose)});
    return finding;
}

static bool is_new(inquiry *q, const kk_surface *s) {
    kk_work(q->seeker->pool->ctx, 20 * (int64_t)q->tried.count);
    for (int i = 0; i < q->tried.count; i++)
        if (kk_surface_same(&q->tried.at[i], s, q->seeker->loose)) return false;
    KK_PUSH(q->seeker->pool, q->tried, *s);
    return true;
}

/* A line or an arc beside the axis, in the coordinates (radius, height). */
static void try_generator(inquiry *q, const kk_surface *axis, const kk_stroke *generator,
                          const kk_clue outlines[2]) {
    kk_rect rect = kk_rect_of(generator);
    kk_vec2 heights = {rect.low.y, rect.high.y};
    kk_surface frame = {
        .kind = KK_REVOLUTION, .origin = axis->origin, .axis = axis->axis, .across = axis->across};
    kk_surface s = kk_swept_surface(&frame, &(kk_profile){.source = *generator}, q->seeker->exact);
    if ((s.kind != KK_CONE && s.kind != KK_TORUS) || !is_new(q, &s)) return;
    double shift = kk_surface_flatten(&s, axis->origin).y;
    heights = kk_add2(heights, kk_v2(shift, shift));
    kk_finding finding = s.kind == KK_CONE
                             ? start_finding(q, "inclined_cone", s, rect.high.x, heights)
                             : start_finding(q, "inclined_torus", s, s.radius, heights);
    for (int i = 0; i < 2; i++) kk_add_clue(q->seeker, &finding, outlines[i]);
    bool rises = generator->from.y < generator->to.y;
    kk_vec2 radii = rises ? kk_v2(generator->from.x, generator->to.x)
                          : kk_v2(generator->to.x, generator->from.x);
    if (seek_rims(q, &finding, radii, heights)) kk_add_finding(q->seeker, &finding);
}

static void try_mirrored(inquiry *q, const kk_surface *axis, int view) {
    kk_seeker *f = q->seeker;
    shadow seen = shadow_of(axis, view);
    kk_affine from_frame = {seen.origin, kk_perp2(seen.along), seen.along};
    kk_affine to_frame = kk_affine_inverse(from_frame), mirrored = from_frame;
    mirrored.x = kk_scale2(mirrored.x, -1);
    const kk_strokes *strokes = &f->views->view[view].strokes;
    for (int i = 0; i < strokes->count; i++) {
        if (kk_stroke_is_free(&strokes->at[i])) continue;
        kk_stroke generator = kk_stroke_map(f->pool, &strokes->at[i], to_frame);
        kk_stroke twin = kk_stroke_map(f->pool, &generator, mirrored);
        if (kk_rect_of(&generator).low.x > -f->exact && kk_is_traced(f, view, &twin))
            try_generator(q, axis, &generator,
                          (const kk_clue[]){{"outline", view, strokes->at[i], true},
                                            {"outline", view, twin, true}});
    }
}

/* `reach` is how far along the axis from `centre` the strokes that suggest it go. `end_on` is its
 * circle in an auxiliary view, or NULL. */
static void try_cylinder(inquiry *q, kk_vec3 centre, kk_vec3 axis, double radius, double reach,
                         const kk_clue *end_on) {
    kk_seeker *f = q->seeker;
    kk_surface s = kk_cylinder(centre, axis, radius);
    kk_box near = kk_box_grown(q->seeker->box, radius);
    if (kk_axis_of(s.axis) >= 0 || !kk_box_holds(&near, centre) || !is_new(q, &s)) return;
    kk_vec2 heights = drawn_heights(q, &s, kk_v2(-reach, reach));
    kk_finding finding = start_finding(q, "inclined_cylinder", s, radius, heights);
    if (end_on) kk_add_clue(f, &finding, *end_on);
    if (!seek_rims(q, &finding, kk_v2(radius, radius), heights) && !end_on) {
        q->tried.count--; /* another stretch of it may have one */
        return;
    }
    bool is_all_drawn = heights.x < heights.y;
    kk_vec2 room =
        kk_add2(heights, kk_v2(-radius, radius)); /* a curved rim dips past the outlines */
    for (int i = 0; i < 6; i++) {
        kk_stroke line =
            outline_of(&s, i / 2, i % 2 ? 1 : -1, heights.x < heights.y ? heights : room);
        kk_lines_along(f, i / 2, &line);
        kk_add_clue(f, &finding, (kk_clue){"outline", i / 2, line, f->near.count > 0});
        is_all_drawn &= !f->views->view[i / 2].present || f->has_hidden[i / 2];
    }
    if (!is_all_drawn) room = kk_surface_heights(&s, q->seeker->box);
    finding.patches.at[0].box =
        kk_box_common(kk_box_grown(kk_surface_box(&s, room), f->loose), q->seeker->box);
    kk_add_finding(f, &finding);
    for (int view = 0; view < 3; view++)
        if (s.axis.at[view] == 0) try_mirrored(q, &s, view);
}

/* A free curve's extreme is only near the line that it touches. */
static double level_near(inquiry *q, int axis, double value) {
    double best = value, least = q->seeker->loose;
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &q->seeker->views->view[view].strokes;
        int coordinate = kk_view_axis(view, 1) == axis;
        for (int i = 0; i < strokes->count && view != axis; i++) {
            double level = kk_along(strokes->at[i].from, coordinate);
            if (fabs(level - value) >= least || !kk_is_level(&strokes->at[i], coordinate, 0))
                continue;
            least = fabs(level - value);
            best = level;
        }
        kk_work(q->seeker->pool->ctx, 2 * (int64_t)strokes->count);
    }
    return best;
}

/* The axis lies in the plane of the band's view, at a depth that a rim in another view gives. */
static void try_depths(inquiry *q, const band *b, int view) {
    int depth = kk_view_axis(view, 1) == b->view, shared = 3 - view - b->view;
    double middle = kk_view_lift(b->view, b->middle, 0).at[shared];
    const kk_rect *boxes = q->seeker->index[view].boxes;
    for (int i = 0; i < 2 * q->rims[view].count; i++) {
        kk_rect rect = boxes[q->rims[view].at[i / 2]];
        double width = kk_rect_extent(rect, depth),
               off = kk_along(kk_rect_centre(rect), 1 - depth) - middle;
        if (width > 2 * (b->radius + q->seeker->loose) || width < b->radius / 2 ||
            fabs(off) > b->half_length + b->radius)
            continue;
        double side = level_near(q, b->view, kk_along(i % 2 ? rect.high : rect.low, depth));
        double far = side + (i % 2 ? -2 : 2) * b->radius, level = level_near(q, b->view, far);
        if (fabs(level - far) <= q->seeker->exact) far = level;
        try_cylinder(q, kk_view_lift(b->view, b->middle, (side + far) / 2),
                     kk_view_lift(b->view, b->along, 0), fabs(far - side) / 2, b->half_length,
                     NULL);
    }
    kk_work(q->seeker->pool->ctx, 10 * (int64_t)q->rims[view].count);
}

/* An auxiliary view lies along the band, and shows the cylinder as a circle. Its breadth along the
 * band is the part's depth, or that of a feature in the middle. In third angle, its near side is
 * the eye's. */
static void try_auxiliary(inquiry *q, const band *b, const kk_strokes *figure) {
    kk_seeker *f = q->seeker;
    const kk_view *parent = &f->views->view[b->view];
    kk_affine from_sheet = kk_affine_inverse(parent->to_sheet);
    kk_vec2 breadth = {INFINITY, -INFINITY};
    kk_strokes circles = {0};
    for (int i = 0; i < figure->count; i++) {
        kk_stroke stroke = kk_stroke_map(f->pool, &figure->at[i], from_sheet);
        kk_vec2 range = range_of(&stroke, b->middle, b->along);
        breadth = kk_v2(kk_min(breadth.x, range.x), kk_max(breadth.y, range.y));
        if (stroke.shape == KK_ARC && fabs(stroke.radius - b->radius) <= f->exact &&
            fabs(kk_cross2(b->along, kk_sub2(stroke.centre, b->middle))) <= f->loose)
            KK_PUSH(f->pool, circles, stroke);
    }
    kk_work(f->pool->ctx, 300 * (int64_t)figure->count);
    for (int i = 0; i < circles.count; i++) {
        double distance = kk_dot2(kk_sub2(circles.at[i].centre, b->middle), b->along);
        double further = (distance - (breadth.x + breadth.y) / 2) * copysign(1, distance);
        double depth = kk_box_centre(f->box).at[b->view] +
                       further * parent->eye * (f->views->first_angle ? 1 : -1);
        depth = level_near(q, b->view, depth - b->radius) + b->radius;
        try_cylinder(q, kk_view_lift(b->view, b->middle, depth), kk_view_lift(b->view, b->along, 0),
                     b->radius, b->half_length, &(kk_clue){"rim", b->view, circles.at[i], true});
    }
}

static kk_surface middle_plane(const band *b) {
    return kk_plane(kk_view_lift(b->view, b->middle, 0),
                    kk_view_lift(b->view, kk_perp2(b->along), 0));
}

static void try_two_bands(inquiry *q, const band *a, const band *b) {
    if (a->view == b->view || fabs(a->radius - b->radius) > q->seeker->exact) return;
    kk_surface first = middle_plane(a), second = middle_plane(b);
    kk_vec3 centre = first.origin, axis = kk_unit3(kk_cross3(first.normal, second.normal));
    centre.at[a->view] = -kk_surface_distance(&second, centre) / second.normal.at[a->view];
    double off = kk_distance2(kk_view_project(b->view, centre), b->middle);
    if (off <= b->half_length + b->radius) try_cylinder(q, centre, axis, a->radius, 0, NULL);
}

/* A circle whose ellipse has its major axis along `other` is edge-on in that view, as a line. */
static void try_circle(inquiry *q, const kk_stroke *rim, int view, int other) {
    kk_seeker *f = q->seeker;
    kk_vec3 centre = kk_view_lift(view, rim->centre, 0);
    int shared = 3 - view - other;
    if (fabs(kk_view_lift(view, rim->major, 0).at[shared]) > f->loose) return;
    double low = level_near(q, other, centre.at[other] - rim->radius);
    double high = level_near(q, other, centre.at[other] + rim->radius);
    centre.at[other] = (low + high) / 2;
    for (int i = 0; i < q->slants[other].count; i++) {
        const kk_stroke *line = stroke_at(q, other, q->slants[other].at[i]);
        kk_vec3 from = kk_view_lift(other, line->from, centre.at[other]);
        kk_vec3 run = kk_view_lift(other, kk_sub2(line->to, line->from), 0);
        double part = (centre.at[shared] - from.at[shared]) / run.at[shared];
        double ratio = fabs(kk_unit3(run).at[shared]), slack = f->loose / kk_length3(run);
        if (part < -slack || part > 1 + slack ||
            fabs(ratio - kk_length2(rim->minor) / rim->radius) > RATIO_SLACK)
            continue;
        try_cylinder(q, kk_step3(from, run, part), kk_cross3(run, kk_axis_vector(other)),
                     (high - low) / 2, 0, NULL);
    }
}

static void sort_strokes(inquiry *q, int view) {
    const kk_strokes *strokes = &q->seeker->views->view[view].strokes;
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i];
        kk_vec2 run = kk_sub2(stroke->to, stroke->from);
        double least = kk_max(q->seeker->exact, LEAST_LEAN * kk_length2(run));
        if (kk_stroke_is_free(stroke)) KK_PUSH(q->seeker->pool, q->rims[view], i);
        if (stroke->shape == KK_LINE && kk_min(fabs(run.x), fabs(run.y)) > least)
            KK_PUSH(q->seeker->pool, q->slants[view], i);
    }
}

static double share_found(const kk_finding *finding) {
    int found = 0;
    for (int i = 0; i < finding->clues.count; i++) found += finding->clues.at[i].found;
    return (double)found / finding->clues.count;
}

/* Any short curve lies on many cylinders. A weak one goes if better faces account for its rims. */
static void drop_phantoms(kk_seeker *f) {
    const kk_finding *all = KK_COPY(f->pool, kk_finding, f->found.at, f->found.count);
    kk_patches better = {0};
    int count = f->found.count;
    f->found.count = 0;
    for (int i = 0; i < count; i++) {
        bool is_needed = share_found(&all[i]) >= CONVINCING;
        better.count = 0;
        for (int k = 0; k < count && !is_needed; k++)
            if (share_found(&all[k]) > share_found(&all[i]))
                KK_PUSH(f->pool, better, all[k].patches.at[0]);
        for (int k = 0; k < all[i].clues.count && !is_needed; k++) {
            const kk_clue *clue = &all[i].clues.at[k];
            is_needed = clue->found && clue->stroke.shape != KK_LINE &&
                        !kk_lies_on(f, better.at, better.count, clue->view, &clue->stroke);
        }
        if (is_needed) f->found.at[f->found.count++] = all[i];
        kk_work(f->pool->ctx, 40 * (int64_t)count);
    }
}

/* Lines are exact and ellipses are not, so bands go first. */
void kk_find_inclined(kk_seeker *seeker) {
    inquiry q = {.seeker = seeker};
    for (int view = 0; view < 3; view++) sort_strokes(&q, view);
    for (int view = 0; view < 3; view++) find_bands(&q, view);
    for (int i = 0; i < q.bands.count; i++) {
        for (int k = 0; k < seeker->views->asides.count; k++)
            try_auxiliary(&q, &q.bands.at[i], &seeker->views->asides.at[k]);
        for (int k = 1; k < 3; k++) try_depths(&q, &q.bands.at[i], (q.bands.at[i].view + k) % 3);
        for (int k = 0; k < i; k++) try_two_bands(&q, &q.bands.at[i], &q.bands.at[k]);
        kk_work(seeker->pool->ctx, i);
    }
    for (int view = 0; view < 3; view++) {
        for (int i = 0; i < 2 * q.rims[view].count; i++) {
            const kk_stroke *rim = stroke_at(&q, view, q.rims[view].at[i / 2]);
            if (rim->shape == KK_ELLIPSE) try_circle(&q, rim, view, (view + 1 + i % 2) % 3);
        }
    }
    drop_phantoms(seeker);
}
