// The slow key scan. It stays on a column for LOOKS looks, and a key has changed if they all say so.
`default_nettype none

module my_keys #(
    parameter [4:0] COLUMNS = 24,
    parameter ROWS = 4,
    parameter [2:0] LOOKS = 4
) (
    input  wire            osc,
    input  wire            reset,
    output reg  [     4:0] column,
    input  wire            look,    // `closed` now holds the keys of `column`
    input  wire [ROWS-1:0] closed,
    output wire            report,
    output wire [     7:0] code,
    input  wire            stall    // the report was not taken
);
  reg [127:0] down;  // by key value, as last reported
  reg [ROWS-1:0] differed, changed;
  reg [2:0] looks;
  reg [6:0] key;

  wire [6:0] first_key = ROWS[6:0] * {2'b00, column};
  wire [ROWS-1:0] differs = differed & (closed ^ down[first_key+:ROWS]);

  assign report = changed[0];
  assign code = {down[key], key};

  always @(posedge osc) begin
    if (changed != 0 && !stall) begin
      if (report) down[key] <= !down[key];
      changed <= changed >> 1;
      key <= key + 1;
    end
    if (look) begin
      looks <= looks + 1;
      differed <= differs;
      if (looks == LOOKS - 1) begin
        changed <= differs;
        key <= first_key;
        column <= column == 0 ? COLUMNS - 1 : column - 1;
        looks <= 0;
        differed <= {ROWS{1'b1}};
      end
    end
    if (reset) begin
      down <= 0;
      {column, looks, changed} <= 0;
      differed <= {ROWS{1'b1}};
    end
  end
endmodule
