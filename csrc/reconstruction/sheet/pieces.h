/* A sheet's strokes, grouped into figures whose strokes touch one another. */
#ifndef KIKU_SHEET_PIECES_H
#define KIKU_SHEET_PIECES_H

#include "base/sort.h"
#include "sheet/sheet.h"

typedef struct {
    kk_rect box;
    double length;
    double slanted; /* the length of its ellipses and of lines that follow no axis */
    double rim;     /* the length of its lines that lie on its box */
    int count;
} kk_piece;

/* It has line enough to go round its box's diagonal and back. */
static inline bool kk_piece_is_closed(const kk_piece *piece) {
    double size = kk_rect_diagonal(piece->box);
    return size > 0 && piece->length > 2 * size;
}

static inline bool kk_piece_is_pictorial(const kk_piece *piece) {
    return piece->slanted > 0.45 * piece->length;
}

/* Most of its box is drawn. */
static inline bool kk_piece_is_rectangle(const kk_piece *piece) {
    return piece->rim > 1.4 * (kk_rect_extent(piece->box, 0) + kk_rect_extent(piece->box, 1));
}

typedef KK_LIST(kk_keyed) kk_keys;

typedef struct {
    const kk_sheet *sheet;
    kk_piece *at; /* largest first */
    int count;
    int *piece_of;  /* by stroke; -1 for one that was left out */
    kk_rect *boxes; /* by stroke */
    /* By coordinate: where strokes end or turn back, ascending, each with its piece. */
    kk_keys keys[2];
} kk_pieces;

/* `left_out` is NULL, or has a flag for each stroke. */
kk_pieces kk_pieces_of(kk_pool *pool, const kk_sheet *sheet, const bool *left_out);

/* Writes the coordinates at which a stroke with that box ends or turns back; returns how many. */
int kk_stroke_keys(const kk_stroke *stroke, kk_rect box, int coordinate, double keys[4]);

#endif
