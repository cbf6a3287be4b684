/* The state that one host thread shares with the engines: failure, limits, progress.
 *
 * Engines do not return error codes. kk_fail unwinds to the boundary that started the call (a Lua
 * binding, or kk_protect), which frees every scratch pool. So an engine that changes a lasting
 * object must do all that can fail first, and write to the object last. */
#ifndef KIKU_BASE_CONTEXT_H
#define KIKU_BASE_CONTEXT_H

#include "base/limit.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define KK_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define KK_PRINTF(string, first)
#endif

#define KK_PI 3.14159265358979323846
#define KK_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef struct kk_pool kk_pool;
typedef struct kk_context kk_context;

struct kk_context {
    kk_pool *scratch; /* freed when the current call ends, however it ends */
    double limits[KK_LIMIT_COUNT];

    const char *code;  /* of the last failure: a stable word, or NULL for misuse */
    const char *limit; /* the limit's name, where the code is "limit" */
    char message[1024];

    size_t bytes;         /* held by all pools and their exact numbers */
    size_t headroom;      /* that the system was seen to have; 0 once the host has run */
    int64_t fail_after;   /* for tests: this many allocations from now one fails; 0 is never */
    int64_t work;         /* done since the host was last polled */
    int64_t earlier_work; /* and before that */
    int64_t omissions;    /* times that a search left a surface out, for want of room */
    const char *stage;    /* what the engine is doing, for the host's progress display */
    double fraction;      /* of that stage, or negative where unknown */
    void *host;           /* for the two hooks */
    void (*unwind)(kk_context *);
    bool (*keep_going)(kk_context *); /* may be NULL, and may itself unwind */
};

void kk_context_init(kk_context *ctx);

/* Runs `body` for a C caller. False if it failed; ctx->code and ctx->message then say why. */
bool kk_protect(kk_context *ctx, void (*body)(kk_context *, void *), void *data);

/* A failure that a correct script can meet. `code` is a string literal. Format reals with
 * kk_real(x).text, since %g follows the host's locale. */
_Noreturn void kk_fail(kk_context *ctx, const char *code, const char *format, ...) KK_PRINTF(3, 4);

/* A mistake of the caller, which Lua raises as an error. */
_Noreturn void kk_misuse(kk_context *ctx, const char *format, ...) KK_PRINTF(2, 3);

const char *kk_limit_name(kk_limit limit);

/* Fails with code "limit" if `amount` of `what` (a plural noun) is past the limit. */
void kk_check_limit(kk_context *ctx, kk_limit limit, double amount, const char *what);

/* Lets the host cancel now; fails with code "cancelled" if it does. */
void kk_poll(kk_context *ctx);

/* Names the stage (a string literal) that later polls report. */
static inline void kk_progress(kk_context *ctx, const char *stage, double fraction) {
    ctx->stage = stage;
    ctx->fraction = fraction;
}

/* Every long loop reports its work, in rough inner-loop steps; the host is polled now and then. */
static inline void kk_work(kk_context *ctx, int64_t steps) {
    ctx->work += steps;
    if (ctx->work > 2000000) kk_poll(ctx);
}

/* A clock that runs alike on every machine, at some 300 million steps a second. */
static inline double kk_work_done(const kk_context *ctx) {
    return (double)(ctx->earlier_work + ctx->work);
}

/* Seconds on a clock that never steps back. */
double kk_clock(void);

#endif
