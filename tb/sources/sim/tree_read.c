// Both forms are machine-written and regular, so this reads what Verilator writes and no more.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/token.h"
#include "sources/sim/tree.h"
#include "util/text.h"

typedef struct {
    Tree *tree;
    Node *open;   // the innermost node that hasn't ended
    Node *closed; // its last child
} Reader;

static void open_node(Reader *reader) {
    Tree *tree = reader->tree;
    Node *node = allocate(sizeof *node);
    node->kind = node->name = node->direction = node->dotted = "";
    node->original_name = node->id = node->type_id = node->target_id = "";
    node->parent = reader->open;
    if (reader->closed) {
        reader->closed->next = node;
    } else if (reader->open) {
        reader->open->child = node;
    }
    tree->nodes = grow_array(tree->nodes, tree->count, sizeof(Node *));
    tree->nodes[tree->count++] = node;
    *reader = (Reader){tree, node, NULL};
}

static void close_node(Reader *reader) {
    if (reader->open) {
        *reader = (Reader){reader->tree, reader->open->parent, reader->open};
    }
}

static const char *lower_case(char *text) {
    for (char *letter = text; *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    return text;
}

static void set_kind(Node *node, char *kind) {
    static const char *const xml_names[][2] = {
        {"assignw", "contassign"}, {"cell", "instance"}, {"pin", "port"}, {"genblock", "begin"}};
    node->kind = lower_case(kind);
    for (size_t i = 0; i < COUNT_OF(xml_names); i++) {
        node->kind = strcmp(node->kind, xml_names[i][0]) == 0 ? xml_names[i][1] : node->kind;
    }
}

static void set_field(Node *node, Token key, char *value) {
    char *rest = NULL;
    if (token_is(key, "loc") && strchr(value, ',')) {
        node->line = (unsigned)strtoul(strchr(value, ',') + 1, &rest, 10);
        node->column = (unsigned)strtoul(rest + (*rest != '\0'), NULL, 10);
    } else if (token_is(key, "name")) {
        node->name = value;
    } else if (token_among(key, "dtype_id dtypep")) {
        node->type_id = value;
    } else if (token_is(key, "type")) {
        set_kind(node, value);
    } else if (token_among(key, "id addr")) {
        node->id = value;
    } else if (token_among(key, "defName sub_dtype_id modp modVarp refDTypep")) {
        node->target_id = value;
    } else if (token_among(key, "dir direction")) {
        node->direction = lower_case(value);
    } else if (token_is(key, "origName")) {
        node->original_name = value;
    } else if (token_is(key, "dotted")) {
        node->dotted = value;
    } else if (token_among(key, "pinIndex portIndex")) {
        node->position = (unsigned)strtoul(value, NULL, 10);
    } else if (token_among(key, "left range")) {
        node->left = (int)strtol(value, &rest, 10);
        node->right = *rest == ':' ? (int)strtol(rest + 1, NULL, 10) : node->right;
    } else if (token_is(key, "right")) {
        node->right = (int)strtol(value, NULL, 10);
    }
}

// Decodes in place the string that starts at `text`, and returns what follows its closing quote.
static char *take_string(char *text, char escape) {
    static const char *const entities[] = {"\"&quot;", "'&apos;", "<&lt;", ">&gt;", "&&amp;"};
    char *out = text;
    while (*text && *text != '"') {
        char letter = *text++;
        if (letter == escape && escape == '\\' && *text) {
            letter = *text++;
        }
        for (size_t i = 0; letter == '&' && escape == '&' && i < COUNT_OF(entities); i++) {
            const char *entity = entities[i] + 2;
            const size_t length = strlen(entity);
            if (strncmp(text, entity, length) == 0) {
                letter = *entities[i];
                text += length;
                break;
            }
        }
        *out++ = letter;
    }
    text += *text != '\0';
    *out = '\0';
    return text;
}

static char *read_tag(Reader *reader, char *text) {
    char *const kind = text;
    char *const kind_end = text + identifier_length(text);
    open_node(reader);
    for (text = kind_end; *text == ' ';) {
        const Token key = {text + 1, (int)identifier_length(text + 1)};
        if (strncmp(key.text + key.length, "=\"", 2) != 0) {
            break;
        }
        char *value = text + key.length + 3;
        text = take_string(value, '&');
        set_field(reader->open, key, value);
    }
    Node *node = reader->open;
    if (*text == '/') {
        close_node(reader);
    }
    text += *text != '\0';
    *kind_end = '\0';
    set_kind(node, kind);
    node->id = node_is(node, "module iface primitive") ? node->name : node->id;
    return text;
}

static void read_xml(Reader *reader, char *text) {
    while ((text = strchr(text, '<'))) {
        text++;
        if (*text == '/') {
            close_node(reader);
        } else if (identifier_length(text)) {
            text = read_tag(reader, text);
        }
    }
}

static void read_json(Reader *reader, char *text) {
    while (*(text += strcspn(text, "{}\""))) {
        const char sign = *text++;
        if (sign == '{') {
            open_node(reader);
        } else if (sign == '}') {
            close_node(reader);
        } else {
            const char *key = text;
            text = take_string(text, '\\');
            if (strncmp(text, ":\"", 2) == 0 && reader->open) {
                char *value = text + 2;
                text = take_string(value, '\\');
                set_field(reader->open, (Token){key, (int)strlen(key)}, value);
            }
        }
    }
}

static int by_id(const void *a, const void *b) {
    return strcmp((*(Node *const *)a)->id, (*(Node *const *)b)->id);
}

static const Node *find_id(Node *const *sorted, size_t count, const char *id) {
    const Node *wanted = &(Node){.id = id};
    Node *const *found = *id ? bsearch(&wanted, sorted, count, sizeof(Node *), by_id) : NULL;
    return found ? *found : NULL;
}

// The XML gives a connection's port by name, or by position if the source does.
static const Node *find_port(const Node *connection) {
    const Node *module = connection->parent->target;
    const bool by_position = starts_with(connection->name, "__pinNumber");
    for (const Node *port = module ? module->child : NULL; port; port = port->next) {
        if (node_is(port, "var") && (by_position ? port->position == connection->position
                                                 : strcmp(port->name, connection->name) == 0)) {
            return port;
        }
    }
    return NULL;
}

static void link_nodes(Tree *tree) {
    Node **sorted = allocate(tree->count * sizeof(Node *));
    size_t count = 0;
    for (size_t i = 0; i < tree->count; i++) {
        Node *node = tree->nodes[i];
        if (*node->id &&
            (strstr(node->kind, "dtype") || node_is(node, "var module iface primitive"))) {
            sorted[count++] = node;
        }
    }
    qsort(sorted, count, sizeof(Node *), by_id);
    for (size_t i = 0; i < tree->count; i++) {
        Node *node = tree->nodes[i];
        node->type = find_id(sorted, count, node->type_id);
        node->target = find_id(sorted, count, node->target_id);
        if (!node->target && node_is(node, "port") && node->parent) {
            node->target = find_port(node);
        }
        if (!tree->top && node_is(node, "module")) {
            tree->top = node;
        }
    }
    free(sorted);
}

bool tree_read(Tree *tree, char *text) {
    *tree = (Tree){0};
    Reader reader = {.tree = tree};
    (*text == '<' ? read_xml : read_json)(&reader, text);
    link_nodes(tree);
    return tree->top && !reader.open;
}

void tree_free(Tree *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        free(tree->nodes[i]);
    }
    free(tree->nodes);
    *tree = (Tree){0};
}
