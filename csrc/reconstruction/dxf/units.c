#include "dxf/units.h"

#include <stddef.h>

/* By the law of 1893, a metre is 39.37 inches. */
#define SURVEY_INCH (1e5 / 3937)

const kk_unit kk_units[] = {
    {"mm", 4, 1},
    {"cm", 5, 10},
    {"dm", 14, 100},
    {"m", 6, 1e3},
    {"dam", 15, 1e4},
    {"hm", 16, 1e5},
    {"km", 7, 1e6},
    {"Gm", 17, 1e12},
    {"um", 13, 1e-3},
    {"nm", 12, 1e-6},
    {"angstrom", 11, 1e-7},
    {"in", KK_INCH_CODE, 25.4},
    {"mil", 9, 0.0254},
    {"uin", 8, 25.4e-6},
    {"ft", 2, 304.8},
    {"yd", 10, 914.4},
    {"mi", 3, 1609344},
    {"us_in", 22, SURVEY_INCH},
    {"us_ft", 21, 12 * SURVEY_INCH},
    {"us_yd", 23, 36 * SURVEY_INCH},
    {"us_mi", 24, 63360 * SURVEY_INCH},
    {"au", 18, 1.495978707e14},
    {"ly", 19, 9.4607304725808e18},
    {"pc", 20, 3.0856775814913673e19},
};

const kk_unit *kk_unit_with_code(int code) {
    for (int i = 0; i < KK_UNIT_COUNT; i++)
        if (kk_units[i].code == code) return &kk_units[i];
    return NULL;
}
