# make          build the module and the command into build/
# make demo     run a program of each main language
# make test     run the specs
# make help     list the other targets

LUA ?= lua5.4
CFLAGS ?= -O2 -g
BUILD ?= build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/5.4
LIBDIR ?= $(PREFIX)/lib/lua/5.4
MANDIR ?= $(PREFIX)/share/man
BASHDIR ?= $(PREFIX)/share/bash-completion/completions
ZSHDIR ?= $(PREFIX)/share/zsh/site-functions
FISHDIR ?= $(PREFIX)/share/fish/vendor_completions.d

# These are expanded late, after any missing package has been installed.
LUA_CFLAGS ?= $(shell pkg-config --cflags lua5.4 2>/dev/null || pkg-config --cflags lua 2>/dev/null)
LIBFLAG ?= -shared $(if $(filter Darwin,$(shell uname)),-undefined dynamic_lookup)
GMP_CFLAGS ?= $(shell pkg-config --cflags gmp 2>/dev/null)
GMP_LIBS ?= $(shell pkg-config --libs gmp 2>/dev/null || echo -lgmp)
# CI adds -Werror. A newer compiler's new warning must not stop a user's build.
WARNINGS ?= -Wall -Wextra
DIALECT = -std=c11 -D_DEFAULT_SOURCE -Icore $(LUA_CFLAGS) $(GMP_CFLAGS) $(CPPFLAGS)
COMPILE = $(CC) $(DIALECT) $(WARNINGS) $(CFLAGS) $(TUNING)

