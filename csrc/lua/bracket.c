/* core.bracket: the ring of bracket polynomials. */
#include "lua/bracket.h"

#include "bracket/notation.h"
#include "bracket/straighten.h"
#include "bracket/sum.h"
#include "bracket/value.h"
#include "lua/module.h"

#include <limits.h>

const kkl_type kkl_polynomial_type = {"polynomial"};

static kk_expression *self_of(lua_State *L) {
    return kkl_object(L, 1, &kkl_polynomial_type, "self");
}

int kkl_push_polynomial(lua_State *L, kk_context *ctx, kk_polynomial p, const kk_labels *labels) {
    kk_pool *pool = kk_scratch(ctx);
    kkl_push_object(L, &kkl_polynomial_type, pool, kk_expression_new(pool, &p, labels));
    return 1;
}

static mpz_ptr read_integer(lua_State *L, kk_pool *pool, int index, const char *what) {
    mpq_ptr value = kk_rationals(pool, 1);
    kkl_rational(L, index, value, "%s", what);
    if (mpz_cmp_ui(mpq_denref(value), 1) != 0) kk_misuse(pool->ctx, "%s must be an integer", what);
    return mpq_numref(value);
}

/* A polynomial, an integer, or the text of either. */
static kk_polynomial read_operand(lua_State *L, kk_pool *pool, int index, kk_labels *labels) {
    if (lua_type(L, index) == LUA_TNUMBER)
        return kk_polynomial_constant(pool, read_integer(L, pool, index, "a coefficient"));
    if (lua_type(L, index) == LUA_TSTRING) {
        size_t length = 0;
        const char *bytes = lua_tolstring(L, index, &length);
        return kk_polynomial_parse(pool, labels, bytes, length);
    }
    kk_expression *operand = kkl_object(L, index, &kkl_polynomial_type, "the operand");
    return kk_expression_terms_in(pool, operand, labels);
}

static int convert(lua_State *L, kk_context *ctx) {
    kk_labels labels = {0};
    return kkl_push_polynomial(L, ctx, read_operand(L, ctx->scratch, 1, &labels), &labels);
}

/* Adds the term on top of the stack. */
static void read_term(lua_State *L, kk_sum *sum, kk_labels *labels, int number) {
    kk_context *ctx = sum->pool->ctx;
    kk_pool *scratch = kk_scratch(ctx);
    int brackets = kkl_list(L, -1, "term %d", number), size = 0;
    mpz_srcptr coefficient =
        kkl_field(L, -1, "coefficient") ? read_integer(L, scratch, -1, "a coefficient") : NULL;
    lua_pop(L, 1);
    int *draft = kk_sum_draft(sum, 0);
    for (int i = 1; i <= brackets; i++) {
        lua_rawgeti(L, -1, i);
        int rank = kkl_list(L, -1, "bracket %d of term %d", i, number);
        if (rank < 1 || rank > KK_LONGEST_BRACKET)
            kk_misuse(ctx, "a bracket must hold from 1 to %d labels", KK_LONGEST_BRACKET);
        sum->rank = kk_polynomial_rank(ctx, sum->rank, rank);
        kk_check_terms(ctx, 1, (double)brackets * rank);
        if (i == 1) draft = kk_sum_draft(sum, brackets * rank);
        for (int k = 1; k <= rank; k++) {
            lua_rawgeti(L, -1, k);
            draft[size++] = kk_labels_intern(ctx->scratch, labels,
                                             kkl_label(L, -1, "point %d of a bracket", k));
            lua_pop(L, 1);
        }
        lua_pop(L, 1);
    }
    kk_sum_add_draft(sum, coefficient, 1);
    kk_pool_free(scratch);
}

static int from_terms(lua_State *L, kk_context *ctx) {
    kk_labels labels = {0};
    kk_sum *sum = kk_sum_new(ctx, 0);
    for (int i = 1, count = kkl_list(L, 1, "the terms"); i <= count; i++) {
        lua_rawgeti(L, 1, i);
        read_term(L, sum, &labels, i);
        lua_pop(L, 1);
    }
    return kkl_push_polynomial(L, ctx, kk_sum_finish(ctx->scratch, sum), &labels);
}

typedef struct {
    kk_labels labels;
    kk_polynomial a, b;
} operands;

