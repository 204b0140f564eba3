// The usual Verilator loop, for as many cycles as the argument says.
#include <cstdlib>

#include "Vbare.h"

int main(int argc, char **argv) {
    Vbare top;
    top.high = 1;
    for (long long left = argc > 1 ? std::atoll(argv[1]) : 0; left > 0; left--) {
        top.osc = 1;
        top.eval();
        top.osc = 0;
        top.eval();
    }
    top.final();
    return 0;
}
