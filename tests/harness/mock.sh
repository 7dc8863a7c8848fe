# shellcheck shell=bash
# For the tests that run the harness on mock programs.

# shellcheck source=tests/lib/check.sh
source "$(dirname "${BASH_SOURCE[0]}")/../lib/check.sh"

# Enters a new folder, with the harness and the mocks in bin/, a machine and a study of 5 points.
new_case() {
    cd "$(mktemp -d -p "$TMP")" || return
    mkdir bin
    cp "$BIN/schwarzbench" bin/
    tee bin/schwarzbench-{dhat,msap,gcr,bicgstab,dfl,gauge} <"$ROOT/tests/harness/mock-program" \
        >bin/schwarzbench-probe
    chmod +x bin/*
    # Drawing is the report's business, and takes longer than all the rest.
    ln -s /bin/true bin/gnuplot
    export PATH=$PWD/bin:$PATH MOCK_CALLS=$PWD/calls MOCK_PIDS=$PWD/pids
    : >calls
    printf '%s\n' 'launcher = env MOCK_RANKS={ranks} {command}' 'cores_per_node = 4' >m.ini
    printf '%s\n' '[s]' 'kernels = gcr, bicgstab' 'lattice = 8^4' 'ranks = 2' \
        'kappa = 0.12, 0.13' 'configurations = 2' >s.ini
    # shellcheck disable=SC2034
    RUN=(schwarzbench run s.ini --machine m.ini --out out)
}

# expect_states PENDING RUNNING DONE FAILED: of the study in out/.
expect_states() {
    expect_status 0 schwarzbench status out
    expect_text "$OUT" "points: $1 pending, $2 running, $3 done, $4 failed"
}

# expect_calls N: launches since the last time.
expect_calls() {
    expect_equal "$(wc -l <calls)" "$1"
    : >calls
}

# count_records JQ_CONDITION
count_records() {
    find out -name '*.jsonl' -exec cat {} + | jq -s "map(select($1)) | length"
}

# eventually COMMAND...: within $PATIENCE seconds.
eventually() {
    local deadline=$((SECONDS + ${PATIENCE:-30}))
    while ((SECONDS < deadline)); do
        if "$@"; then return; fi
        sleep 0.05
    done
    fail "never true: $*"
}
