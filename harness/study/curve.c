#include "harness/study/curve.h"

#include <math.h>
#include <string.h>

/* ---- Grids ---- */

int most_ranks_that_fit(struct layout layout, int most, bool needs_blocks)
{
    int ranks = most;
    while (ranks > 1 && !layout_fits(layout, ranks, needs_blocks))
        ranks--;
    return ranks > 1 ? ranks : 1;
}

static int largest_prime_factor(int n)
{
    for (int divisor = 2; divisor <= n / divisor;)
        if (n % divisor == 0)
            n /= divisor;
        else
            divisor++;
    return n;
}

/* Each direction first gets the factor that the period asks of it. Then each prime factor, the
 * largest first, goes to the direction in which the lattice is shortest. */
shape weak_grid(shape local, int ranks, shape period)
{
    shape grid = {{1, 1, 1, 1}};
    for (int mu = 0; mu < DIMENSIONS && period.n[mu] > 0; mu++) {
        int factor = 1;
        while (local.n[mu] * factor % period.n[mu] != 0)
            factor++;
        grid.n[mu] = ranks % factor == 0 ? factor : 1;
        ranks /= grid.n[mu];
    }
    while (ranks > 1) {
        const int factor = largest_prime_factor(ranks);
        int shortest = DIMENSIONS - 1;
        for (int mu = DIMENSIONS - 2; mu >= 0; mu--)
            if ((int64_t)local.n[mu] * grid.n[mu] < (int64_t)local.n[shortest] * grid.n[shortest])
                shortest = mu;
        grid.n[shortest] *= factor;
        ranks /= factor;
    }
    return grid;
}

/* ---- What a lattice allows ---- */

static bool is_weak(const struct curve *curve)
{
    return curve->series->setting[STUDY_LOCAL_LATTICE]->count > 0;
}

/* With blocks also for the kernels that have none, so that all run on the same ranks. */
static bool divides(const struct curve *curve, int ranks)
{
    const struct setting *blocks = curve->series->setting[STUDY_BLOCK];
    struct layout layout = {.lattice = curve->lattice};
    if (blocks->count == 1)
        layout.block = blocks->value[0].shape;
    return is_weak(curve) || layout_fits(layout, ranks, true);
}

static int ranks_on(int nodes, int ranks_per_node)
{
    return (int)fmin((double)nodes * ranks_per_node, 1 << 30);
}

static struct size on_nodes(const struct curve *curve, int nodes, int ranks_per_node)
{
    struct size size = {CURVE_NODES, ranks_on(nodes, ranks_per_node), nodes};
    if (!is_weak(curve))
        size.memory = ranks_per_node * curve->memory(size, curve->context);
    return size;
}

/* The most ranks on each of so many nodes that the lattice allows; 0 if it allows none. */
static int most_per_node(const struct curve *curve, int nodes)
{
    int ranks = curve->machine->ranks_per_node;
    while (ranks > 0 && !divides(curve, ranks_on(nodes, ranks)))
        ranks--;
    return ranks;
}

/* Blocks are compared on the same ranks, so each must fit that fits the lattice at all. */
static bool holds_every_block(const struct curve *curve, int ranks)
{
    const struct setting *blocks = curve->series->setting[STUDY_BLOCK];
    for (size_t i = 0; i < blocks->count && !is_weak(curve); i++) {
        const struct layout layout = {.lattice = curve->lattice, .block = blocks->value[i].shape};
        if (layout_fits(layout, 1, true) && !layout_fits(layout, ranks, true))
            return false;
    }
    return true;
}

static int ranks_filling_node(const struct curve *curve)
{
    int ranks = curve->machine->ranks_per_node;
    while (ranks > 1 && !(divides(curve, ranks) && holds_every_block(curve, ranks)))
        ranks--;
    return ranks;
}

double curve_usable_memory(const struct machine *machine)
{
    const double assumed = 2.0 * (1 << 30) * machine->cores_per_node;
    return 0.9 * (machine->memory_per_node > 0 ? machine->memory_per_node : assumed);
}

static bool is_held(const struct curve *curve, struct size size)
{
    return size.memory <= curve_usable_memory(curve->machine);
}

/* ---- Sizes ---- */

static void add(struct sizes *sizes, struct size size)
{
    sizes->size = array_grow(sizes->size, sizes->count, sizeof *sizes->size);
    sizes->size[sizes->count++] = size;
}

/* The next of 1, 2, 4, ... and `last`; 0 after that. */
static int next_doubling(int count, int last)
{
    if (count >= last)
        return 0;
    return count > last / 2 ? last : 2 * count;
}

static bool is(const struct value *value, const char *word)
{
    return value->is_word && strcmp(value->text, word) == 0;
}

