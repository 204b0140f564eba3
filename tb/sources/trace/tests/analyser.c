#include "sources/trace/tests/analyser.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    SPIKES = 3
};

typedef struct {
    unsigned bit;
    Probe samples; // its times count samples
    size_t written;
} Channel;

// The first sample that shows an edge.
static uint64_t sample_of(const Analyser *analyser, Time time) {
    const double per_ns = analyser->kilohertz * (1e6 + analyser->error_ppm) / 1e12;
    return time <= analyser->start ? 0 : (uint64_t)((double)(time - analyser->start) * per_ns) + 1;
}

static Probe sample_probe(const Analyser *analyser, const Probe *probe, bool is_late) {
    Probe samples = {0};
    for (size_t i = 0; i < probe->count; i++) {
        const uint64_t sample = sample_of(analyser, probe->edges[i]);
        probe_add(&samples, sample + (sample && is_late));
    }
    return samples;
}

// Crosstalk comes with an edge, so half of the spikes are near one, of their own channel or not.
static uint64_t place_spike(const Probe *victim, const Probe *other, uint64_t length, Dice *dice) {
    const Probe *cause = dice_one_in(dice, 2) ? victim : other;
    if (dice_one_in(dice, 2) || cause->count == 0) {
        return dice_next(dice) % (length + 1);
    }
    const uint64_t edge = cause->edges[dice_next(dice) % cause->count];
    return (edge < 3 ? 0 : edge - 3) + dice_between(dice, 0, 6);
}

static void add_spikes(Channel *channels, unsigned count, uint64_t length, Dice *dice) {
    uint64_t places[SPIKES];
    for (unsigned made = 0; count && made < SPIKES;) {
        Probe *victim = &channels[dice_next(dice) % count].samples;
        const Probe *other = &channels[dice_next(dice) % count].samples;
        const uint64_t sample = places[made] = place_spike(victim, other, length, dice);
        // Two that touch would be one wider pulse, which the filter is right to keep.
        bool is_lone = true;
        for (unsigned i = 0; i < made; i++) {
            is_lone &= places[i] + 1 != sample && sample + 1 != places[i];
        }
        if (is_lone) {
            probe_add(victim, sample);
            probe_add(victim, sample + 1);
            probe_sort(victim);
            made++;
        }
    }
}

static Label channel_name(const Analyser *analyser, const Chip *chip, unsigned bit) {
    const bool is_joined = analyser->joins_data && 1u << bit == named_pins(chip, "din");
    return is_joined ? format_label("DIO") : pin_label(chip, bit);
}

static void write_header(const Analyser *analyser, const Chip *chip, const Channel *channels,
                         unsigned count, FILE *file) {
    if (analyser->writes_csv) {
        fputs("Time [s]", file);
        for (unsigned i = 0; i < count; i++) {
            fprintf(file, ",%s", channel_name(analyser, chip, channels[i].bit).text);
        }
        fputc('\n', file);
        return;
    }
    fprintf(file,
            "$version libsigrok 0.5.2 $end\n"
            "$comment Acquisition with %u/%u channels at %u kHz $end\n"
            "$timescale %s $end\n$scope module libsigrok $end\n",
            count, count, analyser->kilohertz, 1000000 % analyser->kilohertz ? "100 ps" : "1 ns");
    for (unsigned i = 0; i < count; i++) {
        fprintf(file, "$var wire 1 %c %s $end\n", 'a' + i,
                channel_name(analyser, chip, channels[i].bit).text);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

// Returns the next sample at which a channel moves.
static uint64_t write_row(const Analyser *analyser, Channel *channels, unsigned count,
                          uint64_t sample, FILE *file) {
    const unsigned kilohertz = analyser->kilohertz;
    const uint64_t ticks_per_ms = 1000000 % kilohertz && !analyser->writes_csv ? 10000000 : 1000000;
    uint64_t next = UINT64_MAX;
    const uint64_t ticks = (sample * ticks_per_ms + kilohertz / 2) / kilohertz;
    if (analyser->writes_csv) {
        fprintf(file, "%" PRIu64 ".%09" PRIu64, ticks / SECOND, ticks % SECOND);
    } else {
        fprintf(file, "#%" PRIu64, ticks);
    }
    for (unsigned i = 0; i < count; i++) {
        const Probe *samples = &channels[i].samples;
        size_t *written = &channels[i].written;
        const size_t before = *written;
        while (*written < samples->count && samples->edges[*written] <= sample) {
            ++*written;
        }
        if (analyser->writes_csv) {
            putc_unlocked(',', file);
            putc_unlocked("01"[*written % 2], file);
        } else if (sample == 0 || (*written - before) % 2) {
            fputs((char[]){' ', "01"[*written % 2], (char)('a' + i), '\0'}, file);
        }
        if (*written < samples->count && samples->edges[*written] < next) {
            next = samples->edges[*written];
        }
    }
    fputc('\n', file);
    return next;
}

void analyser_write(const Analyser *analyser, const Probes *probes, Flaw flaw, Dice *dice,
                    FILE *file) {
    Channel channels[MOST_PROBES] = {0};
    unsigned count = 0;
    for (uint32_t pins = analyser->pins; pins; pins &= pins - 1) {
        const unsigned bit = (unsigned)__builtin_ctz(pins);
        const bool is_late = flaw == FLAW_SKEW && dice_one_in(dice, 2);
        channels[count++] = (Channel){bit, sample_probe(analyser, &probes->pins[bit], is_late), 0};
    }
    const uint64_t length = sample_of(analyser, probes->end);
    if (flaw == FLAW_SPIKES) {
        add_spikes(channels, count, length, dice);
    }
    write_header(analyser, probes->chip, channels, count, file);
    for (uint64_t sample = 0; sample < length;) {
        sample = write_row(analyser, channels, count, sample, file);
    }
    write_row(analyser, channels, count, length, file);
    for (unsigned i = 0; i < count; i++) {
        free(channels[i].samples.edges);
    }
}
