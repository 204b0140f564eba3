// The blink phase, which flips every `speed` frames. A speed of 0 counts as 256.
`default_nettype none

module bc_blink (
    input  wire       osc,
    input  wire       tick,
    input  wire       clear,
    input  wire       frame_end,
    input  wire [7:0] speed,
    output reg        hidden
);
  // The number n of the present frame in its phase, from 1, stored as 255 - n. Adding speed carries
  // exactly when n < speed, so the comparison is a bare carry chain, and a speed lowered below n
  // flips at once. Frame 256 wraps to all ones, and is the only end of a phase at speed 0.
  reg  [7:0] frame_n;
  wire       early;
  wire [7:0] unused_sum;
  assign {early, unused_sum} = {1'b0, frame_n} + {1'b0, speed};

  wire frame_256 = &frame_n;
  wire flip = frame_256 || speed != 8'd0 && !early;

  always @(posedge osc)
    if (clear || tick && frame_end) frame_n <= clear || flip ? ~8'd1 : frame_n - 8'd1;

  always @(posedge osc)
    if (clear) hidden <= 1'b0;
    else if (tick && frame_end) hidden <= hidden ^ flip;
endmodule

`default_nettype wire
