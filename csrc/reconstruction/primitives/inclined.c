/* A cylinder shows in each view as a band: two parallel lines as far apart as its diameter, with
 * curved rims that touch them. Two bands of one width place its axis. So does a rim that is a
 * circle, whose ellipse gives the tilt, and an arc in an auxiliary view. */
#include "primitives/inquiry.h"

/* With this share of its strokes drawn, a face needs no rim of its own. */
static const double CONVINCING = 0.7;

typedef struct {
    int view;
    kk_vec2 middle, along;
    double radius, half_length;
} band;

typedef KK_LIST(band) bands;

static kk_vec2 direction_of(const kk_stroke *line) {
    return kk_unit2(kk_sub2(line->to, line->from));
}

static void add_band(kk_inquiry *q, int view, const kk_stroke *a, const kk_stroke *b, bands *all) {
    double exact = q->seeker->exact;
    kk_vec2 along = direction_of(a);
    kk_vec2 apart = kk_range_along(b, a->from, kk_perp2(along)),
            run = kk_range_along(b, a->from, along);
    double length = kk_stroke_length(a), width = (apart.x + apart.y) / 2;
    /* The outlines of a hole through a thin wall are staggered, and need not overlap. */
    if (apart.y - apart.x > exact || fabs(width) < 4 * exact ||
        kk_max(run.x - length, -run.y) > 4 * fabs(width))
        return;
    run = kk_v2(kk_min(run.x, 0), kk_max(run.y, length));
    kk_vec2 middle =
        kk_step2(kk_step2(a->from, along, (run.x + run.y) / 2), kk_perp2(along), width / 2);
    KK_PUSH(q->seeker->pool, *all,
            (band){view, middle, along, fabs(width) / 2, (run.y - run.x) / 2});
}

/* The longer line of each two gives the direction. */
static void find_bands(kk_inquiry *q, int view, bands *all) {
    const kk_int_list *slants = &q->slants[view];
    for (int i = 0; i < slants->count; i++) {
        const kk_stroke *a = kk_inquiry_stroke(q, view, slants->at[i]);
        for (int k = 0; k < i; k++) {
            const kk_stroke *b = kk_inquiry_stroke(q, view, slants->at[k]);
            if (fabs(kk_cross2(direction_of(a), kk_sub2(b->to, b->from))) > 2 * q->seeker->loose)
                continue;
            bool is_longer = kk_stroke_length(a) >= kk_stroke_length(b);
            add_band(q, view, is_longer ? a : b, is_longer ? b : a, all);
        }
        kk_work(q->seeker->pool->ctx, 10 * (int64_t)i);
    }
}

static kk_stroke outline_of(const kk_surface *cylinder, int view, int side, kk_vec2 heights) {
    kk_shadow axis = kk_shadow_of(cylinder, view);
    return kk_stroke_line(kk_shadow_point(axis, heights.x, side * cylinder->radius),
                          kk_shadow_point(axis, heights.y, side * cylinder->radius), KK_VISIBLE);
}

/* As far as its slanted outlines are drawn. A level line may be any face's. */
static kk_vec2 drawn_heights(kk_inquiry *q, const kk_surface *cylinder, kk_vec2 heights) {
    kk_vec2 whole = kk_surface_heights(cylinder, q->seeker->box);
    for (int i = 0; i < 6; i++) {
        int view = i / 2;
        kk_shadow axis = kk_shadow_of(cylinder, view);
        if (axis.along.x * axis.along.y == 0) continue;
        kk_stroke line = outline_of(cylinder, view, i % 2 ? 1 : -1, whole);
        kk_lines_along(q->seeker, view, &line);
        for (int k = 0; k < q->seeker->near.count; k++) {
            kk_vec2 run = kk_range_along(kk_inquiry_stroke(q, view, q->seeker->near.at[k]),
                                         axis.origin, axis.along);
            heights =
                kk_v2(kk_min(heights.x, run.x / axis.scale), kk_max(heights.y, run.y / axis.scale));
        }
    }
    return heights;
}

/* `reach` is how far along the axis from `centre` the strokes that suggest it go, if any do.
 * `end_on` is its circle in an auxiliary view, or NULL. */
