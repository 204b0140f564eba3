// Passes each sample one way through the stages: decode (serial_decoder, matrix, light,
// frame_meter), predict (commands, state), check (grids, picture, dark_frame, keys, dout, levels)
// into the ledger, and cover (collector, claims).
#include "chips/bct72328s/checker/checker.h"

#include "chips/bct72328s/checker/collector.h"
#include "chips/bct72328s/checker/dark_frame.h"
#include "chips/bct72328s/checker/dout.h"
#include "chips/bct72328s/checker/frame_meter.h"
#include "chips/bct72328s/checker/grids.h"
#include "chips/bct72328s/checker/keys.h"
#include "chips/bct72328s/checker/levels.h"
#include "chips/bct72328s/checker/light.h"
#include "chips/bct72328s/checker/mistakes.h"
#include "chips/bct72328s/checker/picture.h"
#include "chips/bct72328s/checker/skip_reasons.h"

// For the end of the reset to reach every flip-flop of a design.
#define WAKE_TIME (10 * MICROSECOND)
#define PORT_PINS (BCT_HOST_PINS | BCT72328S_DOUT)

static const SerialPort port = {BCT72328S_STB,
                                BCT72328S_CLK,
                                BCT72328S_DIN,
                                BCT72328S_DOUT,
                                BCT_COMMAND_BITS | BCT_READ_BIT | BCT_RESERVED_BIT,
                                BCT_DATA_COMMAND | BCT_READ_BIT};

// Events follow every sample. The rules see only levels that last, so they take a sample when the
// next one shows that time has passed.
typedef struct {
    Checker checker;
    CheckerSetup setup;
    bool has_host;
    bool shows_x;
    bool has_started;
    bool is_powered;
    bool was_reset;
    Time awake;
    Time blind_until; // commands until then are not in the stream
    Sample last;
    Pins judged;
    uint32_t reported_keys; // as the host last read them
    const char *garbled;

    SerialDecoder serial;
    BctMatrix matrix;
    BctLight light;
    BctFrameMeter meter;
    BctPredictor predictor;
    BctGrids grids;
    BctPicture picture;
    BctDarkFrame dark_frame;
    BctKeys keys;
    BctDout dout;
    BctLevels levels;
    BctLedger ledger;
    BctCollector collector;
} Stages;

static Checker *open_checker(const CheckerSetup *setup) {
    Stages *stages = allocate(sizeof *stages);
    BctState *state = &stages->predictor.state;
    stages->setup = *setup;
    stages->has_host = !(~setup->stream.present & BCT_HOST_PINS);
    stages->shows_x = !stream_x_skip_reason(&setup->stream);
    stages->light.listener = setup->listener;
    stages->ledger.results = stages->checker.results;
    stages->collector.claims.coverage = setup->coverage;
    state->stream = &stages->setup.stream;
    state->readable = setup->stream.present;
    state->frame = setup->frame ? setup->frame : BCT_LONGEST_FRAME;
    return &stages->checker;
}

static void follow_readable(Stages *stages, const Sample *sample) {
    const uint32_t pins =
        stages->setup.stream.present & ~stages->levels.doubted & ~sample->undersampled;
    if (pins != stages->predictor.state.readable) {
        bct_state_set_readable(&stages->predictor.state, pins);
        bct_state_pass_time(&stages->predictor.state, sample->time);
    }
}

static void wake(Stages *stages) {
    bct_levels_wake(&stages->levels, &stages->setup.stream);
    follow_readable(stages, &stages->last);
}

// The latest sights prove all that earlier ones do, so they wait until something may overwrite
// them.
static void collect_sights(Stages *stages) {
    if (stages->ledger.sights.fresh && stages->setup.coverage) {
        bct_collect_sights(&stages->collector, &stages->predictor.state, &stages->ledger.sights);
    }
    stages->ledger.sights.fresh = 0;
}

