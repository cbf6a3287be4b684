/* The small languages in SVG's attributes: numbers, lengths, colours, transforms and path data.
 * As in a browser, each is read as far as it makes sense. A text may be NULL. */
#ifndef KIKU_PRINT_SVG_VALUES_H
#define KIKU_PRINT_SVG_VALUES_H

#include "print/page.h"

#define KK_PIXEL (KK_INCH / 96)

/* Reads the next number of a list, and moves past it. */
bool kk_svg_number(const char **at, double *value);
/* Returns how many there were, up to `most`. */
int kk_svg_numbers(const char *text, double *values, int most);
/* In pixels. Per cent and ems are of `whole`. */
double kk_svg_length(const char *text, double whole, double fallback);
/* 0xRRGGBB, or -1 for none. */
int kk_svg_colour(const char *text);
kk_affine kk_svg_transform(const char *text);

void kk_svg_path(kk_pool *pool, const char *data, kk_affine map, kk_outline *outline);
/* Goes on along the image under `map` of an arc of the unit circle. */
void kk_outline_arc(kk_pool *pool, kk_outline *outline, kk_affine map, double start, double sweep);

#endif
