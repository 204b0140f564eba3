PREFIX ?= /usr/local
DESTDIR ?=
DIST := bcsim-$(VERSION)

.PHONY: install uninstall dist

# Position-independent, for the shared library, and so that a DPI or VPI library can take it in.
$(BUILD)/pic/%.o: model/%.c $(wildcard model/*.h)
	@mkdir -p $(@D)
	@$(CC) -std=c11 $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fPIC -c -o $@ $<

$(BUILD)/libbcsim.a: $(patsubst model/%.c,$(BUILD)/pic/%.o,$(MODEL_SOURCES))
	@rm -f $@ && $(AR) qcs $@ $^

# The script reads these from the environment, where any character is safe.
install uninstall: export INSTALL_PREFIX := $(PREFIX)
install uninstall: export INSTALL_DESTDIR := $(DESTDIR)
install: export INSTALL_LINK := $(CC) $(CFLAGS) $(LDFLAGS)

install: all ## Install bcsim, the model library and the manual under DESTDIR and PREFIX
	@$(SUBMAKE) $(BUILD)/libbcsim.a
	@scripts/install.sh install $(BUILD) $(VERSION)

uninstall: ## Remove what `make install` put there
	@scripts/install.sh uninstall

dist: ## Write the source tarball to build/
	@mkdir -p $(BUILD)
	tar --create --gzip --sort=name --owner=0 --group=0 --transform 's|^|$(DIST)/|S' \
		--file $(BUILD)/$(DIST).tar.gz.partial \
		.ci .clang-format .clang-tidy .gitignore LICENSE Makefile README.md \
		docs model rtl scripts tb vectors
	mv $(BUILD)/$(DIST).tar.gz.partial $(BUILD)/$(DIST).tar.gz
