#include "chips/bct72328s/checker/rules.h"

#include "chips/bct72328s/checker/light.h"
#include "chips/bct72328s/checker/serial_decoder.h"

const Rule bct72328s_rules[BCT_RULE_COUNT] = {
    [BCT_DEFAULTS] = {"defaults", "Commands 1 to 4", "9x7, common anode, incrementing, off", NULL},
    [BCT_DISPLAY_ON] = {"display-on", "Command 4", "every grid pulses in every frame", NULL},
    [BCT_DISPLAY_OFF] = {"display-off", "Command 4", "every grid high", NULL},
    [BCT_ONE_GRID] = {"one-grid", "Display timing", "never two grids at once", NULL},
    [BCT_FRAME] = {"frame", "Display timing", "a slot a grid and a key slot, within 4%", "ms"},
    [BCT_FRAME_OFF] = {"frame-off", "Display timing", "as with the display on, within 2%", "%"},
    [BCT_PULSE_WIDTH] = {"pulse-width", "Dimming control", "as set, within 0.25", "sixteenths"},
    [BCT_PICTURE] = {"picture", "Display memory mapping", "the RAM, within 2 frames", NULL},
    [BCT_TRANSPOSITION] = {"transposition", "Display memory mapping",
                           "SG1-7 by GR1-7, for common anode only", NULL},
    [BCT_MODE_SEGMENTS] = {"mode-segments", "Command 1", "SG lines beyond the mode dark", NULL},
    [BCT_NEW_MODE] = {"new-mode", "Command 1", "turns the display off", NULL},
    [BCT_SAME_MODE] = {"same-mode", "Command 1", "changes nothing", NULL},
    [BCT_ADDRESS_INCREMENT] = {"address-increment", "Command 2", "up by 1 after a byte", NULL},
    [BCT_ADDRESS_FIXED] = {"address-fixed", "Command 2", "the address stays", NULL},
    [BCT_ADDRESS_LIMIT] = {"address-limit", "Command 3", "data for 0E and 0F ignored", NULL},
    [BCT_ABORTED_BYTE] = {"aborted-byte", "Commands", "dropped; earlier bytes stand", NULL},
    [BCT_SERIAL_TIMING] = {"serial-timing", "AC specifications", "works at the limits", NULL},
    [BCT_KEY_DATA] = {"key-data", "Key matrix", "right 4 frames after a change", NULL},
    [BCT_NO_DEBOUNCE] = {"no-debounce", "Key matrix", "one sample is enough", NULL},
    [BCT_KEY_SCAN_STOP] = {"key-scan-stop", "Commands 1 and 4", "no scan until display ON", NULL},
    [BCT_KEY_SCAN_OFF] = {"key-scan-off", "Command 4", "goes on after display OFF", NULL},
    [BCT_DOUT_EDGE] = {"dout-edge", "Pin descriptions", "moves only after CLK falls", NULL},
    [BCT_DOUT_RELEASE] = {"dout-release", "Serial communication", "within 1 us of STB rising",
                          "us"},
    [BCT_DOUT_OPEN_DRAIN] = {"dout-open-drain", "Pin descriptions", "never driven high", NULL},
    [BCT_NO_X] = {"no-x", "Pin descriptions", "no X on an output after reset", NULL},
};

static const char *gap(BctRule rule, const StreamInfo *stream) {
    const uint32_t absent = ~stream->present;
    const bool needs_keys = rule >= BCT_KEY_DATA && rule <= BCT_KEY_SCAN_OFF;
    const bool needs_dout = rule >= BCT_KEY_DATA && rule <= BCT_DOUT_OPEN_DRAIN;
    const bool needs_segments =
        (rule >= BCT_PICTURE && rule <= BCT_SERIAL_TIMING && rule != BCT_NEW_MODE) ||
        rule == BCT_FRAME_OFF;
    if (rule == BCT_NO_X) {
        return stream_x_skip_reason(stream);
    }
    if (needs_dout && absent & BCT72328S_DOUT) {
        return "no dout in the trace";
    }
    if (rule == BCT_DOUT_OPEN_DRAIN) {
        return stream->shows_high_z ? NULL : "no high-Z in the trace";
    }
    if (rule != BCT_ONE_GRID && absent & SERIAL_HOST_PINS) {
        return "the trace lacks stb, clk or din";
    }
    if (rule == BCT_NO_DEBOUNCE && !stream->has_keys) {
        return "the trace doesn't show keys between strobes";
    }
    if (needs_keys && !stream->has_keys && absent & (BCT72328S_K | BCT72328S_SG)) {
        return "the trace lacks k or sg pins";
    }
    if (!needs_dout && absent & (BCT72328S_GR | BCT72328S_GR7_SG11)) {
        return "the trace lacks grid pins";
    }
    if (needs_segments && absent & BCT72328S_SG) {
        return "the trace lacks sg pins";
    }
    return rule == BCT_DEFAULTS && absent & BCT72328S_POR_N ? "no por_n in the trace" : NULL;
}

void bct72328s_explain_gaps(RuleResult *results, const StreamInfo *stream) {
    for (BctRule rule = 0; rule < BCT_RULE_COUNT; rule++) {
        const char *why = gap(rule, stream);
        if (why && !results[rule].checks) {
            result_skip(&results[rule], "%s", why);
        }
    }
}
