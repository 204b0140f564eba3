#include "sources/sim/power_up.h"

#include <string.h>

// NOLINTBEGIN(misc-no-recursion): statements are trees.

// Like an assertion, an $error in an always block says nothing while the registers hold noise.
static void hold_error(Word *word) {
    if (word_is(word, "$") && word_is(word + 1, "error") && !word->text) {
        word->text = copy_string("begin if ($c1(\"bcsim_checks_count()\")) $");
        buffer_add(&word_statement_end(word)->after, " end ");
    }
}

static bool mentions(const Node *node, const char *name) {
    bool found = node_is(node, "varref varxref") && strcmp(node->name, name) == 0;
    for (const Node *child = node->child; child && !found; child = child->next) {
        found = !node_is(child, "sentree") && mentions(child, name);
    }
    return found;
}

// Of a block's edges, a reset's is the one that its statements look at.
static bool is_reset(const Node *edge) {
    const Node *list = edge->parent;
    const Node *signal = edge;
    while (signal->child) {
        signal = signal->child;
    }
    return list->child->next && node_is(list->parent, "always") &&
           mentions(list->parent, signal->name);
}

// An asynchronous reset that is active from the start comes from x, which is an edge. In two states
// it has none, so it is held off until the wrapper has started.
static void give_first_edge(Word *keyword) {
    if (word_is(keyword, "posedge negedge") && !keyword->after.text) {
        buffer_add(&keyword->after, " ((");
        buffer_add(&word_find_end(keyword + 1, "or , iff")[-1].after, " ) %sbcsim_top.started) ",
                   word_is(keyword, "posedge") ? "& " : "| !");
    }
}

void power_up_edit(const Tree *tree, SourceText *source) {
    for (size_t i = 0; i < tree->count; i++) {
        const Node *node = tree->nodes[i];
        if (node_is(node, "stop") && node_is_within(node, "always")) {
            hold_error(source_word(source, node));
        } else if (node_is(node, "senitem") && is_reset(node)) {
            give_first_edge(source_word(source, node));
        }
    }
}

// NOLINTEND(misc-no-recursion)
