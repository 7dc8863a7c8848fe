#include "bench/gaugefile/scan.h"

#include "bench/gaugefile/links.h"

#include <math.h>
#include <stdio.h>

/* The first local site on the last time slice of the lattice, or the volume if there is none. */
static int64_t start_of_last_slice(const struct geometry *g)
{
    const bool is_here = g->origin.n[0] + g->local.n[0] == g->lattice.n[0];
    return g->volume - (is_here ? g->volume / g->local.n[0] : 0);
}

static bool has_open_boundary(const struct geometry *g, const su3 *u)
{
    int all_zero = 1;
    for (int64_t x = start_of_last_slice(g); x < g->volume && all_zero; x++)
        all_zero = link_is_zero(&u[DIMENSIONS * x]);
    MPI_Allreduce(MPI_IN_PLACE, &all_zero, 1, MPI_INT, MPI_MIN, g->comm);
    return all_zero;
}

static bool refuse_link(const struct geometry *g, const su3 *u, int64_t link, struct failure *why)
{
    const shape x = geometry_global_site(g, link / DIMENSIONS);
    const double deviation = link_deviation(&u[link]);
    char defect[80] = "is not finite";
    if (isfinite(deviation))
        snprintf(defect, sizeof defect, "is off by %.2g, where %g is allowed", deviation,
                 SU3_TOLERANCE);
    return fail(why, STATUS_USAGE,
                "the links are not in SU(3): the one in direction %c at (t,x,y,z) = (%d,%d,%d,%d) "
                "%s. The file is damaged, or holds fat links, phases or another group; use a field "
                "of unitary links with determinant 1",
                "txyz"[link % DIMENSIONS], x.n[0], x.n[1], x.n[2], x.n[3], defect);
}

bool scan_group(const struct geometry *g, const su3 *u, struct gauge_findings *findings,
                struct failure *why)
{
    findings->open_boundary = has_open_boundary(g, u);
    const int64_t boundary = findings->open_boundary ? start_of_last_slice(g) : g->volume;
    double largest = 0;
    bool ok = true;
    for (int64_t link = 0; link < DIMENSIONS * g->volume && ok; link++) {
        if (link >= DIMENSIONS * boundary && link % DIMENSIONS == 0)
            continue;
        const double deviation = link_deviation(&u[link]);
        largest = deviation > largest ? deviation : largest;
        ok = deviation <= SU3_TOLERANCE || refuse_link(g, u, link, why);
    }
    MPI_Allreduce(&largest, &findings->unitarity, 1, MPI_DOUBLE, MPI_MAX, g->comm);
    return ranks_agree(g->comm, ok, why);
}

double scan_link_trace(const struct geometry *g, const su3 *u)
{
    double sum = 0;
    for (int64_t link = 0; link < DIMENSIONS * g->volume; link++)
        sum += creal(u[link].c[0][0] + u[link].c[1][1] + u[link].c[2][2]);
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, g->comm);
    return sum / (3.0 * DIMENSIONS * (double)shape_volume(g->lattice));
}
