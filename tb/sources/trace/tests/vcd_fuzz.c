#include <stdlib.h>

#include "sources/trace/tests/recording.h"
#include "tests/chips.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_all(const char *path, const TraceSetup *setup) {
    Error error;
    Trace *trace = trace_open(path, setup, &error);
    if (!trace) {
        return;
    }
    Time last = 0;
    for (Sample sample; trace_next(trace, &sample, &error) == TRACE_SAMPLE; last = sample.time) {
        if (sample.time < last) {
            abort();
        }
    }
    trace_close(trace);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = recording_file(data, size);
    for (const Chip *const *chip = all_chips; *chip; chip++) {
        read_all(path, &(TraceSetup){.chip = *chip});
    }
    char *map[] = {"rx=~tx,r=dig[1:3],rx"};
    read_all(path, &(TraceSetup){
                       .chip = all_chips[0], .maps = &(StringList){map, 1}, .mapped_only = true});
    return 0;
}
