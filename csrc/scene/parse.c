#include "scene/format.h"

#include "base/number.h"
#include "base/unicode.h"
#include "scene/flow.h"
#include "scene/history.h"
#include "scene/roles.h"

#include <string.h>

typedef struct {
    kk_pool *scratch;
    kk_scene *scene;
    const char *at, *end;
    int line;
    kk_text new_label, known_label; /* decoded strings */
    kk_int_list parts;
    bool has_roles; /* which settle the shapes' constraints, so none may come after */
} parser;

static _Noreturn void reject(const parser *p, const char *problem) {
    kk_fail(p->scratch->ctx, "format", "line %d: %s", p->line, problem);
}

static _Noreturn void reject_word(const parser *p, const char *problem, kk_label word) {
    kk_fail(p->scratch->ctx, "format", "line %d: %s %s", p->line, problem,
            kk_label_quote(word).text);
}

static bool is_break(char c) { return c == '\n' || c == '\r'; }
static bool is_blank(char c) { return c == ' ' || c == '\t'; }

/* Skips blanks and any comment. */
static bool at_line_end(parser *p) {
    while (p->at < p->end && is_blank(*p->at)) p->at++;
    if (p->at < p->end && *p->at == '#') {
        while (p->at < p->end && !is_break(*p->at)) p->at++;
    }
    return p->at == p->end || is_break(*p->at);
}

/* Moves to the first word of a line; false at the end of the file. */
static bool skip_empty_lines(parser *p) {
    while (at_line_end(p) && p->at < p->end) {
        if (*p->at++ == '\r' && p->at < p->end && *p->at == '\n') p->at++;
        p->line++;
        kk_work(p->scratch->ctx, 10);
    }
    return p->at < p->end;
}

static kk_label peek_word(parser *p) {
    at_line_end(p);
    const char *end = p->at;
    while (end < p->end && !is_blank(*end) && !is_break(*end)) end++;
    return kk_label_string(p->at, (size_t)(end - p->at));
}

static bool accept(parser *p, const char *word) {
    at_line_end(p);
    size_t length = strlen(word), left = (size_t)(p->end - p->at);
    if (left < length || memcmp(p->at, word, length) != 0) return false;
    if (left > length && !is_blank(p->at[length]) && !is_break(p->at[length])) return false;
    p->at += length;
    return true;
}

static int read_choice(parser *p, const char *const *words, const char *problem) {
    for (int i = 0; words[i]; i++) {
        if (accept(p, words[i])) return i;
    }
    reject_word(p, problem, peek_word(p));
}

static double read_real(parser *p) {
    kk_label word = peek_word(p);
    double value = 0;
    if (word.number == 0) reject(p, "a number is missing");
    if (!kk_parse_real(word.text, (size_t)word.number, &value))
        reject_word(p, "expected a number such as -1.5, not", word);
    p->at += word.number;
    return value;
}

static kk_vec3 read_vector(parser *p) {
    kk_vec3 vector;
    for (int i = 0; i < 3; i++) vector.at[i] = read_real(p);
    return vector;
}

static kk_label read_integer_label(parser *p) {
    kk_label word = peek_word(p);
    if (word.number == 0) reject(p, "a label is missing");
    bool negative = word.text[0] == '-', sound = word.number > negative;
    int64_t below = 0; /* counted downwards, since that range is the larger */
    for (int64_t i = negative; sound && i < word.number; i++) {
        int digit = word.text[i] - '0';
        sound = digit >= 0 && digit <= 9 && below >= (INT64_MIN + digit) / 10;
        if (sound) below = 10 * below - digit;
    }
    if (!sound || (!negative && below == INT64_MIN))
        reject_word(p, "a label must be an integer or in double quotes, not", word);
    p->at += word.number;
    return kk_label_integer(negative ? below : -below);
}

static int read_hex_digit(parser *p) {
    int c = p->at < p->end ? (unsigned char)*p->at++ : 0;
    if (c >= '0' && c <= '9') return c - '0';
    if ((c | 0x20) >= 'a' && (c | 0x20) <= 'f') return (c | 0x20) - 'a' + 10;
    reject(p, "\\x must be followed by two hexadecimal digits");
}

