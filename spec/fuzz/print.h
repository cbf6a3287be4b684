/* A print that was read has strokes and dimensions that are in range. */
#ifndef KIKU_FUZZ_PRINT_H
#define KIKU_FUZZ_PRINT_H

#include "print/read.h"
#include "views.h"

static inline void fuzz_print(kk_pool *pool, const char *bytes, size_t length) {
    kk_print_options options = {.page = 1, .without_ocr = true, .unit = length % 8 ? 1 : 25.4};
    const kk_drawing *drawing = kk_print_read(pool, bytes, length, options).drawing;
    for (int i = 0; i < drawing->entries.count; i++)
        fuzz_require(kk_stroke_in_range(&drawing->entries.at[i].stroke), "strokes are in range");
    for (int i = 0; i < drawing->dimensions.count; i++)
        fuzz_require(isfinite(kk_dimension_length(&drawing->dimensions.at[i])), "sizes are finite");
    find_views(pool, drawing);
}

#endif
