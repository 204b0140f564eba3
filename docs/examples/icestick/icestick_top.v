// The example BCT72328S as an iCEstick project: a PLL, pad cells, and no reset pin.
// lint-flags: -y docs/examples -DBCSIM_UNWRAPPED -Wno-PINMISSING -Wno-UNDRIVEN -Wno-LATCH -Wno-ASSIGNIN -Wno-UNUSED -Wno-WIDTH -Wno-DECLFILENAME -Wno-SYNCASYNCNET -v tb/sources/sim/runtime/cells/ice40.v -y tb/sources/sim/runtime/cells
`default_nettype none

module icestick_top #(
    parameter integer CLK_HZ = 24000000  // what the PLL gives; a multiple of 2 MHz
) (
    input  wire        osc,  // 12 MHz
    input  wire        stb,
    input  wire        clk,
    input  wire        din,
    input  wire [ 2:1] k,
    inout  wire        dout,
    output wire [10:1] sg,
    output wire [ 6:1] gr,
    output wire        gr7_sg11
);
  // 12 MHz x 64 / 32
  wire fast, locked;
  SB_PLL40_CORE #(
      .FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'd63), .DIVQ(3'd5), .FILTER_RANGE(3'd1)
  ) pll (
      .REFERENCECLK(osc), .RESETB(1'b1), .BYPASS(1'b0), .PLLOUTGLOBAL(fast), .LOCK(locked)
  );

  // The core runs at 1 MHz, and is held in reset for four of its cycles after the PLL locks.
  reg [3:0] phase = 0;
  reg slow = 0;
  always @(posedge fast) begin
    phase <= phase + 1;
    if (phase == CLK_HZ / 2000000 - 1) {phase, slow} <= {4'd0, !slow};
  end

  wire core_clock;
  SB_GB clock_buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(slow), .GLOBAL_BUFFER_OUTPUT(core_clock));

  reg [3:0] awake = 0;
  always @(posedge core_clock) awake <= {awake[2:0], locked};

  // STB comes in through a pad cell with a pull-up, and GR7 goes out through one.
  wire strobe, last_line;
  SB_IO #(.PIN_TYPE(6'b000001), .PULLUP(1'b1)) stb_pad (.PACKAGE_PIN(stb), .D_IN_0(strobe));
  SB_IO #(.PIN_TYPE(6'b011001)) gr7_pad (.PACKAGE_PIN(gr7_sg11), .D_OUT_0(last_line));

  my_bct72328s core (
      .osc(core_clock), .por_n(awake[3]), .stb(strobe), .clk(clk), .din(din), .k(k),
      .dout(dout), .sg(sg), .gr(gr), .gr7_sg11(last_line)
  );
endmodule

`default_nettype wire
