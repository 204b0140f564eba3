// A BC7591 for a 1 MHz clock. It scans at 95.4 Hz from DIG7 down, and its keys in 126 ms.
`default_nettype none

module my_bc7591 (
    input  wire       osc,
    input  wire       por_n,
    input  wire       rx,
    input  wire [3:0] r,
    output wire       tx,
    output wire [7:0] dig,
    output reg        dat,
    output reg        clk
);
  wire ready;
  wire [10:0] slot_us;
  wire [2:0] digit;
  wire [7:0] pattern;
  wire [4:0] column;

  // A slot opens with two words, at 2 us a bit and farthest output first: the key column, then
  // the segments. The rows are read in between.
  wire [4:0] output_number = ~slot_us[5:1];
  wire shifting = ready && slot_us < 192 && !slot_us[6];

  always @(posedge osc) begin
    clk <= shifting && slot_us[0];
    if (!shifting) dat <= 0;
    else if (!slot_us[0]) dat <= slot_us[7] ? pattern[output_number[2:0]] : output_number != column;
  end

  my_controller #(
      .DIGITS(8), .SLOT_US(1310), .BLINK_STEP_US(11_000), .COLUMNS(24), .ROWS(4), .LOOKS(4)
  ) controller (
      .osc(osc), .por_n(por_n), .rx(rx), .tx(tx), .dig(dig),
      .ready(ready), .slot_us(slot_us), .digit(digit),
      .address({output_number[4:3], digit}), .pattern(pattern),
      .column(column), .look(slot_us == 120), .rows(r)
  );
endmodule
