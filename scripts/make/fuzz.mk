FUZZ_SECONDS ?= 60
FUZZERS := $(patsubst %.c,$(BUILD)/fuzzer/%,$(filter %_fuzz.c,$(TEST_SOURCES)))

.PHONY: fuzz fuzzers

$(BUILD)/fuzzer/%: $(BUILD)/obj/%.o $(BUILD)/libtested.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

fuzzers: $(FUZZERS)
	@:

fuzz: all ## Fuzz the scenario, vector, VCD and CSV parsers for FUZZ_SECONDS each, under the sanitizers
	@$(NEED) test fuzz
	@$(SUBMAKE) fuzzers BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'
	@scripts/fuzz.sh $(BUILD) $(FUZZ_SECONDS)