SOURCES := $(wildcard core/*/*.c bindings/*.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
MODULE := $(BUILD)/plkit/core.so
PLKIT := $(BUILD)/bin/plkit
STORED := $(BUILD)/plkit/stored
SUPPORT := $(BUILD)/spec/faults.so $(BUILD)/spec/threads.so
NEED = @LUA='$(LUA)' CC='$(CC)' LUA_CFLAGS='$(LUA_CFLAGS)' CPPFLAGS='$(GMP_CFLAGS) $(CPPFLAGS)' \
	sh .ci/packages
SUBMAKE = +@$(MAKE) --no-print-directory

# Specs find the build under test through PLKIT_BUILD. Naming the interpreter matters, because
# busted starts with `env lua`, which may be another version.
IN_BUILD = PLKIT_BUILD='$(BUILD)' LUA_PATH='lua/?.lua;lua/?/init.lua;$(or $(LUA_PATH),;)' \
	LUA_CPATH='$(BUILD)/?.so;$(or $(LUA_CPATH),;)' $(PRELOAD)
BUSTED = $(IN_BUILD) $(LUA) spec/support/busted.lua --ignore-lua --output=spec/support/tally.lua

.PHONY: all built demo test slow specs sanitize stress switch fuzz fuzzing soak bench bench-web hints mutants outside browser playground \
	lint lint-js format install install-library uninstall clean help FORCE

all:
	$(NEED) build
	$(SUBMAKE) built

include bindings/web/web.mk

built: $(MODULE) $(STORED) $(PLKIT) $(SUPPORT)
	@:

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(COMPILE) -fPIC -fvisibility=hidden -MMD -MP -c $< -o $@

# Merging two stores into a vector store makes the loads that follow them wait.
$(BUILD)/core/vm/%.o $(BUILD)/core/rules/prove.o: TUNING = -fno-tree-slp-vectorize

# The bindings do little but call Lua.
$(BUILD)/bindings/%.o: TUNING = -fno-plt

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	@echo "ld $@"
	@$(CC) $(LIBFLAG) $(CFLAGS) $(LDFLAGS) $^ $(GMP_LIBS) -pthread -o $@

# What comes of the built-in languages' rule text: see lua/plkit/rules/stored.lua.
$(STORED): $(MODULE) $(shell find lua/plkit/kit lua/plkit/languages lua/plkit/rules -type f) \
		lua/plkit/cli/store.lua
	@rm -rf $@ $@.new && mkdir $@.new
	@$(IN_BUILD) $(LUA) -e 'require("plkit.cli.store")("$@.new")'
	@mv $@.new $@

$(BUILD)/spec/%.so: spec/support/%.c Makefile
	@mkdir -p $(@D)
	@$(COMPILE) -fPIC $(LIBFLAG) $(LDFLAGS) $< -pthread -o $@

# $(call launcher,LUA_DIR,C_DIR) prints the script, with the library's place written into it.
launcher = { echo '\#!'"$$(command -v $(LUA))"; \
	printf 'package.path = [==[%s/?.lua;%s/?/init.lua;]==] .. package.path\n' $(1) $(1); \
	printf 'package.cpath = [==[%s/?.so;]==] .. package.cpath\n' $(2); \
	printf 'require("plkit.cli.compiled").use([==[%s/plkit/compiled]==])\n' $(2); \
	sed 1d lua/bin/plkit; }

# $(call compile_lua,LUA_DIR,FOLDER) stores there the bytecode of the library that will be in LUA_DIR.
compile_lua = mkdir -p $(2) && find lua/plkit -name '*.lua' | LUA_DIR=$(1) FOLDER=$(2) $(LUA) \
	-e 'dofile("lua/plkit/cli/compiled.lua").store_all(os.getenv("FOLDER"), os.getenv("LUA_DIR"))'

# It is always checked, because the checkout may have moved.
$(PLKIT): FORCE
	@mkdir -p $(@D)
	@$(call compile_lua,"$$PWD/lua",$(BUILD)/plkit/compiled)
	@$(call launcher,"$$PWD/lua","$$(cd $(BUILD) && pwd)") > $@.new
	@chmod +x $@.new && mv $@.new $@

demo: all
	@for program in examples/*/demo.*; do \
	  printf '\n$$ plkit run %s\n' $$program; sed 's/^/    /' $$program; \
	  $(PLKIT) run $$program || exit 1; \
	done

SLOW = slow,large,mutation

test: all ## run the specs, but for the slow ones
	$(NEED) test
	$(SUBMAKE) specs SPECS="--exclude-tags=$(SLOW) $(SPECS)"

slow: all ## run the slow specs
	$(NEED) test
	$(SUBMAKE) specs SPECS="--tags=$(SLOW) $(SPECS)"

specs: built
	@$(BUSTED) $(SPECS)

SANITIZERS = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
SANITIZED = CC=gcc CFLAGS='$(SANITIZERS)' PRELOAD='LD_PRELOAD=$$(shell gcc -print-file-name=libasan.so)'

sanitize: all ## run the specs under AddressSanitizer and UBSan
	$(NEED) test
	$(SUBMAKE) specs BUILD=$(BUILD)/sanitize $(SANITIZED) SPECS="--exclude-tags=mutation $(SPECS)"

stress: all ## the same, with a collection at every allocation
	$(NEED) test
	$(SUBMAKE) specs BUILD=$(BUILD)/stress $(SANITIZED) CPPFLAGS=-DHEAP_STRESS \
	  SPECS="--exclude-tags=large,mutation $(SPECS)"

switch: all ## run the language specs on a VM without computed gotos
	$(NEED) test
	$(SUBMAKE) specs BUILD=$(BUILD)/switch CPPFLAGS=-DVM_SWITCH SPECS=spec/languages

FUZZ_SECONDS ?= 20
FUZZ_SEED ?= 1
fuzz: all ## fuzz the grammars and plkit.core under the sanitizers, for FUZZ_SECONDS
	$(SUBMAKE) fuzzing BUILD=$(BUILD)/sanitize $(SANITIZED)

fuzzing: built
	@$(IN_BUILD) $(LUA) spec/fuzz/main.lua $(FUZZ_SECONDS) $(FUZZ_SEED)

soak: all ## run the largest jobs, and measure their time and memory
	$(NEED) measure
	@$(IN_BUILD) $(LUA) spec/soak/main.lua

bench: all ## compare speed and memory with Lua and LuaJIT
	$(NEED) test measure bench
	@$(IN_BUILD) $(LUA) spec/bench/main.lua

bench-web: playground ## time the playground against the command
	$(NEED) browser
	$(SUBMAKE) $(PLAYWRIGHT)
	$(DRIVE) spec/bench/playground.js $(PLAYGROUND) $(PLKIT)

hints: all ## measure how many mistakes of one token get a repair
	@$(IN_BUILD) $(LUA) spec/bench/hints.lua

mutants: all ## hold check to finding every wrong interpreter derived from the rules
	@$(IN_BUILD) $(LUA) spec/mutants/main.lua $(MUTANTS)

outside: all ## check the installs, the LaTeX and the adapters with the real tools
	$(NEED) test ci
	$(SUBMAKE) specs SPECS='--pattern=_check spec/ci'

NPM = npm install --silent --no-audit --no-fund --prefix

PLAYWRIGHT = $(BUILD)/playwright/installed
DRIVE = NODE_PATH=$(BUILD)/playwright/node_modules node

$(PLAYWRIGHT): Makefile
	$(NEED) browser
	$(NPM) $(@D) playwright-core@1.66.1
	@touch $@

browser: playground ## drive the HTML pages and the playground in headless Chromium
	$(NEED) test browser
	$(SUBMAKE) $(PLAYWRIGHT)
	$(DRIVE) spec/ci/pages.js $(PLKIT)
	$(DRIVE) spec/ci/quiz.js $(PLKIT)
	$(DRIVE) spec/ci/playground.js $(PLAYGROUND)
	@$(IN_BUILD) $(LUA) spec/ci/exchanges.lua > $(WEB)/exchanges.jsonl
	$(DRIVE) spec/ci/parity.js $(PLAYGROUND) $(WEB)/exchanges.jsonl

STYLUA = $(BUILD)/npm/node_modules/.bin/stylua
C_FILES = $(wildcard core/*/*.[ch] bindings/*.[ch] bindings/web/*.c spec/support/*.c)
HTML = lua/plkit/derive/html
JS_FILES = $(wildcard $(HTML)/*.js bindings/web/*.[jt]s bindings/web/page/*.js spec/*/*.js .ci/*.js)
LUA_FILES = lua bindings/web/catalogue.lua lua/bin/plkit spec examples .busted .luacheckrc $(wildcard *.rockspec)

$(STYLUA): | all
	$(NEED) lint
	$(NPM) $(BUILD)/npm @johnnymorganz/stylua-bin@2.5.2

JS_TOOLS = $(BUILD)/js/node_modules
TSC = $(abspath $(JS_TOOLS))/.bin/tsc --checkJs --noEmit --strict --target es2022 --lib es2022,dom --skipLibCheck

# Coming after StyLua keeps two installs of missing packages from running at once.
$(BUILD)/js/installed: Makefile | $(STYLUA)
	$(NEED) lint
	$(NPM) $(@D) eslint@10.17.0 @eslint/js@10.0.1 globals@17.15.0 typescript@7.1.2
	@touch $@

# Scripts are type-checked as they run: a page's own after those that it shares, and apart from others.
lint-js: $(BUILD)/js/installed $(WEB_MODULES)
	clang-format --dry-run --Werror $(JS_FILES)
	NODE_PATH=$(JS_TOOLS) $(JS_TOOLS)/.bin/eslint --config .ci/eslint.config.js $(filter %.js,$(JS_FILES))
	for script in proof stepper quiz; do \
	  $(TSC) $(addprefix $(HTML)/,page.js popup.js marking.js $$script.js) || exit 1; \
	done
	rm -rf $(WEB)/checked && cp -R bindings/web $(WEB)/checked # to be beside its modules
	cd $(WEB)/checked && $(TSC) --module preserve types.d.ts page/main.js \
	  && $(TSC) --lib es2022,webworker types.d.ts worker.js \
	  && $(TSC) --module node20 --types node build.js

lint: $(STYLUA) lint-js ## check the format of all code, and lint it
	$(NEED) lint
	clang-format --dry-run --Werror $(C_FILES)
	$(CC) $(DIALECT) -Wall -Wextra -Werror -fsyntax-only $(filter %.c,$(C_FILES))
	$(STYLUA) --check $(LUA_FILES)
	luacheck --quiet --no-color $(LUA_FILES)
	echo $(filter %.c,$(C_FILES)) | xargs -n 1 -P 2 sh -c 'clang-tidy --quiet "$$0" -- $(DIALECT)'

format: $(STYLUA) ## rewrite all code in the project's format
	clang-format -i $(C_FILES) $(JS_FILES)
	$(STYLUA) $(LUA_FILES)

# $(call install_output,ARGUMENTS,FOLDER,NAME) installs what the command prints.
install_output = mkdir -p "$(DESTDIR)$(2)" && $(PLKIT) $(1) -o "$(DESTDIR)$(2)/$(3)" \
	&& chmod 644 "$(DESTDIR)$(2)/$(3)"

install: all ## install under PREFIX, staged in DESTDIR if that is set
	$(SUBMAKE) install-library
	mkdir -p "$(DESTDIR)$(BINDIR)"
	@umask 022 && $(call compile_lua,"$(LUADIR)","$(DESTDIR)$(LIBDIR)/plkit/compiled")
	@$(call launcher,"$(LUADIR)","$(LIBDIR)") > "$(DESTDIR)$(BINDIR)/plkit"
	chmod 755 "$(DESTDIR)$(BINDIR)/plkit"
	$(call install_output,help --man,$(MANDIR)/man1,plkit.1)
	$(call install_output,completion bash,$(BASHDIR),plkit)
	$(call install_output,completion zsh,$(ZSHDIR),_plkit)
	$(call install_output,completion fish,$(FISHDIR),plkit.fish)

install-library: $(MODULE) $(STORED)
	mkdir -p "$(DESTDIR)$(LUADIR)" "$(DESTDIR)$(LIBDIR)/plkit"
	rm -rf "$(DESTDIR)$(LUADIR)/plkit" "$(DESTDIR)$(LIBDIR)/plkit/stored"
	cp -R lua/plkit "$(DESTDIR)$(LUADIR)/"
	cp -R $(STORED) "$(DESTDIR)$(LIBDIR)/plkit/"
	chmod -R a+rX "$(DESTDIR)$(LUADIR)/plkit" "$(DESTDIR)$(LIBDIR)/plkit/stored"
	install -m 755 $(MODULE) "$(DESTDIR)$(LIBDIR)/plkit/core.so"

uninstall: ## remove what install put there
	rm -rf "$(DESTDIR)$(BINDIR)/plkit" "$(DESTDIR)$(LUADIR)/plkit" "$(DESTDIR)$(LIBDIR)/plkit"
	rm -f "$(DESTDIR)$(MANDIR)/man1/plkit.1" "$(DESTDIR)$(BASHDIR)/plkit" \
	  "$(DESTDIR)$(ZSHDIR)/_plkit" "$(DESTDIR)$(FISHDIR)/plkit.fish"

clean: ## remove build/
	rm -rf $(BUILD)

help:
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' Makefile bindings/web/web.mk | expand -t 12

-include $(OBJECTS:.o=.d)
