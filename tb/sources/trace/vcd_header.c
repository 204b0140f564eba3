// The declarations of a VCD, up to $enddefinitions.
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "sources/trace/decimal.h"
#include "sources/trace/vcd.h"
#include "util/text.h"

enum {
    MOST_DECLARATIONS = 2000000,
    LONGEST_DECLARATION = 4096,
    LONGEST_PATH = 4096,
    DEEPEST_SCOPE = 256
};

typedef struct {
    Vcd *vcd;
    uint32_t open_scopes[DEEPEST_SCOPE + 1];
    unsigned depth;
    char text[LONGEST_DECLARATION + 1]; // the words of a section, a space between each two
    bool is_cut;
} Header;

// Some writers leave out the space before $end.
static bool cut_end(VcdWord *word) {
    const size_t length = strlen("$end");
    const bool has_end =
        word->length >= length && memcmp(word->text + word->length - length, "$end", length) == 0;
    word->length -= has_end ? length : 0;
    return has_end;
}

static bool read_section(Header *header, const char *keyword, Error *error) {
    size_t length = 0;
    header->is_cut = false;
    for (VcdWord word; vcd_words_next(&header->vcd->words, &word, NULL);) {
        const bool is_last = cut_end(&word);
        header->is_cut = header->is_cut || length + word.length > LONGEST_DECLARATION;
        if (!header->is_cut && word.length) {
            memcpy(header->text + length, word.text, word.length);
            length += word.length;
            header->text[length++] = ' ';
        }
        if (is_last) {
            header->text[length ? length - 1 : 0] = '\0';
            return true;
        }
    }
    return vcd_cut_short(header->vcd, keyword, error);
}

static char *cut_word(char **text) {
    char *word = *text;
    *text += strcspn(word, " ");
    if (**text) {
        *(*text)++ = '\0';
    }
    return word;
}

// Each unit is a thousand times the one before.
static bool take_timescale(Header *header, Error *error) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    Vcd *vcd = header->vcd;
    Decimal number;
    const char *unit = decimal_read(header->text, &number);
    for (int i = 0; unit && i < (int)COUNT_OF(units); i++) {
        const long double femtoseconds = number.value * power_of_ten(3 * i) + 0.5L;
        if (strcasecmp(unit + (*unit == ' '), units[i]) == 0 && femtoseconds >= 1 &&
            femtoseconds < 1e19L) {
            vcd->has_timescale = true;
            vcd->timescale = (uint64_t)femtoseconds;
            return true;
        }
    }
    return VCD_FAIL(vcd, error, "%s is not a timescale, such as 1 ns",
                    vcd_quote((VcdWord){header->text, strlen(header->text)}).text);
}

static bool names_an_analyser(const char *text) {
    static const char *const makers[] = {"sigrok", "PulseView", "DSView", "Saleae", "Kingst"};
    for (; *text; text++) {
        for (size_t i = 0; i < COUNT_OF(makers); i++) {
            if (strncasecmp(text, makers[i], strlen(makers[i])) == 0) {
                return true;
            }
        }
    }
    return false;
}

// sigrok writes "Acquisition with 8/8 channels at 24 MHz".
static void take_comment(Header *header) {
    static const char lead[] = " channels at ";
    const char *rate = strstr(header->text, lead);
    if (rate && strstr(header->text, "Acquisition with")) {
        header->vcd->sample_hz = read_hertz(rate + strlen(lead));
    }
}

// Simulators say who they are. Saleae Logic 1 doesn't, but has its own names for channels.
static Maker guess_maker(const Vcd *vcd) {
    bool is_saleaes = true;
    for (size_t i = 0; i < vcd->variable_count; i++) {
        if (vcd->variables[i].width != 1 || vcd->variables[i].scope > 1) {
            return MADE_BY_SIMULATOR;
        }
        is_saleaes &= starts_with(vcd->variables[i].name, "Channel_");
    }
    return is_saleaes ? MADE_BY_ANALYSER : MADE_BY_EITHER;
}

