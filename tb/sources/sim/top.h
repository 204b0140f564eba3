// The top module of a design. Its name and parameters come from a light scan of the preprocessed
// text; its ports come from the simulator, because their widths need elaboration.
#ifndef BCSIM_SOURCES_SIM_TOP_H
#define BCSIM_SOURCES_SIM_TOP_H

#include "core/chip.h"
#include "sources/sim/token.h"

typedef struct {
    char *name;
    Direction direction;
    int left; // its range is [left:right]
    int right;
    bool is_array; // VHDL tells an array of one bit from a bit
} TopPort;

typedef struct {
    char *name;
    StringList parameters;
    TopPort *ports;
    size_t port_count;
    bool has_own_clock; // so it may lack a port for osc
} Top;

// Sets the name and the parameters. `keyword` starts the module.
void top_begin(Top *top, Token keyword);
void top_add_port(Top *top, const char *name, Direction direction, int left, int right);
void top_free(Top *top);

// The port of that name, or else the only one that differs from it in letter case, or NULL.
const TopPort *top_port(const Top *top, const char *name);
unsigned top_port_width(const TopPort *port);
// "dig[7:0]", "tx".
Label top_port_label(const TopPort *port);

#endif
