#include <stdlib.h>
#include <string.h>

#include "sources/trace/tests/recording.h"
#include "tests/chips.h"
#include "tests/unit.h"

#define END "$enddefinitions $end\n"
#define VAR(width, code, name) "$var wire " #width " " #code " " name " $end\n"
#define SCOPE(name, inside) "$scope module " name " $end\n" inside "$upscope $end\n"
#define UART(rx_code, tx_code) VAR(1, rx_code, "rx") VAR(1, tx_code, "tx")
#define EXPECT(vcd, expected, ...)                                                                 \
    assert_string_equal(read_recording(vcd, (Reading){__VA_ARGS__}).text, expected)
#define EXPECT_ERROR(vcd, part, ...)                                                               \
    expect_part(read_recording(vcd, (Reading){__VA_ARGS__}).text, part)

static void expect_part(const char *text, const char *part) {
    if (!strstr(text, part)) {
        fail_msg("'%s' lacks '%s'", text, part);
    }
}

TEST(names_match_in_any_spelling) {
    EXPECT(VAR(1, a, "DIG_7") VAR(1, b, "Dig6") VAR(1, c, "dig [5]") VAR(1, d, "\\dig[4] ")
               VAR(1, e, "dig(3)") VAR(2, f, "DIG[2:1]") VAR(1, g, "R0") END
           "1a 0b 1c 0d 1e b01 f 0g",
           "0 r=xxx0 dig=1010101x", 0);
    EXPECT(VAR(1, a, "A") VAR(1, b, "dp") END "1a 0b", "0 seg=0xxxxxx1", .chip = &chip_bc7595);
    EXPECT(VAR(1, a, "K1") VAR(1, b, "SG10/KS10") VAR(1, c, "GR1") VAR(1, d, "GR7") END
           "1a 1b 0c 0d",
           "0 k=x1 sg=1xxxxxxxxx gr=xxxxx0 gr7_sg11=0", .chip = &chip_bct72328s);
}

TEST(buses_go_by_index) {
    EXPECT(VAR(4, a, "r [0:3]") END "b1000 a", "0 r=0001", 0);
    EXPECT(VAR(2, a, "k") END "b10 a", "0 k=10", .chip = &chip_bct72328s);
    EXPECT(VAR(1, a, "k [1]") VAR(1, b, "k [0]") END "1a 0b", "0 k=10", .chip = &chip_bct72328s);
    EXPECT(VAR(4, a, "r [4:1]") END "b0011 a", "0 r=0011", 0);
    EXPECT(VAR(32, a, "r") VAR(1, b, "rx") END "b0 a 1b", "0 rx=1", 0);
}

TEST(the_scope_with_most_pins_wins) {
    const char *vcd = SCOPE("tb", VAR(1, c, "clk") SCOPE("u", UART(a, b))) END "0a 1b 1c";
    EXPECT(vcd, "0 rx=0 tx=1", 0);
    EXPECT(vcd, "0 clk=1", .scope = "tb");
    EXPECT(vcd, "0 rx=0 tx=1", .scope = "/TB/u");
    EXPECT_ERROR(vcd, "no scope 'v'; the trace has\n  tb: clk\n  tb.u: rx tx", .scope = "v");
    EXPECT(SCOPE("tb", VAR(1, a, "rx")) SCOPE("tb", VAR(1, b, "tx")) END "0a 1b", "0 rx=0 tx=1", 0);
}

TEST(only_separate_chips_are_ambiguous) {
    EXPECT(SCOPE("p", UART(a, b)) SCOPE("q", UART(a, b)) END "0a 1b", "0 rx=0 tx=1", 0);
    EXPECT(SCOPE("p", UART(a, b) SCOPE("q", UART(c, d))) END "0a 1b xc xd", "0 rx=0 tx=1", 0);
    EXPECT(SCOPE("model", UART(a, b)) SCOPE("dut", UART(c, d)) END "0a 0b 1c 1d", "0 rx=1 tx=1", 0);
    const char *two =
        SCOPE("tb", UART(a, b) SCOPE("p", UART(c, d)) SCOPE("q", UART(a, e))) END "0a 0b 0c 0d 1e";
    EXPECT_ERROR(two, "with --scope\n  tb\n  tb.p\n  tb.q", 0);
    EXPECT(two, "0 rx=0 tx=1", .scope = "q");
    EXPECT_ERROR(VAR(1, a, "clk") VAR(1, b, "CLK") END, "clk could be 'clk' or 'CLK'", 0);
    EXPECT(VAR(1, a, "clk") VAR(1, b, "CLK") END "0a 1b", "0 clk=1", .map = "clk=CLK");
}

