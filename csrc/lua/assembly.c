/* core.assembly: whole assemblies. */
#include "assembly/network.h"
#include "lua/joint.h"
#include "lua/module.h"
#include "lua/value.h"

static const kkl_type assembly_type = {"assembly"};

typedef struct {
    kk_assembly assembly;
    kk_labels bodies;
} named_assembly;

static kk_mate read_ends(lua_State *L, kk_pool *pool, kk_labels *bodies, int number) {
    kk_mate mate = {0};
    if (kkl_list(L, -1, "joint %d", number) != 3)
        kk_misuse(pool->ctx, "joint %d must be {body, body, joint}", number);
    for (int side = 0; side < 2; side++) {
        lua_rawgeti(L, -1, side + 1);
        mate.ends[side] =
            kk_labels_intern(pool, bodies, kkl_label(L, -1, "a body of joint %d", number));
        lua_pop(L, 1);
    }
    if (mate.ends[0] == mate.ends[1])
        kk_misuse(pool->ctx, "joint %d joins the body %s to itself", number,
                  kk_label_quote(bodies->at[mate.ends[0]]).text);
    kk_check_limit(pool->ctx, KK_LIMIT_VERTICES, bodies->count, "bodies");
    return mate;
}

static kk_mate read_mate(lua_State *L, kk_pool *pool, kk_labels *bodies, int number) {
    kk_mate mate = read_ends(L, pool, bodies, number);
    lua_rawgeti(L, -1, 3);
    if (!kkl_is_object(L, -1, &kkl_joint_type))
        kk_misuse(pool->ctx, "the third item of joint %d must be a kiku.joint, not a %s", number,
                  luaL_typename(L, -1));
    mate.joint = *(const kk_joint *)kkl_object(L, -1, &kkl_joint_type, "the joint");
    lua_pop(L, 1);
    return mate;
}

static int new_assembly(lua_State *L, kk_context *ctx) {
    int count = kkl_list(L, 1, "the joints");
    kk_check_limit(ctx, KK_LIMIT_EDGES, count, "joints");
    kk_pool *pool = kk_scratch(ctx);
    named_assembly *self = KK_NEW(pool, named_assembly, 1);
    self->assembly.tolerance = kkl_joint_tolerance(L, 2);
    /* Where the bodies may be too many, they are counted before the far larger joints are copied.
     */
    for (int i = 1; i <= count && 2.0 * count > ctx->limits[KK_LIMIT_VERTICES]; i++) {
        lua_rawgeti(L, 1, i);
        read_ends(L, pool, &self->bodies, i);
        lua_pop(L, 1);
        kk_work(ctx, 50);
    }
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(L, 1, i);
        KK_PUSH(pool, self->assembly.mates, read_mate(L, pool, &self->bodies, i));
        lua_pop(L, 1);
        kk_work(ctx, 200);
    }
    self->assembly.body_count = self->bodies.count;
    kkl_push_object(L, &assembly_type, pool, self);
    return 1;
}

static const named_assembly *self_of(lua_State *L) {
    return kkl_object(L, 1, &assembly_type, "the assembly");
}

static int read_body(lua_State *L, int index, const named_assembly *self) {
    kk_label label = kkl_label(L, index, "a body");
    int body = kk_labels_find(&self->bodies, label);
    if (body < 0) kk_misuse(kkl_context(L), "unknown body %s", kk_label_quote(label).text);
    return body;
}

static int counts(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const named_assembly *self = self_of(L);
    lua_pushinteger(L, self->assembly.body_count);
    lua_pushinteger(L, self->assembly.mates.count);
    return 2;
}

static int list_bodies(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const named_assembly *self = self_of(L);
    kkl_push_labels(L, &self->bodies, NULL, self->bodies.count);
    return 1;
}

static int list_joints(lua_State *L, kk_context *ctx) {
    const named_assembly *self = self_of(L);
    lua_newtable(L);
    for (int i = 0; i < self->assembly.mates.count; i++) {
        const kk_mate *mate = &self->assembly.mates.at[i];
        kkl_push_labels(L, &self->bodies, mate->ends, 2);
        kkl_push_joint(L, &mate->joint);
        lua_rawseti(L, -2, 3);
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 1000);
    }
    return 1;
}