static uint32_t add_scope(Vcd *vcd, const char *name, uint32_t parent, size_t path_length) {
    char key[LONGEST_DECLARATION + 16];
    snprintf(key, sizeof key, "%x %s", parent, name);
    const size_t count = vcd->scope_paths.names.count;
    const uint32_t index = names_add(&vcd->scope_paths, key);
    if (index == count) {
        vcd->scopes = grow_array(vcd->scopes, count, sizeof *vcd->scopes);
        vcd->scopes[index] = (VcdScope){strchr(vcd->scope_paths.names.items[index], ' ') + 1,
                                        (uint32_t)path_length,
                                        parent,
                                        NO_INDEX,
                                        NO_INDEX,
                                        NO_INDEX,
                                        NO_INDEX};
        if (parent != NO_INDEX) {
            vcd->scopes[index].next_sibling = vcd->scopes[parent].first_child;
            vcd->scopes[parent].first_child = index;
        }
    }
    return index;
}

uint32_t vcd_top_scope(const Vcd *vcd, const char *name) {
    const Label key = format_label("0 %s", name);
    return names_find(&vcd->scope_paths, key.text, strlen(key.text));
}

bool vcd_scope_is_inside(const Vcd *vcd, uint32_t inner, uint32_t outer) {
    while (inner != NO_INDEX && inner != outer) {
        inner = vcd->scopes[inner].parent;
    }
    return inner == outer;
}

static bool take_scope(Header *header, Error *error) {
    Vcd *vcd = header->vcd;
    char *name = header->text;
    cut_word(&name);
    name += *name == '\\';
    const uint32_t parent = header->open_scopes[header->depth];
    if (header->depth == DEEPEST_SCOPE) {
        return VCD_FAIL(vcd, error, "scopes nest more than %d deep", DEEPEST_SCOPE);
    }
    const size_t length = vcd->scopes[parent].path_length + (parent != 0) + strlen(name);
    if (length > LONGEST_PATH) {
        return VCD_FAIL(vcd, error, "a scope's path is longer than %d bytes", LONGEST_PATH);
    }
    header->open_scopes[++header->depth] = *name ? add_scope(vcd, name, parent, length) : parent;
    return true;
}

static VcdType variable_type(const char *type) {
    if (strstr(type, "real")) {
        return VCD_REAL;
    }
    return strcmp(type, "string") == 0 ? VCD_TEXT : VCD_BITS;
}

static bool take_variable(Header *header, Error *error) {
    Vcd *vcd = header->vcd;
    char *name = header->text;
    const char *type = cut_word(&name);
    const char *size = cut_word(&name);
    char *rest = NULL;
    const long width = strtol(size, &rest, 10);
    // Some leave out the one between the width and the code.
    const char *code = *rest ? rest : cut_word(&name);
    if (strcmp(type, "port") == 0) {
        return VCD_FAIL(vcd, error, "this is an extended VCD; dump with $dumpvars, not $dumpports");
    }
    if (!*name || rest == size || width < 0 || width >= LARGEST_INDEX || strstr(name, " $var ")) {
        return VCD_FAIL(vcd, error, "$var takes a type, a width, a code and a name, then $end");
    }
    name += *name == '\\';
    BitRange range = cut_bit_range(name);
    if (!range.given || range_high(range) - range_low(range) + 1 != width) {
        // The brackets held the index of an array's element, if anything.
        if (range.given && range.left == range.right) {
            const size_t cut = strlen(name);
            name[cut] = name[cut + 1] == '[' ? ' ' : '[';
        }
        range = (BitRange){false, (int32_t)width - 1, 0};
    }
    const uint32_t index = (uint32_t)vcd->variable_count++;
    const uint32_t scope = header->open_scopes[header->depth];
    vcd->variables = grow_array(vcd->variables, index, sizeof *vcd->variables);
    vcd->variables[index] = (VcdVariable){.name = pool_copy(&vcd->variable_names, name),
                                          .type = variable_type(type),
                                          .width = (uint32_t)width,
                                          .range = range,
                                          .signal = names_add(&vcd->codes, code),
                                          .scope = scope,
                                          .next = NO_INDEX};
    VcdScope *owner = &vcd->scopes[scope];
    if (owner->first_variable == NO_INDEX) {
        owner->first_variable = index;
    } else {
        vcd->variables[owner->last_variable].next = index;
    }
    owner->last_variable = index;
    return true;
}

