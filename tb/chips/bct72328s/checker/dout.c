#include "chips/bct72328s/checker/dout.h"

static bool is_releasing(const BctDout *dout, const BctState *state, Time now) {
    return now - dout->stb_rose <= serial_times[SERIAL_GAP].limit + stream_slack(state->stream);
}

// Then the host drives the wire too, outside the bits of a read.
static bool is_shared(const BctState *state) {
    return stream_joins(state->stream, BCT72328S_DIN | BCT72328S_DOUT);
}

static void note_edge(BctDout *dout, const BctState *state, const SerialTransfer *transfer,
                      Time now) {
    if (!(pins_high(dout->pins) & BCT72328S_CLK)) {
        dout->right_edges += transfer->reading;
        return;
    }
    // TWAIT is the chip's time to get the first bit ready.
    const bool is_waiting = transfer->reading && transfer->count == 1 && transfer->bits == 0;
    const bool may_be_host = is_shared(state) && (!transfer->reading || transfer->bits == 0);
    const bool may_be_earlier =
        (now == dout->clk_rose || stream_unordered(state->stream, now - dout->clk_rose)) &&
        serial_blurs_dout(state->stream, dout->clk_rose - dout->clk_fell);
    if (!is_waiting && !may_be_host && !may_be_earlier && !dout->stray) {
        dout->stray = now;
        dout->stray_after = dout->clk_rose > transfer->start ? dout->clk_rose : transfer->start;
    }
}

// In a capture, DOUT can seem to move just before the edge that moves it.
static bool excuse_stray(BctDout *dout, const BctState *state, Time now) {
    if (dout->stray && stream_unordered(state->stream, now - dout->stray)) {
        dout->stray = 0;
        return true;
    }
    return false;
}

void bct_dout_move(BctDout *dout, const BctState *state, BctLedger *ledger,
                   const SerialDecoder *serial, Pins pins, Time now) {
    const uint32_t risen = pins_high(pins) & ~pins_high(dout->pins);
    const bool was_low = pins_low(dout->pins) & BCT72328S_DOUT;
    const bool is_low = pins_low(pins) & BCT72328S_DOUT;
    if (risen & BCT72328S_CLK) {
        dout->clk_rose = now;
    } else if (pins_low(pins) & ~pins_low(dout->pins) & BCT72328S_CLK) {
        dout->clk_fell = now;
        dout->right_edges += excuse_stray(dout, state, now) && serial->transfer.reading;
    }
    if (risen & BCT72328S_STB) {
        dout->stb_rose = now;
        dout->owes_release = was_low && !is_shared(state);
    }
    dout->pins = pins;
    if (was_low == is_low || !(state->readable & BCT72328S_DOUT)) {
        return;
    }
    if (pins_z(pins) & BCT72328S_DOUT && state->stream->shows_high_z && !is_shared(state)) {
        bct_ledger_pass(ledger, BCT_DOUT_OPEN_DRAIN);
    }
    if (dout->owes_release && is_releasing(dout, state, now)) {
        result_measure(&ledger->results[BCT_DOUT_RELEASE],
                       (double)(now - dout->stb_rose) / MICROSECOND);
        bct_ledger_pass(ledger, BCT_DOUT_RELEASE);
    }
    dout->owes_release = false;
    if (serial->selected && bct_state_is_tame(state) && !is_releasing(dout, state, now)) {
        note_edge(dout, state, &serial->transfer, now);
    }
}

void bct_dout_end_transfer(BctDout *dout, const BctState *state, BctLedger *ledger,
                           const SerialTransfer *transfer, Time now) {
    (void)excuse_stray(dout, state, now);
    if (serial_is_clear(transfer)) {
        ledger->results[BCT_DOUT_EDGE].checks += dout->right_edges;
    }
    if (serial_is_clear(transfer) && dout->stray) {
        result_fail(&ledger->results[BCT_DOUT_EDGE], dout->stray,
                    "DOUT moves %s after %s, expected only after CLK falls",
                    format_duration(dout->stray - dout->stray_after).text,
                    dout->stray_after == transfer->start ? "STB falls" : "CLK rises");
    }
    dout->right_edges = 0;
    dout->stray = 0;
}

void bct_dout_hold(const BctDout *dout, const BctState *state, BctLedger *ledger, Time now) {
    const Pins pins = dout->pins;
    if (!(state->readable & BCT72328S_DOUT) || is_shared(state)) {
        return;
    }
    if (pins_high(pins) & BCT72328S_DOUT) {
        if (state->stream->shows_high_z) {
            result_fail(&ledger->results[BCT_DOUT_OPEN_DRAIN], now,
                        "DOUT is driven high, expected low or high-Z");
        }
    } else if (pins_high(pins) & BCT72328S_STB && bct_state_is_tame(state) &&
               !is_releasing(dout, state, now)) {
        result_measure(&ledger->results[BCT_DOUT_RELEASE],
                       (double)(now - dout->stb_rose) / MICROSECOND);
        result_fail(&ledger->results[BCT_DOUT_RELEASE], now,
                    "DOUT is low %s after STB rose, allowed 1 us",
                    format_duration(now - dout->stb_rose).text);
    }
}
