// The serial port of BCT72328S. It is clocked by the host's clk, because a bit can be half as long
// as a tick and din holds for only 20 ns.
//
// The rising edge that completes a byte loads held_byte and held_is_command and flips held_flag.
// They stay for eight more edges, 8 us or longer; the reader must take them within that time.
// key_ram comes from the other clock domain and is sampled one bit at a time.
`default_nettype none

module bct72328s_serial (
    input wire por_n,

    // Pins
    input  wire stb,
    input  wire clk,
    input  wire din,
    output reg  dout_oe,

    // To and from the osc domain
    output reg  [ 7:0] held_byte,
    output reg         held_is_command,
    output reg         held_flag,
    input  wire [19:0] key_ram
);
  localparam [1:0] PAST_KEYS = 2'd3;

  reg  [ 2:0] bit_index;
  reg         past_command;
  reg         reading;
  reg  [ 1:0] data_index;  // whole data bytes so far, up to PAST_KEYS
  reg  [ 6:0] earlier_bits;

  wire        last_bit = bit_index == 3'd7;
  wire [ 7:0] incoming = {din, earlier_bits};
  wire [31:0] reply = {12'd0, key_ram};

  // por_n and stb clear the transfer in branches of their own. Synthesis joins them in one gate, but
  // a joined signal has no edge at power-on, when stb is high, and a two-state simulator needs one.
  always @(posedge clk or posedge stb or negedge por_n)
    if (!por_n) {bit_index, past_command, reading, data_index} <= 7'd0;
    else if (stb) {bit_index, past_command, reading, data_index} <= 7'd0;
    else begin
      bit_index <= bit_index + 3'd1;
      if (last_bit) begin
        past_command <= 1'b1;
        if (!past_command) reading <= incoming[7:6] == 2'b01 && incoming[1:0] == 2'b10;
        else if (data_index != PAST_KEYS) data_index <= data_index + 2'd1;
      end
    end

  always @(negedge clk or posedge stb or negedge por_n)
    if (!por_n) dout_oe <= 1'b0;
    else if (stb) dout_oe <= 1'b0;
    else dout_oe <= reading && !reply[{data_index, bit_index}];

  // While stb is high bit_index is 0, so what is shifted in then never completes a byte.
  always @(posedge clk) begin
    earlier_bits <= incoming[7:1];
    if (last_bit) {held_is_command, held_byte} <= {!past_command, incoming};
  end

  always @(posedge clk or negedge por_n)
    if (!por_n) held_flag <= 1'b0;
    else if (last_bit) held_flag <= !held_flag;
endmodule

`default_nettype wire
