#include "sources/scenario/actor.h"

#include <stdlib.h>

#include "board/camera.h"
#include "core/osc.h"
#include "sources/scenario/replay.h"
#include "util/output_file.h"
#include "util/paths.h"

static void close_keys(Actor *actor, KeySet closed) {
    actor->closed = closed;
    if (actor->stage.bench) {
        bench_set_keys(actor->stage.bench, closed, actor->setup->diodes);
    }
}

void actor_begin(Actor *actor, const ScenarioSource *source, const ScenarioSetup *setup,
                 const Stage *stage) {
    *actor = (Actor){.source = source, .setup = setup, .stage = *stage};
    const Wires unconnected = {.reset_time = power_on_reset_time(setup->chip->reference_hz)};
    host_begin(&actor->host, setup->chip, stage->bench ? bench_wires(stage->bench) : unconnected);
    close_keys(actor, setup->normally_closed);
    // A longer reset puts the scenario off, so that its times still count from about the reset's
    // end.
    const Time usual =
        stage->bench ? power_on_reset_time(stage->bench->setup.clock_hz) : TIME_NEVER;
    if (actor->host.wires.reset_time > usual) {
        host_wait(&actor->host, actor->host.wires.reset_time - usual);
    }
}

static void move_keys(Actor *actor, const Statement *statement) {
    // When the contacts flip, in hundredths of the bounce time. They end in the new state.
    static const unsigned chatter[] = {0, 10, 25, 35, 60, 70, 100};
    const KeySet before = actor->closed;
    KeySet after = before;
    for (unsigned key = 0; key < MAX_KEYS && statement->instance == actor->stage.instance; key++) {
        if (keys_has(statement->keys, key)) {
            keys_put(&after, key, statement->flag != keys_has(actor->setup->normally_closed, key));
        }
    }
    const Time start = actor->host.now;
    for (size_t flip = 0; flip < (actor->bounce ? COUNT_OF(chatter) : 1); flip++) {
        host_wait(&actor->host, start + actor->bounce * chatter[flip] / 100 - actor->host.now);
        close_keys(actor, flip % 2 ? before : after);
    }
}

static Time transfer(Host *host, const Statement *statement) {
    const Time start = host->now;
    host_transfer(host, statement->values, 8 * statement->value_count - statement->number,
                  statement->other);
    return host->now - start;
}

static void send_serial(Actor *actor, const Statement *statement) {
    Host slow = actor->host;
    slow.wires.drive = NULL;
    slow.wires.advance = NULL;
    Time *shortest = actor->stage.shortest_serial;
    for (size_t i = 0; i < SERIAL_TIMES; i++) {
        if (shortest && (!shortest[i] || slow.serial[i] < shortest[i])) {
            shortest[i] = slow.serial[i];
        }
        slow.serial[i] =
            slow.serial[i] < DEFAULT_SERIAL_TIME ? DEFAULT_SERIAL_TIME : slow.serial[i];
    }
    const Time taken = transfer(&actor->host, statement);
    const Time usual = actor->stage.serial_floors ? transfer(&slow, statement) : 0;
    actor->saved += usual > taken ? usual - taken : 0;
}

static void send(Actor *actor, const Statement *statement) {
    Host *host = &actor->host;
    if (host->chip->host == HOST_SERIAL) {
        send_serial(actor, statement);
        return;
    }
    for (size_t i = 0; i < statement->value_count; i++) {
        host_send_uart(host, (uint8_t)statement->values[i], statement->kind == DO_SEND);
    }
}

static void pulse(Host *host, uint32_t pin, uint32_t during, Time length) {
    host_set(host, pin, during);
    host_wait(host, length);
    host_set(host, pin, ~during);
}

static void set_timing(Actor *actor, const Statement *statement) {
    const Time *floors = actor->stage.serial_floors;
    for (size_t i = 0; i < SERIAL_TIMES; i++) {
        if (statement->values[i] != ANY_VALUE) {
            const Time time = (Time)statement->values[i];
            actor->host.serial[i] = floors && floors[i] > time ? floors[i] : time;
        }
    }
}

static bool replay(Actor *actor, const Statement *statement, Error *error) {
    char *path = path_beside(actor->source->path, statement->path);
    protect_input(path);
    const bool played = host_replay(&actor->host, path, &statement->maps, statement->number,
                                    LONGEST_SCENARIO, error);
    free(path);
    return played;
}

static void look(Actor *actor, const Statement *statement) {
    const Stage *stage = &actor->stage;
    const bool judged = stage->bench && statement->instance == stage->instance;
    if (statement->kind != EXPECT_REPLY) {
        if (judged) {
            stage->judge.begin_look(stage->judge.context);
        }
        const Time frame = actor->source->frame;
        host_wait(&actor->host, camera_span(frame ? frame : actor->setup->chip->frame));
    }
    if (judged && !stage->bench->stopped) {
        bench_flush(stage->bench);
        stage->judge.judge(stage->judge.context, statement);
    }
}

bool actor_perform(Actor *actor, const Statement *statement, Error *error) {
    Host *host = &actor->host;
    const uint32_t pin = (uint32_t)statement->number;
    switch (statement->kind) {
    case DO_WAIT:
        host_wait(host, statement->time + actor->saved);
        actor->saved = 0;
        break;
    case DO_SET_PIN:
        host_set(host, pin, statement->flag ? pin : 0);
        break;
    case DO_PULSE:
        pulse(host, pin, ~host->levels, statement->time);
        break;
    case DO_POWER_CYCLE:
        pulse(host, BC_POR_N, 0, host->wires.reset_time);
        break;
    case DO_KEYS:
        move_keys(actor, statement);
        break;
    case DO_BOUNCE:
        actor->bounce = statement->time;
        break;
    case DO_SEND:
    case DO_SEND_BROKEN:
        send(actor, statement);
        break;
    case DO_BAUD:
        host->millibaud = statement->number;
        break;
    case DO_GAP:
        host->byte_gap = statement->time;
        break;
    case DO_SELECT:
        host_select(host, statement->number >> actor->stage.instance & 1);
        break;
    case DO_CLOCK_IDLE:
        host_idle_clock(host, statement->flag);
        break;
    case DO_TIMING:
        set_timing(actor, statement);
        break;
    case DO_REPLAY:
        return replay(actor, statement, error);
    case DO_REPEAT:
    case DO_END:
        break;
    default:
        look(actor, statement);
    }
    return true;
}
