#!/usr/bin/env bash
# The benchmarks on SimGrid, against the paper, closed forms and real runs.
source "$(dirname "$0")/../lib/check.sh"

cd "$TMP" || exit
harness=$BIN/schwarzbench

cat >toy.ini <<'END'
nodes = 8
cores_per_node = 2
[simulation]
link_bandwidth_mbs = 100
link_latency_us = 10
intranode_bandwidth_mbs = 400
intranode_latency_us = 2
overlap = no
dhat_gflops = 2, 1
msap_gflops = 2
gcr_gflops = 2
bicgstab_gflops = 1
END

cat >sweep.ini <<'END'
[study]
kernels = gcr, bicgstab
lattice = 8x4^3
block = 4x2^3
kappa = 0.12
thermalise = 2
configurations = 3
simulated_configurations = 1
probe = yes
[network]
ranks = 4
link_bandwidth_mbs = 10, 1000
END

# simulate KERNEL MACHINE RANKS [--set ASSIGNMENT]... -- OPTION...: leaves the record in $OUT.
simulate() {
    expect_status 0 "$harness" simulate "$1" --machine "$2" --ranks "$3" "${@:4}" --json
    expect_equal "$(jq -c '[.mode, .valid, .ranks]' "$OUT")" "[\"simulated\",true,$3]"
}

field() {
    jq -c "$1" "$OUT"
}

# ---- Without the simulator

bad_machines_are_refused() {
    grep -v '^link_latency' toy.ini >half.ini
    expect_status 2 "$harness" run table1 --machine half.ini --dry-run
    expect_match "$ERR" 'half.ini:4: .* needs link_latency_us'
    expect_status 2 "$harness" simulate dhat --machine toy.ini --set "machine.dhat_gflops=1, 2, 3"
    expect_text "$ERR" 'one speed, or two'
    expect_status 2 "$harness" simulate dhat --machine toy.ini --set machine.dhat_gflops=0,97
    expect_status 2 "$harness" simulate dhat --machine toy.ini -- --precision 32
    expect_text "$ERR" 'no dhat32_gflops'
    expect_status 2 "$harness" simulate dhat --machine slurm-example
    expect_text "$ERR" 'not simulated'
    expect_status 2 "$harness" simulate probe --machine toy.ini
    expect_status 2 "$harness" simulate dhat --machine toy.ini --ranks 9000
    expect_text "$ERR" 8192
    expect_status 2 "$harness" simulate dhat --machine toy.ini --kappa 0.12
    expect_text "$ERR" '[-- BENCHMARK-OPTION...]'
}
check "a faulty simulated machine is refused with its mend" bad_machines_are_refused

real_links_are_not_swept() {
    expect_status 2 "$harness" run sweep.ini --set ranks=1
    expect_text "$ERR" 'only a simulated machine'
}
check "a real machine does not pretend to change its network" real_links_are_not_swept

bern_plans_every_cell() {
    expect_status 0 "$harness" run table1 --machine bern-2003 --dry-run
    expect_equal "$(grep -c ' simulate ' "$OUT")" 28
    expect_status 0 "$harness" run table1 --machine bern-2003 --dry-run --set configurations=2
    expect_equal "$(grep -c ' simulate ' "$OUT")" 42
    expect_status 0 "$harness" run network --machine zen5-100g --dry-run
    refute grep -q Skipped "$OUT"
}
check "the built-in studies fit the built-in simulated machines" bern_plans_every_cell

host_memory_limits_the_plan() {
    expect_status 0 "$harness" run sweep.ini --machine toy.ini --dry-run --set lattice=8x4^3,1024^4
    expect_match "$OUT" '1024\^4 on 4 ranks: simulating gcr needs .* but this host has'
    expect_equal "$(grep -c ' simulate ' "$OUT")" 4
}
check "a point too large for this host is listed, not run" host_memory_limits_the_plan

speeds_may_be_equal() {
    expect_status 0 "$harness" run sweep.ini --machine toy.ini --dry-run --set 'machine.gcr_gflops=2, 2'
    expect_text "$OUT" 'machine.gcr_gflops=2, 2'
}
check "a full node may be as fast as a rank alone" speeds_may_be_equal

