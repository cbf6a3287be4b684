/* Runs another program as a filter, with no shell. */
#ifndef KIKU_PRINT_PROGRAM_H
#define KIKU_PRINT_PROGRAM_H

#include "base/text.h"

/* Appends what the program prints for the input. `arguments` starts with its name, which is looked
 * for on the PATH, and ends with NULL; `setting` is added to its environment. False if it is not
 * there or fails. A watcher can cancel the wait, which ends the program. */
bool kk_run_program(const char *const *arguments, const char *setting, const kk_text *input,
                    kk_text *output);

#endif
