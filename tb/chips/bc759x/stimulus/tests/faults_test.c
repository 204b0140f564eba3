// Subtle faults, put into the model from outside, which the default stimulus must make a rule
// catch. With FAULTS=N in the environment it also tries N faults drawn at random on each chip.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bc759x.h"
#include "chips/bc759x/coverage/groups.h"
#include "chips/bc759x/coverage/tests/play.h"
#include "sources/random/generated.h"
#include "tests/chips.h"
#include "tests/unit.h"

typedef enum {
    ALWAYS,
    WHEN_DARK,
    WHEN_DIMMED,
    WHEN_TX_BUSY,
    WHEN_IN_PHASE, // within 4 us of `phase`
    WHEN_LONG_QUIET,
    WHEN_FETCHED, // within 16 us of `phase` in the slot of the register's digit
    WHEN_STREAMING,
    WHEN_SANDWICHED // the command before the previous one matched too, on the same register
} Condition;

typedef enum {
    IS_LOST,
    FLIPS_BIT_0,
    CLEARS_BLINK_BITS,
    RESETS_SPEED,
    RESETS_DIM_LEVEL,
    TURNS_DISPLAY_ON,
    FORGETS_KEYS,
    WIPES_DEBOUNCE,
    HOLDS_UP_BLINKING,
    LEAVES_A_BLINK_BIT // for RESET
} Harm;

// The commands that equal `bits` under `mask`.
typedef struct {
    uint16_t bits;
    uint16_t mask;
} Pattern;

typedef struct {
    const char *name;
    const char *generator; // that must catch it, or NULL for any
    Pattern command;
    Pattern previous;
    Condition condition;
    Harm harm;
    unsigned phase; // in ticks of the frame
} Fault;

static const Fault faults[] = {
    {"one data value", "commands", {0x80B7, 0xF8FF}, {0}, ALWAYS, FLIPS_BIT_0, 0},
    {"one ignored dim value", "commands", {0xF3D6, 0xFFFF}, {0}, ALWAYS, FLIPS_BIT_0, 0},
    {"one blink value", "commands", {0x205A, 0xF8FF}, {0}, ALWAYS, IS_LOST, 0},
    {"data FF taken for a command",
     "commands",
     {0x3400, 0xFF00},
     {0x00FF, 0x00FF},
     ALWAYS,
     IS_LOST,
     0},
    {"one opcode stops the blinking",
     "commands",
     {0xB000, 0xFF00},
     {0},
     WHEN_DIMMED,
     CLEARS_BLINK_BITS,
     0},
    {"a pair in the dark",
     "commands",
     {0xC000, 0xFF00},
     {0xA800, 0xFF00},
     WHEN_DARK,
     TURNS_DISPLAY_ON,
     0},
    {"a pair resets the dim level",
     "commands",
     {0xF200, 0xFF00},
     {0x8000, 0xF800},
     ALWAYS,
     RESETS_DIM_LEVEL,
     0},
    {"a pair resets the speed",
     "commands",
     {0xF300, 0xFF00},
     {0xF100, 0xFF00},
     ALWAYS,
     RESETS_SPEED,
     0},
    {"a reply lost behind reports", "keys", {0xFFFF, 0xFFFF}, {0}, WHEN_TX_BUSY, IS_LOST, 0},
    {"a command upsets the keys", "commands", {0xF000, 0xFF00}, {0}, WHEN_TX_BUSY, FORGETS_KEYS, 0},
    {"RESET with events queued", "resets", {0xFF5A, 0xFFFF}, {0}, WHEN_TX_BUSY, IS_LOST, 0},
    {"one phase", "phases", {0}, {0}, WHEN_IN_PHASE, IS_LOST, 7001},
    {"a write during its fetch", "phases", {0x0000, 0x7800}, {0}, WHEN_FETCHED, IS_LOST, 90},
    {"a write during another's", "phases", {0x0000, 0x7800}, {0}, WHEN_FETCHED, IS_LOST, 9001},
    {"a watchdog", "phases", {0}, {0}, WHEN_STREAMING, IS_LOST, 0},
    {"a stale copy", "commands", {0xC000, 0xFE00}, {0xB000, 0xFF00}, WHEN_SANDWICHED, IS_LOST, 0},
    {"clear() resets the speed", "commands", {0xD100, 0xFFFF}, {0}, ALWAYS, RESETS_SPEED, 0},
    {"clear() resets the dim level",
     "commands",
     {0x2FFF, 0xFFFF},
     {0},
     ALWAYS,
     RESETS_DIM_LEVEL,
     0},
    {"clear() ends DISP_OFF", "commands", {0xD000, 0xFFFF}, {0}, WHEN_DARK, TURNS_DISPLAY_ON, 0},
    {"a command defeats the debounce", "commands", {0}, {0}, ALWAYS, WIPES_DEBOUNCE, 0},
    {"and in the dark", "keys", {0}, {0}, WHEN_DARK, WIPES_DEBOUNCE, 0},
    {"a write stalls the blinking",
     "commands",
     {0xA800, 0xFF00},
     {0},
     ALWAYS,
     HOLDS_UP_BLINKING,
     0},
    {"a sleeper", "quiet", {0}, {0}, WHEN_LONG_QUIET, IS_LOST, 0},
    {"a register with no reset", "start", {0xFF5A, 0xFFFF}, {0}, ALWAYS, LEAVES_A_BLINK_BIT, 0},
};

