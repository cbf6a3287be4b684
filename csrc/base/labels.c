#include "base/labels.h"

#include "base/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

int kk_label_compare(kk_label a, kk_label b) {
    if (!a.text != !b.text) return a.text ? 1 : -1;
    if (a.text && b.text) {
        int order = memcmp(a.text, b.text, (size_t)(a.number < b.number ? a.number : b.number));
        if (order) return order;
    }
    return (a.number > b.number) - (a.number < b.number);
}

kk_label_text kk_label_quote(kk_label label) {
    enum { LONGEST = 60 };
    kk_label_text out;
    if (!label.text) {
        (void)snprintf(out.text, sizeof out.text, "%" PRId64, label.number);
        return out;
    }
    int length = label.number > LONGEST ? LONGEST : (int)label.number;
    while (length > 0 && length < label.number && (label.text[length] & 0xc0) == 0x80) length--;
    (void)snprintf(out.text, sizeof out.text, "'%.*s%s'", length, label.text,
                   length < label.number ? "..." : "");
    return out;
}

static size_t first_slot(const kk_labels *labels, kk_label label) {
    uint64_t hash = (uint64_t)label.number;
    for (int64_t i = 0; label.text && i < label.number; i++)
        hash = (hash ^ (unsigned char)label.text[i]) * 0x100000001b3U;
    return kk_mix(hash) & (labels->slot_count - 1);
}

/* For a label that is known to be new. It reads no other label, each of which would miss the cache.
 */
static size_t free_slot(const kk_labels *labels, kk_label label) {
    size_t at = first_slot(labels, label);
    while (labels->slots[at]) at = (at + 1) & (labels->slot_count - 1);
    return at;
}

static size_t slot_of(const kk_labels *labels, kk_label label) {
    size_t mask = labels->slot_count - 1, at = first_slot(labels, label);
    while (labels->slots[at] && kk_label_compare(labels->at[labels->slots[at] - 1], label) != 0)
        at = (at + 1) & mask;
    return at;
}

int kk_labels_find(const kk_labels *labels, kk_label label) {
    return labels->count ? labels->slots[slot_of(labels, label)] - 1 : -1;
}

static void grow_slots(kk_pool *pool, kk_labels *labels) {
    size_t slot_count = labels->slot_count ? 2 * labels->slot_count : 32;
    int *slots = KK_NEW(pool, int, slot_count);
    kk_free(pool, labels->slots);
    labels->slots = slots;
    labels->slot_count = slot_count;
    for (int i = 0; i < labels->count; i++) slots[free_slot(labels, labels->at[i])] = i + 1;
}

static const char *keep_text(kk_pool *pool, kk_labels *labels, const char *text, size_t length) {
    if (length >= labels->spare_size) {
        size_t size = length + 128 + 4 * (size_t)labels->count;
        labels->spare = kk_alloc(pool, size, 1);
        labels->spare_size = size;
    }
    char *copy = memcpy(labels->spare, text, length);
    labels->spare += length + 1;
    labels->spare_size -= length + 1;
    return copy;
}

int kk_labels_intern(kk_pool *pool, kk_labels *labels, kk_label label) {
    int known = kk_labels_find(labels, label);
    if (known >= 0) return known;
    if (2 * ((size_t)labels->count + 1) > labels->slot_count) grow_slots(pool, labels);
    if (label.text) label.text = keep_text(pool, labels, label.text, (size_t)label.number);
    KK_PUSH(pool, *labels, label);
    labels->slots[free_slot(labels, label)] = labels->count;
    return labels->count - 1;
}

/* Removing the newest first leaves no hole in the probe run of an older label. */
void kk_labels_truncate(kk_labels *labels, int count) {
    for (; labels->count > count; labels->count--)
        labels->slots[slot_of(labels, labels->at[labels->count - 1])] = 0;
}

kk_labels kk_labels_copy(kk_pool *pool, const kk_labels *labels) {
    kk_labels copy = {0};
    for (int i = 0; i < labels->count; i++) kk_labels_intern(pool, &copy, labels->at[i]);
    return copy;
}
