#include "cli/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "chips/registry.h"
#include "util/cores.h"
#include "util/paths.h"
#include "util/process.h"
#include "util/suggest.h"

typedef enum {
    CHIP,
    BOARD,
    SIM,
    LEVEL,
    CLOCK,
    FRAME,
    RESET_TIME,
    DUT,
    FILE_LIST,
    LIBRARY,
    TOP,
    INCLUDE,
    DEFINE,
    PARAM,
    PLUSARG,
    MAP,
    SCOPE,
    SPIKE_FILTER,
    SAMPLE_RATE,
    REQUIRE_ALL,
    QUICK,
    THOROUGH,
    GENERATED,
    ONLY,
    RANDOM,
    SEED,
    JOBS,
    SHARD,
    FAIL_FAST,
    VERDICT_ONLY,
    TIMEOUT,
    OUTPUT,
    OUT,
    WAVE,
    JUNIT,
    REPORT,
    COVERAGE,
    LINK,
    RECORD,
    VERBOSE,
    HELP,
    OPTION_COUNT
} OptionId;

enum {
    RUN = COMMAND_RUN,
    SIMULATING = COMMAND_RUN | COMMAND_WAVE,
    SUITES = COMMAND_RUN | COMMAND_GEN,
    JUDGING = COMMAND_RUN | COMMAND_CHECK,
    ALL = COMMAND_RUN | COMMAND_GEN | COMMAND_CHECK | COMMAND_WAVE | COMMAND_LIVE,
    RERUN =
        1 << 8, // not a command: the option is repeated in the command that reproduces a failure
};

static const struct {
    const char *name;
    char letter;
    unsigned commands;
    const char *value; // NULL for a switch
    const char *help;
} options[OPTION_COUNT] = {
    [CHIP] = {"chip", 0, ALL | RERUN, "CHIP", "one of"},
    [BOARD] = {"board", 0, COMMAND_CHECK | COMMAND_LIVE, "NAME",
               "the board to draw; default: the fullest"},
    [SIM] = {"sim", 0, SIMULATING | COMMAND_LIVE | RERUN, "SIM",
             "verilator, icarus, model, the path of a script, or for VHDL ghdl"},
    [LEVEL] = {"level", 0, SIMULATING | COMMAND_GEN | RERUN, "LEVEL",
               "exact, or datasheet (the default with --dut)"},
    [CLOCK] = {"clock", 0, SIMULATING | COMMAND_GEN | RERUN, "FREQ",
               "of osc, like 12MHz; default: the reference's"},
    [FRAME] = {"frame", 0, SIMULATING | COMMAND_GEN | COMMAND_CHECK | RERUN, "TIME",
               "the design's frame, where the datasheet leaves it open; --dut measures it"},
    [RESET_TIME] = {"reset-time", 0, SIMULATING | COMMAND_GEN | RERUN, "TIME",
                    "how long por_n is low at power-on; default: 20us or 8 cycles"},
    [DUT] = {"dut", 0, SIMULATING | RERUN, "FILE...",
             "your Verilog, SystemVerilog or VHDL, or a folder of it; repeatable"},
    [FILE_LIST] = {"file-list", 'f', SIMULATING | RERUN, "FILE",
                   "a list of its files and options; repeatable"},
    [LIBRARY] = {"library", 'y', SIMULATING | RERUN, "DIR",
                 "a folder in which to look for its modules; repeatable"},
    [TOP] = {"top", 0, SIMULATING | RERUN, "MODULE", "its top module"},
    [INCLUDE] = {"include", 'I', SIMULATING | RERUN, "DIR",
                 "a folder for its `include files; repeatable"},
    [DEFINE] = {"define", 'D', SIMULATING | RERUN, "NAME[=VALUE]", "a macro; repeatable"},
    [PARAM] = {"param", 'G', SIMULATING | RERUN, "NAME=VALUE",
               "a parameter of its top; repeatable"},
    [PLUSARG] = {"plusarg", 0, SIMULATING | RERUN, "+TEXT", "for $value$plusargs; repeatable"},
    [MAP] = {"map", 0, SIMULATING | COMMAND_CHECK | RERUN, "PIN=NAME",
             "the port or signal that is that pin; ~ inverts; repeatable"},
    [SCOPE] = {"scope", 0, COMMAND_CHECK, "PATH", "the scope that holds the pins, like tb.dut"},
    [SPIKE_FILTER] = {"spike-filter", 0, COMMAND_CHECK, "WIDTH",
                      "the widest pulse that is noise: samples, a time, or off; default: 1"},
    [SAMPLE_RATE] = {"sample-rate", 0, COMMAND_CHECK, "FREQ", "of a capture that doesn't state it"},
    [REQUIRE_ALL] = {"require-all", 0, JUDGING, NULL,
                     "no pass unless every rule of a trace, or every bin of a run, was exercised"},
    [QUICK] = {"quick", 0, RUN, NULL, "only the written scenarios, which is no sign-off"},
    [THOROUGH] = {"thorough", 0, SUITES, NULL, "the exhaustive stimulus as well"},
    [GENERATED] = {"generated", 0, COMMAND_GEN, NULL, "the generated scenarios as well"},
    [ONLY] = {"only", 0, SUITES, "NAME",
              "only the scenarios with that name, in which * matches anything; repeatable"},
    [RANDOM] = {"random", 0, SUITES, "N", "N constrained-random scenarios for each chip"},
    [SEED] = {"seed", 0, SIMULATING | COMMAND_GEN | RERUN, "S",
              "for generated scenarios and the registers' first values; default: 1"},
    [JOBS] = {"jobs", 'j', SUITES, "N", "scenarios at a time; default: one for each usable core"},
    [SHARD] = {"shard", 0, SUITES, "I/N", "only share I of N, counted from 1"},
    [FAIL_FAST] = {"fail-fast", 0, RUN, NULL, "stop at the first scenario that fails"},
    [VERDICT_ONLY] =
        {"verdict-only", 0, RUN, NULL,
         "don't run a failure again: no waveform, shrinking or search for an AC limit"},
    [TIMEOUT] = {"timeout", 0, SIMULATING | RERUN, "SECONDS",
                 "without progress, after which a design has hung; default: 20"},
    [OUTPUT] = {"output", 'o', COMMAND_GEN, "DIR", "where the vectors and their player go"},
    [OUT] = {"out", 0, SIMULATING, "DIR", "for waveforms and shrunk scenarios; default: bcsim-out"},
    [WAVE] = {"wave", 0, SIMULATING, "FILE", "write the waveform of one scenario, as .vcd or .fst"},
    [JUNIT] = {"junit", 0, JUDGING, "FILE", "write the results as JUnit XML"},
    [REPORT] = {"report", 0, JUDGING, "FILE", "write a self-contained HTML report"},
    [COVERAGE] = {"coverage", 0, RUN, "DIR",
                  "write the design's line coverage as lcov, and the bins"},
    [LINK] = {"link", 0, COMMAND_LIVE, "PATH", "make PATH a link to the serial port"},
    [RECORD] = {"record", 0, COMMAND_LIVE, "FILE", "write what happens as a scenario"},
    [VERBOSE] = {"verbose", 'v', SIMULATING | COMMAND_CHECK, NULL,
                 "say more; twice, every decoded byte"},
    [HELP] = {"help", 'h', ALL, NULL, "show this"},
};