static void add_ranks(const struct curve *curve, const struct value *value, struct sizes *sizes)
{
    if (is(value, "all"))
        for (int ranks = 1; ranks; ranks = next_doubling(ranks, machine_capacity(curve->machine)))
            add(sizes, (struct size){.ranks = ranks});
    else if (is(value, "node"))
        add(sizes, (struct size){.ranks = ranks_filling_node(curve)});
    else
        add(sizes, (struct size){.ranks = (int)value->number});
}

static void add_cores(const struct curve *curve, struct sizes *sizes)
{
    const int all = most_per_node(curve, 1);
    for (int ranks = 1; ranks; ranks = next_doubling(ranks, all))
        if (ranks == 1 || divides(curve, ranks))
            add(sizes, (struct size){CURVE_CORES, ranks});
}

/* The fewest of the listed nodes that hold the lattice, with as many ranks as it allows there.
 * If none do, the most that it divides on, or else one full node: their refusal tells why. */
static struct size first_whole_nodes(const struct curve *curve)
{
    const struct setting *list = curve->series->setting[STUDY_NODES];
    struct size first = {0}, last = {0};
    for (size_t i = 0; i < list->count; i++) {
        const struct value *value = &list->value[i];
        const int most = is(value, "all") ? curve->machine->nodes : (int)value->number;
        for (int nodes = value->is_word ? 1 : most; nodes && !is(value, "cores");
             nodes = next_doubling(nodes, most)) {
            if (first.nodes && nodes >= first.nodes)
                break;
            const struct size size = on_nodes(curve, nodes, most_per_node(curve, nodes));
            if (size.ranks && is_held(curve, size))
                first = size;
            else if (size.ranks && nodes > last.nodes)
                last = size;
        }
    }
    if (first.nodes)
        return first;
    return last.nodes ? last : on_nodes(curve, 1, curve->machine->ranks_per_node);
}

/* The same among all counts, with as many ranks on each node as `first` has. */
static struct size fewest_nodes(const struct curve *curve, struct size first)
{
    const int ranks_per_node = first.ranks / first.nodes;
    for (int nodes = 1; nodes <= curve->machine->nodes; nodes++) {
        if (!divides(curve, ranks_on(nodes, ranks_per_node)))
            continue;
        const struct size size = on_nodes(curve, nodes, ranks_per_node);
        if (is_held(curve, size))
            return size;
    }
    return first;
}

/* Doubles the nodes. Where the lattice does not divide on a count, the next lower one on which it
 * does stands in, unless that gains less than a fifth. */
static void add_all_nodes(const struct curve *curve, struct size first, struct sizes *sizes)
{
    const int ranks_per_node = first.ranks / first.nodes;
    int previous = first.nodes;
    add(sizes, first);
    for (int wanted = 1; wanted; wanted = next_doubling(wanted, curve->machine->nodes))
        for (int nodes = wanted; nodes > previous && (nodes == wanted || 5 * nodes >= 6 * previous);
             nodes--)
            if (divides(curve, ranks_on(nodes, ranks_per_node))) {
                add(sizes, on_nodes(curve, nodes, ranks_per_node));
                previous = nodes;
            }
}

void curve_sizes(const struct curve *curve, struct sizes *sizes)
{
    const struct setting *const *setting = curve->series->setting;
    for (size_t i = 0; i < setting[STUDY_RANKS]->count; i++)
        add_ranks(curve, &setting[STUDY_RANKS]->value[i], sizes);
    for (size_t i = 0; i < setting[STUDY_GRIDS]->count; i++) {
        const shape grid = setting[STUDY_GRIDS]->value[i].shape;
        add(sizes,
            (struct size){.ranks = (int)fmin((double)shape_volume(grid), 1 << 30), .grid = grid});
    }
    const struct size first = first_whole_nodes(curve);
    for (size_t i = 0; i < setting[STUDY_NODES]->count; i++) {
        const struct value *value = &setting[STUDY_NODES]->value[i];
        if (is(value, "cores"))
            add_cores(curve, sizes);
        else if (is(value, "all"))
            add_all_nodes(curve, fewest_nodes(curve, first), sizes);
        else
            add(sizes, on_nodes(curve, (int)value->number, first.ranks / first.nodes));
    }
}

static double list_length(const struct setting *list, int all, int cores)
{
    double length = 0;
    for (size_t i = 0; i < list->count; i++) {
        const int last = is(&list->value[i], "all")     ? all
                         : is(&list->value[i], "cores") ? cores
                                                        : 1;
        length += 1 + ceil(log2(last));
    }
    return length;
}

double curve_length(const struct series *series, const struct machine *machine)
{
    return (double)series->setting[STUDY_GRIDS]->count +
           list_length(series->setting[STUDY_RANKS], machine_capacity(machine), 1) +
           list_length(series->setting[STUDY_NODES], machine->nodes, machine->ranks_per_node);
}
