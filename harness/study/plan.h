/* A plan: every launch that a study needs on a machine, in order. It is stored in the study's
 * folder, so that batch jobs and `status` need neither the study nor the machine file. */
#ifndef HARNESS_STUDY_PLAN_H
#define HARNESS_STUDY_PLAN_H

#include "common/schema.h"
#include "harness/util/text.h"

#include <string.h>

#define PLAN_FILE "plan.json"
#define ENSEMBLE_JOB "ensemble"

/* One launch of one program. */
struct point {
    /* LABEL.PARAMETERS.BUILD names its files. The last two are hashes: a result is reused only by
     * a point that would measure the same thing with the same code. */
    char *name;
    char *title;    /* for people */
    char *job;      /* the batch job that it belongs to */
    char *command;  /* for the shell */
    char *gauge;    /* the file that it reads, or NULL */
    char *ensemble; /* the name of the point that generates that file, or NULL */
    enum kernel kernel;
    int ranks, ranks_per_node;
    int nodes;         /* that its job must hold */
    int host;          /* from 1: it runs on that host alone, while its neighbours run on theirs */
    int records;       /* how many it yields */
    double memory;     /* bytes per rank */
    double disk;       /* bytes that it has yet to write */
    double cost;       /* a rough guess, in seconds */
    double time_limit; /* seconds; 0: none */
    bool is_tuning;
    json_t *fields; /* added to each of its records */
};

/* Points that cannot run for one reason. */
struct skipped {
    char *reason;
    int points;
    double memory; /* bytes in all, of the largest; 0 if unknown */
};

struct plan {
    char *study, *machine;
    char *command; /* repeats the run */
    struct point *point;
    size_t count;
    struct skipped *skipped;
    size_t skipped_count;
    bool lacks_cores;     /* is among the reasons; not stored */
    struct strings notes; /* on what differs from the study as written; not stored */
};

/* A new, empty point at the end. It moves when the next is added. */
struct point *plan_add_point(struct plan *plan);
void plan_skip(struct plan *plan, const char *reason, int points, double memory);

/* A note that is there already is not added again. */
void plan_note(struct plan *plan, const char *note);

/* The number of points that cannot run, and a line on each group of them. */
int plan_list_skipped(const struct plan *plan, const char *indent, struct text *lines);

/* Sets nodes, ranks_per_node and idle_cores in fields that have cores_per_node. */
void plan_describe_nodes(json_t *fields, int ranks, int nodes);

struct point point_copy(const struct point *point);

/* The name of its host, if it has one and that was known when the plan was made; else NULL. */
static inline const char *point_planned_host(const struct point *point)
{
    return json_string_value(json_object_get(point->fields, "screened"));
}

/* The time that a point adds to its job: none if it runs beside the first host's. */
static inline double point_seconds(const struct point *point)
{
    return point->host > 1 ? 0 : point->cost;
}

static inline const char *point_build(const struct point *point)
{
    return strrchr(point->name, '.') + 1;
}

bool plan_write(const struct plan *plan, const char *folder, struct failure *why);

/* `plan` starts as {0}, and is to be freed even after a failure. */
bool plan_read(const char *folder, struct plan *plan, struct failure *why);
void plan_free(struct plan *plan);

#endif
