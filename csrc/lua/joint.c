/* core.assembly: joints, twists and placements. */
#include "lua/joint.h"

#include "lua/value.h"

/* The sine of the angle below which two axes span no plane that can be trusted. */
#define LEAST_CROSSING 1e-6

const kkl_type kkl_joint_type = {"joint"};

/* Products of a few lengths must stay within the range of floats. */
static void check_range(kk_context *ctx, const double *values, int count, const char *what) {
    for (int i = 0; i < count; i++) {
        if (!(fabs(values[i]) <= 1e50)) kk_misuse(ctx, "%s must be within 1e50 of zero", what);
    }
}

static kk_twist read_twist(lua_State *L, int index, const char *what) {
    kk_twist twist;
    kkl_reals(L, index, twist.at, 6, "%s", what);
    check_range(kkl_context(L), twist.at, 6, what);
    return twist;
}

static kk_body_placement read_placement(lua_State *L, int index) {
    kk_context *ctx = kkl_context(L);
    if (kkl_list(L, index, "the pose") != 4) kk_misuse(ctx, "the pose must have four rows");
    kk_body_placement placement;
    double row[4];
    for (int i = 0; i < 4; i++) {
        lua_rawgeti(L, index, i + 1);
        kkl_reals(L, -1, row, 4, "row %d of the pose", i + 1);
        check_range(ctx, row, 4, "the entries of the pose");
        lua_pop(L, 1);
        if (i == 3) break;
        placement.rows[i] = kk_v3(row[0], row[1], row[2]);
        placement.shift.at[i] = row[3];
    }
    if (row[0] != 0 || row[1] != 0 || row[2] != 0 || row[3] != 1 ||
        !kk_placement_is_rigid(&placement))
        kk_misuse(ctx, "the pose must be a rotation and a shift, above the row {0, 0, 0, 1}");
    return placement;
}

static void push_twists(lua_State *L, const kk_twist *twists, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        kkl_push_reals(L, twists[i].at, 6);
        lua_rawseti(L, -2, i + 1);
    }
}

void kkl_push_joint(lua_State *L, const kk_joint *joint) {
    const kk_joint_traits *traits = &kk_joint_kinds[joint->kind];
    lua_createtable(L, 0, 8);
    kkl_set_string(L, "kind", traits->name);
    kkl_set_int(L, "dof", joint->dof);
    kkl_set_bool(L, "instantaneous", joint->validity != KK_HOLDS_ALWAYS);
    if (traits->has_axis) kkl_set_vec3(L, "axis", joint->axis);
    if (joint->kind == KK_JOINT_UNIVERSAL) kkl_set_vec3(L, "cross_axis", joint->cross_axis);
    if (traits->has_point) kkl_set_vec3(L, "point", joint->point);
    if (traits->has_pitch) kkl_set_real(L, "pitch", joint->pitch);

    kk_screw screws[6];
    kk_twist twists[6];
    kk_joint_freedoms(joint, screws);
    for (int i = 0; i < joint->dof; i++) twists[i] = kk_screw_twist(screws[i]);
    push_twists(L, twists, joint->dof);
    lua_setfield(L, -2, "twists");

    kk_pool *pool = kk_scratch(kkl_context(L));
    kkl_push_object(L, &kkl_joint_type, pool, KK_COPY(pool, kk_joint, joint, 1));
    lua_setfield(L, -2, "_handle");
}

void kkl_push_wrenches(lua_State *L, const kk_joint *joint) {
    kk_twist wrenches[6] = {{.at = {0}}};
    kk_joint_wrenches(joint, wrenches);
    push_twists(L, wrenches, 6 - joint->dof);
}

double kkl_joint_tolerance(lua_State *L, int index) {
    double tolerance = kkl_real_field(L, index, "tolerance", 1e-9);
    if (tolerance < 1e-13 || tolerance > 0.1)
        kk_misuse(kkl_context(L), "the option 'tolerance' must be from 1e-13 to 0.1");
    return tolerance;
}

static int return_joint(lua_State *L, kk_joint joint) {
    kkl_push_joint(L, &joint);
    return 1;
}

static kk_vec3 read_axis(lua_State *L, kk_context *ctx, const char *name, const char *kind) {
    kk_vec3 axis = kkl_vec3(L, -1, "the %s of a %s joint", name, kind);
    double largest = kk_max(fabs(axis.x), kk_max(fabs(axis.y), fabs(axis.z)));
    if (largest == 0) kk_misuse(ctx, "the %s of a %s joint must not be zero", name, kind);
    return kk_unit3(kk_v3(axis.x / largest, axis.y / largest, axis.z / largest));
}

