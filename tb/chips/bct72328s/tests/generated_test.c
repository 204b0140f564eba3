// The generated scenarios, on the model as it is and with subtle faults.
//
//     BCSIM_SEEDS=20    tries that many seeds, and the thorough stimulus too
#include <stdlib.h>
#include <string.h>

#include "bench/model_device.h"
#include "chips/bct72328s/checker/rules.h"
#include "chips/bct72328s/coverage/groups.h"
#include "sources/random/generated.h"
#include "sources/scenario/scenario.h"
#include "tests/chips.h"
#include "tests/unit.h"

// The written scenarios take the rest of two minutes.
#define BUDGET (112 * SECOND)

typedef struct {
    bct72328s_t chip;
    bool has_byte;         // in `port.held`, since the last edge of CLK, and not yet executed
    uint64_t last_byte_at; // in edges of osc
    unsigned foreign_clocks;
    unsigned reads;
    uint64_t marked_at; // in edges of osc
    unsigned valid_address;
    bool was_cathode; // before the power went
} Spoiled;

// Called after each change of an input or output.
typedef void Fault(Spoiled *model);

static Fault *fault;
static uint32_t believed_hz; // the clock that the model divides, which sets its frame

static bool init(void *model, uint32_t clock_hz) {
    (void)clock_hz;
    *(Spoiled *)model = (Spoiled){0};
    return bct72328s_init(model, believed_hz);
}

static bc_outputs_t drive(void *context, uint32_t inputs) {
    Spoiled *model = context;
    bct72328s_t *chip = &model->chip;
    const bool flag = chip->port.flag;
    const bool clocks = inputs & ~chip->inputs & BCT72328S_CLK;
    if (chip->inputs & ~inputs & BCT72328S_POR_N) {
        model->was_cathode = chip->registers.common_cathode;
    }
    (void)bct72328s_drive(chip, inputs);
    model->foreign_clocks = inputs & BCT72328S_STB ? model->foreign_clocks + clocks : 0;
    model->has_byte = clocks && chip->port.flag != flag;
    if (fault) {
        fault(model);
    }
    model->last_byte_at = model->has_byte ? chip->clock.edges : model->last_byte_at;
    model->has_byte = false;
    return bct72328s_outputs(chip);
}

static uint64_t run(void *model, uint64_t max_cycles, bc_outputs_t *outputs) {
    const uint64_t cycles = bct72328s_run(model, max_cycles);
    if (fault) {
        fault(model);
    }
    *outputs = bct72328s_outputs(model);
    return cycles;
}

typedef struct {
    Chip chip;
    uint32_t clock_hz;
    Time frame;
    Coverage coverage;
    Time simulated;
    RuleResult results[BCT_RULE_COUNT];
    const char *failed_rule; // the earliest of the first scenario that failed
} Run;

static Run the_run;

// Returns the frame that the checker measured.
static Time play(const char *text) {
    const Chip *chip = &the_run.chip;
    const ScenarioSource source = {
        "generated", text, strlen(text), chip, (const Chip *[]){chip, NULL}, the_run.frame};
    Error error;
    ScenarioReader reader;
    assert_true(reader_open(&reader, &source, &error));
    Checker *checker =
        chip->checker->open(&(CheckerSetup){.chip = chip,
                                            .stream = bench_stream(chip),
                                            .frame = the_run.frame,
                                            .coverage = &the_run.coverage,
                                            .start_state = reader.setup.start_state});
    reader_close(&reader);
    Device *device = model_device_open(chip, the_run.clock_hz);
    Bench bench;
    bench_begin(&bench, &(BenchSetup){.chip = chip,
                                      .clock_hz = the_run.clock_hz,
                                      .actual = device,
                                      .checker = checker});
    if (!scenario_play(&source, &(Stage){.bench = &bench}, &error)) {
        fail_msg("%s", error.text);
    }
    bench_finish(&bench);
    the_run.simulated += bench.now.time;
    Time earliest = TIME_NEVER;
    for (BctRule rule = 0; rule < BCT_RULE_COUNT; rule++) {
        const RuleResult *result = &checker->results[rule];
        result_merge(&the_run.results[rule], result);
        if (result->failures && result->failed_at < earliest) {
            earliest = result->failed_at;
            the_run.failed_rule = bct72328s_rules[rule].name;
        }
    }
    const Time frame = checker->frame;
    assert_true(device->close(device, &error));
    free(checker);
    return frame;
}

static void start_run(uint32_t clock_hz, uint32_t divided_hz) {
    static const ModelCalls calls = {
        .size = sizeof(Spoiled), .init = init, .drive = drive, .run = run};
    the_run = (Run){.chip = chip_bct72328s, .clock_hz = clock_hz};
    the_run.chip.model = &calls;
    believed_hz = divided_hz;
    fault = NULL;
    the_run.frame = play(the_run.chip.frame_probe);
    the_run.simulated = 0;
}

