#!/bin/bash
# Studies that count nodes, replicate a field or try each node, on mock programs.
# shellcheck source=tests/harness/mock.sh
source "$(dirname "$0")/mock.sh"

# plan STUDY NODES CORES MEMORY [OPTION...]: writes out/plan.json, and runs nothing.
plan() {
    printf '%s\n' 'launcher = go {nodes} {ranks_per_node} {command}' "nodes = $2" \
        "cores_per_node = $3" "memory_per_node = $4" >m.ini
    expect_status 0 schwarzbench run "$1" --machine m.ini --out out --no-submit "${@:5}"
}

# points JQ_EXPRESSION: of the plan's gcr points, each with its fields and its options.
points() {
    jq -c 'def extents: split("x") | map(split("^") | map(tonumber) | [range(.[1] // 1) as $_ | .[0]]) | add;
        def option($name): .command | capture("--" + $name + " (?<value>[^ ]+)").value;
        [.points[] | select(.kernel == "gcr") | . + .fields + {lattice: (option("lattice") | extents),
            grid: (option("grid") | extents), gauge: option("gauge"),
            replicates: (.command | contains("--replicate"))}] | '"$1" out/plan.json
}

# weak_fills_every_node CORES
weak_fills_every_node() {
    new_case
    plan weak 6 "$1" 1TiB
    refute test -e out/skipped.txt
    expect_equal "$(points 'map(select(.curve == "nodes") | .nodes)')" '[1,2,4,6,1,2,4,6]'
    expect_equal "$(points "map(select(.curve == \"nodes\")) | all(.ranks == $1 * .nodes and
        .idle_cores == 0 and (. as \$p | .command | startswith(\"go \(\$p.nodes) $1 \")))")" true
    expect_equal "$(points 'map(select(.curve == "cores")) | [.[0].ranks, .[1].ranks, .[-1].ranks,
        (map(.nodes) | unique)]')" "[1,2,$1,[1]]"
    expect_equal "$(points 'all(.replicates and .gauge == "thermalised" and all(.lattice[]; . % 8 == 0))')" true
    expect_equal "$(points 'map([.lattice, .grid] | transpose | map(.[0] / .[1])) | unique')" \
        '[[8,8,8,8],[16,16,16,16]]'
}
check "weak fills every node of 112 cores" weak_fills_every_node 112
check "also of a prime number" weak_fills_every_node 383

strong_starts_where_it_fits() {
    new_case
    plan strong 64 112 220GiB --set lattice=192x96^3
    # It has 2^13 3^4 blocks of 4^4, and 108 is the largest divisor up to 112.
    expect_equal "$(points 'map([.nodes, .ranks_per_node, .idle_cores])')" \
        '[[6,108,24],[8,108,32],[16,108,64],[32,108,128],[64,108,256]]'
    expect_equal "$(points '.[0] | .memory * 108 / pow(2; 30) | . < 198 and . * 6 / 4 > 198')" true
    expect_match <(points '.[0].command') '^"go 6 108 .* --bind spread '

    plan strong 20 128 256GiB --set lattice=96x48^3
    expect_equal "$(points 'map([.nodes, .ranks_per_node])')" '[[1,128],[2,128],[4,128],[6,128],[12,128],[18,128]]'
    plan strong 20 128 256GiB --set lattice=96x48^3 --set nodes=2,8,32
    expect_equal "$(points 'map(.nodes)')" '[2]'
    expect_match out/skipped.txt '8 nodes x 128: .* node counts that fit: 6, 9; or .*ranks_per_node=108 '

    plan strong 1 4 8GiB
    expect_equal "$(points 'map(.lattice[0])')" '[32,48]'
    expect_match out/skipped.txt '192x96\^3 on 1 node x 4: needs .* of memory per node'
}
check "strong starts on the fewest nodes, with the most ranks that divide" strong_starts_where_it_fits

tune_keeps_every_block() {
    new_case
    plan tune 1 384 1TiB --set block=4^4,8x4^3,8^2x4^2,6^4
    # 16^4 holds 64 blocks of 8^2x4^2, and none of 6^4.
    expect_equal "$(points '[length, (map(.ranks) | unique)]')" '[54,[64]]'
}
check "ranks = node leaves room for every block that is compared" tune_keeps_every_block

wasted_runs_are_foretold() {
    new_case
    plan rating 2 56 1TiB --set nodes=2
    refute grep Warning "$OUT"
    plan rating 2 56 1TiB --set machine.ranks_per_node=48
    expect_equal "$(grep -c 'Warning: .* 56 cores_per_node.* no rating' "$OUT")" 1
    plan weak 2 56 1TiB --set machine.ranks_per_node=112
    expect_text "$OUT" 'Warning: ranks_per_node is 112, but cores_per_node 56'
}
check "idle cores in a rating, and shared ones, are warned of beforehand" wasted_runs_are_foretold

large_machines_are_planned() {
    new_case
    local study
    for study in weak strong; do
        plan "$study" 4096 192 768GiB
        expect_equal "$(points 'map(.nodes) | max')" 4096
    done
}
check "weak and strong reach 4096 nodes of 192 cores" large_machines_are_planned

weak_takes_overrides() {
    new_case
    local summary='map([.ranks, .gauge, .replicates, .curve]) | unique'
    plan weak 2 4 1TiB --set ranks=1,6
    expect_equal "$(points "$summary")" '[[1,"thermalised",true,null],[6,"thermalised",true,null]]'
    plan weak 2 4 1TiB --set weak.ranks=2 --set gauge=random
    expect_equal "$(points "$summary")" '[[2,"random",false,null]]'
    plan weak 2 4 1TiB --set ranks=2 --set gauge=generate --set local_lattice=8^4
    expect_equal "$(points 'map([.replicates, (.gauge | contains("/8x8x8x16-"))])')" '[[false,true]]'
    plan weak 2 4 1TiB --set ranks=2 --set gauge=generate --set replicate=yes --set local_lattice=8^4
    expect_equal "$(points 'map([.replicates, (.gauge | contains("/8x8x8x8-"))])')" '[[true,true]]'
    plan weak 2 4 1TiB --set ranks=1 --set local_lattice=12x8^3 --set block=auto
    expect_equal "$(points "$summary")" '[[1,"random",false,null]]'
    expect_text "$OUT" "random links stand in"
    plan weak 2 4 1TiB --set ranks=4 --set local_lattice=4^2x8^2 --set gauge=thermalised
    expect_equal "$(points 'map(.lattice)')" '[[8,8,8,8]]'
}
check "weak takes other ranks, fields and local lattices" weak_takes_overrides

bad_sizes_are_refused() {
    new_case
    local run=(schwarzbench run --machine m.ini --out out)
    expect_status 2 "${run[@]}" strong --set lattice=20x16^3
    expect_text "$ERR" "lattices that fit: 16^4, 24x16^3"
    expect_status 2 "${run[@]}" weak --set nodes=2
    expect_text "$ERR" "needs 2 nodes, but m has 1"
    expect_status 2 "${run[@]}" weak --set nodes=1 --set ranks=2
    expect_text "$ERR" contradicts
    expect_status 2 "${run[@]}" weak --set gauge=unit --set replicate=yes
    expect_text "$ERR" "nothing to replicate"
    expect_status 2 "${run[@]}" weak --set kernels=dlf
    expect_text "$ERR" "did you mean 'dfl'?"
    expect_status 2 "${run[@]}" weak --set kernels=dfl --set aggregate=6^4
    expect_text "$ERR" aggregate
    refute test -e out
}
check "sizes and keys that do not fit are refused with some that do" bad_sizes_are_refused

keys_reach_their_kernels() {
    new_case
    printf '%s\n' 'kernels = gcr, bicgstab-mixed, dfl, dhat' 'gauge = unit' 'ranks = 1' 'csw = 0, 1.5' \
        'vectors = 24' 'halo = messages' 'sample_time = 0' >s.ini
    expect_status 0 "${RUN[@]}"
    expect_equal "$(grep -c -e '--csw 1.5 ' calls) $(grep -c -e '--halo messages' calls)" "4 8"
    expect_equal "$(grep -e --vectors calls | cut -d ' ' -f 1 | xargs)" "dfl dfl"
    expect_equal "$(grep -e --ncy -e --block calls | cut -d ' ' -f 1 | xargs)" "gcr gcr"
    expect_match calls '^dhat .*--sample-time 0 '
    expect_equal "$(count_records '.kernel == "bicgstab-mixed"')" 2
    expect_equal "$(count_records '.kappa_c') $(count_records '.kappa_c and .csw')" "4 0"

    expect_status 0 "${RUN[@]}" --dry-run --set ncy=3 --set m0=-0.5,-0.6 --set kernels=dfl
    expect_match "$OUT" 'dfl .* --ncy 3 .* --m0 -0.5,-0.6 '
    refute grep -e --kappa "$OUT"
    expect_status 0 "${RUN[@]}" --set kappa_c=0.14 --set kernels=dhat
    expect_equal "$(count_records '.kappa_c == 0.14')" 2
}
check "each kernel gets its own keys, and keeps its own defaults" keys_reach_their_kernels

# A launcher that waits until all three hosts have been started on the same kernel.
write_meeting_launcher() {
    cat >bin/meet <<'END'
#!/bin/bash
mkdir -p "met/${2##*-}/$1"
for ((tries = 0; tries < 600; tries++)); do
    hosts=("met/${2##*-}"/*)
    if ((${#hosts[@]} == 3)); then [[ $1 != "${BROKEN-}" ]] && exec "${@:2}" || exit 1; fi
    sleep 0.05
done
exit 1
END
    chmod +x bin/meet
    printf '%s\n' 'launcher = env MOCK_RANKS={ranks} meet {hosts} {command}' 'cores_per_node = 4' >m.ini
    printf '%s\n' 'each_node = yes' 'kernels = dhat, gcr' 'nodes = 1' 'local_lattice = 8^4' \
        'replicate = yes' >s.ini
}

each_node_runs_at_once() {
    new_case
    write_meeting_launcher
    echo 'hosts = a, b, c' >>m.ini
    BROKEN=b expect_status 1 "${RUN[@]}"
    expect_match "$OUT" '^\[2/6\] b, s: dhat, .*FAILED'
    expect_states 0 0 4 2
    expect_calls 4
    expect_status 0 "${RUN[@]}"
    expect_calls 2
    expect_equal "$(cat out/records/* | jq -sc 'map([.screened, .nodes, .ranks]) | unique')" \
        '[["a",1,4],["b",1,4],["c",1,4]]'
    expect_status 2 "${RUN[@]}" --set nodes=2
    expect_text "$ERR" "with each_node a point has one node"
}
check "each host runs by itself, all at once, and a broken one holds up no other" each_node_runs_at_once

job_finds_its_hosts() {
    new_case
    write_meeting_launcher
    printf '%s\n' 'nodes = 3' 'partition = p' >>m.ini
    expect_status 0 "${RUN[@]}" --no-submit
    expect_text out/jobs/each-node.sh '#SBATCH --nodes=3'
    expect_status 1 out/jobs/each-node.sh
    expect_text "$ERR" "its allocation names 0"
    printf '%s\n' x y z >nodefile
    expect_status 0 env PBS_JOBID=1 PBS_NODEFILE=nodefile out/jobs/each-node.sh
    expect_equal "$(cat out/records/* | jq -sc 'map(.screened) | sort')" '["x","x","y","y","z","z"]'
}
check "a batch job tries the hosts that it was given" job_finds_its_hosts
