#include "bench/program/program.h"

#include "bench/placement/launch.h"
#include "bench/placement/placement.h"
#include "bench/placement/simulation.h"
#include "bench/program/build.h"

#include <fenv.h>
#include <stdio.h>

static void print_help(const struct program *program, const struct option_row *const *tables)
{
    printf("Usage: %s %s\n\n%s\n\nOptions:\n", program->name, program->usage, program->summary);
    options_describe(tables, stdout);
    printf("\nExit status: 0 success; 1 the run or its check failed; 2 bad usage or input.\n");
}

static void print_version(const struct program *program)
{
    printf("%s %s\ncommit %s, build %s, ISA=%s, %s\n", program->name, this_build.version,
           this_build.commit, this_build.id, this_build.isa, this_build.compiler);
}

static bool run_placed(const struct program *program, struct session *session, enum binding binding,
                       const cpu_list *at_start, struct failure *why)
{
    struct placement placement;
    if (!placement_create(&placement, session->comm, binding, why))
        return false;
    placement_note_start(&placement, session->comm, at_start);
    session->placement = &placement;
    if (placement.bind_failed)
        session_warn(session, "not every rank could be bound; the record shows how they ran");
    const char *const wider = build_wider_isa();
    if (wider && !program->without_kernels)
        session_warn(session,
                     "this build takes the %s path, but the CPU offers %s, which is usually much "
                     "faster; build on this machine, or with make ISA=%s",
                     this_build.isa, wider, wider);
    const bool ok = program->run(session, program->settings, why) && session_flush(session, why);
    if (session->geometry.ranks > 0)
        MPI_Comm_free(&session->geometry.comm);
    session->placement = NULL;
    placement_destroy(&placement);
    return ok;
}

int program_main(const struct program *program, int argc, char *const *argv)
{
    struct session session = {.name = program->name};
    int binding = BIND_NONE;
    bool answered = false;
    const struct option_row shared[] = {
        {"--bind", NULL,
         "bind each rank to a core of those the launcher allows: to neighbouring ones, or to ones "
         "far apart (default none: keep the launcher's binding)",
         .choice = &binding, .choices = binding_names},
        {"--json", NULL, "print records as JSON Lines, and all else on standard error",
         .flag = &session.json},
        {"--help", NULL, "print this text", .flag = &answered},
        {"--version", NULL, "print the version and the build", .flag = &answered},
        {0},
    };
    const struct option_row *tables[MAX_OPTION_TABLES + 2] = {0};
    int count = 0;
    for (int i = 0; i < MAX_OPTION_TABLES; i++)
        if (program->options[i])
            tables[count++] = program->options[i];
    tables[count] = shared;

    const bool help = options_ask_help(argc, argv);
    if (help || options_include("--version", argc, argv)) {
        if (launch_is_first())
            help ? print_help(program, tables) : print_version(program);
        return fflush(stdout) == 0 ? STATUS_OK : STATUS_FAILED;
    }

    /* Some compilers' start-up code flushes small numbers to zero, in the reference too. */
    fesetenv(FE_DFL_ENV);

    /* A mistake in the options is told only once MPI knows who is to tell it. */
    struct failure why = {STATUS_OK, ""};
    const bool parsed = options_parse(tables, argc - 1, argv + 1, &why);
    const cpu_list at_start =
        topology_start_mpi(simulation_is_running() ? BIND_NONE : (enum binding)binding);
    session.comm = MPI_COMM_WORLD;
    MPI_Comm_rank(session.comm, &session.rank);
    MPI_Comm_size(session.comm, &session.ranks);
    const bool ok = build_check_cpu(session.comm, &why) &&
                    ranks_agree(session.comm, parsed, &why) &&
                    run_placed(program, &session, (enum binding)binding, &at_start, &why);
    if (!ok && session.rank == 0)
        fprintf(stderr, "%s: %s\n", program->name, why.message);
    /* A launcher may kill rank 0 as soon as another rank exits with an error. */
    MPI_Barrier(session.comm);
    MPI_Finalize();
    return ok ? STATUS_OK : (int)why.status;
}
