// The BC7595 core behind broken pads, which are numbered from the right of {seg, dig, tx}.
`default_nettype none

module broken_bc7595 (
    input  wire       osc, por_n, rx,
    output wire       tx,
    output wire [7:0] seg,
    inout  wire [5:0] dig
);
  wire tx_oe;
  wire [5:0] dig_oe;
  wire [7:0] seg_out, seg_oe;
  wire [14:0] level, enable;

  bc7595_core core (
      .osc(osc), .por_n(por_n), .rx(rx), .dig_in(dig),
      .tx_oe(tx_oe), .dig_oe(dig_oe), .seg_out(seg_out), .seg_oe(seg_oe)
  );

  broken_pads #(.PADS(15)) pads (
      .osc       (osc),
      .level     ({seg_out, 7'b0}),
      .enable    ({seg_oe, dig_oe, tx_oe}),
      .pad_level (level),
      .pad_enable(enable)
  );

  bufif1 tx_pad (tx, level[0], enable[0]);
  bufif1 dig_pads[5:0] (dig, level[6:1], enable[6:1]);
  bufif1 seg_pads[7:0] (seg, level[14:7], enable[14:7]);
endmodule

`default_nettype wire
