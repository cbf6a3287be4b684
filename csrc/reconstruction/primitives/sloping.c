/* Profiles that are extruded along an inclined axis. An auxiliary view shows one in true shape. So
 * does a curve of one view, once it is lifted onto a slope that another view shows edge on. That
 * view also has the outlines, as lines along the axis. */
#include "base/sort.h"
#include "primitives/inquiry.h"
#include "primitives/profiles.h"

/* The profile's x runs across the parent view, and its y along that view's axis. */
static kk_surface frame_of(int parent, kk_vec3 across) {
    return (kk_surface){
        .kind = KK_EXTRUSION, .axis = kk_cross3(across, kk_axis_vector(parent)), .across = across};
}

static kk_vec2 parent_point(const kk_surface *s, int parent, double x, double height) {
    return kk_view_project(parent, kk_surface_vector(s, kk_v3(x, 0, height)));
}

static void snap_to_outlines(kk_inquiry *q, const kk_surface *frame, int parent,
                             kk_stroke *profile) {
    kk_seeker *f = q->seeker;
    kk_real_list levels[2] = {{0}};
    for (int i = 0; i < q->slants[parent].count; i++) {
        kk_vec2 range = kk_range_along(kk_inquiry_stroke(q, parent, q->slants[parent].at[i]),
                                       kk_v2(0, 0), kk_view_project(parent, frame->across));
        if (range.y - range.x <= f->exact) KK_PUSH(f->pool, levels[0], (range.x + range.y) / 2);
    }
    kk_sort_reals(levels[0].at, levels[0].count);
    levels[1] =
        kk_levels_in(f, (parent + (f->views->view[(parent + 1) % 3].present ? 1 : 2)) % 3, parent);
    kk_snap_turns(f, profile, levels);
}

/* The heights between which the outline at x is drawn; an empty range if it is not. */
static kk_vec2 outline_heights(kk_inquiry *q, const kk_surface *s, int parent, double x) {
    kk_vec2 heights = {INFINITY, -INFINITY}, along = kk_view_project(parent, s->axis);
    for (int i = 0; i < q->slants[parent].count; i++) {
        const kk_stroke *line = kk_inquiry_stroke(q, parent, q->slants[parent].at[i]);
        kk_vec2 aside = kk_range_along(line, kk_v2(0, 0), kk_view_project(parent, s->across));
        if (aside.y - aside.x > q->seeker->exact || fabs(aside.x - x) > q->seeker->loose) continue;
        kk_vec2 run = kk_range_along(line, kk_v2(0, 0), along);
        heights = kk_v2(kk_min(heights.x, run.x), kk_max(heights.y, run.y));
    }
    kk_work(q->seeker->pool->ctx, 40 * (int64_t)q->slants[parent].count);
    return heights;
}

/* A curve of another view than `shown` that lies on the face. */
static void seek_rim(kk_inquiry *q, kk_finding *finding, int parent, const kk_clue *shown) {
    kk_patch roomy = {finding->patches.at[0].surface, q->seeker->box};
    for (int view = 0; view < 3; view++) {
        for (int i = 0;
             i < q->rims[view].count && view != parent && (shown->auxiliary || view != shown->view);
             i++) {
            const kk_stroke *rim = kk_inquiry_stroke(q, view, q->rims[view].at[i]);
            if (!kk_lies_on(q->seeker, &roomy, 1, view, rim)) continue;
            kk_add_clue(q->seeker, finding, (kk_clue){"rim", view, *rim, true, NULL});
            return;
        }
    }
}

