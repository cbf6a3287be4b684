/* Rows are reused so that they stay in the nearest cache. The sine and cosine of an input come from
 * those of its first pose and a table of offsets. */
#include "linkage/lanes.h"

#include "linkage/jet.h"

/* The rows that hold an input's offset from the first pose, and the cosine and sine of that. */
enum { OFFSET, OFFSET_COS, OFFSET_SIN, ROWS_PER_INPUT };

struct kk_lanes {
    kk_context *ctx;
    KK_LIST(kk_row_op) code;
    kk_lane_row *rows;
    int *columns; /* the row of each */
    kk_vector_level level;
};

void kk_lanes_run(kk_lanes *lanes, const kk_jet *inputs, const double *variables) {
    kk_work(lanes->ctx, KK_LANES / 4 * ((int64_t)lanes->code.count + 1));
    for (int k = 0; k < lanes->code.count; k++) {
        kk_row_op *op = &lanes->code.at[k];
        if (op->code == KK_OP_ROOT) {
            op->p = copysign(1, variables[op->index]);
        } else if (op->code == KK_OP_INPUT) {
            op->p = inputs[op->index].value;
        } else if (op->code == KK_OP_COS || op->code == KK_OP_SIN) {
            double cosine = cos(inputs[op->index].value), sine = sin(inputs[op->index].value);
            op->p = op->code == KK_OP_COS ? cosine : sine;
            op->q = op->code == KK_OP_COS ? -sine : cosine;
        }
    }
    kk_rows_run(lanes->rows, lanes->code.at, lanes->code.count, lanes->level);
}

const double *kk_lanes_column(const kk_lanes *lanes, int column) {
    return lanes->rows[lanes->columns[column]];
}

typedef struct {
    kk_pool *pool;
    kk_lanes *lanes;
    const kk_op *ops;
    int *last_use; /* of each register, or -1 */
    int *row;      /* of each register */
    kk_int_list spare_rows;
    kk_real_list initial; /* the value that fills each row at first */
} compiler;

static int fresh_row(compiler *c, double value) {
    KK_PUSH(c->pool, c->initial, value);
    return c->initial.count - 1;
}

static int working_row(compiler *c) {
    return c->spare_rows.count > 0 ? c->spare_rows.at[--c->spare_rows.count] : fresh_row(c, 0);
}

/* False if a group is needed. */
static bool mark_uses(compiler *c, int op_count) {
    for (int i = op_count - 1; i >= 0; i--) {
        const kk_op *op = &c->ops[i];
        if (c->last_use[i] < 0) continue;
        if (op->code == KK_OP_UNKNOWN) return false;
        bool from_table = op->code == KK_OP_COS || op->code == KK_OP_SIN;
        if (from_table && c->ops[op->operands[0]].code == KK_OP_INPUT) continue;
        for (int k = 0; k < 4 && op->operands[k] >= 0; k++) {
            if (c->last_use[op->operands[k]] < 0) c->last_use[op->operands[k]] = i;
        }
    }
    return true;
}

static void translate(compiler *c, int i) {
    const kk_op *op = &c->ops[i];
    /* The result gets its row before the operands give theirs up, so the two never overlap. */
    kk_row_op next = {.code = op->code, .index = op->index, .out = working_row(c)};
    c->row[i] = next.out;
    if (op->code == KK_OP_INPUT) {
        next.in[0] = ROWS_PER_INPUT * next.index + OFFSET;
    } else if (op->code == KK_OP_COS || op->code == KK_OP_SIN) {
        next.index = c->ops[op->operands[0]].index;
        next.in[0] = ROWS_PER_INPUT * next.index + OFFSET_COS;
        next.in[1] = ROWS_PER_INPUT * next.index + OFFSET_SIN;
    } else {
        for (int k = 0; k < 4 && op->operands[k] >= 0; k++) {
            int operand = op->operands[k];
            next.in[k] = c->row[operand];
            if (c->last_use[operand] != i || c->ops[operand].code == KK_OP_CONSTANT) continue;
            KK_PUSH(c->pool, c->spare_rows, c->row[operand]);
            c->last_use[operand] = -1;
        }
    }
    KK_PUSH(c->pool, c->lanes->code, next);
}

/* Ends the code with origin + unit * position for each column. */
static void add_columns(compiler *c, const kk_linkage_plan *plan, const int *points, int count) {
    const kk_linkage *linkage = plan->linkage;
    int unit = fresh_row(c, linkage->unit), one = fresh_row(c, 1);
    int origin_x = fresh_row(c, linkage->origin.x), origin_y = fresh_row(c, linkage->origin.y);
    c->lanes->columns = KK_NEW(c->pool, int, 2 * count);
    for (int i = 0; i < 2 * count; i++) {
        int position = c->row[plan->positions[points[i / 2]][i % 2]];
        kk_row_op next = {.code = KK_OP_DOT,
                          .out = working_row(c),
                          .in = {i % 2 ? origin_y : origin_x, one, position, unit}};
        KK_PUSH(c->pool, c->lanes->code, next);
        c->lanes->columns[i] = next.out;
    }
}

static void fill_rows(compiler *c, const double *spacing, int input_count) {
    kk_lane_row *rows = kk_rows_new(c->pool, c->initial.count);
    for (int row = 0; row < c->initial.count; row++) kk_row_fill(rows[row], c->initial.at[row]);
    for (int input = 0; input < input_count; input++) {
        kk_lane_row *table = rows + ROWS_PER_INPUT * input;
        for (int i = 0; i < KK_LANES; i++) {
            table[OFFSET][i] = i * spacing[input];
            table[OFFSET_COS][i] = cos(i * spacing[input]);
            table[OFFSET_SIN][i] = sin(i * spacing[input]);
        }
    }
    c->lanes->rows = rows;
}

kk_lanes *kk_lanes_new(kk_pool *pool, const kk_linkage_plan *plan, const int *points, int count,
                       const double *spacing, kk_vector_level most) {
    int op_count = plan->program.ops.count, input_count = plan->linkage->driver_count;
    compiler c = {.pool = pool, .lanes = KK_NEW(pool, kk_lanes, 1), .ops = plan->program.ops.at};
    c.last_use = kk_ints(pool, op_count, -1);
    c.row = KK_NEW(pool, int, op_count);
    for (int i = 0; i < 2 * count; i++)
        c.last_use[plan->positions[points[i / 2]][i % 2]] = op_count;
    if (!mark_uses(&c, op_count)) return NULL;
    for (int i = 0; i < ROWS_PER_INPUT * input_count; i++) fresh_row(&c, 0);
    for (int i = 0; i < op_count; i++) {
        if (c.last_use[i] < 0) continue;
        if (c.ops[i].code == KK_OP_CONSTANT) {
            c.row[i] = fresh_row(&c, c.ops[i].constant);
        } else {
            translate(&c, i);
        }
    }
    add_columns(&c, plan, points, count);
    fill_rows(&c, spacing, input_count);
    c.lanes->ctx = pool->ctx;
    c.lanes->level = most;
    return c.lanes;
}
