#include "kernels/dirac/schedule.h"

#include <stdlib.h>

static bool stays_inside(const struct box *box, const struct hop *hop)
{
    return __builtin_popcount(hop->outside) < 2 * box->sites;
}

/* The step at which each even packet reaches a milestone: later assignments override earlier ones.
 */
static void find_steps(const struct box *box, enum milestone milestone, int32_t *step)
{
    const bool last = milestone == COMPLETE;
    for (int64_t k = 0; k < box->packets; k++) {
        const int64_t i = last ? k : box->packets - 1 - k;
        for (int d = 0; d < DIRECTIONS; d++)
            if (stays_inside(box, &box->hops[i][d]))
                step[box->hops[i][d].to] = (int32_t)(i + 1);
    }
    for (int d = 0; milestone != FIRST_HOP && d < DIRECTIONS; d++)
        for (int64_t k = 0; k < box->faces[d].count; k++)
            step[box->faces[d].hops[k].to] = last ? (int32_t)(box->packets + 1) : 0;
}

static bool timetable_build(struct timetable *table, const struct box *box,
                            enum milestone milestone)
{
    const size_t packets = (size_t)box->packets, steps = packets + 2;
    int32_t *step = calloc(packets, sizeof *step);
    table->packets = calloc(packets + SCHEDULE_LOOKAHEAD, sizeof *table->packets);
    table->start = calloc(steps + 2, sizeof *table->start);
    const bool ok = step && table->packets && table->start;
    if (ok) {
        /* A counting sort, in which start[k + 1] serves as the cursor of step k. */
        find_steps(box, milestone, step);
        for (size_t n = 0; n < packets; n++)
            table->start[step[n] + 2]++;
        for (size_t k = 2; k < steps + 2; k++)
            table->start[k] += table->start[k - 1];
        for (size_t n = 0; n < packets; n++)
            table->packets[table->start[step[n] + 1]++] = (int32_t)n;
    }
    free(step);
    return ok;
}

static bool find_revisits(struct schedule *schedule, const struct box *box, int64_t long_absence)
{
    const int64_t steps = box->packets + SCHEDULE_LOOKAHEAD;
    int32_t *latest = calloc((size_t)box->packets, sizeof *latest);
    int32_t(*revisit)[2] = schedule->revisit =
        latest ? calloc((size_t)steps, sizeof *revisit) : NULL;
    if (revisit) {
        find_steps(box, FIRST_HOP, latest);
        for (int64_t step = 0; step < steps; step++)
            revisit[step][0] = revisit[step][1] = -1;
        for (int64_t step = 1; step <= box->packets; step++)
            for (int d = 0; d < DIRECTIONS; d++) {
                const struct hop *hop = &box->hops[step - 1][d];
                if (!stays_inside(box, hop))
                    continue;
                if (step - latest[hop->to] > long_absence && revisit[step][1] < 0)
                    revisit[step][revisit[step][0] >= 0] = hop->to;
                latest[hop->to] = (int32_t)step;
            }
    }
    free(latest);
    return revisit != NULL;
}

static bool find_crossings(struct schedule *schedule, const struct box *box)
{
    const int32_t count = schedule->at[NEEDED].start[1];
    int32_t *place = calloc((size_t)box->packets, sizeof *place);
    schedule->crossings = place ? calloc((size_t)count + 1, sizeof *schedule->crossings) : NULL;
    if (schedule->crossings) {
        for (int32_t k = 0; k < count; k++)
            place[schedule->at[NEEDED].packets[k]] = k;
        for (int d = 0; d < DIRECTIONS; d++)
            for (int64_t k = 0; k < box->faces[d].count; k++)
                schedule->crossings[place[box->faces[d].hops[k].to]][d] = &box->faces[d].hops[k];
    }
    free(place);
    return schedule->crossings != NULL;
}

bool schedule_build(struct schedule *schedule, const struct box *box, int64_t long_absence)
{
    *schedule = (struct schedule){0};
    for (int m = 0; m < MILESTONES; m++)
        if (!timetable_build(&schedule->at[m], box, m))
            return false;
    return find_revisits(schedule, box, long_absence) && find_crossings(schedule, box);
}

void schedule_release(struct schedule *schedule)
{
    for (int m = 0; m < MILESTONES; m++) {
        free(schedule->at[m].packets);
        free(schedule->at[m].start);
    }
    free(schedule->revisit);
    free(schedule->crossings);
    *schedule = (struct schedule){0};
}