missing_build_is_named() {
    mkdir -p bare/bin
    cp "$BIN"/schwarzbench{,-gauge,-gcr,-bicgstab} bare/bin
    expect_status 2 bare/bin/schwarzbench run fig5 --machine bern-2003 --out none
    expect_text "$ERR" libsimgrid-dev
    refute test -e none
}
check "a build without SimGrid says what to install" missing_build_is_named

if [[ ! -f $BIN/../lib/schwarzbench/smpi-dhat.so ]] || ! command -v smpirun >/dev/null; then
    skip "simulated runs" "SimGrid is missing (Debian: libsimgrid-dev)"
    exit
fi

missing_smpirun_is_named() {
    expect_status 2 env PATH="$TMP/nowhere" "$harness" simulate dhat --machine toy.ini
    expect_match "$ERR" 'smpirun.*libsimgrid-dev'
    expect_status 2 "$harness" simulate dhat --machine toy.ini --set machine.setup=PATH=/nowhere
    expect_match "$ERR" 'smpirun.*libsimgrid-dev'
    expect_status 1 "$harness" simulate dhat --machine toy.ini --set machine.setup=false
    expect_text "$ERR" 'a set-up line failed: false'
}
check "a missing smpirun says what to install" missing_smpirun_is_named

# ---- Messages, section 4.3. A local lattice 8x4^3, split in all directions, has 896 sites on its
# eight faces, and each sends the 12 reals of two spin components.

split=(--lattice 16x8^3 --grid 2x2x2x2)

dhat_traffic() {
    simulate dhat toy.ini 16 -- "${split[@]}"
    expect_equal "$(field '[.messages, .message_bytes, .reductions]')" "[$((2 * 8)),$((896 * 12 * 8)),0]"
}
check "Dhat sends its surface once, in a package per direction and parity" dhat_traffic

msap_traffic() {
    local nmr
    for nmr in 2 6; do
        simulate msap toy.ini 16 -- "${split[@]}" --block 4x2^3 --nmr $nmr --ncy 3
        expect_equal "$(field '[.messages, .message_bytes, .reductions]')" \
            "[$((3 * 2 * 8)),$((3 * 896 * 12 * 4)),0]"
    done
}
check "Msap sends it once per cycle, in a package per direction and colour" msap_traffic

# ---- Times. Dhat on 512 sites takes 1356 flops on each, and makes two exchanges, in which a rank
# sends 6144 bytes across either face of a direction with the local extent 4.

flops=$((512 * 1356))
package=$((6144 + 16)) # SimGrid adds an envelope

# expect_us EXPRESSION
expect_us() {
    expect_near "$(field '.seconds * 1e6')" "$(jq -n "$1")" 0.05
}

times_follow_the_model() {
    simulate dhat toy.ini 1 -- --lattice 8x4^3
    expect_us "$flops / 2000"
    simulate dhat toy.ini 2 -- --lattice 8x4x4x8 --grid 1x1x1x2
    expect_us "$flops / 1000 + 2 * (2 + 2 * $package / 400)"
    simulate dhat toy.ini 2 --set machine.ranks_per_node=1 -- --lattice 8x4x4x8 --grid 1x1x1x2
    expect_us "$flops / 2000 + 2 * (10 + 2 * $package / 100)"
    simulate dhat toy.ini 2 --set machine.cores_per_node=3 -- --lattice 8x4x4x8 --grid 1x1x1x2
    expect_us "$flops * (1 / 2000 + 1 / 1000) / 2 + 2 * (2 + 2 * $package / 400)"
}
check "a rank alone, a full node, a half-full one and two nodes take the model's time" times_follow_the_model

card_is_shared() {
    simulate dhat toy.ini 4 -- --lattice 8x4x8x8 --grid 1x1x2x2
    expect_us "$flops / 1000 + 2 * (10 + 2 * 2 * $package / 100)"
}
check "the ranks of a node share its network card" card_is_shared

