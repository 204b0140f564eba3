// The changes of a VCD. Nearly all the time of `bcsim check` on a large dump is spent here.
#include "sources/trace/vcd.h"

#include <math.h>

#include "sources/trace/decimal.h"

enum {
    LONGEST_QUOTE = 40,
    DIGITS_THAT_FIT = 19
};

bool vcd_locate(const Vcd *vcd, Error *error) {
    error_locate(error, vcd->name, vcd->words.word_line);
    return false;
}

bool vcd_cut_short(const Vcd *vcd, const char *what, Error *error) {
    if (vcd->words.fault) {
        return VCD_FAIL(vcd, error, "%s", vcd->words.fault);
    }
    return VCD_FAIL(vcd, error, "the file ends inside %s; is it cut short?", what);
}

Label vcd_quote(VcdWord word) {
    const bool is_long = word.length > LONGEST_QUOTE;
    Label label = format_label("'%.*s%s'", is_long ? LONGEST_QUOTE : (int)word.length, word.text,
                               is_long ? "..." : "");
    for (char *letter = label.text; *letter; letter++) {
        if ((unsigned char)*letter > '~') {
            *letter = '?';
        }
    }
    return label;
}

Time vcd_time(const Vcd *vcd) {
    const VcdTicks now = vcd->now;
    if (!now.billionths && vcd->timescale % FEMTOSECONDS_PER_NS == 0) {
        return now.whole * (vcd->timescale / FEMTOSECONDS_PER_NS);
    }
    const __uint128_t scale = vcd->timescale;
    const __uint128_t femtoseconds = scale * now.whole + scale * now.billionths / SECOND;
    return (Time)((femtoseconds + FEMTOSECONDS_PER_NS / 2) / FEMTOSECONDS_PER_NS);
}

static inline unsigned digit_value(char letter) {
    return (unsigned)(letter - '0');
}

static bool goes_backward(const Vcd *vcd, VcdWord word, Error *error) {
    return VCD_FAIL(vcd, error, "time goes backward, from #%.0Lf to %s",
                    (long double)vcd->now.whole + vcd->origin, vcd_quote(word).text);
}

// Any time but a plain whole number: signed, with a fraction or an exponent, or after a space.
static bool read_odd_time(Vcd *vcd, VcdWord *word, VcdTicks *ticks, Error *error) {
    if (word->length == 1 && !vcd_words_next(&vcd->words, word, NULL)) {
        return vcd_cut_short(vcd, "a time", error);
    }
    Decimal number;
    if (decimal_read(word->text + (*word->text == '#'), &number) != word->text + word->length) {
        return VCD_FAIL(vcd, error, "%s is not a time", vcd_quote(*word).text);
    }
    vcd->origin = !vcd->has_time && number.value < 0 ? number.value : vcd->origin;
    const long double time = number.value - vcd->origin;
    if (time < 0) {
        return goes_backward(vcd, *word, error);
    }
    if (time >= (long double)vcd->last_tick) {
        return VCD_FAIL(vcd, error, "the time %s is too large", vcd_quote(*word).text);
    }
    const uint64_t billionths = (uint64_t)((time - floorl(time)) * SECOND + 0.5L);
    *ticks = (VcdTicks){(uint64_t)time + billionths / SECOND, (uint32_t)(billionths % SECOND)};
    // As awk prints a large number.
    if (number.last_place > 0 && number.digits > 2 && ticks->whole == vcd->now.whole) {
        return VCD_FAIL(vcd, error,
                        "the time %s comes twice: it is rounded too far to judge or play; write "
                        "all its digits",
                        vcd_quote(*word).text);
    }
    return true;
}

static inline bool take_time(Vcd *vcd, VcdWord word, Error *error) {
    const char *at = word.text + 1;
    VcdTicks ticks = {0};
    for (; digit_value(*at) < 10; at++) {
        ticks.whole = ticks.whole * 10 + digit_value(*at);
    }
    const bool is_plain = at == word.text + word.length && word.length - 2 < DIGITS_THAT_FIT &&
                          ticks.whole <= vcd->last_tick && vcd->origin == 0;
    if (!is_plain && !read_odd_time(vcd, &word, &ticks, error)) {
        return false;
    }
    const VcdTicks now = vcd->now;
    if (ticks.whole < now.whole ||
        (ticks.whole == now.whole && ticks.billionths < now.billionths)) {
        return goes_backward(vcd, word, error);
    }
    vcd->time_moved |= ticks.whole != now.whole || ticks.billionths != now.billionths;
    vcd->has_time = true;
    vcd->now = ticks;
    return true;
}