static void start_run(Stages *stages, const Sample *sample) {
    BctPredictor *predictor = &stages->predictor;
    collect_sights(stages);
    // Commands that the stream can't show may change the defaults at any time.
    const bool has_defaults = stages->was_reset && stages->has_host;
    stages->awake = sample->time + (stages->was_reset ? WAKE_TIME : 0);
    stages->blind_until = stages->has_host ? sample->time : TIME_NEVER;
    stages->judged = (Pins){UINT32_MAX, UINT32_MAX};
    stages->reported_keys = 0;
    if (stages->was_reset) {
        bct_light_set_role(&stages->light, false);
    }
    serial_start(&stages->serial, &stages->setup, port, sample);
    stages->matrix = (BctMatrix){.pins = sample->pins};
    stages->meter = (BctFrameMeter){.longest = stages->meter.longest,
                                    .mean = stages->meter.mean,
                                    .mean_of = stages->meter.mean_of};
    stages->grids = (BctGrids){0};
    stages->picture = (BctPicture){0};
    stages->dark_frame = (BctDarkFrame){0};
    stages->keys = (BctKeys){.missed = stages->keys.missed, .proven = stages->keys.proven};
    stages->dout = (BctDout){.pins = sample->pins, .stb_rose = stages->awake};
    stages->levels = bct_levels_start(&stages->setup, stages->was_reset);
    if (has_defaults) {
        bct_predict_power_on(predictor, sample->time);
    } else {
        bct_predict_unknown(predictor);
    }
    bct_ledger_take(&stages->ledger, &stages->serial.transfer, &predictor->effect,
                    has_defaults ? sample->time : 0);
    bct_predict_next(predictor);
    bct_state_pass_time(&predictor->state, sample->time);
    follow_readable(stages, sample);
    if (has_defaults && stages->setup.coverage) {
        bct_collect_power_on(&stages->collector, stages->setup.start_state, sample->time);
    }
}

static void follow_power(Stages *stages, const Sample *sample) {
    const bool has_pin = stages->setup.stream.present & BCT72328S_POR_N;
    const bool is_powered = !has_pin || pins_high(sample->pins) & BCT72328S_POR_N;
    stages->was_reset |= has_pin && pins_low(sample->pins) & BCT72328S_POR_N;
    if (is_powered && !stages->is_powered) {
        start_run(stages, sample);
    } else if (!is_powered) {
        // The shared pin goes back to GR7 at once, and must not pass for a lit SG11.
        bct_light_set_role(&stages->light, false);
    }
    stages->is_powered = is_powered;
}

static void follow_fall(Stages *stages, unsigned grid, Time now) {
    BctState *state = &stages->predictor.state;
    const Time given = stages->setup.frame;
    if (bct_frame_meter_fall(&stages->meter, state, grid, now)) {
        const Time measured = stages->meter.longest;
        // A frame of six grids grows by a slot if the mode changes.
        const Time growth = state->grid_count == BCT_GRIDS ? 0 : measured / BCT_GRIDS;
        bct_state_set_frame(state, !given             ? measured + growth
                                   : measured > given ? measured
                                                      : given);
    }
    stages->checker.frame = stages->meter.mean;
    if (bct_state_is(state, BCT_FIELD_DISPLAY, BCT_EITHER) && now > stages->blind_until &&
        now - stages->blind_until > BCT_FRAMES_TO_SHOW * state->frame) {
        bct_predict_from_pulse(&stages->predictor, now);
    }
}

static void judge_scan(Stages *stages, Pins before, Pins pins, Time now) {
    const BctState *state = &stages->predictor.state;
    const uint32_t low = bct_grid_lines(pins_low(pins));
    const uint32_t risen = bct_segment_lines(pins_high(pins) & ~pins_high(before));
    if (low != stages->grids.low) {
        const uint32_t fallen = low & bct_grid_lines(pins_high(before) | pins_z(before));
        bct_grids_move(&stages->grids, state, &stages->ledger, low, now);
        for (uint32_t grids = fallen & state->grids; grids; grids &= grids - 1) {
            follow_fall(stages, __builtin_ctz(grids), now);
        }
    }
    bct_picture_move(&stages->picture, state, &stages->ledger, pins, now);
    if (risen & state->blank_lines) {
        bct_dark_frame_rise(&stages->dark_frame, state, &stages->ledger, risen, now);
    }
}

