# shellcheck shell=bash
# What the plans of BC7591 and BC7595 share. The argument is the file of the chip's pad shell.

# With the tick left free, the proofs hold for every CLK_HZ; with the memories' outputs, whatever
# the memories contain.
free dut.core.controller.timebase.tick
free dut.core.controller.queue.events.read_data
free dut.core.controller.debounce.history.read_data
free dut.core.display.registers.read_data
pad tx 1

broken one_digit two_at_once bc_digit_driver.v "s/{(DIGITS - 1) {1'b0}}, turn_on}/{(DIGITS - 2) {1'b0}}, turn_on, turn_on}/"

broken still_segments lights_early bc_digit_driver.v 's/ON = 212/ON = 206/'

broken open_drain tx_driven_high "$1" "s/tx_oe ? 1'b0/tx_oe || dig_oe[0] ? !tx_oe/"
broken open_drain dig_driven_high "$1" "s/dig_oe\[i\] ? 1'b0/dig_oe[i] || tx_oe ? !dig_oe[i]/"

broken tx_frames no_stop_bit bc_transmitter.v "s/unsent == 9'd0/unsent <= 9'd1/"
broken tx_frames short_bits bc_transmitter.v 's/MODULUS(BIT_TICKS)/MODULUS(BIT_TICKS - 1)/'

broken no_overflow room_too_late bc_event_queue.v "s/< 8'd192/< 8'd254/"

# The first two work with a host at 9600 baud.
broken bytes_received samples_early bc_receiver.v 's|BIT_TICKS / 2 - 1|BIT_TICKS / 4|'
broken bytes_received samples_late bc_receiver.v 's|BIT_TICKS / 2 - 1|BIT_TICKS * 3 / 4|'
broken bytes_received msb_first bc_receiver.v 's/{line, value\[7:1\]}/{value[6:0], line}/'
