#!/bin/bash
# The harness with the real programs and the real launcher, on tiny lattices.
# shellcheck source=tests/lib/check.sh
source "$(dirname "$0")/../lib/check.sh"

folder="$TMP/it's a \"folder\""
mkdir "$folder"
cd "$folder" || exit
cp "$ROOT/tests/harness/tiny.ini" .
# The harness must see to this itself.
unset OMPI_ALLOW_RUN_AS_ROOT OMPI_ALLOW_RUN_AS_ROOT_CONFIRM

# field STUDY JQ_EXPRESSION: of all its records together.
field() {
    cat results/*/"$1"/records/*.jsonl | jq -sc "$2"
}

study_runs() {
    expect_status 0 "$BIN/schwarzbench" run tiny.ini --set oversubscribe=yes
    expect_equal "$(field tiny 'map(select(.valid) | .kernel) | group_by(.) | map([.[0], length])')" \
        '[["bicgstab",4],["dhat",2],["gauge",1],["gcr",4],["msap",2]]'
    expect_equal "$(field tiny 'map(select(.kernel == "gcr") | .ranks) | unique')" '[1,2]'
    expect_text results/*/tiny/table1.txt SAP+GCR
}
check "a study runs from a folder with quotes in its name" study_runs

gauge_files_are_used() {
    mkdir fields
    cp results/ensembles/*/config-00001.ildg "fields/cfg 10"
    cp results/ensembles/*/config-00001.ildg "fields/cfg 9"
    echo notes >fields/README
    printf '%s\n' 'kernels = gcr' 'ranks = 1' 'kappa = 0.12' 'solves = 1' 'gauge = fields' >own.ini
    expect_status 0 "$BIN/schwarzbench" run own.ini
    expect_match "$OUT" 'own: README: this is no gauge field'
    expect_equal "$(field own 'map([.configuration, .lattice, .beta, (.gauge | split("/") | last)])')" \
        '[[1,[8,4,4,4],null,"cfg 9"],[2,[8,4,4,4],null,"cfg 10"]]'
    expect_equal "$(field own '.[0].plaquette * 1e6 | round')" \
        "$(field tiny 'map(select(.kernel == "gauge"))[0].plaquette * 1e6 | round')"

    touch -d yesterday "fields/cfg 10"
    expect_status 0 "$BIN/schwarzbench" run own.ini --set 'gauge=fields/cfg*' --dry-run
    expect_text "$OUT" "1 point would run"
    expect_status 2 "$BIN/schwarzbench" run own.ini --set 'gauge=fields/none*'
    expect_text "$ERR" "no file matches"
}
check "a study names a folder or a pattern of gauge files" gauge_files_are_used

links_are_one_ensemble() {
    mkdir first second linked
    cp "fields/cfg 9" first/a
    cp "fields/cfg 9" second/b
    ln -s ../first/a ../second/b ../third/c linked/
    expect_status 0 "$BIN/schwarzbench" run own.ini --set gauge=linked --set name=linked
    expect_text "$OUT" 'own: c: this link leads nowhere: it points to ../third/c'
    expect_equal "$(field linked 'map([.configuration, .gauge])')" '[[1,"linked/a"],[2,"linked/b"]]'
}
check "a folder of links is one ensemble, and a dangling link is named" links_are_one_ensemble

machine_is_described() {
    mkdir bin
    cp "$BIN/schwarzbench" bin/
    cat >bin/schwarzbench-probe <<'END'
#!/bin/sh
exec "$BIN/schwarzbench-probe" --sample-time 0.001 --memory 16 "$@"
END
    chmod +x bin/schwarzbench-probe
    local first_cpu
    first_cpu=$(awk -F '[-,\t]' '/Cpus_allowed_list/ { print $2 }' /proc/self/status)
    expect_status 0 taskset -c "$first_cpu" bin/schwarzbench machine mine
    expect_match machines/mine.ini '^cores_per_node = 1$'
    expect_match machines/mine.ini '^peak_gflops_32 = [0-9]'
    expect_status 0 "$BIN/schwarzbench" run tiny.ini --machine mine --dry-run
    expect_text "$OUT" "needs 2 cores, but mine offers 1"
}
check "a machine file comes from hwloc and the probe, and reads back" machine_is_described
