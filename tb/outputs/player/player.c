// A player is the simulators' wrapper for a design with the datasheet's ports, the chip's
// descriptor as Verilog constants, and runtime/player.vh.
#include "outputs/player/player.h"

#include <string.h>

#include "sources/sim/harness_copies.h"
#include "sources/sim/tool.h"
#include "sources/vector/vector.h"

static void write_preface(const Chip *chip, Buffer *text) {
    const char *name = chip->name;
    buffer_add(text,
               "// Plays bcsim vectors into a %s design. Written by bcsim gen; MIT licence.\n//\n",
               chip->title);
    buffer_add(text, "//     iverilog -g2012 -s %s_player -o player %s_player.v YOUR_FILES\n", name,
               name);
    buffer_add(text, "//     vvp -N player +vectors=FILE.vec\n//\n");
    buffer_add(
        text,
        "//     +stimulus           check nothing: apply the host's pins, and press the keys\n"
        "//     +clock=HZ           with +stimulus, another frequency for osc\n"
        "//     +dump=FILE.vcd      record the pins, for bcsim check\n"
        "//     -DBCSIM_DUT=MODULE  another module, with any parameters: 'mine#(.N(2))'\n//\n"
        "// It prints a PASS line only if every output matched on every edge.\n"
        "`ifndef BCSIM_DUT\n`define BCSIM_DUT %s\n`endif\n\n"
        "`ifdef VERILATOR\n`verilator_config\nlint_off -rule TIMESCALEMOD\n"
        "lint_off -rule DECLFILENAME -file \"*%s_player.v\"\n`verilog\n`endif\n"
        "/*verilator lint_save*/ /*verilator lint_off WIDTH*/ /*verilator lint_off UNUSED*/\n"
        "/*verilator lint_off ZERODLY*/\n`timescale 1ps / 1ps\n\n",
        name, name);
}

static bool write_wrappers(const Chip *chip, Buffer *text, Error *error) {
    const StringList none = {0};
    Top top = {.name = copy_string("`BCSIM_DUT")};
    top_add_port(&top, "osc", PORT_INPUT, 0, 0);
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        top_add_port(&top, port->name, port->direction, (int)port->width - 1, 0);
    }
    Wiring wiring;
    const bool written = wiring_make(&wiring, chip, &top, &none, error) &&
                         write_portable_wrapper(&wiring, &none, text, error);
    wiring_free(&wiring);
    top_free(&top);
    return written;
}

// Byte 0 of the constant is the last of `bytes`.
static void write_bytes(const char *name, const uint8_t *bytes, size_t count, Buffer *text) {
    buffer_add(text, "  localparam [8*32-1:0] %s = 256'h", name);
    for (size_t i = 0; i < count; i++) {
        buffer_add(text, "%02X%s", bytes[i], i + 1 < count ? "_" : ";\n");
    }
}

static void write_columns(const Chip *chip, bool outputs, Buffer *text) {
    const char *side = outputs ? "OUTPUT" : "INPUT";
    const Columns columns = vector_columns(chip, outputs);
    buffer_add(text, "  localparam %s_NAMES = \"%s\", %s_COUNT = %u;\n", side, columns.names, side,
               columns.count);
    write_bytes(format_label("%s_PINS", side).text, columns.bits, columns.count, text);
}

static void write_constants(const Chip *chip, Buffer *text) {
    const KeyMatrix *keys = &chip->keys;
    buffer_add(text, "  localparam CHIP = \"%s\", VERSION = \"%d\";\n", chip->name, VECTOR_VERSION);
    write_columns(chip, false, text);
    write_columns(chip, true, text);
    buffer_add(text, "  localparam [31:0] INPUT_MASK = 'h%X, IDLE_INPUTS = 'h%X;\n",
               chip->input_pins, chip->idle_inputs);
    buffer_add(text, "  localparam [31:0] HOST_PINS = 'h%X, BOARD_PINS = 'h%X;\n", chip->host_pins,
               board_pins(chip));
    buffer_add(text, "  localparam [31:0] CHAIN_CLOCK = 'h%X, CHAIN_DATA = 'h%X;\n",
               chip->chain.clock_pin, chip->chain.data_pin);
    buffer_add(text,
               "  localparam SEGMENT_BIT = %u, ROWS = %u, ROW_BIT = %u, STROBE_HIGH = 1'b%d;\n",
               chip->segment_bit, keys->rows, keys->row_bit, keys->active_high);
}

static void write_dump_ports(const Chip *chip, Buffer *text) {
    enum {
        MOST_PORTS = 32
    };
    uint8_t bits[MOST_PORTS] = {0};
    uint8_t widths[MOST_PORTS] = {0};
    size_t count = 0;
    buffer_add(text, "\n  task declare_ports(input integer vcd);\n    begin\n");
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        const char *range = port_label(port).text[strlen(port->name)] ? " " : "";
        for (int board_side = 0; board_side <= (port->direction == PORT_INOUT); board_side++) {
            buffer_add(text, "      $fwrite(vcd, \"$var wire %u p%zu %s%s%s%s $end\\n\");\n",
                       port->width, count, port->name, board_side ? "_in" : "", range,
                       port_label(port).text + strlen(port->name));
            count++;
            bits[MOST_PORTS - count] = (uint8_t)(board_side ? port->board_bit : port->bit);
            widths[MOST_PORTS - count] = (uint8_t)port->width;
        }
    }
    buffer_add(text, "    end\n  endtask\n\n  localparam PORT_COUNT = %zu;\n", count);
    write_bytes("PORT_BITS", bits + MOST_PORTS - count, count, text);
    write_bytes("PORT_WIDTHS", widths + MOST_PORTS - count, count, text);
}

static void write_pin_names(const Chip *chip, Buffer *text) {
    buffer_add(text, "\n  function [8*16-1:0] pin_name(input integer pin);\n    case (pin)\n");
    for (unsigned pin = 0; pin < 32; pin++) {
        if (chip->output_pins >> pin & 1) {
            buffer_add(text, "      %u: pin_name = \"%s\";\n", pin, pin_label(chip, pin).text);
        }
    }
    buffer_add(text, "      default: pin_name = \"?\";\n    endcase\n  endfunction\n\n");
}

bool player_write(const Chip *chip, const char *folder, Error *error) {
    Buffer text = {0};
    write_preface(chip, &text);
    bool written = write_wrappers(chip, &text, error);
    buffer_add(&text, "module %s_player;\n", chip->name);
    write_constants(chip, &text);
    write_dump_ports(chip, &text);
    write_pin_names(chip, &text);
    written = written && add_bundled_file("tb/outputs/player/runtime/player.vh", &text, error);
    buffer_add(&text, "endmodule\n\n/*verilator lint_restore*/\n"
                      "// For files that come after this one and have none of their own.\n"
                      "`timescale 1ns / 1ps\n");
    written = written &&
              write_text(folder, format_label("%s_player.v", chip->name).text, text.text, error);
    buffer_free(&text);
    return written;
}
