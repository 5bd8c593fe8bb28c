# SPDX-License-Identifier: GPL-2.0-or-later
# The simulator as a library, and xplorer-sim, which puts it behind /dev/parport0.

SIM_LIBS := -lpng -ljansson
ARCHIVES += $(B)/libsim.a
ARCHIVE_LIBS += $(SIM_LIBS)

$(B)/libsim.a: $(call objects,sim/*.c)

all: $(B)/libsim.a
