/* Filled areas are told apart by shape. Plotters fill by triangles, so areas that follow one
 * another and share a side are first gathered into one blot. */
#include "print/clip.h"
#include "print/print.h"

#define SHORTEST_ARROW 1.0 /* mm */
#define WIDEST_DOT 2.5     /* mm */
#define UNDERLINE 0.4      /* mm: a thinner bar belongs to a text */
#define STRIPE_SPACING 1.0 /* mm between the lines that stand for a hatched area */

enum { MOST_STRIPES = 200, DARK = 0x60 /* of 0xff, in each channel */ };

/* The distinct corners of a small polygon: at most `most`, or else one more. */
static int corners_of(const kk_print *print, const kk_node *nodes, int count, kk_vec2 *corners,
                      int most) {
    int found = 0;
    for (int i = 0; i < count; i++) {
        bool known = false;
        for (int k = 0; k < found; k++)
            known |= kk_distance2(corners[k], nodes[i].at) <= print->tolerance;
        if (nodes[i].curved || (!known && found == most)) return most + 1;
        if (!known) corners[found++] = nodes[i].at;
    }
    return found;
}

static bool is_on_line(kk_print *print, kk_vec2 point, double reach) {
    return kk_index_count_near(&print->index, point, reach + 2 * print->tolerance) > 0;
}

/* A slim triangle with two equal sides, whose base may have a notch, and that a line runs into. */
static bool add_arrowhead(kk_print *print, const kk_node *nodes, int count) {
    kk_vec2 at[4];
    int corners = corners_of(print, nodes, count, at, 4);
    for (int k = 0; k < corners * corners * corners && corners >= 3 && corners <= 4; k++) {
        int tip = k % corners, left = k / corners % corners, right = k / corners / corners;
        if (left >= right || tip == left || tip == right) continue;
        kk_vec2 base = kk_lerp2(at[left], at[right], 0.5);
        double length = kk_distance2(at[tip], base);
        double slack = 0.03 * length + 2 * print->tolerance;
        double width = kk_distance2(at[left], at[right]);
        kk_stroke axis = kk_stroke_line(kk_lerp2(at[tip], base, 0.5), base, KK_VISIBLE);
        if (length < SHORTEST_ARROW || length > KK_LARGEST_SIGN || width > 0.9 * length ||
            width < 0.1 * length ||
            fabs(kk_dot2(kk_sub2(at[left], at[right]), kk_sub2(at[tip], base))) > slack * length ||
            (corners == 4 && kk_stroke_distance(&axis, at[6 - tip - left - right]) > slack))
            continue;
        if (!is_on_line(print, base, slack) && !is_on_line(print, at[tip], slack)) return false;
        kk_print_mark(print, (kk_mark){KK_ARROWHEAD, at[tip], base, NULL}, width);
        return true;
    }
    return false;
}

static int border_count(const kk_node *nodes, int count) {
    int end = 1;
    while (end < count && !nodes[end].starts) end++;
    return end;
}

static bool is_dot(kk_print *print, const kk_node *nodes, int count, kk_rect box) {
    double radius = kk_rect_extent(box, 0) / 2;
    if (count < 5 || 2 * radius > WIDEST_DOT ||
        fabs(kk_rect_extent(box, 1) / 2 - radius) > 0.2 * radius)
        return false;
    for (int i = 0; i < count; i++)
        if (kk_distance2(nodes[i].at, kk_rect_centre(box)) > 1.2 * radius + print->tolerance)
            return false;
    return is_on_line(print, kk_rect_centre(box), radius);
}

