#include "print.h"

#include "print/svg.h"

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    if (kk_is_svg(bytes, length)) fuzz_print(pool, bytes, length);
}
