#include "primitives/candidate.h"

/* A curve drawn as a polyline strays from the true one by about this share of its size. */
static const double CURVE_SLACK = 0.02;

static kk_stroke arc_between(kk_vec2 centre, double radius, kk_vec2 from, kk_vec2 to) {
    double start = kk_angle_wrap(atan2(from.y - centre.y, from.x - centre.x));
    double sweep = kk_angle_wrap(atan2(to.y - centre.y, to.x - centre.x) - start);
    return (kk_stroke){.shape = KK_ARC,
                       .from = from,
                       .to = to,
                       .centre = centre,
                       .major = {radius, 0},
                       .minor = {0, radius},
                       .radius = radius,
                       .start = start,
                       .sweep = sweep};
}

bool kk_placement_expect(const kk_placement *placement, const kk_feature *feature, double tolerance,
                         kk_exhibit *evidence) {
    double at[KK_MAX_SLOTS] = {0};
    for (int i = 0; i < kk_figure_slots(feature->figure); i++) {
        at[i] =
            kk_formula_value(&placement->template->formulas, feature->slot[i], placement->unknowns);
        if (!(fabs(at[i]) < 1e100)) return false;
    }
    kk_pane pane = kk_frame_pane(&placement->frame, feature->view);
    kk_vec2 first = kk_pane_to_view(pane, at[0], at[1]);
    *evidence = (kk_exhibit){.feature = feature, .view = pane.view, .run = -1};
    if (feature->figure == KK_AS_CIRCLE) {
        if (at[2] > tolerance)
            evidence->stroke = kk_stroke_arc(first, at[2], 0, 2 * KK_PI, KK_VISIBLE);
        return at[2] > tolerance;
    }
    if (feature->figure == KK_AS_ARC) {
        kk_vec2 ends[2] = {kk_pane_to_view(pane, at[3], at[4]),
                           kk_pane_to_view(pane, at[5], at[6])};
        bool mirrored = kk_pane_mirrors(pane);
        evidence->stroke = arc_between(first, at[2], ends[mirrored], ends[!mirrored]);
        return at[2] > tolerance && kk_distance2(ends[0], ends[1]) > tolerance;
    }
    kk_vec2 last = evidence->middle = kk_pane_to_view(pane, at[2], at[3]);
    if (feature->figure == KK_AS_CURVE) last = kk_pane_to_view(pane, at[4], at[5]);
    evidence->stroke = kk_stroke_line(first, last, KK_VISIBLE);
    return kk_distance2(first, last) > tolerance;
}

bool kk_candidate_place(kk_candidate *candidate, const kk_placement *placement, double tolerance) {
    const kk_template *template = candidate->template = placement->template;
    candidate->axis = placement->frame.axis[KK_W];
    for (int i = 0; i < template->features.count; i++) {
        if (!kk_placement_expect(placement, &template->features.at[i], tolerance,
                                 &candidate->evidence[i]))
            return false;
    }
    return true;
}

static bool is_curve_drawn(const kk_ink *ink, const kk_exhibit *curve) {
    double slack = CURVE_SLACK * kk_stroke_length(&curve->stroke) + ink->tolerance;
    return kk_ink_curves_through(ink, curve->middle, slack) &&
           kk_ink_curves_through(ink, curve->stroke.from, slack) &&
           kk_ink_curves_through(ink, curve->stroke.to, slack);
}

/* The points of a view that the sheet lacks are shared out among the other strokes, so that the
 * same thresholds serve. */
