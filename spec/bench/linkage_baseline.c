/* Jansen's leg as a plain scalar loop: one sine, one cosine and five meetings of circles for each
 * pose. Usage: linkage_baseline POSES. Prints the best time in seconds, and the last foot point. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
    double x, y;
} point;

/* The point at r from p and s from q, on the left of p->q for side 1 and on its right for -1. */
static point meet(point p, double r, point q, double s, double side) {
    double dx = q.x - p.x, dy = q.y - p.y, square = dx * dx + dy * dy;
    double along = (square + r * r - s * s) / (2 * square);
    double across = side * sqrt(r * r / square - along * along);
    return (point){p.x + along * dx - across * dy, p.y + along * dy + across * dx};
}

static point foot(double angle) {
    point pivot = {-38, -7.8}, a = {15 * cos(angle), 15 * sin(angle)};
    point b = meet(a, 50, pivot, 41.5, -1), c = meet(a, 61.9, pivot, 39.3, 1);
    point d = meet(b, 55.8, pivot, 40.1, -1), e = meet(d, 39.4, c, 36.7, -1);
    return meet(e, 65.7, c, 49, -1);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int count, char **words) {
    long poses = count == 2 ? strtol(words[1], NULL, 10) : 0;
    if (poses < 2) return 2;
    double best = INFINITY, spacing = 8 * atan(1) / (double)(poses - 1);
    point last = {0, 0};
    for (int round = 0; round < 10; round++) {
        double start = now();
        point *trace = malloc((size_t)poses * sizeof *trace);
        if (!trace) return 1;
        for (long i = 0; i < poses; i++) trace[i] = foot((double)i * spacing);
        last = ((volatile point *)trace)[poses - 1];
        free(trace);
        best = fmin(best, now() - start);
    }
    printf("%.9f %.9f %.9f\n", best, last.x, last.y);
    return 0;
}
