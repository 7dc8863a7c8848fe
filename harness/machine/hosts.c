#include "harness/machine/hosts.h"

#include "harness/machine/host.h"
#include "harness/machine/launcher.h"

bool machine_hosts(const struct machine *machine, struct strings *hosts, struct failure *why)
{
    const struct strings *known =
        machine->hosts.count ? &machine->hosts : &machine->allocation.hosts;
    if (known->count == 0 && machine->nodes > 1)
        return fail(why, STATUS_USAGE,
                    "the %d nodes of %s have no names; list them with the key hosts, or run inside "
                    "an allocation",
                    machine->nodes, machine->name);
    if (known->count == 0)
        strings_add(hosts, host_describe().name);
    for (size_t i = 0; i < known->count && i < (size_t)machine->nodes; i++)
        strings_add(hosts, known->item[i]);
    return launcher_check_pinning(machine, why);
}
