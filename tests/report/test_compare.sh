#!/bin/bash
# Comparisons whose ratios are known by construction.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
cd "$TMP" || exit

runs() { # KERNEL "TIMES" [FIELD=JSON...]
    local time
    for time in $2; do record "$1" us_per_site="$time" "${@:3}"; done
}

{ runs dhat '0.99 1 1.01'; runs msap '0.99 1 1.01' nmr=4; } | records_in base
{ runs dhat '1.188 1.2 1.212'; runs msap '0.995 1.005 1.015' nmr=4; } | records_in slow
{ runs dhat '0.495 0.5 0.505'; runs msap '9 9 9' nmr=6; } | records_in fast

ratios_have_intervals() {
    expect_status 0 tables_only compare base slow fast --out three
    # Both relative errors are 0.01/sqrt(3), with four degrees of freedom in all: t = 2.776.
    expect_match three/compare.txt '^Dhat .* 1\.20 +1\.17 - 1\.23 +\+20\.0% +slower'
    expect_match three/compare.txt '^Msap .* \+0\.5% +no difference'
    expect_match three/compare.txt '^Dhat .* -50\.0% +faster'
    expect_text three/compare.txt 'nmr 6, there 4'
    refute grep -q '9\.00' three/compare.txt three/table1.txt
    expect_equal "$(wc -l <three/compare.csv)" 4
    expect_text three/report.html 'no difference'
}
check "matched points get ratios with intervals, and the others are named" ratios_have_intervals

configurations_are_paired() {
    local c
    for c in 1 2 3 4; do record gcr configuration=$c seconds=$((c * c * 10)); done | records_in hard
    for c in 1 2 3 4; do record gcr configuration=$c seconds=$((c * c * 11)); done | records_in harder
    expect_status 1 tables_only compare hard harder --out paired --fail-if-slower 5
    expect_text "$ERR" '+10.0% in seconds'
}
check "the scatter between configurations does not hide a slower solver" configurations_are_paired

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
    expect_text "$OUT" 'it lacks 1 point of the baseline'
    mkdir part/state
    echo 'killed by signal 11' >part/state/t-msap-np2.0b0b.new.failed
    expect_status 0 tables_only compare whole part --out gate --fail-if-slower 10
    echo 'killed by signal 11' >part/state/t-msap-np1.0b0b.new.failed
    expect_status 1 tables_only compare whole part --out gate --fail-if-slower 10
    expect_match "$ERR" 'failed without a result at 1 point .*Msap'
}
check "--fail-if-slower fails where a point of the baseline has crashed" crashes_are_not_accepted

the_paper_can_be_the_baseline() {
    local ours=('machine="mine"' 'grid=[2,1,1,1]' ranks=2 kappa=0.1592 beta=5.9 spread=0.01 tol=1e-8)
    {
        record gcr "${ours[@]}" nkv=16 configuration=1 seconds=1 us_per_site=0.112
        record bicgstab "${ours[@]}" 'mode="simulated"' us_per_site=4.62
        record msap "${ours[@]}" 'block=[4,4,4,4]'
    } | records_in mine
    expect_status 0 tables_only compare bern-2003 mine --out builtin
    expect_match builtin/compare.txt 'SAP\+GCR .* 1\.12 \(pub\) +0\.112 +0\.100 .* faster'
    expect_match builtin/compare.txt 'BiCGstab .* 4\.2 \(pub\) +4\.62 \(sim\) .* \+10\.0%'
    expect_text builtin/ratios.dat 'the baseline bern-2003 (published)'
    expect_text builtin/compare.txt 'block 4^4, there 8x4^3'
    expect_status 0 tables_only compare "$ROOT/results/bern-2003/paper" mine --out folder
    cmp builtin/compare.txt folder/compare.txt
    expect_status 0 tables_only compare mine bern-2003 --out reversed
    expect_match reversed/compare.txt 'SAP\+GCR .* 0\.112 +1\.12 \(pub\) +10\.0 '
    expect_match reversed/table1.txt '\+10\.0% \(sim\)'
}
check "the paper's table matches records that say more than it does" the_paper_can_be_the_baseline

sweeps_are_not_crowded() {
    local nmr n
    for nmr in {1..9}; do
        record msap "nmr=$nmr" "us_per_site=$nmr"
        record msap "nmr=$nmr" "us_per_site=$nmr" 'grid=[1,1,1,2]' ranks=2
    done | records_in sweep
    expect_status 0 tables_only compare sweep sweep --out sweeps
    expect_equal "$(awk '/^[0-9]/ { print $1, $2 }' sweeps/per_site.dat | xargs)" '1 4 2 4 1 4 2 4'
    expect_text sweeps/report.html 'Each kernel is drawn with one setting'
    expect_equal "$(curve sweeps/ratios_all.dat 'Msap, sweep (2)' | wc -l)" 18

    for n in 1 2 4; do
        record dhat 'scaling="weak"' "lattice=[$((8 * n)),8,8,8]" "grid=[$n,1,1,1]" "ranks=$n"
    done | records_in weak
    expect_status 0 tables_only compare weak weak --out weaks
    expect_equal "$(curve weaks/ratios.dat Dhat | cut -d' ' -f1,2 | xargs)" '1 1 2 1 4 1'
}
check "overlays show one setting of a sweep, and weak scaling as one curve" sweeps_are_not_crowded

builds_are_told_apart() {
    runs dhat 1 'machine="m"' 'build_id="old"' | records_in one
    runs dhat 2 'machine="m"' 'build_id="new"' | records_in other
    expect_status 0 tables_only compare one other --out builds
    expect_text "$OUT" 'm (new) against m (old)'
}
check "two builds on one machine are named by their builds" builds_are_told_apart

bad_usage_is_refused() {
    expect_status 2 tables_only compare base --out x
    expect_status 2 tables_only compare base slow
    expect_status 2 tables_only compare base missing --out x
    expect_status 2 tables_only compare base slow --out base/
    expect_status 2 tables_only compare base slow --out y --out x
    expect_text "$ERR" '--out is given twice'
    expect_status 2 tables_only compare base slow --out x --fail-if-slower 1 --fail-if-slower 900
    expect_status 2 tables_only report base --out y --out x
    local percent
    for percent in -1 2,5 nan ten ''; do
        expect_status 2 tables_only compare base slow --out x --fail-if-slower "$percent"
    done
    refute test -e x
}
check "bad usage is refused before anything is written" bad_usage_is_refused
