#include "rigidity/edge_list.h"

#include "base/number.h"
#include "rigidity/edge_table.h"

#include <math.h>
#include <string.h>

static kk_table first_data(const kk_edge_table *list) {
    kk_table table = list->start;
    for (int row = 0; row < list->title_rows; row++) kk_table_next(&table);
    return table;
}

/* The number of an end that a row of data mentions, or -1. */
static int find_end(const kk_edge_table *list, kk_cell cell) {
    int end = kk_labels_find(&list->ends, kk_cell_label(cell));
    return end >= 0 && list->mentions.at[end].last_row >= list->title_rows ? end : -1;
}

/* In adjacency lists each vertex starts one row. A list of weighted edges may do so by chance, but
 * then its rows are of one length, and a vertex is not named as often as it names others. */
static bool lists_neighbours(kk_pool *pool, const kk_edge_table *list) {
    int *balance = KK_NEW(pool, int, list->ends.count), widest = 0;
    bool ragged = false;
    kk_table table = first_data(list);
    while (kk_edge_table_next(list, &table)) {
        int head = find_end(list, table.cells.at[0]);
        for (int i = 0; i < table.cells.count; i++) {
            int end = find_end(list, table.cells.at[i]);
            if (end < 0 || list->mentions.at[end].heads != 1 || (i > 0 && end == head))
                return false;
            balance[head]++;
            balance[end]--;
        }
        ragged |= widest > 0 && widest != table.cells.count;
        if (table.cells.count > widest) widest = table.cells.count;
    }
    for (int end = 0; !ragged && end < list->ends.count; end++) {
        if (balance[end] != 0) return false;
    }
    return widest > 2;
}

/* The integer that a label such as 2.0 or 2e+00 spells, or else the label. */
static kk_label as_integer(kk_label label) {
    double value = 0;
    bool spelt = label.text && strpbrk(label.text, ".+") &&
                 kk_parse_real(label.text, (size_t)label.number, &value);
    return spelt && value == floor(value) && fabs(value) < 1e15 ? kk_label_integer((int64_t)value)
                                                                : label;
}

/* Programs that keep a column as floats write its integers so. Among other names, 2.0 is a name. */
static bool has_only_integers(const kk_edge_table *list) {
    for (int end = 0; end < list->ends.count; end++) {
        if (list->mentions.at[end].last_row >= list->title_rows &&
            as_integer(list->ends.at[end]).text)
            return false;
    }
    return true;
}

typedef struct {
    kk_graph *graph;
    const kk_edge_table *list;
    kk_table table;
    bool integers;
    KK_LIST(bool) both_ways; /* for each edge, whether it came back again already */
    int width;               /* of the first row with an edge */
    bool ragged;             /* another such row had another width */
    size_t line_with_vertex; /* the first whose weight is also the label of a vertex */
} reader;

static _Noreturn void refuse(const reader *in, size_t line, const char *fault) {
    kk_fail(in->graph->pool->ctx, "format", "line %zu%s", line, fault);
}

static int add_vertex(reader *in, kk_cell cell) {
    kk_label label = kk_cell_label(cell);
    if (in->integers && label.text) label = as_integer(in->list->ends.at[find_end(in->list, cell)]);
    return kk_graph_vertex(in->graph, label);
}

static void add_edge(reader *in, int a, int b) {
    kk_graph *graph = in->graph;
    int earlier = kk_graph_edge(graph, a, b);
    if (earlier >= 0 && graph->edges.at[earlier].a == b && !in->both_ways.at[earlier]) {
        in->both_ways.at[earlier] = true;
        return;
    }
    if (earlier >= 0 || a == b)
        kk_fail(graph->pool->ctx, "format", "line %zu: %s", in->table.line,
                kk_graph_objection(graph, a, b));
    KK_PUSH(in->table.pool, in->both_ways, false);
    kk_graph_join(graph, a, b);
}

/* Cells past the ends are dropped only where they cannot be more vertices. */
static void check_other_cells(reader *in) {
    const kk_table *table = &in->table;
    kk_cell first = table->cells.at[0];
    size_t line = table->line;
    bool surplus = table->cells.count > 2 && first.text[first.length - 1] == ':';
    for (int i = 2; i < table->cells.count; i++) {
        kk_cell cell = table->cells.at[i];
        bool is_vertex = find_end(in->list, cell) >= 0, named = i < in->list->named_columns;
        if (!kk_cell_is_weight(cell)) surplus |= is_vertex || !(table->separated || named);
        if (is_vertex && !in->line_with_vertex && !table->separated && !named)
            in->line_with_vertex = line;
    }
    if (!in->width) in->width = table->cells.count;
    in->ragged |= in->width != table->cells.count;
    if (surplus || (in->ragged && in->line_with_vertex))
        refuse(in, surplus ? line : in->line_with_vertex,
               " has more than two labels: quote a label that has blanks, and give other columns "
               "a header, such as source,target,name");
}

/* Rows such as a-b would pass for lone vertices. */
static void check_joined(const kk_graph *graph) {
    const kk_labels *vertices = &graph->vertices;
    bool dashed = graph->edges.count == 0 && vertices->count > 0;
    for (int v = 0; dashed && v < vertices->count; v++)
        dashed = vertices->at[v].text && strchr(vertices->at[v].text + 1, '-');
    if (dashed)
        kk_fail(graph->pool->ctx, "format", "no row has two labels: put a blank or a comma in %s",
                kk_vertex_name(graph, 0).text);
}

kk_graph *kk_edge_list_parse(kk_pool *pool, const char *bytes, size_t length, kk_header header) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_edge_table list = kk_edge_table_open(scratch, bytes, length, header);
    bool neighbours = list.named_columns <= 2 && lists_neighbours(scratch, &list);
    reader in = {.graph = kk_graph_new(pool, false), .list = &list, .table = first_data(&list)};
    in.integers = has_only_integers(&list);
    for (int ends; (ends = kk_edge_table_next(&list, &in.table));) {
        const kk_cell *cells = in.table.cells.at;
        if (!neighbours && ends == 1 && in.table.punctuated)
            refuse(&in, in.table.line, " lacks an end of its edge");
        if (!neighbours && ends == 2) check_other_cells(&in);
        int head = add_vertex(&in, cells[0]);
        for (int i = 1; i < (neighbours ? in.table.cells.count : ends); i++)
            add_edge(&in, head, add_vertex(&in, cells[i]));
    }
    check_joined(in.graph);
    kk_pool_free(scratch);
    return in.graph;
}
