#include <stdlib.h>
#include <string.h>

#include "chips/bc759x/coverage/ledger.h"
#include "chips/bc759x/coverage/tests/play.h"
#include "tests/chips.h"
#include "tests/unit.h"

#define LOOK "wait 60ms\n"
#define BLINKING "WRITE_ALL FF\nBLINK_SPEED 1\nBLINK_WT_SET 0 0F\nwait 200ms\n"
#define LEVELS_4_AND_6 "WRITE_ALL FF\nDIM_CTL 4\n" LOOK "DIM_CTL 6\n" LOOK

typedef struct {
    Bc759xGroup group;
    const char *bin;
    const char *hits;
    const char *misses[4];
} Case;

static const Case cases[] = {
    {GROUP_VALUES,
     "DIRECT_WT (.. 3C)",
     "DIRECT_WT 2 3C\nDIRECT_WT 3 01\n" LOOK,
     {"DIRECT_WT 2 3C\nSEG_ON 17\n" LOOK, "WRITE_ALL 3C\n" LOOK "DIRECT_WT 2 3C\n" LOOK,
      "DIRECT_WT 2 3C\nwait 20ms\n", "GLOBAL_CTL 2\nDIRECT_WT 2 3C\nwait 200ms\n"}},
    {GROUP_VALUES,
     "DIRECT_WT (.. 3C)",
     "DIRECT_WT 1E 3C\nSHIFT_H_WT 0 1\n" LOOK,
     {"DIRECT_WT 1F 3C\nSHIFT_H_WT 0 1\n" LOOK, "DIRECT_WT 2 3C\nQTR_INS_TOP 0 0\n" LOOK,
      "send F7 00\nwait 400ms\nDIRECT_WT 2 3C\n" LOOK, "DIRECT_WT 2 3C\nRESET\nwait 400ms\n"}},
    {GROUP_VALUES,
     "BLINK_WT_SET (.. 81)",
     BLINKING "BLINK_WT_SET 3 81\nwait 100ms\n",
     {BLINKING "BLINK_WT_SET 3 81\nwait 40ms\n",
      BLINKING "SEG_OFF 18\nBLINK_WT_SET 3 81\nwait 100ms\n",
      BLINKING "GLOBAL_CTL 1\nBLINK_WT_SET 3 81\nwait 100ms\n"}},
    {GROUP_VALUES,
     "DIM_CTL (.. A5)",
     LEVELS_4_AND_6 "DIM_CTL A5\n" LOOK,
     {"WRITE_ALL FF\nDIM_CTL A5\n" LOOK, LEVELS_4_AND_6 "DIM_CTL A5\nDIM_CTL 5\n" LOOK}},
    {GROUP_OPCODES, "DIRECT_WT (02)", NULL, {"DIRECT_WT 2 3C\n" LOOK}},
    {GROUP_PAIRS,
     "SEG_OFF then UART_SEND_0, blinking",
     BLINKING "SEG_OFF 20\nUART_SEND_0\nwait 100ms\n",
     {BLINKING "SEG_OFF 20\nwait 5ms\nUART_SEND_0\nwait 100ms\n",
      "WRITE_ALL FF\nSEG_OFF 20\nUART_SEND_0\nwait 100ms\n",
      BLINKING "SEG_OFF 20\nUART_SEND_0\nwait 40ms\nBLINK_SPEED 2\nwait 200ms\n"}},
    {GROUP_PAIRS,
     "SEG_ON then SEG_ON, display off",
     NULL,
     {"GLOBAL_CTL 2\nSEG_ON 1\nSEG_ON 2\nGLOBAL_CTL 0\n" LOOK "DIM_CTL 1\n" LOOK}},
    {GROUP_PAIRS,
     "SEG_ON then SEG_ON, TX busy",
     "press all\nwait 30ms\nSEG_ON 1\nSEG_ON 2\n" LOOK,
     {"SEG_ON 1\nSEG_ON 2\npress all\n" LOOK}},
    {GROUP_KEYS,
     "key 7 pressed alone",
     "press 7\n" LOOK,
     {"press 7 9\n" LOOK, "press 7\nwait 1ms\nrelease 7\n" LOOK}},
    {GROUP_KEYS,
     "key 7 with the display off",
     "GLOBAL_CTL 2\npress 7\n" LOOK,
     {"GLOBAL_CTL 2\npress 7\nGLOBAL_CTL 0\n" LOOK}},
    {GROUP_KEY_PAIRS,
     "key 7 with 9 held",
     "press 9\n" LOOK "press 7\n" LOOK,
     {"press 7 9\n" LOOK, "press 7\n" LOOK "press 9\n" LOOK}},
    {GROUP_SAME_REGISTER,
     "QTR_INS_BOT between two SEG_ON",
     "SEG_ON 12\nQTR_INS_BOT 0 FF\nSEG_ON 15\n" LOOK,
     {"QTR_INS_BOT 0 FF\nSEG_ON 15\n" LOOK, "SEG_ON 22\nQTR_INS_BOT 0 FF\nSEG_ON 15\n" LOOK}},
    {GROUP_GLITCHES,
     "an open key, across a command",
     "wait 160ms\npress 7\nSEG_ON 1\nrelease 7\nwait 160ms\n",
     {"wait 160ms\npress 7\nSEG_ON 1\nrelease 7\nwait 100ms\n",
      "wait 160ms\nSEG_ON 1\npress 7\nwait 2ms\nrelease 7\nwait 160ms\n",
      "wait 160ms\npress 7\nSEG_ON 1\nSEG_ON 2\nrelease 7\nwait 160ms\n"}},
    {GROUP_RECOVERY,
     "after two frame errors",
     "broken 55\nbroken 55\nSEG_ON 1\n" LOOK,
     {"broken 55\nSEG_ON 1\n" LOOK, "broken 55\nbroken 55\nSEG_OFF 1\n" LOOK}},
    {GROUP_CLEAR,
     "clear() with the display on",
     NULL,
     {"send 20 FF 21 FF 22 FF 23 FF 24 FF 25 FF 26 FF 27 FF 28 FF 29 FF 2A FF 2B FF 2C FF 2D FF\n"
      "send 2E FF 2F FF D0 00 D1 00\n" BLINKING}},
    {GROUP_SPEEDS,
     "S = 8",
     BLINKING "BLINK_SPEED 8\nwait 600ms\n",
     {BLINKING "BLINK_SPEED 8\nwait 150ms\n", "BLINK_SPEED 8\nwait 600ms\n"}},
};

