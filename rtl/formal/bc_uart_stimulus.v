// Stimulus for the replays of BC7591 and BC7595: power-on and the delay. Then every key changes once
// a frame, which is faster than TX can report, and the host sends 55 back to back: four 3.5% fast
// and four 3.5% slow, over and over.
`default_nettype none

module bc_uart_stimulus #(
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
  // In hundredths of a tick
  localparam integer FAST_BIT = 9275, SLOW_BIT = 9948;

  integer cycle = 0;
  integer bits_sent = 0;
  integer into_bit = 0;

  wire sending = cycle >= DELAY_TICKS + 100;
  wire [31:0] bit_time = bits_sent / 40 % 2 == 0 ? FAST_BIT : SLOW_BIT;

  always @(negedge osc) cycle <= cycle + 1;
  always @(negedge osc) rows <= {ROWS{cycle / FRAME_TICKS % 2 == 0}};

  always @(negedge osc)
    if (sending) begin
      into_bit <= (into_bit + 100) % bit_time;
      if (into_bit + 100 >= bit_time) bits_sent <= bits_sent + 1;
    end

  assign por_n = cycle >= 2;
  assign rx    = !sending || bits_sent[0];
  assign done  = cycle == DELAY_TICKS + 9 * FRAME_TICKS;
endmodule

`default_nettype wire