// All generators, or the one with that name, until a scenario fails.
static void generate(const char *name, uint64_t seed, Effort effort) {
    const Stimulus *stimulus = the_run.chip.stimulus;
    for (size_t i = 0; i < stimulus->generator_count; i++) {
        Recipe recipe = {.chip = &the_run.chip,
                         .generator = &stimulus->generators[i],
                         .seed = seed,
                         .effort = effort};
        const bool is_wanted = !name || strcmp(name, recipe.generator->name) == 0;
        for (; is_wanted && !the_run.failed_rule && recipe.index < generated_count(&recipe);
             recipe.index++) {
            char *text = generated_scenario(&recipe, the_run.frame);
            (void)play(text);
            free(text);
        }
    }
}

static void expect_full(BctGroup group) {
    const CoverGroup *bins = &bct_cover_groups[group];
    for (unsigned bin = 0; bin < bins->bins; bin++) {
        const Label name = bins->bin_name(bin);
        if (!coverage_has(&the_run.coverage, &the_run.chip.checker->cover, group, bin)) {
            fail_msg("%s: no %s", bins->name, name.text);
        }
    }
}

static void expect_closure(uint64_t seed, Effort effort) {
    generate(NULL, seed, effort);
    for (BctRule rule = 0; rule < BCT_RULE_COUNT; rule++) {
        assert_string_equal(the_run.results[rule].failure, "");
    }
    assert_true(the_run.results[BCT_FRAME_OFF].checks);
    for (BctGroup group = 0; group < BCT_GROUP_COUNT; group++) {
        if (bct_cover_groups[group].effort <= effort) {
            expect_full(group);
        }
    }
}

TEST(the_default_run_fills_every_group_within_its_budget) {
    const char *seeds = getenv("BCSIM_SEEDS");
    for (uint64_t seed = 0; seed < (seeds ? strtoul(seeds, NULL, 10) : 1); seed++) {
        start_run(BCT72328S_REFERENCE_HZ, BCT72328S_REFERENCE_HZ);
        expect_closure(seed + 2, EFFORT_DEFAULT);
        assert_in_range(the_run.simulated, 60 * SECOND, BUDGET);
    }
    if (seeds) {
        expect_closure(2, EFFORT_THOROUGH);
    }
}

static void fill_holes(void) {
    const Stimulus *stimulus = the_run.chip.stimulus;
    for (size_t i = 0; i < stimulus->generator_count; i++) {
        Recipe recipe = {.chip = &the_run.chip,
                         .generator = &stimulus->generators[i],
                         .covered = &the_run.coverage};
        char *text = NULL;
        while (recipe.generator->fill && (text = generated_scenario(&recipe, the_run.frame))) {
            assert_in_range(++recipe.index, 1, 4);
            (void)play(text);
            free(text);
        }
    }
}

TEST(the_phases_of_a_frame_that_is_no_whole_number_of_cycles_are_filled) {
    start_run(1843200, 700001);
    assert_in_range(the_run.frame, 1555540, 1555570);
    fill_holes();
    assert_null(the_run.failed_rule);
    expect_full(BCT_GROUP_WRITE_PHASES);
    expect_full(BCT_GROUP_READ_PHASES);
    expect_full(BCT_GROUP_CONTROL_PHASES);
}

static bool has_data(const Spoiled *model) {
    return model->has_byte && !model->chip.port.held_is_command && !model->chip.port.reading;
}

static bool has_command(const Spoiled *model, unsigned mask, unsigned code) {
    const bct72328s_port_t *port = &model->chip.port;
    return model->has_byte && port->held_is_command && (port->held & mask) == code;
}

// For 2 us of each frame.
static bool is_at_one_phase(const Spoiled *model) {
    return model->chip.scan.slot == 3 &&
           bc_clock_next_tick(&model->chip.clock) % BCT72328S_SLOT_TICKS == 101;
}

static void one_value_at_one_address(Spoiled *model) {
    if (has_data(model) && model->chip.registers.address == 9 && model->chip.port.held == 0xA5) {
        model->chip.port.held ^= 4;
    }
}

static void data_taken_for_a_command(Spoiled *model) {
    model->chip.port.held_is_command |= has_data(model) && model->chip.port.held == 0x83;
}

static void one_code_of_display_on(Spoiled *model) {
    model->chip.port.held ^= has_command(model, 0xFF, 0xAC) ? 1 : 0;
}

static void same_mode_in_the_dark_unfixes_the_address(Spoiled *model) {
    bct72328s_registers_t *registers = &model->chip.registers;
    registers->fixed_address &= registers->display_on || !has_command(model, 0xC3, registers->mode);
}

static void one_combination_is_dimmer(Spoiled *model) {
    bct72328s_registers_t *registers = &model->chip.registers;
    registers->sixteenths -= registers->sixteenths == 12 && registers->mode == BCT72328S_10X7 &&
                             registers->common_cathode && registers->fixed_address;
}

static void the_mode_masks_writes(Spoiled *model) {
    const bct72328s_registers_t *registers = &model->chip.registers;
    if (has_data(model) && registers->mode == BCT72328S_8X7 && registers->address == 11) {
        model->chip.port.held &= 3;
    }
}

