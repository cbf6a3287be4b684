/* CAD systems refuse a face whose edges cross, as tangent ones do after the least error. */
#ifndef KIKU_EXPORT_ZIP_H
#define KIKU_EXPORT_ZIP_H

#include "solid/brep.h"

/* Cusps between exact lines and conics stay as they are. The model is as for kk_unpinch_faces, with
 * each edge in two loops, and `grain` as for kk_shells_new. A face may be left with no loops. */
void kk_zip_slivers(kk_pool *pool, kk_brep *brep, double grain);

#endif
