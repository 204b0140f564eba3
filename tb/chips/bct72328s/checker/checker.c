#include "chips/bct72328s/checker/checker.h"

#include "chips/bct72328s/checker/commands.h"
#include "chips/bct72328s/checker/dout.h"
#include "chips/bct72328s/checker/grids.h"
#include "chips/bct72328s/checker/picture.h"
#include "chips/bct72328s/checker/strobes.h"

// For the end of the reset to reach every flip-flop of a design.
#define WAKE_TIME (10 * MICROSECOND)

enum {
    MOST_WARNINGS = 8
};

// Events follow every sample. The rules see only levels that last, so they take a sample when the
// next one shows that time has passed.
typedef struct {
    Checker checker;
    CheckerSetup setup;
    bool has_started;
    bool is_powered;
    bool was_reset;
    Time awake;
    uint32_t defined; // outputs that have no excuse to be X
    Sample last;
    Pins judged;
    const char *warnings[MOST_WARNINGS];
    ChipState state;
    SerialDecoder serial;
    Light light;
    GridWatch grids;
    PictureWatch picture;
    StrobeWatch strobes;
    KeyWatch keys;
    DoutWatch dout;
} Watch;

static Checker *open_watch(const CheckerSetup *setup) {
    Watch *watch = allocate(sizeof *watch);
    watch->setup = *setup;
    watch->state.results = watch->checker.results;
    watch->state.stream = setup->stream;
    watch->state.frame = setup->frame ? setup->frame : LONGEST_FRAME;
    watch->light.listener = watch->keys.listener = setup->listener;
    return &watch->checker;
}

static void start_run(Watch *watch, const Sample *sample) {
    watch->awake = sample->time;
    watch->defined = 0;
    if (watch->was_reset) {
        watch->awake += WAKE_TIME;
        watch->defined = watch->setup.chip->output_pins & watch->setup.stream.present;
        light_set_role(&watch->light, false);
    }
    // Commands that the stream can't show may change the defaults at any time.
    if (watch->was_reset && !(~watch->setup.stream.present & SERIAL_HOST_PINS)) {
        commands_power_on(&watch->state, sample->time);
    } else {
        commands_start_unknown(&watch->state);
    }
    serial_start(&watch->serial, &watch->setup, sample->pins);
    watch->judged = (Pins){UINT32_MAX, UINT32_MAX};
    watch->grids = (GridWatch){0};
    watch->picture = (PictureWatch){0};
    watch->strobes = (StrobeWatch){.pins = sample->pins};
    watch->keys = (KeyWatch){.listener = watch->setup.listener};
    watch->dout = (DoutWatch){.pins = sample->pins, .stb_rose = watch->awake};
}

static void follow_power(Watch *watch, const Sample *sample) {
    const bool has_pin = watch->setup.stream.present & BCT72328S_POR_N;
    const bool is_powered = !has_pin || pins_high(sample->pins) & BCT72328S_POR_N;
    watch->was_reset |= has_pin && pins_low(sample->pins) & BCT72328S_POR_N;
    if (is_powered && !watch->is_powered) {
        start_run(watch, sample);
    } else if (!is_powered) {
        // The shared pin goes back to GR7 at once, and must not pass for a lit SG11.
        light_set_role(&watch->light, false);
    }
    watch->is_powered = is_powered;
}

static void follow_frame(Watch *watch) {
    const Time measured = watch->grids.measured_frame;
    if (measured <= watch->checker.frame) {
        return;
    }
    watch->checker.frame = measured;
    if (watch->setup.frame) {
        state_set_frame(&watch->state,
                        measured > watch->setup.frame ? measured : watch->setup.frame);
    } else {
        // A frame of six grids grows by a slot if the mode changes.
        const bool has_gr7 = !(watch->state.fields[FIELD_MODE].lately >> BCT72328S_11X6 & 1);
        state_set_frame(&watch->state, has_gr7 ? measured : measured + measured / GRIDS);
    }
}

static void judge_moves(Watch *watch) {
    const Pins pins = watch->last.pins;
    const Time time = watch->last.time;
    const uint32_t moved = pins_differ(pins, watch->judged);
    ChipState *state = &watch->state;
    watch->judged = pins;
    if (moved & SCAN_PINS) {
        grids_move(&watch->grids, state, pins, time);
        picture_move(&watch->picture, state, pins, time);
        follow_frame(watch);
    }
    if (moved & (SCAN_PINS | BCT72328S_K)) {
        strobes_move(&watch->strobes, state, &watch->keys, pins, time);
    }
    if (moved & (BCT72328S_DOUT | BCT72328S_STB | BCT72328S_CLK)) {
        dout_move(&watch->dout, state, &watch->serial, pins, time);
    }
    if (moved & watch->defined && time > watch->awake &&
        !stream_x_skip_reason(&watch->setup.stream)) {
        result_pass(&watch->checker.results[BCT_NO_X]);
    }
    watch->defined |= ~pins_x(pins) & watch->setup.chip->output_pins & watch->setup.stream.present;
}

