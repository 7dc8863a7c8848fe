#include "bench/timing/counters.h"

#include "bench/program/record.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* The default set, each with the best first. PAPI has no presets for a CPU newer than itself, but
 * Linux's generic events may still work. AMD's cores count no L3 misses, only the lines that came
 * from memory, under other names in Zen 4 and 5, in Zen 3 and in Zen 2. */
#define CYCLES "PAPI_TOT_CYC|perf::CYCLES"
#define INSTRUCTIONS "PAPI_TOT_INS|perf::INSTRUCTIONS"
#define L1_MISSES "PAPI_L1_DCM|PAPI_L1_TCM|perf::L1-DCACHE-LOAD-MISSES"
#define L2_MISSES "PAPI_L2_DCM|PAPI_L2_TCM"
#define L3_MISSES                                                                        \
    "PAPI_L3_TCM|PAPI_L3_DCM|ANY_DATA_CACHE_FILLS_FROM_SYSTEM:DRAM_IO_NEAR:DRAM_IO_FAR|" \
    "ANY_DATA_CACHE_FILLS_FROM_SYSTEM:MEM_IO_LCL:MEM_IO_RMT|"                            \
    "DATA_CACHE_REFILLS_FROM_SYSTEM:LS_MABRESP_LCL_DRAM:LS_MABRESP_RMT_DRAM|perf::LLC-LOAD-MISSES"
#define DEFAULT_EVENTS(flops)                                                               \
    CYCLES "," INSTRUCTIONS "," flops "|PAPI_FP_OPS," L1_MISSES "," L2_MISSES "," L3_MISSES \
           "," METER_EVENT "flops," METER_EVENT "bytes," METER_EVENT "messages"

static const struct event *find_event(const struct event_list *list, const char *name)
{
    for (int i = 0; i < list->count; i++)
        if (strcasecmp(list->events[i].name, name) == 0)
            return &list->events[i];
    return NULL;
}

/* The first that the list has, of names with "|" between them. */
static const struct event *find_any(const struct event_list *list, const char *names)
{
    char copy[EVENT_TEXT_SIZE], *rest = copy;
    snprintf(copy, sizeof copy, "%s", names);
    const struct event *found = NULL;
    while (!found && rest)
        found = find_event(list, strsep(&rest, "|"));
    return found;
}

static bool add_name(struct event_list *list, const char *name, size_t length, struct failure *why)
{
    if (length >= EVENT_TEXT_SIZE)
        return fail(why, STATUS_USAGE, "--events: a name has at most %d characters",
                    EVENT_TEXT_SIZE - 1);
    struct event event = {.count = 0};
    memcpy(event.name, name, length);
    for (size_t i = 0; i < length; i++)
        if (name[i] < ' ' || name[i] > '~')
            return fail(why, STATUS_USAGE, "--events: '%s' is not plain ASCII", event.name);
    if (find_event(list, event.name))
        return true;
    if (list->count == MAX_EVENTS)
        return fail(why, STATUS_USAGE, "--events: give at most %d events", MAX_EVENTS);
    list->events[list->count++] = event;
    return true;
}

bool counters_parse(const char *text, int precision, struct event_list *list, struct failure *why)
{
    if (!text || strcasecmp(text, "default") == 0)
        text = precision == 32 ? DEFAULT_EVENTS("PAPI_SP_OPS") : DEFAULT_EVENTS("PAPI_DP_OPS");
    list->count = 0;
    if (strcasecmp(text, "none") == 0)
        return true;
    const char *const separators = ", \t\r\n";
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        const size_t length = strcspn(text, separators);
        if (!add_name(list, text, length, why))
            return false;
        text += length;
    }
    return list->count > 0 ||
           fail(why, STATUS_USAGE, "--events: name some, as in PAPI_TOT_CYC,PAPI_L2_DCM, or none");
}

static bool is_first_on_node(MPI_Comm comm)
{
    int rank = 0;
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_rank(node, &rank);
    MPI_Comm_free(&node);
    return rank == 0;
}

void counters_open(struct counters *c, MPI_Comm comm, struct meter *meter)
{
    c->comm = comm;
    const bool reads_node = is_first_on_node(comm);
    energy_open(&c->energy, c->root ? c->root : "", reads_node);
    c->sets = c->list.count > 0 ? event_sets_create(meter, reads_node) : NULL;
    event_sets_add(c->sets, &c->energy.events);
    event_sets_add(c->sets, &c->list);
    c->passes = event_sets_passes(c->sets);
    MPI_Allreduce(MPI_IN_PLACE, &c->passes, 1, MPI_INT, MPI_MAX, comm);
}

void counters_close(struct counters *c)
{
    event_sets_destroy(c->sets);
    c->sets = NULL;
}

