// BC7595 with its properties. docs/formal.md explains the ports.
`default_nettype none

module bc7595_proof (
    input wire       osc,
    input wire       por_n,
    input wire       rx,
    // The script puts these on the DIG pads while they are released
    input wire [5:0] rows,
    // Tied to the pads' enables by the script
    input wire       tx_driven,
    input wire [7:0] seg_driven,
    input wire [5:0] dig_driven
);
  wire tx;
  wire [7:0] seg;
  wire [5:0] dig;

  bc7595 dut (
      .osc  (osc),
      .por_n(por_n),
      .rx   (rx),
      .tx   (tx),
      .seg  (seg),
      .dig  (dig)
  );

  bc_uart_properties #(
      .DIGITS        (6),
      .SLOT_TICKS    (1560),
      .DIM_UNIT_TICKS(5),
      .LINES         (16)
  ) properties (
      .osc       (osc),
      .por_n     (por_n),
      .rx        (rx),
      .tx        (tx),
      .tx_driven (tx_driven),
      .dig       (dig),
      .dig_driven(dig_driven),
      .lines     ({seg_driven, seg_driven & seg})
  );

  always @* lemma_rows_reach_pads : assert ((dig | dig_driven) == (rows | dig_driven));
endmodule

`default_nettype wire
