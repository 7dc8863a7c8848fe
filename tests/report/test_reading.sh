#!/bin/bash
# Records as people's tools save them, and records beyond the limits.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
cd "$TMP" || exit

NAME='machine="Zürich “B” 𝛽 {[\"x\\"'
{
    record dhat "$NAME" us_per_site=0.25 'binding=[{"host":"a"},{"host":"b"}]'
    record msap "$NAME" us_per_site=0.5
    record gcr "$NAME" us_per_site=0.75 'history=[1,0.5]'
} | records_in plain
PLAIN=$TMP/plain/records.jsonl

as_array() { printf '[%s]' "$(paste -sd,)"; }

# Breaks lines as a pretty-printer does, the brace of a record standing at the given indent.
pretty() {
    sed -e "s/^{/$1{\n$1  /" -e "s/,\"/,\n$1  \"/g" -e "s/{\"host/\n$1    {\n$1      \"host/g" -e "s/}\$/\n$1}/"
}

as_pretty_array() {
    echo '['
    pretty '  ' | sed '$!s/^  }$/&,/'
    echo ']'
}

# Without the columns that say where a record lies.
fields_read() { sed 's/,[^,]*,[^,]*$//' "$1/records.csv"; }

# reads_like_plain FILE_NAME: the standard input, saved under that name.
reads_like_plain() {
    rm -rf form
    mkdir form
    cat >"form/$1"
    expect_status 0 tables_only report form
    refute test -e form/problems.txt
    expect_equal "$(fields_read form)" "$(fields_read plain)"
}

forms_read_alike() {
    expect_status 0 tables_only report plain
    expect_text plain/records.csv 'Zürich “B” 𝛽 {[""x'
    reads_like_plain R.JSONL <"$PLAIN"
    as_array <"$PLAIN" | reads_like_plain r.jsonl
    as_pretty_array <"$PLAIN" | reads_like_plain all.json
    pretty '' <"$PLAIN" | reads_like_plain r.jsonl
    tr '\n' '\r' <"$PLAIN" | reads_like_plain r.jsonl
    local encoding
    for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
        sed 's/$/\r/' "$PLAIN" | iconv -f UTF-8 -t "$encoding" | reads_like_plain r.jsonl
    done
    as_pretty_array <"$PLAIN" | iconv -f UTF-8 -t UTF-16 | reads_like_plain R.Json
}
check "any letter case, one array, pretty-printed and UTF-16 read alike" forms_read_alike

copies_are_not_counted() {
    records_in twice <"$PLAIN"
    as_array <"$PLAIN" >twice/all.json
    expect_status 0 tables_only report twice
    expect_equal "$(fields_read twice)" "$(fields_read plain)"
}
check "a *.json beside the *.jsonl is not counted as more runs" copies_are_not_counted

damage_spares_the_rest() {
    { head -n 1 "$PLAIN" | pretty '' | head -n 4; pretty '' <"$PLAIN"; } | records_in cut
    expect_status 0 tables_only report cut
    expect_match cut/problems.txt 'records.jsonl:1 +not JSON'
    expect_equal "$(fields_read cut)" "$(fields_read plain)"

    sed '2s/^/17,/' "$PLAIN" | as_array | tr -d '\n' | head -c -1 | records_in open
    expect_status 0 tables_only report open
    expect_text open/problems.txt 'not a record'
    expect_text open/problems.txt 'has no end'
    expect_equal "$(fields_read open)" "$(fields_read plain)"
}
check "a damaged record in an array or a pretty file spares the rest" damage_spares_the_rest

# oversized BEGINNING FILLING BYTES END: a report on one such record among the plain ones.
oversized() {
    {
        head -n 1 "$PLAIN"
        printf '{"schema":1,"kernel":"gcr","mode":"measured","valid":false,%s' "$1"
        yes "$2" | tr -d '\n' | head -c "$3" || true
        echo "$4}"
        tail -n +2 "$PLAIN"
    } | records_in large
    expect_status 0 tables_only report large
}

limits_are_stated() {
    oversized '"machine":"' x 65536 '"'
    expect_equal "$(wc -l <large/records.csv)" 5
    oversized '"machine":"' x 65537 '"'
    expect_match large/problems.txt 'records.jsonl:2 .* limit of 64 KiB'
    expect_equal "$(fields_read large)" "$(fields_read plain)"
    oversized '"history":[' 1, 4100000 '1]'
    expect_match large/problems.txt 'records.jsonl:2 .* limit of 2000000 values'
    expect_equal "$(fields_read large)" "$(fields_read plain)"
}
check "a record beyond a limit is listed as damaged, and the rest reported" limits_are_stated

code_pages_are_named() {
    record dhat 'machine="Суперкомпьютер"' | iconv -f UTF-8 -t CP1251 | records_in legacy
    expect_status 0 tables_only report legacy
    expect_match "$ERR" 'records.jsonl is not UTF-8.*1251'
    expect_text legacy/records.csv Суперкомпьютер
}
check "a name in another code page is read, with a warning that names it" code_pages_are_named
