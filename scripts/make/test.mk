UNIT_SOURCES := $(filter %_test.c,$(TEST_SOURCES))
# Any other C file in a tests/ folder is linked into the unit tests that use it.
SUPPORT_SOURCES := $(filter-out %_test.c %_fuzz.c,$(TEST_SOURCES))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/unit/%,$(UNIT_SOURCES))
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test unit-tests lint

$(BUILD)/libtested.a: $(call objects,$(SUPPORT_SOURCES) $(BENCH_SOURCES) $(MODEL_SOURCES))
	@rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/unit/%: $(BUILD)/obj/%.o $(BUILD)/libtested.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(LIBRARIES)

unit-tests: $(UNIT_TESTS) $(BCSIM) $(BUILD)/by_turns
	@:

test: ## Run all tests, or with ONLY=text those whose path contains it
	@$(NEED) build test verilator icarus gtkwave sigrok ghdl yosys
	@$(SUBMAKE) unit-tests
	@$(SUBMAKE) unit-tests BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)'
	@scripts/run-tests.sh $(BUILD) "$(ONLY)" $(UNIT_SOURCES)

lint: ## Check the layers and formatting, run the linters, and build with warnings as errors
	@$(NEED) build test verilator lint
	@$(SUBMAKE) unit-tests BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror'
	@$(SUBMAKE) program BUILD=$(BUILD)/strict-clang CC=clang CFLAGS='-O0 -Werror'
	@scripts/layers.sh $(BUILD)/strict/obj
	@scripts/lint.sh
