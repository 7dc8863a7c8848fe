#include "harness/study/catalogue.h"

#include "harness/util/arguments.h"
#include "harness/util/builtin.h"
#include "harness/util/suggest.h"

#include <stdio.h>
#include <string.h>

static const char list_help[] = "Usage: schwarzbench list\n"
                                "\n"
                                "Lists the built-in studies and machines.\n";

static const char show_help[] =
    "Usage: schwarzbench show NAME\n"
    "\n"
    "Prints a built-in study or machine, to be edited: schwarzbench show fig4 > mine.ini\n";

/* Each file starts with a comment that sums it up. */
static void list_kind(const char *heading, const char *kind)
{
    SCOPED(strings_free) struct strings names = {0};
    builtin_names(kind, &names);
    puts(heading);
    for (size_t i = 0; i < names.count; i++) {
        const char *summary = builtin_text(kind, names.item[i]);
        summary += strspn(summary, "#; ");
        printf("  %-14s %.*s\n", names.item[i], (int)strcspn(summary, "\n"), summary);
    }
}

bool list_command(int argc, char **argv, struct failure *why)
{
    bool helped = false;
    if (!arguments_parse(argc, argv, &(struct option_row){0}, list_help, &helped, why) || helped)
        return helped;
    list_kind("Studies:", BUILTIN_STUDIES);
    list_kind("\nMachines:", BUILTIN_MACHINES);
    return true;
}

bool show_command(int argc, char **argv, struct failure *why)
{
    const char *name = NULL;
    bool helped = false;
    const struct option_row table[] = {{"NAME", .text = &name}, {0}};
    if (!arguments_parse(argc, argv, table, show_help, &helped, why) || helped)
        return helped;
    const char *text = builtin_text(BUILTIN_STUDIES, name);
    if (!text)
        text = builtin_text(BUILTIN_MACHINES, name);
    if (text) {
        fputs(text, stdout);
        return true;
    }
    SCOPED(strings_free) struct strings names = {0};
    builtin_names(BUILTIN_STUDIES, &names);
    builtin_names(BUILTIN_MACHINES, &names);
    SCOPED(string_free) char *advice = suggest(name, &names);
    return fail(why, STATUS_USAGE, "no built-in study or machine is called '%s'; %s", name, advice);
}
