/* What the reader must know before any figure: which machine ran, when, and with what handicap. */
#include "harness/report/sections/views.h"

#include <string.h>

enum { MAX_LINES = 8 };

/* "zen5: AMD EPYC 9655, 96 cores per node; measured on 2026-03-01." */
static const char *machine_in_words(struct pool *pool, struct points points, key_set names)
{
    const struct point *any = points.item[0];
    const enum mode nature = (enum mode)point_number(any, KEY_NATURE);
    const double cores = point_cores_per_node(any);
    const char *name = point_describe(pool, any, names), *dates = points_dates(pool, points, 10);
    /* A simulation's records name the CPU that simulated. */
    const char *what = nature == MODE_SIMULATED
                           ? "a model"
                           : lines_join(pool, points_values(pool, points, "cpu", 2), " and ");
    if (cores > 0)
        what = pool_join(pool, what, ", ",
                         pool_format(pool, "%g core%s per node", cores, cores == 1 ? "" : "s"));
    if (nature == MODE_MEASURED && is_virtual(any))
        what = pool_join(pool, what, ", ", "virtual machine");
    const char *when =
        pool_join(pool, schema_mode_name(nature), strstr(dates, " to ") ? " from " : " on ", dates);
    if (nature == MODE_PUBLISHED)
        when = pool_join(pool, when, " in ", record_text(any->first, "citation"));
    return pool_format(pool, "%s: %s.", *name ? name : "An unnamed machine",
                       pool_join(pool, what, "; ", when));
}

static key_set name_key(const struct point *point)
{
    return point_text(point, KEY_SIDE) ? KEY(SIDE) : KEY(MACHINE);
}

/* Such a run does not show what the machine can do. */
static const char *wider_path(struct pool *pool, struct points points)
{
    const struct lines offered = points_values(pool, points, "isa_offered", 1);
    return offered.count && points.item[0]->mode != MODE_SIMULATED ? offered.item[0] : NULL;
}

static void warn_of_vector_paths(const struct survey *survey, struct points timings)
{
    struct pool *pool = survey->pool;
    const struct groups builds = points_group(pool, timings, KEYS_ORIGIN | KEY(ISA));
    size_t narrow = 0;
    for (size_t i = 0; i < builds.count; i++) {
        const struct point *point = builds.item[i].item[0];
        const char *name = point_describe(pool, point, name_key(point));
        const char *offered = wider_path(pool, builds.item[i]);
        if (offered && point_text(point, KEY_ISA) && narrow++ < MAX_LINES)
            document_warning(survey->document,
                             "Warning: %s ran the %s vector path, which is narrower than the %s "
                             "that its CPU offers. For its full speed, build again on or for that "
                             "CPU.",
                             *name ? name : "the machine", point_text(point, KEY_ISA), offered);
    }
    if (narrow > MAX_LINES)
        document_warning(survey->document, "The same holds for %zu more.", narrow - MAX_LINES);
}

static void warn_of_assumed_speeds(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct groups kernels = points_group(pool, survey->timings, KEY(MACHINE) | KEY(KERNEL));
    for (size_t i = 0; i < kernels.count; i++) {
        const struct lines assumed = points_values(pool, kernels.item[i], "assumed_speed", 1);
        if (assumed.count)
            document_warning(survey->document,
                             "Warning: the simulated machine states no speed for %s, so its times "
                             "assume that of %s.",
                             kernel_title(kernels.item[i].item[0]->kernel), assumed.item[0]);
    }
}

void section_opening(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    const struct points all = survey_everything(survey);
    const struct points timings = points_where(pool, all, point_is_timed);
    /* An ensemble may be much older than the runs on it, and from another machine. */
    const struct groups machines =
        points_group(pool, timings.count ? timings : all, KEY(SIDE) | KEY(NATURE) | KEY(MACHINE));
    for (size_t i = 0; i < machines.count && i < MAX_LINES; i++)
        lines_add(pool, &document->facts, "%s",
                  machine_in_words(pool, machines.item[i], name_key(machines.item[i].item[0])));
    if (machines.count > MAX_LINES)
        lines_add(pool, &document->facts, "And %zu more.", machines.count - MAX_LINES);

    warn_of_vector_paths(survey, timings);
    warn_of_assumed_speeds(survey);
    const size_t shared = timings.count - points_where(pool, timings, has_own_cores).count;
    if (shared)
        document_warning(document,
                         "Oversubscribed: in %zu of %s, processes shared a core. Those times are "
                         "not the machine's, and no finding rests on them.",
                         shared, format_count(pool, timings.count, "setting"));
}
