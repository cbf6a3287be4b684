/* core.linkage: families, and the scoring of their members. */
#include "linkage/family.h"
#include "lua/linkage.h"

#include <string.h>

static const kkl_type FAMILY = {"family"};

typedef struct {
    kk_family *family;
    int traced, poses, varied;
    const int *vary; /* the points that a design gives */
    double closing;  /* an input to go on to after the last pose, or 0 */
    double *inputs;  /* for each pose, in the engine's units */
} trial;

/* (model, drivers, traced points, varied points, the inputs of each pose in one list) */
static int new_family(lua_State *L, kk_context *ctx) {
    kk_pool *pool = kk_scratch(ctx);
    const kk_linkage *linkage = kkl_linkage(L, pool);
    int drivers = linkage->driver_count, count = kkl_list(L, 5, "the inputs");
    trial *t = KK_NEW(pool, trial, 1);
    const int *traced = kkl_point_numbers(L, 3, pool, linkage, &t->traced);
    if (drivers == 0 || t->traced == 0)
        kk_misuse(ctx, "a family needs a driver and a point to trace");
    t->vary = kkl_point_numbers(L, 4, pool, linkage, &t->varied);
    t->poses = count / drivers;
    t->inputs = KK_NEW(pool, double, count);
    kkl_reals(L, 5, t->inputs, count, "the inputs");
    for (int i = 0; i < count; i++) t->inputs[i] /= kk_driver_unit(linkage, i % drivers);
    t->closing = drivers == 1 ? kkl_real_field(L, 5, "closing", 0) : 0;
    t->family = kk_family_new(pool, linkage, traced, t->traced);
    kkl_push_object(L, &FAMILY, pool, t);
    return 1;
}

/* The arguments of `scores`. */
enum { SELF = 1, DESIGNS, OBJECTIVE, LEAST_ANGLE, LEVEL, CURVES, COLUMNS, SCORES };

static void read_designs(lua_State *L, const trial *t, int first, int members, double *numbers) {
    for (int lane = 0; lane < members; lane++) {
        lua_rawgeti(L, DESIGNS, first + lane + 1);
        kkl_reals(L, -1, numbers, 2 * t->varied, "design %d", first + lane + 1);
        lua_pop(L, 1);
        for (int i = 0; i < t->varied; i++) {
            kk_vec2 point =
                kk_linkage_from_user(t->family->linkage, kk_v2(numbers[2 * i], numbers[2 * i + 1]));
            t->family->design[t->vary[i]][0][lane] = point.x;
            t->family->design[t->vary[i]][1][lane] = point.y;
        }
    }
}

/* Without a path, records a row for each pose of each column. */
static void run_members(const trial *t, const kk_vec2 *path, kk_lane_row *record) {
    kk_family *family = t->family;
    for (int pose = 0; pose < t->poses; pose++) {
        kk_family_move(family, t->inputs + (size_t)pose * (size_t)family->linkage->driver_count);
        if (path) kk_family_add_miss(family, path[pose]);
        for (int column = 0; !path && column < 2 * t->traced; column++)
            memcpy(record[column * t->poses + pose], family->position[column / 2][column % 2],
                   sizeof *record);
    }
    if (t->closing != 0) kk_family_move(family, &t->closing);
}

/* Fills the lists that the objective sees, and calls it. Infinite if a position is not finite. */
static double call_objective(lua_State *L, const trial *t, kk_lane_row *record, int lane,
                             int number) {
    const kk_linkage *linkage = t->family->linkage;
    double sum = 0;
    for (int column = 0; column < 2 * t->traced; column++) {
        double origin = column % 2 ? linkage->origin.y : linkage->origin.x;
        lua_rawgeti(L, COLUMNS, column + 1);
        for (int pose = 0; pose < t->poses; pose++) {
            double value = origin + linkage->unit * record[column * t->poses + pose][lane];
            sum += value;
            lua_pushnumber(L, value);
            lua_rawseti(L, -2, pose + 1);
        }
        lua_pop(L, 1);
    }
    if (!isfinite(sum)) return INFINITY;
    lua_pushvalue(L, OBJECTIVE);
    lua_pushvalue(L, CURVES);
    lua_pushinteger(L, number);
    lua_pushnumber(L, asin(sqrt(kk_min(t->family->least[lane], 1))));
    lua_call(L, 3, 1);
    bool is_worst = lua_type(L, -1) == LUA_TNUMBER && lua_tonumber(L, -1) == INFINITY;
    double score =
        is_worst ? INFINITY : kkl_real(L, -1, "the objective's result for design %d", number);
    lua_pop(L, 1);
    return score;
}

static const kk_vec2 *read_path(lua_State *L, kk_context *ctx, const trial *t) {
    if (lua_isfunction(L, OBJECTIVE)) return NULL;
    lua_pushvalue(L, OBJECTIVE);
    kk_vec2 *path = kkl_points(L, ctx->scratch, t->poses);
    lua_pop(L, 1);
    for (int i = 0; i < t->poses; i++) path[i] = kk_linkage_from_user(t->family->linkage, path[i]);
    return path;
}

/* COLUMNS lists the tables of x and of y that CURVES holds. */
static int scores(lua_State *L, kk_context *ctx) {
    lua_settop(L, COLUMNS);
    const trial *t = kkl_object_to_change(L, SELF, &FAMILY, "the family");
    int count = kkl_list(L, DESIGNS, "the designs");
    double sine = sin(kkl_real(L, LEAST_ANGLE, "the option 'transmission'"));
    double unit = t->family->linkage->unit, *numbers = KK_NEW(ctx->scratch, double, 2 * t->varied);
    t->family->level = kkl_int(L, LEVEL, 0, KK_VECTORS_AVX512, "the vector level");
    const kk_vec2 *path = read_path(L, ctx, t);
    kk_check_limit(ctx, KK_LIMIT_MATRIX_ENTRIES, path ? 0 : 2.0 * t->traced * t->poses * KK_LANES,
                   "coordinates");
    kk_lane_row *record = kk_rows_new(ctx->scratch, path ? 0 : 2 * t->traced * t->poses);
    lua_createtable(L, count, 0);
    for (int first = 0; first < count; first += KK_LANES) {
        kk_progress(ctx, "scoring", (double)first / count);
        int members = count - first < KK_LANES ? count - first : KK_LANES;
        read_designs(L, t, first, members, numbers);
        kk_family_assemble(t->family, members);
        run_members(t, path, record);
        for (int lane = 0; lane < members; lane++) {
            double score = INFINITY;
            if (t->family->least[lane] > sine * sine)
                score = path ? t->family->misses[lane] * unit * unit
                             : call_objective(L, t, record, lane, first + lane + 1);
            lua_pushnumber(L, isnan(score) ? INFINITY : score);
            lua_rawseti(L, SCORES, first + lane + 1);
        }
    }
    return 1;
}

void kkl_open_family(lua_State *L) {
    static const kkl_function functions[] = {
        {"family", new_family}, {"scores", scores}, {NULL, NULL}};
    kkl_register(L, functions);
}
