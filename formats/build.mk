# SPDX-License-Identifier: LGPL-2.1-or-later

FORMATS_OBJS := $(call objects,formats/*.c formats/*/*.c formats/*/*/*.c)
FORMATS_LIBS := -lcapstone -ldw -lelf -lz

ARCHIVES += $(B)/libformats.a
ARCHIVE_LIBS += $(FORMATS_LIBS)

$(B)/libformats.a: $(FORMATS_OBJS)
