/* core.linkage: models, drives and their plans. */
#include "lua/linkage.h"

#include "linkage/snap.h"
#include "lua/module.h"
#include "lua/triangle.h"

static const kkl_type DRIVE = {"drive"};

/* A field of the table on top that holds a number from 1 to `count`, as an index. */
static int index_field(lua_State *L, const char *name, int count) {
    kkl_field(L, -1, name);
    int index = kkl_int(L, -1, 1, count, "the field '%s'", name) - 1;
    lua_pop(L, 1);
    return index;
}

static bool has_field(lua_State *L, const char *name) {
    bool present = kkl_field(L, -1, name);
    lua_pop(L, 1);
    return present;
}

/* Pushes a list of the model, and returns its length. */
static int push_list(lua_State *L, const char *name, kk_limit limit) {
    kkl_field(L, 1, name);
    int count = kkl_list(L, -1, "the %s", name);
    kk_check_limit(kkl_context(L), limit, count, name);
    return count;
}

/* Pushes an item of the list on top, which must be a table; returns its length. */
static int push_item(lua_State *L, int i) {
    lua_rawgeti(L, -1, i + 1);
    return kkl_list(L, -1, "item %d", i + 1);
}

kk_vec2 *kkl_points(lua_State *L, kk_pool *pool, int count) {
    kk_vec2 *points = KK_NEW(pool, kk_vec2, count);
    kkl_list(L, -1, "the points");
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, -1, i + 1);
        points[i] = kkl_vec2(L, -1, "point %d", i + 1);
        lua_pop(L, 1);
    }
    return points;
}

