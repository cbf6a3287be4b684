/* RFC 4180's quoting, with the separator found by a vote of the first rows. A row that lacks the
 * separator is split at every gap, so that text typed in mixed styles reads too. */
#include "base/table.h"

#include "base/number.h"
#include "base/unicode.h"

#include <string.h>

/* In order of preference: a table with semicolons or tabs may have commas in its numbers. */
static const char SEPARATORS[] = "\t;,|";
enum {
    END_OF_FILE_MARK = 26, /* DOS's Ctrl-Z */
    LONGEST_NUMBER = 80    /* well past the 25 characters that a float can need */
};

static bool is_one_of(char c, const char *set) {
    while (*set && *set != c) set++;
    return *set != 0;
}

static bool is_line_end(char c) { return c == '\n' || c == '\r'; }

static bool starts_with(const kk_table *table, const char *at, const char *prefix) {
    size_t length = strlen(prefix);
    return (size_t)(table->end - at) >= length && memcmp(at, prefix, length) == 0;
}

/* The length of the blank at `at`, or 0. A tab that separates cells is no blank. */
static int blank_length(const kk_table *table, const char *at, char separator) {
    if (at == table->end || *at == separator) return 0;
    return *at == ' ' || *at == '\t' ? 1 : kk_hard_space(at, (size_t)(table->end - at));
}

static const char *skip_blanks(const kk_table *table, const char *at, char separator) {
    for (int length; (length = blank_length(table, at, separator));) at += length;
    return at;
}

static const char *line_end(const kk_table *table, const char *at) {
    while (at < table->end && !is_line_end(*at)) at++;
    return at;
}

static void go_to(kk_table *table, const char *place) {
    kk_work(table->pool->ctx, 20 + 4 * (place - table->at));
    for (; table->at < place; table->at++) {
        if (is_line_end(*table->at) && !starts_with(table, table->at, "\r\n")) table->next_line++;
    }
}

/* Past the bracket that closes the one at `at`, or NULL if none does. */
static const char *group_end(const char *at, const char *end, bool within_line) {
    for (size_t depth = 0; at < end && !(within_line && is_line_end(*at)); at++) {
        depth += is_one_of(*at, "([{");
        if (is_one_of(*at, ")]}") && --depth == 0) return at + 1;
    }
    return NULL;
}

static _Noreturn void refuse(const kk_table *table, const char *fault) {
    kk_fail(table->pool->ctx, "format", "line %zu %s", table->line, fault);
}

typedef struct {
    const char *at, *end;
    char separator;  /* or 0, to split at every gap */
    bool unbalanced; /* a bracket was not closed, so that brackets are now plain text */
    bool mixed;      /* a comma or a semicolon stands beside the separator */
} cursor;

static bool ends_row(const kk_table *table, const cursor *in) {
    return in->at == in->end || *in->at == '#' || (is_line_end(*in->at) && !table->bracketed);
}

static bool is_separator(char c, char separator) {
    return separator ? c == separator : c == ',' || c == ';';
}

/* A doubled quote stands for one. The cell may hold line ends. */
static kk_cell read_quoted(kk_table *table, cursor *in) {
    char quote = *in->at++;
    kk_cell cell = {in->at, 0};
    for (;; in->at++, cell.length++) {
        if (in->at == in->end) refuse(table, "has an unclosed quote");
        if (*in->at == quote && (++in->at == in->end || *in->at != quote)) break;
    }
    if (cell.text + cell.length + 1 == in->at) return cell;
    char *plain = KK_NEW(table->pool, char, cell.length);
    for (size_t i = 0; i < cell.length; i++) {
        plain[i] = *cell.text;
        cell.text += 1 + (*cell.text == quote);
    }
    return (kk_cell){plain, cell.length};
}

