#include "run/explain.h"

#include <inttypes.h>

#include "core/osc.h"

static void add_outputs(const Chip *chip, Pins pins, Buffer *text) {
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        if (port->direction != PORT_INPUT) {
            buffer_add(text, " %s=", port->name);
            for (unsigned left = port->width; left-- > 0;) {
                buffer_add(text, "%c", pin_letter(pins, port->bit + left));
            }
        }
    }
    buffer_add(text, "\n");
}

void explain_mismatch(const Bench *bench, const char *reference, const char *path,
                      const char *last_command, Buffer *text) {
    const Chip *chip = bench->setup.chip;
    const Mismatch *mismatch = &bench->mismatch;
    const Pins expected = mismatch->expected.pins;
    const Pins actual = mismatch->actual.pins;
    const uint32_t differing = pins_differ(expected, actual);
    const unsigned pin = (unsigned)__builtin_ctz(differing);
    const char *when = mismatch->after_input ? ", after an input changed"
                       : mismatch->edges % 2 ? ""
                                             : ", at the falling edge";
    buffer_add(text, "mismatch at %s, cycle %" PRIu64 "%s: %s is %c, expected %c",
               format_time(mismatch->actual.time).text, osc_cycles(mismatch->edges), when,
               pin_label(chip, pin).text, pin_letter(actual, pin), pin_letter(expected, pin));
    if (differing & (differing - 1)) {
        buffer_add(text, ", and %d more", __builtin_popcount(differing) - 1);
    }
    buffer_add(text, "\n  %-13s", format_label("%s:", reference).text);
    add_outputs(chip, expected, text);
    buffer_add(text, "  %-13s", "design:");
    add_outputs(chip, actual, text);
    buffer_add(text, "  the chip:     %s\n", mismatch->doing);
    buffer_add(text, "  last command: %s\n", *last_command ? last_command : "none yet");
    if (path) {
        buffer_add(text, "  under way:    %s:%" PRIu32 "\n", path, mismatch->actual.line);
    }
}

size_t first_failed_rule(const Chip *chip, const RuleResult *results) {
    size_t first = MAX_RULES;
    for (size_t rule = 0; rule < chip->checker->rule_count; rule++) {
        if (results[rule].failures &&
            (first == MAX_RULES || results[rule].failed_at < results[first].failed_at)) {
            first = rule;
        }
    }
    return first;
}

Label rule_cause(const Chip *chip, size_t rule) {
    return format_label("rule %s", chip->checker->rules[rule].name);
}

void explain_rule(const Chip *chip, const RuleResult *results, size_t rule, Buffer *text) {
    buffer_add(text, "%s at %s: %s (datasheet: %s)\n", rule_cause(chip, rule).text,
               format_time(results[rule].failed_at).text, results[rule].failure,
               chip->checker->rules[rule].section);
}

void explain_later_rules(const Chip *chip, const RuleResult *results, size_t told, Buffer *text) {
    const size_t before = text->length;
    for (size_t rule = 0; rule < chip->checker->rule_count; rule++) {
        if (results[rule].failures && rule != told) {
            buffer_add(text, "%s %s", text->length == before ? "also fails:" : ",",
                       rule_cause(chip, rule).text);
        }
    }
    if (text->length > before) {
        buffer_add(text, "\n");
    }
}
