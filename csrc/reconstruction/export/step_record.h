/* The numbered records of a STEP file (ISO 10303-21). */
#ifndef KIKU_EXPORT_STEP_RECORD_H
#define KIKU_EXPORT_STEP_RECORD_H

#include "base/text.h"

typedef struct {
    kk_text text;
    int records;
} kk_step_file;

/* Appends a record and returns its number. In the pattern, these stand for arguments:
 *   %#  a record's number       %L  a kk_int_list * of them     %b  a bool
 *   %r  a double                %R  a kk_real_list *            %I  a kk_int_list * of integers
 *   %q  UTF-8 text, quoted      %s  text as it is */
int kk_step_record(kk_step_file *file, const char *pattern, ...);

/* The same for a line with no number. */
void kk_step_line(kk_step_file *file, const char *pattern, ...);

#endif
