#include "print/svg_values.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define SEPARATORS " \t\r\n,"

bool kk_svg_number(const char **at, double *value) {
    if (!*at) return false;
    const char *start = *at + strspn(*at, SEPARATORS);
    const char *end = start + (*start == '-' || *start == '+');
    end += strspn(end, DIGITS);
    if (*end == '.') end += 1 + strspn(end + 1, DIGITS);
    if (*end == 'e' || *end == 'E') {
        const char *digits = end + 1 + (end[1] == '-' || end[1] == '+');
        if (strspn(digits, DIGITS) > 0) end = digits + strspn(digits, DIGITS);
    }
    if (!kk_parse_real(start, (size_t)(end - start), value)) return false;
    *at = end;
    return true;
}

int kk_svg_numbers(const char *text, double *values, int most) {
    int count = 0;
    while (count < most && kk_svg_number(&text, &values[count])) count++;
    return count;
}

double kk_svg_length(const char *text, double whole, double fallback) {
    static const struct {
        char name[3];
        double pixels;
    } units[] = {
        {"mm", 96 / KK_INCH}, {"cm", 960 / KK_INCH}, {"in", 96}, {"pt", 96.0 / 72}, {"pc", 16}};
    double value;
    if (!kk_svg_number(&text, &value)) return fallback;
    for (int i = 0; i < KK_COUNT(units); i++)
        if (strncmp(text, units[i].name, 2) == 0) return value * units[i].pixels;
    return *text == '%' ? value * whole / 100 : strncmp(text, "em", 2) == 0 ? value * whole : value;
}

/* Colours matter only in being the same, or white: so other names get a number of their own. */
int kk_svg_colour(const char *text) {
    if (!strncmp(text, "none", 4) || !strncmp(text, "transparent", 11)) return -1;
    if (!strncmp(text, "white", 5)) return KK_WHITE;
    if (!strncmp(text, "black", 5) || !strncmp(text, "currentColor", 12)) return 0;
    unsigned colour = 0;
    if (*text == '#') {
        size_t digits = strspn(++text, DIGITS "abcdefABCDEF");
        for (size_t i = 0; i < 6 && digits >= 3; i++)
            colour =
                colour << 4 | (unsigned)strtol((char[]){text[digits < 6 ? i / 2 : i], 0}, NULL, 16);
    } else if (!strncmp(text, "rgb", 3)) {
        text += strspn(text, "rgba(");
        for (int c = 0; c < 3; c++) {
            double value = 0;
            kk_svg_number(&text, &value);
            if (*text == '%') value *= 2.55, text++;
            colour = colour << 8 | (unsigned)lround(kk_clamp(value, 0, 255));
        }
    } else {
        for (; *text >= 'A'; text++)
            colour = (colour * 31 + (unsigned char)*text) % 0x7fffff | 0x800000;
    }
    return (int)colour;
}

static kk_affine one_transform(const char *name, const double *n, int count) {
    kk_affine map = {{0, 0}, {1, 0}, {0, 1}};
    if (!strncmp(name, "matrix", 6) && count == 6) return kk_affine_of(n);
    if (!strncmp(name, "translate", 9)) map.origin = kk_v2(n[0], n[1]);
    if (!strncmp(name, "scale", 5) && count > 0) map.x.x = n[0], map.y.y = n[count > 1];
    if (!strncmp(name, "skewX", 5)) map.y.x = tan(n[0] * KK_DEGREE);
    if (!strncmp(name, "skewY", 5)) map.x.y = tan(n[0] * KK_DEGREE);
    if (!strncmp(name, "rotate", 6)) {
        map.x = kk_v2(cos(n[0] * KK_DEGREE), sin(n[0] * KK_DEGREE));
        map.y = kk_perp2(map.x);
        map.origin = kk_sub2(kk_v2(n[1], n[2]), kk_affine_apply(map, kk_v2(n[1], n[2])));
    }
    return map;
}

kk_affine kk_svg_transform(const char *text) {
    kk_affine map = {{0, 0}, {1, 0}, {0, 1}};
    for (const char *open; text && (open = strchr(text, '(')); text = strchr(open, ')')) {
        double n[6] = {0};
        int count = kk_svg_numbers(open + 1, n, 6);
        map = kk_affine_compose(map, one_transform(text + strspn(text, SEPARATORS ")"), n, count));
    }
    return map;
}

void kk_outline_arc(kk_pool *pool, kk_outline *outline, kk_affine map, double start, double sweep) {
    enum { PIECES = 16 /* to a turn, which strays by a ten-millionth of the radius */ };
    if (!(fabs(sweep) < 4 * KK_PI)) return;
    int pieces = 1 + (int)(fabs(sweep) / (2 * KK_PI) * PIECES * 0.999);
    double handle = 4.0 / 3 * tan(sweep / pieces / 4);
    for (int i = 0; i < pieces; i++) {
        kk_vec2 from = {cos(start + sweep * i / pieces), sin(start + sweep * i / pieces)};
        kk_vec2 to = {cos(start + sweep * (i + 1) / pieces), sin(start + sweep * (i + 1) / pieces)};
        kk_outline_curve(
            pool, outline, kk_affine_apply(map, kk_step2(from, kk_perp2(from), handle)),
            kk_affine_apply(map, kk_step2(to, kk_perp2(to), -handle)), kk_affine_apply(map, to));
    }
}

