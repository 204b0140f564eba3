#!/usr/bin/env bash
# Every chip keeps its LUT limit and suits an ASIC flow, and each of those checks can fail.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/signoff/synth_steps.sh
source scripts/signoff/synth_steps.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# expect_short NAMES: the table on standard input has rows, and exactly these are short.
expect_short() {
  local table short
  table=$(cat)
  short=$(awk -F '\t' '$4 != "ok" { print $1 }' <<<"$table" | paste -s -d ,)
  [[ -n $table && $short == "$1" ]] && return
  printf '%s\nexpected short: "%s", got "%s"\n' "$table" "$1" "$short" >&2
  return 1
}

# design BODY: writes $work/small_design.v.
design() {
  echo "module small_design #(parameter CLK_HZ = 1) (input c, input [7:0] d, output q); $1 endmodule" \
    >"$work/small_design.v"
}

for chip in "${!LUT_LIMIT[@]}"; do
  area_figures "rtl/$chip.v" "$work/area" "${LUT_LIMIT[$chip]}" | expect_short ""
  generic_figures "rtl/$chip.v" "$work/generic" | expect_short ""
done

design 'reg r; always @* if (c) r = d[0]; assign q = r;'
generic_figures "$work/small_design.v" "$work/generic" | expect_short "latches"

design 'SB_DFF f (.C(c), .D(d[0]), .Q(q));'
generic_figures "$work/small_design.v" "$work/generic" | expect_short "vendor cells"

design 'reg r = 1; always @(posedge c) r <= d[0]; assign q = r;'
generic_figures "$work/small_design.v" "$work/generic" | expect_short "initial values"

# One LUT4 at its own clock, but eight inputs at the board's.
design 'assign q = CLK_HZ == 12000000 ? ^d : ^d[3:0];'
area_figures "$work/small_design.v" "$work/area" 1 | expect_short "LUT4 at 12 MHz"

# A figure that a tool did not print is never a pass, and numbers are not compared as text.
{
  figure "missing" "" '<=' 400
  figure "fast" 100.5 '>=' 60
  figure "slow" 9.5 '>=' 60
} | expect_short "missing,slow"
