/* core.solid: solids from blocks, and their projections. */
#include "lua/solid.h"
#include "lua/module.h"
#include "lua/surface.h"
#include "lua/value.h"
#include "solid/blocks.h"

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

void kkl_open_solid(lua_State *L) {
    static const kkl_function functions[] = {{"of_blocks", of_blocks}, {NULL, NULL}};
    kkl_register(L, functions);
}
