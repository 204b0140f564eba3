#include "chips/bct72328s/checker/levels.h"

BctLevels bct_levels_start(const CheckerSetup *setup, bool was_reset) {
    const uint32_t outputs = setup->chip->output_pins & setup->stream.present;
    BctLevels levels = {.outputs = outputs, .doubted = outputs};
    if (was_reset) {
        bct_levels_wake(&levels, &setup->stream);
    }
    return levels;
}

void bct_levels_move(BctLevels *levels, Pins pins) {
    const uint32_t high = (pins_high(pins) | pins_z(pins)) & levels->outputs;
    const uint32_t low = (pins_low(pins) | pins_z(pins)) & levels->outputs;
    // The shared pin may be a segment, so it speaks for the grids only if it is the only one.
    const uint32_t grids = levels->outputs & BCT72328S_GR ? BCT72328S_GR : BCT72328S_GR7_SG11;
    const uint32_t at_rest = (high & BCT72328S_DOUT) | (high & grids ? BCT_GRID_PINS : 0) |
                             (low & BCT72328S_SG ? BCT72328S_SG : 0);
    levels->doubted &= ~at_rest;
    levels->were_x |= pins_x(pins);
    levels->defined |= levels->were_x & ~pins_x(pins) & levels->outputs;
}

void bct_levels_wake(BctLevels *levels, const StreamInfo *stream) {
    levels->defined = levels->outputs;
    levels->doubted = stream->shows_high_z ? 0 : levels->doubted;
}

// Unwritten RAM may show as X on the segments. In a read, the rules for the key data say which
// bits must be defined.
void bct_levels_hold(const BctLevels *levels, const BctState *state, BctLedger *ledger,
                     const SerialDecoder *serial, const Sample *sample, Time now) {
    uint32_t unknown = pins_x(sample->pins) & levels->defined;
    if (!state->ram_is_known) {
        unknown &= ~(BCT72328S_SG | (state->grids & BCT_GR7 ? 0 : BCT72328S_GR7_SG11));
    }
    if (serial->transfer.reading &&
        (serial->selected || now - serial->stb_rose <= serial_times[SERIAL_GAP].limit)) {
        unknown &= ~BCT72328S_DOUT;
    }
    if (unknown && bct_state_is_tame(state)) {
        result_fail(&ledger->results[BCT_NO_X], sample->time, "%s is X, expected 0, 1 or high-Z",
                    pin_label(serial->setup->chip, __builtin_ctz(unknown)).text);
    }
}
