/* What the command line of a benchmark asks for. */
#ifndef BENCH_BENCHMARK_SETTINGS_H
#define BENCH_BENCHMARK_SETTINGS_H

#include "common/layout.h"
#include "common/options.h"
#include "common/schema.h"
#include "common/subspace.h"

enum boundary { BOUNDARY_PERIODIC, BOUNDARY_ANTIPERIODIC };
enum source { SOURCE_RANDOM, SOURCE_POINT };
enum halo_kind { HALO_SHARED, HALO_MESSAGES };
extern const char *const boundary_names[], *const source_names[], *const halo_names[];

struct settings {
    enum kernel kernel;
    struct layout layout;
    const char *gauge;  /* a file, "unit", "random" or "thermalised" */
    const char *events; /* NULL for the default set */
    int boundary, source;
    int64_t seed;
    bool replicate;
    struct real_list kappas;
    double csw;
    int precision;
    bool no_overlap, split_all;
    int halo;
    int nmr, ncy, nkv;
    struct subspace_parameters subspace;

    int samples; /* dhat and msap */
    double sample_seconds;

    double tolerance; /* solvers */
    int max_iterations;
    int repeat; /* 0: as time allows */
    bool history, pion;
};

#endif