static void judge_moves(Stages *stages) {
    const BctState *state = &stages->predictor.state;
    const StreamInfo *stream = &stages->setup.stream;
    const Pins before = stages->judged;
    const Pins pins = stages->last.pins;
    const Time time = stages->last.time;
    const uint32_t moved = pins_differ(pins, before);
    stages->judged = pins;
    if (stages->levels.doubted | (stages->levels.defined ^ stages->levels.outputs) |
        stages->last.undersampled) {
        bct_levels_move(&stages->levels, pins);
        follow_readable(stages, &stages->last);
        if (stages->meter.longest) {
            wake(stages);
        }
    }
    if (moved & BCT_SCAN_PINS) {
        judge_scan(stages, before, pins, time);
    }
    if (!stream->has_keys && moved & (BCT_SCAN_PINS | BCT72328S_K)) {
        if (!bct_shows_strobes(state->readable) ||
            stream->present & ~state->readable & (BCT72328S_SG | BCT72328S_K)) {
            stages->matrix.known = 0;
        } else {
            bct_matrix_move(&stages->matrix, stream, state->grids, pins, time);
        }
    }
    if (moved & (BCT72328S_DOUT | BCT72328S_STB | BCT72328S_CLK)) {
        bct_dout_move(&stages->dout, state, &stages->ledger, &stages->serial, pins, time);
    }
    if (stages->shows_x && moved & stages->levels.defined && time > stages->awake) {
        bct_ledger_pass(&stages->ledger, BCT_NO_X);
    }
}

static inline void catch_up(BctState *state, Time now) {
    if (now > state->next_due) {
        bct_state_pass_time(state, now);
    }
}

static void pass_time(Stages *stages, Time now) {
    BctState *state = &stages->predictor.state;
    const Pins pins = stages->last.pins;
    catch_up(state, stages->last.time);
    judge_moves(stages);
    catch_up(state, now);
    if (now > stages->awake) {
        bct_grids_hold(&stages->grids, state, &stages->ledger, now);
        if (!(pins.floating & BCT72328S_DOUT)) {
            bct_dout_hold(&stages->dout, state, &stages->ledger, now);
        }
        if (pins_x(pins) & stages->levels.defined) {
            bct_levels_hold(&stages->levels, state, &stages->ledger, &stages->serial, &stages->last,
                            now);
        }
    }
}

static void tell_key(Stages *stages, const Sample *sample) {
    const SerialReply *reply = &stages->serial.reply;
    const Listener *listener = &stages->setup.listener;
    const unsigned key = reply->count - 1;
    const uint32_t changed = (reply->bits.level ^ stages->reported_keys) & 1u << key &
                             ~reply->bits.floating & ~reply->blurred & BCT_ALL_KEYS;
    if (!changed || !listener->hear || !serial_is_clear(&stages->serial.transfer)) {
        return;
    }
    stages->reported_keys ^= changed;
    const Label text =
        format_label("key %u %s", key, stages->reported_keys & changed ? "pressed" : "released");
    listener->hear(listener->context, &(Event){.kind = EVENT_KEY,
                                               .start = sample->time,
                                               .time = sample->time,
                                               .value = key,
                                               .line = sample->line,
                                               .text = text.text});
}

static void judge_transfer(Stages *stages, Time now) {
    BctState *state = &stages->predictor.state;
    const SerialTransfer *transfer = &stages->serial.transfer;
    bct_ledger_take(&stages->ledger, transfer, &stages->predictor.effect, now);
    catch_up(state, now);
    bct_dout_end_transfer(&stages->dout, state, &stages->ledger, transfer, now);
    if (transfer->reading) {
        bct_keys_read(&stages->keys, state, &stages->ledger, &stages->matrix, &stages->serial);
    }
}

static void end_transfer(Stages *stages, const Sample *sample) {
    BctPredictor *predictor = &stages->predictor;
    const SerialTransfer *transfer = &stages->serial.transfer;
    bct_predict_end(predictor, transfer, sample->time);
    bct_name_mistakes(&stages->setup.listener, transfer, &predictor->effect, sample);
    judge_transfer(stages, sample->time);
    const bool was_judged = stages->ledger.sights.fresh >> BCT_SAW_READ & 1;
    collect_sights(stages);
    if (stages->setup.coverage) {
        bct_collect_transfer(&stages->collector,
                             &(BctOutcome){transfer, predictor->effect.before, &predictor->state,
                                           was_judged ? &stages->matrix : NULL,
                                           stages->meter.grids[0].fell, sample->time});
    }
    if (transfer->start < stages->awake) {
        serial_warn(&stages->setup.listener, sample, "early-transfer",
                    "a transfer starts within %s of the reset, and may be lost",
                    format_duration(WAKE_TIME).text);
    }
    bct_predict_next(predictor);
}

