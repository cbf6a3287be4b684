/* sum     = [sign] product {sign product}
 * product = power {["*"] power}
 * power   = (integer | bracket | "(" sum ")") ["^" integer]
 * bracket = "[" labels "]"
 *
 * A short text can ask for long work, only to pass a limit at the end. So a text that multiplies
 * out is first read without arithmetic, for bounds on its sizes. If those fit the limits it is
 * worked out, however long that takes. If not it may still fit, as terms can merge, and is worked
 * out on a budget of steps. */
#include "base/unicode.h"
#include "bracket/notation.h"
#include "bracket/sum.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { END = -1, DEEPEST = 100 };

typedef struct {
    kk_pool *pool; /* of the labels */
    kk_labels *labels;
    const char *bytes;
    size_t length, at;
    int rank, depth;
    double held;       /* the room, in points, of the sums and products that are under way */
    bool bounding;     /* whether this is the reading without arithmetic */
    bool may_overflow; /* found by that reading, which then ends */
    kk_budget *budget; /* or NULL */
} parser;

/* The polynomial, or in the reading without arithmetic only the three bounds. */
typedef struct {
    kk_polynomial p;
    double terms, width, bits; /* the width is the points in a term */
} operand;

static int peek(const parser *in) {
    return in->at < in->length ? (unsigned char)in->bytes[in->at] : END;
}

static _Noreturn void refuse(const parser *in, const char *expected) {
    kk_fail(in->pool->ctx, "syntax", "expected %s at character %zu of the bracket polynomial",
            expected, in->at + 1);
}

static int space_length(const parser *in) {
    int byte = peek(in);
    if (byte == ' ' || (byte >= '\t' && byte <= '\r')) return 1;
    return kk_hard_space(in->bytes + in->at, in->length - in->at);
}

static bool at_name(const parser *in) { return kk_is_name_byte(peek(in)) && !space_length(in); }

static int peek_past_spaces(parser *in) {
    while (space_length(in)) in->at += (size_t)space_length(in);
    return peek(in);
}

static bool accept(parser *in, int byte) {
    if (peek_past_spaces(in) != byte) return false;
    in->at++;
    return true;
}

static uint64_t read_natural(parser *in, uint64_t most, const char *expected) {
    if (!kk_is_digit(peek(in))) refuse(in, expected);
    uint64_t value = 0;
    for (; kk_is_digit(peek(in)); in->at++) {
        uint64_t digit = (uint64_t)(peek(in) - '0');
        if (value > (most - digit) / 10) refuse(in, "a smaller number");
        value = 10 * value + digit;
    }
    return value;
}

/* A backslash keeps the byte after it, or starts a byte's decimal code of up to three digits. */
static kk_label read_quoted(parser *in, kk_pool *scratch) {
    kk_text text = kk_text_new(scratch);
    kk_text_add(&text, "");
    for (in->at++; peek(in) != '"';) {
        bool escaped = peek(in) == '\\';
        in->at += escaped;
        int code = peek(in);
        if (code == END) refuse(in, "a closing quote");
        in->at++;
        if (escaped && kk_is_digit(code)) {
            code -= '0';
            for (int i = 0; i < 2 && kk_is_digit(peek(in)); i++)
                code = 10 * code + in->bytes[in->at++] - '0';
            if (code > UCHAR_MAX) refuse(in, "a byte up to 255");
        }
        kk_text_bytes(&text, &(unsigned char){(unsigned char)code}, 1);
    }
    in->at++;
    return kk_label_string(text.at, text.length);
}

static kk_label read_spaced_label(parser *in, kk_pool *scratch) {
    if (peek(in) == '"') return read_quoted(in, scratch);
    if (peek(in) == '-' || kk_is_digit(peek(in))) {
        bool negative = accept(in, '-');
        uint64_t size = read_natural(in, (uint64_t)INT64_MAX + negative, "a digit");
        if (at_name(in)) refuse(in, "a space after the integer");
        return kk_label_integer(negative && size ? -(int64_t)(size - 1) - 1 : (int64_t)size);
    }
    size_t start = in->at;
    while (at_name(in)) in->at++;
    if (in->at == start) refuse(in, "a label or ']'");
    return kk_label_string(in->bytes + start, in->at - start);
}

