-- A BCT72328S for a 500 kHz clock, with a slot of 320 us.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity led_driver is
  generic (brightest : natural := 14);  -- sixteenths of a slot at DIM = 7
  port (
    osc, por_n, stb, clk, din : in  std_logic;
    k                         : in  std_logic_vector(2 downto 1);
    dout                      : out std_logic;
    sg                        : out std_logic_vector(10 downto 1);
    gr                        : out std_logic_vector(6 downto 1);
    gr7_sg11                  : out std_logic);
end entity;

architecture behaviour of led_driver is
  type byte_array is array (0 to 13) of std_logic_vector(7 downto 0);
  type phase_type is (command, writing, reading, ignoring);
  constant widths : integer_vector(0 to 7) := (1, 2, 4, 10, 11, 12, 13, brightest);

  signal ram   : byte_array;
  signal phase : phase_type;
  signal keys  : std_logic_vector(23 downto 0);
  signal mode  : natural range 0 to 3;
  signal dim   : natural range 0 to 7;
  signal common_cathode, display_on, scanning : boolean;
begin
  receive : process (por_n, stb, clk)
    variable value   : std_logic_vector(7 downto 0);
    variable bits    : natural range 0 to 7;
    variable address : natural range 0 to 15;
    variable fixed   : boolean;
  begin
    if por_n = '0' then
      mode <= 1;
      dim <= 0;
      common_cathode <= false;
      display_on <= false;
      scanning <= false;
      fixed := false;
    elsif stb = '1' then
      phase <= command;
      bits := 0;
    elsif rising_edge(clk) then
      value := din & value(7 downto 1);
      bits := (bits + 1) mod 8;
      if bits = 0 and phase = writing and address < 14 then
        ram(address) <= value;
        address := address when fixed else address + 1;
      elsif bits = 0 and phase = command then
        phase <= ignoring;
        case value(7 downto 6) is
          when "00" =>
            if unsigned(value(1 downto 0)) /= mode then
              mode <= to_integer(unsigned(value(1 downto 0)));
              display_on <= false;
              scanning <= false;
            end if;
          when "01" =>
            common_cathode <= value(5) = '1';
            fixed := value(2) = '1';
            phase <= reading when value(1) = '1' else ignoring;
          when "10" =>
            dim <= to_integer(unsigned(value(2 downto 0)));
            display_on <= value(3) = '1';
            scanning <= scanning or value(3) = '1';
          when others =>
            address := to_integer(unsigned(value(3 downto 0)));
            phase <= writing;
        end case;
      end if;
    end if;
  end process;

  answer : process (stb, clk)
    variable position : natural range 0 to 23;
  begin
    if stb /= '0' then
      dout <= 'Z';
      position := 0;
    elsif falling_edge(clk) and phase = reading then
      dout <= 'Z' when keys(position) = '1' else '0';
      position := minimum(position + 1, 23);
    end if;
  end process;

  scan : process (osc)
    variable cycle    : natural range 0 to 159;
    variable slot     : natural range 0 to 7;
    variable grids    : natural range 6 to 7;
    variable segments : std_logic_vector(11 downto 1);
    variable grid_n   : std_logic_vector(7 downto 1);
  begin
    if rising_edge(osc) then
      grids := 6 when mode = 3 else 7;
      segments := (others => '0');
      grid_n := (others => '1');
      if por_n = '0' then
        keys <= (others => '0');
      elsif slot < grids and display_on and cycle / 10 < widths(dim) then
        grid_n(slot + 1) := '0';
        segments := ram(2 * slot + 1)(2 downto 0) & ram(2 * slot);
        for n in 0 to 6 loop
          segments(n + 1) := segments(n + 1) when common_cathode else ram(2 * n)(slot);
        end loop;
        segments(11 downto 9 + mode) := (others => '0');
      elsif slot >= grids and scanning and cycle < 100 then
        segments(cycle / 10 + 1) := '1';
        if cycle mod 10 = 9 then
          keys(cycle / 10 * 2 + 1 downto cycle / 10 * 2) <= k;
        end if;
      end if;
      sg <= segments(10 downto 1);
      gr <= grid_n(6 downto 1);
      gr7_sg11 <= segments(11) when mode = 3 else grid_n(7);

      cycle := (cycle + 1) mod 160;
      if cycle = 0 then
        slot := 0 when slot >= grids else slot + 1;
      end if;
    end if;
  end process;
end architecture;
