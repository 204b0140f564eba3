#include "chips/bct72328s/tests/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/bench.h"
#include "tests/chips.h"

const BctHost bct_host_at_limits = {500, 500, 20, 20, 20, 20, 1000, 1000};

static void hear(void *context, const Event *event) {
    static const char *const kinds[] = {"host", "broken", "command", "reply", "key", "", "warning"};
    BctRig *rig = context;
    const size_t used = strlen(rig->log);
    assert_true(event->kind != EVENT_WARNING || event->topic);
    if (event->kind == EVENT_LIGHT) {
        rig->light = *event;
    } else {
        snprintf(rig->log + used, sizeof rig->log - used, "%s %s\n", kinds[event->kind],
                 event->text ? event->text : format_label("%02X", event->value).text);
    }
}

void bct_prepare(BctRig *rig) {
    const Chip *chip = &chip_bct72328s;
    *rig = (BctRig){
        .setup = {.chip = chip,
                  .stream = bench_stream(chip),
                  .listener = {hear, rig},
                  .frame = BCT_FRAME_TIME},
        .tick = 2 * MICROSECOND,
        .host = {5000, 5000, 2000, 2000, 5000, 5000, 5000, 5000},
        .inputs = BCT72328S_STB | BCT72328S_CLK,
    };
}

// As the kind of stream that the set-up names would record it.
static void record(BctRig *rig, Pins pins, bool even_if_same) {
    const StreamInfo *stream = &rig->setup.stream;
    const Time step = stream->resolution ? stream->resolution : 1;
    if (!stream->shows_high_z) {
        pins = (Pins){pins.level | pins.floating, 0};
    }
    pins = (Pins){pins.level | ~stream->present, pins.floating | ~stream->present};
    const KeySet keys = {{stream->has_keys ? rig->keys : 0, 0}};
    if (rig->now >= rig->recording_starts && (even_if_same || pins_differ(pins, rig->shown.pins) ||
                                              !keys_equal(keys, rig->shown.keys))) {
        rig->shown = (Sample){.time = (rig->now - rig->recording_starts) / step * step,
                              .pins = pins,
                              .keys = keys,
                              .line = rig->line};
        bct72328s_checker.sample(rig->checker, &rig->shown);
    }
}

static void show(BctRig *rig) {
    const bc_outputs_t outputs = bct72328s_outputs(&rig->chip);
    rig->inputs &= ~BCT72328S_K;
    for (uint32_t lines = (outputs.level & BCT72328S_SG) >> BCT72328S_SG_SHIFT; lines;
         lines &= lines - 1) {
        rig->inputs |= (rig->keys >> 2 * __builtin_ctz(lines) & 3) << BCT72328S_K_SHIFT;
    }
    Pins pins = {outputs.level | rig->inputs, ~outputs.driven & BCT72328S_DOUT};
    if (rig->fault) {
        rig->fault(rig, &pins);
    }
    record(rig, pins, false);
}

void bct_wait(BctRig *rig, Time time) {
    const Time until = rig->now + time;
    show(rig);
    for (; rig->next_tick <= until; rig->next_tick += rig->tick) {
        rig->now = rig->next_tick;
        (void)bct72328s_tick(&rig->chip, rig->inputs);
        show(rig);
    }
    rig->now = until;
}

void bct_frames(BctRig *rig, double frames) {
    bct_wait(rig, (Time)(frames * 8 * BCT72328S_SLOT_TICKS * (double)rig->tick));
}

void bct_pin(BctRig *rig, uint32_t pin, bool level) {
    rig->inputs = level ? rig->inputs | pin : rig->inputs & ~pin;
    (void)bct72328s_drive(&rig->chip, rig->inputs);
    show(rig);
}

unsigned bct_position(const BctRig *rig) {
    return (bc_clock_next_tick(&rig->chip.clock) - 1) % BCT72328S_SLOT_TICKS;
}

