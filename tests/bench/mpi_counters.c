/* Counters and energy on imitated hardware: two nodes, whose clock and counters move only when the
 * task is called, and a PAPI with two counters in each component. */
#include "tests/common/unit.h"

#include "bench/timing/timing.h"
#include "tests/bench/imitation.h"

#include <stdio.h>

static int rank, ranks, nodes;
static long long calls_made;
static double seconds_per_call = 0.1;

double MPI_Wtime(void)
{
    return seconds_per_call * (double)calls_made;
}

int MPI_Comm_split_type(MPI_Comm comm, int split_type, int key, MPI_Info info, MPI_Comm *newcomm)
{
    (void)split_type, (void)info;
    return MPI_Comm_split(comm, rank % 2, key, newcomm);
}

#define ZONE "sys/class/powercap/intel-rapl"

/* Microjoules per call. The packages wrap around in the course of a measurement. */
static const struct {
    const char *folder, *name;
    long long rate;
} zones[] = {{":0", "package-0", 30000000}, {":0:0", "core", 20000000},
             {":0:1", "dram", 4000000},     {":1", "package-1", 27000000},
             {":2", "psys", 90000000},      {"-mmio:0", "package-0", 30000000}};

static void write_zones(const struct imitation *folder, long long calls)
{
    for (size_t i = 0; i < sizeof zones / sizeof *zones; i++) {
        char path[96], energy[32];
        snprintf(energy, sizeof energy, "%lld\n", zones[i].rate * calls % 70000000);
        const struct file files[] = {
            {"name", zones[i].name}, {"max_energy_range_uj", "70000000\n"}, {"energy_uj", energy}};
        for (int f = 0; f < 3; f++) {
            snprintf(path, sizeof path, ZONE "%s/%s", zones[i].folder, files[f].path);
            imitation_write(folder, (struct file){path, files[f].text});
        }
    }
}

static void work(void *folder)
{
    calls_made++;
    if (folder)
        write_zones(folder, calls_made);
}

/* The work moves the energy files of `live`, which may be NULL. */
static json_t *count_below(const char *root, struct imitation *live, const char *events)
{
    struct counters c = {.root = root};
    struct meter meter = {0};
    assert_true(counters_parse(events, 64, &c.list, &(struct failure){0}));
    counters_open(&c, MPI_COMM_WORLD, &meter);
    timing_measure(&(struct task){work, live, MPI_COMM_WORLD, &meter, &c},
                   (struct sampling){.samples = 3, .warm_up = true});
    json_t *const record = json_object();
    counters_record(&c, 4.0 * ranks, record);
    counters_close(&c);
    return record;
}

static void assert_no_joules(json_t *record, const char *reason)
{
    assert_true(json_is_null(json_object_get(record, "joules")));
    assert_contains(json_string_value(json_object_get(record, "joules_reason")), reason);
    json_decref(record);
}

TEST(each_package_and_its_memory_count_once)
{
    struct imitation folder = imitation_create(&(struct file){0});
    assert_no_joules(count_below(folder.root, NULL, "none"), "has no energy counters");
    write_zones(&folder, 0);
    json_t *const record = count_below(folder.root, &folder, "none");
    assert_near(json_real_value(json_object_get(record, "joules")), 61 * nodes, 1e-9);
    assert_null(json_object_get(record, "joules_reason"));
    json_decref(record);

    assert_no_joules(count_below(folder.root, NULL, "none"), "do not move");
    seconds_per_call = 0.002;
    assert_no_joules(count_below(folder.root, &folder, "none"), "these took 0.002 s");
    seconds_per_call = 300;
    assert_no_joules(count_below(folder.root, &folder, "none"), "these took 3e+02 s");
    seconds_per_call = 0.1;

    if (rank == nodes - 1)
        imitation_write(&folder, (struct file){ZONE ":1/energy_uj", ""});
    assert_no_joules(count_below(folder.root, rank == nodes - 1 ? NULL : &folder, "none"),
                     "intel-rapl:1/energy_uj cannot be read");
    imitation_remove(&folder);
}

#ifdef HAVE_PAPI
#include <papi.h>

enum { SLOTS = 2, CORE = 0, RAPL, UNCORE };

#define FROM_MEMORY "ANY_DATA_CACHE_FILLS_FROM_SYSTEM:MEM_IO_LCL:MEM_IO_RMT"
#define PACKAGE "rapl:::PACKAGE_ENERGY:PACKAGE"

