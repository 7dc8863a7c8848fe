/* schwarzbench: runs studies of the benchmark programs, and reports on their records. */
#include "harness/calibrate/calibrate.h"
#include "harness/check/check.h"
#include "harness/machine/describe.h"
#include "harness/machine/programs.h"
#include "harness/report/report.h"
#include "harness/run/run.h"
#include "harness/run/status.h"
#include "harness/simulation/simulate.h"
#include "harness/study/catalogue.h"
#include "harness/util/suggest.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *operands, *summary;
    bool (*run)(int argc, char **argv, struct failure *why);
} commands[] = {
    {"run", "STUDY", "run a study, here or as batch jobs, and write its report", run_command},
    {"status", "DIR", "show what is pending, running, done and failed", status_command},
    {"report", "DIR", "write tables, figures and a web page from records", report_command},
    {"compare", "DIR DIR...", "set machines or builds side by side", compare_command},
    {"check", "", "try what a study will need on a machine, within a minute", check_command},
    {"machine", "NAME", "describe this host in a machine file", machine_command},
    {"calibrate", "DIR", "describe a simulated cluster of a measured node", calibrate_command},
    {"simulate", "KERNEL", "run one benchmark on a simulated cluster", simulate_command},
    {"list", "", "list the built-in studies and machines", list_command},
    {"show", "NAME", "print a built-in study or machine, to edit it", show_command},
    {"job", "DIR JOB", "run one batch job of a study; job scripts call this", job_command},
};

static void print_help(FILE *out)
{
    fputs("Usage: schwarzbench COMMAND [ARGUMENT...]\n"
          "\n"
          "Runs scaling studies of the Schwarz-preconditioned GCR and the BiCGstab solver for the\n"
          "Wilson-Dirac equation, and reports on them. Start with `schwarzbench run quick`. Each\n"
          "command has its own --help.\n"
          "\n"
          "Commands:\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %s %-*s%s\n", commands[i].name, 20 - (int)strlen(commands[i].name),
                commands[i].operands, commands[i].summary);
    fputs("\nOptions:\n"
          "  --help     print this help\n"
          "  --version  print the version\n"
          "\n"
          "Exit status: 0 on success, 1 if a run or its check failed, 2 for bad usage or input.\n",
          out);
}

static bool dispatch(int argc, char **argv, struct failure *why)
{
    const char *word = argv[0];
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_help(stdout);
        return true;
    }
    if (strcmp(word, "--version") == 0) {
        printf("schwarzbench %s\n", harness_version());
        return true;
    }
    SCOPED(strings_free) struct strings names = {0};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(word, commands[i].name) == 0)
            return commands[i].run(argc, argv, why);
        strings_add(&names, commands[i].name);
    }
    SCOPED(string_free) char *advice = suggest(word, &names);
    return fail(why, STATUS_USAGE, "unknown command '%s'; %s", word, advice);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return STATUS_USAGE;
    }
    setvbuf(stdout, NULL, _IOLBF, 0); /* progress reaches a log as it happens */
    signal(SIGXFSZ, SIG_IGN);         /* a limit on file size is reported like a full disk */

    struct failure why = {0};
    bool succeeded = dispatch(argc - 1, argv + 1, &why);
    if (succeeded && (fflush(stdout) != 0 || ferror(stdout)))
        succeeded = fail(&why, STATUS_FAILED, "cannot write the output: %s", strerror(errno));
    if (!succeeded)
        fprintf(stderr, "schwarzbench: %s\n", why.message);

    /* Dying of the signal itself also stops a shell loop around us. */
    const int interrupt = interrupt_pending();
    if (interrupt) {
        signal(interrupt, SIG_DFL);
        interrupts_defer(false);
    }
    return succeeded ? STATUS_OK : (int)why.status;
}
