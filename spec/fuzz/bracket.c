/* A polynomial that was read is written and read back as the same polynomial. */
#include "bracket/notation.h"
#include "target.h"

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    kk_labels labels = {0};
    kk_polynomial p = kk_polynomial_parse(pool, &labels, bytes, length);
    fuzz_expect_success();
    kk_text plain = kk_text_new(pool), latex = kk_text_new(pool);
    kk_polynomial_write(&plain, &p, &labels);
    kk_polynomial_write_latex(&latex, &p, &labels);
    kk_polynomial again = kk_polynomial_parse(pool, &labels, plain.at, plain.length);
    fuzz_require(kk_polynomial_add(pool, &p, &again, -1).count == 0, "the terms come back");
}
