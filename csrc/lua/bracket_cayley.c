/* core.bracket: joins and meets, and Cayley factorisation. A construction passes as the list of its
 * operations. Each is a list of operands, with the field `meet`; an operand is a label, or a list
 * that holds the number of an earlier operation. */
#include "bracket/cayley.h"
#include "lua/bracket.h"

/* (operations, rank): the last in brackets. Lua has checked the steps. */
static int expand(lua_State *L, kk_context *ctx) {
    kk_pool *pool = ctx->scratch;
    kk_labels labels = {0};
    kk_construction construction = {0};
    int rank = kkl_int(L, 2, 2, KK_LONGEST_BRACKET, "the rank");
    for (int i = 1, count = kkl_list(L, 1, "the operations"); i <= count; i++, lua_settop(L, 2)) {
        lua_rawgeti(L, 1, i);
        int size = kkl_list(L, 3, "an operation"), *operands = KK_NEW(pool, int, size);
        for (int k = 0; k < size; k++, lua_settop(L, 3)) {
            lua_rawgeti(L, 3, k + 1);
            if (lua_istable(L, 4)) lua_rawgeti(L, 4, 1);
            operands[k] = lua_istable(L, 4)
                              ? -kkl_int(L, 5, 1, i - 1, "an operand")
                              : kk_labels_intern(pool, &labels, kkl_label(L, 4, "a point"));
        }
        kkl_field(L, 3, "meet");
        kk_construction_add(pool, &construction, lua_toboolean(L, -1), operands, size);
        kk_work(ctx, 100 * (int64_t)size);
    }
    construction.point_count = labels.count;
    for (int i = 0; i < construction.operands.items.count; i++) {
        int *operand = construction.operands.items.at + i;
        if (*operand < 0) *operand = labels.count - *operand - 1;
    }
    return kkl_push_polynomial(L, ctx, kk_construction_expand(pool, &construction, rank), &labels);
}

static void push_operands(lua_State *L, const kk_labels *labels, const int *flats, int count) {
    lua_createtable(L, count, 1);
    for (int i = 0; i < count; i++) {
        if (flats[i] < labels->count) {
            kkl_push_label(L, labels->at[flats[i]]);
        } else {
            kkl_push_numbers(L, &(int){flats[i] - labels->count}, 1);
        }
        lua_rawseti(L, -2, i + 1);
    }
}

/* Returns the operations, the factors as operands, and the coefficient. */
static int cayley_factor(lua_State *L, kk_context *ctx) {
    const kk_expression *self = kkl_object(L, 1, &kkl_polynomial_type, "self");
    kk_cayley_form form = kk_cayley_factor(ctx->scratch, self);
    const kk_groups *operands = &form.construction.operands;
    lua_createtable(L, kk_group_count(operands), 0);
    for (int i = 0; i < kk_group_count(operands); i++) {
        push_operands(L, &self->labels, kk_group(operands, i), kk_group_size(operands, i));
        kkl_set_bool(L, "meet", form.construction.is_meet.at[i]);
        lua_rawseti(L, -2, i + 1);
    }
    push_operands(L, &self->labels, form.factors.at, form.factors.count);
    kkl_push_integer(L, form.coefficient);
    return 3;
}

void kkl_open_cayley(lua_State *L) {
    static const kkl_function functions[] = {
        {"expand_construction", expand},
        {"cayley_factor", cayley_factor},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
