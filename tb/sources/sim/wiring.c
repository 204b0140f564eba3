#include "sources/sim/wiring.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/suggest.h"
#include "util/text.h"

static const Port osc_port = {"osc", PORT_INPUT, OSC_PIN, 1, 0, 0};
static const char *const direction_words[] = {"input", "output", "inout"};

// Some bits of a port, as offsets from its rightmost.
typedef struct {
    int first;
    int step;
    unsigned width;
} Slice;

static unsigned slice_offset(Slice slice, unsigned bit) {
    return (unsigned)(slice.first + slice.step * (int)bit);
}

// A whole port counts up from its lowest index, so seg[0] is A also in a port seg[0:7].
static Slice whole_port(const TopPort *port) {
    const unsigned width = top_port_width(port);
    return port->left < port->right ? (Slice){(int)width - 1, -1, width} : (Slice){0, 1, width};
}

static bool find_slice(const MapName *name, const TopPort *port, Slice *slice, Error *error) {
    const int width = (int)top_port_width(port);
    const int sign = port->left < port->right ? -1 : 1;
    const int first = name->has_range ? sign * (name->right - port->right) : 0;
    const int last = name->has_range ? sign * (name->left - port->right) : width - 1;
    *slice = (Slice){first, last < first ? -1 : 1, (unsigned)abs(last - first) + 1};
    return (first >= 0 && first < width && last >= 0 && last < width) ||
           FAIL(error, "the index is outside %s", top_port_label(port).text);
}

static const Port *nth_pin(const Chip *chip, size_t index) {
    return index ? &chip->ports[index - 1] : &osc_port;
}

static Label pin_name(const Wiring *wiring, unsigned pin) {
    return pin == OSC_PIN ? format_label("osc") : pin_label(wiring->chip, pin);
}

static bool append_ports(const Top *top, Error *error) {
    error_append(error, "\n  the ports of %s:%s", top->name, top->port_count ? "" : " none");
    for (size_t i = 0; i < top->port_count; i++) {
        error_append(error, "%s %s %s", i ? "," : "", direction_words[top->ports[i].direction],
                     top_port_label(&top->ports[i]).text);
    }
    return false;
}

static bool feed(Wiring *wiring, const TopPort *port, unsigned offset, Feed source, Error *error) {
    Feed *slot = &wiring->feeds[port - wiring->top->ports][offset];
    if (slot->kind != FEED_NONE) {
        return FAIL(error, "port '%s' would have two drivers", port->name);
    }
    *slot = source;
    return true;
}

static bool link_bit(Wiring *wiring, const Port *pins, unsigned bit, Role role, Link link,
                     Error *error) {
    const unsigned pin = pins->bit + bit;
    if (wiring->links[pin][role].is_set) {
        return FAIL(error, "%s is mapped twice", pin_name(wiring, pin).text);
    }
    wiring->links[pin][role] = link;
    const bool inward = pins->direction == PORT_INPUT || role == ROLE_READBACK;
    if (!link.port) {
        return (!inward && role == ROLE_VALUE) || FAIL(error, "this pin can't be a constant");
    }
    if (link.port->direction == (inward ? PORT_OUTPUT : PORT_INPUT)) {
        return FAIL(error, "port '%s' is an %s, but %s of %s needs an %s", link.port->name,
                    direction_words[link.port->direction], pins->name, wiring->chip->title,
                    inward ? "input" : "output");
    }
    Feed source = {role == ROLE_READBACK ? FEED_READBACK : FEED_PIN, link.inverted, pin,
                   pins->board_bit + bit};
    if (!inward) {
        if (role != ROLE_VALUE || pins->direction != PORT_INOUT ||
            link.port->direction != PORT_INOUT) {
            return true;
        }
        if (link.inverted) {
            return FAIL(error, "a bidirectional port can't be inverted");
        }
        source.kind = FEED_BOARD;
    }
    return feed(wiring, link.port, link.offset, source, error);
}

