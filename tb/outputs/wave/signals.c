#include "outputs/wave/signals.h"

#include <assert.h>
#include <string.h>

const char *const scope_names[SCOPE_COUNT] = {"model", "dut", "bench"};

// No code starts with # or $, which would confuse simple readers.
void make_code(size_t number, char code[8]) {
    const unsigned base = '~' - '%' + 1;
    unsigned length = 0;
    do {
        code[length++] = (char)('%' + number % base);
        number /= base;
    } while (number && length < 7);
    code[length] = '\0';
}

const Signal *signals_add(Signals *signals, Signal signal) {
    assert(signals->count < MAX_SIGNALS && signal.letters <= MAX_LETTERS);
    make_code(signals->count, signal.code);
    signal.is_string = signal.letters && signals->has_strings;
    signals->items[signals->count] = signal;
    return &signals->items[signals->count++];
}

static unsigned bit_count(const Signal *signal) {
    return signal->letters && !signal->is_string ? 8 * signal->letters : signal->width;
}

Label signal_range(const Signal *signal) {
    if (bit_count(signal) < 2) {
        return (Label){""};
    }
    return format_label("[%u:%u]", signal->low_index + bit_count(signal) - 1, signal->low_index);
}

void signal_declare(const Signal *signal, FILE *out) {
    const Label range = signal_range(signal);
    fprintf(out, "$var %s %u %s %s%s%s $end\n", signal->is_string ? "string" : "wire",
            bit_count(signal), signal->code, signal->name.text, *range.text ? " " : "", range.text);
}

static void end_line(char *end, const Signal *signal) {
    end = stpcpy(end, signal->width == 1 ? "" : " ");
    stpcpy(stpcpy(end, signal->code), "\n");
}

Line line_of_letters(const Signal *signal, const char *letters) {
    Line line;
    end_line(stpcpy(stpcpy(line.text, signal->width == 1 ? "" : "b"), letters), signal);
    return line;
}

Line line_of_pins(const Signal *signal, Pins pins, unsigned first_bit) {
    char letters[33] = "";
    for (unsigned i = 0; i < signal->width; i++) {
        letters[i] = pin_letter(pins, first_bit + signal->width - 1 - i);
    }
    return line_of_letters(signal, letters);
}

Line line_of_text(const Signal *signal, const char *text) {
    Line line;
    char *end = stpcpy(line.text, signal->is_string ? "s" : "b");
    if (!*text) {
        end = stpcpy(end, signal->is_string ? "\\000" : "z");
    }
    const bool is_cut = strlen(text) > signal->letters;
    for (unsigned i = 0; i < signal->letters && text[i]; i++) {
        const unsigned letter = is_cut && i + 3 >= signal->letters ? '.' : (unsigned char)text[i];
        if (!signal->is_string) {
            for (unsigned bit = 8; bit-- > 0;) {
                *end++ = letter >> bit & 1 ? '1' : '0';
            }
        } else if (letter > ' ' && letter <= '~' && letter != '\\') {
            *end++ = (char)letter;
        } else {
            end += snprintf(end, 5, "\\%03o", letter & 0xFF);
        }
    }
    end_line(end, signal);
    return line;
}
