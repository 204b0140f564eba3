#include "chips/bc759x/checker/checker.h"

#include "chips/bc759x/checker/watch.h"

#define RULE_BIT(rule) (1u << (rule))

enum {
    LIGHT_RULES = RULE_BIT(RULE_PICTURE) | RULE_BIT(RULE_GHOST_LIGHT) | RULE_BIT(RULE_DIM_STEPS) |
                  RULE_BIT(RULE_FULL_BRIGHTNESS) | RULE_BIT(RULE_BLINK_RATE) |
                  RULE_BIT(RULE_RX_BAUD) | RULE_BIT(RULE_RX_FRAME_ERROR) | RULE_BIT(RULE_DEADLINE),
    KEY_RULES = RULE_BIT(RULE_KEY_VALUE) | RULE_BIT(RULE_KEY_RESPONSE) | RULE_BIT(RULE_KEY_GLITCH) |
                RULE_BIT(RULE_KEY_ORDER),
    TX_RULES = KEY_RULES | RULE_BIT(RULE_KEY_ALTERNATION) | RULE_BIT(RULE_TX_FRAME) |
               RULE_BIT(RULE_TX_BIT_TIME) | RULE_BIT(RULE_SEND_ZERO)
};

static void skip(Watch *watch, bool lacking, uint32_t rules, const char *skip_reason) {
    for (; lacking && rules; rules &= rules - 1) {
        result_skip(watch_result(watch, (Bc759xRule)__builtin_ctz(rules)), "%s", skip_reason);
    }
}

static void name_skip_reasons(Watch *watch) {
    const StreamInfo *stream = &watch->stream;
    skip(watch, !stream->shows_high_z, RULE_BIT(RULE_OPEN_DRAIN), "no high-Z in the trace");
    skip(watch, stream_x_skip_reason(stream), RULE_BIT(RULE_KNOWN_OUTPUTS),
         stream_x_skip_reason(stream));
    skip(watch, !watch_has(watch, BC_POR_N),
         RULE_BIT(RULE_POWER_UP_QUIET) | RULE_BIT(RULE_POWER_UP_READY), "no por_n in the trace");
    skip(watch, !stream->has_keys,
         watch->matrix.in_use ? RULE_BIT(RULE_KEY_GLITCH) : (uint32_t)KEY_RULES,
         "the trace doesn't show what the keys did");
    skip(watch, !watch_has(watch, watch->segment_pins), LIGHT_RULES,
         watch->chain_pins ? "no dat and clk in the trace" : "not all of seg in the trace");
    skip(watch, !watch->digit_pins,
         LIGHT_RULES | RULE_BIT(RULE_SCAN_RATE) | RULE_BIT(RULE_ONE_DIGIT), "no dig in the trace");
    skip(watch, !watch_has(watch, BC759X_RX),
         LIGHT_RULES | RULE_BIT(RULE_RESET_COMMAND) | RULE_BIT(RULE_SEND_ZERO),
         "no rx in the trace");
    skip(watch, !watch_has(watch, BC759X_TX), TX_RULES, "no tx in the trace");
}

static Checker *open_watch(const CheckerSetup *setup, const Bc759xLimits *limits) {
    const Chip *chip = setup->chip;
    Watch *watch = allocate(sizeof *watch);
    watch->chip = chip;
    watch->limits = limits;
    watch->stream = setup->stream;
    watch->listener = setup->listener;
    watch->chain_pins = chip->chain.clock_pin | chip->chain.data_pin;
    watch->output_pins = chip->output_pins & setup->stream.present;
    watch->digit_pins = ((1u << chip->digits) - 1) << BC759X_DIG_SHIFT & setup->stream.present;
    watch->segment_pins = watch->chain_pins ? watch->chain_pins : 0xFFu << chip->segment_bit;
    watch->slowest_frame = (Time)((double)SECOND / limits->least_scan_hz);
    watch->settling_time = 2 * watch->slowest_frame + UART_BITS(1);
    watch->chain.unknown = UINT32_MAX;
    watch->pins = (Pins){UINT32_MAX, UINT32_MAX};
    watch->quarantine.in_use = !watch->chain_pins && !setup->stream.shows_drive;
    matrix_open(watch);
    name_skip_reasons(watch);
    return &watch->checker;
}

