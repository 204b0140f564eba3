#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/osc.h"
#include "sources/sim/harness.h"
#include "sources/sim/harness_copies.h"
#include "sources/sim/harness_messages.h"
#include "sources/sim/harness_process.h"
#include "sources/sim/tool.h"
#include "sources/sim/unseen.h"

enum {
    PS_PER_NS = 1000,
    GREETING_PS = 4,
    LEAST_LOOK_PS = 3,
    SETTLE_PS = 10 * PS_PER_NS, // what outputs get, where the next edge leaves room
    MOST_EDGES = 1 << 30,
    ANSWER_LENGTH = 1 + 8 + 16 + 1,
    HAS_X = 1,
    HAS_Z = 2,
    LONGEST_PATH = 200 // that the harness takes
};

typedef struct {
    char *path; // NULL if it isn't ours to remove
    int descriptor;
} Channel;

typedef struct {
    Device device;
    const Harness *harness;
    const Build *build;
    Process process;
    Channel commands;
    Channel answers;
    Channel wave;
    char *last_line;
    char letter; // of the last answer, or 0 before the first
    uint32_t number;
    uint64_t now_ps;
    Unseen unseen;
    bool has_warned;
    bool is_powered;
    bool out_of_reset; // the first one
    bool is_probe;
} Session;

// Registers are unknown until the first reset is over, and trip the checks that read them.
static bool is_reset_noise(const Session *self, const Message *message) {
    const char *colon = strchr(message->detail, ':');
    if (message->kind != MESSAGE_ERROR || self->out_of_reset || !colon) {
        return false;
    }
    char *path = format_string("%.*s", (int)(colon - message->detail), message->detail);
    Buffer source = {0};
    Error unused;
    const bool triggered = read_text(NULL, path, &source, &unused) &&
                           self->harness->is_triggered(source.text, strtoul(colon + 1, NULL, 10));
    buffer_free(&source);
    free(path);
    return triggered;
}

static void hear(void *context, const char *line) {
    Session *self = context;
    Device *device = &self->device;
    if (self->harness->quits_by_failing && self->letter == 'q') {
        return;
    }
    const Message message = harness_message(self->last_line ? self->last_line : "", line);
    // The probe lacks the plusargs that may name a file.
    const bool counts =
        message.kind >= MESSAGE_ERROR && !(self->is_probe && message.kind == MESSAGE_MISSING_FILE);
    if (counts && !*device->failure.text && !is_reset_noise(self, &message)) {
        error_set(&device->failure, "%s%s", message.cause, message.detail);
        restore_source_names(self->build, device->failure.text);
        device->cannot_judge = message.kind == MESSAGE_MISSING_FILE;
    }
    free(self->last_line);
    self->last_line = copy_string(line);
    restore_source_names(self->build, self->last_line);
    if (message.kind != MESSAGE_NOISE && !self->is_probe) {
        puts(self->last_line);
    }
}

// The design's own complaint, if there was one, is the better explanation.
static bool give_up(Session *self, const char *what) {
    Device *device = &self->device;
    if (!*device->failure.text) {
        error_set(&device->failure, "%s %s", self->build->tool.text, what);
        harness_process_quote(&self->process, &device->failure);
        restore_source_names(self->build, device->failure.text);
        device->cannot_judge = true;
    }
    return false;
}

static bool explain_end(Session *self, WaitEnd end) {
    Error *failure = &self->device.failure;
    const int status = self->process.status;
    Error what;
    if (end == WAIT_TOO_LONG) {
        error_set(&what, "hangs: %s for %u s (--timeout)",
                  self->letter == 'q' ? "the simulation is over, and it has not ended"
                  : self->letter      ? "the design loops or the simulator stalls, with no progress"
                                      : "no word from the harness",
                  self->build->timeout_seconds);
    } else if (self->letter == 'e' && !self->harness->is_script && status <= 1 && !*failure->text) {
        return FAIL(failure, "the design called %s", status ? "$stop" : "$finish");
    } else {
        error_set(&what, "ended with status %d %s", status,
                  self->letter == 'q' ? "after the scenario"
                  : self->letter ? "in mid-scenario: the design or the simulator stopped the run"
                                 : "before the harness started: does it pass on every plusarg?");
    }
    return give_up(self, what.text);
}

static bool parse_answer(Session *self, char *text) {
    if (strspn(text + 1, "0123456789abcdef") != ANSWER_LENGTH - 2) {
        return give_up(self, "gave an answer that makes no sense");
    }
    const Pins outputs = wrapper_pins(strtoull(text + 9, NULL, 16), self->build->chip->output_pins);
    text[9] = '\0';
    const uint32_t number = (uint32_t)strtoul(text + 1, NULL, 16);
    if (text[0] == 'u') {
        unseen_add(&self->unseen, outputs, number);
        return true;
    }
    self->letter = text[0];
    self->number = number;
    if (self->letter != 'e') {
        self->device.outputs = outputs;
        unseen_look(&self->unseen, outputs);
    }
    return true;
}

