/* The layout of views that a script has pointed out. */
#include "views/survey.h"

static const char *const NAMES[] = {"side", "front", "top"};

static bool is_box(kk_rect where) { return kk_rect_diagonal(where) > 0; }

/* Boxes shut out whatever else is on the sheet, even strokes that touch a view. */
static bool *outside_boxes(kk_pool *pool, const kk_sheet *sheet, const kk_survey_options *options) {
    bool *outside = KK_NEW(pool, bool, sheet->strokes.count);
    for (int i = 0; i < sheet->strokes.count; i++) {
        kk_rect box = kk_rect_of(&sheet->strokes.at[i]);
        bool held = false;
        bool met = false;
        bool all_boxes = true;
        for (int view = 0; view < 3; view++) {
            if (!options->named[view]) continue;
            kk_rect where = kk_rect_grown(options->where[view], sheet->touch);
            all_boxes = all_boxes && is_box(options->where[view]);
            held = held || kk_rect_holds(where, box);
            met = met || (is_box(options->where[view]) && kk_rect_meets(where, box));
        }
        outside[i] = !held && (all_boxes || met);
    }
    return outside;
}

static bool holds_other_view(kk_rect box, const kk_survey_options *options, int own) {
    for (int view = 0; view < 3; view++)
        if (view != own && options->named[view] &&
            kk_rect_has(box, kk_rect_centre(options->where[view])))
            return true;
    return false;
}

/* The largest piece at the place, other than a frame. */
static int seed_of(const kk_pieces *pieces, const kk_survey_options *options, int view) {
    kk_rect where = kk_rect_grown(options->where[view], pieces->sheet->touch);
    for (int i = 0; i < pieces->count; i++)
        if (kk_rect_meets(pieces->at[i].box, where) &&
            !holds_other_view(pieces->at[i].box, options, view))
            return i;
    kk_fail(pieces->sheet->pool->ctx, "no_views",
            "the drawing has no matching views: no figure stands alone where '%s' points",
            NAMES[view]);
}

/* A side view that is level with the plan, and not with the front view, lies on its side. */
static bool is_beside_plan(const kk_pieces *pieces, const int seeds[3]) {
    if (seeds[KK_TOP] < 0 || seeds[KK_SIDE] < 0) return false;
    kk_rect side = pieces->at[seeds[KK_SIDE]].box;
    double with_front =
        seeds[KK_FRONT] < 0 ? 0 : kk_rect_overlap(side, pieces->at[seeds[KK_FRONT]].box, 1);
    double with_plan = kk_rect_overlap(side, pieces->at[seeds[KK_TOP]].box, 1);
    return with_plan > 0 && with_front <= 0;
}

static void claim_boxed(const kk_pieces *pieces, kk_layout *layout, int place, kk_rect where) {
    for (int i = 0; i < pieces->count; i++) {
        if (!kk_rect_holds(kk_rect_grown(where, pieces->sheet->touch), pieces->at[i].box)) continue;
        layout->place_of[i] = place;
        layout->box[place] = kk_rect_join(layout->box[place], pieces->at[i].box);
    }
}

kk_layout kk_layout_named(kk_pool *pool, const kk_sheet *sheet, const kk_survey_options *options,
                          kk_pieces *pieces) {
    *pieces = kk_pieces_of(pool, sheet, outside_boxes(pool, sheet, options));
    int seeds[3];
    for (int view = 0; view < 3; view++)
        seeds[view] = options->named[view] ? seed_of(pieces, options, view) : -1;
    kk_layout layout = {.named = true, .corner_is_plan = is_beside_plan(pieces, seeds)};
    layout.place_of = KK_NEW(pool, int, pieces->count);
    int views[3] = {KK_FRONT, KK_TOP, KK_SIDE}; /* by place */
    if (layout.corner_is_plan) {
        views[KK_CORNER] = KK_TOP;
        views[KK_COLUMN] = KK_FRONT;
    }
    if (!kk_layout_grow(pieces, (int[]){seeds[views[0]], seeds[views[1]], seeds[views[2]]},
                        &layout))
        kk_fail(pool->ctx, "no_views", "the drawing has no matching views: the named ones overlap");
    for (int place = 0; place < 3; place++)
        if (layout.present[place])
            claim_boxed(pieces, &layout, place, options->where[views[place]]);
    kk_layout_match(pieces, &layout);
    layout.score = kk_layout_cover(&layout);
    return layout;
}
