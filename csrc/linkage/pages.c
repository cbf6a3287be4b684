/* madvise is no part of POSIX, so only this file asks for it. */
#define _DEFAULT_SOURCE 1 /* NOLINT(bugprone-reserved-identifier) */

#include "linkage/pages.h"

#include <sys/mman.h>

#define LARGE_PAGE ((size_t)2 << 20)

double *kk_reals_to_fill(kk_pool *pool, size_t count) {
#ifdef MADV_HUGEPAGE
    size_t per_page = LARGE_PAGE / sizeof(double), pages = count / per_page + 1;
    if (count >= per_page) {
        char *block = kk_resize(pool, NULL, pages + 1, LARGE_PAGE);
        block += LARGE_PAGE - (uintptr_t)block % LARGE_PAGE;
        (void)madvise(block, pages * LARGE_PAGE, MADV_HUGEPAGE);
        return (void *)block;
    }
#endif
    return kk_resize(pool, NULL, count, sizeof(double));
}
