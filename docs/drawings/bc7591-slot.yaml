# Digit 0 of the fifth frame. Tick 0 is at 23,328 ns, and the first frame starts 300 ms later.
# scenario: bc7591
# time: 343078884 921600
# steps: 0-2 46-48 62-64 143-146 207-208 212 1236
signal:
  - {name: position, count: 1240}
  - {name: "", spans: 0=key word, 24 bits;48=six column strobes;144=display word, 32 bits;208=;212=on-time T;1236=}
  - {name: clk, pin: clk}
  - {name: dat, pin: dat}
  - {name: "dig[0]", pin: dig[0]}
