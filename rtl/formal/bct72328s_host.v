// Stimulus for the replays of BCT72328S: reads the keys, lights GR1 fully in mode 9x7 for a frame,
// and then in mode 11x6. clk idles high, so only stb can release dout at the end of the read.
`default_nettype none

module bct72328s_host (
    input  wire       osc,
    output wire       por_n,
    output wire       done,
    output reg        stb = 1'b1,
    output reg        clk = 1'b1,
    output reg        din = 1'b0,
    output wire [2:1] k
);
  reg  [13:0] cycle = 14'd0;

  // A step is 32 cycles: eight bits of four.
  wire [ 8:0] step = cycle[13:5];
  reg         idle;
  reg  [ 7:0] value;

  always @* begin
    idle = 1'b0;
    case (step)
      9'd1: value = 8'h62;
      9'd4: value = 8'hC0;
      9'd2, 9'd5, 9'd6: value = 8'hFF;
      9'd8, 9'd152: value = 8'h8F;
      9'd150: value = 8'h03;
      default: {idle, value} = 9'h100;
    endcase
  end

  assign por_n = cycle >= 14'd2;
  assign done = step == 9'd300;
  assign k = 2'b00;

  always @(posedge osc) cycle <= cycle + 14'd1;

  always @(negedge osc) begin
    stb <= idle;
    clk <= idle || cycle[1:0] != 2'd1;
    din <= value[cycle[4:2]];
  end
endmodule

`default_nettype wire
