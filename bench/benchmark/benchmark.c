#include "bench/benchmark/benchmark.h"

#include "bench/program/program.h"
#include "solvers/iteration.h"

#include <string.h>

const char *const boundary_names[] = {"periodic", "antiperiodic", NULL};
const char *const source_names[] = {"random", "point", NULL};
const char *const halo_names[] = {"shared", "messages", NULL};
static const char *const precision_names[] = {"32", "64", NULL};

enum { SINGLE, DOUBLE };

struct invocation {
    const struct benchmark *benchmark;
    struct settings settings;
    int precision; /* SINGLE or DOUBLE */
    struct real_list masses;
    bool selects_variant;
};

/* Another kernel of the same program, which a flag selects; or else the kernel itself. */
static enum kernel variant_of(enum kernel kernel)
{
    for (int k = 0; k < TIMED_KERNELS; k++)
        if (kernel_row(k)->flag && strcmp(kernel_row(k)->program, kernel_row(kernel)->program) == 0)
            return k;
    return kernel;
}

/* The default lies below the critical kappa of the unit field, 1/8, and so of every field. */
static bool settle_masses(struct real_list *kappas, const struct real_list *masses,
                          struct failure *why)
{
    if (kappas->count > 0 && masses->count > 0)
        return fail(why, STATUS_USAGE,
                    "--kappa and --m0 both give the mass, as kappa = 1 / (8 + 2 m0); keep one");
    for (int i = 0; i < masses->count; i++)
        kappas->values[kappas->count++] = 1 / (8 + 2 * masses->values[i]);
    if (kappas->count == 0)
        *kappas = (struct real_list){1, {0.12}};
    return true;
}

static bool run_benchmark(struct session *session, void *context, struct failure *why)
{
    struct invocation *const call = context;
    struct settings *const s = &call->settings;
    if (call->selects_variant)
        s->kernel = variant_of(s->kernel);
    s->precision = call->precision == SINGLE ? 32 : kernel_row(s->kernel)->precision;
    if (s->pion)
        s->source = SOURCE_POINT;
    if (!s->gauge)
        s->gauge = s->replicate ? "thermalised" : "random";
    return settle_masses(&s->kappas, &call->masses, why) &&
           problem_run(session, s, call->benchmark->run, why);
}

static struct settings default_settings(enum kernel kernel)
{
    const struct kernel_row *const row = kernel_row(kernel);
    return (struct settings){
        .kernel = kernel,
        .seed = 1,
        .nmr = row->defaults.nmr,
        .ncy = row->defaults.ncy,
        .nkv = row->defaults.nkv,
        .subspace = {.vectors = DEFAULT_VECTORS,
                     .setup_iterations = DEFAULT_SETUP_ITERATIONS,
                     .coarse_tol = DEFAULT_COARSE_TOL},
        .samples = 11,
        .sample_seconds = 0.05,
        .tolerance = 1e-8,
        .max_iterations = row->defaults.max_iterations,
    };
}

struct help {
    char text[96];
};

/* NULL, which hides the option, if the kernel has no such parameter. */
static const char *with_default(struct help *help, const char *text, int value)
{
    snprintf(help->text, sizeof help->text, "%s (default %d)", text, value);
    return value > 0 ? help->text : NULL;
}

