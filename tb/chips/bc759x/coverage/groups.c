#include "chips/bc759x/coverage/groups.h"

#include "core/checker.h"

const uint8_t bc759x_speeds[SPEED_COUNT] = {1, 2, 3, 4, 5, 6, 7, 8, 16, 32, 50, 64, 128, 255};

const Bc759xKind *bc759x_kinds(const Chip *chip) {
    return chip->checker->cover.groups == bc7591_groups ? bc7591_kinds : bc7595_kinds;
}

static Label name_opcode(const Bc759xKind *kinds, unsigned bin) {
    return bc759x_number_label(kinds, BY_OPCODE, bin);
}

static Label name_value(const Bc759xKind *kinds, unsigned bin) {
    return bc759x_number_label(kinds, BY_VALUE, bin);
}

static Label name_command(const Bc759xKind *kinds, unsigned bin) {
    return bc759x_number_label(kinds, BY_COMMAND, bin);
}

static Label name_pair(const Bc759xKind *kinds, unsigned bin) {
    static const char *const in_force[] = {"blinking", "dimmed", "display off", "TX busy"};
    const unsigned count = bc759x_count_before(kinds, BY_KIND, ROLE_RESET);
    const unsigned pair = bin / IN_FORCE_COUNT;
    return format_label("%s then %s, %s", kinds[pair / count].name, kinds[pair % count].name,
                        in_force[bin % IN_FORCE_COUNT]);
}

static Label name_same_register(const Bc759xKind *kinds, unsigned bin) {
    const unsigned count = bc759x_count_before(kinds, BY_KIND, ROLE_BLINK_DIGITS);
    const Bc759xKind *last = &kinds[bin % count];
    return format_label("%s %s %s", kinds[bin / count].name,
                        bc759x_reads_register(last) ? "between two" : "then", last->name);
}

static Label name_circumstance(const Bc759xKind *kinds, unsigned bin) {
    static const char *const names[] = {"from a fast host",
                                        "from a slow host",
                                        "after a frame error",
                                        "with a late second byte",
                                        "after a lone byte",
                                        "with a late second byte, display off",
                                        "after a lone byte, display off",
                                        "with BLINK_OFF",
                                        "with TX busy"};
    return format_label("%s %s", kinds[bin / CIRCUMSTANCE_COUNT].name,
                        names[bin % CIRCUMSTANCE_COUNT]);
}

static Label name_kind(const Bc759xKind *kinds, unsigned bin) {
    return format_label("%s", kinds[bin].role == ROLE_RESET ? "a busy TX" : kinds[bin].name);
}

static Label name_key_pair(const Bc759xKind *kinds, unsigned bin) {
    const unsigned others = (kinds == bc7591_kinds ? 96 : 48) - 1;
    const unsigned moved = bin / others;
    return format_label("key %u with %u held", moved, bin % others + (bin % others >= moved));
}

// A bin's name is asked for without its chip.
#define FOR_EACH_CHIP(name)                                                                        \
    static Label bc7591_##name(unsigned bin) {                                                     \
        return name(bc7591_kinds, bin);                                                            \
    }                                                                                              \
    static Label bc7595_##name(unsigned bin) {                                                     \
        return name(bc7595_kinds, bin);                                                            \
    }

FOR_EACH_CHIP(name_opcode)
FOR_EACH_CHIP(name_value)
FOR_EACH_CHIP(name_command)
FOR_EACH_CHIP(name_pair)
FOR_EACH_CHIP(name_same_register)
FOR_EACH_CHIP(name_circumstance)
FOR_EACH_CHIP(name_kind)
FOR_EACH_CHIP(name_key_pair)

static Label name_phase(unsigned bin) {
    if (bin >= 2 * FRAME_PHASES) {
        return format_label("late second byte at %u/%u", bin - 2 * FRAME_PHASES, LATE_PHASES);
    }
    return format_label("%s byte at %u/%u", bin < FRAME_PHASES ? "first" : "second",
                        bin % FRAME_PHASES, FRAME_PHASES);
}

