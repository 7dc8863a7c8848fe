#include "harness/machine/programs.h"

#include "build_info.h"
#include "harness/util/files.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *harness_version(void)
{
    return BUILD_VERSION " (commit " BUILD_COMMIT ", build " BUILD_ID ")";
}

char *harness_path(void)
{
    char path[4096] = "";
    if (readlink("/proc/self/exe", path, sizeof path - 1) < 0)
        return path_absolute("schwarzbench");
    /* The kernel says so once make has replaced the file. */
    if (string_ends_with(path, " (deleted)"))
        *strrchr(path, ' ') = '\0';
    return string_copy(path);
}

char *program_path(enum kernel kernel)
{
    SCOPED(string_free) char *harness = harness_path();
    SCOPED(string_free) char *folder = path_parent(harness);
    return string_format("%s/schwarzbench-%s", folder, kernel_row(kernel)->program);
}

static bool holds(const struct text *bytes, const char *string)
{
    return memmem(text_string(bytes), bytes->length, string, strlen(string)) != NULL;
}

bool program_inspect(enum kernel kernel, struct program *program, struct failure *why)
{
    SCOPED(string_free) char *path = program_path(kernel);
    SCOPED(text_free) struct text bytes = {0};
    if (!file_read(path, &bytes, why))
        return fail(why, STATUS_USAGE, "%s; `make` builds it beside the harness", why->message);

    /* A program built with the harness keeps its identity across commits that leave its sources
     * alone. Any other is known by its bytes. */
    if (holds(&bytes, BUILD_ID))
        snprintf(program->build, sizeof program->build, "%.8s", BUILD_ID);
    else
        snprintf(program->build, sizeof program->build, "%08" PRIx32, text_hash(&bytes));

    program->library = MPI_LIBRARY_UNKNOWN;
    if (holds(&bytes, "ompi_mpi_comm_world"))
        program->library = MPI_LIBRARY_OPEN_MPI;
    else if (holds(&bytes, "libmpich.so") || holds(&bytes, "libmpi.so.12"))
        program->library = MPI_LIBRARY_MPICH;
    return true;
}

bool shell_run_all(const char *setup, char *const command[], struct process process[],
                   struct process_result result[], size_t count, struct failure *why)
{
    /* For templates and set-up lines that call Open MPI's mpirun. */
    if (geteuid() == 0) {
        setenv("OMPI_ALLOW_RUN_AS_ROOT", "1", 0);
        setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", 0);
    }
    SCOPED(strings_free) struct strings scripts = {0};
    const char *(*argv)[4] = allocate(count, sizeof *argv);
    for (size_t i = 0; i < count; i++) {
        strings_addf(&scripts, "%s%s", setup, command[i]);
        memcpy(argv[i], (const char *[]){"bash", "-c", scripts.item[i], NULL}, sizeof *argv);
        process[i].argv = argv[i];
    }
    const bool started = process_run_all(process, result, count, why);
    free(argv);
    return started;
}

bool shell_run(const char *setup, const char *command, struct process process,
               struct process_result *result, struct failure *why)
{
    SCOPED(string_free) char *copy = string_copy(command);
    return shell_run_all(setup, &copy, &process, result, 1, why);
}

json_t *first_record(const char *output)
{
    for (const char *line = output; *line; line += strspn(line, "\n")) {
        const size_t length = strcspn(line, "\n");
        json_t *record = line[0] == '{' ? json_loadb(line, length, 0, NULL) : NULL;
        if (record)
            return record;
        line += length;
    }
    return NULL;
}

void json_release(json_t **value)
{
    json_decref(*value);
    *value = NULL;
}