static bool constant_fits(const MapEntry *entry, Slice slice, Error *error) {
    return slice.width >= 64 || entry->constant >> slice.width == 0 ||
           FAIL(error, "the number doesn't fit in %u bit%s", slice.width,
                slice.width == 1 ? "" : "s");
}

static bool constant_bit(const MapEntry *entry, unsigned bit) {
    return bit < 64 && entry->constant >> bit & 1;
}

static bool tie_input(Wiring *wiring, const MapEntry *entry, const TopPort *port, Error *error) {
    Slice slice;
    bool tied = find_slice(&entry->pin, port, &slice, error) && constant_fits(entry, slice, error);
    for (unsigned bit = 0; tied && bit < slice.width; bit++) {
        const Feed source = {.kind = FEED_CONSTANT, .inverted = constant_bit(entry, bit)};
        tied = feed(wiring, port, slice_offset(slice, bit), source, error);
    }
    return tied;
}

static bool find_port_bits(const Wiring *wiring, const MapEntry *entry, unsigned width,
                           const TopPort **port, Slice *slice, Error *error) {
    *port = top_port(wiring->top, entry->port.name);
    if (!*port && strpbrk(entry->port.name, "+-*&|^()[]")) {
        return FAIL(error, "expected NAME, ~NAME, NAME[3], NAME[7:4] or a number after '='");
    }
    if (!*port) {
        error_set(error, "%s has no port '%s'", wiring->top->name, entry->port.name);
        return append_ports(wiring->top, error);
    }
    if (!find_slice(&entry->port, *port, slice, error)) {
        return false;
    }
    if (!entry->port.has_range) {
        *slice = whole_port(*port);
    }
    if (entry->role == ROLE_ENABLE && slice->width == 1) {
        slice->step = 0;
        return true;
    }
    return entry->more || slice->width == width ||
           FAIL(error, "port '%s' gives %u bit%s, but %s of %s needs %u", (*port)->name,
                slice->width, plural(slice->width), entry->pin.name, wiring->chip->title, width);
}

// Links the highest bits of `near`, and takes them off it. The last source has all that are left.
static bool link_source(Wiring *wiring, const MapEntry *entry, const Port *pins, Slice *near,
                        Error *error) {
    const TopPort *port = NULL;
    Slice far = {0, 0, entry->more ? 1 : near->width};
    bool linked = entry->is_constant
                      ? constant_fits(entry, far, error)
                      : find_port_bits(wiring, entry, near->width, &port, &far, error);
    const unsigned width = entry->more ? far.width : near->width;
    if (linked && entry->more && width >= near->width) {
        return FAIL(error, "there are more sources than %s has bits", pins->name);
    }
    near->width -= linked ? width : 0;
    for (unsigned bit = 0; linked && bit < width; bit++) {
        const Link link = {true, port, slice_offset(far, bit),
                           port ? entry->inverted : constant_bit(entry, bit)};
        linked = link_bit(wiring, pins, slice_offset(*near, near->width + bit), entry->role, link,
                          error);
    }
    return linked;
}

static bool link_pins(Wiring *wiring, MapEntry *entry, const Port *pins, Error *error) {
    if (entry->role == ROLE_ENABLE && pins->direction == PORT_INPUT) {
        return FAIL(error, "%s is an input, and has no enable", pins->name);
    }
    if (entry->role == ROLE_READBACK && pins->direction != PORT_INOUT) {
        return FAIL(error, "%s isn't bidirectional, and has no .in", pins->name);
    }
    const TopPort range = {(char *)pins->name, pins->direction,
                           (int)(pins->low_index + pins->width - 1), (int)pins->low_index, false};
    Slice near;
    bool linked = find_slice(&entry->pin, &range, &near, error) &&
                  link_source(wiring, entry, pins, &near, error);
    while (linked && entry->more) {
        linked = map_entry_next(entry, error) && link_source(wiring, entry, pins, &near, error);
    }
    return linked;
}