/* Counts per call of the task. The presets are those of a Zen 3. */
static const struct {
    const char *name;
    long long rate;
    int component;
    const char *unit;
} known[] = {{"PAPI_TOT_CYC", 100},
             {"PAPI_TOT_INS", 250},
             {"PAPI_L1_DCM", 12},
             {"PAPI_L2_DCM", 6},
             {"PAPI_FP_OPS", 800},
             {FROM_MEMORY, 2},
             {"LLC_MISSES", 0},
             {"FORBIDDEN", 1},
             {"NEGATIVE", -1},
             {"NOT_ON_LAST", 1},
             {PACKAGE "0", 3000000000, RAPL, "nJ"},
             {PACKAGE "1", 2000000000, RAPL, "nJ"},
             {"rapl:::DRAM_ENERGY:PACKAGE1", 500000000, RAPL, "nJ"},
             {"rapl:::THERMAL_SPEC:PACKAGE0", 1, RAPL, "W"},
             {"UNC_M_CAS_COUNT:cpu=0", 7, UNCORE}};

static struct {
    int count, events[SLOTS];
    long long start;
} sets[2 * MAX_EVENTS];
static int sets_made;
static bool running[UNCORE + 1], frozen;

int PAPI_library_init(int version)
{
    return version;
}

void PAPI_shutdown(void)
{
}

int PAPI_cleanup_eventset(int EventSet)
{
    sets[EventSet].count = 0;
    return PAPI_OK;
}

int PAPI_destroy_eventset(int *EventSet)
{
    *EventSet = PAPI_NULL;
    return PAPI_OK;
}

int PAPI_event_name_to_code(const char *in, int *out)
{
    for (*out = 0; *out < (int)(sizeof known / sizeof *known); ++*out)
        if (strcmp(known[*out].name, in) == 0)
            return strcmp(in, "NOT_ON_LAST") == 0 && rank == ranks - 1 ? PAPI_ENOEVNT : PAPI_OK;
    return PAPI_ENOEVNT;
}

int PAPI_get_event_component(int EventCode)
{
    return known[EventCode].component;
}

const PAPI_component_info_t *PAPI_get_component_info(int cidx)
{
    static const PAPI_component_info_t components[] = {
        {.name = "perf_event"}, {.name = "rapl"}, {.name = "perf_event_uncore"}};
    return &components[cidx];
}

int PAPI_get_event_info(int EventCode, PAPI_event_info_t *info)
{
    memset(info, 0, sizeof *info);
    if (known[EventCode].unit)
        snprintf(info->units, sizeof info->units, "%s", known[EventCode].unit);
    return PAPI_OK;
}

int PAPI_create_eventset(int *EventSet)
{
    *EventSet = sets_made++ % (2 * MAX_EVENTS);
    sets[*EventSet].count = 0;
    return PAPI_OK;
}

int PAPI_add_named_event(int EventSet, const char *EventName)
{
    if (sets[EventSet].count == SLOTS)
        return PAPI_ECNFLCT;
    return PAPI_event_name_to_code(EventName, &sets[EventSet].events[sets[EventSet].count++]);
}

int PAPI_remove_named_event(int EventSet, const char *EventName)
{
    (void)EventName;
    sets[EventSet].count--;
    return PAPI_OK;
}

int PAPI_start(int EventSet)
{
    for (int i = 0; i < sets[EventSet].count; i++)
        if (strcmp(known[sets[EventSet].events[i]].name, "FORBIDDEN") == 0)
            return PAPI_EPERM;
    bool *const busy = &running[known[sets[EventSet].events[0]].component];
    if (*busy)
        return PAPI_EISRUN;
    *busy = true;
    sets[EventSet].start = calls_made;
    return PAPI_OK;
}

int PAPI_stop(int EventSet, long long *values)
{
    const long long calls = frozen ? 0 : calls_made - sets[EventSet].start;
    for (int i = 0; i < sets[EventSet].count; i++)
        values[i] = known[sets[EventSet].events[i]].rate * calls;
    running[known[sets[EventSet].events[0]].component] = false;
    return PAPI_OK;
}

static json_t *count(const char *events)
{
    return count_below("/nonexistent", NULL, events);
}

static json_t *entry(const json_t *record, const char *field, const char *event)
{
    return json_object_get(json_object_get(record, field), event);
}

static void assert_refused(const json_t *record, const char *event)
{
    assert_true(json_is_null(entry(record, "counters", event)));
    assert_true(json_string_length(entry(record, "counter_reasons", event)) > 0);
}

TEST(events_that_do_not_fit_together_get_passes)
{
    json_t *const record = count("PAPI_TOT_CYC,PAPI_L1_DCM,PAPI_L2_DCM,LLC_MISSES,PAPI_TOT_INS");
    assert_int_equal(json_integer_value(json_object_get(record, "counter_passes")), 3);
    assert_int_equal(json_integer_value(entry(record, "counters", "PAPI_TOT_CYC")), 100 * ranks);
    assert_int_equal(json_integer_value(entry(record, "counters", "PAPI_L2_DCM")), 6 * ranks);
    assert_true(json_real_value(json_object_get(record, "ipc")) == 2.5);
    assert_true(json_real_value(entry(record, "misses_per_site", "PAPI_L1_DCM")) == 3);
    assert_int_equal(json_object_size(json_object_get(record, "misses_per_site")), 3);
    assert_int_equal(json_object_size(json_object_get(record, "counter_reasons")), 0);
    json_decref(record);
}

