# The playground: the core, Lua, LPeg and mini-gmp as WebAssembly, in one page with its editor.

WEB := $(BUILD)/web
VENDOR := $(WEB)/sources
WEB_MODULES := $(WEB)/node_modules/.package-lock.json
PLAYGROUND := $(BUILD)/playground/index.html

# emcc needs Debian's own Node.js modules, whichever Node.js is on the PATH.
EMCC = NODE_PATH=/usr/share/nodejs emcc
WEB_CFLAGS = -O2 -I$(WEB)/include -I$(VENDOR)/lua/src -I$(VENDOR)/gmp/mini-gmp \
	'-DMINI_GMP_LIMB_TYPE=long long'

WEB_SOURCES := $(filter-out core/base/deep.c,$(SOURCES)) $(wildcard bindings/web/*.c)
WEB_OBJECTS := $(WEB_SOURCES:%.c=$(WEB)/%.o)
WEB_FILES := $(shell find lua/plkit examples/languages -type f)
DKJSON = $(shell $(LUA) -e 'print(package.searchpath("dkjson", package.path))')

playground: all ## write build/playground/index.html
	$(NEED) web npm
	$(SUBMAKE) $(PLAYGROUND)

$(VENDOR)/fetched: bindings/web/fetch
	sh bindings/web/fetch $(@D)

$(WEB)/include/gmp.h:
	@mkdir -p $(@D)
	echo '#include <mini-gmp.h>' > $@

$(WEB_MODULES): bindings/web/package.json bindings/web/package-lock.json
	@mkdir -p $(WEB)
	$(NEED) npm
	cp $^ $(WEB)
	npm ci --silent --no-audit --no-fund --prefix $(WEB)

# A plain switch is what WebAssembly has in place of computed gotos.
$(WEB)/%.o: %.c bindings/web/web.mk $(VENDOR)/fetched $(WEB)/include/gmp.h
	@mkdir -p $(@D)
	@echo "emcc $<"
	@$(EMCC) -std=c11 -D_DEFAULT_SOURCE -DVM_SWITCH -Icore $(WARNINGS) $(WEB_CFLAGS) -MMD -MP -c $< -o $@

$(WEB)/vendor.o: $(VENDOR)/fetched bindings/web/web.mk
	@echo "emcc Lua, LPeg and mini-gmp"
	@$(EMCC) $(WEB_CFLAGS) -DNDEBUG -DLUA_COMPAT_5_3 -w -r -o $@ $(VENDOR)/lpeg/*.c $(VENDOR)/gmp/mini-gmp/mini-gmp.c \
	  $$(ls $(VENDOR)/lua/src/*.c | grep -v '/luac\?\.c$$')

# The stored rulebooks would make the page a third larger, and few runs need one.
$(WEB)/plkit.js: $(WEB_OBJECTS) $(WEB)/vendor.o $(WEB_FILES) $(STORED)
	@echo "emcc $@"
	@$(EMCC) -O2 $(filter %.o,$^) -o $@ -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=instantiate \
	  -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=1GB \
	  -sEXPORTED_FUNCTIONS=_host_start,_host_answer,_malloc,_free \
	  -sEXPORTED_RUNTIME_METHODS=FS,allocateUTF8,UTF8ToString \
	  --embed-file lua/plkit@/lua/plkit --embed-file $(DKJSON)@/lua/dkjson.lua \
	  --embed-file $(STORED)@/stored --exclude-file '*.book' --embed-file examples/languages@/

$(WEB)/catalogue.json: bindings/web/catalogue.lua $(WEB_FILES) $(wildcard examples/*/*)
	@$(IN_BUILD) $(LUA) $< $(sort $(wildcard examples/*/*)) > $@.new && mv $@.new $@

$(PLAYGROUND): $(WEB)/plkit.js $(WEB)/catalogue.json $(WEB_MODULES) \
		$(wildcard bindings/web/*.js bindings/web/page/*)
	@mkdir -p $(@D)
	NODE_PATH=$(WEB)/node_modules node bindings/web/build.js $(WEB) $(DKJSON) $@

-include $(WEB_OBJECTS:.o=.d)
