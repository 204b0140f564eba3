#include "sources/trace/tests/faults.h"

#define BIT_TIME (SECOND / 9600)
// The slowest blink leaves an LED dark for 256 frames.
#define LONGER_THAN_A_BLINK (3300 * MILLISECOND)
#define SHORT (50 * MILLISECOND)

// The last bit that goes into the chain before a digit comes on is segment A of the first register.
static void force_chain(Probes *probes, unsigned segment, bool high) {
    const Probe *clk = named_probe(probes, "clk");
    const Probe *digit = named_probe(probes, "dig");
    Probe *dat = named_probe(probes, "dat");
    const size_t own_edges = dat->count;
    size_t rise = 0;
    size_t before = 0;
    for (size_t fall = 1; fall < digit->count; fall += 2) {
        while (rise + 2 < clk->count && clk->edges[rise + 2] <= digit->edges[fall]) {
            rise += 2;
        }
        const size_t taken = rise - 2 * (size_t)segment;
        if (taken == 0 || taken > rise) {
            continue;
        }
        while (before < own_edges && dat->edges[before] < clk->edges[taken]) {
            before++;
        }
        if (before % 2 != high) {
            const Time pulse = clk->edges[taken + 1] - clk->edges[taken];
            probe_add(dat, clk->edges[taken] - pulse);
            probe_add(dat, clk->edges[taken + 1]);
        }
    }
    probe_sort(dat);
}

static void force_segment(Probes *probes, unsigned segment, bool high) {
    if (probes->chip->chain.clock_pin) {
        force_chain(probes, segment, high);
    } else {
        probe_hold(&probes->pins[probes->chip->segment_bit + segment], high);
    }
}

static void kill_segment_a(Probes *probes) {
    force_segment(probes, 0, false);
}

static void light_segment_b(Probes *probes) {
    force_segment(probes, 1, true);
}

static void kill_digit(Probes *probes) {
    probe_hold(named_probe(probes, probes->chip->digit_port), true);
}

static void delay_rises(Probe *probe, Time delay) {
    for (size_t i = 2; i < probe->count; i += 2) {
        const Time latest = i + 1 < probe->count ? probe->edges[i + 1] : TIME_NEVER;
        probe->edges[i] = probe->edges[i] + delay < latest ? probe->edges[i] + delay : latest;
    }
}

static void overlap_digits(Probes *probes) {
    delay_rises(named_probe(probes, probes->chip->digit_port), probes->chip->frame / 5);
}

static void widen_pulses(Probes *probes) {
    for (uint32_t pins = named_pins(probes->chip, "gr"); pins; pins &= pins - 1) {
        delay_rises(&probes->pins[__builtin_ctz(pins)], 25 * MICROSECOND);
    }
}

static void slow_scan(Probes *probes) {
    const uint32_t scanned = (probes->chip->input_pins | probes->chip->output_pins) &
                             ~probes->chip->host_pins & ~named_pins(probes->chip, "tx");
    for (uint32_t pins = scanned; pins; pins &= pins - 1) {
        Probe *probe = &probes->pins[__builtin_ctz(pins)];
        for (size_t i = 0; i < probe->count; i++) {
            probe->edges[i] += probe->edges[i] / 12;
        }
    }
}

static void hurry_tx(Probes *probes) {
    Probe *tx = named_probe(probes, "tx");
    Time start = 0;
    for (size_t i = 1; i < tx->count; i++) {
        start = tx->edges[i] - start > 19 * BIT_TIME / 2 ? tx->edges[i] : start;
        tx->edges[i] -= (tx->edges[i] - start) / 25;
    }
}

static void silence_tx(Probes *probes) {
    probe_hold(named_probe(probes, "tx"), true);
}

// A closed key is a short high pulse in a reply.
static void reply_zeros(Probes *probes) {
    Probe *dout = named_probe(probes, "dout");
    for (size_t rise = 2; rise + 1 < dout->count; rise += 2) {
        if (dout->edges[rise + 1] - dout->edges[rise] < MILLISECOND) {
            dout->edges[rise] = dout->edges[rise + 1];
        }
    }
}

// DOUT follows rising CLK, half a bit late.
static void delay_dout(Probes *probes) {
    const Probe *clk = named_probe(probes, "clk");
    Probe *dout = named_probe(probes, "dout");
    size_t rise = 0;
    for (size_t i = 1; i < dout->count; i++) {
        while (rise + 3 < clk->count && clk->edges[rise] <= dout->edges[i]) {
            rise += 2;
        }
        const Time high = clk->edges[rise + 1] - clk->edges[rise];
        if (clk->edges[rise] > dout->edges[i] && high < 25 * MICROSECOND &&
            clk->edges[rise] - dout->edges[i] < 25 * MICROSECOND) {
            dout->edges[i] = clk->edges[rise] + high / 2;
        }
    }
    probe_sort(dout);
}

static void hold_dout(Probes *probes) {
    delay_rises(named_probe(probes, "dout"), 100 * MICROSECOND);
}

const Fault faults[] = {
    {"dead segment", HOST_UART, HIDDEN_NEVER, "clk dat dig seg", LONGER_THAN_A_BLINK,
     kill_segment_a},
    {"stuck segment", HOST_UART, HIDDEN_NEVER, "clk dat dig seg", 600 * MILLISECOND,
     light_segment_b},
    {"dead digit", HOST_UART, HIDDEN_NEVER, "dig clk dat seg", LONGER_THAN_A_BLINK, kill_digit},
    {"two digits at once", HOST_UART, HIDDEN_NEVER, "dig", 600 * MILLISECOND, overlap_digits},
    {"scan 8% slow", HOST_UART, HIDDEN_NEVER, "dig", 600 * MILLISECOND, slow_scan},
    {"baud 4% fast", HOST_UART, HIDDEN_NEVER, "", SHORT, hurry_tx},
    {"lost key", HOST_UART, HIDDEN_BY_LOW_SEGMENTS, "clk dat r dig seg", SHORT, silence_tx},
    {"dead segment", HOST_SERIAL, HIDDEN_NEVER, "gr gr7_sg11 sg", SHORT, kill_segment_a},
    {"stuck segment", HOST_SERIAL, HIDDEN_NEVER, "gr gr7_sg11 sg", SHORT, light_segment_b},
    {"dead grid", HOST_SERIAL, HIDDEN_NEVER, "gr gr7_sg11 sg", SHORT, kill_digit},
    {"two grids at once", HOST_SERIAL, HIDDEN_NEVER, "gr", SHORT, overlap_digits},
    {"wide pulses", HOST_SERIAL, HIDDEN_NEVER, "gr gr7_sg11", SHORT, widen_pulses},
    {"lost key", HOST_SERIAL, HIDDEN_NEVER, "k gr gr7_sg11 sg", SHORT, reply_zeros},
    {"DOUT after rising CLK", HOST_SERIAL, HIDDEN_NEVER, "", SHORT, delay_dout},
    {"DOUT released late", HOST_SERIAL, HIDDEN_BY_JOINED_DATA, "", SHORT, hold_dout},
};
const size_t fault_count = COUNT_OF(faults);