static void one_pair_of_keys_is_lost(Spoiled *model) {
    model->chip.key_ram = model->chip.key_ram == (1 << 3 | 1 << 16) ? 1 << 3 : model->chip.key_ram;
}

static void data_is_lost_at_one_phase(Spoiled *model) {
    model->chip.registers.takes_data &= !has_data(model) || !is_at_one_phase(model);
}

static void a_read_is_lost_at_one_phase(Spoiled *model) {
    if (has_command(model, 0xC3, 0x42) && is_at_one_phase(model)) {
        model->chip.port.reading = false;
    }
}

static void the_scan_sleeps_after_50_s(Spoiled *model) {
    model->chip.registers.scans_keys &= model->chip.clock.edges - model->last_byte_at < 25000000;
}

static void a_thousand_foreign_clocks_blank(Spoiled *model) {
    model->chip.registers.display_on &= model->foreign_clocks < 1000;
}

static void the_512th_read_is_lost(Spoiled *model) {
    if (has_command(model, 0xC3, 0x42) && ++model->reads == 512) {
        model->chip.port.reading = false;
    }
}

static void a_cut_read_clears_the_keys(Spoiled *model) {
    const bct72328s_port_t *port = &model->chip.port;
    if (model->chip.inputs & BCT72328S_STB && model->reads == 13) {
        model->chip.key_ram = 0;
    }
    model->reads = port->reading ? port->bits_read : model->reads;
}

static void the_scan_stops_after_4_s_in_the_dark(Spoiled *model) {
    bct72328s_t *chip = &model->chip;
    model->marked_at = chip->registers.display_on ? chip->clock.edges : model->marked_at;
    chip->registers.scans_keys &= chip->clock.edges - model->marked_at < 2100000;
}

static void the_scan_rests_while_stb_is_low(Spoiled *model) {
    bct72328s_t *chip = &model->chip;
    if (chip->inputs & BCT72328S_STB) {
        model->marked_at = chip->clock.edges;
        model->reads = chip->key_ram;
    } else if (chip->clock.edges - model->marked_at > 100000) {
        chip->key_ram = model->reads;
    }
}

static void the_same_address_stays_blocked(Spoiled *model) {
    if (has_command(model, 0xC0, 0xC0)) {
        const unsigned address = model->chip.port.held & 0x0F;
        model->chip.port.held |=
            model->reads >= BCT_CELLS && address == model->valid_address ? 0x0F : 0;
        model->valid_address = address < BCT_CELLS ? address : model->valid_address;
        model->reads = address;
    }
}

static void one_code_of_off_starts_the_scan(Spoiled *model) {
    model->chip.registers.scans_keys |= has_command(model, 0xFF, 0xA5);
}

static void the_panel_has_no_reset(Spoiled *model) {
    if (!(model->chip.inputs & BCT72328S_POR_N)) {
        model->chip.registers.common_cathode = model->was_cathode;
    }
}

TEST(each_kind_of_subtle_fault_is_caught_under_its_rule) {
    const struct {
        Fault *fault;
        const char *generator;
        const char *rule;
    } cases[] = {
        {one_value_at_one_address, "data", "picture"},
        {data_taken_for_a_command, "data", "display-on"},
        {one_code_of_display_on, "settings", "pulse-width"},
        {same_mode_in_the_dark_unfixes_the_address, "pairs", "address-fixed"},
        {one_combination_is_dimmer, "settings", "pulse-width"},
        {the_mode_masks_writes, "memory", "picture"},
        {one_pair_of_keys_is_lost, "controls", "key-data"},
        {data_is_lost_at_one_phase, "phases", "picture"},
        {a_read_is_lost_at_one_phase, "phases", "key-data"},
        {the_scan_sleeps_after_50_s, "quiet", "key-data"},
        {a_thousand_foreign_clocks_blank, "bus", "display-on"},
        {the_512th_read_is_lost, "polling", "key-data"},
        {a_cut_read_clears_the_keys, "cuts", "key-data"},
        {the_scan_stops_after_4_s_in_the_dark, "quiet", "key-scan-off"},
        {the_scan_rests_while_stb_is_low, "slow", "key-data"},
        {the_same_address_stays_blocked, "addresses", "address-limit"},
        {one_code_of_off_starts_the_scan, "modes", "key-scan-stop"},
        {the_panel_has_no_reset, "start", "defaults"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start_run(BCT72328S_REFERENCE_HZ, BCT72328S_REFERENCE_HZ);
        fault = cases[i].fault;
        generate(cases[i].generator, 1, EFFORT_DEFAULT);
        const char *rule = the_run.failed_rule ? the_run.failed_rule : "no rule";
        if (strcmp(rule, cases[i].rule) != 0) {
            fail_msg("fault %zu breaks %s, expected %s", i, rule, cases[i].rule);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_run_fills_every_group_within_its_budget),
        cmocka_unit_test(the_phases_of_a_frame_that_is_no_whole_number_of_cycles_are_filled),
        cmocka_unit_test(each_kind_of_subtle_fault_is_caught_under_its_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