typedef struct {
    CommandKind command;
    const char *command_name;
    Settings *settings;
    bool given[OPTION_COUNT];
    Error *error;
} Parser;

void print_options(CommandKind command) {
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (options[i].commands & command) {
            const Label letter = format_label("-%c,", options[i].letter);
            const Label name =
                format_label("--%s %s", options[i].name, options[i].value ? options[i].value : "");
            printf("  %3s %-22s %s", options[i].letter ? letter.text : "", name.text,
                   options[i].help);
            for (ChipList chip = all_chips; i == CHIP && *chip; chip++) {
                printf("%s %s", chip == all_chips ? "" : ",", (*chip)->name);
            }
            putchar('\n');
        }
    }
}

static int choose(const char *value, const char *const *choices, OptionId id, Error *error) {
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(value, choices[i]) == 0) {
            return i;
        }
    }
    error_set(error, "--%s is %s, not '%s'", options[id].name, options[id].help, value);
    return -1;
}

static bool parse_shard(const char *value, Settings *settings, Error *error) {
    const char *slash = strchr(value, '/');
    if (!slash) {
        return FAIL(error, "--shard takes I/N, like 2/4, not '%s'", value);
    }
    const Label index = format_label("%.*s", (int)(slash - value), value);
    return parse_count(slash + 1, "the number of shards", 1, 1000000, &settings->shard_count,
                       error) &&
           parse_count(index.text, "the shard", 1, settings->shard_count, &settings->shard, error);
}

static bool set_choice(OptionId id, const char *value, Settings *settings, Error *error) {
    static const char *const simulators[] = {"verilator", "icarus", "model", "ghdl", NULL};
    static const char *const levels[] = {"exact", "datasheet", NULL};
    if (id == SIM && strchr(value, '/')) {
        settings->design.simulator = SIM_SCRIPT;
        settings->design.script = value;
        return true;
    }
    const int chosen = choose(value, id == SIM ? simulators : levels, id, error);
    if (id == SIM) {
        settings->design.simulator = (Simulator)chosen;
    } else {
        settings->level = (Level)chosen;
    }
    return chosen >= 0;
}

