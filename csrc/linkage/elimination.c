#include "linkage/elimination.h"

#include "base/vec.h"

#include <string.h>

kk_elimination kk_elimination_new(kk_pool *pool, int rows, int unknowns) {
    kk_matrix system = kk_matrix_new(pool, rows, unknowns + 1);
    return (kk_elimination){system, unknowns, KK_NEW(pool, int, rows)};
}

void kk_elimination_clear(kk_elimination *echelon) {
    kk_matrix system = echelon->system;
    memset(system.at, 0, (size_t)system.rows * (size_t)system.columns * sizeof *system.at);
}

static void eliminate(double *restrict row, const double *restrict by, int pivot, int columns) {
    double factor = row[pivot] / by[pivot];
    for (int j = 0; j < columns; j++) row[j] -= factor * by[j];
    row[pivot] = 0;
}

static int largest_entry(const double *row, int count, double above) {
    int largest = -1;
    for (int j = 0; j < count; j++) {
        if (fabs(row[j]) > above) {
            above = fabs(row[j]);
            largest = j;
        }
    }
    return largest;
}

int kk_elimination_reduce(kk_context *ctx, kk_elimination *echelon, double tolerance) {
    kk_matrix system = echelon->system;
    int rank = 0;
    for (int i = 0; i < system.rows; i++) {
        double *row = kk_row(system, i);
        int64_t passes = 2;
        for (int k = 0; k < i; k++) {
            int pivot = echelon->pivot[k];
            if (pivot < 0 || row[pivot] == 0) continue;
            eliminate(row, kk_row(system, k), pivot, system.columns);
            passes++;
        }
        echelon->pivot[i] = largest_entry(row, echelon->unknowns, tolerance);
        rank += echelon->pivot[i] >= 0;
        kk_work(ctx, passes * system.columns);
    }
    return rank;
}

static void substitute(const kk_elimination *echelon, double right_side, double *x) {
    for (int i = echelon->system.rows - 1; i >= 0; i--) {
        int pivot = echelon->pivot[i];
        if (pivot < 0) continue;
        const double *row = kk_row(echelon->system, i);
        double rest = right_side * row[echelon->unknowns];
        x[pivot] = 0;
        for (int j = 0; j < echelon->unknowns; j++) rest -= row[j] * x[j];
        x[pivot] = rest / row[pivot];
    }
}

void kk_elimination_solve(const kk_elimination *echelon, double *x) { substitute(echelon, 1, x); }

void kk_elimination_null_vector(const kk_elimination *echelon, kk_random *random, double *x) {
    for (int j = 0; j < echelon->unknowns; j++) x[j] = 0.25 + kk_random_real(random);
    substitute(echelon, 0, x);
    int largest = largest_entry(x, echelon->unknowns, 0);
    double size = largest < 0 ? 1 : x[largest];
    for (int j = 0; j < echelon->unknowns; j++) x[j] /= size;
}

int kk_elimination_sign(const kk_elimination *echelon) {
    int sign = 1;
    for (int i = 0; i < echelon->system.rows; i++) {
        if (echelon->pivot[i] < 0) continue;
        if (kk_row(echelon->system, i)[echelon->pivot[i]] < 0) sign = -sign;
        for (int k = 0; k < i; k++) {
            if (echelon->pivot[k] > echelon->pivot[i]) sign = -sign;
        }
    }
    return sign;
}

double kk_elimination_determinant(const kk_elimination *echelon, double gain) {
    double product = kk_elimination_sign(echelon);
    for (int i = 0; i < echelon->system.rows; i++) {
        int pivot = echelon->pivot[i];
        if (pivot >= 0) product *= gain * fabs(kk_row(echelon->system, i)[pivot]);
    }
    return product;
}
