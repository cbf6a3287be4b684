/* Places the blocks of a DXF document on a sheet. */
#ifndef KIKU_DXF_PLACE_H
#define KIKU_DXF_PLACE_H

#include "dxf/document.h"

/* Fills an empty drawing, at a scale, from the first sheet that shows a stroke, going on from block
 * `first`. Obeys the block, strokes and vertices limits before it adds anything. Adds its remarks
 * to the document's, in a copy. */
void kk_dxf_place(const kk_dxf_document *document, int first, double scale, kk_dxf_file *file);

#endif
