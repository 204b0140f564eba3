#include "sources/trace/tests/traffic.h"

static unsigned any_key(const Chip *chip, Dice *dice) {
    return dice_between(dice, 0, chip->keys.columns * chip->keys.rows - 1);
}

static void wait_ms(Dice *dice, unsigned least, unsigned most, Buffer *text) {
    buffer_add(text, "wait %uus\n", dice_between(dice, 1000 * least, 1000 * most));
}

static void write_digits(Dice *dice, unsigned count, Buffer *text) {
    const bool decodes = !dice_one_in(dice, 3);
    for (unsigned digit = 0; digit < count; digit++) {
        buffer_add(text, "%s %X %X\n", decodes ? "DECODE_WT" : "DIRECT_WT", digit,
                   dice_between(dice, 0, decodes ? 0xF : 0xFF));
    }
}

static void uart_round(const Chip *chip, Dice *dice, Buffer *text) {
    const unsigned key = any_key(chip, dice);
    switch (dice_between(dice, 0, 7)) {
    case 0:
        buffer_add(text, "DIM_CTL %X\n", dice_between(dice, 0, 15));
        break;
    case 1:
        buffer_add(text, "WRITE_ALL %s\n", dice_one_in(dice, 2) ? "00" : "FF");
        break;
    case 2:
        buffer_add(text, "send %X", 0x20 + dice_between(dice, 0, chip->digits - 1));
        buffer_add(text, " %X\n", dice_between(dice, 0, 0xFF)); // its blink bits
        break;
    case 3:
    case 4:
        buffer_add(text, "press %u\n", key);
        wait_ms(dice, 30, 150, text);
        write_digits(dice, dice_between(dice, 0, 2), text);
        wait_ms(dice, 30, 150, text);
        buffer_add(text, "release %u\n", key);
        break;
    default:
        write_digits(dice, dice_between(dice, 1, 6), text);
    }
    wait_ms(dice, 5, 120, text);
}

static Time uart_traffic(const Chip *chip, Dice *dice, Buffer *text) {
    buffer_add(text, "baud %u\n", dice_between(dice, 9500, 9700));
    buffer_add(text, "gap %uus\n", dice_one_in(dice, 2) ? 0 : dice_between(dice, 1, 300));
    buffer_add(text, "bounce %s\nwait 340ms\n", dice_one_in(dice, 2) ? "off" : "2ms");
    write_digits(dice, chip->digits, text);
    for (unsigned rounds = dice_between(dice, 3, 7); rounds > 0; rounds--) {
        uart_round(chip, dice, text);
    }
    const unsigned key = any_key(chip, dice);
    buffer_add(text, "wait 50ms\npress %u\nwait 200ms\nrelease %u\nwait 200ms\n", key, key);
    write_digits(dice, chip->digits, text);
    buffer_add(text, "DECODE_WT 0 5\n");
    return 490 * MILLISECOND;
}

static void serial_picture(Dice *dice, unsigned anode, bool has_five, Buffer *text) {
    const bool is_fixed = dice_one_in(dice, 3);
    buffer_add(text, "send %X\n%s", 0x40 | anode | (is_fixed ? 4 : 0), is_fixed ? "" : "send C0");
    for (unsigned address = 0; address < 14; address++) {
        const unsigned byte = has_five && address == 0 ? 0x6D : dice_between(dice, 0, 0xFF);
        if (is_fixed) {
            buffer_add(text, "send %X %X\n", 0xC0 + address, byte);
        } else {
            buffer_add(text, " %X", byte);
        }
    }
    buffer_add(text, "\nsend %X\n", 0x88 + dice_between(dice, 0, 7));
}

static void poll_key(unsigned key, Dice *dice, unsigned panel, Buffer *text) {
    for (unsigned half = 0; half < 2; half++) {
        buffer_add(text, "%s %u\n", half ? "release" : "press", key);
        for (unsigned polls = 0; polls < 3; polls++) {
            wait_ms(dice, 12, 20, text);
            buffer_add(text, "read %X 3\n", 0x42 | panel);
        }
    }
}

static Time serial_traffic(const Chip *chip, Dice *dice, Buffer *text) {
    static const unsigned pulses[][2] = {{5000, 5000}, {3400, 6100}, {2000, 2000}, {10000, 10000},
                                         {1000, 1000}, {500, 500},   {600, 4300},  {4000, 4000}};
    const unsigned *pulse = pulses[dice_between(dice, 0, COUNT_OF(pulses) - 1)];
    const unsigned pause = dice_scaled(dice, 1000, 20000);
    const unsigned panel = dice_one_in(dice, 3) ? 0 : 0x20;
    const unsigned mode = dice_between(dice, 0, 3);
    buffer_add(text, "timing high %uns low %uns setup 10us hold 10us\n", pulse[0], pulse[1]);
    buffer_add(text, "timing lead %uns lag %uns wait %uns gap %uns\n", pause, pause, pause, pause);
    buffer_add(text, "clk-idle %s\n", dice_one_in(dice, 4) ? "low" : "high");
    buffer_add(text, "wait 2ms\nsend %X\n", mode);
    serial_picture(dice, panel, false, text);
    for (unsigned rounds = dice_between(dice, 2, 5); rounds > 0; rounds--) {
        if (dice_one_in(dice, 2)) {
            poll_key(any_key(chip, dice), dice, panel, text);
        } else {
            serial_picture(dice, panel, false, text);
        }
        wait_ms(dice, 1, 40, text);
    }
    buffer_add(text, "send %X\nsend 8F\n", mode);
    // Sixteen channels hold only the first strobes. Key 0 makes no pulse on DOUT for a fault to
    // take.
    poll_key(dice_between(dice, 1, 5), dice, panel, text);
    serial_picture(dice, panel, true, text);
    return 135 * MILLISECOND;
}

Time write_traffic(const Chip *chip, Dice *dice, Time quiet, Buffer *scenario) {
    buffer_add(scenario, "chip %s\n", chip->name);
    const Time ending = chip->host == HOST_UART ? uart_traffic(chip, dice, scenario)
                                                : serial_traffic(chip, dice, scenario);
    buffer_add(scenario, "wait %lluns\n", (unsigned long long)quiet);
    return ending + quiet;
}
