/* The user's names for vertices, points and bodies: strings or integers, numbered from 0. */
#ifndef KIKU_BASE_LABELS_H
#define KIKU_BASE_LABELS_H

#include "base/pool.h"

typedef struct {
    const char *text; /* NULL for an integer; in a table, zero-terminated */
    int64_t number;   /* the integer, or the length of the text */
} kk_label;

/* All zeros is an empty table. */
typedef struct {
    kk_label *at;
    int count, capacity;
    int *slots;
    size_t slot_count;
    char *spare; /* unused end of the newest chunk of text */
    size_t spare_size;
} kk_labels;

static inline kk_label kk_label_integer(int64_t number) { return (kk_label){NULL, number}; }
static inline kk_label kk_label_string(const char *text, size_t length) {
    return (kk_label){text, (int64_t)length};
}

/* Integers first, by value; then strings, by bytes. */
int kk_label_compare(kk_label a, kk_label b);

/* For messages: 7 or 'name', cut short where long. Use as kk_label_quote(label).text. */
typedef struct {
    char text[72];
} kk_label_text;
kk_label_text kk_label_quote(kk_label label);

/* -1 where absent. */
int kk_labels_find(const kk_labels *labels, kk_label label);
/* The label's number, adding a copy if it is new. On failure the table is unchanged. */
int kk_labels_intern(kk_pool *pool, kk_labels *labels, kk_label label);
/* Forgets the labels from `count` on, to take back a change. Cannot fail. */
void kk_labels_truncate(kk_labels *labels, int count);
kk_labels kk_labels_copy(kk_pool *pool, const kk_labels *labels);

#endif
