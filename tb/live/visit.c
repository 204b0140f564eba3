#include "live/visit.h"

#include <stdlib.h>
#include <string.h>

#include "run/explain.h"

#define POWER_UP_TIME (330 * MILLISECOND)

static const KeySet all_keys = {{UINT64_MAX, UINT64_MAX}};

static void hear(void *context, const Event *event) {
    Visit *visit = context;
    Log *log = visit->setup.log;
    recording_hear(&visit->recording, event);
    if (event->kind == EVENT_LIGHT) {
        camera_light(&visit->camera, event);
    } else if (event->kind == EVENT_REPLY_BYTE) {
        visit->setup.reply(visit->setup.context, (uint8_t)event->value);
    } else if (event->kind == EVENT_COMMAND) {
        visit->commands++;
        snprintf(visit->last_command, sizeof visit->last_command, "%s", event->text);
        log_add(log, event->time, LOG_PLAIN, "%s", event->text);
    } else if (event->text) {
        log_add(log, event->time, event->kind == EVENT_KEY ? LOG_KEY : LOG_WARNING, "%s",
                event->text);
    }
}

static void catch_up(Visit *visit) {
    Bench *bench = &visit->bench;
    bench_flush(bench);
    if (bench->mismatched && !visit->mismatch.text) {
        explain_mismatch(bench, "model", NULL, visit->last_command, &visit->mismatch);
        const char *text = visit->mismatch.text ? visit->mismatch.text : "";
        log_add(visit->setup.log, bench->mismatch.actual.time, LOG_FAILURE, "%.*s",
                (int)strcspn(text, "\n"), text);
    }
    if (!recording_has_room(&visit->recording, visit->host.now)) {
        log_add(visit->setup.log, visit->host.now, LOG_WARNING,
                "the recording ends here: a scenario can't be longer");
    }
}

bool visit_begin(Visit *visit, const VisitSetup *setup, Error *error) {
    const Chip *chip = setup->rig.chip;
    *visit = (Visit){.setup = *setup, .camera = {.frame = chip->frame, .rolling = true}};
    if (setup->record_path &&
        !recording_open(&visit->recording, setup->record_path, chip, setup->board, error)) {
        return false;
    }
    BenchSetup rig = setup->rig;
    rig.linger = TIME_NEVER;
    rig.listener = (Listener){hear, visit};
    rig.monitor = chip->monitor->open(&(MonitorSetup){chip, bench_stream(chip), rig.listener, 0});
    camera_start(&visit->camera, 0);
    bench_begin(&visit->bench, &rig);
    host_begin(&visit->host, chip, rig.clock_hz, &visit->bench);
    visit_idle(visit, POWER_UP_TIME);
    return true;
}

void visit_set_keys(Visit *visit, KeySet keys, bool pressed) {
    KeySet moved = {0};
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        if (keys_has(keys, key) && keys_has(visit->closed, key) != pressed) {
            keys_put(&moved, key, true);
            keys_put(&visit->closed, key, pressed);
        }
    }
    if (keys_any(moved)) {
        bench_set_keys(&visit->bench, visit->closed, all_keys);
        recording_keys(&visit->recording, visit->host.now, moved, pressed);
    }
}

static void move_taps(Visit *visit) {
    if (!visit->tap_count || visit->host.now < visit->next_tap_move) {
        return;
    }
    visit->tap_is_down = !visit->tap_is_down;
    visit->next_tap_move = visit->host.now + SURE_KEY_TIME;
    visit_set_keys(visit, visit->taps[0], visit->tap_is_down);
    if (!visit->tap_is_down) {
        memmove(visit->taps, visit->taps + 1, --visit->tap_count * sizeof visit->taps[0]);
    }
}

bool visit_tap(Visit *visit, KeySet keys) {
    if (visit->tap_count == MOST_TAPS) {
        return false;
    }
    visit->taps[visit->tap_count++] = keys;
    move_taps(visit);
    return true;
}

static Time next_duty(const Visit *visit) {
    const Time due = recording_due(&visit->recording);
    return visit->tap_count && visit->next_tap_move < due ? visit->next_tap_move : due;
}

void visit_idle(Visit *visit, Time until) {
    Host *host = &visit->host;
    while (host->now < until) {
        const Time due = next_duty(visit);
        const Time stop = due < until ? due : until;
        host_wait(host, stop > host->now ? stop - host->now : 0);
        catch_up(visit);
        recording_tend(&visit->recording, host->now);
        move_taps(visit);
    }
}

void visit_send(Visit *visit, uint8_t byte) {
    const Time start = visit->host.now;
    host_send_uart(&visit->host, byte, true);
    catch_up(visit);
    recording_byte(&visit->recording, start, visit->host.now, byte);
    move_taps(visit);
}

Picture visit_picture(Visit *visit) {
    camera_advance(&visit->camera, visit->host.now);
    return exposure_picture(&visit->camera.shot, visit->setup.rig.chip, visit->setup.board, false);
}

bool visit_finish(Visit *visit, Error *error) {
    visit_idle(visit, visit->host.now + 2 * camera_span(visit->camera.frame));
    for (Time due = 0; !visit->bench.stopped && (due = next_duty(visit)) != TIME_NEVER;) {
        visit_idle(visit, due > visit->host.now ? due : visit->host.now + 1);
    }
    return recording_commit(&visit->recording, error);
}

void visit_end(Visit *visit) {
    output_discard(&visit->recording.file);
    buffer_free(&visit->mismatch);
    free(visit->bench.setup.monitor);
}
