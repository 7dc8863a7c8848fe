#!/bin/bash
# Comparisons whose ratios are known by construction.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
cd "$TMP" || exit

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

verdicts_follow_the_interval() {
    runs dhat '0.9999 1 1.0001' | records_in steady
    runs dhat '0.9969 0.997 0.9971' | records_in hardly
    runs dhat '1 1.8 2.6' | records_in erratic
    runs dhat '0.0207 0.0208 0.0209' | records_in rapid
    runs dhat '0.1 0.4 0.7' | records_in wild
    runs dhat 1.3 | records_in once
    expect_status 0 tables_only compare steady hardly erratic rapid wild once --out words
    expect_match words/compare.txt ' -0\.3% +no difference$'
    expect_match words/compare.txt ' \+80\.0% +inconclusive$'
    expect_match words/compare.txt ' 1/48\.1 .* 48x faster +faster$'
    expect_match words/compare.txt ' 1/2\.50 +1/16\.1 - 2\.58 .* inconclusive$'
    expect_match words/compare.txt ' \+30\.0% +inconclusive, in one sample$'
}
check "a narrow interval is no difference, and a wide one inconclusive" verdicts_follow_the_interval

# solves ITERATIONS [FIELD=JSON...]: three runs, always at the same time per site.
solves() {
    local noise
    for noise in 099 100 101; do
        record gcr iterations="$1" seconds="$((10#$noise * $1))e-4" us_per_site="0.$noise" "${@:2}"
    done
}

fields_are_told_by_their_plaquette() {
    solves 37 configuration=1 plaquette=0.5821 | records_in avx2
    solves 28 configuration=1 plaquette=0.5809 | records_in generic
    expect_status 0 tables_only compare generic avx2 --out fields --accept 5
    expect_match fields/compare.txt ' \+0\.0% +no difference$'
    expect_match fields/compare.txt ' - +- +- +not judged +other fields$'
    # The same field under another name, and summed in another order.
    solves 28 'gauge="elsewhere/copy.ildg"' plaquette=0.582100000000001 | records_in renamed
    expect_status 0 tables_only compare avx2 renamed --out fields
    expect_match fields/compare.txt ' -24\.3% +faster$'

    cat avx2/records.jsonl generic/records.jsonl | records_in both
    expect_status 0 tables_only report both
    expect_match both/solvers.txt '^SAP\+GCR .* 2 +0 +32\.5\(4\.5\)'
    expect_status 0 tables_only compare both renamed --out fields
    expect_match fields/compare.txt ' 0\.370.* 0\.280.* -24\.3% +faster +common fields$'
}
check "times to solution are compared on the same field only" fields_are_told_by_their_plaquette

other_fields_are_a_sample() {
    local c iterations=(0 28 37 33 42 30 45)
    for c in 1 2 3; do solves "${iterations[c]}" configuration=$c plaquette=0.582$c; done | records_in three
    for c in 1 2 3; do solves "${iterations[c + 3]}" configuration=$c plaquette=0.581$c; done | records_in more
    expect_status 0 tables_only compare three more --out samples
    # 39.0(4.6) over 32.7(2.6), with 3.5 degrees of freedom.
    expect_match samples/compare.txt ' 1\.19 +0\.7[6-9][0-9] - 1\.8[0-9] .* inconclusive +samples$'
    sed 's/0\.581/0.613/' more/records.jsonl | records_in finer
    expect_status 0 tables_only compare three finer --out samples
    expect_match samples/compare.txt 'not judged +other fields$'
}
check "different fields of one ensemble are a sample with its scatter" other_fields_are_a_sample

parameters_keep_records_apart() {
    local other
    runs dfl 1 'block=[4,4,4,4]' vectors=20 'aggregate=[4,4,4,4]' | records_in plain
    for other in csw=1.769 'replicated=[8,8,8,8]' vectors=28 'aggregate=[8,4,4,4]'; do
        runs dfl 3 'block=[4,4,4,4]' vectors=20 'aggregate=[4,4,4,4]' "$other" | records_in odd
        expect_status 0 tables_only compare plain odd --out apart
        expect_match <(head -n 2 "$OUT" | xargs) "^Nothing matches between plain and odd: .*: ${other%%=*} "
        cat {plain,odd}/records.jsonl | records_in mixed
        expect_status 0 tables_only report mixed
        expect_equal "$(grep -cE ' (1|3)\.00 ' mixed/points.txt)" 2
    done
    { runs dhat 1; runs dhat 3 csw=0.0; runs dhat 2 csw=-0.0; } | records_in zero
    expect_status 0 tables_only report zero
    expect_text zero/points.txt '2.00(58)'
}
check "another csw, replication or subspace is neither averaged nor matched" parameters_keep_records_apart

one_process_starts_the_curve() {
    { runs dhat 1; runs dhat 1.25 ranks=2 'grid=[1,1,1,2]' 'halo="shared"'; } | records_in halo
    expect_status 0 tables_only compare halo halo --out halos
    expect_equal "$(grep -c '^# curve' halos/ratios.dat)" 1
}
check "one process names no halo, yet starts the curve of those that do" one_process_starts_the_curve

