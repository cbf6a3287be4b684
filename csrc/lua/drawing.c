/* core.drawing: reading, building and editing drawings. */
#include "lua/drawing.h"

#include "base/file.h"
#include "dxf/read.h"
#include "lua/module.h"
#include "lua/value.h"
#include "print/read.h"
#include "stroke/rect.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

const kkl_type kkl_drawing_type = {"kiku.Drawing"};

static const kk_unit *unit_named(lua_State *L, int index, const char *option) {
    const char *names[KK_UNIT_COUNT + 1] = {NULL};
    for (int i = 0; i < KK_UNIT_COUNT; i++) names[i] = kk_units[i].name;
    return &kk_units[kkl_word(L, index, names, "the option '%s'", option)];
}

static kk_dxf_options read_options(lua_State *L, int index) {
    kk_dxf_options options = {0};
    if (kkl_field(L, index, "units")) options.units = unit_named(L, -1, "units");
    if (kkl_field(L, index, "drawn_in")) options.drawn_in = unit_named(L, -1, "drawn_in");
    if (kkl_field(L, index, "code_page"))
        options.code_page = kkl_int(L, -1, 1, 99999, "the option 'code_page'");
    options.paper_space = kkl_field(L, index, "paper_space") && lua_toboolean(L, -1);
    lua_pop(L, 4);
    return options;
}

static int push_print(lua_State *L, kk_context *ctx, const char *bytes, size_t length, int page) {
    bool without_ocr = kkl_field(L, 2, "ocr") && !lua_toboolean(L, -1);
    kk_dxf_options options = read_options(L, 2);
    const kk_unit *units = options.units;
    if (options.drawn_in)
        kk_fail(ctx, "not_dxf", "only a DXF file can be given the unit that it was drawn in");
    kk_pool *pool = kk_scratch(ctx);
    kk_print_file file = kk_print_read(
        pool, bytes, length, (kk_print_options){page, without_ocr, units ? units->millimetres : 1});
    kkl_push_object(L, &kkl_drawing_type, pool, file.drawing);
    lua_newtable(L);
    kkl_set_bool(L, "on_paper", true);
    kkl_set_int(L, "pages", file.page_count);
    kkl_set_bool(L, "guessed_numbers", file.has_guessed_numbers);
    kkl_set_bool(L, "unread_lettering", file.has_unread_lettering);
    kkl_set_string(L, "units", units ? units->name : "mm");
    return 2;
}

/* Pushes the handle and a table of facts about the file. The options are the second argument. */
static int push_file(lua_State *L, kk_context *ctx, const char *bytes, size_t length) {
    int page = kkl_field(L, 2, "page") ? kkl_int(L, -1, 1, INT_MAX, "the option 'page'") : 1;
    if (kk_is_print(bytes, length)) return push_print(L, ctx, bytes, length, page);
    kk_dxf_options options = read_options(L, 2);
    if (page > 1) kk_fail(ctx, "no_page", "there is no page %d: only a PDF has several", page);
    kk_pool *pool = kk_scratch(ctx);
    kk_dxf_file file = kk_dxf_read(pool, bytes, length, options);
    kkl_push_object(L, &kkl_drawing_type, pool, file.drawing);
    lua_newtable(L);
    if (file.units) kkl_set_string(L, "units", file.units->name);
    kkl_set_bool(L, "units_guessed", file.units_guessed);
    lua_newtable(L);
    for (int kind = 0; kind < KK_DXF_REMARK_COUNT; kind++) {
        lua_newtable(L);
        kkl_set_int(L, "count", file.remarks[kind].count);
        kkl_set_string(L, "example", file.remarks[kind].example);
        lua_rawseti(L, -2, kind + 1);
    }
    lua_setfield(L, -2, "remarks");
    return 2;
}

static int parse_text(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the text");
    return push_file(L, ctx, bytes, length);
}

static int read_file(lua_State *L, kk_context *ctx) {
    (void)read_options(L, 2); /* a mistake in them outranks a missing file */
    kk_text text = kk_file_read(ctx->scratch, kkl_string(L, 1, NULL, "the path"));
    return push_file(L, ctx, text.at, text.length);
}

