// The BCT72328S model with a host, keys and a checker, and a hook through which a test spoils it.
#ifndef BCSIM_CHIPS_BCT72328S_TESTS_RIG_H
#define BCSIM_CHIPS_BCT72328S_TESTS_RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "chips/bct72328s/checker/checker.h"
#include "chips/bct72328s/checker/pins.h"
#include "chips/bct72328s/checker/rules.h"

#define BCT_FRAME_TIME (4096 * MICROSECOND)

typedef struct BctRig BctRig;

// Called after every tick and input change. It may change the model, and the pins that it shows.
typedef void BctFault(BctRig *rig, Pins *pins);

// The host's times.
typedef struct {
    Time high;
    Time low;
    Time setup;
    Time hold;
    Time lead;
    Time lag;
    Time wait;
    Time gap;
} BctHost;

extern const BctHost bct_host_at_limits;

struct BctRig {
    // Set these between bct_prepare and bct_start.
    CheckerSetup setup;
    Time tick;
    Time recording_starts;
    // And these at any time.
    BctFault *fault;
    BctHost host;
    uint32_t keys;
    uint32_t line;

    bct72328s_t chip;
    uint32_t inputs;
    Time now;
    Time next_tick;
    Sample shown;
    Checker *checker;
    char log[4096]; // events in words, one a line, but for light
    Event light;
};

void bct_prepare(BctRig *rig);
// Opens the checker, and powers the chip up.
void bct_start(BctRig *rig);
// All that, then 10x7, common cathode, a picture in the RAM, and the display on at 14/16.
void bct_start_lit(BctRig *rig);
void bct_light_up(BctRig *rig);

void bct_wait(BctRig *rig, Time time);
void bct_frames(BctRig *rig, double frames);
void bct_pin(BctRig *rig, uint32_t pin, bool level);
// One transfer of hex bytes, of which the last is cut to `last_bits`.
void bct_abort(BctRig *rig, const char *bytes, unsigned last_bits);
void bct_send(BctRig *rig, const char *bytes);
// From 0 to 255.
unsigned bct_position(const BctRig *rig);

// Each of these ends the run. `rules` is a set of BCT_RULE_BITs.
// No rule fails; these pass; and those of `unexercised` have no check.
void bct_expect_pass(BctRig *rig, uint32_t rules, uint32_t unexercised);
// The rule fails, with these words in its message.
void bct_expect_failure(BctRig *rig, BctRule rule, const char *words);
// No rule fails, and this one has no check, for this reason.
void bct_expect_skip_reason(BctRig *rig, BctRule rule, const char *words);

void bct_expect_words(const char *text, const char *words);

#endif
