# shellcheck shell=bash
# The formal plan of BC7595. scripts/signoff/formal.sh defines its words.

pad seg 8
pad dig 6 rows
stimulus 'bc_uart_stimulus #(.ROWS(6), .FRAME_TICKS(9360))' rx 'rows[5:0]'
include uart.sh bc7595.v
