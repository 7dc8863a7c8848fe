#include "harness/report/rating/screening.h"

#include "harness/report/rating/roster.h"
#include "harness/report/sections/views.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What may differ between the nodes in one test. Another CPU or vector path is a finding. */
#define KEYS_NODE (KEY(SCREENED) | KEY(CPU) | KEY(BUILD) | KEY(ISA) | KEY(MODE) | KEY(HALO))

struct tally {
    struct lines of[NODE_STANDINGS];
    double log_rating;
    size_t lattices, tests;
};

static int by_host(const void *host, const void *node)
{
    return strcmp(host, ((const struct node *)node)->host);
}

static int by_name(const void *node, const void *other)
{
    return by_host(((const struct node *)node)->host, other);
}

static struct node *find_node(struct screening screening, const char *host)
{
    return bsearch(host, screening.item, screening.count, sizeof *screening.item, by_host);
}

/* Of the nodes that can be judged in one test: the typical speed and scatter, as logarithms. Of two
 * nodes, the faster and the steadier one is taken for the typical. */
struct norm {
    double speed, scatter;
    size_t nodes, runs;
};

static bool is_fair(const struct point *point)
{
    return has_own_cores(point) && point->seconds.value > 0;
}

static struct norm norm_of(struct pool *pool, struct points test)
{
    struct numbers speeds = {0}, scatters = {0};
    struct norm norm = {NAN, 0};
    for (size_t i = 0; i < test.count; i++) {
        const struct point *point = test.item[i];
        norm.runs = point->run_count > norm.runs ? point->run_count : norm.runs;
        if (!is_fair(point))
            continue;
        const struct speed speed = point_speed(pool, point);
        *POOL_APPEND(pool, &speeds) = log(speed.median);
        if (!isnan(speed.scatter))
            *POOL_APPEND(pool, &scatters) = speed.scatter;
    }
    norm.nodes = speeds.count;
    if (speeds.count && !isnan(median_of(speeds.item, speeds.count)))
        norm.speed = speeds.item[speeds.count / 2];
    if (scatters.count && !isnan(median_of(scatters.item, scatters.count)))
        norm.scatter = scatters.item[(scatters.count - 1) / 2];
    return norm;
}

static double limit_of(struct norm norm)
{
    return fmax(-log(1 - SCREEN_MARGIN), SCREEN_DEVIATIONS * norm.scatter);
}

static void note(struct pool *pool, struct tally *tally, enum standing standing, const char *text)
{
    *POOL_APPEND(pool, &tally->of[standing]) = text;
}

static void judge_speed(struct pool *pool, struct node *node, struct tally *tally, double speed,
                        struct norm norm, const char *test)
{
    const double gap = log(speed) - norm.speed;
    const bool is_worst = !(exp(gap) >= node->lowest);
    if (is_worst) {
        node->lowest = exp(gap);
        node->worst = test;
    }
    if (fabs(gap) <= limit_of(norm))
        return;
    const enum standing standing = gap < 0 ? NODE_SLOW : NODE_FAST;
    note(pool, tally, standing,
         pool_format(pool, "%s at %s", test, format_percent(pool, exp(gap))));
    struct lines *lines = &tally->of[standing];
    if (is_worst && gap < 0) {
        const char *newest = lines->item[lines->count - 1];
        lines->item[lines->count - 1] = lines->item[0];
        lines->item[0] = newest;
    }
}

static void judge_point(struct pool *pool, struct node *node, struct tally *tally,
                        const struct point *point, struct norm norm, const char *test)
{
    tally->tests++;
    node->mode = point->mode == MODE_MEASURED ? node->mode : point->mode;
    if (point->failed_count)
        note(pool, tally, NODE_FAILED, pool_format(pool, "%s failed its check", test));
    else if (point->run_count < norm.runs)
        note(pool, tally, NODE_FAILED,
             pool_format(pool, "%s gave %zu of %zu runs", test, point->run_count, norm.runs));
    if (!is_fair(point))
        return;
    const double speed = point_speed(pool, point).median;
    if (point->kernel == KERNEL_GCR) {
        tally->log_rating += log(speed);
        tally->lattices++;
    }
    if (norm.nodes > 1)
        judge_speed(pool, node, tally, speed, norm, test);
}

