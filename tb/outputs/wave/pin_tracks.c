#include "outputs/wave/pin_tracks.h"

#include "core/osc.h"
#include "sources/trace/wiring.h"

static void add_pins(PinTracks *tracks, Signals *signals, Signal signal, PinTrack track) {
    track.signal = signals_add(signals, signal);
    tracks->pins[tracks->pin_count++] = track;
}

static void declare_side(PinTracks *tracks, Signals *signals, Scope side) {
    const Chip *chip = tracks->setup->chip;
    SideTracks *own = &tracks->sides[side];
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        Signal signal = {format_label("%s", port->name), side,
                         port->direction == PORT_INPUT ? GROUP_INPUTS : GROUP_OUTPUTS,
                         .width = port->width, .low_index = port->low_index};
        add_pins(tracks, signals, signal, (PinTrack){.side = side, .first_bit = port->bit});
        if (port->direction == PORT_INOUT) {
            signal.name = format_label("%s_in", port->name);
            signal.group = GROUP_INPUTS;
            add_pins(tracks, signals, signal,
                     (PinTrack){.side = side, .first_bit = port->board_bit});
        }
    }
    own->keys =
        signals_add(signals, (Signal){{KEYS_VARIABLE}, side, GROUP_HIDDEN, .width = MAX_KEYS});
    own->keys_closed = signals_add(
        signals, (Signal){{"keys_closed"}, side, GROUP_HOST_WORDS, true, .letters = MAX_LETTERS});
    if (chip->chain.clock_pin) {
        own->chain = (Pins){UINT32_MAX, UINT32_MAX};
        own->shift_word = signals_add(signals, (Signal){{"shift_word"},
                                                        side,
                                                        GROUP_OUTPUTS,
                                                        true,
                                                        true,
                                                        .width = chip->boards[0].segment_lines});
    }
}

void pin_tracks_declare(PinTracks *tracks, const WaveSetup *setup, Signals *signals) {
    *tracks = (PinTracks){
        .setup = setup, .first_mismatch = {TIME_NEVER, TIME_NEVER}, .first_activity = TIME_NEVER};
    for (Scope side = SCOPE_MODEL; side <= SCOPE_DUT; side++) {
        if (wave_has_side(setup, side)) {
            declare_side(tracks, signals, side);
        }
    }
    if (setup->compares && setup->has_model && setup->has_dut) {
        tracks->mismatch =
            signals_add(signals, (Signal){{"mismatch"}, SCOPE_BENCH, GROUP_MISMATCH, .width = 1});
        tracks->differing = signals_add(
            signals, (Signal){{"differing"}, SCOPE_BENCH, GROUP_MISMATCH, .letters = MAX_LETTERS});
    }
    // Protocol decoders take z for 0, and want a name that only one signal has.
    const Chip *chip = setup->chip;
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        if (port->width == 1 && port_pins(port) & chip->open_drain_pins) {
            add_pins(tracks, signals,
                     (Signal){format_label("%s_line", port->name), SCOPE_BENCH, GROUP_HIDDEN,
                              .width = 1},
                     (PinTrack){NULL, setup->has_dut ? SCOPE_DUT : SCOPE_MODEL, port->bit, true});
        }
    }
}

static void write_keys(PinTracks *tracks, const SideTracks *own, Time time, KeySet keys) {
    char letters[MAX_KEYS + 1] = "";
    Label closed = {""};
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        letters[MAX_KEYS - 1 - key] = keys_has(keys, key) ? '1' : '0';
        if (keys_has(keys, key)) {
            closed = format_label("%s%s%u", closed.text, *closed.text ? " " : "", key);
        }
    }
    spool_add(&tracks->spool, time, line_of_letters(own->keys, letters).text);
    spool_add(&tracks->spool, time, line_of_text(own->keys_closed, closed.text).text);
}

static void write_chain(PinTracks *tracks, SideTracks *own, Time time, Pins pins) {
    const ShiftChain chain = tracks->setup->chip->chain;
    const Pins before = own->chain;
    if (tracks->has_begun && pins_low(own->shown.pins) & pins_high(pins) & chain.clock_pin) {
        const bool is_unknown = pins.floating & chain.data_pin;
        own->chain.level = before.level << 1 | (is_unknown || pins.level & chain.data_pin);
        own->chain.floating = before.floating << 1 | is_unknown;
    }
    if (!tracks->has_begun || pins_differ(before, own->chain)) {
        spool_add(&tracks->spool, time, line_of_pins(own->shift_word, own->chain, 0).text);
    }
}

static void write_side(PinTracks *tracks, Scope side, Time time, const Sample *sample) {
    const Chip *chip = tracks->setup->chip;
    SideTracks *own = &tracks->sides[side];
    const uint32_t moved =
        tracks->has_begun ? pins_differ(own->shown.pins, sample->pins) : UINT32_MAX;
    for (const PinTrack *track = tracks->pins; track < tracks->pins + tracks->pin_count; track++) {
        if (track->side == side && moved >> track->first_bit & ((1u << track->signal->width) - 1)) {
            const Pins pins = sample->pins;
            const Pins line = {pins.level | pins.floating, pins_x(pins)};
            spool_add(
                &tracks->spool, time,
                line_of_pins(track->signal, track->is_pulled_up ? line : pins, track->first_bit)
                    .text);
        }
    }
    if (!tracks->has_begun || !keys_equal(own->shown.keys, sample->keys)) {
        write_keys(tracks, own, time, sample->keys);
    }
    if (own->shift_word) {
        write_chain(tracks, own, time, sample->pins);
    }
    if (tracks->first_activity == TIME_NEVER && moved & chip->output_pins &&
        pins_high(own->shown.pins) & BC_POR_N) {
        tracks->first_activity = time;
    }
    own->shown = *sample;
}

static void write_mismatch(PinTracks *tracks, Time time, const Sample samples[SIDES]) {
    const Chip *chip = tracks->setup->chip;
    // Until its first clock edge a design's registers hold anything.
    const uint32_t compared = osc_edges_by(tracks->setup->clock_hz, time) ? chip->output_pins : 0;
    const uint32_t differing =
        pins_differ(samples[SCOPE_MODEL].pins, samples[SCOPE_DUT].pins) & compared;
    if (tracks->has_begun && differing == tracks->differing_pins) {
        return;
    }
    if (!tracks->has_begun || !differing != !tracks->differing_pins) {
        spool_add(&tracks->spool, time,
                  line_of_letters(tracks->mismatch, differing ? "1" : "0").text);
    }
    Label names = {""};
    for (uint32_t pins = differing; pins; pins &= pins - 1) {
        names = format_label("%s%s%s", names.text, *names.text ? " " : "",
                             pin_label(chip, (unsigned)__builtin_ctz(pins)).text);
    }
    spool_add(&tracks->spool, time, line_of_text(tracks->differing, names.text).text);
    tracks->differing_pins = differing;
    Span *first = &tracks->first_mismatch;
    if (differing && first->start == TIME_NEVER) {
        first->start = time;
    } else if (!differing && first->start != TIME_NEVER && first->end == TIME_NEVER) {
        first->end = time;
    }
}

void pin_tracks_write(PinTracks *tracks, Time time, const Sample samples[SIDES]) {
    for (Scope side = SCOPE_MODEL; side <= SCOPE_DUT; side++) {
        if (wave_has_side(tracks->setup, side)) {
            write_side(tracks, side, time, &samples[side]);
        }
    }
    if (tracks->mismatch) {
        write_mismatch(tracks, time, samples);
    }
    tracks->has_begun = true;
}
