/* Finds the dimensions and leaders of a sheet on which they are loose lines, arrowheads and
 * numbers, as in every print and in a DXF file that was exploded. */
#ifndef KIKU_SHEET_EXPLODED_H
#define KIKU_SHEET_EXPLODED_H

#include "sheet/drawing.h"

/* Gives their strokes the role of dimension, and replaces their arrowheads and numbers with
 * records. An arrowhead of no length is a dot. `widths` has the width of each note, arrowhead and
 * dot, by mark, or is NULL; strokes within `touch` are in contact. */
void kk_find_dimensions(kk_drawing *drawing, const double *widths, double touch);

#define KK_WIDEST_LIMITS 0.1 /* of a size: no tolerance is wider */

/* The size that a text such as "4x Ø6,5 THRU" or "1 1/2" gives. */
typedef struct {
    double value;
    double precision; /* half a unit of its last digit */
    char sign;        /* 'D' for a diameter, 'R', 'M' for a thread, 'A' for an angle, or 0 */
    bool is_bare;     /* no words follow it */
} kk_size;

/* False unless the text starts with a size. */
bool kk_read_size(const char *text, kk_size *size);

#endif