bool kk_candidate_score(kk_candidate *candidate, const kk_ink inks[3]) {
    int count = candidate->template->features.count;
    double full = 0, available = 0, found = 0;
    for (int i = 0; i < count; i++) {
        kk_exhibit *item = &candidate->evidence[i];
        const kk_feature *feature = item->feature;
        const kk_ink *ink = &inks[item->view];
        full += feature->points;
        if (!ink->view->present) continue;
        item->run = kk_ink_find(ink, &item->stroke, feature->match);
        item->found =
            item->run >= 0 || (feature->figure == KK_AS_CURVE && is_curve_drawn(ink, item));
        if (feature->required && !item->found) return false;
        item->points = feature->points;
        available += item->points;
        if (item->found) found += item->points;
    }
    if (available > 0 && available < full) {
        found = found * full / available;
        for (int i = 0; i < count; i++) candidate->evidence[i].points *= full / available;
    }
    candidate->full = full;
    candidate->possibility = found;
    return true;
}

bool kk_is_orphan(const kk_ink inks[3], int view, int axis, const kk_stroke *line) {
    if (view == axis || line->shape != KK_LINE) return false;
    int across = 3 - view - axis;
    int coordinate = kk_view_axis(axis, 1) == across;
    if (kk_ink_ends_at(&inks[axis], coordinate, kk_view_lift(view, line->from, 0).at[across]) &&
        kk_ink_ends_at(&inks[axis], coordinate, kk_view_lift(view, line->to, 0).at[across]))
        return false;
    int run = kk_ink_find(&inks[view], line, KK_MATCH_ALL);
    return run >= 0 && !inks[view].runs.at[run].explained;
}

static kk_box box_around_strokes(const kk_candidate *candidate) {
    kk_box box = kk_box_empty();
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        if (item->feature->guide) continue;
        kk_vec2 low, high;
        kk_stroke_bounds(&item->stroke, &low, &high);
        box = kk_box_union(box, (kk_box){kk_view_lift(item->view, low, INFINITY),
                                         kk_view_lift(item->view, high, -INFINITY)});
    }
    return box;
}

static bool has_round_stroke(const kk_candidate *candidate, const kk_ink inks[3]) {
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        if (item->stroke.shape == KK_ARC && !item->feature->guide &&
            kk_ink_find(&inks[item->view], &item->stroke, KK_MATCH_PART) >= 0)
            return true;
    }
    return false;
}

/* How far an outline goes on past `point`, in the direction `sign` of the axis; -1 if there is
 * no outline there. */
static double outline_reach(const kk_ink *ink, int view, kk_vec3 point, int axis, double sign) {
    kk_vec3 step = kk_scale3(kk_axis_vector(axis), 3 * ink->tolerance);
    kk_stroke probe = kk_stroke_line(kk_view_project(view, kk_sub3(point, step)),
                                     kk_view_project(view, kk_add3(point, step)), KK_VISIBLE);
    int run = kk_ink_find(ink, &probe, KK_MATCH_PART);
    if (run < 0) return -1;
    const kk_stroke *line = &ink->runs.at[run].stroke;
    double a = kk_view_lift(view, line->from, 0).at[axis] - point.at[axis];
    double b = kk_view_lift(view, line->to, 0).at[axis] - point.at[axis];
    return kk_max(0, kk_max(a * sign, b * sign));
}

/* One of the four outlines of a cylinder, from end to end of its box. */
typedef struct {
    int view;
    kk_vec3 ends[2];
} outline;

/* False where the box leaves that side of the cylinder out. */
static bool outline_of(const kk_patch *patch, int side, double tolerance, outline *line) {
    int axis = kk_axis_of(patch->surface.axis), across = kk_view_axis(axis, side / 2);
    kk_vec3 point = patch->surface.origin;
    point.at[across] += side % 2 ? patch->surface.radius : -patch->surface.radius;
    *line = (outline){3 - axis - across, {point, point}};
    line->ends[0].at[axis] = patch->box.low.at[axis];
    line->ends[1].at[axis] = patch->box.high.at[axis];
    return point.at[across] >= patch->box.low.at[across] - tolerance &&
           point.at[across] <= patch->box.high.at[across] + tolerance;
}

/* Lengthens one end (0 or 1) of a cylinder's box as far as any of its outlines goes. Returns how
 * far all of those that are drawn go, which is the thesis's measure for crossing cylinders. */
