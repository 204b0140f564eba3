#include "chips/bc759x/coverage/key_bins.h"

#include <string.h>

unsigned bc759x_count_keys(KeySet keys) {
    return (unsigned)(__builtin_popcountll(keys.words[0]) + __builtin_popcountll(keys.words[1]));
}

void bc759x_key_bins_restart(Bc759xKeyBins *bins, KeySet closed, Bc759xKeyCase why) {
    *bins = (Bc759xKeyBins){.closed = closed, .unreported = closed};
    memset(bins->cases, 1 << why, sizeof bins->cases);
}

void bc759x_key_bins_display(Bc759xKeyBins *bins, const bc759x_registers_t *state) {
    const unsigned cases = state->display_off       ? 1u << KEY_IN_THE_DARK
                           : state->dim_level == 15 ? 1u << KEY_AT_THE_DIMMEST
                                                    : 0;
    const unsigned ended = bins->display_cases & ~cases;
    for (unsigned key = 0; key < MAX_KEYS && ended; key++) {
        bins->cases[key] &= ~ended;
    }
    bins->display_cases = cases;
}

void bc759x_key_bins_change(Bc759xKeyBins *bins, KeySet closed) {
    const KeySet before = bins->closed;
    const KeySet held = {{before.words[0] & ~bins->unreported.words[0],
                          before.words[1] & ~bins->unreported.words[1]}};
    const unsigned cases = bins->display_cases | keys_any(bins->unreported) << KEY_BEHIND_OTHERS;
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        const bool pressed = keys_has(closed, key);
        if (pressed != keys_has(before, key)) {
            const bool alone = bc759x_count_keys(pressed ? closed : before) == 1;
            bins->cases[key] =
                (uint8_t)(cases | alone << (pressed ? KEY_PRESSED_ALONE : KEY_RELEASED_ALONE));
            bins->held_at[key] = held;
            keys_put(&bins->unreported, key, !keys_has(bins->unreported, key));
        }
    }
    bins->closed = closed;
}

void bc759x_key_bins_report(Bc759xKeyBins *bins, Bc759xLedger *ledger, unsigned key) {
    const unsigned keys = ledger->chip->keys.columns * ledger->chip->keys.rows;
    keys_put(&bins->unreported, key, false);
    for (unsigned which = 0; which < KEY_CASE_COUNT; which++) {
        if (bins->cases[key] >> which & 1) {
            bc759x_ledger_hit(ledger, GROUP_KEYS, key * KEY_CASE_COUNT + which);
        }
    }
    unsigned closed[MAX_KEYS];
    unsigned count = 0;
    for (unsigned other = 0; other < keys; other++) {
        if (keys_has(bins->closed, other)) {
            closed[count++] = other;
            if (other != key && keys_has(bins->held_at[key], other)) {
                bc759x_ledger_hit(ledger, GROUP_KEY_PAIRS, bc759x_ordered_pair(keys, key, other));
            }
        }
    }
    if (count == 2 && !keys_any(bins->unreported)) {
        bc759x_ledger_hit(ledger, GROUP_TWO_KEYS, bc759x_unordered_pair(closed[0], closed[1]));
    }
}
