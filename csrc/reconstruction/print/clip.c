/* A line is cut wherever it crosses a border, and each part is kept if its middle is inside. */
#include "print/clip.h"

#include "base/sort.h"

/* Programs clip a view to its own outline, which must survive: half a broad pen, in mm. */
#define SLACK 0.35

enum { CHORDS = 16 /* of a curve that is cut */ };

static bool is_box(const kk_path *sides, kk_rect box) {
    for (int i = 0; i < sides->count; i += 2) {
        kk_vec2 middle = kk_lerp2(sides->at[i], sides->at[i + 1], 0.5);
        if (kk_rect_has(kk_rect_grown(box, -SLACK / 10), middle)) return false;
    }
    return true;
}

const kk_clip *kk_clip_new(kk_pool *pool, const kk_clip *outer, const kk_outline *outline) {
    kk_clip *clip = KK_NEW(pool, kk_clip, 1);
    kk_rect box = kk_nodes_box(outline->at, outline->count);
    clip->sides = kk_nodes_sides(pool, outline->at, outline->count);
    if (is_box(&clip->sides, box)) clip->sides.count = 0;
    clip->box = kk_rect_grown(box, SLACK);
    if (!outer) return clip;
    clip->box = (kk_rect){
        {kk_max(clip->box.low.x, outer->box.low.x), kk_max(clip->box.low.y, outer->box.low.y)},
        {kk_min(clip->box.high.x, outer->box.high.x), kk_min(clip->box.high.y, outer->box.high.y)}};
    clip->shaped = outer->sides.count > 0 ? outer : outer->shaped;
    return clip;
}

static bool shows(kk_context *ctx, const kk_clip *clip, kk_vec2 point) {
    if (!kk_rect_has(clip->box, point)) return false;
    for (; clip; clip = clip->shaped) {
        bool inside = clip->sides.count == 0;
        for (int i = 0; i < clip->sides.count; i += 2) {
            kk_vec2 a = clip->sides.at[i];
            kk_vec2 b = clip->sides.at[i + 1];
            if ((a.y > point.y) != (b.y > point.y) &&
                a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x)
                inside = !inside;
        }
        kk_work(ctx, 2 * clip->sides.count + 1);
        if (!inside) return false;
    }
    return true;
}

static void find_cuts(kk_pool *pool, const kk_clip *clip, kk_vec2 from, kk_vec2 to,
                      kk_real_list *cuts) {
    kk_vec2 span = kk_sub2(to, from);
    cuts->count = 0;
    KK_PUSH(pool, *cuts, 1);
    for (int side = 0; side < 4; side++) {
        double level = kk_along(side < 2 ? clip->box.low : clip->box.high, side % 2);
        double t = (level - kk_along(from, side % 2)) / kk_along(span, side % 2);
        if (t > 0 && t < 1) KK_PUSH(pool, *cuts, t);
    }
    for (; clip; clip = clip->shaped) {
        for (int i = 0; i < clip->sides.count; i += 2) {
            kk_vec2 offset = kk_sub2(clip->sides.at[i], from);
            kk_vec2 side = kk_sub2(clip->sides.at[i + 1], clip->sides.at[i]);
            double t = kk_cross2(offset, side) / kk_cross2(span, side);
            double u = kk_cross2(offset, span) / kk_cross2(span, side);
            if (t > 0 && t < 1 && u >= 0 && u <= 1) KK_PUSH(pool, *cuts, t);
        }
    }
    kk_sort_reals(cuts->at, cuts->count);
}

/* False if any of the piece is hidden. */
static bool add_shown(kk_pool *pool, const kk_clip *clip, const kk_node *node, kk_real_list *cuts,
                      kk_outline *shown) {
    bool whole = true;
    int chords = node->curved ? CHORDS : 1;
    for (int k = 0; k < chords; k++) {
        kk_vec2 from = kk_node_point(node, (double)k / chords);
        kk_vec2 to = kk_node_point(node, (k + 1.0) / chords);
        find_cuts(pool, clip, from, to, cuts);
        for (int i = 0; i < cuts->count; i++) {
            kk_vec2 a = i > 0 ? kk_lerp2(from, to, cuts->at[i - 1]) : from;
            kk_vec2 b = i + 1 < cuts->count ? kk_lerp2(from, to, cuts->at[i]) : to;
            if (!shows(pool->ctx, clip, kk_lerp2(a, b, 0.5))) {
                whole = false;
                continue;
            }
            if (shown->count == 0 || kk_distance2(shown->at[shown->count - 1].at, a) > 0)
                kk_outline_move(pool, shown, a);
            kk_outline_line(pool, shown, b);
        }
    }
    return whole;
}

void kk_clip_line(kk_pool *pool, const kk_clip *clip, const kk_node *nodes, int count,
                  kk_outline *shown) {
    kk_rect box = kk_nodes_box(nodes, count);
    int first = shown->count;
    if (clip && (clip->sides.count > 0 || clip->shaped || !kk_rect_holds(clip->box, box))) {
        if (!kk_rect_meets(clip->box, box)) return;
        kk_real_list cuts = {0};
        bool whole = true;
        for (int i = 1; i < count; i++) whole &= add_shown(pool, clip, &nodes[i], &cuts, shown);
        kk_free(pool, cuts.at);
        if (!whole) return;
    }
    shown->count = first;
    for (int i = 0; i < count; i++) KK_PUSH(pool, *shown, nodes[i]);
}
