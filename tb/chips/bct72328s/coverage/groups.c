#include "chips/bct72328s/coverage/groups.h"

#include "core/device.h"

enum {
    TIMING_BINS = 2 * (BCT_USES * (BCT_TIMINGS - 1) + 1)
};

static const char *const modes[] = {"8x7", "9x7", "10x7", "11x6"};
static const char *const panels[] = {"anode", "cathode"};
static const char *const addressing[] = {"incrementing", "fixed"};
static const char *const lights[] = {"off", "on"};
static const char *const idles[] = {"high", "low"};
static const char *const uses[] = {"command", "write", "read"};

// Numbers the pairs low <= high.
static unsigned triangle(unsigned low, unsigned high) {
    return high * (high + 1) / 2 + low;
}

static unsigned triangle_high(unsigned bin) {
    unsigned high = 0;
    while (triangle(0, high + 1) <= bin) {
        high++;
    }
    return high;
}

unsigned bct_burst_bin(unsigned address, unsigned length, bool is_fixed) {
    return is_fixed ? BCT_RISING_BURSTS + length - 1 : triangle(address, address + length - 1);
}

void bct_burst_of(unsigned bin, unsigned *address, unsigned *length) {
    const unsigned last = triangle_high(bin);
    *address = bin - triangle(0, last);
    *length = last - *address + 1;
}

unsigned bct_keys_bin(uint32_t keys) {
    if (!keys || keys == BCT_ALL_KEYS) {
        return BCT_KEY_SETS - (keys ? 1 : 2);
    }
    return __builtin_popcount(keys) > 2 ? BCT_KEY_SETS
                                        : triangle(__builtin_ctz(keys), 31 - __builtin_clz(keys));
}

uint32_t bct_keys_of(unsigned bin) {
    if (bin >= BCT_KEY_SETS - 2) {
        return bin == BCT_KEY_SETS - 1 ? BCT_ALL_KEYS : 0;
    }
    const unsigned high = triangle_high(bin);
    return 1u << high | 1u << (bin - triangle(0, high));
}

unsigned bct_fewest_clocks(unsigned class) {
    return class < 9 ? class + 1 : 1u << (class - 5);
}

unsigned bct_clocks_class(uint64_t clocks) {
    unsigned class = 0;
    while (class + 1 < BCT_CLOCK_CLASSES && clocks >= bct_fewest_clocks(class + 1)) {
        class ++;
    }
    return class;
}

unsigned bct_timing_bin(unsigned timing, BctUse use, bool idles_low) {
    const unsigned row = timing - (timing > SERIAL_WAIT);
    return (timing == SERIAL_WAIT ? TIMING_BINS - 2 : 2 * (row * BCT_USES + use)) + idles_low;
}

Time bct_quiet_time(bool is_lit, Effort effort) {
    static const unsigned seconds[2][2] = {{2, 60}, {60, 15 * 60}};
    return seconds[effort == EFFORT_THOROUGH][is_lit] * SECOND;
}

static Label start_name(unsigned bin) {
    static const char *const starts[] = {[START_RANDOM] = "a random state",
                                         [START_ZEROS] = "zeros",
                                         [START_ONES] = "ones",
                                         [BCT_START_POWER_CYCLE] = "a power cycle"};
    static const char *const defaults[] = {"display off", "scan stopped", "default settings"};
    return format_label("%s after %s", defaults[bin % BCT_DEFAULT_KINDS],
                        starts[bin / BCT_DEFAULT_KINDS]);
}

static Label mode_name(unsigned bin) {
    return format_label("%02X, %s mode", bin / 2, bin % 2 ? "a new" : "the same");
}

static Label data_command_name(unsigned bin) {
    return format_label("%02X", BCT_DATA_COMMAND | bin / 4 << 4 | bin % 4 << 1);
}

static Label control_name(unsigned bin) {
    return format_label("%02X%s", BCT_CONTROL_COMMAND | bin % 64, bin / 64 ? ", scan stopped" : "");
}

static Label address_name(unsigned bin) {
    if (bin >= BCT_ADDRESS_AGAIN) {
        return format_label("the same again after %02X, %s", BCT_CELLS + bin / 2 % 2,
                            addressing[bin % 2]);
    }
    return format_label("%02X, %s", BCT_ADDRESS_COMMAND | bin / 2, addressing[bin % 2]);
}

static Label data_name(unsigned bin) {
    return format_label("%02X at %02X", bin % 256, bin / 256);
}

static Label style_name(unsigned style) {
    return format_label("%s, %s", panels[style / 2], addressing[style % 2]);
}

static Label data_style_name(unsigned bin) {
    return format_label("%02X, %s", bin % 256, style_name(bin / 256).text);
}

