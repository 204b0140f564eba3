#!/usr/bin/env bash
# High-Z, a pull-up and a driven 1 are told apart, however the pads are written.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

# Our core, with each pad in another style. +high makes dig[4] drive a 1 over its own pull-up.
write_styles() {
    cat >styles.v <<'END'
`timescale 1ns / 10ps
module pad(inout pin, input level, enable);
  assign pin = enable ? level : 1'bz;
endmodule

module drain(output pin, input on);
  wire inner = on ? 1'b0 : 1'bz;
  assign pin = inner;
endmodule

module styles(osc, por_n, rx, tx, seg, dig, debug, spare);
  input osc, por_n, rx;
  output tx;
  output [0:7] seg;
  inout [5:0] dig;
  output [70:0] debug;
  inout spare;
  wire tx_oe, bit;
  wire [5:0] dig_oe;
  wire [7:0] seg_out, seg_oe, segments;
  reg high;
  initial high = $test$plusargs("high");

  bc7595_core core(.osc(osc), .por_n(por_n), .rx(rx), .dig_in(dig), .tx_oe(tx_oe),
                   .dig_oe(dig_oe), .seg_out(seg_out), .seg_oe(seg_oe));

  wire tx_pad;
  drain drain(tx_pad, tx_oe);
  assign tx = tx_pad;

  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : segment
      notif1 gate(segments[i], !seg_out[i], seg_oe[i]);
      assign seg[i] = segments[i];
    end
  endgenerate

  assign #5 dig[0] = dig_oe[0] ? 1'b0 : 1'bz;
  bufif0 #3 (dig[1], 1'b0, !dig_oe[1]);
  nmos (dig[2], 1'b0, dig_oe[2]);
  pad pads[5:3] (dig[5:3], {1'b0, high, 1'b0}, dig_oe[5:3] | {1'b0, high, 1'b0});
  pullup pulls[5:0] (dig);
endmodule
END
}

test_pad_styles() {
    local sim
    write_styles
    write_short_scenario bc7595
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 run_with_rtl bc7595.scn --sim "$sim" --dut styles.v --top styles
        expect_status 1 run_with_rtl bc7595.scn --sim "$sim" --dut styles.v --top styles --plusarg +high
        expect_output 'cycle 1: dig\[4\] is 1, expected z$'
    done
}

# It also has a typedef's ascending range, pins that nothing drives, and neighbours of two strengths.
test_a_level_or_a_pull_up_behind_a_plain_assign_is_a_driven_1() {
    local sim
    cat >m.sv <<END
typedef logic [0:7] lines_t;
module pulled(input low, output pad); assign pad = low ? 1'b0 : 1'bz; pullup (pad); endmodule
module m(input osc, por_n, rx, output tx, output lines_t seg, inout [5:0] dig);
  wire pad;
  pulled cell0(!rx, pad);
  assign tx = pad, seg = {rx, 6'bz, !rx};
  assign dig[0] = rx;
  assign (strong0, highz1) dig[1] = rx;
endmodule
END
    write_idle_scenario
    for sim in "${SIMULATORS[@]}"; do
        expect_status 1 run_exact idle.scn --sim "$sim" --dut m.sv
        expect_output ' is 1, expected z' 'tx=1 seg=0zzzzzz1 dig=zzzzz1'
    done
}

# refuses_line_2 BODY WHAT: Icarus can judge it.
refuses_line_2() {
    printf 'module m(%s);\n%s\nendmodule\n' "$BC7595_PORTS" "$1" >'my pads.v'
    expect_status 2 run_exact idle.scn --dut 'my pads.v'
    expect_output "my pads.v:2: cannot judge .*$2" 'Use --sim icarus'
    expect_status 0 run_exact idle.scn --dut 'my pads.v' --sim icarus
}

test_a_z_that_is_not_followed_gets_no_verdict() {
    write_idle_scenario
    refuses_line_2 "function drain(input on); drain = on ? 1'b0 : 1'bz; endfunction assign tx = drain(!rx);" function
    refuses_line_2 "wire [1:0] two = rx ? 2'bzz : 2'b00; assign tx = two[rx];" 'this operator'
    refuses_line_2 "reg q, r; always @(osc) {q, r} = rx ? 2'bz1 : 2'b00; assign tx = q;" 'form of assignment'
    refuses_line_2 "wire w = rx ? 1'bz : 1'b0; reg on; assign tx = on ? 1'b0 : 1'bz; always @(osc) case (w) 1'bz: on = 0; default: on = 1; endcase" comparison
}

test_a_divided_clock_and_its_falling_edge() {
    local sim
    cat >divided.v <<END
module divided($BCT72328S_PORTS);
  reg half = 0;
  always @(negedge osc) half <= #1 !half;
  my_bct72328s chip(!half, por_n, stb, clk, din, k, dout, sg, gr, gr7_sg11);
endmodule
END
    write_short_scenario bct72328s
    for sim in "${SIMULATORS[@]}"; do
        expect_status 0 "$BCSIM" run -j 1 bct72328s.scn --sim "$sim" --clock 2MHz --dut divided.v \
            --dut "$ROOT/docs/examples/my_bct72328s.v" --dut "$ROOT/docs/examples/my_serial.v"
    done
}

run_tests "$@"