typedef struct {
    kk_pool *pool;
    kk_outline *outline;
    kk_affine map;
    kk_vec2 here, start, control; /* `control` is the last one, which a smooth piece mirrors */
    char kind;                    /* of the last piece: 'c', 'q' or 0 */
} plotter;

/* From the ends to the centre, as in SVG 1.1, F.6.5. `n` has the radii, the tilt and two flags. */
static void plot_arc(plotter *p, const double *n, kk_vec2 to) {
    kk_vec2 axis = {cos(n[2] * KK_DEGREE), sin(n[2] * KK_DEGREE)};
    kk_affine frame = {kk_lerp2(p->here, to, 0.5), kk_scale2(axis, fabs(n[0])),
                       kk_scale2(kk_perp2(axis), fabs(n[1]))};
    kk_vec2 half = n[0] * n[1] != 0 ? kk_affine_apply(kk_affine_inverse(frame), to) : kk_v2(0, 0);
    double reach = kk_length2(half);
    if (!(reach > 0)) {
        kk_outline_line(p->pool, p->outline, kk_affine_apply(p->map, to));
        return;
    }
    kk_vec2 centre = kk_scale2(kk_perp2(half), (n[3] != n[4] ? 1 : -1) *
                                                   sqrt(kk_max(0, 1 - reach * reach)) / reach);
    kk_vec2 first = kk_scale2(kk_add2(half, centre), -1);
    double sweep = 2 * asin(kk_min(reach, 1));
    if (n[3] != 0) sweep = 2 * KK_PI - sweep;
    double grown = kk_max(reach, 1);
    frame = kk_affine_compose(frame, (kk_affine){centre, {grown, 0}, {0, grown}});
    kk_outline_arc(p->pool, p->outline, kk_affine_compose(p->map, frame), atan2(first.y, first.x),
                   n[4] != 0 ? sweep : -sweep);
}

static void plot_curve(plotter *p, char command, const kk_vec2 *points, kk_vec2 to) {
    char kind = command == 'c' || command == 's' ? 'c' : 'q';
    kk_vec2 first = command == kind   ? points[0]
                    : p->kind == kind ? kk_lerp2(p->control, p->here, 2)
                                      : p->here;
    p->control = kind == 'q' ? first : points[command == 'c'];
    kk_vec2 second = kind == 'q' ? kk_lerp2(to, first, 2.0 / 3) : p->control;
    if (kind == 'q') first = kk_lerp2(p->here, first, 2.0 / 3);
    kk_outline_curve(p->pool, p->outline, kk_affine_apply(p->map, first),
                     kk_affine_apply(p->map, second), kk_affine_apply(p->map, to));
    p->kind = kind;
}

static void plot(plotter *p, char letter, const double *n, int count) {
    char command = (char)(letter | 0x20);
    kk_vec2 base = letter == command ? p->here : kk_v2(0, 0);
    kk_vec2 points[2] = {{base.x + n[0], base.y + n[1]}, {base.x + n[2], base.y + n[3]}};
    kk_vec2 to = command == 'z'   ? p->start
                 : command == 'h' ? kk_v2(base.x + n[0], p->here.y)
                 : command == 'v' ? kk_v2(p->here.x, base.y + n[0])
                                  : kk_add2(base, kk_v2(n[count - 2], n[count - 1]));
    if (command == 'm')
        kk_outline_move(p->pool, p->outline, kk_affine_apply(p->map, p->start = to));
    if (command == 'z') kk_outline_close(p->pool, p->outline);
    if (command == 'a') plot_arc(p, n, to);
    if (strchr("lhv", command)) kk_outline_line(p->pool, p->outline, kk_affine_apply(p->map, to));
    if (strchr("csqt", command))
        plot_curve(p, command, points, to);
    else
        p->kind = 0;
    p->here = to;
}

void kk_svg_path(kk_pool *pool, const char *data, kk_affine map, kk_outline *outline) {
    static const char commands[] = "mlhvcsqtaz";
    static const int counts[] = {2, 2, 1, 1, 6, 4, 4, 2, 7, 0};
    plotter p = {.pool = pool, .outline = outline, .map = map};
    for (char letter = 0; data && *(data += strspn(data, SEPARATORS));) {
        if (*data >= 'A')
            letter = *data++;
        else if ((letter | 0x20) == 'z')
            return;
        const char *command = strchr(commands, letter | 0x20);
        if (!command) return;
        double n[7] = {0};
        int count = counts[command - commands];
        for (int i = 0; i < count; i++) {
            data += strspn(data, SEPARATORS);
            bool is_flag = *command == 'a' && (i == 3 || i == 4); /* which needs no separator */
            if (is_flag ? *data != '0' && *data != '1' : !kk_svg_number(&data, &n[i])) return;
            if (is_flag) n[i] = *data++ - '0';
        }
        plot(&p, letter, n, count);
        if (*command == 'm') letter--; /* further points are lines */
        kk_work(pool->ctx, 200);
    }
}