# node CORES US_PER_SITE [FIELD=JSON...]: weak scaling on one core, one full node and two.
node() {
    local ranks
    for ranks in 1 "$1" $((2 * $1)); do
        runs gcr "${2}0 ${2}1 ${2}2" 'scaling="weak"' cores_per_node="$1" ranks="$ranks" \
            nodes=$(((ranks + $1 - 1) / $1)) "grid=[$ranks,1,1,1]" "lattice=[$((8 * ranks)),8,8,8]" \
            'gauge="thermalised"' 'replicated=[8,8,8,8]' plaquette=0.58 seconds="$2" "${@:3}"
    done
}

nodes_are_compared_whole() {
    # A core of the wide node takes 20% longer, but there are half as many again: 0.8 of the time.
    node 96 0.100 | records_in narrow
    node 144 0.120 | records_in wide
    expect_status 0 tables_only compare narrow wide --out cores
    expect_match <(head -n 2 "$OUT" | xargs) 'narrow 96, wide 144.* add --by node'
    expect_status 0 tables_only compare narrow wide --out nodes --by node --accept 0
    expect_text "$OUT" '2 points matched, 0 unmatched'
    expect_match nodes/compare.txt ' 1 +8\^4 +96, 144 +0\.001042[0-9()]* +0\.000834[0-9()]* +0\.800 .* faster$'
    expect_match nodes/compare.txt ' 2 +8\^4 +192, 288 +0\.254 +0\.203 +0\.800 .* faster$'
    expect_equal "$(curve nodes/ratios_nodes.dat SAP+GCR | awk '{ printf "%d %.3f ", $1, $2 }')" '1 0.800 2 0.800 '
    expect_status 1 tables_only compare wide narrow --out nodes --by node --accept 20

    sed 's/,"replicated":[^]]*]//' wide/records.jsonl | records_in wide_alone
    sed 's/,"replicated":[^]]*]//' narrow/records.jsonl | records_in narrow_alone
    expect_status 0 tables_only compare narrow_alone wide_alone --out nodes --by node
    expect_match nodes/compare.txt 'not judged +other fields$'
}
check "--by node sets full nodes against each other, whatever their cores" nodes_are_compared_whole

strong_scaling_keeps_its_lattice() {
    local strong=('scaling="strong"' 'lattice=[48,24,24,24]' nodes=1 plaquette=0.58 spread=0.001)
    record gcr "${strong[@]}" ranks=16 'grid=[2,2,2,2]' us_per_site=1 seconds=6 | records_in sixteen
    {
        record gcr "${strong[@]}" ranks=24 'grid=[4,3,2,1]' 'block=[4,4,4,4]' us_per_site=1 seconds=4
        record gcr "${strong[@]}" ranks=48 'grid=[4,3,2,2]' 'block=[4,4,4,4]' 'mode="oversubscribed"'
    } | records_in two_dozen
    expect_status 0 tables_only compare sixteen two_dozen --out strong --by node
    expect_equal "$(grep -cE ' 16, 24 .* 0\.667 .* faster +other block$' strong/compare.txt)" 2
    expect_match strong/compare.txt ' 6\.00 +4\.00 '
}
check "--by node in strong scaling compares the seconds of one problem" strong_scaling_keeps_its_lattice

versions_are_watched() {
    runs dhat 1 'version="1.0.0"' 'commit="aaa"' | records_in v1
    runs dhat 1 'version="1.1.0"' 'commit="bbb"' | records_in v2
    runs dhat 1 'version="1.0.0"' 'commit="ccc"' | records_in v1c
    expect_status 0 tables_only compare v1 v2 --out versions
    expect_match <(head -n 2 "$OUT" | tr -d '\n') 'versions of the suite differ .*1\.0\.0.*1\.1\.0'
    expect_status 0 tables_only compare v1 v1c --out versions
    expect_match versions/report.html 'versions of the suite differ .*aaa.*ccc'
    expect_status 0 tables_only compare v1 v1 --out versions
    refute grep -q 'versions of the suite' "$OUT"
}
check "different versions of the suite are warned of" versions_are_watched

narrow_paths_are_named() {
    runs dhat 3 'isa="generic"' 'isa_offered="avx512"' | records_in portable
    expect_status 0 tables_only compare base portable --out paths
    expect_text "$OUT" 'Warning: portable ran the generic vector path'
}
check "a side that ran a narrow vector path is warned of" narrow_paths_are_named

the_paper_can_be_the_baseline() {
    local ours=('machine="mine"' 'grid=[2,1,1,1]' ranks=2 kappa=0.1592 beta=5.9 spread=0.01 tol=1e-8)
    {
        record gcr "${ours[@]}" nkv=16 configuration=1 seconds=1 us_per_site=0.112
        record bicgstab "${ours[@]}" 'mode="simulated"' us_per_site=4.62
        record msap "${ours[@]}" 'block=[4,4,4,4]'
    } | records_in mine
    expect_status 0 tables_only compare bern-2003 mine --out builtin
    expect_match builtin/compare.txt 'SAP\+GCR .* 1\.12 \(pub\) +0\.112 +1/10\.0 .* 10x faster +faster'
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
    expect_status 2 tables_only compare base slow --out x --by rack
    expect_status 2 tables_only compare base slow --out x --accept 5 --fail-if-slower 5
    local percent
    for percent in -1 2,5 nan ten ''; do
        expect_status 2 tables_only compare base slow --out x --fail-if-slower "$percent"
        expect_status 2 tables_only compare base slow --out x --accept "$percent"
    done
    refute test -e x
}
check "bad usage is refused before anything is written" bad_usage_is_refused