static bool take_section(Header *header, const char *keyword, Error *error) {
    Vcd *vcd = header->vcd;
    const bool is_variable = strcmp(keyword, "$var") == 0;
    if (is_variable || strcmp(keyword, "$scope") == 0) {
        if (header->is_cut) {
            return VCD_FAIL(vcd, error, "%s is longer than %d bytes", keyword, LONGEST_DECLARATION);
        }
        if (vcd->variable_count + vcd->scope_paths.names.count > MOST_DECLARATIONS) {
            return VCD_FAIL(vcd, error, "more than %d variables and scopes", MOST_DECLARATIONS);
        }
        return is_variable ? take_variable(header, error) : take_scope(header, error);
    }
    if (strcmp(keyword, "$upscope") == 0) {
        return header->depth-- > 0 || VCD_FAIL(vcd, error, "$upscope with no scope open");
    }
    if (strcmp(keyword, "$version") == 0) {
        vcd->maker = names_an_analyser(header->text) ? MADE_BY_ANALYSER : MADE_BY_SIMULATOR;
    } else if (strcmp(keyword, "$comment") == 0) {
        take_comment(header);
    }
    return strcmp(keyword, "$timescale") != 0 || take_timescale(header, error);
}

static bool read_declarations(Header *header, Error *error) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    Vcd *vcd = header->vcd;
    unsigned long chatter_line = 0;
    bool is_empty = true;
    for (VcdWord word; vcd_words_next(&vcd->words, &word, NULL); is_empty = false) {
        if (word.length >= 3 && memcmp(word.text, byte_order_mark, 3) == 0) {
            word = (VcdWord){word.text + 3, word.length - 3};
        }
        // sigrok-cli may start with lines such as "META samplerate: 1000000".
        if (vcd_word_is(word, "META") || vcd_word_is(word, "FRAME-BEGIN")) {
            chatter_line = vcd->words.word_line;
        }
        if (!word.length || vcd->words.word_line == chatter_line) {
            continue;
        }
        if (*word.text != '$' || vcd_word_is(word, "$end")) {
            return VCD_FAIL(vcd, error, "expected a VCD declaration such as $var, not %s%s",
                            vcd_quote(word).text,
                            is_empty ? "; the name of a CSV must end with .csv" : "");
        }
        const bool is_bare = cut_end(&word);
        const Label keyword = format_label("%.*s", (int)word.length, word.text);
        *header->text = '\0';
        if ((!is_bare && !read_section(header, keyword.text, error)) ||
            !take_section(header, keyword.text, error)) {
            return false;
        }
        if (strcmp(keyword.text, "$enddefinitions") == 0) {
            return true;
        }
    }
    return is_empty && !vcd->words.fault ? VCD_FAIL(vcd, error, "the file is empty")
                                         : vcd_cut_short(vcd, "the declarations", error);
}

bool vcd_start(Vcd *vcd, int descriptor, const char *name, Error *error) {
    *vcd = (Vcd){.name = copy_string(name), .timescale = FEMTOSECONDS_PER_NS, .time_moved = true};
    vcd_words_start(&vcd->words, descriptor);
    add_scope(vcd, "", NO_INDEX, 0);
    Header header = {.vcd = vcd};
    if (!read_declarations(&header, error)) {
        return false;
    }
    vcd->maker = vcd->maker == MADE_BY_EITHER ? guess_maker(vcd) : vcd->maker;
    vcd->marks = allocate(vcd->codes.names.count);
    const double last_tick = LONGEST_TIME * FEMTOSECONDS_PER_NS / (double)vcd->timescale;
    vcd->last_tick = last_tick < (double)UINT64_MAX ? (uint64_t)last_tick : UINT64_MAX;
    return true;
}

void vcd_free(Vcd *vcd) {
    pool_free(&vcd->variable_names);
    free(vcd->variables);
    free(vcd->scopes);
    free(vcd->marks);
    free(vcd->name);
    names_free(&vcd->scope_paths);
    names_free(&vcd->codes);
    vcd_words_free(&vcd->words);
    *vcd = (Vcd){0};
}
