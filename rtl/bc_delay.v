// The 300 ms delay after power-on and after RESET.
//
// running is low throughout, and is the synchronous reset of all that RESET restores. The scan
// counters are reset by hold instead, which lets go for part of the delay: with the pads at rest
// they walk the memories, whose owners write zeros.
`default_nettype none

module bc_delay (
    input  wire osc,
    input  wire rst_n,
    input  wire tick,
    input  wire restart,  // the next tick is the first of a new delay
    output reg  cold,     // synchronous reset by power-on alone; falls on the edge before tick 0
    output reg  running,
    output wire hold
);
  localparam integer TICKS = 276480;
  // This bit of the timer is high for 16,384 ticks at a time, more than a frame, so the scan passes
  // every address. It is low for the delay's last 14,336, so the scan then starts from position 0.
  localparam integer WIPE_BIT = 14;

  wire [18:0] elapsed;
  wire        over;

  bc_counter #(.MODULUS(TICKS)) timer (
      .osc  (osc),
      .clear(cold),
      .step (tick && !running),
      .count(elapsed),
      .last (over)
  );

  assign hold = !running && !elapsed[WIPE_BIT];

  always @(posedge osc or negedge rst_n)
    if (!rst_n) cold <= 1'b1;
    else cold <= 1'b0;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) running <= 1'b0;
    else if (tick) running <= running ? !restart : over;
endmodule

`default_nettype wire
