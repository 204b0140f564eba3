// Stimulus for the replays of BCT72328S, in steps of 125 ns, with clk at 1 MHz. It reads the keys,
// lights GR1 fully in mode 9x7 for a frame, and then in mode 11x6. clk idles high, so only stb can
// release dout at the end of the read.
`default_nettype none

module bct72328s_stimulus (
    input  wire       step,
    output wire       microsecond,
    output wire       osc,
    output wire       por_n,
    output wire       done,
    output wire       stb,
    output wire       clk,
    output wire       din,
    output wire [2:1] k
);
  reg  [16:0] now = 17'd0;
  reg  [16:0] host_time = 17'd0;

  // A turn is eight bits of eight steps.
  wire [10:0] turn = host_time[16:6];
  wire [ 2:0] phase = host_time[2:0];
  reg         idle;
  reg  [ 7:0] value;

  always @* begin
    idle = 1'b0;
    case (turn)
      11'd2: value = 8'h62;
      11'd5: value = 8'hC0;
      11'd3, 11'd6, 11'd7: value = 8'hFF;
      11'd600: value = 8'h03;
      default: {idle, value} = {turn < 11'd9 || !turn[0] || turn == 11'd599 || turn == 11'd601, 8'h8F};
    endcase
  end

  // An idle turn is a step short, so the repeats of 8F meet every phase of osc.
  always @(negedge step) begin
    now <= now + 17'd1;
    host_time <= host_time + (idle && host_time[5:0] == 6'd0 ? 17'd2 : 17'd1);
  end

  assign microsecond = now[2:0] == 3'd0;
  assign osc = !now[3];
  assign por_n = now >= 17'd20;
  assign done = turn == 11'd1200;
  assign k = 2'b00;

  assign stb = idle;
  assign clk = idle || phase == 3'd0 || phase >= 3'd5;
  // din is right only from a step before the rising edge to a step after it.
  assign din = value[host_time[5:3]] == (phase == 3'd4 || phase == 3'd5);
endmodule

`default_nettype wire