void counters_reset(struct counters *c)
{
    event_list_reset(&c->list);
    energy_reset(&c->energy);
}

/* Pass 0 is the timed one. Reading a file stays outside the counted instructions. */
void counters_start(struct counters *c, int pass)
{
    if (pass == 0)
        energy_start(&c->energy);
    event_sets_start(c->sets, pass);
}

void counters_stop(struct counters *c, int pass, int64_t calls)
{
    event_sets_stop(c->sets, pass, calls);
    if (pass == 0)
        energy_stop(&c->energy, calls);
}

static bool is_counted(const struct event *event)
{
    return event && event->reason[0] == '\0';
}

/* A virtual machine may offer counters that never move. No code runs in zero cycles, so that gives
 * them away. */
static void refuse_dead_counters(struct event_list *list)
{
    const struct event *cycles = find_any(list, CYCLES), *steps = find_any(list, INSTRUCTIONS);
    if (!(is_counted(cycles) && cycles->count == 0) && !(is_counted(steps) && steps->count == 0))
        return;
    for (struct event *event = list->events; event < list->events + list->count; event++)
        if (is_counted(event) && event->count == 0 && !event->of_node &&
            strncmp(event->name, "sde:", 4) != 0)
            snprintf(event->reason, EVENT_TEXT_SIZE, "the hardware counters stay at zero");
}

/* Where the nodes' CPUs differ, so may their choices from the default set. */
static bool is_same_everywhere(const struct event *event, MPI_Comm comm, struct failure *why)
{
    char first[EVENT_TEXT_SIZE];
    memcpy(first, event->name, sizeof first);
    MPI_Bcast(first, EVENT_TEXT_SIZE, MPI_CHAR, 0, comm);
    return strcmp(first, event->name) == 0 ||
           fail(why, STATUS_FAILED, "another rank has %s in its place", event->name);
}

void counters_reduce(struct counters *c)
{
    energy_reduce(&c->energy, c->comm);
    refuse_dead_counters(&c->list);
    for (struct event *event = c->list.events; event < c->list.events + c->list.count; event++) {
        /* A sum that lacks a rank would be wrong, so one rank's reason holds for all. */
        struct failure why = {STATUS_OK, ""};
        const bool counted = is_same_everywhere(event, c->comm, &why) &&
                             (is_counted(event) || fail(&why, STATUS_FAILED, "%s", event->reason));
        if (!ranks_agree(c->comm, counted, &why)) {
            snprintf(event->reason, EVENT_TEXT_SIZE, "%.*s", EVENT_TEXT_SIZE - 1, why.message);
            continue;
        }
        if (event->calls > 0)
            event->count /= (double)event->calls;
        MPI_Allreduce(MPI_IN_PLACE, &event->count, 1, MPI_DOUBLE, MPI_SUM, c->comm);
    }
}

/* Presets such as PAPI_L2_DCM and PAPI_TLB_DM end in M; native names spell it out. */
static bool counts_misses(const char *name)
{
    const bool cache_preset =
        strncasecmp(name, "PAPI_L", 6) == 0 || strncasecmp(name, "PAPI_TLB_", 9) == 0;
    return (cache_preset && strchr("Mm", name[strlen(name) - 1])) || strcasestr(name, "miss") ||
           strcasestr(name, "FILLS_FROM_SYSTEM");
}

static double count_of(const struct event *event)
{
    return is_counted(event) ? event->count : NAN;
}

void counters_record(const struct counters *c, double sites, json_t *record)
{
    const struct event_list *const list = &c->list;
    json_t *const counts = json_object(), *const reasons = json_object();
    json_t *const misses = json_object(), *const units = json_object();
    json_t *const of_node = json_array();
    for (const struct event *event = list->events; event < list->events + list->count; event++) {
        const double count = count_of(event);
        if (count == floor(count) && count < 0x1p62)
            record_set_integer(counts, event->name, (int64_t)count);
        else
            record_set_real(counts, event->name, count);
        if (!is_counted(event))
            record_set_text(reasons, event->name, event->reason);
        if (is_counted(event) && event->unit[0] != '\0')
            record_set_text(units, event->name, event->unit);
        if (is_counted(event) && event->of_node)
            json_array_append_new(of_node, json_string(event->name));
        if (counts_misses(event->name))
            record_set_real(misses, event->name, count / sites);
    }
    json_object_set_new(record, "counters", counts);
    json_object_set_new(record, "counter_reasons", reasons);
    json_object_set_new(record, "counter_units", units);
    json_object_set_new(record, "node_counters", of_node);
    record_set_integer(record, "counter_passes", c->passes);
    record_set_real(record, "ipc",
                    count_of(find_any(list, INSTRUCTIONS)) / count_of(find_any(list, CYCLES)));
    json_object_set_new(record, "misses_per_site", misses);
    energy_record(&c->energy, record);
}
