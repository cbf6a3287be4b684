#include "base/context.h"

#include "base/number.h"
#include "base/pool.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

#define LIMIT_ROW(constant, name, initial) {name, initial},
static const struct {
    const char *name;
    double initial;
} limit_rows[] = {KK_LIMIT_TABLE(LIMIT_ROW)};

void kk_context_init(kk_context *ctx) {
    *ctx = (kk_context){.fraction = -1};
    for (int i = 0; i < KK_LIMIT_COUNT; i++) ctx->limits[i] = limit_rows[i].initial;
}

static _Noreturn void unwind(kk_context *ctx) {
    for (;;) ctx->unwind(ctx); /* the hook never returns */
}

void kk_fail(kk_context *ctx, const char *code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(ctx->message, sizeof ctx->message, format, arguments);
    va_end(arguments);
    ctx->code = code;
    unwind(ctx);
}

void kk_misuse(kk_context *ctx, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(ctx->message, sizeof ctx->message, format, arguments);
    va_end(arguments);
    ctx->code = NULL;
    unwind(ctx);
}

static void jump_back(kk_context *ctx) { longjmp(*(jmp_buf *)ctx->host, 1); }

static bool run_to_landing(kk_context *ctx, void (*body)(kk_context *, void *), void *data) {
    jmp_buf landing;
    ctx->host = &landing;
    ctx->unwind = jump_back;
    if (setjmp(landing)) return false;
    body(ctx, data);
    return true;
}

bool kk_protect(kk_context *ctx, void (*body)(kk_context *, void *), void *data) {
    kk_pool scratch;
    kk_pool_init(&scratch, ctx);
    ctx->scratch = &scratch;
    ctx->headroom = 0;
    bool finished = run_to_landing(ctx, body, data);
    kk_pool_clear(&scratch);
    ctx->scratch = NULL;
    ctx->host = NULL;
    return finished;
}

const char *kk_limit_name(kk_limit limit) { return limit_rows[limit].name; }

void kk_check_limit(kk_context *ctx, kk_limit limit, double amount, const char *what) {
    if (amount <= ctx->limits[limit]) return;
    ctx->limit = kk_limit_name(limit);
    kk_fail(ctx, "limit",
            "too many %s: %s, and the limit is %s (raise it with kiku.limits{%s = ...})", what,
            kk_real_digits(amount, 12).text, kk_real_digits(ctx->limits[limit], 12).text,
            ctx->limit);
}

void kk_poll(kk_context *ctx) {
    ctx->earlier_work += ctx->work;
    ctx->work = 0;
    ctx->headroom = 0;
    if (ctx->keep_going && !ctx->keep_going(ctx)) kk_fail(ctx, "cancelled", "cancelled");
}

double kk_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
