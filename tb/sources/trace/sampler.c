#include "sources/trace/sampler.h"

#define ALL_X ((Pins){UINT32_MAX, UINT32_MAX})

// Bit 0 is the level, and bit 1 says that it floats, as in `Pins`.
typedef enum {
    LOW = 0,
    HIGH = 1,
    HIGH_Z = 2,
    UNKNOWN = 3,
    WEAK_HIGH,
    NOT_A_LEVEL
} Level;

static Level level_of(char letter) {
    switch (letter) {
    case '0':
    case 'l':
    case 'L':
        return LOW;
    case '1':
        return HIGH;
    case 'z':
    case 'Z':
        return HIGH_Z;
    case 'h':
    case 'H':
        return WEAK_HIGH;
    default:
        return strchr("xXuUwW-", letter) ? UNKNOWN : NOT_A_LEVEL;
    }
}

void sampler_start(Sampler *sampler, Vcd *vcd) {
    sampler->vcd = vcd;
    sampler->now.pins = ALL_X;
    for (unsigned i = 0; i < WIRE_COUNT; i++) {
        const VcdVariable *variable = sampler->wiring.wires[i].variable;
        if (variable) {
            sampler->next_mark[i] = vcd->marks[variable->signal];
            vcd->marks[variable->signal] = (uint8_t)(i + 1);
        }
    }
}

static void set_wire(Sampler *sampler, unsigned number, Level level) {
    const bool inverted = sampler->wiring.wires[number].inverted;
    const uint32_t pin = number < FIRST_KEY_WIRE ? 1u << number : 0;
    if (level == WEAK_HIGH) {
        sampler->weak_pins |= pin;
        level = pin & sampler->open_drain_pins && !inverted ? HIGH_Z : HIGH;
    }
    if (inverted && level <= HIGH) {
        level = level == LOW ? HIGH : LOW;
    }
    Pins *pins = &sampler->now.pins;
    pins->level = (pins->level & ~pin) | (level & 1 ? pin : 0);
    pins->floating = (pins->floating & ~pin) | (level & 2 ? pin : 0);
    if (!pin) {
        keys_put(&sampler->now.keys, number - FIRST_KEY_WIRE, level == HIGH);
    }
}

static bool apply(Sampler *sampler, const VcdChange *change, Error *error) {
    const VcdWord value = change->value;
    unsigned mark = sampler->vcd->marks[change->signal];
    const VcdVariable *variable = sampler->wiring.wires[mark - 1].variable;
    bool fits = change->type == VCD_BITS && value.length && value.length <= variable->width;
    for (size_t i = 0; fits && i < value.length; i++) {
        fits = level_of(value.text[i]) != NOT_A_LEVEL;
    }
    if (!fits) {
        return VCD_FAIL(sampler->vcd, error, "%s is no value for the %u-bit '%s'",
                        vcd_quote(value).text, variable->width, variable->name);
    }
    // A short value is extended with its first letter, but a 1 with zeros.
    const Level first = level_of(*value.text);
    const Level padding = first == HIGH ? LOW : first;
    for (; mark; mark = sampler->next_mark[mark - 1]) {
        const size_t position = sampler->wiring.wires[mark - 1].position;
        set_wire(sampler, mark - 1,
                 position < value.length ? level_of(value.text[value.length - 1 - position])
                                         : padding);
    }
    sampler->has_values = true;
    return true;
}

static bool has_news(const Sampler *sampler) {
    return sampler->has_values &&
           (!sampler->has_given || pins_differ(sampler->now.pins, sampler->last.pins) ||
            !keys_equal(sampler->now.keys, sampler->last.keys));
}

static TraceRead give(Sampler *sampler, Sample *sample) {
    *sample = sampler->last = sampler->now;
    sampler->has_given = true;
    return TRACE_SAMPLE;
}

static bool take(Sampler *sampler, VcdRead read, const VcdChange *change, Error *error) {
    if (read == VCD_DUMP_OFF) {
        sampler->is_off = true;
        // If no time has passed yet, the recording begins at $dumpon.
        sampler->has_values = sampler->has_given;
        sampler->now.pins = sampler->allows_gaps ? ALL_X : sampler->now.pins;
    } else if (read == VCD_DUMP_ON && sampler->is_off) {
        if (sampler->has_given && !sampler->allows_gaps &&
            vcd_time(sampler->vcd) > sampler->now.time) {
            return VCD_FAIL(sampler->vcd, error,
                            "nothing was dumped since $dumpoff at %s, and the rules can't be "
                            "judged across a gap; dump one stretch of time",
                            format_time(sampler->now.time).text);
        }
        sampler->is_off = false;
        sampler->now.time = vcd_time(sampler->vcd);
    }
    return read != VCD_CHANGE || sampler->is_off || apply(sampler, change, error);
}

TraceRead sampler_next(Sampler *sampler, Sample *sample, Error *error) {
    while (!sampler->has_ended) {
        VcdChange change;
        const VcdRead read = vcd_next(sampler->vcd, &change, error);
        if (read == VCD_ERROR) {
            return TRACE_ERROR;
        }
        const bool gives = change.is_later && has_news(sampler);
        if (gives) {
            give(sampler, sample);
        }
        if (change.is_later && (!sampler->is_off || sampler->allows_gaps)) {
            sampler->now.time = vcd_time(sampler->vcd);
        }
        sampler->has_ended = read == VCD_END;
        if (!take(sampler, read, &change, error)) {
            return TRACE_ERROR;
        }
        if (gives) {
            return TRACE_SAMPLE;
        }
    }
    if (!sampler->has_values) {
        error_set(error, "the file ends before any pin has a value");
        vcd_locate(sampler->vcd, error);
        return TRACE_ERROR;
    }
    return has_news(sampler) || sampler->now.time > sampler->last.time ? give(sampler, sample)
                                                                       : TRACE_END;
}
