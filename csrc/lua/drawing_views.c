/* core.drawing: the views of a drawing. */
#include "lua/drawing.h"
#include "lua/value.h"
#include "views/face_levels.h"

const kkl_type kkl_views_type = {"kiku.Views"};
const char *const kkl_view_names[] = {"side", "front", "top", NULL};

const kk_view *kkl_view(lua_State *L, int index, const kk_views *views) {
    if (lua_type(L, index) == LUA_TNUMBER)
        return &views->drawn.at[kkl_int(L, index, 1, views->drawn.count, "the view") - 1];
    return &views->view[kkl_word(L, index, kkl_view_names, "the view")];
}

void kkl_push_strokes(lua_State *L, const kk_views *views, const kk_view *view,
                      const kk_strokes *strokes) {
    kk_context *ctx = kkl_context(L);
    lua_createtable(L, strokes->count, 0);
    for (int i = 0; i < strokes->count; i++) {
        kk_stroke stroke =
            views ? kk_view_to_sheet(ctx->scratch, views, view, &strokes->at[i]) : strokes->at[i];
        kkl_push_stroke(L, &stroke);
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 800 + 40 * (int64_t)stroke.point_count);
    }
}

static void push_cut(lua_State *L, const kk_cut *cut) {
    static const char *const kinds[] = {"full", "half", "local", "offset", "aligned", "removed"};
    int ribs = 0;
    for (int i = 0; i < cut->regions.count; i++) ribs += cut->shows[i] == KK_RIB;
    lua_newtable(L);
    kkl_set_string(L, "kind", kinds[cut->kind]);
    kkl_set_int(L, "coordinate", cut->coordinate + 1);
    kkl_set_int(L, "ribs", ribs);
    lua_newtable(L);
    for (int i = 0; i < cut->bands.count; i++) {
        const kk_band *band = &cut->bands.at[i];
        if (!band->is_cut) continue;
        lua_newtable(L);
        kkl_set_real(L, "from", i > 0 ? band[-1].end : -INFINITY);
        kkl_set_real(L, "to", band->end);
        kkl_set_real(L, "depth", band->depth);
        kkl_set_real(L, "turn", band->turn);
        kkl_set_real(L, "pivot", band->pivot);
        kkl_append(L);
    }
    lua_setfield(L, -2, "planes");
}

static void push_view(lua_State *L, const kk_view *view) {
    lua_newtable(L);
    kkl_set_string(L, "seen_from",
                   (char[]){view->eye < 0 ? '-' : '+', (char)('x' + view->axis), 0});
    kkl_set_bool(L, "hidden", view->draws_hidden);
    kkl_set_bool(L, "has_hidden_line", kk_view_has_hidden_line(view));
    kkl_set_bool(L, "hatched", view->hatching.count > 0);
    kkl_set_int(L, "stroke_count", view->strokes.count + view->centre_lines.count);
    kkl_set_int(L, "figure", view->figure + 1);
    if (!view->cut) return;
    push_cut(L, view->cut);
    lua_setfield(L, -2, "section");
}

static int describe_views(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    lua_newtable(L);
    kkl_set_string(L, "angle", views->first_angle ? "first" : "third");
    kkl_set_vec3(L, "size", kk_sub3(views->high, views->low));
    kkl_set_real(L, "tolerance", views->tolerance);
    kkl_set_int(L, "mended", views->mended);
    kkl_set_int(L, "threads", views->threads);
    kkl_set_int(L, "cuts", views->cut_count);
    lua_newtable(L);
    for (int i = 0; i < views->drawn.count; i++) {
        push_view(L, &views->drawn.at[i]);
        kkl_append(L);
    }
    lua_setfield(L, -2, "list");
    lua_newtable(L);
    for (int i = 0; i < views->auxiliaries.count; i++) {
        const kk_auxiliary *view = &views->auxiliaries.at[i];
        lua_newtable(L);
        kkl_set_int(L, "figure", view->figure + 1);
        kkl_set_vec3(L, "seen_from", view->sight);
        kkl_append(L);
    }
    lua_setfield(L, -2, "auxiliary");
    return 1;
}

/* Arguments: the views, a view, which of its lists, and whether to give sheet coordinates. */
static int view_strokes(lua_State *L, kk_context *ctx) {
    static const char *const names[] = {"edges", "centre", "thin", "hatch", "thread", NULL};
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    const kk_view *view = kkl_view(L, 2, views);
    const kk_strokes *lists[] = {&view->strokes, &view->centre_lines, &view->optional,
                                 &view->hatching, &view->threads};
    (void)ctx;
    kkl_push_strokes(L, lua_toboolean(L, 4) ? views : NULL, view,
                     lists[kkl_word(L, 3, names, "the list")]);
    return 1;
}

/* Arguments: the views, a view, and a point of the sheet. Returns it in the view's coordinates. */
static int from_sheet(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    kk_vec2 point = kkl_vec2(L, 3, "the point");
    kk_stroke dot = kk_stroke_line(point, point, KK_VISIBLE);
    kkl_push_vec2(L, kk_view_from_sheet(ctx->scratch, views, kkl_view(L, 2, views), &dot).from);
    return 1;
}

static kk_strokes visible_lines(kk_pool *pool, const kk_view *view) {
    kk_strokes lines = {0};
    for (int i = 0; i < view->strokes.count; i++)
        if (view->strokes.at[i].linetype == KK_VISIBLE) KK_PUSH(pool, lines, view->strokes.at[i]);
    return lines;
}

/* Arguments: the views, the number of one, and a list of its points. Returns the level of the face
 * at each, or false. */
static int face_levels(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    const kk_view *view = kkl_view(L, 2, views);
    int count = kkl_list(L, 3, "the points");
    kk_strokes lines = visible_lines(ctx->scratch, view);
    kk_regions regions = kk_regions_of(ctx->scratch, &lines, views->tolerance);
    const double *levels = kk_face_levels(ctx->scratch, views, view, &lines, &regions);
    lua_newtable(L);
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(L, 3, i);
        double level = levels[kk_region_at(&regions, kkl_vec2(L, -1, "point %d", i))];
        lua_pop(L, 1);
        isnan(level) ? lua_pushboolean(L, false) : lua_pushnumber(L, level);
        kkl_append(L);
    }
    return 1;
}

/* Arguments: the views and a view. Returns a point in each region that is an island, with its `low`
 * and `high`: one whose only neighbour is the region round it. The list also has the `count` of all
 * inner regions. */
static int islands(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    const kk_view *view = kkl_view(L, 2, views);
    kk_strokes lines = visible_lines(ctx->scratch, view);
    kk_regions regions = kk_regions_of(ctx->scratch, &lines, views->tolerance);
    const bool *is_island = kk_regions_islands(ctx->scratch, &regions, &lines);
    lua_newtable(L);
    kkl_set_int(L, "count", regions.count - 1);
    for (int i = 0; i < regions.count; i++) {
        if (!is_island[i] || regions.at[i].samples.count == 0) continue;
        kkl_push_vec2(L, regions.at[i].middle);
        kkl_set_vec2(L, "low", regions.at[i].box.low);
        kkl_set_vec2(L, "high", regions.at[i].box.high);
        kkl_append(L);
    }
    return 1;
}

void kkl_open_views(lua_State *L) {
    static const kkl_function functions[] = {
        {"describe_views", describe_views}, {"view_strokes", view_strokes},
        {"from_sheet", from_sheet},         {"islands", islands},
        {"face_levels", face_levels},       {NULL, NULL},
    };
    kkl_register(L, functions);
}
