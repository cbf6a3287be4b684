/* Finds the places where a template may fit. Each step of a seed takes one of the template's
 * strokes to be some drawn stroke, which gives equations for the unknowns. */
#ifndef KIKU_PRIMITIVES_SEARCH_H
#define KIKU_PRIMITIVES_SEARCH_H

#include "primitives/candidate.h"

/* Calls `found` for each placement with w along the axis; one may come several times. */
/* It stops early once kk_work_done has passed `last_work`. */
void kk_search_template(const kk_template *template, const kk_views *views, const kk_ink inks[3],
                        int axis, double last_work, void (*found)(const kk_placement *, void *),
                        void *data);

#endif
