/* The rank of a matrix by SuiteSparseQR, with its default ordering and tolerance. Reads Matrix
 * Market from standard input, and prints the seconds of the factoring and the rank. */
#include <suitesparse/SuiteSparseQR_C.h>

#include <stdio.h>
#include <time.h>

int main(void) {
    cholmod_common common;
    cholmod_l_start(&common);
    cholmod_sparse *matrix = cholmod_l_read_sparse(stdin, &common);
    if (!matrix) return 1;
    clock_t start = clock();
    SuiteSparseQR_C_factorization *factors =
        SuiteSparseQR_C_factorize(SPQR_ORDERING_DEFAULT, SPQR_DEFAULT_TOL, matrix, &common);
    if (!factors) return 1;
    printf("%g %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, (long)common.SPQR_istat[4]);
    return 0;
}
