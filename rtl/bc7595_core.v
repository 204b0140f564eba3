// The BC7595 without its pads. Every output comes straight from a flip-flop.
`default_nettype none

module bc7595_core #(
    parameter integer CLK_HZ = 921600
) (
    input  wire       osc,
    input  wire       por_n,
    input  wire       rx,
    input  wire [5:0] dig_in,
    output wire       tx_oe,    // 1 pulls the pad low
    output wire [5:0] dig_oe,   // likewise
    output wire [7:0] seg_out,
    output wire [7:0] seg_oe
);
  wire rst_n, tick, running, take, hide, strobing;
  wire unused_restart;  // no pad moves at position 0, so RESET has nothing to stop
  wire [10:0] position;
  wire [ 2:0] digit;
  wire [7:0] opcode, data, lit;
  wire [7:0] content, new_content, blink, new_blink;

  // A lap of the walk takes 16 positions. The scan's register is read at 191, for the load at 192.
  wire [2:0] address = position[3:1];

  bc_controller #(
      .CLK_HZ        (CLK_HZ),
      .DIGITS        (6),
      .SLOT_TICKS    (1560),
      .DIM_UNIT_TICKS(5),
      .ROWS          (6),
      .COLUMNS       (8)
  ) controller (
      .osc     (osc),
      .por_n   (por_n),
      .rx      (rx),
      .rows    (dig_in),
      .tx_oe   (tx_oe),
      .dig_oe  (dig_oe),
      .rst_n   (rst_n),
      .tick    (tick),
      .running (running),
      .restart (unused_restart),
      .position(position),
      .digit   (digit),
      .take    (take),
      .opcode  (opcode),
      .data    (data),
      .hide    (hide),
      .strobing(strobing)
  );

  bc_edit edit (
      .opcode     (opcode),
      .data       (data),
      .address    ({2'b00, address}),
      .content    (content),
      .blink      (blink),
      .new_content(new_content),
      .new_blink  (new_blink)
  );

  bc_registers #(.ADDRESS_BITS(3)) display (
      .osc         (osc),
      .tick        (tick),
      .running     (running),
      .take        (take),
      .hide        (hide),
      .scanning    (position[5]),
      .write_lap   (position[4]),
      .odd         (position[0]),
      .address     (address),
      .content     (content),
      .blink       (blink),
      .new_content (new_content),
      .new_blink   (new_blink),
      .fetch       (1'b1),
      .scan_address(digit),
      .lit         (lit)
  );

  bc7595_segments segments (
      .osc     (osc),
      .rst_n   (rst_n),
      .tick    (tick),
      .enable  (running),
      .position(position),
      .digit   (digit),
      .lit     (lit),
      .strobing(strobing),
      .seg_out (seg_out),
      .seg_oe  (seg_oe)
  );
endmodule

`default_nettype wire
