.PHONY: bench

$(BUILD)/model_alone: $(call objects,scripts/bench/model_alone.c $(BENCH_SOURCES) $(MODEL_SOURCES))
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

bench: all ## Measure speed and memory against bare simulators, for CHIPS and ROWS
	@$(NEED) verilator icarus gtkwave sigrok bench
	@$(SUBMAKE) -s $(BUILD)/model_alone
	@scripts/bench/bench.sh $(BUILD) $(CHIPS)