int benchmark_main(const struct benchmark *benchmark, int argc, char *const *argv)
{
    const enum kernel kernel = benchmark->kernel;
    const bool blocks = kernel_has_blocks(kernel);
    const bool deflates = kernel_takes(kernel, TAKES_SUBSPACE);
    const char *const block_help =
        deflates ? "Schwarz block (default 4^4, or the nearest shape that fits)"
                 : "Schwarz block (default 8x4^3, or the nearest shape that fits)";
    struct invocation call = {benchmark, default_settings(kernel), DOUBLE};
    struct settings *const s = &call.settings;
    struct help helps[6];

    /* Every benchmark takes the Schwarz parameters, so that one command line serves them all. */
    const struct option_row problem[] = {
        {"--lattice", "SHAPE",
         "extents in t, x, y, z, such as 48x24^3 (default: the gauge file's, or 16^4)",
         .shape = &s->layout.lattice},
        {"--grid", "SHAPE", "process grid, such as 1x1x2x2 (default: that of least surface)",
         .shape = &s->layout.grid},
        {"--block", "SHAPE", blocks ? block_help : NULL, .shape = &s->layout.block},
        {"--gauge", "FILE|unit|random|thermalised",
         "the gauge field; the last is a built-in one on 8^4 at beta 5.9 (default random, or "
         "thermalised with --replicate)",
         .text = &s->gauge},
        {"--replicate", NULL,
         "repeat the field and the source to fill --lattice, and gauge-rotate them at random",
         .flag = &s->replicate},
        {"--boundary", NULL, "in time (default periodic)", .choice = &s->boundary,
         .choices = boundary_names},
        {"--kappa", "K[,K...]", "hopping parameters, with one record each (default 0.12)",
         .reals = &s->kappas, .least = 1e-6, .most = 1},
        {"--m0", "M[,M...]", "bare masses instead, with kappa = 1 / (8 + 2 m0)",
         .reals = &call.masses, .least = -3.5, .most = 1e5},
        {"--csw", "X", "coefficient of the O(a) term (default 0: plain Wilson)", .real = &s->csw,
         .least = -100, .most = 100},
        {"--source", NULL, "Gaussian, or a point at the origin (default random)",
         .choice = &s->source, .choices = source_names},
        {"--seed", "N", "of the random links and source (default 1)", .seed = &s->seed},
        {"--nmr", "N", with_default(&helps[0], "minimal-residual iterations per block", s->nmr),
         .integer = &s->nmr, .least = 1, .most = 1000},
        {"--ncy", "N", with_default(&helps[1], "Schwarz cycles", s->ncy), .integer = &s->ncy,
         .least = 1, .most = 1000},
        {"--nkv", "N", with_default(&helps[2], "Krylov vectors before a restart", s->nkv),
         .integer = &s->nkv, .least = 1, .most = MAX_NKV},
        {0},
    };
    const struct option_row precision[] = {
        {"--precision", NULL, "bits of a real number (default 64)", .choice = &call.precision,
         .choices = precision_names},
        {0},
    };
    const struct option_row subspace[] = {
        {"--vectors", "N",
         with_default(&helps[4], "approximate low modes that span the subspace", DEFAULT_VECTORS),
         .integer = &s->subspace.vectors, .least = 1, .most = MAX_VECTORS},
        {"--aggregate", "SHAPE",
         "the pieces into which they are cut (default 4^4, or the block's edge where 4 does not "
         "fit)",
         .shape = &s->subspace.aggregate},
        {"--setup-iterations", "N",
         with_default(&helps[5], "inverse iterations that improve them", DEFAULT_SETUP_ITERATIONS),
         .integer = &s->subspace.setup_iterations, .least = 0, .most = MAX_SETUP_ITERATIONS},
        {"--coarse-tol", "X", "by which each coarse solve reduces its residue (default 0.1)",
         .real = &s->subspace.coarse_tol, .least = 1e-6, .most = 0.9},
        {0},
    };
    const struct option_row variant[] = {
        {kernel_row(variant_of(kernel))->flag, NULL, benchmark->variant_help,
         .flag = &call.selects_variant},
        {0},
    };
    const struct option_row sampling[] = {
        {"--samples", "N", "timed samples (default 11)", .integer = &s->samples, .least = 1,
         .most = MAX_SAMPLES},
        {"--sample-time", "S", "seconds per sample; 0 for one application (default 0.05)",
         .real = &s->sample_seconds, .least = 0, .most = 3600},
        {0},
    };
    const struct option_row solving[] = {
        {"--tol", "X", "stop at |eta - D psi| < X |eta| (default 1e-8)", .real = &s->tolerance,
         .least = 1e-100, .most = 0.9},
        {"--max-iter", "N",
         with_default(&helps[3], "give up after N iterations", s->max_iterations),
         .integer = &s->max_iterations, .least = 1, .most = 1e9},
        {"--repeat", "N", "timed solves per kappa (default: up to 5, while they fit in a second)",
         .integer = &s->repeat, .least = 1, .most = MAX_SAMPLES},
        {"--history", NULL, "report the residue after each iteration", .flag = &s->history},
        {"--pion", NULL, "solve for the 12 point sources and report the pion correlator",
         .flag = &s->pion},
        {0},
    };
    const struct option_row measuring[] = {
        {"--no-overlap", NULL, "finish each communication before computing on",
         .flag = &s->no_overlap},
        {"--halo", NULL,
         "within a node, write faces into the neighbour's memory or send them (default shared, "
         "where that works)",
         .choice = &s->halo, .choices = halo_names},
        {"--split-all", NULL,
         "exchange halos also where a rank is its own neighbour, as in a large run",
         .flag = &s->split_all},
        {"--events", "A,B,...",
         "PAPI events, or none (default: cycles, instructions, flops, cache misses and the "
         "program's own counts)",
         .text = &s->events},
        {0},
    };

    const struct program program = {
        .name = benchmark->name,
        .usage = "[options]",
        .summary = benchmark->summary,
        .options = {problem,
                    kernel_takes(kernel, TAKES_PRECISION) ? precision
                    : deflates                            ? subspace
                                                          : variant,
                    kernel_is_solver(kernel) ? solving : sampling, measuring},
        .run = run_benchmark,
        .settings = &call,
    };
    return program_main(&program, argc, argv);
}
