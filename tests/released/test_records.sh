#!/bin/bash
# Records that version 1.0.0 wrote, in its form of one file for each point, open whole.
source "$(dirname "$0")/../lib/check.sh"
source "$ROOT/tests/report/synthetic.sh"
SAMPLES=$ROOT/tests/released/records
cd "$TMP" || exit

# mean_time FILE...: of the us_per_site in them, to the three digits of a table.
mean_time() {
    grep -ho '"us_per_site":[^,]*' "$@" |
        LC_ALL=C awk -F: '{ sum += $2 } END { printf "%#.3g", sum / NR }'
}

every_record_is_read() {
    local kind kernel
    for kind in measured simulated; do
        expect_status 0 tables_only report "$SAMPLES/$kind" --out "$kind"
        refute test -e "$kind/problems.txt"
        expect_equal "$(tail -n +2 "$kind/records.csv" | wc -l)" "$(cat "$SAMPLES/$kind"/records/* | wc -l)"
        for kernel in dhat msap gcr bicgstab; do
            expect_text "$kind/table1.txt" "$(mean_time "$SAMPLES/$kind"/records/*-"$kernel"-*)"
        done
    done
    expect_match measured/solvers.txt '^SAP\+GCR +0\.1592 +2 +0 +52\.0'
    test -s measured/hardware.txt
    test -s measured/ensembles.txt
}
check "every record is read, and Table 1 has their means" every_record_is_read

one_file_is_as_good() {
    cat "$SAMPLES"/measured/records/* | records_in joined
    expect_status 0 tables_only report joined
    local table
    for table in table1 solvers points hardware ensembles; do cmp {joined,measured}/$table.txt; done
}
check "a study's records in one file give the same tables" one_file_is_as_good

they_match_newer_records() {
    sed 's/^{/{"csw":0,"halo":"shared","ranks_per_node":2,/' joined/records.jsonl | records_in newer
    expect_status 0 tables_only compare "$SAMPLES/measured" newer --out compared
    expect_text "$OUT" '4 points matched, 0 unmatched'
}
check "they match records that state csw 0 and a halo" they_match_newer_records

fields_are_known_by_their_plaquette() {
    expect_status 0 tables_only compare "$SAMPLES"/{measured,simulated} --out forecast
    expect_text "$OUT" '4 points matched, 0 unmatched'
    # The simulation had only the first of the two measured fields.
    local first
    first=$(grep -ho '"seconds":[^,]*' "$SAMPLES"/measured/records/*-gcr-*-c1.* | cut -d: -f2)
    expect_near "$(awk -F, '/,gcr,.*,seconds,/ { sub(/.*,seconds,/, ""); print $1 }' forecast/compare.csv)" "$first" 1e-6
}
check "simulated points match measured ones, on the field that both had" fields_are_known_by_their_plaquette
