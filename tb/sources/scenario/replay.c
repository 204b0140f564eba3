#include "sources/scenario/replay.h"

#include <stdlib.h>

#include "sources/trace/trace.h"

enum {
    MILLION = 1000000
};

typedef struct {
    Host *host;
    const char *path;
    uint64_t scale;
    Time longest;
} Replay;

static bool scaled_time(const Replay *replay, Time time, Time *scaled) {
    return !__builtin_mul_overflow(time / MILLION, replay->scale, scaled) &&
           !__builtin_add_overflow(*scaled, time % MILLION * replay->scale / MILLION, scaled) &&
           *scaled <= replay->longest;
}

static void warn(const Replay *replay, const char *topic, char *text) {
    const Listener *listener = &replay->host->wires.listener;
    const Time now = replay->host->now;
    if (listener->hear) {
        listener->hear(
            listener->context,
            &(Event){
                .kind = EVENT_WARNING, .start = now, .time = now, .text = text, .topic = topic});
    }
    free(text);
}

static void pass_on(void *context, const Event *event) {
    const Replay *replay = context;
    warn(replay, event->topic,
         format_string("%s, at %s: %s", replay->path, format_time(event->time).text, event->text));
}

static void warn_of_silence(const Replay *replay, uint32_t pins) {
    Buffer names = {0};
    for (; pins; pins &= pins - 1) {
        buffer_add(&names, "%s%s", names.text ? " or " : "",
                   pin_label(replay->host->chip, (unsigned)__builtin_ctz(pins)).text);
    }
    warn(replay, "empty replay",
         format_string("the replay plays nothing: %s has no edge for %s; is that the right signal?",
                       replay->path, names.text));
    buffer_free(&names);
}

static bool play_trace(const Replay *replay, Trace *trace, Error *error) {
    Host *host = replay->host;
    const uint32_t pins = trace_info(trace).present;
    if (pins & ~host->chip->host_pins) {
        return FAIL(error, "%s is not one of the host's pins",
                    pin_label(host->chip, __builtin_ctz(pins & ~host->chip->host_pins)).text);
    }
    const uint32_t idle = host->chip->idle_inputs;
    const Time start = host->now;
    uint32_t seen_high = 0;
    uint32_t seen_low = 0;
    Sample sample;
    TraceRead read = TRACE_END;
    while ((read = trace_next(trace, &sample, error)) == TRACE_SAMPLE) {
        Time time = 0;
        if (!scaled_time(replay, sample.time, &time)) {
            return FAIL(error, "the recording lasts longer than %s",
                        format_duration(replay->longest).text);
        }
        const uint32_t levels = pins_high(sample.pins) | (idle & sample.pins.floating);
        seen_high |= levels;
        seen_low |= ~levels;
        host_wait(host, start + time - host->now);
        host_set(host, pins, levels);
    }
    host_set(host, pins, host->clock_idles_low ? idle & ~host->chip->serial_clock_pin : idle);
    if (read == TRACE_END && (!(seen_high & seen_low & pins) || host->now == start)) {
        warn_of_silence(replay, pins);
    }
    return read == TRACE_END;
}

bool host_replay(Host *host, const char *path, const StringList *maps, uint64_t scale, Time longest,
                 Error *error) {
    Replay replay = {host, path, scale, longest};
    // What was on the wire is the stimulus, and a design may be meant to reject its spikes.
    const TraceSetup setup = {.chip = host->chip,
                              .maps = maps,
                              .spike_filter = "off",
                              .mapped_only = true,
                              .listener = {pass_on, &replay}};
    Trace *trace = trace_open(path, &setup, error);
    if (!trace) {
        return false;
    }
    const bool played = play_trace(&replay, trace, error);
    trace_close(trace);
    return played;
}
