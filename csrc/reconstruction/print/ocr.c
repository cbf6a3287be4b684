/* Figures are gathered into rows, and each row is turned upright and drawn at one height on its own
 * line of a single picture. So the engine sees clean text, with none of the drawing around it. */
#include "print/ocr.h"

#include "base/sets.h"
#include "print/program.h"
#include "print/signs.h"

#include <stdlib.h>
#include <string.h>

#define SMALLEST 1.7 /* mm: the standards' least height is 1.8, so this is small print */
#define ROW_GAP 0.75 /* of a figure's size */
#define PEN 0.06     /* half the width that strokes are drawn with, of the row's height */

enum {
    HEIGHT = 32, /* pixels: what the engine was trained on */
    PITCH = 80,
    WIDTH = 1600,
    MARGIN = 24,
    COPIES = 3, /* of a lone letter, which the engine would overlook */
    ROWS = 400, /* in one picture, whose side the engine limits to 32,767 pixels */
    SURE = 50   /* of 100: words that the engine doubts more are dropped */
};

typedef struct {
    kk_int_list figures;
    kk_vec2 along;
    kk_rect box; /* in the frame of `along` */
    int copies;
} row;

typedef struct {
    kk_print *print;
    kk_pool *pool;
    KK_LIST(row) rows;
    kk_int_list found;
} reader;

static double size_of(kk_rect box) {
    return kk_max(kk_rect_extent(box, 0), kk_rect_extent(box, 1));
}

static kk_vec2 turned(kk_vec2 point, kk_vec2 along) {
    return kk_v2(kk_dot2(point, along), kk_cross2(along, point));
}

static kk_rect box_along(const reader *r, const row *own, kk_vec2 along) {
    kk_rect box = kk_rect_none();
    for (int i = 0; i < own->figures.count; i++) {
        const kk_path *sides = &r->print->figures.at[own->figures.at[i]].sides;
        for (int k = 0; k < sides->count; k++) {
            kk_vec2 point = turned(sides->at[k], along);
            box = kk_rect_join(box, (kk_rect){point, point});
        }
        kk_work(r->pool->ctx, 5 * (int64_t)sides->count);
    }
    return box;
}

/* Text runs level, upwards, or along a line beside it: whichever makes the row lowest. A lone
 * letter is higher than it is wide. */
static void turn_upright(reader *r, row *own) {
    kk_rect level = box_along(r, own, kk_v2(1, 0));
    bool is_lone = own->figures.count == 1;
    kk_index_near(&r->print->index, kk_rect_centre(level),
                  2 * kk_min(size_of(level), KK_LARGEST_SIGN / 2), &r->found);
    double least = INFINITY;
    for (int i = -2; i < r->found.count; i++) {
        const kk_stroke *line = i < 0 ? NULL : &r->print->strokes.at[r->found.at[i]];
        if (line && (line->shape != KK_LINE || kk_stroke_length(line) < size_of(level))) continue;
        kk_vec2 along = line ? kk_unit2(kk_sub2(line->to, line->from)) : kk_v2(i == -2, i == -1);
        if (along.x + 0.01 * along.y < 0) along = kk_scale2(along, -1);
        kk_rect box = box_along(r, own, along);
        double cost = kk_rect_extent(box, !is_lone) * (line ? 1.1 : 1);
        if (cost >= least) continue;
        least = cost;
        own->along = along;
        own->box = box;
    }
    own->copies = is_lone ? COPIES : 1;
}

static bool are_neighbours(kk_rect a, kk_rect b) {
    double size = kk_max(size_of(a), size_of(b));
    int across = kk_rect_overlap(a, b, 0) > kk_rect_overlap(a, b, 1) ? 0 : 1;
    /* The letters of the next line are stacked across their own longer side. */
    bool stacked = kk_rect_extent(a, across) < 0.9 * size_of(a) &&
                   kk_rect_extent(b, across) < 0.9 * size_of(b);
    bool is_point = kk_min(size_of(a), size_of(b)) < 0.4 * size;
    return -kk_rect_overlap(a, b, 1 - across) < (stacked || is_point ? 0.35 : ROW_GAP) * size;
}

static void gather_rows(reader *r) {
    const kk_figure *figures = r->print->figures.at;
    int count = r->print->figures.count;
    kk_strokes boxes = {0};
    for (int i = 0; i < count; i++)
        KK_PUSH(r->pool, boxes,
                kk_stroke_line(figures[i].box.low, figures[i].box.high, KK_VISIBLE));
    kk_index index = kk_index_new(r->pool, &boxes);
    int *parent = kk_sets_new(r->pool, count);
    for (int i = 0; i < count; i++) {
        kk_index_search(&index, kk_rect_grown(figures[i].box, ROW_GAP * size_of(figures[i].box)),
                        &r->found);
        for (int k = 0; k < r->found.count; k++)
            if (are_neighbours(figures[i].box, figures[r->found.at[k]].box))
                kk_sets_join(parent, i, r->found.at[k]);
    }
    row *rows = KK_NEW(r->pool, row, count);
    for (int i = 0; i < count; i++) {
        row *own = &rows[kk_sets_find(parent, i)];
        KK_PUSH(r->pool, own->figures, i);
    }
    for (int i = 0; i < count; i++) {
        if (rows[i].figures.count == 0) continue;
        turn_upright(r, &rows[i]);
        double height = kk_rect_extent(rows[i].box, 1);
        if (height >= SMALLEST && height <= KK_LARGEST_SIGN) KK_PUSH(r->pool, r->rows, rows[i]);
    }
}

