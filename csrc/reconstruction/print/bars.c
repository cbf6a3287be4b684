/* Some printer drivers draw a line as a filled bar, or as the two triangles of one. A bar is an
 * area that nearly fills a slim rectangle. So are the stems of letters and thin sections, and so a
 * width counts only if it has a long bar or a row of dashes, and a page only if bars are much of
 * its ink. */
#include "print/print.h"

#define BROADEST_PEN 1.2 /* mm */
#define FULL 0.85        /* of its rectangle, which a bar covers though its ends are round */
#define LEAST_SHARE 0.15 /* of the length of all lines */
#define CONTACT 0.03     /* mm between the ends of two bars that meet */

enum { MOST_NODES = 40 /* of a bar with round ends */, ROW = 3 };

typedef struct {
    kk_vec2 ends[2];
    kk_pen pen;
    int area, area_count;
} bar;

typedef KK_LIST(bar) bars;

/* The least rectangle along a side that is about as long as the whole area. */
static bool fit_bar(kk_pool *pool, const kk_node *nodes, int count, bar *made) {
    kk_path sides = kk_nodes_sides(pool, nodes, count);
    double least = INFINITY, covered = 0, border = 0;
    double shortest = kk_rect_diagonal(kk_nodes_box(nodes, count)) / 3;
    for (int i = 0; i < sides.count; i += 2) {
        kk_vec2 side = kk_sub2(sides.at[i + 1], sides.at[i]), along = kk_unit2(side);
        border += kk_cross2(kk_sub2(sides.at[i], nodes->at), side) / 2;
        if (i + 2 == sides.count || kk_distance2(sides.at[i + 1], sides.at[i + 2]) > 0)
            covered += fabs(border), border = 0;
        kk_rect box = kk_rect_none();
        for (int k = 0; k < sides.count && kk_length2(side) > shortest; k++)
            box = kk_rect_join(
                box, kk_rect_around(
                         kk_v2(kk_dot2(sides.at[k], along), kk_cross2(along, sides.at[k])), 0));
        double length = kk_rect_extent(box, 0), width = kk_rect_extent(box, 1);
        if (!(length > width && width > 0) || length * width >= least) continue;
        least = length * width;
        kk_vec2 foot = kk_scale2(kk_perp2(along), kk_rect_centre(box).y);
        made->ends[0] = kk_step2(foot, along, box.low.x);
        made->ends[1] = kk_step2(foot, along, box.high.x);
        made->pen.width = width;
    }
    kk_work(pool->ctx, 100 * (int64_t)sides.count);
    kk_free(pool, sides.at);
    return covered >= FULL * least && made->pen.width <= BROADEST_PEN;
}

static bars bars_of(kk_pool *pool, const kk_page *page) {
    enum { TRIANGLE = 4 /* nodes, if it is closed */ };
    bars found = {0};
    for (int a = 0; a < page->areas.count; a++) {
        const kk_subpath *area = &page->areas.at[a];
        bar made = {.pen = page->pens.at[area->pen], .area = a, .area_count = 1};
        if (area->patterned || area->count > MOST_NODES) continue;
        bool fits = fit_bar(pool, page->nodes.at + area->first, area->count, &made);
        if (!fits && a + 1 < page->areas.count && area->count <= TRIANGLE &&
            area[1].count <= TRIANGLE && area[1].first == area->first + area->count) {
            fits = fit_bar(pool, page->nodes.at + area->first, area->count + area[1].count, &made);
            made.area_count = 2;
        }
        if (fits) KK_PUSH(pool, found, made);
        if (fits) a += made.area_count - 1;
    }
    return found;
}

static double length_of(const bar *own) { return kk_distance2(own->ends[0], own->ends[1]); }

static int hundredths(const bar *own) { return (int)lround(100 * own->pen.width); }

static bool follows(const bar *own) {
    kk_vec2 along = kk_unit2(kk_sub2(own->ends[1], own->ends[0]));
    return hundredths(own - 1) == hundredths(own) &&
           fabs(kk_cross2(along, kk_sub2(own[-1].ends[0], own->ends[0]))) < CONTACT &&
           fabs(kk_cross2(along, kk_sub2(own[-1].ends[1], own->ends[0]))) < CONTACT;
}

/* Returns the length of those that are kept. */
static double keep_lines(kk_pool *pool, bars *all) {
    bool *is_pen = KK_NEW(pool, bool, lround(100 * BROADEST_PEN) + 1);
    for (int i = 0, row = 0; i < all->count; i++) {
        row = i > 0 && follows(&all->at[i]) ? row + 1 : 1;
        is_pen[hundredths(&all->at[i])] |= row >= ROW || length_of(&all->at[i]) > KK_LARGEST_SIGN;
    }
    double length = 0;
    int kept = 0;
    for (int i = 0; i < all->count; i++) {
        if (!is_pen[hundredths(&all->at[i])]) continue;
        length += length_of(&all->at[i]);
        all->at[kept++] = all->at[i];
    }
    all->count = kept;
    return length;
}

/* `cap` is the share of its width by which a bar reaches past its line. */
static kk_vec2 end_of(const bar *own, int end, double cap) {
    return kk_lerp2(own->ends[end], own->ends[!end], cap * own->pen.width / length_of(own));
}

static int count_meetings(kk_pool *pool, const bars *all, double cap) {
    kk_strokes ends = {0};
    for (int i = 0; i < 2 * all->count; i++) {
        kk_vec2 end = end_of(&all->at[i / 2], i % 2, cap);
        KK_PUSH(pool, ends, kk_stroke_line(end, end, KK_VISIBLE));
    }
    kk_index index = kk_index_new(pool, &ends);
    int count = 0;
    for (int i = 0; i < ends.count; i++)
        count += kk_index_count_near(&index, ends.at[i].from, CONTACT) > 1;
    return count;
}

static double length_of_lines(const kk_page *page) {
    double length = 0;
    for (int t = 0; t < page->lines.count; t++)
        for (int i = 1, first = page->lines.at[t].first; i < page->lines.at[t].count; i++)
            length += kk_distance2(page->nodes.at[first + i - 1].at, page->nodes.at[first + i].at);
    return length;
}

static void replace_areas(kk_pool *pool, kk_page *page, const bars *all) {
    double cap = count_meetings(pool, all, 0.5) > count_meetings(pool, all, 0) ? 0.5 : 0;
    kk_outline line = {0};
    for (int i = 0; i < all->count; i++) {
        const bar *own = &all->at[i];
        line.count = 0;
        kk_outline_move(pool, &line, end_of(own, 0, cap));
        kk_outline_line(pool, &line, end_of(own, 1, cap));
        kk_page_paint(page, &line, &(kk_paint){own->pen, .stroked = true});
        for (int k = 0; k < own->area_count; k++) page->areas.at[own->area + k].count = 0;
    }
}

void kk_page_find_bars(kk_page *page) {
    kk_pool *pool = kk_scratch(page->pool->ctx);
    bars all = bars_of(pool, page);
    double length = keep_lines(pool, &all);
    if (length > LEAST_SHARE * (length + length_of_lines(page))) replace_areas(pool, page, &all);
    kk_pool_free(pool);
}
