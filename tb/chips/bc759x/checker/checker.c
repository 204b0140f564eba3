// Joins the parts. Each has its own state, and data flows one way:
//
//     pins      decode                 predict               check
//     rx -----> uart -> opening -----> host -> registers -.
//                `-> transcript          |                 v
//     dig, seg -> lines -----------------|---------------> display
//                  `-> matrix -----------|---------------> keys
//                                        v                 ^
//     tx -----> tx_line ---------------------------------> transmitter
//     outputs -------------------------------------------> pads
//
// One fact goes back, as an argument: whether the scan went on tells `host` if a delay began.
// The coverage collector hears what was judged. A part that waits for something has a `due` time.
#include "chips/bc759x/checker/checker.h"

#include "chips/bc759x/checker/display.h"
#include "chips/bc759x/checker/host.h"
#include "chips/bc759x/checker/matrix.h"
#include "chips/bc759x/checker/opening.h"
#include "chips/bc759x/checker/pads.h"
#include "chips/bc759x/checker/skips.h"
#include "chips/bc759x/checker/transcript.h"
#include "chips/bc759x/checker/transmitter.h"

typedef struct {
    Checker base;

    // All that most samples touch.
    Time slow_from;     // a sample at this time or later needs more than a shift of the chain
    uint32_t slow_pins; // and so does a change of these
    ShiftChain chain_wires;
    Pins pins;
    KeySet closed_keys;
    Bc759xChain chain;
    Bc759xContext context;

    Time next_due;
    bool started;
    bool began_in_mid_run;
    bool powered;
    UartDecoder rx;
    Bc759xOpening opening;
    Bc759xTxLine tx_line;
    Bc759xTranscript transcript;
    Bc759xMatrix matrix;
    Bc759xHost host;
    Bc759xRegisters registers;
    Bc759xDisplay display;
    Bc759xTransmitter transmitter;
    Bc759xKeys keys;
    Bc759xPads pads;
    Bc759xBlur blur;
    Bc759xCollector collector;
} Bc759xChecker;

static Bc759xContext make_context(const CheckerSetup *setup, const Bc759xLimits *limits) {
    const Chip *chip = setup->chip;
    const uint32_t chain_pins = chip->chain.clock_pin | chip->chain.data_pin;
    const Time slowest_frame = (Time)((double)SECOND / limits->least_scan_hz);
    return (Bc759xContext){
        .chip = chip,
        .limits = limits,
        .stream = setup->stream,
        .listener = setup->listener,
        .registers = chip->digits * (chain_pins ? 4 : 1),
        .keys = chip->keys.columns * chip->keys.rows,
        .output_pins = chip->output_pins & setup->stream.present,
        .digit_pins = ((1u << chip->digits) - 1) << BC759X_DIG_SHIFT & setup->stream.present,
        .chain_pins = chain_pins,
        .segment_pins = chain_pins ? chain_pins : 0xFFu << chip->segment_bit,
        .dig_is_net = !chain_pins && !setup->stream.shows_drive,
        .slowest_frame = slowest_frame,
        .settling_time = 2 * slowest_frame + UART_BITS(1),
    };
}

static Checker *open_checker(const CheckerSetup *setup, const Bc759xLimits *limits) {
    Bc759xChecker *checker = allocate(sizeof *checker);
    Bc759xContext *context = &checker->context;
    *context = make_context(setup, limits);
    context->results = checker->base.results;
    context->light_results =
        context->dig_is_net ? checker->display.quarantine.newer : context->results;
    checker->chain_wires = setup->chip->chain;
    checker->next_due = TIME_NEVER;
    checker->pins = (Pins){UINT32_MAX, UINT32_MAX};
    checker->chain = bc759x_chain_open(context);
    checker->matrix = bc759x_matrix_open(context);
    checker->host.context = context;
    checker->registers.context = context;
    bc759x_display_open(&checker->display, context, &checker->registers, &checker->matrix);
    checker->transmitter = (Bc759xTransmitter){.context = context, .line = &checker->tx_line};
    checker->keys = (Bc759xKeys){.context = context, .line = &checker->tx_line};
    checker->pads.context = context;
    context->collector = &checker->collector;
    bc759x_collect_open(context->collector, setup, context->settling_time);
    return &checker->base;
}

