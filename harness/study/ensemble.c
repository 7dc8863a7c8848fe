#include "harness/study/ensemble.h"

#include "common/number.h"
#include "harness/study/curve.h"
#include "harness/util/files.h"

#include <math.h>

enum { FILE_BYTES_PER_SITE = 4 * 18 * 8 };

static const double update_seconds_per_site = 0.75e-6;

/* With fewer sites than this on each, more ranks are no faster. */
static const double least_local_volume = 256;

static const struct {
    enum study_key key;
    const char *option, *in_name;
} recipe[] = {
    {STUDY_BETA, "--beta", "beta"},
    {STUDY_SEED, "--seed", "seed"},
    {STUDY_THERMALISE, "--thermalise", "therm"},
    {STUDY_SPACING, "--spacing", "spacing"},
    {STUDY_OVERRELAX, "--overrelax", "or"},
};

char *ensemble_name(const struct series *series, shape lattice)
{
    struct text name = {0};
    text_add(&name, shape_format_long(lattice).text);
    for (size_t i = 0; i < COUNT_OF(recipe); i++)
        text_addf(&name, "-%s%s", recipe[i].in_name, setting_text(series->setting[recipe[i].key]));
    return text_take(&name);
}

char *ensemble_file(const struct ensemble *ensemble, int index)
{
    return string_format("%s/config-%05d.ildg", ensemble->folder, index);
}

/* A node, or as many ranks as read it, but never more than there are cores. */
int ensemble_ranks(const struct ensemble *ensemble, const struct machine *machine)
{
    const double cores = fmin(machine->ranks_per_node, machine->cores_per_node);
    const double at_hand = fmin(fmax(cores, ensemble->most_ranks), machine->nodes * cores);
    const double useful = (double)shape_volume(ensemble->lattice) / least_local_volume;
    return most_ranks_that_fit((struct layout){.lattice = ensemble->lattice},
                               (int)fmin(at_hand, useful), false);
}

char *ensemble_options(const struct ensemble *ensemble, const struct machine *machine)
{
    struct text options = {0};
    text_addf(&options, "generate --lattice %s", shape_format(ensemble->lattice).text);
    for (size_t i = 0; i < COUNT_OF(recipe); i++)
        text_addf(&options, " %s %s", recipe[i].option,
                  setting_text(ensemble->series->setting[recipe[i].key]));
    text_addf(&options, " --count %d --bind %s --json --out", ensemble->configurations,
              setting_text(&machine->setting[MACHINE_BINDING]));
    text_add_shell_word(&options, ensemble->folder);
    return text_take(&options);
}

char *ensemble_title(const struct ensemble *ensemble)
{
    const int count = ensemble->configurations;
    const double bytes = (double)shape_volume(ensemble->lattice) * FILE_BYTES_PER_SITE * count;
    return string_format("ensemble: %s at beta %s, %d configuration%s (%s on disk)",
                         shape_format(ensemble->lattice).text,
                         setting_text(ensemble->series->setting[STUDY_BETA]), count, plural(count),
                         number_format_bytes(bytes).text);
}

double ensemble_missing_bytes(const struct ensemble *ensemble)
{
    double bytes = 0;
    for (int index = 1; index <= ensemble->configurations; index++) {
        SCOPED(string_free) char *path = ensemble_file(ensemble, index);
        if (!is_file(path))
            bytes += (double)shape_volume(ensemble->lattice) * FILE_BYTES_PER_SITE;
    }
    return bytes;
}

double ensemble_cost(const struct ensemble *ensemble)
{
    double updates = 0;
    for (int index = 1; index <= ensemble->configurations; index++) {
        SCOPED(string_free) char *path = ensemble_file(ensemble, index);
        const enum study_key distance = index == 1 ? STUDY_THERMALISE : STUDY_SPACING;
        if (!is_file(path))
            updates += setting_number(ensemble->series->setting[distance]);
    }
    return updates * update_seconds_per_site * (double)shape_volume(ensemble->lattice);
}
