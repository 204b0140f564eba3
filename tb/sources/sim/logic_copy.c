// Each operator gets a wire of its own width, so no rule of Verilog about widths comes into it.
#include "sources/sim/logic_copy.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/views.h"

// NOLINTBEGIN(misc-no-recursion): expressions are trees.

// A, B and C stand for the operands; S for one that is signed, and K for a constant with wildcards.
static const char *const forms[][2] = {{"not", "~A"},
                                       {"lognot", "!A"},
                                       {"negate", "-A"},
                                       {"redand", "&A"},
                                       {"redor", "|A"},
                                       {"redxor", "^A"},
                                       {"and", "A & B"},
                                       {"or", "A | B"},
                                       {"xor", "A ^ B"},
                                       {"logand", "A && B"},
                                       {"logor", "A || B"},
                                       {"cond", "A ? B : C"},
                                       {"eq eqcase", "A == B"},
                                       {"neq neqcase", "A != B"},
                                       {"lt", "A < B"},
                                       {"lte", "A <= B"},
                                       {"gt", "A > B"},
                                       {"gte", "A >= B"},
                                       {"lts", "S < S"},
                                       {"ltes", "S <= S"},
                                       {"gts", "S > S"},
                                       {"gtes", "S >= S"},
                                       {"add", "A + B"},
                                       {"sub", "A - B"},
                                       {"mul", "A * B"},
                                       {"muls", "S * S"},
                                       {"div", "A / B"},
                                       {"divs", "S / S"},
                                       {"moddiv", "A % B"},
                                       {"moddivs", "S % S"},
                                       {"shiftl", "A << B"},
                                       {"shiftr sel", "A >> B"},
                                       {"shiftrs", "S >>> B"},
                                       {"concat", "{A, B}"},
                                       {"extend", "A"},
                                       {"extends", "S"},
                                       {"eqwild", "A ==? K"},
                                       {"neqwild", "A !=? K"},
                                       {"pow", "A ** B"},
                                       {"onehot", "$onehot(A)"},
                                       {"onehot0", "$onehot0(A)"},
                                       {"countones", "$countones(A)"},
                                       {"testplusargs", "$test$plusargs(A)"}};

static int lowest_index(const Node *array) {
    const Range range = node_range(array);
    return range.left < range.right ? range.left : range.right;
}

size_t add_element(Buffer *text, const Signal *signal, const char *path, size_t bit) {
    buffer_add(text, "%s", path);
    for (const Node *type = node_type(signal->var.node); node_is(type, "unpackarraydtype");) {
        const Node element = {.type = type->target};
        const size_t width = node_width(&element);
        buffer_add(text, "[%d]", lowest_index(type) + (int)(bit / width));
        bit %= width;
        type = node_type(&element);
    }
    return bit;
}

void add_signal_bit(Buffer *text, const Signal *signal, const char *path, size_t bit) {
    buffer_add(text, "1'(");
    bit = add_element(text, signal, path, bit);
    buffer_add(text, " >> %zu)", bit);
}

static size_t copy(WireWriter *writer, Item item);

// A function, or a name that is not among the signals: a package's or an interface port's.
static void add_other_name(WireWriter *writer, Item item, Buffer *text) {
    const Node *node = item.node;
    const Scope *scope = item.scope;
    const Word *word = source_word(writer->netlist->source, node);
    for (; !*node->dotted && !node_declares(scope->node, node->name); scope = scope->outer) {
        if (!scope->instance && scope->outer) {
            continue;
        }
        for (const Node *package = scope->node->parent->child; package; package = package->next) {
            if (node_is(package, "package") && node_declares(package, node->name) &&
                (!word_is(word - 1, ":") || !word_is(word - 2, ":") ||
                 word_names(word - 3, package->name))) {
                buffer_add(text, "%s::\\%s ", package->name, node->name);
                return;
            }
        }
        break;
    }
    buffer_add(text, "%s.%s%s\\%s ", scope->path, node->dotted, *node->dotted ? "." : "",
               node->name);
}

static void add_reference(WireWriter *writer, Item item, Buffer *text) {
    const Signal *signal = netlist_signal(writer->netlist, item);
    if (!signal) {
        add_other_name(writer, item, text);
        return;
    }
    const View view = view_for(item.node, signal);
    char *path =
        view == VIEW_NONE ? copy_string(signal->path) : view_path(writer->netlist, signal, view);
    buffer_add(text, "%s", path);
    free(path);
}

