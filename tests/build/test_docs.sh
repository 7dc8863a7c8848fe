#!/usr/bin/env bash
# The manual's links lead somewhere, and it keeps up with the programs.
# shellcheck disable=SC2016 # backticks are Markdown's
source "$(dirname "$0")/../lib/check.sh"

cd "$ROOT" || exit
PAGES=(README.md CHANGELOG.md docs/*.md)

# PAGE#ANCHOR for each heading, as GitHub makes them.
anchors() {
    awk '/^ *```/ { in_code = !in_code }
        !in_code && sub(/^#+ /, "") {
            gsub(/[^A-Za-z0-9 _-]/, ""); gsub(/ /, "-"); print FILENAME "#" tolower($0)
        }' "${PAGES[@]}"
}

dead_links() {
    local page link target known
    known=$(anchors)$'\n'
    grep -oE '\]\([^):]+\)' "${PAGES[@]}" | sed 's/:](/ /; s/)$//' | while read -r page link; do
        case $page:$link in
        *:'#'*) target=$page$link ;;
        docs/*:../*) target=${link#../} ;;
        docs/*) target=docs/$link ;;
        *) target=$link ;;
        esac
        [[ -e $target || $'\n'$known == *$'\n'"$target"$'\n'* ]] || echo "$page: $link"
    done
}

links_lead_somewhere() {
    expect_equal "$(dead_links)" ""
    local page
    for page in docs/*.md; do [[ $(<README.md) == *"]($page)"* ]] || fail "no link to $page"; done
}
check "no link or anchor is dead, and the README leads to every page" links_lead_somewhere

sources_exist() {
    local path
    grep -ohE '`(bench|benchmarks|common|harness|kernels|machines|plots|scripts|solvers|tests)/[a-z0-9_./-]*`' \
        "${PAGES[@]}" | tr -d '`' | sort -u | while read -r path; do
        [[ -e $path || $path == machines/*.ini ]] || echo "$path"
    done >"$TMP/missing"
    expect_equal "$(cat "$TMP/missing")" ""
}
check "the source files that the pages name exist" sources_exist

all_is_described() {
    local program word manual
    manual=$(cat docs/*.md)
    for program in "$BIN"/schwarzbench-*; do "$program" --help; done >"$TMP/help"
    for word in run status report compare check calibrate; do "$BIN/schwarzbench" $word --help; done >>"$TMP/help"
    {
        grep -oE '^  --[a-z-]+' "$TMP/help" | grep -v -e --help
        sed -nE 's/^ *\[(STUDY|MACHINE)_[A-Z0-9_]+\] = \{"([a-z0-9_]+).*/`\2`/p' \
            harness/study/study.c harness/machine/keys.c | grep -v '_gflops`$'
        basename -s .ini harness/studies/*.ini | sed 's/.*/`&`/'
    } | sort -u | while read -r word; do
        [[ $manual == *"$word"* ]] || echo "$word"
    done >"$TMP/missing"
    expect_equal "$(cat "$TMP/missing")" ""
}
check "every option, key and built-in study stands in the manual" all_is_described

versions_agree() {
    local version
    version=$(sed -n 's/^VERSION := //p' Makefile)
    expect_match CITATION.cff "^version: $version\$"
    expect_equal "$(grep -m 1 '^## ' CHANGELOG.md)" "## $version"
}
check "the citation and the changelog have the Makefile's version" versions_agree
