#!/bin/bash
# Running, resuming and overriding studies, on mock programs.
# shellcheck source=tests/harness/mock.sh
source "$(dirname "$0")/mock.sh"

records_carry_their_context() {
    new_case
    expect_status 0 schwarzbench run s.ini --machine m.ini
    expect_text "$OUT" remaining
    expect_calls 5
    mv results/m/s out
    expect_equal "$(count_records '.kernel == "gcr" and .machine == "m" and .study == "s" and
        .series == "s" and .scaling == "strong" and .configuration == 2 and .beta == 5.9 and
        .kappa_c == 0.1598 and .repetition == 1 and .cores_per_node == 4 and
        .study_command == "schwarzbench run s.ini --machine m.ini" and
        (.command | contains("config-00002.ildg"))')" 2
    expect_states 0 0 5 0
    test -s out/report.html
}
check "records carry their context, and a report ends the study" records_carry_their_context

# paths_are_as_typed FOLDER
paths_are_as_typed() {
    new_case
    mkdir "$1"
    mv bin ./*.ini "$1"
    cd "$1" || return
    local outside=$OLDPWD/elsewhere
    expect_status 0 bin/schwarzbench run "$PWD/s.ini" --machine m.ini --out out \
        --set 'machine.setup=cd /'
    refute grep -rF "$OLDPWD" out/records
    expect_equal "$(count_records '.kernel == "gcr" and (.gauge | startswith("results/ensembles/"))')" 4
    expect_equal "$(count_records '.file // "" | startswith("results/ensembles/")')" 2
    expect_match <(jq -r .study_command out/records/*) "^schwarzbench run '?\./s\.ini"
    expect_equal "$(bash -c "$(jq -r .command out/records/s-gcr-*-c1.* | head -n 1)" | jq -r .gauge)" \
        "$(jq -r .gauge out/records/s-gcr-*-c1.*)"

    expect_status 0 bin/schwarzbench run s.ini --machine m.ini --out out --ensembles "$outside"
    expect_equal "$(count_records ".gauge // .file | startswith(\"$outside/\")")" 10
}
check "records give paths below the user's folder as relative ones" paths_are_as_typed work
check "also where that folder needs quotes" paths_are_as_typed "it's my work"

archives_are_left_alone() {
    new_case
    expect_status 0 schwarzbench run s.ini --machine m.ini
    rm results/m/s/plan.json
    mkdir results/m/paper
    cp results/m/s/records/s-gcr-*-c1.* results/m/paper/table1.jsonl
    cp -r results/m before
    local name
    for name in s paper; do
        expect_status 0 schwarzbench run s.ini --machine m.ini --set tol=1e-6 --set "name=$name"
        expect_text "$OUT" "results/m/$name holds records that were not run here"
        test -s "results/m-own/$name/report.html"
    done
    diff -r before results/m
    expect_status 0 schwarzbench run s.ini --machine m.ini --out results/m/s
    expect_text "$OUT" "Reusing 5 points"
}
check "curated results change only if --out names them" archives_are_left_alone

merged_records_are_never_added_to() {
    new_case
    expect_status 0 "${RUN[@]}"
    "$ROOT/scripts/curate" schwarzbench out results/m/s
    expect_status 0 schwarzbench run s.ini --machine m.ini --dry-run
    expect_text "$OUT" "in results/m-own/s"
    rm -r out
    mv results/m/s out
    expect_status 0 "${RUN[@]}"
    expect_equal "$(count_records true)" 10
    expect_equal "$(wc -l <out/stale/records.jsonl.stale)" 10
}
check "a run sets a merged one aside" merged_records_are_never_added_to

only_missing_points_run() {
    new_case
    expect_status 0 "${RUN[@]}"
    expect_calls 5
    expect_status 0 "${RUN[@]}"
    expect_calls 0
    rm out/records/s-gcr-*-c1.*
    truncate -s 700 out/records/s-bicgstab-*-c2.*
    expect_status 0 "${RUN[@]}"
    expect_calls 2
    expect_status 0 "${RUN[@]}" --set configurations=3
    expect_calls 3
    expect_equal "$(count_records '.kernel == "gauge"')" 3
    rm -r results/ensembles out/records/s-gcr-*-c1.*
    expect_status 0 "${RUN[@]}" --set configurations=3
    expect_calls 2
}
check "only missing and damaged points run again" only_missing_points_run

other_parameters_are_set_aside() {
    new_case
    expect_status 0 "${RUN[@]}"
    expect_status 0 "${RUN[@]}" --set tol=1e-6
    expect_text "$OUT" "4 earlier results with different parameters"
    expect_equal "$(count_records '.kernel != "gauge"')" 8
    expect_equal "$(count_records '.command | contains("--tol")')" 8
    expect_calls 9
    expect_status 0 "${RUN[@]}"
    expect_text "$OUT" "Took back 4 results"
    expect_calls 0
    expect_equal "$(count_records '.command | contains("--tol")')" 0
}
check "results of other parameters are set aside and taken back" other_parameters_are_set_aside

other_builds_are_set_aside() {
    new_case
    expect_status 0 "${RUN[@]}"
    echo '# rebuilt' >>bin/schwarzbench-gcr
    expect_status 0 "${RUN[@]}"
    expect_text "$OUT" "2 earlier results from a different build"
    expect_calls 7
    expect_equal "$(count_records '.kernel == "gcr"')" 4
    expect_equal "$(cat out/stale/* | wc -l)" 4
}
check "results of another build are set aside" other_builds_are_set_aside

impossible_points_are_listed() {
    new_case
    expect_status 0 "${RUN[@]}" --set ranks=2,3,8 --set lattice=8^4,64^4 \
        --set machine.memory_per_node=1GiB
    expect_text "$OUT" "8^4 on 3 ranks: no grid"
    expect_text "$OUT" "8^4 on 8 ranks: needs 8 cores, but m offers 4"
    expect_match "$OUT" "64\^4 on 2 ranks: gcr needs .* GiB of memory"
    expect_text out/skipped.txt "needs 8 cores"
    expect_calls 5
    expect_status 2 schwarzbench run fig6 --machine m.ini
    expect_text "$OUT" "--set ranks=4"
    refute test -e results/m
    expect_status 0 "${RUN[@]}" --set ranks=8 --set oversubscribe=yes
    expect_equal "$(count_records '.ranks == 8')" 8
}
check "points that cannot run are listed with their reason" impossible_points_are_listed

dry_run_writes_nothing() {
    new_case
    expect_status 0 "${RUN[@]}" --dry-run
    expect_equal "$(grep -c '^env MOCK_RANKS=' "$OUT")" 5
    expect_equal "$(grep -c 'MiB per rank' "$OUT")" 5
    expect_calls 0
    refute test -e out -o -e results
}
check "a dry run shows commands and memory, and writes nothing" dry_run_writes_nothing

dry_run_opens_with_the_bill() {
    new_case
    expect_status 0 schwarzbench run paper --machine slurm-example --dry-run --out out
    sed '/^#/,$d' "$OUT" >summary
    (($(wc -l <summary) <= 24)) || fail "$(cat summary)"
    expect_match summary '^  jobs +8$'
    expect_match summary '^  nodes +up to 2$'
    expect_match summary '^  node-hours +roughly [0-9]'
    expect_match summary '^  memory +up to [0-9.]+ GiB per node$'
    # 100 configurations each of 16^4 and 48x24^3, at 576 bytes per site.
    expect_match summary '^  disk .* 39(\.1)? GiB of new ensembles$'

    expect_status 0 "${RUN[@]}"
    rm out/records/s-gcr-*-c1.*
    expect_status 0 "${RUN[@]}" --dry-run
    expect_match "$OUT" '^  points +1 to run, 4 done$'
    refute grep 'new ensembles' "$OUT"
}
check "a dry run opens with what is left to pay" dry_run_opens_with_the_bill

progress_fits_80_columns() {
    new_case
    MOCK_FAULT=gcr:diverge expect_status 1 "${RUN[@]}" --set block=2^4,4x2^3 --set nmr=10,20 --set ncy=1,2 \
        --set configurations=1 --set kernels=gcr
    sed -n '/^\[/,/^$/p' "$OUT" >progress
    expect_equal "$(grep -c '^\[' progress)" 9
    expect_text progress "did not converge"
    refute grep '.\{81\}' progress
}
check "progress lines fit 80 columns" progress_fits_80_columns

programs_are_believed() {
    new_case
    MOCK_FIELDS='"isa":"generic","isa_offered":"avx2","nodes":1' expect_status 0 "${RUN[@]}" \
        --set machine.nodes=2 --set ranks=8
    expect_equal "$(grep -c 'takes the generic path, but the CPU offers avx2' "$OUT")" 1
    expect_equal "$(count_records '.nodes == 1 and .ranks_per_node == 8')" 8
}
check "a narrow vector path is named once, and the nodes found count" programs_are_believed

repetitions_are_interleaved() {
    new_case
    printf '%s\n' 'gauge = unit' 'ranks = 1' 'repetitions = 3' '[a]' 'kernels = dhat, msap' \
        '[b]' 'kernels = gcr' 'repetitions = 2' >s.ini
    expect_status 0 "${RUN[@]}"
    expect_equal "$(cut -d ' ' -f 1 calls | xargs)" "dhat msap gcr dhat msap gcr dhat msap"
}
check "no section is repeated before the others have had their turn" repetitions_are_interleaved

released_folders_resume() {
    new_case
    local sample=$ROOT/tests/harness/released build
    cp "$sample"/{s,m}.ini .
    expect_status 0 schwarzbench run s.ini --machine m.ini --out fresh --no-submit
    build=$(jq -r '.points[0].name | split(".") | last' fresh/plan.json)
    mkdir out
    sed "s|@HERE@|$PWD|g; s|@BUILD@|$build|g" "$sample/plan.json" >out/plan.json
    expect_states 6 0 0 0
    expect_status 0 schwarzbench job out ensemble
    expect_status 0 schwarzbench job out ranks-2
    expect_states 1 0 5 0
    expect_calls 5
    expect_status 0 "${RUN[@]}"
    expect_text "$OUT" "Reusing 5 points"
    expect_calls 1
}
check "a plan of version 1 runs, and its study still names the same points" released_folders_resume

grids_are_told_apart() {
    new_case
    expect_status 0 "${RUN[@]}" --dry-run --set grids=2x1x1x1,1x1x1x2
    expect_equal "$(grep '^# ' "$OUT" | cut -d ';' -f 1 | sort -u | wc -l)" 9
}
check "points that differ only in their grid have different titles" grids_are_told_apart

built_in_studies_follow_the_paper() {
    new_case
    local study cluster=(--machine slurm-example --dry-run --out out)
    for study in quick table1 fig4 fig5 fig6 paper blocks weak strong clover tune; do
        schwarzbench list | grep -q "^  $study "
        schwarzbench show "$study" >copy.ini
        schwarzbench run "$study" "${cluster[@]}" | grep ^srun >"$study.commands"
        schwarzbench run copy.ini "${cluster[@]}" | grep ^srun | cmp - "$study.commands"
    done
    expect_match table1.commands 'nodes=2 --ntasks=64 .*msap --lattice 16\^4 --grid 2x2x4x4 --block 8x4\^3 --nmr 4 --ncy 5'
    expect_equal "$(grep -c -e '--nkv 16 --kappa 0.1566,0.1574,0.1583,0.1589,0.1592' fig4.commands)" 100
    expect_match fig6.commands 'ntasks=16 .*--lattice 48x24\^3 --grid 2x2x2x2 --block 6\^2x4\^2 .*--nkv 24'
    expect_match weak.commands 'ntasks=16 .*dhat --lattice 32\^4 --grid 2x2x2x2'
    expect_match clover.commands 'gcr .*--csw 1.769 --kappa 0.1333,.*,0.1348 .*--boundary antiperiodic .*beta6-'
    diff <(grep -hv -e -gauge\ gen -e -probe {table1,fig4,fig5,fig6}.commands) \
        <(grep -v -e -gauge\ gen -e -probe paper.commands)
}
check "built-in studies follow the paper, and their copies read the same" built_in_studies_follow_the_paper

tune_finds_the_minimum() {
    new_case
    expect_status 0 schwarzbench run tune --machine m.ini --out out --set block=4^4 \
        --set nmr=2,3,4 --set ncy=1,2 --set nkv=16
    expect_equal "$(tail -n 1 "$OUT")" "Best settings: --block 4^4 --nmr 3 --ncy 2 --nkv 16"
    expect_text out/tune.txt "--nmr 3 --ncy 2"
    expect_status 0 schwarzbench run tune --machine m.ini --out dfl --set kernels=dfl --set block=4^4 \
        --set nmr=3 --set ncy=2 --set nkv=16 --set vectors=16,20,24 --set coarse_tol=0.05
    expect_match dfl/tune.txt '^Best settings: .* --vectors 20 --aggregate 4\^4 .* --coarse-tol 0.05$'
}
check "tune ends with the fastest settings" tune_finds_the_minimum

scripts_run_under_any_scheduler() {
    new_case
    printf '%s\n' 'setup = export MOCK_CALLS=calls-in-job' 'partition = p' 'time_limit = 2' >>m.ini
    expect_status 0 "${RUN[@]}" --no-submit --set ranks=1,2
    expect_text out/jobs/ranks-2.sh '#SBATCH --time=00:02:00'
    expect_states 9 0 0 0
    out/jobs/ensemble.sh
    out/jobs/ranks-1.sh &
    out/jobs/ranks-2.sh
    wait $!
    expect_states 0 0 9 0
    expect_equal "$(wc -l <calls-in-job)" 9
    expect_calls 0
}
check "job scripts are written unsubmitted, and run side by side" scripts_run_under_any_scheduler

launchers_speak_their_dialect() {
    new_case
    printf '%s\n' 'hosts = a, b' 'cores_per_node = 2' 'launcher_options = -x FOO' >m.ini
    printf '#!/bin/sh\necho "HYDRA build details:"\n' >bin/mpirun
    chmod +x bin/mpirun
    expect_status 0 "${RUN[@]}" --dry-run --set ranks=4
    expect_match "$OUT" '^mpirun -n 4 -ppn 2 -hosts a,b -x FOO /'
    printf '#!/bin/sh\necho "mpirun (Open MPI) 4.1.4"\n' >bin/mpirun
    expect_status 0 "${RUN[@]}" --dry-run --set ranks=4
    expect_match "$OUT" '^mpirun .*-np 4 --bind-to none --map-by ppr:2:node --host a:2,b:2 -x FOO /'
    expect_status 0 "${RUN[@]}" --dry-run --set ranks=4 \
        --set 'machine.launcher=go {nodes} {ranks_per_node} {hosts} {command} end'
    expect_match "$OUT" '^go 2 2 a,b -x FOO /.* end$'
}
check "each launcher gets its own dialect" launchers_speak_their_dialect

names_stay_text() {
    new_case
    # shellcheck disable=SC2016
    local name='a"b <i>&$(touch x)_% #1' folder="it's \"a\" \$(touch x) *"
    mkdir "$folder"
    mv bin "$folder"
    expect_status 0 "$folder/bin/schwarzbench" machine "$name" --no-probe
    expect_status 2 "$folder/bin/schwarzbench" machine "$name" --no-probe
    expect_status 0 "$folder/bin/schwarzbench" run s.ini --machine "$name" --ensembles "$folder" \
        --set ranks=1 --set 'machine.launcher=env MOCK_RANKS={ranks}'
    expect_equal "$(jq -r .machine "results/$name/s/records"/* | sort -u)" "$name"
    test -f "$folder"/8x8x8x8-*/config-00002.ildg
    refute test -e x
}
check "names and paths with quotes stay text" names_stay_text

bad_usage_is_refused() {
    new_case
    expect_status 2 schwarzbench run quikc
    expect_text "$ERR" "did you mean 'quick'?"
    expect_status 2 schwarzbench stauts out
    expect_text "$ERR" "did you mean 'status'?"
    expect_status 2 schwarzbench status .
    expect_status 2 schwarzbench run
    expect_status 2 "${RUN[@]}" --configurations 3
    expect_text "$ERR" "--set configurations=VALUE"
    expect_status 2 "${RUN[@]}" --set "nmr=$(seq -s, 1000)" --set "ncy=$(seq -s, 1000)"
    expect_text "$ERR" "the limit is 20000"
    # shellcheck disable=SC2016
    expect_status 2 env -u SCRATCH "${RUN[@]}" --set 'machine.ensembles=$SCRATCH/fields'
    expect_text "$ERR" "SCRATCH is not set"
    rm bin/schwarzbench-gcr
    expect_status 2 "${RUN[@]}"
    expect_text "$ERR" schwarzbench-gcr
    refute test -e out
}
check "bad usage is refused before anything is written" bad_usage_is_refused
