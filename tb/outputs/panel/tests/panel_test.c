// Values are the datasheets': the font 3F 06 5B 4F 66 6D 7D 07 7F 6F, and their register maps.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "outputs/panel/text.h"
#include "tests/chips.h"

static Buffer drawing;

static PanelView view_of(const Chip *chip, const char *board, const Picture *picture) {
    Error error;
    const PanelView view = {chip, chip_board(chip, board, &error), picture, NULL};
    assert_non_null(view.board);
    return view;
}

static const char *draw(PanelView view, TextStyle style) {
    buffer_free(&drawing);
    panel_text(&view, style, &drawing);
    return drawing.text;
}

static void expect_part(const char *text, const char *part) {
    if (!strstr(text, part)) {
        fail_msg("this:\n%s\nlacks this:\n%s", text, part);
    }
}

static void expect_drawing(const Chip *chip, const char *board, Picture picture, const char *part) {
    picture.duty = picture.digit_duty = 0.1;
    expect_part(draw(view_of(chip, board, &picture), (TextStyle){0}), part);
}

static void digits_have_points(void **state) {
    (void)state;
    expect_drawing(&chip_bc7591, "digits8",
                   (Picture){.lit = {0x3F, 0x86, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x87}},
                   "       _       _   _       _   _   _\n"
                   "      | |   |  _|  _| |_| |_  |_    |\n"
                   "      |_|   |.|_   _|   |  _| |_|   |.\n"
                   "      00  01  02  03  04  05  06  07\n"
                   "      board digits8, duty 10%\n");
}

// Table 4: the top bits of a group are A to G of its extended digit, and then its lamp.
static void top_bits_make_an_extended_digit_and_a_lamp(void **state) {
    (void)state;
    expect_drawing(&chip_bc7591, "digits9",
                   (Picture){.lit = {0x86, 0x80, 0x00, 0x80, 0x80, 0x00, 0x80, 0x80}},
                   "                                          _\n"
                   "        |                                 _| #\n"
                   "        |    .            .            . |_\n"
                   "      00  01  02   03  04  05   06  07   X0  L0\n");
    static const char *const boards[] = {"digits18", "digits27", "digits36"};
    for (unsigned group = 1; group < 4; group++) {
        Picture picture = {.duty = 0};
        picture.lit[8 * group] = 0x40;
        picture.lit[8 * group + 1] = picture.lit[8 * group + 2] = 0x80;
        picture.lit[8 * group + 7] = 0x80;
        expect_drawing(&chip_bc7591, boards[group - 1], picture,
                       "       _                                 | #\n"
                       "                                         |\n");
        expect_part(drawing.text, format_label("X%u  L%u\n      board", group, group).text);
    }
}

static void a_matrix_has_register_0_left_and_bit_7_on_top(void **state) {
    (void)state;
    const Picture picture = {.lit = {[0x00] = 0x80, [0x0F] = 0x01, [0x11] = 0x80, [0x1F] = 0x01}};
    expect_drawing(&chip_bc7591, "matrix32x8", picture,
                   "      # . . . . . . . . . . . . . . . . # . . . . . . . . . . . . . .\n");
    expect_part(drawing.text,
                "      . . . . . . . . . . . . . . . # . . . . . . . . . . . . . . . #\n"
                "      00              08              10              18\n");
    expect_drawing(&chip_bc7591, "matrix16x16", picture,
                   "      00              08\n"
                   "      # . . . . . . . . . . . . . . .\n");
    expect_part(drawing.text, "      . . . . . . . . . . . . . . . #\n"
                              "      . # . . . . . . . . . . . . . .\n");
    expect_drawing(&chip_bc7591, "mixed", picture,
                   "      00  01  02  03  04  05  06  07   X0  L0\n"
                   "      . . . . . . . . . # . . . . . . . . . . . . . .\n");
}

static Picture with_top_bits(Picture picture, unsigned bits) {
    for (unsigned i = 0; i < 6; i++) {
        picture.lit[i] |= (bits >> i & 1) << 7;
    }
    return picture;
}

// Table 2 shows a 3 with 0F, and table 3 a 6 with 3D.
static void three_quarter_digits_lead_from_the_left(void **state) {
    (void)state;
    const Picture picture = {.lit = {0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x07}};
    expect_drawing(&chip_bc7595, "digits6", with_top_bits(picture, 0x02),
                   "        | |_  |_|  _|  _|   |\n"
                   "        |  _|   |  _| |_ .  |\n"
                   "      05  04  03  02  01  00\n");
    expect_drawing(&chip_bc7595, "scheme1", with_top_bits(picture, 0x0F),
                   "       _    _   _        _   _\n"
                   "       _|    | |_  |_|   _|  _|   |\n"
                   "       _|    |  _|.  |   _| |_ .  |\n");
    expect_drawing(&chip_bc7595, "scheme2", with_top_bits(picture, 0x3D),
                   "       _    _   _       _   _\n"
                   "      |_     | |_  |_|  _|  _|   |\n"
                   "      |_|    |  _|   |  _| |_    |\n");
}

static void fixed_points_go_out_with_the_digit_lines(void **state) {
    (void)state;
    const Picture off = {.duty = 0};
    assert_null(strchr(draw(view_of(&chip_bc7595, "scheme1", &off), (TextStyle){0}), '.'));
    expect_part(drawing.text, "board scheme1, dark");
}

