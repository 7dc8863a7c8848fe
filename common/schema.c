#include "common/schema.h"

#include <string.h>

static const char *const mode_names[MODES] = {"measured", "oversubscribed", "simulated",
                                              "published"};

const char *schema_mode_name(enum mode mode)
{
    return mode_names[mode];
}

bool schema_find_mode(const char *name, enum mode *mode)
{
    for (int m = 0; name && m < MODES; m++)
        if (strcmp(mode_names[m], name) == 0) {
            *mode = (enum mode)m;
            return true;
        }
    return false;
}

json_t *schema_shape_to_json(shape s)
{
    return shape_volume(s) == 0 ? json_null() : json_pack("[iiii]", s.n[0], s.n[1], s.n[2], s.n[3]);
}

/* Tools that rewrite records may turn 16 into 16.0. */
static bool is_whole(const json_t *value, double least, double most)
{
    const double x = json_number_value(value);
    return json_is_number(value) && x >= least && x <= most && x == (double)(int64_t)x;
}

bool schema_shape_from_json(const json_t *value, shape *s)
{
    if (json_array_size(value) != DIMENSIONS)
        return false;
    shape read;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const json_t *extent = json_array_get(value, (size_t)mu);
        if (!is_whole(extent, 1, SHAPE_MAX_EXTENT))
            return false;
        read.n[mu] = (int)json_number_value(extent);
    }
    *s = read;
    return true;
}

enum type { KERNEL, MODE, SHAPE, FLAG, TEXT, RANKS, COUNT, NUMBER, POSITIVE, ARRAY, OBJECT };

static const char *const type_names[] = {
    [MODE] = "measured, oversubscribed, simulated or published",
    [SHAPE] = "an array of four positive integers",
    [FLAG] = "true or false",
    [TEXT] = "a string",
    [RANKS] = "a positive integer",
    [COUNT] = "an integer that is not negative",
    [NUMBER] = "a number",
    [POSITIVE] = "a positive number",
    [ARRAY] = "an array",
    [OBJECT] = "an object",
};

static bool has_type(const json_t *value, enum type type)
{
    switch (type) {
    case KERNEL:
        return kernel_find(json_string_value(value), &(enum kernel){0});
    case MODE:
        return schema_find_mode(json_string_value(value), &(enum mode){0});
    case SHAPE:
        return schema_shape_from_json(value, &(shape){{0}});
    case FLAG:
        return json_is_boolean(value);
    case TEXT:
        return json_is_string(value);
    case RANKS:
        return is_whole(value, 1, INT32_MAX);
    case COUNT:
        return is_whole(value, 0, INT32_MAX);
    case NUMBER:
        return json_is_number(value);
    case POSITIVE:
        return json_number_value(value) > 0;
    case ARRAY:
        return json_is_array(value);
    case OBJECT:
        return json_is_object(value);
    }
    return false;
}

enum need { OPTIONAL, IN_VALID_TIMINGS, ALWAYS };

static const struct field {
    const char *name;
    enum type type;
    enum need need;
} fields[] = {
    {"kernel", KERNEL, ALWAYS},
    {"mode", MODE, ALWAYS},
    {"valid", FLAG, ALWAYS},
    {"lattice", SHAPE, IN_VALID_TIMINGS},
    {"grid", SHAPE, IN_VALID_TIMINGS},
    {"ranks", RANKS, IN_VALID_TIMINGS},
    {"us_per_site", POSITIVE, IN_VALID_TIMINGS},
    {"block", SHAPE, OPTIONAL},
    {"isa", TEXT, OPTIONAL},
    {"gflops", NUMBER, OPTIONAL},
    {"seconds", NUMBER, OPTIONAL},
    {"iterations", COUNT, OPTIONAL},
    {"residual", NUMBER, OPTIONAL},
    {"kappa", POSITIVE, OPTIONAL},
    {"csw", NUMBER, OPTIONAL},
    {"replicated", SHAPE, OPTIONAL},
    {"subspace_seconds", NUMBER, OPTIONAL},
    {"plaquette", NUMBER, OPTIONAL},
    {"pion", ARRAY, OPTIONAL},
    {"counters", OBJECT, OPTIONAL},
};

static bool check_version(const json_t *record, struct failure *why)
{
    const json_t *version = json_object_get(record, "schema");
    if (!is_whole(version, 1, INT32_MAX))
        return fail(why, STATUS_USAGE, "not a record: it needs the field \"schema\": %d",
                    SCHEMA_VERSION);
    if (json_number_value(version) > SCHEMA_VERSION)
        return fail(why, STATUS_USAGE,
                    "the record has schema %d, and this version reads up to %d; use a newer "
                    "schwarzbench",
                    (int)json_number_value(version), SCHEMA_VERSION);
    return true;
}

bool schema_validate(const json_t *record, struct failure *why)
{
    if (!check_version(record, why))
        return false;
    enum kernel kernel = KERNEL_PROBE;
    kernel_find(json_string_value(json_object_get(record, "kernel")), &kernel);
    const bool valid = json_is_true(json_object_get(record, "valid"));
    const bool valid_timing = valid && kernel_is_timed(kernel);
    const struct kernel_names kernels = kernel_names(KERNELS);

    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        const struct field *field = &fields[i];
        const json_t *value = json_object_get(record, field->name);
        const bool needed =
            field->need == ALWAYS || (field->need == IN_VALID_TIMINGS && valid_timing);
        const bool absent = !value || json_is_null(value);
        const char *const type = field->type == KERNEL ? kernels.text : type_names[field->type];
        if (absent && needed)
            return fail(why, STATUS_USAGE, "the field \"%s\" is missing; it must be %s",
                        field->name, type);
        if (!absent && !has_type(value, field->type))
            return fail(why, STATUS_USAGE, "the field \"%s\" must be %s", field->name, type);
    }
    return true;
}
