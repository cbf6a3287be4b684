/* core.drawing: the notes, leaders, dimensions and hatching of a drawing. */
#include "lua/drawing.h"
#include "lua/value.h"
#include "sheet/names.h"

#include <string.h>

static const char *const KINDS[] = {"linear", "diameter", "radius", "angular", NULL};

static void push_mark(lua_State *L, const kk_mark *mark) {
    lua_newtable(L);
    if (mark->kind != KK_NOTE) {
        kkl_set_vec2(L, "from", mark->from);
        kkl_set_vec2(L, "to", mark->to);
        return;
    }
    kkl_set_string(L, "text", mark->text);
    kkl_set_vec2(L, "at", mark->from);
    kkl_set_real(L, "height", kk_distance2(mark->from, mark->to));
    kkl_set_real(L, "width", kk_distance2(mark->from, mark->to) * kk_note_width(mark->text));
}

static void set_marks(lua_State *L, const char *name, const kk_marks *marks, kk_mark_kind kind) {
    lua_newtable(L);
    for (int i = 0; i < marks->count; i++) {
        if (marks->at[i].kind != kind) continue;
        push_mark(L, &marks->at[i]);
        kkl_append(L);
        kk_work(kkl_context(L), 200);
    }
    lua_setfield(L, -2, name);
}

void kkl_push_annotation(lua_State *L, const kk_marks *marks, const kk_dimensions *dimensions) {
    lua_newtable(L);
    set_marks(L, "notes", marks, KK_NOTE);
    set_marks(L, "leaders", marks, KK_LEADER);
    lua_newtable(L);
    for (int i = 0; i < dimensions->count; i++) {
        const kk_dimension *dimension = &dimensions->at[i];
        lua_newtable(L);
        kkl_set_string(L, "kind", KINDS[dimension->kind]);
        kkl_set_string(L, "text", dimension->text);
        kkl_set_vec2(L, "from", dimension->from);
        kkl_set_vec2(L, "to", dimension->to);
        kkl_set_vec2(L, "direction", dimension->direction);
        kkl_set_vec2(L, "at", dimension->label);
        kkl_append(L);
        kk_work(kkl_context(L), 400);
    }
    lua_setfield(L, -2, "dimensions");
}

static int annotation(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_drawing *drawing = kkl_object(L, 1, &kkl_drawing_type, "self");
    kkl_push_annotation(L, &drawing->marks, &drawing->dimensions);
    set_marks(L, "hatching", &drawing->marks, KK_HATCHING);
    return 1;
}

/* These read a field of the record on top of the stack. */
static kk_vec2 point_field(lua_State *L, const char *name, const kk_vec2 *fallback) {
    bool given = kkl_field(L, -1, name);
    kk_vec2 point = given || !fallback ? kkl_vec2(L, -1, "'%s' of an annotation", name) : *fallback;
    if (kk_max(fabs(point.x), fabs(point.y)) > KK_FARTHEST)
        kk_misuse(kkl_context(L), "'%s' of an annotation is out of range", name);
    lua_pop(L, 1);
    return point;
}

static const char *text_field(lua_State *L, kk_pool *pool) {
    kkl_field(L, -1, "text");
    const char *text = kkl_string(L, -1, NULL, "'text' of an annotation");
    text = kk_copy_text(pool, text, strlen(text));
    lua_pop(L, 1);
    return text;
}

static kk_mark read_mark(lua_State *L, kk_pool *pool, kk_mark_kind kind) {
    const double usual_height = 3.5; /* of ISO lettering, in millimetres */
    kk_mark mark = {.kind = kind, .from = point_field(L, kind == KK_NOTE ? "at" : "from", NULL)};
    if (kind != KK_NOTE) {
        mark.to = point_field(L, "to", NULL);
        return mark;
    }
    double height = kkl_real_field(L, -1, "height", usual_height);
    if (height <= 0 || height > KK_FARTHEST)
        kk_misuse(pool->ctx, "'height' of a note is out of range");
    mark.to = kk_v2(mark.from.x, mark.from.y + height);
    mark.text = text_field(L, pool);
    return mark;
}

static kk_dimension read_dimension(lua_State *L, kk_pool *pool) {
    kk_dimension made = {.from = point_field(L, "from", NULL)};
    made.to = point_field(L, "to", NULL);
    kk_vec2 span = kk_sub2(made.to, made.from), middle = kk_lerp2(made.from, made.to, 0.5);
    made.direction = kk_unit2(point_field(L, "direction", &span));
    made.label = point_field(L, "at", &middle);
    made.text = text_field(L, pool);
    if (kkl_field(L, -1, "kind")) made.kind = kkl_word(L, -1, KINDS, "'kind' of a dimension");
    lua_pop(L, 1);
    if (kk_length2(made.direction) == 0) kk_misuse(pool->ctx, "a dimension must have a direction");
    return made;
}

static int annotate(lua_State *L, kk_context *ctx) {
    static const char *const lists[] = {"notes", "leaders", "hatching", "dimensions"};
    static const kk_mark_kind kinds[] = {KK_NOTE, KK_LEADER, KK_HATCHING};
    kk_drawing *drawing = kkl_object_to_change(L, 1, &kkl_drawing_type, "self");
    kk_pool *texts = kk_scratch(ctx);
    kk_marks marks = {0};
    kk_dimensions dimensions = {0};
    for (int n = 0; n < KK_COUNT(lists); n++) {
        int count = kkl_field(L, 2, lists[n]) ? kkl_list(L, -1, "'%s'", lists[n]) : 0;
        kk_check_limit(ctx, KK_LIMIT_STROKES, count, lists[n]);
        for (int i = 1; i <= count; i++) {
            lua_rawgeti(L, -1, i);
            kkl_list(L, -1, "item %d of '%s'", i, lists[n]);
            if (n < KK_COUNT(kinds)) {
                KK_PUSH(ctx->scratch, marks, read_mark(L, texts, kinds[n]));
            } else {
                KK_PUSH(ctx->scratch, dimensions, read_dimension(L, texts));
            }
            lua_pop(L, 1);
            kk_work(ctx, 300);
        }
        lua_pop(L, 1);
    }
    KK_RESERVE(drawing->pool, drawing->marks, marks.count);
    KK_RESERVE(drawing->pool, drawing->dimensions, dimensions.count);
    kk_pool_move(texts, drawing->pool);
    for (int i = 0; i < marks.count; i++) KK_PUSH(drawing->pool, drawing->marks, marks.at[i]);
    for (int i = 0; i < dimensions.count; i++)
        KK_PUSH(drawing->pool, drawing->dimensions, dimensions.at[i]);
    lua_pushboolean(L, true);
    return 1;
}

void kkl_open_annotation(lua_State *L) {
    static const kkl_function functions[] = {
        {"annotation", annotation}, {"annotate", annotate}, {NULL, NULL}};
    kkl_register(L, functions);
}
