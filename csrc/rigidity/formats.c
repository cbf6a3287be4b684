#include "rigidity/formats.h"

#include "base/unicode.h"

#include <string.h>

/* graph6 packs six bits into each byte, above BIAS. */
enum { BIAS = 63, LONG_COUNT = 63 };

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

static size_t prefix_length(const char *bytes, size_t length, const char *prefix) {
    size_t size = strlen(prefix);
    return length >= size && memcmp(bytes, prefix, size) == 0 ? size : 0;
}

static void check_alphabet(kk_context *ctx, const char *bytes, size_t length) {
    if (length == 0) kk_fail(ctx, "format", "the graph6 text is empty");
    if (bytes[0] == ':' || bytes[0] == ';' || bytes[0] == '&')
        kk_fail(ctx, "format", "this is %s, not graph6: convert it with nauty's copyg -g",
                bytes[0] == '&' ? "digraph6" : "sparse6");
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] < BIAS || bytes[i] > BIAS + 63)
            kk_fail(ctx, "format", "character %zu of the graph6 text is not from ? to ~", i + 1);
    }
}

/* The count takes one byte, or three after one mark, or six after two. */
static double read_vertex_count(kk_context *ctx, const char *bytes, size_t length, size_t *used) {
    size_t marks = 0;
    while (marks < 2 && marks < length && bytes[marks] == BIAS + LONG_COUNT) marks++;
    *used = marks ? 4 * marks : 1;
    if (length < *used) kk_fail(ctx, "format", "the graph6 text ends inside its vertex count");
    double count = 0;
    for (size_t i = marks; i < *used; i++) count = 64 * count + (bytes[i] - BIAS);
    return count;
}

static void read_edges(kk_graph *graph, const char *bytes, size_t length) {
    kk_context *ctx = graph->pool->ctx;
    double count = 0;
    for (size_t i = 0; i < length; i++) count += __builtin_popcount((unsigned)(bytes[i] - BIAS));
    kk_check_limit(ctx, KK_LIMIT_EDGES, count, "edges");
    kk_graph_reserve(graph, (int)count);
    size_t bit = 0;
    for (int b = 1; b < graph->vertices.count; b++) {
        for (int a = 0; a < b; a++, bit++) {
            if ((bytes[bit / 6] - BIAS) >> (5 - bit % 6) & 1) kk_graph_join(graph, a, b);
        }
        kk_work(ctx, b);
    }
    if (graph->edges.count != (int)count)
        kk_fail(ctx, "format", "the graph6 text has bits set after its last edge");
}

kk_graph *kk_graph6_parse(kk_pool *pool, const char *bytes, size_t length) {
    kk_context *ctx = pool->ctx;
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    kk_narrow(ctx->scratch, &bytes, &length);
    size_t used = prefix_length(bytes, length, ">>graph6<<");
    bytes += used;
    length -= used;
    while (length > 0 && is_blank(bytes[length - 1])) length--;
    check_alphabet(ctx, bytes, length);
    double count = read_vertex_count(ctx, bytes, length, &used);
    kk_check_limit(ctx, KK_LIMIT_VERTICES, count, "vertices");
    int64_t n = (int64_t)count;
    size_t expected = used + (size_t)((n * (n - 1) / 2 + 5) / 6);
    if (length != expected)
        kk_fail(ctx, "format", "graph6 text for %d vertices has %zu characters, not %zu", (int)n,
                expected, length);
    kk_graph *graph = kk_graph_new(pool, false);
    for (int v = 1; v <= n; v++) kk_graph_vertex(graph, kk_label_integer(v));
    read_edges(graph, bytes + used, length - used);
    return graph;
}