# Between two exchanges, a slow rank leaves the bucket time to fill. A fast one only regains what
# its work and the latencies last, and so takes the time of the bytes.
bucket_lets_bursts_pass() {
    local bucket=(--set machine.ranks_per_node=1 --set 'machine.link_burst=1 KiB')
    local two=(--lattice 8x4x4x8 --grid 1x1x1x2 --sample-time 0.01)
    simulate dhat toy.ini 2 "${bucket[@]}" -- "${two[@]}"
    expect_us "$flops / 2000 + 2 * (10 + (2 * $package - 1024) / 100)"
    expect_equal "$(field '[.link_burst, .real_fields]')" '[1024,null]'
    simulate dhat toy.ini 2 "${bucket[@]}" --set machine.link_latency_us=1 \
        --set machine.dhat_gflops=1000 -- "${two[@]}"
    expect_near "$(field '.seconds * 1e6')" "$(jq -n "4 * $package / 100")" 0.2
}
check "a link with a token bucket lets what it has saved pass at once" bucket_lets_bursts_pass

overlap_hides_transfers() {
    local cluster=(--set machine.ranks_per_node=1 --set machine.link_bandwidth_mbs=1000)
    simulate dhat toy.ini 2 "${cluster[@]}" -- --lattice 4x4x4x64 --grid 1x1x1x2
    expect_equal "$(field '[.overlap, .comm_share > 0.01]')" '[false,true]'
    simulate dhat toy.ini 2 "${cluster[@]}" --set machine.overlap=yes -- --lattice 4x4x4x64 --grid 1x1x1x2
    expect_us "4 * $flops / 2000"
}
check "with overlap, the interior hides the transfers" overlap_hides_transfers

processor_pays_for_packages() {
    local two=(--lattice 8x4x4x8 --grid 1x1x1x2) apart=(--set machine.ranks_per_node=1)
    local costs=(--set machine.message_cost_us=300 --set machine.byte_cost_ns=5)
    simulate dhat toy.ini 2 "${costs[@]}" --set machine.surface_cost_ns=3 -- "${two[@]}"
    expect_us "$flops / 1000 + 2 * (2 + 2 * $package / 400) + 4 * 6144 * 0.003"
    simulate dhat toy.ini 2 "${costs[@]}" "${apart[@]}" -- "${two[@]}"
    expect_us "$flops / 2000 + 4 * (300 + 6144 * 0.005)"
    simulate msap toy.ini 2 -- "${two[@]}" --block 4x2^3
    local plain
    plain=$(field '.seconds * 1e6')
    simulate msap toy.ini 2 --set machine.surface_cost_ns=3 -- "${two[@]}" --block 4x2^3
    expect_us "$plain"
}
check "Dhat's surface costs the processor, and so do packages that leave the node" processor_pays_for_packages

# Dhat's working set is 1152 bytes a site, so that two ranks have 1152 KiB.
memory_is_shared() {
    local two=(--lattice 8x4x4x8 --grid 1x1x1x2) slow=(--set machine.memory_bandwidth_gbs=0.1)
    local transfers="2 * (2 + 2 * $package / 400)"
    simulate dhat toy.ini 2 "${slow[@]}" -- "${two[@]}"
    expect_us "$(field .bytes) / 50 + $transfers"
    expect_equal "$(field .memory_bound)" true
    simulate dhat toy.ini 2 "${slow[@]}" --set 'machine.cache_per_node=576 KiB' -- "${two[@]}"
    expect_us "$(field .bytes) / 2 / 50 + $transfers"
    simulate dhat toy.ini 2 "${slow[@]}" --set 'machine.cache_per_node=2 MiB' -- "${two[@]}"
    expect_us "$flops / 1000 + $transfers"
    expect_equal "$(field .memory_bound)" false
}
check "what does not fit into the caches shares the node's memory bandwidth" memory_is_shared

small_lattices_are_faster() {
    local speeds=(--set machine.dhat_cached_gflops=4 --set machine.uncached_sites=1024)
    simulate dhat toy.ini 1 "${speeds[@]}" --set machine.cached_sites=256 -- --lattice 8x4^3
    expect_us "$flops * (1 / 4000 + 1 / 2000) / 2"
    simulate dhat toy.ini 1 "${speeds[@]}" --set machine.cached_sites=1000 -- --lattice 8x4^3
    expect_us "$flops / 4000"
    expect_status 2 "$harness" simulate dhat --machine toy.ini "${speeds[@]}"
    expect_text "$ERR" 'must be fewer than uncached_sites'
}
check "the speed lies between those of a small and a large local lattice" small_lattices_are_faster

