/* core.drawing: the views of a drawing. */
#include "lua/drawing.h"
#include "lua/value.h"
#include "views/survey.h"

const kkl_type kkl_views_type = {"kiku.Views"};
const char *const kkl_view_names[] = {"side", "front", "top", NULL};

static const kk_layer_use *read_uses(lua_State *L, int options, const kk_drawing *drawing) {
    static const char *const words[] = {"visible", "hidden", "centre", "ignore", "keep", NULL};
    kk_context *ctx = kkl_context(L);
    kk_layer_use *uses = KK_NEW(ctx->scratch, kk_layer_use, drawing->layers.count);
    for (int i = 0; i < drawing->layers.count; i++) uses[i] = KK_USE_GUESS;
    kk_labels names = {0};
    if (kkl_field(L, options, "layers"))
        names = kkl_sorted_keys(L, lua_gettop(L), ctx->scratch, "the option 'layers'");
    for (int i = 0; i < names.count; i++) {
        kk_label_text name = kk_label_quote(names.at[i]);
        int layer = kk_labels_find(&drawing->layers, names.at[i]);
        if (layer < 0) kk_misuse(ctx, "the drawing has no strokes on a layer named %s", name.text);
        kkl_push_label(L, names.at[i]);
        lua_rawget(L, -2);
        uses[layer] = kkl_word(L, -1, words, "the use of layer %s", name.text);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return uses;
}

/* A point {x, y}, or two corners of a box. */
static kk_rect read_place(lua_State *L, const char *name) {
    lua_rawgeti(L, -1, 1);
    lua_rawgeti(L, -2, 2);
    bool is_box = lua_istable(L, -2);
    kk_vec2 one = kkl_vec2(L, is_box ? -2 : -3, "the option '%s'", name);
    kk_vec2 other = is_box ? kkl_vec2(L, -1, "the second corner of '%s'", name) : one;
    lua_pop(L, 2);
    return kk_rect_between(one, other);
}

static kk_survey_options read_options(lua_State *L, int index, const kk_drawing *drawing) {
    static const char *const angles[] = {"first", "third", NULL};
    kk_survey_options options = {.uses = read_uses(L, index, drawing)};
    if (kkl_field(L, index, "angle"))
        options.projection = KK_FIRST_ANGLE + kkl_word(L, -1, angles, "the option 'angle'");
    lua_pop(L, 1);
    options.disagreement = kkl_real_field(L, index, "disagreement", -1);
    for (int view = 0; view < 3; view++) {
        options.named[view] = kkl_field(L, index, kkl_view_names[view]) && lua_istable(L, -1);
        if (options.named[view]) options.where[view] = read_place(L, kkl_view_names[view]);
        lua_pop(L, 1);
    }
    return options;
}

static void push_survey(lua_State *L, const kk_survey *survey) {
    static const char *const kinds[] = {"section", "pictorial", "frame", "other"};
    lua_newtable(L);
    kkl_set_bool(L, "shifted", survey->shifted);
    kkl_set_bool(L, "hatched", survey->hatched);
    kkl_set_int(L, "projection_lines", survey->projection_lines);
    lua_newtable(L);
    for (int i = 0; i < survey->asides.count; i++) {
        lua_newtable(L);
        kkl_set_string(L, "kind", kinds[survey->asides.at[i].kind]);
        kkl_set_vec2(L, "low", survey->asides.at[i].box.low);
        kkl_set_vec2(L, "high", survey->asides.at[i].box.high);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "set_aside");
    lua_newtable(L);
    for (int i = 1; i < survey->reading_count; i++) {
        lua_pushnumber(L, survey->readings[i].doubt);
        lua_rawseti(L, -2, i);
    }
    lua_setfield(L, -2, "doubts");
}

/* Returns the handle of the best reading, and what else the survey found. */
static int find_views(lua_State *L, kk_context *ctx) {
    const kk_drawing *drawing = kkl_object(L, 1, &kkl_drawing_type, "self");
    kk_survey_options options = read_options(L, 2, drawing);
    kk_pool *pool = kk_scratch(ctx);
    const kk_survey *survey = kk_survey_of(pool, drawing, &options);
    kk_views *views = kk_views_of(pool, survey, 0);
    views->survey = survey;
    kkl_push_object(L, &kkl_views_type, pool, views);
    push_survey(L, survey);
    return 2;
}

static int other_reading(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    int last = views->survey ? views->survey->reading_count - 1 : 0;
    int reading = kkl_int(L, 2, 1, last, "the reading");
    kk_pool *pool = kk_scratch(ctx);
    kkl_push_object(L, &kkl_views_type, pool, kk_views_of(pool, views->survey, reading));
    return 1;
}

static int describe_views(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    lua_newtable(L);
    kkl_set_string(L, "angle", views->first_angle ? "first" : "third");
    kkl_set_vec3(L, "size", kk_sub3(views->high, views->low));
    kkl_set_real(L, "tolerance", views->tolerance);
    kkl_set_int(L, "mended", views->mended);
    kkl_set_int(L, "threads", views->threads);
    lua_newtable(L);
    for (int v = 0; v < 3; v++) {
        char side[3] = {views->view[v].eye < 0 ? '-' : '+', (char)('x' + v), 0};
        if (views->view[v].present) kkl_set_string(L, kkl_view_names[v], side);
    }
    lua_setfield(L, -2, "seen_from");
    return 1;
}

/* Arguments: the views, a view's name, and whether to give sheet coordinates. */
static int view_strokes(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "self");
    const kk_view *view = &views->view[kkl_word(L, 2, kkl_view_names, "the view")];
    bool on_sheet = lua_toboolean(L, 3);
    int edges = view->strokes.count;
    lua_createtable(L, edges + view->centre_lines.count, 0);
    for (int i = 0; i < edges + view->centre_lines.count; i++) {
        kk_stroke stroke = i < edges ? view->strokes.at[i] : view->centre_lines.at[i - edges];
        if (on_sheet) stroke = kk_stroke_map(ctx->scratch, &stroke, view->to_sheet);
        kkl_push_stroke(L, &stroke);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void kkl_open_views(lua_State *L) {
    static const kkl_function functions[] = {
        {"views", find_views},
        {"other_reading", other_reading},
        {"describe_views", describe_views},
        {"view_strokes", view_strokes},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
