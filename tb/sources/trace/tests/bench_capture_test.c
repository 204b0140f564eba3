// Seeded captures of good and faulty chips, from the model through a flawed analyser to a verdict.
//
//     BCSIM_CAPTURES=384        how many boards, each captured clean, skewed and with spikes
//     BCSIM_CAPTURE_SEED=1000   that of the first board; the others count on from it
//     BCSIM_CAPTURE_CHIP=name   leaves out the boards of other chips
//     BCSIM_CAPTURE_KHZ=500     a sample rate in place of 1, 4 and 24 MHz
//     BCSIM_CAPTURE_KEEP=DIR    keeps the misjudged captures there, with their scenarios
#include <stdlib.h>
#include <string.h>

#include "core/checker.h"
#include "sources/trace/tests/analyser.h"
#include "sources/trace/tests/faults.h"
#include "sources/trace/tests/recording.h"
#include "sources/trace/tests/traffic.h"
#include "tests/chips.h"
#include "tests/unit.h"
#include "util/text_file.h"

enum {
    CHIP_COUNT = 3
};

static const char *const flaw_names[FLAW_COUNT] = {"clean", "skewed", "spiked"};

typedef struct {
    unsigned seed;
    const Fault *fault; // or NULL
    Dice dice;
    Buffer scenario;
    Probes probes;
    Analyser analyser;
    unsigned channels;
    bool released_high;
} Session;

typedef struct {
    unsigned captures;
    unsigned failed;
} Score;

static unsigned setting(const char *name, unsigned usual) {
    const char *text = getenv(name);
    return text ? (unsigned)strtoul(text, NULL, 10) : usual;
}

static void add_pins(Session *session, uint32_t pins) {
    uint32_t *probed = &session->analyser.pins;
    pins &=
        ~BC_POR_N & ~(session->analyser.joins_data ? named_pins(session->probes.chip, "dout") : 0);
    for (; pins && (unsigned)__builtin_popcount(*probed) < session->channels; pins &= pins - 1) {
        *probed |= pins & -pins;
    }
}

// The host's wires come first, then what shows the fault, then whole ports in any order.
static void choose_pins(Session *session) {
    const Chip *chip = session->probes.chip;
    if (session->fault || !dice_one_in(&session->dice, 8)) {
        add_pins(session, chip->host_pins | named_pins(chip, "tx") | named_pins(chip, "dout"));
    }
    Label ports = format_label("%s", session->fault ? session->fault->ports : "");
    for (char *rest = ports.text, *port = NULL; (port = next_word(&rest, ""));) {
        add_pins(session, named_pins(chip, port));
    }
    for (size_t tries = 0; tries < 10 * chip->port_count; tries++) {
        add_pins(session, port_pins(&chip->ports[dice_next(&session->dice) % chip->port_count]));
    }
}

static void set_up(Session *session, const Chip *chip) {
    static const unsigned rates[] = {1000, 4000, 24000};
    // The usual run has one board for each fault, so all of them have to show.
    const bool in_full_view = session->fault && !getenv("BCSIM_CAPTURES");
    Dice *dice = &session->dice;
    Analyser *analyser = &session->analyser;
    const Time usual_quiet = chip->host == HOST_UART ? 300 * MILLISECOND : 30 * MILLISECOND;
    const Time quiet = session->fault ? session->fault->quiet : usual_quiet;
    const Time ending = write_traffic(chip, dice, quiet, &session->scenario);
    session->released_high = dice_one_in(dice, 2) || in_full_view;
    probes_record(&session->probes, chip, session->scenario.text, session->released_high);
    if (session->fault) {
        session->fault->apply(&session->probes);
    }
    analyser->joins_data = chip->host == HOST_SERIAL && dice_one_in(dice, 2) && !in_full_view;
    if (analyser->joins_data) {
        probe_join(named_probe(&session->probes, "din"), named_probe(&session->probes, "dout"));
    }
    analyser->kilohertz =
        setting("BCSIM_CAPTURE_KHZ", rates[dice_between(dice, 0, COUNT_OF(rates) - 1)]);
    analyser->error_ppm = (int)dice_between(dice, 0, 200) - 100;
    const Time kept = session->fault ? ending : quiet;
    analyser->start =
        session->probes.end > kept ? dice_next(dice) % (session->probes.end - kept) : 0;
    session->channels = dice_one_in(dice, 2) ? 8 : 16;
    if (in_full_view) {
        analyser->kilohertz = 24000;
        session->channels = 16;
    }
    choose_pins(session);
    analyser->writes_csv = dice_one_in(dice, 4);
}

// Returns whether a rule failed, and adds the words of each that did.
static bool judge(const Chip *chip, const char *path, Buffer *failures) {
    Error error;
    Trace *trace = trace_open(path, &(TraceSetup){.chip = chip}, &error);
    if (!trace) {
        fail_msg("%s", error.text);
    }
    Checker *checker =
        chip->checker->open(&(CheckerSetup){.chip = chip, .stream = trace_info(trace)});
    TraceRead read = TRACE_END;
    for (Sample sample; (read = trace_next(trace, &sample, &error)) == TRACE_SAMPLE;) {
        chip->checker->sample(checker, &sample);
    }
    assert_int_equal(read, TRACE_END);
    chip->checker->finish(checker);
    for (size_t i = 0; i < chip->checker->rule_count; i++) {
        const RuleResult *result = &checker->results[i];
        if (result->failures) {
            buffer_add(failures, "\n    %s at %s: %s", chip->checker->rules[i].name,
                       format_time(result->failed_at).text, result->failure);
        }
    }
    free(checker);
    trace_close(trace);
    return failures->length;
}

