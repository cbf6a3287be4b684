/* core.rigidity.picture: pictures of polyhedra. */
#include "lua/rigidity_parts.h"
#include "rigidity/picture.h"

static const kkl_type picture_type = {"picture"};

static const kk_line_picture *self(lua_State *L) {
    return kkl_object(L, 1, &picture_type, "the picture");
}

/* Reads the face on top of the stack. last_face tells, for each vertex, where it was last seen. */
static void read_face(lua_State *L, kk_pool *pool, kk_line_picture *picture,
                      kk_int_list *last_face) {
    kk_context *ctx = pool->ctx;
    int face = kk_group_count(&picture->faces) + 1, count = kkl_list(L, -1, "face %d", face);
    if (count < 3) kk_misuse(ctx, "face %d must have 3 or more vertices, not %d", face, count);
    kk_check_limit(ctx, KK_LIMIT_EDGES, (double)picture->faces.items.count + count, "incidences");
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(L, -1, i);
        kk_label label = kkl_label(L, -1, "vertex %d of face %d", i, face);
        int vertex = kk_labels_intern(pool, &picture->vertices, label);
        if (vertex == last_face->count) KK_PUSH(ctx->scratch, *last_face, 0);
        if (last_face->at[vertex] == face)
            kk_misuse(ctx, "face %d has the vertex %s twice", face, kk_label_quote(label).text);
        last_face->at[vertex] = face;
        KK_PUSH(pool, picture->faces.items, vertex);
        lua_pop(L, 1);
        kk_work(ctx, 50);
    }
    kk_check_limit(ctx, KK_LIMIT_VERTICES, picture->vertices.count, "vertices");
    kk_group_close(pool, &picture->faces);
}

/* Takes the points, the faces and the options. */
static int new_picture(lua_State *L, kk_context *ctx) {
    kk_pool *pool = kk_scratch(ctx);
    kk_line_picture *picture = KK_NEW(pool, kk_line_picture, 1);
    kk_int_list last_face = {0};
    KK_RESERVE(ctx->scratch, last_face, 1);
    picture->tolerance = kkl_rank_tolerance(L, 3);
    for (int f = 1, count = kkl_whole_list(L, 2, "the faces", "lists of vertices"); f <= count;
         f++) {
        lua_rawgeti(L, 2, f);
        read_face(L, pool, picture, &last_face);
        lua_pop(L, 1);
    }
    if (kk_group_count(&picture->faces) == 0) kk_misuse(ctx, "the faces must list at least one");
    picture->points = kkl_vertex_points(L, 1, pool, &picture->vertices, 2);
    kk_picture_heed_tolerance(ctx, picture);
    kkl_push_object(L, &picture_type, pool, picture);
    return 1;
}

/* Returns the numbers of vertices, faces and incidences. */
static int size(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_line_picture *picture = self(L);
    lua_pushinteger(L, picture->vertices.count);
    lua_pushinteger(L, kk_group_count(&picture->faces));
    lua_pushinteger(L, picture->faces.items.count);
    return 3;
}

static int list_faces(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_line_picture *picture = self(L);
    kkl_push_groups(L, &picture->faces, &picture->vertices);
    return 1;
}

static int dense_faces(lua_State *L, kk_context *ctx) {
    kk_int_list faces = kk_picture_dense_faces(ctx->scratch, self(L));
    kkl_push_numbers(L, faces.at, faces.count);
    return 1;
}

static int freedoms(lua_State *L, kk_context *ctx) {
    lua_pushinteger(L, kk_picture_freedoms(ctx, self(L)));
    return 1;
}

static int refuse_lifting(lua_State *L, kk_context *ctx, kk_skeleton_edge faces) {
    kk_text message = kk_text_new(ctx->scratch);
    kk_text_format(&message,
                   "the picture shows no polyhedron: faces %d and %d always share a plane",
                   faces.a + 1, faces.b + 1);
    lua_newtable(L);
    kkl_push_numbers(L, (int[]){faces.a, faces.b}, 2);
    lua_setfield(L, -2, "faces");
    return kkl_failure(L, "not_realizable", message.at);
}

/* Returns the points in space, and the planes. */
static int lift(lua_State *L, kk_context *ctx) {
    const kk_line_picture *picture = self(L);
    kk_lifting lifting;
    if (!kk_picture_lift(ctx->scratch, picture, &lifting))
        return refuse_lifting(L, ctx, lifting.coplanar);
    kk_points lifted = kk_points_new(ctx->scratch, picture->points.count, 3, picture->points.exact);
    for (int v = 0; v < lifted.count; v++) {
        for (int i = 0; i < 2; i++)
            kk_mpq_set(ctx, kk_point(lifted, v) + i, kk_point(picture->points, v) + i);
        kk_mpq_set(ctx, kk_point(lifted, v) + 2, lifting.heights.at + v);
    }
    kkl_push_vertex_points(L, &picture->vertices, lifted);
    lua_createtable(L, lifting.planes.count, 0);
    for (int f = 0; f < lifting.planes.count; f++) {
        kkl_push_coordinates(L, kk_point(lifting.planes, f), 3, lifted.exact);
        lua_rawseti(L, -2, f + 1);
    }
    return 2;
}

static int to_framework(lua_State *L, kk_context *ctx) {
    return kkl_push_framework(L, kk_picture_framework(kk_scratch(ctx), self(L)));
}

static int to_body_bar(lua_State *L, kk_context *ctx) {
    return kkl_push_framework(L, kk_picture_body_bar(kk_scratch(ctx), self(L)));
}

void kkl_open_rigidity_picture(lua_State *L) {
    static const kkl_function functions[] = {
        {"new", new_picture},
        {"size", size},
        {"faces", list_faces},
        {"dense_faces", dense_faces},
        {"dof", freedoms},
        {"lift", lift},
        {"framework", to_framework},
        {"body_bar", to_body_bar},
        {NULL, NULL},
    };
    lua_newtable(L);
    kkl_register(L, functions);
    lua_setfield(L, -2, "picture");
}
