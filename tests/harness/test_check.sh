#!/bin/bash
# `schwarzbench check` passes on this host, and each of its lines can fail.
# shellcheck disable=SC2016 # the mocks' lines are expanded when they run
# shellcheck source=tests/harness/commands.sh
source "$(dirname "$0")/commands.sh"

this_host_passes() {
    cd "$(mktemp -d -p "$TMP")" || return
    "$BIN/schwarzbench" check --set machine.cores_per_node=1 >"$OUT" || true
    expect_match "$OUT" '^ok +launcher +mpirun.* starts 1 rank of .*MPI'
    expect_match "$OUT" '^ok +shared folder'
    expect_match "$OUT" '^(ok|warning) +binding'
    expect_match "$OUT" '^(ok|warning) +counters'
    expect_equal "$(ls -A)" ""
}
check "the real launcher and program pass, and nothing is left behind" this_host_passes

# Two nodes of two cores. The launcher runs a command once for each node, and Dhat prints a sound
# record, to which $FAULT adds fields.
new_cluster() {
    new_case
    printf '%s\n' 'nodes = 2' 'cores_per_node = 2' 'launcher = launch {nodes} {ranks}' >m.ini
    mock launch 'export NODES=$1 RANKS=$2' 'for ((node = 0; node < NODES; node++)); do "${@:3}" || exit; done'
    cat >sound.json <<'END'
"valid":true,"mode":"measured","isa":"avx2","bind":"packed","bound_early":true,
"binding":[{"host":"a","cpus":"0,2"},{"host":"a","cpus":"1,3"}],"counters":{"PAPI_TOT_CYC":5}
END
    mock schwarzbench-dhat 'echo "{\"ranks\":$RANKS,\"nodes\":$NODES,$(tr -d "\n" <sound.json)${FAULT:+,$FAULT}}"'
    CHECK=(schwarzbench check --machine m.ini)
}

# expect_line STATUS PATTERN [OPTION...]: and no other line warns or fails.
expect_line() {
    expect_status "$1" "${CHECK[@]}" "${@:3}"
    expect_match "$OUT" "^$2"
    expect_equal "$(grep -c '^warning\|^FAILED' "$OUT")" 1
}

records_are_judged() {
    new_cluster
    expect_status 0 "${CHECK[@]}"
    expect_equal "$(grep -c '^ok ' "$OUT")" 7
    FAULT='"ranks":1' expect_line 1 'FAILED +launcher +2 ranks were asked for, but the program saw 1; use'
    FAULT='"valid":false' expect_line 1 'FAILED +launcher +Dhat gave a wrong result'
    FAULT='"nodes":1' expect_line 1 'FAILED +two nodes +all ranks ran on one node; name'
    FAULT='"mode":"oversubscribed"' expect_line 1 'FAILED +binding +ranks share cores'
    FAULT='"binding":[{"host":"a","cpus":"0-63"}]' expect_line 1 'FAILED +binding .* CPUs 0-63'
    FAULT='"bound_early":false' expect_line 0 'warning +binding .*after MPI_Init'
    FAULT='"isa_offered":"avx512"' expect_line 1 'FAILED +vector path .*avx2.*make ISA=avx512'
    FAULT='"counters":{"X":null,"sde:::y":1},"counter_reasons":{"X":"Permission denied"}' \
        expect_line 0 'warning +counters +no hardware event .*perf_event_paranoid'
}
check "a record's ranks, nodes, binding, vector path and counters are judged" records_are_judged

surroundings_are_judged() {
    new_cluster
    expect_line 1 'FAILED +launcher .*set-up line failed: false' --set machine.setup=false
    expect_line 1 'FAILED +launcher .*not found.*load its module' --set 'machine.launcher=absent {ranks}'
    expect_line 1 'FAILED +shared folder +cannot write to .*/m.ini' --out m.ini/results
    mock noisy 'printf "%s\n" "a remark" "schwarzbench-dhat: warning: slow" "Fatal: no route" >&2; false'
    expect_line 1 'FAILED +launcher +exit status 1 .Fatal: no route.; see' --set 'machine.launcher=noisy {ranks}'
    mock gnuplot '[[ $* != *pdfcairo* ]]'
    expect_line 0 'warning +gnuplot +it lacks pdfcairo'
    mock gnuplot false
    expect_line 1 'FAILED +gnuplot .*install version 5.2'

    # To the nodes, the folder is not the one that the harness wrote to.
    mock gnuplot true
    mock sleep true
    mock launch 'export NODES=$1 RANKS=$2' 'rmdir .schwarzbench-* 2>/dev/null' '"${@:3}"'
    expect_line 1 'FAILED +shared folder .* cannot write to .*that all nodes share'

    # This copy of the harness has no simulated programs beside it.
    mock mpirun 'echo "{\"ranks\":$(grep -oP -- "-np \K\d+" <<<"$*"),\"valid\":true}"; echo seen'
    expect_line 1 'FAILED +simulator .*SimGrid' --machine bern-2003
}
check "so are the launcher, the folders, gnuplot and the simulator" surroundings_are_judged

job_is_awaited() {
    new_cluster
    printf '%s\n' 'submit = enqueue {nodes} {after} {script}' 'submit_after = {id}' 'queue = cat listing' >>m.ini
    export CASE=$PWD
    mock enqueue 'echo "$1" >>"$CASE/submitted"; echo "9 waits" >"$CASE/listing"; echo 9'
    expect_line 1 'FAILED +scheduler +job 9 is still waiting: waits' --wait 0
    bash .schwarzbench-check-*/check.sh
    : >listing
    expect_status 0 "${CHECK[@]}"
    expect_equal "$(grep -c '^ok ' "$OUT") $(cat submitted)" "8 2"
    refute compgen -G '.schwarzbench-*'

    mock enqueue 'echo 9'
    expect_line 1 'FAILED +scheduler +job 9 ended without a log'
    mock enqueue '"$2" >check.log 2>&1; echo 9'
    expect_line 1 'FAILED +scheduler +job 9 ended early .*failed: false' --set machine.setup=false
    mock enqueue 'sed -i "s|^.* check --as-job .*>|sh -c \"echo Checking; exit 139\" >|" "$2"' \
        '"$2" >check.log 2>&1; echo 9'
    expect_line 1 'FAILED +scheduler +job 9 ended early'
    mock enqueue 'echo "unknown account" >&2; false'
    expect_line 1 'FAILED +scheduler .*unknown account'
}
check "under a scheduler one job is submitted, and taken up when it has run" job_is_awaited
