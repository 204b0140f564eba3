#include "bc7591.h"
#include "chips/bc759x/checker/checker.h"
#include "chips/bc759x/model_calls.h"
#include "chips/bc759x/stimulus/stimulus.h"

static const Port ports[] = {
    {"por_n", PORT_INPUT, 0, 1, 0, 0},
    {"rx", PORT_INPUT, 1, 1, 0, 0},
    {"r", PORT_INPUT, BC7591_R_SHIFT, 4, 0, 0},
    {"tx", PORT_OUTPUT, 8, 1, 0, 0},
    {"dig", PORT_OUTPUT, BC7591_DIG_SHIFT, 8, 0, 0},
    {"dat", PORT_OUTPUT, 17, 1, 0, 0},
    {"clk", PORT_OUTPUT, 18, 1, 0, 0},
};

static const uint8_t extended_wiring[7] = {0, 1, 2, 3, 4, 5, 6};

// A shorter chain has the first rows of these.
static const Part rows_of_nine[] = {
    {0, PART_DIGITS, 0x00, 0x07, 0, NULL}, {0, PART_EXTENDED, 0, 0, 0, NULL},
    {0, PART_LAMP, 0, 0, 0, NULL},         {1, PART_DIGITS, 0x08, 0x0F, 0, NULL},
    {1, PART_EXTENDED, 1, 1, 0, NULL},     {1, PART_LAMP, 1, 1, 0, NULL},
    {2, PART_DIGITS, 0x10, 0x17, 0, NULL}, {2, PART_EXTENDED, 2, 2, 0, NULL},
    {2, PART_LAMP, 2, 2, 0, NULL},         {3, PART_DIGITS, 0x18, 0x1F, 0, NULL},
    {3, PART_EXTENDED, 3, 3, 0, NULL},     {3, PART_LAMP, 3, 3, 0, NULL},
};
static const Part eight_digits[] = {
    {0, PART_DIGITS, 0x00, 0x07, 0, NULL},
};
static const Part three_numbers[] = {
    {0, PART_DIGITS, 0x00, 0x02, 1 << 1, NULL},
    {0, PART_DIGITS, 0x03, 0x05, 1 << 4, NULL},
    {0, PART_DIGITS, 0x06, 0x07, 1 << 7, NULL},
    {0, PART_EXTENDED, 0, 0, 0, NULL},
    {0, PART_LAMP, 0, 0, 0, NULL},
};
static const Part wide_matrix[] = {
    {0, PART_DOTS, 0x00, 0x1F, 0, NULL},
};
static const Part square_matrix[] = {
    {0, PART_DOTS, 0x00, 0x0F, 0, NULL},
    {1, PART_DOTS, 0x10, 0x1F, 0, NULL},
};
static const Part mixed[] = {
    {0, PART_DIGITS, 0x00, 0x07, 0, NULL},
    {0, PART_EXTENDED, 0, 0, 0, NULL},
    {0, PART_LAMP, 0, 0, 0, NULL},
    {1, PART_DOTS, 0x08, 0x1F, 0, NULL},
};

static const Board boards[] = {
    {"digits36", "36 digits, 7-segment connection (diagram 3)", 32, extended_wiring, rows_of_nine,
     12},
    {"digits8", "8 digits, 8-segment connection (diagram 1)", 8, NULL, eight_digits, 1},
    {"digits9", "9 digits, 7-segment connection (diagram 2)", 8, extended_wiring, three_numbers, 5},
    {"digits18", "18 digits, 7-segment connection, on two 74HC164", 16, extended_wiring,
     rows_of_nine, 6},
    {"digits27", "27 digits, 7-segment connection, on three 74HC164", 24, extended_wiring,
     rows_of_nine, 9},
    {"matrix32x8", "32x8 dots (diagram 4)", 32, NULL, wide_matrix, 1},
    {"matrix16x16", "16x16 dots (diagram 5)", 32, NULL, square_matrix, 2},
    {"mixed", "9 digits and 24x8 dots (diagram 6)", 32, extended_wiring, mixed, 4},
};

