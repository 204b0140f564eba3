#include "chips/bc759x/coverage/tests/play.h"

#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "sources/scenario/scenario.h"

const char *play_on_model(const Chip *chip, const char *text, Coverage *coverage) {
    const Chip *const chips[] = {chip, NULL};
    const ScenarioSource source = {"test.scn", text, strlen(text), chip, chips, 0};
    const CheckerKind *kind = chip->checker;
    Checker *checker = kind->open(
        &(CheckerSetup){.chip = chip, .stream = bench_stream(chip), .coverage = coverage});
    Device *model = model_device_open(chip, chip->reference_hz);
    Bench bench;
    Error error;
    bench_begin(&bench, &(BenchSetup){.chip = chip,
                                      .clock_hz = chip->reference_hz,
                                      .actual = model,
                                      .checker = checker,
                                      .stops_at_failure = true});
    if (!scenario_play(&source, &(Stage){.bench = &bench}, &error)) {
        abort();
    }
    if (!bench.stopped) {
        bench_finish(&bench);
    }
    const char *failed = NULL;
    for (size_t rule = 0; rule < kind->rule_count; rule++) {
        failed = checker->results[rule].failures ? kind->rules[rule].name : failed;
    }
    model->close(model, &error);
    free(checker);
    return failed;
}
