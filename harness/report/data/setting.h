/* The setting of a record: everything that must be equal before two records are averaged. */
#ifndef HARNESS_REPORT_DATA_SETTING_H
#define HARNESS_REPORT_DATA_SETTING_H

#include "harness/report/data/records.h"

/* In the order in which settings are sorted and described. */
enum key {
    KEY_SIDE,   /* which folder of a comparison */
    KEY_NATURE, /* real, simulated or published */
    KEY_MACHINE,
    KEY_SCREENED, /* the node that was rated by itself */
    KEY_CPU,
    KEY_BUILD,
    KEY_BANDWIDTH,
    KEY_LATENCY, /* of a simulated link */
    KEY_SERIES,
    KEY_SCALING,
    KEY_CURVE, /* over whole nodes, or over the cores of one */
    KEY_LATTICE,
    KEY_KERNEL,
    KEY_PRECISION,
    KEY_MODE,
    KEY_RANKS,
    KEY_NODES,
    KEY_GRID,
    KEY_LOCAL,
    KEY_BIND,
    KEY_OVERLAP,
    KEY_HALO,
    KEY_BLOCK,
    KEY_NMR,
    KEY_NCY,
    KEY_NKV,
    KEY_VECTORS,
    KEY_AGGREGATE,
    KEY_SETUP_ITERATIONS,
    KEY_COARSE_TOL,
    KEY_ISA,
    KEY_TOL,
    KEY_FIELD,      /* unit, random, thermalised, or stored in files */
    KEY_ENSEMBLE,   /* the folder of those files */
    KEY_REPLICATED, /* the lattice that was repeated, or "no" */
    KEY_BETA,
    KEY_BOUNDARY,
    KEY_SOURCE,
    KEY_CSW, /* 0 where the record does not say */
    KEY_KAPPA_C,
    KEY_KAPPA,
    KEY_COUNT
};

typedef uint64_t key_set;
#define KEY(name) ((key_set)1 << KEY_##name)
#define KEYS_ALL (KEY(COUNT) - 1)
#define KEYS_ORIGIN (KEY(SIDE) | KEY(NATURE) | KEY(MACHINE) | KEY(CPU) | KEY(BUILD))
#define KEYS_LINK (KEY(BANDWIDTH) | KEY(LATENCY))
#define KEYS_PROCESSES (KEY(RANKS) | KEY(NODES) | KEY(GRID) | KEY(LOCAL))
#define KEYS_SUBSPACE (KEY(VECTORS) | KEY(AGGREGATE) | KEY(SETUP_ITERATIONS) | KEY(COARSE_TOL))
/* What one solver has and another has not. */
#define KEYS_ALGORITHM                                                                            \
    (KEY(KERNEL) | KEY(PRECISION) | KEY(BLOCK) | KEY(NMR) | KEY(NCY) | KEY(NKV) | KEYS_SUBSPACE | \
     KEY(ISA))
/* What is solved, where, and on how many processes: all but the how. */
#define KEYS_PROBLEM (~(KEYS_ALGORITHM | KEY(GRID) | KEY(LOCAL)))

struct value {
    const char *text; /* NULL where the record does not say */
    double number;    /* sorts before the text does: a shape's volume, or 0 for a word */
};

struct setting {
    struct value of[KEY_COUNT];
};

static inline bool keys_hold(key_set keys, enum key key)
{
    return keys >> key & 1;
}

struct setting setting_of(struct pool *pool, const struct record *record, struct value side);

int value_compare(struct value a, struct value b);
int setting_compare(const struct setting *a, const struct setting *b, key_set keys);

/* Those of `keys` that both settings state, with different values. */
key_set setting_conflicts(const struct setting *a, const struct setting *b, key_set keys);

/* True too where the setting does not say: a record without a parameter has its default. */
bool setting_allows(const struct setting *setting, enum key key, const char *text);

/* The keys that go without saying at their usual value (csw 0, a stored field that is not
 * replicated, periodic boundaries, a random source, overlap), and have another here. */
key_set setting_departures(const struct setting *setting);

/* "16^4, 2 processes, block 8x4^3". Leaves out what goes without saying, such as "measured". */
const char *setting_describe(struct pool *pool, const struct setting *setting, key_set keys);

/* As a column heading: "ranks", "nkv". */
const char *key_name(enum key key);

/* As the paper has it: "SAP+GCR". */
const char *kernel_title(enum kernel kernel);

/* All zero where the record has no lattice or no grid. */
shape record_local_lattice(const struct record *record);

#endif
