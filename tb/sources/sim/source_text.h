// The preprocessed text behind an elaborated design. It tells the few things that Verilator's tree
// leaves out, at the places that the tree gives, and takes edits that keep every line's number.
#ifndef BCSIM_SOURCES_SIM_SOURCE_TEXT_H
#define BCSIM_SOURCES_SIM_SOURCE_TEXT_H

#include "sources/sim/token.h"
#include "sources/sim/tree.h"

typedef struct {
    Token token;
    char *text;      // NULL, or takes its place
    char *twin_text; // the same, in the twin of its statement
    bool is_twinned; // its statement is written twice
    Buffer after;
    unsigned views; // of the signal that it declares: a bit for each View that is wanted
    unsigned declared_views;
} Word;

typedef struct {
    const char *text;
    Word *words; // with an empty one at each end
    size_t count;
    const char **lines;
    size_t line_count;
} SourceText;

// Verilator joins the drivers of neighbouring bits into one, and forgets which gates and strengths
// they had. This puts a declaration between any two but plain assignments.
void source_separate_drivers(Buffer *text);
// Verilator refuses these strengths. They become weak ones of the same length.
void source_hide_highz(char *text);
// Blanks the `line directives, so that the places in a tree are places in the text.
void source_hide_lines(char *text);
void source_text_open(SourceText *source, const char *text);
void source_text_close(SourceText *source);
void source_text_write(const SourceText *source, Buffer *text);
// The word, as edited for a twin statement, after a space if it had one.
void word_write_twin(const Word *word, Buffer *text);

// One of the empty words if the place is not in the text.
Word *source_word(const SourceText *source, const Node *node);
// `words` are parted by spaces.
bool word_is(const Word *word, const char *words);
bool word_names(const Word *word, const char *name);
void word_replace(char **text, char *replacement);
Word *word_past_selects(Word *word);
// The next of `ends` outside brackets, or the closing bracket around the word.
Word *word_find_end(Word *word, const char *ends);
Word *word_statement_end(Word *word);

// The keyword that says what kind of net a var is, "wire" if it is left out, or NULL for a
// variable.
const Word *source_net_keyword(const SourceText *source, const Node *var);
// The keyword of an assignment, gate or pull: "assign", "nmos", "pullup", ...
const Word *word_statement(const Word *word);
// Whether only brackets and the arms of ?: stand between these words and their assignment, so that
// a z goes through. The tree can't tell, as `w & 1` has become `w` in it.
bool words_pass_z(const Word *first, const Word *last);
// The same for a name, with its scopes and selects.
bool word_passes_z(const Word *name);
// The same for a name in a connection, which may be implicit.
bool word_joins(const Word *word, const char *name);
// The same for the ?: that this word is in.
bool choice_passes_z(const Word *word);

#endif
