#include "print/read.h"

#include "print/ocr.h"
#include "print/pdf.h"
#include "print/settle.h"
#include "print/svg.h"
#include "sheet/exploded.h"

#include <string.h>

#define DIAGONAL 0.8     /* grains by which rounding both coordinates can move a point */
#define ARITHMETIC 0.003 /* mm, lost in the digits of a file */
#define CONTACT 0.02     /* mm by which a program may miss a line that it means to touch */

bool kk_is_print(const char *bytes, size_t length) {
    return kk_is_svg(bytes, length) || kk_is_pdf(bytes, length);
}

/* A scan may come with a stamp or a frame in lines, but those are few. */
static void refuse_if_bare(const kk_page *page) {
    enum { FEW_LINES = 12 };
    double paper = kk_rect_extent(page->paper, 0) * kk_rect_extent(page->paper, 1);
    if (page->pictured > 0 && page->lines.count <= (2 * page->pictured > paper ? FEW_LINES : 0))
        kk_fail(page->pool->ctx, "scan",
                "the page is a picture, such as a scan, with no lines in it; export the drawing "
                "from its CAD program as vector PDF or as DXF");
    if (page->lines.count == 0) kk_fail(page->pool->ctx, "empty", "the page has no lines on it");
}

static kk_drawing *drawing_of(kk_pool *pool, const kk_print *print) {
    kk_drawing *drawing = kk_drawing_new(pool);
    drawing->layers = kk_labels_copy(pool, &print->page->layers);
    for (int i = 0; i < print->strokes.count; i++) {
        const kk_pen *pen = kk_pen_of(print, i);
        kk_entry entry = {print->strokes.at[i], pen->layer, false, print->inkings.at[i].role,
                          pen->width};
        kk_drawing_add(drawing, &entry, 1);
    }
    for (int i = 0; i < print->marks.count; i++) {
        kk_mark mark = print->marks.at[i];
        if (mark.text) mark.text = kk_copy_text(pool, mark.text, strlen(mark.text));
        KK_PUSH(pool, drawing->marks, mark);
    }
    return drawing;
}

/* The print keeps its marks as they were, so this can be done again once more glyphs are known. */
static kk_drawing *dimensioned(kk_pool *pool, kk_print *print) {
    int count = print->marks.count;
    kk_join_words(print);
    kk_drawing *drawing = drawing_of(pool, print);
    kk_find_dimensions(drawing, print->widths.at, print->tolerance + CONTACT);
    print->marks.count = print->widths.count = count;
    return drawing;
}

static void convert(kk_drawing *drawing, double factor) {
    kk_affine map = {{0, 0}, {factor, 0}, {0, factor}};
    for (int i = 0; i < drawing->entries.count; i++)
        drawing->entries.at[i].stroke =
            kk_stroke_map(drawing->pool, &drawing->entries.at[i].stroke, map);
    for (int i = 0; i < drawing->marks.count; i++) {
        kk_mark *mark = &drawing->marks.at[i];
        mark->from = kk_scale2(mark->from, factor);
        mark->to = kk_scale2(mark->to, factor);
    }
    for (int i = 0; i < drawing->dimensions.count; i++) {
        kk_dimension *dimension = &drawing->dimensions.at[i];
        dimension->from = kk_scale2(dimension->from, factor);
        dimension->to = kk_scale2(dimension->to, factor);
        dimension->label = kk_scale2(dimension->label, factor);
    }
    drawing->rounding *= factor;
    drawing->printed_unit = factor * (drawing->printed_unit > 0 ? drawing->printed_unit : 1);
}

int kk_print_pages(kk_pool *pool, const char *bytes, size_t length) {
    return !kk_is_svg(bytes, length) && kk_is_pdf(bytes, length) ? kk_pdf_pages(pool, bytes, length)
                                                                 : 1;
}

kk_print_file kk_print_read(kk_pool *pool, const char *bytes, size_t length,
                            kk_print_options options) {
    kk_context *ctx = pool->ctx;
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    kk_progress(ctx, "reading", -1);
    kk_print print = {.pool = kk_scratch(ctx)};
    print.page = kk_is_svg(bytes, length) ? kk_svg_read(print.pool, bytes, length)
                                          : kk_pdf_read(print.pool, bytes, length, options.page);
    if (options.page > print.page->page_count)
        kk_fail(ctx, "no_page", "there is no page %d: the last is %d", options.page,
                print.page->page_count);
    kk_page_find_bars(print.page);
    refuse_if_bare(print.page);
    kk_page_turn_upright(print.page);
    kk_print_file file = {.page_count = print.page->page_count};
    print.grain = kk_grain_of(print.page);
    print.tolerance = DIAGONAL * print.grain + ARITHMETIC;
    kk_restore_strokes(&print);
    kk_join_scraps(&print);
    print.index = kk_index_new(print.pool, &print.strokes);
    kk_sort_areas(&print);
    kk_read_signs(&print);
    kk_find_lettering(&print);
    /* Beside much typed text, a few figures are a logo, unless no typed number is a dimension. */
    if (print.figures.count <= print.page->glyphs.count) file.drawing = dimensioned(pool, &print);
    if (!file.drawing || (print.figures.count > 0 && file.drawing->dimensions.count == 0)) {
        file.has_unread_lettering = !kk_read_figures(&print, !options.without_ocr);
        file.has_guessed_numbers = print.figures.count > 0 && !file.has_unread_lettering;
        kk_read_signs(&print);
        file.drawing = dimensioned(pool, &print);
    }
    kk_tell_roles(&print, file.drawing);
    kk_finish_dashed_lines(&print);
    for (int i = 0; i < print.strokes.count; i++) {
        kk_entry *entry = &file.drawing->entries.at[i];
        kk_vec2 *points = entry->stroke.points; /* the drawing's own copy */
        entry->stroke = print.strokes.at[i];
        entry->stroke.points = points;
        entry->role = print.inkings.at[i].role;
    }
    kk_settle_print(file.drawing, print.grain);
    if (options.unit != 1) convert(file.drawing, 1 / options.unit);
    kk_pool_free(print.pool);
    return file;
}
