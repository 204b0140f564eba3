// Stimulus for the replays of BC7591 and BC7595: power-on, the delay, and then every key changing
// once a frame, which is faster than TX can report.
`default_nettype none

module bc_key_storm #(
    parameter integer ROWS        = 4,
    parameter integer FRAME_TICKS = 9920
) (
    input  wire            osc,
    output wire            por_n,
    output wire            rx,
    output reg  [ROWS-1:0] rows,
    output wire            done
);
  localparam integer DELAY_TICKS = 276480;

  integer cycle = 0;

  always @(negedge osc) cycle <= cycle + 1;
  always @(negedge osc) rows <= {ROWS{cycle / FRAME_TICKS % 2 == 0}};

  assign por_n = cycle >= 2;
  assign rx    = 1'b1;
  assign done  = cycle == DELAY_TICKS + 9 * FRAME_TICKS;
endmodule

`default_nettype wire
