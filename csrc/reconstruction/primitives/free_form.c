/* A free curve of a view is one of three things: an edge of a known surface, the outline of a
 * revolution, which shows again mirrored and in the view across, or the profile of an extrusion,
 * whose turning points show as lines in the other views. */
#include "base/sort.h"
#include "primitives/profiles.h"

/* The lines where the profile reaches furthest. An end that runs on smoothly may have none. */
static void seek_outlines(kk_seeker *f, kk_finding *finding, int view, kk_rect rect) {
    for (int i = 0; i < 4; i++) {
        int across = kk_view_axis(view, i / 2), other = 3 - view - across;
        kk_vec2 corner = i % 2 ? rect.high : rect.low;
        kk_stroke line = kk_stroke_line(
            kk_view_project(other, kk_view_lift(view, corner, f->views->low.at[view])),
            kk_view_project(other, kk_view_lift(view, corner, f->views->high.at[view])),
            KK_VISIBLE);
        kk_lines_along(f, other, &line);
        kk_add_clue(f, finding, (kk_clue){"outline", other, line, f->near.count > 0, NULL});
    }
}

void kk_find_extrusions(kk_seeker *f) {
    for (int view = 0; view < 3; view++) {
        kk_strokes chains = kk_unexplained_chains(f, view);
        kk_real_list levels[2] = {{0}};
        for (int c = 0; c < 2 && chains.count > 0; c++)
            levels[c] = kk_levels_in(f, kk_view_axis(view, 1 - c), kk_view_axis(view, c));
        for (int i = 0; i < chains.count; i++) {
            kk_snap_turns(f, &chains.at[i], levels);
            kk_surface s = kk_extrusion_of_view(f->pool, view, &chains.at[i]);
            kk_rect rect = s.profile->rect;
            double low = f->views->low.at[view], high = f->views->high.at[view];
            kk_finding finding = {"extrusion",
                                  kk_view_lift(view, kk_rect_centre(rect), low),
                                  kk_max(kk_rect_extent(rect, 0), kk_rect_extent(rect, 1)) / 2,
                                  high - low,
                                  {0},
                                  {0}};
            KK_PUSH(
                f->pool, finding.patches,
                (kk_patch){
                    s, {kk_view_lift(view, rect.low, low), kk_view_lift(view, rect.high, high)}});
            kk_add_clue(f, &finding,
                        (kk_clue){"profile", view, kk_as_drawn(f->pool, s.profile), true, NULL});
            seek_outlines(f, &finding, view, rect);
            kk_add_finding(f, &finding);
        }
    }
}

/* An axis along x, y or z, with the radii of the circles about it. */
typedef struct {
    int axis;
    kk_vec3 origin;
    kk_real_list radii;
} spindle;

typedef KK_LIST(spindle) spindles;

static void add_spindle(kk_seeker *f, spindles *all, int axis, kk_vec2 centre, double radius) {
    kk_vec3 origin = kk_view_lift(axis, centre, 0);
    int i = 0;
    while (i < all->count &&
           (all->at[i].axis != axis || kk_distance3(all->at[i].origin, origin) > f->exact))
        i++;
    kk_work(f->pool->ctx, 5 * (int64_t)i);
    if (i == all->count) KK_PUSH(f->pool, *all, (spindle){axis, origin, {0}});
    if (radius > 0) KK_PUSH(f->pool, all->at[i].radii, radius);
}

/* Through the centres of arcs; or through the middle, where no view looks along the axis. */
static spindles find_spindles(kk_seeker *f) {
    spindles all = {0};
    for (int axis = 0; axis < 3; axis++) {
        const kk_view *end_on = &f->views->view[axis];
        if (!end_on->present)
            add_spindle(f, &all, axis, kk_view_project(axis, kk_box_centre(f->box)), 0);
        for (int i = 0; i < end_on->strokes.count; i++)
            if (end_on->strokes.at[i].shape == KK_ARC)
                add_spindle(f, &all, axis, end_on->strokes.at[i].centre,
                            end_on->strokes.at[i].radius);
    }
    for (int i = 0; i < all.count; i++) kk_sort_reals(all.at[i].radii.at, all.at[i].radii.count);
    return all;
}

/* From (radius, height) to the view, on one side of the axis. */
static kk_affine meridian_in(const spindle *about, int view, double side) {
    return (kk_affine){
        kk_view_project(view, about->origin),
        kk_view_project(view, kk_scale3(kk_axis_vector(3 - view - about->axis), side)),
        kk_view_project(view, kk_axis_vector(about->axis))};
}

