#include "print/page.h"

#include "base/unicode.h"
#include "print/clip.h"

#include <string.h>

#define FARTHEST 1e9 /* mm: far off any paper, yet squares of it keep a hundredth */

enum { SIDES = 8 /* that stand for one curve of a border */ };

kk_page *kk_page_new(kk_pool *pool) {
    kk_page *page = KK_NEW(pool, kk_page, 1);
    page->pool = pool;
    page->page_count = 1;
    kk_page_layer(page, "0", 1);
    return page;
}

int kk_page_layer(kk_page *page, const char *name, size_t length) {
    length = strnlen(name, length);
    if (length == 0 || !kk_is_utf8(name, length)) return 0;
    return kk_labels_intern(page->pool, &page->layers, kk_label_string(name, length));
}

static bool in_range(kk_vec2 point) { return fabs(point.x) < FARTHEST && fabs(point.y) < FARTHEST; }

/* A width of zero asks for the finest line, so it becomes a hundredth of a millimetre. */
static int pen_number(kk_page *page, kk_pen pen) {
    int hundredths = pen.width < 10 ? (int)lround(kk_max(100 * pen.width, 1)) : 1000;
    pen.width = hundredths / 100.0;
    uint64_t key = (uint64_t)pen.layer << 36 | (uint64_t)pen.colour << 12 |
                   (uint64_t)hundredths << 2 | pen.linetype;
    if (kk_map_get(&page->pen_numbers, key) < 0) {
        kk_map_put(page->pool, &page->pen_numbers, key, page->pens.count);
        KK_PUSH(page->pool, page->pens, pen);
    }
    return kk_map_get(&page->pen_numbers, key);
}

static void add_subpath(kk_page *page, kk_subpaths *subpaths, const kk_node *nodes,
                        kk_subpath subpath) {
    kk_context *ctx = page->pool->ctx;
    kk_check_limit(ctx, KK_LIMIT_VERTICES, (double)page->nodes.count + subpath.count,
                   "points on curves");
    kk_check_limit(ctx, KK_LIMIT_STROKES, subpaths->count + 1, "strokes");
    subpath.first = page->nodes.count;
    for (int i = 0; i < subpath.count; i++) KK_PUSH(page->pool, page->nodes, nodes[i]);
    KK_PUSH(page->pool, *subpaths, subpath);
}

/* How many nodes the unbroken line from `first` has. */
static int line_count(const kk_outline *outline, int first) {
    int end = first + 1;
    while (end < outline->count && !outline->at[end].starts) end++;
    return end - first;
}

static void add_lines(kk_page *page, const kk_outline *outline, const kk_paint *paint) {
    int pen = pen_number(page, paint->pen);
    kk_outline shown = {0};
    for (int first = 0; first < outline->count; first += line_count(outline, first)) {
        shown.count = 0;
        kk_clip_line(page->pool, paint->clip, outline->at + first, line_count(outline, first),
                     &shown);
        for (int i = 0, count = 0; i < shown.count; i += count) {
            count = line_count(&shown, i);
            if (count > 1)
                add_subpath(page, &page->lines, shown.at + i, (kk_subpath){0, count, pen, false});
        }
    }
    kk_free(page->pool, shown.at);
}

void kk_page_paint(kk_page *page, const kk_outline *outline, const kk_paint *paint) {
    kk_context *ctx = page->pool->ctx;
    kk_work(ctx, 30 * (int64_t)outline->count);
    for (int i = 0; i < outline->count; i++) {
        const kk_node *node = &outline->at[i];
        if (!in_range(node->at) || !in_range(node->controls[0]) || !in_range(node->controls[1]))
            kk_fail(ctx, "malformed", "a line runs kilometres off the page");
    }
    kk_rect box = kk_nodes_box(outline->at, outline->count);
    if (outline->count < 2 || (paint->clip && !kk_rect_meets(paint->clip->box, box))) return;
    bool inked = paint->filled && (paint->patterned || paint->fill_colour != KK_WHITE);
    if (inked) {
        kk_pen pen = {0, paint->fill_colour, paint->pen.layer, KK_VISIBLE};
        add_subpath(page, &page->areas, outline->at,
                    (kk_subpath){0, outline->count, pen_number(page, pen), paint->patterned});
    }
    /* A border in the colour of its filling is part of one blot, such as an arrowhead. */
    bool is_rim = inked && !paint->patterned && paint->fill_colour == paint->pen.colour &&
                  kk_rect_diagonal(box) < KK_LARGEST_SIGN;
    if (paint->stroked && paint->pen.colour != KK_WHITE && !is_rim) add_lines(page, outline, paint);
}

void kk_page_glyph(kk_page *page, kk_glyph glyph, const kk_clip *clip) {
    if (!in_range(glyph.at) || !in_range(glyph.advance) || !in_range(glyph.up)) return;
    double height = kk_length2(glyph.up);
    if (height < 1e-3 || (clip && kk_rect_distance(clip->box, glyph.at) > height)) return;
    kk_check_limit(page->pool->ctx, KK_LIMIT_STROKES, page->glyphs.count + 1, "letters");
    KK_PUSH(page->pool, page->glyphs, glyph);
}

void kk_page_image(kk_page *page, kk_affine place) {
    if (!in_range(place.origin) || !in_range(place.x) || !in_range(place.y)) return;
    page->pictured += fabs(kk_cross2(place.x, place.y));
}

