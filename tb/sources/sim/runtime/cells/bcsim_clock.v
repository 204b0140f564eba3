// Gives the bench's clock, at the frequency of --clock, anywhere in a design. bcsim takes each module
// in this folder by itself, when a design uses it and doesn't define it.
// lint-flags: -DBCSIM_UNWRAPPED -Wno-UNDRIVEN
module bcsim_clock (
    output wire osc
);
`ifndef BCSIM_UNWRAPPED
  assign osc = bcsim_top.osc;
`endif
endmodule
