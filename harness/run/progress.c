#include "harness/run/progress.h"

#include "harness/util/process.h"
#include "harness/util/quantity.h"

#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char clear_line[] = "\r\033[K";

void progress_expect(struct progress *progress, const struct point *point)
{
    progress->total++;
    progress->cost_left[point->kernel] += point->cost;
}

/* Real seconds per guessed second. A kernel that has not run yet follows the benchmarks that have.
 */
static double pace(const struct progress *progress, int kernel)
{
    const double weight = 2; /* of the earlier belief, in guessed seconds */
    double seconds = weight, cost = weight;
    for (int k = 0; k < PAPER_KERNELS; k++) {
        seconds += progress->seconds_done[k];
        cost += progress->cost_done[k];
    }

    return (progress->seconds_done[kernel] + weight * seconds / cost) /
           (progress->cost_done[kernel] + weight);
}

double progress_seconds_left(const struct progress *progress)
{
    double seconds = 0;
    for (int kernel = 0; kernel < KERNELS; kernel++)
        seconds += progress->cost_left[kernel] * pace(progress, kernel);
    return fmax(seconds, 0);
}

void progress_begin(struct progress *progress, const struct point *point)
{
    progress->current = point;
    progress->started = seconds_now();
    if (!isatty(STDOUT_FILENO) && point->cost > 30)
        printf("[%d/%d] started %s\n", progress->finished + 1, progress->total, point->title);
    progress_tick(progress, 0);
}

void progress_tick(void *context, int records)
{
    const struct progress *progress = context;
    const struct point *point = progress->current;
    if (!isatty(STDOUT_FILENO))
        return;
    const double elapsed = seconds_now() - progress->started;
    const double gained = fmin(elapsed, point->cost * pace(progress, point->kernel));
    SCOPED(text_free) struct text line = {0};
    text_addf(&line, "[%d/%d] about %s remaining; %s", progress->finished + 1, progress->total,
              duration_format(fmax(progress_seconds_left(progress) - gained, 1)).text,
              point->title);
    if (point->records > 1)
        text_addf(&line, " (%d of %d)", records, point->records);
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    printf("%s%.*s", clear_line, window.ws_col ? window.ws_col - 1 : 79, text_string(&line));
    fflush(stdout);
}

void progress_end(struct progress *progress, const struct outcome *outcome)
{
    const struct point *point = progress->current;
    if (isatty(STDOUT_FILENO))
        fputs(clear_line, stdout);
    if (outcome->state == POINT_PENDING)
        return;
    progress->finished++;
    progress->cost_left[point->kernel] -= point->cost;
    if (outcome->state == POINT_DONE) {
        progress->cost_done[point->kernel] += point->cost;
        progress->seconds_done[point->kernel] += outcome->seconds;
    }
    printf("[%d/%d] %s: ", progress->finished, progress->total, point->title);
    if (outcome->state == POINT_DONE)
        printf("%s", duration_format(outcome->seconds).text);
    else
        printf("FAILED, %s", outcome->reason.message);
    if (progress->finished < progress->total)
        printf("; about %s remaining", duration_format(progress_seconds_left(progress)).text);
    putchar('\n');
}
