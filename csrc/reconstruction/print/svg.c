/* Walks the tree as a renderer would (SVG 1.1), keeping shapes, letters and the places of images.
 * Links lead only to elements of the same file. */
#include "print/svg.h"

#include "base/text.h"
#include "print/clip.h"
#include "print/signs.h"
#include "print/svg_style.h"
#include "print/svg_values.h"

#include <string.h>

#define LETTER_WIDTH 0.56 /* ems: the fonts are not at hand, so that of a common digit */

typedef struct {
    kk_affine map; /* to the paper */
    kk_vec2 viewport;
    kk_svg_style style;
    double font_size;
    const kk_clip *clip;
    int layer, shaped_clips;
} state;

typedef struct {
    kk_pool *pool;
    kk_page *page;
    kk_svg_rules *rules;
    kk_labels ids;
    KK_LIST(const kk_xml *) named; /* by id */
    kk_outline outline;
    int depth;
    double visited, bytes;
    kk_vec2 cursor; /* of text, in its own coordinates */
    int chunk;      /* the first glyph since the cursor was set */
} reader;

static void walk(reader *r, const kk_xml *element, const state *outer);
static bool enter(reader *r, const kk_xml *element, state *now);

/* The element that "#id" or "url(#id)" names, or NULL. */
static const kk_xml *linked(const reader *r, const char *link) {
    if (link && strncmp(link, "url(", 4) == 0) link += 4 + strspn(link + 4, "\"' ");
    if (!link || *link++ != '#') return NULL;
    int id = kk_labels_find(&r->ids, kk_label_string(link, strcspn(link, "\"')")));
    return id < 0 || !r->named.at ? NULL : r->named.at[id];
}

static kk_vec2 pair(const kk_xml *element, const state *now, const char *x, const char *y) {
    return kk_v2(kk_svg_length(kk_xml_attribute(element, x), now->viewport.x, 0),
                 kk_svg_length(kk_xml_attribute(element, y), now->viewport.y, 0));
}

static kk_affine moved(kk_affine map, kk_vec2 origin, double x, double y) {
    return kk_affine_compose(map, (kk_affine){origin, {x, 0}, {0, y}});
}

static void trace_rectangle(reader *r, const kk_xml *element, const state *now) {
    kk_vec2 low = pair(element, now, "x", "y");
    kk_vec2 size = pair(element, now, "width", "height");
    kk_vec2 round = pair(element, now, "rx", "ry");
    round = kk_v2(kk_min(round.x > 0 ? round.x : round.y, size.x / 2),
                  kk_min(round.y > 0 ? round.y : round.x, size.y / 2));
    if (!(round.x > 0 && round.y > 0)) {
        kk_outline_box(r->pool, &r->outline, now->map, (kk_rect){low, kk_add2(low, size)});
        return;
    }
    for (int k = 0; k < 4; k++) {
        kk_vec2 centre = {k % 3 ? round.x : size.x - round.x, k < 2 ? size.y - round.y : round.y};
        kk_affine corner = moved(now->map, kk_add2(low, centre), round.x, round.y);
        kk_vec2 start = kk_affine_apply(corner, kk_v2(cos(k * KK_PI / 2), sin(k * KK_PI / 2)));
        (k ? kk_outline_line : kk_outline_move)(r->pool, &r->outline, start);
        kk_outline_arc(r->pool, &r->outline, corner, k * KK_PI / 2, KK_PI / 2);
    }
    kk_outline_close(r->pool, &r->outline);
}

