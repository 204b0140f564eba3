// A golden model as a Device.
#ifndef BCSIM_BENCH_MODEL_DEVICE_H
#define BCSIM_BENCH_MODEL_DEVICE_H

#include "core/chip.h"
#include "core/device.h"

bool model_takes_clock(const Chip *chip, uint32_t clock_hz, Error *error);
// The clock must be one that the model takes.
Device *model_device_open(const Chip *chip, uint32_t clock_hz);
void model_device_explain(const Device *device, Buffer *text);

#endif
