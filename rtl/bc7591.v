// BC7591: a UART controller for 256 LEDs and 96 keys. This is the pad shell; see docs/bc7591.md.
// The pull-ups on rx and r belong to the board or the FPGA's pads.
`default_nettype none

module bc7591 #(
    parameter integer CLK_HZ = 921600  // frequency of osc, 921,600 to 100,000,000
) (
    input  wire       osc,
    input  wire       por_n,
    // Host
    input  wire       rx,
    output wire       tx,     // open drain
    // Display and keys
    input  wire [3:0] r,
    output wire [7:0] dig,    // open drain
    output wire       dat,
    output wire       clk
);
  wire       tx_oe;
  wire [7:0] dig_oe;

  bc7591_core #(.CLK_HZ(CLK_HZ)) core (
      .osc   (osc),
      .por_n (por_n),
      .rx    (rx),
      .r     (r),
      .tx_oe (tx_oe),
      .dig_oe(dig_oe),
      .dat   (dat),
      .clk   (clk)
  );

  assign tx = tx_oe ? 1'b0 : 1'bz;

  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : g_dig
      assign dig[i] = dig_oe[i] ? 1'b0 : 1'bz;
    end
  endgenerate
endmodule

`default_nettype wire
