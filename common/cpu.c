#include "common/cpu.h"

#include <stdio.h>
#include <string.h>

cpu_name cpu_model(hwloc_obj_t part)
{
    const char *model = NULL;
    for (; part && !model; part = part->parent)
        model = hwloc_obj_get_info_by_name(part, "CPUModel");

    cpu_name name = {""};
    if (model)
        snprintf(name.text, sizeof name.text, "%s", model + strspn(model, " "));
    for (size_t length = strlen(name.text); length > 0 && name.text[length - 1] == ' ';)
        name.text[--length] = '\0';
    return name;
}