static bool read_answer(Session *self, char text[ANSWER_LENGTH + 1]) {
    for (size_t length = 0; length < ANSWER_LENGTH;) {
        const WaitEnd end = harness_process_wait(&self->process, self->answers.descriptor);
        if (end != WAIT_READABLE) {
            return explain_end(self, end);
        }
        const ssize_t size = read(self->answers.descriptor, text + length, ANSWER_LENGTH - length);
        length += size > 0 ? (size_t)size : 0;
    }
    return parse_answer(self, text);
}

static bool await_answer(Session *self) {
    char text[ANSWER_LENGTH + 1] = "";
    do {
        if (!read_answer(self, text)) {
            return false;
        }
    } while (text[0] == 'u');
    return self->letter != 'e' || explain_end(self, harness_process_wait(&self->process, -1));
}

static void tell_unseen(Session *self) {
    Device *device = &self->device;
    Unseen *unseen = &self->unseen;
    if (self->is_powered && *unseen->pulse.text && !*device->failure.text) {
        error_set(&device->failure,
                  "cannot judge the design: %s just before %s, and outputs are read only once for "
                  "each edge of osc",
                  unseen->pulse.text, format_time(self->now_ps / PS_PER_NS).text);
        device->cannot_judge = true;
    } else if (self->is_powered && *unseen->doubt.text && !self->has_warned) {
        printf("%18s  warning: %s, which no rule sees\n",
               format_time(self->now_ps / PS_PER_NS).text, unseen->doubt.text);
        self->has_warned = true;
    }
    *unseen->pulse.text = *unseen->doubt.text = '\0';
}

static uint64_t edge_ps(const Session *self, uint64_t edge) {
    return osc_edge_time(self->build->clock_hz, edge) * PS_PER_NS;
}

static uint64_t larger(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static bool send_command(Session *self, uint64_t lead_ps, uint64_t edges, uint64_t value,
                         uint64_t look_ps) {
    char text[40];
    const int length = snprintf(text, sizeof text, "%016" PRIx64 "%016" PRIx64 "\n",
                                lead_ps << 32 | edges, value << 32 | look_ps);
    return write(self->commands.descriptor, text, (size_t)length) == length ||
           give_up(self, "takes no command");
}

// The time that the simulator has spent settling can make `at_ps` a little late, never out of
// order.
static bool command(Session *self, uint64_t at_ps, uint64_t edges, uint64_t value,
                    uint64_t look_ps) {
    Device *device = &self->device;
    const uint64_t lead_ps = larger(at_ps, self->now_ps) - self->now_ps;
    look_ps = larger(look_ps, LEAST_LOOK_PS);
    self->number = (uint32_t)edges;
    if (*device->failure.text || !send_command(self, lead_ps, edges, value, look_ps)) {
        return false;
    }
    await_answer(self);
    const uint64_t given = edges - smaller(self->number, edges);
    self->now_ps += lead_ps + (self->number ? edge_ps(self, 1) / 4 * 3 : look_ps);
    if (given) {
        self->now_ps += edge_ps(self, device->edges + given) - at_ps;
    }
    device->edges += given;
    tell_unseen(self);
    return !*device->failure.text;
}

static bool run(Device *device, uint64_t last_edge, Time until) {
    Session *self = (Session *)device;
    if (last_edge <= device->edges) {
        return !*device->failure.text;
    }
    const uint32_t hz = self->build->clock_hz;
    const uint64_t first = device->edges + 1;
    const uint64_t edges = smaller(last_edge - device->edges, MOST_EDGES);
    const uint64_t last_ps = edge_ps(self, device->edges + edges);
    const uint64_t quiet_ps = smaller(until - last_ps / PS_PER_NS, SECOND) * PS_PER_NS;
    const uint64_t look_ps = smaller(larger(quiet_ps, SETTLE_PS), edge_ps(self, 1) / 4 * 3);
    return command(self, edge_ps(self, first), edges, first % hz * HALF_SECOND % hz, look_ps);
}

static bool drive(Device *device, Time now, uint32_t inputs) {
    Session *self = (Session *)device;
    const uint64_t at_ps = larger(now * PS_PER_NS, self->now_ps);
    const uint64_t room_ps = larger(edge_ps(self, device->edges + 1), at_ps) - at_ps;
    self->is_powered = inputs & BC_POR_N;
    self->out_of_reset |= self->is_powered;
    return command(self, at_ps, 0, inputs, smaller(room_ps / 4 * 3, SETTLE_PS));
}

static bool finish(Device *device, Time now) {
    Session *self = (Session *)device;
    const bool quits_by_failing = self->harness->quits_by_failing;
    (void)now;
    if ((self->letter == 'h' || self->letter == 'a') && send_command(self, 0, 0, 0, 0)) {
        if (quits_by_failing) {
            self->letter = 'q';
        }
        if (quits_by_failing || await_answer(self)) {
            const WaitEnd end = harness_process_wait(&self->process, -1);
            if (end == WAIT_TOO_LONG || (self->process.status && !quits_by_failing)) {
                explain_end(self, end);
            }
        }
    }
    return !*device->failure.text;
}

static bool close_device(Device *device, Error *error) {
    Session *self = (Session *)device;
    (void)error;
    finish(device, 0);
    harness_process_free(&self->process);
    Channel *const channels[] = {&self->commands, &self->answers, &self->wave};
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        if (channels[i]->descriptor >= 0) {
            close(channels[i]->descriptor);
        }
        if (channels[i]->path) {
            unlink(channels[i]->path);
            free(channels[i]->path);
        }
    }
    free(self->last_line);
    free(self);
    return true;
}

