// BCT72328S without pads. Every output comes straight from a flip-flop.
//
// There are two clock domains: bct72328s_serial runs on clk, and all the rest on osc.
`default_nettype none

module bct72328s_core #(
    parameter integer CLK_HZ = 500000  // frequency of osc, 500 kHz to 100 MHz
) (
    input wire osc,
    input wire por_n,

    // Serial port
    input  wire stb,
    input  wire clk,
    input  wire din,
    output wire dout_oe,  // 1 pulls DOUT low

    // Panel and keys
    input  wire [ 2:1] k,
    output wire [10:1] sg,
    output wire [ 6:1] gr,
    output wire        gr7_sg11
);
  wire rst_n, tick;

  wire [7:0] held_byte;
  wire held_is_command, held_flag;

  wire [1:0] mode;
  wire [2:0] pulse_code;
  wire common_cathode, display_on, scan_on;

  wire ram_write;
  wire [3:0] address;
  wire [7:0] ram_data;
  wire [2:0] slot;
  wire [11:1] ram_pattern;

  wire [7:0] position;
  wire key_slot, second_half;
  wire [19:0] key_ram;

  bc_timebase #(
      .CLK_HZ      (CLK_HZ),
      .REFERENCE_HZ(500000)
  ) timebase (
      .osc  (osc),
      .por_n(por_n),
      .rst_n(rst_n),
      .tick (tick)
  );

  bct72328s_serial serial (
      .por_n          (por_n),
      .stb            (stb),
      .clk            (clk),
      .din            (din),
      .dout_oe        (dout_oe),
      .held_byte      (held_byte),
      .held_is_command(held_is_command),
      .held_flag      (held_flag),
      .key_ram        (key_ram)
  );

  bct72328s_control control (
      .osc            (osc),
      .rst_n          (rst_n),
      .tick           (tick),
      .held_byte      (held_byte),
      .held_is_command(held_is_command),
      .held_flag      (held_flag),
      .mode           (mode),
      .common_cathode (common_cathode),
      .display_on     (display_on),
      .pulse_code     (pulse_code),
      .scan_on        (scan_on),
      .ram_write      (ram_write),
      .address        (address),
      .ram_data       (ram_data)
  );

  bct72328s_ram ram (
      .osc           (osc),
      .rst_n         (rst_n),
      .write         (ram_write),
      .address       (address),
      .data          (ram_data),
      .grid          (slot),
      .common_cathode(common_cathode),
      .pattern       (ram_pattern)
  );

  bct72328s_scan scan (
      .osc        (osc),
      .rst_n      (rst_n),
      .tick       (tick),
      .mode       (mode),
      .display_on (display_on),
      .pulse_code (pulse_code),
      .scan_on    (scan_on),
      .slot       (slot),
      .ram_pattern(ram_pattern),
      .position   (position),
      .key_slot   (key_slot),
      .second_half(second_half),
      .sg         (sg),
      .gr         (gr),
      .gr7_sg11   (gr7_sg11)
  );

  bct72328s_keys keys (
      .osc        (osc),
      .rst_n      (rst_n),
      .tick       (tick),
      .scan_on    (scan_on),
      .position   (position),
      .key_slot   (key_slot),
      .second_half(second_half),
      .k          (k),
      .key_ram    (key_ram)
  );
endmodule

`default_nettype wire