static void follow_host(Stages *stages, const Sample *sample) {
    const SerialTransfer *transfer = &stages->serial.transfer;
    const unsigned news = serial_step(&stages->serial, sample);
    const bool is_early = stages->serial.selected && transfer->start < stages->awake;
    if (!news && !is_early) {
        return;
    }
    if (news & ~SERIAL_REPLY_BIT) {
        collect_sights(stages);
    }
    if (news & SERIAL_HOST_BYTE && transfer->count == 1) {
        wake(stages);
        if ((transfer->shift & BCT_COMMAND_BITS) == BCT_MODE_COMMAND) {
            bct_light_set_role(&stages->light, transfer->shift % BCT_MODES == BCT72328S_11X6);
        }
    }
    // A stream that starts inside a transfer knows nothing that the rest of it could spoil.
    if (!stages->was_reset && !transfer->start && !stages->serial.selected) {
        stages->blind_until = sample->time;
    } else if (news & SERIAL_GARBLED || is_early) {
        stages->garbled = transfer->garbled;
        bct_predict_garbage(&stages->predictor);
    } else if (news & SERIAL_HOST_BYTE) {
        bct_predict_byte(&stages->predictor, transfer);
    }
    if (news & SERIAL_REPLY_BIT && stages->setup.stream.present & BCT72328S_DOUT) {
        tell_key(stages, sample);
    }
    if (news & SERIAL_ENDED) {
        end_transfer(stages, sample);
    }
}

static void take_sample(Checker *checker, const Sample *sample) {
    Stages *stages = (Stages *)checker;
    const uint32_t moved =
        stages->has_started ? pins_differ(sample->pins, stages->last.pins) : UINT32_MAX;
    stages->has_started = true;
    if (stages->is_powered && sample->time > stages->last.time) {
        pass_time(stages, sample->time);
    }
    stages->last = *sample;
    if (moved & BCT72328S_POR_N) {
        follow_power(stages, sample);
    }
    if (stages->is_powered) {
        const uint32_t closed = (uint32_t)sample->keys.words[0];
        if ((closed != stages->matrix.closed || !stages->matrix.known) &&
            stages->setup.stream.has_keys) {
            bct_matrix_take_keys(&stages->matrix, closed, sample->time);
        }
        if ((moved | sample->spikes) & PORT_PINS && stages->has_host) {
            follow_host(stages, sample);
        }
    }
    if (moved & BCT_SCAN_PINS) {
        bct_light_step(&stages->light, sample);
    }
}

static void finish(Checker *checker) {
    Stages *stages = (Stages *)checker;
    const BctState *state = &stages->predictor.state;
    const Sample *last = &stages->last;
    collect_sights(stages);
    if (stages->is_powered && !stages->was_reset) {
        wake(stages);
        bct_levels_hold(&stages->levels, state, &stages->ledger, &stages->serial, last, last->time);
        bct_picture_explain(&stages->picture, &stages->ledger);
    }
    // A capture that ends inside a transfer doesn't show whether it has all the clocks.
    if (stages->is_powered && stages->serial.selected && !stages->serial.is_coarse) {
        judge_transfer(stages, last->time);
    }
    if (!stages->setup.stream.has_keys) {
        bct_keys_explain(&stages->keys, &stages->ledger);
    }
    bct_give_skip_reasons(checker->results, state, last->undersampled, stages->garbled);
}

const CheckerKind bct72328s_checker = {.rules = bct72328s_rules,
                                       .rule_count = BCT_RULE_COUNT,
                                       .open = open_checker,
                                       .sample = take_sample,
                                       .finish = finish,
                                       .cover = {bct_cover_groups, BCT_GROUP_COUNT}};
