// BC7591 with its properties. docs/formal.md explains the ports.
`default_nettype none

module bc7591_proof (
    input wire       osc,
    input wire       por_n,
    input wire       rx,
    input wire [3:0] rows,
    // Tied to the pads' enables by the script
    input wire       tx_driven,
    input wire [7:0] dig_driven
);
  wire tx, dat, clk;
  wire [7:0] dig;

  bc7591 dut (
      .osc  (osc),
      .por_n(por_n),
      .rx   (rx),
      .tx   (tx),
      .r    (rows),
      .dig  (dig),
      .dat  (dat),
      .clk  (clk)
  );

  bc_uart_properties #(
      .DIGITS        (8),
      .SLOT_TICKS    (1240),
      .DIM_UNIT_TICKS(4),
      .LINES         (2)
  ) properties (
      .osc       (osc),
      .por_n     (por_n),
      .rx        (rx),
      .tx        (tx),
      .tx_driven (tx_driven),
      .dig       (dig),
      .dig_driven(dig_driven),
      .lines     ({dat, clk})
  );

  wire        running = dut.core.running;
  wire [10:0] position = dut.core.position;

  always @* lemma_chain_rests : assert (!running || position <= 11'd208 || !dat && !clk);
endmodule

`default_nettype wire
