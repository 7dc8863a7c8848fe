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

build() {
    expect_status 0 make PAPI=0 programs "$@"
    read -r id isa commit size < <(build/bin/schwarzbench-tiny)
}

first_build() {
    build
    expect_equal "$size $commit" "12 unknown"
    build/bin/schwarzbench >"$TMP/embedded"
    cmp "$TMP/embedded" plots/odd.gp
    build
    refute grep -E 'CC|LINK' "$OUT"
}
check "templates and embedded files build, and only once" first_build

new_commit() {
    build
    local before=$id
    echo 0123abc >COMMIT
    build
    expect_equal "$id $commit" "$before 0123abc"
    refute grep -E 'kernels/|common/' "$OUT"
}
check "a new commit changes neither the kernels nor the build's identity" new_commit

new_source() {
    build
    local before=$id
    echo 'int more;' >>common/base.c
    build
    refute expect_equal "$id" "$before"
}
check "a changed source changes the build's identity" new_source

new_flags() {
    build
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
}
name="the chosen compiler stands behind the MPI wrapper, with flags that only it knows"
if command -v clang >/dev/null; then check "$name" other_compiler; else skip "$name" "no clang"; fi

bad_settings() {
    expect_status 2 make ISA=sse9
    expect_text "$ERR" "choose native, avx512, avx2, sve512, sve256 or generic"
    expect_status 2 make MPICC=no-such-mpicc
    expect_text "$ERR" "no-such-mpicc (MPICC)"
    expect_status 2 make CPPFLAGS=-nostdinc PKG_CONFIG=false
    expect_text "$ERR" libjansson-dev
}
check "a bad ISA, a missing compiler and a missing library are named" bad_settings
