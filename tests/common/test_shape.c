#include "tests/common/unit.h"

#include "common/shape.h"

TEST(reads_what_users_type)
{
    static const struct {
        const char *text;
        shape expected;
    } cases[] = {
        {"16^4", {{16, 16, 16, 16}}},         {"48x24^3", {{48, 24, 24, 24}}},
        {"8x4x6x2", {{8, 4, 6, 2}}},          {"6^2x4^2", {{6, 6, 4, 4}}},
        {" 16^3 X 8\r\n", {{16, 16, 16, 8}}}, {"8\u00d74^3", {{8, 4, 4, 4}}},
        {"8192x1^3", {{8192, 1, 1, 1}}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        shape s;
        assert_true(shape_parse(cases[i].text, &s, &(struct failure){0}));
        assert_true(shape_equal(s, cases[i].expected));
    }
}

TEST(refuses_the_rest_and_quotes_it)
{
    static const char *const texts[] = {
        "",       "16",    "16^3",    "16^5",    "4x4x4x4x4",    "4^4x",
        "x4^4",   "4^",    "4^0x4^4", "0^4",     "-4^4",         "4.0^4",
        "8193^4", "4^2^2", "4,4,4,4", "4 4 4 4", "4294967300^4", "4^4294967300",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        shape s = {{7, 7, 7, 7}};
        struct failure why = {0};
        assert_false(shape_parse(texts[i], &s, &why));
        assert_int_equal(why.status, STATUS_USAGE);
        assert_contains(why.message, texts[i]);
        assert_int_equal(shape_volume(s), 7 * 7 * 7 * 7);
    }
}

TEST(formats_as_the_paper_does)
{
    assert_string_equal(shape_format((shape){{48, 24, 24, 24}}).text, "48x24^3");
    assert_string_equal(shape_format((shape){{8, 4, 8, 8}}).text, "8x4x8^2");
    assert_string_equal(shape_format_long((shape){{1, 1, 2, 2}}).text, "1x1x2x2");
}

TEST(reads_back_what_it_formats)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        shape s, from_short, from_long;
        for (int mu = 0; mu < DIMENSIONS; mu++)
            s.n[mu] = 1 + draw(&seed, trial % 2 ? 3 : SHAPE_MAX_EXTENT);
        assert_true(shape_parse(shape_format(s).text, &from_short, &(struct failure){0}));
        assert_true(shape_parse(shape_format_long(s).text, &from_long, &(struct failure){0}));
        assert_true(shape_equal(s, from_short) && shape_equal(s, from_long));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_what_users_type),
        cmocka_unit_test(refuses_the_rest_and_quotes_it),
        cmocka_unit_test(formats_as_the_paper_does),
        cmocka_unit_test(reads_back_what_it_formats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
