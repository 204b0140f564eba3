// The declarations of a VCD, up to $enddefinitions.
#include <stdlib.h>
#include <strings.h>

#include "sources/trace/vcd.h"

enum {
    MOST_DECLARATIONS = 2000000,
    LONGEST_DECLARATION = 4096,
    LONGEST_PATH = 4096,
    DEEPEST_SCOPE = 256,
    LARGEST_INDEX = 1 << 29
};

#define LONGEST_TIME 1e18 // ns

typedef struct {
    Vcd *vcd;
    uint32_t open_scopes[DEEPEST_SCOPE + 1];
    unsigned depth;
    char text[LONGEST_DECLARATION + 1]; // the words of a section, a space between each two
    bool is_cut;
} Header;

static bool parse_index(const char *text, int32_t *index, char **rest) {
    const long value = strtol(text, rest, 10);
    *index = (int32_t)value;
    return *rest != text && value > -LARGEST_INDEX && value < LARGEST_INDEX;
}

BitRange cut_bit_range(char *name) {
    char *bracket = strrchr(name, '[');
    char *rest = NULL;
    BitRange range = {.given = true};
    if (!bracket || bracket == name || !parse_index(bracket + 1, &range.left, &rest)) {
        return (BitRange){0};
    }
    range.right = range.left;
    if ((*rest == ':' && !parse_index(rest + 1, &range.right, &rest)) || strcmp(rest, "]") != 0) {
        return (BitRange){0};
    }
    bracket[bracket[-1] == ' ' ? -1 : 0] = '\0';
    return range;
}

static bool read_section(Header *header, const char *keyword, Error *error) {
    size_t length = 0;
    header->is_cut = false;
    for (VcdWord word; vcd_words_next(&header->vcd->words, &word, NULL);) {
        if (vcd_word_is(word, "$end")) {
            header->text[length ? length - 1 : 0] = '\0';
            return true;
        }
        header->is_cut = header->is_cut || length + word.length > LONGEST_DECLARATION;
        if (!header->is_cut) {
            memcpy(header->text + length, word.text, word.length);
            length += word.length;
            header->text[length++] = ' ';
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

// A number and a unit. Each of `units` is a thousand times the one before.
static bool parse_quantity(const char *text, const char *const *units, uint64_t *value) {
    for (uint64_t scale = 1; *units; units++, scale *= 1000) {
        const char *rest = NULL;
        if (parse_scaled(text, scale, value, &rest) &&
            strcasecmp(rest + (*rest == ' '), *units) == 0) {
            return *value > 0;
        }
    }
    return false;
}

static bool take_timescale(Header *header, Error *error) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s", NULL};
    Vcd *vcd = header->vcd;
    vcd->has_timescale = true;
    return parse_quantity(header->text, units, &vcd->timescale) ||
           VCD_FAIL(vcd, error, "%s is not a timescale, such as 1 ns",
                    vcd_quote((VcdWord){header->text, strlen(header->text)}).text);
}

// sigrok writes "Acquisition with 8/8 channels at 24 MHz".
static void take_comment(Header *header) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz", NULL};
    static const char lead[] = " channels at ";
    const char *rate = strstr(header->text, lead);
    uint64_t hz = 0;
    if (rate && parse_quantity(rate + strlen(lead), units, &hz)) {
        header->vcd->sample_hz = hz;
    }
}

static uint32_t add_scope(Vcd *vcd, const char *path, size_t name_length, uint32_t parent) {
    const size_t count = vcd->scope_paths.names.count;
    const uint32_t index = names_add(&vcd->scope_paths, path);
    if (index == count) {
        vcd->scopes = grow_array(vcd->scopes, count, sizeof *vcd->scopes);
        const char *kept = vcd->scope_paths.names.items[index];
        const char *name = kept + strlen(kept) - name_length;
        vcd->scopes[index] = (VcdScope){kept, name, parent, NO_INDEX, NO_INDEX, NO_INDEX, NO_INDEX};
        if (parent != NO_INDEX) {
            vcd->scopes[index].next_sibling = vcd->scopes[parent].first_child;
            vcd->scopes[parent].first_child = index;
        }
    }
    return index;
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
    if (strlen(vcd->scopes[parent].path) + strlen(name) >= LONGEST_PATH) {
        return VCD_FAIL(vcd, error, "a scope's path is longer than %d bytes", LONGEST_PATH);
    }
    char *path =
        format_string("%s%s%s", vcd->scopes[parent].path, parent && *name ? "." : "", name);
    header->open_scopes[++header->depth] = add_scope(vcd, path, strlen(name), parent);
    free(path);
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
    const char *code = cut_word(&name);
    int32_t width = 0;
    char *rest = NULL;
    if (strcmp(type, "port") == 0) {
        return VCD_FAIL(vcd, error, "this is an extended VCD; dump with $dumpvars, not $dumpports");
    }
    if (!*name || !parse_index(size, &width, &rest) || *rest || width < 0 ||
        strstr(name, " $var ")) {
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
        range = (BitRange){false, width - 1, 0};
    }
    const uint32_t index = (uint32_t)vcd->variable_count++;
    const uint32_t scope = header->open_scopes[header->depth];
    vcd->variables = grow_array(vcd->variables, index, sizeof *vcd->variables);
    vcd->variables[index] = (VcdVariable){.name = copy_string(name),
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
    if (strcmp(keyword, "$comment") == 0) {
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
            return VCD_FAIL(vcd, error, "expected a VCD declaration such as $var, not %s",
                            vcd_quote(word).text);
        }
        const Label keyword = format_label("%.*s", (int)word.length, word.text);
        if (!read_section(header, keyword.text, error) ||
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
    add_scope(vcd, "", 0, NO_INDEX);
    Header header = {.vcd = vcd};
    if (!read_declarations(&header, error)) {
        return false;
    }
    vcd->marks = allocate(vcd->codes.names.count);
    const double last_tick = LONGEST_TIME * FEMTOSECONDS_PER_NS / (double)vcd->timescale;
    vcd->last_tick = last_tick < (double)UINT64_MAX ? (uint64_t)last_tick : UINT64_MAX;
    return true;
}

void vcd_free(Vcd *vcd) {
    for (size_t i = 0; i < vcd->variable_count; i++) {
        free(vcd->variables[i].name);
    }
    free(vcd->variables);
    free(vcd->scopes);
    free(vcd->marks);
    free(vcd->name);
    names_free(&vcd->scope_paths);
    names_free(&vcd->codes);
    vcd_words_free(&vcd->words);
    *vcd = (Vcd){0};
}
