# make            the module and the command, in build/
# make deps       install the Debian packages that are missing
# make demo       reconstruct a solid from a faulty drawing
# make test       the specs (SPEC=spec/base for some); make sanitize runs them under ASan and UBSan
# make lint       formatters and linters; make format rewrites the files
# make bench      the benchmarks (BENCH=spec/bench/NAME_bench.lua for one)

LUA ?= lua5.4
BUILD ?= build
CFLAGS ?= -O2 -g
LUA_CFLAGS ?= $(shell pkg-config --cflags $(LUA))
INTERPRETER ?= $(LUA)
SPEC ?= spec
BENCH ?= $(sort $(wildcard spec/bench/*_bench.lua))

# No fused multiply-add, so that results are the same on every processor.
KIKU_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Wall -Wextra -Wshadow -fPIC -fvisibility=hidden \
	-ffp-contract=off -fno-math-errno -Icsrc
LIBS = -llapacke -lgmp -lm

SOURCES := $(sort $(wildcard csrc/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
C_FILES = $(shell find csrc spec examples -name '*.[ch]')
LUA_DIRS = lua spec examples
IN_BUILD = KIKU_BUILD=$(BUILD) LUA_CPATH='$(abspath $(BUILD))/lib/?.so;;' \
	LUA_PATH='$(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;;'

.PHONY: all deps demo test sanitize lint tidy format bench clean
.DELETE_ON_ERROR:

all: $(BUILD)/kiku

$(BUILD)/csrc/%.o: csrc/%.c
	@mkdir -p $(@D)
	$(CC) $(KIKU_CFLAGS) $(if $(filter lua/%,$*),$(LUA_CFLAGS)) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/lib/kiku/core.so: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/kiku: $(BUILD)/lib/kiku/core.so Makefile
	@printf '%s\n' '#!/usr/bin/env $(INTERPRETER)' \
	  'package.path = [[$(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;]] .. package.path' \
	  'package.cpath = [[$(abspath $(BUILD))/lib/?.so;]] .. package.cpath' \
	  'os.exit(require("kiku.command")(arg), true)' > $@
	@chmod +x $@

deps:
	@.ci/deps build

demo: all
	$(BUILD)/kiku run examples/reconstruct/demo.lua $(BUILD)/demo

test: all
	@rm -rf $(BUILD)/tmp
	$(IN_BUILD) $(INTERPRETER) spec/support/busted.lua $(BUSTED_FLAGS) $(SPEC)

SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
$(BUILD)/sanitize/lua: spec/support/interpreter.c
	@mkdir -p $(@D)
	$(CC) $(KIKU_CFLAGS) $(LUA_CFLAGS) $(SANITIZERS) $< $(shell pkg-config --libs $(LUA)) -o $@

sanitize: $(BUILD)/sanitize/lua
	$(MAKE) test BUILD=$(BUILD)/sanitize INTERPRETER=$(abspath $<) \
	  CFLAGS='-O1 -g -fno-omit-frame-pointer $(SANITIZERS)' \
	  BUSTED_FLAGS='--exclude-tags=host $(BUSTED_FLAGS)'

lint: tidy
	clang-format --dry-run -Werror $(C_FILES)
	luacheck --quiet $(LUA_DIRS)
	stylua --check $(LUA_DIRS)

tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

$(BUILD)/tidy/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(KIKU_CFLAGS) $(LUA_CFLAGS) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	clang-tidy --quiet $< -- $(KIKU_CFLAGS) $(LUA_CFLAGS) 2>/dev/null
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
