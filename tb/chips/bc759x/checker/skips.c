#include "chips/bc759x/checker/skips.h"

#include "board/uart_decoder.h"

#define RULE_BIT(rule) (1u << (rule))

enum {
    LIGHT_RULES = RULE_BIT(BC759X_RULE_PICTURE) | RULE_BIT(BC759X_RULE_GHOST_LIGHT) |
                  RULE_BIT(BC759X_RULE_DIM_STEPS) | RULE_BIT(BC759X_RULE_FULL_BRIGHTNESS) |
                  RULE_BIT(BC759X_RULE_BLINK_RATE) | RULE_BIT(BC759X_RULE_RX_BAUD) |
                  RULE_BIT(BC759X_RULE_RX_FRAME_ERROR) | RULE_BIT(BC759X_RULE_DEADLINE),
    KEY_RULES = RULE_BIT(BC759X_RULE_KEY_VALUE) | RULE_BIT(BC759X_RULE_KEY_RESPONSE) |
                RULE_BIT(BC759X_RULE_KEY_GLITCH) | RULE_BIT(BC759X_RULE_KEY_ORDER),
    TX_RULES = KEY_RULES | RULE_BIT(BC759X_RULE_KEY_ALTERNATION) | RULE_BIT(BC759X_RULE_TX_FRAME) |
               RULE_BIT(BC759X_RULE_TX_BIT_TIME) | RULE_BIT(BC759X_RULE_SEND_ZERO),
    SCAN_RULES = RULE_BIT(BC759X_RULE_SCAN_RATE) | RULE_BIT(BC759X_RULE_ONE_DIGIT),
    // These have the light as one of their ways to show.
    COMMAND_RULES = RULE_BIT(BC759X_RULE_RESET_COMMAND) | RULE_BIT(BC759X_RULE_POWER_UP_READY)
};

// The longest sample periods at which a byte and a slot can be read.
#define UART_PERIOD UART_BITS(0.3)
#define SLOT_PERIOD (300 * MICROSECOND)

// What a stream with all the pins lacked.
static const char *const missing_stimulus[BC759X_RULE_COUNT] = {
    [BC759X_RULE_POWER_UP_QUIET] = "no 270 ms follow a rise of por_n",
    [BC759X_RULE_POWER_UP_READY] = "no command that shows came 330 to 335 ms after power-up",
    [BC759X_RULE_RESET_COMMAND] = "no RESET had LEDs to clear or keys to report",
    [BC759X_RULE_KNOWN_OUTPUTS] = "dig and tx never moved",
    [BC759X_RULE_OPEN_DRAIN] = "dig and tx were never released",
    [BC759X_RULE_SCAN_RATE] = "no digit was scanned in two frames in a row",
    [BC759X_RULE_ONE_DIGIT] = "no two digits were scanned",
    [BC759X_RULE_PICTURE] = "no register was known for long enough to be seen",
    [BC759X_RULE_GHOST_LIGHT] = "no LED of a scanned digit was known to be dark",
    [BC759X_RULE_DIM_STEPS] = "no LED known to be steady was seen at two known dim levels",
    [BC759X_RULE_FULL_BRIGHTNESS] = "no LED known to be steady was seen at a known dim level 0",
    [BC759X_RULE_BLINK_RATE] = "no LED blinked for long enough at a known speed",
    [BC759X_RULE_TX_FRAME] = "no byte on tx could be judged",
    [BC759X_RULE_TX_BIT_TIME] = "no byte on tx had an edge late enough to time",
    [BC759X_RULE_RX_BAUD] = "no command that shows was sent 3 to 3.5% off",
    [BC759X_RULE_RX_FRAME_ERROR] = "no command that shows came with or after a frame error",
    [BC759X_RULE_DEADLINE] =
        "no command that shows had a pause of 4 to 8 ms, or followed a lone byte",
    [BC759X_RULE_SEND_ZERO] = "no UART_SEND_0 had a reply that could be told from key 0",
    [BC759X_RULE_KEY_VALUE] = "no key of known state was reported",
    [BC759X_RULE_KEY_RESPONSE] = "no key changed once, from a known state",
    [BC759X_RULE_KEY_GLITCH] = "no key had a lone glitch",
    [BC759X_RULE_KEY_ALTERNATION] = "no key of known state was reported",
    [BC759X_RULE_KEY_ORDER] = "no two keys of a column changed together",
};

// The first reason that a rule is given stays.
static void skip(const Bc759xContext *context, bool lacking, uint32_t rules,
                 const char *skip_reason) {
    for (; lacking && rules; rules &= rules - 1) {
        RuleResult *result = &context->results[__builtin_ctz(rules)];
        if (!result->checks && !result->skip_reason[0]) {
            result_skip(result, "%s", skip_reason);
        }
    }
}

