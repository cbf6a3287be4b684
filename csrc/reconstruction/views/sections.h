/* Works out how each hatched view was cut. */
#ifndef KIKU_VIEWS_SECTIONS_H
#define KIKU_VIEWS_SECTIONS_H

#include "views/survey.h"

/* Gives each section its `choice`-th likeliest cut, or its last. Returns the most that any has. */
int kk_views_find_cuts(kk_pool *pool, kk_views *views, const kk_survey *survey, int choice);

/* A section's regions, and what each of them shows. */
typedef struct {
    kk_strokes lines; /* that part the regions: the visible ones, and then any that may be breaks */
    int first_break;
    kk_regions regions;
    kk_region_kind *shows;
    kk_rect hatched;
} kk_cut_faces;

kk_cut_faces kk_cut_faces_of(kk_pool *pool, const kk_view *view, double tolerance);
/* What the regions show if the break lines bound a local section; NULL if they cannot. */
kk_region_kind *kk_local_section(kk_pool *pool, const kk_cut_faces *faces);
/* Marks the regions that may be ribs, given the other views. */
void kk_find_ribs(const kk_views *views, const kk_view *view, const kk_cut_faces *faces,
                  kk_cut *cut);
/* True for a stroke with hatching on just one side. */
bool kk_bounds_hatching(const kk_cut_faces *faces, const kk_stroke *stroke);

#endif
