/* Where the labels of a pure condition stand, and how near that is to a special position. */
#ifndef KIKU_BRACKET_FIGURE_H
#define KIKU_BRACKET_FIGURE_H

#include "bracket/expression.h"
#include "rigidity/graph.h"
#include "rigidity/points.h"

typedef struct {
    kk_points points; /* for the expression's labels, in order */
    bool bars;        /* each label is a bar, with two points */
} kk_bracket_figure;

static inline int kk_figure_rank(const kk_bracket_figure *figure) {
    return figure->bars ? kk_body_freedoms(figure->points.dim) : figure->points.dim + 1;
}

/* A point's vector is its coordinates and a 1. A bar's holds the 2 x 2 minors of its two points'
 * vectors, in the order 12, 13, ..., 23, ... */
mpq_ptr kk_figure_vectors(kk_pool *pool, const kk_bracket_figure *figure);

/* How far the points must move for a lazy factor f to vanish, to first order, as a fraction of the
 * figure's width: |f| / |grad f| / width. From 0 to 1, and the same for similar figures. */
typedef struct {
    double distance;
    double tolerance; /* up to which floats count as zero, as they do for a framework's rank */
} kk_nearness;
kk_nearness kk_factor_nearness(const kk_expression *factor, const kk_bracket_figure *figure);

#endif
