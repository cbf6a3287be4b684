/* A mutator for formats that hold geometry. Changes of single bytes mostly break the syntax, so
 * half the time a whole number is replaced: by another from the input, which makes points coincide,
 * or by an awkward one. */
#include "base/number.h"
#include "base/random.h"

#include <stdint.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

typedef struct {
    size_t start, end;
    double value;
} number;

/* The first number in a word that starts after `from`; false if there is none. */
static bool next_number(const uint8_t *data, size_t size, size_t from, number *found) {
    for (size_t at = from + 1; at < size; at++) {
        if (data[at - 1] > ' ' || data[at] <= ' ') continue;
        *found = (number){at, at, 0};
        while (found->end < size && data[found->end] > ' ') found->end++;
        if (kk_parse_real((const char *)data + at, found->end - at, &found->value)) return true;
    }
    return false;
}

static double replacement(double old, double other, uint64_t choice) {
    static const double steps[] = {1, -1, 0.01, 1e-4, 1e-8, 1e-13};
    static const double factors[] = {0, -1, 0.5, 3, 1e-6, 1e6, 1e-29, 1e27, 1e-160, 1e-320};
    if (choice % 3 == 0) return old + steps[choice / 3 % (sizeof steps / sizeof *steps)];
    if (choice % 3 == 1) return old * factors[choice / 3 % (sizeof factors / sizeof *factors)];
    return other;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    uint64_t first = kk_mix(seed), second = kk_mix(first), third = kk_mix(second);
    number old, other;
    if (seed % 2 || size == 0 || !next_number(data, size, first % size, &old) ||
        !next_number(data, size, second % size, &other))
        return LLVMFuzzerMutate(data, size, max_size);
    kk_real_text word = kk_real_exact(replacement(old.value, other.value, third));
    size_t length = strlen(word.text), tail = size - old.end;
    if (old.start + length + tail > max_size) return LLVMFuzzerMutate(data, size, max_size);
    memmove(data + old.start + length, data + old.end, tail);
    for (size_t i = 0; i < length; i++) data[old.start + i] = (uint8_t)word.text[i];
    return old.start + length + tail;
}
