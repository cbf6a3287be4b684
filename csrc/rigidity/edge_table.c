/* A title looks like an edge, so it is told by contrast with the rows below it: its words never
 * come again, and they are column names or are of another kind than the labels. */
#include "rigidity/edge_table.h"

#include <math.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15, /* of an integer that every Lua holds exactly */
    CODE_LETTERS = 2   /* labels such as a, v12 or AB have no more, and words do */
};

kk_label kk_cell_label(kk_cell cell) {
    size_t sign = cell.length > 0 && cell.text[0] == '-', digits = cell.length - sign;
    bool integer =
        digits >= 1 && digits <= EXACT_DIGITS && (cell.text[sign] != '0' || cell.length == 1);
    int64_t value = 0;
    for (size_t i = sign; integer && i < cell.length; i++) {
        integer = cell.text[i] >= '0' && cell.text[i] <= '9';
        value = 10 * value + (cell.text[i] - '0');
    }
    return integer ? kk_label_integer(sign ? -value : value)
                   : kk_label_string(cell.text, cell.length);
}

bool kk_cell_is_weight(kk_cell cell) { return cell.text[0] == '{' || kk_cell_is_number(cell); }

static bool is_letter(char c) { return (unsigned char)((c | ' ') - 'a') < 26 || c & 0x80; }

static bool is_wordy(kk_label label) {
    int letters = 0;
    for (int64_t i = 0; label.text && i < label.number && letters <= CODE_LETTERS; i++)
        letters += is_letter(label.text[i]);
    return letters > CODE_LETTERS;
}

/* Where the cell has these small letters at `at`, in either case, moves past them. */
static bool take_word(kk_cell cell, size_t *at, const char *word) {
    size_t length = strlen(word), i = 0;
    while (i < length && *at + i < cell.length && (cell.text[*at + i] | ' ') == word[i]) i++;
    if (i == length) *at += length;
    return i == length;
}

static bool cell_is(kk_cell cell, const char *word) {
    size_t at = 0;
    return take_word(cell, &at, word) && at == cell.length;
}

typedef enum { NO_NAME, LETTER_NAME, VERTEX_NAME, END_NAME } name_kind;

/* How plainly a cell names a column of ends, as Source, node_a, FromNodeId or Joint 2 do. */
static name_kind kind_of_name(kk_cell cell) {
    static const struct {
        const char *word;
        name_kind kind;
    } words[] = {{"source", END_NAME},   {"target", END_NAME},    {"from", END_NAME},
                 {"to", END_NAME},       {"start", END_NAME},     {"end", END_NAME},
                 {"src", END_NAME},      {"dst", END_NAME},       {"destination", END_NAME},
                 {"dest", END_NAME},     {"origin", END_NAME},    {"head", END_NAME},
                 {"tail", END_NAME},     {"parent", END_NAME},    {"child", END_NAME},
                 {"node", VERTEX_NAME},  {"vertex", VERTEX_NAME}, {"joint", VERTEX_NAME},
                 {"point", VERTEX_NAME}, {"id", LETTER_NAME}};
    if (cell.length == 1) return strchr("uvij", cell.text[0] | ' ') ? LETTER_NAME : NO_NAME;
    if (cell.length == 2 && is_letter(cell.text[0]) && strchr("12", cell.text[1]))
        return LETTER_NAME;
    name_kind kind = NO_NAME, last = NO_NAME;
    for (size_t at = 0; at < cell.length;) {
        bool suffix = last == VERTEX_NAME && at + 1 == cell.length;
        if (suffix || !is_letter(cell.text[at])) {
            at++;
            continue;
        }
        int k = 0;
        while (k < KK_COUNT(words) && !take_word(cell, &at, words[k].word)) k++;
        if (k == KK_COUNT(words)) return NO_NAME;
        last = words[k].kind;
        if (last > kind) kind = last;
    }
    return kind;
}

