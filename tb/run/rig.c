#include "run/rig.h"

#include <stdlib.h>

#include "bench/model_device.h"
#include "sources/vector/vector.h"
#include "util/hash.h"
#include "util/paths.h"

// Each scenario starts from other register values, and from the same ones wherever its file is.
static uint64_t seed_for(const Job *job, uint64_t seed) {
    char *stem = job->path ? without_extension(job->path) : copy_string(job->stem);
    seed = hash_text(seed, base_name(stem));
    free(stem);
    return seed;
}

bool rig_open(const Job *job, const Settings *settings, DesignStart start, BenchSetup *bench,
              Error *error) {
    const Chip *chip = job->setup.chip;
    start.seed = seed_for(job, settings->seed);
    start.state = job->setup.start_state;
    start.plusargs = &settings->plusargs;
    *bench =
        (BenchSetup){.chip = chip, .clock_hz = job->clock_hz, .reset_time = settings->reset_time};
    bench->actual = job->build ? design_start(job->build, &start, error)
                               : model_device_open(chip, job->clock_hz);
    if (!bench->actual || settings->level != LEVEL_EXACT) {
        return bench->actual;
    }
    if (job->is_vector) {
        bench->expected =
            recorded_device_open(&(VectorHeader){.chip = chip, .clock_hz = job->clock_hz});
        bench->explainer = recorded_device_explainer(bench->expected);
        bench->open_loop = true;
    } else if (job->build) {
        bench->explainer = bench->expected = model_device_open(chip, job->clock_hz);
    }
    return true;
}

bool rig_close(BenchSetup *bench, Error *error) {
    if (bench->expected) {
        bench->expected->close(bench->expected, error);
    }
    return bench->actual->close(bench->actual, error);
}
