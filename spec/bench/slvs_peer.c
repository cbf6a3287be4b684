/* The peer of the sketch benchmark: SolveSpace's solver.
 *
 * Reads sketches from standard input. Each is a count of records, and each record a word and three
 * numbers. Points, lines, circles and arcs come first, and are numbered together from 1. For each
 * sketch it prints a line: the best time to build and solve it, then the unknowns in their order.
 */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <slvs.h>

enum { SHEET = 1, FIGURE = 2 };                                         /* groups */
enum { ORIGIN = 1, NORMAL, PLANE, X_END, Y_END, X_AXIS, Y_AXIS };       /* the sheet's entities */
enum { SHEET_PARAMETERS = 7, MOST_RECORDS = 1000000, RADII = 2000000 }; /* RADII: more handles */

typedef enum { POINT, LINE, CIRCLE, ARC, DISTANCE, DX, DY, JOIN, SMOOTH, SAME, DIAMETER, FIX } kind;
static const char *const WORDS[] = {"point", "line", "circle", "arc",  "distance", "dx",
                                    "dy",    "join", "smooth", "same", "diameter", "fix"};

typedef struct {
    kind kind;
    double numbers[3];
} record;

static double now(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void *zeros(int count, size_t size) {
    void *block = calloc((size_t)count + 1, size);
    if (!block) exit(EXIT_FAILURE);
    return block;
}

static double read_number(void) {
    char word[64];
    return scanf("%63s", word) == 1 ? strtod(word, NULL) : 0;
}

static record read_record(void) {
    char word[64];
    record r = {POINT, {0}};
    if (scanf("%63s", word) != 1) exit(EXIT_FAILURE);
    while (r.kind < FIX && strcmp(word, WORDS[r.kind]) != 0) r.kind++;
    for (int i = 0; i < 3; i++) r.numbers[i] = read_number();
    return r;
}

static Slvs_hParam add_parameter(Slvs_System *s, Slvs_hGroup group, double value) {
    s->param[s->params] = (Slvs_Param){s->params + 1, group, value};
    return ++s->params;
}

static void add_sheet(Slvs_System *s) {
    for (int i = 0; i < SHEET_PARAMETERS; i++) add_parameter(s, SHEET, i == 3);
    const Slvs_Entity sheet[] = {
        {ORIGIN, SHEET, SLVS_E_POINT_IN_3D, .param = {1, 2, 3}},
        {NORMAL, SHEET, SLVS_E_NORMAL_IN_3D, .param = {4, 5, 6, 7}},
        {PLANE, SHEET, SLVS_E_WORKPLANE, .point = {ORIGIN}, .normal = NORMAL},
        {X_END, SHEET, SLVS_E_POINT_IN_2D, PLANE, .param = {4, 1}},
        {Y_END, SHEET, SLVS_E_POINT_IN_2D, PLANE, .param = {1, 4}},
        {X_AXIS, SHEET, SLVS_E_LINE_SEGMENT, PLANE, .point = {X_END, ORIGIN}},
        {Y_AXIS, SHEET, SLVS_E_LINE_SEGMENT, PLANE, .point = {Y_END, ORIGIN}}};
    for (; s->entities < Y_AXIS; s->entities++) s->entity[s->entities] = sheet[s->entities];
}

static Slvs_hEntity entity(const record *r, int place) { return Y_AXIS + (int)r->numbers[place]; }

static void add_entity(Slvs_System *s, const record *r, int number) {
    static const int types[] = {SLVS_E_POINT_IN_2D, SLVS_E_LINE_SEGMENT, SLVS_E_CIRCLE,
                                SLVS_E_ARC_OF_CIRCLE};
    Slvs_Entity e = {Y_AXIS + number, FIGURE, types[r->kind], PLANE, .normal = NORMAL};
    for (int i = 0; i < 2 && r->kind == POINT; i++)
        e.param[i] = add_parameter(s, FIGURE, r->numbers[i]);
    for (int i = 0; i < (r->kind == ARC ? 3 : r->kind == LINE ? 2 : r->kind == CIRCLE); i++)
        e.point[i] = entity(r, i);
    if (r->kind == CIRCLE) {
        e.distance = RADII + number;
        s->entity[s->entities++] =
            (Slvs_Entity){e.distance, FIGURE, SLVS_E_DISTANCE, PLANE,
                          .param = {add_parameter(s, FIGURE, r->numbers[1])}};
    }
    s->entity[s->entities++] = e;
}

static void add_constraint(Slvs_System *s, const record *r) {
    static const int types[] = {
        [DISTANCE] = SLVS_C_PT_PT_DISTANCE, [DX] = SLVS_C_PROJ_PT_DISTANCE,
        [DY] = SLVS_C_PROJ_PT_DISTANCE,     [JOIN] = SLVS_C_POINTS_COINCIDENT,
        [SMOOTH] = SLVS_C_ARC_LINE_TANGENT, [SAME] = SLVS_C_EQUAL_RADIUS,
        [DIAMETER] = SLVS_C_DIAMETER,       [FIX] = SLVS_C_WHERE_DRAGGED};
    Slvs_Constraint c = {s->constraints + 1, FIGURE, types[r->kind], PLANE, .valA = r->numbers[2]};
    bool on_curves = r->kind == SMOOTH || r->kind == SAME || r->kind == DIAMETER;
    *(on_curves ? &c.entityA : &c.ptA) = entity(r, 0);
    if (r->numbers[1] > 0) *(on_curves ? &c.entityB : &c.ptB) = entity(r, 1);
    if (r->kind == DX || r->kind == DY) c.entityA = r->kind == DX ? X_AXIS : Y_AXIS;
    c.other = r->kind == SMOOTH && r->numbers[2] != 0; /* at the arc's end, not its start */
    s->constraint[s->constraints++] = c;
}

/* The caller frees the parameters. */
static Slvs_System solve(const record *records, int count) {
    Slvs_System s = {.param = zeros(SHEET_PARAMETERS + 2 * count, sizeof(Slvs_Param)),
                     .entity = zeros(Y_AXIS + 2 * count, sizeof(Slvs_Entity)),
                     .constraint = zeros(count, sizeof(Slvs_Constraint))};
    add_sheet(&s);
    for (int i = 0; i < count; i++) {
        if (records[i].kind <= ARC) {
            add_entity(&s, records + i, i + 1);
        } else {
            add_constraint(&s, records + i);
        }
    }
    Slvs_Solve(&s, FIGURE);
    free(s.entity);
    free(s.constraint);
    return s;
}

static void time_sketch(const record *records, int count, double budget) {
    double best = INFINITY, deadline = now() + budget;
    Slvs_System s = {0};
    do {
        free(s.param);
        double start = now();
        s = solve(records, count);
        best = fmin(best, now() - start);
    } while (now() < deadline);
    printf("%.9f", best);
    for (int i = SHEET_PARAMETERS; i < s.params; i++) printf(" %.17g", s.param[i].val);
    printf("\n");
    free(s.param);
}

/* The argument is the time, in seconds, for which each sketch is repeated. */
int main(int argument_count, char **arguments) {
    double budget = argument_count > 1 ? strtod(arguments[1], NULL) : 0;
    for (int count; (count = (int)fmin(read_number(), MOST_RECORDS)) > 0;) {
        record *records = zeros(count, sizeof *records);
        for (int i = 0; i < count; i++) records[i] = read_record();
        time_sketch(records, count, budget);
        free(records);
    }
    return EXIT_SUCCESS;
}
