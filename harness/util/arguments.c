#include "harness/util/arguments.h"

bool arguments_parse(int argc, char **argv, const struct option_row *table, const char *help,
                     bool *helped, struct failure *why)
{
    *helped = options_ask_help(argc, argv);
    if (*helped) {
        fputs(help, stdout);
        return true;
    }
    return options_parse((const struct option_row *const[]){table, NULL}, argc - 1, argv + 1, why);
}