static bool apply(Wiring *wiring, MapEntry *entry, Error *error) {
    const Chip *chip = wiring->chip;
    const char *name = entry->pin.name;
    const Port *pins = strcasecmp(name, "osc") == 0 ? &osc_port : chip_port(chip, name);
    const TopPort *port = top_port(wiring->top, name);
    if (entry->is_constant && !entry->more && entry->role == ROLE_VALUE && port &&
        port->direction != PORT_OUTPUT && (!pins || pins->direction != PORT_INPUT)) {
        return tie_input(wiring, entry, port, error);
    }
    pins = pins ? pins : map_entry_resolve(entry, chip);
    if (pins) {
        return link_pins(wiring, entry, pins, error);
    }
    if (entry->is_constant) {
        error_set(error, "%s has no input '%s'", wiring->top->name, name);
        return append_ports(wiring->top, error);
    }
    Suggestion suggestion = {.typed = name};
    error_set(error, "%s has no pin '%s'; its pins are", chip->title, name);
    for (size_t i = 0; i <= chip->port_count; i++) {
        error_append(error, "%s %s", i ? "," : "", port_label(nth_pin(chip, i)).text);
        suggestion_offer(&suggestion, nth_pin(chip, i)->name);
    }
    suggestion_append(&suggestion, error);
    return false;
}

static bool is_taken(const Wiring *wiring, const TopPort *port, Role role) {
    for (unsigned pin = 0; pin < WIRED_PINS; pin++) {
        if (wiring->links[pin][role].port == port) {
            return true;
        }
    }
    return false;
}

// Wires what --map left of a port to its namesake. A pin with an enable alone is open drain.
static bool link_by_name(Wiring *wiring, const Port *pins, Error *error) {
    const TopPort *port = top_port(wiring->top, pins->name);
    for (unsigned bit = 0; bit < pins->width; bit++) {
        Link *links = wiring->links[pins->bit + bit];
        if (links[ROLE_VALUE].is_set) {
            continue;
        }
        if (links[ROLE_ENABLE].is_set &&
            (!port || port->direction == PORT_INPUT || is_taken(wiring, port, ROLE_ENABLE))) {
            links[ROLE_VALUE] = (Link){.is_set = true};
            continue;
        }
        if (!port &&
            (pins->bit == RESET_PIN || (pins->bit == OSC_PIN && wiring->top->has_own_clock))) {
            continue;
        }
        if (!port) {
            const Label name = bit ? pin_name(wiring, pins->bit + bit) : port_label(pins);
            error_set(error, "%s has no port for %s of %s; name one with --map %s=NAME",
                      wiring->top->name, name.text, wiring->chip->title,
                      bit ? name.text : pins->name);
            return append_ports(wiring->top, error);
        }
        if (top_port_width(port) != pins->width) {
            return FAIL(error, "port %s of %s has width %u, but %s of %s has %u; see --map",
                        top_port_label(port).text, wiring->top->name, top_port_width(port),
                        port_label(pins).text, wiring->chip->title, pins->width);
        }
        const Link link = {true, port, slice_offset(whole_port(port), bit), false};
        if (!link_bit(wiring, pins, bit, ROLE_VALUE, link, error)) {
            error_append(error, "; name another with --map %s=NAME", pins->name);
            return false;
        }
    }
    return true;
}

static bool check_readback(const Wiring *wiring, const Port *pins, Error *error) {
    for (unsigned bit = 0; pins->direction == PORT_INOUT && bit < pins->width; bit++) {
        const Link *links = wiring->links[pins->bit + bit];
        const TopPort *port = links[ROLE_VALUE].port;
        if (!links[ROLE_READBACK].is_set && (!port || port->direction != PORT_INOUT)) {
            return FAIL(error,
                        "%s also reads %s: make the port an inout, or name the input with "
                        "--map %s.in=NAME",
                        wiring->chip->title, pin_name(wiring, pins->bit + bit).text, pins->name);
        }
    }
    return true;
}

static bool is_named_as_reset(const TopPort *port) {
    for (const char *rest = port->name; *rest; rest++) {
        if (strncasecmp(rest, "rst", 3) == 0 || strncasecmp(rest, "reset", 5) == 0 ||
            (strncasecmp(rest, "por", 3) == 0 && strncasecmp(rest, "port", 4) != 0)) {
            return true;
        }
    }
    return false;
}