// Returns VCD_CHANGE if there is nothing to tell.
static VcdRead take_keyword(Vcd *vcd, VcdWord word, Error *error) {
    if (vcd_word_is(word, "$end")) {
        vcd->in_section = false;
        return VCD_CHANGE;
    }
    const bool off = vcd_word_is(word, "$dumpoff");
    const bool on = vcd_word_is(word, "$dumpon");
    if (off || on || vcd_word_is(word, "$dumpvars") || vcd_word_is(word, "$dumpall")) {
        vcd->in_section = true;
        return off ? VCD_DUMP_OFF : on ? VCD_DUMP_ON : VCD_CHANGE;
    }
    const Label keyword = vcd_quote(word);
    if (vcd_word_is(word, "$var") || vcd_word_is(word, "$scope") ||
        vcd_word_is(word, "$timescale")) {
        error_set(error, "%s comes after $enddefinitions", keyword.text);
        vcd_locate(vcd, error);
        return VCD_ERROR;
    }
    while (vcd_words_next(&vcd->words, &word, NULL)) {
        if (vcd_word_is(word, "$end")) {
            return VCD_CHANGE;
        }
    }
    vcd_cut_short(vcd, keyword.text, error);
    return VCD_ERROR;
}

static inline bool take_change(Vcd *vcd, VcdWord word, VcdChange *change, Error *error) {
    static const char kinds[256] = {
        ['0'] = '0', ['1'] = '0', ['x'] = '0', ['X'] = '0', ['z'] = '0', ['Z'] = '0', ['u'] = '0',
        ['U'] = '0', ['w'] = '0', ['W'] = '0', ['h'] = '0', ['H'] = '0', ['l'] = '0', ['L'] = '0',
        ['-'] = '0', ['b'] = 'b', ['B'] = 'b', ['r'] = 'r', ['R'] = 'r', ['s'] = 's', ['S'] = 's'};
    const char kind = kinds[(unsigned char)*word.text];
    if (!kind) {
        return VCD_FAIL(vcd, error, "%s is neither a time nor a value", vcd_quote(word).text);
    }
    const VcdWord tail = {word.text + 1, word.length - 1};
    VcdWord code = tail;
    change->value = kind == '0' ? (VcdWord){word.text, 1} : tail;
    if ((kind != '0' || !code.length) && !vcd_words_next(&vcd->words, &code, &change->value)) {
        return vcd_cut_short(vcd, "a value change", error);
    }
    // Python's bin() puts 0b in front.
    if (kind == 'b' && change->value.length > 2 && change->value.text[1] == 'b' &&
        *change->value.text == '0') {
        change->value = (VcdWord){change->value.text + 2, change->value.length - 2};
    }
    change->is_scalar = kind == '0';
    change->type = kind == 'r' ? VCD_REAL : kind == 's' ? VCD_TEXT : VCD_BITS;
    change->signal = names_find(&vcd->codes, code.text, code.length);
    return change->signal != NO_INDEX ||
           VCD_FAIL(vcd, error, "no variable has the code %s", vcd_quote(code).text);
}

static VcdRead next_wanted(Vcd *vcd, VcdChange *change, Error *error) {
    for (VcdWord word; vcd_words_next(&vcd->words, &word, NULL);) {
        if (*word.text == '#') {
            // Some writers never close $dumpvars.
            vcd->in_section = false;
            if (!take_time(vcd, word, error)) {
                return VCD_ERROR;
            }
        } else if (*word.text == '$') {
            const VcdRead read = take_keyword(vcd, word, error);
            if (read != VCD_CHANGE) {
                return read;
            }
        } else if (!take_change(vcd, word, change, error)) {
            return VCD_ERROR;
        } else if (vcd->marks[change->signal]) {
            return VCD_CHANGE;
        }
    }
    if (vcd->words.fault || vcd->in_section) {
        vcd_cut_short(vcd, "a list of values", error);
        return VCD_ERROR;
    }
    return VCD_END;
}

VcdRead vcd_next(Vcd *vcd, VcdChange *change, Error *error) {
    const VcdRead read = next_wanted(vcd, change, error);
    change->is_later = vcd->time_moved;
    vcd->time_moved = false;
    return read;
}
