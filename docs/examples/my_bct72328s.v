// A BCT72328S for a 1 MHz clock. A slot is 400 us, with its light at the end, and the key slot
// strobes all ten lines, from KS10 down.
`default_nettype none

module my_bct72328s (
    input  wire        osc,
    input  wire        por_n,
    input  wire        stb,
    input  wire        clk,
    input  wire        din,
    input  wire [ 2:1] k,
    output wire        dout,
    output wire [10:1] sg,
    output wire [ 6:1] gr,
    output wire        gr7_sg11
);
  localparam [7:0] SIXTEENTH_US = 25;
  localparam [31:0] WIDTHS = 32'hEDCB_A421;

  wire [127:0] ram;
  wire [1:0] mode;
  wire [2:0] dim;
  wire common_cathode, display_on, scanning;

  reg [7:0] us;
  reg [3:0] sixteenth;
  reg [2:0] slot;
  reg [19:0] keys;
  reg [11:1] segments;
  reg [7:1] grids;  // 1 is lit

  // The host's settings are taken over once a slot.
  reg six_grids, strobing;
  reg [3:0] width;
  reg [11:1] row;

  wire key_slot = slot >= (six_grids ? 6 : 7);
  wire strobe = key_slot && strobing && sixteenth >= 3 && sixteenth <= 12;
  wire [3:0] source = 12 - sixteenth;  // 0 is KS1
  wire lit = !key_slot && sixteenth >= 15 - width && sixteenth < 15;

  function [10:0] picture(input [2:0] grid);
    integer n;
    begin
      picture = ram[16*grid+:11];
      if (!common_cathode) for (n = 0; n < 7; n = n + 1) picture[n] = ram[{n[2:0], 1'b0, grid}];
      picture = picture & (11'h7FF >> 2'd3 - mode);
    end
  endfunction

  always @(posedge osc or negedge por_n) begin
    if (!por_n) begin
      {us, sixteenth, slot, segments, grids, six_grids, strobing, width, row} <= 0;
      keys <= 0;
    end else begin
      us <= us + 1;
      if (us == SIXTEENTH_US - 1) begin
        us <= 0;
        sixteenth <= sixteenth + 1;
        if (sixteenth == 15) slot <= key_slot ? 0 : slot + 1;
        if (strobe) keys[2*source+:2] <= k;
      end
      if (us == 0 && sixteenth == 0) begin
        six_grids <= mode == 3;
        strobing <= scanning;
        width <= display_on ? WIDTHS[4*dim+:4] : 4'd0;
        row <= picture(slot);
      end
      segments <= strobe ? 11'd1 << source : lit ? row : 11'd0;
      grids <= lit ? 7'd1 << slot : 7'd0;
    end
  end

  assign sg = segments[10:1];
  assign gr = ~grids[6:1];
  assign gr7_sg11 = six_grids ? segments[11] : !grids[7];

  my_serial serial (
      .por_n(por_n), .stb(stb), .clk(clk), .din(din), .dout(dout),
      .keys(keys), .ram(ram), .mode(mode), .common_cathode(common_cathode),
      .dim(dim), .display_on(display_on), .scanning(scanning)
  );
endmodule
