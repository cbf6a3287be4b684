#include "views/layout.h"

enum { GROWTH_ROUNDS = 4 };

/* The place whose view shares sheet coordinate c with the corner. */
static int partner_along(int c) { return c == 0 ? KK_COLUMN : KK_ROW; }

static double part_size(const kk_layout *layout) {
    double size = 0;
    for (int place = 0; place < 3; place++)
        if (layout->present[place]) size = kk_max(size, kk_rect_diagonal(layout->box[place]));
    return size;
}

static void widen(kk_rect *rect, int c, double low, double high) {
    kk_set_along(&rect->low, c, kk_min(kk_along(rect->low, c), low));
    kk_set_along(&rect->high, c, kk_max(kk_along(rect->high, c), high));
}

/* Where a view's strokes may lie, going by what the other views show. */
static kk_rect region_of(const kk_layout *layout, int place) {
    kk_rect region = layout->box[place];
    for (int c = 0; c < 2; c++) {
        bool is_depth = place != KK_CORNER && place != partner_along(c);
        int other = is_depth || place == KK_CORNER ? partner_along(c) : KK_CORNER;
        if (!layout->present[other]) continue;
        kk_rect box = layout->box[other];
        if (is_depth) {
            double depth = kk_rect_extent(box, 1 - c);
            widen(&region, c, kk_along(region.high, c) - depth, kk_along(region.low, c) + depth);
        } else if (kk_rect_overlap(region, box, c) >= 0) {
            widen(&region, c, kk_along(box.low, c), kk_along(box.high, c));
        }
    }
    return region;
}

typedef struct {
    kk_layout *layout;
    kk_rect regions[3];
    double margin;
} growth;

static void update_regions(growth *g) {
    for (int place = 0; place < 3; place++)
        g->regions[place] = g->layout->present[place]
                                ? kk_rect_grown(region_of(g->layout, place), g->margin)
                                : kk_rect_none();
}

static bool meets_other_view(const kk_layout *layout, int place, kk_rect box) {
    for (int other = 0; other < 3; other++)
        if (other != place && layout->present[other] && kk_rect_meets(layout->box[other], box))
            return true;
    return false;
}

/* A fragment that runs on past what is known of the view, but only along one axis. */
static bool prolongs(const growth *g, int place, const kk_piece *piece) {
    if (piece->count == 1 || !kk_rect_meets(g->regions[place], piece->box)) return false;
    for (int c = 0; c < 2; c++)
        if (kk_rect_overlap(g->regions[place], piece->box, c) >= kk_rect_extent(piece->box, c))
            return kk_rect_meets(g->layout->box[place], piece->box) ||
                   kk_rect_has(g->regions[place], kk_rect_centre(piece->box));
    return false;
}

static int home_of(const growth *g, const kk_piece *piece) {
    const kk_layout *layout = g->layout;
    for (int test = 0; test < 3; test++) {
        for (int place = 0; place < 3; place++) {
            if (!layout->present[place]) continue;
            kk_rect box = layout->box[place];
            bool fits = test == 0   ? kk_rect_holds(box, piece->box)
                        : test == 1 ? kk_rect_holds(g->regions[place], piece->box)
                                    : prolongs(g, place, piece);
            if (fits && !meets_other_view(layout, place, kk_rect_join(box, piece->box)))
                return place;
        }
    }
    return KK_NOWHERE;
}

/* A stroke or two that stick out of a view belong to it, but do not widen it. */
static void adopt_strays(const kk_pieces *pieces, const growth *g) {
    kk_layout *layout = g->layout;
    for (int i = 0; i < pieces->count; i++) {
        const kk_piece *piece = &pieces->at[i];
        if (layout->place_of[i] != KK_NOWHERE || piece->count > 2) continue;
        double least = INFINITY;
        for (int place = 0; place < 3; place++) {
            if (!kk_rect_meets(g->regions[place], piece->box) ||
                kk_rect_holds(kk_rect_grown(piece->box, -g->margin), layout->box[place]))
                continue;
            double distance = kk_rect_distance(layout->box[place], kk_rect_centre(piece->box));
            if (distance < least) layout->place_of[i] = place;
            least = kk_min(least, distance);
        }
    }
}

