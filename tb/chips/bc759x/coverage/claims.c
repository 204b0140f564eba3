#include "chips/bc759x/coverage/claims.h"

#include <string.h>

enum {
    ROTATE_R = 0x5F,
    ROTATE_L = 0x60,
    WRITE_ALL = 0xF1,
    FIRST_SPEED = 50
};

bool bc759x_is_rotation(uint16_t command) {
    return command >> 8 == ROTATE_R || command >> 8 == ROTATE_L;
}

static bool is_blink(const Bc759xKind *kind) {
    return kind->role == ROLE_BLINK_BITS || kind->role == ROLE_BLINK_DIGITS;
}

static void need_on_time(Bc759xEvidence *evidence, unsigned level) {
    evidence->needs |= NEED_ON_TIME;
    evidence->levels |= (uint16_t)(7u << level >> 1); // and the two next to it
}

// One bit for each register that the evidence is in.
static uint32_t registers_of(const Bc759xEvidence *evidence) {
    uint32_t registers = 0;
    for (unsigned address = 0; address < BC759X_MAX_REGISTERS; address++) {
        registers |= (uint32_t)(evidence->display[address] || evidence->blink[address]) << address;
    }
    return registers;
}

static void find_effect(Bc759xLatest *latest, Bc759xRole role, const bc759x_registers_t *before,
                        const bc759x_registers_t *after) {
    Bc759xEvidence *effect = &latest->effect;
    *effect = bc759x_bits_written(after->count, latest->command);
    if (bc759x_is_rotation(latest->command)) {
        // A rotation writes nothing. What can go wrong is at the ends.
        effect->display[0] = effect->display[after->count - 1] = 0xFF;
    }
    for (unsigned address = 0; address < after->count; address++) {
        const uint8_t changed = before->display[address] ^ after->display[address];
        effect->blink[address] &=
            (before->blink[address] ^ after->blink[address]) & after->display[address];
        latest->visible |= changed & effect->display[address] || effect->blink[address];
    }
    if (role == ROLE_DIM) {
        need_on_time(effect, after->dim_level);
        latest->visible = before->dim_level != after->dim_level;
    } else if (role == ROLE_SWITCHES) {
        effect->needs = NEED_SWITCHES;
        latest->visible = before->display_off != after->display_off ||
                          (!after->display_off && before->blink_off != after->blink_off);
    } else if (role == ROLE_SEND_0) {
        effect->needs = NEED_REPLY;
        latest->visible = true;
    } else if (role == ROLE_SPEED) {
        effect->needs = NEED_RATE;
        latest->visible = before->blink_speed != after->blink_speed;
    }
}

void bc759x_claim_effect(Bc759xLedger *ledger, Bc759xGroup group, unsigned bin) {
    if (ledger->latest.visible) {
        bc759x_ledger_claim(ledger, group, bin, &ledger->latest.effect);
    }
}

static bool is_varied(const bc759x_registers_t *state) {
    unsigned different = 0;
    for (unsigned address = 0; address < state->count; address++) {
        different += !memchr(state->display, state->display[address], address);
    }
    return 4 * different >= 3u * state->count;
}

// Whether the command would be seen at each of its other addresses too.
static bool others_would_show(const Bc759xLedger *ledger, const Bc759xKind *kind) {
    const uint16_t command = ledger->latest.command;
    for (unsigned opcode = kind->first; opcode < kind->first + kind->opcodes; opcode++) {
        Bc759xLatest other = {.command = (uint16_t)(opcode << 8 | (command & 0xFF))};
        bc759x_registers_t after = ledger->state;
        bc759x_registers_apply(&after, other.command);
        find_effect(&other, kind->role, &ledger->state, &after);
        if (other.command != command && !other.visible) {
            return false;
        }
    }
    return true;
}

