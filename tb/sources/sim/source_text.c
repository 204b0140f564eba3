#include "sources/sim/source_text.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/tool.h"
#include "util/text.h"

// NOLINTBEGIN(misc-no-recursion): brackets nest.

#define DIRECTIONS "input output inout"
#define NET_KINDS "wire uwire tri tri0 tri1 supply0 supply1 wand wor triand trior trireg"
#define GATES                                                                                      \
    "buf not and nand or nor xor xnor bufif0 bufif1 notif0 notif1 nmos pmos pullup pulldown"

void source_separate_drivers(Buffer *text) {
    Buffer separated = {0};
    const char *copied = text->text;
    bool after_driver = false;
    bool after_plain = false;
    bool starts_statement = false;
    for (Token token = token_at(copied); token.length; token = token_after(token)) {
        const bool is_driver = token_among(token, "assign " GATES);
        const bool is_plain = token_is(token, "assign") && !token_is(token_after(token), "(");
        if (is_driver && starts_statement && after_driver && !(is_plain && after_plain)) {
            buffer_add(&separated, "%.*swire _bcsim_gap_%zu; ", (int)(token.text - copied), copied,
                       separated.length);
            copied = token.text;
        }
        if (starts_statement || is_driver) {
            after_driver = is_driver;
            after_plain = is_plain;
        }
        starts_statement = token_is(token, ";");
    }
    buffer_add(&separated, "%s", copied);
    buffer_free(text);
    *text = separated;
}

void source_hide_highz(char *text) {
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        if (token_among(token, "highz0 highz1")) {
            for (int i = 0; i < token.length - 1; i++) {
                text[token.text - text + i] = " weak"[i];
            }
        }
    }
}

void source_hide_lines(char *text) {
    for (char *line = text; *line; line += next_line(line) - line) {
        if (starts_with(line, "`line ")) {
            memset(line, ' ', strcspn(line, "\n"));
        }
    }
}

static void add_word(SourceText *source, Token token) {
    source->words = grow_array(source->words, source->count, sizeof(Word));
    source->words[source->count++].token = token;
}

void source_text_open(SourceText *source, const char *text) {
    *source = (SourceText){.text = text};
    add_word(source, (Token){text, 0});
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        add_word(source, token);
    }
    add_word(source, (Token){text + strlen(text), 0});
    for (const char *line = text; *line; line = next_line(line)) {
        source->lines = grow_array(source->lines, source->line_count, sizeof(char *));
        source->lines[source->line_count++] = line;
    }
}

void source_text_close(SourceText *source) {
    for (size_t i = 0; i < source->count; i++) {
        free(source->words[i].text);
        free(source->words[i].twin_text);
        buffer_free(&source->words[i].after);
    }
    free(source->words);
    free(source->lines);
}

void word_write_twin(const Word *word, Buffer *text) {
    const char *edited = word->twin_text ? word->twin_text : word->text;
    const bool spaced = word[-1].token.text + word[-1].token.length < word->token.text;
    buffer_add(text, "%s%.*s", spaced ? " " : "", edited ? (int)strlen(edited) : word->token.length,
               edited ? edited : word->token.text);
}

// The twin goes first, since the statement may change what both read.
static void write_twin(const Word *word, Buffer *text) {
    buffer_add(text, " begin ");
    for (; !word_is(word, ";") && word->token.length; word++) {
        word_write_twin(word, text);
    }
    buffer_add(text, " ; ");
}

void source_text_write(const SourceText *source, Buffer *text) {
    const char *copied = source->text;
    for (const Word *word = source->words; word < source->words + source->count; word++) {
        if (!word->text && !word->is_twinned && !word->after.text) {
            continue;
        }
        buffer_add(text, "%.*s", (int)(word->token.text - copied), copied);
        if (word->is_twinned && (!word[-1].is_twinned || word_is(word - 1, ";"))) {
            write_twin(word, text);
        }
        buffer_add(text, "%.*s%s%s", word->text ? (int)strlen(word->text) : word->token.length,
                   word->text ? word->text : word->token.text,
                   word->is_twinned && word_is(word, ";") ? " end " : "",
                   word->after.text ? word->after.text : "");
        copied = word->token.text + word->token.length;
    }
    buffer_add(text, "%s", copied);
}

