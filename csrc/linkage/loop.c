/* The closed forms use no trigonometry: a frame's turn is a unit complex number R, and the loop is
 *     k + R1 u + R2 v = 0    (pattern 4),
 *     k + s d + R u = 0      (pattern 3),
 *     k + s d + t e = 0      (pattern 2),
 * where s and t are travels along the unit vectors d and e. */
#include "linkage/loop.h"

#define NEGLIGIBLE 1e-12

/* The legs of one frame, added up. */
typedef struct {
    int frame, legs;
    kk_symbol2 vector;
    kk_symbol square; /* of its length */
    kk_symbol2 assembled;
    bool has_slide;
} sum;

typedef struct {
    int part, frame;
    kk_symbol2 line; /* the way that the loop runs along it as the travel grows */
    kk_symbol2 assembled_line;
    kk_symbol assembled_travel;
} slide;

typedef struct {
    kk_parts *parts;
    kk_program *program;
    const kk_part_loop *loop;
    sum sums[3]; /* the first is the frame that the others will join */
    slide slides[2];
    int sum_count, slide_count;
    kk_plan_step step;
} triangle;

static sum *sum_of(triangle *t, int frame) {
    for (int i = 0; i < t->sum_count; i++) {
        if (t->sums[i].frame == frame) return &t->sums[i];
    }
    kk_symbol2 zero = kk_known2(kk_v2(0, 0));
    t->sums[t->sum_count] = (sum){.frame = frame, .vector = zero, .assembled = zero};
    return &t->sums[t->sum_count++];
}

/* Returns the vector of the travel in the assembled pose. */
static kk_symbol2 add_slide(triangle *t, const kk_part_member *to) {
    const kk_part *part = &t->parts->all.at[to->part];
    kk_symbol sense = kk_known(to->point == part->slider->point ? 1 : -1);
    kk_part_slide assembled = kk_parts_slide(t->parts, to->part);
    slide *added = &t->slides[t->slide_count++];
    *added = (slide){.part = to->part, .frame = part->frame, .assembled_travel = assembled.travel};
    added->line = kk_emit_scale2(t->program, kk_parts_line(t->parts, to->part), sense);
    added->assembled_line = kk_emit_scale2(t->program, assembled.line, sense);
    return kk_emit_scale2(t->program, added->assembled_line, assembled.travel);
}

static void add_leg(triangle *t, const kk_part_member *from, const kk_part_member *to) {
    const kk_part *part = &t->parts->all.at[to->part];
    sum *total = sum_of(t, part->frame);
    kk_symbol2 local = kk_emit_sub2(t->program, to->local, from->local);
    total->vector =
        kk_emit_add2(t->program, total->vector, kk_emit_turned(t->program, local, part->turn));
    /* A single leg often has a constant length, though it has turned. */
    kk_symbol2 measured = total->legs++ == 0 ? local : total->vector;
    total->square = kk_emit_dot(t->program, measured, measured);
    total->assembled =
        kk_emit_add2(t->program, total->assembled, kk_parts_span(t->parts, from->point, to->point));
    if (!part->slider) return;
    total->assembled = kk_emit_sub2(t->program, total->assembled, add_slide(t, to));
    total->has_slide = true;
}

/* Drops the frames that the loop enters and leaves at one place, and puts the ground first. */
static void tidy_sums(triangle *t) {
    int kept = 0;
    for (int i = 0; i < t->sum_count; i++) {
        sum next = t->sums[i];
        if (!next.has_slide && kk_is_known(next.square) && sqrt(next.square.value) < NEGLIGIBLE)
            continue;
        int place = next.frame == KK_GROUND ? 0 : kept;
        t->sums[kept++] = t->sums[place];
        t->sums[place] = next;
    }
    t->sum_count = kept;
}

