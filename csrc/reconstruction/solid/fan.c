#include "solid/fan.h"

#include "base/invariant.h"

int kk_fan_position(const kk_fan *fan, int surface) {
    for (int i = 0; i < fan->count; i++)
        if (fan->surface[i] == surface) return i;
    return -1;
}

static void consider(const kk_space *space, kk_fan *fan, int number) {
    const kk_surface *surface = &space->surfaces.at[number].surface;
    kk_vec3 normal;
    kk_work(space->pool->ctx, kk_surface_work(surface));
    if (kk_fan_position(fan, number) >= 0 ||
        fabs(kk_surface_measure(surface, fan->point, &normal)) > space->tolerance ||
        fabs(kk_dot3(normal, fan->tangent)) > 4 * space->angle)
        return;
    if (fan->count == KK_FAN_MOST) {
        space->pool->ctx->omissions++;
        return;
    }
    fan->normal[fan->count] = normal;
    fan->surface[fan->count++] = number;
}

static void gather_without_grid(const kk_space *space, kk_fan *fan) {
    kk_box_tree_search(space->pool, &space->tree, kk_box_around(fan->point, 0), space->found);
    for (int i = 0; i < space->found->count; i++) consider(space, fan, space->found->at[i]);
    fan->voxel[0] = fan->voxel[1] = fan->voxel[2] = -1;
}

static void gather(const kk_space *space, kk_fan *fan) {
    int on_plane = 0;
    for (int axis = 0; axis < 3; axis++) {
        int plane = kk_space_plane(space, axis, fan->point.at[axis]), before = fan->count;
        if (plane >= 0) consider(space, fan, plane);
        if (fan->count > before) on_plane |= 1 << axis;
        fan->voxel[axis] = fan->count > before
                               ? plane - space->first_plane[axis]
                               : kk_space_interval(space, axis, fan->point.at[axis]);
    }
    for (int below = 0; below < 8; below++) {
        if (below & ~on_plane) continue;
        int index[3];
        for (int axis = 0; axis < 3; axis++) index[axis] = fan->voxel[axis] - (below >> axis & 1);
        int voxel = kk_space_voxel(space, index);
        if (voxel < 0) continue;
        for (int i = space->first_cutter[voxel]; i < space->first_cutter[voxel + 1]; i++)
            consider(space, fan, space->cutters[i]);
    }
}

typedef struct {
    kk_vec3 normal;
    double angle;
    double bend; /* how fast the first blade turns counter-clockwise */
    int surface;
    bool flipped;
} sheet;

static void sort_sheets(sheet *sheets, int count) {
    for (int i = 1; i < count; i++) {
        sheet moved = sheets[i];
        int k = i;
        for (; k > 0 && (sheets[k - 1].angle > moved.angle ||
                         (sheets[k - 1].angle == moved.angle && sheets[k - 1].bend > moved.bend));
             k--)
            sheets[k] = sheets[k - 1];
        sheets[k] = moved;
    }
}

/* Turns the sheets before the widest gap by half a turn, so that no tangent group is split. */
static void start_at_widest_gap(sheet *sheets, int count) {
    int first = 0;
    double widest = sheets[0].angle + KK_PI - sheets[count - 1].angle;
    for (int i = 1; i < count; i++) {
        if (sheets[i].angle - sheets[i - 1].angle <= widest) continue;
        widest = sheets[i].angle - sheets[i - 1].angle;
        first = i;
    }
    for (int i = 0; i < first; i++) {
        sheets[i].angle += KK_PI;
        sheets[i].flipped = !sheets[i].flipped;
    }
    sort_sheets(sheets, count);
}

static void order_sheets(const kk_space *space, const kk_fan *fan, sheet *sheets) {
    kk_vec3 u = kk_perp3(fan->tangent), v = kk_cross3(fan->tangent, u);
    for (int i = 0; i < fan->count; i++) {
        double angle = atan2(kk_dot3(fan->normal[i], v), kk_dot3(fan->normal[i], u));
        sheets[i] =
            (sheet){fan->normal[i], angle + (angle < 0 ? KK_PI : 0), 0, fan->surface[i], angle < 0};
    }
    sort_sheets(sheets, fan->count);
    start_at_widest_gap(sheets, fan->count);
    for (int i = 0; i < fan->count; i++) {
        sheet *s = &sheets[i];
        if (i > 0 && s->angle - sheets[i - 1].angle < 4 * space->angle)
            s->angle = sheets[i - 1].angle;
        kk_vec3 along = kk_cross3(s->normal, fan->tangent);
        double bend = kk_dot3(
            along, kk_surface_bending(&space->surfaces.at[s->surface].surface, fan->point, along));
        s->bend = s->flipped ? bend : -bend;
    }
    sort_sheets(sheets, fan->count);
}

