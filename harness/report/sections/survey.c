#include "harness/report/sections/views.h"

static bool is_screened(const struct point *point)
{
    return point_text(point, KEY_SCREENED) && kernel_is_timed(point->kernel);
}

struct survey survey_of(struct document *document, struct points all)
{
    struct pool *pool = &document->pool;
    struct survey survey = {.document = document, .pool = pool};
    for (size_t i = 0; i < all.count; i++)
        points_add(pool, is_screened(all.item[i]) ? &survey.screened : &survey.all, all.item[i]);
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

void survey_find(const struct survey *survey, struct points points, enum topic topic,
                 const char *subject, finder *find, const void *context)
{
    enum { MAX_MACHINES = 8 };
    struct pool *pool = survey->pool;
    const struct groups machines =
        points_group(pool, points_where(pool, points, has_own_cores), KEYS_ORIGIN);
    const key_set names = machines.count ? label_keys(pool, survey->timings, ~KEYS_ORIGIN) : 0;
    for (size_t i = 0; i < machines.count && i < MAX_MACHINES; i++) {
        const struct point *any = machines.item[i].item[0];
        struct survey machine = *survey;
        machine.timings = machines.item[i];
        machine.all = points_like(pool, survey->all, any, KEYS_ORIGIN);
        const char *text = find(&machine, context);
        const char *named = pool_join(pool, subject, ", ", point_describe(pool, any, names));
        if (*text)
            document_finding(survey->document, topic, with_mode(pool, named, any->mode), text);
    }
}
