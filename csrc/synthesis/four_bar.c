/* With unit vectors E, U and V along the crank, the coupler and the rocker, the loop is
 *     a E + b U = d + c V.
 * The dot product of its differential with V gives the turn of the coupler, and that with U the
 * turn of the rocker. The branch is a parameter that never changes, so no design has a branch
 * defect. The transmission angle depends only on the diagonal B-D, so it is worst where the crank
 * is nearest to lining up with the ground. */
#include "synthesis/four_bar.h"

#include "linkage/model.h"

enum { AX = KK_FIT_OWN, AY, TILT, CRANK, COUPLER, ROCKER, GROUND, ALONG, ACROSS, BRANCH, COUNT };

/* A tenth as many already solve the published problems; these find the rare basins too. */
#define STARTS 8000
#define FINAL_ROUNDS 1000
#define WIDEST_RATIO 8 /* of another link to the crank, in a first draw */
#define DRAWS 50 /* of proportions, before those that break a demand are left to the descent */
/* Keeps the rates finite where a step has gone past a lock. */
#define LEAST_SINE 1e-6

typedef struct {
    kk_vec2 crank, coupler, rocker; /* unit vectors, in the frame of the ground */
} posture;

static kk_vec2 unit_at(double angle) { return kk_v2(cos(angle), sin(angle)); }

static posture posture_at(const double *x, double input) {
    double b = x[COUPLER], c = x[ROCKER];
    posture p = {.crank = unit_at(input)};
    kk_vec2 diagonal = kk_step2(kk_v2(x[GROUND], 0), p.crank, -x[CRANK]);
    double square = kk_dot2(diagonal, diagonal), along = square + b * b - c * c;
    double least = 2 * b * c * LEAST_SINE;
    double across = x[BRANCH] * sqrt(kk_max(4 * b * b * square - along * along, least * least));
    p.coupler = kk_scale2(kk_turned(diagonal, kk_v2(along, across)), 0.5 / (b * square));
    p.rocker = kk_scale2(kk_step2(diagonal, p.coupler, -b), -1 / c);
    return p;
}

/* The rates at which the coupler turns, given `other` = V, or the rocker, given U. */
static void write_turning(const double *x, const posture *p, kk_vec2 other, double *row) {
    double lever =
        x[COUPLER] * kk_cross2(p->coupler, other) - x[ROCKER] * kk_cross2(p->rocker, other);
    double gain = -1 / lever;
    row[KK_FIT_START] = gain * x[CRANK] * kk_cross2(p->crank, other);
    row[CRANK] = gain * kk_dot2(p->crank, other);
    row[COUPLER] = gain * kk_dot2(p->coupler, other);
    row[ROCKER] = -gain * kk_dot2(p->rocker, other);
    row[GROUND] = -gain * other.x;
}

static void write_station(const kk_fit_task *task, const double *x, kk_vec2 tilt, const posture *p,
                          double *rows[3]) {
    double *turning = rows[2];
    write_turning(x, p, task->path ? p->rocker : p->coupler, turning);
    if (task->directions) {
        kk_vec2 output = task->path ? p->coupler : p->rocker;
        turning[COUNT] = x[TILT] + atan2(output.y, output.x);
        turning[TILT] = 1;
    }
    if (!task->path) return;
    kk_vec2 crank = kk_turned(p->crank, tilt), coupler = kk_turned(p->coupler, tilt);
    kk_vec2 arm = kk_turned(kk_v2(x[ALONG], x[ACROSS]), coupler), swing = kk_perp2(arm);
    kk_vec2 reach = kk_step2(arm, crank, x[CRANK]);
    const kk_vec2 columns[COUNT + 1] = {
        [KK_FIT_START] =
            kk_step2(kk_scale2(kk_perp2(crank), x[CRANK]), swing, turning[KK_FIT_START]),
        [AX] = {1, 0},
        [AY] = {0, 1},
        [TILT] = kk_perp2(reach),
        [CRANK] = kk_step2(crank, swing, turning[CRANK]),
        [COUPLER] = kk_scale2(swing, turning[COUPLER]),
        [ROCKER] = kk_scale2(swing, turning[ROCKER]),
        [GROUND] = kk_scale2(swing, turning[GROUND]),
        [ALONG] = coupler,
        [ACROSS] = kk_perp2(coupler),
        [COUNT] = kk_add2(kk_v2(x[AX], x[AY]), reach)};
    for (int j = 0; j <= COUNT; j++) {
        rows[0][j] = columns[j].x;
        rows[1][j] = columns[j].y;
    }
}

