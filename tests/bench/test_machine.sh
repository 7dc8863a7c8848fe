#!/usr/bin/env bash
# What the programs find out about the machine, and how they bind themselves to it.
# shellcheck source=tests/bench/records.sh
source "$(dirname "$0")/records.sh"

allowed=$(sed -n 's/^Cpus_allowed_list:\s*//p' /proc/self/status)
last_cpu=${allowed##*[,-]}
sanitized=$(ldd "$BIN/schwarzbench-dhat" | grep -c libasan)

no_bind_changes_nothing() {
    SLURM_JOB_ID='' PBS_JOBID=17.head LOADEDMODULES=gcc/12 bench 0 1 dhat
    expect_records ".job_id == \"17.head\" and .modules == \"gcc/12\" and
        .os_kernel == \"$(uname -r)\" and has(\"governor\") and has(\"smt\") and has(\"huge_pages\")"
    expect_records ".mode == \"measured\" and .bind == \"none\" and .nodes == 1 and
        .numa_nodes >= 1 and .binding == [{host, cpus: \"$allowed\"}]"
}
check "without --bind the launcher's binding stays; the job and the system are recorded" no_bind_changes_nothing

binding_keeps_to_the_given_cpus() {
    expect_status 0 mpi 2 taskset -c "$last_cpu" "$BIN/schwarzbench-dhat" --lattice 4^4 \
        --samples 1 --sample-time 0 --bind spread --json
    expect_records ".mode == \"oversubscribed\" and [.binding[].cpus] == [\"$last_cpu\", \"$last_cpu\"]"
}
check "two ranks confined to one core stay there, oversubscribed" binding_keeps_to_the_given_cpus

ranks_get_cores_of_their_own() {
    bench 0 2 dhat --bind packed
    expect_records 'if .cores > 1 then .mode == "measured" and .binding[0] != .binding[1] and .bound_early
        else .mode == "oversubscribed" end'
}
if [[ $allowed == "$(cat /sys/devices/system/cpu/online)" ]]; then
    check "bound ranks get cores of their own" ranks_get_cores_of_their_own
else
    skip "bound ranks get cores of their own" "the tests are confined to some CPUs"
fi

# hwloc takes the description for the real machine, in which CPUs 0 and 1 are then one core.
hardware_threads_share_a_core() {
    expect_status 0 mpi 2 env HWLOC_THISSYSTEM=1 \
        HWLOC_SYNTHETIC='package:1 l2:1(size=1048576) core:1 pu:2' \
        "$BIN/schwarzbench-dhat" --lattice 4^4 --samples 1 --sample-time 0 --json
    expect_records '.mode == "oversubscribed" and .caches == [{level: 2, bytes: 1048576, cores: 1}]'
}
if [[ $allowed == 0-* ]]; then
    check "two hardware threads are one core" hardware_threads_share_a_core
else
    skip "two hardware threads are one core" "CPUs 0 and 1 are not available"
fi

counters_count_or_say_why() {
    local own=sde:::schwarzbench::
    bench 0 2 msap --events "PAPI_TOT_CYC,NO_SUCH_EVENT,${own}flops,${own}messages"
    expect_records '.valid and (.counters | length) == 4 and .counters.NO_SUCH_EVENT == null and
        (.counters | map_values(select(. == null)) | keys) == (.counter_reasons | keys) and
        .counters.PAPI_TOT_CYC != 0 and (.joules > 0 or (.joules_reason | length) > 0)'
    if ldd "$BIN/schwarzbench-msap" | grep -q libsde; then
        expect_records ".counters[\"${own}flops\"] == 2 * .flops and
            .counters[\"${own}messages\"] == 2 * .messages"
    fi
}
check "PAPI counts the timed region, or says why not" counters_count_or_say_why

probe_measures_everything() {
    bench 0 3 probe
    expect_records '.kernel == "probe" and .valid and .ranks == 3 and
        ([.peak_gflops_32, .peak_gflops_64, .bandwidth_gbs, .triad_gbs, .cache_gbs[]] |
            all(.core > 0 and .all > 0)) and .cache_gbs[-1].bytes == 1048576 and
        .network[-1].bytes == 4194304 and (.network | all(near(.bandwidth_mbs; .bytes / .latency_us)))'
    bench 0 1 probe
    expect_records '.network == [] and .bandwidth_gbs.core == .bandwidth_gbs.all'
}
check "the probe measures roofs and network" probe_measures_everything

ulimit_is_respected() {
    ulimit -v 1000000
    expect_status 2 "$BIN/schwarzbench-dhat" --lattice 24x24x24x32
    expect_match "$ERR" 'needs [0-9.]+ [MG]iB of memory'
}

# valgrind's CPU has no AVX-512.
missing_instructions_are_named() {
    expect_status 1 valgrind -q --tool=none "$BIN/schwarzbench-gcr" --lattice 4^4
    expect_match "$ERR" 'lacks instructions.*avx512f.*ISA=generic'
}

if ((sanitized)); then
    skip "ulimit -v and valgrind" "neither works with ASan"
    exit
fi
check "ulimit -v is respected before allocating" ulimit_is_respected
if command -v valgrind >/dev/null && "$BIN/schwarzbench-gcr" --version | grep -q ISA=avx512; then
    check "a CPU that lacks the instructions is told so" missing_instructions_are_named
else
    skip "a CPU that lacks the instructions is told so" "needs valgrind and an AVX-512 build"
fi
