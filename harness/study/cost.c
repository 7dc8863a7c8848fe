#include "harness/study/cost.h"

#include <math.h>

static double number_or(const struct setting *setting, double fallback)
{
    return setting->count ? setting_number(setting) : fallback;
}

/* In units of the paper's heaviest. Without a kappa_c, about its middle one is assumed. */
static double quark_mass(const struct trial *trial, int index)
{
    const enum study_key key = series_mass_key(trial->series);
    const double given = trial->series->setting[key]->value[index].number;
    const double m0 = key == STUDY_M0 ? given : 0.5 / given - 4, kappa_c = trial_kappa_c(trial);
    return kappa_c > 0 ? fmax(m0 + 4 - 0.5 / kappa_c, 0.008) / 0.064 : 0.4;
}

/* On 16^4. Iteration counts go roughly like a power of 1/m_q, which deflation takes away. */
static double solve_seconds(enum kernel kernel, double mass)
{
    if (kernel_takes(kernel, TAKES_SUBSPACE))
        return 0.5;
    return kernel_has_blocks(kernel) ? 0.3 * pow(mass, -0.87) : 0.7 * pow(mass, -0.68);
}

double cost_of_trial(const struct trial *trial)
{
    const struct setting *const *setting = trial->series->setting;
    const double clover = trial_number(trial, STUDY_CSW, 0) != 0 ? 1.4 : 1;
    const double volume = clover * (double)shape_volume(trial->layout.lattice) / 65536;
    /* Sampling takes as long on any number of ranks. */
    const double sampling =
        number_or(setting[STUDY_SAMPLES], 11) * number_or(setting[STUDY_SAMPLE_TIME], 0.05);
    if (!kernel_is_solver(trial->kernel))
        return volume + sampling * trial->size.ranks;

    const double set_up = kernel_takes(trial->kernel, TAKES_SUBSPACE) ? 6 : 0.5, check = 0.15;
    double seconds = set_up;
    for (int i = 0; i < trial_records(trial); i++)
        seconds += check + number_or(setting[STUDY_SOLVES], 1) *
                               solve_seconds(trial->kernel, quark_mass(trial, i));
    return volume * seconds;
}

/* Assumed: a launch takes longer on more ranks and nodes, and the ranks of a large node, which
 * share its memory bandwidth, are up to three times slower than one alone. */
double cost_of_launch(const struct machine *machine, struct placement place, double work)
{
    const double launch = 0.5 + 0.02 * place.ranks_per_node + log2(place.nodes);
    const double crowding = 1 + fmin(2, (place.ranks_per_node - 1) / 32.0);
    const double sharing = fmax(1, (double)place.ranks_per_node / machine->cores_per_node);
    return (launch + crowding * work / place.ranks) * sharing;
}
