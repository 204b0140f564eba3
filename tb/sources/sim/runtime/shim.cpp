// Clocks a Verilated bcsim_top. It is compiled in one unit with the model, after the model's files.
#include "shim.h"

#include <cstdarg>
#include <cstdio>
#include <memory>
#include <string>
#include <sys/stat.h>
#include <vector>

#include "Vbcsim.h"
#include "Vbcsim__Syms.h"
#include "Vbcsim___024root.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace {

// Thrown from inside the model, so the clock loop has no flag to test.
struct Stop {
    std::string cause;
    bool cannot_judge = false;
};

constexpr uint64_t PS_PER_NS = 1000;
constexpr uint64_t SETTLE_NS = 10; // what a design with delays gets to answer an input

struct Shim : ShimState {
    uint32_t clock_hz = 0;
    uint32_t reset_pin = 0;
    uint64_t drive_time = 0;
    uint64_t own_ps = 0; // the time of a design with delays
    std::vector<std::string> source_folders;
    std::string coverage_path;
    std::string complaint; // the text of the last $error, $fatal or assertion
    VerilatedContext context;
    std::unique_ptr<Vbcsim> top;
    Vbcsim___024root *root = nullptr;
#if VM_TRACE
    std::unique_ptr<VerilatedVcdC> wave;
#endif

    uint64_t edge_time(uint64_t edge) const {
        return static_cast<uint64_t>(static_cast<unsigned __int128>(edge) * 500000000 / clock_hz);
    }

    uint64_t now() const {
        return std::max(edge_time(edges), drive_time);
    }

    // A time is dumped when it is over, since it can hold an edge and several drives.
    void leave_for([[maybe_unused]] uint64_t time) {
#if VM_TRACE
        if (wave && time > now()) {
            wave->dump(now());
        }
#endif
    }

    void evaluate() {
#if VM_TRACE || BCSIM_TIMING
        top->eval();
#else
        // eval() adds bookkeeping for threads, which is slow in a shared object.
        Vbcsim___024root___eval(root);
#endif
    }

    // Runs the design's own delays up to a time.
    void reach([[maybe_unused]] uint64_t time) {
#if BCSIM_TIMING
        while (top->eventsPending() && top->nextTimeSlot() <= time * PS_PER_NS) {
            own_ps = top->nextTimeSlot();
            evaluate();
        }
        own_ps = std::max(own_ps, time * PS_PER_NS);
#endif
    }

    void load(uint32_t inputs) {
        root->inputs = inputs;
        root->probe ^= 1;
        evaluate();
    }
};

// The instance being evaluated, for Verilator's global hooks.
Shim *current;

void record(Shim *shim, const Stop &stop) {
    if (!*shim->failure) {
        std::snprintf(shim->failure, sizeof shim->failure, "%s", stop.cause.c_str());
        shim->cannot_judge = stop.cannot_judge;
    }
}

// An exception can't leave a process that waits, so a design with delays runs to the end of the
// step.
void stop(const Stop &stop) {
    if (!BCSIM_TIMING) {
        throw stop;
    }
    record(current, stop);
}

template <typename Step> inline bool guarded(Shim *shim, Step step) {
    if (VL_UNLIKELY(current != shim)) {
        current = shim;
        Verilated::threadContextp(&shim->context);
    }
    try {
        step();
        return !BCSIM_TIMING || !*shim->failure;
    } catch (const Stop &stop) {
        record(shim, stop);
        return false;
    }
}

// What the first eval() does, in steps. Assertions in initial blocks count. Others wait for the end
// of the reset, since registers hold noise until then, which would trip `unique case` and the like.
void start_model(Shim *shim) {
    shim->root->vlSymsp->__Vm_didInit = true;
    Vbcsim___024root___eval_static(shim->root);
    shim->context.assertOn(true);
    Vbcsim___024root___eval_initial(shim->root);
    shim->context.assertOn(false);
    Vbcsim___024root___eval_settle(shim->root);
    shim->top->eval();
}

