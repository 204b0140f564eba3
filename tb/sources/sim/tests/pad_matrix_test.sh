#!/usr/bin/env bash
# Under Verilator a pad does what it does under Icarus, over a matrix of structures: a driver, with
# or without a pull, and then two levels that pass it on. Many go into one design, where switches put
# them on tx in turn. PAD_MATRIX=all runs every driver x pull x first level, and not a sample.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# Each drives `pad` from `en` and `d`.
DRIVERS=(
    "assign pad = en ? d : 1'bz;"
    "assign pad = (en & !d) ? (1'b0) : (1'bz);"
    "assign pad = !en ? 'z : 1'b1;"
    "assign pad = en ? (d ? 1'bz : 1'b0) : 1'b1;"
    "localparam OFF = 1'bz; assign pad = {en, d} > 2'd1 ? ~d : OFF;"
    "assign pad = d;"
    "assign pad = 1'bz;"
    "assign pad = 1'b1;"
    "wire unused = d;"
    "bufif1 (pad, d, en);"
    "bufif0 #1 gate (pad, 1'b0, en);"
    "notif1 (pad, d, en);"
    "notif0 (pad, d, en);"
    "nmos (pad, 1'b0, en);"
    "pmos (pad, d, en);"
    "assign pad = en ? 1'b0 : 1'bz, pad = d ? 1'b1 : 1'bz;"
    "assign pad = 1'b0; assign pad = en ? d : 1'bz;"
    "assign (strong0, weak1) pad = d;"
    "assign (strong0, highz1) pad = d;"
    "wire [3:0] bus = en ? {4{d}} ^ 4'h5 : 4'hz; assign pad = bus[2];"
    "function low(input a, b); low = a && !b; endfunction assign pad = low(en, d) ? 1'b0 : 1'bz;"
    "reg q; always @* if (en) q = d; else q = 1'bz; assign pad = q;"
    "reg [1:0] q; always @* case ({en, d}) 2: q = 2'b00; 3: q = 2'b1z; default: q = 'bz; endcase assign pad = q[0];"
    "reg q = 1'bz; always @(posedge clk) if (!en) q <= 1'bz; else if (d) q <= 1; else q <= 0; assign pad = q;"
    "reg [2:0] q; integer i; always @* for (i = 0; i < 3; i = i + 1) q[i] = en ? d : 1'bz; assign pad = q[1];"
    "SB_IO #(.PIN_TYPE(6'b101001)) io (.PACKAGE_PIN(pad), .OUTPUT_ENABLE(en), .D_OUT_0(d));"
    "BB io (.B(pad), .T(!en), .I(d), .O());"
    "OBUFT io (.O(pad), .T(!en), .I(d));"
)
PULLS=("" "pullup (pad);" "pulldown (pad);" "tri1 pad;")
# Each has what is below it drive `pad`. An @ is its instance, up to the net that goes to its port.
LEVELS=(
    "@(pad));"
    "wire w; @(w)); assign pad = w;"
    "wire w; wire v = (w); @(w)); assign pad = ((v));"
    "wire [2:0] b; @(b[1])); assign b[0] = d; wire [0:2] c = b; assign pad = c[1];"
    "wire w, other; @(w)); assign {other, pad} = {d, w};"
    "wire [1:0][2:1] w; @(w[1][2])); assign pad = w[1][2];"
    "for (genvar i = 0; i < 1; i++) begin : g wire w; @(w)); end assign pad = g[0].w;"
    "wire w; wire [1:0] two; @(w)); through t [1:0] (two, {w, d}); assign pad = two[1];"
    "wire w; @(w)); assign pad = clk | !clk ? w : d;"
    "wire w; @(w)); assign pad = en & d ? 1'b0 : w;"
    "wire w; @(w)); nmos (pad, w, 1'b1);"
    "tri1 w; @(w)); assign pad = w;"
    "tri1 w; @(w)); wire low = !w; assign pad = low ? 1'b0 : 1'bz;"
    "@(pad)); pullup (pad);"
    "wire w; @(w)); assign pad = w === 1'b0 ? 1'b0 : 1'bz;"
    "wire w; @(w)); wire off = 1'bz === w; assign pad = off ? 1'bz : w !== 1'b1;"
    "wire w; @(w)); reg q; always @* q = w; assign pad = q;"
    "wire w; wire [1:0] b; @(w)); assign b[0] = d; buf (b[1], w); assign pad = b[1];"
    "wire w; @(w)); assign pad = w & 1'b1;"
    "wire w; @(w)); assign pad = ~(~w);"
)
# Those from here on make x of a z, which two states can only show as noise.
FIRST_LOGIC_LEVEL=17
DIRECTIONS=(output inout)
BATCH=360

