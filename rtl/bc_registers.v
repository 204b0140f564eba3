// The display registers and their blink bits, in one block RAM.
//
// A slot opens with two laps of a walk: the register at address is read on an even position and
// replaced on the odd one after it. Only the second lap writes, and only in a slot that takes a
// command, or with zeros in the delay. After it the scan reads.
`default_nettype none

module bc_registers #(
    parameter integer ADDRESS_BITS = 5
) (
    input  wire                    osc,
    input  wire                    tick,
    input  wire                    running,
    input  wire                    take,
    input  wire                    hide,          // blinking bits are dark
    // The two bits of the position above the address, and the one below
    input  wire                    scanning,
    input  wire                    write_lap,
    input  wire                    odd,
    // The walk
    input  wire [ADDRESS_BITS-1:0] address,
    output wire [             7:0] content,
    output wire [             7:0] blink,
    input  wire [             7:0] new_content,
    input  wire [             7:0] new_blink,
    // The scan; lit follows the tick with fetch
    input  wire                    fetch,
    input  wire [ADDRESS_BITS-1:0] scan_address,
    output wire [             7:0] lit
);
  reg editing;

  always @(posedge osc)
    if (!running) editing <= 1'b0;
    else if (tick) editing <= take || editing && !scanning;

  bc_ram #(
      .ADDRESS_BITS(ADDRESS_BITS),
      .WIDTH       (16)
  ) registers (
      .osc          (osc),
      .write        (tick && (editing || !running) && write_lap && odd),
      .write_address(address),
      .write_data   (running ? {new_blink, new_content} : 16'h0000),
      .read         (tick && (fetch || !scanning)),
      .read_address (scanning ? scan_address : address),
      .read_data    ({blink, content})
  );

  assign lit = hide ? content & ~blink : content;
endmodule

`default_nettype wire
