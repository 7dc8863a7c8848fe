#include "harness/report/rating/roster.h"

#include "harness/study/plan.h"

size_t roster_read(const char *folder, struct strings *hosts)
{
    SCOPED(plan_free) struct plan plan = {0};
    struct failure ignored;
    if (!plan_read(folder, &plan, &ignored))
        return 0;
    size_t count = 0;
    for (size_t i = 0; i < plan.count; i++) {
        const struct point *point = &plan.point[i];
        if (point->host <= (int)count)
            continue;
        count = (size_t)point->host;
        if (point_planned_host(point))
            strings_add(hosts, point_planned_host(point));
    }
    return count;
}
