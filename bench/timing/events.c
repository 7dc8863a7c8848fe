#include "bench/timing/events.h"

#include "bench/placement/simulation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void event_list_reset(struct event_list *list)
{
    for (int i = 0; i < list->count; i++) {
        list->events[i].count = 0;
        list->events[i].calls = 0;
    }
}

static void refuse_all(struct event_list *list, const char *reason)
{
    for (struct event *event = list->events; event < list->events + list->count; event++) {
        event->name[strcspn(event->name, "|")] = '\0';
        snprintf(event->reason, EVENT_TEXT_SIZE, "%s", reason);
    }
}

#ifdef HAVE_PAPI
#include <papi.h>
#ifdef HAVE_SDE
#include <sde_lib.h>
#endif

enum { MAX_MEMBERS = 2 * MAX_EVENTS };

/* A set holds events of one component, and a component runs one set at a time. */
struct event_set {
    int handle, component, pass;
    bool running;
    int count;
    struct event *events[MAX_MEMBERS];
    bool is_real[MAX_MEMBERS]; /* PAPI's integer holds the bits of a double */
};

struct event_sets {
    bool reads_node;
    int count;
    struct event_set sets[MAX_MEMBERS];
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
    const bool of_cpu = !strstr(event->name, ":::") || strncmp(event->name, "perf_event:", 11) == 0;
    if (of_cpu && cpu && cpu->disabled)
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
static int add_to_set(struct event_set *set, struct event *event, bool is_real)
{
    int error = PAPI_add_named_event(set->handle, event->name);
    if (error != PAPI_OK)
        return error;
    long long ignored[MAX_MEMBERS];
    error = PAPI_start(set->handle);
    if (error == PAPI_OK)
        error = PAPI_stop(set->handle, ignored);
    if (error != PAPI_OK) {
        PAPI_remove_named_event(set->handle, event->name);
        return error;
    }
    set->is_real[set->count] = is_real;
    set->events[set->count++] = event;
    return PAPI_OK;
}

/* Into the first set of its component that has room, or else into a new pass. */
static int place_event(struct event_sets *all, struct event *event, int component, bool is_real)
{
    struct event_set fresh = {.handle = PAPI_NULL, .component = component};
    for (struct event_set *set = all->sets; set < all->sets + all->count; set++)
        if (set->component == fresh.component) {
            if (add_to_set(set, event, is_real) == PAPI_OK)
                return PAPI_OK;
            fresh.pass++;
        }
    int error = PAPI_create_eventset(&fresh.handle);
    if (error != PAPI_OK)
        return error;
    error = add_to_set(&fresh, event, is_real);
    if (error == PAPI_OK)
        all->sets[all->count++] = fresh;
    else
        release_set(&fresh);
    return error;
}

/* PAPI does not say what an event covers. All its other components read the node's hardware, and
 * the event's name picks the socket or the device. */
static bool counts_one_process(int component)
{
    static const char *const names[] = {"perf_event", "topdown", "sde", "appio", "io"};
    const PAPI_component_info_t *const info = PAPI_get_component_info(component);
    for (size_t i = 0; info && i < sizeof names / sizeof *names; i++)
        if (strcmp(info->name, names[i]) == 0)
            return true;
    return !info;
}

/* A power, a limit or a temperature cannot be added up over samples. Few components mark theirs. */
static bool is_level(const struct event *event, const PAPI_event_info_t *info)
{
    const size_t length = strlen(info->units);
    return info->value_type == PAPI_VALUETYPE_ABSOLUTE || info->timescope == PAPI_TIMESCOPE_POINT ||
           (length > 0 && info->units[length - 1] == 'W') || strstr(info->units, "degrees") ||
           strcasestr(event->name, "_UW:");
}

/* The powercap component has it in the name only. */
static const char *unit_of(const struct event *event, const PAPI_event_info_t *info)
{
    return strcasestr(event->name, "ENERGY_UJ:") ? "uJ" : info->units;
}

static bool add_event(struct event_sets *all, struct event *event)
{
    int code = 0;
    int error = PAPI_event_name_to_code(event->name, &code);
    if (error == PAPI_OK) {
        PAPI_event_info_t info;
        if (PAPI_get_event_info(code, &info) != PAPI_OK)
            memset(&info, 0, sizeof info);
        if (is_level(event, &info)) {
            snprintf(event->reason, EVENT_TEXT_SIZE, "it is a momentary value, not a count");
            return false;
        }
        const int component = PAPI_get_event_component(code);
        snprintf(event->unit, sizeof event->unit, "%.*s", (int)sizeof event->unit - 1,
                 unit_of(event, &info));
        event->of_node = !counts_one_process(component);
        if (all->reads_node || !event->of_node)
            error = place_event(all, event, component, info.data_type == PAPI_DATATYPE_FP64);
    }
    if (error != PAPI_OK)
        refuse_event(event, error);
    return error == PAPI_OK;
}

/* If none can be counted, the first name remains, with its reason. */
static void add_first_choice(struct event_sets *all, struct event *event)
{
    struct event names = *event, refused = {.count = 0};
    char *rest = names.name;
    for (const char *name = strsep(&rest, "|"); name; name = strsep(&rest, "|")) {
        *event = (struct event){.count = 0};
        memcpy(event->name, name, strlen(name));
        if (add_event(all, event))
            return;
        if (name == names.name)
            refused = *event;
    }
    *event = refused;
}

struct event_sets *event_sets_create(struct meter *meter, bool reads_node)
{
    struct event_sets *const all = calloc(1, sizeof *all);
    if (!all || PAPI_library_init(PAPI_VER_CURRENT) != PAPI_VER_CURRENT) {
        free(all);
        return NULL;
    }
    all->reads_node = reads_node;
#ifdef HAVE_SDE
    export_meter(meter);
#else
    (void)meter;
#endif
    return all;
}

void event_sets_add(struct event_sets *sets, struct event_list *list)
{
    if (!sets)
        refuse_all(list, "PAPI did not start; is it the version that this build was made with?");
    for (int i = 0; sets && i < list->count; i++)
        add_first_choice(sets, &list->events[i]);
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
        long long counts[MAX_MEMBERS] = {0};
        if (set->pass != pass || !set->running || !succeeded(set, PAPI_stop(set->handle, counts)))
            continue;
        for (int j = 0; j < set->count; j++) {
            double count = (double)counts[j];
            if (set->is_real[j])
                memcpy(&count, &counts[j], sizeof count);
            if (count < 0)
                snprintf(set->events[j]->reason, EVENT_TEXT_SIZE, "PAPI gave a negative count");
            set->events[j]->count += count;
            set->events[j]->calls += calls;
        }
    }
}

#else

struct event_sets *event_sets_create(struct meter *meter, bool reads_node)
{
    (void)meter, (void)reads_node;
    return NULL;
}

void event_sets_add(struct event_sets *sets, struct event_list *list)
{
    (void)sets;
    refuse_all(list, simulation_is_running() ? "a simulated run has no counters"
                                             : "built without PAPI; install it and run make again");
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