static bool is_constant(const triangle *t) {
    bool constant = true;
    for (int i = 0; i < t->sum_count; i++) constant &= kk_is_known2(t->sums[i].vector);
    for (int i = 0; i < t->slide_count; i++) constant &= kk_is_known2(t->slides[i].line);
    return constant;
}

static bool settles_nothing(const triangle *t) {
    if (t->sum_count + t->slide_count < 2) return true;
    if (t->slide_count == 2) {
        const slide *a = &t->slides[0], *b = &t->slides[1];
        kk_symbol2 p = t->parts->all.at[a->part].turn, q = t->parts->all.at[b->part].turn;
        bool turn_together = p.x.op == q.x.op && p.y.op == q.y.op;
        return turn_together && fabs(kk_cross2(kk_value2(a->assembled_line),
                                               kk_value2(b->assembled_line))) < NEGLIGIBLE;
    }
    /* Two vectors of varying length may vanish together, and then give no angle. */
    return t->sum_count == 2 && t->slide_count == 0 && !kk_is_known(t->sums[0].square) &&
           !kk_is_known(t->sums[1].square);
}

/* With no input in it, the loop stays as it was assembled. */
static void freeze(triangle *t) {
    for (int i = 1; i < t->sum_count; i++)
        kk_parts_join(t->parts, t->sums[i].frame, t->sums[0].frame, kk_known2(kk_v2(1, 0)));
    for (int i = 0; i < t->slide_count; i++)
        kk_parts_set_travel(t->parts, t->slides[i].part, t->slides[i].assembled_travel);
}

/* The R with other + R side = 0. */
static kk_symbol2 closing_turn(triangle *t, kk_symbol2 other, kk_symbol2 side, kk_symbol square) {
    kk_symbol factor = kk_emit_div(t->program, kk_known(-1), square);
    return kk_emit_turned_back(t->program, other, kk_emit_scale2(t->program, side, factor));
}

static kk_symbol add_root(triangle *t, kk_symbol square, kk_symbol assembled, double scale) {
    kk_symbol root = kk_emit(t->program, KK_OP_ROOT, t->parts->plan->variables.count, &square);
    kk_parts_add_variable(t->parts, root, true, assembled, kk_max(scale, NEGLIGIBLE));
    return root;
}

static void set_transmission(triangle *t, kk_pattern pattern, kk_symbol sine, kk_symbol cosine) {
    t->step.pattern = pattern;
    t->step.sine = kk_emit_register(t->program, sine);
    t->step.cosine = kk_emit_register(t->program, cosine);
}

/* `square` is that of the height, and `most` what that would be at a right angle. */
static void set_opening(triangle *t, kk_symbol square, kk_symbol most) {
    t->step.opening = kk_emit_register(t->program, kk_emit_div(t->program, square, most));
}

/* With n = |k|^2 + |u|^2 - |v|^2 and h^2 = 4 |u|^2 |k|^2 - n^2, which is 16 times the squared area,
 * -R1 u = k (n + i h) / (2 |k|^2). */
static void solve_two_turns(triangle *t) {
    kk_program *p = t->program;
    const sum *k = &t->sums[0], *u = &t->sums[1], *v = &t->sums[2];
    kk_symbol n = kk_emit_add(p, k->square, kk_emit_sub(p, u->square, v->square));
    kk_symbol2 left = {kk_emit_mul(p, kk_known(4), u->square), n}, right = {n, k->square};
    kk_symbol assembled = kk_emit_mul(p, kk_known(2), kk_emit_cross(p, v->assembled, u->assembled));
    kk_symbol square = kk_emit_cross(p, left, right);
    if (t->parts->plan->open) set_opening(t, square, kk_emit_mul(p, left.x, v->square));
    kk_symbol h =
        add_root(t, square, assembled,
                 2 * kk_length2(kk_value2(u->assembled)) * kk_length2(kk_value2(v->assembled)));
    kk_symbol2 ratio =
        kk_emit_scale2(p, (kk_symbol2){n, h}, kk_emit_div(p, kk_known(0.5), k->square));
    kk_symbol2 back = kk_emit_turned(p, k->vector, ratio);
    kk_symbol2 others[2] = {back, kk_emit_sub2(p, k->vector, back)};
    for (int i = 0; i < 2; i++) {
        const sum *side = &t->sums[i + 1];
        kk_symbol2 turn = closing_turn(t, others[i], side->vector, side->square);
        t->step.turns[i][0] = kk_emit_register(p, turn.x);
        t->step.turns[i][1] = kk_emit_register(p, turn.y);
        kk_parts_join(t->parts, side->frame, k->frame, turn);
    }
    set_transmission(t, KK_PATTERN_ANGLES, h,
                     kk_emit_sub(p, kk_emit_add(p, u->square, v->square), k->square));
}