static void claim_opcode(Bc759xLedger *ledger, const Bc759xKind *kind,
                         const bc759x_registers_t *before) {
    const unsigned bin = bc759x_number_of(ledger->kinds, BY_OPCODE, ledger->latest.command);
    if (!(ledger->groups >> GROUP_OPCODES & 1) ||
        !bc759x_ledger_wants(ledger, GROUP_OPCODES, bin) ||
        (!is_blink(kind) && !is_varied(before)) || !others_would_show(ledger, kind)) {
        return;
    }
    Bc759xEvidence evidence = ledger->latest.effect;
    memset(evidence.display, 0xFF, before->count);
    if (is_blink(kind)) {
        memcpy(evidence.blink, ledger->state.display, sizeof evidence.blink);
    }
    bc759x_ledger_claim(ledger, GROUP_OPCODES, bin, &evidence);
}

static void claim_value(Bc759xLedger *ledger, const Bc759xKind *kind) {
    const uint16_t command = ledger->latest.command;
    Bc759xEvidence evidence = ledger->latest.effect;
    if (is_blink(kind)) {
        // The bits that must stay count too, and for data 00 they are all there is to see.
        evidence = bc759x_bits_written(ledger->state.count, command | 0xFF);
    }
    for (unsigned address = 0; address < ledger->state.count && kind->role == ROLE_BLINK_DIGITS;
         address++) {
        // A register that blinks as a whole needs only some light.
        evidence.blink[address] &=
            ledger->state.display[address] ? ledger->state.display[address] : 0xFF;
    }
    if (ledger->latest.visible || (kind->role == ROLE_BLINK_BITS && !(command & 0xFF))) {
        bc759x_ledger_claim(ledger, GROUP_VALUES,
                            bc759x_number_of(ledger->kinds, BY_VALUE, command), &evidence);
        bc759x_ledger_claim(ledger, GROUP_COMMANDS,
                            bc759x_number_of(ledger->kinds, BY_COMMAND, command), &evidence);
    }
}

// What the second command overwrites of the first is excused, and the rest of both must be seen.
static Bc759xEvidence effect_of_pair(const Bc759xLedger *ledger, const Bc759xLatest *first) {
    const Bc759xEvidence *second = &ledger->latest.effect;
    Bc759xEvidence both = first->effect;
    bc759x_evidence_follow(&both, ledger, ledger->latest.command);
    for (unsigned address = 0; address < ledger->state.count; address++) {
        both.display[address] |= second->display[address];
        both.blink[address] &= ledger->state.display[address];
        both.blink[address] |= second->blink[address];
    }
    both.needs |= second->needs;
    both.levels |= second->levels;
    return both;
}

static void claim_pair(Bc759xLedger *ledger, const Bc759xLatest *first,
                       const bc759x_registers_t *between) {
    const Bc759xKind *kinds = ledger->kinds;
    const unsigned one = bc759x_number_of(kinds, BY_KIND, first->command);
    const unsigned two = bc759x_number_of(kinds, BY_KIND, ledger->latest.command);
    const Bc759xEvidence both = effect_of_pair(ledger, first);

    // A kind that reads the register must come before as well, so that a copy of it would be stale.
    const unsigned writing = bc759x_count_before(kinds, BY_KIND, ROLE_BLINK_DIGITS);
    uint32_t shared = registers_of(&first->effect) & registers_of(&ledger->latest.effect);
    if (bc759x_reads_register(&kinds[two])) {
        shared &= bc759x_kind_of(kinds, first->prior) == &kinds[two] ? first->prior_registers : 0;
    }
    if (one < writing && two < writing && shared) {
        bc759x_ledger_claim(ledger, GROUP_SAME_REGISTER, one * writing + two, &both);
    }

    // What is in force must be seen to outlast the pair.
    const unsigned bin =
        (one * bc759x_count_before(kinds, BY_KIND, ROLE_RESET) + two) * IN_FORCE_COUNT;
    Bc759xEvidence evidence = both;
    if (between->display_off) {
        evidence.needs |= NEED_SWITCHES;
        need_on_time(&evidence, ledger->state.dim_level);
        bc759x_ledger_claim(ledger, GROUP_PAIRS, bin + IN_FORCE_DISPLAY_OFF, &evidence);
    } else if (!between->blink_off && bc759x_any_lit(between, true)) {
        evidence.needs |= NEED_BLINKING;
        bc759x_ledger_claim(ledger, GROUP_PAIRS, bin + IN_FORCE_BLINKING, &evidence);
    }
    if (!between->display_off && between->dim_level) {
        evidence = both;
        need_on_time(&evidence, ledger->state.dim_level);
        bc759x_ledger_claim(ledger, GROUP_PAIRS, bin + IN_FORCE_DIMMING, &evidence);
    }
    if (first->tx_active || ledger->latest.tx_active) {
        bc759x_ledger_claim(ledger, GROUP_PAIRS, bin + IN_FORCE_BUSY_TX, &both);
    }
}

