// The commands that leave the display registers alone, and the settings that they write.
`default_nettype none

module bc_settings (
    input  wire       osc,
    input  wire       tick,
    input  wire       clear,
    // The command
    input  wire       take,
    input  wire [7:0] opcode,
    input  wire [7:0] data,
    // Settings
    output reg        display_off,
    output reg        blink_off,
    output reg  [7:0] blink_speed,
    output reg  [3:0] dim_level,
    // High at the tick that takes the command
    output wire       restart,
    output wire       send_zero
);
  localparam [7:0] GLOBAL_CTL = 8'hF0, BLINK_SPEED = 8'hF2, DIM_CTL = 8'hF3;
  localparam [15:0] RESET = 16'hFF5A, UART_SEND_0 = 16'hFFFF;

  assign restart   = take && {opcode, data} == RESET;
  assign send_zero = take && {opcode, data} == UART_SEND_0;

  always @(posedge osc)
    if (clear) begin
      {display_off, blink_off} <= 2'b00;
      blink_speed <= 8'd50;
      dim_level <= 4'd0;
    end else if (tick && take) begin
      if (opcode == GLOBAL_CTL) {display_off, blink_off} <= data[1:0];
      if (opcode == BLINK_SPEED) blink_speed <= data;
      if (opcode == DIM_CTL) dim_level <= data[3:0];
    end
endmodule

`default_nettype wire
