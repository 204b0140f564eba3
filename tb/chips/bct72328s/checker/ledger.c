#include "chips/bct72328s/checker/ledger.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void bct_ledger_take(BctLedger *ledger, const SerialTransfer *transfer, const BctEffect *effect,
                     Time now) {
    ledger->host_is_at_limits = transfer->margins.at_limit;
    for (uint32_t ids = effect->touched | effect->replaced; ids; ids &= ids - 1) {
        const uint32_t bit = ids & -ids;
        BctCause *cause = &ledger->causes[__builtin_ctz(ids)];
        cause->rules =
            (effect->replaced & bit ? 0 : cause->rules) | effect->rules[__builtin_ctz(ids)];
        ledger->on_trial = (ledger->on_trial & ~bit) | (cause->rules ? bit : 0);
        if (effect->touched & bit) {
            cause->before = effect->before[__builtin_ctz(ids)];
            cause->ended = now;
            cause->transfer = *transfer;
        }
    }
}

void bct_ledger_confirm(BctLedger *ledger, const BctState *state, uint32_t fields, Time since) {
    for (uint32_t ids = fields & ledger->on_trial & ~state->unsteady; ids; ids &= ids - 1) {
        const BctFieldId id = __builtin_ctz(ids);
        BctCause *cause = &ledger->causes[id];
        if (cause->ended > since || state->fields[id].steady > since) {
            continue;
        }
        ledger->on_trial &= ~BCT_FIELD_BIT(id);
        for (; cause->rules; cause->rules &= cause->rules - 1) {
            bct_ledger_pass(ledger, __builtin_ctz(cause->rules));
        }
    }
}

static void add_cause(Buffer *text, const SerialTransfer *cause) {
    if (!cause->count && !cause->bits) {
        buffer_add(text, " after power-on");
        return;
    }
    buffer_add(text, " after ");
    if (cause->count) {
        buffer_add(text, "`%s`", serial_label(cause, SERIAL_KEPT_BYTES).text);
    }
    if (cause->bits && !cause->reading) {
        buffer_add(text, "%sa byte cut off at bit %u", cause->count ? " and " : "", cause->bits);
    }
    if (cause->line) {
        buffer_add(text, " on line %" PRIu32, cause->line);
    } else {
        buffer_add(text, " at %s", format_time(cause->start).text);
    }
}

// A transfer that the chip misheard can spoil anything, so the AC limits come first.
static BctRule best_fit(const BctLedger *ledger, BctCharge charge) {
    static const BctRule by_fit[] = {BCT_SERIAL_TIMING, BCT_ABORTED_BYTE,     BCT_ADDRESS_LIMIT,
                                     BCT_NEW_MODE,      BCT_SAME_MODE,        BCT_DEFAULTS,
                                     BCT_MODE_SEGMENTS, BCT_TRANSPOSITION,    BCT_ADDRESS_FIXED,
                                     BCT_KEY_SCAN_OFF,  BCT_ADDRESS_INCREMENT};
    const uint32_t timing = BCT_RULE_BIT(BCT_SERIAL_TIMING);
    const uint32_t rules = (ledger->causes[charge.field].rules & (charge.suspects | timing)) |
                           charge.likely | (ledger->host_is_at_limits ? timing : 0);
    for (size_t i = 0; i < COUNT_OF(by_fit); i++) {
        if (rules & BCT_RULE_BIT(by_fit[i])) {
            return by_fit[i];
        }
    }
    return charge.check;
}

void bct_ledger_blame(BctLedger *ledger, BctCharge charge, Time time, const char *format, ...) {
    if (!(ledger->filed & BCT_RULE_BIT(charge.check))) {
        ledger->filed |= BCT_RULE_BIT(charge.check);
        ledger->filed_under[charge.check] = best_fit(ledger, charge);
    }
    char words[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    Buffer text = {0};
    buffer_add(&text, "%s", words);
    if (ledger->causes[charge.field].ended) {
        add_cause(&text, &ledger->causes[charge.field].transfer);
    }
    result_fail(&ledger->results[ledger->filed_under[charge.check]], time, "%s", text.text);
    buffer_free(&text);
}
