LUA ?= lua5.4
CFLAGS ?= -O2 -g
BUILD ?= build
LUA_CFLAGS ?= $(shell pkg-config --cflags lua5.4 2>/dev/null)
STRICT = -std=c11 -D_DEFAULT_SOURCE -Wall -Wextra -Werror -Icore
SOURCES = $(wildcard core/*/*.c bindings/*.c)
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
all: $(BUILD)/plkit/core.so
$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(STRICT) $(LUA_CFLAGS) $(CFLAGS) -fPIC -fvisibility=hidden -MMD -c $< -o $@
$(BUILD)/plkit/core.so: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $^ -lgmp -pthread -o $@
-include $(OBJECTS:.o=.d)
