#include "sources/sim/tree.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/token.h"

// NOLINTBEGIN(misc-no-recursion): types nest.

bool node_is(const Node *node, const char *kinds) {
    return node && token_among((Token){node->kind, (int)strlen(node->kind)}, kinds);
}

bool node_is_within(const Node *node, const char *kinds) {
    while (node && !node_is(node, kinds)) {
        node = node->parent;
    }
    return node;
}

const Node *node_child(const Node *node, const char *kind) {
    const Node *child = node->child;
    while (child && !node_is(child, kind)) {
        child = child->next;
    }
    return child;
}

bool node_declares(const Node *node, const char *name) {
    const Node *child = node->child;
    while (child && (!node_is(child, "var func") || strcmp(child->name, name) != 0)) {
        child = child->next;
    }
    return child;
}

Range node_range(const Node *node) {
    const Node *range = node_child(node, "range");
    return range && range->child && range->child->next
               ? (Range){(int)constant_value(range->child), (int)constant_value(range->child->next)}
               : (Range){0, 0};
}

size_t range_count(Range range) {
    return (size_t)labs((long)range.left - range.right) + 1;
}

static const Node *plain_type(const Node *type) {
    while (type && node_is(type, "refdtype enumdtype memberdtype paramtypedtype constdtype")) {
        const Node *inner = type->type && type->type != type ? type->type : type->target;
        type = inner == type ? NULL : inner;
    }
    return type;
}

const Node *node_type(const Node *node) {
    return plain_type(node->type);
}

static size_t type_width(const Node *type) {
    type = plain_type(type);
    if (!type) {
        return 0;
    }
    if (node_is(type, "basicdtype")) {
        return range_count((Range){type->left, type->right});
    }
    if (node_is(type, "packarraydtype unpackarraydtype")) {
        return range_count(node_range(type)) * type_width(type->target);
    }
    size_t width = 0;
    const bool overlaid = node_is(type, "uniondtype");
    for (const Node *member = overlaid || node_is(type, "structdtype") ? type->child : NULL; member;
         member = member->next) {
        const size_t own = type_width(member);
        width = !overlaid ? width + own : own > width ? own : width;
    }
    return width;
}

size_t node_width(const Node *node) {
    return type_width(node->type);
}

char constant_digit(const Node *constant, size_t bit) {
    const char *base = strchr(constant->name, '\'');
    if (!base || !isdigit((unsigned char)*constant->name)) {
        return '0';
    }
    base += 1 + (base[1] == 's');
    const size_t bits = *base == 'h' ? 4 : 1;
    const size_t length = strlen(base);
    if (bit / bits + 1 >= length) {
        return '0';
    }
    const char digit[] = {base[length - 1 - bit / bits], '\0'};
    if (!isxdigit((unsigned char)*digit)) {
        return *digit;
    }
    return strtol(digit, NULL, 16) >> bit % bits & 1 ? '1' : '0';
}

size_t constant_count(const Node *constant, char digit) {
    // Few constants have a z, and a netlist has many wide ones.
    if (digit == 'z' && !strchr(constant->name, 'z')) {
        return 0;
    }
    size_t count = 0;
    for (size_t bit = node_width(constant); bit-- > 0;) {
        count += constant_digit(constant, bit) == digit;
    }
    return count;
}

long constant_value(const Node *constant) {
    uint32_t value = 0;
    for (size_t bit = 32; bit-- > 0;) {
        value = value << 1 | (constant_digit(constant, bit) == '1');
    }
    return (int32_t)value;
}

// NOLINTEND(misc-no-recursion)