host_speed_is_used() {
    simulate dhat toy.ini 2 --set machine.compute=host -- --lattice 8^4
    expect_equal "$(field '[.compute, .compute_gflops, .comm_share < 1]')" '["host",null,true]'
}
check "compute = host charges this host's time" host_speed_is_used

# bern_cell KERNEL RANKS PUBLISHED PERCENT
bern_cell() {
    simulate "$1" bern-2003 "$2" -- --gauge unit --kappa 0.12 --grid "1x1x1x$2" "${@:5}"
    expect_near "$(field "100 * (.us_per_site / $3 - 1)")" 0 "$4"
}

# The speeds stand on the flop counts. Those of a solver depend a little on its iterations.
bern_is_calibrated() {
    bern_cell dhat 1 1.39 0.2
    bern_cell dhat 2 2.59 0.2
    bern_cell msap 1 0.64 0.2
    bern_cell msap 2 0.86 0.2
    bern_cell gcr 1 0.75 4
    bern_cell gcr 2 1.12 4
    bern_cell bicgstab 1 2.2 5
    bern_cell bicgstab 2 4.2 5
}
check "bern-2003 gives back the rows it was calibrated on" bern_is_calibrated

# ---- Answers

# same_answers KERNEL
same_answers() {
    local options=(--lattice 8x4^3 --grid 2x1x1x2 --block 4x2^3 --kappa 0.2 --pion --tol 1e-10)
    mpi 4 "$BIN/schwarzbench-$1" "${options[@]}" --repeat 1 --events none --json >real.json
    simulate "$1" toy.ini 4 -- "${options[@]}"
    local counts='[.iterations, .pion_iterations, .messages, .message_bytes, .reductions]'
    expect_equal "$(field "$counts")" "$(jq -c "$counts" real.json)"
    expect_equal "$(field '.iterations > 3 and (.pion | length) == 8')" true
    expect_near "$(jq -s 'map(.pion) | transpose | map(.[0] / .[1] - 1 | fabs) | max' "$OUT" real.json)" 0 1e-9
}
check "SAP+GCR iterates and solves as in a real run" same_answers gcr
check "BiCGstab iterates and solves as in a real run" same_answers bicgstab

failures_come_through() {
    expect_status 2 "$harness" simulate dhat --machine toy.ini -- --lattice 7^4 --json
    expect_equal "$(wc -l <"$ERR") $(wc -c <"$OUT")" '1 0'
    expect_status 1 "$harness" simulate gcr --machine toy.ini --ranks 2 -- --lattice 8^4 --max-iter 1 --json
    expect_equal "$(field .valid)" false
    expect_status 2 "$harness" simulate gcr --machine toy.ini -- --lattice 1024^4
    expect_text "$ERR" 'this host holds all the simulated ranks'
}
check "a simulated run fails as a real one does, and says so once" failures_come_through

help_comes_once() {
    expect_status 0 "$harness" simulate gcr --machine toy.ini -- --help
    expect_equal "$(grep -c '^Usage: schwarzbench-gcr' "$OUT")" 1
}
check "a benchmark's help is printed once" help_comes_once

# ---- Folding

