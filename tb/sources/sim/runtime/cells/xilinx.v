// Stand-ins for Xilinx's pad cells and clock buffer. T high releases the pad.
// lint-flags: -DBCSIM_UNWRAPPED -Wno-MULTITOP -Wno-DECLFILENAME -Wno-UNUSED -Wno-UNDRIVEN

module IOBUF #(
    parameter CAPACITANCE = "DONT_CARE", DRIVE = 12, IOSTANDARD = "DEFAULT", SLEW = "SLOW",
    parameter IBUF_LOW_PWR = "TRUE", IBUF_DELAY_VALUE = "0", IFD_DELAY_VALUE = "AUTO"
) (
    output wire O,
    inout  wire IO,
    input  wire I, T
);
  bufif0 (IO, I, T);
  buf (O, IO);
endmodule

module OBUFT #(
    parameter CAPACITANCE = "DONT_CARE", DRIVE = 12, IOSTANDARD = "DEFAULT", SLEW = "SLOW"
) (
    output wire O,
    input  wire I, T
);
  bufif0 (O, I, T);
endmodule

module OBUF #(
    parameter CAPACITANCE = "DONT_CARE", DRIVE = 12, IOSTANDARD = "DEFAULT", SLEW = "SLOW"
) (
    output wire O,
    input  wire I
);
  buf (O, I);
endmodule

module IBUF #(
    parameter CAPACITANCE = "DONT_CARE", IOSTANDARD = "DEFAULT",
    parameter IBUF_LOW_PWR = "TRUE", IBUF_DELAY_VALUE = "0", IFD_DELAY_VALUE = "AUTO"
) (
    output wire O,
    input  wire I
);
  buf (O, I);
endmodule

module BUFG (
    output wire O,
    input  wire I
);
  buf (O, I);
endmodule
