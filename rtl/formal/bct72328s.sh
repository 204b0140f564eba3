# shellcheck shell=bash
# The formal plan of BCT72328S. scripts/signoff/formal.sh defines its words.

several_clocks
pad dout 1
free dut.core.timebase.tick
stimulus bct72328s_host stb clk din 'k[2:1]'

property one_grid
broken two_grids bct72328s_scan.v "s/6'd1 << slot/6'd3 << slot/"
broken gr7_in_every_slot bct72328s_scan.v "s/gr7_sg11 <= slot != GR7_SLOT/gr7_sg11 <= 1'b0/"

property still_segments
broken pattern_ends_with_grid bct72328s_scan.v "s/PATTERN_OFF = 8'd248/PATTERN_OFF = 8'd240/"
broken sg11_starts_with_grid bct72328s_scan.v 's/if (pattern_on) gr7_sg11/if (grid_on) gr7_sg11/'

property open_drain
broken dout_driven_high bct72328s.v "s/dout_oe ? 1'b0 : 1'bz/!stb ? !dout_oe : 1'bz/"

property released
broken dout_outlasts_stb bct72328s_serial.v '/negedge clk/s/ or posedge stb//'
