# shellcheck shell=bash disable=SC2034
# The settings that BC7591 and BC7595 share.

RANDOM_CYCLES=1000000000
EXAMPLE_CLOCK=1MHz
QUIET_REGISTERS=(leds segment_blinks digit_blinks command data execute digit down key column)
SCAN_REGISTERS=('*.timebase.*' '*.delay.*' '*.positions.*' '*.slot_start*' '*.have_first*' '*.editing*')
X_RULE=known-outputs

print_traffic() {
    awk -v tenths="$1" 'BEGIN {
        print "wait 330ms\nsend F1 FF"
        for (step = 0; step < 10 * tenths; step++) {
            if (step % 10 == 0) print (step % 20 ? "release" : "press"), int(step / 20) % 20
            printf "send %02X %02X\nwait 7.917ms\n", step % 6, step * 37 % 256
        } }'
}
