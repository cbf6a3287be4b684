/* The parameters are the coordinates of the free points. Their rates are differences across the
 * lanes of a family: lane 0 is the design, and each other lane has one coordinate changed.
 *
 * Each triangle makes two demands, on its sharpest and on its bluntest transmission angle. A scan
 * finds where those are, and where each group is nearest to its lock. Since they are extremes,
 * their rates are those at a fixed input. */
#include "synthesis/refit.h"

#include "linkage/family.h"

#define NUDGE 1e-7        /* for differences: near the square root of the rounding */
#define PROBE 1e-3        /* the half width of the parabola that refines an extreme */
#define GROUP_MARGIN 0.01 /* the least opening of a group, as a part of that in the given pose */
#define WIDEST_SHAKE 0.3  /* of a start, as a part of the linkage's size */
/* Groups run one lane at a time, and so get fewer designs and steps. */
#define STARTS 1600
#define FINAL_ROUNDS 600
#define GROUP_STARTS 128
#define GROUP_FINAL_ROUNDS 100

/* Where a transmission angle is worst so far. */
typedef struct {
    double input, opening;
} extreme;

typedef struct {
    const kk_refit *given;
    kk_family *family;
    int *column; /* of each point's x, or -1 */
    kk_vec2 *pose;
    extreme *extremes;
    double *given_openings; /* of each joint */
    kk_vec2 *curve;         /* of the traced point, at the stations of a draw */
    int first, count;       /* the parameters in the lanes from 1 on */
} refitter;

void kk_refit_pose(const kk_refit *given, const kk_design *design, kk_vec2 *pose) {
    for (int i = 0; i < given->linkage->point_count; i++)
        pose[i] = kk_linkage_to_user(given->linkage, given->linkage->points[i]);
    for (int i = 0; i < given->free_count; i++)
        pose[given->free[i]] =
            kk_v2(design->x[KK_FIT_OWN + 2 * i], design->x[KK_FIT_OWN + 2 * i + 1]);
}

static void assemble(refitter *r) {
    const kk_linkage *linkage = r->given->linkage;
    for (int i = 0; i < r->given->free_count; i++) {
        int point = r->given->free[i];
        kk_vec2 place = kk_linkage_from_user(linkage, r->pose[point]);
        for (int axis = 0; axis < 2; axis++) {
            double *row = r->family->design[point][axis];
            int lane = 1 + r->column[point] + axis - r->first;
            kk_row_fill(row, axis ? place.y : place.x);
            if (lane >= 1 && lane <= r->count) row[lane] += NUDGE / linkage->unit;
        }
    }
    kk_family_assemble(r->family, 1 + r->count);
}

static void go_to(refitter *r, double input) {
    input /= kk_driver_unit(r->given->linkage, 0);
    kk_family_jump(r->family, &input);
}

static kk_vec2 traced(const refitter *r, int which, int lane) {
    return kk_linkage_to_user(r->given->linkage, kk_v2(r->family->position[which][0][lane],
                                                       r->family->position[which][1][lane]));
}

static kk_vec2 output_link(const refitter *r, int lane) {
    return kk_sub2(traced(r, KK_REFIT_TO, lane), traced(r, KK_REFIT_FROM, lane));
}

/* Writes the rates by one parameter, which differs by NUDGE in that lane. */
static void write_rates(const refitter *r, double *rows[3], int column, int lane, kk_vec2 point,
                        kk_vec2 link) {
    kk_vec2 change = kk_sub2(traced(r, KK_REFIT_POINT, lane), point);
    double square = kk_dot2(link, link);
    rows[0][column] = change.x / NUDGE;
    rows[1][column] = change.y / NUDGE;
    rows[2][column] = square > 0 ? kk_cross2(link, output_link(r, lane)) / (square * NUDGE) : 0;
}

