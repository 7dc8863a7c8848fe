#include "harness/report/data/setting.h"

#include "harness/util/files.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;           /* the record's field, where the key is one */
    const char *before, *after; /* the words around the value in a description */
    bool derived;               /* not simply the field of that name */
    const char *usual;          /* the value that goes without saying, if one does */
} keys_table[KEY_COUNT] = {
    [KEY_SIDE] = {"side", "", "", true},
    [KEY_NATURE] = {"nature", "", "", true},
    [KEY_MACHINE] = {"machine", "", "", true},
    [KEY_SCREENED] = {"screened", "node ", "", false},
    [KEY_CPU] = {"cpu", "", "", false},
    [KEY_BUILD] = {"build", "build ", "", true},
    [KEY_BANDWIDTH] = {"link_bandwidth_mbs", "link ", " MB/s", false},
    [KEY_LATENCY] = {"link_latency_us", "latency ", " us", false},
    [KEY_SERIES] = {"series", "series ", "", false},
    [KEY_SCALING] = {"scaling", "", " scaling", false},
    [KEY_CURVE] = {"curve", "over ", "", false},
    [KEY_LATTICE] = {"lattice", "", "", true},
    [KEY_KERNEL] = {"kernel", "", "", true},
    [KEY_PRECISION] = {"precision", "", " bit", false},
    [KEY_MODE] = {"mode", "", "", true},
    [KEY_RANKS] = {"ranks", "", " processes", false},
    [KEY_NODES] = {"nodes", "", " nodes", false},
    [KEY_GRID] = {"grid", "grid ", "", false},
    [KEY_LOCAL] = {"local", "local lattice ", "", true},
    [KEY_BIND] = {"bind", "bind ", "", false},
    [KEY_OVERLAP] = {"overlap", "overlap ", "", false, "true"},
    [KEY_HALO] = {"halo", "halo ", "", false},
    [KEY_BLOCK] = {"block", "block ", "", true},
    [KEY_NMR] = {"nmr", "nmr ", "", false},
    [KEY_NCY] = {"ncy", "ncy ", "", false},
    [KEY_NKV] = {"nkv", "nkv ", "", false},
    [KEY_VECTORS] = {"vectors", "", " vectors", false},
    [KEY_AGGREGATE] = {"aggregate", "aggregate ", "", true},
    [KEY_SETUP_ITERATIONS] = {"setup_iterations", "", " set-up iterations", false},
    [KEY_COARSE_TOL] = {"coarse_tol", "coarse tol ", "", false},
    [KEY_ISA] = {"isa", "", "", false},
    [KEY_TOL] = {"tol", "tol ", "", false},
    [KEY_FIELD] = {"gauge", "", " gauge field", true, "stored"},
    [KEY_ENSEMBLE] = {"ensemble", "ensemble ", "", true},
    [KEY_REPLICATED] = {"replicated", "replicated from ", "", true, "no"},
    [KEY_BETA] = {"beta", "beta ", "", false},
    [KEY_BOUNDARY] = {"boundary", "", "", false, "periodic"},
    [KEY_SOURCE] = {"source", "", " source", false, "random"},
    [KEY_CSW] = {"csw", "csw ", "", false, "0"},
    [KEY_KAPPA_C] = {"kappa_c", "kappa_c ", "", false},
    [KEY_KAPPA] = {"kappa", "kappa ", "", false},
};

const char *key_name(enum key key)
{
    return keys_table[key].name;
}

const char *kernel_title(enum kernel kernel)
{
    return kernel_row(kernel)->label;
}

shape record_local_lattice(const struct record *record)
{
    return shape_volume(record->grid) ? shape_divide(record->lattice, record->grid) : (shape){{0}};
}

static struct value field_value(const struct record *record, const char *name)
{
    const char *text = record_text(record, name);
    const double number = text_as_number(text);
    return (struct value){text, isnan(number) ? 0 : number};
}

static struct value shape_value(struct pool *pool, shape s)
{
    const int64_t volume = shape_volume(s);
    return (struct value){volume ? pool_share(pool, shape_format(s).text) : NULL, (double)volume};
}

static struct value count_value(struct pool *pool, int count)
{
    return (struct value){pool_format(pool, "%d", count), count};
}

static struct value first_of(const struct record *record, const char *const *names)
{
    const char *text = NULL;
    while (!text && *names)
        text = record_text(record, *names++);
    return (struct value){text, 0};
}

/* A study may move between two of its runs, so its ensemble goes by the folder's name alone. */
static void set_gauge_field(struct pool *pool, const struct record *record, struct setting *setting)
{
    const char *gauge = record_text(record, record->kernel == KERNEL_GAUGE ? "file" : "gauge");
    if (!gauge)
        return;
    if (!strcmp(gauge, "unit") || !strcmp(gauge, "random") || !strcmp(gauge, "thermalised")) {
        setting->of[KEY_FIELD].text = gauge;
        return;
    }
    SCOPED(string_free) char *folder = path_parent(gauge);
    setting->of[KEY_FIELD].text = "stored";
    setting->of[KEY_ENSEMBLE].text =
        pool_share(pool, record_text(record, "study") ? path_name(folder) : folder);
}