static unsigned char read_escape(parser *p) {
    int escape = p->at < p->end ? *p->at++ : 0;
    if (escape == '"' || escape == '\\') return (unsigned char)escape;
    if (escape != 'x') reject(p, "a backslash must be followed by \", \\ or x");
    int high = read_hex_digit(p);
    return (unsigned char)(16 * high + read_hex_digit(p));
}

static kk_label read_label(parser *p, kk_text *buffer) {
    if (at_line_end(p) || *p->at != '"') return read_integer_label(p);
    buffer->length = 0;
    for (p->at++; p->at < p->end && *p->at != '"' && !is_break(*p->at);) {
        int length = kk_utf8_length(p->at, (size_t)(p->end - p->at));
        if (length == 0) reject(p, "a label is not in UTF-8: save the file in that encoding");
        const char *character = p->at;
        p->at += length;
        if (*character == '\\') {
            kk_text_bytes(buffer, &(unsigned char){read_escape(p)}, 1);
        } else {
            kk_text_bytes(buffer, character, (size_t)length);
        }
        kk_work(p->scratch->ctx, 10);
    }
    if (p->at == p->end || *p->at++ != '"') reject(p, "a label lacks its closing quote");
    return kk_label_string(buffer->length > 0 ? buffer->at : "", buffer->length);
}

static kk_label read_new_label(parser *p) {
    kk_label label = read_label(p, &p->new_label);
    if (kk_scene_find(p->scene, label) >= 0) reject_word(p, "a second node has the label", label);
    return label;
}

static int read_node(parser *p) {
    kk_label label = read_label(p, &p->known_label);
    int node = kk_scene_find(p->scene, label);
    if (node < 0) reject_word(p, "no earlier line defines", label);
    kk_work(p->scratch->ctx, 50);
    return node;
}

static void insist(const parser *p, const char *problem) {
    if (problem) reject(p, problem);
}

static void read_camera(parser *p) {
    static const char *const projections[] = {"parallel", "perspective", NULL};
    kk_camera camera = {.perspective = read_choice(p, projections, "unknown projection")};
    for (int i = 0; i < 3; i++) camera.pose.vectors[i] = read_vector(p);
    insist(p, kk_camera_problem(&camera));
    kk_scene_set_camera(p->scene, &camera);
}

static void read_point(parser *p) {
    kk_label label = read_new_label(p);
    kk_vec3 at = read_vector(p);
    insist(p, kk_position_problem(at));
    kk_scene_add_point(p->scene, label, at);
}

static void read_shape(parser *p, kk_node_kind kind) {
    kk_label label = read_new_label(p);
    p->parts.count = 0;
    while (!at_line_end(p)) {
        KK_PUSH(p->scratch, p->parts, read_node(p));
        kk_check_limit(p->scratch->ctx, KK_LIMIT_VERTICES, p->parts.count, "members");
    }
    insist(p, kk_scene_shape_problem(p->scene, kind, p->parts));
    kk_scene_add_shape(p->scene, label, kind, p->parts);
}

static void read_constraint(parser *p) {
    if (p->has_roles) reject(p, "constraints must come before all roles");
    kk_scene_constraint constraint = {.target = read_node(p)};
    constraint.relation = read_choice(p, kk_relation_names, "unknown relation");
    constraint.source = read_node(p);
    if (constraint.relation >= KK_RELATION_DISTANCE) constraint.value = read_real(p);
    insist(p, kk_scene_constraint_problem(p->scene, constraint));
    bool labelled = accept(p, "as");
    kk_label label = labelled ? read_new_label(p) : kk_label_integer(0);
    kk_scene_add_constraint(p->scene, labelled ? &label : NULL, constraint);
}

static bool lacks_roles(const kk_scene_item *node) {
    return node->kind != KK_NODE_POINT && node->heads[KK_LIST_DRIVERS] >= 0 &&
           node->roles.links.count == 0;
}

