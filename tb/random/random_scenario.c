#include "random/random_scenario.h"

#include <inttypes.h>

#include "board/keypad.h"
#include "host/host.h"
#include "random/dice.h"

enum {
    US = 1000,
    MS = 1000000,
    ACTIONS = 160
};

typedef struct {
    const Chip *chip;
    bool beyond_datasheet;
    unsigned keys;
    Dice dice;
    Buffer text;
} Writer;

typedef struct {
    void (*write)(Writer *writer);
    unsigned weight;
    bool beyond_datasheet;
} Action;

static unsigned roll(Writer *writer, unsigned least, unsigned most) {
    return dice_between(&writer->dice, least, most);
}

static bool one_in(Writer *writer, unsigned odds) {
    return dice_one_in(&writer->dice, odds);
}

static void add_timed(Writer *writer, const char *verb, unsigned least, unsigned most) {
    const unsigned time = dice_scaled(&writer->dice, least, most);
    if (time < 100 * US) {
        buffer_add(&writer->text, "%s %uns\n", verb, time);
    } else {
        buffer_add(&writer->text, "%s %uus\n", verb, time / US);
    }
}

static void add_bytes(Writer *writer, unsigned count) {
    static const unsigned corners[] = {0x00, 0xFF, 0x80, 0x01, 0x5A};
    while (count-- > 0) {
        const bool corner = one_in(writer, 5);
        buffer_add(&writer->text, " %02X",
                   corner ? corners[roll(writer, 0, COUNT_OF(corners) - 1)]
                          : roll(writer, 0, 0xFF));
    }
    buffer_add(&writer->text, "\n");
}

// Long enough for the rules to have judged what went before.
static void settle(Writer *writer) {
    buffer_add(&writer->text, "wait %u frames\n", roll(writer, 3, 9));
}

static void pause_briefly(Writer *writer) {
    add_timed(writer, "wait", 100, 30 * MS);
}

static void move_keys(Writer *writer) {
    buffer_add(&writer->text, "%s", one_in(writer, 2) ? "press" : "release");
    const unsigned first = roll(writer, 0, writer->keys - 1);
    if (one_in(writer, 4)) {
        buffer_add(&writer->text, " %u..%u", first, roll(writer, first, writer->keys - 1));
    } else {
        buffer_add(&writer->text, " %u", first);
    }
    buffer_add(&writer->text, "\n");
}

static void tap_key(Writer *writer) {
    const unsigned key = roll(writer, 0, writer->keys - 1);
    buffer_add(&writer->text, "press %u\n", key);
    add_timed(writer, "wait", 500 * US, 200 * MS);
    buffer_add(&writer->text, "release %u\n", key);
}

static void storm_keys(Writer *writer) {
    for (unsigned waves = roll(writer, 1, 8); waves > 0; waves--) {
        buffer_add(&writer->text, "%s all\n", waves % 2 ? "release" : "press");
        add_timed(writer, "wait", 2 * MS, 25 * MS);
    }
}

static void change_bounce(Writer *writer) {
    if (one_in(writer, 3)) {
        add_timed(writer, "bounce", 100 * US, 3 * MS);
    } else {
        buffer_add(&writer->text, "bounce off\n");
    }
}

static void start_uart_chip(Writer *writer) {
    if (writer->beyond_datasheet && one_in(writer, 3)) {
        buffer_add(&writer->text, "wait %uus\n", roll(writer, 296000, 301000));
    } else {
        buffer_add(&writer->text, "wait 331ms\n");
    }
}

static void send_uart_command(Writer *writer) {
    const Command *command =
        &writer->chip->commands[roll(writer, 0, (unsigned)writer->chip->command_count - 1)];
    const unsigned first = roll(writer, command->first, command->last);
    if (command->most_data == 0) {
        buffer_add(&writer->text, "UART_SEND_0\n");
    } else if (first == 0xF0 && !one_in(writer, writer->beyond_datasheet ? 4 : UINT32_MAX)) {
        buffer_add(&writer->text, "GLOBAL_CTL %u\n", one_in(writer, 2) ? 0 : roll(writer, 0, 3));
    } else if (first == 0xF2 && (!writer->beyond_datasheet || !one_in(writer, 4))) {
        buffer_add(&writer->text, "BLINK_SPEED %X\n", roll(writer, 1, 12));
    } else {
        buffer_add(&writer->text, "send %02X", first);
        add_bytes(writer, 1);
    }
}

