// Clocks a replay of scripts/signoff/formal.sh until its stimulus is done.
#include "Vreplay.h"

int main() {
    Vreplay replay;
    for (replay.clock = 0; !Verilated::gotFinish(); replay.clock ^= 1) {
        replay.eval();
    }
}