Bc759xCircumstance bc759x_circumstance(Bc759xManner manner, bool display_off) {
    switch (manner) {
    case MANNER_FAST:
        return SENT_FAST;
    case MANNER_SLOW:
        return SENT_SLOW;
    case MANNER_AFTER_FRAME_ERROR:
        return SENT_AFTER_FRAME_ERROR;
    case MANNER_LATE:
        return display_off ? SENT_LATE_IN_THE_DARK : SENT_LATE;
    case MANNER_AFTER_LONE_BYTE:
        return display_off ? SENT_AFTER_LONE_BYTE_IN_THE_DARK : SENT_AFTER_LONE_BYTE;
    default:
        return CIRCUMSTANCE_COUNT;
    }
}

static void claim_circumstances(Bc759xLedger *ledger, const Bc759xOccasion *occasion,
                                const bc759x_registers_t *before) {
    const unsigned bin =
        bc759x_number_of(ledger->kinds, BY_KIND, occasion->command) * CIRCUMSTANCE_COUNT;
    if (occasion->manner != MANNER_PLAIN) {
        bc759x_claim_effect(ledger, GROUP_CIRCUMSTANCES,
                            bin + bc759x_circumstance(occasion->manner, before->display_off));
    }
    if (occasion->tx_busy) {
        bc759x_claim_effect(ledger, GROUP_CIRCUMSTANCES, bin + SENT_WITH_BUSY_TX);
    }
    if (before->blink_off && !before->display_off) {
        Bc759xEvidence evidence = ledger->latest.effect;
        evidence.needs |= NEED_SWITCHES;
        bc759x_ledger_claim(ledger, GROUP_CIRCUMSTANCES, bin + SENT_WITH_BLINK_OFF, &evidence);
    }
}

void bc759x_claim_start(Bc759xLedger *ledger, Bc759xOrigin origin,
                        const bc759x_registers_t *before) {
    const bc759x_registers_t *state = &ledger->state;
    Bc759xEvidence evidence[ASPECT_COUNT] = {
        [ASPECT_SPEED].needs = NEED_RATE, [ASPECT_SWITCHES].needs = NEED_SWITCHES};
    memset(evidence[ASPECT_PICTURE].display, 0xFF, state->count);
    memset(evidence[ASPECT_BLINK_BITS].blink, 0xFF, state->count);
    // That the others are steady shows only beside one LED that is made to blink.
    evidence[ASPECT_BLINK_BITS].blink[0] = 0xFE;
    need_on_time(&evidence[ASPECT_DIM_LEVEL], 0);
    const bool wiped[ASPECT_COUNT] = {!before || !memchr(before->display, 0, state->count),
                                      !before || !memchr(before->blink, 0, state->count),
                                      !before || before->blink_speed != state->blink_speed,
                                      !before || before->dim_level,
                                      !before || (before->display_off && before->blink_off)};
    for (unsigned aspect = 0; aspect < ASPECT_COUNT; aspect++) {
        if (wiped[aspect]) {
            bc759x_ledger_claim(ledger, GROUP_START, origin * ASPECT_COUNT + aspect,
                                &evidence[aspect]);
        }
    }
}

