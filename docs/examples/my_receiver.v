// Takes 8N1 bytes at 9600 baud from a 1 MHz clock, and pairs them into commands.
`default_nettype none

module my_receiver (
    input  wire       osc,
    input  wire       reset,
    input  wire       rx,
    output reg        execute,  // for one cycle, with the two bytes below
    output reg  [7:0] command,
    output reg  [7:0] data
);
  localparam [6:0] BIT_US = 104;
  localparam [15:0] DEADLINE_US = 12_000;

  reg [2:0] line;
  reg busy, have_command;
  reg [6:0] until_sample;
  reg [3:0] position;  // 0 is the start bit, and 9 the stop bit
  reg [15:0] idle_us;

  wire sample = busy && until_sample == 0;
  wire received = sample && position == 9 && line[1];

  always @(posedge osc) begin
    line <= {line[1:0], rx};
    if (reset) begin
      busy <= 0;
    end else if (!busy) begin
      busy <= line[2:1] == 2'b10;
      until_sample <= BIT_US / 2 - 2;
      position <= 0;
    end else if (sample) begin
      until_sample <= BIT_US - 1;
      position <= position + 1;
      if (position == 0) busy <= !line[1];
      else if (position == 9) busy <= 0;
      else data <= {line[1], data[7:1]};
    end else begin
      until_sample <= until_sample - 1;
    end
  end

  always @(posedge osc) begin
    idle_us <= busy || reset ? 0 : idle_us + 1;
    execute <= !reset && received && have_command;
    if (received && !have_command) command <= data;
    if (reset || idle_us == DEADLINE_US) have_command <= 0;
    else if (received) have_command <= !have_command;
  end
endmodule
