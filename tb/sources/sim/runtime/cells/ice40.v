// Stand-ins for the iCE40's pad and clock cells. An enable or a reset that is left open lets a cell run.
// lint-flags: -DBCSIM_UNWRAPPED -Wno-MULTITOP -Wno-DECLFILENAME -Wno-UNUSED -Wno-UNDRIVEN -Wno-LATCH -Wno-PINCONNECTEMPTY

// The registers of a pad, which start at 0. PIN_TYPE has three fields of two bits:
//
//             0           1           2                    3
//     enable  never       always      direct               registered
//     output  both edges  registered  direct               registered, inverted
//     input   registered  direct      registered, latched  direct, latched
module bcsim_ice40_pad #(
    parameter [5:0] PIN_TYPE = 0,
    parameter [0:0] NEG_TRIGGER = 0
) (
    input  wire pin, hold, clock_enable, input_clock, output_clock, enable, out_0, out_1,
    output wire in_0, in_1, level, drives
);
  wire runs = clock_enable !== 1'b0;
  wire in_tick = input_clock ^ NEG_TRIGGER;
  wire out_tick = output_clock ^ NEG_TRIGGER;
  reg first_in = 0, second_in = 0, first_out = 0, second_out = 0, enabled = 0, held = 0;

  // An open clock is x under some simulators, and going there counts as an edge.
  always @(posedge in_tick) if (runs && in_tick) first_in <= pin;
  always @(negedge in_tick) if (runs && !in_tick) second_in <= pin;
  always @(posedge out_tick) if (runs && out_tick) {enabled, first_out} <= {enable, out_0};
  always @(negedge out_tick) if (runs && !out_tick) second_out <= out_1;

  wire taken = PIN_TYPE[0] ? pin : first_in;
  wire holds = PIN_TYPE[1] && hold === 1'b1;
  always @* if (!holds) held = taken;

  buf (in_0, holds ? held : taken);
  buf (in_1, second_in);
  assign level = PIN_TYPE[3] ? (PIN_TYPE[2] ? !first_out : out_0)
                             : (PIN_TYPE[2] || out_tick ? first_out : second_out);
  assign drives = PIN_TYPE[5] ? (PIN_TYPE[4] ? enabled : enable) : PIN_TYPE[4];
endmodule

module SB_IO #(
    parameter [5:0] PIN_TYPE = 0,
    parameter [0:0] PULLUP = 0, NEG_TRIGGER = 0,
    parameter IO_STANDARD = "SB_LVCMOS"
) (
    inout  wire PACKAGE_PIN,
    input  wire LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output wire D_IN_0, D_IN_1
);
  wire level, drives;
  bcsim_ice40_pad #(PIN_TYPE, NEG_TRIGGER) pad (
      PACKAGE_PIN, LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE,
      D_OUT_0, D_OUT_1, D_IN_0, D_IN_1, level, drives
  );
  bufif1 (PACKAGE_PIN, level, drives);
  generate
    if (PULLUP) begin : g_pull
      pullup (PACKAGE_PIN);
    end
  endgenerate
endmodule

module SB_GB_IO #(
    parameter [5:0] PIN_TYPE = 0,
    parameter [0:0] PULLUP = 0, NEG_TRIGGER = 0,
    parameter IO_STANDARD = "SB_LVCMOS"
) (
    inout  wire PACKAGE_PIN,
    output wire GLOBAL_BUFFER_OUTPUT,
    input  wire LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output wire D_IN_0, D_IN_1
);
  SB_IO #(PIN_TYPE, PULLUP, NEG_TRIGGER) pad (
      PACKAGE_PIN, LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE,
      D_OUT_0, D_OUT_1, D_IN_0, D_IN_1
  );
  buf (GLOBAL_BUFFER_OUTPUT, PACKAGE_PIN);
endmodule

module SB_IO_OD #(
    parameter [5:0] PIN_TYPE = 0,
    parameter [0:0] NEG_TRIGGER = 0
) (
    inout  wire PACKAGEPIN,
    input  wire LATCHINPUTVALUE, CLOCKENABLE, INPUTCLK, OUTPUTCLK, OUTPUTENABLE, DOUT1, DOUT0,
    output wire DIN1, DIN0
);
  wire level, drives;
  bcsim_ice40_pad #(PIN_TYPE, NEG_TRIGGER) pad (
      PACKAGEPIN, LATCHINPUTVALUE, CLOCKENABLE, INPUTCLK, OUTPUTCLK, OUTPUTENABLE,
      DOUT0, DOUT1, DIN0, DIN1, level, drives
  );
  bufif1 (PACKAGEPIN, 1'b0, drives && !level);
endmodule

module SB_GB (
    input  wire USER_SIGNAL_TO_GLOBAL_BUFFER,
    output wire GLOBAL_BUFFER_OUTPUT
);
  buf (GLOBAL_BUFFER_OUTPUT, USER_SIGNAL_TO_GLOBAL_BUFFER);
endmodule

module bcsim_oscillator (
    input  wire powered, enabled,
    output wire clock
);
  wire osc;
  bcsim_clock source (osc);
  assign clock = osc && powered !== 1'b0 && enabled !== 1'b0;
endmodule

module SB_HFOSC #(
    parameter TRIM_EN = "0b0", CLKHF_DIV = "0b00"
) (
    input  wire TRIM0, TRIM1, TRIM2, TRIM3, TRIM4, TRIM5, TRIM6, TRIM7, TRIM8, TRIM9,
    input  wire CLKHFPU, CLKHFEN,
    output wire CLKHF
);
  bcsim_oscillator oscillator (CLKHFPU, CLKHFEN, CLKHF);
endmodule

