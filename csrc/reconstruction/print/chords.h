/* The lines, arcs, ellipses and free curves that a smooth row of chords stands for. */
#ifndef KIKU_PRINT_CHORDS_H
#define KIKU_PRINT_CHORDS_H

#include "print/print.h"

/* The end of a chord, which starts at the sample before it. */
typedef struct {
    kk_vec2 at;
    bool curved; /* the chord is a sample of a Bézier piece */
    bool inner;  /* the piece goes on, so no stroke ends here */
    bool bulges; /* it is neither an end nor the middle of the piece, which alone are on its arc */
    bool joint;  /* the file starts a new path here */
    bool after_gap; /* the chord is not inked */
} kk_sample;

/* Adds strokes for the samples from `first` to `last`. */
void kk_fit_chords(kk_print *print, const kk_sample *samples, int first, int last,
                   kk_linetype linetype, kk_inking inking);

static inline double kk_turn(kk_vec2 in, kk_vec2 out) {
    return atan2(kk_cross2(in, out), kk_dot2(in, out));
}

#endif
