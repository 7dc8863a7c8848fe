#!/usr/bin/env bash
# `info` and `convert` as a user meets them. The formats themselves are tested in C.
source "$(dirname "$0")/../lib/check.sh"

gauge=$BIN/schwarzbench-gauge
field() { jq -cr ".$1" "$OUT"; }

# unit_links COUNT: 32-bit big-endian unit matrices.
unit_links() {
    local one='\x3f\x80\0\0\0\0\0\0' zero='\0\0\0\0\0\0\0\0' i
    for ((i = 0; i < $1; i++)); do printf '%b' "$one$zero$zero$zero$one$zero$zero$zero$one"; done
}

source_file=$TMP/ensemble/config-00001.ildg

info_reports_a_generated_field() {
    expect_status 0 "$gauge" generate --lattice 4x2x4x6 --thermalise 2 --out "$TMP/ensemble" --json
    local plaquette
    plaquette=$(field plaquette)
    expect_status 0 mpi 2 "$gauge" info "$source_file" --json
    expect_equal "$(wc -l <"$OUT") $(wc -c <"$ERR")" "1 0"
    expect_equal "$(field kernel) $(field valid) $(field lattice)" "gauge true [4,2,4,6]"
    expect_equal "$(field format) $(field precision) $(field checksum)" "ildg 64 ok"
    expect_near "$(field plaquette)" "$plaquette" 1e-6
}
check "info reports a generated field" info_reports_a_generated_field

time_last_is_named() {
    expect_status 2 "$gauge" info "$source_file" --lattice 2x4x6x4
    expect_text "$ERR" "x, y, z, t order"
    expect_status 2 "$gauge" info "$source_file" --lattice 4x2x6x4
    refute grep order "$ERR"
}
check "a lattice typed with time last is recognised" time_last_is_named

conversions_lose_nothing() {
    local nersc="$TMP/a \"b\" \$c.ildg" # the name says nothing about the format
    expect_status 0 "$gauge" convert "$source_file" "$TMP/direct"
    expect_status 0 mpi 3 "$gauge" convert "$source_file" "$nersc" --format nersc
    expect_status 0 mpi 2 "$gauge" convert "$nersc" "$TMP/chained" --format openQCD
    expect_status 0 "$gauge" convert "$TMP/chained" "$TMP/chained" --format ildg --force
    expect_text "$ERR" "no checksum"
    cmp "$TMP/direct" "$TMP/chained"
}
check "a chain of conversions loses nothing" conversions_lose_nothing

convert_harms_nothing() {
    mkdir "$TMP/out"
    echo precious >"$TMP/out/taken"
    head -c 50000 "$source_file" >"$TMP/cut"
    expect_status 2 "$gauge" convert "$source_file" "$TMP/out/taken"
    expect_text "$ERR" --force
    expect_status 2 mpi 2 "$gauge" convert "$TMP/cut" "$TMP/out/taken" --force
    expect_equal "$(grep -c truncated "$ERR")" 1
    expect_status 2 "$gauge" convert "$source_file" "$TMP/out/new" --format openqcd --precision 32
    expect_status 2 "$gauge" convert "$source_file" "$TMP/out/missing/new"
    expect_status 2 "$gauge" convert "$source_file" "$TMP/out"
    refute grep -e --force "$ERR"
    expect_status 2 "$gauge" convert "$source_file" "$TMP/out" --force
    expect_equal "$(ls -A "$TMP/out") $(cat "$TMP/out/taken")" "taken precious"
}
check "a refused conversion leaves and replaces nothing" convert_harms_nothing

bare_file_needs_a_lattice() {
    {
        printf '%b%s' '\x45\x67\x89\xab\0\x01\0\0\0\0\0\0\0\0\x10\xe0' ildg-binary-data
        head -c 112 /dev/zero
        unit_links 60
    } >"$TMP/bare"
    expect_status 2 "$gauge" info "$TMP/bare"
    expect_text "$ERR" --lattice
    expect_status 0 "$gauge" info "$TMP/bare" --lattice 5x1x3x1
    expect_match "$OUT" "^lattice +5x1x3x1"
    expect_match "$OUT" "^precision +32"
    expect_match "$OUT" "^plaquette +1.000000000000"
    expect_match "$OUT" "^checksum +missing"
    expect_text "$ERR" warning
}
check "a file without a size needs --lattice, which may be odd" bare_file_needs_a_lattice

other_input_is_refused() {
    mkfifo "$TMP/pipe"
    expect_status 2 timeout 20 "$gauge" info "$TMP/pipe"
    expect_text "$ERR" "pipe or device"
    expect_status 2 "$gauge" info "$TMP/absent"
    expect_text "$ERR" "$TMP/absent"
    expect_status 2 "$gauge" inof "$source_file"
    expect_text "$ERR" "generate, info or convert"
}
check "a pipe, a missing file and an unknown command are refused" other_input_is_refused
