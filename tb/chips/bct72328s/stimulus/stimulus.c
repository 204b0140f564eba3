#include "chips/bct72328s/stimulus/stimulus.h"

#include "chips/bct72328s/stimulus/generators.h"
#include "chips/bct72328s/stimulus/random.h"

// The short ones come first, so that plain faults show at once, and the AC limits after the rest.
#define GENERATORS(X)                                                                              \
    X(start, EFFORT_DEFAULT, BCT_START_SCENARIOS, NULL)                                            \
    X(addresses, EFFORT_DEFAULT, BCT_ADDRESS_SCENARIOS, NULL)                                      \
    X(cuts, EFFORT_DEFAULT, BCT_CUT_SCENARIOS, NULL)                                               \
    X(bus, EFFORT_DEFAULT, BCT_CLOCK_CLASSES, NULL)                                                \
    X(bursts, EFFORT_DEFAULT, BCT_BURST_SCENARIOS, NULL)                                           \
    X(memory, EFFORT_DEFAULT, 2 * BCT_MODES, NULL)                                                 \
    X(settings, EFFORT_DEFAULT, (BCT_MODES * BCT_STYLES), NULL)                                    \
    X(modes, EFFORT_DEFAULT, BCT_MODE_SCENARIOS, NULL)                                             \
    X(keys, EFFORT_DEFAULT, 1, NULL)                                                               \
    X(pairs, EFFORT_DEFAULT, BCT_PAIR_SCENARIOS, NULL)                                             \
    X(data, EFFORT_DEFAULT, BCT_DATA_SCENARIOS, NULL)                                              \
    X(mixed, EFFORT_DEFAULT, BCT_MIXED_SCENARIOS, NULL)                                            \
    X(phases, EFFORT_DEFAULT, BCT_DATA_SCENARIOS, bct_fill_phases)                                 \
    X(controls, EFFORT_DEFAULT, BCT_CONTROL_SCENARIOS, bct_fill_controls)                          \
    X(polling, EFFORT_DEFAULT, 1, NULL)                                                            \
    X(slow, EFFORT_DEFAULT, 2, NULL)                                                               \
    X(limits, EFFORT_DEFAULT, 2 * SERIAL_TIMES, NULL)                                              \
    X(fast, EFFORT_DEFAULT, BCT_FAST_SCENARIOS, NULL)                                              \
    X(quiet, EFFORT_DEFAULT, 2, NULL)                                                              \
    X(cross, EFFORT_THOROUGH, 2 * BCT_STYLES * BCT_DATA_SCENARIOS, NULL)                           \
    X(silence, EFFORT_THOROUGH, 2, NULL)

#define COUNTER(name, effort, scenarios, fill)                                                     \
    static unsigned count_##name(const Script *script) {                                           \
        (void)script;                                                                              \
        return scenarios;                                                                          \
    }
GENERATORS(COUNTER)

#define ROW(name, effort, scenarios, fill)                                                         \
    {#name, effort, count_##name, bct_generate_##name, fill, 0},
static const Generator generators[] = {GENERATORS(ROW)};

const Stimulus bct72328s_stimulus = {.random_start = bct72328s_random_start,
                                     .random_actions = bct72328s_random_actions,
                                     .generators = generators,
                                     .generator_count = COUNT_OF(generators)};
