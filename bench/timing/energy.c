#include "bench/timing/energy.h"

#include "bench/placement/simulation.h"
#include "bench/program/record.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* In seconds. The counters advance about once in a millisecond, and AMD's wrap around at 65 kJ. */
static const double shortest_sample = 0.01, longest_sample = 100;

enum { MAX_PACKAGES = MAX_EVENTS / 2 };

/* Those of packages that the node lacks are refused, and then left out. */
static void name_papi_events(struct event_list *list)
{
    list->count = 2 * MAX_PACKAGES;
    for (int i = 0; i < list->count; i++)
        snprintf(list->events[i].name, EVENT_TEXT_SIZE, "rapl:::%s_ENERGY:PACKAGE%d",
                 i % 2 ? "DRAM" : "PACKAGE", i / 2);
}

void energy_open(struct energy *e, const char *root, bool reads_node)
{
    *e = (struct energy){.source = NOT_READ_HERE, .joules = NAN};
    if (!reads_node || simulation_is_running())
        return;
    e->source = powercap_open(&e->powercap, root, &e->no_files) ? FROM_POWERCAP : FROM_PAPI;
    if (e->source == FROM_PAPI)
        name_papi_events(&e->events);
}

void energy_reset(struct energy *e)
{
    event_list_reset(&e->events);
    e->joules = e->seconds = 0;
    e->calls = e->samples = 0;
    e->why.status = STATUS_OK;
}

void energy_start(struct energy *e)
{
    if (e->source == FROM_POWERCAP)
        powercap_start(&e->powercap);
    if (e->source != NOT_READ_HERE)
        e->started = MPI_Wtime();
}

void energy_stop(struct energy *e, int64_t calls)
{
    if (e->source == NOT_READ_HERE)
        return;
    e->seconds += MPI_Wtime() - e->started;
    if (e->source == FROM_POWERCAP)
        powercap_stop(&e->powercap, &e->joules, &e->why);
    e->calls += calls;
    e->samples++;
}

static bool sum_papi_events(struct energy *e)
{
    const struct event *const events = e->events.events;
    if (events[0].calls == 0)
        return fail(&e->why, STATUS_FAILED, "%s, and PAPI does not count %s", e->no_files.message,
                    events[0].name);
    for (const struct event *event = events; event < events + e->events.count; event++) {
        if (event->calls == 0)
            continue;
        if (event->reason[0] != '\0' || strcmp(event->unit, "nJ") != 0)
            return fail(&e->why, STATUS_FAILED, "%s: %s", event->name,
                        event->reason[0] != '\0' ? event->reason : "its unit is not nJ");
        e->joules += 1e-9 * event->count / (double)event->calls;
    }
    return true;
}

/* Leaves this node's energy per call in e->joules. */
static bool finish_node(struct energy *e)
{
    if (simulation_is_running())
        return fail(&e->why, STATUS_FAILED, "a simulated run has no counters");
    if (e->source == NOT_READ_HERE)
        return true;
    if (e->source == FROM_POWERCAP)
        e->joules /= (double)e->calls;
    if (e->why.status != STATUS_OK || (e->source == FROM_PAPI && !sum_papi_events(e)))
        return false;
    const double sample = e->seconds / (double)e->samples;
    if (sample < shortest_sample || sample > longest_sample)
        return fail(&e->why, STATUS_FAILED,
                    "the energy counters serve for samples of %g to %g s, and these took %.2g s",
                    shortest_sample, longest_sample, sample);
    return e->joules > 0 || fail(&e->why, STATUS_FAILED, "the energy counters do not move");
}

void energy_reduce(struct energy *e, MPI_Comm comm)
{
    if (ranks_agree(comm, finish_node(e), &e->why))
        MPI_Allreduce(MPI_IN_PLACE, &e->joules, 1, MPI_DOUBLE, MPI_SUM, comm);
    else
        e->joules = NAN;
}

void energy_record(const struct energy *e, json_t *record)
{
    record_set_real(record, "joules", e->joules);
    if (isnan(e->joules))
        record_set_text(record, "joules_reason", e->why.message);
    else
        record_set_text(record, "joules_source", e->source == FROM_PAPI ? "papi" : "powercap");
}