static double pixels_per_mm(const row *own) {
    return kk_min(HEIGHT / kk_rect_extent(own->box, 1),
                  (WIDTH - 2.0 * MARGIN) / own->copies / (kk_rect_extent(own->box, 0) + 1));
}

/* Whether the point is inked: inside a filled figure by the even-odd rule, or near a stroke. */
static bool is_inked(const kk_path *sides, bool filled, kk_vec2 point) {
    bool inside = false;
    for (int i = 0; i < sides->count; i += 2) {
        kk_vec2 a = sides->at[i];
        kk_vec2 span = kk_sub2(sides->at[i + 1], a);
        kk_vec2 offset = kk_sub2(point, a);
        if (filled && (offset.y < 0) != (offset.y < span.y) &&
            offset.y / span.y * span.x > offset.x)
            inside = !inside;
        if (filled) continue;
        double t = kk_clamp(kk_dot2(offset, span) / (kk_dot2(span, span) + 1e-9), 0, 1);
        if (kk_length2(kk_step2(offset, span, -t)) <= PEN * HEIGHT) return true;
    }
    return inside;
}

static void draw_figure(reader *r, const row *own, const kk_figure *figure, int copy, char *band) {
    double scale = pixels_per_mm(own);
    double left = MARGIN + copy * (kk_rect_extent(own->box, 0) * scale + HEIGHT / 6.0);
    kk_path sides = {0};
    for (int k = 0; k < figure->sides.count; k++) {
        kk_vec2 point =
            kk_scale2(kk_sub2(turned(figure->sides.at[k], own->along), own->box.low), scale);
        KK_PUSH(r->pool, sides, kk_v2(left + point.x, MARGIN + HEIGHT - point.y));
    }
    kk_rect box = kk_rect_grown(kk_rect_of_points(sides.at, sides.count), PEN * HEIGHT + 1);
    for (int y = (int)kk_max(box.low.y, 0); sides.count > 0 && y < kk_min(box.high.y, PITCH); y++) {
        for (int x = (int)kk_max(box.low.x, 0); x < kk_min(box.high.x, WIDTH); x++)
            if (is_inked(&sides, figure->filled, kk_v2(x + 0.5, y + 0.5))) band[y * WIDTH + x] = 0;
        kk_work(r->pool->ctx, (int64_t)(kk_rect_extent(box, 0) * sides.count));
    }
    kk_free(r->pool, sides.at);
}

/* How many times the row's ink crosses a line through the middle of the box, within the box. */
static int crossings(const reader *r, const row *own, kk_rect box, int c) {
    int count = 0;
    double level = kk_along(turned(kk_rect_centre(box), own->along), c);
    for (int i = 0; i < own->figures.count; i++) {
        const kk_figure *figure = &r->print->figures.at[own->figures.at[i]];
        for (int k = 0; k < figure->sides.count && kk_rect_has(figure->box, kk_rect_centre(box));
             k += 2)
            count += (2 - figure->filled) *
                     ((kk_along(turned(figure->sides.at[k], own->along), c) < level) !=
                      (kk_along(turned(figure->sides.at[k + 1], own->along), c) < level));
    }
    kk_work(r->pool->ctx, 10 * (int64_t)own->figures.count);
    return count / 2;
}

/* The engine's English has no Ø. It is the one sign with three strokes across it both ways. */
static void take_out_diameters(reader *r, row *own) {
    enum { LONGEST_SIZE = 24 /* letters */ };
    kk_rect sign = kk_rect_none();
    int kept = 0;
    for (int i = 0; i < own->figures.count && sign.low.x > sign.high.x; i++) {
        kk_rect box = r->print->figures.at[own->figures.at[i]].box;
        if (own->figures.count <= LONGEST_SIZE && crossings(r, own, box, 0) == 3 &&
            crossings(r, own, box, 1) == 3)
            sign = box;
    }
    if (sign.low.x > sign.high.x) return;
    bool leads = true;
    for (int i = 0; i < own->figures.count; i++) {
        kk_vec2 middle = kk_rect_centre(r->print->figures.at[own->figures.at[i]].box);
        leads &= kk_rect_has(sign, middle) ||
                 kk_dot2(kk_sub2(middle, kk_rect_centre(sign)), own->along) > 0;
    }
    for (int i = 0; i < own->figures.count && leads; i++)
        if (!kk_rect_has(sign, kk_rect_centre(r->print->figures.at[own->figures.at[i]].box)))
            own->figures.at[kept++] = own->figures.at[i];
    if (kept == 0) return;
    own->figures.count = kept;
    own->copies = kept == 1 ? COPIES : 1;
    kk_rect after = box_along(r, own, own->along);
    kk_vec2 up = kk_perp2(own->along);
    kk_page_glyph(r->print->page,
                  (kk_glyph){kk_step2(kk_scale2(up, after.low.y), own->along, own->box.low.x),
                             kk_scale2(own->along, after.low.x - own->box.low.x),
                             kk_scale2(up, kk_rect_extent(after, 1)), KK_SIGN_DIAMETER},
                  NULL);
    own->box = after;
}

