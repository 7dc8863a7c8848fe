#include "tests/common/unit.h"

#include "common/schema.h"

/* Validates the least record of a timing after `change`, in which null removes a field. */
static bool accepts(const char *change, struct failure *why)
{
    json_t *record = json_loads("{\"schema\":1, \"kernel\":\"gcr\", \"mode\":\"measured\","
                                " \"valid\":true, \"lattice\":[8,4,4,4], \"grid\":[1,1,1,1],"
                                " \"ranks\":1, \"us_per_site\":0.5}",
                                0, NULL);
    assert_int_equal(json_object_update_new(record, json_loads(change, 0, NULL)), 0);
    const bool ok = schema_validate(record, why);
    json_decref(record);
    return ok;
}

TEST(accepts_bare_and_extended_records)
{
    static const char *const changes[] = {
        "{}",
        "{\"block\":null, \"gflops\":3, \"later\":[{}], \"ranks\":2.0}",
        "{\"valid\":false, \"us_per_site\":null, \"residual\":null}",
        "{\"kernel\":\"probe\", \"lattice\":null, \"grid\":null, \"us_per_site\":null}",
    };
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++)
        assert_true(accepts(changes[i], &(struct failure){0}));
}

TEST(names_the_faulty_field)
{
    static const char *const cases[][2] = {
        {"{\"schema\":null}", "schema"},
        {"{\"schema\":2}", "newer"},
        {"{\"kernel\":\"cg\"}", "kernel"},
        {"{\"mode\":null}", "mode"},
        {"{\"valid\":1}", "valid"},
        {"{\"lattice\":[8,4,4]}", "lattice"},
        {"{\"grid\":[1,1,1,0]}", "grid"},
        {"{\"block\":\"4^4\"}", "block"},
        {"{\"ranks\":1.5}", "ranks"},
        {"{\"us_per_site\":0}", "us_per_site"},
        {"{\"iterations\":1e99}", "iterations"},
        {"{\"seconds\":\"1\"}", "seconds"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct failure why = {0};
        assert_false(accepts(cases[i][0], &why));
        assert_contains(why.message, cases[i][1]);
    }
    assert_false(schema_validate(json_true(), &(struct failure){0}));
}

TEST(names_and_shapes_convert_both_ways)
{
    enum kernel kernel = KERNEL_DHAT;
    enum mode mode = MODE_MEASURED;
    assert_true(kernel_find("bicgstab", &kernel) && kernel == KERNEL_BICGSTAB);
    assert_true(schema_find_mode("simulated", &mode) && mode == MODE_SIMULATED);
    assert_string_equal(kernel_name(KERNEL_PROBE), "probe");
    assert_false(kernel_find(NULL, &kernel));

    const shape s = {{48, 24, 12, 6}};
    shape back = {{0}};
    json_t *const array = schema_shape_to_json(s);
    assert_true(schema_shape_from_json(array, &back) && shape_equal(s, back));
    json_decref(array);
    assert_true(json_is_null(schema_shape_to_json((shape){{0}})));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(accepts_bare_and_extended_records),
        cmocka_unit_test(names_the_faulty_field),
        cmocka_unit_test(names_and_shapes_convert_both_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