struct setting setting_of(struct pool *pool, const struct record *record, struct value side)
{
    struct setting setting = {0};
    struct value *of = setting.of;
    for (int key = 0; key < KEY_COUNT; key++)
        if (!keys_table[key].derived)
            of[key] = field_value(record, keys_table[key].name);

    const enum mode nature = record->mode == MODE_OVERSUBSCRIBED ? MODE_MEASURED : record->mode;
    of[KEY_SIDE] = side;
    of[KEY_NATURE] = (struct value){schema_mode_name(nature), nature};
    of[KEY_MODE] = (struct value){schema_mode_name(record->mode), record->mode};
    of[KEY_KERNEL] = (struct value){kernel_title(record->kernel), record->kernel};
    of[KEY_MACHINE] = first_of(record, (const char *const[]){"machine", "host", NULL});
    of[KEY_BUILD] = first_of(record, (const char *const[]){"build_id", "commit", "version", NULL});
    of[KEY_LATTICE] = shape_value(pool, record->lattice);
    of[KEY_LOCAL] = shape_value(pool, record_local_lattice(record));
    if (kernel_has_blocks(record->kernel))
        of[KEY_BLOCK] = shape_value(pool, record->block);
    if (kernel_takes(record->kernel, TAKES_PRECISION) && !of[KEY_PRECISION].text)
        of[KEY_PRECISION] = count_value(pool, kernel_row(record->kernel)->precision);
    if (kernel_takes(record->kernel, TAKES_SUBSPACE))
        of[KEY_AGGREGATE] = shape_value(pool, record->aggregate);
    if (kernel_is_timed(record->kernel)) {
        /* A record that is silent on these states their absence, and so differs from one that
         * has them. */
        of[KEY_REPLICATED] = shape_value(pool, record->replicated);
        if (!of[KEY_REPLICATED].text)
            of[KEY_REPLICATED].text = keys_table[KEY_REPLICATED].usual;
        if (!of[KEY_CSW].text || text_as_number(of[KEY_CSW].text) == 0)
            of[KEY_CSW] = (struct value){keys_table[KEY_CSW].usual, 0};
    }
    if (of[KEY_HALO].text && record_text(record, "split_all"))
        of[KEY_HALO].text = pool_format(pool, "%s in all directions", of[KEY_HALO].text);
    set_gauge_field(pool, record, &setting);
    return setting;
}

int value_compare(struct value a, struct value b)
{
    if (a.text == b.text && a.number == b.number)
        return 0;
    if (!a.text || !b.text)
        return (a.text != NULL) - (b.text != NULL);
    if (a.number != b.number)
        return a.number < b.number ? -1 : 1;
    return strcmp(a.text, b.text);
}

int setting_compare(const struct setting *a, const struct setting *b, key_set keys)
{
    for (keys &= KEYS_ALL; keys; keys &= keys - 1) {
        const int key = __builtin_ctzll(keys);
        const int order = value_compare(a->of[key], b->of[key]);
        if (order)
            return order;
    }
    return 0;
}

key_set setting_conflicts(const struct setting *a, const struct setting *b, key_set keys)
{
    key_set conflicts = 0;
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(keys, key) && a->of[key].text && b->of[key].text &&
            value_compare(a->of[key], b->of[key]))
            conflicts |= (key_set)1 << key;
    return conflicts;
}

bool setting_allows(const struct setting *setting, enum key key, const char *text)
{
    return !setting->of[key].text || !strcmp(setting->of[key].text, text);
}

key_set setting_departures(const struct setting *setting)
{
    key_set departures = 0;
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_table[key].usual && !setting_allows(setting, key, keys_table[key].usual))
            departures |= (key_set)1 << key;
    return departures;
}

static const char *describe_value(struct pool *pool, enum key key, struct value value)
{
    if (!value.text || ((key == KEY_NATURE || key == KEY_MODE) && value.number == MODE_MEASURED))
        return NULL;
    if ((key == KEY_RANKS || key == KEY_NODES) && value.number == 1)
        return key == KEY_RANKS ? "1 process" : "1 node";
    if (key == KEY_REPLICATED && value.number == 0)
        return "not replicated";
    if (key == KEY_OVERLAP)
        return strcmp(value.text, "false") ? "with overlap" : "no overlap";
    return pool_format(pool, "%s%s%s", keys_table[key].before, value.text, keys_table[key].after);
}

const char *setting_describe(struct pool *pool, const struct setting *setting, key_set keys)
{
    if (keys & KEY(MODE))
        keys &= ~KEY(NATURE);
    const char *description = "";
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(keys, key))
            description =
                pool_join(pool, description, ", ", describe_value(pool, key, setting->of[key]));
    return description;
}