static void push_place(lua_State *L, const named_assembly *self, const kk_overconstraint *place) {
    kk_pool *pool = kk_scratch(kkl_context(L));
    kk_int_list bodies = {0};
    kk_map seen = {0};
    for (int i = 0; i < 2 * place->mates.count; i++) {
        int body = self->assembly.mates.at[place->mates.at[i / 2]].ends[i % 2];
        if (kk_map_get(&seen, body) < 0) KK_PUSH(pool, bodies, body);
        kk_map_put(pool, &seen, body, 0);
    }
    lua_newtable(L);
    kkl_set_int(L, "count", place->count);
    kkl_push_numbers(L, place->mates.at, place->mates.count);
    lua_setfield(L, -2, "joints");
    kkl_push_labels(L, &self->bodies, bodies.at, bodies.count);
    lua_setfield(L, -2, "bodies");
    if (place->is_loop) {
        kkl_push_wrenches(L, &place->play);
        lua_setfield(L, -2, "wrenches");
    }
    kk_pool_free(pool);
}

static int mobility(lua_State *L, kk_context *ctx) {
    const named_assembly *self = self_of(L);
    kk_mobility found = kk_assembly_mobility(ctx->scratch, &self->assembly, lua_toboolean(L, 2));
    lua_newtable(L);
    kkl_set_int(L, "mobility", found.mobility);
    kkl_set_int(L, "redundant", found.redundant);
    kkl_set_int(L, "loops", found.loops);
    kkl_set_int(L, "pieces", found.pieces);
    lua_newtable(L);
    for (int i = 0; i < found.places.count; i++) {
        push_place(L, self, &found.places.at[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "places");
    return 1;
}

static int finite_mobility(lua_State *L, kk_context *ctx) {
    lua_pushinteger(L, kk_assembly_finite_mobility(ctx, &self_of(L)->assembly));
    return 1;
}

static int between(lua_State *L, kk_context *ctx) {
    const named_assembly *self = self_of(L);
    int a = read_body(L, 2, self), b = read_body(L, 3, self);
    kk_joint joint = kk_assembly_between(ctx, &self->assembly, a, b);
    kkl_push_joint(L, &joint);
    return 1;
}

static void push_step(lua_State *L, const kk_labels *bodies, const kk_network *network,
                      const kk_reduction_step *step) {
    static const char *const rules[] = {"series", "parallel", "drop",
                                        "merge",  "network",  "implied"};
    lua_createtable(L, 0, 6);
    kkl_set_string(L, "rule", rules[step->rule]);
    kkl_push_labels(L, bodies, step->ends, (step->ends[0] >= 0) + (step->ends[1] >= 0));
    lua_setfield(L, -2, "bodies");
    kkl_push_labels(L, bodies, network->items.at + step->first_body, step->body_count);
    lua_setfield(L, -2, "removed");
    kkl_push_numbers(L, network->items.at + step->first_link, step->link_count);
    lua_setfield(L, -2, "joints");
    if (step->result < 0) return;
    kkl_set_int(L, "number", step->result + 1);
    kkl_push_joint(L, &network->links.at[step->result].mate.joint);
    lua_setfield(L, -2, "joint");
}

/* Returns the model's handle, the steps, and the steps' numbers for the model's joints. */
static int reduce(lua_State *L, kk_context *ctx) {
    const named_assembly *self = self_of(L);
    int count = kkl_list(L, 2, "the bodies to keep");
    if (count == 0) kk_misuse(ctx, "the bodies to keep must be a list of one or more");
    kk_pool *pool = kk_scratch(ctx);
    kk_network network = kk_network_new(ctx->scratch, &self->assembly);
    kk_int_list bodies = {0};
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(L, 2, i);
        int body = read_body(L, -1, self);
        lua_pop(L, 1);
        if (!network.bodies[body].kept) KK_PUSH(pool, bodies, body);
        network.bodies[body].kept = true;
    }
    kk_network_minimise(&network);

    kk_int_list links = kk_network_live_links(ctx->scratch, &network);
    named_assembly *model = KK_NEW(pool, named_assembly, 1);
    model->assembly = kk_network_part(pool, &network, links, &bodies);
    for (int i = 0; i < bodies.count; i++)
        kk_labels_intern(pool, &model->bodies, self->bodies.at[bodies.at[i]]);
    kkl_push_object(L, &assembly_type, pool, model);
    lua_createtable(L, network.steps.count, 0);
    for (int i = 0; i < network.steps.count; i++) {
        push_step(L, &self->bodies, &network, &network.steps.at[i]);
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 1000);
    }
    kkl_push_numbers(L, links.at, links.count);
    return 3;
}

void kkl_open_assembly(lua_State *L) {
    static const kkl_function functions[] = {
        {"new", new_assembly},
        {"counts", counts},
        {"bodies", list_bodies},
        {"joints", list_joints},
        {"mobility", mobility},
        {"between", between},
        {"reduce", reduce},
        {"finite_mobility", finite_mobility},
        {NULL, NULL},
    };
    kkl_open_joints(L);
    kkl_register(L, functions);
}