void bct_start(BctRig *rig) {
    assert_true(bct72328s_init(&rig->chip, BCT72328S_REFERENCE_HZ));
    rig->checker = bct72328s_checker.open(&rig->setup);
    bct_wait(rig, 20 * MICROSECOND);
    bct_pin(rig, BCT72328S_POR_N, true);
    bct_wait(rig, 20 * MICROSECOND);
}

void bct_light_up(BctRig *rig) {
    bct_send(rig, "02");
    bct_send(rig, "60");
    bct_send(rig, "C0 3F 01 86 02 5B 03 CF 04 66 05 ED 06 7D 07");
    bct_send(rig, "8F");
}

void bct_start_lit(BctRig *rig) {
    bct_prepare(rig);
    bct_start(rig);
    bct_light_up(rig);
}

static void clock_bit(BctRig *rig, bool bit, Time high) {
    const BctHost *host = &rig->host;
    bct_pin(rig, BCT72328S_CLK, false);
    bct_wait(rig, host->low - host->setup);
    bct_pin(rig, BCT72328S_DIN, bit);
    bct_wait(rig, host->setup);
    bct_pin(rig, BCT72328S_CLK, true);
    if (host->hold < high) {
        bct_wait(rig, host->hold);
        bct_pin(rig, BCT72328S_DIN, !bit);
        high -= host->hold;
    }
    bct_wait(rig, high);
}

void bct_abort(BctRig *rig, const char *bytes, unsigned last_bits) {
    const BctHost *host = &rig->host;
    bct_pin(rig, BCT72328S_STB, false);
    bct_wait(rig, host->lead);
    for (const char *next = bytes; *next;) {
        char *rest = NULL;
        const unsigned long byte = strtoul(next, &rest, 16);
        const unsigned bits = *rest ? 8 : last_bits;
        const Time after_byte = next == bytes && (byte & 0xC3) == 0x42 ? host->wait : host->high;
        for (unsigned bit = 0; bit < bits; bit++) {
            clock_bit(rig, byte >> bit & 1,
                      bit + 1 < bits ? host->high
                      : *rest        ? after_byte
                                     : host->lag);
        }
        next = rest;
    }
    bct_pin(rig, BCT72328S_STB, true);
    bct_wait(rig, host->gap);
}

void bct_send(BctRig *rig, const char *bytes) {
    bct_abort(rig, bytes, 8);
}

static Checker finish(BctRig *rig) {
    record(rig, rig->shown.pins, true);
    bct72328s_checker.finish(rig->checker);
    const Checker finished = *rig->checker;
    free(rig->checker);
    rig->checker = NULL;
    return finished;
}

static void expect_passes(const Checker *finished, uint32_t rules, uint32_t unexercised) {
    for (BctRule rule = 0; rule < BCT_RULE_COUNT; rule++) {
        const RuleResult *result = &finished->results[rule];
        assert_true(result->checks || result->skip_reason[0]);
        if (result->failures || (result->checks ? unexercised : rules) & BCT_RULE_BIT(rule)) {
            fail_msg("%s: %s at %s: %s", bct72328s_rules[rule].name, result_word(result),
                     format_time(result->failed_at).text, result->failure);
        }
    }
}

void bct_expect_pass(BctRig *rig, uint32_t rules, uint32_t unexercised) {
    const Checker finished = finish(rig);
    expect_passes(&finished, rules, unexercised);
}

void bct_expect_words(const char *text, const char *words) {
    if (!strstr(text, words)) {
        fail_msg("no \"%s\" in \"%s\"", words, text);
    }
}

void bct_expect_failure(BctRig *rig, BctRule rule, const char *words) {
    const Checker finished = finish(rig);
    assert_string_equal(result_word(&finished.results[rule]), "FAIL");
    bct_expect_words(finished.results[rule].failure, words);
}

void bct_expect_skip_reason(BctRig *rig, BctRule rule, const char *words) {
    const Checker finished = finish(rig);
    expect_passes(&finished, 0, BCT_RULE_BIT(rule));
    bct_expect_words(finished.results[rule].skip_reason, words);
}
