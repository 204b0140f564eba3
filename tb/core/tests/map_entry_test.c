#include "core/map_entry.h"

#include "tests/chips.h"
#include "tests/unit.h"

static void add_name(const MapName *name, Buffer *text) {
    buffer_add(text, "%s", name->name);
    if (name->has_range) {
        buffer_add(text, "<%d:%d>", name->left, name->right);
    }
}

static bool spell_entry(const char *given, Buffer *text) {
    static const char *const roles[] = {"", " oe", " in"};
    MapEntry entry;
    Error error;
    bool parsed = map_entry_parse(given, &entry, &error);
    if (parsed) {
        map_entry_resolve(&entry, &chip_bc7595);
        add_name(&entry.pin, text);
        buffer_add(text, "%s =", roles[entry.role]);
    }
    for (; parsed; parsed = map_entry_next(&entry, &error)) {
        buffer_add(text, " %s", entry.inverted ? "not " : "");
        if (entry.is_constant) {
            buffer_add(text, "#%u", (unsigned)entry.constant);
        } else {
            add_name(&entry.port, text);
        }
        if (!entry.more) {
            break;
        }
    }
    return parsed;
}

static void expect_entries(char *list, const char *expected) {
    StringList entries = {0};
    Buffer text = {0};
    map_split(&(StringList){&list, 1}, &entries);
    for (size_t i = 0; i < entries.count; i++) {
        buffer_add(&text, "%s", spell_entry(entries.items[i], &text) ? ";" : "refused;");
    }
    assert_string_equal(text.text, expected);
    buffer_free(&text);
    strings_free(&entries);
}

TEST(a_pin_has_many_spellings) {
    expect_entries("dig.in=a,dig_in=a,DIG_IN=a", "dig in = a;dig in = a;dig in = a;");
    expect_entries("dig[3].in=a,dig.in[3]=a,dig_in[3]=a,dig_in3=a",
                   "dig<3:3> in = a;dig<3:3> in = a;dig<3:3> in = a;dig<3:3> in = a;");
    expect_entries("DIG3=a,DP.oe=a,seg[0:7]=a", "dig<3:3> = a;seg<7:7> oe = a;seg<0:7> = a;");
    expect_entries("scan_in=1,DIG6=a", "scan_in = #1;DIG6 = a;");
}

TEST(sources_are_names_slices_or_numbers) {
    expect_entries(" rx = ~ line [ 2 ] , tx=!tb.u[1].txd,",
                   "rx = not line<2:2>;tx = not tb.u[1].txd;");
    expect_entries("rx=Channel 0,tx=\\a/b", "rx = Channel 0;tx = a/b;");
    expect_entries("p=0x1F,q=0b101,r=12,s=12a", "p = #31;q = #5;r = #12;s = 12a;");
    expect_entries("dig={a,~b[1:0]},,tx=c", "dig = a not b<1:0>;tx = c;");
}

TEST(malformed_entries_are_refused) {
    expect_entries("rx,=a,tx=,tx=~,tx.out=a,dig[1].oe[1]=a",
                   "refused;refused;refused;refused;refused;refused;");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pin_has_many_spellings),
        cmocka_unit_test(sources_are_names_slices_or_numbers),
        cmocka_unit_test(malformed_entries_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
