// The BCT72328S core behind broken pads, which are numbered from the right of {sg, gr7_sg11, gr, dout}.
`default_nettype none

module broken_bct72328s (
    input  wire        osc, por_n, stb, clk, din,
    input  wire [ 2:1] k,
    output wire        dout, gr7_sg11,
    output wire [10:1] sg,
    output wire [ 6:1] gr
);
  wire dout_oe;
  wire [17:1] lines;
  wire [17:0] level, enable;

  bct72328s_core core (
      .osc(osc), .por_n(por_n), .stb(stb), .clk(clk), .din(din), .k(k),
      .dout_oe(dout_oe), .sg(lines[17:8]), .gr(lines[6:1]), .gr7_sg11(lines[7])
  );

  broken_pads #(.PADS(18)) pads (
      .osc       (osc),
      .level     ({lines, 1'b0}),
      .enable    ({{17{1'b1}}, dout_oe}),
      .pad_level (level),
      .pad_enable(enable)
  );

  bufif1 dout_pad (dout, level[0], enable[0]);
  bufif1 gr_pads[6:1] (gr, level[6:1], enable[6:1]);
  bufif1 shared_pad (gr7_sg11, level[7], enable[7]);
  bufif1 sg_pads[10:1] (sg, level[17:8], enable[17:8]);
endmodule

`default_nettype wire
