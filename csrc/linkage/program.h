/* Straight-line arithmetic, which a plan is compiled to. Operation i writes register i. Whatever
 * depends on no input is worked out while the program is written, unless it depends on a
 * coordinate that was left open: then it is worked out for the given linkage, and also kept as a
 * steady operation. */
#ifndef KIKU_LINKAGE_PROGRAM_H
#define KIKU_LINKAGE_PROGRAM_H

#include "base/map.h"
#include "base/vec.h"

typedef enum {
    KK_OP_CONSTANT,
    KK_OP_COORDINATE, /* `index` is twice a point, plus 1 for y */
    KK_OP_INPUT,      /* the input `index` */
    KK_OP_COS,
    KK_OP_SIN,
    KK_OP_ADD,
    KK_OP_SUB,
    KK_OP_MUL,
    KK_OP_DIV,
    KK_OP_DOT,    /* a b + c d */
    KK_OP_CROSS,  /* a b - c d */
    KK_OP_ROOT,   /* the square root, with the sign of the branch variable `index`, if any */
    KK_OP_ANGLE,  /* of (a, b), with the whole turns of the branch variable `index` */
    KK_OP_GROUP,  /* solves the group `index` and gives its determinant */
    KK_OP_LEAST,  /* only for rows: keeps the least a so far */
    KK_OP_MISS,   /* only for rows: adds up squared distances */
    KK_OP_UNKNOWN /* written by the group that it follows */
} kk_opcode;

typedef struct {
    kk_opcode code;
    int operands[4]; /* registers; -1 past the last */
    int index;
    bool steady;
    double constant;
} kk_op;

typedef struct {
    kk_pool *pool;
    KK_LIST(kk_op) ops;
    kk_map constants; /* from the bits of a value to its register */
} kk_program;

/* A register, or a constant where `op` is -1. */
typedef struct {
    int op;
    bool known; /* it depends on no input, and has this value */
    double value;
} kk_symbol;

/* A vector, or a complex number. */
typedef struct {
    kk_symbol x, y;
} kk_symbol2;

static inline kk_symbol kk_known(double value) { return (kk_symbol){-1, true, value}; }
static inline kk_symbol2 kk_known2(kk_vec2 v) { return (kk_symbol2){kk_known(v.x), kk_known(v.y)}; }
static inline bool kk_is_known(kk_symbol a) { return a.known; }
static inline bool kk_is_known2(kk_symbol2 a) { return kk_is_known(a.x) && kk_is_known(a.y); }
static inline kk_vec2 kk_value2(kk_symbol2 a) { return kk_v2(a.x.value, a.y.value); }

/* Gives a constant a register too. */
int kk_emit_register(kk_program *program, kk_symbol a);
/* An operation with an index, and with one operand unless that is NULL. */
kk_symbol kk_emit(kk_program *program, kk_opcode code, int index, const kk_symbol *operand);
kk_symbol kk_emit_coordinate(kk_program *program, int index, double value);
kk_symbol kk_emit_angle(kk_program *program, kk_symbol2 a, int variable);

kk_symbol kk_emit_add(kk_program *program, kk_symbol a, kk_symbol b);
kk_symbol kk_emit_sub(kk_program *program, kk_symbol a, kk_symbol b);
kk_symbol kk_emit_mul(kk_program *program, kk_symbol a, kk_symbol b);
kk_symbol kk_emit_div(kk_program *program, kk_symbol a, kk_symbol b);

kk_symbol kk_emit_dot(kk_program *program, kk_symbol2 a, kk_symbol2 b);
kk_symbol kk_emit_cross(kk_program *program, kk_symbol2 a, kk_symbol2 b);
kk_symbol2 kk_emit_add2(kk_program *program, kk_symbol2 a, kk_symbol2 b);
kk_symbol2 kk_emit_sub2(kk_program *program, kk_symbol2 a, kk_symbol2 b);
kk_symbol2 kk_emit_scale2(kk_program *program, kk_symbol2 a, kk_symbol factor);
/* As kk_turned and kk_turned_back. */
kk_symbol2 kk_emit_turned(kk_program *program, kk_symbol2 a, kk_symbol2 b);
kk_symbol2 kk_emit_turned_back(kk_program *program, kk_symbol2 a, kk_symbol2 b);
/* Of a known vector. */
kk_symbol kk_emit_length(kk_program *program, kk_symbol2 a);
kk_symbol2 kk_emit_unit(kk_program *program, kk_symbol2 a);
/* The unit vector at an angle. */
kk_symbol2 kk_emit_direction(kk_program *program, kk_symbol angle);

#endif