/* Finds the row's two plainest names, and returns the kind of the lesser. */
static name_kind find_names(const kk_table *table, int columns[2]) {
    name_kind kinds[2] = {NO_NAME, NO_NAME};
    for (int i = 0; i < table->cells.count; i++) {
        name_kind kind = kind_of_name(table->cells.at[i]);
        int weaker = kinds[1] < kinds[0] || (kinds[1] == kinds[0] && kinds[0] != NO_NAME);
        if (kind <= kinds[weaker] || (kind == LETTER_NAME && !table->separated)) continue;
        if (weaker == 0 && kinds[1] != NO_NAME) { /* keep them in order */
            kinds[0] = kinds[1];
            columns[0] = columns[1];
            weaker = 1;
        }
        kinds[weaker] = kind;
        columns[weaker] = i;
    }
    return kinds[0] < kinds[1] ? kinds[0] : kinds[1];
}

/* "a b 0,5" has a decimal comma, and is no row of two cells. */
static bool is_cut_inside_number(const kk_table *table) {
    if (table->separator != ',' || table->cells.count != 2) return false;
    kk_cell first = table->cells.at[0], second = table->cells.at[1];
    int blanks = 0;
    for (size_t i = 0; i < first.length; i++) blanks += first.text[i] == ' ';
    return blanks >= 2 && !is_letter(first.text[first.length - 1]) &&
           second.text == first.text + first.length + 1 && kk_cell_is_number(second);
}

static bool is_arrow(kk_cell cell) {
    bool arrow = cell.length <= strlen("<->") && memchr(cell.text, '-', cell.length);
    for (size_t i = 0; arrow && i < cell.length; i++) arrow = strchr("<->", cell.text[i]);
    return arrow;
}

int kk_edge_table_next(const kk_edge_table *list, kk_table *table) {
    if (!kk_table_next(table)) return 0;
    if (is_cut_inside_number(table)) kk_table_split_finely(table);
    kk_cell *cells = table->cells.at;
    if (list->columns[0] >= 0 && table->line >= list->named_line) {
        kk_cell ends[2] = {{"", 0}, {"", 0}};
        for (int k = 0; k < 2; k++) {
            if (list->columns[k] < table->cells.count) ends[k] = cells[list->columns[k]];
        }
        int count = 0;
        for (int k = 0; k < 2; k++) {
            if (ends[k].length > 0) cells[count++] = ends[k];
        }
        if (count > 0) return table->cells.count = count;
        if (table->separated) { /* an edge that lacks both its ends */
            cells[0] = cells[table->cells.count - 1];
            table->punctuated = true;
            return table->cells.count = 1;
        }
    }
    int count = 0;
    for (int i = 0; i < table->cells.count; i++) {
        bool joins = count == 1 && i + 1 < table->cells.count && is_arrow(cells[i]);
        /* In "a,,5" the weight must not pass for an end. */
        if (count == 1 && cells[i].length == 0 && !list->spaced &&
            kk_cell_is_number(cells[table->cells.count - 1]))
            break;
        if (cells[i].length > 0 && !joins) cells[count++] = cells[i];
    }
    table->cells.count = count;
    return count < 2 ? count : 2;
}

static int set_of(kk_edge_table *list, int end) {
    kk_edge_mentions *at = list->mentions.at;
    while (at[end].set != end) end = at[end].set = at[at[end].set].set;
    return end;
}

static void survey(kk_pool *pool, kk_edge_table *list) {
    kk_labels_truncate(&list->ends, 0);
    list->mentions.count = list->rows = 0;
    kk_table table = list->start;
    for (int count; (count = kk_edge_table_next(list, &table)); list->rows++) {
        int ends[2] = {0, 0};
        for (int k = 0; k < count; k++) {
            ends[k] = kk_labels_intern(pool, &list->ends, kk_cell_label(table.cells.at[k]));
            if (ends[k] == list->mentions.count)
                KK_PUSH(pool, list->mentions, (kk_edge_mentions){.set = ends[k]});
            list->mentions.at[ends[k]].last_row = list->rows;
        }
        list->mentions.at[ends[0]].heads++;
        if (count == 2) list->mentions.at[set_of(list, ends[1])].set = set_of(list, ends[0]);
        /* Titles apart, a row may be a vertex, or an edge in one of its two directions. */
        double edges = (list->rows - list->ends.count) / 2.0 - KK_TABLE_HEAD;
        kk_graph_check_size(pool->ctx, list->ends.count - 2 * KK_TABLE_HEAD, floor(edges));
    }
}

/* Of the labels below a row. */
typedef struct {
    int rows, labels, components;
    bool integers, codes;
} body;