static operands read_operands(lua_State *L, kk_context *ctx) {
    operands both = {0};
    both.a = read_operand(L, ctx->scratch, 1, &both.labels);
    both.b = read_operand(L, ctx->scratch, 2, &both.labels);
    return both;
}

static int add(lua_State *L, kk_context *ctx) {
    operands in = read_operands(L, ctx);
    return kkl_push_polynomial(L, ctx, kk_polynomial_add(ctx->scratch, &in.a, &in.b, 1),
                               &in.labels);
}

static int subtract(lua_State *L, kk_context *ctx) {
    operands in = read_operands(L, ctx);
    return kkl_push_polynomial(L, ctx, kk_polynomial_add(ctx->scratch, &in.a, &in.b, -1),
                               &in.labels);
}

static int multiply(lua_State *L, kk_context *ctx) {
    operands in = read_operands(L, ctx);
    return kkl_push_polynomial(L, ctx, kk_polynomial_multiply(ctx->scratch, &in.a, &in.b, NULL),
                               &in.labels);
}

/* Of a list. The sizes are checked together, before any product is paid for. */
static int product(lua_State *L, kk_context *ctx) {
    kk_labels labels = {0};
    int count = kkl_list(L, 1, "the factors");
    kk_polynomial *factors = KK_NEW(ctx->scratch, kk_polynomial, count);
    double terms = 1, width = 0;
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        factors[i] = read_operand(L, ctx->scratch, -1, &labels);
        lua_pop(L, 1);
        terms *= factors[i].count;
        width += kk_polynomial_degree(factors + i) * factors[i].rank;
        kk_check_terms(ctx, terms, terms * width);
    }
    return kkl_push_polynomial(L, ctx, kk_polynomial_product(ctx->scratch, factors, count, NULL),
                               &labels);
}

static int divide(lua_State *L, kk_context *ctx) {
    operands in = read_operands(L, ctx);
    kk_polynomial quotient;
    kk_polynomial_rank(ctx, in.a.rank, in.b.rank);
    if (!kk_polynomial_divide(ctx->scratch, &in.a, &in.b, &quotient))
        kk_fail(ctx, "not_divisible", "the divisor is zero, or leaves a remainder");
    return kkl_push_polynomial(L, ctx, quotient, &in.labels);
}

static int power(lua_State *L, kk_context *ctx) {
    int exponent = kkl_int(L, 2, 0, INT_MAX, "the exponent");
    kk_expression *base = self_of(L);
    kk_polynomial result =
        kk_polynomial_power(ctx->scratch, kk_expression_terms(base), exponent, NULL);
    return kkl_push_polynomial(L, ctx, result, &base->labels);
}

static int straighten(lua_State *L, kk_context *ctx) {
    kk_expression *self = self_of(L);
    kk_polynomial normal = kk_polynomial_straighten(ctx->scratch, kk_expression_terms(self));
    return kkl_push_polynomial(L, ctx, normal, &self->labels);
}

static bool is_zero(kk_context *ctx, kk_polynomial p) {
    return kk_polynomial_straighten(ctx->scratch, &p).count == 0;
}

static int equal(lua_State *L, kk_context *ctx) {
    kk_expression *a = self_of(L), *b = kkl_object(L, 2, &kkl_polynomial_type, "the operand");
    bool same = a == b;
    if (!same && kk_expressions_may_agree(a, b)) {
        operands in = read_operands(L, ctx);
        same = in.a.rank && in.b.rank && in.a.rank != in.b.rank
                   ? is_zero(ctx, in.a) == is_zero(ctx, in.b)
                   : is_zero(ctx, kk_polynomial_add(ctx->scratch, &in.a, &in.b, -1));
    }
    lua_pushboolean(L, same);
    return 1;
}

/* The degree, the rank, the number of points, and whether it is too long to print unasked. */
static int shape(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_expression *self = self_of(L);
    lua_pushinteger(L, kk_expression_degree(self));
    lua_pushinteger(L, kk_expression_rank(self));
    lua_pushinteger(L, self->labels.count);
    lua_pushboolean(L, self->lazy && !self->is_short);
    return 4;
}

static int points(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_expression *self = self_of(L);
    kkl_push_labels(L, &self->labels, NULL, self->labels.count);
    return 1;
}

static int term_count(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushinteger(L, kk_expression_terms(self_of(L))->count);
    return 1;
}

