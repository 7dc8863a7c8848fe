#!/usr/bin/env bash
# `schwarzbench-gauge generate`: its files, its records, and what it does to a folder in use.
# shellcheck source=tests/lib/check.sh
source "$(dirname "$0")/../lib/check.sh"

generate=("$BIN/schwarzbench-gauge" generate --lattice 6x4^3 --thermalise 6 --spacing 3)
whole=$TMP/whole

same_files() {
    diff -r -x .generate "$whole" "$1"
}

# field NAME LINE: a number from the records in $OUT.
field() {
    jq -s ".[$2 - 1].$1" "$OUT"
}

# await COMMAND...: until it succeeds, for at most a minute.
await() {
    for _ in {1..3000}; do
        if "$@"; then return; fi
        sleep 0.02
    done
    fail "never happened: $*"
}

files_match_records() {
    expect_status 0 "${generate[@]}" --count 4 --out "$whole" --json
    expect_equal "$(grep -cE '"valid": ?true' "$OUT")" 4
    expect_equal "$(field updates 4)" 15
    expect_equal "$(field 'plaquette_history | length' 1)" 6
    local plaquette
    plaquette=$(field plaquette 4)
    expect_near "$plaquette" 0.585 0.03
    expect_status 0 "$BIN/schwarzbench-gauge" info "$whole/config-00004.ildg" --json
    expect_near "$(field plaquette 1)" "$plaquette" 1e-12
}
check "files hold the fields that the records describe" files_match_records

extends_on_other_grids() {
    local out="$TMP/new folder/a'b %s"
    expect_status 0 mpi 3 "${generate[@]}" --count 2 --out "$out"
    expect_status 0 mpi 4 "${generate[@]}" --count 4 --grid 1x2x1x2 --out "$out/"
    same_files "$out"
    expect_text "$out/.generate/config-00004.json" build_id
}
check "an ensemble made in pieces on other grids has the same bytes" extends_on_other_grids

complete_ensemble_is_reused() {
    cp -r "$whole" "$TMP/moved"
    echo '{"sche' >"$TMP/moved/.generate/config-00002.json"
    expect_status 0 "${generate[@]}" --count 3 --out "$TMP/moved" --json
    expect_equal "$(grep -cE '"reused": ?true' "$OUT")" 3
    expect_equal "$(grep -c plaquette_history "$OUT")" 2
    expect_equal "$(grep -c moved/config- "$OUT")" 3
    same_files "$TMP/moved"
}
check "a complete ensemble is reused, even without a record" complete_ensemble_is_reused

other_ensemble_is_refused() {
    cp -r "$whole" "$TMP/other"
    for option in --lattice=4^4 --beta=5.9000001 --seed=2 --thermalise=7 --spacing=4 --overrelax=0; do
        expect_status 2 "${generate[@]}" "$option" --count 5 --out "$TMP/other"
        expect_text "$ERR" "--lattice 6x4^3 --beta 5.9 --seed 1 --thermalise 6 --spacing 3"
    done
    same_files "$TMP/other"
}
check "a folder with another ensemble is refused" other_ensemble_is_refused

damage_is_refused_and_mended() {
    local out=$TMP/damaged
    cp -r "$whole" "$out"
    printf 'damaged!' | dd of="$out/config-00004.ildg" bs=1 seek=100000 conv=notrunc
    cp "$out/config-00004.ildg" "$TMP/evidence"
    expect_status 2 mpi 2 "${generate[@]}" --count 5 --out "$out"
    expect_equal "$(grep -c "Move the damaged config-00004.ildg away" "$ERR")" 1
    cmp "$out/config-00004.ildg" "$TMP/evidence"

    mv "$out/config-00001.ildg" "$out/config-00004.ildg"
    expect_status 2 "${generate[@]}" --count 4 --out "$out"
    expect_text "$ERR" "is configuration 1"

    truncate -s 100000 "$out/config-00003.ildg"
    expect_status 2 "${generate[@]}" --count 4 --out "$out"
    expect_text "$ERR" "Move the damaged config-00003.ildg away"

    rm "$out"/config-0000[34].ildg
    expect_status 0 "${generate[@]}" --count 4 --out "$out"
    same_files "$out"
}
check "a bad file is refused, and made again once it is gone" damage_is_refused_and_mended

survives_kill() {
    local long=("${generate[@]}" --spacing 20 --count 12)
    "${long[@]}" --out "$TMP/killed" &
    await test -e "$TMP/killed/config-00002.ildg"
    kill -9 $! || true
    wait $! || true
    expect_status 0 "${long[@]}" --out "$TMP/killed"
    expect_status 0 "${long[@]}" --out "$TMP/unharmed"
    diff -r -x '.*' "$TMP/killed" "$TMP/unharmed"
}
check "after kill -9 a run continues with the same files" survives_kill

generators_take_turns() {
    local out=$TMP/shared lock pids=()
    mkdir -p "$out/.generate"
    exec {lock}>"$out/.generate/lock"
    flock "$lock"
    for name in first second; do
        "${generate[@]}" --count 4 --out "$out" --json >"$TMP/$name.jsonl" 2>"$TMP/$name" {lock}>&- &
        pids+=($!)
        await grep -qs "waiting" "$TMP/$name"
    done
    refute test -e "$out/config-00001.ildg"
    flock -u "$lock"
    wait "${pids[0]}"
    wait "${pids[1]}"
    expect_equal "$(cat "$TMP"/{first,second}.jsonl | grep -cE '"reused": ?false')" 4
    same_files "$out"
}
check "two generators on one folder take turns" generators_take_turns

bad_input_is_refused() {
    for option in --lattice=5x4^3 --beta=-1 --beta=5,9 --count=0 --grid=2x1x1x1; do
        expect_status 2 "${generate[@]}" "$option" --out "$TMP/never"
    done
    refute test -e "$TMP/never"
    expect_status 2 "${generate[@]}" --out "$whole/config-00001.ildg"
    expect_text "$ERR" "choose another --out"
}
check "bad input is refused before anything is written" bad_input_is_refused

# The folder was made by version 1.0.0, with these options and --count 1.
released_ensemble_is_continued() {
    local options=(--lattice 4^4 --thermalise 6 --spacing 2 --out "$TMP/released" --json)
    cp -r "$ROOT/tests/heatbath/released" "$TMP"
    expect_status 2 "$BIN/schwarzbench-gauge" generate "${options[@]}" --count 2 --seed 2
    expect_status 0 "$BIN/schwarzbench-gauge" generate "${options[@]}" --count 2
    expect_equal "$(field reused 1) $(field 'plaquette_history | length' 1)" "true 6"
    expect_near "$(field plaquette 1)" 0.6091469797445709 1e-12
    expect_equal "$(field reused 2) $(field updates 2)" "false 8"
    expect_near "$(field plaquette 2)" 0.59 0.03
    cmp "$ROOT/tests/heatbath/released/config-00001.ildg" "$TMP/released/config-00001.ildg"
}
check "an ensemble of an earlier version is continued" released_ensemble_is_continued
