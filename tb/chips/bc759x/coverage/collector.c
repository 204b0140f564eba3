#include "chips/bc759x/coverage/collector.h"

#include <math.h>
#include <string.h>

#include "chips/bc759x/coverage/claims.h"

void bc759x_collect_open(Bc759xCollector *collector, const CheckerSetup *setup,
                         Time settling_time) {
    collector->in_use = setup->coverage;
    collector->start_state = setup->start_state;
    collector->settling_time = settling_time;
    bc759x_ledger_open(&collector->ledger, setup->chip, setup->coverage);
}

static void unsettle(Bc759xCollector *collector, Time settled_at) {
    collector->settled_at = settled_at;
    memset(collector->digit, 0, sizeof collector->digit);
    memset(collector->quiet, 0, sizeof collector->quiet);
}

void bc759x_collect_power_on(Bc759xCollector *collector, KeySet closed) {
    static const Bc759xOrigin origins[] = {
        [START_RANDOM] = FROM_RANDOM, [START_ZEROS] = FROM_ZEROS, [START_ONES] = FROM_ONES};
    if (!collector->in_use) {
        return;
    }
    Bc759xLedger *ledger = &collector->ledger;
    const bc759x_registers_t before = ledger->state;
    bc759x_ledger_power_on(ledger);
    if (!collector->was_powered) {
        bc759x_claim_start(ledger, origins[collector->start_state], NULL);
    } else if (collector->known) {
        bc759x_claim_start(ledger, FROM_POWER_CYCLE, &before);
    }
    collector->known = collector->was_powered = true;
    collector->quiet_since = TIME_NEVER;
    unsettle(collector, 0);
    bc759x_key_bins_restart(&collector->keys, closed, KEY_HELD_AT_POWER_UP);
}

void bc759x_collect_doubt(Bc759xCollector *collector) {
    collector->known = false;
    bc759x_ledger_power_on(&collector->ledger);
}

static void end_quiet(Bc759xCollector *collector, Time now) {
    const bc759x_registers_t *state = &collector->ledger.state;
    const bool held = keys_any(collector->keys.closed);
    Time *longest = &collector->quiet[held ? QUIET_WITH_KEY : QUIET_WITH_NO_KEY];
    if (now > collector->quiet_since && now - collector->quiet_since > *longest &&
        !state->display_off && !state->blink_off && state->dim_level &&
        bc759x_any_lit(state, true) && bc759x_any_lit(state, false)) {
        *longest = now - collector->quiet_since;
    }
    collector->quiet_since = now;
}

void bc759x_collect_byte(Bc759xCollector *collector, const UartFrame *frame) {
    if (collector->in_use) {
        collector->bytes[2] = collector->bytes[1];
        collector->bytes[1] = collector->bytes[0];
        collector->bytes[0] = *frame;
        end_quiet(collector, frame->start);
    }
}

static double bit_time_of(const UartFrame *frame) {
    const unsigned bit = uart_last_edge(frame);
    return bit ? (double)frame->edges[bit] / (double)UART_BITS(bit) : 1;
}

static Bc759xManner manner_of(const Bc759xCollector *collector) {
    const UartFrame *bytes = collector->bytes;
    const Time pause = bytes[1].start - bytes[2].start;
    if (bytes[2].kind == FRAME_BROKEN && pause < 2 * UART_BYTE_TIME) {
        return MANNER_AFTER_FRAME_ERROR;
    }
    if (bytes[2].start > collector->commanded_at && pause < 24 * MILLISECOND) {
        return MANNER_AFTER_LONE_BYTE;
    }
    if (bytes[0].start - bytes[1].start > 8 * MILLISECOND) {
        return MANNER_LATE;
    }
    const double bit_time = bit_time_of(&bytes[1]);
    return bit_time < 0.97 ? MANNER_FAST : bit_time > 1.03 ? MANNER_SLOW : MANNER_PLAIN;
}

// The start of a slot can move with the dim level, so only level 0 tells the phase.
static void claim_phases(Bc759xCollector *collector) {
    const Time frame = collector->frame;
    for (unsigned byte = 0; byte < 2 && frame && !collector->ledger.state.dim_level; byte++) {
        const Time end = collector->bytes[1 - byte].start + UART_BYTE_TIME;
        const Time phase = (end + 2 * frame - collector->frame_start) % frame;
        bc759x_claim_effect(&collector->ledger, GROUP_PHASES,
                            byte * FRAME_PHASES + (unsigned)(phase * FRAME_PHASES / frame));
    }
}

static void claim_bit_time(Bc759xCollector *collector) {
    const double tenths = 10 * bit_time_of(&collector->bytes[0]);
    const long nearest = lround(tenths);
    if (fabs(tenths - (double)nearest) < 0.05 && nearest >= FASTEST_TENTHS &&
        nearest <= SLOWEST_TENTHS) {
        bc759x_claim_effect(&collector->ledger, GROUP_BIT_TIMES,
                            (unsigned)nearest - FASTEST_TENTHS);
    }
}

static void claim_quiet(Bc759xCollector *collector) {
    Bc759xLedger *ledger = &collector->ledger;
    if (collector->quiet[QUIET_WITH_KEY] >= QUIET_TIME) {
        bc759x_claim_effect(ledger, GROUP_QUIET, QUIET_WITH_KEY);
    }
    if (collector->quiet[QUIET_WITH_KEY] >= LONG_QUIET_TIME) {
        bc759x_claim_effect(ledger, GROUP_LONG_QUIET, QUIET_WITH_KEY);
    }
    if (collector->quiet[QUIET_WITH_NO_KEY] >= QUIET_TIME) {
        bc759x_claim_effect(ledger, GROUP_LONG_QUIET, QUIET_WITH_NO_KEY);
    }
}

