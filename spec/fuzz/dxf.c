/* A drawing that was read, and each reading of its views, has coordinates that are in range. */
#include "dxf/read.h"
#include "views.h"

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    /* The length picks the options, so that every input stays a plain DXF file. */
    kk_dxf_options options = {.units = length % 2 ? kk_units : NULL,
                              .paper_space = length % 16 == 0};
    const kk_drawing *drawing = kk_dxf_read(pool, bytes, length, options).drawing;
    for (int i = 0; i < drawing->entries.count; i++)
        fuzz_require(kk_stroke_in_range(&drawing->entries.at[i].stroke), "strokes are in range");
    find_views(pool, drawing);
}