static void collect_action(Bc759xChecker *checker, const Bc759xAction *action) {
    if (action->effect == BC759X_TAKEN && !action->in_doubt) {
        bc759x_collect_command(&checker->collector, action->cause.command);
    } else if (action->effect != BC759X_REFUSED) {
        bc759x_collect_doubt(&checker->collector);
    }
}

static void follow_actions(Bc759xChecker *checker) {
    for (unsigned i = 0; i < checker->host.action_count; i++) {
        const Bc759xAction *action = &checker->host.actions[i];
        bc759x_deadline_follow(&checker->display.deadline, &checker->registers, action);
        bc759x_registers_follow(&checker->registers, action);
        bc759x_transmitter_follow(&checker->transmitter, &checker->keys, action);
        collect_action(checker, action);
    }
}

static void start(Bc759xChecker *checker, bool mid_run) {
    Bc759xContext *context = &checker->context;
    const uint32_t low = pins_low(checker->pins);

    checker->powered = true;
    context->quiet_until = mid_run ? 0 : context->now + BC759X_QUIET_TIME;
    context->ready_at = mid_run ? 0 : context->now + BC759X_READY_TIME;
    checker->rx = uart_idle(!(low & BC759X_RX));
    checker->tx_line = (Bc759xTxLine){.context = context, .uart = uart_idle(!(low & BC759X_TX))};
    checker->transcript = bc759x_transcript_start(context);
    bc759x_transcript_line(&checker->transcript, &checker->rx);
    bc759x_opening_start(&checker->opening, context, mid_run);
    checker->matrix = bc759x_matrix_open(context);
    bc759x_host_start(&checker->host, mid_run);
    bc759x_registers_start(&checker->registers, mid_run);
    bc759x_display_start(&checker->display);
    bc759x_transmitter_start(&checker->transmitter, mid_run);
    bc759x_keys_start(&checker->keys, context->stream.has_keys ? checker->closed_keys : (KeySet){0},
                      mid_run);
    if (mid_run) {
        bc759x_transmitter_follow(&checker->transmitter, &checker->keys, checker->host.actions);
    } else {
        bc759x_collect_power_on(&checker->collector, context->ready_at, checker->closed_keys);
    }

    if (keys_any(checker->closed_keys)) {
        bc759x_display_note_key(&checker->display);
    }
}

static void end_opening(Bc759xChecker *checker, bool paused) {
    Bc759xOpening *opening = &checker->opening;
    bc759x_opening_end(opening, &checker->transcript, paused);
    bc759x_transcript_line(&checker->transcript, &checker->rx);
    if (paused && !opening->disturbed) {
        bc759x_host_catch_up(&checker->host, &opening->frames[opening->count - opening->trusted],
                             opening->trusted);
        follow_actions(checker);
    }
}

static void read_rx(Bc759xChecker *checker) {
    const UartFrame *frame = &checker->rx.frame;
    if (!uart_read(&checker->rx)) {
        return;
    }
    const bool clean = bc759x_host_is_clean(&checker->host, frame);
    const bool trusted = bc759x_host_frame(&checker->host, frame);
    bc759x_collect_byte(&checker->collector, frame,
                        checker->tx_line.uart.frame.start + UART_BYTE_TIME);
    follow_actions(checker);
    bc759x_transcript_byte(&checker->transcript, frame);
    if (!checker->opening.active) {
        bc759x_transcript_pair(&checker->transcript, frame, clean);
    } else if (!bc759x_opening_add(&checker->opening, frame, clean, trusted)) {
        end_opening(checker, false);
    }
    bc759x_transcript_line(&checker->transcript, &checker->rx);
}

static void read_tx(Bc759xChecker *checker) {
    if (bc759x_tx_line_read(&checker->tx_line)) {
        // A chip may take RESET a little before the middle of its stop bit.
        const bool may_be_cut = checker->host.first != BC759X_FIRST_NONE &&
                                checker->rx.due < checker->context.now + UART_BITS(1);
        bc759x_transmitter_check(&checker->transmitter, &checker->keys, may_be_cut);
        bc759x_display_note_key(&checker->display);
    }
}

