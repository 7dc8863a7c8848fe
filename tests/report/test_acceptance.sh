#!/bin/bash
# The two tests that decide the exit status of a comparison.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
source "$(dirname "$0")/cluster.sh"
cd "$TMP" || exit

{ runs dhat '0.99 1 1.01'; runs msap '0.99 1 1.01' nmr=4; } | records_in base
{ runs dhat '1.188 1.2 1.212'; runs msap '0.995 1.005 1.015' nmr=4; } | records_in slow
{ runs dhat '0.495 0.5 0.505'; runs msap '9 9 9' nmr=6; } | records_in fast
{ runs dhat '0.6 1.1 1.6'; runs msap '0.99 1 1.01' nmr=4; } | records_in erratic

acceptance_has_a_threshold() {
    expect_status 1 tables_only compare base slow --out gate --fail-if-slower 10
    expect_text "$ERR" '+20.0% in us_per_site at 16^4, Dhat'
    expect_text gate/report.html 'Failed: '
    expect_status 0 tables_only compare base slow --out gate --fail-if-slower=25%
    expect_status 0 tables_only compare slow base --out gate --fail-if-slower 0
    expect_status 0 tables_only compare base base --out gate --fail-if-slower 0
    expect_status 1 tables_only compare base fast slow --out gate --fail-if-slower 10
    runs dhat 1.5 | records_in once
    expect_status 1 tables_only compare base once --out gate --fail-if-slower 10
}
check "--fail-if-slower fails beyond its threshold only" acceptance_has_a_threshold

acceptance_needs_evidence() {
    runs gcr 1 | records_in unrelated
    expect_status 1 tables_only compare base unrelated --out gate --fail-if-slower 10
    expect_text "$ERR" 'no point in common'
    runs dhat '0.1 0.1' 'mode="oversubscribed"' | records_in crowded
    expect_status 1 tables_only compare base crowded --out gate --fail-if-slower 10
    expect_match gate/compare.txt '\(over\).* not judged'
    { runs dhat 1 valid=false; runs msap '0.99 1 1.01' nmr=4; } | records_in broken
    expect_status 1 tables_only compare base broken --out gate --fail-if-slower 10
    expect_text "$ERR" 'only invalid runs'
}
check "--fail-if-slower does not pass for want of valid, matched points" acceptance_needs_evidence

crashes_are_not_accepted() {
    { runs dhat 1; runs msap 1 'point="t-msap-np1.0a0a.old"'; } | records_in whole
    runs dhat 1 | records_in part
    expect_status 0 tables_only compare whole part --out gate --fail-if-slower 10
    expect_text "$OUT" 'part has 1 missing'
    mkdir part/state
    echo 'killed by signal 11' >part/state/t-msap-np2.0b0b.new.failed
    expect_status 0 tables_only compare whole part --out gate --fail-if-slower 10
    echo 'killed by signal 11' >part/state/t-msap-np1.0b0b.new.failed
    expect_status 1 tables_only compare whole part --out gate --fail-if-slower 10
    expect_match "$ERR" 'failed without a result at 1 point .*Msap'
}
check "--fail-if-slower fails where a point of the baseline has crashed" crashes_are_not_accepted

doubt_is_not_a_pass() {
    local other
    for other in erratic fast; do
        expect_status 0 tables_only compare base $other --out gate --fail-if-slower 5
        expect_text "$OUT" 'Undecided: '
        refute grep -q Passed "$OUT" gate/report.html
    done
    expect_status 0 tables_only compare base slow --out gate --fail-if-slower 25
    expect_text "$OUT" 'Passed: slow is within 25% of base, or better, at all 2 points'
}
check "--fail-if-slower says Passed only of what it could judge" doubt_is_not_a_pass

# falls_short FOLDER PERCENT OUTCOME: Dhat alone does, and in that way.
falls_short() {
    expect_status 1 tables_only compare base "$1" --out gate --accept "$2"
    expect_match "$OUT" "^$3 +Dhat"
    expect_text "$ERR" "has 1 $3, and 1 shown to be within"
    expect_text gate/junit.xml "<failure type=\"$3\""
    expect_text gate/junit.xml 'tests="2" failures="1"'
}

acceptance_needs_proof() {
    # The interval of Dhat's ratio is 1.173 to 1.228.
    expect_status 0 tables_only compare base slow --out gate --accept 23
    expect_text gate/junit.xml 'tests="2" failures="0"'
    falls_short slow 22 inconclusive
    falls_short slow 10 slower
    falls_short erratic 20 inconclusive
    grep msap base/records.jsonl | records_in half
    falls_short half 10 missing
    { cat base/records.jsonl; runs dhat 1 valid=false; } | records_in flawed
    falls_short flawed 10 invalid
    { cat half/records.jsonl; runs dhat 0.9; } | records_in once
    falls_short once 10 inconclusive
    { cat half/records.jsonl; runs dhat '0.1 0.1' 'mode="oversubscribed"'; } | records_in crowded
    falls_short crowded 10 inconclusive
    { cat half/records.jsonl; runs dhat '0.1 0.1' 'mode="simulated"'; } | records_in forecast
    falls_short forecast 10 missing

    expect_status 1 tables_only compare base base slow --out gate --accept 10
    expect_equal "$(grep -c '<testsuite ' gate/junit.xml)" 2
    runs dhat 1 valid=false | records_in void
    expect_status 1 tables_only compare void base --out gate --accept 10
    expect_status 0 tables_only compare base slow --out gate
    refute test -e gate/junit.xml -o -e gate/acceptance.txt
}
check "--accept needs every point run, valid and shown within the threshold" acceptance_needs_proof

names_stay_text() {
    runs dhat '1 1' 'machine="<a> & \"b\""' | records_in marked
    runs dhat '1 1' | records_in $'caf\xe9'
    expect_status 1 tables_only compare base marked $'caf\xe9' --out gate --accept 10
    expect_text gate/junit.xml '<testsuite name="&#60;a&#62; &#38; &#34;b&#34;"'
    iconv -f UTF-8 -t UTF-8 gate/junit.xml >/dev/null
}
check "any name leaves the JUnit file well formed" names_stay_text

ratings_are_compared_by_node() {
    # A core of the wide node does 5/6 of the work, and the node 25% more.
    cluster rating '"narrow"' cores=96 speed=1.2 | records_in narrow
    cluster rating '"wide"' cores=144 | records_in wide
    cluster rating '"forecast"' cores=96 speed=2.4 mode=simulated | records_in forecast
    expect_status 0 tables_only compare narrow wide forecast --out ranked
    expect_text "$OUT" 'wide against narrow on 1 node: faster, at 1.25 times the rating'
    expect_text "$OUT" 'forecast (simulated) against narrow on 1 node: faster, at 2.00 times'
    expect_text "$OUT" '--by node'
    (($(wc -l <"$OUT") <= 24))
    expect_equal "$(column_of ranked/rating.csv machine)" 'wide narrow forecast'

    expect_status 0 tables_only compare narrow wide --out ranked --accept 0
    expect_text ranked/junit.xml 'tests="7" failures="0"'
    expect_status 1 tables_only compare wide narrow --out ranked --accept 10
    expect_match "$OUT" '^slower +the rating on 1 node +.* \+25\.0%'
    # Every point is there and fast enough, but too few rounds make no rating.
    grep -vE '"repetition":[3-8]' wide/records.jsonl | records_in hasty
    expect_status 1 tables_only compare narrow hasty --out ranked --accept 10
    expect_text "$ERR" 'has 1 invalid, and 6 shown'
}
check "ratings of nodes of different sizes are ranked and accepted" ratings_are_compared_by_node
