/* Tables in text, as people, spreadsheets and programs save them. One reader finds the encoding,
 * the line ends and the separator, and hands out rows of cells. What a cell means, and which rows
 * are titles, is the caller's to say. Bad text fails with code "format", naming its line. */
#ifndef KIKU_BASE_TABLE_H
#define KIKU_BASE_TABLE_H

#include "base/pool.h"

/* Titles, headers and the separator are looked for in this many rows, which is a screenful. */
enum { KK_TABLE_HEAD = 32 };

/* Valid UTF-8, without its quotes and the blanks around it. It may be empty. */
typedef struct {
    const char *text;
    size_t length;
} kk_cell;

/* To read a table twice, copy the struct before its first row is read. */
typedef struct {
    KK_LIST(kk_cell) cells; /* of the present row, with no empty one at the end */
    size_t line;            /* where the row starts, from 1 */
    bool separated;         /* the row has the separator; otherwise it was split at every gap */
    bool punctuated;        /* it has a comma or a semicolon between or after its cells */
    bool after_gap;         /* an empty line comes before it */
    char separator;         /* what most rows have between their cells, or 0 for blanks */

    kk_pool *pool;
    const char *row, *at, *end;
    size_t next_line;
    bool bracketed; /* each row is a list in brackets, as Python and JSON print them */
} kk_table;

/* The bytes must outlast the table. Obeys the file_bytes limit. */
kk_table kk_table_open(kk_pool *pool, const char *bytes, size_t length);
/* Moves to the next row that is not empty, a comment or a rule. False at the end. */
bool kk_table_next(kk_table *table);
/* Splits the present row again, at every blank, comma and semicolon. */
void kk_table_split_finely(kk_table *table);

/* Whether the cell is a decimal number, with a point or a comma. */
bool kk_cell_is_number(kk_cell cell);

#endif
