// Talks to runtime/bcsim_harness.v in vvp. Its answers share a pipe with what the design prints.
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/osc.h"
#include "sources/sim/build.h"
#include "util/process.h"

#define MARK "\001bcsim "

enum {
    PS_PER_NS = 1000,
    LEAST_LOOK_PS = 3,
    SETTLE_PS = 10 * PS_PER_NS, // what outputs get, where the next edge leaves room
    MOST_EDGES = 1 << 30
};

typedef struct {
    Device device;
    const Build *build;
    pid_t vvp; // 0 once it has ended
    int commands;
    int spare_reader; // keeps a write to a vvp that has ended from raising SIGPIPE
    FILE *answers;
    char *line;
    size_t line_size;
    uint64_t now_ps;
    bool out_of_reset;
} Icarus;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

// vvp carries on after $error and failed assertions, and only prints "ERROR: file:line: text".
static void hear_design(Icarus *self, const char *text) {
    Error *failure = &self->device.failure;
    if (starts_with(text, "VCD info: dumpfile /dev/")) {
        return;
    }
    fputs(text, stdout);
    const size_t place = strlen("ERROR: ");
    if (!*failure->text &&
        (starts_with(text, "FATAL: ") || (self->out_of_reset && starts_with(text, "ERROR: "))) &&
        strchr(text + place, ':')) {
        error_set(failure, "it met $error, $fatal or a failed assertion at %.*s",
                  (int)strcspn(text + place, "\n"), text + place);
    }
}

static bool explain_end(Icarus *self) {
    const int status = process_wait(self->vvp);
    Error *failure = &self->device.failure;
    self->vvp = 0;
    if (*failure->text) {
        return false;
    }
    return status <= 1 ? FAIL(failure, "the design called %s", status ? "$stop" : "$finish")
                       : FAIL(failure, "vvp ended with status %d", status);
}

static bool await_answer(Icarus *self, uint64_t edges_asked) {
    Device *device = &self->device;
    while (getline(&self->line, &self->line_size, self->answers) > 0) {
        char *mark = strstr(self->line, MARK);
        if (mark != self->line) {
            *(mark ? mark : strchr(self->line, '\0')) = '\0';
            hear_design(self, self->line);
        }
        if (mark) {
            char *rest = NULL;
            const uint64_t left = strtoull(mark + strlen(MARK), &rest, 16);
            device->edges += edges_asked - (left < edges_asked ? left : edges_asked);
            edges_asked = 0;
            if (*rest == ' ') {
                self->now_ps = strtoull(rest, &rest, 16);
                device->outputs =
                    wrapper_pins(strtoull(rest, NULL, 16), self->build->chip->output_pins);
                return !*device->failure.text;
            }
        }
    }
    return explain_end(self);
}

static uint64_t edge_ps(const Icarus *self, uint64_t edge) {
    return osc_edge_time(self->build->clock_hz, edge) * PS_PER_NS;
}

static uint64_t larger(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

// The time that the simulator has spent settling can make `at_ps` a little late, never out of
// order.
static bool command(Icarus *self, uint64_t at_ps, uint64_t edges, uint64_t value,
                    uint64_t look_ps) {
    if (*self->device.failure.text) {
        return false;
    }
    char text[80];
    const int length = snprintf(
        text, sizeof text, "%" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64 "\n",
        larger(at_ps, self->now_ps) - self->now_ps, edges, value, larger(look_ps, LEAST_LOOK_PS));
    if (write(self->commands, text, (size_t)length) != length) {
        return FAIL(&self->device.failure, "cannot write to vvp: %s", strerror(errno));
    }
    return await_answer(self, edges);
}

static bool run(Device *device, uint64_t last_edge, Time until) {
    Icarus *self = (Icarus *)device;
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
    Icarus *self = (Icarus *)device;
    const uint64_t at_ps = larger(now * PS_PER_NS, self->now_ps);
    const uint64_t room_ps = larger(edge_ps(self, device->edges + 1), at_ps) - at_ps;
    self->out_of_reset |= inputs & BC_POR_N;
    return command(self, at_ps, 0, inputs, smaller(room_ps / 4 * 3, SETTLE_PS));
}

static bool close_device(Device *device, Error *error) {
    Icarus *self = (Icarus *)device;
    close(self->commands);
    close(self->spare_reader);
    (void)error;
    while (self->vvp) {
        await_answer(self, 0);
    }
    if (self->answers) {
        fclose(self->answers);
    }
    free(self->line);
    free(self);
    return true;
}

static bool launch(Icarus *self, const StringList *argv, Error *error) {
    int commands[2];
    int answers[2];
    if (!private_pipe(commands, error)) {
        return false;
    }
    self->spare_reader = commands[0];
    self->commands = commands[1];
    if (!private_pipe(answers, error)) {
        return false;
    }
    const pid_t vvp =
        process_start(&(Launch){argv->items, NULL, commands[0], answers[1], 0}, error);
    close(answers[1]);
    self->answers = fdopen(answers[0], "r");
    self->vvp = vvp > 0 && self->answers ? vvp : 0;
    return self->vvp;
}

Device *icarus_start(const Build *build, const DesignStart *start, Error *error) {
    // vvp refuses a name outside ASCII, so it inherits the open file instead.
    const char *wave_path = start->inner_wave_path;
    const int wave = wave_path ? open(wave_path, O_WRONLY | O_CREAT | O_TRUNC, 0666) : -1;
    if (wave_path && wave < 0) {
        error_set(error, "cannot write %s: %s", wave_path, strerror(errno));
        return NULL;
    }
    StringList argv = {0};
    strings_add(&argv, "vvp");
    strings_add(&argv, "-N"); // $stop ends the run, with status 1
    strings_add(&argv, "%s/" ICARUS_PROGRAM, build->scratch);
    if (wave_path) {
        strings_add(&argv, "+bcsim_wave=/dev/./fd/%d", wave); // with no dot, it may add ".vcd"
    }
    add_plusargs(&argv, start);
    Icarus *self = allocate(sizeof *self);
    *self = (Icarus){.device = {.run = run, .drive = drive, .close = close_device},
                     .build = build,
                     .commands = -1,
                     .spare_reader = -1};
    const bool launched = launch(self, &argv, error);
    strings_free(&argv);
    if (wave_path) {
        close(wave);
    }
    if (!launched) {
        close_device(&self->device, error);
        return NULL;
    }
    await_answer(self, 0);
    return &self->device;
}