static void start(Watch *watch, bool mid_run) {
    watch->powered = true;
    watch->quiet_until = mid_run ? 0 : watch->now + QUIET_TIME;
    watch->ready_at = mid_run ? 0 : watch->now + READY_TIME;
    watch->blink = (BlinkWatch){0};
    state_power_up(watch);
    scan_restart(watch);
    transmitter_start(watch, mid_run);
    keys_start(watch, mid_run);
    host_start(watch, mid_run);
    pads_start(watch, mid_run);
    quarantine_start(watch);
    if (keys_any(watch->closed_keys)) {
        quarantine_note_key(watch);
    }
}

static Time next_due(const Watch *watch) {
    if (!watch->powered) {
        return TIME_NEVER;
    }
    const Time serial = earlier(watch->host.due, watch->transmitter.due);
    const Time light = earlier(watch->scan.due, watch->quarantine.due);
    return earlier(earlier(serial, light), earlier(watch->keys.due, watch->pads.due));
}

static void pass_time(Watch *watch, Time until) {
    for (Time due = next_due(watch); due <= until; due = next_due(watch)) {
        watch->now = due;
        if (watch->host.due <= due) {
            host_expire(watch);
        } else if (watch->transmitter.due <= due) {
            transmitter_expire(watch);
        } else if (watch->scan.due <= due) {
            scan_expire(watch);
        } else if (watch->keys.due <= due) {
            keys_expire(watch);
        } else if (watch->pads.due <= due) {
            pads_expire(watch);
        } else {
            quarantine_expire(watch);
        }
    }
    watch->now = until;
}

static inline void shift_chain(Watch *watch, bool high, bool unknown) {
    watch->chain.high = watch->chain.high << 1 | high;
    watch->chain.unknown = watch->chain.unknown << 1 | unknown;
}

// Such a stream can't tell the order of two edges, and can miss a pulse.
static bool is_coarse(const Watch *watch) {
    return watch->stream.resolution > 1;
}

static void follow_chain(Watch *watch, Pins before, uint32_t changed) {
    const ShiftChain *chain = &watch->chip->chain;
    if (!(changed & chain->clock_pin)) {
        return;
    }
    if (is_coarse(watch) && watch->clock_moved_at && !watch->chain_undersampled &&
        watch->now - watch->clock_moved_at < watch->stream.resolution * 3 / 2) {
        watch->chain_undersampled = true;
        watch->keys.visible = watch->keys.visible && watch->stream.has_keys;
        watch->matrix.in_use = false;
        skip(watch, true, LIGHT_RULES, "clk is sampled too slowly");
    }
    watch->clock_moved_at = before.floating & chain->clock_pin ? 0 : watch->now;
    if ((before.floating | watch->pins.floating) & chain->clock_pin) {
        watch->chain = (Lines){.unknown = UINT32_MAX};
    } else if (watch->pins.level & chain->clock_pin) {
        if (watch->powered && watch->now >= watch->quiet_until &&
            pins_z(before) & chain->data_pin) {
            result_fail(watch_result(watch, RULE_KNOWN_OUTPUTS), watch->now,
                        "dat is high-Z as clk rises");
        }
        // A sampler can put the two edges together, and then DAT was most likely first.
        const bool together = is_coarse(watch) && changed & chain->data_pin;
        shift_chain(watch, pins_high(together ? watch->pins : before) & chain->data_pin,
                    together || before.floating & chain->data_pin);
    }
}

static void follow_light(Watch *watch, uint32_t line) {
    const uint32_t digits = (pins_low(watch->pins) & watch->digit_pins) >> BC759X_DIG_SHIFT;
    Lines lines = watch->chain;
    if (!watch->chain_pins) {
        lines.high = pins_high(watch->pins) >> watch->chip->segment_bit & 0xFF;
        lines.unknown = pins_x(watch->pins) >> watch->chip->segment_bit & 0xFF;
    } else if (watch->chain_undersampled) {
        lines = (Lines){.unknown = UINT32_MAX};
    }
    scan_light(watch, digits, lines, line);
}

