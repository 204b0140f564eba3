#include "sources/sim/wrapper.h"

#include <string.h>

#include "sources/sim/bus_logic.h"

// Port number n of the design is on net_n. Where it is read, high_n and low_n tell its drive.
//
// Where the design's source can't be edited, as in the player, Verilator's own high-Z has to do.
// Verilator keeps a value and an enable for each net, and looks at the enable only in a comparison
// with a constant that has a z in it. Pulls have no enable, and in a module an inout's enable
// counts only the drivers there and below. So the board sits one module above the shell, and each
// bit on it is half of a `pair`, whose other bit the shell sees as z.

#define FACE                                                                                       \
    "input wire osc, input wire probe, input wire [31:0] inputs, output wire [63:0] outputs"
#define END "endmodule\n/*verilator coverage_on*/\n"

typedef enum {
    SENSE_SWITCHES, // four states: runtime/bcsim_pad.v
    SENSE_PAIRS,    // Verilator's own high-Z
    SENSE_GIVEN     // by the caller
} Sense;

static unsigned width_of(const Wiring *wiring, size_t port) {
    return top_port_width(&wiring->top->ports[port]);
}

static bool is_read(const Wiring *wiring, size_t port) {
    for (unsigned bit = 0; bit < width_of(wiring, port); bit++) {
        if (wiring_reads(wiring, &wiring->top->ports[port], bit)) {
            return true;
        }
    }
    return false;
}

static bool is_on_board(const Wiring *wiring, size_t port) {
    for (unsigned bit = 0; bit < width_of(wiring, port); bit++) {
        if (wiring->feeds[port][bit].kind == FEED_BOARD) {
            return true;
        }
    }
    return false;
}

static bool is_paired(const Wiring *wiring, size_t port, Sense sense) {
    return sense == SENSE_PAIRS && is_on_board(wiring, port);
}

Label wrapper_feed(const Feed *feed) {
    const char *sign = feed->inverted ? "~" : "";
    switch (feed->kind) {
    case FEED_BOARD:
        return format_label("inputs[%u]", feed->board_bit);
    case FEED_READBACK:
        return format_label("%s(~pin_low_%u & (pin_high_%u | inputs[%u]))", sign, feed->pin,
                            feed->pin, feed->board_bit);
    case FEED_PIN:
        return format_label(feed->pin == OSC_PIN ? "%sosc" : "%sinputs[%u]", sign, feed->pin);
    default:
        return format_label("%s1'b0", sign);
    }
}

static void write_feeds(const Wiring *wiring, size_t port, bool paired, Buffer *text) {
    for (unsigned bit = 0; bit < width_of(wiring, port); bit++) {
        const Feed *feed = &wiring->feeds[port][bit];
        if (feed->kind != FEED_NONE && feed->kind != FEED_BOARD) {
            buffer_add(text,
                       paired ? "  assign pair_%zu_%u[0] = %s;\n" : "  assign net_%zu[%u] = %s;\n",
                       port, bit, wrapper_feed(feed).text);
        }
    }
}

static void write_pairs(const Wiring *wiring, size_t port, Buffer *text) {
    for (unsigned bit = 0; bit < width_of(wiring, port); bit++) {
        if (!is_on_board(wiring, port)) {
            buffer_add(text, "  wire [1:0] pair_%zu_%u = {1'bz, net_%zu[%u]};\n", port, bit, port,
                       bit);
        }
        for (int high = 0; high < 2; high++) {
            buffer_add(text, "  assign %s_%zu[%u] = pair_%zu_%u === 2'bz%d;\n",
                       high ? "high" : "low", port, bit, port, bit, high);
        }
    }
}

static void write_switches(const Wiring *wiring, size_t port, Buffer *text) {
    buffer_add(text,
               "  bcsim_pad #(.WIDTH(%u), .ON_BOARD(%d)) pad_%zu (.pin(net_%zu), .high(high_%zu),\n"
               "      .low(low_%zu), .probe(probe), .board({",
               width_of(wiring, port), is_on_board(wiring, port), port, port, port, port);
    for (unsigned bit = width_of(wiring, port); bit-- > 0;) {
        const Feed *feed = &wiring->feeds[port][bit];
        buffer_add(text, "%s%s", feed->kind == FEED_BOARD ? wrapper_feed(feed).text : "1'b1",
                   bit ? ", " : "}));\n");
    }
}

static Label driven(const Wiring *wiring, Link link, bool high) {
    const bool wanted = high != link.inverted;
    if (!link.port) {
        return format_label("1'b%d", !wanted);
    }
    return format_label("%s_%td[%u]", wanted ? "high" : "low", link.port - wiring->top->ports,
                        link.offset);
}

static void write_pin(const Wiring *wiring, unsigned pin, Buffer *text) {
    const Link *links = wiring->links[pin];
    for (int high = 0; high < 2; high++) {
        buffer_add(text, "  wire pin_%s_%u = %s", high ? "high" : "low", pin,
                   driven(wiring, links[ROLE_VALUE], high).text);
        if (links[ROLE_ENABLE].is_set) {
            // An enable that is x or z makes the pin x.
            const Label on = driven(wiring, links[ROLE_ENABLE], true);
            const Label off = driven(wiring, links[ROLE_ENABLE], false);
            buffer_add(text, " & %s | (%s == %s)", on.text, on.text, off.text);
        }
        buffer_add(text, ";\n");
    }
}

