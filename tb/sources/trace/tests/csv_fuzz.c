#include "sources/trace/tests/recording.h"
#include "tests/chips.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = recording_file(data, size, ".csv");
    read_in_order(path, &(TraceSetup){.chip = &chip_bc7591});
    read_in_order(
        path, &(TraceSetup){.chip = &chip_bct72328s, .sample_rate = "24MHz", .spike_filter = "3"});
    return 0;
}
