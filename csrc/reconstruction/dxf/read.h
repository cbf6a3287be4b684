/* Reads DXF, R12 to R2018, text or binary. */
#ifndef KIKU_DXF_READ_H
#define KIKU_DXF_READ_H

#include "sheet/drawing.h"

typedef struct {
    const char *name;
    int code; /* in $INSUNITS */
    double millimetres;
} kk_unit;

/* Ends with one that has no name. */
extern const kk_unit kk_units[];

/* All zeros gives the defaults. */
typedef struct {
    int code_page;        /* overrules the file's */
    const kk_unit *units; /* to convert to, if the file names its own */
    bool paper_space;     /* otherwise it is read only where model space is empty */
} kk_dxf_options;

typedef struct {
    kk_drawing *drawing;
    const kk_unit *units; /* of the drawing; NULL if unknown */
    bool was_all_off;     /* nothing showed, so the layers were switched on */
    int unread;           /* entities that may have held edges, such as 3DSOLID */
    const char *unread_type, *undefined_block; /* one example of each, or NULL */
} kk_dxf_file;

/* Fails with code "not_dxf", "dwg", "truncated", "malformed", "empty" or "limit". */
kk_dxf_file kk_dxf_read(kk_pool *pool, const char *bytes, size_t length, kk_dxf_options options);

#endif
