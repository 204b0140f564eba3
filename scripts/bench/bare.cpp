// The usual Verilator loop, for as many cycles as the argument says. Its top is bare.v or a core.
// BEFORE_RESET and AFTER_RESET are statements that set that top's inputs.
#include <cstdlib>

#include "Vbare.h"

static inline void run(Vbare &top, long long cycles) {
    for (; cycles > 0; cycles--) {
        top.osc = 1;
        top.eval();
        top.osc = 0;
        top.eval();
    }
}

int main(int argc, char **argv) {
    Vbare top;
    BEFORE_RESET;
    run(top, 2);
    AFTER_RESET;
    run(top, argc > 1 ? std::atoll(argv[1]) : 0);
    top.final();
    return 0;
}
