#include "bench/timing/events.h"

#include "bench/placement/simulation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void refuse_all(struct event_list *list, const char *reason)
{
    for (int i = 0; i < list->count; i++)
        snprintf(list->events[i].reason, EVENT_TEXT_SIZE, "%s", reason);
}

#ifdef HAVE_PAPI
#include <papi.h>
#ifdef HAVE_SDE
#include <sde_lib.h>
#endif

/* A set holds events of one component, and a component runs one set at a time. */
struct event_set {
    int handle, component, pass;
    bool running;
    int count;
    struct event *events[MAX_EVENTS];
};

struct event_sets {
    int count;
    struct event_set sets[MAX_EVENTS];
};

#ifdef HAVE_SDE
/* For the life of the process: in PAPI 7.0, withdrawing a counter leaves dangling pointers. */
static void export_meter(struct meter *meter)
{
    const struct {
        const char *name;
        int64_t *count;
    } counts[] = {{"flops", &meter->flops},
                  {"bytes", &meter->bytes},
                  {"messages", &meter->messages},
                  {"message_bytes", &meter->message_bytes},
                  {"reductions", &meter->reductions}};
    papi_handle_t library = papi_sde_init("schwarzbench");
    for (size_t i = 0; library && i < sizeof counts / sizeof *counts; i++)
        papi_sde_register_counter(library, counts[i].name, PAPI_SDE_RO | PAPI_SDE_DELTA,
                                  PAPI_SDE_long_long, counts[i].count);
}
#endif

static const char *error_text(int error)
{
    const char *const text = PAPI_strerror(error);
    return text ? text : "unknown error";
}

/* PAPI's own word for a missing hardware counter, "Event does not exist", hides the cause. */
static void refuse_event(struct event *event, int error)
{
    const PAPI_component_info_t *cpu = PAPI_get_component_info(0);
    const bool software = strncmp(event->name, "sde:", 4) == 0;
    if (!software && cpu && cpu->disabled)
        snprintf(event->reason, EVENT_TEXT_SIZE,
                 "PAPI's component %.30s is disabled (%.130s): %.60s", cpu->name,
                 cpu->disabled_reason, error_text(error));
    else
        snprintf(event->reason, EVENT_TEXT_SIZE, "%s; %s", error_text(error),
                 error == PAPI_EPERM || error == PAPI_ESYS
                     ? "see /proc/sys/kernel/perf_event_paranoid"
                     : "papi_avail and papi_native_avail list the events of this machine");
}

static void release_set(struct event_set *set)
{
    PAPI_cleanup_eventset(set->handle);
    PAPI_destroy_eventset(&set->handle);
}

/* Some events can be added and yet not counted, so each is tried at once. */
static int add_to_set(struct event_set *set, struct event *event)
{
    int error = PAPI_add_named_event(set->handle, event->name);
    if (error != PAPI_OK)
        return error;
    long long ignored[MAX_EVENTS];
    error = PAPI_start(set->handle);
    if (error == PAPI_OK)
        error = PAPI_stop(set->handle, ignored);
    if (error == PAPI_OK)
        set->events[set->count++] = event;
    else
        PAPI_remove_named_event(set->handle, event->name);
    return error;
}

/* Into the first set of its component that has room, or else into a new pass. */
static int add_event(struct event_sets *all, struct event *event)
{
    int code = 0;
    int error = PAPI_event_name_to_code(event->name, &code);
    if (error != PAPI_OK)
        return error;
    struct event_set fresh = {.handle = PAPI_NULL, .component = PAPI_get_event_component(code)};
    for (struct event_set *set = all->sets; set < all->sets + all->count; set++)
        if (set->component == fresh.component) {
            if (add_to_set(set, event) == PAPI_OK)
                return PAPI_OK;
            fresh.pass++;
        }
    error = PAPI_create_eventset(&fresh.handle);
    if (error != PAPI_OK)
        return error;
    error = add_to_set(&fresh, event);
    if (error == PAPI_OK)
        all->sets[all->count++] = fresh;
    else
        release_set(&fresh);
    return error;
}

struct event_sets *event_sets_create(struct event_list *list, struct meter *meter)
{
    if (list->count == 0)
        return NULL;
    struct event_sets *const all = calloc(1, sizeof *all);
    if (!all || PAPI_library_init(PAPI_VER_CURRENT) != PAPI_VER_CURRENT) {
        refuse_all(list, "PAPI did not start; is it the version that this build was made with?");
        free(all);
        return NULL;
    }
#ifdef HAVE_SDE
    export_meter(meter);
#else
    (void)meter;
#endif
    for (struct event *event = list->events; event < list->events + list->count; event++) {
        const int error = add_event(all, event);
        if (error != PAPI_OK)
            refuse_event(event, error);
    }
    return all;
}

void event_sets_destroy(struct event_sets *sets)
{
    if (!sets)
        return;
    for (int i = 0; i < sets->count; i++)
        release_set(&sets->sets[i]);
    PAPI_shutdown();
    free(sets);
}

int event_sets_passes(const struct event_sets *sets)
{
    int passes = 0;
    for (int i = 0; sets && i < sets->count; i++)
        if (sets->sets[i].pass >= passes)
            passes = sets->sets[i].pass + 1;
    return passes;
}

static bool succeeded(const struct event_set *set, int error)
{
    for (int i = 0; error != PAPI_OK && i < set->count; i++)
        refuse_event(set->events[i], error);
    return error == PAPI_OK;
}

void event_sets_start(struct event_sets *sets, int pass)
{
    for (int i = 0; sets && i < sets->count; i++) {
        struct event_set *const set = &sets->sets[i];
        set->running = set->pass == pass && succeeded(set, PAPI_start(set->handle));
    }
}

void event_sets_stop(struct event_sets *sets, int pass, int64_t calls)
{
    for (int i = 0; sets && i < sets->count; i++) {
        const struct event_set *const set = &sets->sets[i];
        long long counts[MAX_EVENTS] = {0};
        if (set->pass != pass || !set->running || !succeeded(set, PAPI_stop(set->handle, counts)))
            continue;
        for (int j = 0; j < set->count; j++) {
            if (counts[j] < 0)
                snprintf(set->events[j]->reason, EVENT_TEXT_SIZE, "PAPI gave a negative count");
            set->events[j]->count += (double)counts[j];
            set->events[j]->calls += calls;
        }
    }
}

#else

struct event_sets *event_sets_create(struct event_list *list, struct meter *meter)
{
    (void)meter;
    refuse_all(list, simulation_is_running() ? "a simulated run has no counters"
                                             : "built without PAPI; install it and run make again");
    return NULL;
}

void event_sets_destroy(struct event_sets *sets)
{
    (void)sets;
}

int event_sets_passes(const struct event_sets *sets)
{
    (void)sets;
    return 0;
}

void event_sets_start(struct event_sets *sets, int pass)
{
    (void)sets, (void)pass;
}

void event_sets_stop(struct event_sets *sets, int pass, int64_t calls)
{
    (void)sets, (void)pass, (void)calls;
}

#endif
