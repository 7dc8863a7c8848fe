/* schwarzbench-probe: the machine's peak flop rate, memory bandwidth and network. */
#include "bench/placement/placement.h"
#include "bench/probe/survey.h"
#include "bench/program/program.h"
#include "bench/program/record.h"
#include "common/number.h"
#include "kernels/isa.h"

struct settings {
    struct sampling sampling;
    int mebibytes;
};

static json_t *core_and_all(double core, double all)
{
    json_t *const pair = json_object();
    record_set_real(pair, "core", core);
    record_set_real(pair, "all", all);
    return pair;
}

static json_t *cache_curve(const struct survey *s)
{
    json_t *const curve = json_array();
    for (int i = 0; i < s->all.working_sets; i++) {
        json_t *const point = core_and_all(s->core.read_by_size[i], s->all.read_by_size[i]);
        record_set_integer(point, "bytes", (int64_t)SMALLEST_WORKING_SET << i);
        json_array_append_new(curve, point);
    }
    return curve;
}

static json_t *network_curve(const struct network *network)
{
    json_t *const curve = json_array();
    for (int i = 0, bytes = SMALLEST_PACKAGE; network && i < PACKAGE_SIZES; i++, bytes *= 2) {
        json_t *const point = json_object();
        record_set_integer(point, "bytes", bytes);
        record_set_real(point, "latency_us", 1e6 * network->seconds[i]);
        record_set_real(point, "bandwidth_mbs", 1e-6 * bytes / network->seconds[i]);
        record_set_real(point, "rested_us", 1e6 * network->rested_seconds[i]);
        json_array_append_new(curve, point);
    }
    return curve;
}

static json_t *make_record(const struct session *session, const struct survey *s)
{
    json_t *const record = record_new(session, KERNEL_PROBE, s->valid);
    json_object_set_new(record, "peak_gflops_32", core_and_all(s->core.peak32, s->all.peak32));
    json_object_set_new(record, "peak_gflops_64", core_and_all(s->core.peak64, s->all.peak64));
    json_object_set_new(record, "bandwidth_gbs", core_and_all(s->core.read, s->all.read));
    json_object_set_new(record, "triad_gbs", core_and_all(s->core.triad, s->all.triad));
    json_object_set_new(
        record, "array_bytes",
        json_pack("{sI sI}", "core", (json_int_t)s->core_bytes, "all", (json_int_t)s->all_bytes));
    json_object_set_new(record, "cache_gbs", cache_curve(s));

    const struct network *const near = s->near_rank > 0 ? &s->near : NULL;
    json_object_set_new(record, "network", network_curve(s->far_rank > 0 ? &s->far : near));
    if (session->ranks > 1)
        record_set_text(record, "network_scope",
                        s->far_rank > 0 ? "between nodes" : "within a node");
    if (s->far_rank > 0 && near)
        json_object_set_new(record, "network_within_node", network_curve(near));
    return record;
}

static void print_roofs(const struct session *session, const struct survey *s)
{
    const char *const row = "%-26s %10.1f %10.1f\n";
    session_print(session, "\n%-26s %10s %10s\n", "", "one core", "all ranks");
    session_print(session, row, "peak, 32 bit (Gflop/s)", s->core.peak32, s->all.peak32);
    session_print(session, row, "peak, 64 bit (Gflop/s)", s->core.peak64, s->all.peak64);
    session_print(session, row, "memory, read (GB/s)", s->core.read, s->all.read);
    session_print(session, row, "memory, triad (GB/s)", s->core.triad, s->all.triad);
    session_print(session, "\nread (GB/s), by working set per rank\n");
    for (int i = 0; i < s->all.working_sets; i++)
        session_print(session, "%26s %10.1f %10.1f\n",
                      number_format_bytes((double)((int64_t)SMALLEST_WORKING_SET << i)).text,
                      s->core.read_by_size[i], s->all.read_by_size[i]);
}

static void print_network(const struct session *session, const char *scope, const struct network *n)
{
    session_print(session, "\nexchange %-17s %10s %10s %10s\n", scope, "us", "MB/s", "rested, us");
    for (int i = 0, bytes = SMALLEST_PACKAGE; i < PACKAGE_SIZES; i++, bytes *= 2)
        session_print(session, "%26s %10.2f %10.1f %10.2f\n", number_format_bytes(bytes).text,
                      1e6 * n->seconds[i], 1e-6 * bytes / n->seconds[i],
                      1e6 * n->rested_seconds[i]);
}

static bool run(struct session *session, void *context, struct failure *why)
{
    const struct settings *const settings = context;
    const struct placement *const p = session->placement;
    session_print(session, "probe, %s, %s: %d rank%s on %d node%s, %s\n", kernels_isa(),
                  schema_mode_name(p->mode), session->ranks, session->ranks == 1 ? "" : "s",
                  p->nodes, p->nodes == 1 ? "" : "s", p->topology.cpu);
    struct survey s;
    if (!survey_take(session, settings->sampling, settings->mebibytes, &s, why))
        return false;
    if (!session->json) {
        print_roofs(session, &s);
        if (s.far_rank > 0)
            print_network(session, "between nodes", &s.far);
        if (s.near_rank > 0)
            print_network(session, "within a node", &s.near);
    }
    json_t *const record = make_record(session, &s);
    record_set_integer(record, "samples", settings->sampling.samples);
    return record_finish(session, record, why) &&
           (s.valid || fail(why, STATUS_FAILED,
                            "a loop or a message gave a wrong result; try a build with default "
                            "flags, and check this machine's memory and MPI library"));
}

int main(int argc, char **argv)
{
    struct settings s = {{.samples = 5, .warm_up = true, .sample_seconds = 0.005}, 0};
    const struct option_row options[] = {
        {"--samples", "N", "timed samples per figure (default 5)", .integer = &s.sampling.samples,
         .least = 1, .most = MAX_SAMPLES},
        {"--sample-time", "S", "seconds per sample (default 0.005)",
         .real = &s.sampling.sample_seconds, .least = 0, .most = 3600},
        {"--memory", "MIB",
         "MiB per rank that stand for main memory (default: well beyond the last cache)",
         .integer = &s.mebibytes, .least = 1, .most = 1 << 24},
        {0},
    };
    const struct program probe = {
        .name = "schwarzbench-probe",
        .usage = "[options]",
        .summary =
            "Measure the peak flop rate and the memory and cache bandwidths, of one core and\n"
            "of all ranks together. On two ranks or more, also measure the latency and\n"
            "bandwidth of MPI by message size.",
        .options = {options},
        .run = run,
        .settings = &s,
    };
    return program_main(&probe, argc, argv);
}
