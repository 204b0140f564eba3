// Brings each byte of the BCT72328S serial port into the osc domain and executes it.
//
// Only held_flag is synchronised. The byte is read two to three ticks (at most 6 us) after the flag
// flips, when it has long been still. ram_write is high for that one edge of osc.
`default_nettype none

module bct72328s_control (
    input wire osc,
    input wire rst_n,
    input wire tick,

    // From the clk domain
    input wire [7:0] held_byte,
    input wire       held_is_command,
    input wire       held_flag,

    // Settings
    output reg [1:0] mode,  // 8x7, 9x7, 10x7, 11x6
    output reg       common_cathode,
    output reg       display_on,
    output reg [2:0] pulse_code,
    output reg       scan_on,

    // Display RAM
    output wire       ram_write,
    output reg  [3:0] address,
    output wire [7:0] ram_data
);
  localparam [1:0] SET_MODE = 2'b00, SET_DATA = 2'b01, SET_DISPLAY = 2'b10, SET_ADDRESS = 2'b11;
  localparam [1:0] MODE_9X7 = 2'b01;
  localparam [1:0] WRITE_RAM = 2'b00;

  reg flag_meta, flag_seen, flag_before;
  reg fixed_address;
  reg takes_data;  // the last command is one that display data may follow

  wire [1:0] kind = held_byte[7:6];
  wire execute = tick && flag_seen != flag_before;
  wire command = execute && held_is_command;
  wire past_ram = &address[3:1];  // 0E or 0F

  assign ram_write = execute && !held_is_command && takes_data;
  assign ram_data  = held_byte;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) {flag_before, flag_seen, flag_meta} <= 3'b000;
    else if (tick) {flag_before, flag_seen, flag_meta} <= {flag_seen, flag_meta, held_flag};

  always @(posedge osc or negedge rst_n)
    if (!rst_n) begin
      mode <= MODE_9X7;
      {display_on, pulse_code, scan_on} <= 5'd0;
    end else if (command && kind == SET_DISPLAY) begin
      {display_on, pulse_code} <= held_byte[3:0];
      scan_on <= scan_on || held_byte[3];
    end else if (command && kind == SET_MODE && held_byte[1:0] != mode) begin
      mode <= held_byte[1:0];
      {display_on, scan_on} <= 2'b00;
    end

  always @(posedge osc or negedge rst_n)
    if (!rst_n) {common_cathode, fixed_address} <= 2'b00;
    else if (command && kind == SET_DATA)
      {common_cathode, fixed_address} <= {held_byte[5], held_byte[2]};

  always @(posedge osc or negedge rst_n)
    if (!rst_n) takes_data <= 1'b0;
    else if (command)
      takes_data <= kind == SET_ADDRESS || (kind == SET_DATA && held_byte[1:0] == WRITE_RAM);

  always @(posedge osc or negedge rst_n)
    if (!rst_n) address <= 4'd0;
    else if (command && kind == SET_ADDRESS) address <= held_byte[3:0];
    else if (ram_write && !fixed_address && !past_ram) address <= address + 4'd1;
endmodule

`default_nettype wire