# folds_faithfully KERNEL LATTICE GRID FOLDED [--set ASSIGNMENT]...
folds_faithfully() {
    local options=(--replicate --lattice "$2" --grid "$3" --block 4^4 --kappa 0.12 --tol 1e-4)
    local same='[.lattice, .grid, .node_grid, .nodes, .iterations, .flops, .messages, .message_bytes, .reductions]'
    local ranks=$((${3//x/*}))
    simulate "$1" toy.ini "$ranks" "${@:5}" -- "${options[@]}"
    cp "$OUT" full.json
    simulate "$1" toy.ini "$ranks" "${@:5}" --set machine.fold=yes -- "${options[@]}"
    expect_equal "$(jq -sc 'map([.real_fields, .folded])' full.json "$OUT")" "[[null,null],[false,$4]]"
    expect_equal "$(field "$same")" "$(jq -c "$same" full.json)"
    expect_near "$(jq -s '.[1].seconds / .[0].seconds' full.json "$OUT")" 1 0.02
}
check "folded onto one rank, BiCGstab takes the time of the full simulation" \
    folds_faithfully bicgstab 16^3x8 2x2x2x1 '[8,8,8,8]' --set machine.link_latency_us=1000
check "so does SAP+GCR with overlap, where the field repeats after two ranks" \
    folds_faithfully gcr 16x16x8x8 2x2x1x2 '[8,8,8,8]' --set machine.overlap=yes
check "so do 12 ranks on nodes of 3, whose global sums cross the network in most steps" \
    folds_faithfully bicgstab 24x8^3 3x1x2x2 '[8,8,8,8]' --set machine.cores_per_node=3 \
    --set machine.link_latency_us=1000 --set machine.link_bandwidth_mbs=10000

folded_msap_names_its_check() {
    simulate msap toy.ini 2 --set machine.fold=yes -- --replicate --lattice 16x8^3 --ncy 3
    expect_equal "$(field '[.ncy, .checked_cycles, .messages]')" '[3,1,12]'
}
check "a folded Msap times all cycles, and says that it has checked one" folded_msap_names_its_check

large_machines_are_folded() {
    local large=(--set machine.nodes=128 --set machine.cores_per_node=128)
    simulate dhat toy.ini 16384 "${large[@]}" -- --replicate --lattice 128^3x32 --grid 16x16x16x4
    expect_equal "$(field '[.nodes, .real_fields, .messages]')" '[128,false,16]'
    expect_status 0 "$harness" run weak --machine toy.ini "${large[@]}" --dry-run
    refute grep -q Skipped "$OUT"
    expect_status 0 "$harness" run weak --machine toy.ini "${large[@]}" --dry-run --set machine.fold=no
    expect_text "$OUT" 'at most 8192 ranks'
}
check "a large replicated run is folded by itself" large_machines_are_folded

# ---- A study

study_sweeps_the_link() {
    local run=("$harness" run sweep.ini --machine toy.ini --out "it's out" --ensembles "a \"b\" *")
    expect_status 0 "${run[@]}"
    cat "it's out"/records/*.jsonl >all.json
    expect_equal "$(jq -sc 'map(.mode) | unique' all.json)" '["simulated"]'
    expect_equal "$(jq -sc 'map([.kernel, .link_bandwidth_mbs]) | sort' all.json)" \
        '[["bicgstab",10],["bicgstab",1000],["gauge",null],["gcr",10],["gcr",1000]]'
    expect_equal "$(jq -s 'map(select(.kernel == "gcr")) | sort_by(.link_bandwidth_mbs) |
                           .[0].seconds > .[1].seconds' all.json)" true
    test -s "it's out/link_bandwidth.dat"

    expect_status 0 "${run[@]}"
    expect_text "$OUT" 'Reusing 5 points'
    expect_status 0 "${run[@]}" --set machine.gcr_gflops=3
    expect_text "$OUT" 'Running 2 points'
}
check "a study sweeps the link, and repeats only what a new speed changes" study_sweeps_the_link

# 16x8^3 has 32 blocks, so each node of three cores gets two ranks.
strong_keeps_its_nodes() {
    expect_status 0 "$harness" run strong --machine toy.ini --out strong --set machine.cores_per_node=3 \
        --set lattice=16x8^3 --set nodes=1,4 --set kernels=gcr,bicgstab-mixed
    expect_text "$OUT" 'its bicgstab_gflops is assumed for bicgstab-mixed'
    cat strong/records/*.jsonl >all.json
    expect_equal "$(jq -sc 'map([.nodes, .ranks, .idle_cores]) | unique' all.json)" '[[1,2,1],[4,8,4]]'
    expect_equal "$(jq -sc 'map([.kernel, .compute_gflops, .assumed_speed]) | unique' all.json)" \
        '[["bicgstab-mixed",1,"bicgstab_gflops"],["gcr",2,null]]'
    expect_equal "$(jq -s 'map(select(.kernel == "gcr").iterations) | .[0] > 10 and .[0] == .[1]' all.json)" true
}
check "strong leaves cores idle on each node, and a borrowed speed is named" strong_keeps_its_nodes
