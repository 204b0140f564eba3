// The BC7591 model for SystemVerilog. It compiles as C or as C++, as simulators differ.
#include <stdlib.h>

#include <bc7591.h>

#ifdef __cplusplus
extern "C" {
#endif

void *model_new(unsigned clock_hz);
void model_tick(void *chip, unsigned inputs, unsigned *level, unsigned *driven);

#ifdef __cplusplus
}
#endif

void *model_new(unsigned clock_hz) {
    bc7591_t *chip = (bc7591_t *)malloc(sizeof *chip);
    if (chip && !bc7591_init(chip, clock_hz)) {
        free(chip);
        return NULL;
    }
    return chip;
}

void model_tick(void *chip, unsigned inputs, unsigned *level, unsigned *driven) {
    const bc_outputs_t outputs = bc7591_tick((bc7591_t *)chip, inputs);
    *level = outputs.level;
    *driven = outputs.driven;
}