/* The demand on the diagonal at its shortest (side 1) or its longest (side -1). */
static void write_transmission(const kk_fit_task *task, const kk_design *design, int side,
                               double *row) {
    const double *x = design->x;
    double a = x[CRANK], b = x[COUPLER], c = x[ROCKER], d = x[GROUND];
    double in_line = side > 0 ? 0 : KK_PI, cosine = side, gain = side / (b * c);
    if (task->cycle == 0) {
        int ends[2];
        kk_design_range(task, design, ends);
        double low = kk_design_input(design, ends[0]), high = kk_design_input(design, ends[1]);
        if (in_line + 2 * KK_PI * ceil((low - in_line) / (2 * KK_PI)) > high) {
            int end = ends[side * cos(high) > side * cos(low)];
            cosine = cos(kk_design_input(design, end));
            kk_add_input_rate(row, design, end, -gain * a * d * sin(kk_design_input(design, end)));
        }
    }
    double value = gain * (b * b + c * c - a * a - d * d + 2 * a * d * cosine) / 2;
    row[CRANK] = gain * (d * cosine - a);
    row[GROUND] = gain * (a * cosine - d);
    row[COUPLER] = gain * b - value / b;
    row[ROCKER] = gain * c - value / c;
    row[COUNT] = value - cos(task->transmission);
}

static void write_lengths(const kk_fit_task *task, const double *x, kk_response *response,
                          int *next) {
    for (int link = CRANK; link <= GROUND; link++) {
        double *upper = kk_demand_row(response, (*next)++),
               *lower = kk_demand_row(response, (*next)++);
        upper[link] = 1 / task->longest;
        upper[COUNT] = x[link] / task->longest - 1;
        lower[link] = -1 / x[link];
        lower[COUNT] = log(task->shortest / x[link]);
    }
    for (int from_c = 0; from_c < 2; from_c++) {
        double *row = kk_demand_row(response, (*next)++);
        kk_vec2 arm = kk_v2(x[ALONG] - from_c * x[COUPLER], x[ACROSS]);
        kk_vec2 rate = kk_scale2(kk_unit2(arm), 1 / task->longest);
        row[ALONG] = rate.x;
        row[ACROSS] = rate.y;
        row[COUPLER] = -from_c * rate.x;
        row[COUNT] = task->path ? kk_dot2(rate, arm) - 1 : -1;
    }
}

static void write_box(const kk_fit_box *box, const double *x, kk_vec2 tilt, kk_response *response,
                      int *next) {
    kk_vec2 along = box->point == KK_FOUR_BAR_D ? tilt : kk_v2(0, 0);
    kk_vec2 pivot = kk_step2(kk_v2(x[AX], x[AY]), along, x[GROUND]);
    for (int side = 0; side < 4; side++) {
        double *row = kk_demand_row(response, (*next)++);
        kk_vec2 outwards = kk_box_side(side);
        row[AX] = outwards.x;
        row[AY] = outwards.y;
        row[GROUND] = kk_dot2(outwards, along);
        row[TILT] = x[GROUND] * kk_cross2(along, outwards);
        row[COUNT] = kk_box_excess(box, side, pivot);
    }
}

static bool respond(kk_fit_kind *kind, const kk_fit_task *task, const kk_design *design,
                    kk_response *response) {
    const double *x = design->x;
    for (int link = CRANK; link <= GROUND; link++) {
        if (!(x[link] > 0)) return false;
    }
    kk_vec2 tilt = unit_at(x[TILT]);
    for (int i = 0; i < task->count; i++) {
        posture p = posture_at(x, kk_design_input(design, i));
        double *rows[3];
        for (int k = 0; k < 3; k++) rows[k] = kk_output_row(response, i, k);
        write_station(task, x, tilt, &p, rows);
    }
    write_transmission(task, design, 1, kk_demand_row(response, 0));
    write_transmission(task, design, -1, kk_demand_row(response, 1));
    int next = kind->transmissions;
    write_lengths(task, x, response, &next);
    for (int i = 0; i < task->box_count; i++) write_box(&task->boxes[i], x, tilt, response, &next);
    return true;
}

static void draw_proportions(const kk_fit_task *task, kk_random *random, kk_design *design) {
    double *x = design->x;
    for (int draw = 0, broken = 1; broken && draw < DRAWS; draw++) {
        x[KK_FIT_START] = 2 * KK_PI * kk_random_real(random);
        x[GROUND] = 1;
        x[CRANK] = pow(WIDEST_RATIO, 1.5 * kk_random_real(random) - 1);
        for (int link = COUPLER; link <= ROCKER; link++)
            x[link] = kk_max(x[CRANK], 1) * pow(WIDEST_RATIO, 1.2 * kk_random_real(random) - 0.8);
        broken = 0;
        for (int side = -1; side <= 1; side += 2) {
            double row[COUNT + 1] = {0};
            write_transmission(task, design, side, row);
            broken += row[COUNT] > 0;
        }
    }
    x[BRANCH] = 1 - 2 * kk_random_below(random, 2);
}

