#include "bc7595.h"
#include "chips/bc759x/checker/checker.h"
#include "chips/bc759x/model_calls.h"
#include "chips/bc759x/stimulus/stimulus.h"

static const Port ports[] = {
    {"por_n", PORT_INPUT, 0, 1, 0, 0},
    {"rx", PORT_INPUT, 1, 1, 0, 0},
    {"tx", PORT_OUTPUT, 8, 1, 0, 0},
    {"seg", PORT_OUTPUT, BC7595_SEG_SHIFT, 8, 0, 0},
    {"dig", PORT_INOUT, BC7595_DIG_SHIFT, 6, 0, BC7595_ROWS_SHIFT},
};

static const PinAlias pin_aliases[] = {
    {"A", BC7595_SEG_SHIFT + 0}, {"B", BC7595_SEG_SHIFT + 1},  {"C", BC7595_SEG_SHIFT + 2},
    {"D", BC7595_SEG_SHIFT + 3}, {"E", BC7595_SEG_SHIFT + 4},  {"F", BC7595_SEG_SHIFT + 5},
    {"G", BC7595_SEG_SHIFT + 6}, {"DP", BC7595_SEG_SHIFT + 7}, {NULL, 0},
};

static const uint8_t scheme1_wiring[7] = {0, 1, 2, 3, 4, 5, 3};
static const uint8_t scheme2_wiring[7] = {0, 1, 2, 0, 3, 4, 5};

// All three figures have DIG0 at the right.
static const Part six_digits[] = {
    {0, PART_DIGITS, 5, 0, 0, NULL},
};
static const Part two_numbers[] = {
    {0, PART_EXTENDED, 0, 0, 0, NULL},
    {0, PART_DIGITS, 5, 3, 1 << 4, NULL},
    {0, PART_DIGITS, 2, 0, 1 << 1, NULL},
};
static const Part one_number[] = {
    {0, PART_EXTENDED, 0, 0, 0, NULL},
    {0, PART_DIGITS, 5, 0, 0, NULL},
};

static const Board boards[] = {
    {"digits6", "6 digits, 8-segment connection (figure 1)", 8, NULL, six_digits, 1},
    {"scheme1", "6 3/4 digits, wiring scheme 1 (figure 4)", 8, scheme1_wiring, two_numbers, 3},
    {"scheme2", "6 3/4 digits, wiring scheme 2 (figure 5)", 8, scheme2_wiring, one_number, 2},
};

static const Command commands[] = {
    {"DIRECT_WT", 0x00, 0x05, 0x07, 1, 1, -1},    {"COL_WRITE", 0x00, 0x05, 0x07, 1, 1, -1},
    {"BLINK_WT_CLR", 0x20, 0x25, 0x07, 1, 1, -1}, {"BLINK_WT_SET", 0x30, 0x35, 0x07, 1, 1, -1},
    {"DECODE_WT", 0x80, 0x85, 0x07, 1, 1, -1},    {"WRITE_EXT", 0xA8, 0xA8, 0, 1, 1, -1},
    {"DECODE_EXT", 0xB0, 0xB0, 0, 1, 1, -1},      {"SEG_OFF", 0xC0, 0xC0, 0, 1, 1, -1},
    {"SEG_ON", 0xC1, 0xC1, 0, 1, 1, -1},          {"GLOBAL_CTL", 0xF0, 0xF0, 0, 1, 1, -1},
    {"WRITE_ALL", 0xF1, 0xF1, 0, 1, 1, -1},       {"BLINK_SPEED", 0xF2, 0xF2, 0, 1, 1, -1},
    {"DIM_CTL", 0xF3, 0xF3, 0, 1, 1, -1},         {"RESET", 0xFF, 0xFF, 0, 0, 0, 0x5A},
    {"UART_SEND_0", 0xFF, 0xFF, 0, 0, 0, 0xFF},
};

static bool init(void *model, uint32_t clock_hz) {
    return bc7595_init(model, clock_hz);
}

static void explain_lines(unsigned digit, unsigned position, Buffer *text) {
    if (digit % 3 == 0 && position >= 48 && position < 176) {
        buffer_add(text, "reading key column %u", (position - 48) / 16);
    } else if (position < 208) {
        buffer_add(text, "the segment lines are released");
    } else {
        buffer_add(text, "register %02X is on the segment lines", digit);
    }
}

static void explain(const void *model, Buffer *text) {
    bc759x_model_explain(model, explain_lines, text);
}

static const ModelCalls model = {sizeof(bc7595_t), init, bc759x_model_drive, bc759x_model_run,
                                 explain};

const Chip chip_bc7595 = {
    .name = "bc7595",
    .title = "BC7595",
    .reference_hz = BC7595_REFERENCE_HZ,
    .frame = 10 * SECOND / 985,
    .ports = ports,
    .port_count = COUNT_OF(ports),
    .pin_aliases = pin_aliases,
    .digit_port = "dig",
    .input_pins = BC7595_POR_N | BC7595_RX | BC7595_ROWS,
    .output_pins = BC7595_TX | BC7595_DIG | BC7595_SEG,
    .host_pins = BC7595_POR_N | BC7595_RX,
    .open_drain_pins = BC7595_TX | BC7595_DIG,
    .idle_inputs = BC7595_POR_N | BC7595_RX | BC7595_ROWS,
    .digits = 6,
    .register_bits = 8,
    .segment_bit = BC7595_SEG_SHIFT,
    .keys = {.columns = 8, .rows = 6, .row_bit = BC7595_ROWS_SHIFT, .can_contend = true},
    .boards = boards,
    .board_count = COUNT_OF(boards),
    .ready_time = 330 * MILLISECOND,
    .sure_key_time = 160 * MILLISECOND,
    .host = HOST_UART,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .frame_probe = "wait 331ms\nWRITE_ALL FF\nwait 300ms\n",
    .model = &model,
    .checker = &bc7595_checker,
    .stimulus = &bc759x_stimulus,
};
