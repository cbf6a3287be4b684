/* Newton's interpolation, Euclid's algorithm, and distinct-degree factorisation. */
#include "bracket/univariate.h"

static kk_univariate zeros(kk_pool *pool, int degree) {
    return (kk_univariate){degree, KK_NEW(pool, kk_residue, degree + 1)};
}

static kk_univariate copy_of(kk_pool *pool, kk_univariate p) {
    return (kk_univariate){p.degree, KK_COPY(pool, kk_residue, p.at, p.degree + 1)};
}

static void trim(kk_univariate *p) {
    while (p->degree >= 0 && !p->at[p->degree]) p->degree--;
}

kk_univariate kk_univariate_through(kk_pool *pool, kk_residue *values, int count) {
    for (int gap = 1; gap < count; gap++) {
        kk_residue scale = kk_mod_inverse((kk_residue)gap);
        for (int i = count - 1; i >= gap; i--)
            values[i] = kk_mod_mul(kk_mod_sub(values[i], values[i - 1]), scale);
    }
    for (int node = count - 2; node > 0; node--) {
        for (int i = node; i < count - 1; i++)
            values[i] = kk_mod_sub(values[i], kk_mod_mul((kk_residue)node, values[i + 1]));
    }
    kk_work(pool->ctx, (int64_t)count * count);
    kk_univariate p = {count - 1, values};
    trim(&p);
    return p;
}

/* Leaves the remainder in `a`. `scale` is the inverse of b's leading coefficient. The quotient, if
 * wanted, needs room for its coefficients. */
static void divide(kk_context *ctx, kk_univariate *a, kk_univariate b, kk_residue scale,
                   kk_residue *quotient) {
    kk_work(ctx, (int64_t)(a->degree + 1) * (b.degree + 1));
    for (; a->degree >= b.degree; a->degree--) {
        int shift = a->degree - b.degree;
        kk_residue times = kk_mod_mul(a->at[a->degree], scale);
        for (int i = 0; i < b.degree; i++)
            a->at[shift + i] = kk_mod_sub(a->at[shift + i], kk_mod_mul(times, b.at[i]));
        if (quotient) quotient[shift] = times;
    }
    trim(a);
}

kk_univariate kk_univariate_gcd(kk_pool *pool, kk_univariate a, kk_univariate b) {
    a = copy_of(pool, a);
    b = copy_of(pool, b);
    while (b.degree > 0) {
        kk_univariate rest = a;
        divide(pool->ctx, &rest, b, kk_mod_inverse(b.at[b.degree]), NULL);
        a = b;
        b = rest;
    }
    return b.degree == 0 ? b : a;
}

kk_univariate kk_univariate_quotient(kk_pool *pool, kk_univariate a, kk_univariate b) {
    kk_univariate quotient = zeros(pool, a.degree - b.degree), rest = copy_of(pool, a);
    divide(pool->ctx, &rest, b, kk_mod_inverse(b.at[b.degree]), quotient.at);
    return quotient;
}

/* Into `product`, which has room for it. */
static void multiply(kk_univariate *product, kk_univariate a, kk_univariate b) {
    product->degree = a.degree < 0 || b.degree < 0 ? -1 : a.degree + b.degree;
    for (int i = 0; i <= product->degree; i++) product->at[i] = 0;
    for (int i = 0; i <= a.degree; i++) {
        for (int j = 0; j <= b.degree; j++)
            product->at[i + j] = kk_mod_add(product->at[i + j], kk_mod_mul(a.at[i], b.at[j]));
    }
}

/* The base to the power of the prime, modulo a polynomial of higher degree. */
static kk_univariate frobenius(kk_pool *pool, kk_univariate base, kk_univariate modulus) {
    kk_univariate powers[2] = {zeros(pool, 2 * modulus.degree), zeros(pool, 2 * modulus.degree)};
    kk_residue scale = kk_mod_inverse(modulus.at[modulus.degree]);
    powers[0] = (kk_univariate){0, powers[0].at};
    powers[0].at[0] = 1;
    for (uint64_t bits = KK_PRIME; bits; bits >>= 1) { /* all its bits are ones */
        multiply(powers + 1, powers[0], powers[0]);
        divide(pool->ctx, powers + 1, modulus, scale, NULL);
        multiply(powers, powers[1], base);
        divide(pool->ctx, powers, modulus, scale, NULL);
    }
    return powers[0];
}

static void add_degree(bool *degrees, int most, int degree) {
    for (int sum = most; sum >= degree; sum--) degrees[sum] |= degrees[sum - degree];
}

/* The irreducible polynomials whose degree divides d are the factors of t^(prime^d) - t. */
bool *kk_divisor_degrees(kk_pool *pool, kk_univariate p) {
    bool *degrees = KK_NEW(pool, bool, p.degree + 1);
    degrees[0] = true;
    kk_univariate rest = p, power = {1, (kk_residue[]){0, 1}};
    for (int d = 1; 2 * d <= rest.degree; d++) {
        power = frobenius(pool, power, p);
        kk_univariate test = zeros(pool, p.degree);
        for (int i = 0; i <= power.degree; i++) test.at[i] = power.at[i];
        test.at[1] = kk_mod_sub(test.at[1], 1);
        trim(&test);
        for (kk_univariate found; (found = kk_univariate_gcd(pool, rest, test)).degree > 0;) {
            for (int count = found.degree / d; count > 0; count--) add_degree(degrees, p.degree, d);
            rest = kk_univariate_quotient(pool, rest, found);
        }
    }
    if (rest.degree > 0) add_degree(degrees, p.degree, rest.degree);
    return degrees;
}
