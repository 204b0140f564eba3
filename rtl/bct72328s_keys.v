// The key inputs and key RAM of BCT72328S.
//
// A scan takes the key slots of two frames: KS1 to KS8 in its first half, KS9 and KS10 in its second.
// bct72328s_scan drives the strobes. key_ram changes only when a whole scan ends.
`default_nettype none

module bct72328s_keys (
    input wire osc,
    input wire rst_n,
    input wire tick,

    // The frame
    input  wire       scan_on,
    input  wire [7:0] position,
    input  wire       key_slot,
    output reg        second_half,

    // Keys
    input  wire [ 2:1] k,
    output reg  [19:0] key_ram
);
  // These need no reset: a scan refills them all before key_ram takes the samples.
  reg [2:1] k_meta, k_seen;
  reg [19:0] samples;
  reg scanning;

  wire strobe_ends = key_slot && &position[4:0] && (!second_half || position[7:6] == 2'd0);
  wire half_ends = key_slot && &position;

  // Strobes come in the order of the key RAM, so ten shifts put each sample in its place.
  always @(posedge osc)
    if (tick) begin
      {k_seen, k_meta} <= {k_meta, k};
      if (position == 8'd0) scanning <= scan_on;
      if (strobe_ends) samples <= {k_seen, samples[19:2]};
    end

  always @(posedge osc or negedge rst_n)
    if (!rst_n) {second_half, key_ram} <= 21'd0;
    else if (tick && half_ends) begin
      second_half <= scanning && !second_half;
      if (scanning && second_half) key_ram <= samples;
    end
endmodule

`default_nettype wire