static int count_pages(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the text");
    lua_pushinteger(L, kk_print_pages(ctx->scratch, bytes, length));
    return 1;
}

static int unit_code(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushinteger(L, unit_named(L, 1, "units")->code);
    return 1;
}

static int millimetres(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushnumber(L, unit_named(L, 1, "units")->millimetres);
    return 1;
}

static bool is_stroke_field(lua_State *L, int index) {
    static const char *const fields[] = {"shape",  "linetype", "layer", "from",  "to",
                                         "centre", "radius",   "start", "sweep", "major",
                                         "ratio",  "points",   "weight"};
    for (int i = 0; i < KK_COUNT(fields) && lua_type(L, index) == LUA_TSTRING; i++)
        if (strcmp(lua_tostring(L, index), fields[i]) == 0) return true;
    return false;
}

/* A misspelt 'linetype' would pass for a visible line. The stroke is on top of the stack. */
static void check_fields(lua_State *L, kk_context *ctx, const char *what) {
    const char *first = NULL; /* in the order of bytes, so the same in every run */
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        if (is_stroke_field(L, -2)) continue;
        const char *name = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
        if (!first || strcmp(name, first) < 0) first = name;
    }
    if (first && !*first) kk_misuse(ctx, "%s must have only named fields", what);
    if (first) kk_misuse(ctx, "unknown field '%.60s' in %s", first, what);
}

static void add_list(lua_State *L, int index, kk_drawing *drawing) {
    kk_context *ctx = drawing->pool->ctx;
    int count = kkl_list(L, index, "the strokes");
    kk_check_limit(ctx, KK_LIMIT_STROKES, (double)drawing->entries.count + count, "strokes");
    kk_entry *entries = KK_NEW(ctx->scratch, kk_entry, count);
    double points = 0;
    for (int i = 0; i < count; i++) {
        char what[24];
        (void)snprintf(what, sizeof what, "stroke %d", i + 1);
        lua_rawgeti(L, index, i + 1);
        entries[i].stroke = kkl_stroke(L, -1, ctx->scratch, what);
        check_fields(L, ctx, what);
        points += entries[i].stroke.point_count;
        kk_check_limit(ctx, KK_LIMIT_VERTICES, points, "points on curves");
        entries[i].weight = kkl_real_field(L, -1, "weight", 0);
        if (entries[i].weight < 0) kk_misuse(ctx, "'weight' of %s must not be negative", what);
        const char *layer = "0";
        if (kkl_field(L, -1, "layer")) layer = kkl_string(L, -1, NULL, "'layer' of %s", what);
        entries[i].layer = kk_labels_intern(drawing->pool, &drawing->layers,
                                            kk_label_string(layer, strlen(layer)));
        lua_pop(L, 2);
        kk_work(ctx, 200 + 40 * (int64_t)entries[i].stroke.point_count);
    }
    kk_drawing_add(drawing, entries, count);
}

static int new_drawing(lua_State *L, kk_context *ctx) {
    kk_drawing *drawing = kk_drawing_new(kk_scratch(ctx));
    add_list(L, 1, drawing);
    kkl_push_object(L, &kkl_drawing_type, drawing->pool, drawing);
    return 1;
}

static int copy_drawing(lua_State *L, kk_context *ctx) {
    kk_drawing *copy =
        kk_drawing_copy(kk_scratch(ctx), kkl_object(L, 1, &kkl_drawing_type, "self"));
    kkl_push_object(L, &kkl_drawing_type, copy->pool, copy);
    return 1;
}

static int add_strokes(lua_State *L, kk_context *ctx) {
    (void)ctx;
    kk_drawing *drawing = kkl_object_to_change(L, 1, &kkl_drawing_type, "self");
    add_list(L, 2, drawing);
    lua_pushinteger(L, drawing->entries.count);
    return 1;
}

static int remove_strokes(lua_State *L, kk_context *ctx) {
    kk_drawing *drawing = kkl_object_to_change(L, 1, &kkl_drawing_type, "self");
    int count = kkl_list(L, 2, "the stroke numbers");
    bool *doomed = KK_NEW(ctx->scratch, bool, drawing->entries.count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        doomed[kkl_int(L, -1, 1, drawing->entries.count, "a stroke's number") - 1] = true;
        lua_pop(L, 1);
    }
    kk_drawing_remove(drawing, doomed);
    lua_pushinteger(L, drawing->entries.count);
    return 1;
}