module SB_LFOSC (
    input  wire CLKLFPU, CLKLFEN,
    output wire CLKLF
);
  bcsim_oscillator oscillator (CLKLFPU, CLKLFEN, CLKLF);
endmodule

// The dividers play no part: the faster output is the bench's clock. It locks after four cycles.
module bcsim_pll #(
    parameter [0:0] HALVES_A = 0, HALVES_B = 0
) (
    input  wire reference, bypass, reset_n,
    output wire a, b, lock
);
  wire osc;
  bcsim_clock source (osc);
  wire runs = reset_n !== 1'b0;
  wire bypassed = bypass === 1'b1;
  reg half = 0;
  reg [3:0] age = 0;
  always @(posedge osc) {half, age} <= runs ? {!half, age[2:0], 1'b1} : 5'd0;
  assign a = bypassed ? reference : HALVES_A && !HALVES_B ? half : osc && runs;
  assign b = bypassed ? reference : HALVES_B && !HALVES_A ? half : osc && runs;
  assign lock = age[3] && runs;
endmodule

module SB_PLL40_CORE #(
    parameter FEEDBACK_PATH = "SIMPLE", DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", SHIFTREG_DIV_MODE = 0, FDA_FEEDBACK = 0,
    parameter FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, TEST_MODE = 0,
    parameter EXTERNAL_DIVIDE_FACTOR = 1, ENABLE_ICEGATE = 0,
    parameter [8*14-1:0] PLLOUT_SELECT = "GENCLK"
) (
    input  wire REFERENCECLK, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
  bcsim_pll pll (REFERENCECLK, BYPASS, RESETB, PLLOUTCORE, PLLOUTGLOBAL, LOCK);
endmodule

module SB_PLL40_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", SHIFTREG_DIV_MODE = 0, FDA_FEEDBACK = 0,
    parameter FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, TEST_MODE = 0,
    parameter EXTERNAL_DIVIDE_FACTOR = 1, ENABLE_ICEGATE = 0,
    parameter [8*14-1:0] PLLOUT_SELECT = "GENCLK"
) (
    input  wire PACKAGEPIN, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
  bcsim_pll pll (PACKAGEPIN, BYPASS, RESETB, PLLOUTCORE, PLLOUTGLOBAL, LOCK);
endmodule

module SB_PLL40_2_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", SHIFTREG_DIV_MODE = 0, FDA_FEEDBACK = 0,
    parameter FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, TEST_MODE = 0,
    parameter EXTERNAL_DIVIDE_FACTOR = 1, ENABLE_ICEGATE_PORTA = 0, ENABLE_ICEGATE_PORTB = 0,
    parameter [8*14-1:0] PLLOUT_SELECT_PORTB = "GENCLK"
) (
    input  wire PACKAGEPIN, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire PLLOUTCOREA, PLLOUTGLOBALA, PLLOUTCOREB, PLLOUTGLOBALB, LOCK, SDO
);
  bcsim_pll pll (PACKAGEPIN, BYPASS, RESETB, PLLOUTCOREB, PLLOUTGLOBALB, LOCK);
  assign {PLLOUTCOREA, PLLOUTGLOBALA} = {2{PACKAGEPIN}};
endmodule

module SB_PLL40_2F_CORE #(
    parameter FEEDBACK_PATH = "SIMPLE", DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", SHIFTREG_DIV_MODE = 0, FDA_FEEDBACK = 0,
    parameter FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, TEST_MODE = 0,
    parameter EXTERNAL_DIVIDE_FACTOR = 1, ENABLE_ICEGATE_PORTA = 0, ENABLE_ICEGATE_PORTB = 0,
    parameter [8*14-1:0] PLLOUT_SELECT_PORTA = "GENCLK",
    parameter [8*14-1:0] PLLOUT_SELECT_PORTB = "GENCLK"
) (
    input  wire REFERENCECLK, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire PLLOUTCOREA, PLLOUTGLOBALA, PLLOUTCOREB, PLLOUTGLOBALB, LOCK, SDO
);
  bcsim_pll #(PLLOUT_SELECT_PORTA == "GENCLK_HALF", PLLOUT_SELECT_PORTB == "GENCLK_HALF") pll (
      REFERENCECLK, BYPASS, RESETB, PLLOUTCOREA, PLLOUTCOREB, LOCK
  );
  assign {PLLOUTGLOBALA, PLLOUTGLOBALB} = {PLLOUTCOREA, PLLOUTCOREB};
endmodule

module SB_PLL40_2F_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", SHIFTREG_DIV_MODE = 0, FDA_FEEDBACK = 0,
    parameter FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, TEST_MODE = 0,
    parameter EXTERNAL_DIVIDE_FACTOR = 1, ENABLE_ICEGATE_PORTA = 0, ENABLE_ICEGATE_PORTB = 0,
    parameter [8*14-1:0] PLLOUT_SELECT_PORTA = "GENCLK",
    parameter [8*14-1:0] PLLOUT_SELECT_PORTB = "GENCLK"
) (
    input  wire PACKAGEPIN, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire PLLOUTCOREA, PLLOUTGLOBALA, PLLOUTCOREB, PLLOUTGLOBALB, LOCK, SDO
);
  bcsim_pll #(PLLOUT_SELECT_PORTA == "GENCLK_HALF", PLLOUT_SELECT_PORTB == "GENCLK_HALF") pll (
      PACKAGEPIN, BYPASS, RESETB, PLLOUTCOREA, PLLOUTCOREB, LOCK
  );
  assign {PLLOUTGLOBALA, PLLOUTGLOBALB} = {PLLOUTCOREA, PLLOUTCOREB};
endmodule