/* Appends the outline of a shape; other elements have none. */
static void trace_shape(reader *r, const kk_xml *element, const state *now) {
    kk_outline *outline = &r->outline;
    if (kk_xml_is(element, "path")) {
        kk_svg_path(r->pool, kk_xml_attribute(element, "d"), now->map, outline);
    } else if (kk_xml_is(element, "line")) {
        kk_outline_move(r->pool, outline,
                        kk_affine_apply(now->map, pair(element, now, "x1", "y1")));
        kk_outline_line(r->pool, outline,
                        kk_affine_apply(now->map, pair(element, now, "x2", "y2")));
    } else if (kk_xml_is(element, "rect")) {
        trace_rectangle(r, element, now);
    } else if (kk_xml_is(element, "circle") || kk_xml_is(element, "ellipse")) {
        kk_vec2 radii = kk_xml_is(element, "circle") ? pair(element, now, "r", "r")
                                                     : pair(element, now, "rx", "ry");
        kk_affine map = moved(now->map, pair(element, now, "cx", "cy"), radii.x, radii.y);
        kk_outline_move(r->pool, outline, kk_affine_apply(map, kk_v2(1, 0)));
        kk_outline_arc(r->pool, outline, map, 0, 2 * KK_PI);
    } else if (kk_xml_is(element, "polyline") || kk_xml_is(element, "polygon")) {
        const char *at = kk_xml_attribute(element, "points");
        kk_vec2 point;
        for (int i = 0; kk_svg_number(&at, &point.x) && kk_svg_number(&at, &point.y); i++)
            (i ? kk_outline_line : kk_outline_move)(r->pool, outline,
                                                    kk_affine_apply(now->map, point));
        if (kk_xml_is(element, "polygon")) kk_outline_close(r->pool, outline);
    }
}

static state state_of(reader *r, const kk_xml *element, const state *outer) {
    kk_context *ctx = r->pool->ctx;
    kk_check_limit(ctx, KK_LIMIT_BLOCK_EXPANSION, ++r->visited, "elements, with their uses");
    for (const char **at = element->attributes; *at; at++) r->bytes += (double)strlen(*at);
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, r->bytes, "bytes, with their uses");
    state now = *outer;
    now.style = kk_svg_style_of(r->rules, element, outer->style.of[0] ? &outer->style : NULL);
    now.map = kk_affine_compose(now.map, kk_svg_transform(kk_xml_attribute(element, "transform")));
    if (now.style.of[KK_SVG_FONT_SIZE] != outer->style.of[KK_SVG_FONT_SIZE])
        now.font_size =
            kk_svg_length(now.style.of[KK_SVG_FONT_SIZE], outer->font_size, outer->font_size);
    const char *name = kk_xml_attribute(element, "label"); /* Inkscape's */
    if (name && kk_xml_is(element, "g")) now.layer = kk_page_layer(r->page, name, strlen(name));
    return now;
}

static void apply_clip(reader *r, state *now) {
    const kk_xml *clip = linked(r, now->style.of[KK_SVG_CLIP]);
    const char *units = clip ? kk_xml_attribute(clip, "clipPathUnits") : NULL;
    if (!clip || !kk_xml_is(clip, "clipPath") || (units && *units == 'o')) return;
    state within = state_of(r, clip, now);
    r->outline.count = 0;
    for (const kk_xml *child = clip->first; child; child = child->next) {
        if (!child->name) continue;
        state own = state_of(r, child, &within);
        trace_shape(r, child, &own);
    }
    if (r->outline.count == 0) return;
    now->clip = kk_clip_new(r->pool, now->clip, &r->outline);
    now->shaped_clips += now->clip->sides.count > 0; /* each line is cut by all of them */
    kk_check_limit(r->pool->ctx, KK_LIMIT_BLOCK_DEPTH, now->shaped_clips, "clips within clips");
}

/* Fits the element's viewBox, if it has one, into a box of that size. */
static void enter_viewport(const kk_xml *element, state *now, kk_vec2 size) {
    double box[4];
    if (kk_svg_numbers(kk_xml_attribute(element, "viewBox"), box, 4) < 4 || box[2] <= 0 ||
        box[3] <= 0) {
        if (size.x > 0 && size.y > 0) now->viewport = size;
        return;
    }
    kk_vec2 scale = {size.x / box[2], size.y / box[3]};
    const char *fit = kk_xml_attribute(element, "preserveAspectRatio");
    double even = scale.x > 0 && scale.y > 0 ? kk_min(scale.x, scale.y) : kk_max(scale.x, scale.y);
    if (!(fit && strstr(fit, "none") && scale.x > 0 && scale.y > 0))
        scale.x = scale.y = even > 0 ? even : 1;
    now->map = moved(now->map, kk_v2(-box[0] * scale.x, -box[1] * scale.y), scale.x, scale.y);
    now->viewport = kk_v2(box[2], box[3]);
}

