/* core.drawing: the survey of a sheet, and its folding into views. */
#include "lua/drawing.h"
#include "lua/value.h"
#include "views/survey.h"

static const kkl_type survey_type = {"kiku.Survey"};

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
    options.by_weight = !kkl_field(L, index, "weights") || lua_toboolean(L, -1);
    for (int i = 1, count = kkl_field(L, index, "taken") ? kkl_list(L, -1, "the views taken") : 0;
         i <= count; i++) {
        lua_rawgeti(L, -1, i);
        KK_PUSH(kkl_context(L)->scratch, options.taken, read_place(L, "taken"));
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
    return options;
}

static void push_figures(lua_State *L, const kk_survey *survey) {
    static const char *const kinds[] = {"section", "pictorial", "frame", "other", "detail"};
    lua_newtable(L);
    for (int i = 0; i < survey->figures.count; i++) {
        const kk_sheet_figure *figure = &survey->figures.at[i];
        lua_newtable(L);
        kkl_set_string(L, "kind", kinds[figure->kind]);
        kkl_set_int(L, "strokes", figure->strokes.count);
        if (figure->letter) kkl_set_string(L, "letter", (char[]){figure->letter, 0});
        if (figure->box.low.x <= figure->box.high.x) {
            kkl_set_vec2(L, "low", figure->box.low);
            kkl_set_vec2(L, "high", figure->box.high);
        }
        kkl_append(L);
    }
}

static void push_breaks(lua_State *L, const kk_survey *survey) {
    lua_newtable(L);
    for (int i = 0; i < survey->breaks.count; i++) {
        lua_newtable(L);
        kkl_set_int(L, "coordinate", survey->breaks.at[i].coordinate + 1);
        kkl_set_vec2(L, "at", kk_rect_centre(survey->breaks.at[i].box));
        kkl_append(L);
    }
}

/* Returns the survey's handle, and a table of what it found. */
static int survey(lua_State *L, kk_context *ctx) {
    const kk_drawing *drawing = kkl_object(L, 1, &kkl_drawing_type, "self");
    kk_survey_options options = read_options(L, 2, drawing);
    kk_pool *pool = kk_scratch(ctx);
    kk_survey *found = kk_survey_of(pool, drawing, &options);
    kkl_push_object(L, &survey_type, pool, found);
    kkl_push_annotation(L, &found->annotation->marks, &found->annotation->dimensions);
    kkl_set_bool(L, "shifted", found->shifted);
    kkl_set_int(L, "projection_lines", found->projection_lines);
    kkl_set_bool(L, "is_named", found->is_named);
    kkl_set_real(L, "slack", found->slack.coarse);
    kkl_set_real(L, "grain", found->slack.fine);
    if (drawing->printed_unit > 0) kkl_set_real(L, "printed_unit", drawing->printed_unit);
    push_figures(L, found);
    lua_setfield(L, -2, "figures");
    push_breaks(L, found);
    lua_setfield(L, -2, "breaks");
    lua_newtable(L);
    for (int i = 0; i < found->reading_count; i++) {
        lua_pushnumber(L, found->readings[i].doubt);
        kkl_append(L);
    }
    lua_setfield(L, -2, "doubts");
    return 2;
}

/* A list that may have gaps. */
static const double *read_numbers(lua_State *L, const char *name, int count, double fallback) {
    double *numbers = KK_NEW(kkl_context(L)->scratch, double, count);
    bool is_given = kkl_field(L, 2, name) && lua_istable(L, -1);
    for (int i = 0; i < count; i++) {
        numbers[i] = fallback;
        if (!is_given) continue;
        lua_rawgeti(L, -1, i + 1);
        if (!lua_isnil(L, -1)) numbers[i] = kkl_real(L, -1, "'%s'", name);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return numbers;
}

static bool read_flag(lua_State *L, const char *name) {
    bool is_set = kkl_field(L, 2, name) && lua_toboolean(L, -1);
    lua_pop(L, 1);
    return is_set;
}

/* Arguments: the survey, and a table as kk_folding, whose choices count from 1. */
static int fold(lua_State *L, kk_context *ctx) {
    const kk_survey *found = kkl_object(L, 1, &survey_type, "the survey");
    kk_folding how = {
        .reading = (int)kk_clamp(kkl_real_field(L, 2, "reading", 1), 1, found->reading_count) - 1,
        .cut = (int)kk_clamp(kkl_real_field(L, 2, "cut", 1), 1, 100) - 1,
        .scale = kkl_real_field(L, 2, "scale", 1),
        .depth = kkl_real_field(L, 2, "depth", 0),
        .millimetre = kkl_real_field(L, 2, "millimetre", 1),
        .may_omit_hidden = read_flag(L, "may_omit_hidden"),
        .mend = read_flag(L, "mend")};
    how.figure_scales = read_numbers(L, "figure_scales", found->figures.count, how.scale);
    how.left_out = read_numbers(L, "left_out", found->breaks.count, 0);
    kk_pool *pool = kk_scratch(ctx);
    kkl_push_object(L, &kkl_views_type, pool, kk_views_of(pool, found, &how));
    return 1;
}

/* Arguments: the survey, and a figure's number. Without one, lists by role what no figure has. */
static int survey_strokes(lua_State *L, kk_context *ctx) {
    static const char *const roles[KK_ROLE_COUNT] = {[KK_ROLE_TANGENT] = "tangent",
                                                     [KK_ROLE_CENTRE] = "centre",
                                                     [KK_ROLE_HATCH] = "hatch",
                                                     [KK_ROLE_BREAK] = "break",
                                                     [KK_ROLE_CUTTING_PLANE] = "cutting plane",
                                                     [KK_ROLE_DIMENSION] = "dimension",
                                                     [KK_ROLE_FRAME] = "frame",
                                                     [KK_ROLE_OTHER] = "other"};
    const kk_survey *found = kkl_object(L, 1, &survey_type, "the survey");
    (void)ctx;
    if (!lua_isnoneornil(L, 2)) {
        kkl_push_strokes(
            L, NULL, NULL,
            &found->figures.at[kkl_int(L, 2, 1, found->figures.count, "the figure") - 1].strokes);
        return 1;
    }
    lua_newtable(L);
    for (int role = 0; role < KK_ROLE_COUNT; role++) {
        if (!roles[role]) continue;
        kkl_push_strokes(L, NULL, NULL, &found->by_role[role]);
        lua_setfield(L, -2, roles[role]);
    }
    return 1;
}

void kkl_open_survey(lua_State *L) {
    static const kkl_function functions[] = {
        {"survey", survey}, {"fold", fold}, {"survey_strokes", survey_strokes}, {NULL, NULL}};
    kkl_register(L, functions);
}
