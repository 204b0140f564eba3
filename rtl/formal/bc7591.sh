# shellcheck shell=bash
# The formal plan of BC7591. scripts/signoff/formal.sh defines its words.

pad dig 8
stimulus 'bc_uart_stimulus #(.ROWS(4), .FRAME_TICKS(9920))' rx 'rows[3:0]'
include uart.sh bc7591.v
