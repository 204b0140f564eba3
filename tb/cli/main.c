#include <stdio.h>

int main(void) {
    puts("bcsim " BCSIM_VERSION);
    return 0;
}
