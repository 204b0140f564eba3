// Writes a scenario as a firmware driver would run: it remembers what it has told the chip, sends
// only what the datasheet defines, and keeps count of the time.
#ifndef BCSIM_CHIPS_BCT72328S_STIMULUS_DRIVER_H
#define BCSIM_CHIPS_BCT72328S_STIMULUS_DRIVER_H

#include "chips/bct72328s/coverage/groups.h"
#include "sources/random/script.h"

// In hundredths of a frame, from a change until any correct design has shown it at the pins.
enum {
    BCT_UNTIL_STEADY = 100 * BCT_FRAMES_TO_SHOW + 5,
    BCT_UNTIL_PICTURE = 100 * BCT_FRAMES_TO_SHOW + 116, // a pulse of every grid
    BCT_UNTIL_WIDTH = 100 * BCT_FRAMES_TO_SHOW + 128,   // the key slot, and then a whole period
    BCT_UNTIL_KEYS = 100 * BCT_FRAMES_TO_READ + 5
};

enum {
    BCT_LONGEST_BURST = 260 // more than 8 bits can count
};

typedef struct {
    Script *script;
    Host host;    // wired to nothing
    Time lit_at;  // the end of bct_drive_light_up
    uint8_t junk; // for the bits of commands that the chip ignores
    uint8_t ram[BCT_CELLS];
    unsigned mode;
    unsigned width;
    bool is_cathode;
    bool is_fixed;
    bool is_writing;
    bool is_lit;
    bool is_scanning;
    uint32_t keys;
} BctDriver;

// Waits for the design to wake from its reset, with the chip's defaults.
BctDriver bct_driver(Script *script);
// The same, and then it shows a random picture. `style` is as in the coverage model.
BctDriver bct_drive_light_up(Script *script, unsigned mode, unsigned style, unsigned width);
// With random settings.
BctDriver bct_drive_any_light(Script *script);

void bct_drive_wait(BctDriver *driver, Time time);
void bct_drive_frames(BctDriver *driver, unsigned hundredths);
// How long it is until a frame of seven grids, counted from `lit_at`, has run for `phase`.
Time bct_drive_time_until(const BctDriver *driver, Time phase);
void bct_drive_idle_clock(BctDriver *driver, bool low);
void bct_drive_timing(BctDriver *driver, SerialTime which, Time time);

// Only `last_bits` of the last byte are sent. It doesn't note what the bytes do.
void bct_drive_send(BctDriver *driver, const int32_t *bytes, unsigned count, unsigned last_bits);
// Clocks out the low bits with STB as it is, each `half_period` low and high.
void bct_drive_bits(BctDriver *driver, uint32_t bits, unsigned count, Time half_period);
// What a host sends to other chips on the bus. Neither of these two keeps count of the time.
void bct_drive_foreign_clocks(BctDriver *driver, unsigned clocks);

void bct_drive_mode(BctDriver *driver, unsigned mode);
void bct_drive_new_mode(BctDriver *driver);
void bct_drive_setting(BctDriver *driver, bool is_cathode, bool is_fixed);
void bct_drive_control(BctDriver *driver, bool is_lit, unsigned width);
// Turns the display on, at another width than it had.
void bct_drive_new_width(BctDriver *driver);
uint8_t bct_drive_read_command(const BctDriver *driver);
void bct_drive_read(BctDriver *driver, unsigned bytes);

// A random value that shows differently from the cell's, if the cell shows at all.
uint8_t bct_drive_new_value(BctDriver *driver, unsigned address);
// After a write command, if a read has come since the last.
void bct_drive_write(BctDriver *driver, unsigned address, const uint8_t *values, unsigned count);
void bct_drive_write_new(BctDriver *driver, unsigned address, unsigned count);
// A short burst that shows the address mode, in any mode and on either panel. `place` is 0 or 1,
// and the two don't overlap.
void bct_drive_probe(BctDriver *driver, unsigned place);
// All of the RAM, in the address mode that it has. NULL: a new picture that tells the modes apart.
void bct_drive_picture(BctDriver *driver, const uint8_t *values);

void bct_drive_keys(BctDriver *driver, uint32_t keys);
// Some closed and some open, and not as they were.
void bct_drive_new_keys(BctDriver *driver);
// Moves keys, waits, and reads them: the rules then have judged the key scan and the display.
void bct_drive_look(BctDriver *driver);

#endif
