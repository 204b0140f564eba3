# The one entry point. All output goes to build/. `make help` lists the targets.

VERSION := 1.1.0
BUILD ?= build
CFLAGS ?= -O2 -g
JOBS ?= $(shell nproc 2>/dev/null || echo 1)
# 0: only name the missing packages, and install none.
INSTALL_DEPS ?= 1
export INSTALL_DEPS JOBS

CHIPS := $(notdir $(patsubst %/,%,$(wildcard vectors/*/)))
BCSIM := $(BUILD)/bcsim
NEED := scripts/need.sh
SUBMAKE := $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DBCSIM_VERSION='"$(VERSION)"' -Imodel -Itb
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
LIBRARIES := -ldl -lm

MODEL_SOURCES := $(wildcard model/*.c)
BENCH_SOURCES := $(filter-out tb/cli/main.c,$(shell find tb -name tests -prune -o -name '*.c' -print | sort))
TEST_SOURCES := $(shell find model tb -path '*/tests/*.c' | sort)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

.PHONY: all program cosim vectors digests wave clean help
.DELETE_ON_ERROR:
.SECONDARY:

all: ## Build build/bcsim
	@$(NEED) build
	@$(SUBMAKE) program

program: $(BCSIM)
	@:

$(BCSIM): $(call objects,tb/cli/main.c $(BENCH_SOURCES) $(MODEL_SOURCES))
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

cosim: all ## Run every scenario on the model and the RTL, and compare them cycle by cycle
	@$(NEED) verilator
	$(BCSIM) run -j $(JOBS) --out $(BUILD)/failures $(ARGS)

vectors: all ## Write the conformance vectors to build/vectors, and check their digests
	$(BCSIM) gen -j $(JOBS) -o $(BUILD)/vectors
	cd $(BUILD)/vectors && sha256sum --check --quiet "$(CURDIR)/vectors/digests.sha256"

digests: all ## Accept a change of behaviour: rewrite vectors/digests.sha256
	@rm -rf $(BUILD)/vectors
	$(BCSIM) gen -j $(JOBS) -o $(BUILD)/vectors
	cd $(BUILD)/vectors && find * -name '*.vec' | LC_ALL=C sort | xargs sha256sum >../digests.new
	mv $(BUILD)/digests.new vectors/digests.sha256

SCENARIO ?= vectors/$(firstword $(sort $(CHIPS)))/hello.scn
wave: all ## Open SCENARIO in GTKWave
	@$(NEED) verilator gtkwave
	$(BCSIM) wave --out $(BUILD)/waves "$(SCENARIO)"

clean: ## Remove build/
	rm -rf $(BUILD)

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' \
		Makefile $(sort $(wildcard scripts/make/*.mk))
	@echo "Targets install the Debian packages that they lack; INSTALL_DEPS=0 only names them."

include $(wildcard scripts/make/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
