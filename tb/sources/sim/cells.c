#include "sources/sim/cells.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/tool.h"
#include "util/paths.h"
#include "util/text.h"

#define ADVICE                                                                                     \
    "To stand in for it, give --dut a module of that name and those ports which does its job, in " \
    "place of any empty one. For an oscillator or PLL that is `" CLOCK_CELL                        \
    " source (.osc(OUTPUT));`, "                                                                   \
    "which gives --clock."

// Gowin calls the enable OEN, and Xilinx calls it T.
static bool connects_oen(const char *source) {
    Token token = token_at(source);
    bool in_buffer = false;
    for (; token.length && !(in_buffer && token_is(token, "OEN") && token.text[-1] == '.');
         token = token_after(token)) {
        in_buffer = token_among(token, "IOBUF OBUFT") || (in_buffer && !token_is(token, ";"));
    }
    return token.length;
}

bool cells_list(const char *source, StringList *paths, Error *error) {
    char *folder = data_path("tb/sources/sim/runtime/cells", error);
    const bool is_gowin = strstr(source, "OEN") && connects_oen(source);
    const char *const names[] = {CLOCK_CELL, "ice40", "ecp5", is_gowin ? "gowin" : "xilinx",
                                 is_gowin ? "xilinx" : "gowin"};
    for (size_t i = 0; folder && i < COUNT_OF(names); i++) {
        strings_add(paths, "%s/%s.v", folder, names[i]);
    }
    free(folder);
    return paths->count;
}

static bool is_in_design(const Unit *unit, const StringList *built) {
    return unit->is_reached && (!built || strings_have(built, unit->name + (*unit->name == '\\')));
}

static size_t count_uses(const Outline *outline, const char *name) {
    size_t count = 0;
    for (const Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        for (size_t i = 0; unit->is_reached && i < unit->uses.count; i++) {
            count += strcmp(unit->uses.items[i], name) == 0;
        }
    }
    return count;
}

// Each stand-in gives --clock, which is right for one oscillator, one PLL, or one that feeds the
// other.
static bool check_clocks(const Outline *outline, const StringList *built, Error *error) {
    size_t oscillators = 0;
    size_t plls = 0;
    bool has_slow = false;
    error_set(
        error,
        "cannot judge a design with several clock sources, as --clock is one frequency; it has");
    for (const Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        const bool is_pll =
            starts_with(unit->name, "SB_PLL40_") && strings_have(&unit->uses, "bcsim_pll");
        const bool is_oscillator =
            starts_with(unit->name, "SB_") && strings_have(&unit->uses, "bcsim_oscillator");
        if (is_in_design(unit, built) && (is_pll || is_oscillator)) {
            error_append(error, "%s %s", oscillators + plls ? " and" : "", unit->name);
            plls += is_pll ? count_uses(outline, unit->name) : 0;
            oscillators += is_oscillator;
            has_slow |= strcmp(unit->name, "SB_LFOSC") == 0;
        }
    }
    error_append(error, ".\nGive --dut your own module for each but one, with a delay loop such as "
                        "`always #500 clock = !clock;`.");
    return plls <= 1 && oscillators <= 1 && !(has_slow && plls);
}

bool cells_check(const Outline *outline, const char *source, const StringList *built,
                 Error *error) {
    for (const Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        if (unit->is_empty && is_in_design(unit, built) && strcmp(unit->name, CLOCK_CELL) != 0 &&
            count_uses(outline, unit->name)) {
            char *place = token_place(source, unit->keyword);
            restore_spaces(place);
            error_set(
                error,
                "%s%scannot judge the design: the module %s is empty, as a black box is.\n" ADVICE,
                *place == ':' ? "" : place, *place == ':' ? "" : ": ", unit->name);
            free(place);
            return false;
        }
    }
    return check_clocks(outline, built, error);
}

void cells_explain_missing(const Outline *outline, Error *error) {
    static const char *const forms[] = {"module: '%s'", "reference: '%s'", "module type: %s\n"};
    StringList named = {0};
    for (const Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        for (size_t i = 0; i < unit->uses.count * COUNT_OF(forms); i++) {
            const char *name = unit->uses.items[i / COUNT_OF(forms)];
            char *words = format_string(forms[i % COUNT_OF(forms)], name);
            if (strstr(error->text, words) && !strings_have(&named, name)) {
                strings_add(&named, "%s", name);
            }
            free(words);
        }
    }
    if (named.count) {
        error_append(error, "\nNo file defines");
        for (size_t i = 0; i < named.count; i++) {
            error_append(error, "%s %s", i ? "," : "", named.items[i]);
        }
        error_append(error, ". Give its source with --dut, -f or -y. " ADVICE);
    }
    strings_free(&named);
}
