/* What each fuzz target gives to, and gets from, driver.c. */
#ifndef KIKU_FUZZ_TARGET_H
#define KIKU_FUZZ_TARGET_H

#include "base/pool.h"

/* Reads one input. It may fail with any code, but must not report misuse. */
void fuzz_target(kk_pool *pool, const char *bytes, size_t length);

/* Unless the claim holds, ends the run so that libFuzzer keeps the input. */
void fuzz_require(bool holds, const char *claim);

/* From here on the target reads kiku's own output, so only a limit may refuse it. */
void fuzz_expect_success(void);

#endif
