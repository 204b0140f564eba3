#include "sources/sim/vhdl_wrapper.h"

// Bit b of port number n, from the right, is on net_n(b). Ports are joined whole, since GHDL 2.0
// can lose a conversion on one element.

static uint32_t first_inputs(const Chip *chip) {
    return chip->idle_inputs & ~BC_POR_N;
}

// Nets start at their first level, so that the design sees no edge at time 0.
static bool first_level(const Chip *chip, const Feed *feed) {
    const bool high = feed->kind == FEED_PIN
                          ? feed->pin != OSC_PIN && first_inputs(chip) >> feed->pin & 1
                          : feed->kind != FEED_CONSTANT;
    return high != feed->inverted;
}

static Label element(const TopPort *port, unsigned bit) {
    const int index = port->right + (port->left < port->right ? -1 : 1) * (int)bit;
    return port->is_array ? format_label("value(%d)", index) : format_label("value");
}

static void declare_net(const Wiring *wiring, size_t number, Buffer *text) {
    const TopPort *port = &wiring->top->ports[number];
    const unsigned width = top_port_width(port);
    buffer_add(text, "  subtype nets_%zu is %s(0 to %u);\n  signal net_%zu : nets_%zu := (", number,
               port->direction == PORT_INOUT ? "bcsim_pad_vector" : "bcsim_sources", width - 1,
               number, number);
    for (unsigned bit = 0; bit < width; bit++) {
        buffer_add(text, "%s%u => bcsim_board('%d')", bit ? ", " : "", bit,
                   first_level(wiring->chip, &wiring->feeds[number][bit]));
    }
    buffer_add(text,
               ");\n  function drive_%zu(value : " VHDL_TYPES
               ".%s) return nets_%zu is\n  begin\n    return (",
               number, port->name, number);
    for (unsigned bit = 0; bit < width; bit++) {
        buffer_add(text, "%s%u => bcsim_drive(%s)", bit ? ", " : "", bit, element(port, bit).text);
    }
    buffer_add(text,
               ");\n  end function;\n  function level_%zu(net : nets_%zu) return " VHDL_TYPES
               ".%s is\n"
               "    variable value : " VHDL_TYPES ".%s;\n  begin\n",
               number, number, port->name, port->name);
    for (unsigned bit = 0; bit < width; bit++) {
        buffer_add(text, "    %s := bcsim_level(net(%u));\n", element(port, bit).text, bit);
    }
    buffer_add(text, "    return value;\n  end function;\n");
}

static void write_feeds(const Wiring *wiring, size_t port, Buffer *text) {
    for (unsigned bit = 0; bit < top_port_width(&wiring->top->ports[port]); bit++) {
        const Feed *feed = &wiring->feeds[port][bit];
        if (feed->kind == FEED_NONE) {
            continue;
        }
        buffer_add(text, "  net_%zu(%u) <= bcsim_board(%s(", port, bit,
                   feed->inverted ? "not " : "");
        if (feed->kind == FEED_CONSTANT) {
            buffer_add(text, "'0'");
        } else if (feed->kind == FEED_READBACK) {
            buffer_add(text, "not low(%u) and (high(%u) or inputs(%u))", feed->pin, feed->pin,
                       feed->board_bit);
        } else if (feed->kind == FEED_PIN && feed->pin == OSC_PIN) {
            buffer_add(text, "osc");
        } else {
            buffer_add(text, "inputs(%u)", feed->kind == FEED_PIN ? feed->pin : feed->board_bit);
        }
        buffer_add(text, "));\n");
    }
}

static Label driven(const Wiring *wiring, Link link, bool high) {
    const bool wanted = high != link.inverted;
    if (!link.port) {
        return format_label("'%d'", !wanted);
    }
    return format_label("bcsim_%s(net_%td(%u))", wanted ? "high" : "low",
                        link.port - wiring->top->ports, link.offset);
}

static void write_pin(const Wiring *wiring, unsigned pin, Buffer *text) {
    const Link *links = wiring->links[pin];
    for (int high = 0; high < 2; high++) {
        buffer_add(text, "  %s(%u) <= (%s", high ? "high" : "low", pin,
                   driven(wiring, links[ROLE_VALUE], high).text);
        if (links[ROLE_ENABLE].is_set) {
            // An enable that is unknown or high-Z makes the pin unknown.
            const Label on = driven(wiring, links[ROLE_ENABLE], true);
            const Label off = driven(wiring, links[ROLE_ENABLE], false);
            buffer_add(text, " and %s) or (%s xnor %s", on.text, on.text, off.text);
        }
        buffer_add(text, ");\n");
    }
}

static void write_instance(const Top *top, const StringList *generics, Buffer *text) {
    buffer_add(text, "  dut : entity work.%s\n", top->name);
    for (size_t i = 0; i < generics->count; i++) {
        const char *name = generics->items[i];
        buffer_add(text, "%s%s => " VHDL_TYPES ".%s%s", i ? ", " : "    generic map (", name, name,
                   i + 1 < generics->count ? "" : ")\n");
    }
    buffer_add(text, "    port map (\n");
    for (size_t i = 0; i < top->port_count; i++) {
        const TopPort *port = &top->ports[i];
        if (port->direction == PORT_INPUT) {
            buffer_add(text, "      %s", port->name);
        } else {
            buffer_add(text, "      drive_%zu(%s)", i, port->name);
        }
        if (port->direction == PORT_OUTPUT) {
            buffer_add(text, " => net_%zu", i);
        } else {
            buffer_add(text, " => level_%zu(net_%zu)", i, i);
        }
        buffer_add(text, i + 1 < top->port_count ? ",\n" : ");\n");
    }
}

void vhdl_wrapper_write(const Wiring *wiring, uint32_t clock_hz, Buffer *text) {
    const Top *top = wiring->top;
    buffer_add(text, "use work.bcsim_pads.all;\n\nentity bcsim_top is\n"
                     "  port (osc : in bit; inputs : in bit_vector(31 downto 0);\n"
                     "        outputs : out bit_vector(63 downto 0));\nend entity;\n\n"
                     "architecture wrapper of bcsim_top is\n"
                     "  signal high, low : bit_vector(31 downto 0);\n");
    for (size_t i = 0; i < top->port_count; i++) {
        declare_net(wiring, i, text);
    }
    buffer_add(text, "begin\n  outputs <= low & high;\n");
    for (unsigned pin = 0; pin < OSC_PIN; pin++) {
        if (wiring->chip->output_pins >> pin & 1) {
            write_pin(wiring, pin, text);
        }
    }
    for (size_t i = 0; i < top->port_count; i++) {
        write_feeds(wiring, i, text);
    }
    write_instance(top, &top->parameters, text);
    buffer_add(text,
               "end architecture;\n\npackage bcsim_settings is\n"
               "  constant clock_hz : positive := %u;\n"
               "  constant first_inputs : bit_vector(31 downto 0) := x\"%08X\";\n"
               "  constant chain_clock : bit_vector(63 downto 0) := x\"%016X\";\nend package;\n",
               clock_hz, first_inputs(wiring->chip), wiring->chip->chain.clock_pin);
}
