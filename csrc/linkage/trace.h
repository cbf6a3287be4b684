/* The paths of chosen points over evenly spaced poses. */
#ifndef KIKU_LINKAGE_TRACE_H
#define KIKU_LINKAGE_TRACE_H

#include "base/text.h"
#include "linkage/drive.h"
#include "linkage/lanes.h"

typedef struct {
    const double *from, *to; /* the inputs, in the user's units */
    int steps;
    const int *points;
    int point_count;
    bool with_rates; /* keep velocities and accelerations, at the rates of the machine's inputs */
    kk_vector_level vectors;
} kk_input_sweep;

typedef struct {
    int poses, point_count, input_count;
    int orders; /* 1, or 3 with velocities and accelerations */
    double *from, *to;
    double *columns; /* by point, then order, then axis; each holds one value for every pose */
} kk_motion_trace;

/* The path must not be locked. */
kk_motion_trace *kk_trace_new(kk_pool *pool, kk_machine *machine, const kk_drive_path *path,
                              const kk_input_sweep *sweep);

kk_vec2 kk_trace_vector(const kk_motion_trace *trace, int pose, int point, int order);
double kk_trace_input(const kk_motion_trace *trace, int pose, int input);

/* Appends one line for each pose: the inputs, then the columns. Obeys the file_bytes limit. */
void kk_trace_csv(const kk_motion_trace *trace, kk_text *text);

#endif