static void keep(const char *name, const char *extension, const char *text) {
    const char *folder = getenv("BCSIM_CAPTURE_KEEP");
    if (folder) {
        char *path = format_string("%s/%s%s", folder, name, extension);
        FILE *file = fopen(path, "we");
        assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
        free(path);
    }
}

// Sixteen channels hold what shows any fault, and 24 MHz follows every clock.
static bool must_fail(const Session *session) {
    const Hiding hiding = session->fault ? session->fault->hiding : HIDDEN_NEVER;
    const bool is_hidden = (hiding == HIDDEN_BY_JOINED_DATA && session->analyser.joins_data) ||
                           (hiding == HIDDEN_BY_LOW_SEGMENTS && !session->released_high &&
                            !session->probes.chip->chain.clock_pin);
    return session->fault && !is_hidden && session->channels == 16 &&
           session->analyser.kilohertz >= 24000;
}

static bool capture_fails(Session *session, Flaw flaw) {
    const Chip *chip = session->probes.chip;
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    analyser_write(&session->analyser, &session->probes, flaw, &session->dice, file);
    fclose(file);
    const char *extension = session->analyser.writes_csv ? ".csv" : ".vcd";
    Buffer failures = {0};
    const bool fails = judge(chip, recording_file(text, size, extension), &failures);
    if (session->fault ? !fails && must_fail(session) : fails) {
        const Label name =
            format_label("%s-%s-%u-%s", chip->name, session->fault ? "faulty" : "good",
                         session->seed, flaw_names[flaw]);
        printf("%s: %u channels at %u kHz from %s: %s%s\n", name.text, session->channels,
               session->analyser.kilohertz, format_time(session->analyser.start).text,
               fails ? "failed" : "passed with ", fails ? failures.text : session->fault->name);
        keep(name.text, extension, text);
        keep(name.text, ".scn", session->scenario.text);
    }
    buffer_free(&failures);
    free(text);
    return fails;
}

static const Fault *choose_fault(const Chip *chip, unsigned turn) {
    for (size_t i = 0;; i = (i + 1) % fault_count) {
        if (faults[i].host == chip->host && turn-- == 0) {
            return &faults[i];
        }
    }
}

typedef struct {
    Score by_flaw[FLAW_COUNT];
    Score by_fault[CHIP_COUNT][16];
    Score in_full_view;
} Scores;

static void count(Score *score, bool fails) {
    score->captures++;
    score->failed += fails;
}

static Scores capture_boards(bool are_faulty, unsigned usual_count) {
    const unsigned first = setting("BCSIM_CAPTURE_SEED", 0);
    const char *only = getenv("BCSIM_CAPTURE_CHIP");
    Scores scores = {0};
    for (unsigned seed = first; seed < first + setting("BCSIM_CAPTURES", usual_count); seed++) {
        const Chip *chip = all_chips[seed % CHIP_COUNT];
        if (only && strcmp(only, chip->name) != 0) {
            continue;
        }
        Session session = {.seed = seed,
                           .fault = are_faulty ? choose_fault(chip, seed / CHIP_COUNT % 56) : NULL,
                           .dice = {2 * (uint64_t)seed + are_faulty}};
        set_up(&session, chip);
        for (Flaw flaw = 0; flaw < FLAW_COUNT; flaw++) {
            const bool fails = capture_fails(&session, flaw);
            count(&scores.by_flaw[flaw], fails);
            if (session.fault) {
                count(&scores.by_fault[seed % CHIP_COUNT][session.fault - faults], fails);
            }
            if (must_fail(&session)) {
                count(&scores.in_full_view, fails);
            }
        }
        probes_free(&session.probes);
        buffer_free(&session.scenario);
    }
    for (Flaw flaw = 0; flaw < FLAW_COUNT; flaw++) {
        printf("%s, %s: %u of %u fail\n", are_faulty ? "faulty" : "good", flaw_names[flaw],
               scores.by_flaw[flaw].failed, scores.by_flaw[flaw].captures);
    }
    return scores;
}

TEST(good_chips_pass) {
    const Scores scores = capture_boards(false, 18);
    for (Flaw flaw = 0; flaw < FLAW_COUNT; flaw++) {
        assert_int_equal(scores.by_flaw[flaw].failed, 0);
    }
}

TEST(faulty_chips_fail) {
    const Scores scores = capture_boards(true, 24);
    for (unsigned chip = 0; chip < CHIP_COUNT; chip++) {
        for (size_t fault = 0; fault < fault_count; fault++) {
            const Score score = scores.by_fault[chip][fault];
            if (score.captures) {
                printf("%s, %s: %u of %u\n", all_chips[chip]->name, faults[fault].name,
                       score.failed, score.captures);
            }
        }
    }
    printf("with 16 channels at 24 MHz: %u of %u\n", scores.in_full_view.failed,
           scores.in_full_view.captures);
    assert_int_equal(scores.in_full_view.failed, scores.in_full_view.captures);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(good_chips_pass),
                                       cmocka_unit_test(faulty_chips_fail)};
    cmocka_set_test_filter(argc > 1 ? argv[1] : NULL);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
