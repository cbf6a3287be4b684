/* What the views charge for each choice in a stack. */
#ifndef KIKU_TERRACES_CHARGES_H
#define KIKU_TERRACES_CHARGES_H

#include "search/problem.h"
#include "stroke/index.h"
#include "terraces/stack.h"

/* One view that is being compared with a stack. */
typedef struct {
    kk_stack *stack;
    const kk_view *view;
    const kk_costs *costs;
    kk_penalties *penalties;
    kk_index strokes, optional;
    kk_int_list near;
} kk_audit;

static inline void kk_audit_charge(kk_audit *audit, int literal, double cost) {
    if (literal > KK_FALSE)
        KK_PUSH(audit->stack->pool, *audit->penalties, (kk_penalty){literal, cost});
}

/* For a view along the stack's axis. */
void kk_audit_plan(kk_audit *audit);
/* For a view across the stack's axis, which may be a section. */
void kk_audit_elevation(kk_audit *audit);

#endif
