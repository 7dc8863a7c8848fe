#!/bin/bash
# The rating, its rules, the ranking and the screening, on records whose answers are known.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
source "$(dirname "$0")/cluster.sh"
cd "$TMP" || exit

cluster rating '"alpha"' >good.jsonl

rating_is_a_geometric_mean() {
    records_in one <good.jsonl
    expect_status 0 tables_only report one
    expect_near "$(column_of one/rating.csv rating)" 11.2 1e-6
    # Student's 2.365 for eight rounds, which lie ln 1.01 from their mean; and the 2% always added.
    expect_near "$(column_of one/rating.csv uncertainty)" 0.3599 1e-3
    expect_match one/rating.csv '^alpha,1,112,[0-9.]+,[0-9.]+,true,measured,'
    expect_near "$(column_of one/rating.csv bicgstab)" 5.6 1e-6
    expect_text "$OUT" 'Rating: 11.20 +/- 0.36 million sites'
    expect_text "$OUT" 'Dhat: 560 Gflop/s per node, 50% of the probed roof (memory bandwidth)'
    expect_text "$OUT" 'Msap: 3500 Gflop/s per node, 25% of the probed roof (peak flop rate)'
    expect_text "$OUT" 'Joules per solve: 250'
    expect_text "$(unwrapped "$OUT")" 'BiCGstab: 5.60 +/- 0.11 million sites per second and node. SAP+GCR is 2.0 times as fast.'
    refute grep -qE 'Table 1|claim' "$OUT" one/report.html
    expect_equal "$(grep -v report.html "$OUT" | awk 'length > 80')" ''
    expect_text one/table1.txt 'No valid record belongs'

    cluster rating '"alpha"' nodes=4 | sed 's/"joules":250/"joules":null,"joules_reason":"no RAPL"/' | records_in one
    expect_status 0 tables_only report one
    expect_near "$(column_of one/rating.csv rating)" 11.2 1e-6
    expect_near "$(column_of one/rating.csv dhat_roof_share)" 0.5 1e-6
    expect_text "$OUT" 'Joules per solve: not counted (no RAPL)'
}
check "the rating is per node, a geometric mean, and has its figures beside it" rating_is_a_geometric_mean

uncertainty_follows_the_launches() {
    sed '1s/"seconds":[0-9.]*/"seconds":0.2/' good.jsonl | records_in hiccup
    expect_status 0 tables_only report hiccup
    expect_near "$(column_of hiccup/rating.csv rating)" 11.2 0.06
    expect_near "$(column_of hiccup/rating.csv uncertainty)" 0.36 0.01
    expect_text "$OUT" "Something else slowed 1 of"

    sed '1,3s/"seconds":[0-9.]*/"seconds":0.04/' good.jsonl | records_in hiccup
    expect_status 0 tables_only report hiccup
    expect_text "$(unwrapped "$OUT")" 'wide because the speed varied'

    sed 's/"isa"/"virtual":true,&/' good.jsonl | records_in hiccup
    expect_status 0 tables_only report hiccup
    expect_near "$(column_of hiccup/rating.csv uncertainty)" 1.7035 1e-3 # 15% in place of the 2%
    expect_text "$(unwrapped "$OUT")" 'wide because this is a virtual machine'
}
check "one disturbed launch is set aside; many, or a virtual machine, widen the uncertainty" uncertainty_follows_the_launches