// A script may split its arguments at spaces, and vvp refuses a name outside ASCII. Such a file
// goes by our descriptor, in a path with a dot, lest vvp add ".vcd".
static void add_path(StringList *argv, const char *option, const char *path, int descriptor) {
    if (is_plain_path(path) && strlen(path) <= LONGEST_PATH) {
        strings_add(argv, "%s%s", option, path);
    } else {
        strings_add(argv, "%s/proc/./%d/fd/%d", option, (int)getpid(), descriptor);
    }
}

// With both of its ends ours, opening a pipe never blocks, and writing raises no SIGPIPE.
static bool add_pipe(const Session *self, Channel *pipe, const char *option, StringList *argv,
                     Error *error) {
    static unsigned count;
    pipe->path = format_string("%s/pipe-%d-%u", self->build->scratch, (int)getpid(), count++);
    if (mkfifo(pipe->path, 0600) != 0 ||
        (pipe->descriptor = open(pipe->path, O_RDWR | O_CLOEXEC)) < 0) {
        return FAIL(error, "cannot make the pipe %s: %s", pipe->path, strerror(errno));
    }
    add_path(argv, option, pipe->path, pipe->descriptor);
    return true;
}

// The file starts as a waveform with no signal, for a simulator that writes none.
static bool add_wave(Session *self, const char *path, StringList *argv, Error *error) {
    self->wave.descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    add_path(argv, self->harness->wave_option, path, self->wave.descriptor);
    return (self->wave.descriptor >= 0 &&
            dprintf(self->wave.descriptor,
                    "$scope module dut $end\n$upscope $end\n$enddefinitions $end\n") > 0) ||
           FAIL(error, "cannot write %s: %s", path, strerror(errno));
}

static Session *open_session(const Harness *harness, const Build *build, const DesignStart *start,
                             bool is_probe, Error *error) {
    // A little less than the workers' own limit, at which the design is blamed.
    const double patience = harness->is_script ? 0.9 * build->timeout_seconds : 0;
    Session *self = allocate(sizeof *self);
    *self =
        (Session){.device = {.run = run, .drive = drive, .finish = finish, .close = close_device},
                  .harness = harness,
                  .build = build,
                  .process = {.hear = hear, .context = self, .patience = patience, .console = -1},
                  .commands.descriptor = -1,
                  .answers.descriptor = -1,
                  .wave.descriptor = -1,
                  .now_ps = GREETING_PS,
                  .unseen.chip = build->chip,
                  .is_probe = is_probe};
    StringList argv = {0};
    for (size_t i = 0; i < build->command.count; i++) {
        strings_add(&argv, "%s", build->command.items[i]);
    }
    bool started =
        add_pipe(self, &self->commands, harness->commands_option, &argv, error) &&
        add_pipe(self, &self->answers, harness->answers_option, &argv, error) &&
        (!start->inner_wave_path || add_wave(self, start->inner_wave_path, &argv, error));
    add_plusargs(&argv, start);
    started = started && harness_process_start(&self->process, &argv,
                                               harness->is_script ? build->scratch : NULL, error);
    strings_free(&argv);
    if (!started) {
        close_device(&self->device, error);
        return NULL;
    }
    await_answer(self);
    return self;
}

Device *harness_start(const Harness *harness, const Build *build, const DesignStart *start,
                      Error *error) {
    return (Device *)open_session(harness, build, start, false, error);
}

bool harness_probe(const Harness *harness, const Build *build, HarnessTraits *traits,
                   Error *error) {
    StringList plusargs = {0};
    strings_add(&plusargs, "bcsim_probe");
    Session *self =
        open_session(harness, build, &(DesignStart){.plusargs = &plusargs}, true, error);
    strings_free(&plusargs);
    if (!self) {
        return false;
    }
    Device *device = &self->device;
    *traits = (HarnessTraits){.started = self->letter == 'h',
                              .has_x = self->number & HAS_X,
                              .has_z = self->number & HAS_Z};
    traits->complained = !finish(device, 0);
    const bool works = !device->cannot_judge || FAIL(error, "%s", device->failure.text);
    close_device(device, error);
    return works;
}
