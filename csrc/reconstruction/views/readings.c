/* Decides which view is which, and from which side each is seen. */
#include "sheet/names.h"
#include "views/survey.h"

enum { MOST_WITNESSES = 24 }; /* coordinates tested along one side of one view */

enum { MOST_MOUTHS = 3 }; /* that have a say: enough to outweigh any custom */

#define DOUBT_PER_CONTRADICTION 0.7
#define TRUST_IN_CAD 2.5 /* a sheet with dimensions seldom has a line of the wrong type */
#define DOUBT_PER_LOST_VOTE 1.2
#define DOUBT_OF_MIXED_ANGLES 2
#define DOUBT_PER_NOTE 4
#define DOUBT_OF_ORIGIN 1.5 /* of first angle on a sheet to American standards */

typedef struct {
    const kk_survey *survey;
    const kk_sheet *sheet;
    const kk_layout *layout;
    const kk_survey_options *options;
    kk_rect *boxes[3];              /* by place and stroke */
    kk_real_list hidden_only[3][2]; /* by place and sheet coordinate */
    int up, right;                  /* where the column and the row lie from the corner */
    kk_angle symbol;
} reader;

/* Whether the column's and the row's view are seen from their own side, as in third angle. */
typedef struct {
    bool column_third, row_third;
} folding;

/* Where one of the part's axes runs in a view: sheet coordinate = offset + sign * value. */
typedef struct {
    int coordinate;
    double sign, offset;
} course;

static course course_of(const kk_reading *reading, int view, int axis) {
    kk_affine map = reading->to_sheet[view];
    kk_vec2 direction = kk_view_axis(view, 0) == axis ? map.x : map.y;
    int c = direction.x == 0;
    return (course){c, kk_along(direction, c), kk_along(map.origin, c)};
}

static void find_hidden_only(reader *r, kk_pool *pool, int place, int c) {
    const kk_strokes *strokes = &r->survey->figures.at[place].strokes;
    kk_real_list keys[2] = {0};
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i];
        bool hidden = stroke->linetype == KK_HIDDEN;
        /* A hidden stroke may end anywhere along a visible one. */
        if (hidden && !kk_stroke_is_whole(stroke) && !kk_is_level(stroke, c, r->layout->slack.fine))
            continue;
        kk_real_list *list = &keys[hidden];
        KK_RESERVE(pool, *list, 4);
        list->count += kk_stroke_keys(stroke, r->boxes[place][i], c, list->at + list->count);
    }
    if (keys[1].count == 0) return;
    for (int i = 0; i < 2; i++) kk_sort_reals(keys[i].at, keys[i].count);
    double slack = r->layout->slack.coarse;
    kk_real_list *found = &r->hidden_only[place][c];
    for (int i = 0; i < keys[1].count; i++) {
        double key = keys[1].at[i];
        if (kk_has_near(&keys[0], key, slack)) continue;
        if (found->count == 0 || key - found->at[found->count - 1] > slack)
            KK_PUSH(pool, *found, key);
    }
}

/* True if the outline of a view, met from one side, steps at `value` of coordinate c. */
static bool outline_steps(const reader *r, int place, int c, double value, double towards_eye) {
    const kk_strokes *strokes = &r->survey->figures.at[place].strokes;
    double slack = r->layout->slack.coarse;
    double front[2] = {-INFINITY, -INFINITY};
    bool ends_here[2] = {false, false};
    kk_work(r->sheet->pool->ctx, 4 * (int64_t)strokes->count);
    for (int i = 0; i < strokes->count; i++) {
        kk_rect box = r->boxes[place][i];
        double low = kk_along(box.low, c);
        double high = kk_along(box.high, c);
        for (int side = 0; side < 2; side++) {
            double probe = value + (side ? slack : -slack);
            if (probe < low || probe > high) continue;
            double reach = towards_eye * kk_along(towards_eye > 0 ? box.high : box.low, 1 - c);
            if (reach <= front[side]) continue;
            front[side] = reach;
            ends_here[side] = strokes->at[i].linetype == KK_VISIBLE &&
                              kk_is_level(&strokes->at[i], 1 - c, slack) &&
                              fabs((side ? low : high) - value) < slack;
        }
    }
    int nearer = front[1] > front[0];
    return ends_here[nearer] && front[nearer] > front[!nearer] + slack;
}

/* The hidden line that comes out at `value` of coordinate c, on the outline as it is met from one
 * side; or NULL. */
