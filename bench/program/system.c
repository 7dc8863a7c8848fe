#include "bench/program/system.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

system_text system_read(const char *format, ...)
{
    char path[PATH_MAX] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);

    system_text line = {""};
    FILE *const in = fopen(path, "r");
    if (!in)
        return line;
    if (!fgets(line.text, sizeof line.text, in))
        line.text[0] = '\0';
    fclose(in);
    line.text[strcspn(line.text, "\n")] = '\0';
    return line;
}

/* Of "always [madvise] never". */
static system_text selected(system_text choices)
{
    system_text choice = {""};
    const char *const bracket = strchr(choices.text, '[');
    if (bracket)
        memcpy(choice.text, bracket + 1, strcspn(bracket + 1, "]"));
    return choice;
}

static system_text on_or_off(system_text digit)
{
    if (digit.text[0] == '\0')
        return digit;
    return digit.text[0] == '0' ? (system_text){"off"} : (system_text){"on"};
}

static bool is_virtual(const char *root)
{
    char path[PATH_MAX], *line = NULL;
    snprintf(path, sizeof path, "%s/proc/cpuinfo", root);
    FILE *const in = fopen(path, "r");
    bool at_flags = false;
    for (size_t size = 0; in && !at_flags && getline(&line, &size, in) > 0;)
        at_flags = strncmp(line, "flags", 5) == 0;
    const bool flagged = at_flags && strstr(line, " hypervisor");
    free(line);
    if (in)
        fclose(in);
    return flagged || system_read("%s/sys/hypervisor/type", root).text[0] != '\0';
}

static const char *variable(const char *name)
{
    const char *const value = getenv(name);
    return value && value[0] != '\0' ? value : NULL;
}

/* Slurm, PBS, LSF, Fujitsu's scheduler, Flux and Grid Engine. */
static const char *job_id(void)
{
    static const char *const names[] = {"SLURM_JOB_ID", "PBS_JOBID",   "LSB_JOBID",
                                        "PJM_JOBID",    "FLUX_JOB_ID", "JOB_ID"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (variable(names[i]))
            return variable(names[i]);
    return NULL;
}

struct system system_describe(const char *root, int cpu)
{
    return (struct system){
        .kernel = system_read("%s/proc/sys/kernel/osrelease", root),
        .governor =
            system_read("%s/sys/devices/system/cpu/cpu%d/cpufreq/scaling_governor", root, cpu),
        .smt = on_or_off(system_read("%s/sys/devices/system/cpu/smt/active", root)),
        .huge_pages = selected(system_read("%s/sys/kernel/mm/transparent_hugepage/enabled", root)),
        .is_virtual = is_virtual(root),
        .job_id = job_id(),
        .modules = variable("LOADEDMODULES"),
    };
}
