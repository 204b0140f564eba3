// Compares bc_timebase with the timing page: tick t is edge 4 + ceil(t * CLK_HZ / 921600).
// lint-flags: --timing
`default_nettype none

module timebase_bench #(
    parameter integer CLK_HZ      = 921600,
    parameter integer EXPECTED_HZ = CLK_HZ
);
  reg osc = 1'b0, por_n = 1'b0;
  wire rst_n, tick;
  reg [63:0] number, ticks = 0;
  integer wrong = 0;

  bc_timebase #(.CLK_HZ(CLK_HZ)) timebase (
      .osc  (osc),
      .por_n(por_n),
      .rst_n(rst_n),
      .tick (tick)
  );

  initial begin
    repeat (4) #1 osc = !osc;
    por_n = 1'b1;
    for (number = 1; number <= 20000; number = number + 1) begin
      #1;
      if (rst_n !== (number > 2)) wrong = wrong + 1;
      if (tick !== (number == 4 + (ticks * EXPECTED_HZ + 921599) / 921600)) wrong = wrong + 1;
      if (tick) ticks = ticks + 1;
      repeat (2) #1 osc = !osc;
    end
    por_n = 1'b0;
    #1 if ({rst_n, tick} !== 2'b00) wrong = wrong + 1;
    $display("%0d wrong", wrong);
  end
endmodule

`default_nettype wire
