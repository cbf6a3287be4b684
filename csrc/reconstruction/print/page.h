/* The ink of one printed page, in the order it was put down: what PDF and SVG have in common.
 * Coordinates are millimetres of paper, with y upwards. */
#ifndef KIKU_PRINT_PAGE_H
#define KIKU_PRINT_PAGE_H

#include "base/labels.h"
#include "base/map.h"
#include "stroke/rect.h"

#define KK_INCH 25.4
#define KK_CAPITAL 0.72      /* the height of a capital in ems, in most fonts */
#define KK_LARGEST_SIGN 12.0 /* mm across: no arrowhead or letter of a note is larger */
#define KK_EXTENSION_GAP 3.5 /* mm between an extension line and the part, at most */
#define KK_DEGREE (KK_PI / 180)

enum { KK_WHITE = 0xffffff, KK_MOST_DASHES = 16 /* no line type has a longer pattern */ };

/* The end of a straight piece, or of a cubic Bézier piece with two controls. */
typedef struct {
    kk_vec2 at, controls[2];
    bool curved, starts; /* `starts`: the pen was lifted to get here */
} kk_node;

typedef KK_LIST(kk_node) kk_outline;

typedef struct {
    double width;
    int colour; /* 0xRRGGBB */
    int layer;
    kk_linetype linetype;
} kk_pen;

/* A run of nodes: one unbroken line of a pen, or the whole border of a filled area. */
typedef struct {
    int first, count, pen;
    bool patterned; /* an area that is filled with a repeating tile */
} kk_subpath;

typedef KK_LIST(kk_subpath) kk_subpaths;

typedef struct {
    kk_vec2 at, advance; /* along the baseline */
    kk_vec2 up;          /* as long as a capital is high */
    unsigned code;       /* in Unicode */
} kk_glyph;

typedef struct kk_clip kk_clip;

/* How an outline is painted. */
typedef struct {
    kk_pen pen;
    int fill_colour;
    bool stroked, filled, patterned;
    const kk_clip *clip;
} kk_paint;

typedef struct {
    kk_pool *pool;
    kk_rect paper;
    kk_outline nodes;
    kk_subpaths lines, areas;
    KK_LIST(kk_pen) pens;
    kk_map pen_numbers;
    KK_LIST(kk_glyph) glyphs;
    double pictured; /* the area of all images */
    kk_labels layers;
    int page_count; /* of the file */
} kk_page;

kk_page *kk_page_new(kk_pool *pool);
int kk_page_layer(kk_page *page, const char *name, size_t length);
/* Fails with code "malformed" if a point is no number, or lies kilometres away. */
void kk_page_paint(kk_page *page, const kk_outline *outline, const kk_paint *paint);
void kk_page_glyph(kk_page *page, kk_glyph glyph, const kk_clip *clip);
/* A raster that covers the image of the unit square. */
void kk_page_image(kk_page *page, kk_affine place);

/* Turns a sheet that was put on the paper sideways, so that most of its text runs to the right. */
void kk_page_turn_upright(kk_page *page);

void kk_outline_move(kk_pool *pool, kk_outline *outline, kk_vec2 to);
void kk_outline_line(kk_pool *pool, kk_outline *outline, kk_vec2 to);
void kk_outline_curve(kk_pool *pool, kk_outline *outline, kk_vec2 first, kk_vec2 second,
                      kk_vec2 to);
void kk_outline_close(kk_pool *pool, kk_outline *outline);
void kk_outline_box(kk_pool *pool, kk_outline *outline, kk_affine map, kk_rect box);

/* The point at `t` of the piece that ends at `node`, which must not start a line. */
kk_vec2 kk_node_point(const kk_node *node, double t);
/* Holds the controls too. */
kk_rect kk_nodes_box(const kk_node *nodes, int count);
/* The sides of the area within the nodes, as pairs of points. Open borders are closed. */
kk_path kk_nodes_sides(kk_pool *pool, const kk_node *nodes, int count);

/* What a pattern of dashes and gaps stands for. */
kk_linetype kk_linetype_of_dashes(const double *lengths, int count);

static inline kk_affine kk_affine_of(const double *m) {
    return (kk_affine){{m[4], m[5]}, {m[0], m[1]}, {m[2], m[3]}};
}

/* By how much the map enlarges lengths, on average. */
static inline double kk_affine_scale(kk_affine map) { return sqrt(fabs(kk_cross2(map.x, map.y))); }

#endif