static void write_station(refitter *r, double input, double *rows[3], int value) {
    go_to(r, input);
    kk_vec2 point = traced(r, KK_REFIT_POINT, 0), link = output_link(r, 0);
    rows[0][value] = point.x;
    rows[1][value] = point.y;
    rows[2][value] = atan2(link.y, link.x);
    for (int k = 0; k < r->count; k++) write_rates(r, rows, r->first + k, 1 + k, point, link);
    go_to(r, input + NUDGE);
    write_rates(r, rows, KK_FIT_START, 0, point, link);
}

static void scan(refitter *r, double low, double high, int steps) {
    int joints = r->family->joints.count;
    for (int i = 0; i < 2 * joints; i++) r->extremes[i] = (extreme){low, INFINITY};
    for (int step = 0; step <= steps; step++) {
        double input = step == steps ? high : low + (high - low) * step / steps;
        go_to(r, input);
        for (int i = 0; i < joints; i++) {
            const kk_family_joint *joint = &r->family->joints.at[i];
            extreme *worst = &r->extremes[2 * i + (joint->cosine[0] < 0)];
            if (joint->opening[0] < worst->opening) *worst = (extreme){input, joint->opening[0]};
        }
    }
}

/* Newton's method for the least opening, within a step of the scan and within `ends`. */
static double refine(refitter *r, const double *opening, double input, double step,
                     const double ends[2]) {
    double low = kk_max(input - step, ends[0]), high = kk_min(input + step, ends[1]);
    for (int round = 0; round < 2; round++) {
        double values[3];
        for (int k = 0; k < 3; k++) {
            go_to(r, input + (k - 1) * PROBE);
            values[k] = opening[0];
        }
        double bend = values[0] - 2 * values[1] + values[2];
        if (bend > 0)
            input = kk_clamp(input - PROBE * (values[2] - values[0]) / (2 * bend), low, high);
    }
    return input;
}

/* A triangle's demand is on a cosine, which goes on past 1 where it cannot close. A group has no
 * pose past its lock, so its demand must grow without bound before that. */
static double demand_on(const refitter *r, const kk_fit_task *task, int joint, int lane) {
    double opening = r->family->joints.at[joint].opening[lane];
    if (joint >= r->family->triangles)
        return log(GROUP_MARGIN * r->given_openings[joint] / opening) / 2;
    return sqrt(kk_max(1 - opening, 0)) - cos(task->transmission);
}

static void write_transmissions(refitter *r, const kk_fit_task *task, const kk_design *design,
                                kk_response *response) {
    int stations[2];
    kk_design_range(task, design, stations);
    double ends[2] = {kk_min(kk_design_input(design, stations[0]), 0),
                      kk_max(kk_design_input(design, stations[1]), 0)};
    double low = task->cycle > 0 ? 0 : ends[0], high = task->cycle > 0 ? task->cycle : ends[1];
    double step = KK_FAMILY_STEP * kk_driver_unit(r->given->linkage, 0);
    scan(r, low, high, 1 + (int)((high - low) / step));
    for (int i = 0; i < 2 * r->family->joints.count; i++) {
        const double *opening = r->family->joints.at[i / 2].opening;
        double *row = kk_demand_row(response, i), *value = &row[response->width - 1];
        *value = -1;
        if (r->extremes[i].opening == INFINITY) continue;
        double input = refine(r, opening, r->extremes[i].input, step,
                              task->cycle > 0 ? (double[]){-INFINITY, INFINITY} : ends);
        go_to(r, input);
        *value = demand_on(r, task, i / 2, 0);
        for (int k = 0; k < r->count; k++)
            row[r->first + k] = (demand_on(r, task, i / 2, 1 + k) - *value) / NUDGE;
        for (int end = 0; end < 2 && task->cycle == 0 && r->first == KK_FIT_OWN; end++) {
            if (input != kk_design_input(design, stations[end])) continue;
            go_to(r, input + NUDGE);
            kk_add_input_rate(row, design, stations[end],
                              (demand_on(r, task, i / 2, 0) - *value) / NUDGE);
        }
    }
}

