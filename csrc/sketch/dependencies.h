/* The dependencies among a sketch's constraints, each judged consistent or not. */
#ifndef KIKU_SKETCH_DEPENDENCIES_H
#define KIKU_SKETCH_DEPENDENCIES_H

#include "sketch/solve.h"

typedef struct {
    kk_int_list constraints; /* a circuit, ascending */
    kk_int_list given;       /* structure outside it, without which it would be independent; of a
                                conflict, satisfiable */
    bool consistent;
} kk_dependency;

typedef KK_LIST(kk_dependency) kk_dependencies;

/* One circuit for each surplus condition; together they span every dependency. Pass `solved` if the
 * figure has a solution: all are then consistent. */
kk_dependencies kk_find_dependencies(kk_pool *pool, const kk_sketch_solver *solver, bool solved);

#endif
