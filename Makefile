# SPDX-License-Identifier: GPL-2.0-or-later
# Each folder's build.mk says what is built from it. `make help` lists the targets.

VERSION := 0.1.0

# A second tree beside the first: make B=build/asan SANITIZE=address,undefined
B ?= build

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla
SANITIZER := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
# A fuzzer counts the depth of the stack as coverage, and that changes with the stack's address.
SANITIZER += $(if $(findstring fuzzer,$(SANITIZE)),-fno-sanitize-coverage=stack-depth)
LANGUAGE := -std=gnu11 -I. -D_GNU_SOURCE -DXPLORER_VERSION='"$(VERSION)"'

COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(WARNINGS) $(if $(WERROR),-Werror) $(SANITIZER) \
	-fPIC -fno-semantic-interposition -pthread $(CFLAGS) -MMD -MP
LINK = $(CC) $(SANITIZER) -pthread $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

objects = $(patsubst %.c,$(B)/obj/%.o,$(wildcard $(1)))
Q := $(if $(V),,@)
say = $(if $(V),,@printf '  %-5s %s\n' $(1) $@;)$(if $(V),@) mkdir -p $(@D)

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean

all:

include $(wildcard */build.mk)
include scripts/targets.mk

# A second tree takes the folders in BORROW, which it need not instrument, from the tree FIRST.
$(call objects,$(BORROW:%=%/*.c) $(BORROW:%=%/*/*.c) $(BORROW:%=%/*/*/*.c)): $(B)/%: $(FIRST)/%
	$(Q)mkdir -p $(@D) && cp $< $@

$(B)/obj/%.o: %.c
	$(call say,CC)
	$(Q)$(COMPILE) -c -o $@ $<

$(B)/%.a:
	$(call say,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

clean:
	rm -rf $(B)

-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
