#include "harness/report/compare/side.h"

#include "harness/report/sections/problems.h"
#include "harness/util/files.h"

#include <math.h>
#include <string.h>

static bool names_the_paper(const char *folder)
{
    return !is_folder(folder) &&
           (!strcmp(folder, "bern-2003") || !strcmp(folder, "results/bern-2003/paper"));
}

/* The value of a field if all the records agree on it, and otherwise NULL. */
static const char *common_text(const struct records *records, const char *field)
{
    const char *first = record_text(&records->item[0], field);
    for (size_t i = 1; first && i < records->count; i++) {
        const char *text = record_text(&records->item[i], field);
        if (!text || strcmp(text, first) != 0)
            return NULL;
    }
    return first;
}

enum naming { BY_MACHINE, BY_MODE, BY_BUILD, BY_FOLDER_NAME, BY_PATH, BY_NUMBER };

static const char *side_name(struct pool *pool, const struct side *side, size_t number,
                             enum naming naming)
{
    const char *machine = common_text(&side->records, "machine");
    const char *detail = common_text(&side->records, naming == BY_MODE ? "mode" : "build_id");
    SCOPED(string_free) char *path = path_absolute(side->folder);
    for (size_t end = strlen(path); end > 1 && path[end - 1] == '/'; end--)
        path[end - 1] = '\0';
    switch (naming) {
    case BY_MACHINE:
        return machine ? machine : pool_copy(pool, path_name(path));
    case BY_MODE:
    case BY_BUILD:
        return machine && detail ? pool_format(pool, "%s (%s)", machine, detail) : NULL;
    case BY_FOLDER_NAME:
        return pool_join(pool, machine, " in ", pool_copy(pool, path_name(path)));
    case BY_PATH:
        return side->folder;
    default:
        return pool_format(pool, "%s (%zu)", side->folder, number + 1);
    }
}

/* The first way of naming that tells all sides apart. Where the records suffice, the names do not
 * depend on where the folders lie. */
static void name_sides(struct pool *pool, struct sides sides)
{
    for (int naming = BY_MACHINE; naming <= BY_NUMBER; naming++) {
        SCOPED(strings_free) struct strings names = {0};
        for (size_t i = 0; i < sides.count; i++) {
            const char *name = side_name(pool, &sides.item[i], i, naming);
            sides.item[i].label = name ? text_printable(pool_copy(pool, name)) : NULL;
            if (name && !strings_contain(&names, name))
                strings_add(&names, name);
        }
        if (names.count == sides.count)
            return;
    }
}

/* A study names a point LABEL.HASH.BUILD, and only the label is the same on every machine. */
static const char *point_label(struct pool *pool, const char *name)
{
    char *label = pool_copy(pool, name);
    for (int part = 0; part < 2 && strchr(label, '.'); part++)
        *strrchr(label, '.') = '\0';
    return label;
}

bool sides_read(struct document *document, struct word_list folders, struct sides *sides,
                struct failure *why)
{
    struct pool *pool = &document->pool;
    for (int i = 0; i < folders.count; i++) {
        struct side *side = POOL_APPEND(pool, sides);
        side->folder = folders.words[i];
        if (names_the_paper(side->folder))
            records_read_published(pool, &side->records);
        else if (!records_read(pool, side->folder, &side->records, why))
            return false;
        side->crashes = failed_points(pool, side->folder);
    }
    name_sides(pool, *sides);
    for (size_t i = 0; i < sides->count; i++) {
        struct side *side = &sides->item[i];
        points_add_records(pool, &side->all, &side->records,
                           (struct value){side->label, (double)i});
        side->points = points_where(pool, side->all, is_benchmark);
        const struct survey survey = survey_of(document, side->all);
        side->ratings = ratings_of(&survey);
    }
    return true;
}

const char *side_title(struct pool *pool, const struct side *side)
{
    bool has[MODES] = {false};
    for (size_t i = 0; i < side->points.count; i++)
        has[side->points.item[i]->mode] = true;
    const bool real = has[MODE_MEASURED] || has[MODE_OVERSUBSCRIBED];
    const char *title = side->label;
    for (int mode = MODE_SIMULATED; mode < MODES; mode++)
        if (has[mode])
            title = real ? pool_format(pool, "%s (partly %s)", title, schema_mode_name(mode))
                         : with_mode(pool, title, mode);
    return title;
}

double side_cores_per_node(const struct side *side)
{
    double cores = NAN;
    for (size_t i = 0; i < side->points.count; i++)
        cores = fmax(cores, point_cores_per_node(side->points.item[i]));
    return cores;
}

bool side_crashed_at(struct pool *pool, const struct side *side, const struct point *point)
{
    const char *name = record_text(point->first, "point");
    const char *label = name && side->crashes.count ? point_label(pool, name) : NULL;
    for (size_t i = 0; label && i < side->crashes.count; i++)
        if (!strcmp(point_label(pool, side->crashes.item[i]), label))
            return true;
    return false;
}
