// Which bit of the design each pin of the chip is: by --map, and otherwise by name.
#ifndef BCSIM_SOURCES_SIM_WIRING_H
#define BCSIM_SOURCES_SIM_WIRING_H

#include "core/map_entry.h"
#include "sources/sim/top.h"

enum {
    RESET_PIN = 0, // BC_POR_N
    OSC_PIN = 32,  // after the bits of `Pins`
    WIRED_PINS
};

typedef struct {
    bool is_set;
    const TopPort *port; // NULL for a constant: 0, or 1 if inverted
    unsigned offset;     // from the port's rightmost bit
    bool inverted;
} Link;

typedef enum {
    FEED_NONE,
    FEED_CONSTANT, // 0, or 1 if inverted
    FEED_PIN,      // an input of the chip
    FEED_READBACK, // the level on a bidirectional pin
    FEED_BOARD     // a bidirectional pin itself: a pull-up, and keys that pull it low
} FeedKind;

// What the bench puts on one bit of a port of the design.
typedef struct {
    FeedKind kind;
    bool inverted;
    unsigned pin;
    unsigned board_bit;
} Feed;

typedef struct {
    const Chip *chip;
    const Top *top;
    Link links[WIRED_PINS][ROLE_COUNT];
    Feed **feeds; // by port and offset
} Wiring;

// The wiring is to be freed even if this fails.
bool wiring_make(Wiring *wiring, const Chip *chip, const Top *top, const StringList *maps,
                 Error *error);
void wiring_free(Wiring *wiring);

// Whether a bit of a port gives the value or the enable of an output pin.
bool wiring_reads(const Wiring *wiring, const TopPort *port, unsigned offset);

// The inputs that are the board's side of bidirectional pins.
uint32_t board_pins(const Chip *chip);

#endif