/* Brackets or quotes at the start of a word keep it whole, as in (0, 1) or {'weight': 2}. */
static const char *past_group(cursor *in) {
    const char *past = in->at;
    if (in->unbalanced || !is_one_of(*past, "([{\"")) return past;
    if (*past == '"') {
        for (past++; past < in->end && *past != '"' && !is_line_end(*past);) past++;
        past = past < in->end && *past == '"' ? past + 1 : NULL;
    } else {
        past = group_end(past, in->end, true);
    }
    in->unbalanced = !past;
    return past ? past : in->at;
}

static kk_cell read_bare(const kk_table *table, cursor *in) {
    const char *start = in->at, *stop = start;
    for (bool in_word = false; !ends_row(table, in) && !is_separator(*in->at, in->separator);) {
        int blank = is_line_end(*in->at) ? 1 : blank_length(table, in->at, in->separator);
        if (blank && !in->separator) break;
        const char *past = blank || in_word ? in->at : past_group(in);
        in->at = past > in->at ? past : in->at + (blank ? blank : 1);
        in_word = !blank;
        if (in_word) stop = in->at;
    }
    in->mixed |= is_separator(*start, 0) || is_separator(stop[-1], 0);
    return (kk_cell){start, (size_t)(stop - start)};
}

static void check_cell(const kk_table *table, kk_cell cell) {
    for (size_t i = 0; i < cell.length; i++) {
        if ((unsigned char)cell.text[i] < ' ' && !is_one_of(cell.text[i], "\t\r\n"))
            refuse(table, "holds a control character: is it UTF-8 text?");
    }
    if (!kk_is_utf8(cell.text, cell.length))
        refuse(table, "is not in UTF-8: save the file in that encoding");
}

/* Fills the cells from table->row, and returns where the row ends. */
static const char *split(kk_table *table, char separator) {
    cursor in = {.at = table->row, .end = table->end, .separator = separator};
    if (table->bracketed) {
        in.end = group_end(in.at++, table->end, false);
        if (!in.end) refuse(table, "has an unclosed bracket");
        in.end--;
    }
    table->cells.count = 0;
    table->separated = table->punctuated = false;
    for (int column = 0; in.at = skip_blanks(table, in.at, separator), !ends_row(table, &in);) {
        if (is_line_end(*in.at)) {
            in.at++;
        } else if (is_separator(*in.at, separator)) {
            table->separated = separator != 0;
            table->punctuated |= *in.at++ != '\t';
            column++;
        } else {
            if (table->cells.count > KK_TABLE_HEAD)
                kk_check_limit(table->pool->ctx, KK_LIMIT_VERTICES, table->cells.count,
                               "cells in a row");
            if (separator && table->cells.count < column) {
                KK_PUSH(table->pool, table->cells, (kk_cell){"", 0});
                continue;
            }
            bool quoted = *in.at == '"' || (*in.at == '\'' && table->bracketed);
            kk_cell cell = quoted ? read_quoted(table, &in) : read_bare(table, &in);
            check_cell(table, cell);
            KK_PUSH(table->pool, table->cells, cell);
        }
    }
    table->separated &= !in.mixed;
    while (table->cells.count > 0 && table->cells.at[table->cells.count - 1].length == 0)
        table->cells.count--;
    return table->bracketed ? in.end + 1 : line_end(table, in.at);
}

void kk_table_split_finely(kk_table *table) { split(table, 0); }

/* Besides #: the comments of Matrix Market and of C, a rule under a header, and Markdown's fence.
 */
static bool is_remark(const kk_table *table, const char *at) {
    if (starts_with(table, at, "% ") || starts_with(table, at, "%%") ||
        starts_with(table, at, "// ") || starts_with(table, at, "```"))
        return true;
    const char *start = at;
    while (at < table->end && is_one_of(*at, "-=%|+:,; \t")) at++;
    bool bare = at == table->end || is_line_end(*at);
    for (; bare && start < at; start++) {
        if (*start == '%' || starts_with(table, start, "---") || starts_with(table, start, "==="))
            return true;
    }
    return false;
}