static Time next_due(const Bc759xChecker *checker) {
    if (!checker->powered) {
        return TIME_NEVER;
    }
    const Time host = earlier(earlier(checker->rx.due, checker->transcript.due),
                              earlier(checker->opening.due, checker->host.doubt_ends_at));
    const Time replies =
        earlier(earlier(checker->tx_line.uart.due, checker->transmitter.due), checker->keys.due);
    const Time light = earlier(checker->display.slots.due, checker->display.quarantine.due);
    return earlier(earlier(host, replies), earlier(light, checker->pads.due));
}

static void expire(Bc759xChecker *checker, Time due) {
    Bc759xDisplay *display = &checker->display;
    if (checker->rx.due == due) {
        read_rx(checker);
    } else if (checker->opening.due == due) {
        end_opening(checker, true);
    } else if (checker->transcript.due == due) {
        bc759x_transcript_expire(&checker->transcript, &checker->rx);
    } else if (checker->host.doubt_ends_at == due) {
        if (bc759x_host_end_doubt(&checker->host, display->last_lit_at)) {
            bc759x_keys_wake(&checker->keys);
        }
        follow_actions(checker);
    } else if (checker->tx_line.uart.due == due) {
        read_tx(checker);
    } else if (checker->transmitter.due == due) {
        bc759x_transmitter_expire(&checker->transmitter);
    } else if (display->slots.due == due) {
        bc759x_display_expire_slot(display, bc759x_host_in_doubt(&checker->host));
    } else if (checker->keys.due == due) {
        bc759x_keys_expire(&checker->keys);
    } else if (checker->pads.due == due) {
        bc759x_pads_expire(&checker->pads, checker->host.deaf_until > checker->context.ready_at);
    } else {
        bc759x_display_expire_quarantine(display, checker->closed_keys);
    }
}

static void pass_time(Bc759xChecker *checker, Time until) {
    checker->context.silent_from = checker->context.now;
    checker->context.silent_until = until;
    for (Time due = checker->next_due; due <= until; due = next_due(checker)) {
        checker->context.now = due;
        expire(checker, due);
    }
    checker->context.now = until;
}

static void follow_uarts(Bc759xChecker *checker, uint32_t line) {
    const uint32_t low = pins_low(checker->pins);
    if (!(low & BC759X_RX) != checker->rx.high) {
        if (!uart_busy(&checker->rx) && !checker->rx.high) {
            bc759x_host_end_break(&checker->host);
            follow_actions(checker);
        }
        uart_edge(&checker->rx, checker->context.now, line);
        bc759x_opening_line(&checker->opening, &checker->rx);
        bc759x_transcript_line(&checker->transcript, &checker->rx);
    }
    if (!(low & BC759X_TX) != checker->tx_line.uart.high) {
        uart_edge(&checker->tx_line.uart, checker->context.now, line);
    }
}

static void follow_matrix(Bc759xChecker *checker) {
    Bc759xMatrix *matrix = &checker->matrix;
    if (bc759x_matrix_sample(matrix, &checker->chain, checker->pins)) {
        bc759x_display_note_key(&checker->display);
    }
    bc759x_keys_set_visible(&checker->keys, matrix->shows_scan);
    if (!keys_equal(matrix->closed, checker->keys.closed)) {
        bc759x_keys_change(&checker->keys, matrix->closed, 0);
    }
}

static void follow_keys(Bc759xChecker *checker, uint32_t line) {
    if (checker->matrix.in_use) {
        follow_matrix(checker);
    } else if (checker->context.stream.has_keys &&
               !keys_equal(checker->closed_keys, checker->keys.closed)) {
        bc759x_keys_change(&checker->keys, checker->closed_keys, line);
        bc759x_collect_keys(&checker->collector, checker->context.now, checker->closed_keys);
        bc759x_transmitter_note_key_change(&checker->transmitter);
        bc759x_display_note_key(&checker->display);
    }
}

// An output is X, or DAT or CLK floats.
static inline uint32_t unusual_pins(const Bc759xContext *context, Pins pins) {
    return pins.floating & (pins.level | context->chain_pins) & context->output_pins;
}

// With no digit on, the segment lines and the rows only need to be remembered.
static uint32_t find_slow_pins(const Bc759xChecker *checker) {
    const Bc759xContext *context = &checker->context;
    if (checker->display.light.digits || unusual_pins(context, checker->pins) ||
        checker->pads.awaiting_life || checker->matrix.in_use ||
        !bc759x_has_pins(context, context->chain_pins)) {
        return UINT32_MAX;
    }
    return context->chip->host_pins | context->chip->open_drain_pins;
}

