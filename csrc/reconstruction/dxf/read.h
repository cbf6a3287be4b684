/* Reads DXF, R12 to R2018, text or binary. */
#ifndef KIKU_DXF_READ_H
#define KIKU_DXF_READ_H

#include "dxf/units.h"
#include "sheet/drawing.h"

/* All zeros gives the defaults. */
typedef struct {
    int code_page;           /* overrules the file's */
    const kk_unit *drawn_in; /* likewise */
    const kk_unit *units;    /* to convert to, if the drawing's own are known */
    bool paper_space;        /* otherwise it is read only where model space is empty */
} kk_dxf_options;

/* The kinds of thing that a reader of the drawing should be told of. */
typedef enum {
    KK_DXF_UNREAD,    /* entities that may have held edges; the example is a type */
    KK_DXF_DAMAGED,   /* records that were left out; a place and a fault */
    KK_DXF_REPAIRED,  /* entities that were read by a guess; likewise */
    KK_DXF_UNDEFINED, /* inserts of blocks that the file lacks; a name */
    KK_DXF_CLIPPED,   /* inserts that were placed whole, although they are clipped */
    KK_DXF_SLANTED,   /* strokes that leave the plane of the sheet */
    KK_DXF_TURNED,    /* the sheet is not level, and is seen square on */
    KK_DXF_ALL_OFF,   /* nothing showed, so the layers were switched on */
    KK_DXF_ODD_UNIT,  /* $INSUNITS has no known value */
    KK_DXF_INCHES,    /* the file names no unit, but its other settings are for inches */
    KK_DXF_REMARK_COUNT
} kk_dxf_remark_kind;

typedef struct {
    int count;
    char example[200]; /* the first, in UTF-8 */
} kk_dxf_remark;

typedef struct {
    kk_drawing *drawing;
    const kk_unit *units; /* of the drawing; NULL if unknown */
    bool units_guessed;
    kk_dxf_remark remarks[KK_DXF_REMARK_COUNT];
} kk_dxf_file;

/* Fails with code "not_dxf", "dwg", "truncated", "malformed", "empty" or "limit". */
kk_dxf_file kk_dxf_read(kk_pool *pool, const char *bytes, size_t length, kk_dxf_options options);

#endif
