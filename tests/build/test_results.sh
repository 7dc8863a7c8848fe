#!/usr/bin/env bash
# results/ holds one file of records for each study, and what the pages show of them.
source "$(dirname "$0")/../lib/check.sh"

cd "$ROOT" || exit
scripts/sources | grep '^results/' | LC_ALL=C sort >"$TMP/files"

only_the_curated_files_are_kept() {
    scripts/curated | diff - "$TMP/files"
    (($(wc -l <"$TMP/files") < 100))
}
check "fewer than 100 files: the records, and what a page shows" only_the_curated_files_are_kept

records_are_whole_and_public() {
    local file
    for file in results/*/*/records.jsonl; do
        expect_status 0 "$BIN/schwarzbench" status "${file%/*}"
        expect_equal "$(cat "$ERR")" ""
        expect_equal "$(sort "$file" | uniq -d)" ""
        expect_equal "$(grep -oE "[\" ='](/[[:alnum:]_.-]+){2,}" "$file" | grep -vE '^./(sys|proc)/')" ""
    done
}
check "no record is damaged, stands twice or names an absolute path" records_are_whole_and_public

# The version of gnuplot that drew an SVG. Another one draws it otherwise.
drawn_by() {
    grep -io -m 1 'gnuplot [0-9][^<]*' "$1" || true
}

figures_come_out_the_same() {
    local file
    scripts/redraw "$BIN/schwarzbench" "$TMP/results"
    for file in $(scripts/curated --shown); do
        if [[ $(drawn_by "$file") == "$(drawn_by "$TMP/$file")" ]]; then cmp "$file" "$TMP/$file"; fi
    done
}
check "what the pages show is what the records give (make results)" figures_come_out_the_same
