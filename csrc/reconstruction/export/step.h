/* A solid as a STEP file of application protocol 214, on its true surfaces. */
#ifndef KIKU_EXPORT_STEP_H
#define KIKU_EXPORT_STEP_H

#include "base/text.h"
#include "solid/brep.h"

typedef struct {
    const char *name;   /* of the part, in UTF-8 */
    double millimetres; /* in one unit of its lengths */
} kk_step_options;

kk_text kk_brep_step(kk_pool *pool, const kk_brep *brep, const kk_step_options *options);

#endif