static void write_outputs(const Wiring *wiring, Buffer *text) {
    const uint32_t pins = wiring->chip->output_pins;
    for (unsigned pin = 0; pin < OSC_PIN; pin++) {
        if (pins >> pin & 1) {
            write_pin(wiring, pin, text);
        }
    }
    StringList bits = {0};
    for (unsigned bit = 0; bit < 64; bit++) {
        const unsigned pin = bit % 32;
        const Link *links = wiring->links[pin];
        strings_add(&bits, "%s",
                    !(pins >> pin & 1) ? "1'b0"
                    : links[ROLE_ENABLE].is_set
                        ? format_label("pin_%s_%u", bit < 32 ? "high" : "low", pin).text
                        : driven(wiring, links[ROLE_VALUE], bit < 32).text);
    }
    buffer_add(text, "  assign outputs = ");
    add_bus_logic(text, &bits);
    buffer_add(text, ";\n");
    strings_free(&bits);
}

// Ports are written as escaped identifiers, so any name that the simulator reported is safe.
static void write_instance(const Wiring *wiring, const StringList *parameters, Sense sense,
                           Buffer *text) {
    const Top *top = wiring->top;
    buffer_add(text, "  %s ", top->name);
    for (size_t i = 0; i < parameters->count; i++) {
        const char *parameter = parameters->items[i];
        const int length = (int)strcspn(parameter, "=");
        buffer_add(text, "%s.%.*s(%s)%s", i ? "" : "#(", length, parameter, parameter + length + 1,
                   i + 1 < parameters->count ? ", " : ") ");
    }
    buffer_add(text, "dut (");
    for (size_t i = 0; i < top->port_count; i++) {
        buffer_add(text, "%s\n      .\\%s (", i ? "," : "", top->ports[i].name);
        if (!is_paired(wiring, i, sense)) {
            buffer_add(text, "net_%zu)", i);
            continue;
        }
        buffer_add(text, "{");
        for (unsigned bit = width_of(wiring, i); bit-- > 0;) {
            buffer_add(text, "pair_%zu_%u[0]%s", i, bit, bit ? ", " : "})");
        }
    }
    buffer_add(text, ");\n");
}

static void list_pairs(const Wiring *wiring, const char *before_each, Buffer *text) {
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        for (unsigned bit = 0; is_on_board(wiring, i) && bit < width_of(wiring, i); bit++) {
            buffer_add(text, ", %spair_%zu_%u", before_each, i, bit);
        }
    }
}

// All but its `endmodule`.
static void write_shell(const Wiring *wiring, const StringList *parameters, Sense sense,
                        Buffer *text) {
    buffer_add(text, "/*verilator coverage_off*/ /*verilator tracing_off*/\n");
    buffer_add(text, "module %s (" FACE, sense == SENSE_SWITCHES ? "bcsim_top" : "bcsim_shell");
    if (sense == SENSE_PAIRS) {
        list_pairs(wiring, "inout wire [1:0] ", text);
    }
    buffer_add(text, ");\n");
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        const unsigned left = width_of(wiring, i) - 1;
        if (!is_paired(wiring, i, sense)) {
            buffer_add(text, "  wire [%u:0] net_%zu;\n", left, i);
        }
        if (is_read(wiring, i)) {
            buffer_add(text, "  wire [%u:0] high_%zu, low_%zu;\n", left, i, i);
            if (sense != SENSE_GIVEN) {
                (sense == SENSE_PAIRS ? write_pairs : write_switches)(wiring, i, text);
            }
        }
    }
    write_outputs(wiring, text);
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        write_feeds(wiring, i, is_paired(wiring, i, sense), text);
    }
    buffer_add(text, "  /*verilator tracing_on*/\n");
    write_instance(wiring, parameters, sense, text);
    buffer_add(text, "  /*verilator tracing_off*/\n");
}

static void write_paired_board(const Wiring *wiring, Buffer *text) {
    buffer_add(text, "endmodule\nmodule bcsim_top (" FACE ");\n");
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        for (unsigned bit = 0; is_on_board(wiring, i) && bit < width_of(wiring, i); bit++) {
            const Feed *feed = &wiring->feeds[i][bit];
            if (feed->kind == FEED_BOARD) {
                buffer_add(text, "  tri1 [1:0] pair_%zu_%u = inputs[%u] ? 2'b0z : 2'b00;\n", i, bit,
                           feed->board_bit);
            } else {
                buffer_add(text, "  wire [1:0] pair_%zu_%u = 2'b0z;\n", i, bit);
            }
        }
    }
    buffer_add(text,
               "  /*verilator tracing_on*/\n  bcsim_shell shell (osc, probe, inputs, outputs");
    list_pairs(wiring, "", text);
    buffer_add(text, ");\n");
}

void wrapper_write(const Wiring *wiring, const StringList *parameters, Simulator simulator,
                   Buffer *text) {
    write_shell(wiring, parameters, simulator == SIM_VERILATOR ? SENSE_PAIRS : SENSE_SWITCHES,
                text);
    if (simulator == SIM_VERILATOR) {
        write_paired_board(wiring, text);
    }
    buffer_add(text, END);
}

// Verilator redoes all logic that hangs on a top-level input at every edge of osc. So the inputs
// come through a register, which the shim loads by flipping `probe`.
void wrapper_write_for_shim(const Wiring *wiring, const StringList *parameters, const char *nets,
                            Buffer *text) {
    write_shell(wiring, parameters, SENSE_GIVEN, text);
    buffer_add(
        text,
        "%sendmodule\nmodule bcsim_top (" FACE ");\n  reg [31:0] loaded = %u;\n"
        "  reg started = 0;\n"
        "  always @(posedge probe or negedge probe) {started, loaded} <= {1'b1, inputs};\n"
        "  /*verilator tracing_on*/\n  bcsim_shell shell (osc, probe, loaded, outputs);\n" END,
        nets, (unsigned)BC_POR_N);
}