bool kk_layout_grow(const kk_pieces *pieces, const int seeds[3], kk_layout *layout) {
    for (int i = 0; i < pieces->count; i++) layout->place_of[i] = KK_NOWHERE;
    for (int place = 0; place < 3; place++) {
        layout->present[place] = seeds[place] >= 0;
        if (seeds[place] < 0) continue;
        layout->box[place] = pieces->at[seeds[place]].box;
        layout->place_of[seeds[place]] = place;
    }
    for (int place = 0; place < 3; place++)
        if (layout->present[place] && meets_other_view(layout, place, layout->box[place]))
            return false;
    growth g = {.layout = layout, .margin = KK_DISAGREEMENT * part_size(layout)};
    update_regions(&g);
    bool grown = true;
    for (int round = 0; round < GROWTH_ROUNDS && grown; round++) {
        grown = false;
        kk_work(pieces->sheet->pool->ctx, 30 * (int64_t)pieces->count);
        for (int i = 0; i < pieces->count; i++) {
            if (layout->place_of[i] != KK_NOWHERE) continue;
            int place = layout->place_of[i] = home_of(&g, &pieces->at[i]);
            if (place == KK_NOWHERE || kk_rect_holds(layout->box[place], pieces->at[i].box))
                continue;
            layout->box[place] = kk_rect_join(layout->box[place], pieces->at[i].box);
            update_regions(&g);
            grown = true;
        }
    }
    adopt_strays(pieces, &g);
    return true;
}

static void fill_rulers(kk_pool *pool, const kk_pieces *pieces, const kk_layout *layout,
                        kk_key_ruler rulers[3][2]) {
    for (int c = 0; c < 2; c++) {
        for (int place = 0; place < 3; place++)
            rulers[place][c] = (kk_key_ruler){.extent = kk_rect_extent(layout->box[place], c)};
        kk_work(pool->ctx, 4 * (int64_t)pieces->keys[c].count);
        for (int i = 0; i < pieces->keys[c].count; i++) {
            kk_keyed key = pieces->keys[c].at[i];
            if (layout->place_of[key.item] == KK_NOWHERE) continue;
            kk_real_list *keys = &rulers[layout->place_of[key.item]][c].keys;
            if (keys->count == 0 || key.key - keys->at[keys->count - 1] > layout->slack.fine)
                KK_PUSH(pool, *keys, key.key);
        }
    }
}

/* Views should stand in projection; ones of equal extent that do not are less convincing. */
static kk_match match_in_projection(kk_context *ctx, const kk_key_ruler *corner,
                                    const kk_key_ruler *other, kk_layout *layout) {
    kk_match plain = kk_match_at(corner, other, 1, 0, layout->slack);
    if (plain.quality > 0.8) return plain;
    kk_match voted = kk_match_by_vote(ctx, corner, other, 1, layout->slack);
    if (fabs(voted.shift) <= layout->slack.coarse) return voted.votes > plain.votes ? voted : plain;
    voted.quality *= 0.75;
    if ((voted.cover < KK_FULL_COVER && !layout->named) || voted.quality < plain.quality + 0.2)
        return plain;
    layout->shifted = true;
    return voted;
}

int kk_dimensions_on(const kk_sheet *sheet, kk_rect box) {
    int count = 0;
    box = kk_rect_grown(box, sheet->touch);
    for (int i = 0; i < sheet->dimensions.count; i++)
        count += kk_rect_has(box, sheet->dimensions.at[i].to);
    kk_work(sheet->pool->ctx, sheet->dimensions.count);
    return count;
}

/* Unrelated figures agree here and there, but seldom exactly. A vote always finds one pair. */
static bool is_coincidence(const kk_layout *layout, kk_match depth) {
    int axes = kk_layout_views(layout) == 3 ? 3 : 1;
    int exact = layout->width.exact + layout->height.exact + depth.exact;
    int possible = layout->width.possible + layout->height.possible + depth.possible;
    int given = (depth.exact > 0) + (layout->width.shift != 0) + (layout->height.shift != 0);
    if (exact > given && exact >= 0.3 * possible) return false;
    double votes = layout->width.votes + layout->height.votes + depth.votes;
    bool nearly_all = 2 * votes - exact >= 0.9 * possible && possible <= 20 * axes;
    return !nearly_all || layout->shifted || !layout->present[KK_CORNER];
}

