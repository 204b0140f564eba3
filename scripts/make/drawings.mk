.PHONY: drawings

drawings: all ## Redraw docs/images/*.svg from docs/drawings; installs WaveDrom from PyPI in build/
	@$(NEED) drawings
	@BUILD=$(BUILD) BCSIM=$(BCSIM) docs/drawings/draw.sh
