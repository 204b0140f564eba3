PARTS := random coverage mutation escapes faults formal synth
NEEDS_coverage := icarus test
NEEDS_mutation := yosys abc
NEEDS_escapes := yosys abc
NEEDS_faults := icarus
NEEDS_formal := yosys
NEEDS_synth := fpga

.PHONY: signoff $(PARTS)

# The coverage part builds with its own flags, so it gets none of this make's.
run_parts = $(NEED) verilator $(foreach part,$(1),$(NEEDS_$(part))) && \
	MAKEFLAGS= BUILD=$(BUILD) BCSIM=$(BCSIM) scripts/signoff/signoff.sh '$(1)' '$(CHIPS)'

signoff: all ## Run the parts below for CHIPS, and print one table
	@$(call run_parts,$(PARTS))

random: ## Sign-off: random scenarios, model against RTL
coverage: ## Sign-off: coverage of the RTL, the model, commands and rules
mutation: ## Sign-off: how many mutants of the RTL the default run kills
escapes: ## Sign-off: mutants of the example designs that only a long run kills
faults: ## Sign-off: faults and legal variants of the example designs
formal: ## Sign-off: proofs of the outputs and of the host's bytes
synth: ## Sign-off: iCEstick bitstreams, area, Fmax and netlists
$(PARTS): all
	@$(call run_parts,$@)
