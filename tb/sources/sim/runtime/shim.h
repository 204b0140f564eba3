// Between bcsim, in C, and a design that Verilator has made into a shared object.
#ifndef BCSIM_SOURCES_SIM_RUNTIME_SHIM_H
#define BCSIM_SOURCES_SIM_RUNTIME_SHIM_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
// Verilator's library prints through this.
int bcsim_printf(const char *format, ...);
// The design asks this before an $error.
bool bcsim_checks_count(void);
#endif

typedef struct {
    uint32_t clock_hz;
    uint32_t inputs;    // the first ones, with the power on
    uint32_t reset_pin; // which then falls, before time 0
    int fill;           // for registers with no initial value: 0 zeros, 1 ones, 2 random
    int seed;           // above 0
    int argument_count;
    char **arguments;
    char *const *source_folders; // NULL, or as an argv; each ends in a slash
    const char *wave_path;       // or NULL
    const char *coverage_path;   // or NULL
} ShimSetup;

// The first member of the shim's own object.
typedef struct {
    uint64_t edges;
    uint64_t outputs;   // as the wrapper gives them
    char failure[1024]; // empty while all is well
    bool cannot_judge;
} ShimState;

// As in core/device.h. `open` always gives a state, which may hold a failure already.
typedef struct {
    ShimState *(*open)(const ShimSetup *setup);
    bool (*run)(ShimState *state, uint64_t last_edge, uint64_t until);
    bool (*drive)(ShimState *state, uint64_t now, uint32_t inputs);
    bool (*finish)(ShimState *state, uint64_t now);
    // Returns false if it can't.
    bool (*write_files)(ShimState *state);
    void (*release)(ShimState *state);
} ShimCalls;

#define SHIM_CALLS_SYMBOL "bcsim_shim"

#ifdef __cplusplus
}
#endif

#endif