static void add_point_rate(const refitter *r, double *row, int point, kk_vec2 rate) {
    if (r->column[point] < 0) return;
    row[r->column[point]] += rate.x;
    row[r->column[point] + 1] += rate.y;
}

/* Returns the number of the next demand. */
static int write_lengths(const refitter *r, const kk_fit_task *task, kk_response *response,
                         int next) {
    const kk_linkage *linkage = r->given->linkage;
    for (int i = 0; i < linkage->link_count; i++) {
        const kk_linkage_link *link = &linkage->links[i];
        for (int pair = 0; pair < link->count * link->count; pair++) {
            int from = link->points[pair / link->count], to = link->points[pair % link->count];
            if (from == to) continue;
            /* Each pair comes twice: once for each limit. */
            double *row = kk_demand_row(response, next++),
                   gain = from < to ? 1 / task->longest : -1;
            kk_vec2 span = kk_sub2(r->pose[to], r->pose[from]),
                    rate = kk_scale2(kk_unit2(span), gain);
            row[response->width - 1] =
                gain * (kk_length2(span) - (from < to ? task->longest : task->shortest));
            add_point_rate(r, row, to, rate);
            add_point_rate(r, row, from, kk_scale2(rate, -1));
        }
    }
    return next;
}

/* A step of the descent must not send the input so far that following it would take long. */
static bool is_within_reach(const refitter *r, const kk_fit_task *task, const kk_design *design) {
    const double *range = r->given->range;
    double reach = 4 * (range[1] - range[0]) + 2 * KK_PI;
    return fabs(design->x[KK_FIT_START]) < reach &&
           (task->timing || fabs(design->x[KK_FIT_SPAN]) < reach);
}

static bool respond(kk_fit_kind *kind, const kk_fit_task *task, const kk_design *design,
                    kk_response *response) {
    refitter *r = kind->data;
    if (!is_within_reach(r, task, design)) return false;
    kk_refit_pose(r->given, design, r->pose);
    for (r->first = KK_FIT_OWN; r->first == KK_FIT_OWN || r->first < kind->parameters;
         r->first += KK_LANES - 1) {
        r->count = (int)kk_min(KK_LANES - 1, kind->parameters - r->first);
        assemble(r);
        write_transmissions(r, task, design, response);
        for (int i = 0; i < task->count; i++) {
            double *rows[3];
            for (int k = 0; k < 3; k++) rows[k] = kk_output_row(response, i, k);
            write_station(r, kk_design_input(design, i), rows, kind->parameters);
        }
        for (int lane = 0; r->family->has_groups && lane <= r->count; lane++) {
            if (r->family->least[lane] < 0) return false;
        }
    }
    int next = write_lengths(r, task, response, 2 * r->family->joints.count);
    for (int i = 0; i < 4 * task->box_count; i++) {
        const kk_fit_box *box = &task->boxes[i / 4];
        double *row = kk_demand_row(response, next++);
        row[kind->parameters] = kk_box_excess(box, i % 4, r->pose[box->point]);
        add_point_rate(r, row, box->point, kk_box_side(i % 4));
    }
    return true;
}

/* Moves, turns and scales the whole pose so that its curve lies nearest to the path. */
static void lay_on_path(refitter *r, const kk_fit_task *task, const kk_design *design) {
    r->first = KK_FIT_OWN;
    r->count = 0;
    assemble(r);
    kk_vec2 from = {0, 0}, to = from, product = from;
    for (int i = 0; i < task->count; i++) {
        go_to(r, kk_design_input(design, i));
        r->curve[i] = traced(r, KK_REFIT_POINT, 0);
        from = kk_step2(from, r->curve[i], 1.0 / task->count);
        to = kk_step2(to, task->path[i], 1.0 / task->count);
    }
    double square = 0;
    for (int i = 0; i < task->count; i++) {
        kk_vec2 arm = kk_sub2(r->curve[i], from);
        product = kk_add2(product, kk_turned_back(kk_sub2(task->path[i], to), arm));
        square += kk_dot2(arm, arm);
    }
    for (int i = 0; square > 0 && i < r->given->linkage->point_count; i++)
        r->pose[i] = kk_step2(to, kk_turned(kk_sub2(r->pose[i], from), product), 1 / square);
}