static Label data_cross_name(unsigned bin) {
    const unsigned cells = 256 * BCT_CELLS;
    return format_label("%s, %s", data_name(bin % cells).text, style_name(bin / cells).text);
}

static Label burst_name(unsigned bin) {
    if (bin >= BCT_RISING_BURSTS) {
        return format_label("%u to a fixed address", bin - BCT_RISING_BURSTS + 1);
    }
    unsigned address = 0;
    unsigned length = 0;
    bct_burst_of(bin, &address, &length);
    return format_label("%u from %02X up", length, address);
}

static Label hidden_name(unsigned bin) {
    const unsigned rest = bin / BCT_CELLS;
    return format_label("%02X in %s, %s, %s", bin % BCT_CELLS, modes[rest / 4],
                        lights[rest / 2 % 2], panels[rest % 2]);
}

static Label pair_name(unsigned bin) {
    static const char *const kinds[] = {"read", "same mode",  "new mode", "write command",
                                        "ON",   "OFF",        "address",  "cut byte",
                                        "data", "data for 0E"};
    static const char *const in_force[] = {"on",    "off",   "stopped", "incrementing",
                                           "fixed", "anode", "cathode"};
    const unsigned pair = bin / BCT_IN_FORCE_KINDS;
    return format_label("%s, %s (%s)", kinds[bct_pair_first(pair)], kinds[pair % BCT_KINDS],
                        in_force[bin % BCT_IN_FORCE_KINDS]);
}

static Label settings_name(unsigned bin) {
    return format_label("%s, %s, %s, width %u", modes[bin / 64], style_name(bin / 16 % 4).text,
                        lights[bin / 8 % 2], bin % 8);
}

static Label plain_name(unsigned bin) {
    return format_label("%s, %s, all %s", modes[bin / 4], panels[bin / 2 % 2], lights[bin % 2]);
}

static Label keys_name(unsigned bin) {
    const uint32_t keys = bct_keys_of(bin);
    if (!keys || keys == BCT_ALL_KEYS) {
        return format_label(keys ? "all keys" : "no key");
    }
    const int low = __builtin_ctz(keys);
    const int high = 31 - __builtin_clz(keys);
    return low == high ? format_label("key %d", low) : format_label("keys %d and %d", low, high);
}

static Label key_settings_name(unsigned bin) {
    const unsigned rest = bin / 2 / BCT_KEYS;
    return format_label("key %u %s in %s, %s", bin / 2 % BCT_KEYS, bin % 2 ? "closed" : "open",
                        modes[rest / 2], lights[rest % 2]);
}

static Label cut_name(unsigned bin) {
    static const char *const places[] = {"a command",  "the first data byte", "a later data byte",
                                         "key byte 1", "key byte 2",          "key byte 3"};
    if (bin >= BCT_CUT_HASTY) {
        return format_label("%s, then the shortest STB high", places[bin - BCT_CUT_HASTY]);
    }
    return bin == BCT_CUT_EMPTY ? format_label("no clock")
                                : format_label("%u bits of %s", bin % 7 + 1, places[bin / 7]);
}

static Label phase_name(unsigned bin) {
    return format_label("part %u after GR1 falls", bin);
}

static Label bus_name(unsigned bin) {
    const unsigned class = bin / 2 / BCT_USES;
    return format_label("%u%s clocks after a %s, idle %s", bct_fewest_clocks(class),
                        class < 8 ? "" : " or more", uses[bin / 2 % BCT_USES], idles[bin % 2]);
}

static Label timing_name(unsigned bin) {
    const bool is_wait = bin >= TIMING_BINS - 2;
    const unsigned row = bin / 2 / BCT_USES;
    const unsigned timing = is_wait ? SERIAL_WAIT : row + (row >= SERIAL_WAIT);
    const char *name = timing < SERIAL_TIMES       ? serial_times[timing].name
                       : timing == BCT_TIMING_SLOW ? "slow"
                                                   : "ordinary";
    return format_label("%s, %s%s, idle %s", uses[is_wait ? BCT_USE_READ : bin / 2 % BCT_USES],
                        name, timing < SERIAL_TIMES ? " at its limit" : "", idles[bin % 2]);
}

static Label silence_name(bool is_lit, Effort effort) {
    return format_label("%s with the display %s",
                        format_duration(bct_quiet_time(is_lit, effort)).text, lights[is_lit]);
}

static Label quiet_name(unsigned bin) {
    if (bin == BCT_QUIET_SELECTED) {
        return format_label("keys that move while STB is low");
    }
    if (bin == BCT_QUIET_LONG_DARK) {
        return format_label("a key after %s of display OFF", format_duration(BCT_LONG_DARK).text);
    }
    return bin == BCT_QUIET_PAUSE
               ? format_label("%s inside a byte", format_duration(BCT_LONG_PAUSE).text)
               : silence_name(bin == BCT_QUIET_LIT, EFFORT_DEFAULT);
}