// Unwritten RAM may show as X on the segments. In a read, the rules for the key data say which
// bits must be defined.
static void judge_unknowns(Watch *watch, Time now) {
    ChipState *state = &watch->state;
    uint32_t unknown = pins_x(watch->judged) & watch->defined;
    if (!unknown || !state_is(state, FIELD_WILD, SURELY_NOT)) {
        return;
    }
    state_refresh(state);
    if (!state->ram_is_known) {
        unknown &= ~(BCT72328S_SG | (state_grids(state) & GR7 ? 0 : BCT72328S_GR7_SG11));
    }
    const SerialDecoder *serial = &watch->serial;
    if (serial->transfer.reading && (serial->selected || now - serial->stb_rose <= MICROSECOND)) {
        unknown &= ~BCT72328S_DOUT;
    }
    if (unknown) {
        result_fail(&watch->checker.results[BCT_NO_X], watch->last.time, "%s is X, expected %s",
                    pin_label(watch->setup.chip, __builtin_ctz(unknown)).text, "0, 1 or high-Z");
    }
}

static void pass_time(Watch *watch, Time now) {
    judge_moves(watch);
    state_pass_time(&watch->state, now);
    if (now > watch->awake) {
        grids_hold(&watch->grids, &watch->state, now);
        dout_hold(&watch->dout, &watch->state, now);
        judge_unknowns(watch, now);
    }
}

static void warn_once(Watch *watch, const char *warning, const Sample *sample) {
    for (unsigned i = 0; i < MOST_WARNINGS && watch->warnings[i] != warning; i++) {
        if (!watch->warnings[i]) {
            watch->warnings[i] = warning;
            serial_warn(&watch->setup.listener, sample, "`%s`: %s",
                        transfer_label(&watch->serial.transfer, 4).text, warning);
            return;
        }
    }
}

static void follow_host(Watch *watch, const Sample *sample) {
    ChipState *state = &watch->state;
    const Transfer *transfer = &watch->serial.transfer;
    const Pins taken = dout_as_taken(&watch->dout, state, sample);
    const unsigned news = serial_step(&watch->serial, sample, !(pins_low(taken) & BCT72328S_DOUT));
    const bool is_early = watch->serial.selected && transfer->start < watch->awake;
    if (news & SERIAL_HOST_BYTE && transfer->count == 1 && transfer->shift < 0x40) {
        light_set_role(&watch->light, (transfer->shift & 3) == BCT72328S_11X6);
    }
    // A stream that starts inside a transfer knows nothing that the rest of it could spoil.
    const bool is_first_tail = !watch->was_reset && !transfer->start && !watch->serial.selected;
    if ((news & SERIAL_GARBLED && !is_first_tail) || is_early) {
        commands_take_garbage(state);
    } else if (news & SERIAL_HOST_BYTE) {
        const char *warning = commands_take_byte(state, transfer);
        if (warning) {
            warn_once(watch, warning, sample);
        }
    }
    if (news & SERIAL_REPLY_BIT && watch->setup.stream.present & BCT72328S_DOUT) {
        keys_read_bit(&watch->keys, state, transfer, taken, sample);
    }
    if (news & SERIAL_ENDED) {
        commands_end_transfer(state, transfer, sample->time);
    }
}

static void take_sample(Checker *checker, const Sample *sample) {
    Watch *watch = (Watch *)checker;
    const StreamInfo *stream = &watch->setup.stream;
    const uint32_t moved =
        watch->has_started ? pins_differ(sample->pins, watch->last.pins) : UINT32_MAX;
    watch->has_started = true;
    if (watch->is_powered && sample->time > watch->last.time) {
        pass_time(watch, sample->time);
    }
    if (moved & BCT72328S_POR_N) {
        follow_power(watch, sample);
    }
    if (watch->is_powered && stream->has_keys) {
        keys_follow(&watch->keys, sample);
    }
    if (watch->is_powered && moved & SERIAL_HOST_PINS && !(~stream->present & SERIAL_HOST_PINS)) {
        follow_host(watch, sample);
    }
    if (moved & SCAN_PINS) {
        light_step(&watch->light, sample);
    }
    watch->last = *sample;
}

static void finish(Checker *checker) {
    const Watch *watch = (Watch *)checker;
    static const BctRule need_mode[] = {BCT_FRAME, BCT_PULSE_WIDTH};
    for (size_t i = 0; i < COUNT_OF(need_mode); i++) {
        RuleResult *result = &checker->results[need_mode[i]];
        if (!result->checks && __builtin_popcount(watch->state.fields[FIELD_MODE].now) > 1) {
            result_skip(result, "the mode is unknown");
        }
    }
    bct72328s_explain_gaps(checker->results, &watch->setup.stream);
}

const CheckerKind bct72328s_checker = {bct72328s_rules, BCT_RULE_COUNT, open_watch,
                                       take_sample,     finish,         {0}};
