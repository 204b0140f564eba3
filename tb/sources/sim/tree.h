// A design as Verilator has elaborated it, read from its XML (to 5.020) or its JSON. Both give the
// XML's names here. Parameters have their values, loops are unrolled and widths are explicit.
#ifndef BCSIM_SOURCES_SIM_TREE_H
#define BCSIM_SOURCES_SIM_TREE_H

#include "util/memory.h"

typedef struct Node Node;

// No string is NULL.
struct Node {
    const char *kind;          // "module", "var", "contassign", "varref", ...
    const char *name;          // for a constant, its value: "2'b0z"
    const char *original_name; // of a module, whose name tells its parameters too
    const char *direction;     // of a var: "input", "output", "inout"
    const char *dotted;        // the scopes in a hierarchical name
    unsigned line;
    unsigned column;
    int left; // the range of a basic type
    int right;
    const Node *type;
    const Node *target; // an instance's module, a connection's port, or a type's element
    Node *parent;
    Node *child;
    Node *next;

    // As read.
    const char *id;
    const char *type_id;
    const char *target_id;
    unsigned position;
};

typedef struct {
    Node **nodes;
    size_t count;
    const Node *top;
} Tree;

// The tree points into `text`, which is changed. It is to be freed even if this fails.
bool tree_read(Tree *tree, char *text);
void tree_free(Tree *tree);

// `kinds` are parted by spaces. The node may be NULL.
bool node_is(const Node *node, const char *kinds);
bool node_is_within(const Node *node, const char *kinds);
// The first child of that kind, or NULL.
const Node *node_child(const Node *node, const char *kind);

// Whether a module, block or package has a variable or function of that name.
bool node_declares(const Node *node, const char *name);

typedef struct {
    int left;
    int right;
} Range;

// That of the node's `range` child.
Range node_range(const Node *node);
size_t range_count(Range range);
// Looks through typedefs and enums.
const Node *node_type(const Node *node);
// In bits, with all elements of an array.
size_t node_width(const Node *node);

// '0', '1', 'x' or 'z'.
char constant_digit(const Node *constant, size_t bit);
// How many of its bits are that digit.
size_t constant_count(const Node *constant, char digit);
long constant_value(const Node *constant);

#endif
