#include "live/recording.h"

#include <string.h>

#include "outputs/panel/panel.h"
#include "sources/scenario/statement.h"

// From a key's change to the end of its report, behind those of all other keys.
#define FULL_QUEUE_TIME (MAX_KEYS * 11 * MILLISECOND / 10)

enum {
    MOST_BYTES_ON_A_LINE = 16
};

bool recording_open(Recording *recording, const char *path, const Chip *chip, const Board *board,
                    Error *error) {
    *recording = (Recording){.chip = chip,
                             .board = board,
                             .camera = {.frame = chip->frame},
                             .look_at = TIME_NEVER,
                             .reply_at = TIME_NEVER};
    recording->is_on = output_open(&recording->file, path, error);
    if (recording->is_on) {
        fprintf(recording->file.stream,
                "# Recorded by bcsim live. The expectations are what the board did.\n"
                "chip %s\nboard %s\n",
                chip->name, board->name);
    }
    return recording->is_on;
}

static void end_line(Recording *recording) {
    fputs(recording->bytes_on_line ? "\n" : "", recording->file.stream);
    recording->bytes_on_line = 0;
}

// Returns the stream, ready for a statement that starts at that time.
static FILE *statement_at(Recording *recording, Time time) {
    end_line(recording);
    if (time > recording->written_until) {
        fprintf(recording->file.stream, "wait %s\n",
                format_time(time - recording->written_until).text);
    }
    recording->written_until = time;
    return recording->file.stream;
}

static void expect_reply(Recording *recording, Time now) {
    FILE *stream = statement_at(recording, now);
    fprintf(stream, "%sexpect tx%s", recording->reply_is_open ? "reference " : "",
            !recording->reply_count      ? " none"
            : recording->reply_count > 1 ? " any-order"
                                         : "");
    for (size_t i = 0; i < recording->reply_count; i++) {
        fprintf(stream, " %02X", recording->reply[i]);
    }
    fputc('\n', stream);
    recording->reply_count = 0;
    recording->reply_at = TIME_NEVER;
}

static void expect_leds(Recording *recording, Time now) {
    camera_advance(&recording->camera, now);
    const Picture seen =
        exposure_picture(&recording->camera.shot, recording->chip, recording->board, false);
    if (memcmp(seen.lit, recording->last_seen.lit, sizeof seen.lit) != 0) {
        Buffer values = {0};
        picture_values(&(PanelView){recording->chip, recording->board, &seen, NULL}, &values);
        fprintf(statement_at(recording, recording->look_at), "%sexpect leds 0 %s\n",
                recording->leds_are_open ? "reference " : "", values.text);
        buffer_free(&values);
        recording->written_until = now;
    }
    recording->last_seen = seen;
    recording->look_at = TIME_NEVER;
    recording->is_looking = false;
}

static void look_later(Recording *recording, Time time) {
    recording->is_looking = false;
    recording->look_at = time;
}

static void hear_command(Recording *recording, const Event *event) {
    const char *words = strchr(event->text, ':');
    snprintf(recording->command, sizeof recording->command, "%s", words ? words + 2 : event->text);
    // The phase of blinking is open, and so is whether the delay repeats after a reset.
    recording->leds_are_open |= strstr(event->text, "BLINK") != NULL;
    recording->reply_is_open |= strstr(event->text, "RESET") && recording->reply_at != TIME_NEVER;
}

void recording_hear(Recording *recording, const Event *event) {
    if (!recording->is_on) {
        return;
    }
    if (event->kind == EVENT_LIGHT) {
        camera_light(&recording->camera, event);
    } else if (event->kind == EVENT_COMMAND) {
        hear_command(recording, event);
    } else if (event->kind == EVENT_WARNING) {
        recording->leds_are_open = recording->reply_is_open = true;
    } else if (event->kind == EVENT_REPLY_BYTE && recording->reply_count < MOST_REPLY_BYTES) {
        recording->reply[recording->reply_count++] = (uint8_t)event->value;
        recording->reply_at = event->time + recording->chip->sure_key_time + FULL_QUEUE_TIME;
    }
}

void recording_byte(Recording *recording, Time start, Time end, uint8_t byte) {
    if (!recording->is_on) {
        return;
    }
    if (start > recording->written_until || recording->bytes_on_line == 0) {
        fputs("send", statement_at(recording, start));
    }
    fprintf(recording->file.stream, " %02X%s%s", byte, *recording->command ? "  # " : "",
            recording->command);
    recording->written_until = end;
    if (++recording->bytes_on_line == MOST_BYTES_ON_A_LINE || *recording->command) {
        end_line(recording);
    }
    *recording->command = '\0';
    // Two frames for the picture to be right, on a design with the slowest scan.
    look_later(recording, end + camera_span(recording->chip->frame));
    if (recording->reply_at != TIME_NEVER) {
        recording->reply_at = end + recording->chip->sure_key_time + FULL_QUEUE_TIME;
    }
    recording_tend(recording, end);
}

void recording_keys(Recording *recording, Time now, KeySet keys, bool pressed) {
    if (!recording->is_on) {
        return;
    }
    FILE *stream = statement_at(recording, now);
    fputs(pressed ? "press" : "release", stream);
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        if (keys_has(keys, key)) {
            fprintf(stream, " %u", key);
            recording->reply_is_open |=
                now - recording->key_moved_at[key] < recording->chip->sure_key_time;
            recording->key_moved_at[key] = now;
        }
    }
    fputc('\n', stream);
    if (recording->is_looking) {
        look_later(recording, now);
    }
    recording->reply_at = now + recording->chip->sure_key_time + FULL_QUEUE_TIME;
    recording_tend(recording, now);
}

Time recording_due(const Recording *recording) {
    if (!recording->is_on) {
        return TIME_NEVER;
    }
    if (recording->is_looking) {
        return recording->look_at + camera_span(recording->chip->frame);
    }
    return recording->look_at < recording->reply_at ? recording->look_at : recording->reply_at;
}

void recording_tend(Recording *recording, Time now) {
    if (!recording->is_on) {
        return;
    }
    if (recording->is_looking && now == recording_due(recording)) {
        expect_leds(recording, now);
    }
    if (recording->is_looking) {
        return;
    }
    // A list that is cut short of a pause ends where only the reference is sure to.
    const bool is_long = recording->reply_count >= MOST_REPLY_BYTES / 2;
    recording->reply_is_open |= is_long;
    if (now >= recording->reply_at || is_long) {
        expect_reply(recording, now);
    }
    if (now >= recording->look_at) {
        recording->look_at = now;
        recording->is_looking = true;
        camera_start(&recording->camera, now);
    }
}

bool recording_has_room(Recording *recording, Time now) {
    if (!recording->is_on || now < LONGEST_SCENARIO - 10 * SECOND) {
        return true;
    }
    end_line(recording);
    recording->is_on = false;
    return false;
}

bool recording_commit(Recording *recording, Error *error) {
    if (recording->is_on) {
        end_line(recording);
    }
    recording->is_on = false;
    return output_commit(&recording->file, error);
}
