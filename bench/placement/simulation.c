#include "bench/placement/simulation.h"

#include "common/number.h"

#ifdef HAVE_SMPI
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

const char *simulation_text(const char *property)
{
    return sg_host_get_property_value(sg_host_self(), property);
}

void simulation_spend(double seconds)
{
    if (seconds > 0)
        smpi_execute_flops(seconds * sg_host_get_speed(sg_host_self()));
}

void simulation_add_fields(json_t *record)
{
    static const char *const properties[] = {
        "link_bandwidth_mbs", "link_latency_us", "intranode_bandwidth_mbs", "intranode_latency_us",
        "message_cost_us",    "byte_cost_ns",    "surface_cost_ns",         "memory_bandwidth_gbs",
        "cache_per_node",     "link_burst"};
    for (size_t i = 0; i < sizeof properties / sizeof *properties; i++)
        if (simulation_text(properties[i]))
            json_object_set_new(record, properties[i], json_real(simulation_number(properties[i])));
    json_object_set_new(record, "compute",
                        json_string(simulation_is_calibrated() ? "calibrated" : "host"));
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

const char *simulation_text(const char *property)
{
    (void)property;
    return NULL;
}

void simulation_spend(double seconds)
{
    (void)seconds;
}

void simulation_add_fields(json_t *record)
{
    (void)record;
}

#endif

double simulation_number(const char *property)
{
    const char *const text = simulation_text(property);
    double value = 0;
    return text && number_parse_real(text, &value, &(struct failure){STATUS_OK, ""}) ? value : 0;
}