static int count_strokes(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_drawing *drawing = kkl_object(L, 1, &kkl_drawing_type, "self");
    lua_pushinteger(L, drawing->entries.count);
    return 1;
}

static void append_entry(lua_State *L, const kk_drawing *drawing, const kk_entry *entry) {
    kkl_push_stroke(L, &entry->stroke);
    kkl_set_string(L, "layer", drawing->layers.at[entry->layer].text);
    if (entry->weight > 0) kkl_set_real(L, "weight", entry->weight);
    kkl_append(L);
}

static int list_strokes(lua_State *L, kk_context *ctx) {
    const kk_drawing *drawing = kkl_object(L, 1, &kkl_drawing_type, "self");
    lua_createtable(L, drawing->entries.count, 0);
    for (int i = 0; i < drawing->entries.count; i++) {
        append_entry(L, drawing, &drawing->entries.at[i]);
        kk_work(ctx, 200 + 40 * (int64_t)drawing->entries.at[i].stroke.point_count);
    }
    return 1;
}

/* True if an eighth of `a` or more lies along `b`. Strokes that only cross or meet share less. */
static bool runs_along(const kk_stroke *a, const kk_stroke *b, double reach) {
    enum { SAMPLES = 16, IN_A_ROW = 3 };
    int run = 0;
    for (int i = 0; i <= SAMPLES && run < IN_A_ROW; i++)
        run = kk_stroke_distance(b, kk_stroke_point(a, (double)i / SAMPLES)) <= reach ? run + 1 : 0;
    return run == IN_A_ROW && kk_stroke_length(a) > SAMPLES * reach;
}

/* Arguments: the drawing, a stroke, and how near is on it. Returns the strokes along that one.
 * It fills a field, which cannot fail, so it reports no work and is never cancelled. */
static int list_strokes_along(lua_State *L, kk_context *ctx) {
    const kk_drawing *drawing = kkl_object(L, 1, &kkl_drawing_type, "the drawing");
    kk_stroke path = kkl_stroke(L, 2, ctx->scratch, "the stroke");
    double reach = kkl_real(L, 3, "the reach");
    kk_rect around = kk_rect_grown(kk_rect_of(&path), reach);
    lua_newtable(L);
    for (int i = 0; i < drawing->entries.count; i++) {
        const kk_stroke *stroke = &drawing->entries.at[i].stroke;
        if (kk_rect_meets(around, kk_rect_of(stroke)) &&
            (runs_along(&path, stroke, reach) || runs_along(stroke, &path, reach)))
            append_entry(L, drawing, &drawing->entries.at[i]);
    }
    return 1;
}

/* The second argument is how far the polyline may stray, as a share of the stroke's size. */
static int flatten_stroke(lua_State *L, kk_context *ctx) {
    kk_stroke stroke = kkl_stroke(L, 1, ctx->scratch, "the stroke");
    double chord = kkl_real(L, 2, "the fineness") * kk_rect_diagonal(kk_rect_of(&stroke));
    kk_path path = {0};
    kk_stroke_flatten(ctx->scratch, &stroke, kk_max(chord, 1e-300), &path);
    lua_createtable(L, path.count, 0);
    for (int i = 0; i < path.count; i++) {
        kkl_push_vec2(L, path.at[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void kkl_open_drawing(lua_State *L) {
    static const kkl_function functions[] = {
        {"parse", parse_text},        {"read", read_file},
        {"pages", count_pages},       {"unit_code", unit_code},
        {"millimetres", millimetres}, {"new", new_drawing},
        {"copy", copy_drawing},       {"add", add_strokes},
        {"remove", remove_strokes},   {"count", count_strokes},
        {"strokes", list_strokes},    {"strokes_along", list_strokes_along},
        {"flatten", flatten_stroke},  {NULL, NULL},
    };
    kkl_register(L, functions);
    kkl_open_annotation(L);
    kkl_open_survey(L);
    kkl_open_views(L);
}
