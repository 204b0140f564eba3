// The changes of a VCD. Nearly all the time of `bcsim check` on a large dump is spent here.
#include "sources/trace/vcd.h"

#include <inttypes.h>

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

static bool overflows(const char *digits) {
    uint64_t value = 0;
    for (; digit_value(*digits) < 10; digits++) {
        if (__builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, digit_value(*digits), &value)) {
            return true;
        }
    }
    return false;
}

static inline bool take_time(Vcd *vcd, VcdWord word, Error *error) {
    const char *digits = word.text + 1;
    const char *at = digits;
    VcdTicks ticks = {0};
    for (; digit_value(*at) < 10; at++) {
        ticks.whole = ticks.whole * 10 + digit_value(*at);
    }
    if (ticks.whole > vcd->last_tick || (at - digits > DIGITS_THAT_FIT && overflows(digits))) {
        return VCD_FAIL(vcd, error, "the time %s is too large", vcd_quote(word).text);
    }
    if (*at == '.' && at != digits) {
        for (uint32_t weight = SECOND / 10; digit_value(*++at) < 10; weight /= 10) {
            ticks.billionths += weight * digit_value(*at);
        }
    }
    if (at == digits || at != word.text + word.length) {
        return VCD_FAIL(vcd, error, "%s is not a time", vcd_quote(word).text);
    }
    const VcdTicks now = vcd->now;
    if (ticks.whole < now.whole ||
        (ticks.whole == now.whole && ticks.billionths < now.billionths)) {
        return VCD_FAIL(vcd, error, "time goes backward, from #%" PRIu64 " to %s", now.whole,
                        vcd_quote(word).text);
    }
    vcd->time_moved |= ticks.whole != now.whole || ticks.billionths != now.billionths;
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