/* Groups are opened without recursion, since editors nest one for each clip, by the hundred. */
static void walk_children(reader *r, const kk_xml *element, const state *now) {
    kk_check_limit(r->pool->ctx, KK_LIMIT_BLOCK_DEPTH, ++r->depth, "elements within elements");
    KK_LIST(state) open = {0};
    KK_PUSH(r->pool, open, *now);
    for (const kk_xml *node = element->first; node;) {
        state own = open.at[open.count - 1];
        bool is_group = kk_xml_is(node, "g");
        if (is_group && node->first && enter(r, node, &own)) {
            KK_PUSH(r->pool, open, own);
            node = node->first;
            continue;
        }
        if (node->name && !is_group) walk(r, node, &own);
        for (; !node->next && node->parent != element; node = node->parent) open.count--;
        node = node->next;
    }
    kk_free(r->pool, open.at);
    r->depth--;
}

/* `way` is the direction of the line at that end. */
static void place_marker(reader *r, const state *line, kk_svg_property which, kk_vec2 at,
                         kk_vec2 way) {
    const kk_xml *marker = linked(r, line->style.of[which]);
    if (!marker || !kk_xml_is(marker, "marker")) return;
    const char *units = kk_xml_attribute(marker, "markerUnits");
    const char *orient = kk_xml_attribute(marker, "orient");
    state now = state_of(
        r, marker,
        &(state){
            line->map, line->viewport, {{0}}, 16, line->clip, line->layer, line->shaped_clips});
    kk_affine into = kk_affine_inverse(line->map);
    kk_vec2 x =
        kk_unit2(kk_sub2(kk_affine_apply(into, kk_add2(at, way)), kk_affine_apply(into, at)));
    double angle = kk_svg_length(orient, 0, 0) * KK_DEGREE;
    if (!orient || *orient != 'a') x = kk_v2(cos(angle), sin(angle));
    if (orient && strstr(orient, "reverse") && which == KK_SVG_MARKER_START) x = kk_scale2(x, -1);
    if (!units || *units == 's')
        x = kk_scale2(x, kk_svg_length(line->style.of[KK_SVG_WIDTH], 0, 1));
    now.map = kk_affine_compose(line->map, (kk_affine){{0, 0}, x, kk_perp2(x)});
    enter_viewport(marker, &now,
                   kk_v2(kk_svg_length(kk_xml_attribute(marker, "markerWidth"), 0, 3),
                         kk_svg_length(kk_xml_attribute(marker, "markerHeight"), 0, 3)));
    now.map.origin = kk_add2(
        now.map.origin, kk_sub2(at, kk_affine_apply(now.map, pair(marker, &now, "refX", "refY"))));
    walk_children(r, marker, &now);
}

static void paint_shape(reader *r, const kk_xml *element, const state *now) {
    const kk_svg_style *style = &now->style;
    r->outline.count = 0;
    trace_shape(r, element, now);
    if (r->outline.count < 2 || !kk_svg_has(style, KK_SVG_VISIBILITY, "visible")) return;
    double dashes[KK_MOST_DASHES];
    int count = 0;
    for (const char *at = style->of[KK_SVG_DASHES];
         count < KK_MOST_DASHES && kk_svg_number(&at, &dashes[count]); count++)
        at += strspn(at, "pxmtcin%");
    double scale =
        kk_svg_has(style, KK_SVG_EFFECT, "non-scaling") ? KK_PIXEL : kk_affine_scale(now->map);
    kk_paint paint = {{scale * kk_svg_length(style->of[KK_SVG_WIDTH], now->viewport.x, 1),
                       kk_svg_colour(style->of[KK_SVG_STROKE]), now->layer,
                       kk_linetype_of_dashes(dashes, count)},
                      kk_svg_colour(style->of[KK_SVG_FILL]),
                      .clip = now->clip};
    paint.stroked =
        paint.pen.colour >= 0 && kk_svg_length(style->of[KK_SVG_STROKE_OPACITY], 1, 1) > 0;
    paint.filled = paint.fill_colour >= 0 &&
                   kk_svg_length(style->of[KK_SVG_FILL_OPACITY], 1, 1) > 0 &&
                   (r->outline.count > 2 || r->outline.at[1].curved);
    paint.patterned = kk_xml_is(linked(r, style->of[KK_SVG_FILL]), "pattern");
    kk_page_paint(r->page, &r->outline, &paint);
    kk_node ends[2] = {r->outline.at[0], r->outline.at[r->outline.count - 1]};
    kk_vec2 leaving = kk_sub2(r->outline.at[1].controls[0], ends[0].at);
    kk_vec2 arriving = kk_sub2(ends[1].at, ends[1].curved ? ends[1].controls[1]
                                                          : r->outline.at[r->outline.count - 2].at);
    place_marker(r, now, KK_SVG_MARKER_START, ends[0].at, leaving);
    place_marker(r, now, KK_SVG_MARKER_END, ends[1].at, arriving);
}

