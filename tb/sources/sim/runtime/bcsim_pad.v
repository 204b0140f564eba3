// Tells what a design itself drives on a port, in a four-state simulator, and puts the board on a
// bidirectional one. A pull or a weak drive counts as high-Z. For x, `high` and `low` are both set.
`timescale 1ps / 1ps
`default_nettype none

module bcsim_pad #(
    parameter integer WIDTH    = 1,
    parameter integer ON_BOARD = 0
) (
    inout  wire [WIDTH-1:0] pin,
    input  wire [WIDTH-1:0] board,  // 0 where a key pulls the pin low
    input  wire             probe,  // rises 2 ps before the harness looks, while a key does
    output wire [WIDTH-1:0] high,
    output wire [WIDTH-1:0] low
);
`ifdef VERILATOR
  // Only for lint: the rest needs drive strengths.
  assign {high, low} = ON_BOARD != 0 && probe ? {board, pin} : {pin, ~pin};
`else
  // A switch passes strength on, and only a strong drive beats the pull behind it.
  tri0 [WIDTH-1:0] against_low;
  tri1 [WIDTH-1:0] against_high;
  nmos low_switch[WIDTH-1:0] (against_low, pin, {WIDTH{1'b1}});
  nmos high_switch[WIDTH-1:0] (against_high, pin, {WIDTH{1'b1}});

  wire [WIDTH-1:0] high_now, low_now, pulled_up;
  genvar i;
  generate
    for (i = 0; i < WIDTH; i = i + 1) begin : g_bit
      wire unknown = pin[i] === 1'bx;
      assign high_now[i] = against_low[i] === 1'b1 || unknown;
      assign low_now[i]  = against_high[i] === 1'b0 || unknown;
      if (ON_BOARD) assign #1 pulled_up[i] = pin[i] === 1'b1 && against_low[i] === 1'bx;
    end

    if (!ON_BOARD) begin : g_plain
      assign {high, low} = {high_now, low_now};
    end else begin : g_board
      // No strength lies between a design's own pull-up and its drive. So against a pull-up a key
      // pulls strongly, and lets go for 1 ps when the drive is to be read.
      reg [WIDTH-1:0] has_pull_up = 0, high_held = 0, low_held = 0;
      reg lifted = 0;
      wire [WIDTH-1:0] forced = has_pull_up & ~board;
      assign (pull0, weak1) pin = board | has_pull_up;
      bufif1 key[WIDTH-1:0] (pin, {WIDTH{1'b0}}, lifted ? {WIDTH{1'b0}} : forced);

      always @(pulled_up) if (^pulled_up !== 1'bx) has_pull_up = has_pull_up | pulled_up;

      always @(posedge probe)
        if (forced) begin
          lifted = 1;
          #1 {high_held, low_held} = {high_now, low_now};
          lifted = 0;
        end

      assign high = forced & high_held | ~forced & high_now;
      assign low  = forced & low_held | ~forced & low_now;
    end
  endgenerate
`endif
endmodule

`default_nettype wire
