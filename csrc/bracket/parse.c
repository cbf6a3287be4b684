/* sum     = [sign] product {sign product}
 * product = power {["*"] power}
 * power   = (integer | bracket | "(" sum ")") ["^" integer]
 * bracket = "[" labels "]" */
#include "base/unicode.h"
#include "bracket/notation.h"
#include "bracket/sum.h"

#include <limits.h>

enum { END = -1, DEEPEST = 100 };

typedef struct {
    kk_pool *pool; /* of the labels */
    kk_labels *labels;
    const char *bytes;
    size_t length, at;
    int rank, depth;
    double held; /* the room, in points, of the sums and products that are under way */
} parser;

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

static kk_polynomial read_bracket(parser *in, kk_pool *pool) {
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
    return kk_polynomial_of(pool, in->rank, (kk_monomial){points.at, points.count});
}

static kk_polynomial read_integer(parser *in, kk_pool *pool) {
    size_t start = in->at;
    while (kk_is_digit(peek(in))) in->at++;
    mpq_ptr value = kk_rationals(pool, 1);
    if (!kk_rational_parse(pool->ctx, value, in->bytes + start, in->at - start))
        refuse(in, "a bracket, an integer or '('");
    return kk_polynomial_constant(pool, mpq_numref(value));
}

static kk_polynomial read_sum(parser *in, kk_pool *pool);

static kk_polynomial read_group(parser *in, kk_pool *pool) {
    if (++in->depth > DEEPEST) refuse(in, "fewer nested parentheses");
    kk_polynomial inner = read_sum(in, pool);
    if (!accept(in, ')')) refuse(in, "')'");
    in->depth--;
    return inner;
}

static kk_polynomial read_power(parser *in, kk_pool *pool) {
    kk_polynomial base = accept(in, '[')   ? read_bracket(in, pool)
                         : accept(in, '(') ? read_group(in, pool)
                                           : read_integer(in, pool);
    if (!accept(in, '^')) return base;
    peek_past_spaces(in);
    return kk_polynomial_power(pool, &base, (int)read_natural(in, INT_MAX, "an exponent"));
}

static bool product_goes_on(parser *in) {
    int next = peek_past_spaces(in);
    return next == '[' || next == '(' || accept(in, '*');
}

/* A long coefficient takes the room of a point for each 32 bits. */
static double coefficient_room(const kk_polynomial *p) {
    size_t room = 0;
    for (int i = 0; i < p->count; i++) room += mpz_sizeinbase(p->coefficients + i, 2) / 32;
    return (double)room;
}

static kk_polynomial read_product(parser *in, kk_pool *pool) {
    KK_LIST(kk_polynomial) factors = {0};
    do {
        kk_polynomial factor = read_power(in, pool);
        KK_PUSH(pool, factors, factor);
        in->held += factor.first[factor.count] + coefficient_room(&factor);
        kk_check_terms(pool->ctx, factors.count, in->held);
        kk_work(pool->ctx, 200);
    } while (product_goes_on(in));
    return kk_polynomial_product(pool, factors.at, factors.count);
}

static int read_sign(parser *in) { return accept(in, '-') ? -1 : accept(in, '+'); }

static kk_polynomial read_sum(parser *in, kk_pool *pool) {
    kk_sum *sum = kk_sum_new(pool->ctx, 0);
    kk_pool *scratch = kk_pool_new(sum->pool);
    double outer = in->held, coefficients = 0;
    for (int sign = read_sign(in) < 0 ? -1 : 1; sign != 0; sign = read_sign(in)) {
        kk_polynomial product = read_product(in, scratch);
        kk_sum_add(sum, &product, sign);
        coefficients += coefficient_room(&product);
        in->held = outer + sum->points.count + coefficients;
        kk_pool_clear(scratch);
    }
    in->held = outer;
    return kk_sum_finish(pool, sum);
}

kk_polynomial kk_polynomial_parse(kk_pool *pool, kk_labels *labels, const char *bytes,
                                  size_t length) {
    kk_check_limit(pool->ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes of text");
    kk_narrow(pool->ctx->scratch, &bytes, &length);
    parser in = {.pool = pool, .labels = labels, .bytes = bytes, .length = length};
    kk_polynomial p = read_sum(&in, pool);
    if (peek_past_spaces(&in) != END) refuse(&in, "an operator or the end");
    return p;
}