static body body_below(kk_edge_table *list, int row) {
    body below = {.rows = list->rows - row - 1, .integers = true, .codes = true};
    for (int end = 0; end < list->ends.count; end++) {
        if (list->mentions.at[end].last_row <= row) continue;
        below.labels++;
        below.components += set_of(list, end) == end;
        below.integers &= !list->ends.at[end].text;
        below.codes &= !is_wordy(list->ends.at[end]);
    }
    kk_work(list->start.pool->ctx, 10 * (int64_t)list->ends.count);
    return below;
}

static int last_row_of(const kk_edge_table *list, kk_cell cell) {
    return list->mentions.at[kk_labels_find(&list->ends, kk_cell_label(cell))].last_row;
}

static bool has_text_past_ends(const kk_table *table) {
    for (int i = 2; i < table->cells.count; i++) {
        if (!kk_cell_is_weight(table->cells.at[i])) return true;
    }
    return false;
}

/* "n m" as in contests, or Matrix Market's "n n m". As an edge it would be a loop, or would hang
 * a vertex numbered past all others on the graph. */
static bool gives_counts(kk_edge_table *list, const kk_table *table) {
    kk_label n = kk_cell_label(table->cells.at[0]),
             m = kk_cell_label(table->cells.at[table->cells.count - 1]);
    if (n.text || m.text || table->cells.count < 2 || m.number != list->rows - 1) return false;
    kk_label second = kk_cell_label(table->cells.at[1]);
    if (kk_label_compare(n, second) == 0) return true;
    body below = body_below(list, 0);
    return table->cells.count == 2 && below.integers && below.labels == n.number &&
           m.number > n.number && last_row_of(list, table->cells.at[1]) == 0;
}

static bool has_wordy_end(const kk_table *table) {
    return is_wordy(kk_cell_label(table->cells.at[0])) ||
           (table->cells.count > 1 && is_wordy(kk_cell_label(table->cells.at[1])));
}

typedef enum { DATA, DOUBTFUL, TITLE } verdict;

/* Of a row whose first cell does not come again. */
static verdict judge(kk_edge_table *list, const kk_table *table, int row, bool gap_follows) {
    kk_cell first = table->cells.at[0];
    kk_label label = kk_cell_label(first);
    body below = body_below(list, row);
    bool wordy = has_wordy_end(table), unlike = below.rows >= 2 && wordy && below.codes;
    if (below.rows == 0)
        return table->cells.count > 1 && (cell_is(first, "source") || cell_is(first, "from")) &&
                       kind_of_name(table->cells.at[1]) == END_NAME
                   ? DOUBTFUL
                   : DATA;
    if (table->cells.count == 1) {
        if (table->punctuated || first.text[first.length - 1] == ':') return wordy ? TITLE : DATA;
        if (!label.text && below.integers && label.number == below.labels && below.rows >= 2)
            return DOUBTFUL;
        if (!unlike) return DATA;
        return below.integers || gap_follows || memchr(first.text, ' ', first.length) ? TITLE
                                                                                      : DOUBTFUL;
    }
    if (is_wordy(label) && table->separator && !table->separated && !table->punctuated)
        return TITLE;
    if (last_row_of(list, table->cells.at[1]) > row) return DATA;
    if (unlike || (below.integers && label.text && below.rows >= 2)) return TITLE;
    if (wordy && has_text_past_ends(table) && !table->separated) return TITLE;
    if (below.components > 1 || below.rows < 3) return DATA;
    if (first.length == 1 && kind_of_name(first) && kind_of_name(table->cells.at[1])) return TITLE;
    return wordy ? DOUBTFUL : DATA;
}

/* The row, among the first, that names the columns of the ends; or -1. Labels such as node1 and
 * node2 are no names if the other rows are like them. */
static int find_named_row(kk_edge_table *list, int rows) {
    kk_table table = list->start;
    int found = -1, width = 0, last_width = 0, columns[2] = {-1, -1};
    name_kind best = NO_NAME;
    for (int row = 0; row < KK_TABLE_HEAD && kk_table_next(&table); row++) {
        name_kind kind = find_names(&table, columns);
        last_width = table.cells.count;
        if (kind == best && kind != END_NAME) found = -1;
        if (kind <= best || row >= rows) continue;
        best = kind;
        found = row;
        list->named_line = table.line;
        width = table.separated ? 0 : table.cells.count;
        memcpy(list->columns, columns, sizeof columns);
    }
    /* Between blanks, a name of two words is two cells. */
    if (found < 0 || (width && width != last_width)) list->columns[0] = -1;
    return found;
}

