#include "assembly/subspace.h"

#include <stddef.h>

static double dot(const kk_twist *a, const kk_twist *b, int width) {
    double sum = 0;
    for (int k = 0; k < width; k++) sum += a->at[k] * b->at[k];
    return sum;
}

static double norm(const kk_twist *a, int width) { return sqrt(dot(a, a, width)); }

static kk_twist outside(const kk_subspace *space, kk_twist vector) {
    for (int i = 0; i < space->count; i++) {
        double along = dot(&vector, &space->basis[i], 6);
        for (int k = 0; k < 6; k++) vector.at[k] -= along * space->basis[i].at[k];
    }
    return vector;
}

static void rotate(kk_twist *a, kk_twist *b, double cosine, double sine) {
    for (int k = 0; k < 6; k++) {
        double first = a->at[k];
        a->at[k] = cosine * first - sine * b->at[k];
        b->at[k] = sine * first + cosine * b->at[k];
    }
}

/* Rotates pairs of rows until their first `width` entries are orthogonal; the lengths of those
 * parts are then the singular values. `companions`, if any, get the same rotations. */
static void jacobi(kk_twist *rows, kk_twist *companions, int count, int width) {
    const double negligible = 1e-29; /* a squared length; rows start no longer than 1 */
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < 30; sweep++) {
        rotated = false;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < i; j++) {
                double a = dot(rows + i, rows + i, width), b = dot(rows + j, rows + j, width);
                double c = dot(rows + i, rows + j, width);
                if (kk_min(a, b) < negligible || c * c <= 1e-30 * a * b) continue;
                double ratio = (b - a) / (2 * c);
                double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
                double cosine = 1 / sqrt(1 + tangent * tangent);
                rotate(rows + i, rows + j, cosine, cosine * tangent);
                if (companions) rotate(companions + i, companions + j, cosine, cosine * tangent);
                rotated = true;
            }
        }
    }
}

void kk_subspace_add(kk_subspace *space, kk_twist vector) {
    vector = outside(space, outside(space, vector)); /* twice, to clear the first pass's rounding */
    double length = norm(&vector, 6);
    if (space->count == 6 || !(length > 0)) return;
    for (int k = 0; k < 6; k++) vector.at[k] /= length;
    space->basis[space->count++] = vector;
}

kk_subspace kk_subspace_complement(const kk_subspace *space) {
    kk_subspace whole = *space, rest = {0};
    for (int k = 0; k < 6 && whole.count < 6; k++) {
        kk_twist axis = {.at = {0}};
        axis.at[k] = 1;
        axis = outside(&whole, axis);
        /* While a dimension is missing, some axis has a part of at least 1/sqrt(6) in it. */
        if (norm(&axis, 6) < 0.3) continue;
        kk_subspace_add(&whole, axis);
        rest.basis[rest.count++] = whole.basis[whole.count - 1];
    }
    return rest;
}

/* The lengths of `parts` come out as the sines of the principal angles between the two spaces,
 * and `a` gets the basis that they belong to. */
static void principal_parts(kk_subspace *a, const kk_subspace *b, kk_twist parts[6]) {
    for (int i = 0; i < a->count; i++) parts[i] = outside(b, a->basis[i]);
    jacobi(parts, a->basis, a->count, 6);
}

kk_subspace kk_subspace_sum(const kk_subspace *a, const kk_subspace *b, double tolerance) {
    kk_subspace sum = *a, added = *b;
    kk_twist parts[6];
    principal_parts(&added, a, parts);
    for (int i = 0; i < added.count; i++) {
        if (norm(parts + i, 6) > tolerance) kk_subspace_add(&sum, parts[i]);
    }
    return sum;
}

kk_subspace kk_subspace_meet(const kk_subspace *a, const kk_subspace *b, double tolerance) {
    kk_subspace meet = {0}, turned = *a;
    kk_twist parts[6];
    principal_parts(&turned, b, parts);
    for (int i = 0; i < turned.count; i++) {
        if (norm(parts + i, 6) <= tolerance) meet.basis[meet.count++] = turned.basis[i];
    }
    return meet;
}

int kk_subspace_split(kk_subspace *space, double tolerance) {
    jacobi(space->basis, NULL, space->count, 3);
    int turns = 0;
    for (int i = 0; i < space->count && turns < 3; i++) {
        kk_twist twist = space->basis[i];
        if (norm(&twist, 3) <= tolerance) continue;
        space->basis[i] = space->basis[turns];
        space->basis[turns++] = twist;
    }
    return turns;
}
