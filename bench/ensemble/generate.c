#include "bench/ensemble/generate.h"

#include "bench/ensemble/account.h"
#include "bench/program/program.h"

#include <stdlib.h>

enum { MAX_UPDATES = 100000, MAX_OVERRELAX = 100, MAX_BETA = 1000 };

struct settings {
    struct recipe recipe;
    shape grid;
    int count;
    const char *out;
};

struct generator {
    struct folder folder;
    struct chain chain; /* created when the first file turns out to be missing */
    struct progress progress;
    su3 *u;
    int held;         /* the configuration in u: 0 for the unit field, -1 for none */
    double plaquette; /* of u, if it was read */
};

static bool load(struct generator *gen, int index, struct failure *why)
{
    if (gen->held == index)
        return true;
    gen->held = index;
    if (index > 0)
        return folder_read(&gen->folder, index, gen->u, &gen->plaquette, why);
    plain_unit_links(&gen->folder.session->geometry, gen->u);
    return true;
}

static bool make_configuration(struct generator *gen, int index, struct failure *why)
{
    const struct folder *f = &gen->folder;
    struct chain *c = &gen->chain;
    if (!folder_can_write(f, index, why) || !load(gen, index - 1, why) ||
        (!c->heatbath && !chain_create(c, &f->session->geometry, f->recipe, why)) ||
        !chain_advance(c, index, gen->u, &gen->progress, why))
        return false;
    gen->held = index;

    if (c->deviation <= CHAIN_TOLERANCE)
        return folder_write(f, index, gen->u, why) && account_new(f, index, c, true, why);
    account_new(f, index, c, false, why);
    return fail(why, STATUS_FAILED,
                "configuration %d fails its check and is not saved: the plaquette is off by %.1e, "
                "where %.0e is allowed; run `make test` on this machine and build",
                index, c->deviation, CHAIN_TOLERANCE);
}

static bool reuse_configuration(struct generator *gen, int index, struct failure *why)
{
    bool found;
    if (!account_repeat(&gen->folder, index, &found, why))
        return false;
    return found ||
           (load(gen, index, why) && account_bare(&gen->folder, index, gen->plaquette, why));
}

static bool complete_ensemble(struct generator *gen, int count, struct failure *why)
{
    const struct folder *f = &gen->folder;
    int last = 0;
    int64_t updates = 0;
    for (int index = 1; index <= count; index++) {
        if (f->present[index])
            last = index;
        else
            updates += recipe_updates(f->recipe, index) - recipe_updates(f->recipe, index - 1);
    }
    /* A crash is most likely to have harmed the last file, so that one is always read in full. */
    if (!load(gen, last, why))
        return false;

    account_heading(f);
    gen->progress = progress_start(f->session->rank == 0, updates);
    for (int index = 1; index <= count; index++)
        if (!(f->present[index] ? reuse_configuration : make_configuration)(gen, index, why))
            return false;
    return true;
}

static bool run(struct session *session, void *context, struct failure *why)
{
    const struct settings *s = context;
    const struct layout wanted = {.lattice = s->recipe.lattice, .grid = s->grid};
    if (!session_lay_out(session, (struct workload){KERNEL_GAUGE, wanted}, why))
        return false;

    struct generator gen = {.u = plain_new_links(&session->geometry, why), .held = -1};
    if (!gen.u)
        return false;
    const bool ok = folder_open(&gen.folder, session, &s->recipe, s->out, why) &&
                    complete_ensemble(&gen, s->count, why);
    chain_destroy(&gen.chain);
    folder_close(&gen.folder);
    free(gen.u);
    return ok;
}

static const char summary[] =
    "Generate quenched SU(3) gauge fields with the Wilson action, as the ILDG files\n"
    "DIR/config-00001.ildg and so on. One update is a heat-bath sweep followed by\n"
    "overrelaxation sweeps. The files do not depend on the process grid. Repeat the\n"
    "command to continue an interrupted run, or with a larger --count to extend the\n"
    "ensemble.";

int generate_main(int argc, char *const *argv)
{
    struct settings s = {
        .recipe = {.lattice = {{16, 16, 16, 16}},
                   .beta = 5.9,
                   .seed = 1,
                   .thermalise = 300,
                   .spacing = 50,
                   .overrelax = 4},
        .count = 1,
        .out = "ensemble",
    };
    struct recipe *r = &s.recipe;
    const struct option_row options[] = {
        {"--lattice", "SHAPE", "even extents t, x, y, z, as in 48x24^3 (default 16^4)",
         .shape = &r->lattice},
        {"--beta", "B", "the coupling 6/g^2 (default 5.9)", .real = &r->beta, .most = MAX_BETA},
        {"--count", "N", "configurations that DIR shall hold (default 1)", .integer = &s.count,
         .least = 1, .most = MAX_CONFIGURATIONS},
        {"--seed", "N", "selects the random numbers (default 1)", .seed = &r->seed},
        {"--out", "DIR", "the ensemble's folder, created if need be (default ensemble)",
         .text = &s.out},
        {"--thermalise", "N", "updates from the unit field to the first file (default 300)",
         .integer = &r->thermalise, .least = 1, .most = MAX_UPDATES},
        {"--spacing", "N", "updates from one file to the next (default 50)", .integer = &r->spacing,
         .least = 1, .most = MAX_UPDATES},
        {"--overrelax", "N", "overrelaxation sweeps per update (default 4)",
         .integer = &r->overrelax, .most = MAX_OVERRELAX},
        {"--grid", "SHAPE", "process grid (default: the one with the least surface)",
         .shape = &s.grid},
        {"--thermalize", "N", NULL, .integer = &r->thermalise, .least = 1, .most = MAX_UPDATES},
        {0},
    };
    const struct program program = {
        .name = "schwarzbench-gauge",
        .usage = "generate [options]",
        .summary = summary,
        .options = {options},
        .run = run,
        .settings = &s,
    };
    return program_main(&program, argc, argv);
}
