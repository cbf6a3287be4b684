/* Faces as a user counts them: the halves and quarters of a boundary model, joined at their seams.
 */
#ifndef KIKU_EXPORT_WHOLE_H
#define KIKU_EXPORT_WHOLE_H

#include "solid/brep.h"

typedef struct {
    kk_patch patch; /* a plane's normal points out of the solid */
    bool hollow;    /* curved round air, as in a hole */
    double area;
} kk_whole;

typedef KK_LIST(kk_whole) kk_wholes;

kk_wholes kk_whole_faces(kk_pool *pool, const kk_brep *brep);

#endif