static double follow_outlines(kk_patch *patch, const kk_ink inks[3], int end) {
    int axis = kk_axis_of(patch->surface.axis);
    double sign = end ? 1 : -1, least = -1, most = 0;
    for (int side = 0; side < 4; side++) {
        outline line;
        if (!outline_of(patch, side, inks->tolerance, &line)) continue;
        double reach = outline_reach(&inks[line.view], line.view, line.ends[end], axis, sign);
        if (reach >= 0 && (least < 0 || reach < least)) least = reach;
        most = kk_max(most, reach);
    }
    (end ? &patch->box.high : &patch->box.low)->at[axis] += sign * most;
    return kk_max(least, 0);
}

void kk_candidate_explain(const kk_candidate *candidate, kk_ink inks[3]) {
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        if (item->run >= 0 && !item->feature->shared)
            inks[item->view].runs.at[item->run].explained = true;
    }
    for (int i = 0; i < candidate->template->surfaces.count; i++) {
        const kk_patch *patch = &candidate->patches[i];
        for (int side = 0; side < 4 && patch->surface.kind == KK_CYLINDER; side++) {
            outline line;
            if (!outline_of(patch, side, inks->tolerance, &line)) continue;
            kk_stroke stroke = kk_stroke_line(kk_view_project(line.view, line.ends[0]),
                                              kk_view_project(line.view, line.ends[1]), KK_VISIBLE);
            kk_ink_explain(&inks[line.view], &stroke);
        }
    }
}

static double value_at(const kk_placement *placement, int formula) {
    if (formula < 0) return 0;
    return kk_formula_value(&placement->template->formulas, formula, placement->unknowns);
}

static kk_vec3 point_at(const kk_placement *placement, const int formulas[3]) {
    kk_vec3 local;
    for (int i = 0; i < 3; i++) local.at[i] = value_at(placement, formulas[i]);
    return kk_frame_point(&placement->frame, local);
}

static bool place_surface(const kk_placement *placement, const kk_surface_form *form,
                          kk_surface *surface) {
    *surface = (kk_surface){
        .kind = form->kind,
        .axis = kk_axis_vector(form->kind == KK_SPHERE ? 2 : placement->frame.axis[form->axis]),
        .origin = point_at(placement, form->origin),
        .radius = value_at(placement, form->radius),
        .slope = value_at(placement, form->slope) * placement->frame.sign[form->axis],
        .ring = value_at(placement, form->ring),
    };
    *surface = kk_surface_framed(*surface);
    if (!isfinite(kk_length3(surface->origin) + surface->radius + surface->slope + surface->ring))
        return false;
    if (form->kind == KK_CONE) return surface->slope != 0;
    return surface->radius > 0 && (form->kind != KK_TORUS || surface->ring > 0);
}

bool kk_candidate_shape(kk_candidate *candidate, const kk_placement *placement,
                        const kk_ink inks[3]) {
    const kk_template *template = candidate->template;
    candidate->centre = point_at(placement, template->centre);
    candidate->radius = value_at(placement, template->radius);
    candidate->box = box_around_strokes(candidate);
    candidate->inferred = !has_round_stroke(candidate, inks);
    kk_vec3 size = kk_sub3(candidate->box.high, candidate->box.low);
    if (!isfinite(kk_length3(size) + kk_length3(candidate->centre) + candidate->radius))
        return false;
    for (int i = 0; i < template->surfaces.count; i++) {
        kk_patch *patch = &candidate->patches[i];
        if (!place_surface(placement, &template->surfaces.at[i], &patch->surface)) return false;
        patch->box = candidate->box;
        if (patch->surface.kind != KK_CYLINDER) continue;
        double below = follow_outlines(patch, inks, 0), above = follow_outlines(patch, inks, 1);
        candidate->lengths[i] = below + size.at[kk_axis_of(patch->surface.axis)] + above;
    }
    return true;
}