/* Titles end at the last of the first rows that is surely one, where none before it is data. */
static void find_titles(kk_edge_table *list, int named_row) {
    kk_table table = list->start, ahead = list->start;
    size_t doubtful_line = 0;
    kk_table_next(&ahead);
    for (int row = 0, reach = 0; row < KK_TABLE_HEAD && kk_edge_table_next(list, &table); row++) {
        if (table.cells.count == 4 && cell_is(table.cells.at[0], "p") &&
            cell_is(table.cells.at[1], "edge"))
            kk_fail(list->start.pool->ctx, "format",
                    "line %zu starts a DIMACS graph: keep only the two numbers of each edge",
                    table.line);
        bool more = kk_table_next(&ahead);
        int last = last_row_of(list, table.cells.at[0]);
        if (last > reach) reach = last;
        verdict found = reach <= row ? judge(list, &table, row, more && ahead.after_gap) : DATA;
        if (row == 0 && gives_counts(list, &table)) found = TITLE;
        if (row == named_row && more && reach <= row &&
            last_row_of(list, table.cells.at[table.cells.count > 1]) <= row)
            found = TITLE;
        if (found == TITLE) {
            list->title_rows = row + 1;
            list->named_columns = table.separated || row == named_row ? table.cells.count : 0;
            doubtful_line = 0;
        } else if (found == DOUBTFUL && row == list->title_rows) {
            doubtful_line = table.line;
        }
        kk_label label = kk_cell_label(table.cells.at[0]);
        bool code = !label.text || (!has_wordy_end(&table) && is_letter(label.text[0]));
        if ((code && !has_text_past_ends(&table)) || (found == TITLE && row == named_row)) break;
    }
    if (doubtful_line)
        kk_fail(list->start.pool->ctx, "format",
                "line %zu looks like a header or a title: start it with #, or if it is part of the "
                "graph, move it to the end",
                doubtful_line);
}

static bool has_spaced_cells(kk_table table) {
    for (int row = 0; row < KK_TABLE_HEAD && kk_table_next(&table); row++) {
        for (int i = 1; i < table.cells.count; i++) {
            if (table.cells.at[i - 1].length > 0 && table.cells.at[i].length > 0) return false;
        }
    }
    return true;
}

/* R and pandas number the rows in a first column, to which the header gives no name. */
static bool has_index_column(kk_table table) {
    bool unnamed = kk_table_next(&table) && table.cells.count >= 3 && table.cells.at[0].length == 0;
    return unnamed && kk_table_next(&table) && table.cells.at[0].length > 0;
}

kk_edge_table kk_edge_table_open(kk_pool *pool, const char *bytes, size_t length,
                                 kk_header header) {
    kk_edge_table list = {.start = kk_table_open(pool, bytes, length), .columns = {-1, -1}};
    list.spaced = has_spaced_cells(list.start);
    bool indexed = header != KK_HEADER_ABSENT && has_index_column(list.start);
    if (indexed) header = KK_HEADER_PRESENT;
    int named_row = -1;
    if (header != KK_HEADER_ABSENT)
        named_row = find_named_row(&list, header == KK_HEADER_PRESENT ? 1 : KK_TABLE_HEAD);
    if (indexed && list.columns[0] < 0) {
        list.columns[0] = 1;
        list.columns[1] = 2;
    }
    survey(pool, &list);
    if (header == KK_HEADER_PRESENT) {
        kk_table table = list.start;
        list.title_rows = kk_table_next(&table);
        list.named_columns = table.cells.count;
    } else if (header == KK_HEADER_UNKNOWN) {
        find_titles(&list, named_row);
    }
    if (named_row >= list.title_rows) { /* the names are labels after all */
        list.columns[0] = -1;
        list.title_rows = list.named_columns = 0;
        survey(pool, &list);
        find_titles(&list, -1);
    }
    return list;
}
