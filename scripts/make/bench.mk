.PHONY: bench

$(BUILD)/model_alone: $(call objects,scripts/bench/model_alone.c $(BENCH_SOURCES) $(MODEL_SOURCES))
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/by_turns: $(call objects,scripts/bench/by_turns.c $(wildcard tb/util/*.c))
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

bench: all ## Measure speed and memory against bare simulators, for CHIPS and ROWS
	@$(NEED) verilator icarus gtkwave sigrok valgrind
	@$(SUBMAKE) -s $(BUILD)/model_alone $(BUILD)/by_turns
	@scripts/bench/bench.sh $(BUILD) $(CHIPS)