static void send_any_bytes(Writer *writer) {
    buffer_add(&writer->text, "send");
    add_bytes(writer, roll(writer, 1, 4));
}

static void lose_byte(Writer *writer) {
    buffer_add(&writer->text, "%s", one_in(writer, 2) ? "send" : "broken");
    add_bytes(writer, 1);
    buffer_add(&writer->text, "wait %uus\n",
               writer->beyond_datasheet ? roll(writer, 19000, 23000) : roll(writer, 23000, 30000));
}

static void break_frame(Writer *writer) {
    buffer_add(&writer->text, "broken");
    add_bytes(writer, 1);
}

static void change_baud(Writer *writer) {
    const unsigned most = !writer->beyond_datasheet ? 330 : one_in(writer, 8) ? 900 : 430;
    buffer_add(&writer->text, "baud %u\n", roll(writer, 9600 - most, 9600 + most));
    if (one_in(writer, 4)) {
        add_timed(writer, "gap", US, 7 * MS);
    } else {
        buffer_add(&writer->text, "gap off\n");
    }
}

static void spike(Writer *writer) {
    for (unsigned spikes = roll(writer, 1, 6); spikes > 0; spikes--) {
        add_timed(writer, "pulse rx", 300, one_in(writer, 4) ? 3 * MS : 12 * US);
        add_timed(writer, "wait", 500, 200 * US);
    }
}

static void reset_uart_chip(Writer *writer) {
    buffer_add(&writer->text, "RESET\n");
    start_uart_chip(writer);
}

static void start_serial_chip(Writer *writer) {
    if (!writer->beyond_datasheet || !one_in(writer, 3)) {
        buffer_add(&writer->text, "wait 1ms\nsend 40\nsend C0");
        add_bytes(writer, 14);
        buffer_add(&writer->text, "send %02X\n", roll(writer, 0x88, 0x8F));
    }
}

static void cycle_power(Writer *writer) {
    if (writer->beyond_datasheet && one_in(writer, 2)) {
        add_timed(writer, "pulse por_n", 50, MS);
    } else {
        buffer_add(&writer->text, "power cycle\n");
    }
    (writer->chip->host == HOST_UART ? start_uart_chip : start_serial_chip)(writer);
}

static void write_ram(Writer *writer) {
    const unsigned panel = roll(writer, 0, 1);
    const bool fixed = one_in(writer, 4);
    const unsigned address = roll(writer, 0, 15);
    if (!writer->beyond_datasheet || one_in(writer, 2)) {
        buffer_add(&writer->text, "send %02X\n", 0x40 | panel << 5 | (unsigned)fixed << 2);
    }
    buffer_add(&writer->text, "%s %02X",
               one_in(writer, 6) ? format_label("abort %u", address % 8).text : "send",
               0xC0 | address);
    add_bytes(writer,
              roll(writer, 1, writer->beyond_datasheet || address > 13 ? 16 : 14 - address));
}

static void control_display(Writer *writer) {
    if (one_in(writer, 3)) {
        buffer_add(&writer->text, "DISPLAY_MODE %u\n", roll(writer, 0, 3));
    }
    const unsigned on = one_in(writer, 6) ? 0 : 8;
    buffer_add(&writer->text, "DISPLAY_CONTROL %X\n", on | roll(writer, 0, 7));
}

static void read_keys(Writer *writer) {
    if (writer->beyond_datasheet) {
        const unsigned command = 0x42 | roll(writer, 0, 15) << 2;
        buffer_add(&writer->text, "read %02X %u\n", command, roll(writer, 1, 6));
    } else {
        buffer_add(&writer->text, "send 40\nread 42 %u\n", roll(writer, 1, 3));
    }
}

