// Writes a generated scenario, and keeps track of its time, its keys and the chip's state. The
// scenario is open loop, so each wait is what the rules need on the slowest legal design.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_DRIVER_H
#define BCSIM_CHIPS_BC759X_STIMULUS_DRIVER_H

#include "chips/bc759x/checker/rules.h"
#include "chips/bc759x/coverage/claims.h"
#include "sources/random/script.h"

typedef struct Bc759xDriver Bc759xDriver;

struct Bc759xDriver {
    Script *script;
    const Bc759xLimits *limits;
    bool patient; // it fills holes, so the design may be one that takes longer to show things
    Time now;
    Time commanded_at; // the end of the latest command
    unsigned baud;
    Time wrapped_at; // from then on the blink speed holds on any design
    Time replied_at; // by then a missing reply has failed

    KeySet closed;
    Time keys_rest_at; // by then the latest change must have been reported
    Time busy_from;    // TX is likely to be busy between these
    Time busy_until;
    // NULL, or what works the keys in the background of the waits. It sets its next time.
    void (*move_keys)(Bc759xDriver *driver);
    Time keys_due;
    Time keys_needed_until;
    bool keys_prompt; // it never waits, so it can move them between the host's bytes as well
    KeySet glitching; // those that must move back by `keys_due`
    unsigned key_step;

    Coverage expected; // the bins that are hit so far if all goes well, or are not this scenario's
    Bc759xLedger ledger;
};

// At power-on. bc759x_driver_close lets the keys and replies be judged, and frees it.
Bc759xDriver *bc759x_driver_open(Script *script);
void bc759x_driver_close(Bc759xDriver *driver);
// Whether a run that fills holes lacks any of these bins, or any of the group's.
bool bc759x_lacks(const Script *script, Bc759xGroup group, unsigned first, unsigned count);
bool bc759x_lacks_any(const Script *script, Bc759xGroup group);

void bc759x_wait(Bc759xDriver *driver, Time time);
void bc759x_wait_until(Bc759xDriver *driver, Time time);
// The delay after power-on or RESET.
void bc759x_wait_ready(Bc759xDriver *driver);

static inline uint16_t bc759x_command(unsigned opcode, unsigned data) {
    return (uint16_t)(opcode << 8 | (data & 0xFF));
}

enum {
    OP_DIRECT_WT = 0x00,
    OP_BLINK_WT_CLR = 0x20,
    OP_BLINK_WT_SET = 0x30,
    OP_ROTATE_R = 0x5F, // and then ROTATE_L
    OP_DECODE_WT = 0x80,
    OP_DECODE_EXT = 0xB0,
    OP_SEG_OFF = 0xC0,
    OP_SEG_ON = 0xC1,
    OP_BLINK_DIG_CTL = 0xD0,
    OP_GLOBAL_CTL = 0xF0,
    OP_WRITE_ALL = 0xF1,
    OP_BLINK_SPEED = 0xF2,
    OP_DIM_CTL = 0xF3,
    BLINK_OFF = 1,
    DISP_OFF = 2,
    BLINK_BIT_REGISTERS = 16 // at most; the others blink as a whole
};

// What sending the command at `*now` would be, and when it would end.
Bc759xOccasion bc759x_foresee(const Bc759xDriver *driver, uint16_t command, Bc759xManner manner,
                              Time *now);
void bc759x_send_as(Bc759xDriver *driver, uint16_t command, Bc759xManner manner);
void bc759x_send(Bc759xDriver *driver, unsigned opcode, unsigned data);
// Any number, for bc759x_numbered.
unsigned bc759x_filler(Bc759xDriver *driver);

// Gives every register another value, with lit and dark LEDs.
void bc759x_paint(Bc759xDriver *driver);
// Makes some of each register's lit LEDs blink, and some not.
void bc759x_mix_blinking(Bc759xDriver *driver);

// From a command until each digit has been judged in that many slots since it had to take effect.
Time bc759x_showing_time(const Bc759xDriver *driver, unsigned slots);
// Waits that out for the latest command.
void bc759x_watch(Bc759xDriver *driver, unsigned slots);
// The slots in which an LED that doesn't blink fails, and in which the rate is timed to 5%.
unsigned bc759x_slots_to_blink(const Bc759xDriver *driver);
unsigned bc759x_slots_to_time(const Bc759xDriver *driver, bool precisely);
// Whether that speed's bin is wanted. From then on it isn't.
bool bc759x_take_speed(Bc759xDriver *driver, unsigned speed);
// Sets it and times it. `wait_out`: if it is lowered, first wait for a counter to wrap.
void bc759x_time_speed(Bc759xDriver *driver, unsigned speed, bool wait_out);

#endif
