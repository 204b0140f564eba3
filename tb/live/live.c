#include "live/live.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "live/controls.h"
#include "live/dashboard.h"
#include "live/pace.h"
#include "live/screen.h"
#include "util/cleanup.h"

#define REDRAW_TIME (30 * MILLISECOND)
// At the end, for bytes that the port still holds.
#define DRAIN_TIME (2 * SECOND)
#define SLOWEST_IN_TIME 0.9

typedef struct {
    const LiveSetup *setup;
    SerialPort port;
    Log log;
    LiveBench live_bench;
    Controls controls;
    Pace pace;
    Screen screen;
    Time drawn_at;
    bool input_ended;
    bool told_of_client;
    bool told_of_baud;
    bool told_of_lag;
} Live;

// Signal handlers have no other way to it.
static Live live;
static volatile sig_atomic_t asked_to_end;
static volatile sig_atomic_t asked_to_suspend;
static volatile sig_atomic_t resumed;

static Time wall_clock(void) {
    return (Time)(seconds_now() * 1e9);
}

static void note_signal(int number) {
    *(number == SIGTSTP ? &asked_to_suspend : number == SIGCONT ? &resumed : &asked_to_end) = 1;
}

static void handle(int number, void (*handler)(int)) {
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

// For an end that doesn't come through live_run, such as memory running out.
static void leave_no_trace(void) {
    screen_give_back(&live.screen);
    port_unlink(&live.port);
}

static void catch_signals(void) {
    static const int caught[] = {SIGINT, SIGTERM, SIGQUIT, SIGPIPE, SIGTSTP, SIGCONT};
    cleanup_set_hook(leave_no_trace);
    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        handle(caught[i], note_signal);
    }
    struct sigaction hang_up;
    sigaction(SIGHUP, NULL, &hang_up);
    handle(SIGHUP, hang_up.sa_handler == SIG_IGN ? SIG_IGN : note_signal);
}

static void send_reply(void *context, uint8_t byte) {
    port_write(context, byte);
}

static void tend_client(void) {
    const Time now = live.live_bench.host.now;
    port_tend(&live.port);
    if (live.port.has_client != live.told_of_client) {
        live.told_of_client = live.port.has_client;
        live.told_of_baud = false;
        log_add(&live.log, now, LOG_PLAIN, "%s",
                live.port.has_client ? "client connected" : "client left");
    }
}

static void move_board(void) {
    LiveBench *live_bench = &live.live_bench;
    const Time wall = wall_clock();
    uint8_t byte = 0;
    if (!pace_is_due(&live.pace, wall, live_bench->host.now)) {
        return;
    }
    if (!port_read(&live.port, &byte)) {
        live_bench_idle(live_bench, pace_idle(&live.pace, wall, live_bench->host.now));
        return;
    }
    live_bench_idle(live_bench, pace_byte(&live.pace, wall_clock(), live_bench->host.now));
    if (!live.told_of_baud && !port_has_right_speed(&live.port)) {
        live.told_of_baud = true;
        log_add(&live.log, live_bench->host.now, LOG_WARNING,
                "the port is not set to 9600 baud: a real chip would not understand");
    }
    live_bench_send(live_bench, byte);
}

static void tell_of_lag(void) {
    if (live.pace.speed < SLOWEST_IN_TIME && !live.told_of_lag) {
        live.told_of_lag = true;
        log_add(&live.log, live.live_bench.host.now, LOG_WARNING,
                "the board is behind real time, at %.0f%% of it; no byte is lost",
                100 * live.pace.speed);
    }
}

static void tend_screen(void) {
    if (asked_to_suspend) {
        asked_to_suspend = 0;
        screen_give_back(&live.screen);
        handle(SIGTSTP, SIG_DFL);
        raise(SIGTSTP);
        handle(SIGTSTP, note_signal);
    }
    if (resumed) {
        resumed = 0;
        screen_give_back(&live.screen);
        pace_resume(&live.pace, wall_clock(), live.live_bench.host.now);
    }
    if (wall_clock() - live.drawn_at < REDRAW_TIME) {
        return;
    }
    live.drawn_at = wall_clock();
    (screen_is_available() ? screen_take : screen_give_back)(&live.screen);
    live.log.prints = !live.screen.is_taken;
    if (live.screen.is_taken) {
        const double speed = live.pace.speed;
        Canvas canvas = screen_canvas();
        dashboard_draw(&(Dashboard){&live.live_bench, &live.port, live.setup->engine,
                                    speed < SLOWEST_IN_TIME ? speed : 0, live.controls.cursor,
                                    text_style(stdout)},
                       &canvas);
        screen_show(&live.screen, &canvas);
        canvas_free(&canvas);
    }
}

