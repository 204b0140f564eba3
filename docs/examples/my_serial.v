// The serial port and registers of BCT72328S, all clocked by the host's CLK.
// Where the datasheet is silent: only an address command is followed by data, a read command leaves
// PANEL and ADMODE alone and blocks writes, the address wraps after 0F, and DOUT ends in ones.
`default_nettype none

module my_serial (
    input  wire         por_n,
    input  wire         stb,
    input  wire         clk,
    input  wire         din,
    output wire         dout,
    input  wire [ 19:0] keys,
    output reg  [127:0] ram,             // undefined until written
    output reg  [  1:0] mode,
    output reg          common_cathode,
    output reg  [  2:0] dim,
    output reg          display_on,
    output reg          scanning
);
  localparam [1:0] COMMAND = 0, DATA = 1, READ = 2;

  reg [1:0] phase;
  reg [2:0] bits;
  reg [6:0] earlier;
  reg [3:0] address;
  reg [4:0] key_bit;
  reg address_valid, fixed_address, writing, pull_low;

  wire idle = stb || !por_n;
  wire [7:0] value = {din, earlier};
  wire complete = !stb && bits == 7;
  wire [31:0] answer = {8'hFF, 4'h0, keys};

  assign dout = pull_low && !idle ? 1'b0 : 1'bz;

  always @(posedge clk) earlier <= value[7:1];

  always @(posedge clk or posedge idle) begin
    if (idle) begin
      bits <= 0;
      phase <= COMMAND;
    end else begin
      bits <= bits + 1;
      if (complete && phase == COMMAND) begin
        if (value[7:6] == 2'b11) phase <= DATA;
        if (value[7:6] == 2'b01 && value[1]) phase <= READ;
      end
    end
  end

  always @(negedge clk or posedge idle) begin
    if (idle) begin
      key_bit <= 0;
      pull_low <= 0;
    end else if (phase == READ) begin
      pull_low <= !answer[key_bit];
      if (key_bit != 31) key_bit <= key_bit + 1;
    end
  end

  wire store = complete && phase == DATA && writing && address_valid;
  always @(posedge clk) if (store) ram[8*address+:8] <= value;

  always @(posedge clk or negedge por_n) begin
    if (!por_n) begin
      mode <= 1;
      common_cathode <= 0;
      fixed_address <= 0;
      writing <= 1;
      dim <= 0;
      display_on <= 0;
      scanning <= 0;
      {address_valid, address} <= 5'h10;
    end else if (store) begin
      if (!fixed_address) address <= address + 1;
    end else if (complete && phase == COMMAND) begin
      case (value[7:6])
        2'b00:
        if (value[1:0] != mode) begin
          mode <= value[1:0];
          {display_on, scanning} <= 2'b00;
        end
        2'b01: begin
          writing <= !value[1];
          if (!value[1]) {common_cathode, fixed_address} <= {value[5], value[2]};
        end
        2'b10: begin
          {display_on, dim} <= value[3:0];
          scanning <= scanning || value[3];
        end
        2'b11: {address_valid, address} <= {value[3:0] < 14, value[3:0]};
      endcase
    end
  end
endmodule
