// The display RAM of BCT72328S, with the transposition for common-anode panels.
//
// It is made of flip-flops, because a transposed pattern takes a bit of seven bytes at once.
// Writes to 0E and 0F are lost. pattern follows grid without a clock; for grid 7 it has no meaning.
`default_nettype none

module bct72328s_ram (
    input wire osc,
    input wire rst_n,

    // Write port
    input wire       write,
    input wire [3:0] address,
    input wire [7:0] data,

    // Read port
    input  wire [ 2:0] grid,            // 0 is GR1
    input  wire        common_cathode,
    output wire [11:1] pattern
);
  // From bit 0, because Yosys 0.23 misreads the words of an array that start elsewhere.
  wire [10:0] rows[0:7];
  wire [10:0] direct = rows[grid];
  wire [ 6:0] transposed;

  genvar g;
  generate
    for (g = 0; g < 7; g = g + 1) begin : g_grid
      localparam [2:0] GRID = g;
      // GR7 and SG11 are one pin, so the last grid has no SG11.
      localparam integer LAST_SG = g == 6 ? 10 : 11;

      reg [7:0] even_byte;
      reg [LAST_SG:9] odd_byte;

      always @(posedge osc or negedge rst_n)
        if (!rst_n) even_byte <= 8'd0;
        else if (write && address == {GRID, 1'b0}) even_byte <= data;

      always @(posedge osc or negedge rst_n)
        if (!rst_n) odd_byte <= {(LAST_SG - 8) {1'b0}};
        else if (write && address == {GRID, 1'b1}) odd_byte <= data[LAST_SG-9:0];

      assign rows[g] = {{(11 - LAST_SG) {1'b0}}, odd_byte, even_byte};
      assign transposed[g] = even_byte[grid];
    end
  endgenerate

  assign rows[7] = 11'd0;
  assign pattern = {direct[10:7], common_cathode ? direct[6:0] : transposed};
endmodule

`default_nettype wire
