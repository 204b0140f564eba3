// A memory that maps to one block RAM. It has no reset: its user writes a word before reading it.
//
// read_data follows one edge after read and holds until the next. A write suppresses a read on
// the same edge, so no result depends on how the target resolves a collision.
`default_nettype none

module bc_ram #(
    parameter integer ADDRESS_BITS = 8,
    parameter integer WIDTH        = 8
) (
    input  wire                    osc,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] write_address,
    input  wire [       WIDTH-1:0] write_data,
    input  wire                    read,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output reg  [       WIDTH-1:0] read_data
);
  reg [WIDTH-1:0] words[0:(1<<ADDRESS_BITS)-1];

  always @(posedge osc)
    if (write) words[write_address] <= write_data;
    else if (read) read_data <= words[read_address];
endmodule

`default_nettype wire
