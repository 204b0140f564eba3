#include "chips/bc759x/checker/rules.h"

#include <stddef.h>

// clang-format off
#define RULES(scan, blink, deadline, response, glitch) {                                           \
    [BC759X_RULE_POWER_UP_QUIET] =                                                                        \
        {"power-up-quiet", "Summary of Commands", "no output or command for 270 ms", NULL},        \
    [BC759X_RULE_POWER_UP_READY] =                                                                        \
        {"power-up-ready", "Summary of Commands", "at work by 330 ms", NULL},                      \
    [BC759X_RULE_RESET_COMMAND] =                                                                         \
        {"reset", "Reset Command", "power-up state; held keys again", NULL},                       \
    [BC759X_RULE_KNOWN_OUTPUTS] =                                                                         \
        {"known-outputs", "Pin Descriptions", "no X after reset", NULL},                           \
    [BC759X_RULE_OPEN_DRAIN] =                                                                            \
        {"open-drain", "Pin Descriptions", "DIG and TX never high", NULL},                         \
    [BC759X_RULE_SCAN_RATE] =                                                                             \
        {"scan-rate", "Electrical Characters", scan " Hz", "Hz"},                                  \
    [BC759X_RULE_ONE_DIGIT] =                                                                             \
        {"one-digit", "Display Driver", "never two digits at once", NULL},                         \
    [BC759X_RULE_PICTURE] =                                                                               \
        {"picture", "Display Registers", "right within 2 frames", NULL},                           \
    [BC759X_RULE_GHOST_LIGHT] =                                                                           \
        {"ghost-light", "Display Registers", "under 5 % of a lit LED", "%"},                       \
    [BC759X_RULE_DIM_STEPS] =                                                                             \
        {"dim-steps", "Dim Control Command", "on-time falls with each level", "us"},               \
    [BC759X_RULE_FULL_BRIGHTNESS] =                                                                       \
        {"full-brightness", "Dim Control Command", "at least 50 % of the slot", "%"},              \
    [BC759X_RULE_BLINK_RATE] =                                                                            \
        {"blink-rate", "Blink Speed Control", "95 to 105 % of " blink "/(2S) Hz", "%"},            \
    [BC759X_RULE_TX_FRAME] =                                                                              \
        {"tx-frame", "UART Settings", "8N1", NULL},                                                \
    [BC759X_RULE_TX_BIT_TIME] =                                                                           \
        {"tx-bit-time", "Baud Rate Error", "102.6 to 105.8 us", "us"},                             \
    [BC759X_RULE_RX_BAUD] =                                                                               \
        {"rx-baud", "Baud Rate Error", "takes a host 3.5 % off", NULL},                            \
    [BC759X_RULE_RX_FRAME_ERROR] =                                                                        \
        {"rx-frame-error", "Error Detection", "the byte is dropped", NULL},                        \
    [BC759X_RULE_DEADLINE] =                                                                              \
        {"deadline", "Error Detection", "pairs at 8 ms, not at " deadline " ms", NULL},            \
    [BC759X_RULE_SEND_ZERO] =                                                                             \
        {"send-zero", "UART Send 0 Command", "00 within " response " ms", "ms"},                   \
    [BC759X_RULE_KEY_VALUE] =                                                                             \
        {"key-value", "Output Format", "only keys that changed", NULL},                            \
    [BC759X_RULE_KEY_RESPONSE] =                                                                          \
        {"key-response", "Electrical Characters", response " ms and the bytes ahead", "ms"},       \
    [BC759X_RULE_KEY_GLITCH] =                                                                            \
        {"key-glitch", "Electrical Characters", "none under " glitch " ms reported", NULL},        \
    [BC759X_RULE_KEY_ALTERNATION] =                                                                       \
        {"key-alternation", "Output Format", "press and release alternate", NULL},                 \
    [BC759X_RULE_KEY_ORDER] =                                                                             \
        {"key-order", "Output Format", "lower rows first", NULL},                                  \
}
// clang-format on

const Rule bc7591_rules[] = RULES("88.4 to 97.7", "92", "22", "152", "3.83");
const Rule bc7595_rules[] = RULES("93.6 to 103.4", "98.5", "21", "101.4", "3.4");

// 5% either way, or the rounded figure above where that is wider.
const Bc759xLimits bc7591_limits = {
    .least_scan_hz = 88.35,
    .most_scan_hz = 97.7,
    .blink_hz = 92,
    .deadline = 22 * MILLISECOND,
    .usual_deadline = 19 * MILLISECOND,
    .key_response = (129000 + 2 * 11500) * MICROSECOND,
    .key_glitch = 11500 * MICROSECOND / 3,
};

const Bc759xLimits bc7595_limits = {
    .least_scan_hz = 93.575,
    .most_scan_hz = 103.425,
    .blink_hz = 98.5,
    .deadline = 21 * MILLISECOND,
    .usual_deadline = 18 * MILLISECOND,
    .key_response = (81000 + 2 * 10200) * MICROSECOND,
    .key_glitch = 10200 * MICROSECOND / 3,
};
