// The receiver at its limits: FF FF far off the rate, a long run of slow commands, and the
// deadline.
#include "board/uart_decoder.h"
#include "chips/bc759x/stimulus/driver.h"
#include "chips/bc759x/stimulus/generators.h"
#include "core/checker.h"

static void write_new_picture(Bc759xDriver *driver) {
    const unsigned old = driver->ledger.state.display[0];
    bc759x_send(driver, OP_WRITE_ALL, 1 + (old + script_roll(driver->script, 0, 0xFD)) % 0xFF);
}

// Each wait for a reply ends with a lone byte and a longer pause.
static void vary_bit_time(Bc759xDriver *driver) {
    Script *script = driver->script;
    _Static_assert(SLOWEST_TENTHS - FASTEST_TENTHS + 1 == PAUSE_COUNT, "one pause for each");
    for (unsigned i = 0; i < PAUSE_COUNT; i++) {
        const unsigned tenths = FASTEST_TENTHS + i;
        const Time pause = (FIRST_PAUSE + i) * PAUSE_STEP + 2 * MILLISECOND;
        // The picture shows that nothing else came of it, and that the receiver is back in step.
        write_new_picture(driver);
        script_add(script, "wait 3ms\nbaud %u\nsend FF\nwait %uus\nsend FF\nbaud 9600\n",
                   (96000 + tenths - 1) / tenths, script_roll(script, 1000, 4000));
        bc759x_wait(driver, driver->limits->key_response + 2 * UART_BYTE_TIME - pause);
        script_add(script, "send");
        script_bytes(script, 1);
        bc759x_wait(driver, pause);
    }
    write_new_picture(driver);
    bc759x_watch(driver, 2);
}

// A design that takes a little too long over each falls behind.
static void rotate_fast(Bc759xDriver *driver) {
    Script *script = driver->script;
    if (script->chip->checker->cover.groups[GROUP_STREAMS].bins <= STREAM_OF_ROTATIONS) {
        return;
    }
    const unsigned opcode = OP_ROTATE_R + script_roll(script, 0, 1);
    bc759x_paint(driver);
    for (unsigned i = 0; i < STREAM_ROTATIONS; i++) {
        bc759x_send_as(driver, bc759x_command(opcode, bc759x_filler(driver)), MANNER_FAST);
    }
    bc759x_watch(driver, 2);
    write_new_picture(driver);
}

// Whether each second byte pairs is open. The checker reads it from the light, and warns of a short
// deadline.
static void measure_deadline(Bc759xDriver *driver) {
    enum {
        STEP_US = 1000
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
    rotate_fast(driver);
    measure_deadline(driver);
    bc759x_driver_close(driver);
}