static void run_test(struct pool *pool, struct screening *screening, struct tally *tallies,
                     struct points test, key_set keys)
{
    const struct norm norm = norm_of(pool, test);
    const char *name = pool_format(
        pool, "%s on %s", point_describe(pool, test.item[0], keys | KEY(KERNEL)),
        point_text(test.item[0], KEY_LOCAL) ? point_text(test.item[0], KEY_LOCAL) : "no lattice");
    bool *seen = pool_allocate(pool, screening->count, sizeof *seen);
    for (size_t i = 0; i < test.count; i++) {
        struct node *node = find_node(*screening, point_text(test.item[i], KEY_SCREENED));
        seen[node - screening->item] = true;
        judge_point(pool, node, &tallies[node - screening->item], test.item[i], norm, name);
    }
    /* A test that most nodes lack is that of the odd ones, who lack the usual ones in turn. */
    for (size_t i = 0; 2 * test.count >= screening->count && i < screening->count; i++)
        if (!seen[i])
            note(pool, &tallies[i], NODE_FAILED, pool_format(pool, "%s gave nothing", name));
    if (norm.nodes > 1)
        screening->widest_limit = fmax(screening->widest_limit, 1 - exp(-limit_of(norm)));
}

static void conclude(struct pool *pool, struct node *node, struct tally *tally)
{
    if (isnan(node->lowest))
        note(pool, tally, NODE_UNJUDGED,
             node->mode == MODE_OVERSUBSCRIBED ? "it was oversubscribed"
                                               : "no other node ran the same tests");
    node->rating = tally->lattices ? exp(tally->log_rating / (double)tally->lattices) : NAN;
    node->standing = NODE_FAILED;
    while (node->standing < NODE_IN_LINE && tally->of[node->standing].count == 0)
        node->standing++;
    node->evidence = tally->of[node->standing];
    for (size_t i = 0; node->standing == NODE_FAILED && i < tally->of[NODE_SLOW].count; i++)
        *POOL_APPEND(pool, &node->evidence) = tally->of[NODE_SLOW].item[i];
}

/* The hosts that left a record come first, sorted by name. */
static void add_silent_nodes(const struct survey *survey, struct screening *screening)
{
    SCOPED(strings_free) struct strings planned = {0};
    const size_t count = survey->folder ? roster_read(survey->folder, &planned) : 0;
    const size_t heard = screening->count;
    for (size_t i = 0; i < planned.count; i++)
        if (!find_node((struct screening){screening->item, heard}, planned.item[i]))
            *POOL_APPEND(survey->pool, screening) =
                (struct node){text_printable(pool_copy(survey->pool, planned.item[i])), NODE_SILENT,
                              .rating = NAN, .lowest = NAN};
    screening->nameless = count > screening->count ? count - screening->count : 0;
}

static int worst_first(const void *left, const void *right)
{
    const struct node *a = left, *b = right;
    if (a->standing != b->standing)
        return (int)a->standing - (int)b->standing;
    if (a->standing == NODE_SLOW && a->lowest != b->lowest)
        return a->lowest < b->lowest ? -1 : 1;
    return strverscmp(a->host, b->host);
}

struct screening screening_of(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points points = survey->screened;
    const struct groups hosts = points_group(pool, points, KEY(SCREENED));
    struct screening screening = {0};
    if (hosts.count == 0)
        return screening;
    for (size_t i = 0; i < hosts.count; i++)
        *POOL_APPEND(pool, &screening) =
            (struct node){point_text(hosts.item[i].item[0], KEY_SCREENED), .lowest = NAN};
    qsort(screening.item, screening.count, sizeof *screening.item, by_name);

    struct tally *tallies = pool_allocate(pool, screening.count, sizeof *tallies);
    const struct groups tests = points_group(pool, points, ~KEYS_NODE);
    const key_set keys = label_keys(pool, points, KEYS_NODE | KEY(LATTICE)) & ~KEY(LOCAL);
    for (size_t i = 0; i < tests.count; i++)
        run_test(pool, &screening, tallies, tests.item[i], keys);
    for (size_t i = 0; i < screening.count; i++)
        conclude(pool, &screening.item[i], &tallies[i]);
    add_silent_nodes(survey, &screening);
    qsort(screening.item, screening.count, sizeof *screening.item, worst_first);
    return screening;
}