static void try_cylinder(kk_inquiry *q, kk_vec3 centre, kk_vec3 axis, double radius, double reach,
                         const kk_clue *end_on) {
    kk_seeker *f = q->seeker;
    kk_surface s = kk_cylinder(centre, axis, radius);
    kk_box near = kk_box_grown(q->seeker->box, radius);
    if (kk_axis_of(s.axis) >= 0 || !kk_box_holds(&near, centre) || !kk_is_untried(q, &s)) return;
    kk_vec2 heights = drawn_heights(q, &s, kk_v2(-reach, reach));
    bool has_outline = heights.x < heights.y;
    if (heights.x > heights.y) heights = kk_surface_heights(&s, f->box);
    kk_finding finding = kk_start_finding(q, "inclined_cylinder", s, radius, heights);
    if (end_on) kk_add_clue(f, &finding, *end_on);
    if (!kk_seek_rims(q, &finding, kk_v2(radius, radius), heights) && !end_on) {
        q->tried.count--; /* another stretch of it may have one */
        return;
    }
    bool is_all_drawn = has_outline;
    kk_vec2 room =
        kk_add2(heights, kk_v2(-radius, radius)); /* a curved rim dips past the outlines */
    for (int i = 0; i < 6; i++) {
        kk_stroke line =
            outline_of(&s, i / 2, i % 2 ? 1 : -1, heights.x < heights.y ? heights : room);
        kk_lines_along(f, i / 2, &line);
        kk_add_clue(f, &finding, (kk_clue){"outline", i / 2, line, f->near.count > 0, NULL});
        is_all_drawn &= !f->views->view[i / 2].present || f->has_hidden[i / 2];
    }
    if (!is_all_drawn) room = kk_surface_heights(&s, q->seeker->box);
    finding.patches.at[0].box =
        kk_box_common(kk_box_grown(kk_surface_box(&s, room), f->loose), q->seeker->box);
    kk_add_finding(f, &finding);
    for (int view = 0; view < 3; view++)
        if (s.axis.at[view] == 0) kk_try_mirrored(q, &s, view);
    if (kk_is_skew(s.axis)) kk_try_cones_about(q, &s);
}

