// Which nets can be high-Z, and how a z moves through an expression.
#ifndef BCSIM_SOURCES_SIM_FLOATS_H
#define BCSIM_SOURCES_SIM_FLOATS_H

#include "sources/sim/netlist.h"

// Sets `floats` in each root and `stores_float` in each signal, once all drivers are known.
void floats_find(Netlist *netlist);

// Its level is not simply that of its one driver.
bool net_is_resolved(const Net *root);
// Two of its drivers can make it x.
bool net_can_conflict(const Net *root);
// It is resolved or can float: two states can't tell what it drives.
bool net_has_rails(const Net *root);

typedef enum {
    FLOW_CONSTANT,
    FLOW_NET,
    FLOW_CHOICE, // c ? a : b
    FLOW_AND,    // Verilator's form of c ? a : 0, and so on
    FLOW_OR,
    FLOW_GATE, // bufif1, and all that Verilator writes as one
    FLOW_LOGIC // which a z doesn't pass
} Flow;

Flow origin_flow(const Netlist *netlist, Origin origin);
// buf, and, ...: the tree shows `buf (a, b)` as it shows `assign a = b`.
bool driver_is_logic_gate(const Driver *driver);
// A constant with a z that is taken as a value, and not compared with.
bool is_z_value(const Node *node);
bool has_z_value(const Node *expression);
// Whether a z goes into logic that might pass it on, such as a shift or a function.
Floats logic_floats(const Netlist *netlist, Item logic);

#endif
