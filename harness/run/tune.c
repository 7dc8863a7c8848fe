#include "harness/run/tune.h"

#include "common/number.h"
#include "harness/machine/programs.h"
#include "harness/run/store.h"
#include "harness/util/files.h"

#include <stdio.h>
#include <stdlib.h>

enum { SHOWN = 5 };

static const char paper_options[] = "--block 8x4^3 --nmr 4 --ncy 5 --nkv 16";

struct candidate {
    char *problem; /* series, solver, lattice, ranks: only candidates for one problem compete */
    char *options;
    double seconds; /* summed over its valid solves */
    double set_up;  /* of the subspace, likewise */
    int solves;
};

struct candidates {
    struct candidate *item;
    size_t count;
};

static shape_name shape_field(const json_t *record, const char *field)
{
    shape s = {{0}};
    schema_shape_from_json(json_object_get(record, field), &s);
    return shape_format(s);
}

static int integer_field(const json_t *record, const char *field)
{
    return (int)json_integer_value(json_object_get(record, field));
}

static double real_field(const json_t *record, const char *field)
{
    return json_number_value(json_object_get(record, field));
}

static char *problem_of(const json_t *record, enum kernel kernel)
{
    const int ranks = integer_field(record, "ranks");
    const char *series = json_string_value(json_object_get(record, "series"));
    struct text problem = {0};
    text_addf(&problem, "%s: %s, %s on %d rank%s", series ? series : "", kernel_row(kernel)->label,
              shape_field(record, "lattice").text, ranks, plural(ranks));
    if (real_field(record, "csw") != 0)
        text_addf(&problem, ", csw %s", number_format(real_field(record, "csw")).text);
    text_addf(&problem, ", %s", json_string_value(json_object_get(record, "mode")));
    return text_take(&problem);
}

static char *options_of(const json_t *record, enum kernel kernel)
{
    struct text options = {0};
    text_addf(&options, "--block %s --nmr %d --ncy %d --nkv %d", shape_field(record, "block").text,
              integer_field(record, "nmr"), integer_field(record, "ncy"),
              integer_field(record, "nkv"));
    if (kernel_takes(kernel, TAKES_SUBSPACE))
        text_addf(&options, " --vectors %d --aggregate %s --setup-iterations %d --coarse-tol %s",
                  integer_field(record, "vectors"), shape_field(record, "aggregate").text,
                  integer_field(record, "setup_iterations"),
                  number_format(real_field(record, "coarse_tol")).text);
    return text_take(&options);
}

static void add_solve(struct candidates *list, const json_t *record, enum kernel kernel)
{
    SCOPED(string_free) char *problem = problem_of(record, kernel);
    SCOPED(string_free) char *options = options_of(record, kernel);
    size_t i = 0;
    while (i < list->count && (strcmp(list->item[i].options, options) != 0 ||
                               strcmp(list->item[i].problem, problem) != 0))
        i++;
    if (i == list->count) {
        list->item = array_grow(list->item, list->count, sizeof *list->item);
        list->item[list->count++] =
            (struct candidate){.problem = string_copy(problem), .options = string_copy(options)};
    }
    list->item[i].seconds += real_field(record, "seconds");
    list->item[i].set_up += real_field(record, "subspace_seconds");
    list->item[i].solves++;
}

static void collect(const char *folder, const struct point *point, struct candidates *list)
{
    SCOPED(json_release) json_t *records = store_records(folder, point);
    struct failure ignored;
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *record = json_array_get(records, i);
        if (schema_validate(record, &ignored) && json_is_true(json_object_get(record, "valid")))
            add_solve(list, record, point->kernel);
    }
}

/* A setting that failed on the hardest solve must not win by leaving it out. */
static int by_merit(const void *first, const void *second)
{
    const struct candidate *a = first, *b = second;
    const int problem = strverscmp(a->problem, b->problem);
    if (problem != 0 || a->solves != b->solves)
        return problem ? problem : b->solves - a->solves;
    return (a->seconds > b->seconds) - (a->seconds < b->seconds);
}

/* Describes the candidates that share the problem of the first, and returns their number. */
static size_t describe_problem(const struct candidate *best, size_t count, struct text *text)
{
    text_addf(text, "\n%s: mean time to solution over %d solve%s\n", best->problem, best->solves,
              plural(best->solves));
    size_t i = 0, incomplete = 0;
    for (; i < count && strcmp(best[i].problem, best->problem) == 0; i++) {
        const bool is_paper = strcmp(best[i].options, paper_options) == 0;
        incomplete += best[i].solves < best->solves;
        if (best[i].solves < best->solves || (i >= SHOWN && !is_paper))
            continue;
        text_addf(text, "  %3zu. %9.4g s  %+5.0f%%  %s%s", i + 1, best[i].seconds / best->solves,
                  100 * (best[i].seconds / best->seconds - 1), best[i].options,
                  is_paper ? "  (the paper's)" : "");
        if (best[i].set_up > 0)
            text_addf(text, "  (and %.3g s once for the subspace)", best[i].set_up / best->solves);
        text_add(text, "\n");
    }
    if (incomplete)
        text_addf(text, "  Left out, with a failed or missing solve: %zu of %zu.\n", incomplete, i);
    text_addf(text, "Best settings: %s\n", best->options);
    return i;
}

bool tune_conclude(const char *folder, const struct plan *plan, struct failure *why)
{
    struct candidates list = {0};
    for (size_t i = 0; i < plan->count; i++)
        if (plan->point[i].is_tuning && kernel_takes(plan->point[i].kernel, TAKES_NKV))
            collect(folder, &plan->point[i], &list);
    if (list.count == 0)
        return true;

    qsort(list.item, list.count, sizeof *list.item, by_merit);
    SCOPED(text_free) struct text text = {0};
    for (size_t i = 0; i < list.count;)
        i += describe_problem(&list.item[i], list.count - i, &text);
    for (size_t i = 0; i < list.count; i++) {
        free(list.item[i].problem);
        free(list.item[i].options);
    }
    free(list.item);
    fputs(text_string(&text), stdout);
    SCOPED(string_free) char *path = path_join(folder, "tune.txt");
    return file_write_string(path, text_string(&text) + 1, why);
}
