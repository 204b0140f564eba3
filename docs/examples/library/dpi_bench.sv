// Sends UART_SEND_0 to the golden model through DPI-C, and measures the pulse that it answers with.
module dpi_bench;
  import "DPI-C" function chandle model_new(int unsigned clock_hz);
  import "DPI-C" function void model_tick(
    chandle chip, int unsigned inputs, output int unsigned level, output int unsigned driven);

  localparam int CLOCK_HZ = 921600;
  localparam int BIT_CYCLES = CLOCK_HZ / 9600;
  localparam int TX = 8;  // the pins' places are in bc7591.h

  chandle chip;
  int low_cycles = 0;

  task automatic hold(input logic rx, input int cycles);
    int unsigned level, driven;
    repeat (cycles) begin
      model_tick(chip, {26'b0, 4'b1111, rx, 1'b1}, level, driven);  // r, rx, por_n
      if (((driven & ~level) >> TX & 1) != 0) low_cycles++;
    end
  endtask

  initial begin
    chip = model_new(CLOCK_HZ);
    hold(1, CLOCK_HZ / 3);
    repeat (2) begin
      hold(0, BIT_CYCLES);
      hold(1, 9 * BIT_CYCLES);
    end
    hold(1, CLOCK_HZ / 100);
    $display("tx was low for %.1f us", 1e6 * low_cycles / CLOCK_HZ);
    $finish;
  end
endmodule
