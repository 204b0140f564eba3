#!/usr/bin/env bash
# The FuseSoC core file lists every RTL file once, and no other.
set -euo pipefail
cd "$(dirname "$0")/.."

diff -u --label rtl/bcsim.core --label 'rtl/*.v' \
  <(sed -n 's/^ *- \(.*\.v\)$/\1/p' bcsim.core | sort) <(printf '%s\n' *.v | sort)
