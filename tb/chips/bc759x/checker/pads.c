#include "chips/bc759x/checker/watch.h"

static void schedule(PadWatch *pads) {
    pads->due = earlier(pads->suspect_at, pads->milestone);
}

static uint32_t drains(const Watch *watch) {
    return watch->chip->open_drain_pins & watch->output_pins;
}

static uint32_t driven_high(const Watch *watch) {
    return watch->stream.shows_high_z ? pins_high(watch->pins) & drains(watch) : 0;
}

static uint32_t too_early(const Watch *watch) {
    return watch->now < watch->quiet_until ? pins_low(watch->pins) & drains(watch) : 0;
}

// A floating clock can shift the chain under a lit digit.
static uint32_t undefined(const Watch *watch) {
    const uint32_t must_drive = watch->scan.digits ? watch->chip->chain.clock_pin : 0;
    return (pins_x(watch->pins) | (pins_z(watch->pins) & must_drive)) & watch->output_pins;
}

static Label first_pin(const Watch *watch, uint32_t pins) {
    return pin_label(watch->chip, (unsigned)__builtin_ctz(pins));
}

void pads_start(Watch *watch, bool mid_run) {
    PadWatch *pads = &watch->pads;
    const uint32_t scan_pins = watch->segment_pins | (watch->chip->open_drain_pins & ~BC759X_TX);
    *pads = (PadWatch){.suspect_at = TIME_NEVER,
                       .milestone = mid_run ? TIME_NEVER : watch->quiet_until,
                       .awaiting_life = !mid_run && watch_has(watch, scan_pins)};
    pads_change(watch, 0);
}

void pads_change(Watch *watch, uint32_t changed) {
    PadWatch *pads = &watch->pads;
    if (pads->awaiting_life && changed && watch->now >= watch->quiet_until) {
        pads->awaiting_life = false;
    }
    if (undefined(watch) | driven_high(watch) | too_early(watch)) {
        pads->suspect_at = watch->now + 1;
    } else if (changed & drains(watch) && watch->stream.shows_high_z) {
        if (!watch->stream.hides_x) {
            result_pass(watch_result(watch, RULE_KNOWN_OUTPUTS));
        }
        if (changed & drains(watch) & pins_z(watch->pins)) {
            result_pass(watch_result(watch, RULE_OPEN_DRAIN));
        }
    }
    schedule(pads);
}

static void judge_early_output(Watch *watch, uint32_t low, Time time) {
    // On a resolved net a closed key can pull a row low, but it takes a scan to visit them all.
    if (watch->quarantine.in_use && !(low & BC759X_TX)) {
        watch->pads.early_digits |= low & (low - 1) ? 0 : low;
        if (__builtin_popcount(watch->pads.early_digits) < (int)watch->chip->digits) {
            return;
        }
    }
    result_fail(watch_result(watch, RULE_POWER_UP_QUIET), time,
                "%s goes low %.1f ms after power-up, allowed from 270", first_pin(watch, low).text,
                in_ms(time + QUIET_TIME - watch->quiet_until));
}

static void judge_levels(Watch *watch) {
    const Time time = watch->now - 1;
    const uint32_t unknown = undefined(watch);
    if (unknown) {
        result_fail(watch_result(watch, RULE_KNOWN_OUTPUTS), time, "%s is %s",
                    first_pin(watch, unknown).text,
                    pins_x(watch->pins) & unknown & -unknown ? "X after reset"
                                                             : "high-Z while a digit is lit");
    }
    if (driven_high(watch)) {
        result_fail(watch_result(watch, RULE_OPEN_DRAIN), time,
                    "%s is driven high, allowed low or high-Z",
                    first_pin(watch, driven_high(watch)).text);
    }
    if (too_early(watch)) {
        judge_early_output(watch, too_early(watch), time);
    }
}

static void pass_milestone(Watch *watch) {
    PadWatch *pads = &watch->pads;
    pads->milestone = TIME_NEVER;
    if (watch->now == watch->quiet_until) {
        if (drains(watch)) {
            result_pass(watch_result(watch, RULE_POWER_UP_QUIET));
        }
        pads->milestone = watch->ready_at + watch->limits->key_response;
    } else if (pads->awaiting_life && watch->host.deaf_until <= watch->ready_at) {
        // Even with nothing to show, and the display off, the chip has keys to scan.
        result_fail(watch_result(watch, RULE_POWER_UP_READY), watch->now,
                    "no output has moved %.0f ms after power-up; the scan must run by 330",
                    in_ms(watch->now + READY_TIME - watch->ready_at));
    }
}

void pads_expire(Watch *watch) {
    PadWatch *pads = &watch->pads;
    if (pads->suspect_at <= watch->now) {
        pads->suspect_at = TIME_NEVER;
        judge_levels(watch);
    }
    if (pads->milestone <= watch->now) {
        pass_milestone(watch);
    }
    schedule(pads);
}
