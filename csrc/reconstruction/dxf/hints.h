/* A layer that is drawn unbroken may say by its name that its lines are hidden or are centre
 * lines. But "Centre plate" and "Achse" name parts too, so the name is held against the strokes. */
#ifndef KIKU_DXF_HINTS_H
#define KIKU_DXF_HINTS_H

#include "sheet/drawing.h"

/* Gives the entries that are `open` to a hint the line type of their layer's name, unless the
 * layer looks like the outline of a part. */
void kk_dxf_follow_hints(kk_drawing *drawing, const bool *open);

#endif