static void claim_reset(Bc759xLedger *ledger, const Bc759xLatest *previous, bool adjoins,
                        bool tx_busy, const bc759x_registers_t *before) {
    // Its mark is a picture that goes dark. The rest of the state is the start group's.
    ledger->latest.visible = bc759x_any_lit(before, false) && !before->display_off;
    if (adjoins) {
        bc759x_claim_effect(ledger, GROUP_BEFORE_RESET,
                            bc759x_number_of(ledger->kinds, BY_KIND, previous->command));
    }
    if (tx_busy) {
        bc759x_claim_effect(ledger, GROUP_BEFORE_RESET,
                            bc759x_count_before(ledger->kinds, BY_KIND, ROLE_RESET));
    }
    bc759x_claim_start(ledger, FROM_RESET, before);
}

bool bc759x_continues_clear(const Bc759xLedger *ledger, uint16_t command) {
    return command == bc759x_clear_command(ledger->cleared);
}

// Each setting is off its default, and must be seen to outlast it.
static void follow_clear(Bc759xLedger *ledger, uint16_t command) {
    const bc759x_registers_t *state = &ledger->state;
    ledger->cleared = bc759x_continues_clear(ledger, command) ? ledger->cleared + 1
                                                              : command == bc759x_clear_command(0);
    if (ledger->cleared < CLEAR_LENGTH) {
        return;
    }
    ledger->cleared = 0;
    if (state->dim_level && state->blink_speed != FIRST_SPEED && is_varied(state)) {
        Bc759xEvidence evidence = {.needs = NEED_SWITCHES | NEED_BLINKING};
        memset(evidence.display, 0xFF, state->count);
        need_on_time(&evidence, state->dim_level);
        bc759x_ledger_claim(ledger, GROUP_CLEAR, state->display_off ? 2 : state->blink_off,
                            &evidence);
    }
}

unsigned bc759x_claim_command(Bc759xLedger *ledger, const Bc759xOccasion *occasion,
                              unsigned counted) {
    const uint16_t command = occasion->command;
    const Bc759xKind *kind = bc759x_kind_of(ledger->kinds, command);
    follow_clear(ledger, command);
    if (!kind) {
        ledger->latest = (Bc759xLatest){0};
        return 0;
    }
    const bc759x_registers_t before = ledger->state;
    const Bc759xLatest previous = ledger->latest;
    const bool after_reset = previous.is_command && previous.command == BC759X_RESET;
    const bool adjoins = occasion->adjoins && previous.is_command && !after_reset;
    const unsigned lapsed = bc759x_ledger_apply(ledger, command, counted);
    ledger->latest =
        (Bc759xLatest){.is_command = true,
                       .command = command,
                       .tx_active = occasion->tx_active,
                       .prior = previous.command,
                       .prior_registers = adjoins ? registers_of(&previous.effect) : 0};
    find_effect(&ledger->latest, kind->role, &before, &ledger->state);

    if (kind->role == ROLE_RESET) {
        claim_reset(ledger, &previous, adjoins, occasion->tx_busy, &before);
        return lapsed;
    }
    if (kind->role < ROLE_SEND_0 && ledger->groups & (1u << GROUP_VALUES | 1u << GROUP_COMMANDS)) {
        claim_value(ledger, kind);
    }
    // A picture that is all alike must stay as it is when it is rotated.
    const bool must_stay = bc759x_is_rotation(command) && previous.command >> 8 == WRITE_ALL;
    if (adjoins && previous.visible && (ledger->latest.visible || must_stay)) {
        claim_pair(ledger, &previous, &before);
    }
    if (!ledger->latest.visible) {
        return lapsed;
    }
    claim_opcode(ledger, kind, &before);
    if (kind->role < ROLE_SPEED) {
        claim_circumstances(ledger, occasion, &before);
        if (adjoins && (previous.command & 0xFF) == 0xFF) {
            bc759x_claim_effect(ledger, GROUP_AFTER_FF,
                                bc759x_number_of(ledger->kinds, BY_OPCODE, command));
        }
    }
    if (after_reset && kind->role == ROLE_LIGHT) {
        bc759x_claim_effect(ledger, GROUP_AFTER_RESET, (unsigned)(kind - ledger->kinds));
    }
    return lapsed;
}
