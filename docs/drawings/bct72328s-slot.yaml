# The third frame, whose key slot is a first one. Tick 0 is at 27,000 ns.
# scenario: bct72328s
# time: 8219000 500000
# steps: 0 8 16 240 248 256 1792 1824 1856 2016
signal:
  - {name: slot, spans: 0=GR1;256=GR2 to 7;1792=key slot}
  - {name: position, count: 256}
  - {name: "sg[1]", pin: sg[1]}
  - {name: "sg[2]", pin: sg[2]}
  - {name: "sg[8]", pin: sg[8]}
  - {name: "gr[1]", pin: gr[1]}
