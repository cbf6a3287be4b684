/* Points at which two surfaces face each other squarely. */
#ifndef KIKU_SOLID_TOUCH_H
#define KIKU_SOLID_TOUCH_H

#include "solid/surface.h"

/* Moves a point over the first surface, by `reach` at most, to where the distance from the second
 * is stationary. False if it finds no such place. */
bool kk_find_touch(const kk_surface on[2], double reach, kk_vec3 *point);

#endif
