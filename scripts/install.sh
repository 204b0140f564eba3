#!/usr/bin/env bash
# Usage: install.sh install BUILD VERSION | uninstall
# `make install` and `make uninstall` call it, with INSTALL_PREFIX, INSTALL_DESTDIR and INSTALL_LINK set.
set -euo pipefail
cd "$(dirname "$0")/.."

prefix=${INSTALL_PREFIX/#\~\//$HOME/}
[[ $prefix == /* ]] || prefix=$PWD/$prefix
root=$INSTALL_DESTDIR$prefix
files=(bin/bcsim lib/libbcsim.a lib/pkgconfig/bcsim.pc share/man/man1/bcsim.1)
folders=(include/bcsim share/bcsim share/doc/bcsim)

uninstall() {
    rm -f "${files[@]/#/"$root/"}" "$root"/lib/libbcsim.so{,.*}
    rm -rf "${folders[@]/#/"$root/"}"
}

# copy_tree FOLDER PATH...: keeps the paths, and leaves the tests out.
copy_tree() {
    local folder=$1 file
    shift
    find "$@" -name tests -prune -o -type f -print | while read -r file; do
        install -D -m 644 "$file" "$folder/$file"
    done
}

loader_searches_prefix() {
    [[ ${prefix%/} == /usr || ${prefix%/} == /usr/local ]]
}

update_loader_cache() {
    if [[ -z $INSTALL_DESTDIR ]] && loader_searches_prefix; then
        PATH=$PATH:/sbin ldconfig || echo "Run ldconfig as root, so that programs find libbcsim.so"
    fi
}

# -lbcsim takes the shared library before the static one. Where the loader wouldn't find it, its
# soname is its whole path, so that a program needs no rpath or LD_LIBRARY_PATH.
install_shared_library() {
    local name=libbcsim.so.${version%%.*} link soname
    soname=$name
    loader_searches_prefix || soname=$prefix/lib/$name
    read -ra link <<<"$INSTALL_LINK"
    "${link[@]}" -shared -Xlinker "-soname=$soname" -o "$root/lib/libbcsim.so.$version" \
        -Wl,--whole-archive "$build/libbcsim.a" -Wl,--no-whole-archive
    chmod 755 "$root/lib/libbcsim.so.$version"
    ln -s "libbcsim.so.$version" "$root/lib/$name"
    ln -s "$name" "$root/lib/libbcsim.so"
}

if [[ $1 == uninstall ]]; then
    uninstall
    update_loader_cache
    echo "Removed bcsim from $root"
    exit
fi

build=$2 version=$3
# A scenario left over from an earlier version would otherwise join the suite.
uninstall
install -D -m 755 "$build/bcsim" "$root/bin/bcsim"
install -D -m 644 "$build/libbcsim.a" "$root/lib/libbcsim.a"
install_shared_library
update_loader_cache
install -D -m 644 docs/bcsim.1 "$root/share/man/man1/bcsim.1"
install -D -m 644 -t "$root/include/bcsim" model/*.h
copy_tree "$root/share/bcsim" rtl vectors tb/*/*/runtime
copy_tree "$root/share/doc/bcsim" README.md LICENSE docs
chmod 755 "$root"/share/doc/bcsim/docs/examples/simulators/*.sh
install -D -m 644 /dev/stdin "$root/lib/pkgconfig/bcsim.pc" <<END
prefix=${prefix// /\\ }
includedir=\${prefix}/include
libdir=\${prefix}/lib

Name: bcsim
Description: Golden models of LED-display and keyboard controllers
Version: $version
Cflags: -I\${includedir} -I\${includedir}/bcsim
Libs: -L\${libdir} -lbcsim
END
echo "Installed bcsim $version in $root"
