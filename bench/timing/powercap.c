#include "bench/timing/powercap.h"

#include "bench/program/system.h"
#include "common/number.h"

#include <dirent.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define FOLDER "/sys/class/powercap"

static system_text read_text(const struct powercap *p, const char *zone, const char *file)
{
    return system_read("%s" FOLDER "/%s/%s", p->root, zone, file);
}

/* NaN if the file cannot be read. */
static double read_joules(const struct powercap *p, const char *zone, const char *file)
{
    int64_t microjoules = 0;
    const bool ok = number_parse_integer(read_text(p, zone, file).text, 0, INT64_MAX, &microjoules,
                                         &(struct failure){STATUS_OK, ""});
    return ok ? 1e-6 * (double)microjoules : NAN;
}

/* "core" and "uncore" are parts of a package, "psys" contains it, and intel-rapl-mmio repeats it.
 */
static bool is_wanted(const struct powercap *p, const char *zone)
{
    if (strncmp(zone, "intel-rapl:", 11) != 0)
        return false;
    const system_text name = read_text(p, zone, "name");
    return strncmp(name.text, "package", 7) == 0 || strcmp(name.text, "dram") == 0;
}

static bool add_zone(struct powercap *p, const char *name, struct failure *why)
{
    struct zone zone = {.range = read_joules(p, name, "max_energy_range_uj")};
    if (p->count == MAX_ZONES || strlen(name) >= sizeof zone.name)
        return fail(why, STATUS_FAILED, FOLDER " has more than %d zones", MAX_ZONES);
    if (!(zone.range > 0) || isnan(read_joules(p, name, "energy_uj")))
        return fail(why, STATUS_FAILED,
                    FOLDER "/%s/energy_uj cannot be read, as is usual for all but root", name);
    memcpy(zone.name, name, strlen(name));
    p->zones[p->count++] = zone;
    return true;
}

bool powercap_open(struct powercap *p, const char *root, struct failure *why)
{
    *p = (struct powercap){.root = root};
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s" FOLDER, root);
    DIR *const folder = opendir(path);
    bool ok = true;
    for (const struct dirent *entry; ok && folder && (entry = readdir(folder));)
        ok = !is_wanted(p, entry->d_name) || add_zone(p, entry->d_name, why);
    if (folder)
        closedir(folder);
    return ok && (p->count > 0 || fail(why, STATUS_FAILED, FOLDER " has no energy counters"));
}

void powercap_start(struct powercap *p)
{
    for (struct zone *zone = p->zones; zone < p->zones + p->count; zone++)
        zone->start = read_joules(p, zone->name, "energy_uj");
}

bool powercap_stop(const struct powercap *p, double *joules, struct failure *why)
{
    for (const struct zone *zone = p->zones; zone < p->zones + p->count; zone++) {
        const double used = read_joules(p, zone->name, "energy_uj") - zone->start;
        if (isnan(used))
            return fail(why, STATUS_FAILED, FOLDER "/%s/energy_uj could not be read", zone->name);
        *joules += used < 0 ? used + zone->range : used;
    }
    return true;
}