static const kk_stroke *line_opening(const reader *r, int place, int c, double value,
                                     double towards_eye) {
    const kk_strokes *strokes = &r->survey->figures.at[place].strokes;
    const kk_stroke *found = NULL;
    double slack = 3 * r->layout->slack.fine, front = -INFINITY, mouth = -INFINITY;
    kk_work(r->sheet->pool->ctx, 8 * (int64_t)strokes->count);
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *line = &strokes->at[i];
        kk_rect box = r->boxes[place][i];
        if (value < kk_along(box.low, c) - slack || value > kk_along(box.high, c) + slack) continue;
        front = kk_max(front, towards_eye * kk_along(towards_eye > 0 ? box.high : box.low, 1 - c));
        double rise = towards_eye * kk_along(kk_sub2(line->to, line->from), 1 - c);
        kk_vec2 end = rise > 0 ? line->to : line->from;
        if (line->shape != KK_LINE || line->linetype != KK_HIDDEN || fabs(rise) <= slack ||
            fabs(kk_along(end, c) - value) > slack || towards_eye * kk_along(end, 1 - c) <= mouth)
            continue;
        mouth = towards_eye * kk_along(end, 1 - c);
        found = line;
    }
    return mouth >= front - slack ? found : NULL;
}

/* Where another view, the witness, shows the axis of a circle. */
typedef struct {
    int place, coordinate;
    double middle, towards_eye;
} sighting;

static sighting sighting_of(const kk_reading *reading, int view, int witness,
                            const kk_stroke *circle) {
    course here = course_of(reading, view, 3 - view - witness);
    course there = course_of(reading, witness, 3 - view - witness);
    double along = here.sign * (kk_along(circle->centre, here.coordinate) - here.offset);
    return (sighting){reading->place[witness], there.coordinate, there.offset + there.sign * along,
                      course_of(reading, witness, view).sign * reading->eye[view]};
}

/* A hole's mouth is in plain sight from its own side. From the other, that of a countersink is not.
 */
static bool mouth_objects(const reader *r, sighting seen, const kk_stroke *circle) {
    int near = 0, far = 0;
    for (int side = -1; side <= 1; side += 2) {
        double rim = seen.middle + side * circle->radius;
        const kk_stroke *behind =
            line_opening(r, seen.place, seen.coordinate, rim, -seen.towards_eye);
        near += line_opening(r, seen.place, seen.coordinate, rim, seen.towards_eye) != NULL;
        far += behind && !kk_is_level(behind, seen.coordinate, r->layout->slack.coarse);
    }
    return circle->linetype == KK_HIDDEN ? near == 2 : near == 0 && far == 2;
}

/* How far the hidden outlines of a circle reach towards its viewer, in the witness: from the
 * farthest end to the nearest. Empty unless both are drawn. */
static kk_vec2 depths_of(const reader *r, sighting seen, double radius) {
    const kk_strokes *strokes = &r->survey->figures.at[seen.place].strokes;
    int c = seen.coordinate;
    kk_vec2 depths = kk_v2(INFINITY, -INFINITY);
    double slack = 3 * r->layout->slack.fine;
    bool has_side[2] = {false, false};
    kk_work(r->sheet->pool->ctx, 8 * (int64_t)strokes->count);
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *line = &strokes->at[i];
        double out = kk_along(line->from, c) - seen.middle;
        if (line->linetype != KK_HIDDEN || !kk_is_level(line, c, slack) ||
            fabs(fabs(out) - radius) > slack)
            continue;
        double from = seen.towards_eye * kk_along(line->from, 1 - c),
               to = seen.towards_eye * kk_along(line->to, 1 - c);
        depths = kk_v2(kk_min(depths.x, kk_min(from, to)), kk_max(depths.y, kk_max(from, to)));
        has_side[out > 0] = true;
    }
    return has_side[0] && has_side[1] ? depths : kk_v2(INFINITY, -INFINITY);
}

/* Of two steps of a hole that both show, the wider is the nearer. */
static bool step_objects(const reader *r, sighting seen, const kk_strokes *own,
                         const kk_stroke *circle) {
    double slack = 3 * r->layout->slack.fine;
    kk_work(r->sheet->pool->ctx, 4 * (int64_t)own->count);
    for (int i = 0; i < own->count && circle->linetype == KK_VISIBLE; i++) {
        const kk_stroke *inner = &own->at[i];
        if (inner->shape != KK_ARC || !kk_stroke_is_whole(inner) || inner->linetype != KK_VISIBLE ||
            inner->radius > circle->radius - slack ||
            kk_distance2(inner->centre, circle->centre) > slack)
            continue;
        kk_vec2 wide = depths_of(r, seen, circle->radius),
                narrow = depths_of(r, seen, inner->radius);
        if (wide.x < wide.y && narrow.x < narrow.y && narrow.x > wide.y - slack) return true;
    }
    return false;
}

