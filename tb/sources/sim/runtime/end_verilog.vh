// Goes after the file that begin_verilog.vh went before.
`end_keywords
