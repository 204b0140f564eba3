#include "chips/bc759x/coverage/ledger.h"

#include <string.h>

#include "core/checker.h"

void bc759x_ledger_open(Bc759xLedger *ledger, const Chip *chip, Coverage *coverage) {
    ledger->chip = chip;
    ledger->kinds = bc759x_kinds(chip);
    ledger->coverage = coverage;
    ledger->groups = UINT32_MAX;
    ledger->timed_levels = 0;
    bc759x_ledger_power_on(ledger);
}

void bc759x_ledger_copy(Bc759xLedger *to, const Bc759xLedger *from) {
    memcpy(to, from, offsetof(Bc759xLedger, claims) + from->count * sizeof from->claims[0]);
}

void bc759x_ledger_power_on(Bc759xLedger *ledger) {
    const Chip *chip = ledger->chip;
    bc759x_registers_reset(&ledger->state, chip->digits * chip->boards->segment_lines / 8);
    ledger->latest = (Bc759xLatest){0};
    ledger->rate_timed = false;
    ledger->count = 0;
}

bool bc759x_ledger_wants(const Bc759xLedger *ledger, Bc759xGroup group, unsigned bin) {
    if (coverage_has(ledger->coverage, &ledger->chip->checker->cover, group, bin)) {
        return false;
    }
    for (unsigned i = 0; i < ledger->count; i++) {
        if (ledger->claims[i].bin == bin && ledger->claims[i].group == group) {
            return false;
        }
    }
    return true;
}

void bc759x_ledger_claim(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin,
                         const Bc759xEvidence *evidence) {
    if (ledger->groups >> group & 1 && ledger->count < MAX_CLAIMS &&
        bc759x_ledger_wants(ledger, group, bin)) {
        ledger->claims[ledger->count++] = (Bc759xClaim){group, bin, *evidence};
    }
}

void bc759x_ledger_hit(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin) {
    coverage_hit(ledger->coverage, &ledger->chip->checker->cover, group, bin);
}

static unsigned bits_of(const Bc759xEvidence *evidence) {
    uint64_t words[2 * BC759X_MAX_REGISTERS / 8];
    memcpy(words, evidence, sizeof words);
    unsigned bits = 0;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        bits += words[i] ? (unsigned)__builtin_popcountll(words[i]) : 0;
    }
    return bits;
}

static unsigned needs_overwritten(const Bc759xLedger *ledger, uint16_t command) {
    switch (bc759x_kind_of(ledger->kinds, command)->role) {
    case ROLE_DIM:
        return NEED_ON_TIME;
    case ROLE_SWITCHES:
        return NEED_SWITCHES;
    case ROLE_SEND_0:
        return NEED_REPLY;
    case ROLE_SPEED:
        return NEED_BLINKING | NEED_RATE;
    case ROLE_RESET:
        return UINT16_MAX;
    default:
        return 0;
    }
}

// What a command does to any evidence.
typedef struct {
    uint16_t command;
    bc759x_registers_t from_zeros;
    unsigned needs;
} Overwrite;

static Overwrite overwrite_of(const Bc759xLedger *ledger, uint16_t command) {
    Overwrite overwrite = {
        command, {.count = ledger->state.count}, needs_overwritten(ledger, command)};
    bc759x_registers_apply(&overwrite.from_zeros, command);
    return overwrite;
}

// A command only moves bits and writes constants, so a bit survives where it makes a difference.
static bool follow(Bc759xEvidence *evidence, const Overwrite *overwrite) {
    const unsigned bits = bits_of(evidence);
    const bool keeps_needs = !(evidence->needs & overwrite->needs);
    evidence->needs &= ~overwrite->needs;
    if (!bits) {
        return keeps_needs;
    }
    bc759x_registers_t marked = {.count = overwrite->from_zeros.count};
    memcpy(marked.display, evidence->display, sizeof marked.display);
    memcpy(marked.blink, evidence->blink, sizeof marked.blink);
    bc759x_registers_apply(&marked, overwrite->command);
    for (unsigned address = 0; address < BC759X_MAX_REGISTERS; address++) {
        evidence->display[address] =
            marked.display[address] ^ overwrite->from_zeros.display[address];
        evidence->blink[address] = marked.blink[address] ^ overwrite->from_zeros.blink[address];
    }
    return keeps_needs && bits_of(evidence) == bits;
}

bool bc759x_evidence_follow(Bc759xEvidence *evidence, const Bc759xLedger *ledger,
                            uint16_t command) {
    const Overwrite overwrite = overwrite_of(ledger, command);
    return follow(evidence, &overwrite);
}

unsigned bc759x_ledger_apply(Bc759xLedger *ledger, uint16_t command, unsigned counted) {
    const Overwrite overwrite = overwrite_of(ledger, command);
    unsigned kept = 0;
    unsigned lapsed = 0;
    for (unsigned i = 0; i < ledger->count; i++) {
        if (follow(&ledger->claims[i].lacks, &overwrite)) {
            ledger->claims[kept++] = ledger->claims[i];
        } else {
            lapsed += i < counted;
        }
    }
    ledger->count = kept;
    ledger->rate_timed = ledger->rate_timed && !(overwrite.needs & NEED_RATE);
    bc759x_registers_apply(&ledger->state, command);
    return lapsed;
}

void bc759x_ledger_prove(Bc759xLedger *ledger, unsigned needs) {
    if (needs & NEED_ON_TIME) {
        ledger->timed_levels |= 1u << ledger->state.dim_level;
    }
    ledger->rate_timed = ledger->rate_timed || needs & NEED_RATE;
    for (unsigned i = ledger->count; i-- > 0;) {
        Bc759xClaim *claim = &ledger->claims[i];
        claim->lacks.needs &= ~needs;
        claim->lacks.levels &= ~ledger->timed_levels;
        if (!claim->lacks.needs && !claim->lacks.levels && !bits_of(&claim->lacks)) {
            bc759x_ledger_hit(ledger, claim->group, claim->bin);
            *claim = ledger->claims[--ledger->count];
        }
    }
}

void bc759x_ledger_see(Bc759xLedger *ledger, unsigned address, bool through_period) {
    const bc759x_registers_t *state = &ledger->state;
    if (state->display_off) {
        return;
    }
    const bool whole = through_period && ledger->rate_timed;
    const bool blinks_show = whole && !state->blink_off;
    const uint8_t hidden = whole || state->blink_off ? 0 : state->blink[address];
    for (unsigned i = 0; i < ledger->count; i++) {
        ledger->claims[i].lacks.display[address] &= hidden;
        ledger->claims[i].lacks.blink[address] &= blinks_show ? ~state->display[address] : 0xFF;
    }
    const bool telling = whole && state->display[address] & state->blink[address];
    bc759x_ledger_prove(ledger, !telling ? 0 : NEED_SWITCHES | (blinks_show ? NEED_BLINKING : 0));
}

bool bc759x_any_lit(const bc759x_registers_t *state, bool blinking) {
    for (unsigned address = 0; address < state->count; address++) {
        if (state->display[address] & (blinking ? state->blink[address] : ~state->blink[address])) {
            return true;
        }
    }
    return false;
}
