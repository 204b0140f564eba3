// Stand-ins for the ECP5's pad cells. T high releases the pad.
// lint-flags: -DBCSIM_UNWRAPPED -Wno-MULTITOP -Wno-DECLFILENAME -Wno-UNUSED -Wno-UNDRIVEN

module BB (
    input  wire I, T,
    output wire O,
    inout  wire B
);
  bufif0 (B, I, T);
  buf (O, B);
endmodule

module BBPU (
    input  wire I, T,
    output wire O,
    inout  wire B
);
  BB pad (I, T, O, B);
  pullup (B);
endmodule

module OBZ (
    input  wire I, T,
    output wire O
);
  bufif0 (O, I, T);
endmodule

module IB (
    input  wire I,
    output wire O
);
  buf (O, I);
endmodule

module OB (
    input  wire I,
    output wire O
);
  buf (O, I);
endmodule
