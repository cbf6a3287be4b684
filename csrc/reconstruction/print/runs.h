/* A page's lines as smooth runs of chords, in an order in which dashes follow one another. */
#ifndef KIKU_PRINT_RUNS_H
#define KIKU_PRINT_RUNS_H

#include "print/chords.h"

typedef struct {
    int first, last, pen; /* the first two are samples */
    double length;
    double gap;    /* to the next run, if that may be the next dash; otherwise 0 */
    bool is_found; /* the next run does not follow this one in the file */
} kk_chord_run;

typedef struct {
    kk_print *print;
    kk_pool *pool;
    KK_LIST(kk_sample) samples;
    KK_LIST(kk_chord_run) runs;
} kk_chord_runs;

/* In the order of the file, and with no gaps measured. */
kk_chord_runs kk_chord_runs_of(kk_pool *pool, kk_print *print);
/* The way from a sample to the first one towards `limit` that rounding cannot have turned far. */
kk_vec2 kk_chord_heading(const kk_chord_runs *runs, int from, int limit);
/* Measures the gaps, and turns and reorders the runs so that each gap leads to the next. */
void kk_chord_runs_link(kk_chord_runs *runs);

#endif