void bc759x_collect_command(Bc759xCollector *collector, uint16_t command, Time tx_until) {
    Bc759xLedger *ledger = &collector->ledger;
    if (!collector->in_use || (!collector->known && command != BC759X_RESET)) {
        return;
    }
    if (!bc759x_kind_of(ledger->kinds, command)) {
        bc759x_collect_doubt(collector);
        return;
    }
    const UartFrame *bytes = collector->bytes;
    const bool adjoins = bytes[1].start - collector->commanded_at < UART_BITS(11);
    const Bc759xOccasion occasion = {command, manner_of(collector), adjoins,
                                     tx_until > bytes[0].read_at, tx_until > bytes[1].start};
    bc759x_claim_command(ledger, &occasion, 0);
    claim_phases(collector);
    claim_quiet(collector);
    if (command == BC759X_UART_SEND_0) {
        claim_bit_time(collector);
    } else if (command == BC759X_RESET) {
        bc759x_key_bins_restart(&collector->keys, collector->keys.closed, KEY_HELD_AT_RESET);
    }
    bc759x_key_bins_display(&collector->keys, &ledger->state);
    collector->known = true;
    collector->commanded_at = bytes[0].start;
    unsettle(collector, bytes[0].read_at + collector->settling_time);
}

void bc759x_collect_keys(Bc759xCollector *collector, Time now, KeySet closed) {
    if (collector->in_use) {
        end_quiet(collector, now);
        bc759x_key_bins_change(&collector->keys, closed);
    }
}

static void follow_frames(Bc759xCollector *collector, Time start) {
    const Time nominal = collector->ledger.chip->frame;
    const Time length = start - collector->frame_start;
    if (length > nominal * 9 / 10 && length < nominal * 11 / 10) {
        collector->frame = length;
    }
    collector->frame_start = start;
}

static void see_darkness(Bc759xCollector *collector) {
    for (unsigned digit = 0; digit < collector->ledger.chip->digits; digit++) {
        if (!collector->digit[digit].slots) {
            return;
        }
    }
    bc759x_ledger_prove(&collector->ledger, NEED_SWITCHES);
}

static void see_registers(Bc759xLedger *ledger, unsigned digit, bool through_period) {
    for (unsigned address = digit; address < ledger->state.count; address += ledger->chip->digits) {
        bc759x_ledger_see(ledger, address, through_period);
    }
}

void bc759x_collect_slot(Bc759xCollector *collector, unsigned digit, Time start, uint32_t lit,
                         bool on_time_taken) {
    if (!collector->known) {
        return;
    }
    if (digit == 0 && lit) {
        follow_frames(collector, start);
    }
    Bc759xLedger *ledger = &collector->ledger;
    const bc759x_registers_t *state = &ledger->state;
    Bc759xDigitSeen *seen = &collector->digit[digit];
    if (start < collector->settled_at || seen->seen_through) {
        return;
    }
    uint32_t possible = 0;
    uint32_t blinking = 0;
    for (unsigned address = digit, shift = 0; address < state->count && !state->display_off;
         address += ledger->chip->digits, shift += 8) {
        possible |= (uint32_t)state->display[address] << shift;
        blinking |= state->blink_off ? 0 : (uint32_t)state->blink[address] << shift;
    }
    // A rule can take some frames to fail on a digit that is left out.
    if ((lit ^ possible) & ~(blinking & possible)) {
        *seen = (Bc759xDigitSeen){0};
        return;
    }
    seen->seen_lit |= lit;
    seen->seen_dark |= ~lit;
    if (seen->slots++ == 0) {
        seen->first_at = start;
        if (state->display_off) {
            see_darkness(collector);
        }
        see_registers(ledger, digit, false);
    }
    // The dim-steps rule takes the mean of at least two.
    if (on_time_taken && ++seen->timed == 2) {
        bc759x_ledger_prove(ledger, NEED_ON_TIME);
    }
    const Time period = 2 * state->blink_speed * ledger->chip->frame * 11 / 10;
    if (ledger->rate_timed && start - seen->first_at >= period &&
        !(blinking & possible & ~(seen->seen_lit & seen->seen_dark))) {
        seen->seen_through = true;
        see_registers(ledger, digit, true);
    }
}

void bc759x_collect_rate(Bc759xCollector *collector, bool precise) {
    Bc759xLedger *ledger = &collector->ledger;
    if (!collector->known) {
        return;
    }
    if (!ledger->rate_timed) {
        bc759x_ledger_prove(ledger, NEED_RATE);
    }
    const uint8_t speed = ledger->state.blink_speed;
    if (precise && speed != collector->counted_speed) {
        const uint8_t *listed = memchr(bc759x_speeds, speed, SPEED_COUNT);
        if (listed) {
            bc759x_ledger_hit(ledger, GROUP_SPEEDS, (unsigned)(listed - bc759x_speeds));
        }
        bc759x_ledger_hit(ledger, GROUP_ALL_SPEEDS, speed - 1);
        collector->counted_speed = speed;
    }
}

void bc759x_collect_reply(Bc759xCollector *collector) {
    if (collector->known) {
        bc759x_ledger_prove(&collector->ledger, NEED_REPLY);
    }
}

void bc759x_collect_report(Bc759xCollector *collector, unsigned key) {
    if (collector->known) {
        bc759x_key_bins_report(&collector->keys, &collector->ledger, key);
    }
}
