#include "stroke/cut.h"

const kk_band *kk_band_at(const kk_cut *cut, kk_vec2 point) {
    const kk_band *band = cut->bands.at;
    while (kk_along(point, cut->coordinate) > band->end) band++;
    return band;
}

static kk_zone zone_at(const kk_cut *cut, kk_vec2 point, kk_region_kind shows) {
    const kk_band *band = kk_band_at(cut, point);
    if (!band->is_cut || shows == KK_UNCUT) return (kk_zone){0};
    return (kk_zone){.is_silent = band->turn != 0, .is_cut = true, .depth = band->depth};
}

kk_zone kk_zone_along(const kk_cut *cut, const kk_stroke *line, double t) {
    if (!cut) return (kk_zone){0};
    kk_vec2 points[2];
    int regions[2];
    kk_region_kind shows[2];
    kk_points_beside(line, t, cut->regions.tolerance, points);
    for (int i = 0; i < 2; i++) {
        regions[i] = kk_region_at(&cut->regions, points[i]);
        shows[i] = cut->shows[regions[i]];
    }
    kk_zone left = zone_at(cut, points[0], shows[0]), right = zone_at(cut, points[1], shows[1]);
    if (regions[0] == KK_OUTER_REGION) return right;
    if (regions[1] == KK_OUTER_REGION) return left;
    bool bounds_rib =
        (shows[0] == KK_RIB || shows[1] == KK_RIB) &&
        (shows[0] == KK_HATCHED || shows[1] == KK_HATCHED || regions[0] == regions[1]);
    left.is_silent |=
        right.is_silent || left.is_cut != right.is_cut || left.depth != right.depth || bounds_rib;
    return left;
}
