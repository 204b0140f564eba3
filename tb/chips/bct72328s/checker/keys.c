#include "chips/bct72328s/checker/keys.h"

// One read, and what it is judged by.
typedef struct {
    const BctState *state;
    const BctMatrix *matrix;
    const SerialTransfer *transfer;
    const SerialReply *reply;
} Read;

// A chip may copy its key RAM as soon as STB falls, so the time runs until then.
static bool has_had_time(const Read *read, Time since) {
    const Time frame = read->state->frame;
    return read->transfer->start >= since + BCT_FRAMES_TO_READ * frame + frame / 32;
}

static Label key_label(unsigned key) {
    return format_label("key %u (KS%u, K%u)", key, key / 2 + 1, key % 2 + 1);
}

// These two return whether the bit was surely right.
static bool judge_scanning(BctKeys *keys, BctLedger *ledger, const Read *read, unsigned key) {
    const BctState *state = read->state;
    const BctMatrix *matrix = read->matrix;
    const Time changed = matrix->changed[key];
    const uint32_t bit = 1u << key;
    const bool is_closed = matrix->closed & bit;
    const char level = pin_letter(read->reply->bits, key);
    keys->proven |= level == '1' ? bit : 0;
    if (!(matrix->known & ~matrix->being_sampled & bit) || !has_had_time(read, changed) ||
        !has_had_time(read, state->fields[BCT_FIELD_KEY_SCAN].changed)) {
        keys->missed |= matrix->known & matrix->closed & bit;
        return false;
    }
    const bool changed_in_the_dark = bct_state_is(state, BCT_FIELD_DISPLAY, BCT_NO) &&
                                     changed > state->fields[BCT_FIELD_DISPLAY].changed;
    uint32_t rules = changed_in_the_dark ? BCT_RULE_BIT(BCT_KEY_SCAN_OFF) : 0;
    if (level != (is_closed ? '1' : '0')) {
        const BctCharge charge = {BCT_KEY_DATA, BCT_FIELD_KEY_SCAN, 0, rules};
        bct_ledger_blame(
            ledger, level == 'x' ? (BctCharge){.check = BCT_NO_X, .field = charge.field} : charge,
            read->reply->taken[key],
            "%s reads %c, expected %d: it has been %s for %.1f frames, with the scan on",
            key_label(key).text, level, is_closed, is_closed ? "closed" : "open",
            (double)(read->transfer->start - changed) / (double)state->frame);
        return false;
    }
    if (is_closed) {
        rules |= BCT_RULE_BIT(BCT_KEY_DATA);
        rules |= read->transfer->margins.at_limit ? BCT_RULE_BIT(BCT_SERIAL_TIMING) : 0;
        for (; rules; rules &= rules - 1) {
            bct_ledger_pass(ledger, __builtin_ctz(rules));
        }
        bct_ledger_confirm(ledger, state, BCT_FIELD_BIT(BCT_FIELD_KEY_SCAN), changed);
    }
    return true;
}

// What a stopped scan leaves in the key RAM is open, but it must not change.
static bool judge_stopped(BctKeys *keys, BctLedger *ledger, const Read *read, unsigned key) {
    const BctMatrix *matrix = read->matrix;
    const uint32_t bit = 1u << key;
    const char level = pin_letter(read->reply->bits, key);
    const char frozen = pin_letter(keys->frozen, key);
    const Time now = read->reply->taken[key];
    if (!(keys->frozen_known & bit) || (frozen == 'x' && level != 'x')) {
        keys->frozen_known |= bit;
        keys->frozen.level = (keys->frozen.level & ~bit) | (read->reply->bits.level & bit);
        keys->frozen.floating = (keys->frozen.floating & ~bit) | (read->reply->bits.floating & bit);
        keys->frozen_at[key] = now;
        return false;
    }
    if (level != frozen && level != 'x') {
        bct_ledger_blame(ledger,
                         (BctCharge){.check = BCT_KEY_SCAN_STOP, .field = BCT_FIELD_KEY_SCAN}, now,
                         "%s has changed to %c, expected no scan", key_label(key).text, level);
        return false;
    }
    if (!(matrix->known & bit) || level == (matrix->closed & bit ? '1' : '0') ||
        matrix->changed[key] <= keys->stopped || !has_had_time(read, matrix->changed[key])) {
        return false;
    }
    if (level != 'x') {
        bct_ledger_pass(ledger, BCT_KEY_SCAN_STOP);
    }
    return matrix->changed[key] > keys->frozen_at[key];
}

