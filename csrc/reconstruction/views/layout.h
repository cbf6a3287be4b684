/* Where the views lie on a sheet. Views in projection form an L, before it is known which is which:
 * one at the corner, one in its column and one in its row. */
#ifndef KIKU_VIEWS_LAYOUT_H
#define KIKU_VIEWS_LAYOUT_H

#include "sheet/pieces.h"
#include "views/match.h"

enum { KK_NOWHERE = -1, KK_CORNER, KK_COLUMN, KK_ROW };

/* Views may disagree by this share of the part's size. */
#define KK_DISAGREEMENT 0.0025
/* Past this cover, they agree from end to end. */
#define KK_FULL_COVER 0.98

typedef struct {
    bool present[3];
    kk_rect box[3];    /* without stray strokes */
    int *place_of;     /* by piece */
    kk_match width;    /* the corner's x in the column */
    kk_match height;   /* the corner's y in the row */
    kk_match depth[2]; /* the column's y in the row's x, with the signs -1 and +1 */
    kk_slack slack;
    bool shifted;               /* the views are out of projection */
    bool named, corner_is_plan; /* as a script says */
    double score;               /* 0 where the views do not match */
} kk_layout;

static inline int kk_layout_views(const kk_layout *layout) {
    return layout->present[0] + layout->present[1] + layout->present[2];
}

/* Starts each view from its seed piece (or -1), and gives it the other pieces that belong to it.
 * False where the views would overlap. `place_of` must have room for all pieces. */
bool kk_layout_grow(const kk_pieces *pieces, const int seeds[3], kk_layout *layout);
/* Lays the views' coordinates over one another, and scores how well they agree. */
void kk_layout_match(const kk_pieces *pieces, kk_layout *layout);
/* The share of a shared axis over which the views agree, on the axis where that is least. */
double kk_layout_cover(const kk_layout *layout);
int kk_dimensions_on(const kk_sheet *sheet, kk_rect box);
int kk_layout_nearest(const kk_layout *layout, kk_vec2 point);

/* The best layout. Its score is 0 if there is none. */
kk_layout kk_layout_search(kk_pool *pool, const kk_pieces *pieces);
/* Replaces the layout with the sheet's main figure alone, if it leaves that figure out. */
void kk_layout_try_single(kk_pool *pool, const kk_pieces *pieces, kk_layout *layout);

/* Looks for a better layout by leaving out strokes that tie views together. Returns how many it
 * left out, having replaced the pieces and the layout; or 0. */
int kk_layout_cut_ties(kk_pool *pool, kk_pieces *pieces, kk_layout *layout);

#endif