void power_on(Shim *shim, const ShimSetup *setup) {
    VerilatedContext &context = shim->context;
    context.threads(1);
    context.randReset(setup->fill);
    context.randSeed(setup->seed);
    context.commandArgs(setup->argument_count, setup->arguments);
    context.traceEverOn(VM_TRACE);
    shim->top = std::make_unique<Vbcsim>(&context);
    shim->root = shim->top->rootp;
    shim->root->osc = shim->root->probe = 0;
    // An asynchronous reset needs an edge to act, also one that comes from an idle input like stb.
    // The wrapper starts with only por_n high.
    start_model(shim);
    shim->load(setup->inputs);
    shim->load(setup->inputs & ~setup->reset_pin);
    shim->outputs = shim->root->outputs;
#if VM_TRACE
    if (setup->wave_path) {
        shim->wave = std::make_unique<VerilatedVcdC>();
        shim->top->trace(shim->wave.get(), 99);
        shim->wave->set_time_resolution("1ns");
        shim->wave->open(setup->wave_path);
    }
#endif
}

ShimState *open_shim(const ShimSetup *setup) {
    Shim *shim = new Shim{};
    shim->clock_hz = setup->clock_hz;
    shim->reset_pin = setup->reset_pin;
    shim->coverage_path = setup->coverage_path ? setup->coverage_path : "";
    for (char *const *folder = setup->source_folders; folder && *folder; folder++) {
        shim->source_folders.push_back(*folder);
    }
    guarded(shim, [&] { power_on(shim, setup); });
    return shim;
}

#if defined(BCSIM_LAST_OSC) && !VM_TRACE && !BCSIM_TIMING
// A falling edge only arms the next rising one: see falling_edge.h.
__attribute__((flatten)) void give_edges(Shim *shim, uint64_t last_edge, uint64_t) {
    Vbcsim___024root *const root = shim->root;
    const uint64_t before = shim->outputs;
    for (uint64_t edge = (shim->edges + 1) | 1; edge <= last_edge; edge += 2) {
        shim->edges = edge;
        root->BCSIM_LAST_OSC = 0;
        root->osc = 1;
        Vbcsim___024root___eval(root);
        if (root->outputs != before) {
            return;
        }
    }
    shim->edges = std::max(shim->edges, last_edge);
    root->osc = root->BCSIM_LAST_OSC = shim->edges & 1;
}
#else
void give_edges(Shim *shim, uint64_t last_edge, uint64_t until) {
    Vbcsim___024root *const root = shim->root;
    const uint64_t before = shim->outputs;
    for (uint64_t edge = shim->edges; edge < last_edge;) {
        edge++;
        if (VM_TRACE) {
            shim->leave_for(shim->edge_time(edge));
        }
        shim->edges = edge;
        if (BCSIM_TIMING) {
            shim->reach(shim->edge_time(edge));
        }
        root->osc = edge & 1;
        shim->evaluate();
        if (BCSIM_TIMING) {
            shim->reach(std::min(until, shim->edge_time(edge) + shim->edge_time(1) * 3 / 4));
        }
        if (root->outputs != before || (BCSIM_TIMING && *shim->failure)) {
            break;
        }
    }
}
#endif

bool run_shim(ShimState *state, uint64_t last_edge, uint64_t until) {
    Shim *shim = static_cast<Shim *>(state);
    return guarded(shim, [=] {
        give_edges(shim, last_edge, until);
        shim->outputs = shim->root->outputs;
    });
}

bool drive_shim(ShimState *state, uint64_t now, uint32_t inputs) {
    Shim *shim = static_cast<Shim *>(state);
    return guarded(shim, [=] {
        shim->leave_for(now);
        shim->drive_time = now;
        if (inputs & ~shim->root->inputs & shim->reset_pin) {
            shim->context.assertOn(true);
        }
        shim->reach(now);
        shim->load(inputs);
        if (BCSIM_TIMING) {
            shim->reach(std::min(now + SETTLE_NS, shim->edge_time(shim->edges + 1) - 1));
        }
        shim->outputs = shim->root->outputs;
    });
}

