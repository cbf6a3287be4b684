# make            the module and the command, in build/
# make deps       install the Debian packages that are missing
# make demo       reconstruct a solid from a faulty drawing
# make install    the module, the command and the manual (PREFIX, DESTDIR); also make uninstall
# make rock       a source rock of the last commit, for LuaRocks
# make static     libkiku.a and kiku.h, for embedding; make embed builds the example host
# make test       the specs (SPEC=spec/base for some); make sanitize runs them under ASan and UBSan
# make lint       formatters and linters; make format rewrites the files
# make bench      the benchmarks (BENCH=spec/bench/NAME_bench.lua for one)
# V=1 shows the whole command for each file.

LUA ?= lua5.4
BUILD ?= build
CFLAGS ?= -O2 -g
LUA_CFLAGS ?= $(shell pkg-config --cflags $(LUA))
LUA_LIBS ?= $(shell pkg-config --libs $(LUA))
INTERPRETER ?= $(LUA)
SPEC ?= spec
BENCH ?= $(sort $(wildcard spec/bench/*_bench.lua))

PREFIX ?= /usr/local
LUA_VERSION ?= $(shell $(INTERPRETER) -e 'io.write(_VERSION:sub(5))')
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/$(LUA_VERSION)
LIBDIR ?= $(PREFIX)/lib/lua/$(LUA_VERSION)
DOCDIR ?= $(PREFIX)/share/doc/kiku
URL ?= git+file://$(CURDIR)

# No fused multiply-add, so that results are the same on every processor.
KIKU_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Wall -Wextra -Wshadow -fPIC -fvisibility=hidden \
	-ffp-contract=off -fno-math-errno -Icsrc -Icsrc/reconstruction
LIBS = -llapacke -lgmp -lm -ldl

SOURCES := $(sort $(wildcard csrc/*/*.c csrc/reconstruction/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
C_FILES = $(shell find csrc spec examples -name '*.[ch]')
LUA_PARTS := $(sort $(shell find lua -name '*.lua'))
ROCKSPEC := $(notdir $(wildcard rockspec/*.rockspec))
LUA_DIRS = lua spec examples csrc
IN_BUILD = KIKU_BUILD=$(BUILD) LUA_CPATH='$(abspath $(BUILD))/lib/?.so;;' \
	LUA_PATH='$(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;;'

# Opens a recipe's line, which is then shown as the word $(1) and the file $(2). Under make -s, not at all.
BRIEFLY = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,printf '  %-4s %s\n' $(1) $(2);))

.PHONY: all deps demo test sanitize lint tidy format bench clean
.PHONY: module install install-module uninstall rock static embed ALWAYS
.DELETE_ON_ERROR:

all: $(BUILD)/kiku

module: $(BUILD)/lib/kiku/core.so

# Rewritten when the folder is used for another Lua, so that the bindings are compiled again.
$(BUILD)/lua-flags: ALWAYS $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@flags='$(strip $(LUA_CFLAGS))'; echo "$$flags" | cmp -s - $@ && exit; \
	printf '#include <%s.h>\n' lua lapacke gmp | $(CC) $$flags $(CPPFLAGS) -E - >/dev/null || { \
	  echo 'kiku needs a C compiler and the headers of $(LUA), LAPACKE and GMP. On Debian, run' \
	    '"make deps", or for another Lua than 5.4 ".ci/deps build luas".' >&2; exit 1; }; \
	echo "$$flags" > $@

$(filter $(BUILD)/csrc/lua/%,$(OBJECTS)) $(BUILD)/csrc/lua/static/preload.o: $(BUILD)/lua-flags

$(BUILD)/csrc/%.o: csrc/%.c | $(BUILD)/lua-flags
	@mkdir -p $(@D)
	$(call BRIEFLY,CC,$<) $(CC) $(KIKU_CFLAGS) $(if $(filter lua/%,$*),$(LUA_CFLAGS)) $(CPPFLAGS) $(CFLAGS) \
	  -MMD -MP -c $< -o $@

$(BUILD)/lib/kiku/core.so: $(OBJECTS)
	@mkdir -p $(@D)
	$(call BRIEFLY,LINK,$@) $(CC) -shared $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

# Prints the command, which runs the lines $(3), then finds its Lua in the folder $(1) and its C in $(2).
LAUNCHER = printf '%s\n' '\#!/usr/bin/env $(INTERPRETER)' $(3) \
	'package.path = [[$(1)/?.lua;$(1)/?/init.lua;]] .. package.path' \
	'package.cpath = [[$(2)/?.so;]] .. package.cpath' && tail -n +2 lua/bin/kiku

# Lines that let an installed tree run after it was staged or moved.
RELOCATION = 'local prefix = (arg[0]:match("^.*/") or "") .. "../"' \
	'package.path = prefix .. "share/lua/$(LUA_VERSION)/?.lua;" .. package.path' \
	'package.path = prefix .. "share/lua/$(LUA_VERSION)/?/init.lua;" .. package.path' \
	'package.cpath = prefix .. "lib/lua/$(LUA_VERSION)/?.so;" .. package.cpath'

$(BUILD)/kiku: $(BUILD)/lib/kiku/core.so lua/bin/kiku Makefile
	@($(call LAUNCHER,$(CURDIR)/lua,$(abspath $(BUILD))/lib)) > $@
	@chmod +x $@

# Copies the trees $(2) from the folder $(1) into the folder $(3), readable by all.
COPY = (cd $(1) && find $(2) -type d ! -name '.*' ! -name __pycache__) | while read -r folder; do \
	find "$(1)/$$folder" -maxdepth 1 -type f -exec install -D -m 644 -t '$(DESTDIR)$(3)'/"$$folder" {} + \
	|| exit; done

install-module: module
	@$(call COPY,lua,kiku,$(LUADIR))
	install -D -m 755 $(BUILD)/lib/kiku/core.so '$(DESTDIR)$(LIBDIR)/kiku/core.so'

install: install-module
	@$(call COPY,.,docs examples,$(DOCDIR))
	install -m 644 README.md LICENSE '$(DESTDIR)$(DOCDIR)'
	install -D -m 755 lua/bin/kiku '$(DESTDIR)$(BINDIR)/kiku'
	@($(call LAUNCHER,$(LUADIR),$(LIBDIR),$(RELOCATION))) > '$(DESTDIR)$(BINDIR)/kiku'

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/kiku'
	rm -rf '$(DESTDIR)$(LUADIR)/kiku' '$(DESTDIR)$(LIBDIR)/kiku'
	cd '$(DESTDIR)$(DOCDIR)' 2>/dev/null || exit 0; rm -rf README.md LICENSE docs examples
	@rmdir '$(DESTDIR)$(DOCDIR)' 2>/dev/null || true

rock:
	@command -v luarocks >/dev/null || { echo 'make rock needs the Debian package luarocks.' >&2; exit 1; }
	@mkdir -p $(BUILD)
	sed 's|url = ".*"|url = "$(URL)"|' rockspec/$(ROCKSPEC) > $(BUILD)/$(ROCKSPEC)
	cd $(BUILD) && luarocks pack $(ROCKSPEC)

static: $(BUILD)/libkiku.a $(BUILD)/kiku.h

$(BUILD)/parts.o: csrc/lua/static/parts.lua csrc/lua/static/parts.h $(LUA_PARTS)
	@mkdir -p $(@D)
	@$(INTERPRETER) $< $(LUA_PARTS) > $(@:.o=.c)
	$(call BRIEFLY,CC,$(@:.o=.c)) $(CC) $(KIKU_CFLAGS) $(CFLAGS) -c $(@:.o=.c) -o $@

# Objects of different engines share names, so they are appended and never replaced.
$(BUILD)/libkiku.a: $(OBJECTS) $(BUILD)/csrc/lua/static/preload.o $(BUILD)/parts.o
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/kiku.h: csrc/lua/static/kiku.h
	install -D -m 644 $< $@

embed: $(BUILD)/embed

$(BUILD)/embed: examples/embed/host.c $(BUILD)/libkiku.a $(BUILD)/kiku.h
	$(call BRIEFLY,LINK,$@) $(CC) -I$(BUILD) $(LUA_CFLAGS) $(CFLAGS) $(LDFLAGS) -pthread $< \
	  $(BUILD)/libkiku.a $(LUA_LIBS) $(LIBS) -o $@

deps:
	@.ci/deps build

demo: all
	@mkdir -p $(BUILD)/demo
	$(BUILD)/kiku run examples/reconstruct/demo.lua $(BUILD)/demo

test: all
	@rm -rf $(BUILD)/tmp
	$(call BRIEFLY,TEST,'$(SPEC)') $(IN_BUILD) $(INTERPRETER) spec/support/busted.lua $(BUSTED_FLAGS) $(SPEC)

SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
$(BUILD)/sanitize/lua: spec/support/interpreter.c
	@mkdir -p $(@D)
	$(call BRIEFLY,CC,$<) $(CC) $(KIKU_CFLAGS) $(LUA_CFLAGS) $(SANITIZERS) $< $(LUA_LIBS) -o $@

sanitize: $(BUILD)/sanitize/lua
	$(MAKE) test BUILD=$(BUILD)/sanitize INTERPRETER=$(abspath $<) \
	  CFLAGS='-DKK_CHECKED -O1 -g1 -fno-omit-frame-pointer $(SANITIZERS)' \
	  BUSTED_FLAGS='--exclude-tags=host $(BUSTED_FLAGS)'

lint: tidy
	clang-format --dry-run -Werror $(C_FILES)
	luacheck --quiet $(LUA_DIRS)
	stylua --check $(LUA_DIRS)

tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

$(BUILD)/tidy/examples/%.ok: KIKU_CFLAGS += -Icsrc/lua/static
$(BUILD)/tidy/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(KIKU_CFLAGS) $(LUA_CFLAGS) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	$(call BRIEFLY,TIDY,$<) clang-tidy --quiet $< -- $(KIKU_CFLAGS) $(LUA_CFLAGS) 2>/dev/null
	@touch $@

format:
	clang-format -i $(C_FILES)
	stylua $(LUA_DIRS)

bench: all
	@$(IN_BUILD) $(BUILD)/kiku run spec/bench/run.lua $(BENCH)

clean:
	rm -rf $(BUILD)

-include spec/fuzz/fuzz.mk
-include $(OBJECTS:.o=.d) $(SOURCES:%.c=$(BUILD)/tidy/%.d)