/* With nothing between them, a label is one digit, or one letter with its digits and primes. */
static kk_label read_packed_label(parser *in) {
    size_t start = in->at;
    int first = peek(in);
    if (!kk_is_digit(first) && !kk_is_letter(first) && first < 128) refuse(in, "a label or ']'");
    in->at++;
    if (kk_is_digit(first)) return kk_label_integer(first - '0');
    while (first >= 128 && peek(in) >= 128 && peek(in) < 192) in->at++; /* UTF-8 */
    while (kk_is_digit(peek(in)) || peek(in) == '\'' || peek(in) == '_') in->at++;
    return kk_label_string(in->bytes + start, in->at - start);
}

static bool is_packed(parser ahead) {
    while (at_name(&ahead)) ahead.at++;
    return peek_past_spaces(&ahead) == ']';
}

static operand read_bracket(parser *in, kk_pool *pool) {
    kk_int_list points = {0};
    peek_past_spaces(in);
    bool packed = is_packed(*in);
    do {
        if (points.count == (in->rank ? in->rank : KK_LONGEST_BRACKET))
            refuse(in, in->rank ? "']', since the first bracket is no longer," : "']'");
        kk_label label = packed ? read_packed_label(in) : read_spaced_label(in, pool);
        int point = kk_labels_intern(in->pool, in->labels, label);
        KK_PUSH(pool, points, point);
        accept(in, ',');
    } while (peek_past_spaces(in) != ']');
    if (points.count < in->rank) refuse(in, "as many labels as in the first bracket");
    in->at++;
    in->rank = points.count;
    operand bracket = {.terms = 1, .width = in->rank};
    if (!in->bounding)
        bracket.p = kk_polynomial_of(pool, in->rank, (kk_monomial){points.at, points.count});
    return bracket;
}

static operand read_integer(parser *in, kk_pool *pool) {
    size_t start = in->at;
    while (kk_is_digit(peek(in))) in->at++;
    if (in->at == start) refuse(in, "a bracket, an integer or '('");
    operand integer = {.terms = 1, .bits = (double)(in->at - start) * log2(10)};
    if (in->bounding) return integer;
    mpq_ptr value = kk_rationals(pool, 1);
    kk_rational_parse(pool->ctx, value, in->bytes + start, in->at - start);
    integer.p = kk_polynomial_constant(pool, mpq_numref(value));
    return integer;
}

/* A long coefficient takes the room of a point for each 32 bits. */
static double room_of(const parser *in, const operand *value) {
    if (in->bounding) return value->terms * (value->width + floor((value->bits + 2) / 32));
    size_t room = (size_t)value->p.first[value->p.count];
    for (int i = 0; i < value->p.count; i++)
        room += mpz_sizeinbase(value->p.coefficients + i, 2) / 32;
    return (double)room;
}

static void check_bounds(parser *in, operand value) {
    const double *limits = in->pool->ctx->limits;
    in->may_overflow |= !(value.terms <= limits[KK_LIMIT_TERMS] &&
                          value.bits + 2 <= limits[KK_LIMIT_INTEGER_BITS] &&
                          in->held + room_of(in, &value) <= limits[KK_LIMIT_TERM_POINTS]);
}

static operand read_sum(parser *in, kk_pool *pool);

static operand read_group(parser *in, kk_pool *pool) {
    if (++in->depth > DEEPEST) refuse(in, "fewer nested parentheses");
    operand inner = read_sum(in, pool);
    if (!in->may_overflow && !accept(in, ')')) refuse(in, "')'");
    in->depth--;
    return inner;
}