/* A lifted curve needs both its outlines, and one in true shape needs one of them. */
static void try_profile(kk_inquiry *q, kk_surface s, int parent, kk_stroke profile, kk_clue shown) {
    kk_seeker *f = q->seeker;
    kk_rect rect = kk_rect_of(&profile);
    kk_vec2 heights = {INFINITY, -INFINITY}, whole = kk_surface_heights(&s, f->box), drawn[2];
    int outlines = 0;
    for (int side = 0; side < 2; side++) {
        drawn[side] = outline_heights(q, &s, parent, side ? rect.high.x : rect.low.x);
        heights = kk_v2(kk_min(heights.x, drawn[side].x), kk_max(heights.y, drawn[side].y));
        outlines += drawn[side].x < drawn[side].y;
    }
    bool hides_them = shown.auxiliary && !f->views->view[parent].draws_hidden;
    if (outlines < (hides_them ? 0 : shown.auxiliary ? 1 : 2)) return;
    if (outlines < 2 || !f->has_hidden[parent]) heights = whole;
    snap_to_outlines(q, &s, parent, &profile);
    s.profile = kk_profile_new(f->pool, &profile);
    kk_finding finding =
        kk_start_finding(q, "inclined_extrusion", s,
                         kk_max(kk_rect_extent(rect, 0), kk_rect_extent(rect, 1)) / 2, heights);
    kk_vec2 middle = kk_rect_centre(rect);
    finding.centre = kk_surface_vector(&s, kk_v3(middle.x, middle.y, heights.x));
    finding.patches.at[0].box = kk_box_common(finding.patches.at[0].box, f->box);
    kk_add_clue(f, &finding, shown);
    for (int side = 0; side < 2; side++) {
        double x = side ? rect.high.x : rect.low.x;
        bool is_drawn = drawn[side].x < drawn[side].y;
        kk_vec2 run = is_drawn ? drawn[side] : heights;
        kk_stroke line = kk_stroke_line(parent_point(&s, parent, x, run.x),
                                        parent_point(&s, parent, x, run.y), KK_VISIBLE);
        kk_add_clue(f, &finding, (kk_clue){"outline", parent, line, is_drawn, NULL});
    }
    int clues = finding.clues.count;
    seek_rim(q, &finding, parent, &shown);
    if (outlines > 0 || finding.clues.count > clues) kk_add_finding(f, &finding);
}

static void try_auxiliary(kk_inquiry *q, const kk_auxiliary *view) {
    kk_seeker *f = q->seeker;
    kk_views alone = {
        .low = f->views->low, .high = f->views->high, .tolerance = f->views->tolerance};
    alone.view[0].strokes = view->strokes;
    kk_strokes strokes = kk_whole_strokes(f->pool, &alone, 0);
    for (int i = 0; i < strokes.count; i++) {
        if (!kk_stroke_is_free(&strokes.at[i])) continue;
        kk_stroke drawn = kk_as_drawn(f->pool, kk_profile_new(f->pool, &strokes.at[i]));
        try_profile(q, frame_of(view->parent, view->across), view->parent, strokes.at[i],
                    (kk_clue){"profile", view->parent, drawn, true, view});
    }
}

static bool is_explained(kk_seeker *f, int view, const kk_stroke *drawn) {
    for (int i = 0; i < f->found.count; i++)
        if (kk_lies_on(f, f->found.at[i].patches.at, 1, view, drawn)) return true;
    return false;
}

/* From a view to the profile, for a curve on the plane that the parent shows along `run`. */
static kk_affine lift_onto(int view, int parent, kk_vec3 from, kk_vec3 run, kk_vec3 across) {
    int shared = 3 - view - parent, c = kk_view_coordinate(view, shared);
    kk_vec2 stretch = {kk_dot3(run, across) / run.at[shared], 0}, up = {0, 1};
    return (kk_affine){{kk_dot3(from, across) - from.at[shared] * stretch.x, 0},
                       c ? up : stretch,
                       c ? stretch : up};
}

/* True if the parent has a line along `way` that ends at the point. */
static bool starts_outline(kk_inquiry *q, int parent, kk_vec2 point, kk_vec2 way) {
    kk_seeker *f = q->seeker;
    kk_is_inked(f, parent, point, f->loose);
    for (int i = 0; i < f->near.count; i++) {
        const kk_stroke *line = kk_inquiry_stroke(q, parent, f->near.at[i]);
        if (line->shape == KK_LINE &&
            fabs(kk_cross2(way, kk_sub2(line->to, line->from))) <= f->exact &&
            kk_min(kk_distance2(line->from, point), kk_distance2(line->to, point)) <= f->loose)
            return true;
    }
    return false;
}

/* Takes a closed chain for the mouth of a slanted hole or boss, in a face that is square to its
 * view. Two parallel outlines of the parent start from its extremes. */
