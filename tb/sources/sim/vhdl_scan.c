#include "sources/sim/vhdl_scan.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sources/sim/token.h"
#include "sources/sim/tool.h"
#include "util/suggest.h"
#include "util/text.h"

static Token word_at(const char *text) {
    for (;;) {
        if (isspace((unsigned char)*text)) {
            text++;
        } else if (starts_with(text, "--")) {
            text = next_line(text);
        } else if (starts_with(text, "/*") && strstr(text + 2, "*/")) {
            text = strstr(text + 2, "*/") + 2;
        } else {
            break;
        }
    }
    size_t length = identifier_length(text);
    if (*text == '"' || *text == '\\') {
        length = 1 + strcspn(text + 1, *text == '"' ? "\"\n" : "\\\n");
        length += text[length] == *text;
    } else if (*text == '\'' && text[1] && text[2] == '\'') {
        // In bit'('1') the first tick is no character's.
        length = text[1] == '(' && text[3] && text[4] == '\'' ? 1 : 3;
    } else if (starts_with(text, ":=")) {
        length = 2;
    }
    return (Token){text, length ? (int)length : *text != '\0'};
}

static Token after(Token word) {
    return word_at(word.text + word.length);
}

static bool is(Token word, const char *text) {
    return strncasecmp(word.text, text, (size_t)word.length) == 0 && !text[word.length];
}

static char *text_of(Token word) {
    return format_string("%.*s", word.length, word.text);
}

static bool declares_entity(Token word) {
    return is(word, "entity") && is(after(after(word)), "is");
}

// Takes the words up to the end of a type or value, with their comments left out.
static char *take_phrase(Token *word) {
    Buffer phrase = {0};
    const char *end = word->text;
    buffer_add(&phrase, "%s", "");
    for (int depth = 0; word->length; *word = after(*word)) {
        if (!depth && (is(*word, ";") || is(*word, ")") || is(*word, ":="))) {
            break;
        }
        depth += token_nesting(*word);
        buffer_add(&phrase, "%s%.*s", word->text == end ? "" : " ", word->length, word->text);
        end = word->text + word->length;
    }
    return phrase.text;
}

// Takes `a, b : out bit := '0'`.
static void take_declaration(Token *word, VhdlItems *list) {
    const size_t first = list->count;
    for (; word->length && !is(*word, ":"); *word = after(*word)) {
        if (!is(*word, ",") && !is(*word, "signal") && !is(*word, "constant")) {
            list->items = grow_array(list->items, list->count, sizeof *list->items);
            list->items[list->count++].name = text_of(*word);
        }
    }
    *word = after(*word);
    const Direction direction = is(*word, "out") || is(*word, "buffer") ? PORT_OUTPUT
                                : is(*word, "inout")                    ? PORT_INOUT
                                                                        : PORT_INPUT;
    *word = direction != PORT_INPUT || is(*word, "in") ? after(*word) : *word;
    char *type = take_phrase(word);
    char *value = NULL;
    if (is(*word, ":=")) {
        *word = after(*word);
        value = take_phrase(word);
    }
    for (VhdlItem *item = list->items + first; item < list->items + list->count; item++) {
        *item =
            (VhdlItem){item->name, direction, copy_string(type), value ? copy_string(value) : NULL};
    }
    free(type);
    free(value);
}

// Takes `KEYWORD (...);` if that comes next.
static void take_clause(Token *word, const char *keyword, VhdlItems *list) {
    if (!is(*word, keyword)) {
        return;
    }
    for (*word = after(*word); is(*word, "(") || is(*word, ";");) {
        *word = after(*word);
        take_declaration(word, list);
    }
    *word = after(after(*word));
}

// `context` is where the clauses before the entity start.
static VhdlEntity take_entity(const char *context, Token word) {
    VhdlEntity entity = {.name = text_of(after(word)),
                         .context = format_string("%.*s", (int)(word.text - context), context)};
    word = after(after(after(word)));
    take_clause(&word, "generic", &entity.generics);
    take_clause(&word, "port", &entity.ports);
    return entity;
}