static bool hits(const Case *tried, const char *text) {
    const CoverModel *model = &chip_bc7591.checker->cover;
    const CoverGroup *group = &model->groups[tried->group];
    unsigned bin = 0;
    while (bin < group->bins && strcmp(group->bin_name(bin).text, tried->bin) != 0) {
        bin++;
    }
    assert_true(bin < group->bins);
    Coverage coverage = {0};
    char *whole = format_string("wait 330ms\n%s", text);
    assert_null(play_on_model(&chip_bc7591, whole, &coverage));
    free(whole);
    return coverage_has(&coverage, model, tried->group, bin);
}

TEST(a_bin_is_hit_only_if_its_effect_was_visible_judged_and_not_overwritten) {
    for (const Case *tried = cases; tried < cases + COUNT_OF(cases); tried++) {
        if (tried->hits && !hits(tried, tried->hits)) {
            fail_msg("'%s' is not hit by:\n%s", tried->bin, tried->hits);
        }
        for (size_t i = 0; i < COUNT_OF(tried->misses) && tried->misses[i]; i++) {
            if (hits(tried, tried->misses[i])) {
                fail_msg("'%s' is hit by:\n%s", tried->bin, tried->misses[i]);
            }
        }
    }
}

static void check_kinds(const Chip *chip) {
    const Bc759xKind *kinds = bc759x_kinds(chip);
    const CoverGroup *groups = chip->checker->cover.groups;
    for (unsigned command = 0; command <= UINT16_MAX; command++) {
        const unsigned opcode = command >> 8;
        const unsigned data = command & 0xFF;
        bc759x_registers_t scratch;
        bc759x_registers_reset(&scratch, chip == &chip_bc7591 ? 32 : 6);
        const bool open = (opcode == 0xF0 && data > 3) || (opcode == 0xF2 && data == 0);
        const bool defined = bc759x_registers_apply(&scratch, (uint16_t)command) && !open;
        assert_int_equal(bc759x_kind_of(kinds, (uint16_t)command) != NULL, defined);
        if (defined) {
            const unsigned number = bc759x_number_of(kinds, BY_COMMAND, (uint16_t)command);
            assert_int_equal(bc759x_numbered(kinds, BY_COMMAND, number, 12345), command);
        }
    }
    const unsigned paired = bc759x_count_before(kinds, BY_KIND, ROLE_RESET);
    const unsigned writing = bc759x_count_before(kinds, BY_KIND, ROLE_BLINK_DIGITS);
    assert_int_equal(groups[GROUP_OPCODES].bins, bc759x_count_before(kinds, BY_OPCODE, ROLE_RESET));
    assert_int_equal(groups[GROUP_VALUES].bins, bc759x_count_before(kinds, BY_VALUE, ROLE_SEND_0));
    assert_int_equal(groups[GROUP_COMMANDS].bins,
                     bc759x_count_before(kinds, BY_COMMAND, ROLE_SEND_0));
    assert_int_equal(groups[GROUP_PAIRS].bins, paired * paired * IN_FORCE_COUNT);
    assert_int_equal(groups[GROUP_SAME_REGISTER].bins, writing * writing);
    assert_int_equal(groups[GROUP_AFTER_RESET].bins,
                     bc759x_count_before(kinds, BY_KIND, ROLE_EDIT));
}

TEST(the_kinds_are_the_defined_commands_and_the_groups_have_a_bin_for_each) {
    check_kinds(&chip_bc7591);
    check_kinds(&chip_bc7595);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bin_is_hit_only_if_its_effect_was_visible_judged_and_not_overwritten),
        cmocka_unit_test(the_kinds_are_the_defined_commands_and_the_groups_have_a_bin_for_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
