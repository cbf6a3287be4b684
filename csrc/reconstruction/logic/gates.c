#include "logic/gates.h"

#include "base/random.h"
#include "base/sort.h"

/* Sorts the literals into gates->inputs without repeats. False if one of them must hold. */
static bool gather(kk_gates *gates, const int *literals, int count) {
    kk_int_list *inputs = &gates->inputs;
    inputs->count = 0;
    KK_RESERVE(gates->pool, *inputs, count + 1);
    for (int i = 0; i < count; i++) {
        if (literals[i] == KK_TRUE) return false;
        if (literals[i] != KK_FALSE) inputs->at[inputs->count++] = literals[i];
    }
    if (inputs->count > 2 || (inputs->count == 2 && inputs->at[0] > inputs->at[1]))
        kk_sort_ints(inputs->at, inputs->count);
    int kept = 0;
    for (int i = 0; i < inputs->count; i++) {
        if (kept > 0 && inputs->at[kept - 1] == kk_not(inputs->at[i])) return false;
        if (kept == 0 || inputs->at[kept - 1] != inputs->at[i]) inputs->at[kept++] = inputs->at[i];
    }
    inputs->count = kept;
    return true;
}

int kk_any(kk_gates *gates, const int *literals, int count) {
    kk_int_list *inputs = &gates->inputs;
    if (!gather(gates, literals, count)) return KK_TRUE;
    if (inputs->count < 2) return inputs->count ? inputs->at[0] : KK_FALSE;
    uint64_t key = 1;
    for (int i = 0; i < inputs->count; i++) key = kk_mix(key + (uint64_t)inputs->at[i]);
    int output = kk_map_get(&gates->made, key);
    if (output >= 0) return output;
    output = kk_sat_variable(gates->sat);
    kk_map_put(gates->pool, &gates->made, key, output);
    for (int i = 0; i < inputs->count; i++)
        kk_sat_clause(gates->sat, (const int[]){output, kk_not(inputs->at[i])}, 2);
    inputs->at[inputs->count] = kk_not(output);
    kk_sat_clause(gates->sat, inputs->at, inputs->count + 1);
    kk_work(gates->pool->ctx, 50 * (int64_t)count);
    return output;
}

int kk_differ(kk_gates *gates, int a, int b) {
    int negated = (a ^ b) & 1;
    a &= ~1;
    b &= ~1;
    if (a == b) return KK_FALSE ^ negated;
    if (a == KK_TRUE || b == KK_TRUE) return kk_not(a + b) ^ negated;
    uint64_t key = kk_unordered_key(a, b);
    int output = kk_map_get(&gates->made, key);
    if (output >= 0) return output ^ negated;
    output = kk_sat_variable(gates->sat);
    kk_map_put(gates->pool, &gates->made, key, output);
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < 2; k++)
            kk_sat_clause(gates->sat, (const int[]){a ^ i, b ^ k, output ^ (i == k)}, 3);
    return output ^ negated;
}

int kk_at_least(kk_gates *gates, int least, const int *literals, int count) {
    if (least > count) return KK_FALSE;
    int *reached = kk_ints(gates->pool, least + 1, KK_FALSE);
    reached[0] = KK_TRUE;
    for (int i = 0; i < count; i++)
        for (int k = least; k > 0; k--)
            reached[k] = kk_either(gates, reached[k], kk_both(gates, reached[k - 1], literals[i]));
    int output = reached[least];
    kk_free(gates->pool, reached);
    return output;
}
