#!/usr/bin/env bash
# Usage: need.sh GROUP...
# Installs the Debian packages that the groups lack, after naming them. With INSTALL_DEPS=0, or on
# a system without apt, it names them and fails.
set -euo pipefail

# Each entry is PACKAGE:PROBE. A probe is a program, a path, a <header>, or @ and a library of clang's.
declare -A groups=(
    [build]="gcc:${CC:-cc} libc6-dev:<stdio.h> make:make"
    [test]="libcmocka-dev:<cmocka.h> g++:g++ pkg-config:pkg-config libxml2-utils:xmllint"
    [verilator]="verilator:verilator g++:g++"
    [icarus]="iverilog:iverilog"
    [gtkwave]="gtkwave:vcd2fst"
    [sigrok]="sigrok-cli:sigrok-cli"
    [valgrind]="valgrind:valgrind"
    [ghdl]="ghdl:ghdl"
    [yosys]="yosys:yosys"
    [abc]="berkeley-abc:yosys-abc"
    [fpga]="yosys:yosys nextpnr-ice40:nextpnr-ice40 fpga-icestorm:icepack"
    [fuzz]="clang:clang libclang-rt-dev:@libclang_rt.fuzzer-$(uname -m).a"
    [drawings]="graphviz:dot python3-venv:/usr/share/doc/python3-venv"
    [lint]="clang:clang clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck"
)

have() {
    case $1 in
    \<*) echo "#include $1" | ${CC:-cc} -E -x c - >/dev/null 2>&1 ;;
    @*) [[ -f $(clang -print-file-name="${1#@}" 2>/dev/null) ]] ;;
    /*) [[ -e $1 ]] ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

missing=()
for group in "$@"; do
    read -ra entries <<<"${groups[$group]}"
    for entry in "${entries[@]}"; do
        package=${entry%%:*}
        if [[ " ${missing[*]} " != *" $package "* ]] && ! have "${entry#*:}"; then
            missing+=("$package")
        fi
    done
done
((${#missing[@]})) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
if [[ ${INSTALL_DEPS:-1} == 0 ]] || ! have apt-get || ! have "${as_root[0]:-true}"; then
    echo "Please install what Debian 12 packages as: ${missing[*]}" >&2
    exit 2
fi
echo "Installing the missing Debian packages: ${missing[*]} (INSTALL_DEPS=0 turns this off)"
"${as_root[@]}" apt-get update -qq || true
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