static size_t list_entities(const char *source, VhdlEntity **entities) {
    size_t count = 0;
    const char *context = source;
    bool in_clause = false;
    bool starts_statement = true;
    for (Token word = word_at(source); word.length; word = after(word)) {
        if (declares_entity(word)) {
            *entities = grow_array(*entities, count, sizeof **entities);
            (*entities)[count++] = take_entity(context, word);
        }
        if (starts_statement) {
            in_clause = is(word, "library") || is(word, "use") || is(word, "context");
        }
        starts_statement = is(word, ";");
        context = in_clause ? context : word.text + word.length;
    }
    return count;
}

// As `entity LIBRARY.NAME` or `component NAME`, in an entity that has ports: a test bench's use
// doesn't count.
static bool is_used(const char *source, const char *name, const VhdlEntity *entities,
                    size_t count) {
    bool in_bench = false;
    for (Token word = word_at(source); word.length; word = after(word)) {
        const Token next = after(word);
        if (is(word, "architecture") && is(after(next), "of")) {
            in_bench = false;
            for (size_t i = 0; i < count; i++) {
                in_bench |= is(after(after(next)), entities[i].name) && !entities[i].ports.count;
            }
        }
        const Token last = is(after(next), ".") ? after(after(next)) : next;
        const bool maps = is(after(last), "port") || is(after(last), "generic");
        if (!in_bench && is(last, name) &&
            ((is(word, "entity") && last.text != next.text) ||
             (maps && is(after(after(last)), "map")))) {
            return true;
        }
    }
    return false;
}

bool vhdl_find_top(VhdlEntity *entity, const char *source, const char *wanted, const char *fallback,
                   Error *error) {
    VhdlEntity *entities = NULL;
    const size_t count = list_entities(source, &entities);
    const VhdlEntity *root = NULL;
    const VhdlEntity *named = NULL;
    size_t roots = 0;
    Suggestion suggestion = {.typed = wanted ? wanted : ""};
    if (wanted) {
        error_set(error, "the design has no entity '%s'; it has", wanted);
    } else {
        error_set(error, "cannot tell which entity is the top; name it with --top:");
    }
    for (size_t i = 0; i < count; i++) {
        const char *name = entities[i].name;
        named = strcasecmp(name, wanted ? wanted : fallback) == 0 ? &entities[i] : named;
        suggestion_offer(&suggestion, name);
        if (wanted || (entities[i].ports.count && !is_used(source, name, entities, count))) {
            root = &entities[i];
            error_append(error, "%s %s", roots++ ? "," : "", name);
        }
    }
    if (!roots) {
        error_set(error, "the design's files hold no entity with ports");
    } else if (wanted) {
        suggestion_append(&suggestion, error);
    }
    const VhdlEntity *chosen = !wanted && roots == 1 ? root : named;
    *entity = chosen ? *chosen : (VhdlEntity){0};
    for (size_t i = 0; i < count; i++) {
        if (&entities[i] != chosen) {
            vhdl_entity_free(&entities[i]);
        }
    }
    free(entities);
    return entity->name;
}

static void free_items(VhdlItems *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        free(list->items[i].type);
        free(list->items[i].value);
    }
    free(list->items);
}

void vhdl_entity_free(VhdlEntity *entity) {
    free(entity->name);
    free(entity->context);
    free_items(&entity->generics);
    free_items(&entity->ports);
}

bool vhdl_has_delays(const char *source) {
    Token word = word_at(source);
    while (word.length && !is(word, "after") && !(is(word, "wait") && is(after(word), "for"))) {
        word = after(word);
    }
    return word.length;
}

bool vhdl_is_triggered(const char *source, unsigned long line) {
    const char *start = source;
    for (; *start && line > 1; line--) {
        start = next_line(start);
    }
    VhdlItems signals = {0};
    bool triggered = false;
    Token word = word_at(source);
    for (Token before = word; word.length && word.text < start; before = word, word = after(word)) {
        Token rest = word;
        if (is(word, "process")) {
            triggered = !is(before, "end") && is(after(word), "(");
        } else if (is(word, "signal")) {
            take_declaration(&rest, &signals);
        } else if (is(after(word), "(")) {
            take_clause(&rest, "port", &signals);
        }
    }
    for (; word.length && !is(word, ";") && !is(word, "report"); word = after(word)) {
        for (size_t i = 0; i < signals.count; i++) {
            // An attribute like 'length is no value.
            triggered |= is(word, signals.items[i].name) && !is(after(word), "'");
        }
    }
    free_items(&signals);
    return triggered;
}
