/* Strokes to and from Lua tables. */
#include "lua/drawing.h"
#include "lua/value.h"
#include "sheet/drawing.h"

enum { CIRCLE = KK_CURVE + 1 };

static const char *const shapes[] = {"line", "arc", "ellipse", "curve", "circle", NULL};
static const char *const linetypes[] = {"visible", "hidden", "centre", NULL};

void kkl_push_stroke(lua_State *L, const kk_stroke *stroke) {
    bool is_circle = stroke->shape == KK_ARC && kk_stroke_is_whole(stroke);
    lua_createtable(L, 0, kk_stroke_is_round(stroke) ? 9 : 5);
    kkl_set_string(L, "shape", shapes[is_circle ? CIRCLE : (int)stroke->shape]);
    kkl_set_string(L, "linetype", linetypes[stroke->linetype]);
    if (kk_stroke_is_round(stroke)) kkl_set_vec2(L, "centre", stroke->centre);
    if (stroke->shape == KK_ARC) kkl_set_real(L, "radius", stroke->radius);
    if (is_circle) return;
    kkl_set_vec2(L, "from", stroke->from);
    kkl_set_vec2(L, "to", stroke->to);
    if (kk_stroke_is_round(stroke)) {
        kkl_set_real(L, "start", stroke->start);
        kkl_set_real(L, "sweep", stroke->sweep);
    }
    if (stroke->shape == KK_ELLIPSE) {
        kkl_set_vec2(L, "major", stroke->major);
        kkl_set_real(L, "ratio", kk_length2(stroke->minor) / stroke->radius);
    }
    if (stroke->shape != KK_CURVE) return;
    lua_createtable(L, stroke->point_count, 0);
    for (int i = 0; i < stroke->point_count; i++) {
        kkl_push_vec2(L, stroke->points[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "points");
}

typedef struct {
    lua_State *L;
    int index;
    const char *what;
} source;

static kk_vec2 point_field(source from, const char *name) {
    kkl_field(from.L, from.index, name);
    kk_vec2 point = kkl_vec2(from.L, -1, "'%s' of %s", name, from.what);
    lua_pop(from.L, 1);
    return point;
}

/* A fallback of NAN makes the field required. */
static double real_field(source from, const char *name, double fallback) {
    bool given = kkl_field(from.L, from.index, name);
    if (given || isnan(fallback)) fallback = kkl_real(from.L, -1, "'%s' of %s", name, from.what);
    lua_pop(from.L, 1);
    return fallback;
}

static int word_field(source from, const char *name, const char *const *words, bool optional) {
    bool given = kkl_field(from.L, from.index, name);
    int word = given || !optional ? kkl_word(from.L, -1, words, "'%s' of %s", name, from.what) : 0;
    lua_pop(from.L, 1);
    return word;
}

static kk_stroke read_curve(source from, kk_pool *pool) {
    lua_State *L = from.L;
    kkl_field(L, from.index, "points");
    int count = kkl_list(L, -1, "'points' of %s", from.what);
    if (count < 2) kk_misuse(pool->ctx, "'points' of %s must hold at least 2 points", from.what);
    kk_check_limit(pool->ctx, KK_LIMIT_VERTICES, count, "points on a curve");
    kk_vec2 *points = KK_NEW(pool, kk_vec2, count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, -1, i + 1);
        points[i] = kkl_vec2(L, -1, "point %d of %s", i + 1, from.what);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    kk_stroke curve = kk_stroke_curve(pool, points, count, KK_VISIBLE);
    kk_free(pool, points);
    return curve;
}

static kk_stroke read_round(source from, int shape) {
    kk_vec2 centre = point_field(from, "centre");
    const char *size_name = shape == KK_ELLIPSE ? "ratio" : "radius";
    double size = real_field(from, size_name, NAN);
    if (size <= 0)
        kk_misuse(kkl_context(from.L), "'%s' of %s must be above zero", size_name, from.what);
    if (shape == CIRCLE) return kk_stroke_arc(centre, size, 0, 2 * KK_PI, KK_VISIBLE);
    double start = real_field(from, "start", shape == KK_ARC ? NAN : 0);
    double sweep = real_field(from, "sweep", shape == KK_ARC ? NAN : 2 * KK_PI);
    if (shape == KK_ARC) return kk_stroke_arc(centre, size, start, sweep, KK_VISIBLE);
    kk_vec2 major = point_field(from, "major");
    return kk_stroke_ellipse(centre, major, kk_scale2(kk_perp2(major), size), start, sweep,
                             KK_VISIBLE);
}

kk_stroke kkl_stroke(lua_State *L, int index, kk_pool *pool, const char *what) {
    source from = {L, lua_absindex(L, index), what};
    kkl_list(L, from.index, "%s", what);
    int shape = word_field(from, "shape", shapes, false);
    kk_stroke stroke;
    if (shape == KK_LINE) {
        kk_vec2 start = point_field(from, "from");
        stroke = kk_stroke_line(start, point_field(from, "to"), KK_VISIBLE);
    } else {
        stroke = shape == KK_CURVE ? read_curve(from, pool) : read_round(from, shape);
    }
    stroke.linetype = word_field(from, "linetype", linetypes, true);
    if (!kk_stroke_in_range(&stroke)) kk_misuse(pool->ctx, "%s lies beyond 1e30", what);
    return stroke;
}