static bool set_option(OptionId id, const char *value, Settings *settings, Error *error) {
    Design *design = &settings->design;
    StringList *const lists[OPTION_COUNT] = {[INCLUDE] = &design->include_folders,
                                             [DEFINE] = &design->defines,
                                             [PARAM] = &design->parameters,
                                             [PLUSARG] = &settings->plusargs,
                                             [ONLY] = &settings->only,
                                             [MAP] = &design->maps};
    const char **const texts[OPTION_COUNT] = {[BOARD] = &settings->board,
                                              [TOP] = &design->top,
                                              [SCOPE] = &settings->scope,
                                              [OUTPUT] = &settings->vector_folder,
                                              [OUT] = &settings->out_folder,
                                              [WAVE] = &settings->wave_path,
                                              [JUNIT] = &settings->junit_path,
                                              [REPORT] = &settings->report_path,
                                              [LINK] = &settings->link_path,
                                              [COVERAGE] = &settings->coverage_folder,
                                              [RECORD] = &settings->record_path,
                                              [SPIKE_FILTER] = &settings->spike_filter,
                                              [SAMPLE_RATE] = &settings->sample_rate};
    if (lists[id]) {
        strings_add(lists[id], "%s%s", id == PLUSARG && *value != '+' ? "+" : "", value);
    } else if (texts[id]) {
        *texts[id] = value;
    }
    switch (id) {
    case CHIP:
        return (design->chip = chip_find(all_chips, value, error));
    case SIM:
    case LEVEL:
        return set_choice(id, value, settings, error);
    case DUT:
        strings_add(&design->sources, "%s%s", *value == '-' ? "./" : "", value);
        return true;
    case FILE_LIST:
    case LIBRARY:
        strings_add(&design->sources, "-%c", options[id].letter);
        strings_add(&design->sources, "%s", value);
        return true;
    case RESET_TIME:
        return parse_time(value, &settings->reset_time, error) &&
               ((settings->reset_time && settings->reset_time <= SECOND) ||
                FAIL(error, "--reset-time must be from 1 ns to 1 s"));
    case CLOCK:
        return parse_frequency(value, &design->clock_hz, error);
    case FRAME:
        return parse_time(value, &settings->frame, error) &&
               ((settings->frame >= 10 * MICROSECOND && settings->frame <= SECOND) ||
                FAIL(error, "--frame must be from 10 us to 1 s"));
    case RANDOM:
        return parse_count(value, "--random", 1, 1000000, &settings->random_count, error);
    case SEED:
        return parse_count(value, "--seed", 0, UINT64_MAX, &settings->seed, error);
    case JOBS:
        return parse_count(value, "-j", 1, 1024, &settings->workers, error);
    case SHARD:
        return parse_shard(value, settings, error);
    case TIMEOUT:
        return parse_count(value, "--timeout", 1, 86400, &settings->timeout_seconds, error);
    default:
        return true;
    }
}

// `*value` is what is joined to the option, or NULL. Returns OPTION_COUNT for an unknown one.
static OptionId find_option(const Parser *parser, const char *word, const char **value) {
    const bool is_long = word[1] == '-';
    const Label name = format_label("%.*s", (int)strcspn(word + 2, "="), word + 2);
    const char *joined = is_long ? strchr(word, '=') : word + 1;
    *value = joined && (is_long || joined[1]) ? joined + 1 : NULL;
    Suggestion suggestion = {.typed = is_long ? name.text : word + 1};
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (is_long ? strcmp(name.text, options[id].name) != 0 : word[1] != options[id].letter) {
            suggestion_offer(&suggestion, options[id].name);
        } else if (options[id].commands & parser->command) {
            return id;
        } else {
            error_set(parser->error, "'%s' takes no --%s", parser->command_name, options[id].name);
            return OPTION_COUNT;
        }
    }
    error_set(parser->error, "unknown option '%s'", word);
    if (suggestion.closest) {
        error_append(parser->error, "; did you mean '--%s'?", suggestion.closest);
    }
    return OPTION_COUNT;
}

static bool take_value(Parser *parser, OptionId id, const char *value) {
    Settings *settings = parser->settings;
    if (options[id].commands & RERUN) {
        add_shell_word(&settings->design_flags, format_label("--%s", options[id].name).text);
        add_shell_word(&settings->design_flags, value);
    }
    return set_option(id, value, settings, parser->error);
}

