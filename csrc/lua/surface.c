#include "lua/surface.h"

#include "lua/drawing.h"
#include "lua/value.h"

const char *const kkl_axis_names[] = {"x", "y", "z", NULL};
static const char *const shapes[] = {"plane", "cylinder",  "cone",       "sphere",
                                     "torus", "extrusion", "revolution", NULL};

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

static kk_vec3 direction_field(lua_State *L, int index, const char *name) {
    kk_vec3 direction = point_field(L, index, name);
    if (!(kk_length3(kk_unit3(direction)) > 0.5))
        kk_misuse(kkl_context(L), "a surface's '%s' must have a direction", name);
    return direction;
}

static int field_type(lua_State *L, int index, const char *name) {
    kkl_field(L, index, name);
    int type = lua_type(L, -1);
    lua_pop(L, 1);
    return type;
}

/* An extrusion along "y" has its profile in x and z, as the front view has. So its frame looks
 * along -y. */
static bool is_front_view(const kk_surface *surface) {
    return surface->kind == KK_EXTRUSION && surface->axis.y == -1 && surface->across.x == 1;
}

kk_surface kkl_frame(lua_State *L, int index) {
    index = lua_absindex(L, index);
    kk_surface frame = {.kind = word_field(L, index, "shape", shapes), .axis = kk_axis_vector(2)};
    frame.origin = point_field(L, index, "origin");
    if (frame.kind == KK_PLANE) return kk_plane(frame.origin, direction_field(L, index, "normal"));
    if (frame.kind == KK_SPHERE) return frame;
    if (frame.kind >= KK_EXTRUSION && field_type(L, index, "across") != LUA_TNIL)
        frame.across = direction_field(L, index, "across");
    if (field_type(L, index, "axis") == LUA_TTABLE) {
        frame.axis = kk_unit3(direction_field(L, index, "axis"));
    } else {
        frame.axis = kk_axis_vector(word_field(L, index, "axis", kkl_axis_names));
        if (frame.kind == KK_EXTRUSION && frame.axis.y == 1) frame.axis.y = -1;
        if (frame.axis.y == -1 && kk_length3(frame.across) == 0) frame.across.x = 1;
    }
    if (fabs(kk_dot3(frame.axis, kk_unit3(frame.across))) > 1 - 1e-12)
        kk_misuse(kkl_context(L), "a surface's 'across' must not run along its 'axis'");
    return frame;
}

kk_stroke kkl_smooth_stroke(lua_State *L, int index, kk_pool *pool, const char *what) {
    kk_stroke stroke = kkl_stroke(L, index, pool, what);
    if (stroke.shape != KK_CURVE) return stroke;
    double least = 1e-9 * kk_rect_diagonal(kk_rect_of(&stroke));
    if (kk_distance2(stroke.from, stroke.to) <= least) stroke.to = stroke.from;
    int kept = 1;
    for (int i = 1; i < stroke.point_count; i++)
        if (kk_distance2(stroke.points[i], stroke.points[kept - 1]) > least)
            stroke.points[kept++] = stroke.points[i];
    stroke.point_count = kept;
    stroke.points[kept - 1] = stroke.to;
    if (kept == 3 && kk_distance2(stroke.from, stroke.to) == 0)
        kk_misuse(pool->ctx, "%s must pass through 3 different points to be closed", what);
    return kept > 2 ? stroke : kk_stroke_line(stroke.from, stroke.to, stroke.linetype);
}

kk_surface kkl_surface(lua_State *L, int index, kk_pool *pool) {
    index = lua_absindex(L, index);
    kk_surface surface = kkl_frame(L, index);
    if (surface.kind == KK_PLANE) return surface;
    if (surface.kind == KK_CONE) {
        surface.slope = size_field(L, index, "slope", true);
    } else if (surface.kind >= KK_EXTRUSION) {
        kkl_field(L, index, "profile");
        kk_stroke stroke = kkl_smooth_stroke(L, -1, pool, "a surface's 'profile'");
        if (stroke.shape == KK_LINE || kk_stroke_length(&stroke) == 0)
            kk_misuse(pool->ctx, "a surface's 'profile' must be curved");
        surface.profile = kk_profile_new(pool, &stroke);
        lua_pop(L, 1);
    } else {
        surface.radius = size_field(L, index, "radius", false);
    }
    if (surface.kind == KK_TORUS) surface.ring = size_field(L, index, "ring", false);
    return kk_surface_framed(surface);
}

kk_box kkl_box(lua_State *L, int index) {
    index = lua_absindex(L, index);
    kk_vec3 low = point_field(L, index, "low");
    return (kk_box){low, point_field(L, index, "high")};
}

kk_patch kkl_patch(lua_State *L, int index, kk_pool *pool) {
    kk_surface surface = kkl_surface(L, index, pool);
    return (kk_patch){surface, kkl_box(L, index)};
}

kk_patches kkl_patches(lua_State *L, int index, kk_pool *pool) {
    kk_patches patches = {0};
    index = lua_absindex(L, index);
    for (int i = 1, count = kkl_list(L, index, "the surfaces"); i <= count; i++) {
        lua_rawgeti(L, index, i);
        KK_PUSH(pool, patches, kkl_patch(L, -1, pool));
        kk_work(pool->ctx, 800);
        lua_pop(L, 1);
    }
    return patches;
}

void kkl_set_axis(lua_State *L, kk_vec3 axis) {
    int along = kk_axis_of(axis);
    if (along >= 0 && axis.at[along] > 0) {
        kkl_set_string(L, "axis", kkl_axis_names[along]);
    } else {
        kkl_set_vec3(L, "axis", axis);
    }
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
    } else if (surface->profile) {
        kkl_set_vec3(L, "across", surface->across);
        kkl_push_stroke(L, &surface->profile->source);
        lua_setfield(L, -2, "profile");
    } else {
        kkl_set_real(L, "radius", surface->radius);
    }
    if (surface->kind == KK_TORUS) kkl_set_real(L, "ring", surface->ring);
    if (surface->kind != KK_PLANE && surface->kind != KK_SPHERE)
        kkl_set_axis(L, is_front_view(surface) ? kk_axis_vector(1) : surface->axis);
}