static void read_roles(parser *p) {
    int shape = read_node(p), listed = 0, held = -1;
    if (!lacks_roles(&p->scene->nodes.at[shape]))
        reject(p, "roles are given once, and only to a constrained line or plane");
    kk_int_list own = kk_scene_parts(p->scene, &shape);
    kk_roles roles = {.order = {0, 1, 2}};
    for (int place = 0; place < own.count; place++) {
        if (held < 0 && accept(p, "moves")) held = place;
        int point = read_node(p), index = 0;
        while (index < own.count && own.at[index] != point) index++;
        if (index == own.count || listed & 1 << index)
            reject(p, "the roles must list each of the shape's points once");
        listed |= 1 << index;
        roles.order[place] = (uint8_t)index;
    }
    if (held < 0) reject(p, "the roles lack the word 'moves'");
    if (held == 0 && !kk_scene_has_known_point(p->scene, shape))
        reject(p, "only a shape through some other point can move all of its own");
    roles.held = (uint8_t)held;
    kk_scene_cast(p->scene, shape, roles);
    p->has_roles = true;
}

static void read_statement(parser *p) {
    if (accept(p, "camera")) {
        read_camera(p);
    } else if (accept(p, "roles")) {
        read_roles(p);
    } else {
        kk_node_kind kind = read_choice(p, kk_node_names, "unknown statement");
        if (kind == KK_NODE_POINT) read_point(p);
        if (kind == KK_NODE_CONSTRAINT) read_constraint(p);
        if (kind != KK_NODE_POINT && kind != KK_NODE_CONSTRAINT) read_shape(p, kind);
    }
}

static bool next_line(parser *p) {
    if (!at_line_end(p)) reject_word(p, "unexpected", peek_word(p));
    return skip_empty_lines(p);
}

static void read_header(parser *p) {
    if (!skip_empty_lines(p) || !accept(p, "kiku") || !accept(p, "scene"))
        reject(p, "a scene file starts with the words 'kiku scene'");
    double version = read_real(p);
    if (version != KK_SCENE_FORMAT_VERSION)
        kk_fail(p->scratch->ctx, "version", "the scene file has version %s, but this kiku reads %d",
                kk_real(version).text, KK_SCENE_FORMAT_VERSION);
}

/* Counts the statements that make nodes, so that too many are refused before any is paid for. */
static void check_node_count(parser p) {
    double count = 0;
    while (skip_empty_lines(&p) && !accept(&p, "end")) {
        count += !accept(&p, "camera") && !accept(&p, "roles");
        kk_check_limit(p.scratch->ctx, KK_LIMIT_VERTICES, count, "nodes in the scene");
        while (p.at < p.end && !is_break(*p.at)) p.at++;
    }
}

/* Chooses the roles that the file left out, and finds which constraints are met. */
static void complete(parser *p) {
    kk_scene *scene = p->scene;
    kk_int_list points = {0};
    bool cyclic = false;
    for (int id = 0; id < scene->nodes.count && !cyclic; id++) {
        if (scene->nodes.at[id].kind == KK_NODE_POINT) KK_PUSH(p->scratch, points, id);
        cyclic =
            lacks_roles(&scene->nodes.at[id]) && !kk_scene_choose_roles(p->scratch, scene, id, 0);
    }
    if (cyclic || kk_scene_flow(p->scratch, scene, points, KK_FLOW_LOAD).cyclic)
        reject(p, "the constraints form a cycle");
}

kk_scene *kk_scene_parse(kk_pool *pool, const char *bytes, size_t length) {
    kk_check_limit(pool->ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes in the scene file");
    kk_pool *scratch = kk_scratch(pool->ctx);
    if (length == 0) bytes = "";
    kk_narrow(scratch, &bytes, &length);
    parser p = {scratch,
                kk_scene_new(pool),
                bytes,
                bytes + length,
                .line = 1,
                .new_label = kk_text_new(scratch),
                .known_label = kk_text_new(scratch)};
    read_header(&p);
    check_node_count(p);
    for (;;) {
        if (!next_line(&p)) reject(&p, "the file is cut short: it lacks the line 'end'");
        if (accept(&p, "end")) break;
        read_statement(&p);
        kk_work(pool->ctx, 200);
    }
    if (next_line(&p)) reject(&p, "there is text after the line 'end'");
    complete(&p);
    kk_pool_free(scratch);
    return p.scene;
}