// While the two keys of a strobe take turns, every sample finds one closed, but a debounce may pass
// neither. One read can straddle an update of the key RAM, so it takes two in a row to show that.
static void judge_turns(BctKeys *keys, BctLedger *ledger, const Read *read, unsigned strobe) {
    const BctMatrix *matrix = read->matrix;
    const Time frame = read->state->frame;
    const Time now = read->reply->taken[2 * strobe + 1];
    const Time *changed = &matrix->changed[2 * strobe];
    RuleResult *result = &ledger->results[BCT_NO_DEBOUNCE];
    if (!(matrix->closed >> 2 * strobe & 3) || !has_had_time(read, matrix->both_open[strobe]) ||
        !has_had_time(read, read->state->fields[BCT_FIELD_KEY_SCAN].changed) ||
        now > changed[0] + 2 * frame || now > changed[1] + 2 * frame) {
        return;
    }
    if (read->reply->bits.level >> 2 * strobe & 3) {
        result_pass(result);
    } else if (now - keys->empty_read[strobe] < frame / 2) {
        result_fail(result, now,
                    "both keys of KS%u read 0, though one or the other has been closed for %.1f "
                    "frames",
                    strobe + 1, (double)(now - matrix->both_open[strobe]) / (double)frame);
    } else {
        keys->empty_read[strobe] = read->transfer->start;
    }
}

static void judge_padding(BctLedger *ledger, const Read *read, uint32_t bits) {
    const bool scans = bct_state_is(read->state, BCT_FIELD_KEY_SCAN, BCT_YES);
    const uint32_t wrong = bits & (scans ? read->reply->bits.level : pins_high(read->reply->bits));
    if (wrong) {
        const unsigned index = __builtin_ctz(wrong);
        const BctRule rule = ledger->host_is_at_limits ? BCT_SERIAL_TIMING : BCT_KEY_DATA;
        result_fail(&ledger->results[rule], read->reply->taken[index],
                    "bit %u of the third key byte reads %c, expected 0", index % 8,
                    pin_letter(read->reply->bits, index));
    }
}

static void read_scanning(BctKeys *keys, BctLedger *ledger, const Read *read, uint32_t bits) {
    const BctState *state = read->state;
    uint32_t right = 0;
    Time last_change = 0;
    for (; bits; bits &= bits - 1) {
        const unsigned key = __builtin_ctz(bits);
        const Time changed = read->matrix->changed[key];
        right |= (uint32_t)judge_scanning(keys, ledger, read, key) << key;
        last_change = changed > last_change ? changed : last_change;
        if (key % 2 && state->stream->has_keys && state->frame != BCT_LONGEST_FRAME) {
            judge_turns(keys, ledger, read, key / 2);
        }
    }
    if (right == BCT_ALL_KEYS) {
        bct_ledger_saw(ledger, BCT_SAW_READ, read->transfer->start);
        bct_ledger_saw(ledger, BCT_SAW_SCAN, last_change);
    }
}

static void read_stopped(BctKeys *keys, BctLedger *ledger, const Read *read, uint32_t bits) {
    const BctState *state = read->state;
    const uint32_t switches = BCT_FIELD_BIT(BCT_FIELD_MODE) | BCT_FIELD_BIT(BCT_FIELD_KEY_SCAN);
    const Time stopped = bct_state_last_change(state, switches);
    if (state->unsteady & switches ||
        read->transfer->start < state->fields[BCT_FIELD_KEY_SCAN].steady ||
        read->transfer->start < state->fields[BCT_FIELD_MODE].steady) {
        return;
    }
    if (stopped != keys->stopped) {
        keys->stopped = stopped;
        keys->frozen_known = 0;
    }
    for (; bits; bits &= bits - 1) {
        const unsigned key = __builtin_ctz(bits);
        if (judge_stopped(keys, ledger, read, key)) {
            bct_ledger_saw(ledger, BCT_SAW_SCAN, read->matrix->changed[key]);
        }
    }
}

void bct_keys_read(BctKeys *keys, const BctState *state, BctLedger *ledger, const BctMatrix *matrix,
                   const SerialDecoder *serial) {
    const Read read = {state, matrix, &serial->transfer, &serial->reply};
    const unsigned count =
        read.reply->count < 8 * BCT_KEY_BYTES ? read.reply->count : 8 * BCT_KEY_BYTES;
    const uint32_t bits = ((1u << count) - 1) & ~read.reply->blurred;
    if (!serial_is_clear(read.transfer) || !bct_state_is_tame(state) ||
        !(state->readable & BCT72328S_DOUT)) {
        return;
    }
    if (bct_state_is(state, BCT_FIELD_KEY_SCAN, BCT_YES)) {
        read_scanning(keys, ledger, &read, bits & BCT_ALL_KEYS);
    } else if (bct_state_is(state, BCT_FIELD_KEY_SCAN, BCT_NO)) {
        read_stopped(keys, ledger, &read, bits & BCT_ALL_KEYS);
    }
    judge_padding(ledger, &read, bits & ~(uint32_t)BCT_ALL_KEYS);
}

void bct_keys_explain(const BctKeys *keys, BctLedger *ledger) {
    const uint32_t doubtful = keys->missed & ~keys->proven;
    RuleResult *result = &ledger->results[BCT_KEY_DATA];
    if (doubtful && !result->failures) {
        result->checks = 0;
        result_skip(result, "key %d never reads 1, but no read came four frames after it closed",
                    __builtin_ctz(doubtful));
    }
}
