#!/bin/bash
# What a report opens with, in the terminal and on the page, on records whose answers are known.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
source "$(dirname "$0")/cluster.sh"
cd "$TMP" || exit

# says TEXT...: each is in the summary of the records on the standard input, which go into "found".
says() {
    local text
    records_in found
    expect_status 0 tables_only report found
    for text in "$@"; do expect_text "$(unwrapped "$OUT")" "$text"; done
}

# solves KERNEL FIELD "VALUES" [FIELD=JSON...]: a configuration for each value.
solves() {
    local value configuration=0
    for value in $3; do
        record "$1" kappa=0.1566 configuration=$((++configuration)) "$2=$value" "${@:4}"
    done
}

the_page_opens_with_answers() {
    whole_study '"m"' | grep -v '"fig6"' |
        says 'm: Test CPU, 4 cores per node; measured on 2003-10-23.' \
            'Solvers: SAP+GCR is 1.9 to 2.3 times as fast as BiCGstab (16^4, 1 process, kappa 0.1566 to 0.1592, 4 configurations).' \
            'SAP+GCR is 3.6 times as fast as BiCGstab (64 processes' \
            'against 4 processes, SAP+GCR keeps 89% at 64 processes; BiCGstab holds 80% up to 8 processes, and falls to 77% at 16.'
    sed '/<\/header>/q' found/report.html >opening
    expect_match opening 'Test CPU.*2003-10-23'
    expect_match opening 'is 1\.9 to 2\.3 times as fast'
    expect_text opening '<figure id="fig4">'
    expect_equal "$(grep -c '<figure id="fig4">' found/report.html)" 1
    expect_equal "$(sed '/<\/ul>/q' opening | grep -c '<li>')" 5
    refute grep -qE '<aside|<table' opening
}
check "the page opens with the machine, the date, five findings and the main figure" the_page_opens_with_answers

either_solver_can_win() {
    { solves gcr seconds '3 6 9'; solves bicgstab seconds '2 4 6'; } | says 'BiCGstab is 1.5 times as fast as SAP+GCR ('
    { solves gcr seconds '1 2 3'; solves bicgstab seconds '3 2 2.8'; } | says 'was 1.3 times as fast as BiCGstab, but this sample is too small'
    { solves gcr seconds 1; solves bicgstab seconds 2; } | says 'was 2.0 times as fast as BiCGstab, in a single sample'
    { solves gcr seconds '1 1 1' | sed '3s/"valid":true/"valid":false/'; solves bicgstab seconds '2 2 2'; } |
        says 'SAP+GCR failed more often than BiCGstab, but was up to 2.0 times as fast'
    cluster light '"m"' | says 'DFL+SAP+GCR, without its set-up, is 4.5 times as fast as mixed BiCGstab at kappa 0.1596007' \
        'at kappa 0.1566705, mixed BiCGstab is 1.11 times as fast as SAP+GCR' 'set-up of 6.00 s pays from 2 right-hand sides on'
}
check "either solver can win, and a lead says what it rests on" either_solver_can_win

scaling_has_an_end() {
    cluster scaling '"m"' nodes=64 | grep '"series":"strong"' |
        says 'Strong scaling, 192x96^3: in efficiency against 8 nodes, SAP+GCR keeps 91% at 64 nodes; BiCGstab holds 80% up to 32 nodes, and falls to 73% at 64'
    { record dhat us_per_site=0.9; record dhat 'grid=[1,1,1,2]' ranks=2 us_per_site=1; } |
        says 'Dhat keeps 90% at 2 processes. No larger run was made.' 'that is 2.6 times the published speed'
}
check "scaling ends where the efficiency falls, and not where the runs do" scaling_has_an_end

settings_are_ranked() {
    local nmr
    for nmr in 2 3 8; do solves gcr seconds $nmr nmr=$nmr 'series="tune"'; done |
        says 'of 3 settings, SAP+GCR is fastest with nmr 2: 2.00 s' 'nmr 3, takes 1.5 times as long (in a single sample), and the last 4.0 times'
}
check "tuning names the fastest setting and its lead" settings_are_ranked

findings_are_labelled() {
    whole_study '"m"' 1 simulated 1 | says 'm: a model, 4 cores per node; simulated on' 'Network (simulated): over 9 links'
    expect_equal "$(grep '<li><b>' found/report.html | grep -vc '(simulated):</b>')" 0
    whole_study '"m"' 1 oversubscribed 1 | says 'Oversubscribed: in '
    refute grep -qE '^(Solvers|Speed|Limits|Blocks|Strong scaling|Weak scaling)' "$OUT"
}
check "a simulated finding says so, and oversubscribed times give none" findings_are_labelled

small_samples_are_inconclusive() {
    local counts verdict
    while IFS='|' read -r counts verdict; do
        solves gcr iterations "$counts" | says
        expect_match found/claims.txt "^GCR iterations, kappa 0.1566 .*[0-9]  +$verdict  "
    done <<'END'
17 17 17|inconclusive
30 31 32 30 31 32 30 31 32|inconclusive
30 31 32 30 31 32 30 31 32 30|disagrees: higher
10 11 12 10 11 12 10 11 12 10|disagrees: lower
17 18 19 17 18 19 17 18 19 17|agrees
15 23 15 23 15 23 15 23 15 23|agrees within errors
18 20 18 20 18 20 18 20 18 20|inconclusive
10 10 10 10 10 10 10 10 10 80|inconclusive
END
    solves gcr iterations '30 31 32' | says 'inconclusive on 3 configurations, as a verdict needs 10 (here 31; published 17)'
    refute grep -q 'disagree' "$OUT"
}
check "a claim needs ten configurations, and an interval that decides it" small_samples_are_inconclusive

only_failures_are_warned_of() {
    mkdir -p found/state
    echo '16^4 on 4 ranks: needs 4 cores, but m offers 2 (6 points)' >found/skipped.txt
    record dhat | says
    expect_text found/report.html 'needs 4 cores'
    refute grep -qE 'Left out|fail|<aside|Problems' "$OUT" found/report.html
    printf 'killed\nby signal 9\n' >found/state/point.failed
    record dhat | says 'Left out: 1 failed point.'
    expect_text found/report.html '<aside>Left out: 1 failed point.'
    expect_text found/problems.txt 'point: by signal 9'
}
check "a point that was skipped is no failure, and one that failed is" only_failures_are_warned_of

comparisons_open_likewise() {
    { runs dhat '1 1.001' 'cpu="Old"'; runs msap '1 1.001' 'cpu="Old"'; } | records_in old
    { runs dhat '0.25 0.2502' 'cpu="New"'; runs msap '0.0625 0.06256' 'cpu="New"'; } | records_in new
    expect_status 0 tables_only compare old new --out both
    sed '/<\/header>/q' both/report.html >opening
    expect_text opening 'new: New; measured'
    expect_text opening '8.0x faster in the geometric mean'
    expect_match opening ' 4\.0x faster, .* 16x faster'
    expect_text opening '<figure id="ratios'
}
check "a comparison opens with its machines, the mean change by kernel, and a figure" comparisons_open_likewise
