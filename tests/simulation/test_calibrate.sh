#!/usr/bin/env bash
# `calibrate`, on made-up records whose parameters are known.
source "$(dirname "$0")/../lib/check.sh"

cd "$TMP" || exit
harness=$BIN/schwarzbench

# timing KERNEL RANKS LOCAL_T GFLOPS [FIELDS]: the local lattice is LOCAL_T x 8^3.
timing() {
    jq -nc "{schema: 1, kernel: \"$1\", mode: \"measured\", valid: true, machine: \"desk\",
        lattice: [$2 * $3, 8, 8, 8], grid: [$2, 1, 1, 1], block: [4, 4, 4, 4], ranks: $2, nodes: 1,
        cores_per_node: 4, cpu: \"Made up\", isa: \"generic\", us_per_site: 1, seconds: 0.01,
        gflops: $4, comm_share: 0, reductions: 0, iterations: 17, residual: 1e-9, kappa: 0.1566} +
        {${5-}}"
}

# probe SCOPE LATENCY_US BANDWIDTH_MBS
probe() {
    jq -nc "{schema: 1, kernel: \"probe\", mode: \"measured\", valid: true, ranks: 4, nodes: 1,
        isa: \"generic\", bandwidth_gbs: {core: 10, all: 20}, network_scope: \"$1\",
        cache_gbs: [{bytes: 524288, all: 90}, {bytes: 1048576, all: 40}, {bytes: 2097152, all: 22}],
        network: [{latency_us: $2, bandwidth_mbs: 1}, {latency_us: 999, bandwidth_mbs: $3}]}"
}

mkdir node link protocol
{
    probe "within a node" 5 8000
    timing gcr 1 64 30
    timing gcr 4 64 9 && timing gcr 4 64 10 && timing gcr 4 64 50
    timing gcr 4 64 999 'valid: false' && timing gcr 4 64 999 'mode: "simulated"'
    timing gcr 4 8 12 'comm_share: 0.25'
    timing bicgstab 4 64 4.5 'comm_share: 0.25, halo: "shared", reductions: 100'
    timing dhat 4 64 7 'precision: 32'
} >node/all.jsonl
probe "between nodes" 20 110 >link/all.jsonl
probe "between nodes" 8 2500 >protocol/all.jsonl

# expect_lines FILE LINE...
expect_lines() {
    local line
    for line in "${@:2}"; do
        grep -qxF "$line" "$1" || fail "$1 lacks the line '$line'"
    done
}

parameters_come_back() {
    expect_status 0 "$harness" calibrate node --nodes 16 --bandwidth 12500 --latency 1.5
    expect_lines machines/forecast.ini 'nodes = 16' 'cores_per_node = 4' 'link_bandwidth_mbs = 12500' \
        'link_latency_us = 1.5' 'intranode_bandwidth_mbs = 8000' 'intranode_latency_us = 5' \
        'memory_bandwidth_gbs = 20' 'cache_per_node = 4096 KiB' 'gcr_gflops = 30, 10' \
        'gcr_cached_gflops = 16' 'bicgstab_gflops = 5' 'dhat32_gflops = 7' 'cached_sites = 4096' \
        'uncached_sites = 32768'
    refute grep -q 'cost\|^dhat_\|bicgstab_cached' machines/forecast.ini
    expect_status 0 "$harness" run weak --machine forecast --dry-run --set kernels=gcr
    expect_text "$OUT" machine.gcr_cached_gflops=16
}
check "a machine file holds the measured node, and plans a study" parameters_come_back

network_is_probed() {
    expect_status 0 "$harness" calibrate node --network link --protocol protocol --latency 3 --out "a b.ini"
    expect_lines "a b.ini" 'link_bandwidth_mbs = 110' 'link_latency_us = 3' 'message_cost_us = 8' \
        'byte_cost_ns = 0.4'
}
check "probes give the network and its cost, unless the user does" network_is_probed

# rested_probe MESSAGE_US BYTE_NS BURST: at 100 MB/s, behind a token bucket.
rested_probe() {
    probe "between nodes" 1 1 | jq -c ".network = [pow(2; range(3; 23)) | {bytes: .} +
        (([$1, . / 100] | max) as \$steady | {latency_us: \$steady, bandwidth_mbs: (. / \$steady)}) +
        {rested_us: ([$1 + . * $2 / 1000, (. - $3) / 100] | max)}]"
}

rests_are_read() {
    mkdir bucket plain free
    { rested_probe 10 1 49152 && rested_probe 10 1 51200 && rested_probe 10 1 60000; } >bucket/all.jsonl
    rested_probe 10 1 0 >plain/all.jsonl
    rested_probe 30 0.5 1e9 >free/all.jsonl
    expect_status 0 "$harness" calibrate node --network bucket --protocol free --out bucket.ini
    expect_lines bucket.ini 'link_bandwidth_mbs = 100' 'link_burst = 50 KiB' 'message_cost_us = 30' \
        'byte_cost_ns = 0.5'
    expect_status 0 "$harness" calibrate node --network plain --out plain.ini
    expect_status 0 "$harness" calibrate node --network bucket --bandwidth 200 --out other.ini
    refute grep -q burst plain.ini other.ini
}
check "exchanges after a rest give a token bucket's size and the protocol's cost" rests_are_read

# refused TEXT ARGUMENT...
refused() {
    expect_status 2 "$harness" calibrate "${@:2}"
    expect_text "$ERR" "$1"
}

faults_are_named() {
    mkdir both && cat node/all.jsonl <(timing gcr 4 64 9 'machine: "other"') >both/all.jsonl
    echo kept >old.ini
    refused 'has measured no network' node --bandwidth 100 --out new.ini
    refused 'no valid probe between nodes' node --network node --out new.ini
    refused 'no valid measured timing' "$ROOT/results/bern-2003/paper" --network link --out new.ini
    refused 'both desk and other' both --network link --out new.ini
    refused '--force' node --network link --out old.ini
    refute test -e new.ini
    expect_equal "$(cat old.ini)" kept
}
check "what cannot be calibrated is refused, and no file is lost" faults_are_named

if [[ ! -f $BIN/../lib/schwarzbench/smpi-gcr.so ]] || ! command -v smpirun >/dev/null; then
    skip "a forecast over a measurement" "SimGrid is missing (Debian: libsimgrid-dev)"
    exit
fi

forecast_meets_measurement() {
    local study=(run rating --set kernels=gcr --set local_lattice=8^4 --set repetitions=1
        --set solves=1 --set probe=no)
    expect_status 0 "$harness" "${study[@]}" --set machine.cores_per_node=1 --out real
    expect_status 0 "$harness" calibrate real --network link --out real.ini
    expect_status 0 "$harness" "${study[@]}" --machine real.ini --out foreseen \
        --set "machine.cache_per_node=1.5 MiB"
    expect_equal "$(jq -sc "map(.cache_per_node) | unique" foreseen/records/*.jsonl)" "[1572864]"
    expect_near "$(cat {real,foreseen}/records/*.jsonl | jq -s 'group_by(.mode) |
        map(map(.seconds) | sort | .[length / 2 | floor]) | .[1] / .[0]')" 1 0.001
    expect_status 0 "$harness" compare real foreseen --out both-sides
    expect_match "$OUT" 'SAP\+GCR'
    expect_text both-sides/compare.txt '(sim)'
}
check "a forecast gives back its own measurement, and compare lays it over that" forecast_meets_measurement
