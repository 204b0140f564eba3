// sigrok-cli's own VCD gives the wrong names to the channels after a disabled one, and has analogue
// values mixed in. Its raw samples have a bit for every channel, and come before those values.
#include "sources/trace/session.h"

#include <stdlib.h>
#include <string.h>

#include "sources/trace/converter.h"
#include "sources/trace/decimal.h"
#include "util/text.h"

enum {
    WIDEST_SAMPLE = 64, // bytes
    SAMPLES_READ = 1 << 14
};

typedef struct {
    char *path;
    Capture *capture;
    size_t width; // of a sample
    uint64_t count;
} Session;

static const char *after(const char *line, const char *start) {
    return starts_with(line, start) ? line + strlen(start) : NULL;
}

static void take_fact(Session *session, char *line) {
    const char *rate = after(line, "Samplerate:");
    const char *width = after(line, "Logic unitsize:");
    const char *count = after(line, "Logic sample count:");
    char *kind = strrchr(line, ':');
    if (rate && !session->capture->sample_hz) {
        session->capture->sample_hz = read_hertz(rate);
    } else if (width) {
        session->width = strtoul(width, NULL, 10);
    } else if (count) {
        session->count = strtoull(count, NULL, 10);
    } else if (after(line, "- ") && kind && after(kind, ": logic")) {
        *kind = '\0';
        capture_declare(session->capture, line + strlen("- "), 1);
    }
}

static bool read_facts(Session *session, Error *error) {
    Converter show;
    bool read = converter_start(
        &show, (char *[]){"sigrok-cli", "-i", session->path, "--show", NULL}, error);
    for (char line[1024]; read && fgets(line, sizeof line, show.output);) {
        take_fact(session, line);
    }
    read = read && converter_finish(&show, session->path, error);
    converter_close(&show);
    if (read && (!session->count || !session->width || session->width > WIDEST_SAMPLE)) {
        return FAIL(error, "%s: the session has no logic samples", session->path);
    }
    return read &&
           (session->capture->sample_hz ||
            FAIL(error, "%s: the session has no sample rate; give --sample-rate", session->path));
}

static void begin_row(const Session *session, uint64_t sample) {
    const uint64_t hz = session->capture->sample_hz;
    capture_row(session->capture, sample / hz * SECOND + (sample % hz * SECOND + hz / 2) / hz);
}

// The sample before it is in memory too.
static void take_sample(const Session *session, uint64_t number, const uint8_t *sample) {
    const uint8_t *before = sample - session->width;
    begin_row(session, number);
    for (size_t i = 0; i < session->capture->channel_count && i < 8 * session->width; i++) {
        if (number == 0 || (sample[i / 8] ^ before[i / 8]) >> i % 8 & 1) {
            capture_change(session->capture, i, sample[i / 8] >> i % 8 & 1);
        }
    }
}

// The first place from `at` on whose byte differs from that of the sample before, or `end`.
static size_t next_change(const uint8_t *bytes, size_t width, size_t at, size_t end) {
    while (at + 8 <= end && memcmp(bytes + at, bytes + at - width, 8) == 0) {
        at += 8;
    }
    while (at < end && bytes[at] == (bytes - width)[at]) {
        at++;
    }
    return at;
}

// Returns how many there were.
static uint64_t read_samples(const Session *session, FILE *stream) {
    const size_t width = session->width;
    uint8_t *last = allocate((1 + SAMPLES_READ) * width);
    uint8_t *bytes = last + width;
    uint64_t done = 0;
    for (size_t count = 1; count && done < session->count; done += count) {
        const uint64_t left = session->count - done;
        count = fread(bytes, width, left < SAMPLES_READ ? left : SAMPLES_READ, stream);
        const size_t end = count * width;
        for (size_t at = done ? next_change(bytes, width, 0, end) : 0; at < end;) {
            const size_t sample = at / width;
            take_sample(session, done + sample, bytes + sample * width);
            at = next_change(bytes, width, (sample + 1) * width, end);
        }
        memmove(last, last + end, width);
    }
    free(last);
    return done;
}

bool session_convert(char *path, Capture *capture, Error *error) {
    Session session = {.path = path, .capture = capture};
    Converter dump = {0};
    fputs("$scope module libsigrok $end\n", capture->vcd);
    bool converted =
        read_facts(&session, error) &&
        converter_start(&dump, (char *[]){"sigrok-cli", "-i", path, "-O", "binary", NULL}, error);
    if (converted && read_samples(&session, dump.output) < session.count) {
        converted = converter_finish(&dump, path, error) &&
                    FAIL(error, "%s: sigrok-cli gave fewer samples than it has counted", path);
    }
    if (converted) {
        begin_row(&session, session.count);
    }
    converter_close(&dump);
    return converted;
}
