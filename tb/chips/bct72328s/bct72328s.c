#include "bct72328s.h"
#include "chips/bct72328s/checker/checker.h"
#include "chips/bct72328s/stimulus/stimulus.h"
#include "core/chip.h"

static const Port ports[] = {
    {"por_n", PORT_INPUT, 0, 1, 0, 0},
    {"stb", PORT_INPUT, 1, 1, 0, 0},
    {"clk", PORT_INPUT, 2, 1, 0, 0},
    {"din", PORT_INPUT, 3, 1, 0, 0},
    {"k", PORT_INPUT, BCT72328S_K_SHIFT, 2, 1, 0},
    {"dout", PORT_OUTPUT, 8, 1, 0, 0},
    {"sg", PORT_OUTPUT, BCT72328S_SG_SHIFT, 10, 1, 0},
    {"gr", PORT_OUTPUT, BCT72328S_GR_SHIFT, 6, 1, 0},
    {"gr7_sg11", PORT_OUTPUT, 15, 1, 0, 0},
};

// K1 onward, from the datasheet's memory tables.
static const Icon mapped_icons[] = {{1, 8},  {1, 9},  {2, 8},  {2, 9},  {3, 8},  {3, 9},  {4, 8},
                                    {4, 9},  {5, 8},  {5, 9},  {6, 8},  {6, 9},  {7, 8},  {7, 9},
                                    {1, 10}, {1, 11}, {2, 10}, {2, 11}, {3, 10}, {3, 11}, {4, 10},
                                    {4, 11}, {5, 10}, {5, 11}, {6, 10}, {6, 11}, {7, 10}};
static const Icon example1_icons[] = {{1, 8}, {2, 8}, {3, 8}, {5, 8}, {6, 8}, {4, 8},
                                      {2, 9}, {3, 9}, {1, 9}, {5, 9}, {4, 9}};
static const Icon example2_icons[] = {{3, 8}, {4, 8}, {5, 8}, {6, 8}, {2, 8}, {1, 8},
                                      {5, 9}, {4, 9}, {2, 9}, {1, 9}, {6, 9}, {3, 9}};

static const Part matrix[] = {
    {0, PART_DOTS, 0, 6, 0, NULL},
};
static const Part cathode7[] = {
    {0, PART_DIGITS, 0, 6, 0, NULL},
    {1, PART_ICONS, 0, 26, 0, mapped_icons},
};
// The examples have D1 at the right.
static const Part example1[] = {
    {0, PART_ANODE_DIGITS, 6, 0, 0, NULL},
    {1, PART_ICONS, 0, 10, 0, example1_icons},
};
static const Part example2[] = {
    {0, PART_ANODE_DIGITS, 5, 0, 0, NULL},
    {1, PART_ICONS, 0, 11, 0, example2_icons},
};

static const PinAlias pin_aliases[] = {
    {"SG1/KS1", BCT72328S_SG_SHIFT + 0},
    {"SG2/KS2", BCT72328S_SG_SHIFT + 1},
    {"SG3/KS3", BCT72328S_SG_SHIFT + 2},
    {"SG4/KS4", BCT72328S_SG_SHIFT + 3},
    {"SG5/KS5", BCT72328S_SG_SHIFT + 4},
    {"SG6/KS6", BCT72328S_SG_SHIFT + 5},
    {"SG7/KS7", BCT72328S_SG_SHIFT + 6},
    {"SG8/KS8", BCT72328S_SG_SHIFT + 7},
    {"SG9/KS9", BCT72328S_SG_SHIFT + 8},
    {"SG10/KS10", BCT72328S_SG_SHIFT + 9},
    {"DIO", 3},
    {"DIO", 8},
    {"GR7", 15},
    {"SG11", 15},
    {"SG11/GR7", 15},
    {NULL, 0},
};

static const Board boards[] = {
    {"matrix", "an LED at every crossing of SG and GR", 11, NULL, matrix, 1},
    {"cathode7", "7 common-cathode digits and 27 icons", 11, NULL, cathode7, 2},
    {"example1", "7 common-anode digits and 11 icons (application example 1)", 9, NULL, example1,
     2},
    {"example2", "6 common-anode digits and 12 icons (application example 2)", 9, NULL, example2,
     2},
};