static void take_input(void) {
    char bytes[256];
    const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    live.input_ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    for (ssize_t i = 0; i < count; i++) {
        (live.screen.is_taken ? controls_keystroke : controls_line_byte)(&live.controls, bytes[i]);
    }
    if (live.input_ended) {
        controls_line_byte(&live.controls, '\n');
    }
}

// A port with no client reports its hang-up without end, so it is only looked at on each round.
static void wait_for_input(void) {
    const bool listens = live.port.has_client && live.pace.seen_idle;
    struct pollfd sources[] = {
        {.fd = !live.input_ended && may_read_input() ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = listens ? live.port.master : -1, .events = POLLIN}};
    fflush(stdout);
    const int sleep_ms = pace_sleep_ms(&live.pace, wall_clock(), live.live_bench.host.now);
    if (poll(sources, COUNT_OF(sources), sleep_ms) > 0 && sources[0].revents) {
        take_input();
    }
}

static void serve(void) {
    const LiveSetup *setup = live.setup;
    printf("%s on %s%s%s, 9600 8N1: board %s, %s\n", setup->rig.chip->title,
           live.port.link ? live.port.link : "", live.port.link ? " -> " : "", live.port.path,
           setup->board->name, setup->engine);
    if (!screen_is_available()) {
        puts("standard input takes: tap KEY..., press KEY..., release KEY..., show, quit");
    }
    live.controls.live_bench = &live.live_bench;
    pace_begin(&live.pace, setup->rig.chip->frame, wall_clock(), live.live_bench.host.now);
    while (!asked_to_end && !live.controls.wants_quit && !live.live_bench.bench.stopped) {
        tend_screen();
        tend_client();
        move_board();
        tell_of_lag();
        wait_for_input();
    }
    uint8_t byte = 0;
    for (const Time start = wall_clock();
         wall_clock() - start < DRAIN_TIME && port_read(&live.port, &byte);) {
        live_bench_send(&live.live_bench, byte);
    }
    screen_give_back(&live.screen);
}

static Status conclude(void) {
    const LiveSetup *setup = live.setup;
    LiveBench *live_bench = &live.live_bench;
    Error error;
    const bool finished = live_bench_finish(live_bench, &error);
    warnings_print_repeats(&live_bench->warnings);
    const Picture picture = live_bench_picture(live_bench);
    panel_print(&(PanelView){setup->rig.chip, setup->board, &picture, NULL}, text_style(stdout));
    printf("%s simulated; commands: %" PRIu64 ", warnings: %" PRIu64 "\n",
           format_duration(live_bench->host.now).text, live_bench->commands, live.log.warnings);
    if (finished && setup->record_path) {
        printf("recorded in %s\n", setup->record_path);
    }
    if (live_bench->mismatch.text) {
        fputs(live_bench->mismatch.text, stdout);
    } else if (setup->rig.expected && !live_bench->bench.failure) {
        puts("the RTL matched the model on every cycle");
    }
    fflush(stdout);
    if (!finished || live_bench->bench.failure) {
        return error_report(finished ? live_bench->bench.failure : &error);
    }
    return live_bench->mismatch.text ? STATUS_FAILED : STATUS_PASSED;
}

Status live_run(const LiveSetup *setup) {
    Error error;
    live = (Live){.setup = setup, .log.prints = true};
    catch_signals();
    const LiveBenchSetup live_bench = {setup->rig, setup->board, setup->record_path,
                                       &live.log,  send_reply,   &live.port};
    // The link comes last: once it is there, the chip is ready.
    const bool ready = port_open(&live.port, &error) &&
                       live_bench_begin(&live.live_bench, &live_bench, &error) &&
                       (!setup->link_path || port_link(&live.port, setup->link_path, &error));
    if (ready) {
        serve();
    }
    const Status status = ready ? conclude() : error_report(&error);
    port_close(&live.port);
    live_bench_end(&live.live_bench);
    screen_free(&live.screen);
    return status;
}
