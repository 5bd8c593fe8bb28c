# SPDX-License-Identifier: GPL-2.0-or-later
# dpkg-buildpackage writes into and beside the source, so it gets a copy.

# DEB_ARCH names another architecture to build for. docs/reference/install.md says what that needs.

DEB_SOURCE := $(B)/deb/source

.PHONY: deb packages

deb:
	@scripts/need-packages build deb
	@$(MAKE) packages
	@ls $(B)/deb/*.deb

packages:
	@printf '  %-5s %s\n' DEB $(B)/deb
	$(Q)rm -rf $(B)/deb && mkdir -p $(DEB_SOURCE)
	$(Q)tar -c --anchored --exclude=./build --exclude=./$(B) --exclude=./.git . | tar -x -C $(DEB_SOURCE)
	$(Q)cd $(DEB_SOURCE) && env -u MAKEFLAGS -u MAKELEVEL -u B \
		dpkg-buildpackage --build=binary --no-sign --no-pre-clean --jobs=$(JOBS) \
		$(if $(DEB_ARCH),--host-arch=$(DEB_ARCH) --build-profiles=cross) \
		>../build.log 2>&1 || { cat ../build.log >&2; exit 1; }
	$(Q)rm -rf $(DEB_SOURCE)
