/* Which of a sheet's other figures are auxiliary views. */
#ifndef KIKU_VIEWS_AUXILIARY_H
#define KIKU_VIEWS_AUXILIARY_H

#include "stroke/views.h"
#include "views/survey.h"

/* For finished views. An auxiliary view lies in line with its parent, and may show only a part. */
void kk_views_find_auxiliaries(kk_pool *pool, kk_views *views, const kk_survey *survey);

#endif
