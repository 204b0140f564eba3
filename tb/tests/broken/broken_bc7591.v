// The BC7591 core behind broken pads, which are numbered from the right of {clk, dat, dig, tx}.
`default_nettype none

module broken_bc7591 (
    input  wire       osc, por_n, rx,
    input  wire [3:0] r,
    output wire       tx, dat, clk,
    output wire [7:0] dig
);
  wire tx_oe, dat_out, clk_out;
  wire [7:0] dig_oe;
  wire [10:0] level, enable;

  bc7591_core core (
      .osc(osc), .por_n(por_n), .rx(rx), .r(r),
      .tx_oe(tx_oe), .dig_oe(dig_oe), .dat(dat_out), .clk(clk_out)
  );

  broken_pads #(.PADS(11)) pads (
      .osc       (osc),
      .level     ({clk_out, dat_out, 9'b0}),
      .enable    ({2'b11, dig_oe, tx_oe}),
      .pad_level (level),
      .pad_enable(enable)
  );

  bufif1 tx_pad (tx, level[0], enable[0]);
  bufif1 dig_pads[7:0] (dig, level[8:1], enable[8:1]);
  bufif1 dat_pad (dat, level[9], enable[9]);
  bufif1 clk_pad (clk, level[10], enable[10]);
endmodule

`default_nettype wire