/* Half the starts are the given linkage at other inputs, and half are shaken. If all points are
 * free, half of each are also laid on the path. */
static void draw(kk_fit_kind *kind, const kk_fit_task *task, int number, kk_random *random,
                 kk_design *design) {
    refitter *r = kind->data;
    const kk_refit *given = r->given;
    const kk_linkage *linkage = given->linkage;
    double *x = design->x, room = given->range[1] - given->range[0];
    if (!task->timing) x[KK_FIT_SPAN] *= room / (2 * KK_PI);
    x[KK_FIT_START] = 0;
    int ends[2];
    kk_design_range(task, design, ends);
    double low = kk_design_input(design, ends[0]), high = kk_design_input(design, ends[1]);
    if (task->cycle == 0) room -= high - low;
    x[KK_FIT_START] = given->range[0] - low + room * kk_random_real(random);

    double shake = number % 2 * WIDEST_SHAKE * kk_linkage_size(linkage) * kk_random_real(random);
    for (int i = 0; i < linkage->point_count; i++) {
        kk_vec2 way = {kk_random_real(random) - 0.5, 0};
        way.y = kk_random_real(random) - 0.5;
        r->pose[i] = kk_linkage_to_user(linkage, kk_step2(linkage->points[i], way, shake));
    }
    if (number % 4 >= 2 && task->path && given->free_count == linkage->point_count)
        lay_on_path(r, task, design);
    for (int i = 0; i < given->free_count; i++) {
        x[KK_FIT_OWN + 2 * i] = r->pose[given->free[i]].x;
        x[KK_FIT_OWN + 2 * i + 1] = r->pose[given->free[i]].y;
    }
}

kk_fit_kind *kk_refit_kind(kk_pool *pool, const kk_fit_task *task, const kk_refit *given) {
    const kk_linkage *linkage = given->linkage;
    refitter *r = KK_NEW(pool, refitter, 1);
    r->given = given;
    r->family = kk_family_new(pool, linkage, given->traced, KK_REFIT_TRACED);
    r->column = kk_ints(pool, linkage->point_count, -1);
    for (int i = 0; i < given->free_count; i++) r->column[given->free[i]] = KK_FIT_OWN + 2 * i;
    r->pose = KK_NEW(pool, kk_vec2, linkage->point_count);
    r->curve = KK_NEW(pool, kk_vec2, task->count);
    r->extremes = KK_NEW(pool, extreme, 2 * r->family->joints.count);
    r->given_openings = KK_NEW(pool, double, r->family->joints.count);
    kk_family_assemble(r->family, 1);
    for (int i = 0; i < r->family->joints.count; i++)
        r->given_openings[i] = r->family->joints.at[i].opening[0];
    double pairs = 0;
    for (int i = 0; i < linkage->link_count; i++)
        pairs += (double)linkage->links[i].count * (linkage->links[i].count - 1);
    kk_check_limit(pool->ctx, KK_LIMIT_EDGES, pairs, "lengths to keep within bounds");

    bool slow = r->family->has_groups;
    kk_fit_kind kind = {.parameters = KK_FIT_OWN + 2 * given->free_count,
                        .transmissions = 2 * r->family->triangles,
                        .starts = slow ? GROUP_STARTS : STARTS,
                        .final_rounds = slow ? GROUP_FINAL_ROUNDS : FINAL_ROUNDS,
                        .draw = draw,
                        .respond = respond,
                        .data = r};
    kind.demands = 2 * r->family->joints.count + (int)pairs + 4 * task->box_count;
    kind.frozen = KK_NEW(pool, bool, kind.parameters);
    return KK_COPY(pool, kk_fit_kind, &kind, 1);
}