/* On its way a power pairs its terms with those of the base, or for two terms with its own. */
static operand bound_power(parser *in, operand base, int exponent) {
    operand power = {.terms = kk_power_terms(base.terms, exponent),
                     .width = base.width * exponent,
                     .bits = (base.bits + log2(base.terms)) * exponent};
    operand pairs = power;
    pairs.terms *= base.terms == 2 ? power.terms / 4 + 1 : base.terms;
    check_bounds(in, pairs);
    return power;
}

static operand read_power(parser *in, kk_pool *pool) {
    operand base = accept(in, '[')   ? read_bracket(in, pool)
                   : accept(in, '(') ? read_group(in, pool)
                                     : read_integer(in, pool);
    if (in->may_overflow || !accept(in, '^')) return base;
    peek_past_spaces(in);
    int exponent = (int)read_natural(in, INT_MAX, "an exponent");
    if (in->bounding) return bound_power(in, base, exponent);
    return (operand){.p = kk_polynomial_power(pool, &base.p, exponent, in->budget)};
}

static bool product_goes_on(parser *in) {
    int next = peek_past_spaces(in);
    return !in->may_overflow && (next == '[' || next == '(' || accept(in, '*'));
}

static operand read_product(parser *in, kk_pool *pool) {
    KK_LIST(kk_polynomial) factors = {0};
    operand product = {.terms = 1};
    do {
        operand factor = read_power(in, pool);
        KK_PUSH(pool, factors, factor.p);
        in->held += room_of(in, &factor);
        product.bits += factor.bits + (factors.count > 1 && in->bounding ? log2(factor.terms) : 0);
        product.terms *= factor.terms;
        product.width += factor.width;
        kk_check_terms(pool->ctx, factors.count, in->bounding ? 0 : in->held);
        if (in->bounding) check_bounds(in, factors.count > 1 ? product : (operand){.terms = 0});
        kk_work(pool->ctx, 200);
    } while (product_goes_on(in));
    if (!in->bounding)
        product.p = kk_polynomial_product(pool, factors.at, factors.count, in->budget);
    return product;
}

static int read_sign(parser *in) {
    return in->may_overflow ? 0 : accept(in, '-') ? -1 : accept(in, '+');
}

static operand read_sum(parser *in, kk_pool *pool) {
    kk_sum *sum = kk_sum_new(pool->ctx, 0);
    kk_pool *scratch = kk_pool_new(sum->pool);
    operand total = {.terms = 0};
    double outer = in->held, coefficients = 0, count = 0;
    for (int sign = read_sign(in) < 0 ? -1 : 1; sign != 0; sign = read_sign(in), count++) {
        operand product = read_product(in, scratch);
        in->held = outer;
        if (in->bounding) {
            total = (operand){.terms = total.terms + product.terms,
                              fmax(total.width, product.width),
                              fmax(total.bits, product.bits)};
            check_bounds(in, total);
            in->held += room_of(in, &total);
        } else {
            int points = product.p.first[product.p.count];
            kk_charge_terms(in->budget, product.p.count, points, 0);
            kk_sum_add(sum, &product.p, sign);
            coefficients += room_of(in, &product) - points;
            in->held += sum->points.count + coefficients;
        }
        kk_pool_clear(scratch);
    }
    in->held = outer;
    total.bits += log2(count);
    total.p = kk_sum_finish(pool, sum);
    return total;
}

static operand read_text(parser *in) {
    operand whole = read_sum(in, in->pool);
    if (!in->may_overflow && peek_past_spaces(in) != END) refuse(in, "an operator or the end");
    return whole;
}

kk_polynomial kk_polynomial_parse(kk_pool *pool, kk_labels *labels, const char *bytes,
                                  size_t length) {
    kk_check_limit(pool->ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes of text");
    kk_narrow(pool->ctx->scratch, &bytes, &length);
    parser in = {.pool = pool, .labels = labels, .bytes = bytes, .length = length}, first = in;
    first.bounding = true;
    if (memchr(bytes, '(', length) || memchr(bytes, '^', length)) read_text(&first);
    kk_budget budget = {pool->ctx, "steps in multiplying out a text that may pass the limits", 0};
    if (first.may_overflow) in.budget = &budget;
    return read_text(&in).p;
}
