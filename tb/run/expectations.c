#include "run/expectations.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "outputs/panel/svg.h"
#include "outputs/panel/text.h"

enum {
    BYTES_SHOWN = 24,
    REGISTERS_SHOWN = 4
};

void expectations_hear(Expectations *expectations, const Event *event) {
    if (event->kind == EVENT_LIGHT) {
        camera_light(&expectations->camera, event);
    } else if (event->kind == EVENT_REPLY_BYTE) {
        if (expectations->reply_count < MAX_VALUES) {
            expectations->reply[expectations->reply_count] = (uint8_t)event->value;
        }
        expectations->reply_count++;
    }
}

static Picture seen(const Expectations *expectations, bool light_expected) {
    return exposure_picture(&expectations->camera.shot, expectations->bench->setup.chip,
                            expectations->board, light_expected);
}

// These four leave `cause` empty if the expectation holds.
static void judge_leds(Expectations *expectations, const Statement *statement, Buffer *cause) {
    bool light_expected = false;
    for (size_t i = 0; i < statement->value_count; i++) {
        light_expected |= statement->values[i] > 0;
    }
    const Picture actual = seen(expectations, light_expected);
    Picture expected = actual;
    const Chip *chip = expectations->bench->setup.chip;
    unsigned wrong = 0;
    for (size_t i = 0; i < statement->value_count; i++) {
        const unsigned address = (unsigned)(statement->number + i);
        if (statement->values[i] == ANY_VALUE || statement->values[i] == actual.lit[address]) {
            continue;
        }
        expected.lit[address] = (uint16_t)statement->values[i];
        if (++wrong <= REGISTERS_SHOWN) {
            buffer_add(cause, "%s%s shows %0*X, expected %0*X", wrong > 1 ? "; " : "",
                       (chip->has_grids ? format_label("grid %u (GR%u)", address, address + 1)
                                        : format_label("register %02X", address))
                           .text,
                       register_figures(chip), actual.lit[address], register_figures(chip),
                       expected.lit[address]);
        }
    }
    if (wrong > REGISTERS_SHOWN) {
        buffer_add(cause, "; and %u more", wrong - REGISTERS_SHOWN);
    }
    if (wrong && !expectations->pictures.has_expected) {
        expectations->pictures = (Pictures){true, true, actual, expected};
    }
}

static Label segment_letters(unsigned segments) {
    Label label = format_label("none");
    for (unsigned segment = 0, length = 0; segment < 7; segment++) {
        if (segments >> segment & 1) {
            label.text[length++] = (char)('A' + segment);
            label.text[length] = '\0';
        }
    }
    return label;
}

static void judge_extended(const Expectations *expectations, const Statement *statement,
                           Buffer *cause) {
    const Picture picture = seen(expectations, statement->other != 0);
    const unsigned group = (unsigned)statement->number;
    const unsigned lit = picture_extended_digit(&picture, expectations->bench->setup.chip,
                                                expectations->board, group);
    if (lit != statement->other) {
        buffer_add(cause, "extended digit %u shows %s, expected %s", group,
                   segment_letters(lit).text, segment_letters((unsigned)statement->other).text);
    }
}

static void judge_duty(const Expectations *expectations, const Statement *statement,
                       Buffer *cause) {
    const double duty = seen(expectations, statement->number > 0).duty * MILLIONTHS;
    if (duty < (double)statement->number - 0.5 || duty > (double)statement->other + 0.5) {
        buffer_add(cause,
                   "the brightest LED is on for %.4g%% of the frame, expected %.4g%% to %.4g%%",
                   duty / 1e4, (double)statement->number / 1e4, (double)statement->other / 1e4);
    }
}

static void add_bytes(Buffer *text, const uint8_t *bytes, size_t count, size_t from) {
    buffer_add(text, "%s", count == 0 ? " nothing" : from ? " ..." : "");
    for (size_t i = from; i < count && i < from + BYTES_SHOWN && i < MAX_VALUES; i++) {
        buffer_add(text, " %02X", bytes[i]);
    }
    if (count > BYTES_SHOWN) {
        buffer_add(text, "%s (%zu bytes)", count > from + BYTES_SHOWN ? " ..." : "", count);
    }
}

