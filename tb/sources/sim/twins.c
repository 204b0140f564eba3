#include "sources/sim/twins.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/floats.h"
#include "sources/sim/views.h"

// NOLINTBEGIN(misc-no-recursion): expressions are trees.

void replace_literal(Word *word, const char *text) {
    word_replace(&word->text, copy_string(text));
    const bool is_sized = isdigit((unsigned char)*word->token.text) && word_is(word + 1, "'");
    for (int i = is_sized ? 2 : word_is(word, "'"); i > 0; i--) {
        word_replace(&word[i].text, copy_string(""));
    }
}

bool has_twinned_literal(const Word *word) {
    const Word *end = word_statement_end((Word *)word);
    while (word->token.length && !word_is(word, "=")) {
        word--;
    }
    bool found = false;
    for (; word < end; word++) {
        found |= word_is(word, "'") && word->twin_text;
    }
    return found;
}

static char *with_z_as(Token digits, char digit) {
    char *text = format_string("%.*s", digits.length, digits.text);
    for (char *z = text; (z = strpbrk(z, "zZ"));) {
        *z = digit;
    }
    return text;
}

// `digits` follows the apostrophe. A leading z fills a literal's width, and a leading 1 doesn't.
static void twin_literal(Word *digits) {
    const Token token = digits->token;
    const bool is_sized = isdigit((unsigned char)*digits[-2].token.text);
    Word *first = digits - 1 - is_sized;
    const int base = (int)strspn(token.text, "sSbBoOhHdD");
    const long size = is_sized ? strtol(first->token.text, NULL, 10) : 0;
    const bool is_all_z = (int)strspn(token.text + base, "zZ_") == token.length - base;
    const bool is_binary = base && strchr("bB", token.text[base - 1]);
    if (!words_pass_z(first, digits) ||
        (!is_all_z &&
         (!is_binary || (strchr("zZ", token.text[base]) && token.length - base != size)))) {
        return;
    }
    word_replace(&digits->text, with_z_as(token, '0'));
    word_replace(&digits->twin_text, is_all_z ? copy_string("") : with_z_as(token, '1'));
    word_replace(&digits[-1].twin_text, copy_string(is_all_z ? "" : "'"));
    if (is_all_z) {
        word_replace(&first->twin_text,
                     is_sized ? format_string("{%ld{1'b1}}", size) : copy_string("'1"));
    } else if (is_sized) {
        word_replace(&first->twin_text, format_string("%ld", size));
    }
}

static void twin_literals(Word *word, const Word *end) {
    for (; word < end; word++) {
        if (word_is(word - 1, "'") && (int)strcspn(word->token.text, "zZ") < word->token.length) {
            twin_literal(word);
        }
    }
}

// The `=` of an assignment that starts with this name, or NULL.
static Word *find_equals(Word *name) {
    Word *sign = word_past_selects(name + 1);
    sign += word_is(sign, "<");
    return word_is(sign, "=") && !word_is(sign + 1, "=") &&
                   !word_is(name - 1, ". , ] reg logic signed assign force")
               ? sign
               : NULL;
}

// The tree has merged some of the statements, so they are found in the text, and checked against
// it.
static void twin_statements(Netlist *netlist, const Signal *signal) {
    Word *word = source_word(netlist->source, signal->var.node);
    for (word = word_statement_end(word); word->token.length && !word_is(word, "endmodule");
         word++) {
        Word *equals = word_names(word, signal->var.node->name) ? find_equals(word) : NULL;
        if (equals) {
            Word *end = word_find_end(equals, ";");
            word_replace(&word->twin_text, view_name(netlist, signal, VIEW_TWIN));
            twin_literals(equals, end);
            for (; word < end; word++) {
                word->is_twinned = true;
            }
            end->is_twinned = true;
        } else if (word_is(word, "function task")) {
            word = word_find_end(word, "endfunction endtask");
        } else if (word_is(word, "= ( [ {")) {
            word = word_find_end(word + 1, word_is(word, "=") ? ";" : "");
        }
        if (!word->token.length) {
            break;
        }
    }
}

// Names whose z goes through: nets, other variables with a twin, and parameters.
static void twin_names(Netlist *netlist, Item item) {
    const Node *node = item.node;
    Word *word = source_word(netlist->source, node);
    const Signal *signal = node_is(node, "varref varxref") ? netlist_signal(netlist, item) : NULL;
    const int length = word->token.length;
    const bool passes = word->is_twinned && word_passes_z(word);
    if (passes && signal && signal->stores_float) {
        word_replace(&word->twin_text, view_name(netlist, signal, VIEW_TWIN));
    } else if (passes && signal && signal_has_rails(signal)) {
        word_replace(&word->text, view_name(netlist, signal, VIEW_FOR_VARIABLE));
        word_replace(&word->twin_text, view_name(netlist, signal, VIEW_FOR_TWIN));
    } else if (passes && is_z_value(node) && identifier_length(word->token.text) &&
               word_is(word + 1, "; , : } )") && !word_is(word - 1, "'") &&
               constant_count(node, 'z') == node_width(node)) {
        word_replace(&word->text, format_string("{$bits(%.*s){1'b0}}", length, word->token.text));
        word_replace(&word->twin_text,
                     format_string("{$bits(%.*s){1'b1}}", length, word->token.text));
    }
    for (const Node *child = node->child; child; child = child->next) {
        twin_names(netlist, (Item){item.scope, child});
    }
}

static void twin_initial_value(Word *word, Buffer *initial) {
    while (word->token.length && !word_is(word, "=")) {
        word--;
    }
    const Word *end = word_find_end(word, ", ;");
    twin_literals(word, end);
    for (; word < end; word++) {
        word_write_twin(word, initial);
    }
}

void twin_assignments(Netlist *netlist, const Signal *signal, Buffer *initial) {
    if (node_is_within(signal->var.node, "func task")) {
        netlist_refuse(netlist, signal->var.node, "a z through this function or task");
    }
    twin_statements(netlist, signal);
    for (size_t i = 0; i < signal->store_count; i++) {
        const Item store = signal->stores[i];
        const Node *target = store.node->child->next;
        while (target->child) {
            target = target->child;
        }
        const Word *name = source_word(netlist->source, target);
        if (node_is(store.node->parent, "initialstatic")) {
            twin_initial_value(source_word(netlist->source, store.node), initial);
        } else if (!name->is_twinned || !word_names(name, signal->var.node->name)) {
            netlist_refuse(netlist, store.node,
                           "a z through this function, task or form of assignment");
        }
        twin_names(netlist, (Item){store.scope, store.node->child});
    }
}

// NOLINTEND(misc-no-recursion)
