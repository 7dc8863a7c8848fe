/* schwarzbench-gauge: generates, inspects and converts gauge fields. */
#include "bench/ensemble/generate.h"
#include "bench/gaugefile/commands.h"
#include "bench/program/program.h"

#include <string.h>

static const char overview[] =
    "Generate, inspect and convert SU(3) gauge fields. Each command has a --help.\n"
    "\n"
    "Commands:\n"
    "  generate  make a quenched ensemble with the Wilson action\n"
    "  info      verify a file and print its format, size and plaquette: info FILE\n"
    "  convert   write a file as ILDG, NERSC or openQCD: convert IN OUT --format F";

/* Runs under MPI like any command, so that one rank speaks. */
static bool run_without_command(struct session *session, void *first_argument, struct failure *why)
{
    if (first_argument)
        return fail(why, STATUS_USAGE, "'%s' is no command; start with generate, info or convert",
                    (const char *)first_argument);
    session_print(session, "Usage: schwarzbench-gauge COMMAND [options]\n\n%s\n", overview);
    return true;
}

int main(int argc, char **argv)
{
    const char *command = argc > 1 ? argv[1] : "";
    if (strcmp(command, "generate") == 0)
        return generate_main(argc - 1, argv + 1);
    if (strcmp(command, "info") == 0)
        return info_main(argc - 1, argv + 1);
    if (strcmp(command, "convert") == 0)
        return convert_main(argc - 1, argv + 1);

    const struct program program = {
        .name = "schwarzbench-gauge",
        .usage = "COMMAND [options]",
        .summary = overview,
        .run = run_without_command,
        .settings = argv[1],
    };
    const bool asks = strcmp(command, "--help") == 0 || strcmp(command, "-h") == 0 ||
                      strcmp(command, "--version") == 0;
    return program_main(&program, asks ? 2 : 1, argv);
}
