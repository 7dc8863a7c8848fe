/* An acceptance test as JUnit XML: a suite for each machine, a case for each requirement. */
#include "harness/report/compare/acceptance.h"
#include "harness/util/encoding.h"

#include <string.h>

/* A folder's name need not be UTF-8, and XML has no U+FFFE or U+FFFF. Control characters are gone
 * from every text of a report. */
static void add_attribute(struct text *out, const char *name, const char *value)
{
    const bool utf8 =
        encoding_is_utf8(value) && !strstr(value, "\xef\xbf\xbe") && !strstr(value, "\xef\xbf\xbf");
    text_addf(out, " %s=\"", name);
    for (const char *c = value; *c; c++)
        if (strchr("&<>\"", *c) || (!utf8 && (unsigned char)*c >= 0x80))
            text_addf(out, "&#%d;", (unsigned char)*c);
        else
            text_add_bytes(out, c, 1);
    text_add(out, "\"");
}

static void add_property(struct text *out, const char *name, const char *value)
{
    text_addf(out, "      <property name=\"%s\"", name);
    add_attribute(out, "value", value);
    text_add(out, "/>\n");
}

static void add_case(struct text *out, const char *machine, const struct requirement *requirement)
{
    text_add(out, "    <testcase");
    add_attribute(out, "classname", machine);
    add_attribute(out, "name", requirement->name);
    if (requirement->outcome == OUTCOME_WITHIN) {
        text_add(out, "/>\n");
        return;
    }
    const char *outcome = outcome_name(requirement->outcome);
    SCOPED(string_free) char *message = string_format("%s: %s", outcome, requirement->evidence);
    text_add(out, ">\n      <failure");
    add_attribute(out, "type", outcome);
    add_attribute(out, "message", message);
    text_add(out, "/>\n    </testcase>\n");
}

static void add_suite(struct text *out, const struct acceptance *acceptance, const char *percent)
{
    const char *machine = acceptance->pairing->other->label;
    text_add(out, "  <testsuite");
    add_attribute(out, "name", machine);
    text_addf(out,
              " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"0\">\n    <properties>\n",
              acceptance->count, acceptance->count - acceptance->count_of[OUTCOME_WITHIN]);
    add_property(out, "baseline", acceptance->pairing->baseline->label);
    add_property(out, "threshold_percent", percent);
    text_add(out, "    </properties>\n");
    for (size_t i = 0; i < acceptance->count; i++)
        add_case(out, machine, &acceptance->item[i]);
    text_add(out, "  </testsuite>\n");
}

void acceptances_as_junit(const struct acceptance *acceptance, size_t count, double percent,
                          struct text *out)
{
    size_t tests = 0, passed = 0;
    for (size_t i = 0; i < count; i++) {
        tests += acceptance[i].count;
        passed += acceptance[i].count_of[OUTCOME_WITHIN];
    }
    SCOPED(string_free) char *threshold = string_format("%g", percent);
    text_addf(out,
              "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
              "<testsuites name=\"schwarzbench\" tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n",
              tests, tests - passed);
    for (size_t i = 0; i < count; i++)
        add_suite(out, &acceptance[i], threshold);
    text_add(out, "</testsuites>\n");
}