static double score_of(const kk_layout *layout, double length) {
    kk_match depth = layout->depth[layout->depth[1].quality > layout->depth[0].quality];
    if (is_coincidence(layout, depth)) return 0;
    if (kk_layout_views(layout) == 3) {
        double mean = (layout->width.quality + layout->height.quality + depth.quality) / 3;
        double least = kk_min(kk_min(layout->width.quality, layout->height.quality), depth.quality);
        return mean >= 0.5 && least >= 0.12 ? 2.5 * length * mean * sqrt(kk_min(1, 2 * least)) : 0;
    }
    if (!layout->present[KK_CORNER])
        return depth.cover > KK_FULL_COVER && depth.quality > 0.7 ? 0.4 * length * depth.quality
                                                                  : 0;
    kk_match only = layout->present[KK_COLUMN] ? layout->width : layout->height;
    return only.quality >= 0.55 && only.cover >= 0.7 ? length * only.quality : 0;
}

/* How many views have lines enough to go most of the way round them. Adds up all their length. */
static int count_outlines(const kk_pieces *pieces, const kk_layout *layout, double *total) {
    double lengths[3] = {0};
    for (int i = 0; i < pieces->count; i++)
        if (layout->place_of[i] != KK_NOWHERE) lengths[layout->place_of[i]] += pieces->at[i].length;
    int count = 0;
    for (int place = 0; place < 3; place++) {
        *total += lengths[place];
        count +=
            layout->present[place] && lengths[place] > 1.3 * kk_rect_diagonal(layout->box[place]);
    }
    return count;
}

void kk_layout_match(const kk_pieces *pieces, kk_layout *layout) {
    kk_context *ctx = pieces->sheet->pool->ctx;
    kk_pool *scratch = kk_scratch(ctx);
    double size = part_size(layout);
    layout->slack =
        (kk_slack){kk_max(kk_fine_tolerance(size, pieces->sheet->grain), pieces->sheet->rounding),
                   kk_max(KK_DISAGREEMENT * size, 2 * pieces->sheet->rounding)};
    kk_key_ruler rulers[3][2];
    fill_rulers(scratch, pieces, layout, rulers);
    const bool *present = layout->present;
    layout->shifted = false;
    layout->width = layout->height = layout->depth[0] = layout->depth[1] = (kk_match){0};
    if (present[KK_CORNER] && present[KK_COLUMN])
        layout->width =
            match_in_projection(ctx, &rulers[KK_CORNER][0], &rulers[KK_COLUMN][0], layout);
    if (present[KK_CORNER] && present[KK_ROW])
        layout->height =
            match_in_projection(ctx, &rulers[KK_CORNER][1], &rulers[KK_ROW][1], layout);
    for (int i = 0; i < 2 && present[KK_COLUMN] && present[KK_ROW]; i++)
        layout->depth[i] = kk_match_by_vote(ctx, &rulers[KK_COLUMN][1], &rulers[KK_ROW][0],
                                            2 * i - 1, layout->slack);
    double length = 0;
    layout->score = count_outlines(pieces, layout, &length) >= 2 ? score_of(layout, length) : 0;
    kk_pool_free(scratch);
}

double kk_layout_cover(const kk_layout *layout) {
    const bool *present = layout->present;
    double cover = 1;
    if (present[KK_COLUMN] && present[KK_ROW])
        cover = kk_max(layout->depth[0].cover, layout->depth[1].cover);
    if (present[KK_CORNER] && present[KK_COLUMN]) cover = kk_min(cover, layout->width.cover);
    if (present[KK_CORNER] && present[KK_ROW]) cover = kk_min(cover, layout->height.cover);
    return cover;
}

int kk_layout_nearest(const kk_layout *layout, kk_vec2 point) {
    int nearest = KK_NOWHERE;
    double least = INFINITY;
    for (int place = 0; place < 3; place++) {
        if (!layout->present[place] || kk_rect_distance(layout->box[place], point) >= least)
            continue;
        least = kk_rect_distance(layout->box[place], point);
        nearest = place;
    }
    return nearest;
}
