#include "sources/random/script.h"

#include "board/keypad.h"

Script script_begin(const Chip *chip, uint64_t seed, uint64_t number) {
    Script script = {
        .chip = chip, .frame = chip->frame, .keys = board_keys(chip, chip->boards), .dice = {seed}};
    script.dice.state = dice_next(&script.dice) ^ number * 0xD1342543DE82EF95u;
    return script;
}

unsigned script_roll(Script *script, unsigned least, unsigned most) {
    return dice_between(&script->dice, least, most);
}

bool script_one_in(Script *script, unsigned odds) {
    return dice_one_in(&script->dice, odds);
}

void script_timed(Script *script, const char *verb, unsigned least, unsigned most) {
    const unsigned time = dice_scaled(&script->dice, least, most);
    if (time < 100 * US) {
        script_add(script, "%s %uns\n", verb, time);
    } else {
        script_add(script, "%s %uus\n", verb, time / US);
    }
}

void script_bytes(Script *script, unsigned count) {
    static const unsigned corners[] = {0x00, 0xFF, 0x80, 0x01, 0x5A};
    while (count-- > 0) {
        const bool corner = script_one_in(script, 5);
        script_add(script, " %02X",
                   corner ? corners[script_roll(script, 0, COUNT_OF(corners) - 1)]
                          : script_roll(script, 0, 0xFF));
    }
    script_add(script, "\n");
}
