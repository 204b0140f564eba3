#!/usr/bin/env bash
# VHDL under GHDL. An idle BC7595 leaves every pin at high-Z, so a small design can pass, or fail.
# shellcheck source=scripts/testing.sh
source "$(dirname "$0")/../../../../scripts/testing.sh"
# shellcheck source=tb/sources/sim/tests/designs.sh
source "$ROOT/tb/sources/sim/tests/designs.sh"

IEEE='library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;'
PORTS="osc, por_n, rx : in std_logic; tx : out std_logic;
  seg : out std_logic_vector(7 downto 0) := (others => 'Z');
  dig : inout std_logic_vector(5 downto 0) := (others => 'Z')"

# design GENERICS DECLARATIONS STATEMENTS: m.vhd, with the statements from line 6 on.
design() {
    printf '%s\n' "$IEEE entity m is ${1:+generic ($1);} port (" "$PORTS); end;" \
        "architecture a of m is $2 begin" "$3" 'end;' >m.vhd
    write_idle_scenario
}

# gives STATUS PATTERN ARGUMENT...
gives() {
    expect_status "$1" run_exact idle.scn --verdict-only --dut m.vhd "${@:3}"
    expect_output "$2"
}

test_weak_values_are_high_z_and_unknown_ones_x() {
    design "level : std_logic" '' 'tx <= level;'
    local level
    for level in H L W; do
        gives 0 'm \(m.vhd\) on GHDL [0-9.]+' -G "level=$level"
    done
    gives 1 'tx is 1, expected z' -G "LEVEL='1'"
    gives 1 'tx is x, expected z' -G level=U
    gives 2 'generic level of m has no default'
}

test_a_pulse_between_two_looks_leaves_the_design_unjudged() {
    design "width : time" '' "tx <= 'Z', '0' after 50 us, 'Z' after 50 us + width;"
    gives 0 '^1 passed' -G 'width=100 ns'
    gives 2 'cannot judge the design: tx has a pulse of 200 ns' -G 'width=200 ns'
}

test_files_in_any_order_with_packages_components_and_generics() {
    mkdir 'my design'
    cat >'my design/1 top.VHD' <<END
-- entity decoy is port (a : in bit); end;
$IEEE
library work; use work.Kinds.all;
ENTITY Chip IS
  GENERIC (Clk_Hz : real; WIDTH : natural := 2; Mode : mode_t := wrong; name : string := "";
           delay : time := 1 ns; id : std_logic_vector(7 downto 0) := x"00");
  PORT (OSC : in bit; POR_N : in boolean; RX : std_ulogic; spare : in integer := 0;
        TX : out std_ulogic; Seg : buffer byte; count : out natural;
        DIG : inout unsigned(0 to WIDTH - 1)); -- ; )
end ENTITY;
architecture a of chip is
  component pad is port (low : in boolean; pin : out std_ulogic); end component;
  signal low : boolean;
begin
  low <= not (clk_hz = 921600.0 and mode = right and name = "a b" and delay = 2 us and id = x"A5");
  u : pad port map (low, tx);
  seg <= (others => 'Z');
  dig <= (others => 'Z');
end;
END
    echo "$IEEE entity pad is port (low : in boolean; pin : out std_ulogic); end;
        architecture a of pad is begin pin <= '0' when low else 'Z'; end;" >'my design/2.vhdl'
    echo "$IEEE package kinds is subtype byte is std_logic_vector(8 downto 1);
        type mode_t is (wrong, right); end;
        entity bench is end; architecture a of bench is begin end;" >'my design/3.vhd'
    write_idle_scenario
    local run=(run_exact idle.scn --verdict-only --dut 'my design/1 top.VHD' --dut 'my design/3.vhd'
        -G width=6 -G 'name=a b' -G delay=2us -G 'id=x"A5"')
    expect_status 0 "${run[@]}" --dut 'my design/2.vhdl' -G mode=right
    expect_no_output '[Ww]arning'
    expect_status 1 "${run[@]}" --dut 'my design/2.vhdl' --top CHIP
    expect_output 'tx is 0, expected z'
    expect_status 2 "${run[@]}" -G mode=right
    expect_output '1 top.VHD:16:.*"pad" is not bound'
}

# Key 7 joins seg[1] and dig[1]. The design pulls the one, and tells on tx that it reads the other.
keys_are_read() {
    printf '%s\n' 'chip bc7595' 'wait 30us' 'press 7' 'wait 30us' >key.scn
    expect_status 1 "$BCSIM" run key.scn --verdict-only --dut m.vhd "$@"
    expect_output 'at 0\.03[0-9]* ms: .*assertion failure\): row 1 is low'
}