// A z is only ever compared with, and then with the view that tells where a net floats.
static void add_constant(WireWriter *writer, const Node *node, Buffer *text) {
    const Word *word = source_word(writer->netlist->source, node);
    if (word->text && constant_count(node, 'z')) {
        buffer_add(text, "'1");
    } else if (constant_count(node, 'z') || !strchr("0123456789\"", *node->name)) {
        netlist_refuse(writer->netlist, node, "this constant in what drives a pad");
    } else {
        buffer_add(text, "%s", node->name);
    }
}

static void add_operator(WireWriter *writer, Item item, Buffer *text) {
    const char *form = "";
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        form = node_is(item.node, forms[i][0]) ? forms[i][1] : form;
    }
    if (!*form) {
        netlist_refuse(writer->netlist, item.node, "this operator in what drives a pad");
    }
    for (const Node *operand = item.node->child; *form; form++) {
        if (*form == 'K' && node_is(operand, "const")) {
            buffer_add(text, "%s", operand->name);
        } else if (strchr("ABCSK", *form) && operand) {
            const size_t number = copy(writer, (Item){item.scope, operand});
            buffer_add(text, *form == 'S' ? "$signed(copy_%zu)" : "copy_%zu", number);
            operand = operand->next;
        } else {
            buffer_add(text, "%c", *form);
        }
    }
}

static void add_value(WireWriter *writer, Item item, Buffer *text) {
    const Node *node = item.node;
    const Item first = {item.scope, node->child};
    if (node_is(node, "const")) {
        add_constant(writer, node, text);
    } else if (node_is(node, "varref varxref")) {
        add_reference(writer, item, text);
    } else if (node_is(node, "arraysel")) {
        add_value(writer, first, text);
        buffer_add(text, "[%d + int'(copy_%zu)]", lowest_index(node_type(first.node)),
                   copy(writer, (Item){item.scope, first.node->next}));
    } else if (node_is(node, "replicate")) {
        buffer_add(text, "{%ld{copy_%zu}}", constant_value(first.node->next), copy(writer, first));
    } else if (node_is(node, "funcref")) {
        add_other_name(writer, item, text);
        buffer_add(text, "(");
        for (const Node *argument = node->child; node_is(argument, "arg") && argument->child;
             argument = argument->next) {
            buffer_add(text, "%scopy_%zu", argument == node->child ? "" : ", ",
                       copy(writer, (Item){item.scope, argument->child}));
        }
        buffer_add(text, ")");
    } else {
        add_operator(writer, item, text);
    }
}

static size_t copy(WireWriter *writer, Item item) {
    Buffer value = {0};
    add_value(writer, item, &value);
    const size_t width = node_width(item.node);
    if (!width || node_is(node_type(item.node), "unpackarraydtype")) {
        netlist_refuse(writer->netlist, item.node, "this type in what drives a pad");
    }
    char *key = format_string("%zu=%s", width, value.text ? value.text : "");
    size_t number = 0;
    while (number < writer->copies.count && strcmp(writer->copies.items[number], key) != 0) {
        number++;
    }
    if (number == writer->copies.count) {
        strings_add(&writer->copies, "%s", key);
        buffer_add(writer->text, "  wire [%zu:0] copy_%zu = %s;\n", width - 1, number,
                   strchr(key, '=') + 1);
    }
    free(key);
    buffer_free(&value);
    return number;
}

// It looks through selects and inversions, so that the pads of a bus name bits of one wire.
Label logic_copy(WireWriter *writer, Item expression, size_t bit) {
    const Node *node = expression.node;
    const Item operand = {expression.scope, node->child};
    if (node_is(node, "sel") && node_is(node->child->next, "const")) {
        const size_t place = (size_t)constant_value(node->child->next) + bit;
        if (place < node_width(node->child)) {
            return logic_copy(writer, operand, place);
        }
    }
    if (node_is(node, "not") && bit < node_width(node->child)) {
        const Label inner = logic_copy(writer, operand, bit);
        return *inner.text == '('
                   ? format_label("%.*s", (int)strlen(inner.text) - 3, inner.text + 2)
                   : format_label("(~%s)", inner.text);
    }
    return format_label("copy_%zu[%zu]", copy(writer, expression), bit);
}

// NOLINTEND(misc-no-recursion)