# write_part NAME DIRECTION BODY
write_part() {
    printf 'module %s(clk, en, d, pad);\n  input clk, en, d;\n  %s pad;\n  %s\nendmodule\n' "$@"
}

# write_structure N: the modules of sN, the Nth structure.
write_structure() {
    local n=$1 driver=$(($1 % ${#DRIVERS[@]})) pull=$(($1 / ${#DRIVERS[@]} % ${#PULLS[@]}))
    local first=$((n / ${#DRIVERS[@]} / ${#PULLS[@]})) second=$((n * 7 % 11))
    local instance='below (.clk(clk), .en(en), .d(d), .pad'
    write_part "s${n}_0" "${DIRECTIONS[n / 3 % 2]}" "${PULLS[pull]} ${DRIVERS[driver]}"
    write_part "s${n}_1" "${DIRECTIONS[n / 5 % 2]}" "${LEVELS[first]/@(/s${n}_0 $instance(}"
    write_part "s$n" "${DIRECTIONS[n / 7 % 2]}" "${LEVELS[second]/@(/s${n}_1 $instance(}"
}

# write_design N...: each structure has four steps of four cycles, and is shown in the last of each.
write_design() {
    local n place=0
    echo 'module through(output out, input in); assign out = in; endmodule'
    for n in "$@"; do
        write_structure "$n"
    done
    echo "module matrix($BC7595_PORTS);
  reg [15:0] count = 0;
  always @(posedge osc) count <= count + 1;
  assign seg = count[9:2];"
    for n in "$@"; do
        echo "  wire p$n; s$n u$n(osc, count[3], count[2], p$n); nmos (tx, p$n, count[15:4] == $((place++)));"
    done
    echo endmodule
}

# levels_of_tx SIMULATOR STEPS: a line for each step, with what tx is as the next one begins.
levels_of_tx() {
    rm -f "$1.vcd"
    run_exact matrix.scn --dut matrix.sv --top matrix --sim "$1" --wave "$1.vcd" --timeout 600 >"$LAST_OUTPUT" 2>&1 ||
        (($? == 1)) || fail "it wasn't judged under $1" >&2
    awk -v steps="$2" '$1 == "$scope" { scope = $3 }
        $1 == "$var" && scope == "dut" { id[$5] = $4 }
        /^#/ { settled = level }
        /^[01xz]/ && substr($1, 2) == id["tx"] { level = substr($1, 1, 1) }
        /^b[01]+ / && $2 == id["seg"] && $1 != step { if (step != "" && shown++ < steps) print settled; step = $1 }' "$1.vcd"
}

compare_batch() {
    local structures=("$@") step=0 wanted got n
    write_design "$@" >matrix.sv
    printf 'chip bc7595\nwait %dus\n' $((18 * $# + 50)) >matrix.scn
    levels_of_tx icarus $((4 * $#)) >wanted
    levels_of_tx verilator $((4 * $#)) >got
    expect_equal "$(sort -u wanted | tr -d '\n') $(wc -l <got)" "01xz $((4 * $#))"
    while read -r wanted got; do
        n=${structures[step / 4]}
        if [[ $wanted != "$got" ]] && ! is_noise "$n" "$wanted" "$got"; then
            echo "with {en, d} = $((step % 4)), Icarus gives $wanted and Verilator $got:"
            write_structure "$n"
        fi
        step=$((step + 1))
    done < <(paste wanted got) >>differences
}

# is_noise N WANTED GOT: logic has read an x or a z.
is_noise() {
    local first=$(($1 / ${#DRIVERS[@]} / ${#PULLS[@]}))
    # What never changes never wakes a gate or a block: the language has x there, and Icarus shows z.
    if [[ $2 == z && ${DRIVERS[$1 % ${#DRIVERS[@]}]} =~ ^('wire unused'|"assign pad = 1'bz") ]] &&
        [[ $first -ge $FIRST_LOGIC_LEVEL || ${LEVELS[first]} =~ 'q = w' ]]; then
        return 0
    fi
    [[ $2 == x && ($3 != z && $first -ge $FIRST_LOGIC_LEVEL || ${LEVELS[first]} =~ '!w'|'q = w') ]]
}

test_verilator_agrees_with_icarus() {
    local all stride=37 start
    [[ ${PAD_MATRIX:-} != all ]] || stride=1
    mapfile -t all < <(seq 0 $stride $((${#DRIVERS[@]} * ${#PULLS[@]} * ${#LEVELS[@]} - 1)))
    for ((start = 0; start < ${#all[@]}; start += BATCH)); do
        compare_batch "${all[@]:start:BATCH}"
    done
    [[ ! -s differences ]] || fail "$(grep -c '^with' differences) differences:
$(grep -v '^  input\|^endmodule' differences | head -n 200)"
}

run_tests "$@"
