// All that BC7591 and BC7595 share, for a 1 MHz clock. Each digit has a slot: its first 200 us are
// dark, for the top to look at the keys and set up the segments, and its light comes at the end.
`default_nettype none

module my_controller #(
    parameter DIGITS = 8,
    parameter [10:0] SLOT_US = 1310,
    parameter [13:0] BLINK_STEP_US = 11_000,
    parameter [4:0] COLUMNS = 24,
    parameter ROWS = 4,
    parameter [2:0] LOOKS = 4
) (
    input  wire              osc,
    input  wire              por_n,
    input  wire              rx,
    output wire              tx,
    output wire [DIGITS-1:0] dig,
    output wire              ready,
    output reg  [      10:0] slot_us,
    output reg  [       2:0] digit,
    input  wire [       4:0] address,
    output wire [       7:0] pattern,
    output wire [       4:0] column,
    input  wire              look,
    input  wire [  ROWS-1:0] rows
);
  localparam [18:0] POWER_UP_US = 285_000;

  reg [18:0] awake_us;
  reg [DIGITS-1:0] lit;
  wire execute, display_off, report;
  wire [7:0] command, data, code;
  wire [3:0] dim;

  // RESET doesn't repeat the power-up delay.
  wire restart = execute && {command, data} == 16'hFF5A;
  wire send_zero = execute && {command, data} == 16'hFFFF;
  wire [10:0] on_us = 11'd1070 - 11'd68 * dim;

  assign ready = por_n && awake_us == POWER_UP_US;

  always @(posedge osc) begin
    if (!por_n) awake_us <= 0;
    else if (!ready) awake_us <= awake_us + 1;

    slot_us <= slot_us + 1;
    if (!ready) begin
      {slot_us, digit} <= 0;
    end else if (slot_us == SLOT_US - 1) begin
      slot_us <= 0;
      digit <= digit == 0 ? DIGITS[2:0] - 3'd1 : digit - 3'd1;
    end

    lit <= 0;
    if (ready && !display_off && slot_us >= SLOT_US - 10 - on_us && slot_us < SLOT_US - 10) lit <= 1 << digit;
  end

  genvar d;
  generate
    for (d = 0; d < DIGITS; d = d + 1) begin : pad
      assign dig[d] = por_n && lit[d] ? 1'b0 : 1'bz;
    end
  endgenerate

  my_receiver receiver (
      .osc(osc), .reset(!ready), .rx(rx),
      .execute(execute), .command(command), .data(data)
  );
  my_display #(.BLINK_STEP_US(BLINK_STEP_US)) display (
      .osc(osc), .reset(!ready || restart), .execute(execute),
      .command(command), .data(data),
      .address(address), .pattern(pattern), .dim(dim), .display_off(display_off)
  );
  my_keys #(.COLUMNS(COLUMNS), .ROWS(ROWS), .LOOKS(LOOKS)) keys (
      .osc(osc), .reset(!ready || restart),
      .column(column), .look(look), .closed(~rows),
      .report(report), .code(code), .stall(send_zero)
  );
  my_sender sender (
      .osc(osc), .reset(!ready), .flush(restart),
      .push(report || send_zero), .value(send_zero ? 8'h00 : code), .tx(tx)
  );
endmodule
