// What the display commands of both chips make of one register. Combinational.
//
// A chip applies a command by passing every register through here, so an address that it lacks
// matches nothing. Other opcodes leave the register as it is.
`default_nettype none

module bc_edit (
    input  wire [7:0] opcode,
    input  wire [7:0] data,
    input  wire [4:0] address,
    input  wire [7:0] content,
    input  wire [7:0] blink,
    output reg  [7:0] new_content,
    output reg  [7:0] new_blink
);
  wire [6:0] glyph;

  bc_font font (
      .data (data),
      .glyph(glyph)
  );

  wire       addressed = address == opcode[4:0];
  wire       blink_addressed = address == {1'b0, opcode[3:0]};
  wire       in_group = address[4:3] == opcode[1:0];
  wire [2:0] member = address[2:0];
  wire [7:0] segment = {7'd0, address == data[7:3]} << data[2:0];
  // The eighth register of a group holds the extended digit's point, which decoding keeps.
  wire [7:0] extended_glyph = {content[7], glyph};

  always @* begin
    new_content = content;
    new_blink   = blink;
    casez (opcode)
      8'b000?_????: if (addressed) new_content = data;  // DIRECT_WT
      8'b0010_????: if (blink_addressed) new_blink = blink & ~data;  // BLINK_WT_CLR
      8'b0011_????: if (blink_addressed) new_blink = blink | data;  // BLINK_WT_SET
      8'b100?_????: if (addressed) new_content[6:0] = glyph;  // DECODE_WT
      8'b1010_10??: if (in_group) new_content[7] = data[member];  // WRITE_EXT
      8'b1011_00??: if (in_group) new_content[7] = extended_glyph[member];  // DECODE_EXT
      8'b1100_0000: new_content = content & ~segment;  // SEG_OFF
      8'b1100_0001: new_content = content | segment;  // SEG_ON
      8'b1111_0001: new_content = data;  // WRITE_ALL
      default: ;
    endcase
  end
endmodule

`default_nettype wire