static int new_joint(lua_State *L, kk_context *ctx) {
    const char *names[KK_JOINT_GENERAL + 1] = {0};
    for (int i = 0; i < KK_JOINT_GENERAL; i++) names[i] = kk_joint_kinds[i].name;
    kk_joint_kind kind = kkl_word(L, 1, names, "the kind of joint");
    const kk_joint_traits *traits = &kk_joint_kinds[kind];
    kk_vec3 axis = kk_v3(0, 0, 0), point = axis;
    double pitch = 0;
    lua_settop(L, 2);
    if (kkl_field(L, 2, "axis") || traits->has_axis) axis = read_axis(L, ctx, "axis", traits->name);
    if (kkl_field(L, 2, "point")) point = kkl_vec3(L, -1, "the point of a %s joint", traits->name);
    if (kkl_field(L, 2, "pitch") || traits->has_pitch)
        pitch = kkl_real(L, -1, "the pitch of a %s joint", traits->name);
    check_range(ctx, point.at, 3, "the point of a joint");
    check_range(ctx, &pitch, 1, "the pitch of a joint");
    if (kkl_field(L, 2, "cross_axis") && kind != KK_JOINT_UNIVERSAL)
        kk_misuse(ctx, "only a universal joint has a cross_axis");
    if (kind != KK_JOINT_UNIVERSAL) return return_joint(L, kk_joint_new(kind, axis, point, pitch));
    kk_vec3 cross_axis = read_axis(L, ctx, "cross_axis", traits->name);
    if (kk_length3(kk_cross3(axis, cross_axis)) < LEAST_CROSSING)
        kk_misuse(ctx, "the two axes of a universal joint must not be parallel");
    return return_joint(L, kk_joint_universal(axis, cross_axis, point));
}

static int span_twists(lua_State *L, kk_context *ctx) {
    double tolerance = kkl_joint_tolerance(L, 2);
    kk_joint span = kk_joint_plain(KK_JOINT_FIXED);
    for (int i = 1, count = kkl_list(L, 1, "the twists"); i <= count; i++) {
        lua_rawgeti(L, 1, i);
        kk_twist twist = read_twist(L, -1, "each twist");
        lua_pop(L, 1);
        /* A turn about an axis so far away is a slide. */
        if (kk_length3(twist.turn) < 1e-50 * kk_length3(twist.slide)) twist.turn = kk_v3(0, 0, 0);
        kk_joint next = kk_joint_of_twist(twist);
        span = kk_joint_series(&span, &next, tolerance);
        kk_work(ctx, 1000);
    }
    return return_joint(L, span);
}

static const kk_joint *joint_at(lua_State *L, int index) {
    return kkl_object(L, index, &kkl_joint_type, "the joint");
}

static int series(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_joint *a = joint_at(L, 1), *b = joint_at(L, 2);
    return return_joint(L, kk_joint_series(a, b, kkl_joint_tolerance(L, 3)));
}

static int parallel(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_joint *a = joint_at(L, 1), *b = joint_at(L, 2);
    return return_joint(L, kk_joint_parallel(a, b, kkl_joint_tolerance(L, 3)));
}

static int contains(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_joint *a = joint_at(L, 1), *b = joint_at(L, 2);
    lua_pushboolean(L, kk_joint_contains(a, b, kkl_joint_tolerance(L, 3)));
    return 1;
}

static int moved(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_body_placement placement = read_placement(L, 2);
    return return_joint(L, kk_joint_moved(joint_at(L, 1), &placement));
}

static int freedoms(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_joint *joint = joint_at(L, 1);
    kk_screw screws[6];
    kk_joint_freedoms(joint, screws);
    lua_newtable(L);
    for (int i = 0; i < joint->dof; i++) {
        const char *turn = screws[i].pitch != 0 ? "screw" : "rotation";
        lua_newtable(L);
        kkl_set_string(L, "kind", screws[i].turns ? turn : "translation");
        kkl_set_vec3(L, "axis", screws[i].axis);
        if (screws[i].turns) kkl_set_vec3(L, "point", screws[i].point);
        if (screws[i].turns) kkl_set_real(L, "pitch", screws[i].pitch);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int wrenches(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kkl_push_wrenches(L, joint_at(L, 1));
    return 1;
}

static int exponential(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_body_placement placement = kk_twist_exp(read_twist(L, 1, "the twist"));
    lua_createtable(L, 4, 0);
    for (int i = 0; i < 4; i++) {
        kk_vec3 row = i < 3 ? placement.rows[i] : kk_v3(0, 0, 0);
        kkl_push_reals(L, (double[]){row.x, row.y, row.z, i < 3 ? placement.shift.at[i] : 1}, 4);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int logarithm(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_body_placement placement = read_placement(L, 1);
    kk_twist twist = kk_placement_log(&placement);
    kkl_push_reals(L, twist.at, 6);
    return 1;
}

static int adjoint(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_body_placement placement = read_placement(L, 1);
    kk_twist twist = kk_placement_adjoint(&placement, read_twist(L, 2, "the twist"));
    kkl_push_reals(L, twist.at, 6);
    return 1;
}

static int bracket(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_twist first = read_twist(L, 1, "the first twist");
    kk_twist twist = kk_twist_bracket(first, read_twist(L, 2, "the second twist"));
    kkl_push_reals(L, twist.at, 6);
    return 1;
}

void kkl_open_joints(lua_State *L) {
    static const kkl_function functions[] = {
        {"joint", new_joint},   {"span", span_twists},  {"series", series},
        {"parallel", parallel}, {"contains", contains}, {"moved", moved},
        {"freedoms", freedoms}, {"wrenches", wrenches}, {"exp", exponential},
        {"log", logarithm},     {"adjoint", adjoint},   {"bracket", bracket},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
