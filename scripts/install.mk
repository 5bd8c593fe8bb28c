# SPDX-License-Identifier: GPL-2.0-or-later
# make install and uninstall. Neither changes anything outside $(DESTDIR)$(PREFIX).

PKG_CONFIG ?= pkg-config

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d

# The programs find each other by relative paths, so these follow PREFIX.
override BINDIR := $(PREFIX)/bin
override SBINDIR := $(PREFIX)/sbin
override PRIVATEDIR := $(PREFIX)/lib/xplorer

DOCDIR = $(DATADIR)/doc/xplorer
SHAREDIR = $(DATADIR)/xplorer
DKMSDIR = $(PREFIX)/src/xplorer-$(VERSION)

STATIC_LIBS = $(shell $(PKG_CONFIG) --static --libs capstone libdw libelf zlib)
FILL_IN = sed $(foreach name,VERSION PREFIX SBINDIR LIBDIR INCLUDEDIR STATIC_LIBS, \
	-e 's|@$(name)@|$($(name))|g')

SATURN_TTY := $(addprefix console/saturn/,hardware.h macros.inc tty/protocol.h tty/tty.S tty/tty.h)
N64_TTY := $(addprefix console/n64/,hardware.h crc.c crc.h tty/protocol.h tty/tty.c tty/tty.h \
	xplorer64/link.c xplorer64/link.h xplorer64/protocol.h)
TTY := console/tty-frame.h $(SATURN_TTY) $(N64_TTY)
TEMPLATE := CMakeLists.txt Makefile main.c program.ld start.S .vscode/launch.json .vscode/tasks.json

# Each row is MODE:SOURCE:TARGET. A source that ends in .in is filled in, and "link" makes a link.
into = $(foreach file,$(2),$(1):$(file):$(3)/$(notdir $(file)))
INSTALLED = \
	$(call into,755,$(B)/xplorer $(B)/xplorer-sim,$(BINDIR)) \
	$(call into,755,$(B)/xplorerd,$(SBINDIR)) \
	755:udev/xplorer-port.in:$(BINDIR)/xplorer-port \
	$(call into,644,$(B)/xplorer-sim-preload.so,$(PRIVATEDIR)) \
	$(call into,644,$(B)/$(SONAME) $(B)/libxplorer.a,$(LIBDIR)) \
	link:$(SONAME):$(LIBDIR)/libxplorer.so \
	644:scripts/xplorer.pc.in:$(LIBDIR)/pkgconfig/xplorer.pc \
	$(call into,644,libclient/xplorer.h,$(INCLUDEDIR)) \
	$(call into,644,kmod/uapi/xplorer.h,$(INCLUDEDIR)/linux) \
	$(call into,644,systemd/xplorerd.socket,$(UNITDIR)) \
	644:systemd/xplorerd.service.in:$(UNITDIR)/xplorerd.service \
	644:systemd/xplorer.sysusers:$(PREFIX)/lib/sysusers.d/xplorer.conf \
	644:udev/70-xplorer.rules.in:$(UDEVDIR)/70-xplorer.rules \
	644:dkms/dkms.conf.in:$(DKMSDIR)/dkms.conf \
	$(foreach file,$(MODULE_SOURCES),644:$(file):$(DKMSDIR)/$(file)) \
	$(foreach page,$(MAN_PAGES),$(call into,644,$(page),$(DATADIR)/man/man$(subst .,,$(suffix $(page))))) \
	644:completion/xplorer.bash:$(DATADIR)/bash-completion/completions/xplorer \
	644:completion/xplorer.zsh:$(DATADIR)/zsh/site-functions/_xplorer \
	$(call into,644,$(wildcard README.md),$(DOCDIR)) \
	$(call into,644,$(wildcard docs/*.md docs/*.png),$(DOCDIR)/docs) \
	$(foreach page,$(wildcard docs/*/*.md),644:$(page):$(DOCDIR)/$(page)) \
	$(call into,644,$(wildcard examples/*.c),$(DOCDIR)/examples) \
	$(foreach file,$(TTY),644:$(file):$(SHAREDIR)/$(file)) \
	$(foreach file,$(TEMPLATE),644:examples/template/$(file):$(SHAREDIR)/template/$(file))

field = $(word $(1),$(subst :, ,$(2)))
target_of = '$(DESTDIR)$(call field,3,$(1))'

# $(call place,MODE,SOURCE,TARGET)
place = $(if $(filter link,$(1)),ln -sf $(2) $(3), \
	$(if $(filter %.in,$(2)),$(FILL_IN) $(2) | install -D -m $(1) /dev/stdin $(3), \
	install -D -m $(1) $(2) $(3)))

define newline


endef

check_prefix = $(if $(filter-out /%,$(PREFIX))$(word 2,$(PREFIX)), \
	$(error PREFIX must be an absolute path without spaces))

.PHONY: install uninstall

install: all
	$(check_prefix)
	$(foreach row,$(INSTALLED), \
		$(Q)$(call place,$(call field,1,$(row)),$(call field,2,$(row)),$(call target_of,$(row)))$(newline))
	@echo "Installed in $(DESTDIR)$(PREFIX). docs/reference/install.md says how to start the service."

uninstall:
	$(check_prefix)
	$(Q)rm -f $(foreach row,$(INSTALLED),$(call target_of,$(row)))
	$(Q)for folder in $(foreach own,$(PRIVATEDIR) $(DOCDIR) $(SHAREDIR) $(DKMSDIR),'$(DESTDIR)$(own)'); do \
		[ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; done
