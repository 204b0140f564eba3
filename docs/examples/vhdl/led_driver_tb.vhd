-- Plays a host and one key. It checks nothing: `bcsim check` judges the pins that it records.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity led_driver_tb is
  generic (brightest : natural := 14);
end entity;

architecture bench of led_driver_tb is
  signal osc, por_n, din : std_logic := '0';
  signal stb, clk        : std_logic := '1';
  signal dout, gr7_sg11  : std_logic;
  signal k               : std_logic_vector(2 downto 1);
  signal sg              : std_logic_vector(10 downto 1);
  signal gr              : std_logic_vector(6 downto 1);
  signal pressed         : boolean;
begin
  osc <= not osc after 1 us;
  k <= '0' & sg(3) when pressed else "00";  -- key 4 joins KS3 and K1

  chip : entity work.led_driver
    generic map (brightest => brightest)
    port map (
      osc => osc, por_n => por_n, stb => stb, clk => clk, din => din, k => k,
      dout => dout, sg => sg, gr => gr, gr7_sg11 => gr7_sg11);

  host : process
    procedure transfer(bytes : integer_vector) is
    begin
      stb <= '0';
      wait for 2 us;
      for n in bytes'range loop
        for position in 0 to 7 loop
          clk <= '0';
          din <= to_unsigned(bytes(n), 8)(position);
          wait for 2 us;
          clk <= '1';
          wait for 2 us;
        end loop;
      end loop;
      stb <= '1';
      wait for 2 us;
    end procedure;
  begin
    wait for 20 us;
    por_n <= '1';
    wait for 100 us;
    transfer((0 => 16#02#));  -- 10 segments by 7 grids
    transfer((0 => 16#60#));  -- common cathode
    transfer((16#C0#, 16#3F#, 1, 16#06#, 2, 16#5B#, 3, 16#4F#, 0, 16#66#, 1, 16#6D#, 2, 16#7D#, 3));
    for dim in 0 to 7 loop
      transfer((0 => 16#88# + dim));
      wait for 15 ms;
    end loop;
    pressed <= true;
    wait for 15 ms;
    transfer((16#62#, 0, 0, 0));  -- read the keys
    wait for 5 ms;
    std.env.finish;
  end process;
end architecture;
