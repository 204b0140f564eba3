#!/usr/bin/env bash
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../testing.sh"
unset MAKEFLAGS MAKELEVEL

# library_examples_work PREFIX
library_examples_work() {
    local examples=$ROOT/docs/examples/library flags program
    # pkg-config escapes spaces with backslashes, which read without -r undoes.
    # shellcheck disable=SC2162
    read -a flags < <(pkg-config --cflags --libs bcsim)
    cc -std=c11 "$examples/first_light.c" "${flags[@]}" -o from-c
    g++ -Wall -Wpedantic -Werror -include bc7595.h -include bct72328s.h -x c++ "$examples/first_light.c" \
        -x none "${flags[@]}" -o from-cpp
    cc "$examples/first_light.c" "-I$1/include/bcsim" "-L$1/lib" -lbcsim -o shared
    cc "$examples/first_light.c" "-I$1/include/bcsim" "$1/lib/libbcsim.a" -o static
    for program in from-c from-cpp shared static; do
        expect_equal "$(env -u LD_LIBRARY_PATH "./$program")" 'the first digit comes on at 300.2 ms'
    done
    expect_status 0 ldd shared
    expect_output "$1/lib/libbcsim.so.1"
    # shellcheck disable=SC2016 # the backticks are Markdown
    sed -n '/^```c$/,/^```$/{//!p}' "$ROOT/docs/library.md" | cmp - "$examples/first_light.c"
}

test_the_tarball_installs_and_works_with_the_source_gone() {
    local prefix="$PWD/my prefix"
    make -s -C "$ROOT" dist BUILD="$PWD/dist"
    tar -xf dist/bcsim-*.tar.gz
    make -s -C bcsim-*/ install CFLAGS=-O0 PREFIX="$prefix"
    make -s -C bcsim-*/ install CFLAGS=-O0 PREFIX=/usr DESTDIR="$PWD/stage"
    grep -qx prefix=/usr stage/usr/lib/pkgconfig/bcsim.pc
    expect_status 0 readelf -d stage/usr/lib/libbcsim.so
    expect_output 'soname: \[libbcsim.so.1\]'
    make -s -C bcsim-*/ uninstall PREFIX=/usr DESTDIR="$PWD/stage"
    expect_equal "$(find stage ! -type d)" ''
    rm -r bcsim-*/
    find "$prefix" -printf '%p %T@\n' >before

    mkdir 'my work' && cd 'my work'
    export XDG_CACHE_HOME="$PWD/my cache" BCSIM_CACHE='' PKG_CONFIG_PATH=$prefix/lib/pkgconfig
    expect_status 0 "$prefix/bin/bcsim" run --quick --chip bct72328s --shard 1/8
    local file files=()
    for file in "$prefix"/share/bcsim/rtl/*.v; do
        files+=(--dut "$file")
    done
    expect_status 0 "$prefix/bin/bcsim" run "${files[@]}" --top bct72328s --sim icarus \
        "$prefix/share/bcsim/vectors/bct72328s/hello.scn"
    expect_status 0 "$prefix/bin/bcsim" gen --chip bct72328s --shard 1/8 -o vectors
    library_examples_work "$prefix"
    find "$prefix" -printf '%p %T@\n' | cmp - ../before
}

# The datasheet gives the pulse as 937.5 us.
test_systemverilog_calls_the_model() {
    make -s -C "$ROOT" "$PWD/lib/libbcsim.a" BUILD="$PWD/lib"
    cp -r "$ROOT"/docs/examples/library/dpi_* "$ROOT/model" .
    expect_status 0 verilator --binary dpi_bench.sv dpi_model.c -CFLAGS "-I$PWD/model" \
        -LDFLAGS "$PWD/lib/libbcsim.a" -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0'
    expect_status 0 obj_dir/Vdpi_bench
    expect_output '^tx was low for 937.5 us$'
}

run_tests "$@"