static bool next_in_brackets(kk_table *table) {
    while (table->at < table->end && !is_one_of(*table->at, "([{")) {
        table->line = table->next_line;
        if (!is_one_of(*table->at, " \t\r\n,]}#")) refuse(table, "has text outside its brackets");
        go_to(table, *table->at == '#' ? line_end(table, table->at) : table->at + 1);
    }
    if (table->at == table->end) return false;
    table->row = table->at;
    table->line = table->next_line;
    go_to(table, split(table, 0));
    return true;
}

static bool next_line(kk_table *table) {
    if (table->at == table->end) return false;
    table->row = table->at;
    table->line = table->next_line;
    table->cells.count = 0;
    const char *start = skip_blanks(table, table->row, 0), *stop = NULL;
    if (is_remark(table, start)) {
        stop = line_end(table, start);
    } else {
        if (table->separator) stop = split(table, table->separator);
        if (!stop || !table->separated) stop = split(table, 0);
    }
    table->after_gap |= table->cells.count == 0 && (stop == start || table->punctuated);
    go_to(table, stop + (stop < table->end) + starts_with(table, stop, "\r\n"));
    return true;
}

bool kk_table_next(kk_table *table) {
    table->after_gap = false;
    while (table->bracketed ? next_in_brackets(table) : next_line(table)) {
        if (table->cells.count > 0) return true;
    }
    return false;
}

static int filled_cells(const kk_table *table) {
    int count = 0;
    for (int i = 0; i < table->cells.count; i++) count += table->cells.at[i].length > 0;
    return count;
}

/* Whether most of the first rows of several words are parted by this separator. The last of them
 * settles a tie, since titles come first. */
static bool is_parted_by(kk_table table, char separator) {
    int votes = 0, last = 0;
    table.separator = separator;
    for (int rows = 0; rows < KK_TABLE_HEAD && kk_table_next(&table); rows++) {
        if (filled_cells(&table) < 2) continue;
        last = table.separated ? 1 : -1;
        votes += 2 * last;
    }
    kk_free(table.pool, table.cells.at);
    return votes + last > 0;
}

/* [(0, 1), (1, 2)] is a list of rows, and so are lines that each hold one pair in brackets. */
static void find_brackets(kk_table *table) {
    const char *at = table->at;
    while (at < table->end && is_one_of(*at, " \t\r\n")) at++;
    const char *past =
        at < table->end && is_one_of(*at, "([{") ? group_end(at, table->end, false) : NULL;
    if (!past || !memchr(at, ',', (size_t)(past - at))) return;
    const char *stop = line_end(table, past), *inner = at + 1;
    while (past < stop && is_one_of(*past, " \t,")) past++;
    while (is_one_of(*inner, " \t\r\n")) inner++;
    bool nested = *at == '{' ? *inner == '{' : *at == '[' && is_one_of(*inner, "([");
    table->bracketed = past == stop && (nested || *at != '{');
    if (table->bracketed && nested) go_to(table, inner);
}

kk_table kk_table_open(kk_pool *pool, const char *bytes, size_t length) {
    kk_check_limit(pool->ctx, KK_LIMIT_FILE_BYTES, (double)length, "bytes");
    kk_narrow(pool, &bytes, &length);
    if (length > 0 && bytes[length - 1] == END_OF_FILE_MARK) length--;
    kk_table table = {.pool = pool, .at = bytes, .end = bytes + length, .next_line = 1};
    find_brackets(&table);
    if (table.bracketed) return table;
    const char *first_end = line_end(&table, bytes);
    if (starts_with(&table, bytes, "sep=") && first_end == bytes + strlen("sep=,")) { /* Excel's */
        table.separator = first_end[-1];
        go_to(&table, first_end);
    }
    for (const char *c = SEPARATORS; *c && !table.separator; c++) {
        if (is_parted_by(table, *c)) table.separator = *c;
    }
    return table;
}

bool kk_cell_is_number(kk_cell cell) {
    char copy[LONGEST_NUMBER];
    if (cell.length > sizeof copy) return false;
    for (size_t i = 0; i < cell.length; i++)
        copy[i] = (char)(cell.text[i] == ',' ? '.' : cell.text[i]);
    double value = 0;
    return kk_parse_real(copy, cell.length, &value);
}
