/* libFuzzer's entry. One input in four is read a second time, with an allocation failing. */
#include "target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
} input;

/* Low enough that any input within them is quick, so a timeout shows a missing check. */
static const struct {
    kk_limit limit;
    double value;
} lowered[] = {
    {KK_LIMIT_MEMORY, 64e6}, {KK_LIMIT_BLOCK_DEPTH, 8},     {KK_LIMIT_BLOCK_EXPANSION, 1000},
    {KK_LIMIT_STROKES, 500}, {KK_LIMIT_VERTICES, 200},      {KK_LIMIT_EDGES, 2000},
    {KK_LIMIT_TERMS, 200},   {KK_LIMIT_INTEGER_BITS, 2000}, {KK_LIMIT_TERM_POINTS, 5000},
    {KK_LIMIT_STEPS, 20000},
};

static bool success_expected;

void fuzz_require(bool holds, const char *claim) {
    if (holds) return;
    (void)fprintf(stderr, "not true: %s\n", claim);
    abort();
}

void fuzz_expect_success(void) { success_expected = true; }

static void read_input(kk_context *ctx, void *data) {
    const input *in = data;
    fuzz_target(kk_scratch(ctx), in->bytes, in->length);
}

static void check_failure(const kk_context *ctx) {
    bool exhausted = ctx->code && (!strcmp(ctx->code, "limit") || !strcmp(ctx->code, "memory"));
    bool allowed = exhausted || (ctx->code && !success_expected);
    if (!allowed) (void)fprintf(stderr, "failed: %s\n", ctx->message);
    fuzz_require(allowed, "only bad input is refused, and with a code");
}

/* Fails the allocation of that number. Returns how many were asked for. */
static int64_t run(input in, int64_t failing) {
    kk_context ctx;
    kk_context_init(&ctx);
    for (int i = 0; i < KK_COUNT(lowered); i++) ctx.limits[lowered[i].limit] = lowered[i].value;
    ctx.fail_after = failing;
    success_expected = false;
    if (!kk_protect(&ctx, read_input, &in)) check_failure(&ctx);
    fuzz_require(ctx.bytes == 0, "all memory is given back");
    return failing - ctx.fail_after;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {(const char *)data, size};
    int64_t allocations = run(in, INT64_MAX);
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++) hash = 31 * hash + data[i];
    if (allocations > 0 && hash % 4 == 0) run(in, 1 + (int64_t)(hash / 4 % (uint64_t)allocations));
    return 0;
}
