#include "chips/bc759x/checker/pads.h"

// X that begins this soon comes from registers that have no initial value.
#define START_UP_TIME MILLISECOND

static void schedule(Bc759xPads *pads) {
    pads->due = earlier(pads->suspect_at, pads->milestone);
}

static uint32_t drains(const Bc759xPads *pads) {
    return pads->context->chip->open_drain_pins & pads->context->output_pins;
}

static uint32_t driven_high(const Bc759xPads *pads) {
    return pads->context->stream.shows_high_z ? pins_high(pads->pins) & drains(pads) : 0;
}

static uint32_t too_early(const Bc759xPads *pads) {
    return pads->context->now < pads->context->quiet_until ? pins_low(pads->pins) & drains(pads)
                                                           : 0;
}

// A floating clock can shift the chain under a lit digit.
static uint32_t undefined(const Bc759xPads *pads) {
    const Bc759xContext *context = pads->context;
    const uint32_t must_drive =
        pins_low(pads->pins) & context->digit_pins ? context->chip->chain.clock_pin : 0;
    return (pins_x(pads->pins) | (pins_z(pads->pins) & must_drive)) & context->output_pins;
}

static Label first_pin(const Bc759xPads *pads, uint32_t pins) {
    return pin_label(pads->context->chip, (unsigned)__builtin_ctz(pins));
}

void bc759x_pads_start(Bc759xPads *pads, Pins pins, bool mid_run) {
    const Bc759xContext *context = pads->context;
    const uint32_t scan_pins =
        context->segment_pins | (context->chip->open_drain_pins & ~BC759X_TX);
    *pads = (Bc759xPads){.context = context,
                         .suspect_at = TIME_NEVER,
                         .milestone = mid_run ? TIME_NEVER : context->quiet_until,
                         .awaiting_life = !mid_run && bc759x_has_pins(context, scan_pins),
                         .may_be_unreset = !bc759x_has_pins(context, BC_POR_N),
                         .started_at = context->now};
    bc759x_pads_change(pads, pins, pins);
}

// A design that pulls DIG or TX low is at work, and so is past its reset.
static bool stays_unreset(const Bc759xPads *pads, Pins before) {
    const Bc759xContext *context = pads->context;
    const uint32_t fallen = pins_low(pads->pins) & (pins_high(before) | pins_z(before));
    return !(fallen & drains(pads)) && (pins_x(before) & context->output_pins ||
                                        context->now < pads->started_at + START_UP_TIME);
}

bool bc759x_pads_change(Bc759xPads *pads, Pins before, Pins pins) {
    const Bc759xContext *context = pads->context;
    const ShiftChain *chain = &context->chip->chain;
    const uint32_t changed = pins_differ(pins, before) & context->output_pins;
    pads->pins = pins;
    pads->may_be_unreset = pads->may_be_unreset && stays_unreset(pads, before);
    if (pads->may_be_unreset && (pins_x(before) | pins_x(pins)) & context->output_pins) {
        pads->suspect_at = TIME_NEVER;
        schedule(pads);
        return !(pins_x(pins) & context->output_pins);
    }
    if (pins_low(before) & pins_high(pins) & chain->clock_pin && pins_z(before) & chain->data_pin &&
        context->now >= context->quiet_until) {
        result_fail(&context->results[BC759X_RULE_KNOWN_OUTPUTS], context->now,
                    "dat is high-Z as clk rises");
    }
    if (pads->awaiting_life && changed && pads->context->now >= pads->context->quiet_until) {
        pads->awaiting_life = false;
    }
    if (undefined(pads) | driven_high(pads) | too_early(pads)) {
        pads->suspect_at = pads->context->now + 1;
    } else if (changed & drains(pads) && pads->context->stream.shows_high_z) {
        if (!pads->context->stream.hides_x) {
            result_pass(&pads->context->results[BC759X_RULE_KNOWN_OUTPUTS]);
        }
        if (changed & drains(pads) & pins_z(pads->pins)) {
            result_pass(&pads->context->results[BC759X_RULE_OPEN_DRAIN]);
        }
    }
    schedule(pads);
    return false;
}

static void judge_early_output(Bc759xPads *pads, uint32_t low, Time time) {
    const Bc759xContext *context = pads->context;
    // On a resolved net a closed key can pull a row low, but it takes a scan to light them all.
    if (context->dig_is_net && !(low & BC759X_TX)) {
        pads->early_digits |= low & (low - 1) ? 0 : low;
        if (__builtin_popcount(pads->early_digits) < (int)context->chip->digits) {
            return;
        }
    }
    result_fail(&context->results[BC759X_RULE_POWER_UP_QUIET], time,
                "%s goes low %.1f ms after power-up, allowed from 270", first_pin(pads, low).text,
                bc759x_ms(time + BC759X_QUIET_TIME - context->quiet_until));
}

static void judge_levels(Bc759xPads *pads) {
    const Bc759xContext *context = pads->context;
    const Time time = context->now - 1;
    const uint32_t unknown = undefined(pads);
    if (unknown) {
        result_fail(&context->results[BC759X_RULE_KNOWN_OUTPUTS], time, "%s is %s",
                    first_pin(pads, unknown).text,
                    pins_x(pads->pins) & unknown & -unknown ? "X after reset"
                                                            : "high-Z while a digit is lit");
    }
    if (driven_high(pads)) {
        result_fail(&context->results[BC759X_RULE_OPEN_DRAIN], time,
                    "%s is driven high, allowed low or high-Z",
                    first_pin(pads, driven_high(pads)).text);
    }
    if (too_early(pads)) {
        judge_early_output(pads, too_early(pads), time);
    }
}

static void pass_milestone(Bc759xPads *pads, bool may_sleep) {
    const Bc759xContext *context = pads->context;
    pads->milestone = TIME_NEVER;
    if (context->now == context->quiet_until) {
        if (drains(pads)) {
            result_pass(&context->results[BC759X_RULE_POWER_UP_QUIET]);
        }
        pads->milestone = context->ready_at + context->limits->key_response;
    } else if (pads->awaiting_life && !may_sleep) {
        // Even with nothing to show, and the display off, the chip has keys to scan.
        result_fail(&context->results[BC759X_RULE_POWER_UP_READY], context->now,
                    "no output has moved %.0f ms after power-up; the scan must run by 330",
                    bc759x_ms(context->now + BC759X_READY_TIME - context->ready_at));
    }
}

void bc759x_pads_expire(Bc759xPads *pads, bool may_sleep) {
    if (pads->suspect_at <= pads->context->now) {
        pads->suspect_at = TIME_NEVER;
        judge_levels(pads);
    }
    if (pads->milestone <= pads->context->now) {
        pass_milestone(pads, may_sleep);
    }
    schedule(pads);
}

void bc759x_pads_finish(Bc759xPads *pads) {
    const Bc759xContext *context = pads->context;
    const uint32_t unknown = pins_x(pads->pins) & context->output_pins;
    if (pads->may_be_unreset && unknown) {
        result_fail(&context->results[BC759X_RULE_KNOWN_OUTPUTS], context->now,
                    "%s is still X at the end of the trace; no reset has cleared it",
                    first_pin(pads, unknown).text);
    }
}
