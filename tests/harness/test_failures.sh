#!/bin/bash
# Nothing is lost, and nothing is left running, whatever goes wrong.
# shellcheck source=tests/harness/mock.sh
source "$(dirname "$0")/mock.sh"

is_hanging() {
    [[ -f pids && $(wc -l <pids) == 2 && -n $(compgen -G 'out/records/s-bicgstab*') ]]
}

# Leaves the harness, as $harness, in its third point with one of two kappas solved.
start_hanging() {
    new_case
    MOCK_FAULT=bicgstab:hang "${RUN[@]}" >log 2>&1 &
    harness=$!
    eventually is_hanging
}

no_rank_is_left() {
    local pid
    while read -r pid; do
        if kill -0 "$pid" 2>/dev/null; then return 1; fi
    done <pids
}

# The two finished points and the first kappa of the third are there, and a new run does the rest.
expect_resumable() {
    expect_states 3 0 2 0
    expect_equal "$(count_records '.kernel == "bicgstab"')" 1
    expect_calls 3
    expect_status 0 "${RUN[@]}"
    expect_calls 3
    expect_states 0 0 5 0
    expect_equal "$(count_records '.kernel == "bicgstab"')" 4
}

stops_on_signal() {
    start_hanging
    kill "-$1" "$harness"
    local status=0
    wait "$harness" || status=$?
    expect_equal "$status" $((128 + $(kill -l "$1")))
    no_rank_is_left
    expect_text log interrupted
    expect_resumable
}
check "Ctrl-C ends the ranks and keeps what is done" stops_on_signal INT
check "so does SIGTERM" stops_on_signal TERM

survives_kill() {
    start_hanging
    kill -KILL "$harness"
    eventually no_rank_is_left
    expect_resumable
}
check "kill -9 of the harness leaves no rank and no lock" survives_kill

old_failures_are_set_aside() {
    new_case
    MOCK_FAULT=bicgstab:die expect_status 1 "${RUN[@]}"
    expect_text out/problems.txt s-bicgstab
    expect_status 0 "${RUN[@]}" --set max_iter=5000
    refute test -e out/problems.txt
    expect_status 0 "${RUN[@]}" --no-submit
    expect_states 0 0 3 2
}
check "a failure under other parameters leaves the report, and returns with them" old_failures_are_set_aside

second_harness_is_refused() {
    start_hanging
    expect_status 1 "${RUN[@]}" --set tol=1e-3
    expect_text "$ERR" "process $harness"
    expect_states 2 1 2 0
    kill "$harness"
    wait "$harness" || true
    expect_resumable
}
check "a second harness on one folder is refused" second_harness_is_refused

# fails_with FAULT TEXT [OPTION...]
fails_with() {
    new_case
    MOCK_FAULT=gcr:$1 expect_status 1 "${RUN[@]}" "${@:3}"
    expect_states 0 0 3 2
    expect_text "$OUT" "$2"
    expect_text "$OUT" "log: out/logs/s-gcr-"
    expect_equal "$(count_records '.kernel == "gcr" and .valid')" 2
    expect_equal "$(count_records '.valid == false')" "$([[ $1 == diverge ]] && echo 2 || echo 0)"
    [[ $1 != hang ]] || no_rank_is_left
    test -s out/report.html
    expect_calls 5
    expect_status 0 "${RUN[@]}"
    expect_calls 2
    expect_states 0 0 5 0
}
check "a rank that dies fails its point alone" fails_with die "rank 1 is dying"
check "a hang ends at the time limit" fails_with hang "time limit" --set time_limit=1.5
check "a solve that does not converge keeps its record" fails_with diverge "1 of 2 solves did not converge"
check "half a record is not stored" fails_with garbage '{"schema":1,"kernel":"gc'
check "a missing record is no success" fails_with silent "printed 1 records, not 2"

wrong_launcher_is_noticed() {
    new_case
    expect_status 1 "${RUN[@]}" --set 'machine.launcher=env UNUSED={ranks}'
    expect_text "$OUT" "it ran on 1 ranks, not 2"
    expect_equal "$(count_records '.kernel != "gauge"')" 0
}
check "a launcher that starts the wrong number of ranks is noticed" wrong_launcher_is_noticed

code_page_is_named() {
    new_case
    iconv -t WINDOWS-1251 <<<'name = Дубна' >>m.ini
    expect_status 0 "${RUN[@]}" --dry-run
    expect_text "$ERR" "m.ini is not UTF-8, and is read as Windows-1251"
    expect_text "$OUT" "on Дубна"
}
check "a machine file in a code page is read, with a warning that names it" code_page_is_named

nothing_runs_without_its_inputs() {
    new_case
    MOCK_FAULT=gauge:die expect_status 1 "${RUN[@]}"
    expect_text "$OUT" "the ensemble was not completed"
    expect_calls 1
    expect_status 1 "${RUN[@]}" --set machine.setup=false
    expect_text "$OUT" "a set-up line failed: false"
    expect_calls 0
    expect_status 0 "${RUN[@]}" --no-submit
    out/jobs/ensemble.sh
    echo '# rebuilt' >>bin/schwarzbench-gcr
    expect_status 1 out/jobs/ranks-2.sh
    expect_text "$OUT" "rebuilt after the study was started"
    expect_states 0 0 3 2
}
check "nothing runs without its ensemble, set-up and build" nothing_runs_without_its_inputs

# In a mount namespace of its own, where out/ is small and the first bicgstab run fills it.
fill_the_disk() {
    mount -t tmpfs -o size=2m none out
    cat >>m.ini <<'END'
setup = if grep -q ^gcr calls && [ ! -e filled ]; then touch filled; cat /dev/zero >out/filler || true; fi
END
    expect_status 1 "${RUN[@]}"
    expect_text "$ERR" "No space left"
    expect_equal "$(count_records true)" 4
    rm out/filler
    : >calls
    expect_status 0 "${RUN[@]}"
    expect_calls 3
    expect_states 0 0 5 0
}

full_disk_stops_the_study() {
    new_case
    mkdir out
    unshare -rm bash -ec "$(declare -f; declare -p OUT ERR RUN); fill_the_disk"
}
if unshare -rm mount -t tmpfs none "$TMP" 2>/dev/null; then
    check "a full disk stops the study and damages nothing" full_disk_stops_the_study
else
    skip "a full disk stops the study and damages nothing" "no mount namespace"
fi