TEST(maps_name_pins) {
    const char *vcd =
        SCOPE("la", VAR(1, a, "RX") VAR(1, b, "TX") VAR(4, c, "bus [3:0]") VAR(1, d, "D5"))
            SCOPE("other", VAR(1, e, "far")) END "0a 1b b0011 c 0d 1e";
    EXPECT(vcd, "0 rx=1", .map = "rx=TX");
    EXPECT(vcd, "0 rx=1 tx=0", .map = "rx=TX,tx=rx");
    EXPECT(vcd, "0 rx=0 r=1100 tx=1", .map = "r=~bus,osc=unseen");
    EXPECT(vcd, "0 rx=0 tx=1 dig=xxxx0xxx", .map = "dig[3]=D5");
    EXPECT(vcd, "0 r=1010", .map = "r=other.far,D5,bus[1:2]", .mapped_only = true);
    EXPECT(vcd, "0 r=x1xx", .map = "R2=bus[0]", .mapped_only = true);
    EXPECT_ERROR(vcd, "no signal 'buss' for r", .map = "r=buss");
    EXPECT_ERROR(vcd, "la: RX TX bus[3:0] D5", .map = "r=buss");
    EXPECT_ERROR(vcd, "dig has a width of 8, but what is mapped to it has 4", .map = "dig=bus");
    EXPECT_ERROR(vcd, "'bus' has no bit 4", .map = "tx=bus[4]");
    EXPECT_ERROR(vcd, "no pin 'dig[8]' to map, only dig[7:0]", .map = "dig[8]=D5");
    EXPECT_ERROR(vcd, "BC7591 has no pin 'rxd'", .map = "rxd=D5");
    EXPECT_ERROR(vcd, "a trace has no tx.oe", .map = "tx.oe=D5");
    EXPECT_ERROR(vcd, "tx isn't bidirectional", .map = "tx.in=D5");
    EXPECT(VAR(4, a, "mem[1]") VAR(4, b, "mem [2]") END "b1 a b10 b", "0 r=0010",
           .map = "r=mem[2]");
    EXPECT_ERROR(vcd, "rx is mapped twice", .map = "rx=D5,rx=TX");
    EXPECT_ERROR(vcd, "expected PIN=NAME", .map = "rx");
}

TEST(no_pin_lists_what_there_is) {
    EXPECT_ERROR(SCOPE("la", VAR(1, a, "D0")) END, "--map PIN=NAME. The trace has\n  la: D0", 0);
}

TEST(extras_need_the_keys_beside_them) {
#define ROWS VAR(6, a, "dig") VAR(6, b, "dig_in")
    const Reading reading = {.chip = &chip_bc7595};
    const Recording ours =
        read_recording(ROWS VAR(96, k, "bcsim_keys [95:0]") END "bz a b0 b b100 k", reading);
    assert_true(ours.info.has_keys && ours.info.shows_drive);
    assert_int_equal(ours.last_keys.words[0], 4);
    const Recording theirs = read_recording(ROWS END "b111111 a b0 b", reading);
    assert_false(theirs.info.has_keys || theirs.info.shows_drive);
    assert_true(
        read_recording(ROWS END "b1 a b0 b", (Reading){&chip_bc7595, .map = "dig_in=dig_in"})
            .info.shows_drive);
    assert_true(
        read_recording(ROWS END "b1 a b0 b", (Reading){&chip_bc7595, .map = "dig.in=dig_in"})
            .info.shows_drive);
}

TEST(the_players_scope_has_the_chips_name) {
#define KEYS VAR(1, a, "rx") VAR(96, k, "bcsim_keys [95:0]")
    assert_true(read_recording(SCOPE("bc7591", KEYS) END "1a", (Reading){0}).is_from_player);
    assert_false(read_recording(SCOPE("dut", KEYS) END "1a", (Reading){0}).is_from_player);
}

TEST(rows_with_no_pull_up_are_the_chips_drive) {
    const Reading reading = {.chip = &chip_bc7595};
    assert_true(read_recording(ROWS END "bz a", reading).info.shows_drive);
    assert_false(read_recording(ROWS END "bH a", reading).info.shows_drive);
    assert_true(read_recording(ROWS END "b0 a", (Reading){&chip_bc7595, .map = "dig=~dig"})
                    .info.shows_drive);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_match_in_any_spelling),
        cmocka_unit_test(buses_go_by_index),
        cmocka_unit_test(the_scope_with_most_pins_wins),
        cmocka_unit_test(only_separate_chips_are_ambiguous),
        cmocka_unit_test(maps_name_pins),
        cmocka_unit_test(no_pin_lists_what_there_is),
        cmocka_unit_test(extras_need_the_keys_beside_them),
        cmocka_unit_test(the_players_scope_has_the_chips_name),
        cmocka_unit_test(rows_with_no_pull_up_are_the_chips_drive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