static kk_text picture_of(reader *r, const row *rows, int count) {
    kk_text picture = kk_text_new(r->pool);
    kk_text_format(&picture, "P5 %d %d 255\n", WIDTH, count * PITCH);
    char *band = KK_NEW(r->pool, char, WIDTH *PITCH);
    for (int n = 0; n < count; n++) {
        memset(band, 0xff, (size_t)WIDTH * PITCH);
        for (int i = 0; i < rows[n].figures.count * rows[n].copies; i++)
            draw_figure(r, &rows[n], &r->print->figures.at[rows[n].figures.at[i / rows[n].copies]],
                        i % rows[n].copies, band);
        kk_text_bytes(&picture, band, (size_t)WIDTH * PITCH);
    }
    return picture;
}

/* Spreads the word's letters evenly from pixel `left` on. */
static void add_word(reader *r, const row *own, const char *word, size_t length, double left,
                     double width) {
    int letters = 0;
    for (size_t i = 0; i < length; i++) letters += (word[i] & 0xc0) != 0x80;
    if (own->copies > 1 && left > MARGIN + kk_rect_extent(own->box, 0) * pixels_per_mm(own)) return;
    kk_vec2 up = kk_perp2(own->along);
    kk_vec2 at = kk_step2(kk_scale2(up, own->box.low.y), own->along,
                          own->box.low.x + (left - MARGIN) / pixels_per_mm(own));
    kk_vec2 advance = kk_scale2(own->along, width / pixels_per_mm(own) / letters);
    for (size_t i = 0; i < length && (i == 0 || own->copies == 1); i++) {
        if ((word[i] & 0xc0) == 0x80) continue;
        unsigned code = kk_sign_in_font("", kk_first_character(word + i, length - i));
        /* So the engine reads a Ø that stands within a row. */
        if (i == 0 && (code == '@' || code == 0xa9) && own->copies == 1) code = KK_SIGN_DIAMETER;
        kk_page_glyph(r->print->page,
                      (kk_glyph){at, advance, kk_scale2(up, kk_rect_extent(own->box, 1)), code},
                      NULL);
        at = kk_add2(at, advance);
    }
}

/* The engine's table has a line for each word, with eleven numbers before it. */
static void read_table(reader *r, const char *table, const row *rows, int count) {
    enum { LEFT = 6, TOP, SPAN, TALL, CONFIDENCE, NUMBERS };
    for (const char *line = table; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        long numbers[NUMBERS];
        const char *at = line;
        for (int k = 0; k < NUMBERS; k++) {
            numbers[k] = *at >= '0' && *at <= '9' ? strtol(at, NULL, 10) : -1;
            at += strcspn(at, "\t\n");
            at += *at == '\t';
        }
        size_t length = strcspn(at, "\n");
        long n = (numbers[TOP] + numbers[TALL] / 2) / PITCH;
        if (length > 0 && numbers[CONFIDENCE] >= SURE && n >= 0 && n < count)
            add_word(r, &rows[n], at, length, (double)numbers[LEFT], (double)numbers[SPAN]);
    }
}

bool kk_read_figures(kk_print *print, bool may_run) {
    static const char *const command[] = {"tesseract",
                                          "stdin",
                                          "stdout",
                                          "--psm",
                                          "6",
                                          "--dpi",
                                          "300",
                                          "-c",
                                          "tessedit_do_invert=0",
                                          "-c",
                                          "tessedit_create_tsv=1",
                                          NULL};
    reader r = {.print = print, .pool = kk_scratch(print->pool->ctx)};
    gather_rows(&r);
    for (int i = 0; i < r.rows.count; i++) take_out_diameters(&r, &r.rows.at[i]);
    bool ran = may_run || r.rows.count == 0;
    for (int first = 0; first < r.rows.count && ran; first += ROWS) {
        int count = r.rows.count - first < ROWS ? r.rows.count - first : ROWS;
        kk_progress(r.pool->ctx, "lettering", (double)first / r.rows.count);
        kk_text picture = picture_of(&r, r.rows.at + first, count);
        kk_text table = kk_text_new(r.pool);
        /* Its threads only wait for one another on a picture so small. */
        ran = kk_run_program(command, "OMP_THREAD_LIMIT=1", &picture, &table);
        read_table(&r, table.at, r.rows.at + first, count);
        kk_free(r.pool, picture.at);
    }
    kk_pool_free(r.pool);
    return ran;
}
