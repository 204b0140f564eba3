# Digit 0 of the fifth frame. Tick 0 is at 23,328 ns, and the first frame starts 300 ms later.
# scenario: bc7595
# time: 340648328 921600
# steps: 0 48 64 80 160 176 208 212 1492 1536
signal:
  - {name: position, count: 1560}
  - {name: "", spans: 48=eight column strobes;176=;208=segments of register 0;1536=}
  - {name: "seg[0]", pin: seg[0]}
  - {name: "seg[1]", pin: seg[1]}
  - {name: "seg[7]", pin: seg[7]}
  - {name: "dig[0]", pin: dig[0]}
