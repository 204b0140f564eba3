// BCT72328S's functional coverage model. docs/coverage-bct72328s.md says what each group wants.
#ifndef BCSIM_CHIPS_BCT72328S_COVERAGE_GROUPS_H
#define BCSIM_CHIPS_BCT72328S_COVERAGE_GROUPS_H

#include "board/host.h"
#include "chips/bct72328s/protocol.h"
#include "core/coverage.h"

// The comments give a bin's number as digits, the highest first, each with its base.
typedef enum {
    BCT_GROUP_START,            // BctStart 4, BctDefault 3
    BCT_GROUP_MODE_COMMANDS,    // code 64, is new 2
    BCT_GROUP_DATA_COMMANDS,    // panel and spare bit 4, fixed 2, read 2
    BCT_GROUP_CONTROL_COMMANDS, // scan stopped 2, code 64
    BCT_GROUP_ADDRESS_COMMANDS, // code 64, fixed 2; then BCT_ADDRESS_AGAIN
    BCT_GROUP_DATA,             // address 14, value 256
    BCT_GROUP_DATA_STYLES,      // style 4, value 256
    BCT_GROUP_BURSTS,           // bct_burst_bin
    BCT_GROUP_HIDDEN_WRITES,    // mode 4, lit 2, cathode 2, address 14
    BCT_GROUP_PAIRS,            // bct_pair_bin, BctInForce 7
    BCT_GROUP_SETTINGS,         // mode 4, style 4, lit 2, width 8
    BCT_GROUP_PLAIN_PICTURES,   // mode 4, cathode 2, all lit 2
    BCT_GROUP_KEYS,             // bct_keys_bin
    BCT_GROUP_KEY_SETTINGS,     // mode 4, lit 2, key 20, closed 2
    BCT_GROUP_CUTS,             // BctCutPlace 6, bits less one 7; then BCT_CUT_EMPTY and so on
    BCT_GROUP_WRITE_PHASES,
    BCT_GROUP_READ_PHASES,
    BCT_GROUP_CONTROL_PHASES,
    BCT_GROUP_SHARED_BUS, // bct_clocks_class, BctUse before 3, idles low 2
    BCT_GROUP_TIMING,     // bct_timing_bin
    BCT_GROUP_QUIET,      // BctQuiet
    BCT_GROUP_DATA_CROSS, // style 4, address 14, value 256
    BCT_GROUP_LONG_QUIET, // lit 2
    BCT_GROUP_COUNT
} BctGroup;

// After the three of StartState.
enum {
    BCT_START_POWER_CYCLE = 3,
    BCT_STARTS
};

typedef enum {
    BCT_DEFAULT_DARK,
    BCT_DEFAULT_STOPPED,
    BCT_DEFAULT_PICTURE,
    BCT_DEFAULT_KINDS
} BctDefault;

// Of a transfer. Data after a read is undefined, so those two pairs are left out.
typedef enum {
    BCT_KIND_READ,
    BCT_KIND_SAME_MODE,
    BCT_KIND_NEW_MODE,
    BCT_KIND_SETTING, // a write command
    BCT_KIND_ON,
    BCT_KIND_OFF,
    BCT_KIND_ADDRESS, // with no data
    BCT_KIND_CUT,     // with no whole byte
    BCT_KIND_WRITE,
    BCT_KIND_INVALID_WRITE,
    BCT_KINDS
} BctKind;

typedef enum {
    BCT_IN_FORCE_LIT,
    BCT_IN_FORCE_DARK,
    BCT_IN_FORCE_STOPPED,
    BCT_IN_FORCE_INCREMENT,
    BCT_IN_FORCE_FIXED,
    BCT_IN_FORCE_ANODE,
    BCT_IN_FORCE_CATHODE,
    BCT_IN_FORCE_KINDS
} BctInForce;

typedef enum {
    BCT_CUT_COMMAND,
    BCT_CUT_FIRST_DATA,
    BCT_CUT_LATER_DATA,
    BCT_CUT_KEY_BYTE,
    BCT_CUT_PLACES = BCT_CUT_KEY_BYTE + BCT_KEY_BYTES
} BctCutPlace;

typedef enum {
    BCT_USE_COMMAND,
    BCT_USE_WRITE,
    BCT_USE_READ,
    BCT_USES
} BctUse;

// After the limits of SerialTime.
enum {
    BCT_TIMING_ORDINARY = SERIAL_TIMES,
    BCT_TIMING_SLOW,
    BCT_TIMINGS
};

typedef enum {
    BCT_QUIET_DARK,
    BCT_QUIET_LIT,
    BCT_QUIET_PAUSE,     // inside a byte
    BCT_QUIET_SELECTED,  // keys that moved with STB low are read as soon as it has risen
    BCT_QUIET_LONG_DARK, // silent or not
    BCT_QUIETS
} BctQuiet;

enum {
    BCT_STYLES = 4, // cathode 2, fixed 2
    BCT_RISING_BURSTS = BCT_CELLS * (BCT_CELLS + 1) / 2,
    BCT_PAIRS = BCT_KINDS * BCT_KINDS - 2,
    BCT_KEY_SETS = BCT_KEYS * (BCT_KEYS + 1) / 2 + 2,
    BCT_ADDRESS_AGAIN = 128, // the last valid address, after data for 0E or 0F: 0F 2, fixed 2
    BCT_CUT_EMPTY = 7 * BCT_CUT_PLACES, // a pulse of STB alone
    BCT_CUT_HASTY,                      // and then the shortest STB high: BctCutPlace 6
    BCT_PHASES = 1024,
    BCT_CONTROL_PHASES = 128,
    BCT_CLOCK_CLASSES = 18
};

#define BCT_SLOW_PULSE MILLISECOND
#define BCT_LONG_PAUSE SECOND
// More than 2^22 us, or 1,024 frames of the reference.
#define BCT_LONG_DARK (4250 * MILLISECOND)

extern const CoverGroup bct_cover_groups[BCT_GROUP_COUNT];

static inline unsigned bct_pair_bin(BctKind first, BctKind second) {
    return (BCT_KINDS - 1 - first) * BCT_KINDS + second;
}

static inline BctKind bct_pair_first(unsigned pair) {
    return BCT_KINDS - 1 - pair / BCT_KINDS;
}

// Rising bursts by their first and last address, and then fixed ones by their length.
unsigned bct_burst_bin(unsigned address, unsigned length, bool is_fixed);
void bct_burst_of(unsigned bin, unsigned *address, unsigned *length);
// No key, every key alone, every pair, and all. Any other set gives BCT_KEY_SETS.
unsigned bct_keys_bin(uint32_t keys);
uint32_t bct_keys_of(unsigned bin);
// 1 to 8 one by one, 9 to 15, and then each power of two.
unsigned bct_clocks_class(uint64_t clocks);
unsigned bct_fewest_clocks(unsigned class);
// Only a read has a wait.
unsigned bct_timing_bin(unsigned timing, BctUse use, bool idles_low);
// How long a host is silent with a key held.
Time bct_quiet_time(bool is_lit, Effort effort);

#endif
