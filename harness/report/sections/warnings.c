/* What the reader must know before any figure. */
#include "harness/report/sections/views.h"

/* Such a run does not show what the machine can do. */
static const struct record *narrow_run(const struct point *point)
{
    for (size_t i = 0; point->mode != MODE_SIMULATED && i < point->run_count; i++)
        if (record_text(point->run[i].record, "isa_offered"))
            return point->run[i].record;
    return NULL;
}

static bool is_narrow(const struct point *point)
{
    return point_text(point, KEY_ISA) && narrow_run(point);
}

void section_vector_paths(const struct survey *survey)
{
    enum { MAX_WARNINGS = 8 };
    struct pool *pool = survey->pool;
    struct points narrow = points_where(pool, survey->timings, is_narrow);
    points_add_all(pool, &narrow, points_where(pool, survey->screened, is_narrow));
    const struct groups builds = points_group(pool, narrow, KEYS_ORIGIN | KEY(ISA));
    for (size_t i = 0; i < builds.count && i < MAX_WARNINGS; i++) {
        const struct point *point = builds.item[i].item[0];
        const char *name =
            point_describe(pool, point, point_text(point, KEY_SIDE) ? KEY(SIDE) : KEY(MACHINE));
        document_finding(
            survey->document,
            "Warning: %s ran the %s vector path, which is narrower than the %s that its "
            "CPU offers. For its full speed, build again on or for that CPU.",
            *name ? name : "the machine", point_text(point, KEY_ISA),
            record_text(narrow_run(point), "isa_offered"));
    }
    if (builds.count > MAX_WARNINGS)
        document_finding(survey->document, "The same holds for %zu more.",
                         builds.count - MAX_WARNINGS);
}

static bool has_assumed_speed(const struct point *point)
{
    return record_text(point->first, "assumed_speed");
}

void section_assumed_speeds(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct groups kernels = points_group(
        pool, points_where(pool, survey->timings, has_assumed_speed), KEY(MACHINE) | KEY(KERNEL));
    for (size_t i = 0; i < kernels.count; i++) {
        const struct point *point = kernels.item[i].item[0];
        document_finding(survey->document,
                         "Warning: the simulated machine states no speed for %s, so its times "
                         "assume that of %s.",
                         point_describe(pool, point, KEY(KERNEL)),
                         record_text(point->first, "assumed_speed"));
    }
}