static void add_stripes(kk_print *print, const kk_node *nodes, int count, kk_mark_kind kind) {
    kk_pool *pool = kk_scratch(print->pool->ctx);
    const kk_clip *area = kk_clip_new(pool, NULL, &(kk_outline){(kk_node *)nodes, count, count});
    kk_rect box = kk_nodes_box(nodes, count);
    kk_vec2 size = kk_sub2(box.high, box.low);
    int stripes = (int)kk_min(MOST_STRIPES, 1 + (size.x + size.y) / STRIPE_SPACING / 2);
    kk_outline shown = {0};
    for (int i = 0; i < stripes; i++) {
        kk_vec2 foot = {box.low.x - size.y + (size.x + size.y) * (i + 0.5) / stripes, box.low.y};
        kk_outline line = {0};
        kk_outline_move(pool, &line, foot);
        kk_outline_line(pool, &line, kk_add2(foot, kk_v2(size.y, size.y)));
        kk_clip_line(pool, area, line.at, 2, &shown);
    }
    for (int i = 1; i < shown.count; i++)
        if (!shown.at[i].starts)
            kk_print_mark(print, (kk_mark){kind, shown.at[i - 1].at, shown.at[i].at, NULL}, 0);
    kk_check_limit(pool->ctx, KK_LIMIT_STROKES, print->marks.count, "hatch lines");
    kk_pool_free(pool);
}

static bool is_dark(int colour) {
    return colour >> 16 < DARK && (colour >> 8 & 0xff) < DARK && (colour & 0xff) < DARK;
}

static void sort_blot(kk_print *print, const kk_node *nodes, int count, kk_subpath area) {
    kk_rect box = kk_nodes_box(nodes, count);
    if (!area.patterned && add_arrowhead(print, nodes, count)) return;
    if (area.patterned) {
        add_stripes(print, nodes, count, KK_HATCHING);
    } else if (is_dot(print, nodes, count, box)) {
        kk_print_mark(print,
                      (kk_mark){KK_ARROWHEAD, kk_rect_centre(box), kk_rect_centre(box), NULL},
                      kk_rect_extent(box, 0));
    } else if (kk_rect_diagonal(box) <= KK_LARGEST_SIGN) {
        KK_PUSH(print->pool, print->figures,
                (kk_figure){kk_nodes_sides(print->pool, nodes, count), box, true});
    } else if (count == area.count &&
               kk_min(kk_rect_extent(box, 0), kk_rect_extent(box, 1)) > UNDERLINE &&
               is_dark(print->page->pens.at[area.pen].colour)) {
        add_stripes(print, nodes, count, KK_FILLING); /* a thin section, inked in */
    }
}

/* True if the border has two corners of the one before it, or lies within all those before. */
static bool belongs(const kk_print *print, const kk_node *border, int count, int before,
                    kk_rect blot) {
    enum { FACET = 5 /* nodes at most */ };
    if (count > FACET || before > FACET) {
        kk_rect own = kk_nodes_box(border, count);
        return kk_rect_holds(blot, own) || kk_rect_holds(own, blot);
    }
    kk_vec2 corners[2 * FACET];
    int apart = corners_of(print, border, count, corners, FACET) +
                corners_of(print, border - before, before, corners, FACET);
    return apart - corners_of(print, border - before, before + count, corners, 2 * FACET) >= 2;
}

void kk_sort_areas(kk_print *print) {
    const kk_page *page = print->page;
    kk_subpath blot = {0};
    kk_subpath owner = {0};
    kk_rect box = kk_rect_none();
    int before = 0;
    for (int a = 0; a < page->areas.count; a++) {
        kk_subpath area = page->areas.at[a];
        for (int first = area.first, count = 0; first < area.first + area.count; first += count) {
            const kk_node *border = page->nodes.at + first;
            count = border_count(border, area.first + area.count - first);
            bool follows =
                blot.count > 0 && blot.first + blot.count == first && owner.pen == area.pen;
            bool joins = follows && (area.patterned ? first > area.first
                                                    : count == 1 || belongs(print, border, count,
                                                                            before, box));
            if (!joins && blot.count > 0)
                sort_blot(print, page->nodes.at + blot.first, blot.count, owner);
            if (!joins) blot = (kk_subpath){first, 0, 0, false}, owner = area, box = kk_rect_none();
            blot.count += count;
            box = kk_rect_join(box, kk_nodes_box(border, count));
            before = count == 1 ? before + 1 : count;
            kk_work(print->pool->ctx, 200);
        }
    }
    if (blot.count > 0) sort_blot(print, page->nodes.at + blot.first, blot.count, owner);
}
