// Yosys techmap rule for a three-state pad, in two-valued logic: while the chip lets go, the pad
// has the level `outside`. The script ties outside and driven to ports of the proof.
`default_nettype none

(* techmap_celltype = "$tribuf" *)
module bc_pad_map #(
    parameter integer WIDTH = 1
) (
    input  wire [WIDTH-1:0] A,
    input  wire             EN,
    input  wire [WIDTH-1:0] outside,
    output wire [WIDTH-1:0] Y
);
  (* keep *) wire driven = EN;

  assign Y = driven ? A : outside;
endmodule

`default_nettype wire