static int count_wrong_mouths(const reader *r, const kk_reading *reading) {
    int count = 0;
    for (int view = 0; view < 3; view++) {
        const kk_strokes *own = &r->survey->figures.at[reading->place[view]].strokes;
        for (int i = 0, tried = 0; i < own->count && tried < MOST_WITNESSES && count < MOST_MOUTHS;
             i++) {
            if (own->at[i].shape != KK_ARC || !kk_stroke_is_whole(&own->at[i])) continue;
            bool objects = false;
            for (int k = 1; k < 3 && !objects; k++) {
                sighting seen = sighting_of(reading, view, (view + k) % 3, &own->at[i]);
                objects =
                    mouth_objects(r, seen, &own->at[i]) || step_objects(r, seen, own, &own->at[i]);
            }
            count += objects;
            tried++;
        }
    }
    return count;
}

/* A step that faces the viewer is in plain sight, so it cannot show as hidden lines alone. */
static int count_contradictions(const reader *r, const kk_reading *reading) {
    int counts[3] = {0};
    for (int n = 0; n < 6; n++) {
        int view = n / 2;
        int witness = (view + 1 + n % 2) % 3;
        course here = course_of(reading, view, 3 - view - witness);
        course there = course_of(reading, witness, 3 - view - witness);
        double towards_eye = course_of(reading, witness, view).sign * reading->eye[view];
        const kk_real_list *keys = &r->hidden_only[reading->place[view]][here.coordinate];
        for (int i = 0; i < keys->count; i += 1 + keys->count / MOST_WITNESSES) {
            double value = there.offset + there.sign * here.sign * (keys->at[i] - here.offset);
            counts[view] +=
                outline_steps(r, reading->place[witness], there.coordinate, value, towards_eye);
        }
    }
    /* One circle of the wrong line type can contradict four times, so a view's say is limited. */
    int count = 2 * count_wrong_mouths(r, reading);
    for (int view = 0; view < 3; view++) count += counts[view] < 2 ? counts[view] : 2;
    return count;
}

/* The sheet offset of the depth in an absent view, which would stand as far off as the other. */
static double vacant_offset(const reader *r, int c, int side, int sign, int other_sign) {
    kk_rect corner = r->layout->box[KK_CORNER];
    kk_rect other = r->layout->box[c ? KK_ROW : KK_COLUMN];
    double gap = fabs(kk_rect_overlap(corner, other, 1 - c));
    double distance = (kk_rect_extent(corner, c) + kk_rect_extent(other, 1 - c)) / 2 + gap;
    double middle = kk_along(kk_rect_centre(corner), c) + side * distance;
    return middle - sign * other_sign * kk_along(kk_rect_centre(other), 1 - c);
}

/* Depth runs away from the viewer of the corner view. `column` is its sign along the y of the
 * view in the column. */
static kk_reading fold(const reader *r, folding how, int column, bool corner_is_plan) {
    int row = how.row_third ? r->right : -r->right;
    int up = how.column_third ? column : -column;
    const kk_layout *layout = r->layout;
    kk_vec2 column_origin = kk_v2(layout->width.shift, 0);
    kk_vec2 row_origin = kk_v2(layout->depth[column == row].shift, layout->height.shift);
    if (!layout->present[KK_COLUMN]) column_origin.y = vacant_offset(r, 1, up, column, row);
    if (!layout->present[KK_ROW]) row_origin.x = vacant_offset(r, 0, r->right, row, column);
    kk_affine corner = {{0, 0}, {1, 0}, {0, 1}};
    if (corner_is_plan)
        return (kk_reading){
            .place = {KK_ROW, KK_COLUMN, KK_CORNER},
            .eye = {row, -1, 1},
            .first_angle = !how.column_third,
            .to_sheet = {{row_origin, {0, 1}, {-row, 0}}, {column_origin, {1, 0}, {0, 1}}, corner}};
    return (kk_reading){
        .place = {KK_ROW, KK_CORNER, KK_COLUMN},
        .eye = {row, -1, column},
        .first_angle = !how.column_third,
        .to_sheet = {{row_origin, {row, 0}, {0, 1}}, corner, {column_origin, {1, 0}, {0, column}}}};
}

/* The view that a caption at this point belongs to, or -1. */
static int captioned_view(const reader *r, const kk_reading *reading, kk_vec2 point) {
    int place = kk_layout_nearest(r->layout, point);
    kk_rect box = r->layout->box[place];
    if (kk_rect_distance(box, point) > 0.6 * kk_rect_diagonal(box)) return -1;
    return reading->place[0] == place ? 0 : reading->place[1] == place ? 1 : 2;
}

