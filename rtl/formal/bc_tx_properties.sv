// TX carries only whole frames: a start bit and eight data bits, each steady for exactly 96 ticks,
// then at least 96 ticks released. Only por_n may cut a frame short.
// lint-flags: rtl/formal/bc7591_proof.sv --top-module bc7591_proof
`default_nettype none

module bc_tx_properties (
    input wire osc,
    input wire por_n,
    input wire low     // the chip pulls TX low
);
  wire       tick = dut.core.controller.tick;
  wire       cold = dut.core.controller.cold;
  wire       bit_start = dut.core.controller.transmitter.bit_start;
  wire [6:0] next_phase = dut.core.controller.transmitter.phases.count;
  wire [8:0] unsent = dut.core.controller.transmitter.unsent;

  // A receiver that times each frame from its own start bit
  reg ticked, was_low, was_framed;
  reg  [6:0] last_phase;
  reg  [3:0] last_bit;

  wire       boundary = ticked && last_phase == 7'd95;
  wire       continues = was_framed && !(boundary && last_bit == 4'd9);
  wire       framed = continues || low;
  wire [6:0] phase = continues && !boundary ? last_phase + {6'd0, ticked} : 7'd0;
  wire [3:0] bit_number = continues ? last_bit + {3'd0, boundary} : 4'd0;

  always @(posedge osc or negedge por_n)
    if (!por_n) was_framed <= 1'b0;
    else was_framed <= framed;

  always @(posedge osc) {ticked, was_low, last_phase, last_bit} <= {tick, low, phase, bit_number};

  wire well_framed = continues ? (boundary || low == was_low) && !(bit_number == 4'd9 && low)
                               : !low || ticked;

  always @* begin
    tx_frames : assert (well_framed);
    tx_frames_back_to_back : cover (was_framed && !continues && low);
  end

  // The transmitter is where the receiver takes it to be.
  wire in_step = phase <= 7'd95 && bit_number <= 4'd9 && bit_start == (phase == 7'd95) &&
                 next_phase == (phase == 7'd95 ? 7'd0 : phase + 7'd1);
  wire sending = framed && bit_number != 4'd9;

  always @* begin
    lemma_in_step : assert (well_framed && (!framed || in_step));
    lemma_unsent : assert (sending ? unsent >> (4'd8 - bit_number) == 9'd1 : unsent == 9'd0);
    lemma_bit_clock : assert (cold ? !framed : next_phase <= 7'd95 && (!bit_start || next_phase == 7'd0));
  end
endmodule

`default_nettype wire
