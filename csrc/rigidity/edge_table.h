/* What the rows and columns of an edge list are: which rows are titles, which columns are ends. */
#ifndef KIKU_RIGIDITY_EDGE_TABLE_H
#define KIKU_RIGIDITY_EDGE_TABLE_H

#include "base/table.h"
#include "rigidity/edge_list.h"

typedef struct {
    int last_row; /* in which it is an end */
    int heads;    /* the rows that it starts */
    int set;      /* for the search for components */
} kk_edge_mentions;

typedef struct {
    kk_table start;
    int columns[2];    /* of the ends, or -1 for the first two that are filled */
    size_t named_line; /* from which they hold */
    bool spaced;       /* an empty column stands between the ends */
    int title_rows;    /* the header included */
    int named_columns; /* the header's width, or 0 */

    /* From one pass over all rows. */
    kk_labels ends;
    KK_LIST(kk_edge_mentions) mentions; /* of each end */
    int rows;
} kk_edge_table;

/* Fails with code "format" where the first row could be either a title or data. */
kk_edge_table kk_edge_table_open(kk_pool *pool, const char *bytes, size_t length, kk_header header);

/* Moves to the next row, and leaves its filled cells with the ends first. Returns how many ends it
 * has: 0 after the last row. */
int kk_edge_table_next(const kk_edge_table *list, kk_table *table);

kk_label kk_cell_label(kk_cell cell);
/* A number, or networkx's dictionary of attributes. */
bool kk_cell_is_weight(kk_cell cell);

#endif
