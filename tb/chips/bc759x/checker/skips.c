#include "chips/bc759x/checker/skips.h"

#define RULE_BIT(rule) (1u << (rule))

enum {
    LIGHT_RULES = RULE_BIT(BC759X_RULE_PICTURE) | RULE_BIT(BC759X_RULE_GHOST_LIGHT) |
                  RULE_BIT(BC759X_RULE_DIM_STEPS) | RULE_BIT(BC759X_RULE_FULL_BRIGHTNESS) |
                  RULE_BIT(BC759X_RULE_BLINK_RATE) | RULE_BIT(BC759X_RULE_RX_BAUD) |
                  RULE_BIT(BC759X_RULE_RX_FRAME_ERROR) | RULE_BIT(BC759X_RULE_DEADLINE),
    KEY_RULES = RULE_BIT(BC759X_RULE_KEY_VALUE) | RULE_BIT(BC759X_RULE_KEY_RESPONSE) |
                RULE_BIT(BC759X_RULE_KEY_GLITCH) | RULE_BIT(BC759X_RULE_KEY_ORDER),
    TX_RULES = KEY_RULES | RULE_BIT(BC759X_RULE_KEY_ALTERNATION) | RULE_BIT(BC759X_RULE_TX_FRAME) |
               RULE_BIT(BC759X_RULE_TX_BIT_TIME) | RULE_BIT(BC759X_RULE_SEND_ZERO)
};

static void skip(const Bc759xContext *context, bool lacking, uint32_t rules,
                 const char *skip_reason) {
    for (; lacking && rules; rules &= rules - 1) {
        result_skip(&context->results[__builtin_ctz(rules)], "%s", skip_reason);
    }
}

void bc759x_name_skip_reasons(const Bc759xContext *context, bool reads_matrix, bool undersampled) {
    const StreamInfo *stream = &context->stream;
    skip(context, !stream->shows_high_z, RULE_BIT(BC759X_RULE_OPEN_DRAIN),
         "no high-Z in the trace");
    skip(context, stream_x_skip_reason(stream), RULE_BIT(BC759X_RULE_KNOWN_OUTPUTS),
         stream_x_skip_reason(stream));
    skip(context, !bc759x_has_pins(context, BC_POR_N),
         RULE_BIT(BC759X_RULE_POWER_UP_QUIET) | RULE_BIT(BC759X_RULE_POWER_UP_READY),
         "no por_n in the trace");
    skip(context, !stream->has_keys,
         reads_matrix ? RULE_BIT(BC759X_RULE_KEY_GLITCH) : (uint32_t)KEY_RULES,
         "the trace doesn't show what the keys did");
    skip(context, !bc759x_has_pins(context, context->segment_pins), LIGHT_RULES,
         context->chain_pins ? "no dat and clk in the trace" : "not all of seg in the trace");
    skip(context, !context->digit_pins,
         LIGHT_RULES | RULE_BIT(BC759X_RULE_SCAN_RATE) | RULE_BIT(BC759X_RULE_ONE_DIGIT),
         "no dig in the trace");
    skip(context, !bc759x_has_pins(context, BC759X_RX),
         LIGHT_RULES | RULE_BIT(BC759X_RULE_RESET_COMMAND) | RULE_BIT(BC759X_RULE_SEND_ZERO),
         "no rx in the trace");
    skip(context, !bc759x_has_pins(context, BC759X_TX), TX_RULES, "no tx in the trace");
    skip(context, undersampled, LIGHT_RULES, "clk is sampled too slowly");
}