static void follow_inputs(Watch *watch, const Sample *sample, uint32_t changed, bool keys_moved) {
    const uint32_t low = pins_low(watch->pins);
    if (!(low & BC759X_RX) != watch->host.uart.high) {
        host_edge(watch, sample->line);
    }
    if (!(low & BC759X_TX) != watch->transmitter.uart.high) {
        transmitter_edge(watch, sample->line);
    }
    if (keys_moved && watch->stream.has_keys) {
        keys_change(watch, sample->keys, sample->line);
        quarantine_note_key(watch);
    }
    if (watch->matrix.in_use) {
        matrix_sample(watch);
    }
    if (changed & watch->output_pins) {
        pads_change(watch, changed & watch->output_pins);
    }
}

// With no digit on, the segment lines and the rows only need to be remembered.
static uint32_t pins_to_watch(const Watch *watch) {
    const bool unusual =
        watch->pins.floating & (watch->pins.level | watch->chain_pins) & watch->output_pins;
    if (watch->scan.digits || unusual || watch->pads.awaiting_life || watch->matrix.in_use ||
        is_coarse(watch) || !watch_has(watch, watch->chain_pins)) {
        return UINT32_MAX;
    }
    return watch->chip->host_pins | watch->chip->open_drain_pins;
}

__attribute__((noinline)) static void take_sample(Watch *watch, const Sample *sample) {
    if (watch->due <= sample->time) {
        pass_time(watch, sample->time);
    }
    watch->now = sample->time;
    const Pins before = watch->pins;
    const uint32_t changed = pins_differ(sample->pins, before);
    const bool keys_moved = !keys_equal(sample->keys, watch->closed_keys);
    watch->pins = sample->pins;
    watch->closed_keys = sample->keys;
    follow_chain(watch, before, changed);
    follow_light(watch, sample->line);

    // A testbench may leave por_n unknown until it applies the reset.
    const bool has_power = !watch_has(watch, BC_POR_N) || pins_high(watch->pins) & BC_POR_N;
    if (!has_power) {
        watch->powered = false;
    } else if (!watch->powered) {
        start(watch, !watch->started);
    } else {
        follow_inputs(watch, sample, changed, keys_moved);
    }
    watch->started |= has_power || pins_low(watch->pins) & BC_POR_N;
    watch->due = next_due(watch);
    watch->watched_pins = pins_to_watch(watch);
}

static void sample_pins(Checker *checker, const Sample *sample) {
    Watch *watch = (Watch *)checker;
    const Pins pins = sample->pins;
    const uint32_t changed = pins_differ(pins, watch->pins);
    const uint32_t unusual = pins.floating & (pins.level | watch->chain_pins) & watch->output_pins;
    if (sample->time >= watch->due || (changed & watch->watched_pins) | unusual ||
        !keys_equal(sample->keys, watch->closed_keys)) {
        take_sample(watch, sample);
        return;
    }
    const ShiftChain *chain = &watch->chip->chain;
    if (changed & pins.level & chain->clock_pin) {
        shift_chain(watch, watch->pins.level & chain->data_pin, false);
    }
    watch->pins = pins;
    watch->now = sample->time;
}

static void finish(Checker *checker) {
    Watch *watch = (Watch *)checker;
    if (watch->powered) {
        scan_finish(watch);
    }
    dimming_finish(watch);
    quarantine_finish(watch);
}

static Checker *open_bc7591(const CheckerSetup *setup) {
    return open_watch(setup, &bc7591_limits);
}

static Checker *open_bc7595(const CheckerSetup *setup) {
    return open_watch(setup, &bc7595_limits);
}

const CheckerKind bc7591_checker = {
    bc7591_rules, BC759X_RULE_COUNT, open_bc7591, sample_pins, finish, {0}};
const CheckerKind bc7595_checker = {
    bc7595_rules, BC759X_RULE_COUNT, open_bc7595, sample_pins, finish, {0}};
