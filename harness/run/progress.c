#include "harness/run/progress.h"

#include "harness/util/process.h"
#include "harness/util/quantity.h"

#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { COLUMNS = 80 };

static const char clear_line[] = "\r\033[K";

void progress_expect(struct progress *progress, const struct point *point)
{
    progress->total++;
    progress->cost_left[point->kernel] += point_seconds(point);
}

/* Real seconds per guessed second. A kernel that has not run yet follows the benchmarks that have.
 */
static double pace(const struct progress *progress, int kernel)
{
    const double weight = 2; /* of the earlier belief, in guessed seconds */
    double seconds = weight, cost = weight;
    for (int k = 0; k < TIMED_KERNELS; k++) {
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

static bool is_inside_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

static void shorten(char *title, const char *word, size_t kept)
{
    char *found = strstr(title, word);
    if (found)
        memmove(found + kept, found + strlen(word) - 1, strlen(found + strlen(word)) + 2);
}

/* A title that is too long gives up its middle: its end tells it from its neighbours. */
static void print_fitted(const char *before, const char *title, const char *after, size_t columns)
{
    static const char gap[] = "...";
    const size_t taken = strlen(before) + strlen(after);
    const size_t room = columns > taken + sizeof gap ? columns - taken : sizeof gap;
    SCOPED(string_free) char *text = string_copy(title);
    if (strlen(text) > room) {
        shorten(text, ", configuration ", strlen(", conf"));
        shorten(text, ", repetition ", strlen(", rep"));
    }
    if (strlen(text) <= room) {
        printf("%s%s%s", before, text, after);
        return;
    }
    size_t head = (room - strlen(gap)) / 3;
    const char *tail = text + strlen(text) - (room - strlen(gap) - head);
    while (head > 0 && is_inside_character(text[head]))
        head--;
    while (is_inside_character(*tail))
        tail++;
    printf("%s%.*s%s%s%s", before, (int)head, text, gap, tail, after);
}

/* Indented, and folded at blanks. Only a word that is longer than a line, such as a path, sticks
 * out. */
static void print_folded(const char *text)
{
    for (int at = COLUMNS; *text; text += strspn(text, " \n")) {
        const int length = (int)strcspn(text, " \n");
        if (at + 1 + length > COLUMNS)
            at = printf("\n   ") - 1;
        at += printf(" %.*s", length, text);
        text += length;
    }
}

void progress_begin(struct progress *progress, const struct point *point)
{
    progress->current = point;
    progress->started = seconds_now();
    if (!isatty(STDOUT_FILENO) && point->cost > 30) {
        SCOPED(string_free)
        char *before = string_format("[%d/%d] started ", progress->finished + 1, progress->total);
        print_fitted(before, point->title, "\n", COLUMNS);
    }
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
    SCOPED(string_free)
    char *before =
        string_format("[%d/%d] %s remaining; ", progress->finished + 1, progress->total,
                      duration_format(fmax(progress_seconds_left(progress) - gained, 1)).text);
    SCOPED(string_free) char *count = string_format(" (%d of %d)", records, point->records);
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    fputs(clear_line, stdout);
    print_fitted(before, point->title, point->records > 1 ? count : "",
                 (window.ws_col && window.ws_col < COLUMNS ? window.ws_col : COLUMNS) - 1);
    fflush(stdout);
}

void progress_end(struct progress *progress, const struct point *point,
                  const struct outcome *outcome)
{
    if (isatty(STDOUT_FILENO))
        fputs(clear_line, stdout);
    if (outcome->state == POINT_PENDING)
        return;
    const bool is_done = outcome->state == POINT_DONE;
    progress->finished++;
    progress->failed += !is_done;
    progress->cost_left[point->kernel] -= point_seconds(point);
    if (is_done) {
        progress->cost_done[point->kernel] += point->cost;
        progress->seconds_done[point->kernel] += outcome->seconds;
    }
    SCOPED(string_free)
    char *before = string_format("[%d/%d] ", progress->finished, progress->total);
    SCOPED(text_free) struct text after = {0};
    text_addf(&after, ": %s", is_done ? duration_format(outcome->seconds).text : "FAILED");
    if (progress->finished < progress->total)
        text_addf(&after, "; %s remaining", duration_format(progress_seconds_left(progress)).text);
    print_fitted(before, point->title, text_string(&after), COLUMNS);
    if (!is_done)
        print_folded(outcome->reason.message);
    if (*outcome->isa_offered && !progress->has_warned) {
        SCOPED(string_free)
        char *warning =
            string_format("Warning: this build takes the %s path, but the CPU offers %s, so the "
                          "timings understate it. Build for the compute nodes' CPU.",
                          outcome->isa, outcome->isa_offered);
        print_folded(warning);
        progress->has_warned = true;
    }
    putchar('\n');
}
