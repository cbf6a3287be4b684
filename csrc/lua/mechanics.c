/* core.mechanics: stability, trusses and finite motions. Each function takes a framework of joints,
 * and then lists that Lua has checked, in which joints and members go by their numbers. */
#include "lua/module.h"
#include "lua/rigidity_parts.h"
#include "mechanics/flex.h"
#include "mechanics/stability.h"
#include "mechanics/truss.h"

static kk_framework *joints(lua_State *L) {
    kk_framework *framework = kkl_framework(L);
    if (framework->graph->parallel) kk_misuse(kkl_context(L), "the framework must be of joints");
    return framework;
}

static int member_count(const kk_framework *framework) {
    return framework->graph->edges.count + framework->tie_count;
}

static int coordinate_count(const kk_framework *framework) {
    return framework->graph->vertices.count * framework->points.dim;
}

static double *read_reals(lua_State *L, int index, int count, const char *what) {
    double *values = KK_NEW(kkl_context(L)->scratch, double, count);
    kkl_reals(L, index, values, count, "%s", what);
    return values;
}

static void set_reals(lua_State *L, const char *name, const double *values, int count) {
    if (!values) return;
    kkl_push_reals(L, values, count);
    lua_setfield(L, -2, name);
}

static void set_vectors(lua_State *L, const char *name, const double *values) {
    if (!values) return;
    const kk_framework *framework = joints(L);
    kkl_push_vertex_reals(L, &framework->graph->vertices, values, framework->points.dim);
    lua_setfield(L, -2, name);
}

/* Takes the stress, exact or not. */
static int stress_matrix(lua_State *L, kk_context *ctx) {
    const kk_framework *framework = joints(L);
    int count = kkl_whole_list(L, 2, "the stress", "numbers");
    if (count != member_count(framework))
        kk_misuse(ctx, "the stress must have a number for each of %d bars and ties, not %d",
                  member_count(framework), count);
    kk_points stress = kk_points_new(ctx->scratch, 1, count, true);
    for (int e = 0; e < count; e++) {
        lua_rawgeti(L, 2, e + 1);
        if (!kkl_rational(L, -1, stress.at + e, "item %d of the stress", e + 1))
            stress.exact = false;
        lua_pop(L, 1);
    }
    kk_points matrix = kk_stress_matrix(ctx->scratch, framework, stress);
    lua_createtable(L, matrix.count, 0);
    for (int v = 0; v < matrix.count; v++) {
        kkl_push_coordinates(L, kk_point(matrix, v), matrix.dim, matrix.exact);
        lua_rawseti(L, -2, v + 1);
    }
    return 1;
}

/* Takes the grade that is asked about, and the sign of each member or nil. */
static int stability(lua_State *L, kk_context *ctx) {
    static const char *const grades[] = {"first-order rigid",  "prestress stable",
                                         "second-order rigid", "second-order flexible",
                                         "undecided",          NULL};
    kk_framework *framework = joints(L);
    int count = member_count(framework);
    kk_grade asked = kkl_word(L, 2, grades, "the grade");
    kk_member *members = KK_NEW(ctx->scratch, kk_member, count);
    const double *signs = lua_isnoneornil(L, 3) ? NULL : read_reals(L, 3, count, "the signs");
    for (int e = 0; signs && e < count; e++) members[e] = (signs[e] > 0) - (signs[e] < 0);
    kk_stability found = kk_stability_of(ctx->scratch, framework, members, asked);
    lua_createtable(L, 0, 6);
    kkl_set_string(L, "grade", grades[found.grade]);
    kkl_set_int(L, "motions", found.motions);
    kkl_set_int(L, "stresses", found.stresses);
    kkl_push_numbers(L, found.slack.at, found.slack.count);
    lua_setfield(L, -2, "slack");
    set_reals(L, "stress", found.stress, count);
    set_vectors(L, "motion", found.motion);
    return 1;
}

static kk_int_list read_joints(lua_State *L, int index, const kk_framework *framework) {
    kk_int_list list = kk_int_list_new(kkl_context(L)->scratch, kkl_list(L, index, "the joints"));
    for (; list.count < list.capacity; lua_pop(L, 1)) {
        lua_rawgeti(L, index, list.count + 1);
        list.at[list.count++] = kkl_int(L, -1, 1, framework->graph->vertices.count, "a joint") - 1;
    }
    return list;
}

/* Takes the supported joints, their directions, the loads and the stiffnesses. */
static int truss(lua_State *L, kk_context *ctx) {
    const kk_framework *framework = joints(L);
    kk_loading loading = {.supported = read_joints(L, 2, framework)};
    loading.directions.count = loading.supported.count * framework->points.dim;
    loading.directions.at = read_reals(L, 3, loading.directions.count, "the directions");
    loading.loads = read_reals(L, 4, coordinate_count(framework), "the loads");
    loading.stiffness = read_reals(L, 5, member_count(framework), "the stiffnesses");
    kk_truss found = kk_truss_of(ctx->scratch, framework, &loading);
    lua_createtable(L, 0, 5);
    kkl_set_int(L, "mechanisms", found.mechanisms);
    kkl_set_int(L, "redundancy", found.redundancy);
    set_vectors(L, "motion", found.motion);
    set_reals(L, "forces", found.forces, member_count(framework));
    set_vectors(L, "reactions", found.reactions);
    set_vectors(L, "displacements", found.displacements);
    return 1;
}

/* Takes the held joints, the motion or nil, and the options. Each pose is one list of numbers. */
static int flex(lua_State *L, kk_context *ctx) {
    static const char *const ends[] = {"closed", "length", "singular"};
    kk_framework *framework = joints(L);
    kk_int_list listed = read_joints(L, 2, framework);
    bool *held = KK_NEW(ctx->scratch, bool, framework->graph->vertices.count);
    for (int i = 0; i < listed.count; i++) held[listed.at[i]] = true;
    kk_flex_request request = {
        held, lua_isnil(L, 3) ? NULL : read_reals(L, 3, coordinate_count(framework), "the motion"),
        kkl_real_field(L, 4, "step", 0), kkl_real_field(L, 4, "length", 0)};
    kk_flex found = kk_flex_of(ctx->scratch, framework, &request);
    lua_createtable(L, found.poses.rows, 2);
    for (int i = 0; i < found.poses.rows; i++) {
        kkl_push_reals(L, kk_row(found.poses, i), found.poses.columns);
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 10 * (int64_t)found.poses.columns);
    }
    set_reals(L, "travel", found.travel, found.poses.rows);
    kkl_set_string(L, "ending", ends[found.end]);
    return 1;
}

void kkl_open_mechanics(lua_State *L) {
    static const kkl_function functions[] = {
        {"stress_matrix", stress_matrix},
        {"stability", stability},
        {"truss", truss},
        {"flex", flex},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