static bool note_objects(const reader *r, const kk_reading *reading, const kk_mark *note) {
    static const struct {
        const char *words;
        int view, eye;
    } captions[] = {
        {"left view|left side view|左側面図", KK_SIDE, -1},
        {"right view|right side view|右側面図", KK_SIDE, 1},
        {"front view|正面図", KK_FRONT, -1},
        {"top view|plan view|平面図", KK_TOP, 1},
        {"bottom view|下面図|底面図", KK_TOP, -1},
    };
    if (kk_mentions(note->text, "first angle|first-angle|1st angle|一角法"))
        return !reading->first_angle;
    if (kk_mentions(note->text, "third angle|third-angle|3rd angle|三角法"))
        return reading->first_angle;
    int view = captioned_view(r, reading, note->from);
    for (int i = 0; i < KK_COUNT(captions) && view >= 0; i++)
        if (kk_mentions(note->text, captions[i].words))
            return view != captions[i].view || reading->eye[view] != captions[i].eye;
    return false;
}

static double doubt_from_notes(const reader *r, const kk_reading *reading) {
    bool is_american = false;
    bool is_belied = r->symbol == (reading->first_angle ? KK_THIRD_ANGLE : KK_FIRST_ANGLE);
    double doubt = DOUBT_PER_NOTE * is_belied;
    for (int i = 0; i < r->sheet->marks.count; i++) {
        const kk_mark *mark = &r->sheet->marks.at[i];
        if (mark->kind != KK_NOTE) continue;
        kk_work(r->sheet->pool->ctx, 1000);
        doubt += DOUBT_PER_NOTE * note_objects(r, reading, mark);
        is_american |= kk_mentions(mark->text, "inches$|asme$|ansi$");
    }
    return kk_min(doubt, 3 * DOUBT_PER_NOTE) +
           (is_american && reading->first_angle) * DOUBT_OF_ORIGIN;
}

/* In third angle a section stands behind its arrows, and in first angle before them. */
static double doubt_from_arrows(const reader *r, folding how) {
    double doubt = 0;
    for (int n = 0; n < 9; n++) {
        const kk_sheet_figure *section = &r->survey->figures.at[n / 3],
                              *base = &r->survey->figures.at[n % 3];
        const kk_trace *trace = kk_survey_trace(r->survey, section->letter);
        if (!trace || section == base || base->strokes.count == 0 ||
            !kk_trace_crosses(trace, base->box))
            continue;
        int c = trace->sight.y != 0;
        bool is_behind = kk_dot2(trace->sight, kk_sub2(kk_rect_centre(section->box),
                                                       kk_rect_centre(base->box))) < 0;
        if (kk_rect_overlap(section->box, base->box, 1 - c) > 0 &&
            is_behind != (c ? how.column_third : how.row_third))
            doubt += DOUBT_PER_NOTE;
    }
    return doubt;
}

/* A plan below the front view is the mark of first angle; all else suggests third. A symbol
 * leaves no room for custom. */
static double doubt_from_custom(const reader *r, folding how) {
    bool has_column = r->layout->present[KK_COLUMN];
    bool usual_third = !has_column || r->up > 0;
    bool both = has_column && r->layout->present[KK_ROW];
    double doubt = how.column_third != how.row_third ? DOUBT_OF_MIXED_ANGLES : 0;
    if (how.column_third != usual_third && !r->symbol) doubt += both && usual_third ? 3 : 1;
    return doubt;
}

typedef struct {
    kk_reading reading;
    double lost_votes;
    int contradictions;
    bool mixed;
} candidate;

static bool is_allowed(const reader *r, folding how) {
    const kk_layout *layout = r->layout;
    bool mixed = how.column_third != how.row_third;
    if (r->options->projection)
        return !mixed && how.column_third == (r->options->projection == KK_THIRD_ANGLE);
    if (!layout->present[KK_COLUMN]) return !mixed;
    if (layout->named && how.column_third != (layout->corner_is_plan == (r->up < 0))) return false;
    return !mixed || layout->present[KK_ROW];
}

/* Where the column would show the corner view from below, the corner view is taken for the plan and
 * the other for the front, unless captions say otherwise. */
