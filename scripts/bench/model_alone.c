// Usage: model_alone CHIP CLOCK_HZ CYCLES
// The model with the inputs of an idle board, jumping from one change of its outputs to the next.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "chips/registry.h"
#include "core/chip.h"

int main(int argc, char **argv) {
    Error error = {"usage: model_alone CHIP CLOCK_HZ CYCLES"};
    const Chip *chip = argc == 4 ? chip_find(all_chips, argv[1], &error) : NULL;
    uint32_t clock_hz = 0;
    uint64_t cycles = 0;
    if (!chip || !parse_frequency(argv[2], &clock_hz, &error) ||
        !parse_count(argv[3], "CYCLES", 1, UINT64_MAX, &cycles, &error)) {
        return (int)error_report(&error);
    }
    void *model = allocate(chip->model->size);
    chip->model->init(model, clock_hz);
    chip->model->drive(model, chip->idle_inputs);
    uint64_t changes = 0;
    for (bc_outputs_t outputs; cycles > 0; changes++) {
        cycles -= chip->model->run(model, cycles, &outputs);
    }
    printf("%" PRIu64 " changes\n", changes - 1);
    free(model);
    return 0;
}