static bool is_listed(const kk_seeker *f, const spindle *about, const kk_stroke *generator) {
    for (int i = 0; i < f->found.count; i++) {
        const kk_surface *s = &f->found.at[i].patches.at[0].surface;
        if (kk_axis_of(s->axis) != about->axis || kk_distance3(s->origin, about->origin) > 0)
            continue;
        kk_foot foot = kk_profile_foot(s->profile, kk_stroke_point(generator, 0.5));
        if (fabs(foot.distance) + foot.beyond <= f->loose) return true;
    }
    return false;
}

/* A quick test of one point: it is mirrored, or drawn in the view across. */
static bool shows_again(kk_seeker *f, const spindle *about, int view, const kk_stroke *chain) {
    int across = 3 - view - about->axis;
    kk_vec2 at = chain->shape == KK_CURVE ? chain->points[chain->point_count / 2]
                                          : kk_stroke_point(chain, 0.5);
    at = kk_affine_apply(kk_affine_inverse(meridian_in(about, view, 1)), at);
    return kk_is_inked(f, view, kk_affine_apply(meridian_in(about, view, -1), at), f->loose) ||
           kk_is_inked(f, across, kk_affine_apply(meridian_in(about, across, 1), at), f->loose) ||
           kk_is_inked(f, across, kk_affine_apply(meridian_in(about, across, -1), at), f->loose);
}

/* An oval mirrors itself, so one view alone cannot tell it from the outline of a revolution. */
static bool is_edge_of_extrusion(const kk_seeker *f, int view, const kk_stroke *outline) {
    kk_seeker rival = kk_seeker_new(f->pool, f->views, f->known);
    kk_find_inclined_extrusions(&rival);
    for (int i = 0; i < rival.found.count; i++)
        if (kk_lies_on(&rival, rival.found.at[i].patches.at, 1, view, outline)) return true;
    return false;
}

static void try_revolution(kk_seeker *f, const spindle *about, int view, const kk_stroke *chain) {
    kk_stroke generator = kk_generator_of(f, chain, meridian_in(about, view, 1));
    if (generator.shape == KK_LINE || generator.point_count == 2 || is_listed(f, about, &generator))
        return;
    kk_snap_turns(f, &generator,
                  (const kk_real_list[]){about->radii, kk_levels_in(f, view, about->axis)});
    kk_surface s = kk_surface_framed((kk_surface){.kind = KK_REVOLUTION,
                                                  .origin = about->origin,
                                                  .axis = kk_axis_vector(about->axis),
                                                  .profile = kk_profile_new(f->pool, &generator)});
    kk_rect rect = s.profile->rect;
    kk_finding finding = {"revolution", kk_step3(s.origin, s.axis, rect.low.y),
                          rect.high.x,  kk_rect_extent(rect, 1),
                          {0},          {0}};
    KK_PUSH(f->pool, finding.patches, (kk_patch){s, kk_surface_box(&s, kk_v2(0, 0))});
    kk_stroke drawn = kk_as_drawn(f->pool, s.profile);
    int outlines = 0, across = 0;
    for (int i = 0; i < 4; i++) {
        int seen = (about->axis + 1 + i / 2) % 3;
        kk_stroke outline =
            kk_stroke_map(f->pool, &drawn, meridian_in(about, seen, i % 2 ? 1 : -1));
        bool found = kk_is_traced(f, seen, &outline);
        kk_add_clue(f, &finding, (kk_clue){"outline", seen, outline, found, NULL});
        outlines += found;
        across += found && seen != view;
    }
    kk_stroke rim = kk_stroke_arc(kk_view_project(about->axis, s.origin), rect.high.x, 0, 2 * KK_PI,
                                  KK_VISIBLE);
    int next = kk_first_at_least(about->radii.at, about->radii.count, rim.radius - f->loose);
    bool has_rim = next < about->radii.count && about->radii.at[next] <= rim.radius + f->loose;
    kk_add_clue(f, &finding, (kk_clue){"rim", about->axis, rim, has_rim, NULL});
    kk_stroke own = kk_stroke_map(f->pool, &drawn, meridian_in(about, view, 1));
    if (outlines + has_rim > 1 && (across > 0 || !is_edge_of_extrusion(f, view, &own)))
        kk_add_finding(f, &finding);
}

void kk_find_revolutions(kk_seeker *f) {
    spindles all = {0};
    for (int view = 0; view < 3; view++) {
        kk_strokes chains = kk_unexplained_chains(f, view);
        if (chains.count > 0 && all.count == 0) all = find_spindles(f);
        for (int i = 0; i < chains.count; i++) {
            for (int k = 0; k < all.count; k++) {
                const spindle *about = &all.at[k];
                if (about->axis != view && shows_again(f, about, view, &chains.at[i]))
                    try_revolution(f, about, view, &chains.at[i]);
            }
        }
    }
}