/* In the frame of the slide, |k + s d| = |u| gives s = h - k.d with h^2 = |u|^2 - (k x d)^2. */
static void solve_travel_and_turn(triangle *t) {
    kk_program *p = t->program;
    const slide *along = &t->slides[0];
    bool slide_is_base = along->frame == t->sums[0].frame;
    const sum *k = &t->sums[!slide_is_base], *u = &t->sums[slide_is_base];
    kk_symbol across = kk_emit_cross(p, k->vector, along->line);
    kk_symbol assembled =
        kk_emit_sub(p, kk_known(0), kk_emit_dot(p, u->assembled, along->assembled_line));
    kk_symbol square = kk_emit_sub(p, u->square, kk_emit_mul(p, across, across));
    if (t->parts->plan->open) set_opening(t, square, u->square);
    kk_symbol h = add_root(t, square, assembled, kk_length2(kk_value2(u->assembled)));
    kk_symbol travel = kk_emit_sub(p, h, kk_emit_dot(p, k->vector, along->line));
    kk_symbol2 reach = kk_emit_add2(p, k->vector, kk_emit_scale2(p, along->line, travel));
    kk_symbol2 turn = slide_is_base ? closing_turn(t, reach, u->vector, u->square)
                                    : closing_turn(t, u->vector, reach, u->square);
    kk_parts_join(t->parts, t->sums[1].frame, t->sums[0].frame, turn);
    kk_parts_set_travel(t->parts, along->part, travel);
    set_transmission(t, KK_PATTERN_SIZE_AND_ANGLE, h, across);
}

static void solve_two_travels(triangle *t) {
    kk_program *p = t->program;
    const slide *a = &t->slides[0], *b = &t->slides[1];
    kk_symbol2 k = t->sums[0].vector;
    kk_symbol sine = kk_emit_cross(p, a->line, b->line);
    if (!kk_is_known(sine))
        kk_parts_add_variable(t->parts, sine, true,
                              kk_emit_cross(p, a->assembled_line, b->assembled_line), 1);
    kk_parts_set_travel(t->parts, a->part, kk_emit_div(p, kk_emit_cross(p, b->line, k), sine));
    kk_parts_set_travel(t->parts, b->part, kk_emit_div(p, kk_emit_cross(p, k, a->line), sine));
    set_transmission(t, KK_PATTERN_SIZES, sine, kk_emit_dot(p, a->line, b->line));
}

/* One of the loop's two equations is spare; the linkage moves only if it holds by itself. */
static void solve_one_unknown(triangle *t) {
    const sum *k = &t->sums[0], *u = &t->sums[1];
    t->step.pattern = KK_PATTERN_VECTOR;
    if (t->slide_count == 1) {
        kk_symbol ahead = kk_emit_dot(t->program, k->vector, t->slides[0].line);
        kk_parts_set_travel(t->parts, t->slides[0].part,
                            kk_emit_sub(t->program, kk_known(0), ahead));
        return;
    }
    kk_symbol square = kk_is_known(u->square) ? u->square : k->square;
    kk_parts_join(t->parts, u->frame, k->frame, closing_turn(t, k->vector, u->vector, square));
}

