// Synchronises the RX pin and rejects spikes: line takes a level that was seen four ticks in a row.
`default_nettype none

module bc_rx_filter (
    input  wire osc,
    input  wire rst_n,
    input  wire tick,
    input  wire rx,
    output reg  line,
    output wire fell    // line fell at the previous tick
);
  reg       metastable;
  reg [3:0] seen;
  reg       was_high;

  assign fell = was_high && !line;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) {seen, metastable} <= 5'b11111;
    else if (tick) {seen, metastable} <= {seen[2:0], metastable, rx};

  always @(posedge osc or negedge rst_n)
    if (!rst_n) {was_high, line} <= 2'b11;
    else if (tick) {was_high, line} <= {line, line ? |seen : &seen};
endmodule

`default_nettype wire
