#include "chips/bc759x/coverage/ledger.h"

#include <string.h>

#include "core/checker.h"

enum {
    CLAIMS_PER_BIN = 3
};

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
    ledger->cleared = 0;
    ledger->rate_timed = false;
    ledger->count = 0;
}

void bc759x_ledger_hit(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin) {
    coverage_hit(ledger->coverage, &ledger->chip->checker->cover, group, bin);
}

Bc759xEvidence bc759x_bits_written(unsigned count, uint16_t command) {
    bc759x_registers_t zeros = {.count = (uint8_t)count};
    bc759x_registers_t ones = zeros;
    memset(ones.display, 0xFF, count);
    memset(ones.blink, 0xFF, count);
    const bc759x_registers_t all = ones;
    bc759x_registers_apply(&zeros, command);
    bc759x_registers_apply(&ones, command);
    Bc759xEvidence written = {0};
    for (unsigned address = 0; address < BC759X_MAX_REGISTERS; address++) {
        written.display[address] =
            zeros.display[address] ^ ones.display[address] ^ all.display[address];
        written.blink[address] = zeros.blink[address] ^ ones.blink[address] ^ all.blink[address];
    }
    return written;
}

static bool share_bits(const Bc759xEvidence *one, const Bc759xEvidence *other) {
    uint8_t shared = 0;
    for (unsigned address = 0; address < BC759X_MAX_REGISTERS; address++) {
        shared |= (one->display[address] & other->display[address]) |
                  (one->blink[address] & other->blink[address]);
    }
    return shared;
}

static bool is_seen(const Bc759xEvidence *lacks) {
    return !lacks->needs && !share_bits(lacks, lacks);
}

static bool is_taken(const Bc759xLedger *ledger, Bc759xGroup group, unsigned bin, unsigned claims) {
    if (coverage_has(ledger->coverage, &ledger->chip->checker->cover, group, bin)) {
        return true;
    }
    for (unsigned i = 0; i < ledger->count && claims; i++) {
        claims -= ledger->claims[i].bin == bin && ledger->claims[i].group == group;
    }
    return !claims;
}

bool bc759x_ledger_wants(const Bc759xLedger *ledger, Bc759xGroup group, unsigned bin) {
    return !is_taken(ledger, group, bin, 1);
}

void bc759x_ledger_claim(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin,
                         const Bc759xEvidence *evidence) {
    if (ledger->groups >> group & 1 && ledger->count < MAX_CLAIMS &&
        !is_taken(ledger, group, bin, CLAIMS_PER_BIN)) {
        ledger->claims[ledger->count++] = (Bc759xClaim){group, bin, *evidence};
    }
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
    unsigned needs;
    Bc759xEvidence written;
    bool moves; // a shift, a rotation or the insertion of a row
    bc759x_registers_t from_zeros;
} Overwrite;

static Overwrite overwrite_of(const Bc759xLedger *ledger, uint16_t command) {
    const unsigned count = ledger->state.count;
    const unsigned opcode = command >> 8;
    Overwrite overwrite = {.command = command,
                           .needs = needs_overwritten(ledger, command),
                           .from_zeros.count = (uint8_t)count};
    overwrite.moves = (opcode >= 0x40 && opcode <= 0x7F) || (opcode & 0xF4) == 0xA4;
    if (overwrite.moves) {
        bc759x_registers_apply(&overwrite.from_zeros, command);
    } else {
        overwrite.written = bc759x_bits_written(count, command);
    }
    return overwrite;
}

static unsigned count_bits(const uint8_t *registers) {
    uint64_t words[BC759X_MAX_REGISTERS / 8];
    memcpy(words, registers, sizeof words);
    unsigned bits = 0;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        bits += words[i] ? (unsigned)__builtin_popcountll(words[i]) : 0;
    }
    return bits;
}

// Shifted as if they were the picture, the bits survive where they make a difference.
static bool move_bits(uint8_t *bits, const Overwrite *overwrite) {
    const unsigned before = count_bits(bits);
    bc759x_registers_t marked = {.count = overwrite->from_zeros.count};
    memcpy(marked.display, bits, sizeof marked.display);
    bc759x_registers_apply(&marked, overwrite->command);
    for (unsigned address = 0; address < BC759X_MAX_REGISTERS; address++) {
        marked.display[address] ^= overwrite->from_zeros.display[address];
    }
    memcpy(bits, marked.display, sizeof marked.display);
    return count_bits(bits) == before;
}

static bool follow(Bc759xEvidence *evidence, const Overwrite *overwrite) {
    if (overwrite->moves) {
        return move_bits(evidence->display, overwrite);
    }
    if (!(evidence->needs & overwrite->needs) && !share_bits(evidence, &overwrite->written)) {
        return true;
    }
    evidence->needs &= ~overwrite->needs;
    for (unsigned address = 0; address < BC759X_MAX_REGISTERS; address++) {
        evidence->display[address] &= ~overwrite->written.display[address];
        evidence->blink[address] &= ~overwrite->written.blink[address];
    }
    return false;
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
            if (kept++ != i) {
                ledger->claims[kept - 1] = ledger->claims[i];
            }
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
    ledger->latest.effect.needs &=
        ~(needs & NEED_REPLY); // it can come before the next command ends
    for (unsigned i = ledger->count; i-- > 0;) {
        Bc759xClaim *claim = &ledger->claims[i];
        claim->lacks.needs &= ~needs;
        claim->lacks.levels &= ~ledger->timed_levels;
        if (!claim->lacks.levels && is_seen(&claim->lacks)) {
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

void bc759x_ledger_glimpse(Bc759xLedger *ledger, unsigned address) {
    enum {
        SWEPT = 1 << GROUP_PHASES | 1 << GROUP_OWN_PHASES
    };
    bool gains = false;
    for (Bc759xClaim *claim = ledger->claims; claim < ledger->claims + ledger->count; claim++) {
        if (SWEPT >> claim->group & 1 && claim->lacks.display[address]) {
            claim->lacks.display[address] &= ledger->state.blink[address];
            gains = true;
        }
    }
    if (gains) {
        bc759x_ledger_prove(ledger, 0);
    }
}

bool bc759x_any_lit(const bc759x_registers_t *state, bool blinking) {
    for (unsigned address = 0; address < state->count; address++) {
        if (state->display[address] & (blinking ? state->blink[address] : ~state->blink[address])) {
            return true;
        }
    }
    return false;
}
