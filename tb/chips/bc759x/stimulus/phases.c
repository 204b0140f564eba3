// Commands at every point of the frame. They come with no pause: each register is left alone for
// long enough to be judged while the others are written.
#include <stdlib.h>

#include "board/uart_decoder.h"
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"

enum {
    PARTS = 2, // a sweep takes seconds anyway, so each part of it times a slow blink speed
    FIRST_PERCENT = 42,
    CYCLE = 20,      // commands, after which the same registers are written again
    OVERLAP = 4,     // steps, for the drift from one scenario to the next
    SPARE_SLOTS = 3, // in which an LED that has changed only once fails
    FEWEST_POINTS = 2640,
    MOST_POINTS = 3040,
    MOST_TRACKS = 200
};

// The frame has `points`, and each command is `stride` of them after the last. After `tracks`
// commands that is one point from where it was. So each track creeps through its own part of the
// frame, and an error in the frame's length only stretches the steps.
//
// A slot's points are a multiple of CYCLE. So what is sent at one point of a slot is sent there in
// every slot, and meets its own register's digit whatever the order of the digits.
typedef struct {
    unsigned tracks;
    unsigned points;
    unsigned stride;
    Time origin;
    unsigned count; // of commands so far
} Sweep;

// The commands in a row that go to one register.
static unsigned run_length(const Bc759xDriver *driver) {
    const unsigned registers = driver->ledger.state.count - 1u;
    return registers < CYCLE ? CYCLE / registers : 1;
}

static unsigned tracks_of(unsigned points, unsigned stride) {
    unsigned tracks = 1;
    while (tracks < MOST_TRACKS && (tracks * stride + 1) % points != 0 &&
           (tracks * stride - 1) % points != 0) {
        tracks++;
    }
    return tracks;
}

// The quickest. It is better if the second bytes end halfway between the points of the first.
static Sweep plan_sweep(const Bc759xDriver *driver) {
    const Time frame = driver->script->frame;
    const unsigned unit = CYCLE * driver->script->chip->digits;
    const Time spacing =
        later(UART_BITS(20.1), bc759x_showing_time(driver, 1) / (CYCLE - run_length(driver) + 1));
    Sweep best = {0};
    Time least = TIME_NEVER;
    for (unsigned points = (FEWEST_POINTS + unit - 1) / unit * unit; points <= MOST_POINTS;
         points += unit) {
        const bool halfway = labs((long)(UART_BYTE_TIME * points * 100 / frame % 100) - 50) <= 15;
        for (unsigned stride = (unsigned)(spacing * points / frame) + 1; stride < points;
             stride++) {
            const unsigned tracks = tracks_of(points, stride);
            const Time cost =
                (Time)(points + PARTS * OVERLAP * tracks) * stride * (halfway ? 20 : 21) / points;
            if (tracks < MOST_TRACKS && cost < least) {
                least = cost;
                best = (Sweep){.tracks = tracks, .points = points, .stride = stride};
            }
        }
    }
    return best;
}

static void wait_for_point(Bc759xDriver *driver, Sweep *sweep) {
    const Time frame = driver->script->frame;
    const Time phase =
        sweep->origin + sweep->count++ * sweep->stride % sweep->points * frame / sweep->points;
    bc759x_wait(driver, (phase + frame - driver->now % frame) % frame);
}

// It changes bit 0, which shows that it was taken whatever is done to the other bits.
static uint16_t whole_write(Bc759xDriver *driver, unsigned address) {
    const bc759x_registers_t *state = &driver->ledger.state;
    const unsigned opcode = script_one_in(driver->script, 2) ? OP_DECODE_WT : OP_DIRECT_WT;
    for (;;) {
        const uint16_t command = bc759x_command(opcode + address, bc759x_filler(driver));
        bc759x_registers_t after = *state;
        bc759x_registers_apply(&after, command);
        if ((after.display[address] ^ state->display[address]) & 1) {
            return command;
        }
    }
}

// At least one in four writes a whole register, and the others change one bit each.
static void send_in_step(Bc759xDriver *driver, Sweep *sweep, unsigned first_register) {
    const unsigned run = run_length(driver);
    const unsigned place = sweep->count % CYCLE;
    const unsigned address = first_register + place / run;
    const unsigned bit = 1 + sweep->count % 7;
    const unsigned flip = driver->ledger.state.display[address] >> bit & 1 ? OP_SEG_OFF : OP_SEG_ON;
    wait_for_point(driver, sweep);
    bc759x_send_as(driver,
                   place % (run > 1 ? run : 2) ? bc759x_command(flip, 8 * address + bit)
                                               : whole_write(driver, address),
                   MANNER_PLAIN);
}

// A deadline that is counted in frames or slots is shortest at one phase.
static void sweep_late_bytes(Bc759xDriver *driver, Time origin) {
    // A command of 10 ms fits a frame and two points.
    Sweep sweep = {.points = 41, .stride = 2, .origin = origin};
    while (sweep.count < sweep.points) {
        const unsigned address = 1 + sweep.count % (driver->ledger.state.count - 1u);
        bc759x_wait(driver, driver->patient ? driver->script->frame : 0);
        wait_for_point(driver, &sweep);
        bc759x_send_as(driver, whole_write(driver, address), MANNER_LATE);
    }
    bc759x_watch(driver, 1);
}

static void sweep_frame(Script *script, unsigned from_percent, unsigned to_percent,
                        unsigned speed) {
    Bc759xDriver *driver = bc759x_driver_open(script);
    Sweep sweep = plan_sweep(driver);
    const unsigned end = sweep.points * to_percent / 100 + OVERLAP * sweep.tracks;
    // BC7591 has more registers than a cycle takes.
    const unsigned first_register = driver->ledger.state.count - CYCLE / run_length(driver);
    sweep.count = sweep.points * from_percent / 100;
    sweep.origin = driver->patient ? script_roll(script, 0, (unsigned)script->frame) : 0;

    // Register 0 is left alone: it blinks, and its steady LEDs mark the start of each frame.
    bc759x_wait_ready(driver);
    bc759x_paint(driver);
    bc759x_send(driver, OP_DIRECT_WT, 0xFF);
    bc759x_send(driver, OP_BLINK_WT_SET, 0x0F);
    bc759x_send(driver, OP_BLINK_SPEED, speed);
    const Time timed_at =
        driver->now + bc759x_showing_time(driver, bc759x_slots_to_time(driver, true) + SPARE_SLOTS);
    bc759x_work_keys(driver, bc759x_churn_keys);
    bc759x_watch(driver, 2);
    while (sweep.count < end) {
        send_in_step(driver, &sweep, first_register);
    }
    bc759x_watch(driver, 1);
    if (to_percent == 100) {
        sweep_late_bytes(driver, sweep.origin);
    }
    bc759x_wait_until(driver, timed_at);
    bc759x_driver_close(driver);
}

unsigned bc759x_count_phases(const Script *script) {
    (void)script;
    return PARTS;
}

void bc759x_write_phases(Script *script, unsigned index) {
    if (index == 0) {
        sweep_frame(script, 0, FIRST_PERCENT, 64);
    } else {
        sweep_frame(script, FIRST_PERCENT, 100, 128);
    }
}

// Where the design's frame begins is not known here, so it is the whole sweep again, shifted.
bool bc759x_fill_phases(Script *script) {
    if (!bc759x_lacks_any(script, GROUP_PHASES) && !bc759x_lacks_any(script, GROUP_OWN_PHASES)) {
        return false;
    }
    sweep_frame(script, 0, 100, script_roll(script, 51, 255));
    return true;
}
