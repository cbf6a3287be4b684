/* Some programs type a callout's numbers but draw its signs. The strokes that fit in the space
 * before a number are measured in the number's own frame, in heights of a capital, and told apart
 * by which ways they run. */
#include "print/print.h"
#include "print/signs.h"

#define WIDEST_SIGN 2.2
#define WIDEST_SPACE 1.6
#define MARGIN 0.55 /* above and below the line of text */

typedef struct {
    kk_print *print;
    kk_int_list found;
    kk_strokes parts; /* by found stroke, in the glyph's frame */
} finder;

/* Leaves the strokes of the nearest sign in `found`, and returns their box. */
static kk_rect gather(finder *f, kk_affine frame) {
    kk_print *print = f->print;
    kk_rect room = {{-WIDEST_SPACE - WIDEST_SIGN, -MARGIN}, {0.2, 1 + MARGIN}};
    kk_index_search(&print->index, kk_rect_around(frame.origin, -room.low.x * kk_length2(frame.x)),
                    &f->found);
    kk_affine into = kk_affine_inverse(frame);
    kk_rect box = kk_rect_none();
    f->parts.count = 0;
    for (int i = 0; i < f->found.count; i++) {
        const kk_stroke *stroke = &print->strokes.at[f->found.at[i]];
        if (stroke->shape == KK_CURVE || print->inkings.at[f->found.at[i]].role) continue;
        kk_stroke part = kk_stroke_map(print->pool, stroke, into);
        if (!kk_rect_holds(room, kk_rect_of(&part))) continue;
        if (kk_rect_of(&part).high.x > box.high.x) box = kk_rect_of(&part);
        f->found.at[f->parts.count] = f->found.at[i];
        KK_PUSH(print->pool, f->parts, part);
    }
    enum { ROUNDS = 3 /* of strokes that touch those before: no sign is a longer chain */ };
    for (int i = 0; i < ROUNDS * f->parts.count; i++) {
        kk_rect own = kk_rect_of(&f->parts.at[i % f->parts.count]);
        if (kk_rect_overlap(own, box, 0) > -0.05) box = kk_rect_join(box, own);
    }
    f->found.count = 0;
    for (int i = 0; i < f->parts.count; i++) {
        if (!kk_rect_holds(box, kk_rect_of(&f->parts.at[i]))) continue;
        f->parts.at[f->found.count] = f->parts.at[i];
        f->found.at[f->found.count++] = f->found.at[i];
    }
    f->parts.count = f->found.count;
    return box;
}

static unsigned sign_of(const kk_strokes *parts, kk_rect box) {
    int flat = 0, upright = 0, slanted = 0;
    double round = 0;
    double bar = 0; /* the height of a flat line */
    for (int i = 0; i < parts->count; i++) {
        const kk_stroke *part = &parts->at[i];
        if (kk_stroke_is_round(part))
            round += part->sweep;
        else if (kk_is_level(part, 1, 0.05))
            flat++, bar = part->from.y;
        else if (kk_is_level(part, 0, 0.05))
            upright++;
        else
            slanted++;
    }
    bool is_high = bar > kk_rect_centre(box).y;
    if (kk_rect_extent(box, 1) < 0.5 || box.high.x < -WIDEST_SPACE) return 0;
    if (round > 0)
        return round > 1.8 * KK_PI && slanted == 1 && flat + upright == 0 ? KK_SIGN_DIAMETER : 0;
    if (flat == 1 && upright == 1 && slanted == 2 && is_high) return KK_SIGN_DEPTH;
    if (flat == 1 && upright == 2 && slanted == 0 && !is_high) return KK_SIGN_COUNTERBORE;
    return flat + upright == 0 && slanted == 2 ? KK_SIGN_COUNTERSINK : 0;
}

static bool may_follow_sign(const kk_glyph *glyph) {
    return (glyph->code >= '0' && glyph->code <= '9') || glyph->code == '.' ||
           glyph->code == KK_SIGN_DIAMETER;
}

void kk_read_signs(kk_print *print) {
    finder f = {.print = print};
    kk_page *page = print->page;
    for (int i = 0; i < page->glyphs.count; i++) { /* which grows, for the sign before a Ø */
        kk_glyph glyph = page->glyphs.at[i];
        if (!may_follow_sign(&glyph) || kk_length2(glyph.advance) == 0) continue;
        kk_vec2 along = kk_scale2(kk_unit2(glyph.advance), kk_length2(glyph.up));
        kk_affine frame = {glyph.at, along, kk_perp2(along)};
        kk_rect box = gather(&f, frame);
        unsigned sign = f.parts.count > 0 ? sign_of(&f.parts, box) : 0;
        if (!sign) continue;
        for (int k = 0; k < f.found.count; k++)
            print->inkings.at[f.found.at[k]].role = KK_ROLE_DIMENSION;
        /* A Ø takes up the space to its number, as in "Ø6". */
        double width = (sign == KK_SIGN_DIAMETER ? 0 : box.high.x) - box.low.x;
        kk_page_glyph(page,
                      (kk_glyph){kk_step2(glyph.at, along, box.low.x), kk_scale2(along, width),
                                 glyph.up, sign},
                      NULL);
    }
}
