#include "linkage/program.h"

#include <string.h>

static bool is_literal(kk_symbol a) { return a.op < 0; }
static bool is(kk_symbol a, double value) { return is_literal(a) && a.value == value; }

static kk_symbol append(kk_program *program, kk_op op) {
    KK_PUSH(program->pool, program->ops, op);
    return (kk_symbol){program->ops.count - 1, op.steady, op.constant};
}

int kk_emit_register(kk_program *program, kk_symbol a) {
    if (!is_literal(a)) return a.op;
    uint64_t bits = 0;
    memcpy(&bits, &a.value, sizeof bits);
    int op = kk_map_get(&program->constants, bits);
    if (op < 0) {
        op = append(program, (kk_op){KK_OP_CONSTANT, {-1, -1, -1, -1}, 0, true, a.value}).op;
        kk_map_put(program->pool, &program->constants, bits, op);
    }
    return op;
}

/* `value` is the result, if the operands are known. */
static kk_symbol operate(kk_program *program, kk_opcode code, int index, const kk_symbol *operands,
                         int count, double value) {
    kk_op op = {code, {-1, -1, -1, -1}, index, count > 0, 0};
    bool literal = count > 0;
    for (int i = 0; i < count; i++) {
        op.steady &= operands[i].known;
        literal &= is_literal(operands[i]);
    }
    if (literal) return kk_known(value);
    if (op.steady) op.constant = value;
    for (int i = 0; i < count; i++) op.operands[i] = kk_emit_register(program, operands[i]);
    return append(program, op);
}

kk_symbol kk_emit(kk_program *program, kk_opcode code, int index, const kk_symbol *operand) {
    kk_op op = {
        code, {operand ? kk_emit_register(program, *operand) : -1, -1, -1, -1}, index, false, 0};
    return append(program, op);
}

kk_symbol kk_emit_coordinate(kk_program *program, int index, double value) {
    return append(program, (kk_op){KK_OP_COORDINATE, {-1, -1, -1, -1}, index, true, value});
}

kk_symbol kk_emit_angle(kk_program *program, kk_symbol2 a, int variable) {
    return operate(program, KK_OP_ANGLE, variable, (kk_symbol[]){a.x, a.y}, 2, 0);
}

kk_symbol kk_emit_add(kk_program *program, kk_symbol a, kk_symbol b) {
    if (is(a, 0)) return b;
    if (is(b, 0)) return a;
    return operate(program, KK_OP_ADD, 0, (kk_symbol[]){a, b}, 2, a.value + b.value);
}

kk_symbol kk_emit_sub(kk_program *program, kk_symbol a, kk_symbol b) {
    if (a.op == b.op) return kk_known(a.value - b.value);
    if (is(b, 0)) return a;
    return operate(program, KK_OP_SUB, 0, (kk_symbol[]){a, b}, 2, a.value - b.value);
}

static bool product_is_known(kk_symbol a, kk_symbol b) {
    return is(a, 0) || is(b, 0) || (kk_is_known(a) && kk_is_known(b));
}

kk_symbol kk_emit_mul(kk_program *program, kk_symbol a, kk_symbol b) {
    if (is(a, 0) || is(b, 0)) return kk_known(a.value * b.value);
    if (is(a, 1)) return b;
    if (is(b, 1)) return a;
    return operate(program, KK_OP_MUL, 0, (kk_symbol[]){a, b}, 2, a.value * b.value);
}

kk_symbol kk_emit_div(kk_program *program, kk_symbol a, kk_symbol b) {
    if (!kk_is_known(b)) return operate(program, KK_OP_DIV, 0, (kk_symbol[]){a, b}, 2, 0);
    kk_symbol inverse =
        operate(program, KK_OP_DIV, 0, (kk_symbol[]){kk_known(1), b}, 2, 1 / b.value);
    return kk_emit_mul(program, a, inverse);
}

/* a b + c d for KK_OP_DOT, a b - c d for KK_OP_CROSS. */
static kk_symbol two_products(kk_program *program, kk_opcode code, kk_symbol a, kk_symbol b,
                              kk_symbol c, kk_symbol d) {
    if (!product_is_known(a, b) && !product_is_known(c, d))
        return operate(program, code, 0, (kk_symbol[]){a, b, c, d}, 4, 0);
    kk_symbol first = kk_emit_mul(program, a, b), second = kk_emit_mul(program, c, d);
    return (code == KK_OP_DOT ? kk_emit_add : kk_emit_sub)(program, first, second);
}

kk_symbol kk_emit_dot(kk_program *program, kk_symbol2 a, kk_symbol2 b) {
    return two_products(program, KK_OP_DOT, a.x, b.x, a.y, b.y);
}

kk_symbol kk_emit_cross(kk_program *program, kk_symbol2 a, kk_symbol2 b) {
    return two_products(program, KK_OP_CROSS, a.x, b.y, a.y, b.x);
}

kk_symbol2 kk_emit_add2(kk_program *program, kk_symbol2 a, kk_symbol2 b) {
    kk_symbol x = kk_emit_add(program, a.x, b.x);
    return (kk_symbol2){x, kk_emit_add(program, a.y, b.y)};
}

kk_symbol2 kk_emit_sub2(kk_program *program, kk_symbol2 a, kk_symbol2 b) {
    kk_symbol x = kk_emit_sub(program, a.x, b.x);
    return (kk_symbol2){x, kk_emit_sub(program, a.y, b.y)};
}

kk_symbol2 kk_emit_scale2(kk_program *program, kk_symbol2 a, kk_symbol factor) {
    kk_symbol x = kk_emit_mul(program, a.x, factor);
    return (kk_symbol2){x, kk_emit_mul(program, a.y, factor)};
}

kk_symbol2 kk_emit_turned(kk_program *program, kk_symbol2 a, kk_symbol2 b) {
    kk_symbol x = two_products(program, KK_OP_CROSS, a.x, b.x, a.y, b.y);
    return (kk_symbol2){x, two_products(program, KK_OP_DOT, a.x, b.y, a.y, b.x)};
}

kk_symbol2 kk_emit_turned_back(kk_program *program, kk_symbol2 a, kk_symbol2 b) {
    kk_symbol x = kk_emit_dot(program, a, b);
    return (kk_symbol2){x, kk_emit_cross(program, b, a)};
}

kk_symbol kk_emit_length(kk_program *program, kk_symbol2 a) {
    kk_symbol square = kk_emit_dot(program, a, a);
    return operate(program, KK_OP_ROOT, -1, &square, 1, sqrt(square.value));
}

kk_symbol2 kk_emit_unit(kk_program *program, kk_symbol2 a) {
    return kk_emit_scale2(program, a,
                          kk_emit_div(program, kk_known(1), kk_emit_length(program, a)));
}

kk_symbol2 kk_emit_direction(kk_program *program, kk_symbol angle) {
    kk_symbol x = kk_emit(program, KK_OP_COS, 0, &angle);
    return (kk_symbol2){x, kk_emit(program, KK_OP_SIN, 0, &angle)};
}