static const Command commands[] = {
    {"DIRECT_WT", 0x00, 0x1F, 0x1F, 1, 1, -1},    {"COL_WRITE", 0x00, 0x1F, 0x1F, 1, 1, -1},
    {"BLINK_WT_CLR", 0x20, 0x2F, 0x0F, 1, 1, -1}, {"BLINK_WT_SET", 0x30, 0x3F, 0x0F, 1, 1, -1},
    {"SHIFT_H_WT", 0x40, 0x5E, 0x1F, 1, 1, -1},   {"ROTATE_R", 0x5F, 0x5F, 0, 0, 1, 0x00},
    {"ROTATE_L", 0x60, 0x60, 0, 0, 1, 0x00},      {"SHIFT_L_WT", 0x61, 0x7F, 0x1F, 1, 1, -1},
    {"DECODE_WT", 0x80, 0x9F, 0x1F, 1, 1, -1},    {"QTR_WT_BOT", 0xA0, 0xA3, 0x03, 1, 1, -1},
    {"QTR_INS_BOT", 0xA4, 0xA7, 0x03, 1, 1, -1},  {"QTR_WT_TOP", 0xA8, 0xAB, 0x03, 1, 1, -1},
    {"WRITE_EXT", 0xA8, 0xAB, 0x03, 1, 1, -1},    {"QTR_INS_TOP", 0xAC, 0xAF, 0x03, 1, 1, -1},
    {"DECODE_EXT", 0xB0, 0xB3, 0x03, 1, 1, -1},   {"SEG_OFF", 0xC0, 0xC0, 0, 1, 1, -1},
    {"COORD_OFF", 0xC0, 0xC0, 0, 1, 1, -1},       {"SEG_ON", 0xC1, 0xC1, 0, 1, 1, -1},
    {"COORD_ON", 0xC1, 0xC1, 0, 1, 1, -1},        {"BLINK_DIG_CTL", 0xD0, 0xD1, 0x01, 1, 1, -1},
    {"GLOBAL_CTL", 0xF0, 0xF0, 0, 1, 1, -1},      {"WRITE_ALL", 0xF1, 0xF1, 0, 1, 1, -1},
    {"BLINK_SPEED", 0xF2, 0xF2, 0, 1, 1, -1},     {"DIM_CTL", 0xF3, 0xF3, 0, 1, 1, -1},
    {"RESET", 0xFF, 0xFF, 0, 0, 0, 0x5A},         {"UART_SEND_0", 0xFF, 0xFF, 0, 0, 0, 0xFF},
};

static bool init(void *model, uint32_t clock_hz) {
    return bc7591_init(model, clock_hz);
}

static void explain_lines(unsigned digit, unsigned position, Buffer *text) {
    if (position < 48) {
        buffer_add(text, "shifting bit %u of the key word", 23 - position / 2);
    } else if (position < 144) {
        buffer_add(text, "reading key column %u", 6 * (digit % 4) + (position - 48) / 16);
    } else if (position < 208) {
        const unsigned output = 31 - (position - 144) / 2;
        buffer_add(text, "shifting bit %u of register %02X", output % 8, output / 8 * 8 + digit);
    } else {
        buffer_add(text, "the display word is in place");
    }
}

static void explain(const void *model, Buffer *text) {
    bc759x_model_explain(model, explain_lines, text);
}

static const ModelCalls model = {sizeof(bc7591_t), init, bc759x_model_drive, bc759x_model_run,
                                 explain};

const Chip chip_bc7591 = {
    .name = "bc7591",
    .title = "BC7591",
    .reference_hz = BC7591_REFERENCE_HZ,
    .frame = SECOND / 93,
    .ports = ports,
    .port_count = COUNT_OF(ports),
    .digit_port = "dig",
    .input_pins = BC7591_POR_N | BC7591_RX | BC7591_R,
    .output_pins = BC7591_TX | BC7591_DIG | BC7591_DAT | BC7591_CLK,
    .host_pins = BC7591_POR_N | BC7591_RX,
    .open_drain_pins = BC7591_TX | BC7591_DIG,
    .idle_inputs = BC7591_POR_N | BC7591_RX | BC7591_R,
    .digits = 8,
    .register_bits = 8,
    .chain = {BC7591_CLK, BC7591_DAT},
    .keys = {.columns = 24, .rows = 4, .row_bit = BC7591_R_SHIFT},
    .boards = boards,
    .board_count = COUNT_OF(boards),
    .ready_time = 330 * MILLISECOND,
    .sure_key_time = 160 * MILLISECOND,
    .host = HOST_UART,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .frame_probe = "wait 331ms\nWRITE_ALL FF\nwait 300ms\n",
    .model = &model,
    .checker = &bc7591_checker,
    .stimulus = &bc759x_stimulus,
};
