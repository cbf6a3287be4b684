/* Reads the regions of a section: which are hatched, which lie outside a local section, and which
 * may be ribs. */
#include "base/sets.h"
#include "views/sections.h"

enum { SIDE_SAMPLES = 9 }; /* along a stroke, to find the regions beside it */

#define SPECK 0.04      /* of the hatched stretch: about the widest spacing of hatch lines */
#define LEAST_WAVE 0.01 /* of a curve's chord, to either side */

static double sample_at(int i) { return (i + 0.47) / SIDE_SAMPLES; }

/* A freehand line bends both ways, as the cut of a simple face seldom does. */
static bool is_wavy(const kk_stroke *curve) {
    enum { SPAN = 3 }; /* samples to either side, over which a bend is measured */
    double most[2] = {0, 0};
    for (int i = SPAN; i <= 3 * SIDE_SAMPLES - SPAN && curve->shape == KK_CURVE; i++) {
        kk_vec2 at[3];
        for (int k = 0; k < 3; k++)
            at[k] = kk_stroke_point(curve, (i + (k - 1) * SPAN) / (3.0 * SIDE_SAMPLES));
        double bend = kk_cross2(kk_unit2(kk_sub2(at[1], at[0])), kk_unit2(kk_sub2(at[2], at[1])));
        most[bend > 0] = kk_max(most[bend > 0], fabs(bend));
    }
    return kk_min(most[0], most[1]) > LEAST_WAVE;
}

/* A program may draw a break line twice, the second time in pieces. */
static bool follows_one_of(const kk_stroke *stroke, const kk_strokes *waves, double tolerance) {
    for (int i = 0; i < waves->count; i++) {
        int near = 0;
        for (int k = 0; k < 3; k++)
            near += kk_stroke_distance(&waves->at[i], kk_stroke_point(stroke, k / 2.0)) <=
                    8 * tolerance;
        if (near == 3) return true;
    }
    return false;
}

static bool is_ruled(const kk_stroke *stroke, double tolerance) {
    return kk_is_level(stroke, 0, tolerance) || kk_is_level(stroke, 1, tolerance);
}

kk_cut_faces kk_cut_faces_of(kk_pool *pool, const kk_view *view, double tolerance) {
    kk_cut_faces faces = {.hatched = kk_rect_none()};
    kk_strokes waves = {0};
    for (int i = 0; i < view->strokes.count; i++)
        if (view->strokes.at[i].linetype == KK_VISIBLE && is_wavy(&view->strokes.at[i]))
            KK_PUSH(pool, waves, view->strokes.at[i]);
    for (int i = 0; i < view->strokes.count; i++)
        if (view->strokes.at[i].linetype == KK_VISIBLE &&
            !follows_one_of(&view->strokes.at[i], &waves, tolerance))
            KK_PUSH(pool, faces.lines, view->strokes.at[i]);
    faces.first_break = faces.lines.count;
    kk_strokes_append(pool, &faces.lines, &waves);
    for (int i = 0; i < view->optional.count; i++)
        if (view->optional.at[i].shape == KK_CURVE)
            KK_PUSH(pool, faces.lines, view->optional.at[i]);
    faces.regions = kk_regions_of(pool, &faces.lines, tolerance);
    faces.shows = KK_NEW(pool, kk_region_kind, faces.regions.count);
    for (int i = 0; i < view->hatching.count; i++) {
        int region = kk_region_at(&faces.regions, kk_stroke_point(&view->hatching.at[i], 0.5));
        /* The chords of a hatched area's boundary cut corners, so one point does not tell. */
        for (int k = 1; k < 4; k += 2)
            if (kk_region_at(&faces.regions, kk_stroke_point(&view->hatching.at[i], k / 4.0)) !=
                region)
                region = KK_OUTER_REGION;
        int sides[2]; /* nor does a line that only clips one */
        kk_regions_beside(&faces.regions, &view->hatching.at[i], 0.5, sides);
        if (region == KK_OUTER_REGION || kk_stroke_length(&view->hatching.at[i]) <= tolerance ||
            sides[0] != region || sides[1] != region)
            continue;
        faces.shows[region] = KK_HATCHED;
        faces.hatched = kk_rect_join(faces.hatched, faces.regions.at[region].box);
    }
    if (view->hatching.count == 0) faces.hatched = kk_rect_of_strokes(&faces.lines);
    for (int i = KK_OUTER_REGION + 1; i < faces.regions.count; i++)
        if (faces.shows[i] == KK_BEYOND &&
            (view->hatching.count == 0 ||
             kk_rect_diagonal(faces.regions.at[i].box) < SPECK * kk_rect_diagonal(faces.hatched)))
            faces.shows[i] = KK_UNTOLD;
    kk_work(pool->ctx, 200 * (int64_t)view->hatching.count);
    return faces;
}

