#include "tests/common/unit.h"

#include "common/options.h"

struct values {
    bool flag;
    int count, colour;
    shape box;
    struct real_list masses;
    const char *file;
};

static bool parse(char *const *words, struct values *v, struct failure *why)
{
    static const char *const colours[] = {"black", "white", NULL};
    const struct option_row rows[] = {
        {"FILE", NULL, "", .text = &v->file},
        {"--flag", NULL, "", .flag = &v->flag},
        {"--count", "N", "", .integer = &v->count, .least = 1, .most = 9},
        {"--colour", NULL, "", .choice = &v->colour, .choices = colours},
        {"--box", "SHAPE", "", .shape = &v->box},
        {"--mass", "M", "", .reals = &v->masses, .least = -1, .most = 1},
        {0},
    };
    int count = 0;
    while (words[count])
        count++;
    return options_parse((const struct option_row *[]){rows, NULL}, count, words, why);
}

TEST(reads_every_kind_of_value)
{
    struct values v = {0};
    char *words[] = {"--count", "2",      "--count=3", "--colour", "WHITE", "--box=8x4^3",
                     "--mass",  "-0.5,1", "--flag",    "--",       "--odd", NULL};
    assert_true(parse(words, &v, &(struct failure){0}));
    assert_true(v.flag && v.count == 3 && v.colour == 1 && shape_volume(v.box) == 512);
    assert_true(v.masses.count == 2 && v.masses.values[0] == -0.5);
    assert_string_equal(v.file, "--odd");
}

TEST(a_refusal_names_the_option_and_the_mend)
{
    static const struct {
        char *words[4];
        const char *message;
    } cases[] = {
        {{"f", "--color=red"}, "unknown option '--color'; did you mean '--colour'?"},
        {{"f", "--temperature"}, "--help lists"},
        {{"f", "--cou", "2"}, "--count"},
        {{"f", "--count"}, "--count needs a value"},
        {{"f", "--count", "--flag"}, "--count needs a value"},
        {{"f", "--count="}, "--count: the value is empty"},
        {{"f", "--count", "10"}, "from 1 to 9"},
        {{"f", "--colour", "red"}, "black|white"},
        {{"f", "--mass", "0.5,2.0"}, "--mass: 2 is out of range"},
        {{"f", "--flag=no"}, "takes no value"},
        {{"f", "g"}, "unexpected argument 'g'; give only one FILE"},
        {{"--flag"}, "FILE is missing"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct failure why = {0};
        assert_false(parse(cases[i].words, &(struct values){0}, &why));
        assert_int_equal(why.status, STATUS_USAGE);
        assert_contains(why.message, cases[i].message);
    }
}

TEST(repeated_words_are_kept_in_order)
{
    struct word_list folders = {0}, settings = {0};
    const struct option_row rows[] = {
        {"DIR", .words = &folders}, {"--set", .words = &settings, .sets_keys = true}, {0}};
    const struct option_row *const tables[] = {rows, NULL};
    struct failure why = {0};
    assert_true(options_parse(tables, 0, NULL, &why) && folders.count == 0);

    char *words[] = {"a", "--set", "x=1", "b", "--set=y=2", "--", "--help"};
    assert_true(options_parse(tables, 7, words, &why));
    assert_true(folders.count == 3 && settings.count == 2);
    assert_string_equal(folders.words[2], "--help");
    assert_string_equal(settings.words[1], "y=2");
    assert_true(options_include("--set", 7, words) && !options_include("--help", 7, words));
    word_list_free(&folders);
    word_list_free(&settings);

    assert_false(options_parse(tables, 1, (char *[]){"--lattice=8^4"}, &why));
    assert_contains(why.message, "write --set lattice=VALUE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_kind_of_value),
        cmocka_unit_test(a_refusal_names_the_option_and_the_mend),
        cmocka_unit_test(repeated_words_are_kept_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
