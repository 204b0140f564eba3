# shellcheck shell=bash
# What the plans of BC7591 and BC7595 share. The argument is the file of the chip's pad shell.

# With the tick left free, the proofs hold for every CLK_HZ; with the memories' outputs, whatever
# the memories contain.
free dut.core.controller.timebase.tick
free dut.core.controller.queue.events.read_data
free dut.core.controller.debounce.history.read_data
free dut.core.display.registers.read_data
pad tx 1

property one_digit
broken two_at_once bc_digit_driver.v "s/{(DIGITS - 1) {1'b0}}, turn_on}/{(DIGITS - 2) {1'b0}}, turn_on, turn_on}/"

property still_segments
broken lights_early bc_digit_driver.v 's/ON = 212/ON = 206/'

property open_drain
broken tx_driven_high "$1" "s/tx_oe ? 1'b0/tx_oe || dig_oe[0] ? !tx_oe/"
broken dig_driven_high "$1" "s/dig_oe\[i\] ? 1'b0/dig_oe[i] || tx_oe ? !dig_oe[i]/"

property tx_frames
broken no_stop_bit bc_transmitter.v "s/unsent == 9'd0/unsent <= 9'd1/"
broken short_bits bc_transmitter.v 's/MODULUS(BIT_TICKS)/MODULUS(BIT_TICKS - 1)/'

property no_overflow
broken room_too_late bc_event_queue.v "s/< 8'd192/< 8'd254/"
