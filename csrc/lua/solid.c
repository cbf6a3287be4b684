/* core.solid: solids from blocks, and their projections. */
#include "lua/solid.h"
#include "base/number.h"
#include "lua/drawing.h"
#include "lua/module.h"
#include "lua/surface.h"
#include "lua/value.h"
#include "solid/blocks.h"
#include "solid/locator.h"
#include "solid/project.h"

#include <stdio.h>

const kkl_type kkl_solid_type = {"kiku.Solid"};

const kk_brep *kkl_solid_brep(lua_State *L, int index) {
    const kk_solid *solid = kkl_object(L, index, &kkl_solid_type, "the solid");
    return &solid->brep;
}

/* Ends of a profile's strokes that are closer than this share of its size are joined. */
static const double JOINT_SLACK = 1e-4;

static kk_strokes read_profile(lua_State *L, kk_pool *pool, int block, kk_rect *rect) {
    kk_strokes strokes = {0};
    char what[64];
    for (int i = 1, count = kkl_list(L, -1, "the 'profile' of block %d", block); i <= count; i++) {
        snprintf(what, sizeof what, "stroke %d of block %d", i, block);
        lua_rawgeti(L, -1, i);
        kk_stroke stroke = kkl_smooth_stroke(L, -1, pool, what);
        KK_PUSH(pool, strokes, stroke);
        *rect = kk_rect_join(*rect, kk_rect_of(&stroke));
        lua_pop(L, 1);
    }
    return strokes;
}

/* The table on top of the stack is a frame with a `profile`, and for an extrusion a `length`. */
static void read_sweep(lua_State *L, kk_pool *pool, int number, kk_block *block) {
    kk_surface frame = kk_surface_framed(kkl_frame(L, -1));
    double length = kkl_real_field(L, -1, "length", 0);
    kk_rect rect = kk_rect_none();
    kkl_field(L, -1, "profile");
    kk_strokes strokes = read_profile(L, pool, number, &rect);
    lua_pop(L, 1);
    double slack = JOINT_SLACK * kk_rect_diagonal(rect);
    kk_circuits loops = kk_circuits_of(pool, &strokes, slack);
    if (loops.flaw)
        kk_misuse(pool->ctx, "the 'profile' of block %d %s near (%s, %s)", number, loops.flaw,
                  kk_real(loops.flaw_at.x).text, kk_real(loops.flaw_at.y).text);
    if (loops.circuits.count == 0)
        kk_misuse(pool->ctx, "the 'profile' of block %d is empty", number);
    if (frame.kind == KK_REVOLUTION && rect.low.x < -slack)
        kk_misuse(pool->ctx, "the 'profile' of block %d must not cross its axis, x = 0", number);
    kk_block_sweep(pool, block, frame, loops, kk_v2(kk_min(length, 0), kk_max(length, 0)));
}

/* A list of walls, with the field `hollow`, and either a `sweep` or the corners of a box. */
static kk_block read_block(lua_State *L, kk_pool *pool, int number) {
    kk_block block = {0};
    for (int i = 1, count = kkl_list(L, -1, "block %d", number); i <= count; i++) {
        lua_rawgeti(L, -1, i);
        KK_PUSH(pool, block.walls, kkl_surface(L, -1, pool));
        lua_pop(L, 1);
    }
    if (kkl_field(L, -1, "sweep")) {
        read_sweep(L, pool, number, &block);
    } else {
        block.box = kkl_box(L, -2);
    }
    kkl_field(L, -2, "hollow");
    block.effect = lua_toboolean(L, -1) ? KK_CUTS : KK_ADDS;
    lua_pop(L, 2);
    return block;
}

/* Arguments: the blocks, the tolerance, and the errors of their lengths and of their directions. */
static int of_blocks(lua_State *L, kk_context *ctx) {
    int count = kkl_list(L, 1, "the blocks");
    kk_block *blocks = KK_NEW(ctx->scratch, kk_block, count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        blocks[i] = read_block(L, ctx->scratch, i + 1);
        lua_pop(L, 1);
    }
    kk_pool *pool = kk_scratch(ctx);
    const double clear = 16; /* tolerances, at which a feature is surely kept */
    double rough = kk_rounding_tolerance(blocks, count, kkl_real(L, 3, "the error"),
                                         kkl_real(L, 4, "the error"));
    if (!lua_isnoneornil(L, 5)) rough = kk_min(rough, kkl_real(L, 5, "the finest feature") / clear);
    double tolerance = kk_max(kkl_real(L, 2, "the tolerance"), rough);
    kk_solid *solid = kk_solid_of_blocks(pool, blocks, count, tolerance);
    if (!solid)
        kk_fail(ctx, "degenerate",
                "the faces do not close: some surfaces miss each other by about the tolerance; if "
                "they are meant to touch, raise the option 'tolerance'");
    if (solid->brep.faces.count == 0) kk_fail(ctx, "empty", "the solid is empty");
    kkl_push_object(L, &kkl_solid_type, pool, solid);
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

/* Arguments: two solids, what to add to a point of the first to find it in the second, two corners
 * of a box, and a number of points. Returns how many lie in both solids, and how many in only one.
 * The points are a Kronecker sequence, which fills a box more evenly than random ones. */
static int overlap(lua_State *L, kk_context *ctx) {
    /* The reciprocal powers of the positive root of x^4 = x + 1. */
    static const double steps[] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    kk_locator *first = kk_locator_new(ctx->scratch, kkl_solid_brep(L, 1));
    kk_locator *second = kk_locator_new(ctx->scratch, kkl_solid_brep(L, 2));
    kk_vec3 shift = kkl_vec3(L, 3, "the shift");
    kk_vec3 low = kkl_vec3(L, 4, "the low corner"), high = kkl_vec3(L, 5, "the high corner");
    int count = kkl_int(L, 6, 1, 1000000000, "the number of points"), in_so_many[3] = {0};
    for (int i = 1; i <= count; i++) {
        kk_vec3 point = low;
        for (int axis = 0; axis < 3; axis++)
            point.at[axis] += fmod(i * steps[axis], 1) * (high.at[axis] - low.at[axis]);
        in_so_many[kk_locator_holds(first, point) +
                   kk_locator_holds(second, kk_add3(point, shift))]++;
        kk_work(ctx, 200);
    }
    lua_pushinteger(L, in_so_many[2]);
    lua_pushinteger(L, in_so_many[1]);
    return 2;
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
    kk_patch patch = kkl_patch(L, 2, ctx->scratch);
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
    static const kkl_function functions[] = {{"of_blocks", of_blocks},
                                             {"lines", lines},
                                             {"eyes", eyes},
                                             {"face_on", face_on},
                                             {"check_surfaces", check_surfaces},
                                             {"holds", holds},
                                             {"overlap", overlap},
                                             {NULL, NULL}};
    kkl_register(L, functions);
}
