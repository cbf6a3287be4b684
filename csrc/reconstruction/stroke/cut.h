/* What a section view removes, and what it shows in the cutting plane. Full, half, offset and
 * aligned sections differ only in their bands; a local one leaves some regions uncut. */
#ifndef KIKU_STROKE_CUT_H
#define KIKU_STROKE_CUT_H

#include "stroke/regions.h"

typedef enum { KK_FULL, KK_HALF, KK_LOCAL, KK_OFFSET, KK_ALIGNED, KK_REMOVED } kk_section_kind;

/* A strip of the view, which runs from the end of the one before it. */
typedef struct {
    double end;
    bool is_cut;
    double depth; /* of the plane, along the view's axis */
    /* An aligned section shows a plane that was turned by this angle, towards greater depths,
     * about the line at `depth` and at `pivot` of the bands' coordinate. */
    double turn, pivot;
} kk_band;

typedef enum {
    KK_BEYOND,  /* air in the plane */
    KK_HATCHED, /* material in the plane */
    KK_UNTOLD,  /* either: hatch lines may have missed it, or the view has none */
    KK_RIB,     /* perhaps a rib, which is cut but drawn as if it were not */
    KK_UNCUT    /* outside a local section */
} kk_region_kind;

typedef struct {
    kk_section_kind kind;
    int coordinate;         /* of the view, along which the bands follow each other */
    KK_LIST(kk_band) bands; /* the last one ends at infinity */
    kk_regions regions;
    kk_region_kind *shows; /* by region */
} kk_cut;

/* What a view says about a line at some place. */
typedef struct {
    bool is_silent; /* nothing: conventions decide there whether a line is drawn */
    bool is_cut;
    double depth;
} kk_zone;

const kk_band *kk_band_at(const kk_cut *cut, kk_vec2 point);
/* True if the region's hatching, or the lack of it, tells what the plane holds at this point. */
static inline bool kk_cut_speaks_of(const kk_cut *cut, int region, kk_vec2 point) {
    return cut->shows[region] <= KK_HATCHED && kk_band_at(cut, point)->is_cut;
}

/* `cut` is NULL for an outside view. */
kk_zone kk_zone_along(const kk_cut *cut, const kk_stroke *line, double t);

#endif
