// The order of the BC7591's walk, and what the commands that only it has make of each register.
//
// The walk goes twice round the 32 registers, and only the second lap writes. It runs in the
// direction in which a shift moves the columns, so each register can take the one before it. The
// first lap leaves the last register in `previous`, for a rotation to wrap round.
`default_nettype none

module bc7591_edit (
    input  wire       osc,
    input  wire       tick,
    input  wire [5:0] position,        // within the lap
    input  wire [7:0] opcode,
    input  wire [7:0] data,
    output wire [4:0] address,
    input  wire [7:0] content,
    // The register as bc_edit leaves it, and as it is to be written
    input  wire [7:0] common_content,
    input  wire [7:0] common_blink,
    output reg  [7:0] new_content,
    output wire [7:0] new_blink
);
  wire [4:0] step = position[5:1];
  wire       downward = opcode[5];  // tells SHIFT_L_WT from SHIFT_H_WT; no other command minds
  assign address = downward ? ~step : step;

  wire       addressed = address == opcode[4:0];
  wire       rotate = opcode[5:0] == 6'h1F || opcode[5:0] == 6'h20;
  wire       in_group = address[4:3] == opcode[1:0];
  wire       dot = data[address[2:0]];
  reg  [7:0] previous;
  reg        passed;  // this lap is past the addressed register

  always @(posedge osc)
    if (tick && position[0]) begin
      previous <= content;
      passed   <= step != 5'd31 && (passed || addressed);
    end

  always @* begin
    new_content = common_content;
    casez (opcode)
      8'b01??_????:  // SHIFT_H_WT, ROTATE_R, ROTATE_L, SHIFT_L_WT
      if (rotate || passed) new_content = previous;
      else if (addressed) new_content = data;
      8'b1010_00??: if (in_group) new_content[0] = dot;  // QTR_WT_BOT
      8'b1010_01??: if (in_group) new_content = {content[6:0], dot};  // QTR_INS_BOT
      8'b1010_11??: if (in_group) new_content = {dot, content[7:1]};  // QTR_INS_TOP
      default: ;
    endcase
  end

  // BLINK_DIG_CTL makes all eight bits of a register blink, or none.
  wire digit_blink = opcode[7:1] == 7'b1101_000 && address[4:3] == {1'b1, opcode[0]};
  assign new_blink = digit_blink ? {8{dot}} : common_blink;
endmodule

`default_nettype wire
