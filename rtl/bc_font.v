// Segments G to A for the data byte of a decoding command. Only the exact byte 80 is blank.
`default_nettype none

module bc_font (
    input  wire [7:0] data,
    output wire [6:0] glyph
);
  localparam [127:0] FONT = 128'h71_79_5E_39_7C_77_6F_7F_07_7D_6D_66_4F_5B_06_3F;

  assign glyph = data == 8'h80 ? 7'h00 : FONT[{data[3:0], 3'd0}+:7];
endmodule

`default_nettype wire
