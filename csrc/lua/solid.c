/* core.solid: solids from blocks, and their projections. */
#include "lua/solid.h"
#include "lua/drawing.h"
#include "lua/module.h"
#include "lua/surface.h"
#include "lua/value.h"
#include "solid/blocks.h"
#include "solid/locator.h"
#include "solid/project.h"

const kkl_type kkl_solid_type = {"kiku.Solid"};

const kk_brep *kkl_solid_brep(lua_State *L, int index) {
    const kk_solid *solid = kkl_object(L, index, &kkl_solid_type, "the solid");
    return &solid->brep;
}

/* Each block is a list of patches, with the field `hollow`. */
static int of_blocks(lua_State *L, kk_context *ctx) {
    int count = kkl_list(L, 1, "the blocks");
    kk_block *blocks = KK_NEW(ctx->scratch, kk_block, count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        blocks[i].walls = kkl_patches(L, -1, ctx->scratch);
        if (blocks[i].walls.count == 0) kk_misuse(ctx, "block %d has no walls", i + 1);
        kkl_field(L, -1, "hollow");
        blocks[i].hollow = lua_toboolean(L, -1);
        lua_pop(L, 2);
    }
    kk_pool *pool = kk_scratch(ctx);
    kkl_push_object(L, &kkl_solid_type, pool, kk_solid_of_blocks(pool, blocks, count));
    return 1;
}

/* Arguments: the solid, a view's name, and either views whose sheet to draw on, or the sheet
 * position of the view's origin. Then, for a section, where it is cut. */
static int lines(lua_State *L, kk_context *ctx) {
    const kk_solid *solid = kkl_object(L, 1, &kkl_solid_type, "self");
    int view = kkl_word(L, 2, kkl_view_names, "the view"), eye = solid->eyes[view];
    kk_affine map = {{0, 0}, {view == KK_SIDE ? eye : 1, 0}, {0, view == KK_TOP ? eye : 1}};
    if (kkl_is_object(L, 3, &kkl_views_type)) {
        const kk_views *views = kkl_object(L, 3, &kkl_views_type, "the views");
        map = views->view[view].to_sheet;
    } else {
        map.origin = kkl_vec2(L, 3, "the origin");
    }
    kk_sight sight = {.axis = view, .eye = eye, .is_cut = !lua_isnoneornil(L, 4)};
    if (sight.is_cut) sight.depth = kkl_real(L, 4, "the depth of the cut");
    kk_projection seen = kk_solid_project(ctx->scratch, solid, sight);
    kk_strokes strokes = kk_projection_lines(ctx->scratch, &seen);
    lua_createtable(L, strokes.count, 0);
    for (int i = 0; i < strokes.count; i++) {
        kk_stroke stroke = kk_stroke_map(ctx->scratch, &strokes.at[i], map);
        kkl_push_stroke(L, &stroke);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int holds(lua_State *L, kk_context *ctx) {
    kk_locator *locator = kk_locator_new(ctx->scratch, kkl_solid_brep(L, 1));
    lua_pushboolean(L, kk_locator_holds(locator, kkl_vec3(L, 2, "the point")));
    return 1;
}

static int eyes(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_solid *solid = kkl_object(L, 1, &kkl_solid_type, "self");
    lua_newtable(L);
    for (int view = 0; view < 3; view++) kkl_set_int(L, kkl_view_names[view], solid->eyes[view]);
    return 1;
}

/* Nothing if no face lies on the patch; otherwise whether that face is hollow. */
static int face_on(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_patch patch = kkl_patch(L, 2);
    const kk_face *face = kk_solid_face_on(kkl_object(L, 1, &kkl_solid_type, "the solid"), &patch);
    if (face) lua_pushboolean(L, face->reversed);
    return face != NULL;
}

/* Raises unless the argument is a list of patches, which it returns. */
static int check_surfaces(lua_State *L, kk_context *ctx) {
    kkl_patches(L, 1, ctx->scratch);
    lua_settop(L, 1);
    return 1;
}

void kkl_open_solid(lua_State *L) {
    static const kkl_function functions[] = {
        {"of_blocks", of_blocks},           {"lines", lines}, {"eyes", eyes}, {"face_on", face_on},
        {"check_surfaces", check_surfaces}, {"holds", holds}, {NULL, NULL}};
    kkl_register(L, functions);
}
