#include "bench/program/session.h"

#include "bench/placement/placement.h"
#include "bench/placement/simulation.h"
#include "bench/program/memory.h"

#include <stdarg.h>
#include <stdio.h>

static bool fits_in_memory(const struct session *session, const struct workload *w,
                           struct failure *why)
{
    if (!simulation_is_running())
        return memory_check(footprint_per_rank(w), session->placement->node_ranks,
                            kernel_takes(w->kernel, TAKES_NKV)
                                ? "use more nodes, a smaller lattice or a smaller --nkv"
                                : "use more nodes or a smaller lattice",
                            why);

    return session->rank != 0 ||
           memory_check(footprint_of_fields(w), session->ranks,
                        "use a smaller lattice, since this host holds all the simulated ranks",
                        why);
}

bool session_lay_out(struct session *session, struct workload w, struct failure *why)
{
    if (!layout_complete(&w.layout, session->ranks, kernel_has_blocks(w.kernel), why))
        return false;
    if (!kernel_has_blocks(w.kernel))
        w.layout.block = (shape){{0}};

    if (!ranks_agree(session->comm, fits_in_memory(session, &w, why), why))
        return false;

    const struct layout wanted = w.layout;
    session->layout = wanted;
    session->geometry = geometry_make(placement_arrange(session->placement, session->comm, &wanted),
                                      wanted.lattice, wanted.grid, &session->meter);
    return true;
}

void session_print(const struct session *session, const char *format, ...)
{
    if (session->rank != 0)
        return;
    FILE *const out = session->json ? stderr : stdout;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(out, format, arguments);
    va_end(arguments);
    fflush(out);
}

void session_warn(const struct session *session, const char *format, ...)
{
    if (session->rank != 0)
        return;
    char text[2048] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s: warning: %s\n", session->name, text);
}

bool session_flush(const struct session *session, struct failure *why)
{
    const bool written =
        (fflush(stdout) == 0 && !ferror(stdout)) ||
        fail(why, STATUS_FAILED, "cannot write to standard output; is the disk full?");
    return ranks_agree(session->comm, written, why);
}
