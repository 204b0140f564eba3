#include "sources/vector/vector.h"

#include "tests/chips.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    VectorHeader header;
    Time length = 0;
    Error error;
    vector_check(text_from_memory(data, size, "fuzz.vec"), all_chips, &header, &length, &error);
    return 0;
}
