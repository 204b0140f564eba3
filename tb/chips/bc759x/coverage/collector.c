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

void bc759x_collect_power_on(Bc759xCollector *collector, Time ready_at, KeySet closed) {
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
    collector->keys_moved_at = ready_at;
    collector->woke_keys = false;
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

void bc759x_collect_byte(Bc759xCollector *collector, const UartFrame *frame, Time tx_until) {
    if (!collector->in_use) {
        return;
    }
    if (frame->start > collector->bytes[0].start + 4 * UART_BYTE_TIME) {
        collector->unbroken_since = frame->start;
        collector->unbroken_kinds = 0;
    }
    for (unsigned i = HISTORY - 1; i > 0; i--) {
        collector->bytes[i] = collector->bytes[i - 1];
        collector->tx_until[i] = collector->tx_until[i - 1];
    }
    collector->bytes[0] = *frame;
    collector->tx_until[0] = tx_until;
    end_quiet(collector, frame->start);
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

// In which of `parts` of the frame, from a slot of that digit, a byte ends.
static unsigned phase_of(const Bc759xCollector *collector, const UartFrame *byte, unsigned digit,
                         unsigned parts) {
    const Time frame = collector->frame;
    const Time end = byte->start + UART_BYTE_TIME;
    return (unsigned)((end + 2 * frame - collector->slot_start[digit]) % frame * parts / frame);
}

// The first display bit that the latest command changed shows that it was taken. Returns the
// register, or their count if there is none and `evidence` is all of its effect.
static unsigned find_mark(const Bc759xLedger *ledger, const bc759x_registers_t *before,
                          Bc759xEvidence *evidence) {
    *evidence = ledger->latest.effect;
    for (unsigned address = 0; address < before->count; address++) {
        const unsigned changed = before->display[address] ^ ledger->state.display[address];
        if (changed) {
            *evidence = (Bc759xEvidence){0};
            evidence->display[address] = (uint8_t)(changed & -changed);
            return address;
        }
    }
    return before->count;
}

// The start of a slot can move with the dim level, so only level 0 tells the phase.
static void claim_phases(Bc759xCollector *collector, const Bc759xOccasion *occasion,
                         const bc759x_registers_t *before) {
    Bc759xLedger *ledger = &collector->ledger;
    const UartFrame *bytes = collector->bytes;
    if (!collector->frame || ledger->state.dim_level || !ledger->latest.visible) {
        return;
    }
    Bc759xEvidence mark;
    const unsigned address = find_mark(ledger, before, &mark);
    for (unsigned byte = 0; byte < 2; byte++) {
        const unsigned phase = phase_of(collector, &bytes[1 - byte], 0, FRAME_PHASES);
        bc759x_ledger_claim(ledger, GROUP_PHASES, byte * FRAME_PHASES + phase, &mark);
    }
    if (occasion->manner == MANNER_LATE) {
        const unsigned phase = phase_of(collector, bytes, 0, LATE_PHASES);
        bc759x_ledger_claim(ledger, GROUP_PHASES, 2 * FRAME_PHASES + phase, &mark);
    }
    // DIRECT_WT or DECODE_WT.
    if (address < before->count && (occasion->command >> 8 & 0x7F) == address) {
        const unsigned digit = address % ledger->chip->digits;
        bc759x_ledger_claim(ledger, GROUP_OWN_PHASES, phase_of(collector, bytes, digit, OWN_PHASES),
                            &mark);
    }
}

static void claim_streams(Bc759xCollector *collector, const Bc759xOccasion *occasion) {
    const Bc759xKind *kind = bc759x_kind_of(collector->ledger.kinds, occasion->command);
    collector->unbroken_kinds |= kind ? 1u << (kind - collector->ledger.kinds) : 0;
    const bool rotates = bc759x_is_rotation(occasion->command) && occasion->manner == MANNER_FAST;
    collector->rotations = rotates ? 1 + (occasion->adjoins ? collector->rotations : 0) : 0;
    if (collector->rotations >= STREAM_ROTATIONS) {
        bc759x_claim_effect(&collector->ledger, GROUP_STREAMS, STREAM_OF_ROTATIONS);
    }
    if (collector->bytes[0].start - collector->unbroken_since >= STREAM_TIME) {
        bc759x_claim_effect(&collector->ledger, GROUP_STREAMS, STREAM_UNBROKEN);
    }
}

static void claim_recovery(Bc759xCollector *collector, const Bc759xOccasion *occasion) {
    Bc759xLedger *ledger = &collector->ledger;
    const UartFrame *bytes = collector->bytes;
    if (occasion->manner == MANNER_AFTER_FRAME_ERROR) {
        if (bytes[3].kind == FRAME_BROKEN) {
            bc759x_claim_effect(ledger, GROUP_RECOVERY, MISHAP_TWO_FRAME_ERRORS);
        }
        if (collector->tx_until[2] > bytes[2].read_at) {
            bc759x_claim_effect(ledger, GROUP_RECOVERY, MISHAP_FRAME_ERROR_WITH_BUSY_TX);
        }
    } else if (occasion->manner == MANNER_AFTER_LONE_BYTE) {
        if (collector->tx_until[1] + PAUSE_STEP > bytes[1].start) {
            bc759x_claim_effect(ledger, GROUP_RECOVERY, MISHAP_LONE_BYTE_WITH_BUSY_TX);
        }
    } else if (bytes[2].kind == FRAME_BYTE && bytes[2].start > collector->commanded_at) {
        const Time step = (bytes[1].start - bytes[2].read_at) / PAUSE_STEP - FIRST_PAUSE;
        if (step < PAUSE_COUNT) {
            bc759x_claim_effect(ledger, GROUP_RECOVERY, MISHAP_COUNT + (unsigned)step);
        }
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

void bc759x_collect_command(Bc759xCollector *collector, uint16_t command) {
    Bc759xLedger *ledger = &collector->ledger;
    if (!collector->in_use || (!collector->known && command != BC759X_RESET)) {
        return;
    }
    if (!bc759x_kind_of(ledger->kinds, command) && !bc759x_continues_clear(ledger, command)) {
        bc759x_collect_doubt(collector);
        return;
    }
    const UartFrame *bytes = collector->bytes;
    const Time tx_until = collector->tx_until[0];
    const bc759x_registers_t before = ledger->state;
    const bool adjoins = bytes[1].start - collector->commanded_at < UART_BITS(11);
    const Bc759xOccasion occasion = {command, manner_of(collector), adjoins,
                                     tx_until > bytes[0].read_at, tx_until > bytes[1].start};
    bc759x_claim_command(ledger, &occasion, 0);
    claim_phases(collector, &occasion, &before);
    claim_streams(collector, &occasion);
    claim_recovery(collector, &occasion);
    claim_quiet(collector);
    if (command == BC759X_UART_SEND_0) {
        claim_bit_time(collector);
    } else if (command == BC759X_RESET) {
        bc759x_key_bins_restart(&collector->keys, collector->keys.closed, KEY_HELD_AT_RESET);
        collector->keys_moved_at = TIME_NEVER;
        collector->woke_keys = false;
    }
    bc759x_key_bins_display(&collector->keys, &ledger->state);
    collector->glitch_cases |=
        1u << (command == BC759X_UART_SEND_0 ? GLITCH_ACROSS_SEND_0 : GLITCH_ACROSS_COMMAND);
    collector->known = true;
    collector->commanded_at = bytes[0].start;
    unsettle(collector, bytes[0].read_at + collector->settling_time);
}

void bc759x_collect_keys(Bc759xCollector *collector, Time now, KeySet closed) {
    if (collector->in_use) {
        end_quiet(collector, now);
        collector->woke_keys = now - earlier(now, collector->keys_moved_at) >= KEY_IDLE_TIME &&
                               !keys_any(collector->keys.closed) && bc759x_count_keys(closed) == 1;
        collector->keys_moved_at = now;
        bc759x_key_bins_change(&collector->keys, closed);
        const bc759x_registers_t *state = &collector->ledger.state;
        const unsigned display = state->display_off ? 1u << GLITCH_IN_THE_DARK
                                 : state->dim_level ? 1u << GLITCH_DIMMED
                                                    : 0;
        collector->ended_cases = collector->glitch_cases | display;
        collector->glitch_cases = 0;
    }
}

static void follow_frames(Bc759xCollector *collector, Time start) {
    const Time nominal = collector->ledger.chip->frame;
    const Time length = start - collector->slot_start[0];
    if (length > nominal * 9 / 10 && length < nominal * 11 / 10) {
        collector->frame = length;
    }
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

static void glimpse_registers(Bc759xLedger *ledger, unsigned digit, uint32_t judged, uint32_t lit) {
    const bc759x_registers_t *state = &ledger->state;
    for (unsigned address = digit; address < state->count && !state->display_off;
         address += ledger->chip->digits, judged >>= 8, lit >>= 8) {
        if ((uint8_t)judged == 0xFF && (uint8_t)lit == state->display[address]) {
            bc759x_ledger_glimpse(ledger, address);
        }
    }
}

void bc759x_collect_slot(Bc759xCollector *collector, unsigned digit, Time start, uint32_t judged,
                         uint32_t lit, bool on_time_taken) {
    if (!collector->known) {
        return;
    }
    if (digit == 0 && lit) {
        follow_frames(collector, start);
    }
    if (lit) {
        collector->slot_start[digit] = start;
    }
    Bc759xLedger *ledger = &collector->ledger;
    const bc759x_registers_t *state = &ledger->state;
    Bc759xDigitSeen *seen = &collector->digit[digit];
    if (start < collector->settled_at) {
        glimpse_registers(ledger, digit, judged, lit);
        return;
    }
    if (seen->seen_through) {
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

static bool streamed_through_period(const Bc759xCollector *collector) {
    const Bc759xLedger *ledger = &collector->ledger;
    const uint32_t lighting = (1u << bc759x_count_before(ledger->kinds, BY_KIND, ROLE_EDIT)) - 1;
    const Time period = 2 * ledger->state.blink_speed * ledger->chip->frame;
    return !(lighting & ~collector->unbroken_kinds) &&
           collector->commanded_at + ledger->chip->frame > collector->slot_start[0] &&
           collector->commanded_at > collector->unbroken_since + period;
}

void bc759x_collect_rate(Bc759xCollector *collector, bool precise) {
    Bc759xLedger *ledger = &collector->ledger;
    if (!collector->known) {
        return;
    }
    if (!ledger->rate_timed) {
        bc759x_ledger_prove(ledger, NEED_RATE);
    }
    if (precise && streamed_through_period(collector)) {
        bc759x_ledger_hit(ledger, GROUP_STREAMS, STREAM_THROUGH_BLINK);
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
    if (!collector->known) {
        return;
    }
    bc759x_key_bins_report(&collector->keys, &collector->ledger, key);
    if (collector->woke_keys) {
        const KeyMatrix *matrix = &collector->ledger.chip->keys;
        bc759x_ledger_hit(&collector->ledger, GROUP_QUIET,
                          1 + key / matrix->rows * COLUMN_PARTS / matrix->columns);
    }
}

void bc759x_collect_glitch(Bc759xCollector *collector, unsigned key) {
    for (unsigned which = 0; which < GLITCH_CASE_COUNT && collector->known; which++) {
        if (collector->ended_cases >> which & 1) {
            bc759x_ledger_hit(&collector->ledger, GROUP_GLITCHES,
                              2 * which + keys_has(collector->keys.closed, key));
        }
    }
}
