# shellcheck shell=bash disable=SC2034
# BCT72328S in the sign-off and the benchmark. scripts/signoff/chip_settings.sh explains the names.

RANDOM_CYCLES=100000000
LUT_LIMIT=400
EXAMPLE_MODULES=(my_bct72328s my_serial)
EXAMPLE_CLOCK=1MHz
QUIET_REGISTERS=(slot sixteenth)
SCAN_REGISTERS=()
X_RULE=no-x
CORE_IDLE=(stb=1 clk=1 din=0 k=0)

print_traffic() {
    awk -v tenths="$1" 'BEGIN {
        print "wait 1ms\nsend C0 FF*14\nsend 8F"
        for (step = 0; step < 10 * tenths; step++) {
            if (step % 10 == 0) print (step % 20 ? "release" : "press"), int(step / 20) % 20
            printf "send %02X %02X\nwait 9.83ms\n", 192 + step % 14, step * 37 % 256
        } }'
}
