/* The properties of SVG's elements: from attributes, style sheets and `style`, in rising rank. */
#ifndef KIKU_PRINT_SVG_STYLE_H
#define KIKU_PRINT_SVG_STYLE_H

#include "print/xml.h"

/* X(constant, name, initial value). Those before DISPLAY are inherited. */
#define KK_SVG_PROPERTIES(X)                                                                       \
    X(KK_SVG_STROKE, "stroke", "none")                                                             \
    X(KK_SVG_FILL, "fill", "black")                                                                \
    X(KK_SVG_WIDTH, "stroke-width", "1")                                                           \
    X(KK_SVG_DASHES, "stroke-dasharray", "none")                                                   \
    X(KK_SVG_STROKE_OPACITY, "stroke-opacity", "1")                                                \
    X(KK_SVG_FILL_OPACITY, "fill-opacity", "1")                                                    \
    X(KK_SVG_VISIBILITY, "visibility", "visible")                                                  \
    X(KK_SVG_FONT, "font-family", "")                                                              \
    X(KK_SVG_FONT_SIZE, "font-size", "16")                                                         \
    X(KK_SVG_ANCHOR, "text-anchor", "start")                                                       \
    X(KK_SVG_BASELINE, "dominant-baseline", "auto")                                                \
    X(KK_SVG_MARKER_START, "marker-start", "none")                                                 \
    X(KK_SVG_MARKER_END, "marker-end", "none")                                                     \
    X(KK_SVG_DISPLAY, "display", "inline")                                                         \
    X(KK_SVG_OPACITY, "opacity", "1")                                                              \
    X(KK_SVG_EFFECT, "vector-effect", "none")                                                      \
    X(KK_SVG_CLIP, "clip-path", "none")

#define KK_SVG_CONSTANT(constant, name, initial) constant,
typedef enum { KK_SVG_PROPERTIES(KK_SVG_CONSTANT) KK_SVG_PROPERTY_COUNT } kk_svg_property;
#undef KK_SVG_CONSTANT

/* A value starts at its pointer, and may be followed by other declarations. */
typedef struct {
    const char *of[KK_SVG_PROPERTY_COUNT];
} kk_svg_style;

typedef struct kk_svg_rules kk_svg_rules;

/* Those of all `style` elements, with selectors of names, classes, ids and ancestors. */
kk_svg_rules *kk_svg_rules_of(kk_pool *pool, const kk_xml *root);
/* `outer` is NULL at the root. */
kk_svg_style kk_svg_style_of(kk_svg_rules *rules, const kk_xml *element, const kk_svg_style *outer);
bool kk_svg_has(const kk_svg_style *style, kk_svg_property property, const char *word);

#endif