__attribute__((noinline)) static void take_sample(Bc759xChecker *checker, const Sample *sample) {
    const Bc759xContext *context = &checker->context;
    const Pins before = checker->pins;
    const Pins pins = sample->pins;
    pass_time(checker, sample->time);
    checker->pins = pins;
    checker->closed_keys = sample->keys;
    bc759x_chain_follow(&checker->chain, before, sample);
    bc759x_blur_add(&checker->blur, context,
                    sample->undersampled |
                        (checker->chain.undersampled ? checker->chain_wires.clock_pin : 0));
    bc759x_display_light(&checker->display, bc759x_light(&checker->chain, pins), sample->line);

    // A testbench may leave por_n unknown until it applies the reset.
    const bool has_power = !bc759x_has_pins(context, BC_POR_N) || pins_high(pins) & BC_POR_N;
    if (!has_power) {
        checker->powered = false;
        bc759x_display_stop(&checker->display);
    } else if (!checker->powered) {
        checker->began_in_mid_run |= !checker->started;
        start(checker, !checker->started);
        bc759x_pads_start(&checker->pads, pins, !checker->started);
    } else {
        follow_uarts(checker, sample->line);
        follow_keys(checker, sample->line);
        if (pins_differ(pins, before) & context->output_pins &&
            bc759x_pads_change(&checker->pads, before, pins)) {
            // The design's reset came only now, so its delay is still to come.
            start(checker, true);
        }
    }
    checker->started |= has_power || pins_low(pins) & BC_POR_N;
    checker->next_due = next_due(checker);
    // Every sample of a capture can carry a spike.
    checker->slow_from = context->stream.sample_period ? 0 : checker->next_due;
    checker->slow_pins = find_slow_pins(checker);
}

static void sample_pins(Checker *base, const Sample *sample) {
    Bc759xChecker *checker = (Bc759xChecker *)base;
    const Pins pins = sample->pins;
    const uint32_t changed = pins_differ(pins, checker->pins);
    if (sample->time >= checker->slow_from ||
        (changed & checker->slow_pins) | unusual_pins(&checker->context, pins) ||
        !keys_equal(sample->keys, checker->closed_keys)) {
        take_sample(checker, sample);
        return;
    }
    if (changed & pins.level & checker->chain_wires.clock_pin) {
        bc759x_chain_shift(&checker->chain, checker->pins.level & checker->chain_wires.data_pin,
                           false);
    }
    checker->pins = pins;
    checker->context.now = sample->time;
}

static void finish(Checker *base) {
    Bc759xChecker *checker = (Bc759xChecker *)base;
    const Bc759xScan *scan = &checker->display.scan;
    if (checker->powered) {
        end_opening(checker, false);
        bc759x_pads_finish(&checker->pads);
    }
    bc759x_display_finish(&checker->display, checker->closed_keys, checker->began_in_mid_run);
    bc759x_name_skip_reasons(
        &checker->context,
        &(Bc759xHindrances){.blur = checker->blur,
                            .has_matrix = checker->matrix.in_use,
                            .shows_key_scan = checker->matrix.shows_scan,
                            .key_on_dig = checker->display.quarantine.was_muted,
                            .out_of_step = checker->host.first == BC759X_FIRST_PERHAPS ||
                                           checker->host.first == BC759X_FIRST_UNKNOWN});
    base->frame =
        scan->total_frames ? (scan->total_time + scan->total_frames / 2) / scan->total_frames : 0;
}

static Checker *open_bc7591(const CheckerSetup *setup) {
    return open_checker(setup, &bc7591_limits);
}

static Checker *open_bc7595(const CheckerSetup *setup) {
    return open_checker(setup, &bc7595_limits);
}

const CheckerKind bc7591_checker = {bc7591_rules, BC759X_RULE_COUNT,
                                    open_bc7591,  sample_pins,
                                    finish,       {bc7591_groups, BC759X_GROUP_COUNT}};
const CheckerKind bc7595_checker = {bc7595_rules, BC759X_RULE_COUNT,
                                    open_bc7595,  sample_pins,
                                    finish,       {bc7595_groups, BC759X_GROUP_COUNT}};