void kkl_push_points(lua_State *L, const kk_vec2 *points, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        kkl_push_vec2(L, points[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

static void read_points(lua_State *L, kk_pool *pool, kk_linkage *linkage) {
    linkage->point_count = push_list(L, "points", KK_LIMIT_VERTICES);
    linkage->points = kkl_points(L, pool, linkage->point_count);
    lua_pop(L, 1);
}

static void read_links(lua_State *L, kk_pool *pool, kk_linkage *linkage) {
    linkage->link_count = push_list(L, "links", KK_LIMIT_EDGES);
    if (linkage->link_count == 0) kk_misuse(pool->ctx, "a linkage needs a ground");
    linkage->links = KK_NEW(pool, kk_linkage_link, linkage->link_count);
    for (int i = 0; i < linkage->link_count; i++) {
        kk_linkage_link *link = &linkage->links[i];
        link->count = push_item(L, i);
        if (link->count == 0) kk_misuse(pool->ctx, "link %d has no points", i);
        link->points = KK_NEW(pool, int, link->count);
        for (int k = 0; k < link->count; k++) {
            lua_rawgeti(L, -1, k + 1);
            link->points[k] = kkl_int(L, -1, 1, linkage->point_count, "a point of link %d", i) - 1;
            lua_pop(L, 1);
        }
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static void read_sliders(lua_State *L, kk_pool *pool, kk_linkage *linkage) {
    linkage->slider_count = push_list(L, "sliders", KK_LIMIT_EDGES);
    linkage->sliders = KK_NEW(pool, kk_slider, linkage->slider_count);
    for (int i = 0; i < linkage->slider_count; i++) {
        kk_slider *slider = &linkage->sliders[i];
        push_item(L, i);
        slider->point = index_field(L, "point", linkage->point_count);
        slider->from = index_field(L, "from", linkage->point_count);
        slider->to = index_field(L, "to", linkage->point_count);
        slider->guide = index_field(L, "guide", linkage->link_count);
        slider->link = has_field(L, "link") ? index_field(L, "link", linkage->link_count) : -1;
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static void read_gears(lua_State *L, kk_pool *pool, kk_linkage *linkage) {
    static const char *const ROLES[] = {"first", "second", "carrier"};
    linkage->gear_count = push_list(L, "gears", KK_LIMIT_EDGES);
    linkage->gears = KK_NEW(pool, kk_gear, linkage->gear_count);
    for (int i = 0; i < linkage->gear_count; i++) {
        kk_gear *gear = &linkage->gears[i];
        push_item(L, i);
        for (int k = 0; k < 3; k++) gear->links[k] = index_field(L, ROLES[k], linkage->link_count);
        gear->centres[0] = index_field(L, "from", linkage->point_count);
        gear->centres[1] = index_field(L, "to", linkage->point_count);
        gear->ratio = kkl_real_field(L, -1, "ratio", 1);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static kk_driver read_driver(lua_State *L, const kk_linkage *linkage) {
    kk_driver driver = {.kind = KK_DRIVER_TRAVEL, .base_from = -1};
    if (has_field(L, "slider")) {
        driver.slider = index_field(L, "slider", linkage->slider_count);
        return driver;
    }
    driver.kind = has_field(L, "link") ? KK_DRIVER_ANGLE : KK_DRIVER_DISTANCE;
    driver.from = index_field(L, "from", linkage->point_count);
    driver.to = index_field(L, "to", linkage->point_count);
    if (driver.kind == KK_DRIVER_ANGLE) driver.link = index_field(L, "link", linkage->link_count);
    if (has_field(L, "base_link")) {
        driver.base_link = index_field(L, "base_link", linkage->link_count);
        driver.base_from = index_field(L, "base_from", linkage->point_count);
        driver.base_to = index_field(L, "base_to", linkage->point_count);
    }
    return driver;
}

kk_linkage *kkl_linkage(lua_State *L, kk_pool *pool) {
    kk_linkage *linkage = KK_NEW(pool, kk_linkage, 1);
    kkl_list(L, 1, "the model");
    read_points(L, pool, linkage);
    read_links(L, pool, linkage);
    read_sliders(L, pool, linkage);
    read_gears(L, pool, linkage);
    linkage->driver_count = lua_isnoneornil(L, 2) ? 0 : kkl_list(L, 2, "the drivers");
    linkage->drivers = KK_NEW(pool, kk_driver, linkage->driver_count);
    for (int i = 0; i < linkage->driver_count; i++) {
        lua_rawgeti(L, 2, i + 1);
        kkl_list(L, -1, "driver %d", i + 1);
        linkage->drivers[i] = read_driver(L, linkage);
        lua_pop(L, 1);
    }
    kk_linkage_prepare(pool->ctx, linkage);
    return linkage;
}

kk_drive *kkl_drive(lua_State *L, int index) { return kkl_object(L, index, &DRIVE, "the drive"); }

static int check_model(lua_State *L, kk_context *ctx) {
    kkl_linkage(L, ctx->scratch);
    lua_pushboolean(L, true);
    return 1;
}

/* (model, nil, tolerance): the points, with near relations made exact. */
static int snap(lua_State *L, kk_context *ctx) {
    double tolerance = kkl_real(L, 3, "the option 'tolerance'");
    const kk_linkage *linkage = kkl_linkage(L, ctx->scratch);
    kk_vec2 *pose = kk_linkage_snap(ctx->scratch, linkage, tolerance);
    for (int i = 0; i < linkage->point_count; i++) pose[i] = kk_linkage_to_user(linkage, pose[i]);
    kkl_push_points(L, pose, linkage->point_count);
    return 1;
}

static int find_mobility(lua_State *L, kk_context *ctx) {
    const kk_linkage *linkage = kkl_linkage(L, ctx->scratch);
    lua_pushinteger(L, kk_linkage_freedom_of(ctx->scratch, linkage).mobility);
    lua_pushinteger(L, kk_linkage_count(linkage));
    return 2;
}

static void set_flags(lua_State *L, const char *name, const bool *flags, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushboolean(L, flags[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, name);
}

static int new_drive(lua_State *L, kk_context *ctx) {
    kk_pool *pool = kk_scratch(ctx);
    const kk_linkage *linkage = kkl_linkage(L, pool);
    if (linkage->driver_count == 0) kk_misuse(ctx, "a drive needs at least one driver");
    kk_linkage_freedom freedom = {0};
    kk_drive *drive = kk_drive_new(pool, linkage, &freedom);
    if (drive) {
        kkl_push_object(L, &DRIVE, pool, drive);
        return 1;
    }
    lua_newtable(L);
    kkl_set_int(L, "mobility", freedom.mobility);
    set_flags(L, "moves", freedom.moves, linkage->point_count);
    set_flags(L, "loose", freedom.loose, linkage->point_count);
    set_flags(L, "bound", freedom.bound, linkage->driver_count);
    return kkl_failure(L, "mobility", "the drivers do not match the mobility");
}

static int start_inputs(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_drive *drive = kkl_drive(L, 1);
    lua_newtable(L);
    for (int i = 0; i < drive->linkage->driver_count; i++) {
        lua_pushnumber(L, drive->start[i] * kk_driver_unit(drive->linkage, i));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* Appends to the list on top. */
static void add_dead_point(lua_State *L, const kk_drive *drive, kk_dead_point at,
                           const char *kind) {
    lua_newtable(L);
    kkl_set_real(L, "input", at.t * kk_driver_unit(drive->linkage, 0));
    kkl_set_int(L, "step", at.step + 1);
    kkl_set_string(L, "kind", kind);
    lua_rawseti(L, -2, (int)lua_rawlen(L, -2) + 1);
}

/* The dead points of a single input, in no order, and its period or 0. */
static int survey(lua_State *L, kk_context *ctx) {
    const kk_drive *drive = kkl_drive(L, 1);
    const kk_route *route = drive->route;
    if (!route)
        kk_misuse(ctx, "the drive must have one input, not %d", drive->linkage->driver_count);
    lua_newtable(L);
    for (int i = 0; i < route->changes.count; i++) {
        kk_dead_point change = route->changes.at[i];
        if (route->period == 0 || change.t < route->knots.at[0].t + route->period)
            add_dead_point(L, drive, change, "change");
    }
    if (route->ends[0].locked) add_dead_point(L, drive, route->ends[0].at, "minimum");
    if (route->ends[1].locked) add_dead_point(L, drive, route->ends[1].at, "maximum");
    lua_pushnumber(L, route->period);
    return 2;
}

static void push_leg(lua_State *L, const kk_dyad_leg *leg, const kk_linkage *linkage) {
    static const char *const KINDS[] = {"rigid", "distance", "offset", "travel"};
    lua_newtable(L);
    kkl_set_string(L, "kind", KINDS[leg->kind]);
    kkl_set_int(L, "from", leg->from + 1);
    kkl_set_int(L, "to", leg->to + 1);
    if (leg->via >= 0) kkl_set_int(L, "via", leg->via + 1);
    kkl_set_int(L, "side", leg->side + 1);
    kkl_set_vec2(L, "vector", kk_scale2(kk_leg_vector(leg, linkage->points), linkage->unit));
}

/* Each step is the list of its legs, with the other facts as fields. */
static int plan_steps(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_drive *drive = kkl_drive(L, 1);
    const kk_linkage_plan *plan = drive->plan;
    lua_newtable(L);
    for (int i = 0; i < plan->steps.count; i++) {
        const kk_plan_step *step = &plan->steps.at[i];
        lua_newtable(L);
        for (int k = 0; k < step->legs.count; k++) {
            push_leg(L, &step->legs.at[k], drive->linkage);
            lua_rawseti(L, -2, k + 1);
        }
        kkl_set_int(L, "pattern", step->pattern);
        kkl_set_bool(L, "grounded", step->grounded);
        if (step->joint >= 0) kkl_set_int(L, "joint", step->joint + 1);
        set_flags(L, "constant", step->constant, 3);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void kkl_open_linkage(lua_State *L) {
    static const kkl_function functions[] = {
        {"check", check_model}, {"mobility", find_mobility},
        {"drive", new_drive},   {"start", start_inputs},
        {"survey", survey},     {"steps", plan_steps},
        {"snap", snap},         {NULL, NULL},
    };
    kkl_register(L, functions);
    kkl_open_linkage_motion(L);
    kkl_open_balance(L);
    kkl_open_family(L);
    kkl_open_synthesis(L);
    kkl_open_triangle(L);
}
