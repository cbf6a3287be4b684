#include "base/unicode.h"
#include "bracket/notation.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    void (*label)(kk_text *, kk_label);
    const char *gap;   /* between labels that would run together */
    const char *alone; /* after such a label where it fills its bracket */
    const char *before_exponent, *after_exponent;
} style;

static int byte_of(kk_label label, int64_t at) {
    return at < label.number ? (unsigned char)label.text[at] : -1;
}

/* A letter, then `digits` digits, then primes: a, b', a12''. */
static bool is_symbol(kk_label label, int *digits) {
    if (!label.text || !kk_is_letter(byte_of(label, 0))) return false;
    int at = 1;
    while (at < 20 && kk_is_digit(byte_of(label, at))) at++;
    *digits = at - 1;
    while (at < 40 && byte_of(label, at) == '\'') at++;
    return at == label.number;
}

static bool is_name(kk_label label) {
    for (int64_t i = 0; i < label.number; i++) {
        if (!kk_is_name_byte(byte_of(label, i))) return false;
        if (kk_hard_space(label.text + i, (size_t)(label.number - i))) return false;
    }
    return label.number > 0 && !kk_is_digit(byte_of(label, 0));
}

static void write_plain_label(kk_text *text, kk_label label) {
    if (is_name(label)) {
        kk_text_add(text, label.text);
        return;
    }
    kk_text_add(text, "\"");
    for (int64_t i = 0; i < label.number; i++) {
        int byte = byte_of(label, i);
        if (byte < ' ' || byte == 127) {
            kk_text_format(text, "\\%03d", byte);
        } else {
            kk_text_format(text, byte == '"' || byte == '\\' ? "\\%c" : "%c", byte);
        }
    }
    kk_text_add(text, "\"");
}

static void write_latex_label(kk_text *text, kk_label label) {
    int digits = 0;
    if (is_symbol(label, &digits)) {
        kk_text_bytes(text, label.text, 1);
        if (digits > 0) kk_text_format(text, "_{%.*s}", digits, label.text + 1);
        kk_text_add(text, label.text + 1 + digits);
        return;
    }
    kk_text_add(text, "\\text{");
    for (int64_t i = 0; i < label.number; i++) {
        int byte = byte_of(label, i) < ' ' || byte_of(label, i) == 127 ? ' ' : byte_of(label, i);
        const char *command = byte == '\\'  ? "\\textbackslash{}"
                              : byte == '^' ? "\\textasciicircum{}"
                              : byte == '~' ? "\\textasciitilde{}"
                                            : NULL;
        if (command) {
            kk_text_add(text, command);
        } else {
            kk_text_format(text, strchr("#$%&_{}", byte) ? "\\%c" : "%c", byte);
        }
    }
    kk_text_add(text, "}");
}

/* Single letters need nothing between them. */
static bool can_pack(const kk_labels *labels) {
    for (int i = 0, digits = 0; i < labels->count; i++) {
        if (!is_symbol(labels->at[i], &digits) || digits > 0) return false;
    }
    return true;
}

static void write_monomial(kk_text *text, kk_monomial monomial, int rank, const kk_labels *labels,
                           const style *how) {
    for (int at = 0, exponent; at < monomial.size; at += exponent * rank) {
        const int *bracket = monomial.points + at;
        for (exponent = 1; at + exponent * rank < monomial.size; exponent++) {
            if (memcmp(bracket, bracket + exponent * rank, (size_t)rank * sizeof(int)) != 0) break;
        }
        for (int i = 0; i < rank; i++) {
            kk_label label = labels->at[bracket[i]];
            kk_text_add(text, i == 0 ? "[" : how->gap);
            if (label.text) {
                how->label(text, label);
            } else {
                kk_text_format(text, "%" PRId64, label.number);
            }
        }
        kk_text_add(text, rank == 1 ? how->alone : "");
        kk_text_add(text, "]");
        if (exponent > 1)
            kk_text_format(text, "%s%d%s", how->before_exponent, exponent, how->after_exponent);
        kk_work(text->pool->ctx, 100 * rank);
    }
}

static void write_terms(kk_text *text, const kk_polynomial *p, const kk_labels *labels, style how) {
    kk_pool *scratch = kk_scratch(text->pool->ctx);
    mpz_ptr size = kk_integers(scratch, 1);
    if (can_pack(labels)) how.gap = how.alone = "";
    if (p->count == 0) kk_text_add(text, "0");
    for (int i = 0; i < p->count; i++) {
        kk_monomial term = kk_polynomial_term(p, i);
        bool negative = mpz_sgn(p->coefficients + i) < 0;
        kk_text_add(text, i == 0 ? (negative ? "-" : "") : (negative ? " - " : " + "));
        kk_mpz_abs(scratch->ctx, size, p->coefficients + i);
        if (term.size == 0 || mpz_cmp_ui(size, 1) != 0) kk_text_integer(text, size);
        write_monomial(text, term, p->rank, labels, &how);
    }
    kk_pool_free(scratch);
}

void kk_polynomial_write(kk_text *text, const kk_polynomial *p, const kk_labels *labels) {
    write_terms(text, p, labels, (style){write_plain_label, " ", ",", "^", ""});
}

void kk_polynomial_write_latex(kk_text *text, const kk_polynomial *p, const kk_labels *labels) {
    write_terms(text, p, labels, (style){write_latex_label, "\\,", "", "^{", "}"});
}
