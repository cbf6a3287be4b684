/* Areas and volumes of a boundary model, from integrals along its edges. */
#ifndef KIKU_EXPORT_MEASURE_H
#define KIKU_EXPORT_MEASURE_H

#include "solid/brep.h"

typedef struct {
    double area;
    double volume; /* signed; the faces of a closed shell add up to what it encloses */
} kk_measure;

kk_measure kk_face_measure(kk_context *ctx, const kk_brep *brep, const kk_face *face);
kk_measure kk_brep_measure(kk_context *ctx, const kk_brep *brep);

#endif
