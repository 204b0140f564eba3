# A step is a bit, from one before the first start bit.
# scenario: bc7595
# time: 329895833 9600
# steps: 0-21
signal:
  - {name: rx, pin: rx}
  - {name: bit, spans: 1=start;2=0;3=1;4=2;5=3;6=4;7=5;8=6;9=7;10=stop;11=start;12=0;13=1;14=2;15=3;16=4;17=5;18=6;19=7;20=stop;21=}
  - {name: byte, spans: 1=opcode 80, DECODE_WT to register 0;11=data 01;21=}
