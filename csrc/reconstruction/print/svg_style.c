#include "print/svg_style.h"

#include "base/sort.h"

#include <string.h>

#define SPACES " \t\r\n"

enum { MOST_STEPS = 8 /* of a selector; a longer one matches nothing */ };

#define NAME(constant, name, initial) name,
#define INITIAL(constant, name, initial) initial,
static const char *const names[] = {KK_SVG_PROPERTIES(NAME)};
static const kk_svg_style initial = {{KK_SVG_PROPERTIES(INITIAL)}};

typedef struct {
    const char *steps[MOST_STEPS]; /* such as "path.thin", from the outermost ancestor */
    int step_count;
    const char *declarations;
} rule;

struct kk_svg_rules {
    kk_context *ctx;
    KK_LIST(rule) all;
    KK_LIST(kk_keyed) order; /* by specificity */
    double steps;
};

static void add_rules(kk_pool *pool, kk_svg_rules *rules, char *selectors,
                      const char *declarations) {
    char *lists = NULL;
    for (char *selector; (selector = strtok_r(selectors, ",", &lists)); selectors = NULL) {
        rule made = {.declarations = declarations};
        double rank = 0;
        for (const char *at = selector; *at; at++) rank += *at == '#' ? 1e4 : *at == '.' ? 100 : 0;
        char *rest = NULL;
        char *step = strtok_r(selector, SPACES ">", &rest);
        for (; step && made.step_count < MOST_STEPS; step = strtok_r(NULL, SPACES ">", &rest)) {
            made.steps[made.step_count++] = step;
            rank += *step >= 'A';
        }
        if (step || made.step_count == 0) continue;
        KK_PUSH(pool, rules->order, (kk_keyed){rank, rules->all.count});
        KK_PUSH(pool, rules->all, made);
    }
}

static void read_sheet(kk_pool *pool, kk_svg_rules *rules, const char *text) {
    char *at = kk_copy_text(pool, text, strlen(text));
    for (char *start = at, *end; (start = strstr(start, "/*")) && (end = strstr(start + 2, "*/"));)
        memset(start, ' ', (size_t)(end + 2 - start));
    for (char *open, *close; (open = strchr(at, '{')) && (close = strchr(open, '}'));
         at = close + 1) {
        *open = *close = 0;
        add_rules(pool, rules, at, open + 1);
    }
}

kk_svg_rules *kk_svg_rules_of(kk_pool *pool, const kk_xml *root) {
    kk_svg_rules *rules = KK_NEW(pool, kk_svg_rules, 1);
    rules->ctx = pool->ctx;
    for (const kk_xml *node = root; node; node = kk_xml_following(node, root))
        if (node->text && kk_xml_is(node->parent, "style")) read_sheet(pool, rules, node->text);
    kk_sort_keyed(rules->order.at, rules->order.count);
    return rules;
}

static bool lists_word(const char *list, const char *word, size_t length) {
    for (; list && *(list += strspn(list, SPACES)); list += strcspn(list, SPACES))
        if (strcspn(list, SPACES) == length && strncmp(list, word, length) == 0) return true;
    return false;
}

static bool step_matches(const char *step, const kk_xml *element) {
    while (*step) {
        const char *list = *step == '.'   ? kk_xml_attribute(element, "class")
                           : *step == '#' ? kk_xml_attribute(element, "id")
                                          : element->name;
        step += *step == '.' || *step == '#';
        size_t length = strcspn(step, ".#");
        if (*step != '*' && !lists_word(list, step, length)) return false;
        step += length;
    }
    return true;
}

static bool matches(kk_svg_rules *rules, const rule *own, const kk_xml *element) {
    int step = own->step_count - 1;
    if (!step_matches(own->steps[step], element)) return false;
    for (element = element->parent; element && step > 0; element = element->parent) {
        step -= step_matches(own->steps[step - 1], element);
        rules->steps += 10;
        kk_work(rules->ctx, 10);
    }
    kk_check_limit(rules->ctx, KK_LIMIT_STEPS, rules->steps, "steps among styles");
    return step == 0;
}

static void set_property(kk_svg_style *style, const char *name, size_t length, const char *value) {
    value += strspn(value, SPACES);
    for (int p = 0; p < KK_SVG_PROPERTY_COUNT; p++)
        if (strncmp(names[p], name, length) == 0 && names[p][length] == 0 &&
            strncmp(value, "inherit", 7) != 0)
            style->of[p] = value;
}

static void declare(kk_svg_rules *rules, kk_svg_style *style, const char *at) {
    rules->steps += at ? (double)strlen(at) : 0;
    for (; at && *(at += strspn(at, SPACES ";")); at += strcspn(at, ";")) {
        const char *colon = at + strcspn(at, ":;");
        if (*colon == ':') set_property(style, at, strcspn(at, SPACES ":"), colon + 1);
    }
}

kk_svg_style kk_svg_style_of(kk_svg_rules *rules, const kk_xml *element,
                             const kk_svg_style *outer) {
    kk_svg_style style = initial;
    for (int p = 0; p < KK_SVG_DISPLAY && outer; p++) style.of[p] = outer->of[p];
    for (const char **at = element->attributes; *at; at += 2)
        set_property(&style, at[0], strlen(at[0]), at[1]);
    for (int i = 0; i < rules->order.count; i++) {
        const rule *own = &rules->all.at[rules->order.at[i].item];
        if (matches(rules, own, element)) declare(rules, &style, own->declarations);
    }
    declare(rules, &style, kk_xml_attribute(element, "style"));
    rules->steps += rules->order.count;
    kk_check_limit(rules->ctx, KK_LIMIT_STEPS, rules->steps, "steps among styles");
    kk_work(rules->ctx, 1000 + 20 * (int64_t)rules->order.count);
    return style;
}

bool kk_svg_has(const kk_svg_style *style, kk_svg_property property, const char *word) {
    return strncmp(style->of[property], word, strlen(word)) == 0;
}