static bool refuse_input(const Wiring *wiring, const TopPort *port, unsigned bit, Error *error) {
    const int index = port->right + (port->left < port->right ? -1 : 1) * (int)bit;
    char *name = format_string(bit ? "%s[%d]" : "%s", port->name, index);
    const char *top = wiring->top->name;
    error_set(error, "%s %s of %s is no pin of %s; tie it with --map %s=0",
              direction_words[port->direction], name, top, wiring->chip->title, name);
    if (!wiring->links[RESET_PIN][ROLE_VALUE].is_set) {
        error_append(error,
                     "\n  %s has no port for por_n: if this is its reset, give --map por_n=%s, or "
                     "por_n=~%s if it is active high",
                     top, name, name);
    }
    if (!wiring->links[OSC_PIN][ROLE_VALUE].is_set) {
        error_append(error, "\n  %s has no port for osc: if this is its clock, give --map osc=%s",
                     top, name);
    }
    free(name);
    return false;
}

// An input that is left over may be a reset or a clock under another name, so it is never guessed
// at.
static bool check_inputs(const Wiring *wiring, Error *error) {
    const bool has_reset = wiring->links[RESET_PIN][ROLE_VALUE].is_set;
    for (size_t i = 0; i < wiring->top->port_count; i++) {
        const TopPort *port = &wiring->top->ports[i];
        const bool needs_feed =
            port->direction == PORT_INPUT ||
            (port->direction == PORT_INOUT && !has_reset && is_named_as_reset(port));
        for (unsigned bit = 0; needs_feed && bit < top_port_width(port); bit++) {
            if (wiring->feeds[i][bit].kind == FEED_NONE && !wiring_reads(wiring, port, bit)) {
                return refuse_input(wiring, port, bit, error);
            }
        }
    }
    return true;
}

bool wiring_make(Wiring *wiring, const Chip *chip, const Top *top, const StringList *maps,
                 Error *error) {
    *wiring =
        (Wiring){.chip = chip, .top = top, .feeds = allocate(top->port_count * sizeof(Feed *))};
    for (size_t i = 0; i < top->port_count; i++) {
        wiring->feeds[i] = allocate(top_port_width(&top->ports[i]) * sizeof(Feed));
    }
    StringList entries = {0};
    map_split(maps, &entries);
    bool made = true;
    for (size_t i = 0; made && i < entries.count; i++) {
        MapEntry entry;
        Error cause;
        made =
            (map_entry_parse(entries.items[i], &entry, &cause) && apply(wiring, &entry, &cause)) ||
            FAIL(error, "--map %s: %s", entries.items[i], cause.text);
    }
    strings_free(&entries);
    for (size_t i = 0; made && i <= chip->port_count; i++) {
        made = link_by_name(wiring, nth_pin(chip, i), error) &&
               check_readback(wiring, nth_pin(chip, i), error);
    }
    return made && check_inputs(wiring, error);
}

void wiring_free(Wiring *wiring) {
    for (size_t i = 0; wiring->feeds && i < wiring->top->port_count; i++) {
        free(wiring->feeds[i]);
    }
    free(wiring->feeds);
}

bool wiring_reads(const Wiring *wiring, const TopPort *port, unsigned offset) {
    for (unsigned pin = 0; pin < OSC_PIN; pin++) {
        for (Role role = ROLE_VALUE; wiring->chip->output_pins >> pin & 1 && role <= ROLE_ENABLE;
             role++) {
            if (wiring->links[pin][role].port == port &&
                wiring->links[pin][role].offset == offset) {
                return true;
            }
        }
    }
    return false;
}

uint32_t board_pins(const Chip *chip) {
    uint32_t pins = 0;
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        pins |= port->direction == PORT_INOUT ? port_pins(port) >> port->bit << port->board_bit : 0;
    }
    return pins;
}
