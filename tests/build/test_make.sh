#!/usr/bin/env bash
# What the Makefile rebuilds, and when. It works here on a miniature project, in a folder with
# an awkward name.
source "$(dirname "$0")/../lib/check.sh"

unset BUILD ISA ISA_FLAGS SANITIZE WERROR CFLAGS
project="$TMP/a b's checkout"
mkdir -p "$project"/{common,kernels,bench,harness,plots}
cp -R "$ROOT"/{Makefile,mk,scripts} "$project"
cp "$ROOT"/harness/embedded.[ch] "$project/harness"
cd "$project" || exit

echo 'int base;' >common/base.c
cat >kernels/size.tpl.c <<'END'
#if PRECISION == 32
int size32 = 4;
#else
int size64 = 8;
#endif
END
cat >bench/tiny.c <<'END'
#include "build_info.h"
#include <stdio.h>
extern int size32, size64;
int main(void) { printf("%s %s %s %d\n", BUILD_ID, BUILD_ISA, BUILD_COMMIT, size32 + size64); }
END
cat >harness/main.c <<'END'
#include "harness/embedded.h"
#include <stdio.h>
int main(void) { fputs(embedded_text("plots/odd.gp"), stdout); return !!embedded_text("none"); }
END
printf '"quoted" \\n ??/ %%s \303\274\t1\r\nno end' >plots/odd.gp

# Each case goes on from the build that the one before has left.
identify() {
    read -r id isa commit size < <(build/bin/schwarzbench-tiny)
}

build() {
    expect_status 0 make PAPI=0 programs "$@"
    identify
}

first_build() {
    build
    expect_equal "$size $commit" "12 unknown"
    echo "$isa" >"$TMP/widest"
    build/bin/schwarzbench >"$TMP/embedded"
    cmp "$TMP/embedded" plots/odd.gp
    build
    refute grep -E 'CC|LINK' "$OUT"
}
check "templates and embedded files build, and only once" first_build

new_commit() {
    identify
    local before=$id
    echo 0123abc >COMMIT
    build
    expect_equal "$id $commit" "$before 0123abc"
    refute grep -E 'kernels/|common/' "$OUT"
}
check "a new commit changes neither the kernels nor the build's identity" new_commit

new_source() {
    identify
    local before=$id
    echo 'int more;' >>common/base.c
    build
    refute expect_equal "$id" "$before"
}
check "a changed source changes the build's identity" new_source

new_flags() {
    identify
    local before=$id
    build ISA=generic
    expect_equal "$isa" generic
    expect_text "$OUT" kernels/size.tpl.c
    refute expect_equal "$id" "$before"
    build ISA=generic CFLAGS="-DNAME='\"a b\"'"
    expect_text "$OUT" common/base.c
}
check "another ISA or other flags rebuild" new_flags

other_compiler() {
    build CC=clang CFLAGS=-fno-caret-diagnostics
    expect_text build/generated/build_info.h Clang
    expect_equal "$isa" "$(cat "$TMP/widest")"
}
name="the chosen compiler stands behind the MPI wrapper, with its own flags and the widest vectors"
if command -v clang >/dev/null; then check "$name" other_compiler; else skip "$name" "no clang"; fi

# Each of three kinds of code must see a NaN, an infinity, a rounding error and a denormal number.
cat >"$TMP/ieee.h" <<'END'
#include <math.h>
static int is_ieee(void)
{
    volatile double zero = 0, large = 1e30, least = 0x1p-1022;
    const double nan = zero / zero, x = large, half = least / 2;
    volatile double tiny = half;
    return isnan(nan) && !(nan < 1) && !isfinite(1 / zero) && (1 + x) - x == 0 && tiny > 0;
}
END

# fast_math_is_undone COMPILER
fast_math_is_undone() {
    cp -R "$project" "$TMP/$1"
    cd "$TMP/$1"
    cp "$TMP/ieee.h" common
    local use='#include "common/ieee.h"'
    printf '%s\n' "$use" 'int main(void) { return !is_ieee(); }' >harness/main.c
    printf '%s\n' "$use" 'int kernel(void);' 'int kernel(void) { return is_ieee(); }' >kernels/one.c
    printf '%s\n' "$use" 'int kernel(void);' 'int main(void) { return !is_ieee() || !kernel(); }' >bench/tiny.c
    "$1" -I. -Ofast harness/main.c -o unguarded
    refute ./unguarded

    # The wrapper stands for a compiler whose default is fast math, as Intel's is.
    printf '#!/bin/sh\nexec %s -ffast-math -Wno-unused-command-line-argument "$@"\n' "$1" >"$TMP/fast-$1"
    chmod +x "$TMP/fast-$1"
    expect_status 0 make PAPI=0 programs CC="$TMP/fast-$1" CPPFLAGS=-ffinite-math-only \
        CFLAGS='-Ofast -funsafe-math-optimizations' LDFLAGS='-ffast-math -Ofast'
    build/bin/schwarzbench
    build/bin/schwarzbench-tiny

    printf '#!/bin/sh\nexec %s "$@" -ffinite-math-only\n' "$1" >"$TMP/fast-$1"
    expect_status 2 make PAPI=0 programs CC="$TMP/fast-$1"
    expect_text "$ERR" "assumes that there is no NaN"
}
for compiler in gcc clang; do
    name="no flag makes $compiler give up IEEE arithmetic"
    if command -v $compiler >/dev/null; then
        check "$name" fast_math_is_undone $compiler
    else
        skip "$name" "no $compiler"
    fi
done

old_versions() {
    mkdir "$TMP/old"
    echo '#define HWLOC_API_VERSION 0x00020000' >"$TMP/old/hwloc.h"
    echo '#define JANSSON_VERSION_HEX 0x020600' >"$TMP/old/jansson.h"
    expect_status 2 make PAPI=0 PKG_CONFIG=false CPPFLAGS="-I$TMP/old -U__linux__"
    expect_match "$ERR" "hwloc 2.1 +or later"
    expect_match "$ERR" "jansson 2.7 +or later"
    expect_match "$ERR" "Linux +no other"
    refute grep -e apt-get -e MPI "$ERR"
}
check "an old library and another system are named" old_versions

include_cycles() {
    mkdir -p "$TMP/cycles"/{bench/{a,b},kernels,harness}
    cd "$TMP/cycles"
    includes() { echo "#include \"$2\"" >"$1"; }
    includes bench/a/x.c bench/b/y.h
    includes bench/b/y.c bench/b/z.h
    "$ROOT/scripts/check-includes" bench/*/*
    local pair
    for pair in bench/b/z.c:bench/b/y.h bench/b/w.c:bench/a/v.h kernels/k.c:bench/a/v.h harness/h.c:kernels/k.h; do
        includes "${pair%:*}" "${pair#*:}"
        refute "$ROOT/scripts/check-includes" bench/a/x.c bench/b/y.c "${pair%:*}"
    done
}
check "includes that run in a circle or against the layers are found" include_cycles

bad_settings() {
    expect_status 2 make PAPI=0 ISA=sse9
    expect_text "$ERR" "choose native, avx512, avx2, sve512, sve256 or generic"
    expect_status 2 make MPICC=no-such-mpicc
    expect_text "$ERR" "no-such-mpicc (MPICC)"
    expect_status 2 make CPPFLAGS=-nostdinc PKG_CONFIG=false
    expect_text "$ERR" libjansson-dev
}
check "a bad ISA, a missing compiler and a missing library are named" bad_settings
