// The receiver against the clock: commands at every point of the frame, FF FF far off the rate, and
// the length of the deadline.
#include <stdlib.h>

#include "board/uart_decoder.h"
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"

// A sweep takes seconds anyway, so each half of it times a slow blink speed.
enum {
    HALVES = 2
};

// The frame has `points`, and each command is `stride` of them after the last: a little over
// one of the `tracks` in a few frames. So each of the tracks creeps through its own part of the
// frame, and an error in the frame's length only stretches the steps.
typedef struct {
    unsigned tracks;
    unsigned points;
    unsigned stride;
    Time origin;
    unsigned count; // of commands so far
    unsigned end;
} Sweep;

static Sweep plan_sweep(const Script *script) {
    Sweep sweep = {.tracks = 1, .points = FRAME_PHASES * 5 / 4};
    unsigned best = 1;
    for (unsigned frames = 1; frames <= 3; frames++) {
        const unsigned tracks = (unsigned)(frames * script->frame / UART_BITS(20.1));
        if ((frames == 1 || tracks % frames) && tracks * best > sweep.tracks * frames) {
            best = frames;
            sweep.tracks = tracks;
        }
    }
    // The second bytes are to end halfway between the points at which the first do.
    while ((best * sweep.points + 1) % sweep.tracks ||
           labs((long)(UART_BYTE_TIME * sweep.points * 100 / script->frame % 100) - 50) > 15) {
        if (++sweep.points > FRAME_PHASES * 4 / 3 &&
            (best * sweep.points + 1) % sweep.tracks == 0) {
            break;
        }
    }
    sweep.stride = (best * sweep.points + 1) / sweep.tracks;
    return sweep;
}

static void send_in_step(Bc759xDriver *driver, Sweep *sweep, unsigned opcode, unsigned data) {
    const Time frame = driver->script->frame;
    const Time phase =
        sweep->origin + sweep->count++ * sweep->stride % sweep->points * frame / sweep->points;
    bc759x_wait(driver, (phase + frame - driver->now % frame) % frame);
    bc759x_send(driver, opcode, data);
}

// Changes each LED of a register once: one by one for the most part, as that takes fewest looks.
static void rewrite_register(Bc759xDriver *driver, Sweep *sweep, unsigned address) {
    Script *script = driver->script;
    const unsigned old = driver->ledger.state.display[address];
    if (script_one_in(script, driver->ledger.state.count > 8 ? 2 : 8)) {
        bc759x_registers_t after = driver->ledger.state;
        const unsigned data = script_roll(script, 0, 0xFF);
        bc759x_registers_apply(&after, bc759x_command(OP_DECODE_WT + address, data));
        if (after.display[address] != old && script_one_in(script, 2)) {
            send_in_step(driver, sweep, OP_DECODE_WT + address, data);
        } else {
            send_in_step(driver, sweep, OP_DIRECT_WT + address, data == old ? ~data : data);
        }
        return;
    }
    for (unsigned bit = 0; bit < 8 && sweep->count < sweep->end; bit++) {
        send_in_step(driver, sweep, old >> bit & 1 ? OP_SEG_OFF : OP_SEG_ON, 8 * address + bit);
    }
}

static void sweep_frame(Script *script, unsigned part, unsigned parts, unsigned speed) {
    enum {
        OVERLAP = 4 // steps, for the drift from one scenario to the next
    };
    Bc759xDriver *driver = bc759x_driver_open(script);
    Sweep sweep = plan_sweep(script);
    sweep.count = sweep.points * part / parts;
    sweep.end = sweep.points * (part + 1) / parts + OVERLAP * sweep.tracks;
    sweep.origin = driver->patient ? script_roll(script, 0, (unsigned)script->frame) : 0;

    // Register 0 is left alone: it blinks, and its steady LEDs mark the start of each frame.
    bc759x_wait_ready(driver);
    bc759x_paint(driver);
    bc759x_send(driver, OP_DIRECT_WT, 0xFF);
    bc759x_send(driver, OP_BLINK_WT_SET, 0x0F);
    bc759x_send(driver, OP_BLINK_SPEED, speed);
    const Time speed_set_at = driver->now;
    bc759x_work_keys(driver, bc759x_churn_keys);
    bc759x_watch(driver, 2);
    while (sweep.count < sweep.end) {
        for (unsigned address = 1; address < driver->ledger.state.count && sweep.count < sweep.end;
             address++) {
            rewrite_register(driver, &sweep, address);
        }
        bc759x_watch(driver, 1);
    }
    driver->commanded_at = speed_set_at;
    bc759x_watch(driver, bc759x_slots_to_time(driver, true));
    bc759x_driver_close(driver);
}

unsigned bc759x_count_phases(const Script *script) {
    (void)script;
    return HALVES;
}

void bc759x_write_phases(Script *script, unsigned index) {
    sweep_frame(script, index, HALVES, index ? 128 : script_roll(script, 64, 95));
}

// Where the design's frame begins is not known here, so it is the whole sweep again, shifted.
bool bc759x_fill_phases(Script *script) {
    if (!bc759x_lacks_any(script, GROUP_PHASES)) {
        return false;
    }
    sweep_frame(script, 0, 1, script_roll(script, 51, 255));
    return true;
}

static void vary_bit_time(Bc759xDriver *driver) {
    Script *script = driver->script;
    for (unsigned tenths = FASTEST_TENTHS; tenths <= SLOWEST_TENTHS; tenths++) {
        // The picture shows that nothing else came of it, and that the receiver is back in step.
        bc759x_send(driver, OP_WRITE_ALL, script_roll(script, 1, 0xFF));
        script_add(script, "wait 3ms\nbaud %u\nsend FF\nwait %uus\nsend FF\nbaud 9600\n",
                   (96000 + tenths - 1) / tenths, script_roll(script, 1000, 4000));
        bc759x_wait(driver, driver->limits->key_response + 3 * UART_BYTE_TIME);
    }
}

// The vendor's libraries send this to both chips, though some of it is past BC7595's table.
static void clear_as_vendor(Bc759xDriver *driver) {
    Script *script = driver->script;
    bc759x_paint(driver);
    bc759x_mix_blinking(driver);
    bc759x_send(driver, OP_DIM_CTL, script_roll(script, 1, 15));
    for (unsigned address = 0; address < BLINK_BIT_REGISTERS; address++) {
        script_add(script, "send %02X FF\n", OP_BLINK_WT_CLR + address);
    }
    script_add(script, "send D0 00 D1 00\nwait 6 frames\nDIM_CTL 0\n");
}

// Whether each second byte pairs is open. The checker reads it from the light, and warns of a short
// deadline.
static void measure_deadline(Bc759xDriver *driver) {
    enum {
        STEP_US = 500
    };
    Script *script = driver->script;
    const unsigned last_us = (unsigned)(driver->limits->deadline / MICROSECOND) - 3000;
    for (unsigned us = BC759X_PAIRING_TIME / MICROSECOND + STEP_US; us <= last_us; us += STEP_US) {
        script_add(script, "send 01 3F\nsend 01\nwait %uus\nsend 06\nwait 40ms\n",
                   us < last_us ? us : us - 50);
    }
}

void bc759x_write_link(Script *script, unsigned index) {
    (void)index;
    Bc759xDriver *driver = bc759x_driver_open(script);
    bc759x_wait_ready(driver);
    vary_bit_time(driver);
    clear_as_vendor(driver);
    measure_deadline(driver);
    bc759x_driver_close(driver);
}
