#include "bench/ensemble/folder.h"

#include "bench/gaugefile/gaugefile.h"
#include "common/draft.h"
#include "common/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define FILE_NAME "config-%05d.ildg"
#define RECORD_NAME ".generate/config-%05d.json"

enum { LONGEST_NAME = 64, LOCK_POLL_MICROSECONDS = 200000 };

static path_name inside(const struct folder *f, const char *name)
{
    path_name path;
    const bool has_slash = f->path[strlen(f->path) - 1] == '/';
    snprintf(path.text, sizeof path.text, "%s%s%s", f->path, has_slash ? "" : "/", name);
    return path;
}

path_name folder_file(const struct folder *f, int index)
{
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, FILE_NAME, index);
    return inside(f, name);
}

static path_name record_file(const struct folder *f, int index)
{
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, RECORD_NAME, index);
    return inside(f, name);
}

static bool make_folder(const struct folder *f, struct failure *why)
{
    return folder_make(f->path, why) ||
           fail(why, why->status, "%s; choose another --out", why->message);
}

/* 0 if the name is not that of a configuration. */
static int index_of(const char *name)
{
    int index = 0;
    char expected[LONGEST_NAME];
    if (sscanf(name, "config-%5d", &index) != 1 || index < 1)
        return 0;
    snprintf(expected, sizeof expected, FILE_NAME, index);
    return strcmp(name, expected) == 0 ? index : 0;
}

static bool list_files(const struct folder *f, struct failure *why)
{
    DIR *listing = opendir(f->path);
    if (!listing)
        return fail(why, STATUS_USAGE, "cannot read the folder %s: %s; choose another --out",
                    f->path, strerror(errno));
    memset(f->present, 0, (MAX_CONFIGURATIONS + 1) * sizeof *f->present);
    for (const struct dirent *entry; (entry = readdir(listing));)
        f->present[index_of(entry->d_name)] = true;
    f->present[0] = false;
    closedir(listing);
    return true;
}

/* Adds the mend to the reader's account of a bad file. */
static bool refuse_damaged(int index, struct failure *why)
{
    if (why->status != STATUS_USAGE)
        return false;
    return fail(why, STATUS_USAGE,
                "%s\nThe ensemble is left as it is. Move the damaged " FILE_NAME
                " away and repeat this command to make it again",
                why->message, index);
}

static bool inspect(const struct folder *f, int index, struct gauge_header *header,
                    struct failure *why)
{
    const path_name path = folder_file(f, index);
    if (!gaugefile_inspect(f->session->comm, path.text, (shape){{0}}, header, why))
        return refuse_damaged(index, why);

    struct recipe found;
    int found_index;
    if (!recipe_read(header->notes, &found, &found_index) ||
        !shape_equal(found.lattice, header->lattice))
        return fail(why, STATUS_USAGE,
                    "%s is damaged or belongs to another ensemble: it does not say how it was "
                    "made; move it away, or choose another --out",
                    path.text);
    if (!recipe_equal(&found, f->recipe))
        return fail(why, STATUS_USAGE,
                    "%s belongs to another ensemble:\n  it has     %s\n  you asked  %s\n"
                    "Give its options to continue it, or choose another --out",
                    path.text, recipe_format(&found).text, recipe_format(f->recipe).text);
    if (found_index != index)
        return fail(why, STATUS_USAGE,
                    "%s is configuration %d of the ensemble; name it " FILE_NAME " or move it away",
                    path.text, found_index, found_index);
    return true;
}

static bool take_stock(const struct folder *f, struct failure *why)
{
    const struct session *s = f->session;
    if (!ranks_agree(s->comm, s->rank != 0 || list_files(f, why), why))
        return false;
    MPI_Bcast(f->present, (MAX_CONFIGURATIONS + 1) * sizeof *f->present, MPI_BYTE, 0, s->comm);
    struct gauge_header header;
    for (int index = 1; index <= MAX_CONFIGURATIONS; index++)
        if (f->present[index] && !inspect(f, index, &header, why))
            return false;
    return true;
}

/* The system releases the lock when its holder ends, however that happens. Where there can be none
 * (a read-only folder, some cluster file systems), it remains true that no file is replaced. */