static int terms(lua_State *L, kk_context *ctx) {
    kk_expression *self = self_of(L);
    const kk_polynomial *p = kk_expression_terms(self);
    lua_createtable(L, p->count, 0);
    for (int i = 0; i < p->count; i++) {
        kk_monomial term = kk_polynomial_term(p, i);
        lua_createtable(L, p->rank ? term.size / p->rank : 0, 1);
        for (int at = 0, number = 1; at < term.size; at += p->rank) {
            kkl_push_labels(L, &self->labels, term.points + at, p->rank);
            lua_rawseti(L, -2, number++);
        }
        kkl_push_integer(L, p->coefficients + i);
        lua_setfield(L, -2, "coefficient");
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 50 * (int64_t)term.size);
    }
    return 1;
}

static int write_out(lua_State *L, kk_context *ctx) {
    kk_expression *self = self_of(L);
    const kk_polynomial *p =
        self->is_short || !self->lazy ? self->terms : kk_expression_terms(self);
    kk_text text = kk_text_new(ctx->scratch);
    (lua_toboolean(L, 2) ? kk_polynomial_write_latex : kk_polynomial_write)(&text, p,
                                                                            &self->labels);
    lua_pushlstring(L, text.at, text.length);
    return 1;
}

int kkl_place_of(lua_State *L, int table, const char *noun, kk_label label) {
    kkl_push_label(L, label);
    lua_rawget(L, table);
    if (lua_isnil(L, -1))
        kk_misuse(kkl_context(L), "the %s %s has no coordinates", noun, kk_label_quote(label).text);
    return kkl_list(L, -1, "the %s %s", noun, kk_label_quote(label).text);
}

bool kkl_coordinates(lua_State *L, mpq_ptr out, int count, const char *noun, kk_label label) {
    kk_label_text name = kk_label_quote(label);
    int length = kkl_list(L, -1, "the %s %s", noun, name.text);
    if (length != count)
        kk_misuse(kkl_context(L), "the %s %s must have %d coordinates, not %d", noun, name.text,
                  count, length);
    bool exact = true;
    for (int k = 0; k < count; k++) {
        lua_rawgeti(L, -1, k + 1);
        exact &= kkl_rational(L, -1, out + k, "coordinate %d of the %s %s", k + 1, noun, name.text);
        lua_pop(L, 1);
    }
    return exact;
}

void kkl_push_value(lua_State *L, mpq_srcptr value, bool exact) {
    if (exact) {
        kkl_push_rational(L, value);
        return;
    }
    double rounded = kk_rational_to_real(kkl_context(L), value);
    if (rounded == 0 && mpq_sgn(value) != 0)
        kk_fail(kkl_context(L), "numeric",
                "the value is too small for floating point, but not zero");
    lua_pushnumber(L, rounded);
}

/* The first point decides whether all are homogeneous. */
static int evaluate(lua_State *L, kk_context *ctx) {
    const kk_expression *self = self_of(L);
    kkl_list(L, 2, "the points");
    int rank = kk_expression_rank(self), given = 0;
    mpq_ptr vectors = kk_rationals(ctx->scratch, (size_t)self->labels.count * (size_t)rank);
    bool exact = true;
    for (int i = 0; i < self->labels.count; i++) {
        int length = kkl_place_of(L, 2, "point", self->labels.at[i]);
        if (i == 0) given = length == rank ? rank : rank - 1;
        kk_mpq_set_si(ctx, vectors + (i + 1) * rank - 1, 1, 1);
        exact &= kkl_coordinates(L, vectors + i * rank, given, "point", self->labels.at[i]);
        lua_pop(L, 1);
    }
    mpq_ptr value = kk_rationals(ctx->scratch, 1);
    (exact ? kk_expression_value : kk_expression_rough_value)(self, vectors, value);
    kkl_push_value(L, value, exact);
    return 1;
}

void kkl_open_bracket(lua_State *L) {
    static const kkl_function functions[] = {
        {"convert", convert},
        {"from_terms", from_terms},
        {"add", add},
        {"subtract", subtract},
        {"multiply", multiply},
        {"divide", divide},
        {"product", product},
        {"power", power},
        {"straighten", straighten},
        {"equal", equal},
        {"shape", shape},
        {"points", points},
        {"term_count", term_count},
        {"terms", terms},
        {"write", write_out},
        {"evaluate", evaluate},
        {NULL, NULL},
    };
    kkl_register(L, functions);
    kkl_open_conditions(L);
    kkl_open_cayley(L);
}