/* The path is A + R E + W U, which is linear in the complex numbers A, R and W. They give the
 * place, the size and the tilt of the linkage, and the traced point. */
static void place_on_path(const kk_fit_task *task, kk_design *design) {
    double *x = design->x, n = task->count;
    kk_vec2 e = {0, 0}, u = e, p = e, ue = e, pe = e, pu = e; /* sums, and those of products */
    for (int i = 0; i < task->count; i++) {
        posture at = posture_at(x, kk_design_input(design, i));
        e = kk_add2(e, at.crank);
        u = kk_add2(u, at.coupler);
        p = kk_add2(p, task->path[i]);
        ue = kk_add2(ue, kk_turned_back(at.coupler, at.crank));
        pe = kk_add2(pe, kk_turned_back(task->path[i], at.crank));
        pu = kk_add2(pu, kk_turned_back(task->path[i], at.coupler));
    }
    /* A slight ridge settles the choice where two stations leave one. */
    double ee = n * (1 + 1e-6) - kk_dot2(e, e) / n, uu = n * (1 + 1e-6) - kk_dot2(u, u) / n;
    ue = kk_step2(ue, kk_turned_back(u, e), -1 / n);
    pe = kk_step2(pe, kk_turned_back(p, e), -1 / n);
    pu = kk_step2(pu, kk_turned_back(p, u), -1 / n);
    double inverse = 1 / (ee * uu - kk_dot2(ue, ue));
    kk_vec2 r = kk_scale2(kk_sub2(kk_scale2(pe, uu), kk_turned(pu, ue)), inverse);
    kk_vec2 w = kk_scale2(kk_sub2(kk_scale2(pu, ee), kk_turned_back(pe, ue)), inverse);
    kk_vec2 a = kk_scale2(kk_sub2(p, kk_add2(kk_turned(r, e), kk_turned(w, u))), 1 / n);
    double scale = kk_max(kk_length2(r), task->shortest) / x[CRANK];
    for (int link = CRANK; link <= GROUND; link++) x[link] *= scale;
    x[AX] = a.x;
    x[AY] = a.y;
    x[TILT] = atan2(r.y, r.x);
    w = kk_turned_back(w, unit_at(x[TILT]));
    x[ALONG] = w.x;
    x[ACROSS] = w.y;
}

static void draw(kk_fit_kind *kind, const kk_fit_task *task, int number, kk_random *random,
                 kk_design *design) {
    (void)kind, (void)number;
    draw_proportions(task, random, design);
    if (task->path) place_on_path(task, design);
}

kk_fit_kind *kk_four_bar_kind(kk_pool *pool, const kk_fit_task *task) {
    bool *frozen = KK_NEW(pool, bool, COUNT);
    frozen[BRANCH] = true;
    frozen[AX] = frozen[AY] = frozen[TILT] = frozen[GROUND] = !task->path;
    frozen[ALONG] = frozen[ACROSS] = !task->path;
    kk_fit_kind kind = {.parameters = COUNT,
                        .transmissions = 2,
                        .demands = 2 + 2 * 4 + 2 + 4 * task->box_count,
                        .frozen = frozen,
                        .starts = STARTS,
                        .final_rounds = FINAL_ROUNDS,
                        .draw = draw,
                        .respond = respond};
    return KK_COPY(pool, kk_fit_kind, &kind, 1);
}

double kk_four_bar_pose(const kk_design *design, kk_vec2 pose[KK_FOUR_BAR_POINTS]) {
    const double *x = design->x;
    posture p = posture_at(x, kk_design_input(design, 0));
    kk_vec2 b = kk_scale2(p.crank, x[CRANK]);
    const kk_vec2 local[KK_FOUR_BAR_POINTS] = {
        [KK_FOUR_BAR_B] = b,
        [KK_FOUR_BAR_C] = kk_step2(b, p.coupler, x[COUPLER]),
        [KK_FOUR_BAR_D] = {x[GROUND], 0},
        [KK_FOUR_BAR_P] = kk_add2(b, kk_turned(kk_v2(x[ALONG], x[ACROSS]), p.coupler))};
    for (int i = 0; i < KK_FOUR_BAR_POINTS; i++)
        pose[i] = kk_add2(kk_v2(x[AX], x[AY]), kk_turned(local[i], unit_at(x[TILT])));
    return x[TILT];
}
