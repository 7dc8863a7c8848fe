#include "harness/report/sections/paper.h"

#include <math.h>
#include <stdlib.h>

bool has_oa_term(const struct point *point)
{
    return setting_departures(&point->setting) & KEY(CSW);
}

bool paper_has_problem(const struct point *point)
{
    return !(setting_departures(&point->setting) & (KEY(CSW) | KEY(REPLICATED)));
}

bool paper_has_parameters(const struct point *point)
{
    const struct setting *s = &point->setting;
    const bool small = setting_allows(s, KEY_LATTICE, PAPER_LATTICE) &&
                       setting_allows(s, KEY_BLOCK, "8x4^3") &&
                       (point->kernel != KERNEL_GCR || setting_allows(s, KEY_NKV, "16"));
    const bool large = setting_allows(s, KEY_LATTICE, PAPER_LARGE_LATTICE) &&
                       setting_allows(s, KEY_BLOCK, PAPER_LARGE_BLOCK) &&
                       (point->kernel != KERNEL_GCR || setting_allows(s, KEY_NKV, "24"));
    const bool schwarz = setting_allows(s, KEY_NMR, "4") && setting_allows(s, KEY_NCY, "5");
    return (small || large) && (schwarz || !kernel_has_blocks(point->kernel)) &&
           (!kernel_is_solver(point->kernel) || setting_allows(s, KEY_TOL, "1e-08"));
}

bool paper_has_ensemble(const struct point *point)
{
    /* Where no beta is stated the plaquette tells: 0.002 is a step of about 0.015 in beta. */
    const bool other_plaquette = fabs(record_number(point->first, "plaquette") - 0.5818) > 0.002;
    return setting_allows(&point->setting, KEY_FIELD, "stored") &&
           (point_text(point, KEY_BETA) ? point_number(point, KEY_BETA) == 5.9 : !other_plaquette);
}

bool is_solved_as_in_paper(const struct point *point)
{
    const double kappa = point_number(point, KEY_KAPPA);
    return point->mode != MODE_PUBLISHED && kappa >= 0.1566 && kappa <= 0.1592 &&
           paper_has_problem(point) && paper_has_parameters(point) && paper_has_ensemble(point);
}

int paper_likeness(const struct point *point)
{
    return 8 * has_own_cores(point) + 4 * paper_has_parameters(point) +
           2 * setting_allows(&point->setting, KEY_OVERLAP, "true") + paper_has_ensemble(point);
}

const struct point *paper_nearest(struct points points, enum kernel kernel)
{
    const struct point *best = NULL;
    for (size_t i = 0; i < points.count; i++)
        if (points.item[i]->kernel == kernel &&
            (!best || paper_likeness(points.item[i]) >= paper_likeness(best)))
            best = points.item[i];
    return best;
}

static int ascending(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static shape sorted_local_lattice(const struct point *point)
{
    shape local = record_local_lattice(point->first);
    qsort(local.n, DIMENSIONS, sizeof *local.n, ascending);
    return local;
}

bool paper_same_division(const struct point *a, const struct point *b)
{
    return shape_equal(a->first->lattice, b->first->lattice) &&
           shape_equal(sorted_local_lattice(a), sorted_local_lattice(b));
}

const struct point *paper_cell(struct points paper, const struct point *point)
{
    for (size_t i = 0; i < paper.count; i++)
        if (!setting_conflicts(&paper.item[i]->setting, &point->setting,
                               KEYS_ALGORITHM & ~KEY(ISA)) &&
            paper_same_division(paper.item[i], point))
            return paper.item[i];
    return NULL;
}
