/* The peer of the sketch benchmark: SolveSpace's solver on frames of distances.
 *
 * Reads frames from standard input, each as "points bars", the coordinates, then "a b length" for
 * each bar. For each it prints the best time to build and solve it, and 1 if every length holds. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <slvs.h>

enum { SHEET = 1, FIGURE = 2 };                  /* groups */
enum { ORIGIN = 1, NORMAL, PLANE, FIRST_POINT }; /* entities */
enum { SHEET_PARAMETERS = 7, MOST_POINTS = 100000 };

typedef struct {
    int points, bars;
    double *coordinates, *rows; /* a row is a, b, length, with points counted from 1 */
} frame;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void *zeros(int count, size_t size) {
    void *block = calloc((size_t)count + 1, size);
    if (!block) exit(EXIT_FAILURE);
    return block;
}

static bool read_numbers(double *numbers, int count) {
    char word[64];
    for (int i = 0; i < count; i++) {
        if (scanf("%63s", word) != 1) return false;
        numbers[i] = strtod(word, NULL);
    }
    return true;
}

static void build(const frame *f, Slvs_System *system) {
    for (int i = 0; i < SHEET_PARAMETERS + 2 * f->points; i++) {
        double value = i < SHEET_PARAMETERS ? i == 3 : f->coordinates[i - SHEET_PARAMETERS];
        system->param[system->params++] =
            (Slvs_Param){i + 1, i < SHEET_PARAMETERS ? SHEET : FIGURE, value};
    }
    Slvs_Entity *entity = system->entity;
    *entity++ = (Slvs_Entity){ORIGIN, SHEET, SLVS_E_POINT_IN_3D, .param = {1, 2, 3}};
    *entity++ = (Slvs_Entity){NORMAL, SHEET, SLVS_E_NORMAL_IN_3D, .param = {4, 5, 6, 7}};
    *entity++ = (Slvs_Entity){PLANE, SHEET, SLVS_E_WORKPLANE, .point = {ORIGIN}, .normal = NORMAL};
    for (int p = 0; p < f->points; p++) {
        Slvs_hParam x = SHEET_PARAMETERS + 1 + 2 * p;
        *entity++ =
            (Slvs_Entity){FIRST_POINT + p, FIGURE, SLVS_E_POINT_IN_2D, PLANE, .param = {x, x + 1}};
    }
    system->entities = (int)(entity - system->entity);
    for (const double *row = f->rows; row < f->rows + 3 * f->bars; row += 3) {
        system->constraint[system->constraints] =
            (Slvs_Constraint){system->constraints + 1,
                              FIGURE,
                              SLVS_C_PT_PT_DISTANCE,
                              PLANE,
                              .valA = row[2],
                              .ptA = FIRST_POINT - 1 + (int)row[0],
                              .ptB = FIRST_POINT - 1 + (int)row[1]};
        system->constraints++;
    }
}

static bool lengths_hold(const frame *f, const Slvs_Param *coordinates) {
    for (const double *row = f->rows; row < f->rows + 3 * f->bars; row += 3) {
        const Slvs_Param *a = coordinates + 2 * ((int)row[0] - 1),
                         *b = coordinates + 2 * ((int)row[1] - 1);
        if (!(fabs(hypot(a[0].val - b[0].val, a[1].val - b[1].val) - row[2]) < 1e-6)) return false;
    }
    return true;
}

static bool solve(const frame *f) {
    Slvs_System system = {.param = zeros(SHEET_PARAMETERS + 2 * f->points, sizeof(Slvs_Param)),
                          .entity = zeros(FIRST_POINT + f->points, sizeof(Slvs_Entity)),
                          .constraint = zeros(f->bars, sizeof(Slvs_Constraint))};
    build(f, &system);
    Slvs_Solve(&system, FIGURE);
    bool solved =
        system.result == SLVS_RESULT_OKAY && lengths_hold(f, system.param + SHEET_PARAMETERS);
    free(system.param);
    free(system.entity);
    free(system.constraint);
    return solved;
}

static void time_frame(const frame *f, double budget) {
    double best = INFINITY, deadline = now() + budget;
    bool solved;
    do {
        double start = now();
        solved = solve(f);
        best = fmin(best, now() - start);
    } while (now() < deadline);
    printf("%.9f %d\n", best, solved);
}

/* The argument is the time, in seconds, for which each frame is repeated. */
int main(int count, char **arguments) {
    double sizes[2], budget = count > 1 ? strtod(arguments[1], NULL) : 0;
    while (read_numbers(sizes, 2) && sizes[0] <= MOST_POINTS && sizes[1] <= 2 * MOST_POINTS) {
        frame f = {(int)sizes[0], (int)sizes[1], NULL, NULL};
        f.coordinates = zeros(2 * f.points, sizeof(double));
        f.rows = zeros(3 * f.bars, sizeof(double));
        if (read_numbers(f.coordinates, 2 * f.points) && read_numbers(f.rows, 3 * f.bars))
            time_frame(&f, budget);
        free(f.coordinates);
        free(f.rows);
    }
    return EXIT_SUCCESS;
}