static Label name_own_phase(unsigned bin) {
    return format_label("%u/%u after its digit comes on", bin, OWN_PHASES);
}

static Label name_clear(unsigned bin) {
    static const char *const names[] = {"the display on", "BLINK_OFF", "DISP_OFF"};
    return format_label("clear() with %s", names[bin]);
}

static Label name_stream(unsigned bin) {
    if (bin == STREAM_THROUGH_BLINK) {
        return format_label("every kind of write, all through a blink period");
    }
    return bin == STREAM_UNBROKEN
               ? format_label("%s of commands", format_duration(STREAM_TIME).text)
               : format_label("%u rotations from a fast host", STREAM_ROTATIONS);
}

static Label name_recovery(unsigned bin) {
    static const char *const names[] = {"two frame errors", "a frame error with TX busy",
                                        "a lone byte with TX busy"};
    return bin < MISHAP_COUNT
               ? format_label("after %s", names[bin])
               : format_label(
                     "%s after a lone byte",
                     format_duration((FIRST_PAUSE + bin - MISHAP_COUNT) * PAUSE_STEP).text);
}

static Label name_glitch(unsigned bin) {
    static const char *const names[] = {"across a command", "across UART_SEND_0",
                                        "with the display off", "dimmed"};
    return format_label("%s key, %s", bin % 2 ? "a held" : "an open", names[bin / 2]);
}

static Label name_speed(unsigned bin) {
    return format_label("S = %u", bc759x_speeds[bin]);
}

static Label name_any_speed(unsigned bin) {
    return format_label("S = %u", bin + 1);
}

static Label name_bit_time(unsigned bin) {
    return format_label("%.1f of the bit time", (FASTEST_TENTHS + bin) / 10.0);
}

static Label name_key(unsigned bin) {
    static const char *const names[] = {
        "pressed alone",        "released alone",   "with the display off", "at dim level 15",
        "behind other reports", "held at power-up", "held through RESET"};
    return format_label("key %u %s", bin / KEY_CASE_COUNT, names[bin % KEY_CASE_COUNT]);
}

static Label name_two_keys(unsigned bin) {
    unsigned higher = 1;
    while (bc759x_unordered_pair(0, higher + 1) <= bin) {
        higher++;
    }
    return format_label("keys %u and %u", bin - bc759x_unordered_pair(0, higher), higher);
}

static Label name_start(unsigned bin) {
    static const char *const origins[] = {"from zeros", "from ones", "from a random state",
                                          "after RESET", "after a power cycle"};
    static const char *const aspects[] = {"picture", "blink bits", "blink speed", "dim level",
                                          "DISP_OFF and BLINK_OFF"};
    return format_label("%s %s", aspects[bin % ASPECT_COUNT], origins[bin / ASPECT_COUNT]);
}

static Label name_long_quiet(unsigned bin) {
    return format_label("%s", bin == QUIET_WITH_KEY ? "with a key held" : "with no key held");
}

static Label name_quiet(unsigned bin) {
    return bin ? format_label("a lone key in part %u of the columns after %s", bin,
                              format_duration(KEY_IDLE_TIME).text)
               : name_long_quiet(QUIET_WITH_KEY);
}