/* Moves the glyphs since the cursor was set, so that their middle or their end is at that place. */
static void end_chunk(reader *r, const state *now) {
    kk_glyph *glyphs = r->page->glyphs.at;
    int end = r->page->glyphs.count;
    double share = kk_svg_has(&now->style, KK_SVG_ANCHOR, "middle")
                       ? 0.5
                       : kk_svg_has(&now->style, KK_SVG_ANCHOR, "end");
    if (r->chunk < end && glyphs[end - 1].code == ' ') end = --r->page->glyphs.count;
    if (r->chunk < end) {
        kk_vec2 span =
            kk_sub2(kk_add2(glyphs[end - 1].at, glyphs[end - 1].advance), glyphs[r->chunk].at);
        for (int i = r->chunk; i < end; i++) glyphs[i].at = kk_step2(glyphs[i].at, span, -share);
    }
    r->chunk = end;
}

/* `places` is what is left of the list of each letter's x. */
static void set_letters(reader *r, const char *text, const state *now, const char **places) {
    const char *family = now->style.of[KK_SVG_FONT];
    char font[64] = "";
    memcpy(font, family, strnlen(family, sizeof font - 1));
    bool is_centred = kk_svg_has(&now->style, KK_SVG_BASELINE, "middle") ||
                      kk_svg_has(&now->style, KK_SVG_BASELINE, "central");
    size_t length = strlen(text);
    r->bytes += (double)length;
    for (size_t i = 0; i < length; i++) {
        if ((text[i] & 0xc0) == 0x80) continue;
        unsigned code = kk_sign_in_font(font, kk_first_character(text + i, length - i));
        int count = r->page->glyphs.count;
        if (code == ' ' && (count == r->chunk || r->page->glyphs.at[count - 1].code == ' '))
            continue;
        kk_svg_number(places, &r->cursor.x);
        double width = now->font_size * (code >= 0x3000 ? 1
                                         : code < '0'   ? LETTER_WIDTH / 2
                                                        : LETTER_WIDTH);
        kk_vec2 at = {r->cursor.x, r->cursor.y + is_centred * now->font_size * KK_CAPITAL / 2};
        kk_page_glyph(r->page,
                      (kk_glyph){kk_affine_apply(now->map, at), kk_scale2(now->map.x, width),
                                 kk_scale2(now->map.y, -KK_CAPITAL * now->font_size), code},
                      now->clip);
        r->cursor.x += width;
        kk_work(r->pool->ctx, 200);
    }
}

static void set_text(reader *r, const kk_xml *element, const state *now) {
    const char *places = kk_xml_attribute(element, "x");
    const char *y = kk_xml_attribute(element, "y");
    if (places || y) end_chunk(r, now);
    r->cursor.x = kk_svg_length(places, now->viewport.x, r->cursor.x) +
                  kk_svg_length(kk_xml_attribute(element, "dx"), now->font_size, 0);
    r->cursor.y = kk_svg_length(y, now->viewport.y, r->cursor.y) +
                  kk_svg_length(kk_xml_attribute(element, "dy"), now->font_size, 0);
    if (kk_svg_numbers(places, (double[2]){0}, 2) < 2) places = NULL;
    for (const kk_xml *child = element->first; child; child = child->next) {
        if (child->text) set_letters(r, child->text, now, &places);
        if (!kk_xml_is(child, "tspan")) continue;
        state own = state_of(r, child, now);
        kk_check_limit(r->pool->ctx, KK_LIMIT_BLOCK_DEPTH, ++r->depth, "elements within elements");
        set_text(r, child, &own);
        r->depth--;
        if (kk_xml_attribute(child, "x") && !child->next) end_chunk(r, &own);
    }
}

