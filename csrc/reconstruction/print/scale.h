/* The scales at which a sheet's dimensions are drawn. */
#ifndef KIKU_PRINT_SCALE_H
#define KIKU_PRINT_SCALE_H

#include "sheet/drawing.h"

typedef struct {
    double *lengths; /* by dimension: what its number makes it on paper; 0 where unknown */
    double main;     /* millimetres of paper to a printed unit, for most of them; or 0 */
    double unit;     /* 1 or 25.4 if that makes `main` a round scale; otherwise 0 */
} kk_print_scales;

/* `slack` is how far a dimension's drawn length may be off. */
kk_print_scales kk_print_scales_of(kk_pool *pool, const kk_drawing *drawing, double slack);

#endif