/* A free curve's extreme is only near the line that it touches. */
static double level_near(kk_inquiry *q, int axis, double value) {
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
static void try_depths(kk_inquiry *q, const band *b, int view) {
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

static void try_auxiliary(kk_inquiry *q, const kk_auxiliary *view) {
    for (int i = 0; i < view->strokes.count; i++) {
        const kk_stroke *arc = &view->strokes.at[i];
        if (arc->shape != KK_ARC) continue;
        kk_vec3 centre = kk_auxiliary_lift(view, arc->centre);
        kk_vec3 inward = kk_sub3(kk_box_centre(q->seeker->box), centre);
        centre = kk_step3(centre, view->sight, kk_dot3(inward, view->sight));
        try_cylinder(q, centre, view->sight, arc->radius, -INFINITY,
                     &(kk_clue){"rim", view->parent, *arc, true, view});
    }
}

static kk_surface middle_plane(const band *b) {
    return kk_plane(kk_view_lift(b->view, b->middle, 0),
                    kk_view_lift(b->view, kk_perp2(b->along), 0));
}

static void try_two_bands(kk_inquiry *q, const band *a, const band *b) {
    if (a->view == b->view || fabs(a->radius - b->radius) > q->seeker->exact) return;
    kk_surface first = middle_plane(a), second = middle_plane(b);
    kk_vec3 centre = first.origin, axis = kk_unit3(kk_cross3(first.normal, second.normal));
    centre.at[a->view] = -kk_surface_distance(&second, centre) / second.normal.at[a->view];
    double off = kk_distance2(kk_view_project(b->view, centre), b->middle);
    if (off <= b->half_length + b->radius) try_cylinder(q, centre, axis, a->radius, 0, NULL);
}

/* A circle whose ellipse has its major axis along `other` is edge-on in that view, as a line. */
static void try_circle(kk_inquiry *q, const kk_stroke *rim, int view, int other) {
    kk_seeker *f = q->seeker;
    kk_vec3 centre = kk_view_lift(view, rim->centre, 0);
    int shared = 3 - view - other;
    if (fabs(kk_view_lift(view, rim->major, 0).at[shared]) > f->loose) return;
    double low = level_near(q, other, centre.at[other] - rim->radius);
    double high = level_near(q, other, centre.at[other] + rim->radius);
    centre.at[other] = (low + high) / 2;
    for (int i = 0; i < q->slants[other].count; i++) {
        const kk_stroke *line = kk_inquiry_stroke(q, other, q->slants[other].at[i]);
        kk_vec3 from = kk_view_lift(other, line->from, centre.at[other]);
        kk_vec3 run = kk_view_lift(other, kk_sub2(line->to, line->from), 0);
        double part = (centre.at[shared] - from.at[shared]) / run.at[shared];
        double ratio = fabs(kk_unit3(run).at[shared]), slack = f->loose / kk_length3(run);
        if (part < -slack || part > 1 + slack ||
            fabs(ratio - kk_length2(rim->minor) / rim->radius) > KK_RATIO_SLACK)
            continue;
        try_cylinder(q, kk_step3(from, run, part), kk_cross3(run, kk_axis_vector(other)),
                     (high - low) / 2, 0, NULL);
    }
}

static double share_found(const kk_finding *finding) {
    int found = 0;
    for (int i = 0; i < finding->clues.count; i++) found += finding->clues.at[i].found;
    return (double)found / finding->clues.count;
}

/* Any short curve lies on many cylinders. A weak one goes if better faces account for its rims.
 * A face that one view mirrors goes, however strong, if they account for its outlines too. */
static void drop_phantoms(kk_seeker *f) {
    const kk_finding *all = KK_COPY(f->pool, kk_finding, f->found.at, f->found.count);
    kk_patches better = {0};
    int count = f->found.count;
    f->found.count = 0;
    for (int i = 0; i < count; i++) {
        bool is_strong = share_found(&all[i]) >= CONVINCING;
        bool is_needed = is_strong && all[i].patches.at[0].surface.kind == KK_CYLINDER;
        better.count = 0;
        for (int k = 0; k < count && !is_needed; k++)
            if (share_found(&all[k]) > share_found(&all[i]))
                KK_PUSH(f->pool, better, all[k].patches.at[0]);
        for (int k = 0; k < all[i].clues.count && !is_needed; k++) {
            const kk_clue *clue = &all[i].clues.at[k];
            is_needed = clue->found && (is_strong || clue->stroke.shape != KK_LINE) &&
                        (clue->auxiliary ||
                         !kk_lies_on(f, better.at, better.count, clue->view, &clue->stroke));
        }
        if (is_needed) f->found.at[f->found.count++] = all[i];
        kk_work(f->pool->ctx, 40 * (int64_t)count);
    }
}

/* Lines are exact and ellipses are not, so bands go first. */
void kk_find_inclined(kk_seeker *seeker) {
    kk_inquiry q = kk_inquiry_of(seeker);
    bands all = {0};
    for (int i = 0; i < seeker->views->auxiliaries.count; i++)
        try_auxiliary(&q, &seeker->views->auxiliaries.at[i]);
    for (int view = 0; view < 3; view++) find_bands(&q, view, &all);
    for (int i = 0; i < all.count; i++) {
        for (int k = 1; k < 3; k++) try_depths(&q, &all.at[i], (all.at[i].view + k) % 3);
        for (int k = 0; k < i; k++) try_two_bands(&q, &all.at[i], &all.at[k]);
        kk_work(seeker->pool->ctx, i);
    }
    for (int view = 0; view < 3; view++) {
        for (int i = 0; i < 2 * q.rims[view].count; i++) {
            const kk_stroke *rim = kk_inquiry_stroke(&q, view, q.rims[view].at[i / 2]);
            if (rim->shape == KK_ELLIPSE) try_circle(&q, rim, view, (view + 1 + i % 2) % 3);
        }
    }
    kk_try_cones(&q);
    kk_try_tori(&q);
    drop_phantoms(seeker);
}
