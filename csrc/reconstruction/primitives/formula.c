#include "primitives/formula.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 48, MAX_SIZE = 2000 };

typedef struct {
    kk_formulas *all;
    const char *text, *at;
    int depth;
} reader;

static _Noreturn void refuse(const reader *in, const char *problem) {
    kk_misuse(in->all->pool->ctx, "in the template '%s', the formula '%.80s' %s", in->all->owner,
              in->text, problem);
}

static int add_node(kk_formulas *all, kk_formula node) {
    KK_PUSH(all->pool, all->nodes, node);
    return all->nodes.count - 1;
}

int kk_formula_number(kk_formulas *all, double number) {
    return add_node(all, (kk_formula){.operation = 'n', .size = 1, .number = number});
}

/* A function of one operand passes it twice. */
static int combine(reader *in, char operation, int left, int right) {
    kk_formula a = in->all->nodes.at[left], b = in->all->nodes.at[right];
    kk_formula node = {
        operation, left, right, a.size + 1, a.unknowns | b.unknowns, a.nonlinear | b.nonlinear, 0};
    bool is_function = operation == 's' || operation == 'a';
    if (!is_function) node.size += b.size;
    if (operation == '*') node.nonlinear |= a.unknowns & b.unknowns;
    if (operation == '/' || is_function) node.nonlinear |= b.unknowns;
    if (node.size > MAX_SIZE) refuse(in, "is too long");
    return add_node(in->all, node);
}

static char peek(reader *in) {
    while (*in->at == ' ') in->at++;
    return *in->at;
}

static bool take(reader *in, char symbol) {
    if (peek(in) != symbol) return false;
    in->at++;
    return true;
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static bool is_word(const char *word, const char *start, size_t length) {
    return word[0] == start[0] && strncmp(word, start, length) == 0 && word[length] == '\0';
}

static int read_sum(reader *in);

static int read_whole(kk_formulas *all, const char *text, int depth) {
    reader in = {all, text, text, depth};
    int formula = read_sum(&in);
    if (peek(&in)) refuse(&in, "cannot be read");
    return formula;
}

static int find_definition(kk_formulas *all, const char *name, size_t length, int depth) {
    for (int i = 0; i < all->definitions.count; i++) {
        kk_definition found = all->definitions.at[i];
        if (!is_word(found.name, name, length)) continue;
        if (found.formula < 0) found.formula = read_whole(all, found.text, depth);
        return all->definitions.at[i].formula = found.formula;
    }
    return -1;
}

static int read_name(reader *in, const char *start, size_t length) {
    kk_formulas *all = in->all;
    int formula = find_definition(all, start, length, in->depth);
    if (formula >= 0) return formula;
    if (all->unknown_count == KK_MAX_UNKNOWNS) refuse(in, "brings in too many unknowns");
    int number = all->unknown_count++;
    const char *name = all->unknown[number] = kk_copy_text(all->pool, start, length);
    formula = add_node(
        all, (kk_formula){.operation = 'u', .left = number, .size = 1, .unknowns = 1U << number});
    KK_PUSH(all->pool, all->definitions, (kk_definition){name, name, formula});
    return formula;
}

static int read_bracket(reader *in) {
    int formula = read_sum(in);
    if (!take(in, ')')) refuse(in, "lacks a closing bracket");
    return formula;
}

static int read_word(reader *in) {
    const char *start = in->at;
    while (is_letter(*in->at) || is_digit(*in->at) || *in->at == '.') in->at++;
    size_t length = (size_t)(in->at - start);
    double number = 0;
    if (!is_letter(*start)) {
        if (!kk_parse_real(start, length, &number)) refuse(in, "cannot be read");
        return kk_formula_number(in->all, number);
    }
    if (!take(in, '(')) return read_name(in, start, length);
    if (!is_word("sqrt", start, length) && !is_word("abs", start, length))
        refuse(in, "calls a function other than sqrt and abs");
    int operand = read_bracket(in);
    return combine(in, *start, operand, operand);
}

static int read_factor(reader *in) {
    if (++in->depth > MAX_DEPTH) refuse(in, "nests too deeply, or depends on itself");
    int formula = 0;
    if (take(in, '-')) {
        int zero = kk_formula_number(in->all, 0);
        formula = combine(in, '-', zero, read_factor(in));
    } else {
        formula = take(in, '(') ? read_bracket(in) : read_word(in);
    }
    in->depth--;
    return formula;
}

static int read_product(reader *in) {
    int formula = read_factor(in);
    while (peek(in) == '*' || peek(in) == '/') {
        char operation = *in->at++;
        formula = combine(in, operation, formula, read_factor(in));
    }
    return formula;
}

static int read_sum(reader *in) {
    int formula = read_product(in);
    while (peek(in) == '+' || peek(in) == '-') {
        char operation = *in->at++;
        formula = combine(in, operation, formula, read_product(in));
    }
    return formula;
}

void kk_formula_define(kk_formulas *all, const char *name, const char *text) {
    KK_PUSH(all->pool, all->definitions, (kk_definition){name, text, -1});
}

int kk_formula_read(kk_formulas *all, const char *text) {
    int formula = *text ? find_definition(all, text, strlen(text), 0) : -1;
    if (formula >= 0) return formula;
    formula = read_whole(all, text, 0);
    KK_PUSH(all->pool, all->definitions, (kk_definition){text, text, formula});
    return formula;
}

kk_condition_on kk_formula_read_condition(kk_formulas *all, const char *text) {
    reader in = {all, text, text, 0};
    int left = read_sum(&in);
    bool less = take(&in, '<'), greater = !less && take(&in, '>'), equal = take(&in, '=');
    if (!less && !greater && !(equal && take(&in, '='))) refuse(&in, "is not a comparison");
    int right = read_sum(&in);
    if (peek(&in)) refuse(&in, "cannot be read");
    int difference = less ? combine(&in, '-', right, left) : combine(&in, '-', left, right);
    if (!less && !greater) return (kk_condition_on){difference, KK_ZERO};
    return (kk_condition_on){difference, equal ? KK_NOT_NEGATIVE : KK_POSITIVE};
}

static double value_of(const kk_formula *nodes, int formula, const double *unknowns) {
    const kk_formula *node = &nodes[formula];
    if (node->operation == 'u') return unknowns[node->left];
    if (node->operation == 'n') return node->number;
    double left = value_of(nodes, node->left, unknowns);
    if (node->operation == 's') return sqrt(left);
    if (node->operation == 'a') return fabs(left);
    double right = value_of(nodes, node->right, unknowns);
    if (node->operation == '+') return left + right;
    if (node->operation == '-') return left - right;
    return node->operation == '*' ? left * right : left / right;
}

double kk_formula_value(const kk_formulas *all, int formula, const double *unknowns) {
    return value_of(all->nodes.at, formula, unknowns);
}

bool kk_formula_holds(const kk_formulas *all, kk_condition_on condition, const double *unknowns,
                      double tolerance) {
    double difference = kk_formula_value(all, condition.difference, unknowns);
    if (condition.test == KK_ZERO) return fabs(difference) <= tolerance;
    return condition.test == KK_POSITIVE ? difference > tolerance : difference >= -tolerance;
}
