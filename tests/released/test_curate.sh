#!/bin/bash
# scripts/curate merges a folder of one file for each point, and the commands open both forms.
source "$(dirname "$0")/../lib/check.sh"
source "$ROOT/tests/report/synthetic.sh"
cd "$TMP" || exit

cp -R "$ROOT/tests/released/records/measured" old
sed -i 's|"results/ensembles|"/home/ann/fields|; s| results/ensembles| /home/ann/fields|g
        s| build/bin/| --host vm:2 /home/ann/suite/bin/|; s|"date"|"job_id":"77","date"|
        s|"schwarzbench run table1|& --out /home/ann/x --set machine.account=ann|' old/records/*
echo 'table1: needs 4 cores' >old/skipped.txt
mkdir old/stale
cp old/records/probe* old/stale/probe.jsonl.stale
CURATED=results/m/table1

curate() {
    "$ROOT/scripts/curate" "$BIN/schwarzbench" "$@"
}

the_report_stays_the_same() {
    expect_status 0 curate old old $CURATED
    expect_equal "$(cd $CURATED && echo *)" "records.jsonl skipped.txt"
    expect_equal "$(wc -l <$CURATED/records.jsonl)" "$(cat old/records/* | wc -l)"
    expect_status 0 tables_only report old --out before
    expect_status 0 tables_only report $CURATED --out after
    local table
    for table in table1 solvers points hardware ensembles; do cmp {before,after}/$table.txt; done
    expect_status 0 tables_only compare old $CURATED --out compared
    expect_text "$OUT" '4 points matched, 0 unmatched'
}
check "each record is kept once, and the tables stay the same" the_report_stays_the_same

nothing_private_is_left() {
    grep -q /home/ann old/records/*-gcr-*
    refute grep -oE '/home|ann\b|job_id|[" ]vm[":]' $CURATED/records.jsonl
    expect_text $CURATED/records.jsonl '--host host1:2 build/bin/schwarzbench-gcr'
    expect_text $CURATED/records.jsonl '"gauge":"results/ensembles/16x16x16x16-beta5.9-'
}
check "no path, host or job of the site is left" nothing_private_is_left

both_forms_open() {
    local folder
    for folder in old $CURATED; do
        expect_status 0 "$BIN/schwarzbench" status "$folder"
        expect_text "$OUT" "$(cat old/records/* | wc -l) records, 0 of them invalid, from 8 points"
        expect_status 0 "$BIN/schwarzbench" calibrate "$folder" --nodes 2 --bandwidth 100 \
            --latency 1 --out model.ini --force
        grep -v '^#' model.ini >"${folder##*/}.ini"
    done
    cmp old.ini table1.ini
}
check "status and calibrate open both forms" both_forms_open

a_refusal_loses_nothing() {
    cp $CURATED/records.jsonl kept
    cp -R old damaged
    echo '{"schema"' >damaged/records/cut.jsonl
    expect_status 2 curate damaged $CURATED
    expect_text "$ERR" 'cut.jsonl is damaged'
    expect_status 2 curate old results/m
    cp -R old unfinished
    cp "$ROOT/tests/harness/released/plan.json" unfinished
    expect_status 2 curate unfinished $CURATED
    expect_text "$ERR" 'is not finished'
    cmp kept $CURATED/records.jsonl
}
check "a damaged or unfinished run is refused, and nothing is lost" a_refusal_loses_nothing
