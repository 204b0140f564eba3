#include "chips/bct72328s/stimulus/random.h"

#include "board/host.h"
#include "sources/random/random_scenario.h"

void bct72328s_random_start(Script *script) {
    if (!script->beyond_datasheet || !script_one_in(script, 3)) {
        script_add(script, "wait 1ms\nsend 40\nsend C0");
        script_bytes(script, 14);
        script_add(script, "send %02X\n", script_roll(script, 0x88, 0x8F));
    }
}

static void write_ram(Script *script) {
    const unsigned panel = script_roll(script, 0, 1);
    const bool fixed = script_one_in(script, 4);
    const unsigned address = script_roll(script, 0, 15);
    if (!script->beyond_datasheet || script_one_in(script, 2)) {
        script_add(script, "send %02X\n", 0x40 | panel << 5 | (unsigned)fixed << 2);
    }
    script_add(script, "%s %02X",
               script_one_in(script, 6) ? format_label("abort %u", address % 8).text : "send",
               0xC0 | address);
    script_bytes(script, script_roll(script, 1,
                                     script->beyond_datasheet || address > 13 ? 16 : 14 - address));
}

static void control_display(Script *script) {
    if (script_one_in(script, 3)) {
        script_add(script, "DISPLAY_MODE %u\n", script_roll(script, 0, 3));
    }
    const unsigned on = script_one_in(script, 6) ? 0 : 8;
    script_add(script, "DISPLAY_CONTROL %X\n", on | script_roll(script, 0, 7));
}

static void read_keys(Script *script) {
    if (script->beyond_datasheet) {
        const unsigned command = 0x42 | script_roll(script, 0, 15) << 2;
        script_add(script, "read %02X %u\n", command, script_roll(script, 1, 6));
    } else {
        script_add(script, "send 40\nread 42 %u\n", script_roll(script, 1, 3));
    }
}

static void change_timing(Script *script) {
    const bool breaks_limits = script->beyond_datasheet && script_one_in(script, 10);
    if (script_one_in(script, 3)) {
        script_add(script, "timing limits\n");
    } else {
        for (size_t i = 0; i < SERIAL_TIMES; i++) {
            const unsigned limit = (unsigned)serial_times[i].limit;
            script_timed(script, format_label("timing %s", serial_times[i].name).text,
                         breaks_limits ? limit / 4 : limit, breaks_limits ? limit : 8 * US);
        }
    }
    script_add(script, "clk-idle %s\n", script_one_in(script, 2) ? "high" : "low");
}

static void wiggle_serial_pins(Script *script) {
    static const char *const pulses[] = {"pulse clk", "pulse clk", "pulse din", "pulse stb"};
    script_add(script, "pin stb %u\n", script_roll(script, 0, 1));
    for (unsigned steps = script_roll(script, 1, 24); steps > 0; steps--) {
        script_timed(script, "wait", 30, 3 * US);
        script_timed(script, pulses[script_roll(script, 0, COUNT_OF(pulses) - 1)], 30, 3 * US);
    }
    script_add(script, "wait 1us\npin stb 1\nwait 1us\n");
}

const RandomAction bct72328s_random_actions[] = {
    {write_ram, 60, false},
    {control_display, 30, false},
    {read_keys, 30, false},
    {random_settle, 30, false},
    {random_pause_briefly, 30, false},
    {random_move_keys, 20, false},
    {random_storm_keys, 1, false},
    {random_change_bounce, 2, false},
    {change_timing, 15, false},
    {random_cycle_power, 2, false},
    {random_send_any_bytes, 10, true},
    {wiggle_serial_pins, 4, true},
    {NULL, 0, false},
};
