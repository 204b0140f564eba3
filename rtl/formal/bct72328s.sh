# shellcheck shell=bash
# The formal plan of BCT72328S. scripts/signoff/formal.sh defines its words.

several_clocks
pad dout 1
free dut.core.timebase.tick
stimulus bct72328s_stimulus microsecond osc stb clk din 'k[2:1]'

broken one_grid two_grids bct72328s_scan.v "s/6'd1 << slot/6'd3 << slot/"
broken one_grid gr7_in_every_slot bct72328s_scan.v "s/gr7_sg11 <= slot != GR7_SLOT/gr7_sg11 <= 1'b0/"

broken still_segments pattern_ends_with_grid bct72328s_scan.v "s/PATTERN_OFF = 8'd248/PATTERN_OFF = 8'd240/"
broken still_segments sg11_starts_with_grid bct72328s_scan.v 's/if (pattern_on) gr7_sg11/if (grid_on) gr7_sg11/'

broken open_drain dout_driven_high bct72328s.v "s/dout_oe ? 1'b0 : 1'bz/!stb ? !dout_oe : 1'bz/"

broken released dout_outlasts_stb bct72328s_serial.v '/negedge clk/s/ or posedge stb//'

# The first works with a slow host.
broken bytes_cross_once slow_synchroniser bct72328s_control.v 's/flag_meta, held_flag}/flag_meta, late[1]}/
    s/reg fixed_address;/& reg [1:0] late = 0; always @(posedge osc) late <= {late[0], held_flag};/'
broken bytes_cross_once executed_twice bct72328s_control.v 's/flag_seen != flag_before/flag_meta != flag_before/'
broken bytes_cross_once every_other_byte bct72328s_control.v 's/flag_seen != flag_before/flag_seen > flag_before/'
broken bytes_cross_once byte_not_held bct72328s_serial.v 's/if (last_bit) {held/{held/'

broken bytes_settle one_stage bct72328s_control.v 's/flag_seen != flag_before/flag_meta != flag_seen/'