kk_text kk_graph6_text(kk_pool *pool, const kk_graph *graph) {
    int64_t n = graph->vertices.count;
    size_t marks = n < LONG_COUNT ? 0 : n < LONG_COUNT << 12 ? 1 : 2, used = marks ? 4 * marks : 1;
    size_t length = used + (size_t)((n * (n - 1) / 2 + 5) / 6);
    kk_check_limit(pool->ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    char *bytes = KK_NEW(pool, char, length + 1);
    for (size_t i = 0; i < used; i++)
        bytes[i] = (char)(i < marks ? LONG_COUNT : n >> 6 * (used - 1 - i) & 63);
    for (int e = 0; e < graph->edges.count; e++) {
        kk_edge edge = graph->edges.at[e];
        int high = edge.a > edge.b ? edge.a : edge.b;
        size_t bit = (size_t)((int64_t)high * (high - 1) / 2 + kk_other_end(edge, high));
        bytes[used + bit / 6] = (char)(bytes[used + bit / 6] | 32 >> bit % 6);
    }
    for (size_t i = 0; i < length; i++) bytes[i] += BIAS;
    return (kk_text){pool, bytes, length, length + 1};
}

/* Up to 15 digits, which every Lua holds exactly. */
static kk_label word_label(const char *word, size_t length) {
    size_t sign = word[0] == '-', digits = length - sign;
    bool integer = digits >= 1 && digits <= 15 && (word[sign] != '0' || length == 1);
    int64_t value = 0;
    for (size_t i = sign; integer && i < length; i++) {
        integer = word[i] >= '0' && word[i] <= '9';
        value = 10 * value + (word[i] - '0');
    }
    return integer ? kk_label_integer(sign ? -value : value) : kk_label_string(word, length);
}

static bool is_separator(char c) { return c == ',' || c == ';'; }

/* The length of the blank or separator at `at`, or 0. */
static int gap_length(const char *at, const char *end) {
    return is_blank(*at) || is_separator(*at) ? 1 : kk_hard_space(at, (size_t)(end - at));
}

/* Reads the word at *at, and moves past it. Quotes let a word hold separators. */
static kk_label read_word(kk_context *ctx, const char **at, const char *end, size_t line) {
    bool quoted = **at == '"';
    const char *word = *at + quoted, *stop = word;
    for (; stop < end && (quoted ? *stop != '"' : *stop != '#' && !gap_length(stop, end)); stop++) {
        if ((unsigned char)*stop < ' ')
            kk_fail(ctx, "format", "line %zu holds a control character: is it UTF-8 text?", line);
    }
    if (quoted && stop == end) kk_fail(ctx, "format", "line %zu has an unclosed quote", line);
    if (stop == word) kk_fail(ctx, "format", "line %zu has an empty label", line);
    if (!kk_is_utf8(word, (size_t)(stop - word)))
        kk_fail(ctx, "format", "line %zu is not in UTF-8: save the file in that encoding", line);
    *at = stop + quoted;
    return word_label(word, (size_t)(stop - word));
}

static bool is_word(kk_label label, const char *lower) {
    if (!label.text || (size_t)label.number != strlen(lower)) return false;
    for (int i = 0; lower[i]; i++) {
        if ((label.text[i] | ('a' - 'A')) != lower[i]) return false;
    }
    return true;
}

/* Column names would otherwise pass for an edge, and change every answer. */
static void refuse_header(const kk_graph *graph, size_t line) {
    const kk_label *names = graph->vertices.at;
    if (graph->edges.count > 0 || graph->vertices.count != 2) return;
    if ((is_word(names[0], "source") && is_word(names[1], "target")) ||
        (is_word(names[0], "from") && is_word(names[1], "to")))
        kk_fail(graph->pool->ctx, "format", "line %zu looks like a header: start it with #", line);
}

static void read_line(kk_graph *graph, const char *at, const char *end, size_t line) {
    kk_context *ctx = graph->pool->ctx;
    int ends[2], count = 0;
    bool has_fields = false;
    while (at < end && *at != '#') {
        if (gap_length(at, end)) {
            has_fields |= is_separator(*at);
            at += gap_length(at, end);
            continue;
        }
        kk_label label = read_word(ctx, &at, end, line);
        if (count == 2) kk_fail(ctx, "format", "line %zu has more than two labels", line);
        ends[count++] = kk_graph_vertex(graph, label);
    }
    if (count == 1 && has_fields) kk_fail(ctx, "format", "line %zu lacks an end of its edge", line);
    if (count < 2) return;
    refuse_header(graph, line);
    const char *objection = kk_graph_objection(graph, ends[0], ends[1]);
    if (objection) kk_fail(ctx, "format", "line %zu: %s", line, objection);
    kk_graph_join(graph, ends[0], ends[1]);
}

kk_graph *kk_edge_list_parse(kk_pool *pool, const char *bytes, size_t length) {
    kk_check_limit(pool->ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    kk_graph *graph = kk_graph_new(pool, false);
    kk_narrow(pool->ctx->scratch, &bytes, &length);
    for (size_t line = 1, at = 0; at < length; line++) {
        size_t end = at;
        while (end < length && bytes[end] != '\n' && bytes[end] != '\r') end++;
        read_line(graph, bytes + at, bytes + end, line);
        kk_work(pool->ctx, 50 + (int64_t)(end - at));
        at = end + (prefix_length(bytes + end, length - end, "\r\n") ? 2 : 1);
    }
    return graph;
}