// Example 1 shows "xxO PE Nx" from D7 to D1; transposed, grid n has segment n of every digit.
static void common_anode_digits_are_segment_lines(void **state) {
    (void)state;
    static const uint8_t from_d1[] = {0x00, 0x37, 0x79, 0x73, 0x3F};
    Picture picture = {.lit = {[1] = 0x100, [3] = 0x080}};
    for (unsigned i = 0; i < 7 * COUNT_OF(from_d1); i++) {
        picture.lit[i % 7] |= (from_d1[i / 7] >> i % 7 & 1) << i / 7;
    }
    expect_drawing(&chip_bct72328s, "example1", picture,
                   "               _   _   _   _\n"
                   "              | | |_| |_  | |\n"
                   "              |_| |   |_  | |\n"
                   "      D7  D6  D5  D4  D3  D2  D1\n"
                   "      .K1  .K2  .K3  .K4  .K5  #K6  #K7\n"
                   "      .K8  .K9  .K10 .K11\n");
    expect_drawing(&chip_bct72328s, "example2", picture,
                   "          |_| |   |_  | |\n"
                   "      D6  D5  D4  D3  D2  D1\n"
                   "      .K1  #K2  .K3  .K4  .K5  .K6  .K7\n"
                   "      .K8  #K9  .K10 .K11 .K12\n");
}

static void common_cathode_digits_are_grids(void **state) {
    (void)state;
    const Picture picture = {.lit = {0x486, 0x15B, [6] = 0x200}};
    expect_drawing(&chip_bct72328s, "cathode7", picture,
                   "        | |_\n"
                   "      D1  D2  D3  D4  D5  D6  D7\n"
                   "      #K1  .K2  .K3  #K4  .K5  .K6  .K7\n"
                   "      .K8  .K9  .K10 .K11 .K12 .K13 .K14\n"
                   "      .K15 #K16 .K17 .K18 .K19 .K20 .K21\n"
                   "      .K22 .K23 .K24 .K25 .K26 #K27\n");
    expect_drawing(&chip_bct72328s, "matrix", picture,
                   "      # . . . . . .\n"
                   "      . . . . . . #\n"
                   "      . # . . . . .\n");
}

static void differences_are_marked(void **state) {
    (void)state;
    const Picture expected = {.lit = {0x3F, 0x06, [8] = 0x80}};
    const Picture actual = {.lit = {0x3F, 0x07, [9] = 0x80}};
    PanelView view = view_of(&chip_bc7591, "mixed", &actual);
    view.other = &expected;
    expect_part(draw(view, (TextStyle){0}),
                "  00  01  02  03  04  05  06  07  X0  L   00  ^^^ 02  03  04  05  06  07  X0  L\n"
                "  #.......................                oX......................\n");
    expect_part(drawing.text, "X should be dark, o should be lit");
}

static void style_decides_colour_and_characters(void **state) {
    (void)state;
    Picture picture = {.lit = {0x5B}, .duty = 0.1};
    const PanelView view = view_of(&chip_bc7595, "digits6", &picture);
    expect_part(draw(view, (TextStyle){.unicode = true}), "┏━┛\n");
    assert_null(strchr(drawing.text, '\033'));
    expect_part(draw(view, (TextStyle){.colour = true}), ";196m");
    picture.duty = 0.001;
    assert_null(strstr(draw(view, (TextStyle){.colour = true}), ";196m"));
    expect_part(drawing.text, ";88m");
}

static unsigned differing_leds(const PanelView *view) {
    Panel panel;
    panel_lay_out(&panel, view, false);
    unsigned count = 0;
    for (size_t i = 0; i < panel.count; i++) {
        count += (unsigned)__builtin_popcount(panel.items[i].wrong);
    }
    return count;
}

static void every_board_fits_80_columns_and_has_its_leds(void **state) {
    (void)state;
    // In the order of the descriptors. A three-quarter digit has 7 LEDs on 6 bits.
    static const unsigned leds[] = {256, 64, 64, 128, 192, 256, 256, 256,
                                    48,  49, 49, 77,  76,  60,  54};
    const Picture dark = {.duty = 0};
    size_t boards = 0;
    for (const Chip *const *chip = all_chips; *chip; chip++) {
        Picture full = {.duty = 0.1};
        for (size_t i = 0; i < MAX_REGISTERS; i++) {
            full.lit[i] = (uint16_t)((1u << (*chip)->register_bits) - 1);
        }
        for (size_t i = 0; i < (*chip)->board_count; i++, boards++) {
            const PanelView view = {*chip, &(*chip)->boards[i], &full, &dark};
            assert_true(boards < COUNT_OF(leds));
            assert_int_equal(differing_leds(&view), leds[boards]);
            Panel panel;
            panel_lay_out(&panel, &view, true);
            assert_true(2 * (panel.width + 2) < 80);
            panel_lay_out(&panel, &view, false);
            assert_true(panel.width + 7 <= 80);
        }
    }
    buffer_free(&drawing);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_have_points),
        cmocka_unit_test(top_bits_make_an_extended_digit_and_a_lamp),
        cmocka_unit_test(a_matrix_has_register_0_left_and_bit_7_on_top),
        cmocka_unit_test(three_quarter_digits_lead_from_the_left),
        cmocka_unit_test(fixed_points_go_out_with_the_digit_lines),
        cmocka_unit_test(common_anode_digits_are_segment_lines),
        cmocka_unit_test(common_cathode_digits_are_grids),
        cmocka_unit_test(differences_are_marked),
        cmocka_unit_test(style_decides_colour_and_characters),
        cmocka_unit_test(every_board_fits_80_columns_and_has_its_leds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