TEST(what_cannot_be_counted_is_null_and_spoils_nothing_else)
{
    json_t *const record = count("PAPI_TOT_CYC,FORBIDDEN,UNKNOWN,NEGATIVE,NOT_ON_LAST");
    assert_int_equal(json_integer_value(entry(record, "counters", "PAPI_TOT_CYC")), 100 * ranks);
    assert_refused(record, "FORBIDDEN");
    assert_refused(record, "UNKNOWN");
    assert_refused(record, "NEGATIVE");
    assert_refused(record, "NOT_ON_LAST");
    assert_true(json_is_null(json_object_get(record, "ipc")));
    json_decref(record);
}

TEST(counters_that_never_move_are_not_reported_as_zero)
{
    frozen = true;
    json_t *const record = count("PAPI_TOT_CYC,PAPI_L1_DCM");
    frozen = false;
    assert_refused(record, "PAPI_TOT_CYC");
    assert_refused(record, "PAPI_L1_DCM");
    json_decref(record);
}

TEST(the_default_set_takes_the_best_that_the_cpu_has)
{
    json_t *const record = count(NULL);
    assert_int_equal(json_integer_value(entry(record, "counters", "PAPI_FP_OPS")), 800 * ranks);
    assert_true(json_real_value(entry(record, "misses_per_site", FROM_MEMORY)) == 0.5);
    assert_null(entry(record, "counters", "PAPI_DP_OPS"));
    assert_null(entry(record, "counters", "PAPI_L3_TCM"));
    assert_true(json_real_value(json_object_get(record, "ipc")) == 2.5);
    json_decref(record);
}

TEST(ranks_that_count_different_events_are_not_added_up)
{
    json_t *const record = count("NOT_ON_LAST|PAPI_L1_DCM,UNKNOWN|FORBIDDEN");
    if (ranks > 1)
        assert_refused(record, rank == ranks - 1 ? "PAPI_L1_DCM" : "NOT_ON_LAST");
    assert_refused(record, "UNKNOWN");
    json_decref(record);
}

TEST(events_of_a_node_count_once_and_have_their_unit)
{
    json_t *const record =
        count("PAPI_TOT_CYC,UNC_M_CAS_COUNT:cpu=0,rapl:::THERMAL_SPEC:PACKAGE0," PACKAGE "1");
    assert_int_equal(json_integer_value(entry(record, "counters", "UNC_M_CAS_COUNT:cpu=0")),
                     7 * nodes);
    assert_int_equal(json_integer_value(entry(record, "counters", PACKAGE "1")),
                     2000000000LL * nodes);
    assert_string_equal(json_string_value(entry(record, "counter_units", PACKAGE "1")), "nJ");
    assert_int_equal(json_array_size(json_object_get(record, "node_counters")), 2);
    assert_refused(record, "rapl:::THERMAL_SPEC:PACKAGE0");
    assert_near(json_real_value(json_object_get(record, "joules")), 5.5 * nodes, 1e-9);
    if (rank == 0)
        assert_string_equal(json_string_value(json_object_get(record, "joules_source")), "papi");
    json_decref(record);
}
#endif

TEST(event_lists_are_read_as_meant)
{
    struct event_list list;
    struct failure why = {0};
    assert_true(counters_parse(" A, perf::B:u=1 ,A,", 64, &list, &why) && list.count == 2);
    assert_string_equal(list.events[1].name, "perf::B:u=1");
    assert_true(counters_parse("None", 64, &list, &why) && list.count == 0);
    assert_false(counters_parse(",", 64, &list, &why));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
#ifdef HAVE_PAPI
        cmocka_unit_test(events_that_do_not_fit_together_get_passes),
        cmocka_unit_test(what_cannot_be_counted_is_null_and_spoils_nothing_else),
        cmocka_unit_test(counters_that_never_move_are_not_reported_as_zero),
        cmocka_unit_test(the_default_set_takes_the_best_that_the_cpu_has),
        cmocka_unit_test(ranks_that_count_different_events_are_not_added_up),
        cmocka_unit_test(events_of_a_node_count_once_and_have_their_unit),
#endif
        cmocka_unit_test(each_package_and_its_memory_count_once),
        cmocka_unit_test(event_lists_are_read_as_meant),
    };
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    nodes = ranks > 1 ? 2 : 1;
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