static void use_element(reader *r, const kk_xml *use, state *now) {
    const kk_xml *used = linked(r, kk_xml_attribute(use, "href"));
    now->map = moved(now->map, pair(use, now, "x", "y"), 1, 1);
    kk_check_limit(r->pool->ctx, KK_LIMIT_BLOCK_DEPTH, ++r->depth, "elements within elements");
    if (used && kk_xml_is(used, "symbol")) {
        state own = state_of(r, used, now);
        enter_viewport(used, &own, pair(use, now, "width", "height"));
        walk_children(r, used, &own);
    } else if (used) {
        walk(r, used, now);
    }
    r->depth--;
}

/* Makes the state that of the element. False if it does not show. */
static bool enter(reader *r, const kk_xml *element, state *now) {
    *now = state_of(r, element, now);
    if (kk_svg_has(&now->style, KK_SVG_DISPLAY, "none") ||
        kk_svg_length(now->style.of[KK_SVG_OPACITY], 1, 1) <= 0)
        return false;
    apply_clip(r, now);
    return true;
}

static void walk(reader *r, const kk_xml *element, const state *outer) {
    state now = *outer;
    if (!enter(r, element, &now)) return;
    if (kk_xml_is(element, "svg")) {
        now.map = moved(now.map, pair(element, &now, "x", "y"), 1, 1);
        enter_viewport(element, &now, pair(element, &now, "width", "height"));
        walk_children(r, element, &now);
    } else if (kk_xml_is(element, "g") || kk_xml_is(element, "a") || kk_xml_is(element, "switch")) {
        walk_children(r, element, &now);
    } else if (kk_xml_is(element, "use")) {
        use_element(r, element, &now);
    } else if (kk_xml_is(element, "text")) {
        r->cursor = kk_v2(0, 0);
        set_text(r, element, &now);
        end_chunk(r, &now);
    } else if (kk_xml_is(element, "image")) {
        kk_vec2 size = pair(element, &now, "width", "height");
        kk_page_image(r->page, moved(now.map, pair(element, &now, "x", "y"), size.x, size.y));
    } else {
        paint_shape(r, element, &now);
    }
}

/* Zero bytes are passed over, so that UTF-16 is told too. */
bool kk_is_svg(const char *bytes, size_t length) {
    enum { PROLOGUE = 8192 /* bytes of declarations and comments */ };
    char start[PROLOGUE + 1];
    size_t count = 0;
    for (size_t i = 0; i < length && count < PROLOGUE; i++)
        if ((unsigned char)bytes[i] > ' ' && (unsigned char)bytes[i] < 0x80)
            start[count++] = bytes[i];
    start[count] = 0;
    return start[0] == '<' && (strstr(start, "<svg") || strstr(start, ":svg"));
}

kk_page *kk_svg_read(kk_pool *pool, const char *bytes, size_t length) {
    reader r = {.pool = kk_pool_new(pool), .page = kk_page_new(pool)};
    const kk_xml *root = kk_xml_parse(r.pool, bytes, length);
    if (!root || !kk_xml_is(root, "svg"))
        kk_fail(pool->ctx, "malformed", "the file is XML, but not SVG");
    r.rules = kk_svg_rules_of(r.pool, root);
    for (const kk_xml *node = root; node; node = kk_xml_following(node, root)) {
        const char *id = kk_xml_attribute(node, "id");
        if (id &&
            kk_labels_intern(r.pool, &r.ids, kk_label_string(id, strlen(id))) == r.named.count)
            KK_PUSH(r.pool, r.named, node);
    }
    state top = {.map = {{0, 0}, {KK_PIXEL, 0}, {0, -KK_PIXEL}}, .font_size = 16};
    state inner = top;
    enter_viewport(root, &inner, pair(root, &top, "width", "height"));
    r.page->paper.high = kk_v2(inner.viewport.x * inner.map.x.x, -inner.viewport.y * inner.map.y.y);
    top.map.origin.y = r.page->paper.high.y;
    walk(&r, root, &top);
    kk_pool_free(r.pool);
    return r.page;
}
