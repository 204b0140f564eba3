#include "sources/scenario/replay.h"

#include "sources/trace/trace.h"

enum {
    MILLION = 1000000
};

static bool scaled_time(Time time, uint64_t scale, Time longest, Time *scaled) {
    return !__builtin_mul_overflow(time / MILLION, scale, scaled) &&
           !__builtin_add_overflow(*scaled, time % MILLION * scale / MILLION, scaled) &&
           *scaled <= longest;
}

static bool play_trace(Host *host, Trace *trace, uint64_t scale, Time longest, Error *error) {
    const uint32_t pins = trace_info(trace).present;
    if (pins & ~host->chip->host_pins) {
        return FAIL(error, "%s is not one of the host's pins",
                    pin_label(host->chip, __builtin_ctz(pins & ~host->chip->host_pins)).text);
    }
    const uint32_t idle = host->chip->idle_inputs;
    const Time start = host->now;
    Sample sample;
    TraceRead read = TRACE_END;
    while ((read = trace_next(trace, &sample, error)) == TRACE_SAMPLE) {
        Time time = 0;
        if (!scaled_time(sample.time, scale, longest, &time)) {
            return FAIL(error, "the recording lasts longer than %s", format_duration(longest).text);
        }
        host_wait(host, start + time - host->now);
        host_set(host, pins, pins_high(sample.pins) | (idle & sample.pins.floating));
    }
    host_set(host, pins, host->clock_idles_low ? idle & ~host->chip->serial_clock_pin : idle);
    return read == TRACE_END;
}

bool host_replay(Host *host, const char *path, const StringList *maps, uint64_t scale, Time longest,
                 Error *error) {
    const TraceSetup setup = {.chip = host->chip, .maps = maps, .mapped_only = true};
    Trace *trace = trace_open(path, &setup, error);
    if (!trace) {
        return false;
    }
    const bool played = play_trace(host, trace, scale, longest, error);
    trace_close(trace);
    return played;
}
