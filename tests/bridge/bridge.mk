# SPDX-License-Identifier: GPL-2.0-or-later
# The bridge's firmware in an emulated Pico. XPLORER_EXHAUSTIVE=1 runs the long forms of its tests.

BRIDGE_TESTS ?= $(wildcard tests/bridge/*.bats)
NODE_MODULES := $(B)/tests/bridge/node_modules

$(NODE_MODULES)/.package-lock.json: tests/bridge/pico/package.json tests/bridge/pico/package-lock.json
	$(call say,NPM)
	$(Q)cp $^ $(B)/tests/bridge/
	$(Q)cd $(B)/tests/bridge && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >/dev/null

$(B)/tests/bridge/native.node: tests/bridge/pico/native.c $(B)/libsim.a $(NODE_MODULES)/.package-lock.json
	$(call say,LD)
	$(Q)$(COMPILE) -isystem $(NODE_MODULES)/node-api-headers/include -shared -o $@ $< \
		$(B)/libsim.a $(SIM_LIBS)

.PHONY: bridge-test-inputs check-bridge

# A Node.js from elsewhere brings its own npm, and conflicts with Debian's.
bridge-test-inputs:
	@scripts/need-packages build test bridge $(if $(shell command -v npm),,node)
	+@$(AGAIN) all $(B)/xplorer-bridge.uf2 $(B)/tests/bridge/native.node

check-bridge: bridge-test-inputs
	@$(RUN_TESTS) $(BRIDGE_TESTS)
