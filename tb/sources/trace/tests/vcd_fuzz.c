#include "sources/trace/tests/recording.h"
#include "tests/chips.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = recording_file(data, size, ".vcd");
    for (const Chip *const *chip = all_chips; *chip; chip++) {
        read_in_order(path, &(TraceSetup){.chip = *chip});
    }
    char *map[] = {"rx=~tx,r=dig[1:3],rx"};
    read_in_order(
        path,
        &(TraceSetup){.chip = all_chips[0], .maps = &(StringList){map, 1}, .mapped_only = true});
    return 0;
}