static struct {
    const ModelCalls *real;
    Fault fault;
    uint16_t previous;
    uint16_t before_previous;
    uint64_t previous_at;
    uint64_t paused_at;
    bool owes_blink_bit;
} rig;

static bool holds(const bc759x_t *chip) {
    const uint64_t phase =
        chip->scan.digit * chip->variant->slot_ticks + chip->clock.edges - chip->scan.slot_start;
    const uint64_t frame = chip->variant->digits * chip->variant->slot_ticks;
    const uint64_t own_slot = (chip->command >> 8 & 7) * chip->variant->slot_ticks;
    const uint64_t now = chip->clock.edges;
    const bool conditions[] = {
        [ALWAYS] = true,
        [WHEN_DARK] = chip->registers.display_off,
        [WHEN_DIMMED] = chip->registers.dim_level,
        [WHEN_TX_BUSY] = chip->transmitter.bits,
        [WHEN_IN_PHASE] = phase - rig.fault.phase<4, [WHEN_LONG_QUIET] = now> rig.previous_at +
                          50 * BC759X_REFERENCE_HZ,
        [WHEN_FETCHED] = (phase + 2 * frame - own_slot - rig.fault.phase) % frame < 15,
        [WHEN_STREAMING] = now < rig.previous_at + BC759X_REFERENCE_HZ / 200 &&
                           now > rig.paused_at + 2 * BC759X_REFERENCE_HZ,
        [WHEN_SANDWICHED] = !((chip->command ^ rig.before_previous) & 0xFEF8)};
    return conditions[rig.fault.condition] &&
           (chip->command & rig.fault.command.mask) == rig.fault.command.bits &&
           (rig.previous & rig.fault.previous.mask) == rig.fault.previous.bits;
}

static void harm(bc759x_t *chip) {
    switch (rig.fault.harm) {
    case IS_LOST:
        chip->command_waits = false;
        break;
    case FLIPS_BIT_0:
        chip->command ^= 1;
        break;
    case CLEARS_BLINK_BITS:
        memset(chip->registers.blink, 0, sizeof chip->registers.blink);
        break;
    case RESETS_SPEED:
        chip->registers.blink_speed = 50;
        break;
    case RESETS_DIM_LEVEL:
        chip->registers.dim_level = 0;
        break;
    case TURNS_DISPLAY_ON:
        chip->registers.display_off = false;
        break;
    case FORGETS_KEYS:
        memset(chip->keys.state, 0, sizeof chip->keys.state);
        break;
    case WIPES_DEBOUNCE:
        for (size_t column = 0; column < COUNT_OF(chip->keys.state); column++) {
            chip->keys.last_sample[column] = (uint8_t)~chip->keys.state[column];
        }
        break;
    case HOLDS_UP_BLINKING:
        chip->scan.blink_count -= chip->scan.blink_count > 8;
        break;
    case LEAVES_A_BLINK_BIT:
        rig.owes_blink_bit = true;
    }
}

// Stops at each reading of rx, to catch a command between its last bit and its effect.
static uint64_t run_with_fault(void *model, uint64_t max_cycles, bc_outputs_t *outputs) {
    enum {
        FIRST_TICK_EDGE = 4
    };
    bc759x_t *chip = model;
    const bc_outputs_t before = chip->outputs;
    uint64_t cycles = 0;
    do {
        const uint64_t due = chip->receiver.due;
        const uint64_t to_reading =
            due == BC_NEVER ? 48 : due + FIRST_TICK_EDGE - chip->clock.edges;
        const bool idle = due == BC_NEVER && chip->filter.due == BC_NEVER;
        const uint64_t left = max_cycles - cycles;
        const bool waited = chip->command_waits;
        cycles += rig.real->run(model, idle || to_reading > left ? left : to_reading, outputs);
        if (chip->command_waits && !waited) {
            const uint16_t command = chip->command;
            chip->registers.blink[4] |= rig.owes_blink_bit << 5;
            rig.owes_blink_bit = false;
            if (holds(chip)) {
                harm(chip);
            }
            if (chip->clock.edges > rig.previous_at + BC759X_REFERENCE_HZ / 200) {
                rig.paused_at = chip->clock.edges;
            }
            rig.before_previous = rig.previous;
            rig.previous = command;
            rig.previous_at = chip->clock.edges;
        }
    } while (cycles < max_cycles && outputs->level == before.level &&
             outputs->driven == before.driven);
    return cycles;
}

