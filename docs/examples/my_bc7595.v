// A BC7595 for a 1 MHz clock. It scans at 95.8 Hz from DIG5 down, and its keys in 84 ms.
`default_nettype none

module my_bc7595 (
    input  wire       osc,
    input  wire       por_n,
    input  wire       rx,
    output wire       tx,
    inout  wire [7:0] seg,
    inout  wire [5:0] dig
);
  wire ready;
  wire [10:0] slot_us;
  wire [2:0] digit;
  wire [7:0] pattern;
  wire [4:0] column;
  reg [7:0] driven, level;

  // A slot opens with only the key column driven, low, and the DIG pins are read as rows.
  always @(posedge osc) begin
    if (!ready) {driven, level} <= 0;
    else if (slot_us == 1) {driven, level} <= {8'd1 << column, 8'h00};
    else if (slot_us == 100) {driven, level} <= {8'hFF, pattern};
  end

  genvar s;
  generate
    for (s = 0; s < 8; s = s + 1) begin : pad
      assign seg[s] = por_n && driven[s] ? level[s] : 1'bz;
    end
  endgenerate

  my_controller #(
      .DIGITS(6), .SLOT_US(1740), .BLINK_STEP_US(10_450), .COLUMNS(8), .ROWS(6), .LOOKS(6)
  ) controller (
      .osc(osc), .por_n(por_n), .rx(rx), .tx(tx), .dig(dig),
      .ready(ready), .slot_us(slot_us), .digit(digit),
      .address({2'b00, digit}), .pattern(pattern),
      .column(column), .look(slot_us == 80), .rows(dig)
  );
endmodule
