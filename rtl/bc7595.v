// BC7595: a UART controller for 48 LEDs and 48 keys. This is the pad shell; see docs/bc7595.md.
// The pull-ups on rx and dig belong to the board or the FPGA's pads.
`default_nettype none

module bc7595 #(
    parameter integer CLK_HZ = 921600  // frequency of osc, 921,600 to 100,000,000
) (
    input  wire       osc,
    input  wire       por_n,
    // Host
    input  wire       rx,
    output wire       tx,     // open drain
    // Display and keys
    inout  wire [7:0] seg,    // seg[0] is A; also the key columns
    inout  wire [5:0] dig     // open drain; also the key rows
);
  wire       tx_oe;
  wire [5:0] dig_oe;
  wire [7:0] seg_out, seg_oe;

  bc7595_core #(.CLK_HZ(CLK_HZ)) core (
      .osc    (osc),
      .por_n  (por_n),
      .rx     (rx),
      .dig_in (dig),
      .tx_oe  (tx_oe),
      .dig_oe (dig_oe),
      .seg_out(seg_out),
      .seg_oe (seg_oe)
  );

  assign tx = tx_oe ? 1'b0 : 1'bz;

  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : g_seg
      assign seg[i] = seg_oe[i] ? seg_out[i] : 1'bz;
    end
    for (i = 0; i < 6; i = i + 1) begin : g_dig
      assign dig[i] = dig_oe[i] ? 1'b0 : 1'bz;
    end
  endgenerate
endmodule

`default_nettype wire
