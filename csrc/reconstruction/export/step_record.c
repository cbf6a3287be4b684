#include "export/step_record.h"

#include "base/number.h"

#include <stdarg.h>
#include <string.h>

enum { ITEMS_PER_LINE = 8 };

/* A real needs a point, even before an exponent. */
static void add_real(kk_text *text, double x) {
    kk_real_text real = kk_real_digits(x, 15);
    size_t mantissa = strcspn(real.text, "e");
    kk_text_bytes(text, real.text, mantissa);
    if (!strchr(real.text, '.')) kk_text_add(text, ".");
    if (real.text[mantissa]) kk_text_format(text, "E%s", real.text + mantissa + 1);
}

static unsigned next_character(const unsigned char **at) {
    unsigned code = *(*at)++;
    int more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : code >= 0xc0;
    if (more) code &= 0x3fu >> more;
    for (; more > 0 && (**at & 0xc0) == 0x80; more--) code = code << 6 | (*(*at)++ & 0x3f);
    return code;
}

static void add_quoted(kk_text *text, const char *string) {
    kk_text_add(text, "'");
    for (const unsigned char *at = (const unsigned char *)string; *at;) {
        unsigned code = next_character(&at);
        if (code > 0xffff) {
            kk_text_format(text, "\\X4\\%08X\\X0\\", code);
        } else if (code < ' ' || code > '~' || code == '\'') { /* some readers trip over '' */
            kk_text_format(text, "\\X2\\%04X\\X0\\", code);
        } else {
            kk_text_format(text, code == '\\' ? "\\%c" : "%c", (int)code);
        }
    }
    kk_text_add(text, "'");
}

static void add_separator(kk_text *text, int item) {
    if (item > 0) kk_text_add(text, item % ITEMS_PER_LINE ? "," : ",\n");
}

static void add_ints(kk_text *text, const kk_int_list *list, const char *prefix) {
    kk_text_add(text, "(");
    for (int i = 0; i < list->count; i++) {
        add_separator(text, i);
        kk_text_format(text, "%s%d", prefix, list->at[i]);
    }
    kk_text_add(text, ")");
}

static void add_reals(kk_text *text, const kk_real_list *list) {
    kk_text_add(text, "(");
    for (int i = 0; i < list->count; i++) {
        add_separator(text, i);
        add_real(text, list->at[i]);
    }
    kk_text_add(text, ")");
}

static void add_line(kk_text *text, const char *pattern, va_list arguments) {
    for (const char *mark; (mark = strchr(pattern, '%')); pattern = mark + 2) {
        kk_text_bytes(text, pattern, (size_t)(mark - pattern));
        switch (mark[1]) {
        case '#':
            kk_text_format(text, "#%d", va_arg(arguments, int));
            break;
        case 'L':
            add_ints(text, va_arg(arguments, kk_int_list *), "#");
            break;
        case 'I':
            add_ints(text, va_arg(arguments, kk_int_list *), "");
            break;
        case 'b':
            kk_text_add(text, va_arg(arguments, int) ? ".T." : ".F.");
            break;
        case 'r':
            add_real(text, va_arg(arguments, double));
            break;
        case 'R':
            add_reals(text, va_arg(arguments, kk_real_list *));
            break;
        case 'q':
            add_quoted(text, va_arg(arguments, const char *));
            break;
        default:
            kk_text_add(text, va_arg(arguments, const char *));
        }
    }
    kk_text_add(text, pattern);
    kk_text_add(text, ";\n");
}

int kk_step_record(kk_step_file *file, const char *pattern, ...) {
    kk_work(file->text.pool->ctx, 300);
    kk_text_format(&file->text, "#%d=", ++file->records);
    va_list arguments;
    va_start(arguments, pattern);
    add_line(&file->text, pattern, arguments);
    va_end(arguments);
    return file->records;
}

void kk_step_line(kk_step_file *file, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    add_line(&file->text, pattern, arguments);
    va_end(arguments);
}