static void change_timing(Writer *writer) {
    const bool breaks_limits = writer->beyond_datasheet && one_in(writer, 10);
    if (one_in(writer, 3)) {
        buffer_add(&writer->text, "timing limits\n");
    } else {
        for (size_t i = 0; i < SERIAL_TIMES; i++) {
            const unsigned limit = (unsigned)serial_times[i].limit;
            add_timed(writer, format_label("timing %s", serial_times[i].name).text,
                      breaks_limits ? limit / 4 : limit, breaks_limits ? limit : 8 * US);
        }
    }
    buffer_add(&writer->text, "clk-idle %s\n", one_in(writer, 2) ? "high" : "low");
}

static void wiggle_serial_pins(Writer *writer) {
    static const char *const pulses[] = {"pulse clk", "pulse clk", "pulse din", "pulse stb"};
    buffer_add(&writer->text, "pin stb %u\n", roll(writer, 0, 1));
    for (unsigned steps = roll(writer, 1, 24); steps > 0; steps--) {
        add_timed(writer, "wait", 30, 3 * US);
        add_timed(writer, pulses[roll(writer, 0, COUNT_OF(pulses) - 1)], 30, 3 * US);
    }
    buffer_add(&writer->text, "wait 1us\npin stb 1\nwait 1us\n");
}

static const Action uart_actions[] = {
    {send_uart_command, 180, false}, {settle, 40, false},      {pause_briefly, 40, false},
    {move_keys, 24, false},          {tap_key, 10, false},     {storm_keys, 2, false},
    {change_bounce, 4, false},       {change_baud, 10, false}, {lose_byte, 8, false},
    {reset_uart_chip, 1, false},     {cycle_power, 1, false},  {send_any_bytes, 6, true},
    {break_frame, 4, true},          {spike, 6, true},         {NULL, 0, false},
};

static const Action serial_actions[] = {
    {write_ram, 60, false},  {control_display, 30, false}, {read_keys, 30, false},
    {settle, 30, false},     {pause_briefly, 30, false},   {move_keys, 20, false},
    {storm_keys, 1, false},  {change_bounce, 2, false},    {change_timing, 15, false},
    {cycle_power, 2, false}, {send_any_bytes, 10, true},   {wiggle_serial_pins, 4, true},
    {NULL, 0, false},
};

static void act(Writer *writer, const Action *actions) {
    const Action *chosen = actions;
    unsigned total = 0;
    const Action *action = actions;
    do {
        if (writer->beyond_datasheet || !action->beyond_datasheet) {
            total += action->weight;
            chosen = roll(writer, 1, total) <= action->weight ? action : chosen;
        }
    } while ((++action)->write);
    chosen->write(writer);
}

char *random_scenario(const Chip *chip, uint64_t seed, uint64_t number, bool beyond_datasheet) {
    Writer writer = {chip, beyond_datasheet, board_keys(chip, chip->boards), {seed}, {0}};
    writer.dice.state = dice_next(&writer.dice) ^ number * 0xD1342543DE82EF95u;
    buffer_add(&writer.text, "# Random scenario %" PRIu64 " of seed %" PRIu64 ".\nchip %s\n%s",
               number, seed, chip->name, beyond_datasheet ? "reference-only\n" : "");
    // Where columns can fight, a design may rely on the diodes.
    if ((beyond_datasheet || !chip->keys.can_contend) && one_in(&writer, 4)) {
        buffer_add(&writer.text, "diodes none\n");
    }
    if (one_in(&writer, 4)) {
        buffer_add(&writer.text, "normally-closed %u\n", roll(&writer, 0, writer.keys - 1));
    }
    (chip->host == HOST_UART ? start_uart_chip : start_serial_chip)(&writer);
    for (unsigned count = 0; count < ACTIONS; count++) {
        act(&writer, chip->host == HOST_UART ? uart_actions : serial_actions);
    }
    buffer_add(&writer.text, "wait 16 frames\n");
    return writer.text.text;
}
