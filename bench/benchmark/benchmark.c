#include "bench/benchmark/benchmark.h"

#include "bench/program/program.h"
#include "solvers/iteration.h"

const char *const boundary_names[] = {"periodic", "antiperiodic", NULL};
const char *const source_names[] = {"random", "point", NULL};
static const char *const precision_names[] = {"32", "64", NULL};

enum { SINGLE, DOUBLE };

struct invocation {
    const struct benchmark *benchmark;
    struct settings settings;
    int precision; /* SINGLE or DOUBLE */
};

static bool run_benchmark(struct session *session, void *context, struct failure *why)
{
    struct invocation *const call = context;
    call->settings.precision = call->precision == SINGLE ? 32 : 64;
    if (call->settings.pion)
        call->settings.source = SOURCE_POINT;
    return problem_run(session, &call->settings, call->benchmark->run, why);
}

/* The kappa lies below the critical value of the unit field, 1/8, and so of every field. */
static struct settings default_settings(enum kernel kernel)
{
    return (struct settings){
        .kernel = kernel,
        .gauge = "random",
        .seed = 1,
        .kappas = {1, {0.12}},
        .nmr = 4,
        .ncy = 5,
        .nkv = 16,
        .samples = 11,
        .sample_seconds = 0.05,
        .tolerance = 1e-8,
        .max_iterations = kernel == KERNEL_GCR ? 2000 : 20000,
    };
}

int benchmark_main(const struct benchmark *benchmark, int argc, char *const *argv)
{
    const enum kernel kernel = benchmark->kernel;
    const bool blocks = kernel_has_blocks(kernel);
    struct invocation call = {benchmark, default_settings(kernel), blocks ? SINGLE : DOUBLE};
    struct settings *const s = &call.settings;

    /* Every benchmark takes the Schwarz parameters, so that one command line serves all four. */
    const struct option_row problem[] = {
        {"--lattice", "SHAPE",
         "extents in t, x, y, z, such as 48x24^3 (default: the gauge file's, or 16^4)",
         .shape = &s->layout.lattice},
        {"--grid", "SHAPE", "process grid, such as 1x1x2x2 (default: that of least surface)",
         .shape = &s->layout.grid},
        {"--block", "SHAPE",
         blocks ? "Schwarz block (default 8x4^3, or the nearest shape that fits)" : NULL,
         .shape = &s->layout.block},
        {"--gauge", "FILE|unit|random", "the gauge field (default random)", .text = &s->gauge},
        {"--boundary", NULL, "in time (default periodic)", .choice = &s->boundary,
         .choices = boundary_names},
        {"--kappa", "K[,K...]", "hopping parameters, with one record each (default 0.12)",
         .reals = &s->kappas, .least = 1e-6, .most = 1},
        {"--source", NULL, "Gaussian, or a point at the origin (default random)",
         .choice = &s->source, .choices = source_names},
        {"--seed", "N", "of the random links and source (default 1)", .seed = &s->seed},
        {"--nmr", "N", blocks ? "minimal-residual iterations per block (default 4)" : NULL,
         .integer = &s->nmr, .least = 1, .most = 1000},
        {"--ncy", "N", blocks ? "Schwarz cycles (default 5)" : NULL, .integer = &s->ncy, .least = 1,
         .most = 1000},
        {"--nkv", "N", kernel == KERNEL_GCR ? "Krylov vectors before a restart (default 16)" : NULL,
         .integer = &s->nkv, .least = 1, .most = MAX_NKV},
        {0},
    };
    const struct option_row precision[] = {
        {"--precision", NULL, "bits of a real number (default 64)", .choice = &call.precision,
         .choices = precision_names},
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
         kernel == KERNEL_GCR ? "give up after N iterations (default 2000)"
                              : "give up after N iterations (default 20000)",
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
        .options = {problem, kernel == KERNEL_DHAT ? precision : NULL,
                    kernel_is_solver(kernel) ? solving : sampling, measuring},
        .run = run_benchmark,
        .settings = &call,
    };
    return program_main(&program, argc, argv);
}
