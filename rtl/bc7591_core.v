// The BC7591 without its pads. Every output comes straight from a flip-flop.
`default_nettype none

module bc7591_core #(
    parameter integer CLK_HZ = 921600
) (
    input  wire       osc,
    input  wire       por_n,
    input  wire       rx,
    input  wire [3:0] r,
    output wire       tx_oe,   // 1 pulls the pad low
    output wire [7:0] dig_oe,  // likewise
    output wire       dat,
    output wire       clk
);
  wire rst_n, tick, running, restart, take, hide, strobing, fetch;
  wire [10:0] position;
  wire [ 2:0] digit;
  wire [ 1:0] group;
  wire [ 4:0] address;
  wire [7:0] opcode, data, lit;
  wire [7:0] content, common_content, new_content;
  wire [7:0] blink, common_blink, new_blink;

  bc_controller #(
      .CLK_HZ        (CLK_HZ),
      .DIGITS        (8),
      .SLOT_TICKS    (1240),
      .DIM_UNIT_TICKS(4),
      .ROWS          (4),
      .COLUMNS       (24)
  ) controller (
      .osc     (osc),
      .por_n   (por_n),
      .rx      (rx),
      .rows    (r),
      .tx_oe   (tx_oe),
      .dig_oe  (dig_oe),
      .rst_n   (rst_n),
      .tick    (tick),
      .running (running),
      .restart (restart),
      .position(position),
      .digit   (digit),
      .take    (take),
      .opcode  (opcode),
      .data    (data),
      .hide    (hide),
      .strobing(strobing)
  );

  bc_edit common_edit (
      .opcode     (opcode),
      .data       (data),
      .address    (address),
      .content    (content),
      .blink      (blink),
      .new_content(common_content),
      .new_blink  (common_blink)
  );

  bc7591_edit edit (
      .osc           (osc),
      .tick          (tick),
      .position      (position[5:0]),
      .opcode        (opcode),
      .data          (data),
      .address       (address),
      .content       (content),
      .common_content(common_content),
      .common_blink  (common_blink),
      .new_content   (new_content),
      .new_blink     (new_blink)
  );

  bc_registers #(.ADDRESS_BITS(5)) display (
      .osc         (osc),
      .tick        (tick),
      .running     (running),
      .take        (take),
      .hide        (hide),
      .scanning    (position[7]),
      .write_lap   (position[6]),
      .odd         (position[0]),
      .address     (address),
      .content     (content),
      .blink       (blink),
      .new_content (new_content),
      .new_blink   (new_blink),
      .fetch       (fetch),
      .scan_address({group, digit}),
      .lit         (lit)
  );

  bc7591_chain chain (
      .osc     (osc),
      .rst_n   (rst_n),
      .tick    (tick),
      .enable  (running && !restart),
      .position(position),
      .quarter (digit[1:0]),
      .strobing(strobing),
      .fetch   (fetch),
      .group   (group),
      .lit     (lit),
      .dat     (dat),
      .clk     (clk)
  );
endmodule

`default_nettype wire
