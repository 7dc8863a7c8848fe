#include "bench/placement/simulation.h"

#ifdef HAVE_SMPI
#include "common/number.h"

#include <simgrid/host.h>
#include <xbt/config.h>

bool simulation_is_running(void)
{
    return true;
}

void simulation_describe_node(struct topology *node)
{
    *node = (struct topology){.cpu = "simulated", .cores = sg_host_core_count(sg_host_self())};
}

bool simulation_is_calibrated(void)
{
    return !sg_cfg_get_boolean("smpi/simulate-computation");
}

/* The platform gives its cores the speed of this benchmark as a whole, whatever the kind. */
static void spend(void *context, enum work kind, int64_t flops)
{
    (void)context, (void)kind;
    if (flops > 0)
        smpi_execute_flops((double)flops);
}

void simulation_charge_work(struct meter *meter)
{
    if (simulation_is_calibrated())
        meter->observer = spend;
}

void simulation_add_fields(json_t *record)
{
    static const char *const properties[] = {"link_bandwidth_mbs", "link_latency_us",
                                             "intranode_bandwidth_mbs", "intranode_latency_us"};
    for (size_t i = 0; i < sizeof properties / sizeof *properties; i++) {
        const char *const text = sg_host_get_property_value(sg_host_self(), properties[i]);
        double value = 0;
        if (text && number_parse_real(text, &value, &(struct failure){STATUS_OK, ""}))
            json_object_set_new(record, properties[i], json_real(value));
    }
    const bool calibrated = simulation_is_calibrated();
    json_object_set_new(record, "compute", json_string(calibrated ? "calibrated" : "host"));
    if (calibrated)
        json_object_set_new(record, "compute_gflops",
                            json_real(1e-9 * sg_host_get_speed(sg_host_self())));
}

#else

bool simulation_is_running(void)
{
    return false;
}

bool simulation_is_calibrated(void)
{
    return false;
}

void simulation_describe_node(struct topology *node)
{
    (void)node;
}

void simulation_charge_work(struct meter *meter)
{
    (void)meter;
}

void simulation_add_fields(json_t *record)
{
    (void)record;
}

#endif
