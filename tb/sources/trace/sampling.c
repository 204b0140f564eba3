#include "sources/trace/sampling.h"

#include <string.h>
#include <strings.h>

#include "util/memory.h"

#define MEGAHERTZ ((uint64_t)1000000)

enum {
    WIDEST_FILTER = 100000, // samples
    WHOLE_MEGAHERTZ = 64,   // every rate up to this is tried
    TELLING_JITTERS = 4,
    TELLING_WIDTH = 4 // samples; shorter pulses differ by one for many reasons
};

// Beside whole megahertz, what Saleae, DreamSourceLab and FX2 analysers offer.
static const uint32_t other_rates[] = {
    10000,   20000,    25000,    40000,     50000,     100000,    125000,    200000,    250000,
    400000,  500000,   625000,   781250,    800000,    1250000,   1562500,   2500000,   3125000,
    6250000, 12500000, 80000000, 100000000, 125000000, 200000000, 250000000, 400000000, 500000000};

static bool parse_filter(const char *text, SamplingOptions *options, Error *error) {
    Error unused;
    return strcasecmp(text, "off") == 0 ||
           parse_count(text, "", 0, WIDEST_FILTER, &options->filter_samples, &unused) ||
           (parse_time(text, &options->filter_time, &unused) && options->filter_time <= SECOND) ||
           FAIL(error,
                "--spike-filter takes a number of samples, a time such as 200ns, or off, not '%s'",
                text);
}

bool sampling_parse(const char *rate, const char *filter, SamplingOptions *options, Error *error) {
    uint32_t hz = 0;
    Error cause;
    if (rate && !parse_frequency(rate, &hz, &cause)) {
        return FAIL(error, "--sample-rate: %s", cause.text);
    }
    *options = (SamplingOptions){.hz = hz, .filter_is_given = filter, .filter_samples = !filter};
    return !filter || parse_filter(filter, options, error);
}

static bool is_exact(uint64_t hz, Time tick) {
    return SECOND % hz == 0 && SECOND / hz % tick == 0;
}

// A capture may begin and end between two samples, so only edges count.
static bool fits(SampleQueue *queue, uint64_t hz, Time tick) {
    const uint64_t allowed = is_exact(hz, tick) ? 0 : tick * hz;
    Time first = TIME_NEVER;
    if (tick > SECOND / hz || 3 * allowed > SECOND) {
        return false;
    }
    for (size_t i = 1; i < queue->count; i++) {
        if (queue_moved(queue, i)) {
            const Time time = queue_at(queue, i)->time;
            first = first == TIME_NEVER ? time : first;
            const uint64_t phase = (time - first) % SECOND * hz % SECOND;
            if (phase > allowed && SECOND - phase > allowed) {
                return false;
            }
        }
    }
    return true;
}

// A sampler runs free of the chip, so a pulse that repeats is now and then a sample longer. Times
// that are just round numbers don't do that.
static bool shows_jitter(SampleQueue *queue, uint64_t hz) {
    Time moved[32] = {0};
    uint64_t widths[32][2] = {{0}};
    unsigned jitters = 0;
    for (size_t i = 1; i < queue->count; i++) {
        const Sample *sample = queue_at(queue, i);
        for (uint32_t pins = queue_moved(queue, i); pins; pins &= pins - 1) {
            const int bit = __builtin_ctz(pins);
            const Time length = sample->time - moved[bit];
            const uint64_t width = length < SECOND ? (length * hz + SECOND / 2) / SECOND : 0;
            uint64_t *last = &widths[bit][sample->pins.level >> bit & 1];
            jitters += width > TELLING_WIDTH && (width == *last + 1 || width + 1 == *last);
            *last = width;
            moved[bit] = sample->time;
        }
    }
    return jitters >= TELLING_JITTERS;
}

uint64_t sampling_guess(SampleQueue *queue, Time tick, Maker maker) {
    uint64_t slowest = 0;
    for (size_t i = 0; i < COUNT_OF(other_rates) + WHOLE_MEGAHERTZ; i++) {
        const uint64_t hz = i < COUNT_OF(other_rates) ? other_rates[i]
                                                      : (i - COUNT_OF(other_rates) + 1) * MEGAHERTZ;
        // A simulator that rounds its times to a coarse unit shows jitter too.
        const bool is_credible = maker == MADE_BY_ANALYSER || SECOND / hz >= 10 * tick;
        const bool needs_jitter = maker != MADE_BY_ANALYSER || hz < MEGAHERTZ;
        if ((!slowest || hz < slowest) && is_credible && fits(queue, hz, tick) &&
            (!needs_jitter || shows_jitter(queue, hz))) {
            slowest = hz;
        }
    }
    return slowest;
}

static uint64_t filter_width(const SamplingOptions *options, uint64_t hz, Time tick) {
    if (!options->filter_time) {
        return options->filter_samples;
    }
    const Time width = options->filter_time + 1; // as 41 ns stands for 41.67
    return hz && tick <= SECOND / hz ? width * hz / SECOND : width / tick;
}

bool sampling_describe(uint64_t hz, Time tick, const SamplingOptions *options, StreamInfo *info) {
    const Time period = hz ? (SECOND - 1) / hz + 1 : tick;
    const uint64_t samples = filter_width(options, hz, tick);
    info->sample_period = period > tick ? period : tick;
    info->resolution = !hz || is_exact(hz, tick) ? period : period + tick;
    // A wider spike that touches an edge moves it further.
    info->resolution += samples > 1 ? (samples - 1) * info->sample_period : 0;
    return samples > 0;
}
