-- The twin of bcsim_harness.v, which has the protocol, in VHDL-93. bcsim writes the package
-- bcsim_settings and the entity bcsim_top.

-- Each bit of a port of the design is joined, through conversions, to a number: the position of
-- the design's own drive in std_ulogic, plus what the board does. So the bench reads the drive
-- alone, and the design reads a pulled line as '0' or '1', as its pad would.
library ieee;
use ieee.std_logic_1164.all;

package bcsim_pads is
  type bcsim_sources is array (natural range <>) of integer;
  function bcsim_sum(sources : bcsim_sources) return integer;
  subtype bcsim_pad is bcsim_sum integer;
  type bcsim_pad_vector is array (natural range <>) of bcsim_pad;

  function bcsim_board(level : bit) return integer;
  function bcsim_drive(value : std_ulogic) return integer;
  function bcsim_drive(value : bit) return integer;
  function bcsim_drive(value : boolean) return integer;
  function bcsim_level(pad : integer) return std_ulogic;
  function bcsim_level(pad : integer) return bit;
  function bcsim_level(pad : integer) return boolean;
  -- A weak value counts as high-Z, for which both are '0'. For an unknown one both are '1'.
  function bcsim_high(pad : integer) return bit;
  function bcsim_low(pad : integer) return bit;
end package;

package body bcsim_pads is
  constant board_low  : integer := 16;
  constant board_high : integer := 32;

  type bit_table is array (std_ulogic) of bit;
  --                                    UX01ZWLH-
  constant drives_high : bit_table := "110100001";
  constant drives_low  : bit_table := "111000001";

  function bcsim_sum(sources : bcsim_sources) return integer is
    variable sum : integer := 0;
  begin
    for i in sources'range loop
      sum := sum + sources(i);
    end loop;
    return sum;
  end function;

  function bcsim_board(level : bit) return integer is
  begin
    return board_low + bit'pos(level) * (board_high - board_low);
  end function;

  function bcsim_drive(value : std_ulogic) return integer is
  begin
    return std_ulogic'pos(value);
  end function;

  function bcsim_drive(value : bit) return integer is
  begin
    return std_ulogic'pos(to_stdulogic(value));
  end function;

  function bcsim_drive(value : boolean) return integer is
  begin
    return bcsim_drive(bit'val(boolean'pos(value)));
  end function;

  function bcsim_level(pad : integer) return std_ulogic is
    variable own : std_ulogic := std_ulogic'val(pad mod board_low);
  begin
    if pad < board_low or own = '0' or own = '1' or own = 'X' then
      return own;
    elsif pad < board_high then
      return '0';
    end if;
    return '1';
  end function;

  function bcsim_level(pad : integer) return bit is
  begin
    return to_bit(std_ulogic'(bcsim_level(pad)));
  end function;

  function bcsim_level(pad : integer) return boolean is
  begin
    return std_ulogic'(bcsim_level(pad)) = '1';
  end function;

  function bcsim_high(pad : integer) return bit is
  begin
    return drives_high(std_ulogic'val(pad mod board_low));
  end function;

  function bcsim_low(pad : integer) return bit is
  begin
    return drives_low(std_ulogic'val(pad mod board_low));
  end function;
end package body;

use std.textio.all;
use work.bcsim_settings.all;

entity bcsim_harness is
  generic (commands_path, answers_path : string := "?");
end entity;

architecture bench of bcsim_harness is
  constant half_period : time    := 500000000 / clock_hz * 1 ns;
  constant left_over   : natural := 500000000 mod clock_hz;
  constant usual_look  : time    := half_period / 4 * 3;
  constant digits      : string(1 to 16) := "0123456789abcdef";

  signal osc               : bit;
  signal inputs            : bit_vector(31 downto 0) := first_inputs;
  signal outputs, reported : bit_vector(63 downto 0);
  signal moved             : boolean;
  signal unseen, told      : boolean;  -- they differ from an answer `u` until the next look

  file answers : text open write_mode is answers_path;

  function digit_value(digit : character) return natural is
  begin
    if digit <= '9' then
      return character'pos(digit) - character'pos('0');
    end if;
    return character'pos(digit) - character'pos('a') + 10;
  end function;

  function to_number(hex : string) return natural is
    variable number : natural := 0;
  begin
    for i in hex'range loop
      number := 16 * number + digit_value(hex(i));
    end loop;
    return number;
  end function;

  function to_bits(hex : string(1 to 8)) return bit_vector is
    variable bits : bit_vector(31 downto 0);
  begin
    for i in bits'range loop
      bits(i) := bit'val(digit_value(hex(8 - i / 4)) / 2 ** (i mod 4) mod 2);
    end loop;
    return bits;
  end function;

  function to_hex(number : natural; bits : bit_vector(63 downto 0)) return string is
    variable hex : string(1 to 24);
  begin
    for i in 0 to 7 loop
      hex(8 - i) := digits(1 + number / 16 ** i mod 16);
    end loop;
    for i in 0 to 15 loop
      hex(24 - i) := digits(1 + bit'pos(bits(4 * i)) + 2 * bit'pos(bits(4 * i + 1)) +
                            4 * bit'pos(bits(4 * i + 2)) + 8 * bit'pos(bits(4 * i + 3)));
    end loop;
    return hex;
  end function;
begin
  top : entity work.bcsim_top port map (osc, inputs, outputs);
  moved <= outputs /= reported or unseen /= told;

  process (outputs)
    constant none       : bit_vector(63 downto 0) := (others => '0');
    variable held       : bit_vector(63 downto 0);
    variable held_since : time := 0 ps;
    variable looked_at  : boolean;
    variable reply      : line;
  begin
    looked_at := held = reported and unseen = told;
    if not looked_at and
       (now > held_since or ((held xor reported) and (held xor outputs) and chain_clock) /= none) then
      write(reply, 'u' & to_hex((now - held_since) / 1 ps, held));
      writeline(answers, reply);
      unseen <= not told;
    end if;
    held       := outputs;
    held_since := now;
  end process;

  process
    file commands : text open read_mode is commands_path;
    variable command, reply : line;
    variable remaining      : natural := 3;  -- the greeting's X and Z
    variable remainder      : natural;
    variable look           : time;

    procedure answer(letter : character) is
    begin
      reported <= outputs;
      told <= unseen;
      write(reply, letter & to_hex(remaining, outputs));
      writeline(answers, reply);
    end procedure;
  begin
    wait for 4 ps;
    answer('h');
    while not endfile(commands) loop
      readline(commands, command);
      look := to_number(command(25 to 32)) * 1 ps;
      exit when look = 0 ps;
      wait for to_number(command(1 to 8)) * 1 ps;
      remaining := to_number(command(9 to 16));
      if remaining = 0 then
        inputs <= to_bits(command(17 to 24));
      else
        remainder := to_number(command(17 to 24));
        loop
          osc <= not osc;
          remaining := remaining - 1;
          exit when remaining = 0;
          wait for usual_look;
          exit when moved;
          remainder := remainder + left_over;
          if remainder < clock_hz then
            wait for half_period - usual_look;
          else
            remainder := remainder - clock_hz;
            wait for half_period - usual_look + 1 ns;
          end if;
        end loop;
      end if;
      if remaining = 0 then
        wait for look;
      end if;
      answer('a');
    end loop;
    -- VHDL-93 has no other way to end a design that has a clock of its own.
    report "the scenario is over" severity failure;
    wait;
  end process;
end architecture;
