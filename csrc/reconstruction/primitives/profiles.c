#include "primitives/profiles.h"

#include "base/sort.h"

/* The curve through many points of the profile between two parameters; or that part of its ellipse.
 */
static kk_stroke part_of(kk_pool *pool, const kk_profile *profile, double from, double to) {
    const kk_stroke *whole = &profile->source;
    if (from == 0 && to == kk_profile_end(profile) && whole->shape != KK_CURVE) return *whole;
    if (whole->shape == KK_ELLIPSE) {
        double start = kk_profile_at(profile, from).u / whole->radius;
        return kk_stroke_ellipse(whole->centre, whole->major, whole->minor, start,
                                 kk_profile_at(profile, to).u / whole->radius - start, KK_VISIBLE);
    }
    kk_path path = {0};
    KK_PUSH(pool, path, kk_profile_at(profile, from).point);
    for (int i = (int)(from + 0.25) + 1; i < to - 0.25; i++)
        KK_PUSH(pool, path, profile->stations.at[i].point);
    KK_PUSH(pool, path,
            profile->is_closed && to - from == kk_profile_end(profile)
                ? path.at[0]
                : kk_profile_at(profile, to).point);
    return kk_stroke_curve(pool, path.at, path.count, KK_VISIBLE);
}

kk_stroke kk_as_drawn(kk_pool *pool, const kk_profile *profile) {
    return part_of(pool, profile, 0, kk_profile_end(profile));
}

kk_strokes kk_unexplained_chains(kk_seeker *f, int view) {
    kk_strokes chains =
        kk_smooth_chains(f, view, KK_NEW(f->pool, bool, f->views->view[view].strokes.count));
    int kept = 0;
    for (int i = 0; i < chains.count; i++) {
        kk_stroke drawn = kk_as_drawn(f->pool, kk_profile_new(f->pool, &chains.at[i]));
        if (!kk_lies_on(f, f->known->at, f->known->count, view, &drawn))
            chains.at[kept++] = chains.at[i];
    }
    chains.count = kept;
    return chains;
}

kk_real_list kk_levels_in(kk_seeker *f, int view, int axis) {
    const kk_strokes *strokes = &f->views->view[view].strokes;
    int coordinate = kk_view_axis(view, 1) == axis;
    kk_real_list levels = {0};
    for (int i = 0; i < strokes->count; i++)
        if (kk_is_level(&strokes->at[i], coordinate, f->exact))
            KK_PUSH(f->pool, levels, kk_along(strokes->at[i].from, coordinate));
    kk_sort_reals(levels.at, levels.count);
    return levels;
}

static double axis_crossing(const kk_profile *profile, double outside, double inside) {
    enum { HALVINGS = 50 };
    for (int round = 0; round < HALVINGS; round++) {
        double t = (outside + inside) / 2;
        *(kk_profile_at(profile, t).point.x < 0 ? &inside : &outside) = t;
    }
    return inside;
}

/* It is found at negative x, since a closed profile starts at its greatest. */
kk_stroke kk_generator_of(kk_seeker *f, const kk_stroke *chain, kk_affine meridian) {
    kk_affine flip = {{0, 0}, {-1, 0}, {0, 1}};
    kk_stroke mapped = kk_stroke_map(f->pool, chain, kk_affine_inverse(meridian));
    kk_rect rect = kk_rect_of(&mapped);
    if (rect.high.x > -rect.low.x) mapped = kk_stroke_map(f->pool, &mapped, flip);
    if (kk_min(-rect.low.x, rect.high.x) > f->exact) {
        const kk_profile *profile = kk_profile_new(f->pool, &mapped);
        int first = profile->halfway, last = first, end = kk_profile_end(profile);
        while (first > 0 && profile->stations.at[first].point.x < 0) first--;
        while (last < end && profile->stations.at[last].point.x < 0) last++;
        mapped = part_of(f->pool, profile, axis_crossing(profile, first, first + 1),
                         axis_crossing(profile, last, last - 1));
    }
    return kk_stroke_map(f->pool, &mapped, flip);
}