void kk_part_loop_describe(const kk_parts *parts, kk_plan_step *step, int from, int to, int side,
                           int travel_side) {
    const kk_part_member *members = parts->members.at;
    const kk_part *part = &parts->all.at[members[to].part];
    kk_dyad_leg leg = {part->is_distance ? KK_LEG_DISTANCE : KK_LEG_RIGID,
                       members[from].point,
                       members[to].point,
                       -1,
                       side,
                       part->slider};
    for (int i = 0; i < part->members.count && leg.via < 0; i++) {
        int other = part->members.at[i];
        if (other != from && other != to) leg.via = members[other].point;
    }
    if (part->slider) {
        KK_PUSH(parts->program->pool, step->legs,
                (kk_dyad_leg){KK_LEG_TRAVEL, leg.from, leg.to, -1, travel_side, leg.slider});
        leg.kind = KK_LEG_OFFSET;
        if (kk_length2(kk_leg_vector(&leg, parts->plan->linkage->points)) < NEGLIGIBLE) return;
    }
    KK_PUSH(parts->program->pool, step->legs, leg);
}

/* The known side is in the frame of the slides, if there are any. */
static int side_of_frame(const triangle *t, int frame) {
    if (frame == (t->slide_count ? t->slides[0].frame : t->sums[0].frame)) return 2;
    return t->sum_count == 3 && frame == t->sums[2].frame;
}

static int find_joint(const triangle *t) {
    if (t->sum_count + t->slide_count < 3) return -1;
    if (t->slide_count > 0) return t->parts->all.at[t->slides[0].part].slider->point;
    int joint = -1;
    for (int i = 0; i < t->step.legs.count; i++) {
        const kk_dyad_leg *leg = &t->step.legs.at[i];
        const kk_dyad_leg *next = &t->step.legs.at[(i + 1) % t->step.legs.count];
        if (leg->side + next->side == 1 || (joint < 0 && leg->side == 0)) joint = leg->to;
    }
    return joint;
}

static void describe(triangle *t) {
    for (int i = 0; i < t->loop->count; i++) {
        int part = t->parts->members.at[t->loop->to[i]].part;
        kk_part_loop_describe(t->parts, &t->step, t->loop->from[i], t->loop->to[i],
                              side_of_frame(t, t->parts->all.at[part].frame),
                              t->slide_count < 2 || part == t->slides[1].part);
    }
    for (int i = 0; i < t->sum_count; i++) {
        int side = side_of_frame(t, t->sums[i].frame);
        t->step.constant[side] =
            side == 2 ? kk_is_known2(t->sums[i].vector) : kk_is_known(t->sums[i].square);
    }
    for (int i = 0; i < t->slide_count; i++)
        t->step.constant[i + 2 - t->slide_count] = kk_is_known2(t->slides[i].line);
    t->step.grounded = side_of_frame(t, KK_GROUND) == 2;
    t->step.joint = find_joint(t);
}

bool kk_part_loop_solve(kk_parts *parts, const kk_part_loop *loop) {
    triangle t = {.parts = parts, .program = parts->program, .loop = loop};
    for (int i = 0; i < loop->count; i++)
        add_leg(&t, &parts->members.at[loop->from[i]], &parts->members.at[loop->to[i]]);
    tidy_sums(&t);
    if (settles_nothing(&t)) return false;
    if (is_constant(&t)) {
        freeze(&t);
        return true;
    }
    describe(&t);
    if (t.sum_count == 3) {
        solve_two_turns(&t);
    } else if (t.slide_count == 2) {
        solve_two_travels(&t);
    } else if (t.sum_count + t.slide_count == 3) {
        solve_travel_and_turn(&t);
    } else {
        solve_one_unknown(&t);
    }
    KK_PUSH(parts->program->pool, parts->plan->steps, t.step);
    return true;
}