bool finish_shim(ShimState *state, uint64_t now) {
    Shim *shim = static_cast<Shim *>(state);
    return guarded(shim, [=] {
        shim->leave_for(now);
        shim->drive_time = now;
        shim->reach(now);
        shim->context.assertOn(true);
        shim->top->final();
    });
}

bool write_files(ShimState *state) {
    Shim *shim = static_cast<Shim *>(state);
    *shim->failure = '\0';
    return guarded(shim, [=] {
#if VM_TRACE
        if (shim->wave) {
            shim->leave_for(UINT64_MAX);
            shim->wave->close();
        }
#endif
#if VM_COVERAGE
        if (!shim->coverage_path.empty()) {
            shim->context.coveragep()->write(shim->coverage_path.c_str());
        }
#endif
        std::fflush(stdout);
    });
}

void release_shim(ShimState *state) {
    Shim *shim = static_cast<Shim *>(state);
#if VM_TRACE
    // Its destructor would write again, and can't throw.
    if (shim->wave && shim->wave->isOpen()) {
        static_cast<void>(shim->wave.release());
    }
#endif
    delete shim;
    current = nullptr;
}

std::string place(const char *file, int line) {
    return file && *file ? std::string(" at ") + file + ":" + std::to_string(line) : "";
}

} // namespace

extern "C" int bcsim_printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char text[512];
    std::vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const std::string line(text, std::strcspn(text, "\n"));
    const size_t message = line.find("Assertion failed in ");
    if (current && message != std::string::npos) {
        // What follows is "scope: message".
        const size_t colon = line.find(": ", message);
        current->complaint = colon == std::string::npos ? "" : line.substr(colon);
    }
    va_start(arguments, format);
    const int length = std::vprintf(format, arguments);
    va_end(arguments);
    return length;
}

uint64_t vl_time_stamp64() {
    return !current ? 0 : BCSIM_TIMING ? current->own_ps : current->now();
}

void vl_finish(const char *file, int line, const char *) {
    stop({"the design called $finish" + place(file, line)});
}

void vl_stop(const char *file, int line, const char *) {
    stop({"it met $stop, $error, $fatal or a failed assertion" + place(file, line) +
          current->complaint});
}

void vl_fatal(const char *file, int line, const char *, const char *message) {
    if (std::strstr(message, "converge")) {
        throw Stop{"the design doesn't settle: it has a combinational loop that oscillates"};
    }
    if (std::strstr(message, "$readmem")) {
        stop({std::string(message) + place(file, line), true});
        return;
    }
    throw Stop{"Verilator stopped" + place(file, line) + ": " + message};
}

void vl_warn(const char *file, int line, const char *, const char *message) {
    if (std::strstr(message, "$readmem file not found")) {
        stop(
            {std::string("cannot find ") + file +
                 ", which the design reads with $readmem, in the working folder or beside a source",
             true});
    } else {
        std::printf("warning%s: %s\n", place(file, line).c_str(), message);
    }
}

extern "C" FILE *__real_fopen(const char *path, const char *mode);

// The linker sends the design's calls of fopen here. A file to be read may be beside a source.
extern "C" FILE *__wrap_fopen(const char *path, const char *mode) {
    FILE *file = __real_fopen(path, mode);
    if (file || !current || *mode != 'r' || *path == '/') {
        return file;
    }
    std::string found;
    struct stat first = {};
    for (const std::string &folder : current->source_folders) {
        struct stat status;
        const std::string other = folder + path;
        if (stat(other.c_str(), &status) != 0) {
            continue;
        }
        if (!found.empty() && (status.st_ino != first.st_ino || status.st_dev != first.st_dev)) {
            stop({"the design reads " + std::string(path) + ", which may be " + found + " or " +
                      other + "; give the two other names, or their paths",
                  true});
        }
        found = other;
        first = status;
    }
    return __real_fopen(found.c_str(), mode);
}

extern "C" bool bcsim_checks_count() {
    return current->context.assertOn();
}

extern "C" __attribute__((visibility("default"))) const ShimCalls bcsim_shim = {
    open_shim, run_shim, drive_shim, finish_shim, write_files, release_shim};