test_an_inout_reads_the_board_as_0_and_1() {
    design '' '' "tx <= 'Z'; seg <= (1 => '0', others => 'Z'); dig <= (others => 'H');
        assert dig /= \"111101\" report \"row 1 is low\" severity failure;"
    keys_are_read
}

test_maps() {
    cat >m.vhd <<END
$IEEE entity m is port (clock, reset, line_n, test : in std_logic; pull_tx : out bit;
  lines, lines_on : out std_logic_vector(0 to 8); rows_off : out std_logic;
  rows : in std_logic_vector(5 downto 0)); end;
architecture a of m is begin
  pull_tx <= to_bit(line_n or not test);
  lines <= (others => '1');
  lines_on <= (2 => '1', others => '0');
  rows_off <= '1';
  assert rows /= "111101" or reset = '1' report "row 1 is low" severity failure;
end;
END
    local maps=(--map 'osc=clock,por_n=~RESET,rx=~line_n,tx.oe=pull_tx,dig.in=rows,dig.oe=~rows_off'
        --map 'seg=~lines[8:1],seg.oe=lines_on[8:1]')
    keys_are_read "${maps[@]}" --map test=1
    write_idle_scenario
    gives 1 'seg\[1\] is 0, expected z' "${maps[@]}" --map test=1
    gives 1 'tx is 0, expected z' "${maps[@]}" --map test=0
    gives 2 'input test of m is no pin' "${maps[@]}"
}

test_a_design_with_no_reset_pin_starts_afresh_at_a_power_cycle() {
    design '' 'signal cycles : natural := 0;' "cycles <= cycles + 1 when rising_edge(osc);
        tx <= 'Z' when cycles < 150 else '0';"
    sed -i 's/por_n, //' m.vhd
    printf '%s\n' 'power cycle' 'wait 100us' >>idle.scn
    gives 0 '1 passed'
    echo 'wait 100us' >>idle.scn
    gives 1 'tx is 0, expected z'
}

test_vhdl_93_with_the_synopsys_packages() {
    design '' "signal default : std_logic_vector(1 downto 0) := \"01\";" \
        "tx <= 'Z' when conv_integer(default + 1) = 2 else '0';"
    sed -i '1s/numeric_std/std_logic_unsigned/' m.vhd
    gives 0 '1 passed'
}

test_the_designs_own_checks() {
    design 'fault : natural := 0' "signal ready : std_logic; signal cycles : natural := 0;" \
        "assert fault /= 1 report \"a bad generic\" severity error;
        assert ready = '1' report \"unknown until the reset\" severity error;
        assert false report \"only a warning\" severity warning;
        process (osc) variable small : natural range 0 to 1; begin
          if rising_edge(osc) then
            ready <= '1';
            cycles <= cycles + 1;
            if cycles = 49 then
              assert fault /= 2 report \"my own words\" severity error;
              if fault = 3 then small := cycles; end if;
              if fault = 4 then std.env.finish; end if;
            end if;
          end if;
        end process;
        tx <= 'Z';"
    gives 0 'only a warning'
    gives 1 'failed assertion at m.vhd:6:.*a bad generic' -G fault=1
    gives 1 'failed assertion at m.vhd:14:.*my own words' -G fault=2
    gives 1 'the design stopped .*bound check failure at m.vhd:15' -G fault=3
    gives 1 'the design ended the simulation @53710ns' -G fault=4
    design '' 'file rom : std.textio.text open read_mode is "absent.txt";' "tx <= 'Z';"
    gives 2 'cannot read a file: .*absent.txt'
}

test_bad_input() {
    design 'n : natural := 0' '' "tx <= 'Z';"
    gives 2 "no generic 'm'; it has n" -G m=1
    gives 2 'expected NAME=VALUE' -G 'n=1; constant'
    gives 2 'generics and ports' -G n=-1
    gives 2 "no entity 'n'; it has m" --top n
    gives 2 'm.vhd is VHDL.*not with another --sim' --sim icarus
    echo 'module v; endmodule' >v.v
    gives 2 'm.vhd is VHDL.*not with v.v' --dut v.v
    expect_status 2 run_exact idle.scn --dut v.v --sim ghdl
    expect_output 'needs a design in VHDL'
    expect_status 2 env PATH="$PWD" "$BCSIM" run idle.scn --dut m.vhd
    expect_output 'cannot run ghdl.*apt-get install ghdl'
    sed -i 's/rx : in std_logic/rx : in integer/' m.vhd
    gives 2 'input osc of m is of type integer'
    design '' '' 'tx <= <= 1;'
    gives 2 'm.vhd:6:'
}

run_tests "$@"
