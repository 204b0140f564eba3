#include "sources/scenario/scenario.h"

#include "tests/chips.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Checking a `replay` would open whatever file the fuzzer has spelt.
static bool names_a_file(const ScenarioSource *source) {
    ScenarioReader reader;
    Statement statement;
    Error error;
    bool found = false;
    if (reader_open(&reader, source, &error)) {
        while (reader_next(&reader, &statement, &error) == TEXT_LINE) {
            found |= statement.kind == DO_REPLAY;
            statement_free(&statement);
        }
    }
    reader_close(&reader);
    return found;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const ScenarioSource source = {.chips = all_chips,
                                   .path = "fuzz.scn",
                                   .text = size ? (const char *)data : "",
                                   .length = size};
    if (!names_a_file(&source)) {
        ScenarioSetup setup;
        Time length = 0;
        Error error;
        scenario_check(&source, &setup, &length, &error);
    }
    return 0;
}
