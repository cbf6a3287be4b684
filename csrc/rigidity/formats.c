#include "rigidity/formats.h"

#include "base/unicode.h"

#include <string.h>

/* graph6 packs six bits into each byte, above BIAS. */
enum { BIAS = 63, LONG_COUNT = 63 };

static bool is_padding(char c) { return c != 0 && strchr(" \t\r\n\",\x1a", c); }

static size_t prefix_length(const char *bytes, size_t length, const char *prefix) {
    size_t size = strlen(prefix);
    return length >= size && memcmp(bytes, prefix, size) == 0 ? size : 0;
}

/* Drops what surrounds a code in a file or in a spreadsheet's cell. */
static void trim(const char **bytes, size_t *length) {
    while (*length > 0 && (is_padding((*bytes)[*length - 1]) || (*bytes)[*length - 1] == ';'))
        --*length;
    for (size_t used = 1; *length > 0 && used > 0; *bytes += used, *length -= used)
        used = is_padding(**bytes) + prefix_length(*bytes, *length, ">>graph6<<") +
               prefix_length(*bytes, *length, ">>sparse6<<");
}

static void check_alphabet(kk_context *ctx, const char *bytes, size_t length, size_t first) {
    if (length == 0) kk_fail(ctx, "format", "the graph6 text is empty");
    if (bytes[0] == ';' || bytes[0] == '&')
        kk_fail(ctx, "format", "this is %s, not graph6: convert it with nauty's %s",
                bytes[0] == '&' ? "digraph6" : "incremental sparse6",
                bytes[0] == '&' ? "underlyingg" : "copyg -s");
    for (size_t i = first; i < length; i++) {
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

static int bit_at(const char *bytes, size_t bit) {
    return (bytes[bit / 6] - BIAS) >> (5 - bit % 6) & 1;
}

/* Each item is a bit that steps to the next vertex, and a number: a later vertex to go to, or an
 * earlier one to join. The padding at the end is a part of an item, or leads past the last vertex.
 */
static void read_sparse_edges(kk_graph *graph, const char *bytes, size_t length) {
    kk_context *ctx = graph->pool->ctx;
    size_t width = 0;
    while ((int64_t)1 << width < graph->vertices.count) width++;
    size_t bit = 0;
    for (int64_t at = 0; bit + 1 + width <= 6 * length && at < graph->vertices.count;) {
        int64_t other = 0;
        at += bit_at(bytes, bit++);
        for (size_t i = 0; i < width; i++) other = 2 * other + bit_at(bytes, bit++);
        kk_work(ctx, 50);
        if (other > at) {
            at = other;
        } else if (at < graph->vertices.count) {
            const char *objection = kk_graph_objection(graph, (int)other, (int)at);
            if (objection) kk_fail(ctx, "format", "in the sparse6 text, %s", objection);
            kk_graph_join(graph, (int)other, (int)at);
        }
    }
    if (6 * length - bit >= 6 + width)
        kk_fail(ctx, "format", "the sparse6 text goes on after its last vertex");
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
            if (bit_at(bytes, bit)) kk_graph_join(graph, a, b);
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
    trim(&bytes, &length);
    size_t sparse = prefix_length(bytes, length, ":"), used = 0;
    check_alphabet(ctx, bytes, length, sparse);
    bytes += sparse;
    length -= sparse;
    double count = read_vertex_count(ctx, bytes, length, &used);
    kk_check_limit(ctx, KK_LIMIT_VERTICES, count, "vertices");
    int64_t n = (int64_t)count;
    size_t expected = used + (size_t)((n * (n - 1) / 2 + 5) / 6);
    if (!sparse && length != expected)
        kk_fail(ctx, "format", "graph6 text for %d vertices has %zu characters, not %zu", (int)n,
                expected, length);
    kk_graph *graph = kk_graph_new(pool, false);
    for (int v = 1; v <= n; v++) kk_graph_vertex(graph, kk_label_integer(v));
    (sparse ? read_sparse_edges : read_edges)(graph, bytes + used, length - used);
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
        kk_skeleton_edge edge = graph->edges.at[e];
        int high = edge.a > edge.b ? edge.a : edge.b;
        size_t bit = (size_t)((int64_t)high * (high - 1) / 2 + kk_other_end(edge, high));
        bytes[used + bit / 6] = (char)(bytes[used + bit / 6] | 32 >> bit % 6);
    }
    for (size_t i = 0; i < length; i++) bytes[i] += BIAS;
    return (kk_text){pool, bytes, length, length + 1};
}
