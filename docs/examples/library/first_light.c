#include <stdio.h>

#include <bc7591.h>

int main(void) {
    bc7591_t chip;
    bc7591_init(&chip, BC7591_REFERENCE_HZ);
    bc7591_drive(&chip, BC7591_POR_N | BC7591_RX | BC7591_R); // out of reset, idle line, no key
    uint64_t cycles = 0;
    while (!(bc7591_outputs(&chip).driven & BC7591_DIG)) {
        cycles += bc7591_run(&chip, BC7591_REFERENCE_HZ); // to the next change of a pin
    }
    printf("the first digit comes on at %.1f ms\n", 1e3 * (double)cycles / BC7591_REFERENCE_HZ);
    return 0;
}
