// A bin counts only once its effect has been judged at the pins, before anything overwrote it.
#include "chips/bct72328s/coverage/groups.h"
#include "chips/bct72328s/tests/rig.h"

static BctRig rig;
static Coverage coverage;

static bool is_hit(BctGroup group, unsigned bin) {
    return coverage_has(&coverage, &bct72328s_checker.cover, group, bin);
}

// Each step is a transfer; or `+N`, a wait of N frames; or `*`, which moves keys.
static void run(const char *const *steps) {
    coverage = (Coverage){0};
    bct_prepare(&rig);
    rig.setup.coverage = &coverage;
    bct_start(&rig);
    bct_light_up(&rig);
    for (; *steps; steps++) {
        if (**steps == '+') {
            bct_frames(&rig, (*steps)[1] - '0' + 0.3);
        } else if (**steps == '*') {
            rig.keys ^= 1 << 2 | 1 << 5;
        } else {
            bct_send(&rig, *steps);
        }
    }
    bct_expect_pass(&rig, 0, 0);
}

static void a_bin_needs_its_proof(void **state) {
    (void)state;
    const char *const read = "62 FF FF FF";
    const unsigned on_then_off = BCT_IN_FORCE_KINDS * bct_pair_bin(BCT_KIND_ON, BCT_KIND_OFF);
    const struct {
        BctGroup group;
        unsigned bin;
        const char *hits[12];
        const char *misses[12];
    } cases[] = {
        // Not yet shown, overwritten, no change, in the dark, on the wrong panel, and a hidden bit.
        {BCT_GROUP_DATA, 0x26F, {"C2 6F", "+3"}, {"C2 6F", "+2"}},
        {BCT_GROUP_DATA, 0x26F, {"C2 6F", "C4 11", "+3"}, {"C2 6F", "C2 6F", "+3"}},
        {BCT_GROUP_DATA, 0x286, {"C2 00", "C2 86", "+3"}, {"C2 86", "+3"}},
        {BCT_GROUP_DATA, 0x26F, {"80", "C2 6F", "8F", "+3"}, {"80", "C2 6F", "+5"}},
        {BCT_GROUP_DATA, 0x26F, {"C2 6F", "64", "+3"}, {"C2 6F", "40", "+3"}},
        {BCT_GROUP_DATA, 0x3F5, {"C3 F5", "03", "8F", "+3"}, {"C3 F5", "+3"}},
        // The key scan unproven, and the width overwritten.
        {BCT_GROUP_CONTROL_COMMANDS, 0x1A, {"9A", "*", "+4", read}, {"*", "9A", "+4", read}},
        {BCT_GROUP_CONTROL_COMMANDS, 0x1A, {"9A", "*", "+4", read}, {"9A", "8A", "*", "+4", read}},
        // One byte doesn't show the address mode.
        {BCT_GROUP_DATA_COMMANDS, 14, {"74", "C2 01 02", "+3"}, {"74", "C2 01", "+3"}},
        // Too soon, and not all bytes.
        {BCT_GROUP_KEYS, bct_keys_bin(1 << 2 | 1 << 5), {"*", "+4", read}, {"*", "+3", read}},
        {BCT_GROUP_KEYS, bct_keys_bin(1 << 2 | 1 << 5), {"*", "+4", read}, {"*", "+4", "62 FF"}},
        // The RAM is never shown again.
        {BCT_GROUP_PAIRS,
         on_then_off + BCT_IN_FORCE_LIT,
         {"89", "80", "C0 01 02", "*", "+4", read, "8F", "+3"},
         {"89", "80", "C0 01 02", "*", "+4", read}},
        // The keys move before the stopped scan is first read.
        {BCT_GROUP_MODE_COMMANDS,
         2 * 0x11 + 1,
         {"11", "+2", read, "*", "+4", read, "8F", "+3"},
         {"11", "*", "+2", read, "+4", read, "8F", "+3"}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run(cases[i].hits);
        const bool hits = is_hit(cases[i].group, cases[i].bin);
        run(cases[i].misses);
        if (!hits || is_hit(cases[i].group, cases[i].bin)) {
            fail_msg("case %zu: the bin is %s", i, hits ? "hit without proof" : "not hit");
        }
    }
}

static void a_wrong_picture_proves_nothing(void **state) {
    (void)state;
    coverage = (Coverage){0};
    bct_prepare(&rig);
    rig.setup.coverage = &coverage;
    bct_start(&rig);
    bct_light_up(&rig);
    bct_send(&rig, "C2 6F");
    rig.chip.registers.ram[8] = 0;
    bct_frames(&rig, 5);
    bct_expect_failure(&rig, BCT_PICTURE, "GR5 shows");
    assert_false(is_hit(BCT_GROUP_DATA, 0x26F));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bin_needs_its_proof),
        cmocka_unit_test(a_wrong_picture_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
