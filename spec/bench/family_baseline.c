/* Four-bars as a plain scalar loop, with a table of the crank's sines and cosines: each design's
 * sum of squared misses over 64 poses. Reads the number of designs, the designs (x and y of A, B,
 * C, D and P) and the path. Prints the best CPU time in seconds, and the sum of all scores. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define POSES 64

static double cosines[POSES], sines[POSES], path[2 * POSES];

static double score(const double *p) {
    double ax = p[2] - p[0], ay = p[3] - p[1], ux = p[4] - p[2], uy = p[5] - p[3];
    double vx = p[4] - p[6], vy = p[5] - p[7], wx = p[8] - p[2], wy = p[9] - p[3];
    double b = ux * ux + uy * uy, c = vx * vx + vy * vy, side = copysign(1, ux * vy - uy * vx);
    double along = (wx * ux + wy * uy) / b, across = (ux * wy - uy * wx) / b, sum = 0;
    for (int i = 0; i < POSES; i++) {
        double bx = p[0] + ax * cosines[i] - ay * sines[i];
        double by = p[1] + ax * sines[i] + ay * cosines[i];
        double dx = p[6] - bx, dy = p[7] - by, inverse = 1 / (dx * dx + dy * dy);
        double s = (1 + (b - c) * inverse) / 2, square = b * inverse - s * s;
        if (square <= 0) return INFINITY;
        double t = side * sqrt(square), cx = s * dx - t * dy, cy = s * dy + t * dx;
        double x = bx + along * cx - across * cy - path[2 * i];
        double y = by + along * cy + across * cx - path[2 * i + 1];
        sum += x * x + y * y;
    }
    return sum;
}

static double read_number(void) {
    char line[64];
    return fgets(line, sizeof line, stdin) ? strtod(line, NULL) : 0;
}

int main(void) {
    size_t count = (size_t)read_number();
    double *designs = calloc(10 * count + 1, sizeof *designs), best = INFINITY, total = 0;
    if (!designs) return 1;
    for (size_t i = 0; i < 10 * count; i++) designs[i] = read_number();
    for (int i = 0; i < 2 * POSES; i++) path[i] = read_number();
    for (int i = 0; i < POSES; i++) {
        cosines[i] = cos(8 * atan(1) * i / POSES);
        sines[i] = sin(8 * atan(1) * i / POSES);
    }
    for (int round = 0; round < 5; round++) {
        clock_t start = clock();
        total = 0;
        for (size_t i = 0; i < count; i++) total += score(designs + 10 * i);
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    free(designs);
    printf("%.9f %.17g\n", best, total);
    return 0;
}
