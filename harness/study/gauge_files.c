#include "harness/study/gauge_files.h"

#include "harness/machine/programs.h"
#include "harness/util/encoding.h"
#include "harness/util/files.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* `schwarzbench-gauge generate` keeps its notes in such files, beside the configurations. */
static bool is_note(const char *path)
{
    return string_ends_with(path, ".json") || string_ends_with(path, ".lock");
}

static bool is_dangling(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && stat(path, &status) != 0;
}

/* A link that leads nowhere is listed too, so that it is named. */
static bool is_candidate(const char *path)
{
    return (is_file(path) || is_dangling(path)) && !is_note(path);
}

static bool list_paths(const char *name, struct strings *paths, struct failure *why)
{
    SCOPED(strings_free) struct strings names = {0};
    glob_t matches = {0};
    if (is_file(name) || is_dangling(name)) {
        strings_add(paths, name);
    } else if (is_folder(name)) {
        if (!folder_list(name, &names, why))
            return false;
        for (size_t i = 0; i < names.count; i++) {
            SCOPED(string_free) char *path = path_join(name, names.item[i]);
            if (is_candidate(path))
                strings_add(paths, path);
        }
    } else if (glob(name, GLOB_BRACE | GLOB_NOSORT, NULL, &matches) == 0) {
        for (size_t i = 0; i < matches.gl_pathc; i++)
            if (is_candidate(matches.gl_pathv[i]))
                strings_add(paths, matches.gl_pathv[i]);
        globfree(&matches);
    }
    strings_sort(paths);
    return true;
}

/* The first line of what `info` said, without the path, and in the words of a study. */
static char *problem_from(const char *message, const char *path)
{
    const char *named = strstr(message, path);
    if (named && string_starts_with(named + strlen(path), ": "))
        message = named + strlen(path) + 2;
    const int length = (int)strcspn(message, "\n");
    const char *option = strstr(message, "--lattice T");
    if (!option || option > message + length)
        return string_format("%.*s", length, message);
    const char *rest = option + strlen("--lattice ");
    return string_format("%.*s--set lattice=%.*s", (int)(option - message), message,
                         (int)(message + length - rest), rest);
}

/* `lattice` is for files that state no size, and may be NULL. */
static void ask_for_lattice(struct gauge_file *file, const struct machine *machine,
                            const char *lattice)
{
    SCOPED(text_free) struct text command = {0}, output = {0}, errors = {0};
    SCOPED(string_free) char *program = program_path(KERNEL_GAUGE);
    SCOPED(string_free) char *setup = machine_setup(machine);
    text_add_shell_word(&command, program);
    text_add(&command, " info");
    text_add_shell_word(&command, file->path);
    text_addf(&command, " --json%s%s", lattice ? " --lattice " : "", lattice ? lattice : "");

    struct process_result result;
    struct failure why = {.message = "schwarzbench-gauge info gave no lattice"};
    const struct process process = {.output = &output, .errors = &errors, .time_limit = 3600};
    const bool ran = shell_run(setup, text_string(&command), process, &result, &why);
    SCOPED(json_release) json_t *record = first_record(text_string(&output));
    if (ran && process_succeeded(&result) &&
        schema_shape_from_json(json_object_get(record, "lattice"), &file->lattice)) {
        string_free(&file->problem);
    } else if (!file->problem) {
        SCOPED(string_free) char *message = encoding_decode(text_string(&errors), errors.length);
        const char *line = message && *message ? string_trim(message) : why.message;
        file->problem = problem_from(line, file->path);
    }
}

/* `info` reads a whole file. The files of one ensemble are large and differ in size by a few bytes
 * of their headers at most, so one of them speaks for the rest; each run checks its own again. */
static const struct gauge_file *find_twin(const struct gauge_files *files,
                                          const struct gauge_file *file)
{
    const int64_t large = 8 << 20, header = 4096;
    for (const struct gauge_file *other = files->file; other < file && file->bytes > large; other++)
        if (!other->problem && llabs(other->bytes - file->bytes) < header)
            return other;
    return NULL;
}

/* A link is not followed: the folder that holds it tells which ensemble the file belongs to. */
static char *path_in_its_folder(const char *path)
{
    SCOPED(string_free) char *parent = path_parent(path);
    SCOPED(string_free) char *folder = path_absolute(parent);
    return path_join(folder, path_name(path));
}

static char *dangling_problem(const char *path)
{
    char target[1024] = "";
    if (readlink(path, target, sizeof target - 1) < 0 || !encoding_is_utf8(target))
        return string_copy("this link leads nowhere");
    return string_format("this link leads nowhere: it points to %s", target);
}

static const struct gauge_file *add_file(struct gauge_files *files, const char *path,
                                         const struct series *series, const struct machine *machine)
{
    files->file = array_grow(files->file, files->count, sizeof *files->file);
    struct gauge_file *file = &files->file[files->count++];
    struct stat status = {0};
    file->path = path_in_its_folder(path);
    if (stat(path, &status) != 0) {
        file->problem = dangling_problem(path);
        return file;
    }
    SCOPED(string_free) char *target = path_absolute(path);
    file->bytes = status.st_size;
    file->identity = string_format("%s %lld %lld.%ld", target, (long long)status.st_size,
                                   (long long)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    if (strcmp(target, file->path) != 0) {
        SCOPED(string_free) char *of_target = file->identity;
        file->identity = string_format("%s as %s", of_target, file->path);
    }

    const struct gauge_file *twin = find_twin(files, file);
    const struct setting *lattices = series->setting[STUDY_LATTICE];
    if (twin)
        file->lattice = twin->lattice;
    else
        ask_for_lattice(file, machine, NULL);
    for (size_t i = 0; file->problem && lattices->origin && i < lattices->count; i++)
        ask_for_lattice(file, machine, lattices->value[i].text);

    file->is_first = true;
    for (const struct gauge_file *other = files->file; other < file; other++)
        if (shape_equal(other->lattice, file->lattice))
            file->is_first = false;
    return file;
}

bool gauge_files_find(const struct study *study, const struct series *series,
                      const struct machine *machine, struct gauge_files *files, struct failure *why)
{
    const struct setting *gauge = series->setting[STUDY_GAUGE];
    SCOPED(string_free) char *name = study_resolve_path(study, gauge);
    SCOPED(strings_free) struct strings paths = {0};
    if (!list_paths(name, &paths, why))
        return false;
    if (paths.count == 0)
        return fail(why, STATUS_USAGE,
                    "%s: no file matches '%s'; give a file, a folder, a pattern, or one of "
                    "generate, thermalised, unit, random",
                    gauge->origin, name);

    const size_t wanted = (size_t)setting_number(series->setting[STUDY_CONFIGURATIONS]);
    size_t usable = 0;
    for (size_t i = 0; i < paths.count && (!wanted || usable < wanted); i++)
        usable += add_file(files, paths.item[i], series, machine)->problem == NULL;
    return true;
}

void gauge_files_free(struct gauge_files *files)
{
    for (size_t i = 0; i < files->count; i++) {
        free(files->file[i].path);
        free(files->file[i].identity);
        free(files->file[i].problem);
    }
    free(files->file);
    *files = (struct gauge_files){0};
}
