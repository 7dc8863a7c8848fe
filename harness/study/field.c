#include "harness/study/field.h"

#include <string.h>

/* Of the thermalised field, and of an ensemble that is generated to be replicated. */
static const shape small_lattice = {{8, 8, 8, 8}};

static bool is_thermalised(const struct series *series)
{
    const struct setting *gauge = series->setting[STUDY_GAUGE];
    return setting_is(gauge, "thermalised") || setting_is(gauge, "thermalized") ||
           (!gauge->origin && series_says(series, STUDY_REPLICATE));
}

bool field_check(const struct series *series, struct failure *why)
{
    const struct setting *gauge = series->setting[STUDY_GAUGE];
    const bool replicates = series_says(series, STUDY_REPLICATE);
    if (replicates && (setting_is(gauge, "unit") || setting_is(gauge, "random")))
        return fail(why, STATUS_USAGE,
                    "%s: %s links fill any lattice, so there is nothing to replicate; remove the "
                    "key, or use gauge = thermalised",
                    series->setting[STUDY_REPLICATE]->origin, setting_text(gauge));
    if (!replicates && series_has_gauge_files(series) &&
        series->setting[STUDY_LOCAL_LATTICE]->count)
        return fail(why, STATUS_USAGE,
                    "%s: gauge files fix the global lattice, so they do not go with local_lattice; "
                    "add replicate = yes, or use gauge = thermalised, generate or random",
                    gauge->origin);
    return true;
}

static bool holds_copies(shape lattice, shape period)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (lattice.n[mu] % period.n[mu] != 0)
            return false;
    return true;
}

struct field field_of(const struct series *series, const struct gauge_file *file, shape lattice)
{
    const struct setting *const *setting = series->setting;
    struct field field = {0};
    if (is_thermalised(series))
        field.word = "thermalised";
    else if (series_generates_gauge(series))
        field.is_generated = true;
    else if (!file)
        field.word = setting_text(setting[STUDY_GAUGE]);

    if (setting[STUDY_REPLICATE]->origin ? series_says(series, STUDY_REPLICATE)
                                         : is_thermalised(series))
        field.period = file ? file->lattice : small_lattice;
    if (field_is_replicated(&field) && !file && setting[STUDY_FALLBACK_GAUGE]->count &&
        !holds_copies(lattice, field.period))
        return (struct field){setting_text(setting[STUDY_FALLBACK_GAUGE]), .is_fallback = true};
    return field;
}

bool field_fills(const struct field *field, shape lattice, struct failure *why)
{
    if (!field_is_replicated(field)) {
        const bool is_small = field->word && strcmp(field->word, "thermalised") == 0;
        return !is_small || shape_equal(lattice, small_lattice) ||
               fail(why, STATUS_USAGE,
                    "the thermalised field is %s; give that lattice, or replicate = yes",
                    shape_format(small_lattice).text);
    }
    if (holds_copies(lattice, field->period))
        return true;
    shape below, above;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const int period = field->period.n[mu];
        above.n[mu] = (lattice.n[mu] + period - 1) / period * period;
        below.n[mu] = lattice.n[mu] < period ? period : lattice.n[mu] / period * period;
    }
    const bool differ = !shape_equal(below, above);
    return fail(why, STATUS_USAGE,
                "copies of the %s field do not fill the lattice %s; lattices that fit: %s%s%s",
                shape_format(field->period).text, shape_format(lattice).text,
                shape_format(below).text, differ ? ", " : "",
                differ ? shape_format(above).text : "");
}