// The counts are those of bc759x_count_before, which a constant can't call. A test compares them.
// clang-format off
#define GROUPS(chip, lighting, writing, kinds, opcodes, values, commands, keys, streams) {         \
    {"opcodes", "every opcode, on a picture where a wrong register would show",                    \
     opcodes, EFFORT_DEFAULT, chip##_name_opcode},                                                 \
    {"values", "every data value of each kind of command but BLINK_SPEED",                         \
     values, EFFORT_DEFAULT, chip##_name_value},                                                   \
    {"pairs", "ordered pairs of kinds: blinking, dimmed, display off, TX busy",                    \
     IN_FORCE_COUNT * (kinds) * (kinds), EFFORT_DEFAULT, chip##_name_pair},                        \
    {"same-register", "ordered pairs of kinds that write one register",                            \
     (writing) * (writing), EFFORT_DEFAULT, chip##_name_same_register},                            \
    {"after-ff", "every opcode but F2 straight after a data byte FF",                              \
     (opcodes) - 1, EFFORT_DEFAULT, chip##_name_opcode},                                           \
    {"circumstances", "each kind off its rate, late, after a lost byte, and so on",                \
     CIRCUMSTANCE_COUNT * ((kinds) - 1), EFFORT_DEFAULT, chip##_name_circumstance},                \
    {"clear", "the vendor's clear() with each setting in force",                                   \
     CLEAR_SETTINGS, EFFORT_DEFAULT, name_clear},                                                  \
    {"phases", "each byte of a command ending in every 5 us of the frame",                         \
     2 * FRAME_PHASES + LATE_PHASES, EFFORT_DEFAULT, name_phase},                                  \
    {"own-phases", "a write to a register, at each time from its own digit's slot",                \
     OWN_PHASES, EFFORT_DEFAULT, name_own_phase},                                                  \
    {"streams", "long runs of commands with no pause",                                             \
     streams, EFFORT_DEFAULT, name_stream},                                                        \
    {"recovery", "a command after bytes that must be dropped",                                     \
     MISHAP_COUNT + PAUSE_COUNT, EFFORT_DEFAULT, name_recovery},                                   \
    {"speeds", "blink speeds that show each bit and a wrap; --thorough has all",                   \
     SPEED_COUNT, EFFORT_DEFAULT, name_speed},                                                     \
    {"bit-times", "FF FF at 0.6 to 1.4 of the bit time",                                           \
     SLOWEST_TENTHS - FASTEST_TENTHS + 1, EFFORT_DEFAULT, name_bit_time},                          \
    {"keys", "every key: alone, in the dark, queued, held through a reset",                        \
     KEY_CASE_COUNT * (keys), EFFORT_DEFAULT, name_key},                                           \
    {"key-pairs", "every key while each other key is held",                                        \
     (keys) * ((keys) - 1), EFFORT_DEFAULT, chip##_name_key_pair},                                 \
    {"glitches", "key glitches across commands, in the dark and dimmed",                           \
     2 * GLITCH_CASE_COUNT, EFFORT_DEFAULT, name_glitch},                                          \
    {"before-reset", "RESET straight after each kind, and with TX busy",                           \
     (kinds) + 1, EFFORT_DEFAULT, chip##_name_kind},                                               \
    {"after-reset", "each kind that lights an LED as the first after RESET",                       \
     lighting, EFFORT_DEFAULT, chip##_name_kind},                                                  \
    {"start", "the power-up state from zeros, ones, random values and use",                        \
     ORIGIN_COUNT * ASPECT_COUNT, EFFORT_DEFAULT, name_start},                                     \
    {"quiet", "a command after a quiet minute, and a key after seconds",                           \
     1 + COLUMN_PARTS, EFFORT_DEFAULT, name_quiet},                                                \
    {"commands", "every opcode with every data value",                                             \
     commands, EFFORT_THOROUGH, chip##_name_command},                                              \
    {"all-speeds", "every blink speed",                                                            \
     255, EFFORT_THOROUGH, name_any_speed},                                                        \
    {"two-keys", "every pair of keys, with no other closed",                                       \
     (keys) * ((keys) - 1) / 2, EFFORT_THOROUGH, name_two_keys},                                   \
    {"long-quiet", "15 minutes with a key held, and a minute with none",                           \
     QUIET_COUNT, EFFORT_THOROUGH, name_long_quiet},                                               \
}
// clang-format on

const CoverGroup bc7591_groups[] = GROUPS(bc7591, 11, 16, 21, 189, 4612, 47620, 96, 3);
const CoverGroup bc7595_groups[] = GROUPS(bc7595, 6, 9, 13, 33, 2148, 7268, 48, 2);
