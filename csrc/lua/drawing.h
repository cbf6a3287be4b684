/* Strokes and views as Lua values, for the engines that build on them.
 *
 * A stroke is a table with `shape` and `linetype`, and by shape:
 *   line: from, to                       circle: centre, radius
 *   arc: centre, radius, start, sweep    ellipse: centre, major, ratio, start, sweep
 *   curve: points
 * Pushed strokes of every shape but the circle also have `from` and `to`. */
#ifndef KIKU_LUA_DRAWING_H
#define KIKU_LUA_DRAWING_H

#include "lua/call.h"
#include "sheet/drawing.h"
#include "stroke/views.h"

extern const kkl_type kkl_views_type; /* its object is a kk_views */
extern const char *const kkl_view_names[];

void kkl_push_stroke(lua_State *L, const kk_stroke *stroke);
/* A curve's points go in the pool. `what` names the stroke in messages, as in "stroke 3". */
kk_stroke kkl_stroke(lua_State *L, int index, kk_pool *pool, const char *what);

/* A drawn view by its number, or all the lines along an axis by the name "front", "top" or "side".
 */
const kk_view *kkl_view(lua_State *L, int index, const kk_views *views);
/* A list of strokes; on the sheet, unless `views` is NULL. */
void kkl_push_strokes(lua_State *L, const kk_views *views, const kk_view *view,
                      const kk_strokes *strokes);

/* A table of `notes`, `leaders` and `dimensions`. */
void kkl_push_annotation(lua_State *L, const kk_marks *marks, const kk_dimensions *dimensions);

/* Pops a value, and appends it to the list below it. */
static inline void kkl_append(lua_State *L) { lua_rawseti(L, -2, (int)lua_rawlen(L, -2) + 1); }

/* These set more functions in the table on top of the stack. */
void kkl_open_annotation(lua_State *L);
void kkl_open_survey(lua_State *L);
void kkl_open_views(lua_State *L);
extern const kkl_type kkl_drawing_type; /* its object is a kk_drawing */

#endif