// The datasheet ignores bits 4 and 5 of most commands, so each has several codes.
static const Command commands[] = {
    {"DISPLAY_MODE", 0x00, 0x3F, 0x03, 0, 0, -1},
    {"DATA_SETTING", 0x40, 0x7F, 0x3F, 0, 0, -1},
    {"DISPLAY_CONTROL", 0x80, 0xBF, 0x0F, 0, 0, -1},
    {"ADDRESS", 0xC0, 0xFF, 0x0F, 0, 255, -1},
};

static bool init(void *model, uint32_t clock_hz) {
    return bct72328s_init(model, clock_hz);
}

static bc_outputs_t drive(void *model, uint32_t inputs) {
    return bct72328s_drive(model, inputs);
}

static uint64_t run(void *model, uint64_t max_cycles, bc_outputs_t *outputs) {
    const uint64_t cycles = bct72328s_run(model, max_cycles);
    *outputs = bct72328s_outputs(model);
    return cycles;
}

static void explain(const void *model, Buffer *text) {
    const bct72328s_t *chip = model;
    const uint64_t ticks = bc_clock_next_tick(&chip->clock);
    const unsigned position = (ticks - 1) % BCT72328S_SLOT_TICKS;
    if (ticks == 0) {
        buffer_add(text, "in power-on reset");
    } else if (chip->scan.slot == BCT72328S_KEY_SLOT) {
        buffer_add(text, "key slot, position %u, scan %s", position,
                   chip->scan.latched.scans_keys ? "running" : "stopped");
    } else {
        buffer_add(text, "slot of GR%u, position %u, pattern %03X, display %s", chip->scan.slot + 1,
                   position, chip->scan.pattern, chip->scan.latched.display_on ? "on" : "off");
    }
    if (chip->port.bits_read) {
        buffer_add(text, "; DOUT has key bit %d", chip->port.bits_read - 1);
    } else if (!(chip->inputs & BCT72328S_STB)) {
        buffer_add(text, "; %u bits into a %s byte", chip->port.bits,
                   chip->port.has_command ? "data" : "command");
    }
}

static const ModelCalls model = {sizeof(bct72328s_t), init, drive, run, explain};

const Chip chip_bct72328s = {
    .name = "bct72328s",
    .title = "BCT72328S",
    .reference_hz = BCT72328S_REFERENCE_HZ,
    .frame = 4096 * MICROSECOND,
    .frame_is_open = true,
    .ports = ports,
    .port_count = COUNT_OF(ports),
    .pin_aliases = pin_aliases,
    .digit_port = "gr",
    .input_pins = BCT72328S_POR_N | BCT72328S_STB | BCT72328S_CLK | BCT72328S_DIN | BCT72328S_K,
    .output_pins = BCT72328S_DOUT | BCT72328S_SG | BCT72328S_GR | BCT72328S_GR7_SG11,
    .host_pins = BCT72328S_POR_N | BCT72328S_STB | BCT72328S_CLK | BCT72328S_DIN,
    .open_drain_pins = BCT72328S_DOUT,
    .idle_inputs = BCT72328S_POR_N | BCT72328S_STB | BCT72328S_CLK,
    .serial_clock_pin = BCT72328S_CLK,
    .digits = 7,
    .register_bits = 11,
    .has_grids = true,
    .segment_bit = BCT72328S_SG_SHIFT,
    .keys = {.columns = 10, .rows = 2, .row_bit = BCT72328S_K_SHIFT, .active_high = true},
    .boards = boards,
    .board_count = COUNT_OF(boards),
    .host = HOST_SERIAL,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .frame_probe = "wait 1ms\nsend 01\nsend 40\nsend C0 FF*14\nsend 8F\nwait 300ms\n",
    .timing_rule = "serial-timing",
    .model = &model,
    .checker = &bct72328s_checker,
    .stimulus = &bct72328s_stimulus,
};