static bool someone_holds_lock(struct folder *f)
{
    int held = 0;
    if (f->session->rank == 0) {
        if (f->lock < 0) {
            mkdir(inside(f, ".generate").text, 0777);
            f->lock = open(inside(f, ".generate/lock").text, O_CREAT | O_RDWR | O_CLOEXEC, 0666);
        }
        held = f->lock >= 0 && flock(f->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    }
    MPI_Bcast(&held, 1, MPI_INT, 0, f->session->comm);
    return held;
}

static void take_lock(struct folder *f)
{
    if (!someone_holds_lock(f))
        return;
    session_warn(f->session, "another generator is at work in %s; waiting for it to end", f->path);
    do
        usleep(LOCK_POLL_MICROSECONDS);
    while (someone_holds_lock(f));
}

bool folder_open(struct folder *f, const struct session *session, const struct recipe *recipe,
                 const char *path, struct failure *why)
{
    *f = (struct folder){.session = session, .recipe = recipe, .path = path, .lock = -1};
    if (strlen(path) + LONGEST_NAME >= PATH_MAX)
        return fail(why, STATUS_USAGE, "--out is too long; keep it below %d bytes",
                    PATH_MAX - LONGEST_NAME);
    f->present = calloc(MAX_CONFIGURATIONS + 1, sizeof *f->present);
    if (!ranks_allocated(session->comm, f->present, "the list of files", why) || !f->present)
        return false;

    /* The first look refuses a wrong folder without a wait; the second is the one that holds. */
    if (!ranks_agree(session->comm, session->rank != 0 || make_folder(f, why), why) ||
        !take_stock(f, why))
        return false;
    take_lock(f);
    return take_stock(f, why);
}

void folder_close(struct folder *f)
{
    if (f->lock >= 0)
        close(f->lock);
    free(f->present);
}

bool folder_read(const struct folder *f, int index, su3 *u, double *plaquette, struct failure *why)
{
    struct gauge_header header;
    struct gauge_findings findings;
    if (!inspect(f, index, &header, why))
        return false;
    if (!gaugefile_read(&f->session->geometry, folder_file(f, index).text, &header, u, &findings,
                        why))
        return refuse_damaged(index, why);
    if (findings.warning[0] != '\0')
        session_warn(f->session, "%s", findings.warning);
    *plaquette = findings.plaquette;
    return true;
}

bool folder_can_write(const struct folder *f, int index, struct failure *why)
{
    return gaugefile_can_write(f->session->comm, folder_file(f, index).text, f->recipe->lattice,
                               &(struct gauge_output){0}, why);
}

bool folder_write(const struct folder *f, int index, const su3 *u, struct failure *why)
{
    json_t *description = recipe_describe(f->recipe, index);
    char *notes = json_dumps(description, JSON_COMPACT | JSON_SORT_KEYS);
    const bool ok = ranks_allocated(f->session->comm, notes, "the notes of a file", why) &&
                    gaugefile_write(&f->session->geometry, folder_file(f, index).text,
                                    &(struct gauge_output){.notes = notes}, u, NULL, why);
    free(notes);
    json_decref(description);
    return ok;
}

void folder_keep_record(const struct folder *f, int index, const json_t *record)
{
    const path_name path = record_file(f, index);
    struct draft draft;
    struct failure why;
    bool ok = draft_open(path.text, true, &draft, &why);
    if (ok) {
        json_dumpf(record, draft.file, JSON_COMPACT);
        fputc('\n', draft.file);
        ok = draft_publish(&draft, &why);
    }
    draft_close(&draft);
    if (!ok)
        session_warn(f->session, "configuration %d is saved, but not its record: %s", index,
                     why.message);
}

json_t *folder_find_record(const struct folder *f, int index)
{
    json_t *record = json_load_file(record_file(f, index).text, 0, NULL);
    json_t *expected = recipe_describe(f->recipe, index);
    struct failure ignored;
    bool fits = record && schema_validate(record, &ignored);
    const char *field;
    const json_t *value;
    json_object_foreach(expected, field, value)
    {
        fits = fits && json_equal(value, json_object_get(record, field));
    }
    json_decref(expected);
    if (fits)
        return record;
    json_decref(record);
    return NULL;
}
