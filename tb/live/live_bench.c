#include "live/live_bench.h"

#include <stdlib.h>
#include <string.h>

#include "run/explain.h"

static const KeySet all_keys = {{UINT64_MAX, UINT64_MAX}};

static void hear(void *context, const Event *event) {
    LiveBench *live_bench = context;
    Log *log = live_bench->setup.log;
    recording_hear(&live_bench->recording, event);
    if (event->kind == EVENT_LIGHT) {
        camera_light(&live_bench->camera, event);
    } else if (event->kind == EVENT_REPLY_BYTE) {
        live_bench->setup.reply(live_bench->setup.context, (uint8_t)event->value);
    } else if (event->kind == EVENT_COMMAND) {
        live_bench->commands++;
        snprintf(live_bench->last_command, sizeof live_bench->last_command, "%s", event->text);
        log_add(log, event->time, LOG_PLAIN, "%s", event->text);
    } else if (event->kind == EVENT_WARNING && log->prints &&
               !warnings_note(&live_bench->warnings, event)) {
        // On the screen old lines scroll away, so only a printed log leaves repeats out.
        log->warnings++;
    } else if (event->text) {
        log_add(log, event->time, event->kind == EVENT_KEY ? LOG_KEY : LOG_WARNING, "%s",
                event->text);
    }
}

static void catch_up(LiveBench *live_bench) {
    Bench *bench = &live_bench->bench;
    bench_flush(bench);
    if (bench->mismatched && !live_bench->mismatch.text) {
        explain_mismatch(bench, "model", NULL, live_bench->last_command, &live_bench->mismatch);
        const char *text = live_bench->mismatch.text ? live_bench->mismatch.text : "";
        log_add(live_bench->setup.log, bench->mismatch.actual.time, LOG_FAILURE, "%.*s",
                (int)strcspn(text, "\n"), text);
    }
    if (!recording_has_room(&live_bench->recording, live_bench->host.now)) {
        log_add(live_bench->setup.log, live_bench->host.now, LOG_WARNING,
                "the recording ends here: a scenario can't be longer");
    }
}

bool live_bench_begin(LiveBench *live_bench, const LiveBenchSetup *setup, Error *error) {
    const Chip *chip = setup->rig.chip;
    *live_bench = (LiveBench){.setup = *setup, .camera = {.frame = chip->frame, .rolling = true}};
    if (setup->record_path &&
        !recording_open(&live_bench->recording, setup->record_path, chip, setup->board, error)) {
        return false;
    }
    BenchSetup rig = setup->rig;
    rig.linger = TIME_NEVER;
    rig.listener = (Listener){hear, live_bench};
    rig.checker = chip->checker->open(
        &(CheckerSetup){.chip = chip, .stream = bench_stream(chip), .listener = rig.listener});
    camera_start(&live_bench->camera, 0);
    bench_begin(&live_bench->bench, &rig);
    host_begin(&live_bench->host, chip, bench_wires(&live_bench->bench));
    live_bench_idle(live_bench, chip->ready_time);
    return true;
}

void live_bench_set_keys(LiveBench *live_bench, KeySet keys, bool pressed) {
    KeySet moved = {0};
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        if (keys_has(keys, key) && keys_has(live_bench->closed, key) != pressed) {
            keys_put(&moved, key, true);
            keys_put(&live_bench->closed, key, pressed);
        }
    }
    if (keys_any(moved)) {
        bench_set_keys(&live_bench->bench, live_bench->closed, all_keys);
        recording_keys(&live_bench->recording, live_bench->host.now, moved, pressed);
    }
}

static void move_taps(LiveBench *live_bench) {
    if (!live_bench->tap_count || live_bench->host.now < live_bench->next_tap_move) {
        return;
    }
    live_bench->tap_is_down = !live_bench->tap_is_down;
    live_bench->next_tap_move = live_bench->host.now + live_bench->host.chip->sure_key_time;
    live_bench_set_keys(live_bench, live_bench->taps[0], live_bench->tap_is_down);
    if (!live_bench->tap_is_down) {
        memmove(live_bench->taps, live_bench->taps + 1,
                --live_bench->tap_count * sizeof live_bench->taps[0]);
    }
}

bool live_bench_tap(LiveBench *live_bench, KeySet keys) {
    if (live_bench->tap_count == MOST_TAPS) {
        return false;
    }
    live_bench->taps[live_bench->tap_count++] = keys;
    move_taps(live_bench);
    return true;
}

static Time next_duty(const LiveBench *live_bench) {
    const Time due = recording_due(&live_bench->recording);
    return live_bench->tap_count && live_bench->next_tap_move < due ? live_bench->next_tap_move
                                                                    : due;
}

void live_bench_idle(LiveBench *live_bench, Time until) {
    Host *host = &live_bench->host;
    while (host->now < until) {
        const Time due = next_duty(live_bench);
        const Time stop = due < until ? due : until;
        host_wait(host, stop > host->now ? stop - host->now : 0);
        catch_up(live_bench);
        recording_tend(&live_bench->recording, host->now);
        move_taps(live_bench);
    }
}

void live_bench_send(LiveBench *live_bench, uint8_t byte) {
    const Time start = live_bench->host.now;
    host_send_uart(&live_bench->host, byte, true);
    catch_up(live_bench);
    recording_byte(&live_bench->recording, start, live_bench->host.now, byte);
    move_taps(live_bench);
}

Picture live_bench_picture(LiveBench *live_bench) {
    camera_advance(&live_bench->camera, live_bench->host.now);
    return exposure_picture(&live_bench->camera.shot, live_bench->setup.rig.chip,
                            live_bench->setup.board, false);
}

bool live_bench_finish(LiveBench *live_bench, Error *error) {
    live_bench_idle(live_bench, live_bench->host.now + 2 * camera_span(live_bench->camera.frame));
    for (Time due = 0; !live_bench->bench.stopped && (due = next_duty(live_bench)) != TIME_NEVER;) {
        live_bench_idle(live_bench, due > live_bench->host.now ? due : live_bench->host.now + 1);
    }
    return recording_commit(&live_bench->recording, error);
}

void live_bench_end(LiveBench *live_bench) {
    output_discard(&live_bench->recording.file);
    buffer_free(&live_bench->mismatch);
    free(live_bench->bench.setup.checker);
}
