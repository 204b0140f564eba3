// Checks the scan itself: its rate, and that one digit is on at a time.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_SCAN_H
#define BCSIM_CHIPS_BC759X_CHECKER_SCAN_H

#include "chips/bc759x/checker/registers.h"
#include "chips/bc759x/checker/slots.h"

typedef struct {
    bool has_previous; // the slot before
    Time previous_start;
    Time previous_on;
    uint64_t previous_number;
    Time run_time; // of the frames that are not judged yet
    unsigned run_frames;
} Bc759xDigitRate;

typedef struct {
    const Bc759xContext *context;
    Time frame;      // as last measured
    Time total_time; // of all the frames that were judged
    uint64_t total_frames;
    Time last_dark_at; // when the last digit went off
    Time paused_at;    // the end of the last dark half frame
    Bc759xDigitRate digit[MAX_DIGIT_LINES];
} Bc759xScan;

// Drops the frames that are not judged yet. With `distrust`, the last measurement too.
void bc759x_scan_restart(Bc759xScan *scan, bool distrust);
void bc759x_scan_note_digits(Bc759xScan *scan, uint32_t before, uint32_t digits);
// The digits have been low from `since` until now. False if they overlap.
bool bc759x_scan_check_digits(Bc759xScan *scan, uint32_t digits, Time since, uint64_t slots);
void bc759x_scan_check_slot(Bc759xScan *scan, const Bc759xRegisters *registers,
                            const Bc759xSlot *slot);
// Whether the digit's last slot was much less than a frame before this one.
bool bc759x_scan_is_early(const Bc759xScan *scan, const Bc759xSlot *slot);
void bc759x_scan_finish(Bc759xScan *scan);

#endif
