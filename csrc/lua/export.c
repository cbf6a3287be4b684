/* core.export: measures, meshes, files and pictures of a solid, which is each call's first
 * argument. */

#include "dxf/units.h"
#include "export/measure.h"
#include "export/mesh_files.h"
#include "export/picture.h"
#include "export/shading.h"
#include "export/step.h"
#include "export/whole.h"
#include "lua/export_system.h"
#include "lua/module.h"
#include "lua/solid.h"
#include "lua/surface.h"
#include "lua/value.h"

static int measure(lua_State *L, kk_context *ctx) {
    kk_measure total = kk_brep_measure(ctx, kkl_solid_brep(L, 1));
    lua_pushnumber(L, total.volume);
    lua_pushnumber(L, total.area);
    return 2;
}

/* Returns the lowest corner and the highest. */
static int extent(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_brep *brep = kkl_solid_brep(L, 1);
    kk_box box = brep->faces.count > 0 ? brep->box : (kk_box){0};
    kkl_push_vec3(L, box.low);
    kkl_push_vec3(L, box.high);
    return 2;
}

static int list_faces(lua_State *L, kk_context *ctx) {
    const kk_brep *brep = kkl_solid_brep(L, 1);
    kk_wholes wholes = kk_whole_faces(ctx->scratch, brep);
    lua_createtable(L, wholes.count, 0);
    for (int i = 0; i < wholes.count; i++) {
        kkl_push_patch(L, &wholes.at[i].patch);
        kkl_set_bool(L, "hollow", wholes.at[i].hollow);
        kkl_set_real(L, "area", wholes.at[i].area);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static kk_mesh read_mesh(lua_State *L, kk_context *ctx) {
    const kk_brep *brep = kkl_solid_brep(L, 1);
    return kk_mesh_new(ctx->scratch, brep, kkl_real(L, 2, "the chord"));
}

static void set_points(lua_State *L, const kk_mesh *mesh) {
    lua_createtable(L, mesh->points.count, 0);
    for (int i = 0; i < mesh->points.count; i++) {
        kkl_push_vec3(L, mesh->points.at[i]);
        lua_rawseti(L, -2, i + 1);
        kk_work(kkl_context(L), 100);
    }
    lua_setfield(L, -2, "points");
}

static int make_mesh(lua_State *L, kk_context *ctx) {
    kk_mesh mesh = read_mesh(L, ctx);
    lua_newtable(L);
    set_points(L, &mesh);
    lua_createtable(L, mesh.triangles.count, 0);
    for (int i = 0; i < mesh.triangles.count; i++) {
        kkl_push_numbers(L, mesh.triangles.at[i].corners, 3);
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 100);
    }
    lua_setfield(L, -2, "triangles");
    return 1;
}

static int push_text(lua_State *L, kk_text text) {
    lua_pushlstring(L, text.at, text.length);
    return 1;
}

static int make_stl(lua_State *L, kk_context *ctx) {
    kk_mesh mesh = read_mesh(L, ctx);
    return push_text(L, kk_mesh_stl(ctx->scratch, &mesh));
}

static int make_obj(lua_State *L, kk_context *ctx) {
    kk_mesh mesh = read_mesh(L, ctx);
    return push_text(L, kk_mesh_obj(ctx->scratch, &mesh));
}

/* Takes the unit's code in DXF. */
static double unit_length(lua_State *L, int index) {
    return kk_unit_with_code(kkl_int(L, index, 1, KK_UNIT_COUNT, "the unit"))->millimetres;
}

static int make_step(lua_State *L, kk_context *ctx) {
    const kk_brep *brep = kkl_solid_brep(L, 1);
    kk_step_options options = {.name = kkl_string(L, 2, NULL, "the name")};
    options.millimetres = unit_length(L, 3);
    return push_text(L, kk_brep_step(ctx->scratch, brep, &options));
}

/* Each path as x1, y1, x2, y2, ... */
static void push_paths(lua_State *L, const kk_paths *paths) {
    lua_createtable(L, paths->count, 0);
    for (int i = 0; i < paths->count; i++) {
        const kk_path *path = &paths->at[i];
        lua_createtable(L, 2 * path->count, 0);
        for (int k = 0; k < 2 * path->count; k++) {
            lua_pushnumber(L, k % 2 ? path->at[k / 2].y : path->at[k / 2].x);
            lua_rawseti(L, -2, k + 1);
        }
        lua_rawseti(L, -2, i + 1);
    }
}

static int make_picture(lua_State *L, kk_context *ctx) {
    const kk_brep *brep = kkl_solid_brep(L, 1);
    kk_vec3 eye = kkl_vec3(L, 2, "the option 'from'");
    if (!(kk_length3(kk_unit3(eye)) > 0.5))
        kk_misuse(ctx, "the option 'from' must have a direction");
    kk_picture picture =
        kk_picture_new(ctx->scratch, brep, eye, kkl_int(L, 3, 1, 8000, "the size"));
    lua_newtable(L);
    kkl_set_int(L, "width", picture.width);
    kkl_set_int(L, "height", picture.height);
    push_paths(L, &picture.lines);
    lua_setfield(L, -2, "lines");
    lua_createtable(L, KK_TONES, 0);
    for (int tone = 1; tone <= KK_TONES; tone++) {
        push_paths(L, &picture.areas[tone]);
        lua_rawseti(L, -2, tone);
    }
    lua_setfield(L, -2, "tones");
    return 1;
}

/* A corner is {nx, ny, nz, point}. Triangles and creases are flat lists. */
static int make_shading(lua_State *L, kk_context *ctx) {
    kk_shading shading = kk_shading_new(ctx->scratch, kkl_solid_brep(L, 1));
    lua_newtable(L);
    set_points(L, &shading.mesh);
    lua_createtable(L, shading.corners.count, 0);
    for (int i = 0; i < shading.corners.count; i++) {
        kkl_push_vec3(L, shading.corners.at[i].normal);
        lua_pushinteger(L, shading.corners.at[i].point + 1);
        lua_rawseti(L, -2, 4);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "corners");
    kkl_push_numbers(L, shading.triangles.at, shading.triangles.count);
    lua_setfield(L, -2, "triangles");
    kkl_push_numbers(L, shading.creases.at, shading.creases.count);
    lua_setfield(L, -2, "creases");
    return 1;
}

void kkl_open_export(lua_State *L) {
    static const kkl_function functions[] = {
        {"measure", measure}, {"extent", extent},        {"faces", list_faces},
        {"mesh", make_mesh},  {"stl", make_stl},         {"obj", make_obj},
        {"step", make_step},  {"picture", make_picture}, {"shading", make_shading},
        {NULL, NULL},
    };
    kkl_register(L, functions);
    kkl_open_export_system(L);
}