static Label long_quiet_name(unsigned bin) {
    return silence_name(bin, EFFORT_THOROUGH);
}

const CoverGroup bct_cover_groups[BCT_GROUP_COUNT] = {
    [BCT_GROUP_START] = {"start", "the defaults, from each kind of start state",
                         BCT_STARTS *BCT_DEFAULT_KINDS, EFFORT_DEFAULT, start_name},
    [BCT_GROUP_MODE_COMMANDS] = {"mode-commands", "every code, as a new mode and as the same", 128,
                                 EFFORT_DEFAULT, mode_name},
    [BCT_GROUP_DATA_COMMANDS] = {"data-commands", "every write and read command", 16,
                                 EFFORT_DEFAULT, data_command_name},
    [BCT_GROUP_CONTROL_COMMANDS] = {"control-commands",
                                    "every code, with the key scan on and stopped", 128,
                                    EFFORT_DEFAULT, control_name},
    [BCT_GROUP_ADDRESS_COMMANDS] = {"address-commands", "every code, in both address modes",
                                    BCT_ADDRESS_AGAIN + 4, EFFORT_DEFAULT, address_name},
    [BCT_GROUP_DATA] = {"data", "every value at every address", 256 * BCT_CELLS, EFFORT_DEFAULT,
                        data_name},
    [BCT_GROUP_DATA_STYLES] = {"data-styles", "every value x panel x address mode",
                               256 * BCT_STYLES, EFFORT_DEFAULT, data_style_name},
    [BCT_GROUP_BURSTS] = {"bursts", "every first address and length", BCT_RISING_BURSTS + BCT_CELLS,
                          EFFORT_DEFAULT, burst_name},
    [BCT_GROUP_HIDDEN_WRITES] = {"hidden-writes", "every address written in each mode, on and off",
                                 4 * BCT_MODES *BCT_CELLS, EFFORT_DEFAULT, hidden_name},
    [BCT_GROUP_PAIRS] = {"pairs", "every ordered pair of transfers, with each state in force",
                         BCT_PAIRS *BCT_IN_FORCE_KINDS, EFFORT_DEFAULT, pair_name},
    [BCT_GROUP_SETTINGS] = {"settings", "mode x panel x address mode x on/off x width, with keys",
                            256, EFFORT_DEFAULT, settings_name},
    [BCT_GROUP_PLAIN_PICTURES] = {"plain-pictures", "all dark and all lit, by mode and panel", 16,
                                  EFFORT_DEFAULT, plain_name},
    [BCT_GROUP_KEYS] = {"keys", "every key, every pair, none and all", BCT_KEY_SETS, EFFORT_DEFAULT,
                        keys_name},
    [BCT_GROUP_KEY_SETTINGS] = {"key-settings", "every key open and closed x mode x on/off",
                                4 * BCT_MODES *BCT_KEYS, EFFORT_DEFAULT, key_settings_name},
    [BCT_GROUP_CUTS] = {"cuts", "STB rising at each bit of each kind of byte",
                        BCT_CUT_HASTY + BCT_CUT_PLACES, EFFORT_DEFAULT, cut_name},
    [BCT_GROUP_WRITE_PHASES] = {"write-phases", "data ending in each part of the frame", BCT_PHASES,
                                EFFORT_DEFAULT, phase_name},
    [BCT_GROUP_READ_PHASES] = {"read-phases", "a read ending in each part of the frame", BCT_PHASES,
                               EFFORT_DEFAULT, phase_name},
    [BCT_GROUP_CONTROL_PHASES] = {"control-phases", "a control command in each part of the frame",
                                  BCT_CONTROL_PHASES, EFFORT_DEFAULT, phase_name},
    [BCT_GROUP_SHARED_BUS] = {"shared-bus", "from 1 to thousands of clocks with STB high",
                              2 * BCT_USES *BCT_CLOCK_CLASSES, EFFORT_DEFAULT, bus_name},
    [BCT_GROUP_TIMING] = {"timing", "each AC limit and a slow host, with CLK idle high and low",
                          TIMING_BINS, EFFORT_DEFAULT, timing_name},
    [BCT_GROUP_QUIET] = {"quiet", "a silent host with a key held, for up to a minute", BCT_QUIETS,
                         EFFORT_DEFAULT, quiet_name},
    [BCT_GROUP_DATA_CROSS] = {"data-cross", "every value x address x panel x address mode",
                              256 * BCT_CELLS *BCT_STYLES, EFFORT_THOROUGH, data_cross_name},
    [BCT_GROUP_LONG_QUIET] = {"long-quiet", "the same for up to a quarter of an hour", 2,
                              EFFORT_THOROUGH, long_quiet_name},
};
