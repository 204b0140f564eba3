# A step is half a period of clk, from one before stb falls.
# scenario: bct72328s
# time: 22385000 200000
# steps: 0-35 64-67
config: {skin: narrow}
signal:
  - {name: stb, pin: stb}
  - {name: clk, pin: clk}
  - {name: din, pin: din}
  - {name: dout, pin: dout}
  - {name: byte, spans: 2=command 62;18=first key byte, 19;34=two more;66=}
