#!/usr/bin/env bash
# Installs from the tarball and from a clone, deletes the sources, and uses the programs as an
# ordinary user. `make test-install` starts this.
source "$(dirname "$0")/../lib/check.sh"

unset BUILD ISA ISA_FLAGS SANITIZE PREFIX DESTDIR OMPI_ALLOW_RUN_AS_ROOT OMPI_ALLOW_RUN_AS_ROOT_CONFIRM
chmod 755 "$TMP" "$TMP/.."
jobs=${JOBS:-$(nproc)}

as_user() {
    if ((EUID == 0)); then
        setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@"
    else
        "$@"
    fi
}

# works_without_sources PREFIX [OPTION_OF_THE_STUDY...]
works_without_sources() {
    local home program
    home=$(mktemp -d "$TMP/a user's folder.XXXX")
    chmod 777 "$home"
    cd "$home"
    export HOME=$home PATH=$1/bin:$PATH

    expect_status 0 as_user schwarzbench run quick --out study "${@:2}"
    expect_match study/table1.txt '[0-9] +\[ *[0-9]'
    expect_text study/fig4.svg '<svg'

    if command -v smpirun >/dev/null; then
        expect_status 0 as_user schwarzbench simulate dhat --machine bern-2003 -- --lattice 8^4
        expect_text "$OUT" simulated
    fi

    local manual=$1/share/doc/schwarzbench
    test -s "$manual/$(grep -o -m 1 'results/.*\.svg' "$manual/README.md")"

    for program in "$1"/bin/*; do
        expect_status 0 as_user man --warnings -M "$1/share/man" "${program##*/}"
        expect_text "$OUT" --version
        refute test -s "$ERR"
    done
}

from_tarball() {
    local prefix="$TMP/from tarball"
    make -C "$ROOT" dist TARBALL="$TMP/sources.tar.gz"
    mkdir "$TMP/unpacked here"
    tar -xzf "$TMP/sources.tar.gz" -C "$TMP/unpacked here"
    cd "$TMP/unpacked here"/schwarzbench-*
    make -j"$jobs" ISA=generic
    (umask 077 && make install PREFIX="$prefix")

    make install DESTDIR="$TMP/stage" PREFIX=/usr
    test -x "$TMP/stage/usr/bin/schwarzbench-gcr"
    make uninstall DESTDIR="$TMP/stage" PREFIX=/usr
    expect_equal "$(find "$TMP/stage" -name '*schwarzbench*' -o -type f)" ""

    cd /
    rm -rf "$TMP/unpacked here"
    expect_status 0 "$prefix/bin/schwarzbench-dhat" --version
    expect_text "$OUT" "ISA=generic"
    refute grep "commit unknown" "$OUT"
    works_without_sources "$prefix" --set lattice=8^4 --set fig6.lattice=12^2x8^2 \
        --set configurations=1 --set kappa=0.12 --set probe=no --set thermalise=5
}
check "from the tarball, as it was built; DESTDIR and uninstall" from_tarball

from_clone() {
    git clone --quiet "$ROOT" "$TMP/clone"
    make -C "$TMP/clone" -j"$jobs" install PREFIX="$TMP/from-clone"
    expect_equal "$(git -C "$TMP/clone" status --porcelain)" ""
    rm -rf "$TMP/clone"
    works_without_sources "$TMP/from-clone"
    expect_status 0 as_user schwarzbench compare bern-2003 study --out vs-paper
    expect_match vs-paper/compare.txt 'Msap .*\(pub\)'
}
if [[ -e $ROOT/.git ]]; then
    check "from a clone, with the whole quick study" from_clone
else
    skip "from a clone, with the whole quick study" "these sources are no git repository"
fi
