#include "outputs/wave/decoded.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "bench/bench.h"

static const Signal track_signals[TRACK_COUNT] = {
    [TRACK_COMMAND] = {{"command"}, .group = GROUP_HOST_WORDS, .letters = MAX_LETTERS},
    [TRACK_HOST_BYTE] = {{"host_byte"}, .group = GROUP_HOST_WORDS, .letters = 8},
    [TRACK_REPLY_BYTE] = {{"reply_byte"}, .group = GROUP_CHIP_WORDS, .letters = 8},
    [TRACK_KEY_EVENT] = {{"key_event"}, .group = GROUP_CHIP_WORDS, .letters = MAX_LETTERS},
    [TRACK_DIGIT] = {{"digit"}, .group = GROUP_CHIP_WORDS, .letters = 16},
    [TRACK_SEGMENTS] = {{"segments"}, .group = GROUP_CHIP_WORDS, .letters = 8},
};

static void put(Track *track, Time time, const char *text) {
    spool_add(&track->spool, time, line_of_text(track->signal, text).text);
}

// Shows text from `start` to `end`, or until the next if that is TIME_NEVER.
static void show(Decoded *decoded, TrackKind kind, Time start, Time end, const char *text) {
    Track *track = &decoded->tracks[kind];
    if (!track->has_begun && start > decoded->start) {
        put(track, decoded->start, "");
    }
    const Time earliest =
        track->has_begun ? track->spool.time + (end != TIME_NEVER) : decoded->start;
    start = start > earliest ? start : earliest;
    if (track->word_end != TIME_NEVER) {
        // Without a gap, a viewer would draw two equal words as one.
        const Time gap = track->word_end < start ? track->word_end : start - 1;
        if (gap > track->spool.time) {
            put(track, gap, "");
        }
    }
    put(track, start, text);
    track->has_begun = true;
    track->word_end = end;
}

static Label digit_names(const Chip *chip, uint32_t digits) {
    const Port *port = chip_port(chip, chip->digit_port);
    Label names = format_label("%s", digits ? port->name : "");
    for (char *letter = names.text; *letter; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    for (const char *joint = ""; digits; digits &= digits - 1, joint = "+") {
        names = format_label("%s%s%u", names.text, joint, port->low_index + __builtin_ctz(digits));
    }
    return names;
}

static void show_light(Decoded *decoded, const Event *event) {
    const Chip *chip = decoded->chip;
    const unsigned lines = chip->boards[0].segment_lines;
    if (event->digits != decoded->digits) {
        show(decoded, TRACK_DIGIT, event->time, TIME_NEVER, digit_names(chip, event->digits).text);
    }
    if (!event->digits != !decoded->digits ||
        (event->digits && event->value != decoded->segments)) {
        const Label word = format_label("%0*X", (int)(lines + 3) / 4, event->value);
        show(decoded, TRACK_SEGMENTS, event->time, TIME_NEVER, event->digits ? word.text : "");
    }
    decoded->digits = event->digits;
    decoded->segments = event->value;
}

// A long transfer's bytes would crowd out its name, and they have a track of their own.
static const char *fitted(const char *text) {
    const char *colon = strstr(text, ": ");
    return colon && strlen(text) > MAX_LETTERS ? colon + 2 : text;
}

static void hear(void *context, const Event *event) {
    Decoded *decoded = context;
    if (event->kind == EVENT_LIGHT) {
        show_light(decoded, event);
        return;
    }
    // A word with no length of its own stays for a slot.
    const Time slot = decoded->chip->frame / decoded->chip->digits;
    const Time end = event->time > event->start ? event->time : event->start + slot;
    const Label byte = format_label("%02X", event->value & 0xFF);
    if (event->kind == EVENT_HOST_BYTE || event->kind == EVENT_BROKEN_BYTE) {
        show(decoded, TRACK_HOST_BYTE, event->start, end,
             event->kind == EVENT_HOST_BYTE ? byte.text : "broken");
    } else if (event->kind == EVENT_REPLY_BYTE) {
        show(decoded, TRACK_REPLY_BYTE, event->start, end, byte.text);
    } else if (event->kind == EVENT_COMMAND || event->kind == EVENT_KEY) {
        show(decoded, event->kind == EVENT_KEY ? TRACK_KEY_EVENT : TRACK_COMMAND, event->start, end,
             fitted(event->text));
        if (decoded->first_word.start == TIME_NEVER) {
            decoded->first_word = (Span){event->start, end};
        }
    }
}

bool decoded_open(Decoded *decoded, const Chip *chip, Signals *signals, Scope scope,
                  const char *folder, Error *error) {
    *decoded = (Decoded){.chip = chip, .start = TIME_NEVER, .first_word = {TIME_NEVER, 0}};
    for (unsigned i = 0; i < TRACK_COUNT; i++) {
        Signal signal = track_signals[i];
        signal.scope = scope;
        signal.is_decoded = true;
        decoded->tracks[i] = (Track){signals_add(signals, signal), .word_end = TIME_NEVER};
        if (!spool_open(&decoded->tracks[i].spool, folder, error)) {
            return false;
        }
    }
    const StreamInfo stream = bench_stream(chip);
    if (chip->checker) {
        decoded->checker = chip->checker->open(
            &(CheckerSetup){.chip = chip, .stream = stream, .listener = {hear, decoded}});
    }
    return true;
}

void decoded_close(Decoded *decoded) {
    for (unsigned i = 0; i < TRACK_COUNT; i++) {
        spool_close(&decoded->tracks[i].spool);
    }
    free(decoded->checker);
}

void decoded_sample(Decoded *decoded, const Sample *sample) {
    if (decoded->start == TIME_NEVER) {
        decoded->start = sample->time;
    }
    if (decoded->checker) {
        decoded->chip->checker->sample(decoded->checker, sample);
    }
}

void decoded_finish(Decoded *decoded) {
    if (decoded->checker) {
        decoded->chip->checker->finish(decoded->checker);
    }
    for (Track *track = decoded->tracks; track < decoded->tracks + TRACK_COUNT; track++) {
        if (!track->has_begun) {
            put(track, decoded->start, "");
        } else if (track->word_end != TIME_NEVER && track->word_end > track->spool.time) {
            put(track, track->word_end, "");
        }
    }
}