/* Upright sizes run upwards, so one way must have a clear majority of a title block's worth. */
static int quarter_turns_of_text(const kk_page *page) {
    enum { FEWEST_GLYPHS = 20 };
    int votes[4] = {0};
    for (int i = 0; i < page->glyphs.count; i++) {
        kk_vec2 way = page->glyphs.at[i].advance;
        votes[(lround(atan2(way.y, way.x) / (KK_PI / 2)) + 4) % 4]++;
    }
    for (int k = 1; k < 4; k++)
        if (votes[k] >= FEWEST_GLYPHS && votes[0] < votes[k] / 4 &&
            2 * votes[k] > page->glyphs.count)
            return k;
    return 0;
}

static kk_vec2 clockwise(kk_vec2 way) { return kk_v2(way.y, -way.x); }

void kk_page_turn_upright(kk_page *page) {
    for (int turns = quarter_turns_of_text(page); turns > 0; turns--) {
        kk_affine map = {{0, page->paper.high.x}, {0, -1}, {1, 0}};
        for (int i = 0; i < page->nodes.count; i++) {
            kk_node *node = &page->nodes.at[i];
            node->at = kk_affine_apply(map, node->at);
            for (int k = 0; k < 2; k++) node->controls[k] = kk_affine_apply(map, node->controls[k]);
        }
        for (int i = 0; i < page->glyphs.count; i++) {
            kk_glyph *glyph = &page->glyphs.at[i];
            *glyph = (kk_glyph){kk_affine_apply(map, glyph->at), clockwise(glyph->advance),
                                clockwise(glyph->up), glyph->code};
        }
        page->paper.high = kk_v2(page->paper.high.y, page->paper.high.x);
        kk_work(page->pool->ctx, 10 * (int64_t)page->nodes.count);
    }
}

static void add_node(kk_pool *pool, kk_outline *outline, kk_node node) {
    kk_check_limit(pool->ctx, KK_LIMIT_VERTICES, outline->count + 1, "points on curves");
    if (outline->count == 0) node = (kk_node){node.at, {node.at, node.at}, false, true};
    KK_PUSH(pool, *outline, node);
}

void kk_outline_move(kk_pool *pool, kk_outline *outline, kk_vec2 to) {
    if (outline->count > 0 && outline->at[outline->count - 1].starts) outline->count--;
    add_node(pool, outline, (kk_node){to, {to, to}, false, true});
}

void kk_outline_line(kk_pool *pool, kk_outline *outline, kk_vec2 to) {
    add_node(pool, outline, (kk_node){to, {to, to}, false, false});
}

void kk_outline_curve(kk_pool *pool, kk_outline *outline, kk_vec2 first, kk_vec2 second,
                      kk_vec2 to) {
    add_node(pool, outline, (kk_node){to, {first, second}, true, false});
}

void kk_outline_close(kk_pool *pool, kk_outline *outline) {
    if (outline->count == 0) return;
    int first = outline->count - 1;
    while (!outline->at[first].starts) first--;
    kk_vec2 start = outline->at[first].at;
    if (kk_distance2(start, outline->at[outline->count - 1].at) > 0)
        kk_outline_line(pool, outline, start);
    kk_outline_move(pool, outline, start);
}

void kk_outline_box(kk_pool *pool, kk_outline *outline, kk_affine map, kk_rect box) {
    kk_outline_move(pool, outline, kk_affine_apply(map, box.low));
    kk_outline_line(pool, outline, kk_affine_apply(map, kk_v2(box.high.x, box.low.y)));
    kk_outline_line(pool, outline, kk_affine_apply(map, box.high));
    kk_outline_line(pool, outline, kk_affine_apply(map, kk_v2(box.low.x, box.high.y)));
    kk_outline_close(pool, outline);
}

kk_vec2 kk_node_point(const kk_node *node, double t) {
    if (t >= 1) return node->at;
    if (!node->curved) return kk_lerp2(node[-1].at, node->at, t);
    kk_vec2 middle = kk_lerp2(node->controls[0], node->controls[1], t);
    return kk_lerp2(kk_lerp2(kk_lerp2(node[-1].at, node->controls[0], t), middle, t),
                    kk_lerp2(middle, kk_lerp2(node->controls[1], node->at, t), t), t);
}

kk_rect kk_nodes_box(const kk_node *nodes, int count) {
    kk_rect box = kk_rect_none();
    for (int i = 0; i < count; i++) {
        box = kk_rect_join(box, kk_rect_of_points(nodes[i].controls, 2));
        box = kk_rect_join(box, kk_rect_of_points(&nodes[i].at, 1));
    }
    return box;
}

kk_path kk_nodes_sides(kk_pool *pool, const kk_node *nodes, int count) {
    kk_path sides = {0};
    for (int i = 0, first = 0; i < count; i++) {
        if (nodes[i].starts) {
            first = i;
            continue;
        }
        int parts = nodes[i].curved ? SIDES : 1;
        for (int k = 1; k <= 2 * parts; k++)
            KK_PUSH(pool, sides, kk_node_point(&nodes[i], floor(k / 2.0) / parts));
        if (i + 1 < count && !nodes[i + 1].starts) continue;
        KK_PUSH(pool, sides, nodes[i].at);
        KK_PUSH(pool, sides, nodes[first].at);
    }
    kk_work(pool->ctx, 10 * (int64_t)sides.count);
    return sides;
}

kk_linetype kk_linetype_of_dashes(const double *lengths, int count) {
    double shortest = INFINITY;
    double longest = 0;
    double gaps = 0;
    /* An odd number of lengths is gone through twice, with dashes and gaps exchanged. */
    for (int i = 0; i < (count % 2 ? 2 * count : count); i += 2) {
        shortest = kk_min(shortest, lengths[i % count]);
        longest = kk_max(longest, lengths[i % count]);
        gaps += lengths[(i + 1) % count];
    }
    if (!(gaps > 0)) return KK_VISIBLE;
    return longest > 1.5 * shortest ? KK_CENTRE : KK_HIDDEN;
}