typedef struct {
    const Chip *chip;
    StringList generators;
    StringList texts;
} Suite;

static Suite generate(const Chip *chip) {
    // The reference's, from the timing page.
    const Time ticks = chip == &chip_bc7591 ? 8 * 1240 : 6 * 1560;
    Suite suite = {.chip = chip};
    for (size_t i = 0; i < chip->stimulus->generator_count; i++) {
        Recipe recipe = {.chip = chip,
                         .generator = &chip->stimulus->generators[i],
                         .seed = 1,
                         .effort = EFFORT_DEFAULT};
        for (; recipe.index < generated_count(&recipe); recipe.index++) {
            char *text = generated_scenario(&recipe, (ticks * SECOND + BC759X_REFERENCE_HZ / 2) /
                                                         BC759X_REFERENCE_HZ);
            strings_add(&suite.generators, "%s", recipe.generator->name);
            strings_add(&suite.texts, "%s", text);
            free(text);
        }
    }
    return suite;
}

static void free_suite(Suite *suite) {
    strings_free(&suite->generators);
    strings_free(&suite->texts);
}

static bool is_caught(const Suite *suite, const Fault *fault) {
    ModelCalls calls = *suite->chip->model;
    Chip chip = *suite->chip;
    calls.run = run_with_fault;
    chip.model = &calls;
    for (size_t i = 0; i < suite->texts.count; i++) {
        memset(&rig, 0, sizeof rig);
        rig.real = suite->chip->model;
        rig.fault = *fault;
        if ((!fault->generator || strcmp(fault->generator, suite->generators.items[i]) == 0) &&
            play_on_model(&chip, suite->texts.items[i], NULL)) {
            return true;
        }
    }
    return false;
}

TEST(each_kind_of_fault_breaks_a_rule) {
    Suite suite = generate(&chip_bc7595);
    assert_false(
        is_caught(&suite, &(Fault){"none", NULL, {0xEE00, 0xFF00}, {0}, ALWAYS, IS_LOST, 0}));
    for (const Fault *fault = faults; fault < faults + COUNT_OF(faults); fault++) {
        if (!is_caught(&suite, fault)) {
            fail_msg("not caught: %s", fault->name);
        }
    }
    free_suite(&suite);
}

// One opcode of a kind that has several stands for less than a bin, so it takes them all.
static Pattern any_kind(const Bc759xKind *kinds, Dice *dice, Bc759xRole end) {
    const Bc759xKind *kind =
        &kinds[dice_between(dice, 0, bc759x_count_before(kinds, BY_KIND, end) - 1)];
    unsigned span = 1;
    while (span < kind->opcodes) {
        span *= 2;
    }
    const uint16_t mask = (uint16_t)((0xFF & ~(span - 1)) << 8 | (kind->values == 1 ? 0xFF : 0));
    return (Pattern){(uint16_t)((kind->first << 8 | kind->least) & mask), mask};
}

static Fault draw_fault(const Chip *chip, Dice *dice) {
    const Bc759xKind *kinds = bc759x_kinds(chip);
    Fault fault = {.command = any_kind(kinds, dice, ROLE_SPEED)};
    if (dice_one_in(dice, 6)) {
        return (Fault){.condition = WHEN_IN_PHASE, .phase = dice_between(dice, 4, 9300)};
    }
    if (dice_one_in(dice, 3)) {
        fault.command = any_kind(kinds, dice, ROLE_SWITCHES);
        fault.command.bits |=
            dice_between(dice, 1, fault.command.bits >> 9 == 0xC0 >> 1 ? 47 : 255);
        fault.command.mask |= 0xFF;
        return fault;
    }
    fault.previous = any_kind(kinds, dice, ROLE_RESET);
    fault.condition = dice_between(dice, ALWAYS, WHEN_TX_BUSY);
    fault.harm =
        dice_one_in(dice, 2) ? IS_LOST : dice_between(dice, CLEARS_BLINK_BITS, RESETS_DIM_LEVEL);
    return fault;
}

static void score(const Chip *chip, unsigned count) {
    Suite suite = generate(chip);
    Dice dice = {count};
    unsigned caught = 0;
    for (unsigned i = 0; i < count; i++) {
        const Fault fault = draw_fault(chip, &dice);
        if (is_caught(&suite, &fault)) {
            caught++;
        } else {
            printf("missed: %04X/%04X after %04X/%04X, condition %d, harm %d, phase %u\n",
                   fault.command.bits, fault.command.mask, fault.previous.bits, fault.previous.mask,
                   fault.condition, fault.harm, fault.phase);
        }
    }
    printf("%s: %u of %u caught\n", chip->name, caught, count);
    free_suite(&suite);
}

int main(void) {
    const char *drawn = getenv("FAULTS");
    if (drawn) {
        score(&chip_bc7595, (unsigned)strtoul(drawn, NULL, 10));
        score(&chip_bc7591, (unsigned)strtoul(drawn, NULL, 10));
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_kind_of_fault_breaks_a_rule)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