Word *source_word(const SourceText *source, const Node *node) {
    if (!node->line || node->line > source->line_count || !node->column) {
        return &source->words[source->count - 1];
    }
    const size_t place = (size_t)(source->lines[node->line - 1] - source->text) + node->column - 1;
    size_t low = 1;
    for (size_t high = source->count - 1; low < high;) {
        const size_t middle = (low + high) / 2;
        const Token token = source->words[middle].token;
        if ((size_t)(token.text + token.length - source->text) <= place) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return &source->words[low];
}

bool word_is(const Word *word, const char *words) {
    return token_among(word->token, words);
}

bool word_names(const Word *word, const char *name) {
    const int escape = *word->token.text == '\\';
    return word->token.length &&
           token_is((Token){word->token.text + escape, word->token.length - escape}, name);
}

void word_replace(char **text, char *replacement) {
    free(*text);
    *text = replacement;
}

Word *word_find_end(Word *word, const char *ends) {
    for (int depth = 0; word->token.length; word++) {
        depth += token_nesting(word->token);
        if (depth < 0 || (!depth && word_is(word, ends))) {
            break;
        }
    }
    return word;
}

Word *word_statement_end(Word *word) {
    while (word->token.length && !word_is(word, ";")) {
        word++;
    }
    return word;
}

Word *word_past_selects(Word *word) {
    while (word_is(word, "[")) {
        word = word_find_end(word + 1, "");
        word += word->token.length > 0;
    }
    return word;
}

// The last of `starts` before the word and outside brackets, or the opening bracket around it.
static const Word *find_start(const Word *word, const char *starts) {
    for (int depth = 0; word->token.length;) {
        word--;
        depth += token_nesting(word->token);
        if (depth > 0 || (!depth && word_is(word, starts))) {
            break;
        }
    }
    return word;
}

// The keyword that a declared name comes under, or NULL if there is a type of the user's instead.
static const Word *declaration_keyword(const Word *name) {
    const Word *keyword = find_start(name, "; reg var " DIRECTIONS " " NET_KINDS);
    if (!word_is(keyword, DIRECTIONS)) {
        return word_is(keyword, NET_KINDS) ? keyword : NULL;
    }
    Word *first = (Word *)keyword + 1;
    first = word_past_selects(first + word_is(first, "signed unsigned"));
    const bool is_typed = !word_is(word_past_selects(first + 1), ", ; ) =");
    return is_typed && word_is(keyword, "output") ? NULL : keyword;
}

const Word *source_net_keyword(const SourceText *source, const Node *var) {
    static const Word wire = {.token = {"wire", 4}};
    const Word *name = source_word(source, var);
    const Word *keyword = declaration_keyword(name);
    if (!keyword || !word_is(keyword, DIRECTIONS)) {
        return keyword;
    }
    // A port that is declared in the module's body can be declared again, as a net or a variable.
    const bool in_header = word_is(keyword - 1, "( ,");
    for (name++; !in_header && name->token.length && !word_is(name, "endmodule"); name++) {
        const Word *again = word_names(name, var->name)
                                ? find_start(name, "; = reg logic bit integer " NET_KINDS)
                                : NULL;
        if (again && again->token.length && !word_is(again, "; = ( [ {")) {
            return word_is(again, NET_KINDS) ? again : NULL;
        }
    }
    return &wire;
}

const Word *word_statement(const Word *word) {
    while (word->token.length && !word_is(word, "; assign " GATES " " NET_KINDS)) {
        word--;
    }
    return word;
}

bool words_pass_z(const Word *first, const Word *last) {
    if (!first->token.length || !last->token.length) {
        return false;
    }
    const bool is_repeated = word_is(first, "{") && word_is(last + 1, "}");
    const bool after_delay = first[-1].token.length && word_is(first - 2, "#");
    const bool is_compared = word_is(first - 1, "=") && word_is(first - 2, "= ! >");
    return !is_compared && (is_repeated || after_delay || word_is(first - 1, "= ? : { ( ,")) &&
           word_is(last + 1, "; , : } )") && choice_passes_z(first);
}

bool word_passes_z(const Word *name) {
    if (!name->token.length) {
        return false;
    }
    const Word *first = name;
    while (word_is(first - 1, ".")) {
        first = word_is(first - 2, "]") ? find_start(first - 2, "") - 1 : first - 2;
    }
    Word *after = word_past_selects((Word *)name + 1);
    while (word_is(after, ".")) {
        after = word_past_selects(after + 2);
    }
    return words_pass_z(first, after - 1);
}

bool word_joins(const Word *word, const char *name) {
    return !word_names(word, name) || word_is(word - 1, ".") || word_passes_z(word);
}

bool choice_passes_z(const Word *word) {
    const Word *open = find_start(word, ";");
    if (!word_is(open, "( { [")) {
        return true;
    }
    // The brackets of a connection, a gate's terminals, a cast or $signed.
    const Word *close = word_find_end((Word *)open + 1, "");
    if (word_is(open, "(") && (identifier_length(open[-1].token.text) ||
                               *open[-1].token.text == '\\' || word_is(open - 1, "] ) '"))) {
        return word_is(close + 1, "; , : } )");
    }
    return !word_is(open, "[") && words_pass_z(open, close);
}

// NOLINTEND(misc-no-recursion)
