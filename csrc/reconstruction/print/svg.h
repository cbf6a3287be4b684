/* Reads the ink of an SVG file. */
#ifndef KIKU_PRINT_SVG_H
#define KIKU_PRINT_SVG_H

#include "print/page.h"

bool kk_is_svg(const char *bytes, size_t length);

/* Fails as kk_xml_parse does. */
kk_page *kk_svg_read(kk_pool *pool, const char *bytes, size_t length);

#endif