static kk_reading pose(const reader *r, folding how) {
    int column = how.column_third ? r->up : -r->up;
    if (r->layout->named || !r->layout->present[KK_COLUMN])
        column = r->layout->corner_is_plan ? -1 : 1;
    kk_reading usual = fold(r, how, column, column < 0);
    usual.doubt = doubt_from_notes(r, &usual);
    if (column > 0 || usual.doubt == 0 || r->layout->named) return usual;
    kk_reading from_below = fold(r, how, column, false);
    from_below.doubt = doubt_from_notes(r, &from_below);
    return from_below.doubt < usual.doubt ? from_below : usual;
}

static candidate consider(const reader *r, folding how) {
    candidate next = {.reading = pose(r, how), .mixed = how.column_third != how.row_third};
    int corner = next.reading.place[KK_TOP] == KK_CORNER ? KK_TOP : KK_FRONT;
    bool same_way = course_of(&next.reading, KK_SIDE, corner).sign ==
                    course_of(&next.reading, 3 - corner, corner).sign;
    const kk_match *depth = r->layout->depth;
    next.reading.is_third[0] = how.row_third;
    next.reading.is_third[1] = how.column_third;
    next.reading.doubt += doubt_from_arrows(r, how);
    next.contradictions = count_contradictions(r, &next.reading);
    next.lost_votes =
        kk_max(0, kk_match_merit(depth[!same_way]) - kk_match_merit(depth[same_way])) / 2;
    double trust = r->sheet->dimensions.count > 0 ? TRUST_IN_CAD : 1;
    next.reading.doubt += doubt_from_custom(r, how) +
                          trust * DOUBT_PER_CONTRADICTION * next.contradictions +
                          DOUBT_PER_LOST_VOTE * next.lost_votes;
    return next;
}

/* Another reading is worth a try only if the lines do not speak against it more than against the
 * best; one that mixes the angles, only if they speak for it. */
static bool is_plausible(const candidate *other, const candidate *best) {
    double worse =
        other->contradictions - best->contradictions + other->lost_votes - best->lost_votes;
    return other->reading.doubt < best->reading.doubt + 2 * DOUBT_PER_NOTE &&
           (best->mixed || worse < 0 || (worse == 0 && !other->mixed) ||
            other->reading.doubt < best->reading.doubt + 1.1);
}

static int side_of(const kk_layout *layout, int place, int c) {
    int base = layout->present[KK_CORNER] ? KK_CORNER : KK_COLUMN + KK_ROW - place;
    if (!layout->present[place]) return 1;
    double offset =
        kk_along(kk_sub2(kk_rect_centre(layout->box[place]), kk_rect_centre(layout->box[base])), c);
    return offset < 0 ? -1 : 1;
}

void kk_survey_read(kk_survey *survey, const kk_sheet *sheet, const kk_layout *layout,
                    const kk_survey_options *options) {
    if (kk_layout_views(layout) == 1) {
        kk_affine plain = {{0, 0}, {1, 0}, {0, 1}};
        survey->readings[survey->reading_count++] =
            (kk_reading){.place = {KK_ROW, KK_CORNER, KK_COLUMN},
                         .eye = {1, -1, 1},
                         .to_sheet = {plain, plain, plain},
                         .is_third = {true, true}};
        return;
    }
    reader r = {.survey = survey, .sheet = sheet, .layout = layout, .options = options};
    r.symbol = kk_angle_by_symbol(sheet->pool, survey);
    r.up = side_of(layout, KK_COLUMN, 1);
    r.right = side_of(layout, KK_ROW, 0);
    for (int place = 0; place < 3; place++) {
        const kk_strokes *strokes = &survey->figures.at[place].strokes;
        r.boxes[place] = KK_NEW(sheet->pool, kk_rect, strokes->count);
        for (int i = 0; i < strokes->count; i++) r.boxes[place][i] = kk_rect_of(&strokes->at[i]);
        for (int c = 0; c < 2; c++) find_hidden_only(&r, sheet->pool, place, c);
    }
    candidate candidates[4] = {0};
    kk_keyed ranks[4] = {0};
    int count = 0;
    for (int n = 0; n < 4; n++) {
        folding how = {n < 2, n % 2 == 0};
        if (!is_allowed(&r, how)) continue;
        candidates[count] = consider(&r, how);
        ranks[count] = (kk_keyed){candidates[count].reading.doubt, count};
        count++;
    }
    kk_sort_keyed(ranks, count);
    const candidate *best = &candidates[ranks[0].item];
    for (int i = 0; i < count; i++) {
        const candidate *next = &candidates[ranks[i].item];
        if (i > 0 && !is_plausible(next, best)) continue;
        survey->readings[survey->reading_count] = next->reading;
        survey->readings[survey->reading_count++].doubt -= best->reading.doubt;
    }
}