static void try_mouth(kk_inquiry *q, const kk_stroke *chain, int view, int parent) {
    kk_seeker *f = q->seeker;
    const kk_profile *profile = kk_profile_new(f->pool, chain);
    int shared = 3 - view - parent, c = kk_view_coordinate(view, shared), before = f->found.count;
    kk_stroke drawn = kk_as_drawn(f->pool, profile);
    if (!profile->is_closed || is_explained(f, view, &drawn)) return;
    for (int i = 0; i < 2 * q->slants[parent].count && f->found.count == before; i++) {
        const kk_stroke *line = kk_inquiry_stroke(q, parent, q->slants[parent].at[i / 2]);
        kk_vec2 way = kk_unit2(kk_sub2(line->to, line->from));
        kk_vec3 from = kk_view_lift(parent, i % 2 ? line->to : line->from, 0), to = from;
        to.at[shared] = kk_along(profile->rect.high, c);
        if (fabs(from.at[shared] - kk_along(profile->rect.low, c)) > f->loose ||
            !starts_outline(q, parent, kk_view_project(parent, to), way))
            continue;
        kk_vec3 across = kk_view_lift(parent, kk_perp2(way), 0);
        kk_affine lift = lift_onto(view, parent, from, kk_axis_vector(shared), across);
        try_profile(q, frame_of(parent, across), parent, kk_stroke_map(f->pool, chain, lift),
                    (kk_clue){"profile", view, drawn, true, NULL});
    }
}

/* Lifts the chain onto each slope of the parent that spans it, and that is steep or not, as asked.
 */
static void try_slopes(kk_inquiry *q, const kk_stroke *chain, int view, int parent, bool is_steep) {
    kk_seeker *f = q->seeker;
    int shared = 3 - view - parent, c = kk_view_coordinate(view, shared), before = f->found.count;
    kk_stroke drawn = kk_as_drawn(f->pool, kk_profile_new(f->pool, chain));
    kk_rect rect = kk_rect_of(&drawn);
    if (is_explained(f, view, &drawn)) return;
    for (int i = 0; i < q->slants[parent].count && f->found.count == before; i++) {
        const kk_stroke *slope = kk_inquiry_stroke(q, parent, q->slants[parent].at[i]);
        kk_vec3 from = kk_view_lift(parent, slope->from, 0),
                to = kk_view_lift(parent, slope->to, 0);
        kk_vec3 across = kk_unit3(kk_sub3(to, from));
        if ((fabs(across.at[shared]) < fabs(across.at[view])) != is_steep ||
            kk_min(from.at[shared], to.at[shared]) > kk_along(rect.low, c) + f->loose ||
            kk_max(from.at[shared], to.at[shared]) < kk_along(rect.high, c) - f->loose)
            continue;
        kk_affine lift = lift_onto(view, parent, from, across, across);
        try_profile(q, frame_of(parent, across), parent, kk_stroke_map(f->pool, chain, lift),
                    (kk_clue){"profile", view, drawn, true, NULL});
    }
}

/* A steep slope magnifies the errors of the curve, so the view that faces it goes first. */
void kk_find_inclined_extrusions(kk_seeker *f) {
    kk_inquiry q = kk_inquiry_of(f);
    for (int i = 0; i < f->views->auxiliaries.count; i++)
        try_auxiliary(&q, &f->views->auxiliaries.at[i]);
    for (int view = 0; view < 3; view++)
        if (q.slants[(view + 1) % 3].count + q.slants[(view + 2) % 3].count > 0)
            q.chains[view] = kk_unexplained_chains(f, view);
    for (int n = 0; n < 6; n++) {
        int view = n % 3;
        for (int i = 0; i < 2 * q.chains[view].count; i++)
            try_slopes(&q, &q.chains[view].at[i / 2], view, (view + 1 + i % 2) % 3, n >= 3);
    }
    for (int view = 0; view < 3; view++)
        for (int i = 0; i < 2 * q.chains[view].count; i++)
            try_mouth(&q, &q.chains[view].at[i / 2], view, (view + 1 + i % 2) % 3);
}
