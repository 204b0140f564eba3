// Stand-ins for Gowin's pad cells. OEN high releases the pad. Its IBUF, OBUF and BUFG are as Xilinx's.
// lint-flags: -DBCSIM_UNWRAPPED -Wno-MULTITOP -Wno-DECLFILENAME -Wno-UNUSED -Wno-UNDRIVEN

module IOBUF (
    output wire O,
    inout  wire IO,
    input  wire I, OEN
);
  bufif0 (IO, I, OEN);
  buf (O, IO);
endmodule

module TBUF (
    output wire O,
    input  wire I, OEN
);
  bufif0 (O, I, OEN);
endmodule

module OBUFT (
    output wire O,
    input  wire I, OEN
);
  bufif0 (O, I, OEN);
endmodule
