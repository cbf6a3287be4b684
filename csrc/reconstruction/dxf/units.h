/* The units of length that DXF knows. */
#ifndef KIKU_DXF_UNITS_H
#define KIKU_DXF_UNITS_H

typedef struct {
    const char *name;
    int code; /* in $INSUNITS */
    double millimetres;
} kk_unit;

enum { KK_UNIT_COUNT = 24, KK_INCH_CODE = 1 };

extern const kk_unit kk_units[KK_UNIT_COUNT];

/* NULL where there is none. */
const kk_unit *kk_unit_with_code(int code);

#endif
