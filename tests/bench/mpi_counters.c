/* Passes and reasons, on a stand-in for PAPI's event sets: a CPU with two counters. */
#include "tests/common/unit.h"

#include "bench/timing/timing.h"

#ifdef HAVE_PAPI
#include <papi.h>

enum { SLOTS = 2 };

/* Counts per call of the task. */
static const struct {
    const char *name;
    long long rate;
} known[] = {{"PAPI_TOT_CYC", 100}, {"PAPI_TOT_INS", 250}, {"PAPI_L1_DCM", 12}, {"PAPI_L2_DCM", 6},
             {"LLC_MISSES", 0},     {"FORBIDDEN", 1},      {"NEGATIVE", -1},    {"NOT_ON_LAST", 1}};

static struct {
    int count, events[SLOTS];
} sets[MAX_EVENTS];
static int sets_made, rank, ranks;
static long long calls_counted;
static bool running, frozen;

int PAPI_event_name_to_code(const char *in, int *out)
{
    for (*out = 0; *out < (int)(sizeof known / sizeof *known); ++*out)
        if (strcmp(known[*out].name, in) == 0)
            return strcmp(in, "NOT_ON_LAST") == 0 && rank == ranks - 1 ? PAPI_ENOEVNT : PAPI_OK;
    return PAPI_ENOEVNT;
}

int PAPI_get_event_component(int EventCode)
{
    (void)EventCode;
    return 0;
}

int PAPI_create_eventset(int *EventSet)
{
    *EventSet = sets_made++ % MAX_EVENTS;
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
    if (running)
        return PAPI_EISRUN;
    running = true;
    calls_counted = 0;
    return PAPI_OK;
}

int PAPI_stop(int EventSet, long long *values)
{
    for (int i = 0; i < sets[EventSet].count; i++)
        values[i] = frozen ? 0 : known[sets[EventSet].events[i]].rate * calls_counted;
    running = false;
    return PAPI_OK;
}

static void work(void *context)
{
    (void)context;
    calls_counted++;
}

static json_t *count(const char *events)
{
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    struct counters c;
    struct meter meter = {0};
    assert_true(counters_parse(events, 64, &c.list, &(struct failure){0}));
    counters_open(&c, MPI_COMM_WORLD, &meter);
    timing_measure(&(struct task){work, NULL, MPI_COMM_WORLD, &meter, &c},
                   (struct sampling){.samples = 3, .warm_up = true});
    json_t *const record = json_object();
    counters_record(&c, 4.0 * ranks, record);
    counters_close(&c);
    return record;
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
#endif
        cmocka_unit_test(event_lists_are_read_as_meant),
    };
    MPI_Init(NULL, NULL);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