rules_are_enforced() {
    local edit reason
    while IFS='|' read -r edit reason; do
        sed -E "$edit" good.jsonl | records_in broken
        expect_status 0 tables_only report broken
        expect_match broken/rating.csv '^alpha,1,112,,,false,'
        expect_match "$(unwrapped "$OUT")" "^No valid rating of alpha.*$reason"
    done <<'END'
s/"tol":1e-8/"tol":1e-6/|tol must be 1e-08, and is 1e-06
s/0\.1566/0.15/|kappa must be 0.1566
s/"nmr":4/"nmr":2/|nmr must be 4
s/"ncy":5/"ncy":3/|ncy must be 5
s/"nkv":16/"nkv":8/|nkv must be 16
s/"block":\[4/"block":[8/|block must be 4x4x4x4
s/thermalised/unit/|gauge must be thermalised
s/"replicated":[^]]*],//|replicated must be 8x8x8x8, and is not stated
s/"kappa"/"csw":1,"kappa"/|csw must be 0
3s/"kappa"/"seed":2,"kappa"/|seed must be 1
s/"kappa"/"source":"point","kappa"/|source must be random
s/"kappa"/"boundary":"antiperiodic","kappa"/|boundary must be periodic
/"dhat"/s/"kappa"/"precision":32,"kappa"/|precision must be 64
s/"lattice":\[16,/"lattice":[8,/|local lattices must be 8\^4 and 16\^3x8
s/"cores_per_node":112/"cores_per_node":128/|each of the 128 cores
2s/measured/oversubscribed/|oversubscribed
1{p;s/"valid":true/"valid":false/}|SAP\+GCR failed its check
16d|incomplete, with 7 of 8 runs of SAP\+GCR on 16\^3x8
/"msap"/d|0 of 3 runs of Msap
END
}
check "a run that breaks a rule has no figure, and is told which" rules_are_enforced

tuning_is_allowed() {
    { cat good.jsonl; cluster rating '"alpha"' speed=1.5 | sed 's/"kappa"/"overlap":false,"kappa"/'; } | records_in tuned
    expect_status 0 tables_only report tuned
    expect_equal "$(column_of tuned/rating.csv valid)" true
    expect_near "$(column_of tuned/rating.csv rating)" 16.8 1e-6
}
check "of several settings that may be tuned, the fastest counts" tuning_is_allowed

machines_are_ranked() {
    records_in alpha <good.jsonl
    cluster rating '"wide"' cores=144 speed=0.9 | records_in wide
    cluster rating '"narrow"' cores=64 speed=1.74 | records_in narrow
    cluster rating '"model"' mode=simulated speed=3 | records_in model
    cluster rating '"cheat"' speed=4 | sed 's/1e-8/1e-3/' | records_in cheat
    mkdir all
    cp -r alpha cheat model narrow wide all
    expect_status 0 tables_only report all
    expect_equal "$(column_of all/rating.csv machine)" 'wide alpha narrow model cheat'
    expect_equal "$(column_of all/rating.csv valid)" 'true true true false false'
    expect_match all/ranking.txt '^ +1 +wide +1 +144 +12\.96 \+/- 0\.42 +0\.0900 '
    expect_match all/ranking.txt '^ +3 +narrow .* within errors of the one above'
    expect_match all/ranking.txt '^ +- +model .* 33\.6 \(sim\)'
    expect_equal "$(curve all/ranking.dat 'per core' | awk '{ printf "%.3f ", $2 }')" '0.090 0.100 0.174 '
    expect_equal "$(curve all/ranking.dat 'per node (simulated)' | cut -d' ' -f1,2)" '3 33.6'
    expect_status 0 tables_only report model
    expect_text "$OUT" 'Simulated forecast: 33.6'
    refute grep -q '^Rating' "$OUT"
}
check "machines are ranked per node; a forecast and a broken run have no rank" machines_are_ranked

narrow_path_is_said() {
    sed 's/"isa":"avx2"/&,"isa_offered":"avx512","governor":"powersave","job_id":"4711"/' good.jsonl | records_in slow
    expect_status 0 tables_only report slow
    local warning='alpha ran the avx2 vector path, which is narrower than the avx512'
    expect_text "$(unwrapped "$OUT")" "$warning"
    expect_text slow/report.html "$warning"
    expect_match slow/report.html 'governor.*powersave'
    expect_match slow/report.html 'job_id.*4711'
    refute grep -q narrower one/report.html
}
check "a narrower vector path than the CPU's is said, and the system's state shown" narrow_path_is_said

# slowed TEXT KERNEL FACTOR: a filter for the records that hold the text, such as a host's name.
slowed() {
    awk -v text="$1" -v kernel="\"$2\"" -v factor="$3" '
        index($0, text) && index($0, kernel) && match($0, /"seconds":[^,]*/) {
            sub(/"seconds":[^,]*/, "\"seconds\":" factor * substr($0, RSTART + 10, RLENGTH - 10)) }
        { print }'
}

two_hosts_are_screened() {
    cluster screen '"m"' | slowed '"n2"' gcr 1.08 | records_in pair
    expect_status 0 tables_only report pair
    expect_text "$OUT" 'Screened 2 nodes: 2 in line.'
    cluster screen '"m"' | slowed '"n1"' dhat 2 | records_in pair
    expect_status 0 tables_only report pair
    expect_text "$OUT" 'Screened 2 nodes: 1 in line, 1 slow.'
    expect_match "$OUT" '^- n1: slow: Dhat on [0-9^x]+ at 50%, Dhat on'
    refute grep -q n2 "$OUT"
    refute test -e pair/rating.csv

    cluster screen '"m"' hosts=1 | records_in pair
    expect_status 0 tables_only report pair
    expect_text "$OUT" 'n1: not judged: no other node'
    cluster screen '"m"' mode=oversubscribed | records_in pair
    expect_status 0 tables_only report pair
    expect_text "$OUT" '2 not judged'
}
check "of two hosts the slowed one is named, with its kernel" two_hosts_are_screened

scatter_is_no_fault() {
    cluster screen '"m"' | slowed '"repetition":1' gcr 1.3 |
        slowed '"n2"' gcr 1.2 | records_in noisy
    expect_status 0 tables_only report noisy
    expect_text "$OUT" '2 in line'
    expect_text "$OUT" 'The runs scatter'
}
check "a loss within the scatter of the runs names no node, and that is said" scatter_is_no_fault

many_hosts_are_screened() {
    cluster screen '"m"' hosts=200 | slowed '"n17"' bicgstab 1.25 | slowed '"n150"' msap 3 | slowed '"n9"' gcr 0.5 |
        sed -E '/"msap".*"n40"/d; /"dhat".*"n41"/s/"valid":true/"valid":false/' | records_in many
    expect_status 0 tables_only report many
    expect_text "$OUT" 'Screened 200 nodes: 195 in line, 1 fast, 2 slow, 2 failed.'
    expect_equal "$(column_of many/screen.csv host | cut -d' ' -f1-6)" 'n40 n41 n150 n17 n9 n1'
    expect_match "$OUT" '^- n40: failed: Msap on .* gave nothing'
    expect_match "$OUT" '^- n41: failed: Dhat on .* failed its check'
    expect_match "$OUT" '^- n17: slow: BiCGstab on .* at 80%'
}
check "among many hosts the slow, the fast and the failed are named" many_hosts_are_screened

silent_hosts_are_named() {
    expect_status 0 "$BIN/schwarzbench" run screen --out planned --no-submit \
        --set machine.hosts=n1,n2,n3 --set machine.cores_per_node=1
    cluster screen '"m"' | records_in planned/records
    expect_status 0 tables_only report planned
    expect_text "$OUT" 'Screened 3 nodes: 2 in line, 1 gave nothing.'
    expect_text "$OUT" '- n3: gave nothing.'
}
check "a host of the plan that left no record is named" silent_hosts_are_named