// The last one that a rule is given this way stays.
static void overrule(const Bc759xContext *context, bool lacking, uint32_t rules,
                     const char *skip_reason) {
    for (; lacking && rules; rules &= rules - 1) {
        RuleResult *result = &context->results[__builtin_ctz(rules)];
        if (!result->checks) {
            result_skip(result, "%s", skip_reason);
        }
    }
}

// It takes some frames to find that a pin is sampled too slowly. Only a failure from before those
// stands.
static void withdraw(const Bc759xContext *context, Bc759xBlur blur, uint32_t pins, uint32_t rules) {
    pins &= blur.pins & context->stream.present;
    if (!pins) {
        return;
    }
    const Label pin = pin_label(context->chip, 31 - (unsigned)__builtin_clz(pins));
    for (; rules; rules &= rules - 1) {
        RuleResult *result = &context->results[__builtin_ctz(rules)];
        if (!result->failures || result->failed_at + 12 * context->slowest_frame > blur.found_at) {
            *result = (RuleResult){0};
            result_skip(result, "%s is sampled too slowly", pin.text);
        }
    }
}

static void withdraw_blurred(const Bc759xContext *context, Bc759xBlur blur) {
    const KeyMatrix *keys = &context->chip->keys;
    if (context->stream.resolution > UART_PERIOD) {
        blur = (Bc759xBlur){blur.pins | BC759X_RX | BC759X_TX, 0};
    }
    if (context->stream.resolution > SLOT_PERIOD) {
        blur.pins |= context->digit_pins;
    }
    const uint32_t key_rules = context->stream.has_keys ? 0 : KEY_RULES;
    const uint32_t row_pins =
        context->dig_is_net ? context->digit_pins : ((1u << keys->rows) - 1) << keys->row_bit;
    withdraw(context, blur, row_pins, key_rules);
    withdraw(context, blur, BC759X_RX,
             LIGHT_RULES | COMMAND_RULES | RULE_BIT(BC759X_RULE_SEND_ZERO));
    withdraw(context, blur, BC759X_TX, TX_RULES);
    withdraw(context, blur, context->digit_pins, LIGHT_RULES | COMMAND_RULES | SCAN_RULES);
    withdraw(context, blur, context->segment_pins, LIGHT_RULES | COMMAND_RULES | key_rules);
}

static void name_missing_pins(const Bc759xContext *context, bool has_matrix) {
    const StreamInfo *stream = &context->stream;
    overrule(context, !stream->shows_high_z, RULE_BIT(BC759X_RULE_OPEN_DRAIN),
             "no high-Z in the trace");
    overrule(context, stream_x_skip_reason(stream), RULE_BIT(BC759X_RULE_KNOWN_OUTPUTS),
             stream_x_skip_reason(stream));
    overrule(context, !stream->has_keys,
             has_matrix ? RULE_BIT(BC759X_RULE_KEY_GLITCH) : (uint32_t)KEY_RULES,
             "the trace doesn't show what the keys did");
    overrule(context, !bc759x_has_pins(context, context->segment_pins), LIGHT_RULES,
             context->chain_pins ? "no dat and clk in the trace" : "not all of seg in the trace");
    overrule(context, !context->digit_pins, LIGHT_RULES | SCAN_RULES, "no dig in the trace");
    overrule(context, !bc759x_has_pins(context, BC759X_RX),
             LIGHT_RULES | COMMAND_RULES | RULE_BIT(BC759X_RULE_SEND_ZERO), "no rx in the trace");
    overrule(context, !bc759x_has_pins(context, BC759X_TX), TX_RULES, "no tx in the trace");
    overrule(context, !bc759x_has_pins(context, BC_POR_N),
             RULE_BIT(BC759X_RULE_POWER_UP_QUIET) | RULE_BIT(BC759X_RULE_POWER_UP_READY),
             "no por_n in the trace");
}

void bc759x_name_skip_reasons(const Bc759xContext *context, const Bc759xHindrances *hindrances) {
    skip(context, hindrances->key_on_dig, SCAN_RULES | RULE_BIT(BC759X_RULE_PICTURE),
         "a closed key may pull dig low");
    skip(context, hindrances->out_of_step, RULE_BIT(BC759X_RULE_PICTURE),
         "no pause on rx shows where a command begins");
    skip(context, hindrances->has_matrix && !hindrances->shows_key_scan, KEY_RULES,
         context->chain_pins
             ? "no scan of all key columns shows, or it is sampled too slowly"
             : "no key scan shows on seg: released lines read low, or it is sampled too slowly");
    for (unsigned rule = 0; rule < BC759X_RULE_COUNT; rule++) {
        skip(context, true, RULE_BIT(rule), missing_stimulus[rule]);
    }
    withdraw_blurred(context, hindrances->blur);
    name_missing_pins(context, hindrances->has_matrix);
}
