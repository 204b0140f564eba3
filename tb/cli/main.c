#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "util/process.h"
#include "util/suggest.h"

typedef struct {
    const char *name;
    CommandKind kind;
    Status (*perform)(Settings *settings);
    const char *operands;
    const char *purpose;
} Subcommand;

static const Subcommand subcommands[] = {
    {"run", COMMAND_RUN, command_run, "[FILE|DIR ...]",
     "co-simulate scenarios or vectors; with none, the bundled suite"},
    {"gen", COMMAND_GEN, command_gen, "[FILE|DIR ...] -o DIR",
     "write conformance vectors, and a Verilog player for them"},
    {"check", COMMAND_CHECK, command_check, "TRACE... --chip CHIP",
     "judge VCD, FST, sigrok or CSV recordings by the datasheet"},
    {"wave", COMMAND_WAVE, command_wave, "FILE", "run one scenario and open it in GTKWave"},
    {"live", COMMAND_LIVE, command_live, "--chip CHIP",
     "run a board in real time, behind a serial port"},
};

static const char exit_statuses[] =
    "\nExit status: 0 all passed; 1 a check failed; 2 bad input, a failed tool, or no verdict.\n";

static void print_usage(FILE *stream) {
    fputs("bcsim: a co-simulation testbench for LED-display and keyboard controllers\n\nUsage:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(subcommands); i++) {
        fprintf(stream, "  bcsim %-5s %-22s %s\n", subcommands[i].name, subcommands[i].operands,
                subcommands[i].purpose);
    }
    fprintf(stream,
            "\n'bcsim COMMAND --help' lists a command's options; 'bcsim --version' gives the "
            "version.\n%s",
            exit_statuses);
}

static Status perform(const Subcommand *subcommand, char **argv) {
    Settings settings = {.program = argv[0], .style = text_style(stdout)};
    for (char **word = argv; *word; word++) {
        add_shell_word(&settings.command, *word);
    }
    Error error;
    bool wants_help = false;
    Status status = STATUS_PASSED;
    if (!parse_options(subcommand->kind, subcommand->name, argv + 2, &settings, &wants_help,
                       &error)) {
        error_append(&error, "\nSee 'bcsim %s --help'.", subcommand->name);
        status = error_report(&error);
    } else if (wants_help) {
        printf("Usage: bcsim %s %s [OPTION ...]\n\nIt will %s.\n\n", subcommand->name,
               subcommand->operands, subcommand->purpose);
        print_options(subcommand->kind);
        fputs(exit_statuses, stdout);
    } else {
        status = subcommand->perform(&settings);
    }
    settings_free(&settings);
    return status;
}

static Status dispatch(char **argv) {
    const char *name = argv[1];
    if (strcmp(name, "--version") == 0) {
        puts("bcsim " BCSIM_VERSION);
        return STATUS_PASSED;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return STATUS_PASSED;
    }
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(subcommands); i++) {
        if (strcmp(name, subcommands[i].name) == 0) {
            return perform(&subcommands[i], argv);
        }
        suggestion_offer(&suggestion, subcommands[i].name);
    }
    Error error;
    error_set(&error, "unknown command '%s'", name);
    suggestion_append(&suggestion, &error);
    error_append(&error, "\nSee 'bcsim --help'.");
    return error_report(&error);
}

// Otherwise the first file that is opened would take a closed stream's place, and get its text.
// Writing to a closed stdout still fails.
static void hold_standard_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

int main(int argc, char **argv) {
    hold_standard_streams();
    if (argc < 2) {
        print_usage(stderr);
        return STATUS_ERROR;
    }
    const Status status = dispatch(argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return (int)error_report(&(Error){"cannot write to standard output"});
    }
    return (int)status;
}
