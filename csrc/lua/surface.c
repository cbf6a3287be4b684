#include "lua/surface.h"

#include "lua/value.h"

const char *const kkl_axis_names[] = {"x", "y", "z", NULL};
static const char *const shapes[] = {"plane", "cylinder", "cone", "sphere", "torus", NULL};

static kk_vec3 point_field(lua_State *L, int index, const char *name) {
    kkl_field(L, index, name);
    kk_vec3 point = kkl_vec3(L, -1, "a surface's '%s'", name);
    lua_pop(L, 1);
    return point;
}

static int word_field(lua_State *L, int index, const char *name, const char *const *words) {
    kkl_field(L, index, name);
    int word = kkl_word(L, -1, words, "a surface's '%s'", name);
    lua_pop(L, 1);
    return word;
}

static double size_field(lua_State *L, int index, const char *name, bool is_signed) {
    double size = kkl_real_field(L, index, name, 0);
    if (size == 0 || (size < 0 && !is_signed))
        kk_misuse(kkl_context(L), "a surface's '%s' must be %s", name,
                  is_signed ? "a number other than zero" : "above zero");
    return size;
}

kk_patch kkl_patch(lua_State *L, int index) {
    index = lua_absindex(L, index);
    kk_surface surface = {.kind = word_field(L, index, "shape", shapes), .axis = 2};
    surface.origin = point_field(L, index, "origin");
    if (surface.kind == KK_PLANE) {
        surface = kk_plane(surface.origin, point_field(L, index, "normal"));
        if (!(kk_length3(surface.normal) > 0.5))
            kk_misuse(kkl_context(L), "a plane's 'normal' must have a direction");
    } else if (surface.kind == KK_CONE) {
        surface.slope = size_field(L, index, "slope", true);
    } else {
        surface.radius = size_field(L, index, "radius", false);
    }
    if (surface.kind == KK_TORUS) surface.ring = size_field(L, index, "ring", false);
    if (surface.kind != KK_PLANE && surface.kind != KK_SPHERE)
        surface.axis = word_field(L, index, "axis", kkl_axis_names);
    kk_vec3 low = point_field(L, index, "low");
    return (kk_patch){surface, {low, point_field(L, index, "high")}};
}

kk_patches kkl_patches(lua_State *L, int index, kk_pool *pool) {
    kk_patches patches = {0};
    index = lua_absindex(L, index);
    for (int i = 1, count = kkl_list(L, index, "the surfaces"); i <= count; i++) {
        lua_rawgeti(L, index, i);
        KK_PUSH(pool, patches, kkl_patch(L, -1));
        lua_pop(L, 1);
    }
    return patches;
}

void kkl_push_patch(lua_State *L, const kk_patch *patch) {
    const kk_surface *surface = &patch->surface;
    lua_createtable(L, 0, 7);
    kkl_set_string(L, "shape", shapes[surface->kind]);
    kkl_set_vec3(L, "origin", surface->origin);
    kkl_set_vec3(L, "low", patch->box.low);
    kkl_set_vec3(L, "high", patch->box.high);
    if (surface->kind == KK_PLANE) {
        kkl_set_vec3(L, "normal", surface->normal);
    } else if (surface->kind == KK_CONE) {
        kkl_set_real(L, "slope", surface->slope);
    } else {
        kkl_set_real(L, "radius", surface->radius);
    }
    if (surface->kind == KK_TORUS) kkl_set_real(L, "ring", surface->ring);
    if (surface->kind != KK_PLANE && surface->kind != KK_SPHERE)
        kkl_set_string(L, "axis", kkl_axis_names[surface->axis]);
}
