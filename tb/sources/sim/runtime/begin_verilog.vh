// Goes before a design's .v file that uses SystemVerilog's keywords as names.
`begin_keywords "1364-2005"