bool kk_bounds_hatching(const kk_cut_faces *faces, const kk_stroke *stroke) {
    for (int i = 0; i < SIDE_SAMPLES; i++) {
        int sides[2];
        kk_regions_beside(&faces->regions, stroke, sample_at(i), sides);
        if ((faces->shows[sides[0]] == KK_HATCHED) != (faces->shows[sides[1]] == KK_HATCHED))
            return true;
    }
    return false;
}

kk_region_kind *kk_local_section(kk_pool *pool, const kk_cut_faces *faces) {
    int count = faces->regions.count, *sets = kk_sets_new(pool, count);
    for (int i = 0; i < SIDE_SAMPLES * faces->lines.count; i++) {
        const kk_stroke *line = &faces->lines.at[i / SIDE_SAMPLES];
        int sides[2];
        kk_regions_beside(&faces->regions, line, sample_at(i % SIDE_SAMPLES), sides);
        bool is_break = i / SIDE_SAMPLES >= faces->first_break && kk_bounds_hatching(faces, line);
        if (!is_break && sides[0] != KK_OUTER_REGION && sides[1] != KK_OUTER_REGION)
            kk_sets_join(sets, sides[0], sides[1]);
    }
    bool *is_cut = KK_NEW(pool, bool, count), is_local = false;
    for (int i = 0; i < count; i++) is_cut[kk_sets_find(sets, i)] |= faces->shows[i] == KK_HATCHED;
    for (int i = faces->first_break; i < faces->lines.count; i++) {
        int sides[2];
        kk_regions_beside(&faces->regions, &faces->lines.at[i], sample_at(SIDE_SAMPLES / 2), sides);
        is_local |= sides[0] != KK_OUTER_REGION && sides[1] != KK_OUTER_REGION &&
                    is_cut[kk_sets_find(sets, sides[0])] != is_cut[kk_sets_find(sets, sides[1])];
    }
    if (!is_local) return NULL;
    kk_region_kind *shows = KK_COPY(pool, kk_region_kind, faces->shows, count);
    for (int i = 0; i < count; i++)
        if (!is_cut[kk_sets_find(sets, i)]) shows[i] = KK_UNCUT;
    return shows;
}

/* True if another view has a line at this depth, along most of the region. */
static bool has_flank(const kk_view *other, const kk_view *view, kk_rect region, double depth,
                      double tolerance) {
    int axis = 3 - view->axis - other->axis, along = kk_view_coordinate(other->axis, axis),
        c = kk_view_coordinate(view->axis, axis);
    for (int i = 0; i < other->strokes.count; i++) {
        const kk_stroke *line = &other->strokes.at[i];
        kk_rect box = kk_rect_of(line);
        double shared = kk_min(kk_along(box.high, along), kk_along(region.high, c)) -
                        kk_max(kk_along(box.low, along), kk_along(region.low, c));
        if (kk_is_level(line, 1 - along, tolerance) &&
            fabs(kk_along(line->from, 1 - along) - depth) <= tolerance &&
            shared > kk_rect_extent(region, c) / 2)
            return true;
    }
    return false;
}

/* A rib's two flanks stand close to the plane, one on each side. */
static bool is_flanked(const kk_views *views, const kk_view *view, kk_rect region, double depth) {
    for (int n = 0; n < views->drawn.count; n++) {
        const kk_view *other = &views->drawn.at[n];
        int across = kk_view_coordinate(other->axis, view->axis);
        for (int i = 0; other->axis != view->axis && i < other->strokes.count; i++) {
            double half = kk_along(other->strokes.at[i].from, across) - depth;
            if (half > views->tolerance && 2 * half < kk_rect_diagonal(region) &&
                kk_is_level(&other->strokes.at[i], across, views->tolerance) &&
                has_flank(other, view, region, depth + half, views->tolerance) &&
                has_flank(other, view, region, depth - half, views->tolerance))
                return true;
        }
    }
    return false;
}

void kk_find_ribs(const kk_views *views, const kk_view *view, const kk_cut_faces *faces,
                  kk_cut *cut) {
    for (int i = 0; i < faces->first_break; i++) {
        int sides[2];
        kk_regions_beside(&faces->regions, &faces->lines.at[i], 0.5, sides);
        int inner = sides[0] + sides[1];
        if (is_ruled(&faces->lines.at[i], views->tolerance) ||
            (sides[0] == KK_OUTER_REGION) == (sides[1] == KK_OUTER_REGION) ||
            cut->shows[inner] != KK_BEYOND)
            continue;
        const kk_view_region *region = &faces->regions.at[inner];
        const kk_band *band = kk_band_at(cut, region->middle);
        if (band->is_cut && is_flanked(views, view, region->box, band->depth))
            cut->shows[inner] = KK_RIB;
    }
}