// What a shell makes of `--dut *.v`.
static bool is_further_source(const Parser *parser, const char *word) {
    static const char *const extensions[] = {".v", ".sv", ".vh", ".svh", ".vhd", ".vhdl"};
    for (size_t i = 0; i < COUNT_OF(extensions) && parser->settings->design.sources.count; i++) {
        if (has_extension(word, extensions[i])) {
            return true;
        }
    }
    return false;
}

static bool take_option(Parser *parser, char ***words) {
    Settings *settings = parser->settings;
    const char *value = NULL;
    const OptionId id = find_option(parser, **words, &value);
    if (id == OPTION_COUNT) {
        return false;
    }
    parser->given[id] = true;
    if (!options[id].value) {
        const size_t more_v = id == VERBOSE && value ? strspn(value, "v") : 0;
        settings->verbosity += (unsigned)((id == VERBOSE) + more_v);
        return !value || !value[more_v] ||
               FAIL(parser->error, "--%s takes no value", options[id].name);
    }
    if (!value && (*words)[1]) {
        value = *++*words;
    }
    if (!value || !*value) {
        return FAIL(parser->error, "--%s needs a value: %s", options[id].name, options[id].value);
    }
    return take_value(parser, id, value);
}

static bool check_combination(const Parser *parser) {
    static const OptionId need_dut[] = {TOP, INCLUDE, DEFINE, PARAM, MAP};
    const Settings *settings = parser->settings;
    const bool *given = parser->given;
    const bool has_design = settings->design.sources.count;
    for (size_t i = 0; i < COUNT_OF(need_dut) && parser->command != COMMAND_CHECK; i++) {
        if (given[need_dut[i]] && !has_design) {
            return FAIL(parser->error, "--%s goes with --dut", options[need_dut[i]].name);
        }
    }
    if (has_design && settings->design.simulator == SIM_MODEL) {
        return FAIL(parser->error, "--sim model runs no design, so it can't go with --dut");
    }
    if (given[QUICK] && given[THOROUGH]) {
        return FAIL(parser->error, "--quick and --thorough exclude each other");
    }
    if (settings->inputs.count && (given[THOROUGH] || given[GENERATED])) {
        return FAIL(
            parser->error,
            "--%s adds to the bundled suite, so it takes no files; choose with --chip or --only",
            options[given[THOROUGH] ? THOROUGH : GENERATED].name);
    }
    const char *wave = settings->wave_path;
    return !wave || has_extension(wave, ".vcd") || has_extension(wave, ".fst") ||
           FAIL(parser->error, "--wave takes a name that ends in .vcd or .fst, not '%s'", wave);
}

bool parse_options(CommandKind command, const char *name, char **words, Settings *settings,
                   bool *wants_help, Error *error) {
    settings->design.simulator = command & SIMULATING ? SIM_VERILATOR : SIM_MODEL;
    settings->seed = settings->shard = settings->shard_count = 1;
    settings->workers = usable_cores();
    settings->timeout_seconds = 20;
    settings->out_folder = "bcsim-out";
    Parser parser = {
        .command = command, .command_name = name, .settings = settings, .error = error};
    for (bool only_files = false; *words; words++) {
        if (only_files || (*words)[0] != '-' || !(*words)[1]) {
            if (is_further_source(&parser, *words)) {
                take_value(&parser, DUT, *words);
            } else {
                strings_add(&settings->inputs, "%s", *words);
            }
        } else if (strcmp(*words, "--") == 0) {
            only_files = true;
        } else if (!take_option(&parser, &words)) {
            return false;
        }
    }
    *wants_help = parser.given[HELP];
    settings->verdict_only = parser.given[VERDICT_ONLY];
    settings->design.timeout_seconds = (unsigned)settings->timeout_seconds;
    settings->fail_fast = parser.given[FAIL_FAST];
    settings->requires_all = parser.given[REQUIRE_ALL];
    const bool is_quick = command == COMMAND_GEN ? !parser.given[GENERATED] : parser.given[QUICK];
    settings->effort = parser.given[THOROUGH] ? EFFORT_THOROUGH
                       : is_quick             ? EFFORT_QUICK
                                              : EFFORT_DEFAULT;
    if (settings->design.sources.count && !parser.given[LEVEL]) {
        settings->level = LEVEL_DATASHEET;
    }
    return *wants_help || check_combination(&parser);
}

void settings_free(Settings *settings) {
    strings_free(&settings->inputs);
    strings_free(&settings->plusargs);
    strings_free(&settings->only);
    design_free(&settings->design);
    buffer_free(&settings->command);
    buffer_free(&settings->design_flags);
}