void kk_fan_at(const kk_space *space, kk_vec3 point, kk_vec3 tangent, kk_fan *fan) {
    fan->point = point;
    fan->tangent = tangent;
    fan->count = 0;
    fan->flipped = 0;
    (space->found ? gather_without_grid : gather)(space, fan);
    kk_work(space->pool->ctx, 300);
    if (fan->count < 1) return;
    sheet sheets[KK_FAN_MOST];
    order_sheets(space, fan, sheets);
    for (int i = 0; i < fan->count; i++) {
        fan->surface[i] = sheets[i].surface;
        fan->normal[i] = sheets[i].normal;
        fan->angle[i] = sheets[i].angle;
        fan->flipped |= (uint32_t)sheets[i].flipped << i;
        fan->blade[i] = i;
        KK_INVARIANT(i == 0 || !(fan->angle[i] < fan->angle[i - 1]));
    }
    /* Tangent sheets do not cross, so on the far side they come in the opposite order. */
    for (int first = 0, end = 0; first < fan->count; first = end) {
        while (end < fan->count && fan->angle[end] == fan->angle[first]) end++;
        for (int i = first; i < end; i++) fan->blade[fan->count + i] = first + end - 1 - i;
    }
}

kk_place kk_fan_sector(const kk_space *space, const kk_fan *fan, int sector) {
    kk_place place = {
        .point = fan->point, .count = fan->count, .through = fan->surface, .above = fan->flipped};
    for (int k = 0; k <= sector; k++) place.above ^= 1U << fan->blade[k];
    for (int axis = 0; axis < 3; axis++) {
        int i = kk_fan_position(fan, space->first_plane[axis] + fan->voxel[axis]);
        bool below = fan->voxel[axis] >= 0 && i >= 0 && !(place.above >> i & 1);
        place.voxel[axis] = fan->voxel[axis] - below;
    }
    return place;
}

kk_vec3 kk_fan_onward(const kk_fan *fan, int k) {
    int i = fan->blade[k];
    return kk_scale3(fan->normal[i], (fan->flipped >> i & 1) == (k >= fan->count) ? 1 : -1);
}

kk_vec3 kk_fan_direction(const kk_fan *fan, int k) {
    return kk_cross3(kk_fan_onward(fan, k), fan->tangent);
}

bool kk_fan_grazes(const kk_fan *fan, int k) {
    int i = fan->blade[k];
    return (i > 0 && fan->angle[i] - fan->angle[i - 1] < KK_GRAZING_ANGLE) ||
           (i + 1 < fan->count && fan->angle[i + 1] - fan->angle[i] < KK_GRAZING_ANGLE);
}

bool kk_fan_on_guide(const kk_space *space, const kk_fan *fan, int k) {
    const kk_surface *surface = &space->surfaces.at[fan->surface[fan->blade[k]]].surface;
    unsigned views = surface->kind == KK_PLANE ? 0 : kk_fan_outline(space, fan, k);
    for (int axis = 0; axis < 3; axis++)
        if (views >> axis & 1 && !kk_surface_edge_on(surface, axis)) return true;
    return false;
}

unsigned kk_fan_outline(const kk_space *space, const kk_fan *fan, int k) {
    unsigned views = 0;
    for (int axis = 0; axis < 3; axis++)
        if (fabs(fan->normal[fan->blade[k]].at[axis]) <= space->angle) views |= 1U << axis;
    return views;
}

static const double SIGHT_OFFSET = 2; /* tolerances */

kk_vec3 kk_sight_offset(double tolerance, kk_vec3 tangent, int axis) {
    return kk_scale3(kk_unit3(kk_cross3(tangent, kk_axis_vector(axis))), SIGHT_OFFSET * tolerance);
}

double kk_sight_margin(double tolerance, const kk_vec3 *normals, int count, int axis) {
    double steepest = 1;
    for (int i = 0; i < count; i++) {
        double facing = fabs(normals[i].at[axis]);
        if (facing > KK_SMOOTH_ANGLE) steepest = kk_max(steepest, 1 / facing);
    }
    return 2 * SIGHT_OFFSET * tolerance * steepest;
}
