#include "sources/sim/harness_messages.h"

#include <regex.h>
#include <stdbool.h>
#include <string.h>

#include "util/memory.h"
#include "util/text.h"

#define CHECK_AT "it met $error, $fatal or a failed assertion at "
#define CHECK "it met $error, $fatal or a failed assertion: "
#define MISSING "the design cannot read a file: "

// The first that matches counts. Its first group is the detail. A banner that starts with "Error:"
// must match none.
static const struct {
    MessageKind kind;
    const char *cause;
    const char *pattern;
} forms[] = {
    {MESSAGE_NOISE, "", "(^VCD info: dumpfile |bcsim_harness\\.v:[0-9]+: .*\\$finish)"},
    // Icarus
    {MESSAGE_MISSING_FILE, MISSING, "ERROR: (.*\\$readmem[bh]: Unable to open .*)"},
    {MESSAGE_ERROR, CHECK_AT, "ERROR: ([^:]+:[0-9]+: .*)"},
    {MESSAGE_FATAL, CHECK_AT, "FATAL: ([^:]+:[0-9]+: .*)"},
    {MESSAGE_FATAL, "the design called $stop", "^\\*\\* VVP Stop.*()"},
    // Verilator
    {MESSAGE_MISSING_FILE, MISSING, "%[A-Za-z]+: (.*\\$readmem file not found)"},
    {MESSAGE_FATAL, CHECK_AT, "%Error: ([^:]+:[0-9]+: (Assertion failed|Verilog \\$stop).*)"},
    {MESSAGE_FATAL, CHECK_AT, "%Fatal: ([^:]+:[0-9]+: .*)"},
    // GHDL
    {MESSAGE_ERROR, CHECK_AT, "^(.*:[0-9]+:@[^:]+:\\((assertion|report) error\\).*)"},
    {MESSAGE_FATAL, CHECK_AT, "^(.*:[0-9]+:@[^:]+:\\((psl )?(assertion|report) failure\\).*)"},
    {MESSAGE_ERROR, CHECK_AT, "^(.*:[0-9]+:@[^:]+:\\(psl assertion error\\).*)"},
    {MESSAGE_MISSING_FILE, MISSING, ":error: (cannot open file .*)"},
    {MESSAGE_FATAL, "", "ghdl[^:]*:error: (.* at .*:[0-9]+)$"},
    {MESSAGE_FATAL, "the design ended the simulation ", "^simulation [a-z]+ed (@[^ ]*)$"},
    {MESSAGE_FATAL, "the design doesn't settle: it has a combinational loop that oscillates",
     "simulation stopped .*by --stop-delta.*()"},
    // Questa, VCS, Xcelium and xsim
    {MESSAGE_MISSING_FILE, MISSING,
     "^(.*(Failed to open readmem|Cannot open file.*readmem|readmem.*(open failed|Cannot open)|"
     "File .* cannot be opened for reading).*)"},
    {MESSAGE_ERROR, CHECK, "^[# ]*\\*\\* (Error: .*)"},
    {MESSAGE_FATAL, CHECK, "^[# ]*\\*\\* (Fatal: .*)"},
    {MESSAGE_ERROR, CHECK, "^(Error: \"[^\"]+\", [0-9]+: .*|\".*: started at .* failed at .*)"},
    {MESSAGE_FATAL, CHECK, "^(Fatal: \"[^\"]+\", [0-9]+: .*)"},
    {MESSAGE_ERROR, CHECK, "^[a-z]+sim: (\\*E,(ERRSEV|ASRTST).*)"},
    {MESSAGE_FATAL, CHECK, "^[a-z]+sim: (\\*F,(FATSEV|ASRTST).*)"},
};

Message harness_message(const char *before, const char *line) {
    static regex_t compiled[COUNT_OF(forms)];
    static size_t compiled_count;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        regmatch_t groups[2];
        if (i == compiled_count) {
            regcomp(&compiled[compiled_count++], forms[i].pattern, REG_EXTENDED);
        }
        // Matching with no groups is far faster, and a design may print a lot.
        if (regexec(&compiled[i], line, 0, NULL, 0) == 0 &&
            regexec(&compiled[i], line, COUNT_OF(groups), groups, 0) == 0) {
            return (Message){forms[i].kind, forms[i].cause, line + groups[1].rm_so};
        }
    }
    // xsim's first line is like any other, and the second gives it away.
    if (starts_with(line, "Time: ") && strstr(line, " Iteration: ") &&
        (starts_with(before, "Error: ") || starts_with(before, "Fatal: "))) {
        return (Message){*before == 'E' ? MESSAGE_ERROR : MESSAGE_FATAL, CHECK, before};
    }
    return (Message){MESSAGE_OTHER, "", ""};
}