static void judge_reply(const Expectations *expectations, const Statement *statement,
                        Buffer *cause) {
    const size_t count = expectations->reply_count;
    uint8_t expected[MAX_VALUES];
    int surplus[256] = {0};
    size_t agreeing = 0;
    for (size_t i = 0; i < statement->value_count; i++) {
        expected[i] = (uint8_t)statement->values[i];
        agreeing += agreeing == i && i < count && expected[i] == expectations->reply[i];
        surplus[expected[i]]--;
    }
    for (size_t i = 0; i < count && i < MAX_VALUES; i++) {
        surplus[expectations->reply[i]]++;
    }
    int odd_byte = 0;
    while (odd_byte < 256 && surplus[odd_byte] == 0) {
        odd_byte++;
    }
    if (count == statement->value_count &&
        (statement->flag ? odd_byte == 256 : agreeing == count)) {
        return;
    }
    const size_t from = agreeing > BYTES_SHOWN / 2 && count > BYTES_SHOWN ? agreeing - 4 : 0;
    buffer_add(cause, "%s gave",
               expectations->bench->setup.chip->host == HOST_UART ? "tx" : "dout");
    add_bytes(cause, expectations->reply, count, from);
    buffer_add(cause, ", expected");
    add_bytes(cause, expected, statement->value_count, from);
    if (statement->flag && odd_byte < 256) {
        buffer_add(cause, " in any order: %02X is %s", odd_byte,
                   surplus[odd_byte] < 0 ? "missing" : "extra");
    }
}

static void show(Expectations *expectations, const Statement *statement) {
    const Picture picture = seen(expectations, false);
    const PanelView view = {expectations->bench->setup.chip, expectations->board, &picture, NULL};
    Error error;
    if (statement->path && !panel_save_svg(&view, statement->path, &error)) {
        error_locate(&error, expectations->path, statement->line);
        expectations->unsaved = error;
        return;
    }
    printf("      line %" PRIu32 ", at %s:%s%s\n", statement->line,
           format_duration(expectations->bench->now.time).text, statement->path ? " drawn in " : "",
           statement->path ? statement->path : "");
    if (!statement->path) {
        panel_print(&view, expectations->style);
    }
}

// A line in a loop is told once.
static void note_failure(Expectations *expectations, const Statement *statement,
                         const char *cause) {
    if (expectations->failure_count == 0) {
        expectations->failed_at = statement->kind == EXPECT_REPLY ? expectations->bench->now.time
                                                                  : expectations->camera.shot.until;
    }
    for (size_t i = 0; i < expectations->failure_count; i++) {
        if (expectations->failures[i].line == statement->line) {
            expectations->failures[i].times++;
            return;
        }
    }
    if (expectations->failure_count < COUNT_OF(expectations->failures)) {
        FailedLine *failure = &expectations->failures[expectations->failure_count++];
        *failure = (FailedLine){.line = statement->line, .times = 1};
        snprintf(failure->cause, sizeof failure->cause, "%s", cause);
    }
}

void expectations_explain(const Expectations *expectations, size_t most, Buffer *text) {
    for (size_t i = 0; i < expectations->failure_count && i < most; i++) {
        const FailedLine *failure = &expectations->failures[i];
        buffer_add(
            text, "%s:%" PRIu32 ": %s%s\n", expectations->path, failure->line, failure->cause,
            failure->times > 1 ? format_label(" (the line fails %u times)", failure->times).text
                               : "");
    }
    if (expectations->failure_count > most) {
        buffer_add(text, "more expectations fail, from line %" PRIu32 " on\n",
                   expectations->failures[most].line);
    }
}

static void begin_look(void *context) {
    Expectations *expectations = context;
    camera_start(&expectations->camera, expectations->bench->now.time);
}

static void judge(void *context, const Statement *statement) {
    Expectations *expectations = context;
    const Time now = expectations->bench->now.time;
    camera_advance(&expectations->camera, now);
    Buffer cause = {0};
    if (statement->kind == DO_SHOW) {
        if (expectations->draws) {
            show(expectations, statement);
        }
        return;
    }
    const bool left_out = statement->reference_only && expectations->leaves_out_reference;
    ++*(left_out ? &expectations->left_out : &expectations->judged);
    if (left_out) {
    } else if (statement->kind == EXPECT_LEDS) {
        judge_leds(expectations, statement, &cause);
    } else if (statement->kind == EXPECT_EXTENDED) {
        judge_extended(expectations, statement, &cause);
    } else if (statement->kind == EXPECT_DUTY) {
        judge_duty(expectations, statement, &cause);
    } else {
        judge_reply(expectations, statement, &cause);
    }
    if (statement->kind == EXPECT_REPLY) {
        expectations->reply_count = 0;
    }
    if (cause.text) {
        note_failure(expectations, statement, cause.text);
    }
    buffer_free(&cause);
}

Judge expectations_judge(Expectations *expectations) {
    return (Judge){begin_look, judge, expectations};
}
