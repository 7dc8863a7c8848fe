#include "harness/report/sections/survey.h"

static bool is_screened(const struct point *point)
{
    return point_text(point, KEY_SCREENED) && kernel_is_timed(point->kernel);
}

struct survey survey_of(struct document *document, struct points all)
{
    struct pool *pool = &document->pool;
    struct survey survey = {.document = document, .pool = pool};
    static const enum key named[] = {KEY_SIDE, KEY_MACHINE, KEY_SCREENED, KEY_SERIES,
                                     KEY_CPU,  KEY_BUILD,   KEY_ENSEMBLE};
    for (size_t i = 0; i < all.count; i++) {
        points_add(pool, is_screened(all.item[i]) ? &survey.screened : &survey.all, all.item[i]);
        for (size_t k = 0; k < COUNT_OF(named); k++)
            typeset_protect(&document->names, point_text(all.item[i], named[k]));
    }
    survey.timings = points_where(pool, survey.all, point_is_timed);
    struct records published = {0};
    records_read_published(pool, &published);
    points_add_records(pool, &survey.paper, &published, (struct value){0});
    return survey;
}

struct points survey_everything(const struct survey *survey)
{
    struct points points = {0};
    points_add_all(survey->pool, &points, survey->all);
    points_add_all(survey->pool, &points, survey->screened);
    return points;
}
